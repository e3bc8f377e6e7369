//! A macro's request, which is a command line, and the converter's reply, which is its output.

use std::ffi::OsString;
use std::path::PathBuf;

use crate::CONVERTERS;

/// The first argument of a request.
const COMMAND: &str = "convert-for-macro";

/// One use of an `include_*!` macro.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Request {
    /// The macro's name after `include_`.
    pub kind: String,
    /// The file, as the game wrote it.
    pub file: String,
    /// The folders that a file may be relative to, in order.
    pub folders: Vec<PathBuf>,
    /// Each option's name and value.
    pub options: Vec<(String, String)>,
}

impl Request {
    /// The command line that carries it.
    pub fn to_arguments(&self) -> Vec<OsString> {
        let options = self.options.iter().flat_map(|(name, value)| [name.as_str(), value]);
        let words = [COMMAND, CONVERTERS, &self.kind, &self.file].into_iter().chain(options);
        let folders = self.folders.iter().map(OsString::from);
        words.chain(["--"]).map(OsString::from).chain(folders).collect()
    }

    /// Whether a command line is a request, from any version.
    pub fn is_request(arguments: &[OsString]) -> bool {
        arguments.first().is_some_and(|first| first == COMMAND)
    }

    /// The request, if a macro of this version made it.
    pub fn from_arguments(arguments: &[OsString]) -> Option<Self> {
        let mut arguments = arguments.iter();
        let mut word = || Some(arguments.next()?.to_str()?.to_owned());
        if word()? != COMMAND || word()? != CONVERTERS {
            return None;
        }
        let (kind, file, mut options) = (word()?, word()?, Vec::new());
        while let Some(name) = word().filter(|name| name != "--") {
            options.push((name, word()?));
        }
        Some(Self { kind, file, folders: arguments.map(PathBuf::from).collect(), options })
    }
}

/// What came of a [`Request`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reply {
    /// Every file that was read.
    pub files: Vec<String>,
    /// What was skipped or changed.
    pub warnings: Vec<String>,
    /// The Rust expression for the asset, or the error.
    pub code: Result<String, String>,
}

impl Reply {
    /// The version, and then each part as a letter, its length, a space and its text. The code or the
    /// error comes last, so a reply that is cut short is never taken for a whole one.
    pub fn encode(&self) -> String {
        let last = match &self.code {
            Ok(code) => ('C', code),
            Err(error) => ('E', error),
        };
        let files = self.files.iter().map(|file| ('F', file));
        let parts = files.chain(self.warnings.iter().map(|warning| ('W', warning))).chain([last]);
        let parts = parts.map(|(letter, text)| format!("{letter}{} {text}", text.len()));
        [format!("{CONVERTERS}\n")].into_iter().chain(parts).collect()
    }

    /// The reply, if it is whole and of this version.
    pub fn decode(bytes: &[u8]) -> Option<Self> {
        let mut rest = str::from_utf8(bytes).ok()?.strip_prefix(CONVERTERS)?.strip_prefix('\n')?;
        let (mut files, mut warnings) = (Vec::new(), Vec::new());
        loop {
            let (head, tail) = rest.split_once(' ')?;
            let (letter, length) = head.split_at_checked(1)?;
            let (text, tail) = tail.split_at_checked(length.parse().ok()?)?;
            match letter {
                "F" => files.push(text.into()),
                "W" => warnings.push(text.into()),
                "C" => return Some(Self { files, warnings, code: Ok(text.into()) }),
                "E" => return Some(Self { files, warnings, code: Err(text.into()) }),
                _ => return None,
            }
            rest = tail;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_request_arrives_whole_but_not_from_another_version() {
        let options = vec![("bake".into(), "--".into()), ("size".into(), "".into())];
        let (kind, file) = ("model".into(), "-- é.obj".into());
        let request = Request { kind, file, folders: vec!["".into(), "a b".into()], options };
        let mut arguments = request.to_arguments();
        assert_eq!(Request::from_arguments(&arguments), Some(request));
        arguments[1].push("0");
        assert!(Request::is_request(&arguments) && Request::from_arguments(&arguments).is_none());
    }

    #[test]
    fn a_reply_arrives_whole_or_not_at_all() {
        for code in [Ok("b\"C1 \\0\"".to_owned()), Err("two\nlines".to_owned())] {
            let reply = Reply { files: vec!["é".into()], warnings: vec!["".into()], code };
            let text = reply.encode();
            assert_eq!(Reply::decode(text.as_bytes()), Some(reply));
            assert!((0..text.len()).all(|cut| Reply::decode(&text.as_bytes()[..cut]).is_none()));
            assert_eq!(Reply::decode(text.replacen('\n', "0\n", 1).as_bytes()), None);
        }
    }
}
