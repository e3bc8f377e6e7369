//! GBATEK's statements, one at a time.

use alloc::vec;

use super::{Scene, Video, VideoFault};
use crate::gx::SwapBuffers;
use crate::model::Interpreter;

const RED: u32 = 0x001F;
const GREEN: u32 = 0x03E0;
const BLUE: u32 = 0x7C00;

/// Powered, with the main engine on top and showing its layers.
fn video() -> Video {
    let mut video = Video::new();
    video.set(0x304, 0x820F);
    video.set(0x002, 1);
    video
}

impl Video {
    fn set(&mut self, register: u32, value: u32) {
        self.write_register(0x0400_0000 + register, 2, value).unwrap();
    }

    fn map_bank(&mut self, register: u32, value: u32) {
        self.write_register(0x0400_0240 + register, 1, value).unwrap();
    }

    fn fill(&mut self, address: u32, halfwords: u32, value: u32) {
        (0..halfwords).for_each(|at| self.write_memory(address + 2 * at, 2, value).unwrap());
    }

    /// Runs a frame, and calls `before` ahead of each line.
    fn frame_with(&mut self, may_be_seen: bool, mut before: impl FnMut(&mut Self, usize)) {
        self.begin_frame(may_be_seen);
        for y in 0..192 {
            before(self, y);
            self.line(y);
        }
        self.end_frame();
    }

    fn frame(&mut self) {
        self.frame_with(true, |_, _| ());
    }

    /// A pixel of the top screen, in six bits a channel.
    fn at(&mut self, x: usize, y: usize) -> [u8; 3] {
        self.screens()[0][256 * y + x].map(|channel| channel >> 2)
    }

    /// Covers layer 0 with colour 1, which is red, over a blue backdrop.
    fn red_over_blue(&mut self) {
        self.map_bank(0, 0x81);
        self.fill(0x0600_0000, 16, 0x1111);
        self.fill(0x0500_0000, 1, BLUE);
        self.fill(0x0500_0002, 1, RED);
        self.set(0x008, 1 << 8);
        self.set(0x000, 0x100);
    }
}

#[test]
fn a_bank_keeps_its_contents_in_each_place() {
    // The register, the plain address, a role, and the address in that role.
    for (bank, plain, role, mapped) in [
        (0, 0x0680_0000, 0x99, 0x0606_0000),
        (1, 0x0682_0000, 0x8A, 0x0642_0000),
        (2, 0x0684_0000, 0x84, 0x0620_0000),
        (3, 0x0686_0000, 0x84, 0x0660_0000),
        (4, 0x0688_0000, 0x82, 0x0640_0000),
        (5, 0x0689_0000, 0x99, 0x0601_4000),
        (6, 0x0689_4000, 0x92, 0x0641_0000),
        (8, 0x0689_8000, 0x81, 0x0620_0000),
        (9, 0x068A_0000, 0x81, 0x0620_8000),
    ] {
        let mut video = video();
        assert_eq!(video.write_memory(plain, 2, 1), Err(VideoFault::Unmapped));
        video.map_bank(bank, 0x80);
        assert_eq!(video.write_memory(plain, 1, 1), Err(VideoFault::ByteWrite));
        video.write_memory(plain + 8, 4, 0x1234_5678).unwrap();
        video.map_bank(bank, role);
        assert_eq!(video.read_memory(plain + 8, 4), Err(VideoFault::Unmapped));
        assert_eq!(video.read_memory(mapped + 10, 2), Ok(0x1234));
        assert_eq!(video.read_memory(mapped + 0x8_0009, 1), Ok(0x56), "the space repeats");
    }
}

#[test]
fn the_rendering_engine_sees_the_banks_in_its_slots() {
    let mut video = video();
    for value in [0x12, 0x34] {
        video.map_bank(1, 0x80);
        video.map_bank(6, 0x80);
        video.fill(0x0682_0002, 1, value);
        video.fill(0x0689_4000, 1, value + 1);
        video.map_bank(1, 0x93);
        video.map_bank(6, 0x9B);
        let frame = video.rendering();
        let (textures, palettes) = (frame.textures(), frame.palettes());
        assert_eq!([textures[0x4_0002], palettes[0x1_4000]], [value as u8, value as u8 + 1]);
    }
    assert_eq!([1, 2].map(|slot| video.has_texture_slot(slot)), [false, true]);
    assert_eq!([0x1_3FFF, 0x1_4000].map(|at| video.has_texture_palette(at)), [false, true]);
}

