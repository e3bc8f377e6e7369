//! What a test can do to a `Machine`, and see of it.

use std::process::Command;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use ferrids::debug::Exit;
use ferrids::host::Machine;
use ferrids::prelude::*;
use ferrids::println;
use ferrids::storage::save::Saves;
use ferrids::storage::{StorageError, io::Read, sd};
use ferrids::system::{exit_to_loader, frame_count, heap};

use crate::idle;

const COINS: Saves<u32> = Saves::new("coins", 1);

fn reporter(mut ds: Ds) -> ! {
    loop {
        wait_for_vblank();
        ds.input.update();
        if ds.input.pressed(Keys::all()) {
            println!("{:?} {:?}", ds.input.keys(), ds.input.touch());
        }
    }
}

#[test]
fn every_key_and_the_pen_reach_the_game_in_the_same_frame() {
    let mut ds = Machine::start(reporter);
    ds.run(2);
    for key in (Keys::all() - Keys::TOUCH).iter() {
        let keys = key | Keys::A;
        assert!(ds.press(keys).log().ends_with(&format!("{keys:?} None\n")), "{}", ds.log());
    }
    for (x, y) in [(0, 0), (255, 191), (200, 13)] {
        ds.touch(x, y).run(2).release(Keys::TOUCH).run(4);
        assert!(ds.log().ends_with(&format!("Some(({x}, {y}))\n")), "{}", ds.log());
    }
}

fn collector(mut ds: Ds) -> ! {
    static STARTS: AtomicU32 = AtomicU32::new(0);
    let mut coins = COINS.load(0).map(Option::unwrap_or_default);
    println!("start {} with {coins:?}", STARTS.fetch_add(1, Relaxed));
    loop {
        wait_for_vblank();
        ds.input.update();
        if ds.input.pressed(Keys::A) {
            coins = Ok(coins.unwrap_or(0) + 1);
            println!("saved: {:?}", COINS.save(0, &coins.unwrap()));
        }
    }
}

#[test]
fn only_the_card_outlasts_the_power_and_the_test_shares_it() {
    COINS.save(0, &40).unwrap();
    let mut ds = Machine::start(collector);
    ds.run_until_logged("start 0 with Ok(40)", 60).hold(Keys::A).run_until_logged("saved: Ok", 60);
    assert_eq!(COINS.load(0), Ok(Some(41)));
    ds.restart().run_until_logged("start 0 with Ok(41)", 60);

    sd::simulate_error(Some(StorageError::NoCard));
    ds.hold(Keys::A).run_until_logged("saved: Err(NoCard)", 60).release(Keys::A).run(2);
    sd::simulate_error(None);
    ds.hold(Keys::A).run_until_logged("saved: Ok", 60);
    assert_eq!(COINS.load(0), Ok(Some(43)));
}

#[test]
fn a_power_cut_in_any_frame_of_a_save_leaves_the_old_value_or_the_new() {
    let (mut ds, mut outcomes) = (Machine::start(collector), Vec::new());
    for frames in 1..8 {
        COINS.save(0, &7).unwrap();
        ds.restart().run_until_logged("Ok(7)", 60).hold(Keys::A).run(frames).restart();
        outcomes.push(COINS.load(0).unwrap().unwrap());
    }
    assert!(outcomes.is_sorted() && outcomes[0] == 7 && outcomes[6] == 8, "{outcomes:?}");
}

fn spinner(mut ds: Ds) -> ! {
    let mut gl = Gl::new(ds.gpu);
    let watch = ferrids::system::Stopwatch::new(ds.timers.t0, ds.timers.t1);
    ds.sound.play_noise(4000, Mix::FULL).unwrap();
    loop {
        ds.input.update();
        gl.rotate_z(if ds.input.held(Keys::B) { deg!(-3) } else { deg!(7) });
        gl.color(Rgb15::GREEN);
        gl.begin(Primitive::Triangles, |p| {
            p.vertices([vertex!(0, 0.8, 0), vertex!(-0.8, -0.8, 0), vertex!(0.8, -0.8, 0)]);
        });
        gl.flush();
        wait_for_vblank();
        println!("{}", watch.ticks());
    }
}

