//! Telling the live calls from the stale among a crash screen's addresses.

use super::{Frame, Image, Kind};

/// An address is trusted if its instruction calls the function of the frame before. Those that it
/// passes over are guesses, and so is a call through a pointer, which does not name its target.
pub fn frames(image: &Image<'_>, addresses: &[u32]) -> Vec<Frame> {
    let interrupt = image.symbol("__irq_return");
    let mut frames = Vec::<Frame>::new();
    for &address in addresses {
        let kind = match frames.last() {
            None => Kind::Fault,
            Some(last) if Some(last.address) == interrupt => Kind::Interrupted,
            Some(_) => Kind::Return,
        };
        frames.push(Frame { address, kind, guessed: kind != Kind::Fault });
    }

    let mut inner = 0;
    while inner + 1 < frames.len() {
        let function = image.start(frames[inner].place());
        let is_caller = |frame: &Frame| match frame.kind {
            Kind::Return => function.is_some() && image.callee(frame.address) == function,
            _ => false,
        };
        if frames[inner + 1].kind == Kind::Interrupted {
            frames[inner + 1].guessed = frames[inner].guessed;
        } else if let Some(skipped) = frames[inner + 1..].iter().position(is_caller) {
            inner += skipped;
            frames[inner + 1].guessed = false;
        }
        inner += 1;
    }
    frames
}
