//! The picture, for the console or a host test.

use ferrids::assets::{AtlasData, Flip};
use ferrids::prelude::*;

const TINTS: [Rgb15; 4] = [rgb!(10, 11, 22), rgb!(20, 14, 26), rgb!(14, 24, 31), rgb!(31, 29, 20)];

pub fn draw(gl: &mut Gl<impl Sink>, atlas: &AtlasData, texture: &Texture, time: i32) {
    let [star, planet, rocket] = ["star", "planet", "rocket"].map(|it| atlas.sprite(it).unwrap());
    let rocket = rocket.frame(time as usize / 4 % rocket.frames());
    gl.paint(|p| {
        let (night, dusk) = (rgb!(1, 1, 5), rgb!(9, 3, 13));
        p.gradient_rectangle(0..256, 0..192, [night, dusk, dusk, night]);
        p.bind_texture(texture);
        let mut seed = 1u32;
        for (depth, count) in [600, 280, 90, 30].into_iter().enumerate() {
            p.set_tint(TINTS[depth]);
            for _ in 0..count {
                seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
                let x = ((seed >> 24) as i32 - ((time << depth) >> 2)) & 255;
                p.sprite(star.frame(depth), x - 3, (((seed >> 12 & 255) * 3) >> 2) as i32 - 3);
            }
        }

        p.set_tint(Rgb15::WHITE);
        p.sprite_stretched(planet.frame(0), 180..276, -24..72, Flip::None);
        p.sprite(rocket, 12, 12);
        p.sprite_flipped(rocket, 12, 40, Flip::Horizontal);
        p.sprite_transformed(rocket, (76, 36), deg!(270), (fx!(1), fx!(1)));
        let angle = Angle::from_bits(time * 96 - 2400);
        p.sprite_transformed(rocket, (120, 100), angle, (fx!(2.5), fx!(2.5)));
        for (index, tint) in
            [rgb!(31, 20, 8), rgb!(10, 31, 14), rgb!(12, 22, 31)].into_iter().enumerate()
        {
            p.set_tint(tint);
            p.sprite(rocket, 200, 84 + 22 * index as i32);
        }

        let cyan = rgb!(10, 28, 30);
        p.set_alpha(20);
        p.fill_rectangle(8..248, 156..186, rgb!(2, 6, 14));
        p.set_alpha(31);
        p.rectangle(8..248, 156..186, cyan);
        p.gradient_rectangle(
            16..96,
            166..176,
            [Rgb15::RED, Rgb15::RED, Rgb15::YELLOW, Rgb15::YELLOW],
        );
        p.fill_triangle([(104, 163), (104, 179), (118, 171)], cyan);
        let wave: [_; 15] = core::array::from_fn(|index| {
            let height = Angle::from_bits(index as i32 * 5000 + time * 400).sin() * 10;
            (128 + 8 * index as i32, 171 + height.round())
        });
        p.lines(&wave, Rgb15::GREEN);
    });
}
