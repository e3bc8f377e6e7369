//! `cargo ferrids run`

mod console;
mod host;

use std::io::{self, Write};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::Once;
use std::thread;
use std::time::SystemTime;

use anyhow::{Context, Result, bail, ensure};
use ferrids_convert::files::{self, MIB};

use self::console::{Console, Emulated};
use self::host::Hosted;
use crate::animation::{self, Animation, Format};
use crate::build::{HostProgram, ProgramOptions, Rom};
use crate::emulator::desktop::Launch;
use crate::emulator::{
    self, Controls, Emulator, End, FRAME_TIME, Screens, Script, cores, sd, sockets,
};
use crate::watch::keeper::Window;
use crate::watch::{self, Watcher};
use crate::web::Site;
use crate::web::server::Server;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("windowless").args(["headless", "host"]).multiple(true))]
pub struct Arguments {
    /// A ROM to run, in place of building one
    #[arg(value_name = "ROM.nds", conflicts_with_all = ["example", "bin", "features", "debug", "logo", "ds_only"])]
    rom: Option<PathBuf>,
    #[command(flatten)]
    program: ProgramOptions,
    /// Build and start again whenever a source file, an asset or Cargo.toml changes
    #[arg(long)]
    watch: bool,
    #[command(flatten)]
    card: sd::CardOptions,
    /// Run without a window, and print the ROM's log
    #[arg(long)]
    headless: bool,
    /// The same with no emulator: build the game for this computer, and run it on a console in plain Rust
    #[arg(long, conflicts_with_all = ["core", "flashcart", "logo", "ds_only"])]
    host: bool,
    /// With --host, run so many consoles, whose radios hear each other. The first has the input, the sound and the card
    #[arg(long, value_name = "N", requires = "host", value_parser = clap::value_parser!(u8).range(1..=16))]
    consoles: Option<u8>,
    /// Have each console miss so many in a hundred of the others' frames
    #[arg(long, value_name = "PERCENT", requires = "consoles", value_parser = clap::value_parser!(u32).range(..=100))]
    loss: Option<u32>,
    /// Play in a browser, which needs no emulator
    #[arg(long, conflicts_with_all = ["rom", "windowless", "sd", "no_sd", "flashcart"])]
    web: bool,
    /// The port for --web to listen on, for this computer alone [default: 8256, or the next that is free]
    #[arg(long, requires = "web")]
    port: Option<u16>,
    #[command(flatten)]
    without_window: Headless,
}

#[derive(clap::Args)]
#[command(next_help_heading = "With --headless or --host")]
#[group(requires = "windowless", multiple = true, args = [
    "core", "frames", "screenshot", "screenshot_at", "screen", "audio", "input", "input_file", "expect_exit",
    "record", "record_frames",
])]
struct Headless {
    #[command(flatten)]
    emulator: emulator::Settings,
    /// Save the last frame
    #[arg(long, value_name = "OUT.png")]
    screenshot: Option<PathBuf>,
    /// Save an earlier frame; may be given many times
    #[arg(long, value_name = "FRAME=OUT.png", value_parser = parse_screenshot_at)]
    screenshot_at: Vec<(u32, PathBuf)>,
    /// Save an animation, as a GIF or a PNG, of two minutes at most
    #[arg(long, value_name = "OUT.gif")]
    record: Option<PathBuf>,
    /// Which frames to record: "30-150", or "30-" [default: all]
    #[arg(long, value_name = "FIRST-LAST", requires = "record", value_parser = emulator::parse_frames)]
    record_frames: Option<RangeInclusive<u32>>,
    /// Which screens a screenshot or an animation shows
    #[arg(long, value_enum, default_value = "both")]
    screen: Screens,
    /// Save the sound
    #[arg(long, value_name = "OUT.wav")]
    audio: Option<PathBuf>,
    /// What to press, by frame: "10: A; 20-50: LEFT+B; 60-70: touch 128,96; 75: blow; 80-: lid"
    #[arg(long, value_name = "SCRIPT", conflicts_with = "input_file")]
    input: Option<String>,
    /// The same from a file, with a step on each line
    #[arg(long, value_name = "FILE")]
    input_file: Option<PathBuf>,
    /// Fail if the game has not called `debug::exit` by the last frame
    #[arg(long)]
    expect_exit: bool,
}

fn parse_screenshot_at(text: &str) -> Result<(u32, PathBuf)> {
    let (frame, path) = text.split_once('=').context("expected FRAME=OUT.png")?;
    Ok((frame.parse()?, path.into()))
}

