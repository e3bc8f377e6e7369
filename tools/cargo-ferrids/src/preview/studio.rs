//! The camera and the lights of a preview.

use ferrids::model::{EngineModel, Interpreter};
use ferrids::prelude::*;
use ferrids::render::{Picture, Simulator};

use super::Shot;

const BACKDROP: Rgb15 = rgb!(7, 9, 12);
/// For a file with no materials.
const CLAY: Material = Material { ambient: rgb!(5, 5, 5), ..Material::matte(rgb!(25, 24, 22)) };
/// From over the viewer's left shoulder, from the right, and from behind.
const LIGHTS: [(Rgb15, Normal); 3] = [
    (rgb!(26, 25, 23), normal!(0.45, -0.6, -0.75)),
    (rgb!(9, 10, 12), normal!(-0.8, 0.1, -0.5)),
    (rgb!(8, 8, 9), normal!(-0.4, -0.6, 0.7)),
];
const FIELD_OF_VIEW_DEGREES: f64 = 30.0;
/// The share of the screen's width or height that the subject may fill.
const FILL: f64 = 0.9;
/// The subject is scaled to a ball of this size, where 20.12 has precision to spare.
const RADIUS: f64 = 8.0;

/// A model, or a rig with a clip.
pub trait Subject {
    fn draw(&self, gl: &mut Gl<impl Sink>, seconds: f64);
}

/// A camera that stays still, as near as it can be with all of every shot in view.
pub struct Studio {
    centre: [f64; 3],
    scale: f64,
    /// In the space of the subject once it is scaled and turned.
    camera: [f64; 3],
    pitch_degrees: f64,
}

impl Studio {
    /// Shot n must be at time n, counting round the times.
    pub fn around(
        subject: &impl Subject,
        times: &[f64],
        shots: &[Shot],
        pitch_degrees: f64,
    ) -> Self {
        let poses: Vec<_> = times.iter().map(|&seconds| points(subject, seconds)).collect();
        let (mut low, mut high) = ([f64::MAX; 3], [f64::MIN; 3]);
        for point in poses.iter().flatten() {
            for axis in 0..3 {
                (low[axis], high[axis]) = (low[axis].min(point[axis]), high[axis].max(point[axis]));
            }
        }
        let centre = [0, 1, 2].map(|axis| (low[axis] + high[axis]) / 2.0);
        let diagonal = (high[0] - low[0]).hypot(high[1] - low[1]).hypot(high[2] - low[2]);
        let scale = (2.0 * RADIUS / diagonal).clamp(1.0 / 4096.0, 16384.0);
        // As the console will have it.
        let scale = F32::from_f64(scale).to_f64();

        // Each side of the view is a plane, pushed in until it touches a point.
        let up = FILL * (FIELD_OF_VIEW_DEGREES / 2.0).to_radians().tan();
        let across = up * 4.0 / 3.0;
        let (pitch_sin, pitch_cos) = pitch_degrees.to_radians().sin_cos();
        let [mut right, mut left, mut top, mut bottom] = [f64::MIN; 4];
        for (shot, pose) in shots.iter().zip(poses.iter().cycle()) {
            let (sin, cos) = shot.degrees.to_radians().sin_cos();
            for [x, y, z] in pose {
                let [x, y, z] = [x - centre[0], y - centre[1], z - centre[2]];
                let (x, z) = (x * cos + z * sin, z * cos - x * sin);
                let (y, z) = (y * pitch_cos - z * pitch_sin, z * pitch_cos + y * pitch_sin);
                (right, left) = (right.max(z + x / across), left.max(z - x / across));
                (top, bottom) = (top.max(z + y / up), bottom.max(z - y / up));
            }
        }
        let camera =
            [(right - left) * across, (top - bottom) * up, (right + left).max(top + bottom)];
        let [x, y, z] = camera.map(|axis| axis * scale / 2.0);
        Self { centre, scale, camera: [x, y, z.max(1.5 * RADIUS)], pitch_degrees }
    }

    pub fn picture(&self, ds: &mut Simulator, subject: &impl Subject, shot: Shot) -> Picture {
        ds.renderer.set_clear_color(BACKDROP);
        ds.renderer.set_antialiasing(true);
        let (gl, distance) = (&mut ds.gl, self.camera[2]);
        let [near, far] = [-1.2, 1.2].map(|side| F32::from_f64(distance + side * RADIUS));
        gl.perspective(angle(FIELD_OF_VIEW_DEGREES), fx!(4.0 / 3.0), near..far);
        gl.load_identity();
        let mut attributes = PolygonAttr::new();
        for (id, (color, direction)) in LightId::ALL.into_iter().zip(LIGHTS) {
            gl.light(id, color, direction);
            attributes = attributes.with_light(id);
        }
        gl.poly_fmt(attributes);
        gl.material(&CLAY);
        gl.translate(-Vec3::from(self.camera.map(F32::from_f64)));
        gl.rotate_x(angle(self.pitch_degrees));
        gl.rotate_y(angle(shot.degrees));
        gl.scale(Vec3::splat(F32::from_f64(self.scale)));
        gl.translate(-Vec3::from(self.centre.map(F32::from_f64)));
        subject.draw(gl, shot.seconds);
        gl.flush();
        ds.picture()
    }
}

fn angle(degrees: f64) -> Angle {
    let half_turn = f64::from(Angle::HALF_TURN.to_bits());
    Angle::from_bits((degrees.rem_euclid(360.0) / 180.0 * half_turn).round() as i32)
}

/// Where the geometry engine puts each vertex, with no camera.
fn points(subject: &impl Subject, seconds: f64) -> Vec<[f64; 3]> {
    let mut gl = Gl::new(EngineModel::from(Interpreter::new().with_everything_visible()));
    subject.draw(&mut gl, seconds);
    let positions = gl.model().vertices().iter().map(|vertex| vertex.position);
    positions.map(|at| [at.x, at.y, at.z].map(F32::to_f64)).collect()
}
