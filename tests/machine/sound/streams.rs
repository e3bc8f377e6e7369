//! Sound that the game makes as it plays.

use super::*;

#[test]
fn every_sample_is_heard_once_and_in_order_and_then_silence() {
    const LENGTH: usize = 70_000;
    let heard = listen(|mut ds| {
        let mut source = counter().take(LENGTH);
        ds.sound.start_stream(RATE, &mut source).unwrap();
        // The ring lasts seven frames.
        for frames in (1..=6).cycle().take(48) {
            wait(frames);
            assert!(ds.sound.feed_stream(&mut source));
        }
        end()
    });
    for index in 0..2 {
        assert!(side(&heard, index).into_iter().eq(counter().take(LENGTH).map(|both| both[index])));
    }
}

#[test]
fn none_is_lost_or_repeated_at_the_lowest_rate_or_an_odd_one() {
    fn game<const RATE: u32>(mut ds: Ds) -> ! {
        let mut source = counter();
        ds.sound.start_stream(RATE, &mut source).unwrap();
        for _ in 0..700 {
            wait(1);
            assert!(ds.sound.feed_stream(&mut source));
        }
        end()
    }
    for (rate, game) in [512.0, 22_050.0].into_iter().zip([game::<512>, game::<22_050>]) {
        let mut heard = listen(game);
        heard.retain(|&sample| sample != [0; 2]);
        let seconds = heard.len() as f64 / f64::from(RATE);
        heard.dedup();
        assert!(heard.iter().copied().eq(counter().take(heard.len())));
        assert!((heard.len() as f64 / seconds / rate - 1.0).abs() < 0.001);
    }
}

#[test]
fn a_late_feed_is_reported_and_the_stream_recovers() {
    let mut ds = Machine::start(|mut ds| {
        let mut source = counter();
        ds.sound.start_stream(RATE, &mut source).unwrap();
        wait(20);
        assert!(!ds.sound.feed_stream(&mut source));
        loop {
            wait(1);
            assert!(ds.sound.feed_stream(&mut source));
        }
    });
    let heard = ds.run(22).run(30).sound();
    assert!(counter().skip_while(|&sample| sample != heard[0]).zip(heard).all(|(a, &b)| a == b));
}

#[test]
fn its_volume_scales_both_sides_and_stopping_silences_it() {
    let heard = listen(|mut ds| {
        wait(1);
        ds.sound.start_stream(48_000, &mut std::iter::repeat([0x4000, -0x2000])).unwrap();
        wait(2);
        ds.sound.set_stream_volume(32).unwrap();
        wait(2);
        ds.sound.stop_stream().unwrap();
        assert!(!ds.sound.feed_stream(&mut counter()));
        end()
    });
    assert_eq!(levels(&heard)[1..3], [([0x4000, -0x2000], 2), ([0x1000, -0x800], 2)]);
    assert_eq!(heard.last(), Some(&[0; 2]));
}

#[test]
fn one_that_feeds_itself_is_heard_whole_and_says_when_it_has_ended() {
    const LENGTH: usize = 40_000;
    let heard = listen(|mut ds| {
        ds.sound.play_stream(RATE, counter().take(LENGTH)).unwrap();
        assert!(!ds.sound.feed_stream(&mut counter()));
        let frames =
            (0..).take_while(|_| ds.sound.is_stream_playing()).inspect(|_| wait(1)).count();
        assert!((0.0..4.0).contains(&(frames as f64 - LENGTH as f64 / FRAME)), "{frames}");
        wait(60);
        end()
    });
    for index in 0..2 {
        assert!(side(&heard, index).into_iter().eq(counter().take(LENGTH).map(|both| both[index])));
    }
}

#[test]
fn each_kind_replaces_the_other_and_one_that_is_stopped_frees_its_heap() {
    let heard = listen(|mut ds| {
        let level = |level| std::iter::repeat([level; 2]);
        // Stopped before it has started.
        ds.sound.play_stream(RATE, level(0x700)).and_then(|()| ds.sound.stop_all()).unwrap();
        wait(5);
        for (rate, value) in [(48_000, 0x100), (512, 0x200)] {
            ds.sound.play_stream(rate, level(value)).unwrap();
            wait(20);
        }
        ds.sound.start_stream(RATE, &mut level(0x300)).unwrap();
        assert!(!ds.sound.is_stream_playing());
        wait(5);
        ds.sound.play_stream(RATE, level(0x400)).and(ds.sound.set_stream_volume(64)).unwrap();
        wait(5);
        ds.sound.stop_stream().unwrap();
        wait(5);
        assert_eq!(ferrids::system::heap::used_bytes(), 0);
        end()
    });
    let levels = Vec::from_iter(levels(&heard).into_iter().map(|run| run.0[0]));
    assert_eq!(levels, [0, 0x100, 0x200, 0x300, 0x200, 0]);
}

#[test]
fn one_that_has_run_dry_recovers() {
    let mut ds = Machine::start(|mut ds| {
        let slow =
            counter().enumerate().inspect(|(index, _)| wait(if *index == 20_000 { 45 } else { 0 }));
        ds.sound.play_stream(RATE, slow.map(|(_, sample)| sample)).unwrap();
        crate::idle()
    });
    let heard = ds.run(60).run(60).sound();
    assert!(counter().skip_while(|&sample| sample != heard[0]).zip(heard).all(|(a, &b)| a == b));
}
