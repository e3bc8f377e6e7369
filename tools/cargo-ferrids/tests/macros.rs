//! The tool as the asset macros use it, and its cache of conversions.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, SystemTime};

use ferrids_convert::frames::Frames;
use ferrids_host::{Cache, Reply, Request};
use tempfile::TempDir;

const OBJ: &str = "mtllib a.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n";

fn ask(request: &Request, cache: &Path) -> Reply {
    let mut tool = Command::new(env!("CARGO_BIN_EXE_cargo-ferrids"));
    tool.args(request.to_arguments()).env("XDG_CACHE_HOME", cache);
    Reply::decode(&tool.output().unwrap().stdout).unwrap()
}

struct Game(TempDir);

impl Game {
    fn new() -> Self {
        let game = Self(TempDir::new().unwrap());
        game.save("a.obj", OBJ.as_bytes());
        game.save("a.mtl", b"newmtl a\nmap_Kd a.png\n");
        game
    }

    /// Always with one date, so that only the content can tell of a change.
    fn save(&self, name: &str, bytes: &[u8]) {
        let path = self.0.path().join(name);
        fs::write(&path, bytes).unwrap();
        let date = SystemTime::UNIX_EPOCH + Duration::from_secs(1 << 30);
        fs::File::options().write(true).open(path).unwrap().set_modified(date).unwrap();
    }

    fn paint(&self, color: [u8; 3]) {
        let picture =
            image::RgbaImage::from_pixel(8, 8, [color[0], color[1], color[2], 255].into());
        self.save("a.png", &ferrids_convert::picture::to_png(&picture).unwrap());
    }

    fn request(&self, scale: &str) -> Request {
        let (folders, options) = (vec![self.0.path().into()], vec![("scale".into(), scale.into())]);
        Request { kind: "model".into(), file: "a.obj".into(), folders, options }
    }

    fn ask_with(&self, scale: &str, cache: &Path) -> Reply {
        ask(&self.request(scale), cache)
    }

    /// The reply, which must be what it would be with no cache.
    fn ask(&self, scale: &str) -> Reply {
        let reply = self.ask_with(scale, &self.0.path().join("cache"));
        assert_eq!(reply, self.ask_with(scale, &self.0.path().join("a.obj/unwritable")));
        reply
    }

    fn stored(&self) -> Vec<(std::path::PathBuf, SystemTime)> {
        let folder = self.0.path().join("cache");
        let files = Cache::files(&folder).unwrap().into_iter().map(|file| folder.join(file.0));
        files.map(|file| (file.clone(), file.metadata().unwrap().modified().unwrap())).collect()
    }
}

#[test]
fn a_conversion_is_kept_until_anything_that_went_into_it_changes() {
    let game = Game::new();
    let bare = game.ask("1");
    assert!(bare.warnings[0].contains("a.png is missing"));
    let stored = game.stored();
    assert_eq!((game.ask("1"), stored.len()), (bare.clone(), 1));
    assert_eq!(game.stored(), stored, "it was converted again");

    game.paint([255, 0, 0]);
    let red = game.ask("1");
    game.paint([0, 0, 255]);
    let (blue, larger) = (game.ask("1"), game.ask("2"));
    assert_eq!((red.files.len(), red.warnings.len()), (3, 0));
    assert!(bare.code != red.code && red.code != blue.code && blue.code != larger.code);

    for (file, _) in game.stored() {
        let damaged = fs::read_to_string(&file).unwrap().replace("Pal", "Pax");
        fs::write(file, damaged).unwrap();
    }
    assert_eq!(game.ask("1"), blue);
    game.save("a.obj", b"f 1 2 3");
    assert!(game.ask("1").code.unwrap_err().contains("a.obj"));
}

