//! Checking that no function's frame can step over the stack's guard.

use crate::backtrace::Image;

/// What is wrong with a program's largest frame, if anything.
pub fn warning(elf: &[u8]) -> Option<String> {
    let image = Image::parse(elf).ok()?;
    let (function, frame) = image.largest_frame()?;
    let symbol = |name| image.symbol(name).map(u64::from);
    let floor = symbol("__stack_floor")?;
    let stack = symbol("__stack_ceiling")? - floor;
    let fault = if frame > stack {
        format!(
            "the whole stack is {stack}. Ask for more with `stack = {} * 1024`",
            (2 * frame).next_power_of_two() / 1024
        )
    } else {
        // Below DTCM, nothing is mapped for many megabytes.
        let guard = floor.checked_sub(symbol("__stack_guard")?)?;
        if frame <= guard || floor == symbol("__stack_bottom")? {
            return None;
        }
        format!(
            "the stack's guard is {guard}, so an overflow there could go unseen. Add \
             `guard = {} * 1024` after `stack`",
            frame.next_power_of_two() / 1024
        )
    };
    Some(format!(
        "`{function}` takes {frame} bytes of stack, and {fault} in #[ferrids::entry] or test_main!"
    ))
}
