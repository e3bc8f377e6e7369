//! 3D on both screens, by turns.

use super::vram::{Bank, Mapped, role};
use super::{Capture, CaptureSource, CapturedFrame, Gpu, Layer, Screen, Side, Sub, Transform};
use crate::gl::Gl;
use crate::gx::SwapBuffers;
use crate::video::two_d::{DIRECT_256, EngineId, set_main_side};

/// Draws 3D on both screens, at 30 frames a second each.
///
/// There is one 3D engine, and only the main 2D engine can show it. So that draws one screen and is
/// captured, while the sub engine shows the other screen's last capture; then they change places.
///
/// It costs the whole sub engine, and banks C and D, which are half of the memory that textures
/// could have. The main engine's 2D layers and its effects appear on both screens.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::{DualScreen, Side}};
/// # fn run(ds: Ds) {
/// let mut gl = Gl::new(ds.gpu);
/// let mut screens = DualScreen::new(ds.capture, ds.sub, ds.vram.c, ds.vram.d);
/// loop {
///     match screens.side() {
///         Side::Top => { /* draw */ }
///         Side::Bottom => { /* draw */ }
///     }
///     screens.flush(&mut gl, SwapBuffers::new());
/// }
/// # }
/// ```
pub struct DualScreen {
    capture: Capture,
    /// Bank C has the top screen, and the sub engine shows it as a background. Bank D has the bottom,
    /// and can only be shown as sprites.
    frames: [CapturedFrame; 2],
    side: Side,
}

impl DualScreen {
    /// Takes over the sub engine, and switches off any banks that it was given. Panics if it still
    /// has a console, another background or a sprite sheet: drop those first.
    #[track_caller]
    pub fn new(capture: Capture, sub: Screen<Sub>, c: Bank<'C'>, d: Bank<'D'>) -> Self {
        sub.vacate("DualScreen");
        let engine = EngineId::Sub;
        engine.modify_background(Layer::L3, |_| DIRECT_256);
        engine.set_transform(Layer::L3, &Transform::IDENTITY);

        // Twelve bitmap sprites of 64x64 pixels, cut from a picture 256 wide.
        const BITMAP: u16 = 3 << 10;
        const SIZE_64: u16 = 3 << 14;
        const SOLID: u16 = 15 << 12;
        let tiles = (0..12).map(|index| (index % 4 * 64, index / 4 * 64));
        let sprites =
            tiles.flat_map(|(x, y)| [BITMAP | y, SIZE_64 | x, SOLID | (y / 8 * 32 + x / 8), 0]);
        engine.oam().write_all(sprites);
        engine.modify_control(|control| control.with_mode(5).with_wide_bitmap_sprites(true));
        Self { capture, frames: [CapturedFrame::new(c), CapturedFrame::new(d)], side: Side::Top }
    }

    /// The screen to draw now.
    pub fn side(&self) -> Side {
        self.side
    }

    /// Ends this screen's frame, waits for the vertical blank, and turns to the other screen.
    #[track_caller]
    pub fn flush(&mut self, gl: &mut Gl<Gpu>, next_frame: SwapBuffers) {
        gl.flush_with(next_frame);
        gl.finish_frame();

        let top = self.side == Side::Top;
        let drawn = &mut self.frames[usize::from(!top)];
        drawn.0.map_plain();
        if top {
            <Bank<'D'> as Mapped<role::SubSprites>>::MAPPING.map_first();
        } else {
            <Bank<'C'> as Mapped<role::SubBackgrounds>>::MAPPING.map_first();
        }
        EngineId::Sub
            .modify_control(|control| control.with_sprites(top).with_layers(u8::from(!top) << 3));
        // A capture is taken before the brightness is applied, so the sub engine applies it too.
        // SAFETY: this only changes the picture.
        unsafe { EngineId::Sub.brightness().write(EngineId::Main.brightness().read()) };
        set_main_side(self.side);
        // Showing the capture, and not the live picture, keeps both turns at 15 bits: no flicker.
        self.capture.display(Some(drawn));
        self.capture.start(drawn, CaptureSource::Layers);
        self.side = if top { Side::Bottom } else { Side::Top };
    }
}
