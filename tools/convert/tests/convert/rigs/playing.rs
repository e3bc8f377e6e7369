//! What a game does with a rig: playing, fading, placing, hiding, lighting and skipping.

use ferrids::animation::{Node, Placement};
use glam::DQuat;
use serde_json::json;

use super::*;

/// `Right` and `Up` each move the arm by 2 in 2 seconds, and `Turned` holds it at a right angle.
fn arm() -> File {
    let hand = json!({"name": "Hand", "mesh": 0, "translation": [1, 0, 0]});
    let mut file = File::with_triangle(json!([{"name": "Arm", "mesh": 0, "children": [1]}, hand]));
    file.track("Right", (0, "translation"), "LINEAR", &[0.0, 1.0, 2.0].map(|x| [x, 0.0, 0.0]));
    file.track("Up", (0, "translation"), "LINEAR", &[0.0, 1.0, 2.0].map(|y| [0.0, y, 0.0]));
    file.track("Turned", (0, "rotation"), "LINEAR", &[[0.0, 0.0, -1.0, -1.0]]);
    file
}

#[track_caller]
fn assert_hand(rig: &Rig<'_>, animator: &Animator, [x, y]: [f64; 2]) {
    let mut pose = Pose::<3>::new();
    pose.animate(rig, animator);
    assert_same(&[float(pose.position(rig.node("Hand")))], &[DVec3::new(x, y, 0.0)], 0.003);
}

#[test]
fn clips_loop_stop_and_keep_time_at_any_speed() {
    assert!(size_of::<Animator>() < 96);
    with_rig(&arm(), &options(), |rig| {
        let mut animator = Animator::playing(rig.clip("Right"));
        (0..600).for_each(|_| animator.tick());
        assert_hand(rig, &animator, [1.0 + 600.0 / 59.8261 - 10.0, 0.0]);
        animator.play(rig.clip("Right"));
        animator.set_speed(fx!(-0.5));
        animator.advance(fx!(1));
        assert_hand(rig, &animator, [2.5, 0.0]);
        animator.play(rig.clip("Up").once());
        animator.set_speed(fx!(3));
        animator.advance(fx!(0.5));
        assert!(!animator.is_finished() && animator.progress() == fx!(0.75));
        animator.advance(F32::MAX);
        assert_hand(rig, &animator, [1.0, 2.0]);
        assert!(animator.is_finished() && rig.find_clip("ight").is_none());
    });
}

#[test]
fn fades_blend_and_can_be_interrupted_without_a_jump() {
    with_rig(&arm(), &options(), |rig| {
        let mut animator = Animator::new();
        animator.cross_fade(rig.clip("Turned"), fx!(1));
        animator.advance(fx!(0.5));
        assert_hand(rig, &animator, [0.707, 0.707]);
        animator.cross_fade(rig.clip("Right"), fx!(1));
        assert_hand(rig, &animator, [0.707, 0.707]);
        animator.advance(fx!(0.5));
        animator.cross_fade(rig.clip("Right"), fx!(1));
        assert_hand(rig, &animator, [0.957, 0.707]);
        animator.advance(fx!(0.5));
        assert!(!animator.is_fading());
        animator.cross_fade_in_step(rig.clip("Up"), fx!(1));
        animator.advance(fx!(0.25));
        assert_hand(rig, &animator, [1.0 + 1.25 * 0.75, 1.25 * 0.25]);
    });
}