#[test]
fn a_wrong_option_is_named_first_and_a_chosen_side_silences_scaling() {
    let game = Game::new();
    let stripes = image::RgbaImage::from_fn(512, 8, |x, y| [x as u8, 30 * y as u8, 0, 255].into());
    game.save("a.png", &ferrids_convert::picture::to_png(&stripes).unwrap());
    game.save(
        "a.obj",
        OBJ.replace("vt 0 0\nf 1/1 2/1 3/1", "vt 0 0\nvt 1 0\nvt 0 1\nf 1/1 2/2 3/3").as_bytes(),
    );
    let ask = |options: &[&str]| {
        let options = options.iter().map(|&name| (name.into(), "256".into())).collect();
        let mut tool = Command::new(env!("CARGO_BIN_EXE_cargo-ferrids"));
        tool.args(Request { options, ..game.request("") }.to_arguments());
        Reply::decode(&tool.env("XDG_CACHE_HOME", game.0.path()).output().unwrap().stdout).unwrap()
    };
    assert!(ask(&[]).warnings[0].contains("scaled from 512x8 to 256x8; set max_texture_side"));
    assert_eq!(ask(&["max_texture_side"]), Reply { warnings: vec![], ..ask(&[]) });
    for (options, error) in [
        (&["polygon"][..], "`polygon` is not one of the options: "),
        (&["scale", "scale"], "`scale` is given twice"),
        (&["clips"], "`clips` is for include_rig!"),
    ] {
        assert!(ask(options).code.unwrap_err().starts_with(error), "{error}");
    }
}

#[test]
fn a_macro_of_another_version_gets_nothing() {
    let mut arguments = Game::new().request("1").to_arguments();
    arguments[1] = "0.1.0-0000000000000000".into();
    let output =
        Command::new(env!("CARGO_BIN_EXE_cargo-ferrids")).args(arguments).output().unwrap();
    assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0));
}

#[test]
fn a_rom_path_must_be_in_the_folder_as_it_is_spelt() {
    let game = Game::new();
    game.save("Cargo.toml", b"[package.metadata.ferrids]\nfiles = 'data'\n");
    fs::create_dir(game.0.path().join("data")).unwrap();
    game.save("data/a.obj", b"");
    let ask = |file: &str| {
        let request =
            Request { kind: "path".into(), file: file.into(), options: vec![], ..game.request("") };
        let mut tool = Command::new(env!("CARGO_BIN_EXE_cargo-ferrids"));
        Reply::decode(&tool.args(request.to_arguments()).output().unwrap().stdout).unwrap().code
    };
    assert_eq!(ask("a.obj").unwrap(), "\"a.obj\"");
    assert!(ask("A.obj").is_err_and(|error| error.ends_with("which has: a.obj")));
    fs::remove_file(game.0.path().join("data/a.obj")).unwrap();
    assert!(ask("a.obj").unwrap_err().starts_with("there is no `a.obj`"));
}

#[test]
fn every_macro_takes_an_aseprite_file_as_it_does_a_png_of_its_frames() {
    const MAP: &str = r#"<map orientation="orthogonal" width="1" height="1" tilewidth="8" tileheight="8">
        <tileset firstgid="1" name="a" tilewidth="8" tileheight="8" tilecount="15" columns="3">
        <image source="art" width="24" height="40"/></tileset>
        <layer name="a" width="1" height="1"><data encoding="csv">8</data></layer></map>"#;
    let robot = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../../examples/tiled_map/assets/robot.aseprite");
    let frames = Frames::read(&robot, &Default::default(), &mut Default::default()).unwrap().images;
    let pixels = frames.iter().flat_map(|frame| frame.as_raw()).copied().collect();
    let sheet = image::RgbaImage::from_raw(24, 5 * 40, pixels).unwrap();
    let game = Game::new();
    game.save("a.mtl", b"newmtl a\nmap_Kd art\n");
    game.save("a.tmx", MAP.as_bytes());
    for (kind, file, options) in [
        ("texture", "art", &[("resize", "pad")][..]),
        ("texture_file", "art", &[("resize", "pad")]),
        ("image", "art", &[]),
        ("tiles", "art", &[]),
        ("font", "art", &[("cell", "8x8")]),
        ("model", "a.obj", &[]),
        ("map", "a.tmx", &[]),
        ("sprite", "art", &[("size", "8x8")]),
    ] {
        let options = options.iter().map(|&(name, value)| (name.into(), value.into())).collect();
        let request =
            Request { kind: kind.into(), file: file.into(), options, ..game.request("1") };
        let png =
            ferrids_convert::picture::to_png(if kind == "sprite" { &sheet } else { &frames[0] });
        let [layered, flat] = [fs::read(&robot).unwrap(), png.unwrap()].map(|bytes| {
            game.save("art", &bytes);
            ask(&request, &game.0.path().join("cache"))
        });
        assert_eq!(layered.code.unwrap(), flat.code.unwrap(), "{kind}");
        let warns = layered.warnings.iter().any(|it| it.contains("art: it has 5 frames, and only"));
        assert_eq!(warns, kind != "sprite", "{kind}");
    }
}
