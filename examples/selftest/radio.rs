//! The radio, between two consoles that both run this. Nothing powers it until the player asks.

use ferrids::heapless::Vec;
use ferrids::prelude::*;
use ferrids::wireless::{Event, Wireless, WirelessError};

use super::report::Report;

const ROW: usize = 18;
/// Each way.
const MESSAGES: usize = 100;
const STEPS: u32 = 120;
/// The frames to wait for the other console, and then for the check.
const PATIENCE: u32 = 30 * 60;

type Link = Wireless<Vec<u8, 200>, Keys>;

/// Every length up to 200, and every byte.
fn message(number: usize) -> Vec<u8, 200> {
    (0..2 * number + 2).map(|at| (at * 37 + number) as u8).collect()
}

pub fn check(input: &mut Input, report: &mut Report) {
    report.fact(ROW, format_args!("radio: waiting, B gives up"));
    match Link::new().and_then(|mut link| exchange(&mut link, input, report)) {
        Ok(()) => {}
        Err(WirelessError::NoRadio) => report.fact(ROW, format_args!("radio: none, or broken")),
        Err(error) => report.fact(ROW, format_args!("radio: FAIL, {error:?}")),
    }
}

fn exchange(link: &mut Link, input: &mut Input, report: &mut Report) -> Result<(), WirelessError> {
    link.host(2);
    let (mut sent, mut heard, mut steps, mut frames, mut is_done) = (0, [0; 2], 0, 0, false);
    for waited in 0.. {
        wait_for_vblank();
        input.update();
        link.update()?;
        let is_paired = link.players().len() == 2;
        // Both host at first, and the one with the lower number gives way.
        if let Some(id) = link.room_id().filter(|_| !is_paired && !is_done)
            && let Some(room) = link.rooms().iter().find(|room| room.id() > id)
        {
            link.join(room);
        }
        while is_paired && sent < MESSAGES && link.send(&message(sent)).is_ok() {
            sent += 1;
        }
        frames += u32::from(is_paired);
        while let Some(event) = link.next_event() {
            let fault = match event {
                Event::Joined(1) if link.me() == Some(0) => {
                    link.start_lockstep(4).map(|()| None)?
                }
                Event::Message(player @ 0..2, bytes) => {
                    heard[player] += 1;
                    (bytes != message(heard[player] - 1)).then_some("a wrong message")
                }
                Event::Step { inputs, .. } => {
                    steps += u32::from(heard == [MESSAGES; 2]);
                    link.check(&inputs);
                    None
                }
                Event::Drifted { .. } => Some("they drifted"),
                Event::Left(_) | Event::Ended(_) if is_done => return Ok(()),
                Event::Left(_) => Some("the other left"),
                Event::Ended(error) => return Err(error),
                _ => None,
            };
            if let Some(fault) = fault {
                report.fact(ROW, format_args!("radio: FAIL, {fault}"));
                return Ok(());
            }
            if steps == STEPS && !is_done {
                let other = link.name(usize::from(link.me() == Some(0)));
                report.fact(ROW, format_args!("radio: ok, {frames} frames, {other}"));
                is_done = true;
                link.leave();
            }
        }
        if input.pressed(Keys::B) || frames > PATIENCE || !is_paired && waited > 2 * PATIENCE {
            break;
        }
    }
    if !is_done {
        let why = if frames == 0 { "nobody came" } else { "FAIL, unfinished" };
        report.fact(ROW, format_args!("radio: {why}"));
    }
    Ok(())
}