#[test]
fn blends_and_fades_follow_their_formulas() {
    let mut video = video();
    video.red_over_blue();
    video.set(0x052, 0x1F08);
    video.set(0x054, 8);
    for (control, expected) in
        [(0x2041, [31, 0, 62]), (0x0241, [62, 0, 0]), (0x0081, [63, 32, 32]), (0x00C1, [31, 0, 0])]
    {
        video.set(0x050, control);
        video.frame();
        assert_eq!(video.at(9, 9), expected, "{control:#x}");
    }
}

#[test]
fn a_window_whose_top_is_under_seven_starts_at_the_top_of_the_screen() {
    let mut video = video();
    video.red_over_blue();
    video.set(0x000, 0x2100);
    video.set(0x040, 200 << 8);
    video.set(0x048, 1);
    for (top, first) in [(7, 7), (6, 0)] {
        video.set(0x044, top << 8 | 20);
        video.frame();
        let is_red = |video: &mut Video, x, y| video.at(x, y) == [62, 0, 0];
        assert!((0..192).all(|y| is_red(&mut video, 255, y) == (first..20).contains(&y)));
        assert!((0..256).all(|x| is_red(&mut video, x, 10) == (x >= 200)));
    }
}

#[test]
fn lines_keep_the_palette_and_the_registers_that_they_were_shown_with() {
    let mut video = video();
    video.red_over_blue();
    video.frame_with(true, |video, y| match y {
        50 => video.fill(0x0500_0002, 1, GREEN),
        100 => video.set(0x000, 0),
        _ => {}
    });
    let column = [49, 50, 99, 100].map(|y| video.at(0, y));
    assert_eq!(column, [[62, 0, 0], [0, 62, 0], [0, 62, 0], [0, 0, 62]]);
}

#[test]
fn a_reference_point_written_in_mid_frame_is_that_line_s() {
    let mut video = video();
    video.map_bank(0, 0x81);
    video.fill(0x0600_0000 + 512 * 3, 256, 0x8000 | GREEN);
    video.set(0x000, 0x805);
    video.set(0x00E, 0x4084);
    video.set(0x030, 256);
    video.set(0x036, 256);
    video.frame_with(true, |video, y| {
        if y == 100 {
            video.set(0x03C, 0);
        }
    });
    assert!((0..192).all(|y| (video.at(7, y) == [0, 62, 0]) == (y == 3 || y == 103)));
}

#[test]
fn a_sprite_s_priority_counts_before_its_place_in_oam() {
    let mut video = video();
    video.map_bank(1, 0x82);
    video.fill(0x0640_0020, 16, 0x1111);
    video.fill(0x0500_0202, 1, RED);
    video.fill(0x0500_0222, 1, GREEN);
    video.set(0x000, 0x1010);
    for (second, expected) in [(0x1401, [62, 0, 0]), (0x1001, [0, 62, 0])] {
        video.fill(0x0700_0004, 1, 0x0401);
        video.fill(0x0700_000C, 1, second);
        video.frame();
        assert_eq!([video.at(7, 7), video.at(8, 7)], [expected, [0; 3]]);
    }
}

#[test]
fn a_capture_takes_the_next_whole_frame_though_nobody_looks() {
    let mut video = video();
    video.red_over_blue();
    let start = |video: &mut Video| video.write_register(0x0400_0064, 4, 0x8033_0000);
    assert_eq!(start(&mut video), Err(VideoFault::Unmapped));
    video.set(0x066, 0);
    video.map_bank(3, 0x80);
    video.frame_with(false, |video, y| assert!(y != 5 || start(video).is_ok()));
    assert_eq!(video.read_memory(0x0686_0000 + 512 * 191, 2), Ok(0));
    video.frame_with(false, |_, _| ());
    assert_eq!(video.read_memory(0x0686_0000 + 512 * 191, 2), Ok(0x8000 | RED));
    assert_eq!(video.read_register(0x0400_0064, 4), 0x0033_0000);
}

