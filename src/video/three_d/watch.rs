//! The `diagnostics` feature: runs the hardware's commands through the model too, and logs the first
//! mistake of each kind.

use crate::gx::Packet;
use crate::model::{Event, Interpreter};
use crate::system::Global;

struct Watcher {
    interpreter: Interpreter,
    /// A bit for each kind of mistake.
    reported: u32,
}

static WATCHER: Global<Watcher> =
    Global::new(Watcher { interpreter: Interpreter::new(), reported: 0 });

#[inline(never)]
pub(super) fn command(packet: Packet<'_>) {
    WATCHER.with(|Watcher { interpreter, reported }| {
        let mut frame_ended = false;
        interpreter.execute(&packet.decode(), &mut |event| match event {
            Event::Diagnostic(diagnostic) if *reported & 1 << diagnostic.mistake as u8 == 0 => {
                *reported |= 1 << diagnostic.mistake as u8;
                let frame = crate::system::frame_count();
                crate::system::log::print(format_args!(
                    "diagnostic: frame {frame}, {diagnostic}\n"
                ));
            }
            Event::Frame(_) => frame_ended = true,
            _ => {}
        });
        if frame_ended {
            interpreter.restart_numbering();
        }
    });
}
