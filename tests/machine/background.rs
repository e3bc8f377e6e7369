//! Jobs, with the cards, the heap and the ways out.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use ferrids::debug::{Exit, exit};
use ferrids::host::Machine;
use ferrids::prelude::*;
use ferrids::println;
use ferrids::storage::io::{Read, Seek, Write};
use ferrids::storage::save::Saves;
use ferrids::storage::{AssetFile, Files, sd};
use ferrids::system::{frame_count, heap, power};
use ferrids::task::{Job, Script, join};
use ferrids_assets::{include_sound, sound_file};

use crate::idle;
use crate::sound::counter;

/// A number, and bytes that depend on it, of a length that does too.
const SAVES: Saves<(u32, String)> = Saves::new("background", 1);

fn value(number: u32) -> (u32, String) {
    (number, number.to_string().repeat(1 + number as usize * 397 % 2500))
}

fn saved(slot: u8) -> u32 {
    let found = SAVES.load(slot).unwrap().unwrap_or(value(0));
    assert!(found == value(found.0), "slot {slot} is torn");
    found.0
}

/// Waits a frame, and fails if it was more.
fn next_frame() {
    static LAST: AtomicU32 = AtomicU32::new(0);
    wait_for_vblank();
    let last = LAST.load(Relaxed);
    LAST.store(frame_count(), Relaxed);
    assert!(last == 0 || frame_count() == last + 1, "frame {last} was dropped");
}

fn frames_until<T>(job: Job<T>) -> (u32, T) {
    let count = (0..).take_while(|_| !job.is_done()).inspect(|_| next_frame()).count();
    (count as u32, job.wait())
}

/// Work that takes so many frames, if it has them to itself.
fn busy(frames: u32) {
    // The host takes eight ticks to read a register.
    (0..frames * 560_190 / 8).for_each(|_| _ = ferrids::system::interrupt::scanline());
}

#[track_caller]
fn passes(game: fn(Ds) -> !) -> Machine {
    let mut ds = Machine::start(game);
    assert_eq!(ds.run(1000).exit(), Some(Exit::Success));
    ds
}

#[test]
fn a_job_has_what_each_frame_leaves_and_gives_its_heap_back() {
    passes(|_| {
        next_frame();
        let job = Job::start(|| (busy(5), vec![7u8; 1000]).1);
        assert!(heap::used_bytes() > 20 << 10);
        assert_eq!(frames_until(job), (6, vec![7; 1000]));
        assert_eq!(heap::used_bytes(), 0);
        exit(Exit::Success)
    });
}

#[test]
fn jobs_take_turns_and_one_that_is_dropped_goes_on() {
    let ds = passes(|_| {
        next_frame();
        drop(Job::start(|| (busy(20), println!("long"))));
        assert!(frames_until(Job::start(|| (busy(3), println!("short")))).0 <= 8);
        (0..20).for_each(|_| next_frame());
        assert_eq!(heap::used_bytes(), 0);
        exit(Exit::Success)
    });
    assert_eq!(ds.log(), "short\nlong\n");
}

#[test]
fn a_job_can_wait_for_frames_and_for_jobs_and_be_waited_for() {
    passes(|_| {
        let _other = Job::start(|| busy(500));
        let nested = Job::start(|| {
            (0..3).for_each(|_| wait_for_vblank());
            Job::start(|| (busy(2), 42).1).wait()
        });
        let start = frame_count();
        assert_eq!((nested.wait(), frame_count() - start), (42, 5));
        exit(Exit::Success)
    });
}

#[test]
fn a_job_that_waits_for_another_takes_no_thirds_turn() {
    passes(|_| {
        let _waiting = Job::start(|| Job::start(|| busy(500)).wait());
        assert!(frames_until(Job::start(|| busy(3))).0 <= 12);
        exit(Exit::Success)
    });
}

#[test]
fn a_save_that_cannot_wait_for_a_jobs_is_refused() {
    let ds = Machine::start(|_| {
        let job = Job::start(|| SAVES.save(0, &value(1)));
        while !job.is_done() {
            wait_for_vblank();
            let refused = ferrids::critical_section::with(|_| SAVES.save(0, &value(2)));
            assert!(refused == Err(ferrids::storage::StorageError::Busy) || job.is_done());
        }
        assert_eq!(job.wait(), Ok(()));
        exit(Exit::Success)
    });
    assert_eq!(ds.with_sd_delay(5).run(200).exit(), Some(Exit::Success));
}

