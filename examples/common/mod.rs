//! Shapes and set-up that the examples share.

#![allow(dead_code, reason = "each example uses a part")]

use ferrids::gl::Vertices;
use ferrids::prelude::*;

/// A camera on the z axis, looking at the origin.
pub fn camera(gl: &mut Gl<impl Sink>, distance: F32) {
    gl.perspective(deg!(45), fx!(4.0 / 3.0), fx!(0.5)..fx!(40));
    gl.load_identity();
    gl.translate(Vec3::Z * -distance);
}

/// Draws at an offset and a size.
pub fn place<S: Sink>(gl: &mut Gl<S>, at: Vec3, size: F32, draw: impl FnOnce(&mut Gl<S>)) {
    gl.with_matrix(|gl| {
        gl.translate(at);
        gl.scale(Vec3::splat(size));
        draw(gl);
    });
}

/// A cube from -1 to 1, with normals.
pub fn cube(gl: &mut Gl<impl Sink>) {
    const FACES: [(Normal, [usize; 4]); 6] = [
        (normal!(0, 0, 1), [4, 5, 7, 6]),
        (normal!(0, 0, -1), [1, 0, 2, 3]),
        (normal!(1, 0, 0), [5, 1, 3, 7]),
        (normal!(-1, 0, 0), [0, 4, 6, 2]),
        (normal!(0, 1, 0), [6, 7, 3, 2]),
        (normal!(0, -1, 0), [0, 1, 5, 4]),
    ];
    // Bits 0, 1 and 2 of a corner's number are its x, y and z.
    let corner =
        |bits: usize| [1, 2, 4].map(|bit| if bits & bit == 0 { v16!(-1) } else { v16!(1) });
    gl.begin(Primitive::Quads, |p| {
        for (normal, corners) in FACES {
            p.normal(normal);
            p.vertices(corners.map(|bits| corner(bits).into()));
        }
    });
}

/// A ball of radius 1, with normals: `rings` strips of twice as many quads.
pub fn sphere(gl: &mut Gl<impl Sink>, rings: i32) {
    sphere_with(gl, rings, |p, normal| p.normal(normal));
}

/// The same ball, with `shade` in place of each normal.
pub fn sphere_with<S: Sink>(
    gl: &mut Gl<S>,
    rings: i32,
    shade: impl Fn(&mut Vertices<'_, S>, Normal),
) {
    let step = |count: i32| Angle::from_bits(Angle::HALF_TURN.to_bits() * count / rings);
    for ring in 0..rings {
        gl.begin(Primitive::QuadStrip, |p| {
            for around in (0..=2 * rings).map(step) {
                for down in [step(ring), step(ring + 1)] {
                    let point =
                        Vec3::new(down.sin() * around.sin(), down.cos(), down.sin() * around.cos());
                    shade(p, Normal::toward(point));
                    p.vertex(point.try_into().unwrap());
                }
            }
        });
    }
}
