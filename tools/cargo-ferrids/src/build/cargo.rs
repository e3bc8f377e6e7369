//! Running cargo, and collecting what it built.

use std::collections::BTreeSet;
use std::io::{self, BufReader, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, thread};

use anyhow::{Context, Result, ensure};
use cargo_metadata::{Message, PackageId};
use ferrids_convert::sort::Arrange;

use super::hints;

/// A linked program.
pub struct Elf {
    pub name: String,
    pub path: PathBuf,
}

impl Elf {
    /// The source files and assets that cargo lists beside it, in a makefile's rule.
    pub fn inputs(&self) -> Vec<PathBuf> {
        let rule = fs::read_to_string(self.path.with_extension("d")).unwrap_or_default();
        let list = rule.lines().next().and_then(|rule| rule.split_once(": ")).unwrap_or_default().1;
        let list = list.replace("\\ ", "\0");
        list.split_whitespace().map(|file| file.replace('\0', " ").into()).collect()
    }
}

#[derive(Default)]
pub struct Built {
    /// In order of name.
    pub programs: Vec<Elf>,
    /// Every library, and each build script and its output folder, with the package that it is of.
    pub files: Vec<(PackageId, PathBuf)>,
}

/// Keeps everything that a cargo command makes in `folder`, whatever the user's settings say, and has
/// it list what it makes.
pub fn confine(cargo: &mut Command, folder: &Path) {
    cargo.arg("--target-dir").arg(folder).env("CARGO_BUILD_BUILD_DIR", folder);
    cargo.arg("--message-format=json-render-diagnostics");
}

/// Runs a build that the user watches.
pub fn run(mut cargo: Command) -> Result<Built> {
    // Cargo's messages go through a pipe, where it would drop its colours and its progress bar.
    if io::stderr().is_terminal() && env::var("TERM").as_deref() != Ok("dumb") {
        cargo.env(ferrids_host::WATCHED_VARIABLE, "1");
        let width = console::Term::stderr().size().1.to_string();
        let color = if console::colors_enabled_stderr() { "always" } else { "never" };
        for (name, value) in
            [("COLOR", color), ("PROGRESS_WHEN", "always"), ("PROGRESS_WIDTH", &width)]
        {
            let name = format!("CARGO_TERM_{name}");
            cargo.env(&name, env::var_os(&name).unwrap_or_else(|| value.into()));
        }
    }
    collect(cargo, &mut io::stderr())?.context("cargo failed; its messages are above")
}

/// Runs a build whose messages only matter if it fails.
pub fn run_quietly(cargo: Command) -> Result<Built> {
    let mut messages = Vec::new();
    let built = collect(cargo, &mut messages)?;
    built.with_context(|| {
        format!("cargo failed:\n{}", String::from_utf8_lossy(&messages).trim_end())
    })
}

/// Nothing if the build failed.
fn collect(mut cargo: Command, messages: &mut (dyn Write + Send)) -> Result<Option<Built>> {
    cargo.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = cargo.spawn().context("cannot start cargo")?;
    let (stdout, stderr) = child.stdout.take().zip(child.stderr.take()).context("no pipe")?;
    let mut built = Built::default();
    thread::scope(|scope| -> Result<()> {
        let relay = scope.spawn(|| relay(stderr, messages));
        for message in Message::parse_stream(BufReader::new(stdout)) {
            match message? {
                Message::CompilerArtifact(artifact) => match artifact.executable {
                    Some(path) => {
                        built.programs.push(Elf { name: artifact.target.name, path: path.into() });
                    }
                    None => built.files.extend(
                        (artifact.filenames.into_iter())
                            .map(|file| (artifact.package_id.clone(), file.into())),
                    ),
                },
                Message::BuildScriptExecuted(script) => {
                    built.files.push((script.package_id, script.out_dir.into()));
                }
                _ => {}
            }
        }
        ensure!(relay.join().is_ok(), "cannot pass cargo's messages on");
        Ok(())
    })?;
    built.programs.arrange_by(|a, b| a.name.cmp(&b.name));
    Ok(child.wait()?.success().then_some(built))
}

/// Passes on all but the lines about cargo's own locks, which an editor's cargo takes all the time.
/// Any hints come last.
fn relay(from: impl Read, to: &mut dyn Write) {
    let (mut line, mut advice) = (Vec::new(), BTreeSet::new());
    for byte in BufReader::new(from).bytes().map_while(Result::ok) {
        line.push(byte);
        // A progress bar ends in a carriage return.
        if matches!(byte, b'\n' | b'\r') {
            if memchr::memmem::find(&line, b" waiting for file lock on ").is_none() {
                // Cargo must be read to its end even if nobody is listening.
                let _ = to.write_all(&line);
            }
            advice.extend(hints::for_line(&line));
            line.clear();
        }
    }
    let _ = to.write_all(&line);
    advice.iter().for_each(|advice| _ = writeln!(to, "hint: {advice}"));
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_the_lines_about_locks_are_dropped() {
        let (before, after) = ("   Compiling a\n  Building [=> ]\r", "error: b\nno end");
        let all = format!(
            "{before}\x1B[1m    Blocking\x1B[0m waiting for file lock on package cache\n{after}"
        );
        let mut passed = Vec::new();
        super::relay(all.as_bytes(), &mut passed);
        assert_eq!(passed, format!("{before}{after}").as_bytes());
    }

    #[test]
    fn a_hint_comes_once_after_the_errors() {
        let (errors, mut passed) =
            ("error[E0463]: can't find crate for `std`\n".repeat(2), Vec::new());
        super::relay(errors.as_bytes(), &mut passed);
        let hint = str::from_utf8(&passed).unwrap().strip_prefix(&errors).unwrap();
        assert!(
            hint.starts_with("hint: the DS has no `std`") && hint.lines().count() == 1,
            "{hint}"
        );
    }
}
