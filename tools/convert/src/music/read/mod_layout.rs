//! Which kind of MOD a file is, and so where its parts are.

use super::Bytes;

#[derive(Clone, Copy)]
pub struct Layout<'a> {
    bytes: Bytes<'a>,
    /// Empty in the oldest.
    pub tag: &'a [u8],
    pub channels: usize,
    pub samples: usize,
}

impl<'a> Layout<'a> {
    pub fn tagged(bytes: Bytes<'a>) -> Option<Self> {
        let (tag, digit) = (bytes.slice(1080, 4), |byte: u8| usize::from(byte - b'0'));
        let channels = match tag {
            [b'M', b'.' | b'!' | b'&', b'K', b'.' | b'!'] => 4,
            b"N.T." | b"FEST" | b"PATT" | b"NSMS" | b"LARD" => 4,
            b"OKTA" | b"OCTA" | b"WARD" => 8,
            &([n @ b'1'..=b'9', b'C', b'H', b'N']
            | [b'T', b'D', b'Z', n @ b'1'..=b'9']
            | [b'C', b'D', n @ (b'6' | b'8'), b'1']
            | [b'F', b'L', b'T', n @ (b'4' | b'8')]
            | [b'E', b'X', b'O', n @ (b'4' | b'8')]
            | [b'F', b'A', b'0', n @ b'4'..=b'8']) => digit(n),
            &[tens @ b'0'..=b'9', ones @ b'0'..=b'9', b'C', b'H' | b'N'] => {
                10 * digit(tens) + digit(ones)
            }
            _ => 0,
        };
        let layout = Self { bytes, tag, channels, samples: 31 };
        // Mod's Grave saves eight channels under the tag for four. Only the size, and the fields that
        // it never sets, tell them apart from a song with patterns to spare.
        let wide = Self { channels: 8, ..layout };
        let is_plain = |at: usize| layout.words(at) == 0 || bytes.slice(at + 2, 2) == [0, 64];
        let is_wide = tag == b"M.K."
            && wide.size(wide.patterns()) == bytes.0.len() & !1
            && bytes.u8(951) == 0
            && layout.headers().all(is_plain);
        (channels > 0).then_some(if is_wide { wide } else { layout })
    }

    /// The oldest have no tag, and some have lost theirs, so their numbers must make sense.
    pub fn untagged(bytes: Bytes<'a>) -> Option<Self> {
        let is_plausible = |layout: &Self| {
            let (song, first) = (layout.song(), bytes.slice(layout.pattern(0), 1024));
            first.len() == 1024
                && layout.headers().all(|at| bytes.u8(at + 2) < 16 && bytes.u8(at + 3) <= 64)
                && layout.headers().any(|at| layout.words(at) != 0)
                && (1..=128).contains(&bytes.u8(song))
                && bytes.slice(song + 2, 128).iter().all(|&order| order < 64)
                && first.iter().step_by(4).all(|&byte| usize::from(byte) <= layout.samples)
                && (layout.samples == 15 || layout.size(layout.patterns()) == bytes.0.len())
        };
        [15, 31]
            .map(|samples| Self { bytes, tag: &[], channels: 4, samples })
            .into_iter()
            .find(is_plausible)
    }

    /// Where each sample's length is. Its tuning, its volume and its loop follow.
    pub fn headers(self) -> impl Iterator<Item = usize> {
        (0..self.samples).map(|index| 42 + 30 * index)
    }

    /// A count of words, in bytes.
    pub fn words(self, at: usize) -> usize {
        2 * usize::from(u16::from_be_bytes([self.bytes.u8(at), self.bytes.u8(at + 1)]))
    }

    /// Where the length of the order list is.
    pub fn song(self) -> usize {
        20 + 30 * self.samples
    }

    /// Whether each pattern is stored as two, of four channels each.
    pub fn is_paired(self) -> bool {
        matches!(self.tag, b"FLT8" | b"EXO8")
    }

    /// The whole order list, and how much of it plays.
    pub fn orders(self) -> (Vec<usize>, usize) {
        let list = self.bytes.slice(self.song() + 2, 128);
        let number = |&order: &u8| usize::from(order) >> usize::from(self.is_paired());
        (list.iter().map(number).collect(), list.len().min(self.bytes.u8(self.song()).into()))
    }

    /// Those past the song's end are stored too, unless the list has rubbish there.
    pub fn patterns(self) -> usize {
        let (list, played) = self.orders();
        let count = |list: &[usize]| list.iter().filter(|&&n| n < 128).max().map_or(0, |n| n + 1);
        let fits = self.size(count(&list)) <= self.bytes.0.len() + 512;
        count(if fits { &list } else { &list[..played] })
    }

    /// Where a pattern starts. The samples follow the last.
    pub fn pattern(self, number: usize) -> usize {
        let tag = match self.tag {
            [b'F', b'A', ..] => 8,
            _ if self.samples == 31 => 4,
            _ => 0,
        };
        self.song() + 130 + tag + number * 256 * self.channels
    }

    /// Of the whole file.
    pub fn size(self, patterns: usize) -> usize {
        self.pattern(patterns) + self.headers().map(|at| self.words(at)).sum::<usize>()
    }
}