#[test]
fn a_source_that_cannot_keep_up_stops_neither_the_game_nor_a_job() {
    passes(|mut ds| {
        // It takes a frame over 400 samples, and a frame plays 547.
        let slow = (0..).map(|index| (busy(u32::from(index % 400 == 0)), [0; 2]).1);
        ds.sound.play_stream(32_768, slow).unwrap();
        (0..60).for_each(|_| wait_for_vblank());
        let (job, start) = (Job::start(|| busy(1)), frame_count());
        (0..150).for_each(|_| wait_for_vblank());
        assert!(job.is_done() && frame_count() - start <= 300);
        exit(Exit::Success)
    });
}

#[test]
fn a_script_awaits_jobs() {
    passes(|_| {
        let both = std::pin::pin!(join(Job::start(|| (busy(2), 1).1), Job::start(|| "two")));
        let mut script = Script::new(both);
        assert_eq!((0..9).find_map(|_| (next_frame(), script.step()).1), Some((1, "two")));
        exit(Exit::Success)
    });
}

#[test]
fn a_panic_in_a_job_stops_the_game_and_names_its_line() {
    let mut ds = Machine::start(|_| {
        let _job = Job::start(|| panic!("out of luck"));
        idle()
    });
    let crash = ds.try_run(3).unwrap_err().to_string();
    assert!(crash.contains("out of luck") && crash.contains(" at tests/machine/background.rs:"));
}

#[test]
fn with_no_machine_a_job_is_done_at_once() {
    let job = Job::start(|| 2 + 2);
    assert!(job.is_done() && job.wait() == 4);
}

/// The counter, at the price of reading the ROM as fast as uncompressed music does.
fn counter_from_card(files: Files) -> impl Iterator<Item = [i16; 2]> + Send {
    let mut file = files.open("duet.wav").unwrap();
    counter().enumerate().map(move |(index, sample)| {
        if index % 128 == 0 {
            file.rewind().unwrap();
            file.read_exact(&mut [0; 512]).unwrap();
        }
        sample
    })
}

/// All that was heard is the counter, from its start and with no gap.
#[track_caller]
fn assert_whole(heard: &[[i16; 2]], starts_by_frame: usize) {
    let start = heard.iter().position(|&sample| sample != [0; 2]).unwrap_or(heard.len());
    assert!(start <= starts_by_frame * 547, "it started after {start} samples");
    assert_eq!(heard[start..].iter().zip(counter()).position(|(&a, b)| a != b), None);
}

#[test]
fn a_stream_outlasts_saves_and_long_work_even_on_the_games_own_thread() {
    for delay in [100, 250] {
        let ds = Machine::start(|mut ds| {
            ds.sound.play_stream(Machine::SAMPLE_RATE, counter_from_card(ds.files)).unwrap();
            (1..3).for_each(|number| SAVES.save(0, &value(number)).unwrap());
            busy(45);
            exit(Exit::Success)
        });
        let mut ds = ds.with_files("examples/assets").with_sd_delay(delay);
        assert_eq!(ds.run(2000).exit(), Some(Exit::Success));
        let heard = ds.sound();
        assert!(heard.len() > 547 * (45 + 4 * delay as usize / 17));
        // The save comes first, so the stream starts after one write.
        assert_whole(&heard[..heard.len() - 3 * 547], 4 + 15);
    }
}

const DUET: SoundData = include_sound!("examples/assets/duet.wav");
const DUET_FILE: AssetFile<SoundData> = sound_file!("examples/assets/duet.wav", compress = true);

