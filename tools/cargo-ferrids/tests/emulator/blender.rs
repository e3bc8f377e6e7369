//! `.blend` and FBX files: with a shell script that stands in for Blender, and with Blender itself.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::Command;

use ferrids_host::{Reply, Request};
use tempfile::TempDir;

use crate::harness::{fail, repository, succeed, text, tool};

/// Reports as `export.py` does, and gives the wizard.
const WORKS: &str = r#"printf 'version 4.2\nfile %s\nwarning it is odd\ndone \n' "$HERE/skin.png" > "$out/report.txt"
    cp "$WIZARD" "$out/out.glb""#;

struct Studio(TempDir);

impl Studio {
    fn new() -> Self {
        Self(tempfile::Builder::new().prefix("with spaces ").tempdir().unwrap())
    }

    /// With a stand-in that notes its arguments, and then does this.
    fn with(script: &str) -> Self {
        let studio = Self::new();
        let start = "#!/bin/sh\necho \"$*\" >> \"$HERE/runs\"\nshift $(($# - 2)); out=$1\n";
        // By another process, or one that a neighbouring test forks could hold it open for writing.
        studio.write("script", format!("{start}{script}\n"));
        succeed(Command::new("cp").args([studio.path("script"), studio.path("blender")]));
        fs::set_permissions(studio.path("blender"), fs::Permissions::from_mode(0o755)).unwrap();
        studio.write("-a room.blend", "BLENDER-v402");
        studio
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    fn tool(&self) -> Command {
        let mut tool = tool();
        tool.current_dir(&self.0).env("XDG_CACHE_HOME", self.path("cache"));
        if self.path("blender").exists() {
            tool.env("FERRIDS_BLENDER", self.path("blender")).env("HERE", self.0.path());
            tool.env("WIZARD", repository().join("examples/assets/wizard.glb"));
        }
        tool
    }

    fn model(&self, name: &str) -> Command {
        let mut tool = self.tool();
        tool.args(["model", "--out", "list.bin", "--", name]);
        tool
    }

    /// As a macro asks.
    fn include(&self, kind: &str, file: &str) -> Reply {
        let folders = vec![self.0.path().into()];
        let request = Request { kind: kind.into(), file: file.into(), folders, options: vec![] };
        Reply::decode(&succeed(self.tool().args(request.to_arguments())).stdout).unwrap()
    }

    fn runs(&self) -> Vec<String> {
        fs::read_to_string(self.path("runs")).unwrap_or_default().lines().map(From::from).collect()
    }
}

#[test]
fn blender_is_run_once_for_each_save_of_a_file_or_of_what_it_links() {
    let studio = Studio::with(WORKS);
    let include = |kind| (studio.include(kind, "-a room.blend"), studio.runs().len());
    let (model, runs) = include("model");
    assert!(
        model.code.is_ok() && model.warnings[0].ends_with("room.blend: it is odd"),
        "{model:?}"
    );
    assert_eq!((model.files.len(), runs, include("collision").1), (1, 1, 1));

    // Cargo and `--watch` follow the files of a reply.
    for (skin, expected) in [("new", 2), ("new", 2), ("changed", 3)] {
        studio.write("skin.png", skin);
        let (model, runs) = include("model");
        assert!(model.files[1].ends_with("skin.png") && runs == expected, "{skin}: {runs}");
    }
    studio.write("-a room.blend", "BLENDER-v405");
    let warnings = text(&succeed(&mut studio.model("-a room.blend")).stderr);
    assert!(warnings.contains("saved by Blender 4.5") && studio.runs().len() == 4, "{warnings}");

    let run = &studio.runs()[3];
    let (options, ours) = run.split_once(" -- ").unwrap();
    assert!(options.contains("--factory-startup --disable-autoexec") && !options.contains("room"));
    assert!(ours.starts_with("blend /") && ours.contains("/-a room.blend "), "{run}");
}

#[test]
fn what_goes_wrong_in_blender_is_named() {
    let report = |lines: &str| format!("printf '{lines}' > \"$out/report.txt\"");
    for (script, expected) in [
        (report("version 4.2\\nerror it is bent\\n"), "it is bent"),
        (report("version 4.2\\n") + "; echo Oops; exit 3", "may be damaged\n  Oops"),
        (report("version 3.6\\ndone \\n"), "it was saved by Blender 4.2, but "),
        (report("version 2.93\\ndone \\n"), "is Blender 2.93, and 3.4 or later is needed"),
        (report("version 4.2\\ndone \\n"), "Blender's export: cannot read"),
        ("true".into(), "it may not be Blender"),
        (
            "exec sleep 60".into(),
            "stopped after 0 seconds; if it needs more, set FERRIDS_BLENDER_S",
        ),
    ] {
        let studio = Studio::with(&script);
        let seconds = if script.contains("sleep") { "0" } else { "60" };
        let error = fail(studio.model("-a room.blend").env("FERRIDS_BLENDER_SECONDS", seconds));
        assert!(error.contains("-a room.blend: ") && error.contains(expected), "{error}");
        assert!(!studio.path("list.bin").exists());
    }
}

#[test]
fn without_blender_the_error_says_what_to_export() {
    let studio = Studio::new();
    // A frame of Zstandard with one raw block, and a gzip member with one stored block.
    let zstd = [&b"\x28\xB5\x2F\xFD\x20\x11\x89\0\0"[..], b"BLENDER17-01v0500"].concat();
    let gzip =
        [&b"\x1F\x8B\x08\0\0\0\0\0\0\x03\x01\x14\0\xEB\xFF"[..], b"BLENDER-v279REND...."].concat();
    for (name, bytes) in [
        ("a.blend", &zstd[..]),
        ("b.blend", &gzip),
        ("a.glb", b"Kaydara FBX Binary  \0"),
        ("a.fbx", b"\xEF\xBB\xBF; FBX 7.4.0 project file"),
    ] {
        studio.write(name, bytes);
        let error = fail(studio.model(name).env("FERRIDS_BLENDER", "nowhere/blender"));
        assert!(error.contains(name) && error.contains("FERRIDS_BLENDER is nowhere/blender"));
        assert!(error.contains("tick Custom Properties, Cameras and Punctual Lights"), "{error}");
    }
    if cfg!(target_os = "linux") {
        let error = fail(studio.model("a.fbx").env_remove("FERRIDS_BLENDER").env("PATH", ""));
        assert!(error.contains("Blender was not found; install it"), "{error}");
    }
    studio.write("a.blend", "");
    assert!(fail(&mut studio.model("a.blend")).contains("a.blend: it is damaged"));
}

#[needs::blender]
fn blender_itself_exports_what_it_shows_and_runs_no_script_of_the_file() {
    let studio = Studio::new();
    let preferences = studio.path("preferences");
    fs::create_dir(&preferences).unwrap();
    let mut make = Command::new(ferrids_convert::blender::find().unwrap());
    make.args(["--background", "--factory-startup", "--python-exit-code", "1", "--python"]);
    make.arg(repository().join("tools/cargo-ferrids/tests/emulator/blender.py"));
    succeed(make.current_dir(&studio.0).env("BLENDER_USER_CONFIG", &preferences));
    // The file's scripts work, where they are allowed.
    for marker in ["text ran", "driver ran"] {
        fs::remove_file(studio.path(marker)).unwrap();
    }

    for name in ["-a room.blend", "a room.fbx"] {
        let output = succeed(studio.model(name).env("BLENDER_USER_CONFIG", &preferences));
        let said = text(&output.stdout) + &text(&output.stderr);
        // Three cubes by a modifier, and a linked one. The hidden one is left out.
        assert!(said.contains("polygons: 24 "), "{said}");
        assert_eq!(said.contains("its scripts are never run"), name.ends_with("blend"), "{said}");
        assert!(!studio.path("text ran").exists() && !studio.path("driver ran").exists());
    }
    let rig = studio.include("rig", "-a room.blend");
    assert!(rig.code.unwrap().contains("Rise"));
    let names = rig.files.iter().map(|file| file.rsplit('/').next().unwrap());
    assert!(names.eq(["-a room.blend", "library.blend", "skin.png"]), "{:?}", rig.files);

    let preview = ["preview", "./-a room.blend", "--level", "--bounces", "0", "--out", "lit.png"];
    succeed(studio.tool().args(preview).args(["--polygons", "0"]));
    let top = image::open(studio.path("lit.png")).unwrap().into_rgb8().get_pixel(128, 96).0;
    // The linked cube shows 0.8 of the sky, and of 100 W / (pi d)^2 times two cosines: 0.48.
    assert!(top[0].abs_diff(184) < 24 && top[1] == 0 && top[2].abs_diff(231) < 16, "{top:?}");
}
