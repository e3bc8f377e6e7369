use ferrids::{model::EngineModel, prelude::*};

fn draw_shield(gl: &mut Gl<impl Sink>) {
    gl.material(&Material::matte(Rgb15::RED));
    gl.poly_fmt(PolygonAttr::new().with_light(LightId::L0));
    gl.begin(Primitive::Triangles, |p| {
        p.normal(normal!(0, 0, 1));
        p.vertices([vertex!(0, -1, 0), vertex!(1, 1, 0), vertex!(-1, 1, 0)]);
    });
}

#[test]
fn the_shield_is_red_in_white_light() {
    let mut gl = Gl::new(EngineModel::new());
    gl.light(LightId::L0, Rgb15::WHITE, normal!(0, 0, -1));
    draw_shield(&mut gl);
    assert_eq!(gl.model().vertices()[0].color, rgb!(29, 0, 0));
    assert_eq!(gl.model().diagnostics(), []);
}