#[test]
fn machines_side_by_side_repeat_exactly_however_they_are_stepped_and_looked_at() {
    let (mut whole, mut stepped, mut other) =
        (Machine::start(spinner), Machine::start(spinner), Machine::start(spinner));
    let mut sound = Vec::new();
    for _ in 0..20 {
        sound.extend(stepped.run(1).sound());
        stepped.top();
        other.hold(Keys::B).run(1);
    }
    whole.run(20);
    assert_eq!((whole.log(), whole.sound()), (stepped.log(), &sound[..]));
    assert!(whole.top() == stepped.top() && whole.top() != other.top());
    assert_eq!(whole.top().pixel(128, 96), [0, 255, 0]);
    assert!(sound.iter().any(|[left, _]| left.abs() > 1000));
    // A sample for each 1,024 ticks, up to line 192 of the last frame.
    assert!(sound.len().abs_diff((19 * 263 + 192) * 2130 / 1024) <= 1, "{}", sound.len());
}

#[test]
fn a_run_ends_soon_after_the_game_does() {
    let mut ds = Machine::start(|_| {
        (0..5).for_each(|_| wait_for_vblank());
        exit_to_loader()
    });
    assert_eq!(ds.run(3).exit(), None);
    assert_eq!((ds.run(100).exit(), ds.frame()), (Some(Exit::Success), 7));
    let mut ds = Machine::start(|_| ferrids::debug::exit(Exit::Failure));
    assert_eq!(ds.run(1).exit(), Some(Exit::Failure));
}

#[test]
fn a_panic_gives_its_place_drops_nothing_and_shows_the_crash_screen() {
    struct Noisy;
    impl Drop for Noisy {
        fn drop(&mut self) {
            println!("dropped");
        }
    }
    let mut ds = Machine::start(|_| {
        let _noisy = Noisy;
        println!("{}", line!() + 1);
        panic!("out of luck")
    });
    let crash = ds.try_run(10).unwrap_err().to_string();
    let place = format!("playing.rs:{}:", ds.log().trim());
    assert!(crash.contains(&place) && crash.contains("out of luck"), "{crash}");
    let bottom = ds.bottom();
    let [red, green, _] = bottom.pixel(250, 185);
    assert!(red > 3 * green && bottom.pixels().iter().any(|pixel| pixel[1] > 240));
}

#[test]
fn a_program_that_is_no_game_is_named() {
    let missing = Machine::open("no/such/game").try_run(1).unwrap_err().to_string();
    assert!(missing.starts_with("no/such/game: "), "{missing}");
}

#[test]
fn the_game_reads_the_folder_that_it_is_given() {
    let reader = |ds: Ds| {
        let mut start = [0; 9];
        let read = ds.files.open("main.rs").map(|mut file| file.read_exact(&mut start).is_ok());
        println!("{read:?} {}", start.escape_ascii());
        idle()
    };
    let mut ds = Machine::start(reader).with_files("tests/machine");
    assert_eq!(ds.run(1).log(), "Ok(true) //! Whole\n");
    assert!(Machine::start(reader).run(1).log().starts_with("Err(NotFound)"));
}

#[test]
fn the_heap_is_the_consoles_size() {
    let mut ds = Machine::start(|_| {
        let fits = |bytes| std::hint::black_box(Vec::<u8>::new()).try_reserve_exact(bytes).is_ok();
        println!("{} {} {}", fits(4_000_000), fits(4_200_000), heap::used_bytes());
        idle()
    });
    assert_eq!(ds.run(1).log(), "true false 0\n");
}

#[test]
fn a_closed_lid_stops_the_game_and_its_screens() {
    let mut ds = Machine::start(|mut ds| {
        ds.main.backgrounds.set_backdrop(Rgb15::BLUE);
        loop {
            wait_for_vblank();
            println!("{}", frame_count());
        }
    });
    let lit = ds.run(5).top();
    let frames = ds.hold(Keys::LID).run(30).log().lines().count();
    assert_eq!(ds.run(100).log().lines().count(), frames);
    assert!(ds.top() != lit && ds.top().pixel(0, 0) == [0; 3]);
    assert!(ds.release(Keys::LID).run(30).log().lines().count() > frames + 15);
    assert!(ds.top() == lit);
}

/// A debugger has the tests run so.
#[test]
fn the_games_work_as_threads_too() {
    let mut tests = Command::new(std::env::current_exe().unwrap());
    tests.env("FERRIDS_ONE_PROCESS", "1").args([
        "side_by_side",
        "a_panic_gives",
        "a_power_cut",
        "unmapped",
    ]);
    let report = String::from_utf8(tests.output().unwrap().stdout).unwrap();
    assert!(report.contains("test result: ok. 5 passed"), "{report}");
}
