//! What a file says about its sound: Vorbis comments, which FLAC has too, and ID3 tags.

use rustc_hash::FxHashMap;

use super::source::{Direction, Header, Loop};

/// What follows any ID3v2 tags at the start, and the zeros that pad them.
pub(super) fn after_id3(mut bytes: &[u8]) -> &[u8] {
    while let length @ 1.. = nanomp3::id3v2_len(bytes) {
        bytes = bytes.get(length..).unwrap_or_default();
        bytes = &bytes[bytes.iter().take_while(|&&byte| byte == 0).count()..];
    }
    bytes
}

pub(super) fn contains(bytes: &[u8], mark: &[u8]) -> bool {
    bytes.windows(mark.len()).any(|window| window == mark)
}

/// As many as can be read. They are not always UTF-8, and the sound does not depend on them.
fn comments(mut block: &[u8]) -> FxHashMap<String, String> {
    fn field<'a>(rest: &mut &'a [u8]) -> Option<&'a [u8]> {
        let length = u32::from_le_bytes(*rest.split_off(..4)?.first_chunk()?);
        rest.split_off(..length as usize)
    }
    // The encoder's name, and the count of comments.
    field(&mut block);
    block = block.get(4..).unwrap_or_default();
    let pair = |comment: &[u8]| {
        let comment = String::from_utf8_lossy(comment);
        let (name, value) = comment.split_once('=')?;
        Some((name.replace(['_', '-', ' '], "").to_ascii_uppercase(), value.trim().into()))
    };
    std::iter::from_fn(|| field(&mut block)).filter_map(pair).collect()
}

impl Header {
    /// `LOOPSTART`, with `LOOPLENGTH` or `LOOPEND` or neither, as game engines spell them.
    pub fn read_comments(&mut self, block: &[u8]) {
        let (tags, rate) = (comments(block), f64::from(self.rate));
        // In samples, or a time such as 1:02.5.
        let place = |text: &str| {
            if !text.contains([':', '.']) {
                return text.parse().ok();
            }
            let add = |seconds: f64, part: &str| Some(60.0 * seconds + part.parse::<f64>().ok()?);
            Some((text.split(':').try_fold(0.0, add)? * rate).round() as usize)
        };
        let [start, length, end] = ["LOOPSTART", "LOOPLENGTH", "LOOPEND"].map(|name| {
            let text = tags.get(name)?;
            place(text).or_else(|| {
                let warning =
                    format!("its {name}, `{text:.40}`, is not a count of samples or a time");
                self.loop_warnings.push(warning);
                None
            })
        });
        let Some(start) = start else {
            if length.or(end).is_some_and(|end| end > 0) {
                self.loop_warnings.push("it plays once, since it has no LOOPSTART".into());
            }
            return;
        };
        let end = length.filter(|&length| length > 0).map(|n| start.saturating_add(n)).or(end);
        if end.is_some_and(|end| (1..=start).contains(&end)) {
            self.loop_warnings
                .push("it loops at its end, since LOOPEND is not past LOOPSTART".into());
        }
        let end = end.filter(|&end| end > start).unwrap_or(usize::MAX);
        self.own_loop = Some(Loop { samples: start..end, direction: Direction::Forward });
    }

    /// Warns of what these ID3 tags say about the sound.
    pub fn read_id3(&mut self, tags: &[u8]) {
        // Without its zeros, UTF-16 reads as ASCII.
        let letters = tags.iter().filter(|byte| !b"\0_-".contains(byte));
        let text = Vec::from_iter(letters.map(u8::to_ascii_uppercase));
        if contains(&text, b"LOOPSTART") && self.own_loop.is_none() {
            self.loop_warnings
                .push("the loop in its ID3 tag is left out; give `loop_start`".into());
        }
        if contains(&text, b"ITUNSMPB") {
            let warning = "iTunes' gapless data is not read, so the encoder's silence may stay at \
                           each end; export it as WAV";
            self.warnings.push(warning.into());
        }
    }
}
