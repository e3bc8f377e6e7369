//! Where a line may end.

/// A space that a line may end at, and that takes no room there.
pub(super) fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\u{3000}')
}

/// Chinese and Japanese, which are written without spaces. Korean has them.
fn is_ideographic(character: char) -> bool {
    matches!(
        character,
        '\u{2E80}'..='\u{312F}' | '\u{3190}'..='\u{9FFF}' | '\u{F900}'..='\u{FAFF}'
            | '\u{FF00}'..='\u{FF9F}' | '\u{20000}'..='\u{3FFFF}'
    )
}

/// Closing marks, small kana and the like: Japanese typesetters' kinsoku.
fn cannot_start(character: char) -> bool {
    const MARKS: &str = "!%),.:;?]}’”‥…、。々〉》」』】〕〗〙〜ぁぃぅぇぉっゃゅょゎゕゖ\u{3099}\u{309A}゛゜ゝゞ\
        ァィゥェォッャュョヮヵヶ・ーヽヾ！％），．：；？］｝～｡｣､･ｧｨｩｪｫｬｭｮｯｰﾞﾟ\u{A0}\u{2060}";
    !matches!(character, '\u{4E00}'..='\u{9FFF}') && MARKS.contains(character)
}

fn cannot_end(character: char) -> bool {
    "$([{£¥‘“〈《「『【〔〖〘（［｛｢＄￥\u{A0}\u{2060}".contains(character)
}

/// Whether a line may end between two characters, of which the second is no space.
#[inline]
pub(super) fn is_allowed(before: char, after: char) -> bool {
    match before {
        _ if is_space(before) => true,
        '\u{200B}' => true,
        '-' | '‐' | '–' | '—' => {
            after.is_ascii_alphabetic() || matches!(after, 'À'..='\u{1FFF}')
        }
        _ if is_ideographic(before) || is_ideographic(after) => {
            !cannot_start(after) && !cannot_end(before)
        }
        _ => false,
    }
}
