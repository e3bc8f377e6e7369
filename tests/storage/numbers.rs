//! Numbers in a save.

use ferrids::camera::Camera2d;
use ferrids::collision::TileBody;
use ferrids::math::{Easing, Random, Ray, Rect};
use ferrids::prelude::*;
use ferrids::storage::save::Saves;
use ferrids::vec2;

/// Saves a value, and loads it as another type.
macro_rules! reread {
    ($value:expr, $as:ty) => {{
        Saves::new("numbers", 1).save(0, &$value).unwrap();
        Saves::<$as>::new("numbers", 1).load(0).ok().flatten()
    }};
}

#[test]
fn every_kind_of_number_comes_back_the_same() {
    let scalars = (F32::MIN, V16::MAX, T16::MIN, V10::MIN, deg!(-1), Rgb15::WHITE, Random::new(7));
    assert_eq!(reread!(scalars, _), Some(scalars));
    let (place, area) = (vec3!(1, -2, 3.5), Rect::at(vec2!(0.25, -9), (3, 4)));
    let shapes = (place.extend(fx!(2)), Ray::new(place, -place), area, area.pixels());
    assert_eq!(reread!(shapes, _), Some(shapes));
    let others = (Mat3::IDENTITY, Mat4x3::IDENTITY, Mat4::IDENTITY, Easing::QuadIn);
    assert_eq!(reread!(others, _), Some(others));
    let game = (TileBody::from_rect(area), Camera2d::new(area));
    assert_eq!(reread!(game, _), Some(game));
}

#[test]
fn a_number_is_saved_as_its_bits_and_refused_if_they_are_out_of_range() {
    assert_eq!(reread!((vec2!(1.5, -1), deg!(90)), [i32; 3]), Some([6144, -4096, 8192]));
    assert_eq!((reread!(511i16, V10), reread!(512i16, V10)), (Some(V10::MAX), None));
    assert_eq!((reread!(-513i16, V10), reread!(40_000, V16)), (None, None));
    assert_eq!((reread!(-1, Angle), reread!(32_768, Angle)), (None, None));
    assert_eq!((reread!(31u16, Rgb15), reread!(0x8000u16, Rgb15)), (Some(Rgb15::RED), None));
}