#[test]
fn nodes_are_placed_hidden_and_drawn_alone_at_any_size() {
    for size in [1.0, 40.0, 0.25] {
        let mut options = options();
        options.mesh.scale = Some(size);
        with_rig(&arm(), &options, |rig| {
            let (arm, hand, mut pose) = (rig.node("Arm"), rig.node("Hand"), Pose::<3>::new());
            let assert_draws = |draw: &dyn Fn(&mut Gl<EngineModel>), points: &[[f64; 2]]| {
                let points: Vec<_> =
                    points.iter().map(|&[x, y]| DVec3::new(x, y, 0.0) * size).collect();
                assert_same(&drawn(draw), &points, 0.004 * size);
            };
            let (along, turn) = (Vec3::X * F32::from_f64(size), Mat3::rotation_z(deg!(90)).into());
            assert_eq!(rig.rest_matrix(hand), Mat4x3::translation(along));
            assert_draws(&|gl| gl.draw_node(rig, hand), &[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]);

            pose.animate_with(rig, &Animator::new(), &[(arm, Placement::Relative(turn))]);
            let held = [[0.0, 1.0], [0.0, 2.0], [-1.0, 1.0]];
            assert_draws(&|gl| gl.with_node(&pose, hand, |gl| gl.draw_node(rig, hand)), &held);
            let moved = Placement::Absolute(Mat4x3::translation(along * 3));
            pose.animate_with(rig, &Animator::playing(rig.clip("Turned")), &[(hand, moved)]);
            assert_eq!(pose.position(hand), along * 3);

            pose.hide(hand);
            assert_draws(&|gl| gl.draw_rig(rig, &pose), &[[0.0, 0.0], [0.0, 1.0], [-1.0, 0.0]]);
            pose.show(hand);
            pose.hide(arm);
            assert_draws(&|gl| gl.draw_rig(rig, &pose), &[]);
        });
    }
}

#[test]
fn light_and_culling_are_right_under_any_scale() {
    let scales =
        [[1.0; 3], [3.0; 3], [0.2, 2.0, 0.5], [1.0, 1.0, 0.0], [-1.0, 1.0, 1.0], [-2.0, -1.0, 3.0]];
    for (scale, at_rest) in scales.into_iter().flat_map(|scale| [(scale, false), (scale, true)]) {
        let turn = DQuat::from_rotation_y(60f64.to_radians()).to_array();
        let mut file = File::with_triangle(
            json!([{"mesh": 0, "scale": if at_rest { scale } else { [1.0; 3] }}]),
        );
        file.track("A", (0, "rotation"), "LINEAR", &[turn]);
        file.track("A", (0, "scale"), "LINEAR", &[scale]);
        let mut gl = Gl::new(EngineModel::new());
        gl.ortho(fx!(-4)..fx!(4), fx!(-4)..fx!(4), fx!(-4)..fx!(4));
        gl.light(LightId::L0, Rgb15::WHITE, normal!(0, 0, -1));
        gl.poly_fmt(PolygonAttr::new().with_light(LightId::L0).with_cull(Cull::Back));
        with_rig(&file, &options(), |rig| gl.draw_rig(rig, &posed(rig, "A", 0.0)));
        // The face is 60 degrees from the light, so it gets half.
        let red = gl.model().vertices()[0].color.channels()[0];
        assert!((14..=16).contains(&red), "{scale:?}: {red}");
        assert_eq!((gl.model().diagnostics(), gl.ram_count().polygons()), (vec![], 1), "{scale:?}");
    }
}

#[test]
fn what_is_out_of_view_is_skipped_and_nothing_else() {
    let mut rng = fastrand::Rng::with_seed(5);
    let mut nodes: Vec<_> = (0..200)
        .map(|_| json!({"mesh": 0, "translation": ([(); 3].map(|()| rng.i32(-20..20))), "scale": [rng.u8(1..4), 2, 1]}))
        .collect();
    // One that is far larger than the view.
    nodes.push(json!({"mesh": 0, "translation": [-30, -30, -5], "scale": [90, 90, 90]}));
    with_rig(&File::with_triangle(nodes.into()), &options(), |rig| {
        let mut pose = Box::new(Pose::<202>::new());
        pose.animate(rig, &Animator::new());
        for heading in 0..12 {
            let counts = |draw: &dyn Fn(&mut Gl<EngineModel>)| {
                let mut gl = Gl::new(EngineModel::new());
                gl.perspective(deg!(60), fx!(4.0 / 3.0), fx!(0.5)..fx!(20));
                gl.poly_fmt(PolygonAttr::new().with_cull(Cull::None).with_far_clipping(true));
                gl.rotate_y(deg!(30) * heading);
                draw(&mut gl);
                (gl.ram_count().polygons(), gl.model().vertices().len())
            };
            let (all, some) = (
                counts(&|gl| gl.draw_node(rig, Node::ROOT)),
                counts(&|gl| gl.draw_node_in_view(rig, Node::ROOT)),
            );
            assert!(
                all.0 == some.0 && all.0 > 0 && all.1 == 603 && some.1 < 100,
                "{all:?} {some:?}"
            );
            assert_eq!(counts(&|gl| gl.draw_rig_in_view(rig, &pose)), some);
        }
    });
}
