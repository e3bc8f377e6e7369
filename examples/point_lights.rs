//! The hardware has only four lights, and they have no position. Yet six lamps circle these balls:
//! each ball aims the four lights from the lamps that are strongest where it is.
//!
//! - Hold B: lamps off

#![no_std]
#![no_main]

mod common;

use ferrids::gl::PointLight;
use ferrids::prelude::*;

const COLORS: [Rgb15; 6] =
    [Rgb15::RED, Rgb15::YELLOW, Rgb15::GREEN, rgb!(0, 31, 31), Rgb15::BLUE, rgb!(31, 0, 31)];

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let mut gl = common::flat(ds.gpu);
    gl.material(&Material { emission: rgb!(2, 2, 3), ..Material::default() });
    let mut words = ferrids::heapless::Vec::<u32, 700>::new();
    let ball = DisplayList::record(&mut words, |gl| common::sphere(gl, 6)).unwrap();
    common::run(gl, ds.input, |gl, frame| {
        let lamps: [PointLight; 6] = core::array::from_fn(|index| {
            let angle = deg!(60) * index as i32 + deg!(0.5) * frame.count;
            let position = Vec3::new(angle.cos() * fx!(3.2), angle.sin() * fx!(2.3), fx!(1.2));
            PointLight::new(position, fx!(3.6), COLORS[index])
        });
        for cell in 0..20 {
            let at =
                Vec3::new(fx!(1.4) * (cell % 5 - 2), fx!(1.4) * (cell / 5) - fx!(2.1), F32::ZERO);
            let lights = gl.point_lights(&LightId::ALL, if frame.on { &lamps } else { &[] }, at);
            gl.poly_fmt(PolygonAttr::new().with_lights(lights));
            common::place(gl, at, fx!(0.65), |gl| gl.call_list(ball));
        }
        for lamp in lamps {
            gl.color(lamp.color);
            common::square(gl, lamp.position, fx!(0.08), 0);
        }
    })
}
