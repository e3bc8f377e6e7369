//! Recording.

use std::f64::consts::TAU;

use ferrids::sound::{Gain, Microphone};

use super::*;

/// 440 Hz, at 48,000 samples a second.
fn tone(frames: u32) -> Vec<i16> {
    (0..frames * 802)
        .map(|at| (9000.0 * (TAU * 440.0 * f64::from(at) / 48_000.0).sin()) as i16)
        .collect()
}

#[test]
fn a_tone_has_its_pitch_and_level_at_every_rate_while_the_pen_is_down() {
    let mut ds = Machine::start(|mut ds| {
        for rate in [2000, 8000, 11_025, 32_768] {
            ds.microphone.start(rate, Gain::High).unwrap();
            wait(30);
            let (mut buffer, mut count) = (vec![0; 20_000], 0);
            ds.microphone.read(&mut buffer);
            let lost = ds.microphone.lost();
            for _ in 0..30 {
                wait(1);
                count += ds.microphone.read(&mut buffer[count..]);
            }
            let expected = 30.0 * FRAME * f64::from(rate) / f64::from(RATE);
            assert!((count as f64 / expected - 1.0).abs() < 0.002, "{rate}: {count}");
            assert!((hertz(&buffer[..count], rate.into()) - 440.0).abs() < 1.0, "{rate}");
            assert!(
                ds.microphone.level().abs_diff(9000) < 300,
                "{rate}: {}",
                ds.microphone.level()
            );
            assert_eq!(ds.microphone.lost(), lost);
            ds.input.update();
            assert_eq!(ds.input.touch(), Some((200, 13)));
        }
        end()
    });
    assert_eq!(ds.speak(&tone(250), 48_000).touch(200, 13).run(300).exit(), Some(Exit::Success));
}

#[test]
fn what_is_not_read_in_time_is_counted_and_stopping_forgets_the_rest() {
    listen(|mut ds| {
        wait(1);
        ds.microphone.start(16_000, Gain::Low).unwrap();
        wait(60);
        let mut buffer = vec![1; 9000];
        assert_eq!(ds.microphone.read(&mut buffer), Microphone::CAPACITY);
        assert!(buffer[..Microphone::CAPACITY].iter().all(|&sample| sample == 0));
        // Sixty frames, at a period of 2,094 ticks.
        assert!((ds.microphone.lost() + 8000).abs_diff(60 * 263 * 2130 / 2094) <= 1);
        wait(1);
        ds.microphone.stop();
        assert!(!ds.microphone.is_recording() && ds.microphone.read(&mut buffer) == 0);
        end()
    });
}

#[test]
fn it_hears_a_voice_come_and_go_before_and_after_sleep() {
    let mut ds = Machine::start(|mut ds| {
        ds.microphone.start(8000, Gain::High).unwrap();
        let mut was_loud = false;
        loop {
            wait(1);
            let is_loud = ds.microphone.level() > 4000;
            if std::mem::replace(&mut was_loud, is_loud) != is_loud {
                ferrids::println!("{is_loud}");
            }
        }
    });
    for round in 1..=2 {
        ds.run(10).speak(&tone(5), 48_000).run_until_logged("true", 2).run_until_logged("false", 7);
        ds.hold(Keys::LID).run(20).speak(&tone(5), 48_000).run(20).release(Keys::LID).run(20);
        assert_eq!(
            ds.log(),
            "true\nfalse\n".repeat(round),
            "it must not hear what was said in its sleep"
        );
    }
}