/// Two savers, a writer of files and a loader that never rest, a stream, and a picture in every frame.
fn everything(mut ds: Ds) -> ! {
    let (mut gl, files) = (Gl::new(ds.gpu), ds.files);
    ds.sound.play_stream(Machine::SAMPLE_RATE, counter_from_card(files)).unwrap();
    let saver = |slot| {
        Job::start(move || {
            let number = saved(slot) + 1;
            SAVES.save(slot, &value(number)).unwrap();
            println!("slot {slot} has {number} in frame {}", frame_count());
        })
    };
    let writer = || {
        Job::start(|| {
            let (mut file, mut read) = (sd::File::create("notes/a.txt").unwrap(), [0; 700]);
            file.write_all(&[b'a'; 700]).and_then(|()| file.close()).unwrap();
            sd::File::open("notes/a.txt").unwrap().read_exact(&mut read).unwrap();
            assert_eq!(read, [b'a'; 700]);
        })
    };
    let loader = || Job::start(move || files.load(DUET_FILE).unwrap());
    let (mut writing, mut loading) = ([saver(0), saver(1), writer()], loader());
    loop {
        for (index, job) in writing.iter_mut().enumerate().filter(|(_, job)| job.is_done()) {
            *job = if index < 2 { saver(index as u8) } else { writer() };
        }
        if loading.is_done() {
            let loaded = std::mem::replace(&mut loading, loader()).wait();
            assert!(loaded.get().samples().eq(DUET.samples()));
            println!("loaded");
        }
        gl.rotate_z(deg!(1));
        gl.begin(Primitive::Triangles, |p| {
            p.vertices([vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)]);
        });
        gl.flush();
        next_frame();
    }
}

fn with_everything(seed: u64, delay: u32) -> Machine {
    Machine::start(everything).with_files("examples/assets").with_seed(seed).with_sd_delay(delay)
}

#[test]
fn nothing_is_lost_wherever_the_switches_and_the_power_cuts_fall() {
    let rounds = std::env::var("FERRIDS_ROUNDS").map_or(24, |count| count.parse().unwrap());
    let (mut random, mut known, mut loads) = (fastrand::Rng::with_seed(1), [0; 2], 0);
    for seed in 1..=rounds {
        let mut ds = with_everything(seed, [0, 5, 20, 250][seed as usize % 4]);
        ds.try_run(random.u32(10..200)).unwrap_or_else(|crash| panic!("seed {seed}: {crash}"));
        assert_whole(ds.sound(), 10);
        loads += ds.log().matches("loaded").count();
        for (slot, known) in (0..).zip(&mut known) {
            let promised = *known + ds.log().matches(&format!("slot {slot} has")).count() as u32;
            *known = saved(slot);
            assert!([promised, promised + 1].contains(known), "seed {seed}, slot {slot}");
        }
    }
    assert!(known.iter().all(|&count| count > 20) && loads > 20, "{known:?}, {loads}");
}

#[test]
fn a_seed_moves_the_switches_and_gives_the_same_run_again() {
    // Each thread has a blank card.
    let log = |seed| std::thread::spawn(move || with_everything(seed, 0).run(60).log().to_owned());
    let logs = [1, 1, 2, 3].map(|seed| log(seed).join().unwrap());
    assert!(logs[0] == logs[1] && BTreeSet::from(logs).len() == 3);
}

fn keep_saving(slot: u8) {
    for number in 1.. {
        SAVES.save(slot, &value(number)).unwrap();
    }
}

#[test]
fn leaving_waits_for_a_save_that_has_begun() {
    fn leave<const OFF: bool>(_: Ds) -> ! {
        let _job = Job::start(|| keep_saving(OFF.into()));
        (0..5).for_each(|_| wait_for_vblank());
        if OFF { power::off() } else { ferrids::system::exit_to_loader() }
    }
    for (slot, game) in [leave::<false>, leave::<true>].into_iter().enumerate() {
        let mut ds = Machine::start(game).with_sd_delay(100);
        assert_eq!(ds.run(600).exit(), Some(Exit::Success));
        assert!(ds.frame() > 20 && saved(slot as u8) == 1);
        assert!(sd::File::open(&format!("data/background/SAVE00{slot}B.SAV")).is_ok());
    }
}

#[test]
fn the_lid_waits_for_a_save_that_has_begun() {
    let ds = Machine::start(|mut ds| {
        ds.renderer.set_clear_color(Rgb15::WHITE);
        let _gl = Gl::new(ds.gpu);
        let _job = Job::start(|| keep_saving(0));
        idle()
    });
    let mut ds = ds.with_sd_delay(250);
    let is_lit = |ds: &mut Machine| ds.top().pixel(9, 9) != [0; 3];
    assert!(is_lit(ds.run(5).hold(Keys::LID).run(60)));
    assert!(!is_lit(ds.run(600)));
    assert_eq!(saved(0), 1);
    assert!(is_lit(ds.release(Keys::LID).run(300)) && saved(0) > 1);
}
