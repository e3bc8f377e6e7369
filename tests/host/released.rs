//! A game written for the first release still compiles, and draws what it says.

use ferrids::assets::TextureRegion;
use ferrids::prelude::*;
use ferrids::render::Simulator;
use geometry::*;

/// That release had nothing for places in 2D, so games have their own.
mod geometry {
    #[derive(Clone, Copy)]
    pub struct Vec2(pub i32, pub i32);

    pub struct Rect(pub Vec2, pub Vec2);

    impl From<Vec2> for (i32, i32) {
        fn from(Vec2(x, y): Vec2) -> Self {
            (x, y)
        }
    }

    macro_rules! vec2 {
        ($x:expr, $y:expr) => {
            Vec2($x, $y)
        };
    }

    pub(crate) use vec2;
}

#[test]
fn a_game_s_own_places_go_beside_the_prelude_and_convert_to_pairs() {
    let Rect(from, to) = Rect(vec2!(10, 20), vec2!(12, 20));
    let mut ds = Simulator::new();
    ds.gl.paint(|p| {
        p.line(from.into(), to.into(), Rgb15::RED);
        let dot = TextureRegion::new(0, 0, 1, 1);
        p.sprite_transformed(dot, vec2!(13, 20).into(), deg!(0), (fx!(1), fx!(1)));
    });
    let picture = ds.picture();
    let row = [9, 10, 12, 13, 14].map(|x| picture.pixel(x, 20).to_rgb8());
    assert_eq!(row, [[0; 3], [255, 0, 0], [255, 0, 0], [255; 3], [0; 3]]);
}