pub fn command(arguments: &Arguments) -> Result<()> {
    if let Some(rom) = arguments.rom.as_ref().filter(|_| arguments.host) {
        bail!(
            "{}: --host builds a game from its source, and cannot run a ROM. Use --headless for that",
            rom.display()
        );
    }
    ensure!(arguments.host || arguments.consoles.is_none(), "--consoles needs --host");
    // The options are checked before the game is got, which may mean a long build.
    let headless = &arguments.without_window;
    arguments.card.check()?;
    headless.check()?;
    if arguments.web {
        return arguments.serve();
    }
    if arguments.watch {
        return arguments.watch();
    }
    if arguments.host {
        let script = headless.script()?;
        return arguments.run_on_host(&arguments.program.build_for_host()?, &script, || false);
    }
    if arguments.headless {
        let (script, core) = (headless.script()?, cores::find(&headless.emulator.core)?);
        return arguments.run_on_core(&core, &arguments.rom()?, &script, || false);
    }
    let rom = arguments.rom()?;
    let melonds =
        cores::desktop().with_context(|| format!("cannot open {}", rom.path.display()))?;
    Launch::new(&melonds, &rom.path, arguments.card.slot(&rom)?)?.run()
}

impl Arguments {
    fn rom(&self) -> Result<Rom> {
        let Some(path) = &self.rom else {
            let rom = self.program.build(false)?.pop().context("cargo linked nothing")?;
            rom.save(&rom.path)?;
            return Ok(rom);
        };
        Rom::read(path)
    }

    fn run_on_core(
        &self,
        core: &Path,
        rom: &Rom,
        script: &Script,
        outdated: impl FnMut() -> bool,
    ) -> Result<()> {
        let emulator = Emulator::start(core, rom.bytes.clone(), 0, self.card.slot(rom)?)?;
        self.without_window.run(Emulated { emulator, rom }, script, outdated)
    }

    fn run_on_host(
        &self,
        program: &HostProgram,
        script: &Script,
        outdated: impl FnMut() -> bool,
    ) -> Result<()> {
        let card = self.card.for_host(&program.rom)?;
        let company = self.consoles.map(|count| (count, self.loss.unwrap_or(0)));
        let console = Hosted::start(program, card, self.card.delay(), company);
        self.without_window.run(console, script, outdated)
    }

    /// Serves the game's page until the tool is stopped.
    fn serve(&self) -> Result<()> {
        let (server, opened) = (Server::start(self.port)?, Once::new());
        let build = || self.program.build_for_web(false)?.pop().context("cargo linked nothing");
        let show = |site: &Site| -> Result<()> {
            site.save(&site.folder)?;
            server.show(site, self.watch);
            eprintln!("{:>12} {}", "Serving", server.address);
            opened.call_once(|| server.open());
            Ok(())
        };
        if self.watch {
            return self.on_each_change(build, |site| &site.inputs, |site, _| show(site));
        }
        show(&build()?)?;
        eprintln!("{:>12} until Ctrl-C", "Waiting");
        loop {
            thread::park();
        }
    }

    /// Returns only for a mistake that no change to a file can mend.
    fn watch(&self) -> Result<()> {
        let headless = &self.without_window;
        headless.input.as_deref().unwrap_or("").parse::<Script>().context("--input")?;
        if self.host {
            let build = || self.program.build_for_host();
            return self.on_each_change(
                build,
                |program| &program.inputs,
                |program, watcher| {
                    eprintln!("{:>12} {} on the host", "Running", program.name);
                    self.run_on_host(program, &headless.script()?, || watcher.has_changed())
                },
            );
        }
        let emulator =
            if self.headless { cores::find(&headless.emulator.core)? } else { cores::desktop()? };
        let mut window = None;
        let run = |rom: &Rom, watcher: &mut Watcher| {
            eprintln!("{:>12} {}", "Running", rom.path.display());
            if self.headless {
                let (script, outdated) = (headless.script()?, || watcher.has_changed());
                return sockets::apart(|| self.run_on_core(&emulator, rom, &script, outdated))?;
            }
            // The old one goes first, as both would write one save file.
            window = None;
            window = Some(Window::open(Launch::new(&emulator, &rom.path, self.card.slot(rom)?)?)?);
            Ok(())
        };
        self.on_each_change(|| self.rom(), |rom| &rom.inputs, run)
    }

