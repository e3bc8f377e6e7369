//! The tool as it is installed, and a project far from this repository.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use crate::harness::*;
use crate::picture::*;

fn build_folder() -> PathBuf {
    target_folder().join("tmp/outside build")
}

/// Other people's crates, and `core`, are taken from this repository's own build to save minutes.
fn command(program: impl AsRef<Path>, folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(program.as_ref());
    command.current_dir(folder).args(arguments);
    if program.as_ref().ends_with("cargo-ferrids") {
        command.env("CARGO_TARGET_DIR", target_folder());
    } else {
        command
            .env("CARGO_TARGET_DIR", build_folder())
            .env("CARGO_BUILD_BUILD_DIR", target_folder());
    }
    command
}

/// The working tree as a repository of one commit, whose name depends only on the files.
fn snapshot(folder: &Path) {
    let _ = fs::remove_dir_all(folder);
    let files =
        succeed(&mut command("git", &repository(), &["ls-files", "-co", "--exclude-standard"]));
    for file in text(&files.stdout).lines().filter(|file| repository().join(file).exists()) {
        fs::create_dir_all(folder.join(file).parent().unwrap()).unwrap();
        fs::copy(repository().join(file), folder.join(file)).unwrap();
    }
    for step in ["init", "add .", "-c user.name=test -c user.email=test commit -m snapshot"] {
        let mut git = command("git", folder, &step.split(' ').collect::<Vec<_>>());
        succeed(git.envs(
            ["GIT_AUTHOR_DATE", "GIT_COMMITTER_DATE"].map(|name| (name, "2004-11-21T00:00:00Z")),
        ));
    }
}

/// Installs the tool into `root`.
fn install(root: &Path, source: &[&str]) -> PathBuf {
    let install =
        ["install", "--debug", "--config=.cargo/config.toml", "--root", root.to_str().unwrap()];
    succeed(command(env!("CARGO"), root, &install).args(["--target-dir", "target"]).args(source));
    root.join("bin/cargo-ferrids")
}

/// Makes a project in `root`, and builds it.
fn make_project(tool: &Path, root: &Path) -> PathBuf {
    let project = root.join("My Game");
    succeed(&mut command(tool, root, &["new", "My Game"]));
    // With `--debug`, it shares a compilation of ferrids with `test`.
    let built = succeed(&mut command(tool, &project, &["build", "--debug", "--out", "game.nds"]));
    // Nothing else builds ferrids with none of its features.
    assert!(!text(&built.stderr).contains("warning"), "{}", text(&built.stderr));
    let top = Run::new(project.join("game.nds")).go().top;
    let wood = top.area((90, 50), (166, 130));
    assert!(
        wood.count(|[red, green, blue]| red > green && green > blue) > 6000
            && wood.colors().len() > 12
    );
    assert!(near(top.at(5, 5), [4, 8, 14], 1));
    project
}

fn scratch() -> TempDir {
    scratch_with(UNOPTIMISED_SDK.trim_start_matches("[profile]"))
}

/// Its settings for the host match this repository's, except that its own crates are not optimised.
fn scratch_with(settings: &str) -> TempDir {
    folder_with_config(&format!(
        "[profile]
        {settings}
        dev.debug = 'line-tables-only'
        dev.package.'*'.debug = false
        dev.package.ferrids.opt-level = 0
        dev.package.ferrids-arm7.opt-level = 0
        dev.package.ferrids-convert.opt-level = 0
        dev.package.color_quant.opt-level = 2
        dev.package.gif.opt-level = 2
        dev.package.sha2.opt-level = 3"
    ))
}

/// Replaces each file that the tutorial gives in full.
fn follow_tutorial(project: &Path) {
    let tutorial = fs::read_to_string(repository().join("docs/tutorial.md")).unwrap();
    for block in tutorial.split("```rust\n// ").skip(1) {
        let (file, code) = block.split("```").next().unwrap().split_once('\n').unwrap();
        fs::write(project.join(file), code).unwrap();
    }
}

#[test]
#[ignore = "`./dev bench --soak` runs it"]
fn soak_installed_from_git_it_makes_a_project() {
    let (scratch, source) = (scratch(), build_folder().join("git source"));
    snapshot(&source);
    let url = format!("file://{}", source.display());
    let tool = install(scratch.path(), &["--git", &url, "--locked", "cargo-ferrids"]);
    let project = make_project(&tool, scratch.path());
    assert!(fs::read_to_string(project.join("Cargo.toml")).unwrap().contains("git = \"file://"));
}

