//! A `main` that returns, and a `Ds` that is lent after parts of it have been taken.

use std::sync::Arc;

use ferrids::Error;
use ferrids::debug::Exit;
use ferrids::host::Machine;
use ferrids::prelude::*;

use crate::idle;

fn crash<T: ferrids::__private::Outcome>(main: fn(Ds) -> T) -> String {
    Machine::start(main).try_run(3).unwrap_err().to_string()
}

#[test]
fn an_error_from_main_is_shown_with_the_line_of_its_question_mark() {
    const LINE: u32 = line!() + 2;
    fn main(mut ds: Ds) -> ferrids::Result {
        let _console = Console::new(&mut ds.sub.backgrounds, Layer::L0)?;
        idle()
    }
    let mut ds = Machine::start(main);
    let report = ds.try_run(3).unwrap_err().to_string();
    assert!(report.contains("give it a VRAM bank"), "{report}");
    assert!(report.contains(&format!("at {}:{LINE}:", file!())), "{report}");
    let screen = ds.bottom();
    assert!(screen.pixels().iter().any(|&pixel| pixel != screen.pixel(255, 191)));

    assert!(crash(|_| Err::<(), _>("an error of its own")).contains("an error of its own"));
    assert_eq!(Machine::start(|_| Ok::<_, Error>(())).run(3).exit(), Some(Exit::Success));
}

#[test]
fn every_error_of_the_console_converts_and_an_error_owns_its_cause() {
    use ferrids::{compression, list, math, sound, storage, system, video};
    macro_rules! convert {
        ($($error:ty),*) => { $(std::hint::black_box(<Error as From<$error>>::from as fn(_) -> _);)* };
    }
    convert!(compression::DecompressError, list::ListError, math::OutOfRange, core::fmt::Error);
    convert!(sound::SoundError, sound::MusicError, sound::MicrophoneError, storage::StorageError);
    convert!(system::ClockError, system::NeedsDsiMode);
    convert!(video::VideoError, video::FrameRefused, video::EditOverrun);

    let cause = Arc::new("no door");
    let error = Box::new(Error::new(cause.clone()));
    assert_eq!((error.to_string(), Arc::strong_count(&cause)), ("no door".into(), 2));
    drop(error);
    assert_eq!(Arc::strong_count(&cause), 1);
}

#[test]
fn what_is_taken_leaves_the_ds_whole_and_has_only_one_owner() {
    fn give(ds: &mut Ds) {
        ds.main.sprites.add_bank(ds.vram.a.take());
    }
    let mut ds = Machine::start(|mut ds| {
        let _gl = Gl::new(ds.gpu.take());
        give(&mut ds);
        ds.vram.a = ds.main.sprites.remove_bank().unwrap();
        give(&mut ds);
        assert_eq!(ds.main.sprites.free_bytes(), 128 << 10);
    });
    assert_eq!(ds.run(5).exit(), Some(Exit::Success));

    let twice = crash(|mut ds| (0..2).for_each(|_| give(&mut ds)));
    let then_moved = crash(|mut ds| {
        give(&mut ds);
        ds.textures.add_bank(ds.vram.a);
    });
    for report in [twice, then_moved] {
        assert!(report.contains("bank A has been taken") && report.contains(file!()), "{report}");
    }
    let report = crash(|mut ds| _ = (ds.gpu.take(), Gl::new(ds.gpu)));
    assert!(report.contains("`ds.gpu` has been taken"), "{report}");
}
