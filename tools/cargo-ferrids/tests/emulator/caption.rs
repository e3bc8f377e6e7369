//! What an example's caption should say, and what a screen does say. Both leave out the spaces.

use std::collections::HashMap;
use std::fs;
use std::sync::LazyLock;

use crate::harness::repository;
use crate::picture::{Color, Picture, WHITE};

/// The first two are for copying, so they stay as small as can be. The others have screens of their own
/// that say what to do.
const WITHOUT: [&str; 4] = ["hello", "lit_cube", "crab_court", "selftest"];

const INKS: [Color; 3] = [WHITE, [31, 25, 8], [14, 24, 31]];

/// The example's name, the first paragraph of its doc comment, and its list of keys.
pub fn of(name: &str) -> Option<String> {
    let read = |end| fs::read_to_string(repository().join(format!("examples/{name}{end}")));
    let source = read(".rs").or_else(|_| read("/main.rs")).unwrap();
    let about = source.lines().map_while(|line| line.strip_prefix("//! "));
    let keys = source.lines().filter_map(|line| line.strip_prefix("//! - "));
    let keys: String = keys.map(|key| key.replacen(':', "", 1)).collect();
    let caption = [name.into(), about.collect(), keys].concat().replace([' ', '`'], "");
    (!WITHOUT.contains(&name)).then_some(caption)
}

/// Every letter of the console's font that is on the screen in a caption's ink, in reading order.
pub fn read(screen: &Picture) -> String {
    static LETTERS: LazyLock<HashMap<u64, char>> = LazyLock::new(|| {
        let art = fs::read_to_string(repository().join("src/assets/built_in_font.txt"));
        let rows: Vec<Vec<char>> = art.unwrap().lines().map(|row| row.chars().collect()).collect();
        let glyph = |at: usize| shape(|x, y| rows[at / 16 * 9 + y][at % 16 * 6 + x] == '#');
        ('!'..='~').zip(1..).map(|(letter, at)| (glyph(at), letter)).collect()
    });
    let cell =
        |at: usize| shape(|x, y| INKS.contains(&screen.at(at % 32 * 8 + 1 + x, at / 32 * 8 + y)));
    (0..32 * 24).filter_map(|at| LETTERS.get(&cell(at))).collect()
}

/// A bit for each pixel of a glyph of 5x8.
fn shape(is_ink: impl Fn(usize, usize) -> bool) -> u64 {
    (0..40).fold(0, |bits, at| bits << 1 | u64::from(is_ink(at % 5, at / 5)))
}
