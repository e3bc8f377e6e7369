//! The panic for a name that an asset lacks. It lists those that it has, even in a constant.

/// The most bytes in a message. The list of names is cut to fit.
const ROOM: usize = 480;

struct Message {
    bytes: [u8; ROOM],
    length: usize,
}

impl Message {
    /// Adds all of it, or nothing.
    const fn push(&mut self, text: &[u8]) {
        let free = self.bytes.split_at_mut(self.length).1;
        if text.len() <= free.len() {
            free.split_at_mut(text.len()).0.copy_from_slice(text);
            self.length += text.len();
        }
    }
}

/// Names end to end, each followed by `end`. Those from `first` up to `last` count.
pub(super) struct Names<'a> {
    pub bytes: &'a [u8],
    pub end: u8,
    pub first: usize,
    pub last: usize,
}

/// `kind` is what was looked for, and `options` are the macro's that may have left it out, if any.
#[cold]
#[inline(never)]
#[track_caller]
pub(super) const fn missing(kind: &str, wanted: &str, options: &str, names: Names<'_>) -> ! {
    let mut message = Message { bytes: [0; ROOM], length: 0 };
    let [unless, end] = if options.is_empty() {
        ["`", ". There is"]
    } else {
        ["`, unless ", " left it out. There is"]
    };
    let opening = ["there is no ", kind, " named `", wanted, unless, options, end];
    let mut at = 0;
    while at < opening.len() {
        message.push(opening[at].as_bytes());
        at += 1;
    }
    let (mut rest, mut index, mut is_first) = (names.bytes, 0, true);
    at = 0;
    while at < rest.len() && index < names.last {
        if rest[at] != names.end {
            at += 1;
            continue;
        }
        if index >= names.first && at > 0 {
            message.push(if is_first { b": " } else { b", " });
            is_first = false;
            if message.length + at + ", ...".len() > ROOM {
                message.push(b"...");
                break;
            }
            message.push(rest.split_at(at).0);
        }
        (rest, index, at) = (rest.split_at(at + 1).1, index + 1, 0);
    }
    if is_first {
        message.push(b" no other");
    }
    match str::from_utf8(message.bytes.split_at(message.length).0) {
        Ok(message) => panic!("{}", message),
        Err(_) => panic!("there is nothing of this name"),
    }
}

#[cfg(test)]
mod tests {
    use std::panic::catch_unwind;
    use std::string::String;

    use super::*;

    fn message(wanted: &str, names: &str, first: usize, last: usize) -> String {
        let names = Names { bytes: names.as_bytes(), end: b'|', first, last };
        let panic = catch_unwind(|| missing("clip", wanted, "`clips`", names));
        *panic.unwrap_err().downcast().unwrap()
    }

    #[test]
    fn it_lists_the_names_that_count_as_far_as_they_fit() {
        let opening = "there is no clip named `Wlak`, unless `clips` left it out. There is";
        assert_eq!(message("Wlak", "Hip|Walk||Été|Run|", 1, 4), [opening, ": Walk, Été"].concat());
        assert_eq!(message("Wlak", "Hip|", 1, 1), [opening, " no other"].concat());
        let long = message("Wlak", &"Été|".repeat(500), 0, 500);
        assert!(long.len() <= ROOM && long.ends_with("Été, Été, ..."), "{long}");
        assert!(message(&"é".repeat(500), "Walk|", 0, 1).ends_with(": Walk"));
    }
}
