//! The touch screen, on every model and in both of the DSi chip's modes.

use ferrids_arm7::Status;

use crate::console::*;

fn pen(x: u16, y: u16) -> Option<Pen> {
    Some(Pen { x: 300 + 14 * x, y: 200 + 19 * y, z1: 800, z2: 1600 })
}

fn seen(console: &mut Console, frames: usize) -> Option<[u8; 2]> {
    let status = console.frames(frames);
    (status.keys & Status::TOUCH != 0).then_some(status.touch.pixel)
}

#[test]
fn a_touch_lands_on_its_pixel_and_is_released() {
    let mut rng = fastrand::Rng::with_seed(1);
    for setup in SETUPS {
        let mut console = Console::new(setup);
        let random = (0..30).map(|_| [rng.u8(..), rng.u8(..192)]);
        for [x, y] in random.chain([[0, 0], [255, 191]]) {
            assert_eq!(seen(&mut console, 1), None, "{setup:?}");
            console.chips.touch.press(pen(x.into(), y.into()));
            assert_eq!(seen(&mut console, 2), Some([x, y]), "{setup:?}");
            console.chips.touch.press(None);
        }
    }
}

#[test]
fn noise_neither_starts_a_touch_nor_moves_one() {
    for setup in SETUPS {
        let mut console = Console::new(setup);
        let noise = [900, 2000, 1400, 1700, 3000];
        console.chips.touch.press(pen(100, 50));
        console.chips.touch.stray_x.extend(noise.repeat(4));
        assert_eq!([(); 4].map(|()| seen(&mut console, 1)), [None; 4], "{setup:?}");
        assert_eq!(seen(&mut console, 1), Some([100, 50]));

        // One wild sample is outvoted.
        console.chips.touch.press(pen(110, 50));
        console.chips.touch.stray_x.push_back(3500);
        assert_eq!(seen(&mut console, 1), Some([110, 50]));
        // A line that is being drawn survives a noisy moment, but not for ever.
        console.chips.touch.stray_x.extend(noise.repeat(3));
        let held = Some([110, 50]);
        assert_eq!([(); 3].map(|()| seen(&mut console, 1)), [held, held, None], "{setup:?}");
    }
}

#[test]
fn a_half_released_touch_never_jumps_to_the_edge() {
    for setup in SETUPS {
        let mut console = Console::new(setup);
        console.chips.touch.press(pen(100, 50));
        console.chips.touch.stray_x.extend([0; 10]);
        assert_eq!([(); 2].map(|()| seen(&mut console, 1)), [None; 2], "{setup:?}");
        for conversions in 0..20 {
            console.chips.touch.press(pen(100, 50));
            assert_eq!(seen(&mut console, 2), Some([100, 50]));
            console.chips.touch.lifts_after = Some(conversions);
            assert_eq!(console.frames(1).touch.pixel, [100, 50], "{setup:?}");
            assert_eq!(seen(&mut console, 1), None);
        }
    }
}

#[test]
fn pressure_rises_as_the_contact_conducts_wherever_the_pen_is() {
    for setup in [DS, LITE, DSI, DSI_AS_DS] {
        let mut console = Console::new(setup);
        let mut pressure = |x: u16, resistance: f64| {
            // GBATEK: resistance = x (z2 / z1 - 1).
            let z2 = (400.0 * (1.0 + resistance / f64::from(x))) as u16;
            console.chips.touch.press(Some(Pen { x, y: 2000, z1: 400, z2 }));
            console.frames(2).touch.pressure
        };
        let [left, right] = [600, 3400].map(|x| [3500.0, 1024.0, 200.0].map(|r| pressure(x, r)));
        if setup.0 == DSI_AS_DS.0 && !setup.2 {
            assert_eq!([left, right], [[0; 3]; 2]);
            continue;
        }
        assert!(left[0] < 64 && left[1].abs_diff(127) <= 1 && left[2] > 200, "{left:?}");
        assert!(left.iter().zip(right).all(|(left, right)| left.abs_diff(right) <= 2));
    }
}
