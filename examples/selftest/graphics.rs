//! The checks that draw something, and read it back through display capture.

use ferrids::prelude::*;
use ferrids::video::vram::Bank;
use ferrids::video::{Capture, CaptureSource, CapturedFrame, Main, Sprites};

use super::machine::wait;

pub struct Camera(Capture, CapturedFrame);

impl Camera {
    pub fn new(capture: Capture, bank: Bank<'D'>) -> Self {
        Self(capture, CapturedFrame::new(bank))
    }

    /// What the top screen shows once the last frame's drawing has reached it.
    fn shoot(&mut self, source: CaptureSource) -> &CapturedFrame {
        wait(2);
        self.0.start(&mut self.1, source);
        self.0.wait();
        &self.1
    }
}

pub fn geometry(gl: &mut Gl<Gpu>) -> bool {
    let moved = gl.with_matrix(|gl| {
        gl.translate(vec3!(1, 2, 3));
        gl.position_test(vertex!(0.5, 0, -1))
    });
    [moved.x, moved.y, moved.z] == [fx!(1.5), fx!(2), fx!(2)]
}

pub fn texture(gl: &mut Gl<Gpu>, memory: &mut TextureMemory, camera: &mut Camera) -> bool {
    const GREEN: [[u8; 2]; 64] = [0x83E0u16.to_le_bytes(); 64];
    const DATA: TextureData = TextureData::new(TextureFormat::Direct, 8, 8, GREEN.as_flattened());
    let Ok(texture) = memory.load(&DATA) else { return false };
    gl.bind_texture(&texture);
    gl.color(Rgb15::WHITE);
    gl.begin(Primitive::Triangles, |p| {
        p.vertices([vertex!(0, 0.5, 0), vertex!(-0.5, -0.5, 0), vertex!(0.5, -0.5, 0)]);
    });
    gl.flush();
    let picture = camera.shoot(CaptureSource::Only3d);
    let seen = picture.pixel(128, 96) == Rgb15::GREEN && picture.pixel(20, 96) == Rgb15::BLACK;
    gl.flush();
    seen
}

pub fn sprites(sprites: &mut Sprites<Main>, camera: &mut Camera) -> bool {
    const DOT: SpriteData = SpriteData::new(&[[1; 64]], &[Rgb15::RED], 8, 8);
    let Ok(sheet) = sprites.load(&DOT) else { return false };
    let drawn = sprites.draw(sheet.sprite(0, 240, 176)).is_ok();
    wait(1);
    sprites.commit();
    let seen = camera.shoot(CaptureSource::Layers).pixel(244, 180) == Rgb15::RED;
    sprites.commit();
    drawn && seen
}

/// The report's own first letter is on screen.
pub fn text(camera: &mut Camera) -> bool {
    let picture = camera.shoot(CaptureSource::Layers);
    (5..40).contains(&(0..64).filter(|at| picture.pixel(at % 8, at / 8) == Rgb15::WHITE).count())
}
