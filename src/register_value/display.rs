//! What is in the registers of the two 2D engines, display capture and the VRAM banks.

use super::register_value;

register_value! {
    /// A 2D engine's mode and layers.
    #[doc(alias = "DISPCNT")]
    pub struct DisplayControl(u32) {
        /// The kinds of background: 0 all tiled, 3 with layer 3 extended, 5 with layers 2 and 3,
        /// 6 the large bitmap.
        mode, with_mode: u8 = 0..=2;
        /// Whether layer 0 is the 3D picture. Main engine only.
        layer_3d, with_layer_3d: bool = 3..=3;
        /// Whether a sprite's tiles follow one another in memory.
        linear_sprites, with_linear_sprites: bool = 4..=4;
        /// Whether a bitmap sprite's source is 256 pixels wide, and not 128.
        wide_bitmap_sprites, with_wide_bitmap_sprites: bool = 5..=5;
        /// Whether a bitmap sprite's rows follow one another in memory.
        linear_bitmap_sprites, with_linear_bitmap_sprites: bool = 6..=6;
        /// Whether the screen is forced white.
        blank, with_blank: bool = 7..=7;
        /// The backgrounds shown, with layer 0 in bit 0.
        layers, with_layers: u8 = 8..=11;
        /// Whether sprites are shown.
        sprites, with_sprites: bool = 12..=12;
        /// The windows in use.
        windows, with_windows: u8 = 13..=15;
        /// 0 off, 1 the layers, 2 a VRAM bank, 3 main memory.
        source, with_source: u8 = 16..=17;
        /// The bank, A to D, that source 2 shows and capture blends.
        bank, with_bank: u8 = 18..=19;
        /// A sprite's tile number counts 32 bytes shifted left by this.
        sprite_boundary, with_sprite_boundary: u8 = 20..=21;
        /// Whether a bitmap sprite's number counts 256 bytes, and not 128. Main engine only.
        long_bitmap_sprites, with_long_bitmap_sprites: bool = 22..=22;
        /// Added to every layer's tile base, in 64 KiB. Main engine only.
        tile_base, with_tile_base: u8 = 24..=26;
        /// Added to every layer's map base, in 64 KiB, but not to a bitmap's. Main engine only.
        map_base, with_map_base: u8 = 27..=29;
        /// Whether 8bpp tiles of layers take their colours from the extended palettes.
        extended_palettes, with_extended_palettes: bool = 30..=30;
        /// Whether those of sprites do.
        extended_sprite_palettes, with_extended_sprite_palettes: bool = 31..=31;
    }
}

register_value! {
    /// The state of the beam, and its interrupts.
    #[doc(alias = "DISPSTAT")]
    pub struct DisplayStatus(u16) {
        /// Whether the line is from 192 to 261.
        in_vblank: bool = 0..=0;
        /// Whether the beam is past the line's end.
        in_hblank: bool = 1..=1;
        /// Whether the line is the chosen one.
        on_line: bool = 2..=2;
        /// Whether the vertical blank interrupts.
        vblank_interrupt, with_vblank_interrupt: bool = 3..=3;
        /// Whether the horizontal blank interrupts.
        hblank_interrupt, with_hblank_interrupt: bool = 4..=4;
        /// Whether the chosen line interrupts.
        line_interrupt, with_line_interrupt: bool = 5..=5;
        /// Bit 8 of the chosen line.
        line_high, with_line_high: bool = 7..=7;
        /// Bits 0 to 7 of the chosen line.
        line_low, with_line_low: u8 = 8..=15;
    }
}

register_value! {
    /// Where a background is, and its kind.
    #[doc(alias = "BGCNT")]
    pub struct BackgroundControl(u16) {
        /// 0 is in front, 3 at the back.
        priority, with_priority: u8 = 0..=1;
        /// The tiles' place, in 16 KiB. In a bitmap, 1 means direct colour.
        tile_base, with_tile_base: u8 = 2..=5;
        /// Whether mosaic applies.
        mosaic, with_mosaic: bool = 6..=6;
        /// On a tiled layer, 8bpp and not 4bpp. On an extended layer, a bitmap.
        is_8bpp, with_8bpp: bool = 7..=7;
        /// The same bit as [`is_8bpp`](Self::is_8bpp).
        deep, with_deep: bool = 7..=7;
        /// The map's place in 2 KiB, or the bitmap's in 16 KiB.
        map_base, with_map_base: u8 = 8..=12;
        /// On layers 2 and 3, whether an affine background repeats. On 0 and 1, whether the
        /// extended palettes are those of slots 2 and 3.
        repeat, with_repeat: bool = 13..=13;
        /// The size, whose meaning depends on the kind.
        size, with_size: u8 = 14..=15;
    }
}

register_value! {
    /// The layers that blend. In each set, bits 0 to 3 are backgrounds, 4 sprites, 5 the backdrop.
    #[doc(alias = "BLDCNT")]
    pub struct BlendControl(u16) {
        /// The layers in front.
        top, with_top: u8 = 0..=5;
        /// 0 none, 1 mix, 2 lighten, 3 darken.
        effect, with_effect: u8 = 6..=7;
        /// The layers behind.
        bottom, with_bottom: u8 = 8..=13;
    }
}

register_value! {
    /// The shares of a mix, in 16ths.
    #[doc(alias = "BLDALPHA")]
    pub struct BlendWeights(u16) {
        /// Of the layer in front.
        top, with_top: u8 = 0..=4;
        /// Of the layer behind.
        bottom, with_bottom: u8 = 8..=12;
    }
}

register_value! {
    /// A fade of a whole screen.
    #[doc(alias = "MASTER_BRIGHT")]
    pub struct MasterBrightness(u16) {
        /// How far, in 16ths.
        amount, with_amount: u8 = 0..=4;
        /// 0 none, 1 toward white, 2 toward black.
        mode, with_mode: u8 = 14..=15;
    }
}

register_value! {
    /// Copies the main engine's next frame to a VRAM bank.
    #[doc(alias = "DISPCAPCNT")]
    pub struct CaptureControl(u32) {
        /// The new picture's share of a blend, in 16ths.
        new_weight, with_new_weight: u8 = 0..=4;
        /// The stored picture's share of a blend, in 16ths.
        old_weight, with_old_weight: u8 = 8..=12;
        /// The bank to write, A to D.
        bank, with_bank: u8 = 16..=17;
        /// Where to write, in 32 KiB.
        write_offset, with_write_offset: u8 = 18..=19;
        /// 0 is 128x128; 1 to 3 are 256 by 64, 128 and 192.
        size, with_size: u8 = 20..=21;
        /// Whether the new picture is the 3D layer alone.
        only_3d, with_only_3d: bool = 24..=24;
        /// Whether the stored picture comes from main memory, and not VRAM.
        from_memory, with_from_memory: bool = 25..=25;
        /// Where to read, in 32 KiB.
        read_offset, with_read_offset: u8 = 26..=27;
        /// 0 the new picture, 1 the stored one, 2 a blend.
        source, with_source: u8 = 29..=30;
        /// Set to capture from the next line 0; clears itself at line 192.
        busy, with_busy: bool = 31..=31;
    }
}

register_value! {
    /// A VRAM bank's role.
    #[doc(alias = "VRAMCNT")]
    pub struct VramControl(u8) {
        /// GBATEK's MST. 0 is plain memory.
        role, with_role: u8 = 0..=2;
        /// GBATEK's OFS: the place within the role.
        offset, with_offset: u8 = 3..=4;
        /// Whether the bank is on.
        enabled, with_enabled: bool = 7..=7;
    }
}
