//! The wizard's speed, and `model --pose`.

use crate::harness::*;
use crate::picture::{Color, mostly};

fn is_robe(color: Color) -> bool {
    mostly(2, color)
}

#[test]
fn six_wizards_drop_no_frame_while_they_fade() {
    let run = example("animation").frames(140);
    let six = run.input("0-: X; 20-40: UP; 30-60: A").go();
    assert!(six.log.contains("120 frames drawn in 120"), "{}", six.log);
    assert!(six.top.count(is_robe) > 2 * run.go().top.count(is_robe));
}

#[test]
fn a_pose_is_written_at_any_scale_and_a_wrong_one_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let list = folder.path().join("a.bin");
    let pose = |moment: &str| {
        let mut command = tool();
        command.args([
            "model",
            "examples/assets/wizard.glb",
            "--scale",
            "10",
            "--pose",
            moment,
            "--out",
        ]);
        command.arg(&list);
        command
    };
    assert!(fail(&mut pose("Wlak@0")).contains("it has Idle, Walk, Run") && !list.exists());
    succeed(&mut pose("Idle@0"));
    let csv = text(&succeed(tool().args(["inspect", "--vertices"]).arg(&list)).stdout);
    let heights =
        csv.lines().skip(1).map(|row| row.split(',').nth(6).unwrap().parse::<i32>().unwrap());
    // His hat reaches about 1.9.
    assert!((18 * 4096..20 * 4096).contains(&heights.max().unwrap()));
}
