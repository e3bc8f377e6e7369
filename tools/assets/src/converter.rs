//! Finding a program that has this version's converters.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::OnceLock;
use std::{env, fs};

use ferrids_host::{Reply, Request, TOOL_VARIABLE, tool_pointer};

use crate::fallback;

/// Asks the tool, wherever it is. A tool of another version refuses, and if no other is found, this
/// version's converters are compiled.
pub fn ask(request: &Request) -> Reply {
    /// So that a build that fails is not tried again by each macro.
    static FAILURE: OnceLock<String> = OnceLock::new();

    let tools = [
        env::var_os(TOOL_VARIABLE).map(PathBuf::from),
        fs::read_to_string(tool_pointer()).ok().map(PathBuf::from),
        Some("cargo-ferrids".into()),
    ];
    let reply = tools.iter().flatten().map(|tool| run(tool, request)).find_map(Result::transpose);
    let reply = reply.unwrap_or_else(|| {
        if let Some(failure) = FAILURE.get() {
            return Err(failure.clone());
        }
        let program = fallback::program().inspect_err(|error| _ = FAILURE.set(error.clone()))?;
        run(&program, request)?.ok_or_else(|| format!("{} does not answer", program.display()))
    });
    reply.unwrap_or_else(|error| Reply { files: vec![], warnings: vec![], code: Err(error) })
}

/// Nothing if the program is absent or refuses, and an error if it crashes.
fn run(program: &Path, request: &Request) -> Result<Option<Reply>, String> {
    let mut command = Command::new(program);
    let Ok(output) = command.args(request.to_arguments()).stdin(Stdio::null()).output() else {
        return Ok(None);
    };
    match output.status.code() {
        // 2 is from a tool that knows of no such request.
        Some(0..=2) => Ok(Reply::decode(&output.stdout)),
        _ => Err(format!(
            "{}: the converter ended with {}\n{}",
            request.file,
            output.status,
            String::from_utf8_lossy(&output.stderr).trim()
        )),
    }
}
