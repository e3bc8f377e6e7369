//! Downloading through the user's own pip, so that its index, proxy and certificates apply.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fs, io};

use anyhow::{Context, Result, ensure};

use super::wheels::{PACKAGE, PYTHON, VERSION, Wheels};

const AS_MODULE: &[&str] = &["-m", "pip"];
const WAYS: [(&str, &[&str]); 4] =
    [("python3", AS_MODULE), ("python", AS_MODULE), ("pip3", &[]), ("pip", &[])];

pub struct Pip {
    program: PathBuf,
    arguments: &'static [&'static str],
}

impl Pip {
    /// The first on `PATH` that answers.
    pub fn find(wheels: &Wheels<'_>) -> Result<Self> {
        let installed =
            |(name, arguments)| Some(Self { program: which::which(name).ok()?, arguments });
        let answers = |pip: &Self| {
            pip.command().arg("--version").output().is_ok_and(|output| output.status.success())
        };
        WAYS.into_iter().filter_map(installed).find(answers).with_context(|| {
            format!(
                "the download needs pip, and there is none on PATH. Install Python with pip (on \
                 Debian and Ubuntu, python3-pip). {}",
                elsewhere(wheels)
            )
        })
    }

    /// Fetches the wheel into an empty folder. Nothing in it is installed or run.
    pub fn download(&self, wheels: &Wheels<'_>, folder: &Path) -> Result<PathBuf> {
        let mut pip = self.command();
        pip.args(request(wheels).split(' ')).arg("--dest").arg(folder);
        pip.args(["--disable-pip-version-check", "--no-cache-dir"]);
        // An empty folder, since `python -m` would import from the current one.
        let status = pip.current_dir(folder).stdout(io::stderr()).status();
        let status = status.with_context(|| format!("cannot start {}", self.program.display()))?;
        ensure!(status.success(), "pip failed; its messages are above. {}", elsewhere(wheels));
        let mut files = fs::read_dir(folder)?.flatten().map(|entry| entry.path());
        files
            .find(|path| path.extension().is_some_and(|ending| ending == "whl"))
            .context("pip reported success, but left no wheel")
    }

    fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.args(self.arguments).stdin(Stdio::null());
        command
    }
}

fn request(wheels: &Wheels<'_>) -> String {
    format!(
        "download {PACKAGE}=={VERSION} --no-deps --only-binary=:all: --python-version={PYTHON} \
         --platform={}",
        wheels.platform
    )
}

fn elsewhere(wheels: &Wheels<'_>) -> String {
    format!(
        "Or run `pip {}` on another machine, and pass its file to `cargo ferrids setup --from`",
        request(wheels)
    )
}
