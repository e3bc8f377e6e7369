//! Recording the mix, and the echo.

use std::time::Duration;

use super::*;

#[test]
fn a_capture_has_the_mix_from_before_the_master_volume() {
    listen(|mut ds| {
        ds.sound.set_master_volume(0).unwrap();
        ds.sound.start_capture(1).unwrap();
        let mut source = counter();
        ds.sound.start_stream(RATE, &mut source).unwrap();
        wait(1);
        for count in [1, 1000, Sound::CAPTURE_CAPACITY, 17] {
            ds.sound.start_capture(count).unwrap();
            let mut frames = 0.0;
            while ds.sound.captured().is_none() {
                wait(1);
                ds.sound.feed_stream(&mut source);
                frames += 1.0;
            }
            assert!((0.0..1.2).contains(&(frames - count as f64 / FRAME)), "{frames}");
            let captured = Vec::from_iter(ds.sound.captured().unwrap());
            let played = counter().take(COUNTS as usize).position(|sample| sample == captured[0]);
            assert!(counter().skip(played.unwrap()).take(count).eq(captured));
        }
        ds.sound.stop_capture().unwrap();
        assert!(ds.sound.captured().is_none());
        end()
    });
}

const CLICK: SoundData = SoundData::new(SoundFormat::Pcm16, RATE, &[0x4000, 0, 0, 0]);

fn clicks(samples: &[i16]) -> Vec<(usize, i16)> {
    samples.iter().copied().enumerate().filter(|click| click.1 != 0).collect()
}

#[test]
fn an_echo_repeats_on_its_own_side_after_its_delay_until_it_is_stopped() {
    let heard = listen(|mut ds| {
        ds.sound.start_echo(Duration::from_millis(100), 64).unwrap();
        wait(1);
        ds.sound.play(&CLICK, RIGHT).unwrap();
        wait(21);
        ds.sound.stop_capture().unwrap();
        wait(20);
        end()
    });
    let clicks = clicks(&side(&heard, 1));
    assert_eq!(Vec::from_iter(clicks.iter().map(|click| click.1)), [0x4000, 0x2000, 0x1000, 0x800]);
    let milliseconds =
        |pair: &[(usize, i16)]| 1000.0 * (pair[1].0 - pair[0].0) as f64 / f64::from(RATE);
    assert!(clicks.windows(2).all(|pair| (milliseconds(pair) - 100.0).abs() < 0.6));
    assert!(heard.iter().all(|sample| sample[0] == 0));
}

#[test]
fn a_new_echo_has_nothing_of_the_one_before() {
    let mut ds = Machine::start(|mut ds| {
        ds.sound.start_echo(Duration::from_millis(300), 120).unwrap();
        let voice = ds.sound.play(&STEADY, Mix::FULL).unwrap();
        wait(30);
        ds.sound.stop(voice).unwrap();
        ds.sound.start_echo(Duration::from_millis(400), 120).unwrap();
        crate::idle()
    });
    assert_ne!(ds.run(30).sound().last(), Some(&[0; 2]));
    assert_eq!(clicks(ds.run(1).run(60).sound().as_flattened()).first(), None);
}
