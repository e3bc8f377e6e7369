//! Skins, clips and scenes, posed by the console's code and drawn on the model of the engine.

mod characters;
pub mod files;
mod playing;
mod reading;
mod reference;

use ferrids::animation::{Animator, Pose};
use ferrids::model::EngineModel;
use ferrids::prelude::*;
use ferrids_convert::Sources;
use ferrids_convert::model::rig::{self, Options};
use files::File;
use glam::DVec3;

use crate::folder;

fn try_convert(file: &File, options: &Options) -> Result<(rig::Rig, Vec<String>), String> {
    let (folder, mut sources) = (folder(&[("a.glb", &file.glb())]), Sources::default());
    let rig = rig::convert(&folder.path().join("a.glb"), options, &mut sources);
    rig.map(|rig| (rig, sources.warnings)).map_err(|error| format!("{error:#}"))
}

/// At its own size.
fn options() -> Options {
    let mut options = Options::default();
    options.mesh.scale = Some(1.0);
    options
}

fn with_rig<R>(file: &File, options: &Options, work: impl FnOnce(&Rig<'_>) -> R) -> R {
    let rig = try_convert(file, options).unwrap().0;
    rig.with_data(|data| work(&Rig::untextured(data))).unwrap()
}

fn posed(rig: &Rig<'_>, clip: &str, seconds: f64) -> Pose<128> {
    let (mut animator, mut pose) = (Animator::playing(rig.clip(clip).once()), Pose::new());
    animator.seek(F32::from_f64(seconds));
    pose.animate(rig, &animator);
    pose
}

fn positions(model: &EngineModel) -> Vec<DVec3> {
    model.vertices().iter().map(|vertex| float(vertex.position.truncate())).collect()
}

fn float(point: Vec3) -> DVec3 {
    point.to_array().map(F32::to_f64).into()
}

fn drawn(draw: impl FnOnce(&mut Gl<EngineModel>)) -> Vec<DVec3> {
    let mut gl = Gl::new(EngineModel::new());
    draw(&mut gl);
    gl.flush();
    positions(gl.model())
}

/// From each point to the nearest of the others.
fn distances(points: &[DVec3], others: &[DVec3]) -> Vec<f64> {
    let mut others: Vec<[f64; 3]> = others.iter().map(DVec3::to_array).collect();
    others.sort_by(|a, b| a[1].total_cmp(&b[1]));
    others.dedup();
    let nearest = |point: &DVec3| {
        let (below, above) = others.split_at(others.partition_point(|other| other[1] < point.y));
        let mut best = f64::INFINITY;
        for side in [&mut below.iter().rev() as &mut dyn Iterator<Item = _>, &mut above.iter()] {
            for other in side {
                let (x, y, z) = (other[0] - point.x, other[1] - point.y, other[2] - point.z);
                if y * y >= best {
                    break;
                }
                best = best.min(x * x + y * y + z * z);
            }
        }
        best.sqrt()
    };
    points.iter().map(nearest).collect()
}

#[track_caller]
fn assert_same(points: &[DVec3], expected: &[DVec3], within: f64) {
    let all = [distances(points, expected), distances(expected, points)].concat();
    let worst = all.into_iter().fold(0.0, f64::max);
    assert!(worst <= within, "{worst} away: {points:.3?} against {expected:.3?}");
}
