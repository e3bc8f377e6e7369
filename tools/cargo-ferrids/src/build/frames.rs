//! Checking that a program's calls fit in its stack, and that no frame can step over the guard.

use std::collections::{BTreeMap, HashMap};

use crate::backtrace::Image;

const SETTINGS: &str = "in #[ferrids::entry] or test_main!";
/// What the runtime keeps at the stack's end: its canary, and room for an interrupt.
const RESERVE: u64 = 192;
/// What a stack in main RAM is first raised to, so that one change is enough.
const AMPLE: u64 = 256 * 1024;

/// What is wrong with a program's use of its stack, if anything.
pub fn warning(elf: &[u8]) -> Option<String> {
    let image = Image::parse(elf).ok()?;
    let symbol = |name| image.symbol(name).map(u64::from);
    let floor = symbol("__stack_floor")?;
    let stack = symbol("__stack_ceiling")? - floor;
    let frames: BTreeMap<u32, u64> = image.frames().collect();
    let (&largest, &frame) = frames.iter().max_by_key(|&(_, size)| size)?;
    let guard_setting = format!("guard = {} * 1024", frame.next_power_of_two() / 1024);

    let calls = deepest_calls(&frames, |function| image.callees(function));
    let total: u64 = calls.iter().map(|function| frames[function]).sum();
    if total + RESERVE > stack {
        let describe =
            |function: &u32| Some(format!("`{}` ({})", image.name(*function)?, frames[function]));
        let large = calls.iter().filter(|function| frames[function] >= total / 16);
        let large: Vec<String> = large.filter_map(describe).collect();
        let most = if large.is_empty() { String::new() } else { large.join(" calling ") + " and " };
        let wanted = (2 * total).next_power_of_two().max(AMPLE);
        // The guard is an eighth of the stack, unless it is given.
        let guard = if frame > wanted / 8 { format!(", {guard_setting}") } else { String::new() };
        return Some(format!(
            "{most}the smaller calls take {total} bytes of stack, and the whole stack is {stack}. \
             Ask for more with `stack = {} * 1024{guard}` {SETTINGS}",
            wanted / 1024
        ));
    }
    // Below DTCM, nothing is mapped for many megabytes.
    let guard = floor.checked_sub(symbol("__stack_guard")?)?;
    if frame <= guard || floor == symbol("__stack_bottom")? {
        return None;
    }
    Some(format!(
        "`{}` takes {frame} bytes of stack, and the stack's guard is {guard}, so an overflow there \
         could go unseen. Add `{guard_setting}` after `stack` {SETTINGS}",
        image.name(largest)?
    ))
}

/// The chain of calls that takes the most stack, outermost first. A function is in it once at most,
/// and calls through pointers are not seen, so the program may take more.
fn deepest_calls(frames: &BTreeMap<u32, u64>, callees: impl Fn(u32) -> Vec<u32>) -> Vec<u32> {
    /// For each function: the stack that it takes with its calls, and the deepest of those.
    type Depths = HashMap<u32, (u64, Option<u32>)>;

    fn visit(
        function: u32,
        frames: &BTreeMap<u32, u64>,
        callees: &impl Fn(u32) -> Vec<u32>,
        depths: &mut Depths,
    ) -> u64 {
        let Some(&frame) = frames.get(&function) else { return 0 };
        if let Some(&(depth, _)) = depths.get(&function) {
            return depth;
        }
        // A call back into it counts for nothing.
        depths.insert(function, (0, None));
        let below =
            callees(function).into_iter().map(|it| (visit(it, frames, callees, depths), it));
        let (depth, next) = below.max().filter(|deepest| deepest.0 > 0).unzip();
        let depth = frame + depth.unwrap_or(0);
        depths.insert(function, (depth, next));
        depth
    }

    let mut depths = Depths::new();
    let first = frames.keys().copied().max_by_key(|&it| visit(it, frames, &callees, &mut depths));
    std::iter::successors(first, |function| depths[function].1).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_deepest_chain_is_found_through_shared_callees_and_recursion() {
        let frames = [(1, 100), (2, 50), (3, 10), (4, 30), (5, 70), (6, 200)].into();
        let callees = |function| match function {
            // Nothing is known of 9, as of a routine in assembly.
            1 => vec![2, 3, 9],
            2 => vec![4, 2],
            3 => vec![5, 1],
            5 => vec![4],
            _ => vec![],
        };
        assert_eq!(deepest_calls(&frames, callees), [1, 3, 5, 4]);
    }
}
