//! The 3D picture. It draws to any engine: the console's, or the host's in a test.

mod backdrop;
mod cast;
mod effects;
mod lighting;
mod mood;

use alloc::boxed::Box;

use cast::Cast;
use effects::Sparks;
use ferrids::camera::Camera;
use ferrids::gx::{Depth, Fog};
use ferrids::prelude::*;
use ferrids::video::{Renderer, VideoError};
use ferrids_assets::include_texture;
use lighting::Lighting;
pub use lighting::Stage;
pub use mood::Mood;

use crate::place::Place;
use crate::rules::Adventure;

/// Fog needs depth that is even over distance, and the effects are drawn in their order.
pub const SWAP: SwapBuffers = SwapBuffers::new().with_w_buffering(true).with_manual_sort(true);

/// Whether a ball might be on screen. The sides of the view are at 29 degrees, and its top at 23.
fn is_seen(camera: &Camera, at: Vec3, radius: F32) -> bool {
    let way = at - camera.position;
    let depth = way.dot(camera.forward());
    depth > -radius
        && depth < camera.far + radius
        && way.dot(camera.right()).abs() < depth * fx!(0.56) + radius
        && way.dot(camera.up()).abs() < depth * fx!(0.42) + radius
}

/// What every place is drawn with. The large parts are boxed, as the stack has only 15 KiB.
pub struct View {
    cast: Box<Cast>,
    effects: Texture,
    water: Texture,
    stone: Texture,
    sparks: Box<Sparks>,
}

impl View {
    pub fn new(
        gl: &mut Gl<impl Sink>,
        renderer: &mut Renderer,
        textures: &mut TextureMemory,
    ) -> Result<Self, VideoError> {
        gl.shininess(&const { ShininessTable::power(4) });
        renderer.set_antialiasing(true);
        let mut water = textures.load(&include_texture!("assets/world/water.png"))?;
        water.set_wrap(Wrap::Repeat, Wrap::Repeat);
        Ok(Self {
            cast: Cast::new(textures)?,
            effects: textures.load(&include_texture!("assets/ui/effects.png", format = "a5i3"))?,
            water,
            stone: textures.load(&include_texture!("assets/world/flagstones.png"))?,
            sparks: Box::new(Sparks::new(1)),
        })
    }

    /// Moves the animations and the particles on by a frame.
    pub fn update(&mut self, adventure: &Adventure) {
        if adventure.frame == 1 {
            self.sparks.clear();
        }
        self.cast.update(adventure);
        effects::update(&mut self.sparks, adventure, self.cast.lantern);
    }

    /// Sets what belongs to the whole picture. On a console, do it when that picture is about to show.
    pub fn set_air(renderer: &mut Renderer, adventure: &Adventure) {
        let (color, far) =
            (Mood::at(adventure.place, adventure.hour).horizon, adventure.camera().far);
        let clear =
            if adventure.place == Place::Mistwood { far * fx!(0.3) } else { far * fx!(0.5) };
        renderer.set_clear_color(ClearColor::new(color).with_id(0));
        renderer.set_fog(Some(&Fog::linear(
            Some(color),
            Depth::from_w(clear)..Depth::from_w(far * fx!(0.98)),
        )));
    }

    pub fn draw(&mut self, gl: &mut Gl<impl Engine>, stage: &mut Stage, adventure: &Adventure) {
        let (camera, mood) = (adventure.camera(), Mood::at(adventure.place, adventure.hour));
        camera.apply(gl);
        stage.set_lights(adventure);
        self.cast.draw(gl, adventure, &camera, &Lighting::new(stage, adventure, &camera, &mood));
        backdrop::sky(gl, &camera, &mood);
        backdrop::sea(gl, &camera, &mood, &self.water, adventure.frame);
        gl.poly_fmt(PolygonAttr::new().with_fog(true));
        gl.draw_scenery(&mut stage.scenery, &[lighting::lantern(adventure, &mood)]);

        gl.bind_texture(&self.stone);
        effects::bridges(gl, adventure);
        gl.bind_texture(&self.effects);
        backdrop::heavens(gl, &camera, &mood, adventure.frame);
        effects::decals(gl, adventure, &mood);
        effects::glows(gl, adventure, &camera, &mood, &self.sparks, self.cast.lantern);
        gl.unbind_texture();
    }
}
