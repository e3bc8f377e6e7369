//! One run of Blender, which opens a file and exports it.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

use anyhow::{Context, Result, bail, ensure};

use super::header::{Format, Version};
use crate::files::{self, MIB};
use crate::sort::Arrange;

pub(super) const SCRIPTS: [(&str, &str); 2] =
    [("export.py", include_str!("export.py")), ("adapt.py", include_str!("adapt.py"))];

/// Exporters before it write other units of light.
const OLDEST: Version = Version(3, 4);
const LIMIT_VARIABLE: &str = "FERRIDS_BLENDER_SECONDS";
const USUAL_SECONDS: u32 = 300;

/// What a run gave.
pub(super) struct Export {
    pub glb: Vec<u8>,
    /// Each line is a word and some text.
    pub report: String,
}

impl Export {
    /// The text of each line that starts with `word`.
    pub fn lines<'a>(&'a self, word: &'a str) -> impl Iterator<Item = &'a str> {
        self.report.lines().filter_map(move |line| line.strip_prefix(word)?.strip_prefix(' '))
    }

    /// The other files that were looked for, some of which may be missing.
    pub fn files(&self) -> Vec<PathBuf> {
        let mut files: Vec<_> = self.lines("file").map(PathBuf::from).collect();
        files.arrange();
        files.dedup();
        files
    }

    fn version(&self) -> Option<Version> {
        let (major, minor) = self.lines("version").next()?.split_once('.')?;
        Some(Version(major.parse().ok()?, minor.parse().ok()?))
    }
}

/// `path` is absolute, so that it cannot be taken for an option.
pub(super) fn export(program: &Path, format: Format, path: &Path) -> Result<Export> {
    let seconds = match env::var(LIMIT_VARIABLE) {
        Ok(text) => text.parse().ok().with_context(|| {
            format!("{LIMIT_VARIABLE} is `{text}`, which is not a whole number of seconds")
        })?,
        Err(_) => USUAL_SECONDS,
    };
    let scratch = tempfile::tempdir().context("cannot make a temporary folder")?;
    let folder = std::path::absolute(scratch.path())?;
    files::write_all(&SCRIPTS.map(|(name, text)| (folder.join(name), text)))?;
    // A pipe would stay open for as long as anything that Blender started.
    let log = File::create(folder.join("log.txt"))?;
    let mut command = Command::new(program);
    // The user's preferences, which may allow scripts, are not read. Only our script opens the file.
    command.args(["--background", "--factory-startup", "--disable-autoexec", "-noaudio"]);
    command.args(["--python-exit-code", "1", "--python"]).arg(folder.join(SCRIPTS[0].0));
    command.args(["--", format.name()]).arg(path).arg(&folder).arg(seconds.to_string());
    // It leaves files of its own when it crashes or is stopped.
    command.current_dir(&folder).envs(["TMPDIR", "TMP", "TEMP"].map(|name| (name, &folder)));
    command.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log);
    let status = finish(command, Duration::from_secs(seconds.into()))
        .with_context(|| format!("cannot start Blender, {}", program.display()))?;

    let text = |name| files::decode(&fs::read(folder.join(name)).unwrap_or_default());
    let mut export = Export { glb: Vec::new(), report: text("report.txt") };
    if let Some(version) = export.version() {
        let name = format!("{} is Blender {version}", program.display());
        ensure!(version >= OLDEST, "{name}, and {OLDEST} or later is needed");
        if let Format::Blend(Some(saved)) = format {
            // It may open without a complaint, and without its meshes.
            ensure!(
                saved.0 <= version.0,
                "it was saved by Blender {saved}, but {name}; set FERRIDS_BLENDER to a newer one"
            );
            if saved > version {
                export.report += &format!(
                    "warning it was saved by Blender {saved}, but {name}, which may lose some of it\n"
                );
            }
        }
    }
    if let Some(error) = export.lines("error").next() {
        bail!("{error}");
    }
    let Some(status) = status else {
        bail!(
            "Blender was stopped after {seconds} seconds; if it needs more, set {LIMIT_VARIABLE}"
        );
    };
    if export.lines("done").next().is_none() {
        let log = text("log.txt");
        let lines: Vec<_> = log.lines().filter(|line| !line.trim().is_empty()).collect();
        let last: String = lines[lines.len().saturating_sub(5)..]
            .iter()
            .map(|it| format!("\n  {it:.200}"))
            .collect();
        let cause = match export.version() {
            Some(_) => "while it read the file, which may be damaged",
            None => "and did not run the export, so it may not be Blender",
        };
        bail!("{} ended ({status}) {cause}{last}", program.display());
    }
    export.glb = files::read(&folder.join("out.glb"), 128 * MIB).context("Blender's export")?;
    Ok(export)
}

/// Nothing if it had to be stopped.
fn finish(mut command: Command, limit: Duration) -> Result<Option<ExitStatus>> {
    let (mut child, start) = (command.spawn()?, Instant::now());
    while start.elapsed() < limit {
        if let Some(status) = child.try_wait()? {
            return Ok(Some(status));
        }
        thread::sleep(Duration::from_millis(10));
    }
    let _ = child.kill();
    child.wait()?;
    Ok(None)
}