#[test]
fn a_new_project_follows_the_tutorial() {
    let (scratch, tool) = (scratch(), Path::new(env!("CARGO_BIN_EXE_cargo-ferrids")));
    let project = make_project(tool, scratch.path());
    let rom = fs::read(project.join("game.nds")).unwrap();
    let banner = &rom[crate::boot::word(&rom, 0x68)..];
    assert!(
        rom.starts_with(b"MY GAME\0") && banner[0x340..].starts_with(b"M\0y\0 \0G\0a\0m\0e\0\0\0")
    );
    // The crate fills its icon, and the default icon has clear corners.
    assert!(banner[0x20..0x220].iter().all(|pair| pair & 15 != 0));
    let run = |arguments: &[&str]| command(tool, &project, arguments);
    let tested = |mut command: Command| {
        assert!(text(&succeed(&mut command).stdout).contains("ok. 1 passed"))
    };
    tested(run(&["test"]));
    tested(command(env!("CARGO"), &project, &["test"]));

    follow_tutorial(&project);
    tested(run(&["test"]));
    tested(command(env!("CARGO"), &project, &["test"]));
    let build = || run(&["build", "--debug", "--out", "game.nds"]);
    succeed(&mut build());
    let game = Run::new(project.join("game.nds")).frames(70);
    let wood_at = |game: &Run, x| {
        game.go().top.area((x, 80), (x + 20, 100)).count(|[red, _, blue]| red > blue) > 300
    };
    let moved = game.input("20-59: RIGHT");
    assert!(wood_at(&game, 118) && !wood_at(&moved, 118) && wood_at(&moved, 195));

    // On the host it moves as far, and a crash names its line.
    let on_host = || run(&["run", "--host", "--debug", "--frames=70", "--input=20-59: RIGHT"]);
    succeed(on_host().arg("--screenshot=host.png"));
    let [top, _] = Picture::both(&project.join("host.png"));
    assert!(top.area((195, 80), (215, 100)).count(|[red, _, blue]| red > blue) > 300);
    let code = fs::read_to_string(project.join("src/lib.rs")).unwrap();
    let bank = "ds.textures.add_bank(ds.vram.a);";
    fs::write(project.join("src/lib.rs"), code.replace(bank, "")).unwrap();
    let line = code.lines().position(|line| line.contains("load_model")).unwrap() + 1;
    let message = fail(&mut on_host());
    // The line tables that `scratch` asks for have no modules' names.
    assert!(message.contains(&format!("in main at src/lib.rs:{line}:")), "{message}");
    fs::write(project.join("src/lib.rs"), code).unwrap();

    // Editing a file that the model names rebuilds the game, and a bad one stops the build.
    let texture = project.join("assets/crate.png");
    image::RgbImage::from_pixel(8, 8, [0, 255, 0].into()).save(&texture).unwrap();
    succeed(&mut build());
    assert!(mostly(1, game.go().top.at(128, 90)));
    fs::write(project.join("assets/crate.obj"), "v 0 0 0\nf 1 2 3\n").unwrap();
    let message = fail(&mut build());
    assert!(message.contains("crate.obj") && message.contains("line 2"), "{message}");
    fs::write(&texture, "text").unwrap();
    assert!(fail(&mut build()).contains("crate.png: it is not a PNG"));
}

