//! What is solid. LDtk has no shapes, so they come from the names of IntGrid values and of tags.

use serde_json::{Value, json};

use crate::tiled::solids::{ONE_WAY, SOLID};

/// What a name makes of a square.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Form {
    /// Its top at the left and at the right, in halves of the square's side.
    top: [i32; 2],
    pub is_one_way: bool,
}

impl Form {
    pub const SOLID: Self = Self { top: [0, 0], is_one_way: false };

    /// `solid` has the names that the game gave, if it gave any.
    pub fn named(name: &str, solid: Option<&[String]>) -> Option<Self> {
        let words = words(name);
        let has = |word: &str| words.iter().any(|it| it == word);
        let whole = words.concat();
        let is_one_way = ONE_WAY.iter().any(|word| whole.contains(word));
        if has("slope") && has("up") != has("down") {
            let mut top = [2 - i32::from(has("high")), i32::from(has("low"))];
            top.rotate_left(has("down").into());
            return Some(Self { top, is_one_way });
        }
        let is_solid = match solid {
            Some(names) => names.iter().any(|it| it == name),
            None => SOLID.iter().chain(&["wall", "walls", "ground"]).any(|&word| word == whole),
        };
        (is_one_way || is_solid).then_some(Self { is_one_way, ..Self::SOLID })
    }

    /// Its corners within one `cell` of the map, which starts `at` a place in a square of this `side`.
    pub fn outline(self, side: i32, at: [i32; 2], cell: i32, flips: u8) -> Option<[[i32; 2]; 4]> {
        let is_upside_down = flips & 2 != 0 && !self.is_one_way;
        let y = if is_upside_down { side - at[1] - cell } else { at[1] };
        let top = [at[0], at[0] + cell].map(|x| {
            let x = if flips & 1 != 0 { side - x } else { x };
            (self.top[0] * side + (self.top[1] - self.top[0]) * x) / 2 - y
        });
        if top[0].min(top[1]) >= cell || self.is_one_way && top[0].min(top[1]) < 0 {
            return None;
        }
        let [left, right] = top.map(|it| it.clamp(0, cell));
        let corners = [[0, left], [cell, right], [cell, cell], [0, cell]];
        Some(corners.map(|[x, y]| [x, if is_upside_down { cell - y } else { y }]))
    }
}

/// As a tile's collision shapes in Tiled, for a tile that is then placed with these flips.
pub fn object_group(corners: [[i32; 2]; 4], cell: i32, flips: u8) -> Value {
    let mut corners = corners.to_vec();
    corners.dedup();
    if corners.first() == corners.last() {
        corners.pop();
    }
    let mirrored = |at: i32, bit: u8| if flips & bit != 0 { cell - at } else { at };
    let points = corners.iter().map(|&[x, y]| json!({ "x": mirrored(x, 1), "y": mirrored(y, 2) }));
    json!({ "objects": [{ "polygon": Vec::from_iter(points) }] })
}

/// In lower case, from `slope_up` or `SlopeUp`.
fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut before) = (String::new(), ' ');
    for letter in name.chars() {
        if letter.is_uppercase() && before.is_lowercase() {
            spaced.push(' ');
        }
        spaced.push(if letter.is_alphabetic() { letter.to_ascii_lowercase() } else { ' ' });
        before = letter;
    }
    spaced.split_whitespace().map(String::from).collect()
}
