//! `cargo ferrids build`: from source to a ROM, or a web page.

mod arm7;
mod cargo;
mod compile;
mod frames;
mod hints;
mod host;
mod metadata;
mod progress;
mod project;
mod seed;
mod selection;
mod sysroot;
mod toolchain;
mod web;

use std::path::{Path, PathBuf};
use std::thread;

use anyhow::{Context, Result, ensure};
use arm7::Arm7;
use compile::Compiler;
use ferrids_convert::files::{self, MIB};
use ferrids_host::Cache;
pub use host::HostProgram;
use metadata::Metadata;
pub use project::{Options, Project};
pub use selection::Selection;
pub use toolchain::Toolchain;

use crate::rom::{self, Header, Logo, Program};
use crate::web::{Game, INDEX, Site};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    program: ProgramOptions,
    /// Build every example
    #[arg(long, conflicts_with_all = ["example", "bin"])]
    examples: bool,
    /// Write a folder that plays in a browser, with the ROM in it
    #[arg(long)]
    web: bool,
    /// Where to write the ROM, or with --examples or --web the folder [default: in target/ferrids]
    #[arg(long, value_name = "ROM.nds")]
    out: Option<PathBuf>,
}

/// Which program.
#[derive(clap::Args)]
pub struct Choice {
    /// The example to use
    #[arg(long, value_name = "NAME", conflicts_with = "bin")]
    example: Option<String>,
    /// The program to use, if the package has several
    #[arg(long, value_name = "NAME")]
    bin: Option<String>,
    #[command(flatten)]
    project: Options,
}

impl Choice {
    /// With the features that the example requires, or that all of them do.
    fn project(&self, all_examples: bool) -> Result<Project> {
        self.project_for(&sysroot::ARM9, all_examples)
    }

    fn project_for(&self, processor: &sysroot::Processor, all_examples: bool) -> Result<Project> {
        let mut project = Project::find_for(&self.project, processor)?;
        project.require_features_of(|name| all_examples || self.example.as_deref() == Some(name));
        Ok(project)
    }

    fn selection<'a>(&'a self, project: &'a Project) -> Result<Selection<'a>> {
        Ok(match (&self.example, &self.bin) {
            (Some(example), _) => Selection::Example(example),
            (None, Some(bin)) => Selection::Program(bin),
            (None, None) => Selection::Program(project.default_program()?),
        })
    }

    /// Where the program's latest build left its ELF.
    pub fn last_elf(&self) -> Result<PathBuf> {
        let project = Project::find(&self.project)?;
        let name = match self.example.as_ref().or(self.bin.as_ref()) {
            Some(name) => name,
            None => project.default_program()?,
        };
        Ok(project.output.join(format!("{name}.elf")))
    }
}

/// Which program to build, and how.
#[derive(clap::Args)]
pub struct ProgramOptions {
    #[command(flatten)]
    choice: Choice,
    /// Turn on debug assertions and overflow checks
    #[arg(long)]
    debug: bool,
    /// The header's logo: its 156 bytes, or a ROM to copy them from
    #[arg(long, value_name = "FILE")]
    pub logo: Option<PathBuf>,
    /// Use the plain layout that old flashcart menus need. It never starts in DSi mode
    #[arg(long)]
    ds_only: bool,
}

/// A packed ROM.
pub struct Rom {
    pub bytes: Vec<u8>,
    /// Where it belongs unless the user says otherwise.
    pub path: PathBuf,
    /// The ARM9's program with its names and lines, if it was just built.
    pub elf: Option<Vec<u8>>,
    /// The manifest, and every source file and asset, if it was just built.
    pub inputs: Vec<PathBuf>,
}

impl Rom {
    pub fn read(path: &Path) -> Result<Self> {
        let bytes = files::read(path, 512 * MIB)?;
        rom::arm9_of(&bytes).with_context(|| path.display().to_string())?;
        Ok(Self { bytes, path: path.into(), elf: None, inputs: Vec::new() })
    }

    /// Writes the ROM to `path`, and its ELF beside where the ROM belongs.
    pub fn save(&self, path: &Path) -> Result<()> {
        let elf = self.elf.as_ref().map(|elf| (self.path.with_extension("elf"), elf));
        files::write_all(&Vec::from_iter(elf.into_iter().chain([(path.into(), &self.bytes)])))
    }
}

pub fn command(arguments: &Arguments) -> Result<()> {
    if arguments.web {
        for site in arguments.program.build_for_web(arguments.examples)? {
            let folder = match (&arguments.out, site.folder.file_name()) {
                (Some(folder), Some(name)) if arguments.examples => folder.join(name),
                (out, _) => out.clone().unwrap_or_else(|| site.folder.clone()),
            };
            site.save(&folder)?;
            eprintln!("{:>12} {}", "Packed", folder.join(INDEX).display());
        }
        return Ok(());
    }
    for rom in arguments.program.build(arguments.examples)? {
        let path = match (&arguments.out, rom.path.file_name()) {
            (Some(folder), Some(name)) if arguments.examples => folder.join(name),
            (out, _) => out.clone().unwrap_or_else(|| rom.path.clone()),
        };
        rom.save(&path)?;
        eprintln!("{:>12} {}", "Packed", path.display());
    }
    Ok(())
}

impl ProgramOptions {
    /// The file that `--manifest-path` names.
    pub fn manifest(&self) -> Option<&Path> {
        self.choice.project.manifest_path.as_deref()
    }

    pub fn build(&self, all_examples: bool) -> Result<Vec<Rom>> {
        let logo = self.logo.as_deref().map(Logo::read).transpose()?;
        let project = self.choice.project(all_examples)?;
        let selection =
            if all_examples { Selection::AllExamples } else { self.choice.selection(&project)? };
        roms(&project, &selection, self.debug, &Header { logo, ds_only: self.ds_only })
    }