    /// Builds and runs a game, now and whenever one of its inputs changes.
    fn on_each_change<Game>(
        &self,
        build: impl Fn() -> Result<Game>,
        inputs_of: fn(&Game) -> &[PathBuf],
        mut run: impl FnMut(&Game, &mut Watcher) -> Result<()>,
    ) -> Result<()> {
        let project = self.rom.is_none().then(|| {
            watch::project_folder(self.program.manifest())
                .context("there is no Cargo.toml, so there is nothing to watch")
        });
        let project = project.transpose()?;
        let named = [&self.rom, &self.program.logo, &self.without_window.input_file];
        let mut inputs = Vec::new();
        loop {
            let began = SystemTime::now();
            let game = build();
            let mut paths = Vec::from_iter(named.into_iter().flatten().cloned());
            match &game {
                Ok(game) => inputs = inputs_of(game).to_vec(),
                // The cure may be in a file that no build has read yet.
                Err(_) => paths.extend(project.clone()),
            }
            paths.extend_from_slice(&inputs);
            let mut watcher = Watcher::new(paths, began);

            match game.and_then(|game| run(&game, &mut watcher)) {
                Err(error) if is_broken_pipe(&error) => return Err(error),
                Err(error) => eprintln!("error: {error:#}"),
                Ok(()) => {}
            }
            eprintln!("{:>12} for a change; Ctrl-C stops", "Waiting");
            watcher.wait();
        }
    }
}

fn is_broken_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref().map(io::Error::kind) == Some(io::ErrorKind::BrokenPipe)
}

impl Headless {
    fn script(&self) -> Result<Script> {
        let script: Script = match &self.input_file {
            Some(path) => {
                files::read_text(path, MIB)?.parse().with_context(|| path.display().to_string())?
            }
            None => self.input.as_deref().unwrap_or("").parse().context("--input")?,
        };
        if let Some(warning) = script.warning(self.emulator.frames) {
            eprintln!("warning: {warning}");
        }
        Ok(script)
    }

    fn recorded_frames(&self) -> RangeInclusive<u32> {
        let (first, last) = self.record_frames.clone().unwrap_or(1..=u32::MAX).into_inner();
        first.max(1)..=last.min(self.emulator.frames)
    }

    fn check(&self) -> Result<()> {
        let frames = self.emulator.frames;
        for (frame, _) in &self.screenshot_at {
            ensure!(
                (1..=frames).contains(frame),
                "--screenshot-at {frame}: frames run from 1 to {frames}"
            );
        }
        if let Some(path) = &self.record {
            Format::of(path)?;
            let (first, last) = self.recorded_frames().into_inner();
            ensure!(first <= last, "--record-frames: frames run from 1 to {frames}");
            let most = animation::LONGEST.div_duration_f64(FRAME_TIME) as u32;
            ensure!(
                last - first < most,
                "{}: an animation has at most {most} frames, which is two minutes; pick some \
                 with --record-frames",
                path.display()
            );
        }
        Ok(())
    }

    /// If `outdated` ever says so, it stops there, and saves nothing more.
    fn run(
        &self,
        mut console: impl Console,
        script: &Script,
        mut outdated: impl FnMut() -> bool,
    ) -> Result<()> {
        let (frames, recorded) = (self.emulator.frames, self.recorded_frames());
        let animation = self.record.as_ref().map(|path| Animation::new(path, FRAME_TIME));
        let mut animation = animation.transpose()?;

        let (mut end, mut log) = (None, Vec::new());
        for frame in 1..=frames {
            if outdated() {
                return console.finish_writing();
            }
            end = console.step(script.at(frame), &mut log)?;
            io::stdout().write_all(&std::mem::take(&mut log))?;
            for (_, path) in self.screenshot_at.iter().filter(|shot| shot.0 == frame) {
                files::write(path, &console.screenshot(self.screen)?)?;
            }
            if self.audio.is_none() {
                console.take_sound();
            }
            if end.is_some() {
                // Let the last picture, or the crash screen, reach the display.
                for _ in 0..2 {
                    console.step(Controls::default(), &mut log)?;
                }
            }
            if let Some(animation) = animation.as_mut().filter(|_| recorded.contains(&frame)) {
                animation.push(console.picture(self.screen))?;
            }
            if end.is_some() {
                break;
            }
        }
        io::stdout().flush()?;
        if let Some(path) = &self.screenshot {
            files::write(path, &console.screenshot(self.screen)?)?;
        }
        if let Some(path) = &self.audio {
            files::write(path, &console.recording()?)?;
        }

        if end.is_none() {
            console.finish_writing()?;
        }

        // A crash matters more than the animation that it cut off.
        let saved = animation.map_or(Ok(()), Animation::finish);

        let name = console.name();
        match end {
            Some(End::Crashed(crash)) => {
                bail!("{name} crashed: {}", console.report(&crash).trim_end())
            }
            Some(End::Failed) => bail!("{name} exited with a failure"),
            None if self.expect_exit => bail!("{name} did not exit within {frames} frames"),
            Some(End::Succeeded) | None => saved,
        }
    }
}
