//! The stand-in timers, against GBATEK's "GBA Timers".

use ferrids_arm7::stand_in::Timers;

const TIMER: [u32; 4] = [0x0400_0100, 0x0400_0104, 0x0400_0108, 0x0400_010C];

#[test]
fn each_prescaler_overflows_on_time_and_raises_its_own_bit() {
    for (index, ticks) in [1, 64, 256, 1024].into_iter().enumerate() {
        let mut timers = Timers::default();
        assert_eq!(timers.next_interrupt(), u64::MAX);
        timers.write(TIMER[index], 4, (0xC0 + index as u32) << 16 | 0xFFF6);
        assert_eq!(timers.next_interrupt(), 10 * ticks);
        assert_eq!((timers.run_until(10 * ticks - 1), timers.read(TIMER[index], 2)), (0, 0xFFFF));
        assert_eq!(timers.run_until(10 * ticks), 8 << index);
        assert_eq!(timers.read(TIMER[index], 2), 0xFFF6);
    }
}

#[test]
fn a_reload_waits_for_an_overflow_or_a_start_and_a_stopped_count_stays() {
    let mut timers = Timers::default();
    timers.write(TIMER[0], 4, 0x80_FF00);
    timers.run_until(0x10);
    timers.write(TIMER[0], 2, 0x1000);
    timers.write(TIMER[0] + 2, 2, 0x80);
    assert_eq!(timers.read(TIMER[0], 4), 0x80_FF10);
    assert_eq!((timers.run_until(0x105), timers.read(TIMER[0], 2)), (0, 0x1005));
    timers.write(TIMER[0] + 2, 2, 0);
    timers.run_until(0x5000);
    assert_eq!(timers.read(TIMER[0], 2), 0x1005);
    timers.write(TIMER[0] + 2, 2, 0x80);
    assert_eq!(timers.read(TIMER[0], 2), 0x1000);
}

#[test]
fn a_cascade_counts_overflows_however_time_is_cut() {
    let (mut timers, mut rng, mut now) = (Timers::default(), fastrand::Rng::with_seed(1), 0);
    timers.write(TIMER[1], 4, 0x87_0000);
    timers.write(TIMER[0], 4, 0x80_0000 | (0x1_0000 - 1022));
    for _ in 0..500 {
        now += rng.u64(..1_000_000) >> rng.u32(..16);
        timers.run_until(now);
        assert_eq!(timers.read(TIMER[1], 2), u32::from((now / 1022) as u16));
    }
}
