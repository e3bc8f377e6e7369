//! A panic for misuse names the caller's line.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, set_hook, take_hook};

use ferrids::assets::ModelPart;
use ferrids::gx::{Bounds, Depth};
use ferrids::model::EngineModel;
use ferrids::prelude::*;

thread_local!(static FILE: RefCell<String> = RefCell::default());

#[test]
fn misuse_is_reported_in_the_game() {
    let usual = take_hook();
    set_hook(Box::new(move |panic| {
        FILE.set(panic.location().unwrap().file().into());
        usual(panic);
    }));
    let pushes = DisplayList::new(&[2, 0x1211, 1]).unwrap();
    let parts = [ModelPart::new(pushes, None, 31, false)];
    let bounds = Some(Bounds::new([V16::ZERO; 3], [V16::ONE; 3]));
    let [plain, scaled] = [fx!(1), fx!(2)].map(|scale| {
        TextureMemory::simulated().load_model(&ModelData::new(&parts, &[], scale, bounds)).unwrap()
    });
    let (far, near) = (Vec3::splat(F32::MAX), Vec3::splat(F32::MIN));
    type Misuse<'a> = &'a dyn Fn(&mut Gl<EngineModel>);
    let cases: [Misuse; 15] = [
        &|gl| gl.call_list(pushes),
        &|gl| gl.draw_model(&plain),
        &|gl| gl.draw_model(&scaled),
        &|gl| _ = gl.model_in_view(&scaled),
        &|gl| _ = gl.projection_matrix(),
        &|gl| gl.picking((0, 0), |_| ()),
        &|gl| gl.shadow_volume(64, 1, |_| ()),
        &|gl| gl.perspective(deg!(60), F32::ZERO, fx!(1)..fx!(2)),
        &|gl| gl.look_at(far, near, Vec3::Y),
        &|_| _ = far / 0,
        &|_| _ = far / F32::ZERO,
        &|_| _ = far.lerp(near, F32::ONE),
        &|_| _ = -near,
        &|_| _ = deg!(90) / 0,
        &|_| _ = Depth::from_z(F32::MIN, &Mat4::IDENTITY),
    ];
    // Only a debug build checks for overflow.
    let overflows = [8, 11, 12, 14];
    for (index, case) in cases.into_iter().enumerate() {
        let mut gl = Gl::new(EngineModel::new());
        (0..31).for_each(|_| gl.push_matrix());
        if cfg!(debug_assertions) || !overflows.contains(&index) {
            assert!(catch_unwind(AssertUnwindSafe(|| case(&mut gl))).is_err(), "case {index}");
            assert_eq!(FILE.take(), file!(), "case {index}");
        }
    }
}