#[test]
fn a_new_2d_project_is_played_and_follows_its_tutorial() {
    let (scratch, tool) = (scratch_with(""), Path::new(env!("CARGO_BIN_EXE_cargo-ferrids")));
    succeed(&mut command(tool, scratch.path(), &["new", "--2d", "My Fox"]));
    let project = scratch.path().join("My Fox");
    // The Last Lantern has the same features, so with its versions they share a compilation for the DS.
    fs::copy(repository().join("games/lantern/Cargo.lock"), project.join("Cargo.lock")).unwrap();
    let read = |file| fs::read_to_string(project.join(file)).unwrap();
    let sources = ["src/lib.rs", "src/main.rs", "tests/play.rs"].map(read).concat();
    assert!(sources.lines().count() < 200 && sources.contains("Saves::new(\"my-fox\""));
    let play = || {
        let output = succeed(&mut command(env!("CARGO"), &project, &["test", "--test=play"]));
        assert!(text(&output.stdout).contains("ok. 1 passed"));
        assert!(!text(&output.stderr).contains("warning"), "{}", text(&output.stderr));
    };
    play();

    let (tutorial, mut code) =
        (include_str!("../../../../docs/tutorial-2d.md"), read("src/lib.rs"));
    for step in tutorial.split("```rust\n// After: ").skip(1) {
        let (line, added) = step.split("```").next().unwrap().split_once('\n').unwrap();
        assert_eq!(code.matches(line).count(), 1, "{line}");
        code = code.replace(line, &format!("{line}\n{added}"));
    }
    fs::write(project.join("src/lib.rs"), &code).unwrap();
    play();
    succeed(&mut command(tool, &project, &["build", "--out", "game.nds"]));
    let game = Run::new(project.join("game.nds"));
    let foe = |top: &Picture| top.count(|color| near(color, [6, 2, 10], 0));
    let [start, at_the_pit] = [20, 175].map(|frames| game.frames(frames).holding("RIGHT").go().top);
    assert!(foe(&start) == 0 && foe(&at_the_pit) > 80, "{}", foe(&at_the_pit));
    // The first three coins are gone from where they were.
    let gold = |top: &Picture| top.count(|color| near(color, [26, 17, 3], 1));
    assert!(gold(&start) > 50 && gold(&game.frames(125).holding("RIGHT").go().top) == 0);

    fs::write(project.join("src/lib.rs"), code.replace("\"Coins\")", "\"Cons\")")).unwrap();
    let message = text(&command(env!("CARGO"), &project, &["build"]).output().unwrap().stderr);
    assert!(message.contains("`Cons`") && message.contains("Sky, Ground, Coins"), "{message}");
}

#[test]
#[ignore = "`./dev bench --soak` runs it"]
fn soak_installed_from_packaged_crates_it_makes_a_project() {
    let (scratch, crates) = (scratch(), build_folder().join("crates"));
    let package = [
        "package",
        "--workspace",
        "--exclude=*-rom*",
        "--exclude=manual",
        "--exclude=needs",
        "--no-verify",
        "--allow-dirty",
    ];
    succeed(&mut command(env!("CARGO"), &repository(), &package));
    let _ = fs::remove_dir_all(&crates);
    fs::create_dir_all(&crates).unwrap();
    let mut arguments = Vec::new();
    for name in [
        "ferrids",
        "ferrids-arm7",
        "ferrids-assets",
        "ferrids-convert",
        "ferrids-host",
        "ferrids-light",
        "ferrids-macros",
        "cargo-ferrids",
    ] {
        let full = format!("{name}-{}", env!("CARGO_PKG_VERSION"));
        // With today's date on each file, so that cargo sees that it is new.
        succeed(&mut command("tar", &crates, &["-xmf", &format!("../package/{full}.crate")]));
        let folder = crates.join(full).display().to_string();
        arguments.push(match name {
            "cargo-ferrids" => format!("--path={folder}"),
            _ => format!("--config=patch.crates-io.{name}.path='{folder}'"),
        });
    }
    let tool = install(scratch.path(), &arguments.iter().map(String::as_str).collect::<Vec<_>>());
    make_project(&tool, scratch.path());
}

#[test]
fn the_package_has_all_that_a_game_is_built_from() {
    let list = |program: &str, words: &str| {
        let words = Vec::from_iter(words.split(' '));
        text(&succeed(&mut command(program, &repository(), &words)).stdout)
    };
    let packaged = list(env!("CARGO"), "package --package ferrids --list --allow-dirty");
    let needed = list("git", "ls-files src linker build.rs armv5te-none-eabi.json");
    assert!(needed.contains("linker/arm9.ld"));
    let lacks = |file: &&str| !packaged.lines().any(|line| line == *file);
    assert_eq!(needed.lines().find(lacks), None);
}

#[test]
fn new_never_overwrites_and_then_writes_nothing() {
    let scratch = TempDir::new().unwrap();
    fs::create_dir(scratch.path().join("src")).unwrap();
    fs::write(scratch.path().join("src/main.rs"), "mine").unwrap();
    assert!(fail(tool().arg("new").arg(scratch.path())).contains("main.rs exists"));
    assert_eq!(fs::read_to_string(scratch.path().join("src/main.rs")).unwrap(), "mine");
    assert!(!scratch.path().join("Cargo.toml").exists());
}
