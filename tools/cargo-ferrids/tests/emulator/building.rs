//! What projects share through the user's cache.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, thread};

use tempfile::TempDir;

use crate::harness::*;
use crate::picture::*;

/// A new project, always of one name, whose sky is `blue`.
fn project(parent: &Path, blue: u8) -> PathBuf {
    let folder = parent.join(blue.to_string()).join("game");
    succeed(tool().arg("new").arg(&folder));
    let code = fs::read_to_string(folder.join("src/lib.rs")).unwrap();
    let code = code.replace("rgb!(4, 8, 14)", &format!("rgb!(4, 8, {blue})"));
    fs::write(folder.join("src/lib.rs"), code).unwrap();
    folder
}

fn build(project: &Path) -> Command {
    let mut build = tool();
    build.current_dir(project).env_remove("CARGO_TARGET_DIR").args(["build", "--out=game.nds"]);
    build
}

fn assert_sky(project: &Path, blue: i32) {
    assert!(near(Run::new(project.join("game.nds")).go().top.at(5, 5), [4, 8, blue], 1));
}

#[test]
fn later_projects_compile_only_themselves_even_at_once_or_after_a_kill() {
    let parent = folder_with_config(UNOPTIMISED_SDK);
    let [first, second, third] = [0, 15, 30].map(|blue| project(parent.path(), blue));
    succeed(&mut build(&first));
    let messages = text(&succeed(&mut build(&second)).stderr);
    assert!(!messages.contains("Building") && !messages.contains("Blocking"), "{messages}");
    assert!(
        !messages.contains("Compiling syn") && messages.contains("Compiling game"),
        "{messages}"
    );

    let mut doomed = build(&third).stderr(Stdio::piped()).spawn().unwrap();
    std::io::Read::read_exact(doomed.stderr.as_mut().unwrap(), &mut [0]).unwrap();
    doomed.kill().and_then(|()| doomed.wait()).unwrap();
    thread::scope(|scope| (0..2).for_each(|_| _ = scope.spawn(|| succeed(&mut build(&third)))));
    for (project, blue) in [(first, 0), (second, 15), (third, 30)] {
        assert_sky(&project, blue);
    }
}

#[test]
#[ignore = "`./dev bench --soak` runs it"]
fn soak_a_project_passes_its_host_tests_with_no_tool_of_its_version() {
    let parent = TempDir::new().unwrap();
    let project = project(parent.path(), 14);
    // As the first release's `new` wrote it.
    let manifest = fs::read_to_string(project.join("Cargo.toml")).unwrap();
    let old = "[profile.dev.package.ferrids-convert]\nopt-level = 2\n";
    fs::write(project.join("Cargo.toml"), manifest + old).unwrap();

    let has_no_tool =
        |folder: &PathBuf| which::which_in("cargo-ferrids", Some(folder), ".").is_err();
    let path =
        env::split_paths(&env::var_os("PATH").unwrap()).filter(has_no_tool).collect::<Vec<_>>();
    let mut test = Command::new(env!("CARGO"));
    test.current_dir(&project).args(["test", "--lib"]).env("PATH", env::join_paths(path).unwrap());
    test.env("RUSTC", Path::new(env!("CARGO")).with_file_name("rustc"));
    // A program that succeeds, but gives no reply of this version.
    test.env("FERRIDS_TOOL", "echo").env("XDG_CACHE_HOME", parent.path().join("cache"));
    test.env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "0").env_remove("CARGO_TARGET_DIR");
    let output = succeed(&mut test);
    let messages = text(&output.stderr);
    assert!(
        messages.contains("the asset converters, once") && !messages.contains("warning"),
        "{messages}"
    );
    assert!(text(&output.stdout).contains("holding_a_keeps_the_crate_still ... ok"));

    let clean = succeed(tool().arg("clean").env("XDG_CACHE_HOME", parent.path().join("cache")));
    assert!(
        text(&clean.stderr).contains("Removed")
            && !parent.path().join("cache/ferrids/built").exists()
    );
}