    /// Each program's page, with its ROM. The two are compiled side by side.
    pub fn build_for_web(&self, all_examples: bool) -> Result<Vec<Site>> {
        let project = self.choice.project_for(&sysroot::BROWSER, all_examples)?;
        ensure!(
            project.sdk.join("src/host/web").is_dir(),
            "{} depends on a ferrids that is too old for --web, in {}. Update it",
            project.package.manifest_path,
            project.sdk.display()
        );
        let selection =
            if all_examples { Selection::AllExamples } else { self.choice.selection(&project)? };
        let mut metadata = Metadata::read(&project.package)?;
        selection.names().iter().try_for_each(|name| metadata.check(name))?;
        let (roms, modules) = thread::scope(|scope| {
            let modules = scope.spawn(|| {
                with_compiler(&project, |compiler| compiler.build_for_web(&selection, self.debug))
            });
            (self.build(all_examples), modules.join().expect("building does not panic"))
        });
        // Both are in order of name.
        let site = |(rom, (name, module)): (Rom, (String, Vec<u8>))| -> Result<Site> {
            rom.save(&rom.path)?;
            let (banner, files) = (&metadata.banner(&name)?, metadata.files(&name)?);
            let game = Game { name: &name, banner, module, files, rom: rom.bytes };
            let files = game.into_files().with_context(|| format!("cannot pack `{name}`"))?;
            Ok(Site { files, folder: project.output.join("web").join(&name), inputs: rom.inputs })
        };
        roms?.into_iter().zip(modules?).map(site).collect()
    }

    pub fn build_for_host(&self) -> Result<HostProgram> {
        let project = self.choice.project(false)?;
        host::build(&project, &self.choice.selection(&project)?, self.debug)
    }
}

/// Builds and packs the programs that `selection` picks.
pub fn roms(
    project: &Project,
    selection: &Selection<'_>,
    checks: bool,
    header: &Header,
) -> Result<Vec<Rom>> {
    let mut metadata = Metadata::read(&project.package)?;
    match selection.names() {
        // No program has this name, so it gets what they all share.
        [] => metadata.check("")?,
        names => names.iter().try_for_each(|name| metadata.check(name))?,
    }
    // Cargo gives a program one path whatever its features, and unlocks it before it is read here.
    let _lock = Cache::lock(&project.output.join(".lock"), "another build of this project")
        .with_context(|| format!("cannot write to {}", project.output.display()))?;
    let programs: Vec<_> = with_compiler(project, |compiler| {
        let arm7 = Arm7::new(compiler)?;
        let programs = arm7.prepare_during(|| compiler.build(selection, checks))?;
        let with_arm7 = |elf: cargo::Elf| {
            let linked = files::read(&elf.path, 512 * MIB)?;
            Ok((arm7.serving(&linked)?, linked, elf))
        };
        programs.into_iter().map(with_arm7).collect()
    })?;
    let pack = |(arm7, linked, elf): (Program, Vec<u8>, cargo::Elf)| -> Result<Rom> {
        let arm9 = Program::parse(&linked).with_context(|| elf.path.display().to_string())?;
        let (banner, tree) = (metadata.banner(&elf.name)?, metadata.files(&elf.name)?);
        let bytes = rom::pack(&arm9, &arm7, &banner, header, tree);
        let bytes = bytes.with_context(|| format!("cannot pack `{}`", elf.name))?;
        for warning in [frames::warning(&linked), header.warning(&arm9)].into_iter().flatten() {
            eprintln!("warning: in `{}`, {warning}", elf.name);
        }
        let path = project.output.join(format!("{}.nds", elf.name));
        let mut inputs = elf.inputs();
        inputs.push(project.package.manifest_path.clone().into());
        inputs.extend(tree.into_iter().flat_map(rom::Tree::inputs));
        Ok(Rom { bytes, path, elf: Some(linked), inputs })
    };
    programs.into_iter().map(pack).collect()
}

/// Does `work`, and does it again if it failed because the cache was deleted under it.
fn with_compiler<T>(project: &Project, work: impl Fn(&Compiler<'_>) -> Result<T>) -> Result<T> {
    loop {
        let cache = Cache::open(&project.output.join("cache"));
        match Compiler::new(project, &cache).and_then(|compiler| work(&compiler)) {
            Err(_) if cache.was_deleted() => {
                eprintln!("{:>12} again: the cache was deleted", "Starting")
            }
            result => return result,
        }
    }
}

#[derive(clap::Args)]
pub struct ClippyArguments {
    #[command(flatten)]
    project: Options,
    /// Lint options, such as `-D warnings`
    #[arg(last = true)]
    lints: Vec<String>,
}

/// `cargo ferrids clippy`: the library, programs, examples and `ds` tests, and the ARM7's program.
pub fn clippy(arguments: &ClippyArguments) -> Result<()> {
    let mut project = Project::find(&arguments.project)?;
    project.require_features_of(|_| true);
    with_compiler(&project, |compiler| {
        let mut arm9 = compiler.arm9("clippy");
        let has_library = project.package.targets.iter().any(|target| target.is_lib());
        arm9.args(has_library.then_some("--lib")).args(["--bins", "--examples"]);
        arm9.args(Selection::console_tests(&project).cargo_arguments());
        for mut clippy in [arm9, compiler.arm7("clippy", &project.output.join("arm7"))] {
            clippy.arg("--").args(&arguments.lints);
            cargo::run(clippy).context("clippy found faults")?;
        }
        Ok(())
    })
}
