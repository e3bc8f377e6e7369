//! `cargo ferrids`: builds, runs and tests Nintendo DS games.

mod animation;
mod assets;
mod backtrace;
mod build;
mod clean;
mod doctor;
mod emulator;
mod inspect;
mod new;
mod preview;
mod render;
mod rom;
mod run;
mod setup;
mod test;
mod watch;
mod web;

use std::ffi::OsString;
use std::process::ExitCode;
use std::{env, fs, io};

use clap::Parser;
use ferrids_convert::guarded;

/// Builds, runs and tests Nintendo DS games written with ferrids.
#[derive(Parser)]
#[command(name = "cargo-ferrids", bin_name = "cargo ferrids", version)]
enum Command {
    /// Make a project that shows a lit model
    New(new::Arguments),
    /// Compile a game and pack it as a .nds file, or as a web page
    Build(build::Arguments),
    /// Run a game in melonDS or a browser, or without a window: on an emulator, or on the host
    Run(Box<run::Arguments>),
    /// Run the tests of the `ds` test target on the emulated console
    Test(test::Arguments),
    /// Turn the addresses on a crash screen into function names and lines
    Backtrace(backtrace::Arguments),
    /// Run clippy on the code as it is compiled for the console
    Clippy(build::ClippyArguments),
    /// Disassemble a display list, with its counts, cost and mistakes
    Inspect(inspect::Arguments),
    /// Draw a .dsframe file as a console would, to a PNG
    Render(render::Arguments),
    /// Convert an OBJ, glTF or GLB model to a display list
    Model(assets::model::Arguments),
    /// Draw a model or a level as the console would, still or animated, and give its cost
    Preview(preview::Arguments),
    /// Convert a picture to a texture
    Texture(assets::texture::Arguments),
    /// Convert a MOD, XM, S3M or IT song, say what it loses, and record how it will sound
    Music(assets::music::Arguments),
    /// Bake lights and shadows into a model or a picture
    Bake(assets::bake::Arguments),
    /// Empty the cache of what is built once for all projects. The emulator core stays
    Clean,
    /// Download the emulator core that `test` and `run --headless` need
    Setup(setup::Arguments),
    #[command(hide = true)]
    Keep(watch::keeper::Arguments),
    /// Say what is missing on this machine, and how to get it
    Doctor,
}

/// Leaves this program's path where the asset macros look, so that it need not be on `PATH`.
fn introduce_to_macros() -> Option<()> {
    let (pointer, tool) = (ferrids_host::tool_pointer(), env::current_exe().ok()?);
    let tool = tool.to_str()?.as_bytes();
    if fs::read(&pointer).is_ok_and(|known| known == tool) {
        return Some(());
    }
    ferrids_convert::files::write(&pointer, tool).ok()
}

fn main() -> ExitCode {
    let command_line: Vec<OsString> = env::args_os().skip(1).collect();
    if ferrids_host::Request::is_request(&command_line) {
        return ferrids_convert::include::serve(&command_line);
    }
    introduce_to_macros();
    // Cargo passes the subcommand's own name first; an alias or a direct call does not.
    let words = env::args_os().enumerate().filter(|(index, word)| *index != 1 || word != "ferrids");
    let result = match Command::parse_from(words.map(|(_, word)| word)) {
        Command::New(arguments) => new::command(&arguments),
        Command::Build(arguments) => build::command(&arguments),
        Command::Run(arguments) => run::command(&arguments),
        Command::Test(arguments) => test::command(&arguments),
        Command::Backtrace(arguments) => backtrace::command(&arguments),
        Command::Clippy(arguments) => build::clippy(&arguments),
        Command::Inspect(arguments) => inspect::command(&arguments),
        Command::Render(arguments) => render::command(&arguments),
        Command::Model(arguments) => {
            guarded(&arguments.input, || assets::model::command(&arguments))
        }
        Command::Preview(arguments) => guarded(&arguments.input, || preview::command(&arguments)),
        Command::Texture(arguments) => {
            guarded(&arguments.input, || assets::texture::command(&arguments))
        }
        Command::Music(arguments) => {
            guarded(&arguments.song, || assets::music::command(&arguments))
        }
        Command::Bake(arguments) => guarded(&arguments.input, || assets::bake::command(&arguments)),
        Command::Clean => clean::command(),
        Command::Setup(arguments) => setup::command(&arguments),
        Command::Keep(arguments) => watch::keeper::command(&arguments),
        Command::Doctor => doctor::command(),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        // The reader has seen enough, as with `| head`.
        Err(error)
            if error.downcast_ref().map(io::Error::kind) == Some(io::ErrorKind::BrokenPipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