#[test]
fn main_memory_is_shown_as_it_arrives() {
    let mut video = video();
    assert!(!video.wants_pixels());
    video.set(0x002, 3);
    video.frame_with(true, |video, y| {
        while video.wants_pixels() {
            video.write_register(0x0400_0068, 4, BLUE << 16 | y as u32 & 31).unwrap();
        }
    });
    assert_eq!([video.at(254, 37), video.at(255, 37)], [[10, 0, 0], [0, 0, 62]]);
}

#[test]
fn the_3d_layer_scrolls_among_transparent_columns() {
    let mut video = video();
    video.fill(0x0500_0000, 1, BLUE);
    video.write_register(0x0400_0350, 4, 31 << 16 | RED).unwrap();
    video.set(0x000, 0x108);
    video.show(Scene { swap: SwapBuffers::new(), start: Interpreter::new(), words: vec![0] });
    for (scroll, shown) in [(16, 0..240), (500, 12..256)] {
        video.set(0x010, scroll);
        video.frame();
        assert!((0..256).all(|x| (video.at(x, 0) == [63, 0, 0]) == shown.contains(&x)));
    }
}

#[test]
fn a_translucent_3d_pixel_is_mixed_to_the_nearest_level() {
    let mut video = video();
    video.fill(0x0500_0000, 1, BLUE);
    video.write_register(0x0400_0350, 4, 7 << 16 | RED).unwrap();
    video.set(0x000, 0x108);
    video.set(0x050, 0x2041);
    video.frame();
    // A quarter of 63, and three quarters of 62.
    assert_eq!(video.at(0, 0), [16, 0, 47]);
}

/// The formulas fit what melonDS 1.x shows at every level and weight.
#[test]
fn effects_round_as_on_melonds() {
    let mut video = video();
    video.red_over_blue();
    video.map_bank(3, 0x80);
    let (front, back) = ([3u32, 14, 31], [30u32, 5, 0]);
    let color = |[red, green, blue]: [u32; 3]| red | green << 5 | blue << 10;
    video.fill(0x0500_0000, 1, color(back));
    video.fill(0x0500_0002, 1, color(front));
    for weight in 0..=16 {
        let (other, both) = (weight * 5 % 17, weight | (weight * 5 % 17) << 8);
        let each =
            |formula: &dyn Fn(u32, u32) -> u32| [0, 1, 2].map(|at| formula(front[at], back[at]));
        video.set(0x052, both);
        video.set(0x054, weight);
        for (effect, master, expected) in [
            (0x2041, 0, each(&|a, b| ((2 * a * weight + 2 * b * other + 8) >> 4).min(63))),
            (0x0081, 0, each(&|a, _| 2 * a + (((63 - 2 * a) * weight + 8) >> 4))),
            (0x00C1, 0, each(&|a, _| 2 * a - ((2 * a * weight + 7) >> 4))),
            (0, 0x4000, each(&|a, _| 2 * a + (((63 - 2 * a) * weight) >> 4))),
            (0, 0x8000, each(&|a, _| 2 * a - ((2 * a * weight + 15) >> 4))),
        ] {
            video.set(0x050, effect);
            video.set(0x06C, master | weight);
            video.frame();
            assert_eq!(video.at(9, 9).map(u32::from), expected, "{effect:#x} {master:#x} {weight}");
        }

        // The layers and bank D, mixed into bank D.
        video.fill(0x0686_0000, 1, 0x8000 | color(back));
        video.set(0x002, 1 | 3 << 2);
        video.write_register(0x0400_0064, 4, 0xC033_0000 | both).unwrap();
        video.frame();
        let mixed = each(&|a, b| ((a * weight + b * other + 8) >> 4).min(31));
        assert_eq!(video.read_memory(0x0686_0000, 2).unwrap() & 0x7FFF, color(mixed), "{weight}");
    }
}
