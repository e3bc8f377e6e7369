//! Whole characters, against glTF's own skinning.

use std::path::{Path, PathBuf};

use ferrids::list::DisplayList;

use super::reference::Glb;
use super::*;

/// The worst mean distance to the nearest vertex in some clips, in percent of the diagonal. It is
/// measured from our vertices and from the file's, and the larger counts. A simplified mesh lacks most of
/// the file's vertices, so there the mean of the two counts.
fn error(path: &Path, polygons: Option<usize>) -> f64 {
    let (file, mut options) = (Glb::new(&std::fs::read(path).unwrap()), Options::default());
    let all = file.clips();
    let clips: Vec<_> = all.iter().enumerate().step_by(all.len().div_ceil(6).max(1)).collect();
    options.clips = Some(clips.iter().map(|clip| clip.1.0.clone()).collect());
    options.fit.polygons = polygons;
    let rig = rig::convert(path, &options, &mut Sources::default()).unwrap();
    let error = |(index, (name, seconds)): (usize, &(String, f64))| {
        let posed = rig.posed(&format!("{name}@{}", seconds * 0.43).parse().unwrap()).unwrap();
        assert!(posed.cost.polygons as usize <= polygons.unwrap_or(usize::MAX));
        let list = DisplayList::new(&posed.list).unwrap();
        let ours: Vec<_> = drawn(|gl| gl.call_list(list)).iter().map(|it| it / rig.scale).collect();
        let theirs = file.vertices(index, seconds * 0.43);
        let corner = |pick: fn(DVec3, DVec3) -> DVec3| theirs.iter().copied().reduce(pick).unwrap();
        let mean = |all: Vec<f64>| all.iter().sum::<f64>() / all.len() as f64;
        let (out, back) = (mean(distances(&ours, &theirs)), mean(distances(&theirs, &ours)));
        let back = if polygons.is_some() { out.midpoint(back) } else { back };
        100.0 * out.max(back) / corner(DVec3::min).distance(corner(DVec3::max))
    };
    let worst = clips.into_iter().map(error).fold(0.0, f64::max);
    println!("{}, polygons {polygons:?}: {worst:.3}%", path.display());
    worst
}

/// Checks a character as it is, and cut to 500 polygons.
fn assert_close(path: &Path) {
    let (whole, cut) = (error(path, None), error(path, Some(500)));
    assert!(whole < 0.3 && cut < 1.2, "{}: {whole} and {cut}", path.display());
}

#[test]
fn our_character_matches_gltf_s_skinning_and_stays_close_at_500_polygons() {
    assert_close(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/assets/wizard.glb"));
}

/// Those in the folder that `CHARACTERS` names, or else the fox and the rogue.
#[needs::shared_files]
fn so_do_other_peoples_characters() {
    let folder = std::env::var_os("CHARACTERS").map(PathBuf::from);
    let entries = folder.unwrap_or(crate::shared("models/characters")).read_dir().unwrap();
    let paths = Vec::from_iter(entries.map(|entry| entry.unwrap().path()));
    assert!(!paths.is_empty());
    paths.iter().for_each(|path| assert_close(path));
}

#[test]
fn a_hundred_bones_are_drawn_at_any_scale_of_armature_and_any_depth_of_stack() {
    for armature in [1.0, 100.0, 0.01] {
        let file = File::snake(100, armature);
        with_rig(&file, &options(), |rig| {
            let pose = posed(rig, "Curl", 0.8);
            let at_depth = |pushed: u8| {
                drawn(|gl| {
                    (0..pushed).for_each(|_| {
                        gl.push_matrix();
                        gl.translate(Vec3::Z);
                    });
                    gl.translate(Vec3::Z * -i32::from(pushed));
                    gl.draw_rig(rig, &pose);
                    for left in (0..=pushed).rev() {
                        let z = if left == pushed { 0 } else { i32::from(left) };
                        assert_eq!(gl.clip_matrix(), Mat4x3::translation(Vec3::Z * z).into());
                        gl.pop_matrix(left.min(1));
                    }
                })
            };
            assert_same(&at_depth(0), &Glb::new(&file.glb()).vertices(0, 0.8), 0.04);
            assert!([8, 12, 29].iter().all(|&pushed| at_depth(pushed) == at_depth(0)));
            assert!(
                (float(pose.matrix(rig.node("Tip")).rows[0].into()).length() - 1.0).abs() < 0.01
            );
        });
    }
}

#[test]
fn blends_follow_weights_that_no_one_bone_can() {
    let file = File::snake(3, 1.0);
    let worst = |skin_error: f64| {
        let mut options = options();
        options.skin_error = skin_error;
        let ours =
            with_rig(&file, &options, |rig| drawn(|gl| gl.draw_rig(rig, &posed(rig, "Curl", 1.0))));
        distances(&ours, &Glb::new(&file.glb()).vertices(0, 1.0)).into_iter().fold(0.0, f64::max)
    };
    // The chord is 2 x 0.5 x sin(2/3), and one bone is 0.4 of that out.
    assert!((worst(100.0) - 0.247).abs() < 0.001 && worst(0.3) < 0.003);
}

#[test]
fn weights_are_as_fine_as_skin_error_needs() {
    let (path, mut sources) =
        (crate::faults::fault("rig-skin-error/reed.gltf"), Sources::default());
    let rig = rig::convert(&path, &options(), &mut sources).unwrap();
    let list = rig.posed(&"Sway@1".parse().unwrap()).unwrap().list;
    let ours = drawn(|gl| gl.call_list(DisplayList::new(&list).unwrap()));
    let off = distances(&[DVec3::new(-1.23, 1.49, 0.0)], &ours)[0];
    assert!(off < 0.01 && sources.warnings.is_empty(), "{off} {ours:?} {:?}", sources.warnings);
}

#[test]
fn a_skin_error_that_is_out_of_reach_is_named() {
    // It would take a blend for each of its joints.
    let (file, mut options) = (File::snake(100, 1.0), options());
    options.skin_error = 0.0;
    let warnings = try_convert(&file, &options).unwrap().1.concat();
    let offered = warnings.split("`skin_error = ").nth(1).and_then(|it| it.split('`').next());
    options.skin_error = offered.expect(&warnings).parse().unwrap();
    assert_eq!(try_convert(&file, &options).unwrap().1, [""; 0]);
}
