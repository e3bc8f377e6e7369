//! The game. It draws to any `Sink`, so `cargo test` can check it without a console.

#![no_std]

use ferrids::prelude::*;
use ferrids_assets::include_model;

pub const CRATE: ModelData = include_model!("assets/crate.obj");

pub fn draw(gl: &mut Gl<impl Sink>, model: &Model, turn: Angle) {
    gl.perspective(deg!(45), fx!(4.0 / 3.0), fx!(1)..fx!(40));
    gl.load_identity();
    gl.look_at(vec3!(0, 3, 5), Vec3::ZERO, Vec3::Y);
    gl.light(LightId::L0, Rgb15::WHITE, normal!(0.4, -1, -0.6));
    gl.poly_fmt(PolygonAttr::new().with_light(LightId::L0));
    gl.rotate_y(turn);
    gl.draw_model(model);
}

#[cfg(test)]
mod tests {
    use ferrids::model::EngineModel;

    use super::*;

    #[test]
    fn the_top_of_the_crate_is_brightest() {
        let model = TextureMemory::simulated().load_model(&CRATE).unwrap();
        let mut gl = Gl::new(EngineModel::new());
        draw(&mut gl, &model, deg!(30));

        let vertices = gl.model().vertices();
        let red = || vertices.iter().map(|vertex| vertex.color.red());
        // The top has the ambient 9, and 0.81 of the diffuse 25. The bottom has the ambient alone.
        assert!(red().max() >= Some(27) && red().min() <= Some(9));
        assert_eq!(gl.model().diagnostics(), []);
    }
}
