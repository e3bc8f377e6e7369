//! From fitted colours to the console's five bits a channel.

use glam::Vec3A;

use crate::color::LEVEL;
use crate::fit::Fit;

/// How much worse an error of hue is than one of brightness.
const HUE: f32 = 1.0;
/// How far a colour leans to the level of a neighbour of its own colour, so that an even face has no
/// blotches. It leans away from any other neighbour's error, to make up for it.
const LEAN: [f32; 2] = [0.3, -0.8];

/// Each wedge's levels.
pub(crate) fn levels(fit: &Fit<'_>) -> Vec<Vec3A> {
    let mut levels: Vec<Vec3A> = fit.colors.iter().map(|&color| nearest(color)).collect();
    for point in (0..3).flat_map(|_| 0..fit.sheet.points.len() as u32) {
        let fan = fit.sheet.fan(point);
        for wedge in fan.iter().map(|piece| piece.wedges[0]) {
            let (color, mut lean, mut count) = (fit.colors[wedge as usize], Vec3A::ZERO, 0.0);
            let own = fan.iter().filter(|piece| piece.wedges[0] == wedge);
            for &other in own.flat_map(|piece| &piece.wedges[1..]) {
                let wanted = fit.colors[other as usize];
                let is_even = (wanted - color).abs().cmplt(Vec3A::splat(LEVEL / 8.0));
                let error = levels[other as usize].map(shown) - wanted;
                lean += Vec3A::select(is_even, error * LEAN[0], error * LEAN[1]);
                count += 1.0;
            }
            // Black stays black, and full stays full.
            let room = color.min((Vec3A::ONE - color).abs());
            let leant = color + (lean / count).clamp(-room, room);
            levels[wedge as usize] = nearest(leant);
        }
    }
    levels
}

/// What a level shows, on average across a face. The console widens it to nine bits by adding ones,
/// blends those, and keeps six. Groups that are not all on at once may add up to over 31.
fn shown(level: f32) -> f32 {
    match level {
        0.0 => 0.0,
        ..31.0 => (2.0 * level + 1.25) / 63.0,
        _ => level * LEVEL,
    }
}

/// The levels that show most like a colour.
fn nearest(color: Vec3A) -> Vec3A {
    let below = color.map(|it| if it < 1.0 { (it * 63.0 - 1.25) / 2.0 } else { it / LEVEL });
    let mut best = (f32::INFINITY, Vec3A::ZERO);
    for bits in 0..8 {
        let levels = below.floor().max(Vec3A::ZERO)
            + Vec3A::from([0, 1, 2].map(|bit| (bits >> bit & 1) as f32));
        let error = levels.map(shown) - color;
        let cost =
            error.length_squared() + HUE * (error - error.element_sum() / 3.0).length_squared();
        if cost < best.0 {
            best = (cost, levels);
        }
    }
    best.1
}
