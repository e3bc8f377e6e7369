//! The sprites' memory and colours.

use alloc::vec::Vec;

use fastrand::Rng;

use super::{Contents, left_by, random_run};
use crate::seam::Socket;
use crate::video::two_d::palette::PaletteKind;
use crate::video::two_d::sprite::colors::{Colors, Run};
use crate::video::two_d::sprite::layout::{Layout, Moved};
use crate::video::vram::{Bank, Mapped, role};

#[test]
fn random_banks_and_sheets_neither_overlap_nor_leak_nor_lose_contents() {
    let _banks = Socket::EMPTY.choose();
    let mut rng = Rng::with_seed(3);
    for banks in [banks!(MainSprites: 'A' 'B' 'E' 'F' 'G'), banks!(SubSprites: 'D' 'I')] {
        let (mut layout, mut contents) = (Layout::new(), Contents::default());
        let (mut added, mut live, mut refusals, mut moves) = ([false; 5], Vec::new(), 0, 0);
        // A sheet's first frame and its last, each with its number.
        let frames = |layout: &Layout, slot: usize| {
            let sheet = layout.places.sheets[slot];
            [0, sheet.count as usize - 1].map(|frame| {
                let start = layout.places.frame_start(slot, frame);
                (start..start + sheet.bytes as usize, 1 + slot + 64 * frame)
            })
        };
        for step in 0..1500 {
            let mut follow = |layout: &Layout, moved: Option<Moved>| {
                if let Some(moved) = moved {
                    moves += 1;
                    contents.0 =
                        contents.0.iter().map(|(at, &chunk)| (at + moved.shift, chunk)).collect();
                    layout.move_contents(moved, &mut |at, chunk| contents.swap(at, chunk));
                }
            };
            let bank = rng.usize(..banks.len());
            if rng.u8(..5) == 0 {
                if added[bank] {
                    added[bank] = !layout.pool.release(banks[bank].bank);
                } else if rng.u8(..3) == 0 {
                    added[bank] = true;
                    layout.pool.add(banks[bank]);
                }
                let moved = layout.settle();
                follow(&layout, moved);
            // The odds swing, so that memory fills and drains.
            } else if rng.u8(..10) < if step / 40 % 2 == 0 { 2 } else { 9 } {
                if !live.is_empty() {
                    layout.free(live.swap_remove(rng.usize(..live.len())));
                }
            } else {
                let before = (layout.places, layout.free_bytes());
                match layout.allocate(rng.usize(1..24), 32 << rng.u32(..8)) {
                    Ok((slot, moved)) => {
                        follow(&layout, moved);
                        frames(&layout, slot)
                            .into_iter()
                            .for_each(|(at, id)| contents.write(at, id));
                        live.push(slot);
                    }
                    Err(_) => {
                        refusals += 1;
                        assert!((layout.places, layout.free_bytes()) == before);
                    }
                }
            }
            let (places, boundary) = (&layout.places, layout.places.boundary());
            for (range, id) in live.iter().flat_map(|&slot| frames(&layout, slot)) {
                assert!(range.start.is_multiple_of(boundary) && range.start / boundary < 1024);
                contents.check(range, id);
            }
            let whole = |&slot| places.range(slot);
            assert_eq!(
                left_by(&layout.pool, live.iter().map(whole).collect()),
                layout.free_bytes()
            );
        }
        assert!(refusals > 0 && moves > 0, "{refusals} refusals, {moves} moves");
    }
}

#[test]
fn sheets_that_fit_at_start_up_fit_while_the_old_level_lingers() {
    let _banks = Socket::EMPTY.choose();
    let mut rng = Rng::with_seed(9);
    for banks in
        [banks!(MainSprites: 'E' 'F'), banks!(MainSprites: 'A' 'B'), banks!(SubSprites: 'I')]
    {
        let start_up = || {
            let mut layout = Layout::new();
            banks.iter().for_each(|&bank| layout.pool.add(bank));
            layout.settle();
            layout
        };
        let (mut layout, mut old) = (start_up(), Vec::new());
        for _ in 0..40 {
            let (mut fresh, mut level) = (start_up(), Vec::new());
            for _ in 0..40 {
                let (count, bytes) = (rng.usize(1..24), 32 << rng.u32(..8));
                if fresh.allocate(count, bytes).is_ok() {
                    let placed = layout.allocate(count, bytes).or_else(|_| {
                        old.drain(..).for_each(|slot| layout.free(slot));
                        layout.allocate(count, bytes)
                    });
                    level.push(placed.unwrap().0);
                }
            }
            old.drain(..).for_each(|slot| layout.free(slot));
            for slot in level {
                if rng.bool() { old.push(slot) } else { layout.free(slot) }
            }
        }
    }
}

#[test]
fn sprite_colours_that_fit_at_start_up_fit_while_the_old_level_lingers_and_keep_their_values() {
    let (mut rng, mut colors, mut old, mut moves) =
        (Rng::with_seed(10), Colors::new(), Vec::new(), 0);
    // Each entry has the number of its run.
    let mut memory = [usize::MAX; 4096];
    let entries = |run: &Run| match run.kind {
        PaletteKind::Bpp4 => 16 * usize::from(run.count).div_ceil(15),
        PaletteKind::Bpp8 => run.count.into(),
        PaletteKind::Extended => 256 * usize::from(run.count).div_ceil(255) - 1,
    };
    for _ in 0..300 {
        let (mut fresh, mut level) = (Colors::new(), Vec::new());
        for (kind, count) in core::iter::repeat_with(|| random_run(&mut rng)).take(30) {
            if fresh.take(kind, count).is_err() {
                continue;
            }
            let mut take = |colors: &mut Colors| {
                colors.take(kind, count).or_else(|_| {
                    let before = memory;
                    colors.make_room(kind, count, &mut |run, from| {
                        let (from, to) = (from..from + entries(run), usize::from(run.start));
                        moves += 1;
                        match run.kind {
                            PaletteKind::Extended => memory.copy_within(from, to),
                            _ => memory[to..][..from.len()].copy_from_slice(&before[from]),
                        }
                    });
                    colors.take(kind, count)
                })
            };
            let number = take(&mut colors).unwrap_or_else(|_| {
                old.drain(..).for_each(|number| colors.free(number));
                take(&mut colors).unwrap()
            });
            let run = colors.runs[number];
            memory[run.start.into()..][..entries(&run)].fill(number);
            level.push(number);
        }
        for &number in level.iter().chain(&old) {
            let run = colors.runs[number];
            assert!(memory[run.start.into()..][..entries(&run)].iter().all(|&it| it == number));
        }
        old.drain(..).for_each(|number| colors.free(number));
        for number in level {
            if rng.bool() { old.push(number) } else { colors.free(number) }
        }
    }
    assert!(moves > 300, "{moves} moves");
}
