//! The queue, and the readings of the firmware's format.

use std::collections::VecDeque;

use ferrids_arm7::{Queue, QueueFull, Settings};

use crate::console::crc;

#[test]
fn a_queue_loses_nothing_and_refuses_only_when_full() {
    let mut rng = fastrand::Rng::with_seed(7);
    let (queue, mut expected) = (Queue::<u32, 8>::new(), VecDeque::new());
    for message in 0..20_000 {
        if rng.bool() {
            assert_eq!(queue.receive(), expected.pop_front());
        } else if expected.len() == 8 {
            assert_eq!(queue.send(message), Err(QueueFull));
        } else {
            queue.send(message).unwrap();
            expected.push_back(message);
        }
    }
}

fn block(count: u8, language: u8) -> [u8; 256] {
    let mut block = [0; 256];
    (block[0x64], block[0x70]) = (language, count);
    [block[0x72], block[0x73]] = crc(&block[..0x70]);
    block
}

#[test]
fn the_newest_undamaged_settings_win() {
    let language = |blocks| Settings::newest(&blocks).map(|settings| settings.language());
    assert_eq!(language([block(5, 2), block(4, 3)]), Some(2));
    assert_eq!(language([block(0x7F, 2), block(0, 3)]), Some(3));
    let mut damaged = block(6, 3);
    damaged[9] ^= 1;
    assert_eq!(language([block(5, 2), damaged]), Some(2));
    assert_eq!(language([damaged, damaged]), None);
    let mut chinese = block(1, 1);
    [chinese[0x74], chinese[0x75]] = [1, 6];
    [chinese[0xFE], chinese[0xFF]] = crc(&chinese[0x74..0xFE]);
    assert_eq!(language([chinese, damaged]), Some(6));
}

#[test]
fn touches_follow_gbateks_line_and_stay_on_screen() {
    let mut settings = Settings([0; 0x70]);
    settings.0[0x58..0x64]
        .copy_from_slice(&[0xDF, 0x02, 0x2C, 0x03, 32, 32, 0x3B, 0x0D, 0xE7, 0x0C, 224, 160]);
    for reading in 0..4096 {
        let line = |low: f64, high: f64, span: f64, last: f64| {
            ((f64::from(reading) - low) * span / (high - low) + 31.0).clamp(0.0, last)
        };
        let [x, y] = settings.touched_pixel([reading; 2]).map(f64::from);
        assert!((x - line(735.0, 3387.0, 192.0, 255.0)).abs() <= 1.0);
        assert!((y - line(812.0, 3303.0, 128.0, 191.0)).abs() <= 1.0);
    }
    assert_eq!(Settings([0; 0x70]).touched_pixel([0x800, 0xFFF]), [128, 191]);
}
