//! Choosing among point lights, and drawing a converted model.

use ferrids::gl::PointLight;
use ferrids::gx::Command;
use ferrids::model::EngineModel;
use ferrids::prelude::*;

#[test]
fn the_strongest_lights_fill_the_slots_and_shine_toward_the_object() {
    let lamp = |x: i32, color| PointLight::new(Vec3::X * x, fx!(10), color);
    let lamps =
        [lamp(9, Rgb15::WHITE), lamp(-5, Rgb15::RED), lamp(11, Rgb15::WHITE), lamp(2, Rgb15::BLUE)];
    let mut gl = Gl::new(EngineModel::new());
    assert_eq!(gl.point_lights(&[LightId::L3, LightId::L1], &lamps, Vec3::ZERO), 0b1010);
    let sent: Vec<_> = gl
        .model()
        .commands()
        .chunks(2)
        .map(|pair| match *pair {
            [Command::LightVector(vector), Command::LightColor(color)] => {
                (vector.light(), vector.direction(), color.color())
            }
            _ => panic!("{pair:?}"),
        })
        .collect();
    assert_eq!(
        sent,
        [
            (LightId::L3, normal!(-1, 0, 0), rgb!(0, 0, 25)),
            (LightId::L1, normal!(1, 0, 0), rgb!(16, 0, 0))
        ]
    );
    assert_eq!(gl.point_lights(&LightId::ALL, &lamps, Vec3::ZERO), 0b0111);
}

#[test]
fn a_model_is_drawn_in_its_own_units_and_leaves_the_style_as_it_was() {
    let data = ferrids_assets::include_model!("../../examples/assets/lighthouse.obj");
    let lighthouse = TextureMemory::simulated().load_model(&data).unwrap();
    let mut gl = Gl::new(EngineModel::new());
    gl.light(LightId::L0, Rgb15::WHITE, normal!(0, 0, -1));
    gl.poly_fmt(PolygonAttr::new().with_light(LightId::L0));
    gl.draw_model(&lighthouse);
    assert_eq!(gl.model().vertices().iter().map(|vertex| vertex.position.y).max(), Some(fx!(28.5)));
    assert_eq!(
        gl.model().polygons().iter().filter(|polygon| polygon.texture.width() == 64).count(),
        14
    );

    gl.begin(Primitive::Triangles, |p| {
        p.normal(normal!(0, 0, 1));
        p.vertices([vertex!(0, 1, 0); 3]);
    });
    let last = gl.model().vertices().last().unwrap();
    assert_eq!((last.color, last.position.y), (Rgb15::gray(29), F32::ONE));
    assert_eq!(gl.model().diagnostics(), []);
}

#[test]
fn a_level_of_detail_is_drawn_with_the_model_s_textures() {
    let near = ferrids_assets::include_model!("../../examples/assets/lighthouse.obj");
    let far = ferrids_assets::include_model!("../../examples/assets/lighthouse.obj", polygons = 40);
    let lighthouse = TextureMemory::simulated().load_model(&near).unwrap();
    let [near, far] = [near, far].map(|level| {
        let mut gl = Gl::new(EngineModel::new());
        gl.draw_model_level(&lighthouse, &level);
        let polygons = gl.model().polygons();
        let textured = polygons.iter().find(|polygon| polygon.texture.width() == 64);
        (polygons.len(), textured.unwrap().texture)
    });
    assert!(far.0 <= 40 && near.0 > 40 && far.1 == near.1, "{near:?} {far:?}");
}

#[test]
fn a_scale_may_take_a_model_past_the_range_of_a_vertex() {
    let data = ferrids_assets::include_model!("../../examples/assets/lighthouse.obj", scale = 10);
    let mut gl = Gl::new(EngineModel::new());
    gl.draw_model(&TextureMemory::simulated().load_model(&data).unwrap());
    assert_eq!(gl.model().vertices().iter().map(|vertex| vertex.position.y).max(), Some(fx!(285)));
}
