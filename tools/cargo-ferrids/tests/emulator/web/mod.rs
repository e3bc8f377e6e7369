//! `build --web` and `run --web`, in Chromium.

mod chromium;
mod game;

use std::fs;
use std::io::{Read, Write};
use std::net::TcpStream;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use base64::prelude::{BASE64_STANDARD, Engine};
use chromium::Chromium;
use ferrids::host::Machine;
use ferrids::input::Keys;
use ferrids::storage::io::{Read as _, Write as _};
use ferrids::storage::sd;
use serde_json::json;

use crate::harness::*;
use crate::watch::Watching;

const TITLE: &str = r#"A <b>"bold"</b> & {{style}} game"#;

fn folder(name: &str) -> PathBuf {
    target_folder().join("tmp/web").join(name)
}

fn in_project(arguments: &str) -> Command {
    let mut command = tool();
    command.current_dir(folder("project")).env("CARGO_TARGET_DIR", target_folder());
    command.args(arguments.split(' '));
    command
}

/// A new project with a second program, and the pages of both. With The Last Lantern's features and
/// versions, its ROMs share that game's compilation of ferrids.
static PAGES: LazyLock<[PathBuf; 2]> = LazyLock::new(|| {
    let _ = fs::remove_dir_all(folder(""));
    let project = folder("project");
    succeed(tool().args(["new", "--name=crate-page"]).arg(&project));
    fs::copy(repository().join("games/lantern/Cargo.lock"), project.join("Cargo.lock")).unwrap();
    let manifest = fs::read_to_string(project.join("Cargo.toml")).unwrap();
    let more = format!("title = '{TITLE}'\nfiles = 'assets'");
    let manifest = manifest.replace("title = \"crate-page\"", &more);
    let manifest = manifest.replace("ferrids = {", "ferrids = { features = ['alloc', 'save'],");
    fs::write(project.join("Cargo.toml"), manifest).unwrap();
    let main = "#[ferrids::entry] fn main(ds: Ds) -> ! { play(ds) }";
    let source = format!("#![no_std]\n#![no_main]\n{}{main}", include_str!("game.rs"));
    ferrids_convert::files::write(&project.join("src/bin/all.rs"), source.as_bytes()).unwrap();
    ["crate-page", "all"].map(|name| {
        succeed(in_project("build --web --bin").arg(name).arg("--out").arg(folder(name)));
        folder(name)
    })
});

fn open(test: &str, page: &Path) -> Chromium {
    let mut browser = Chromium::start(&folder(test), &[]);
    browser.prepare(include_str!("steps.js"));
    browser.open_folder(page);
    browser
}

impl Chromium {
    fn step(&mut self, frames: u32) -> &mut Self {
        self.get(&format!("step({frames})"));
        self
    }

    fn key(&mut self, way: &str, key: &str) -> &mut Self {
        self.call("Input.dispatchKeyEvent", json!({"type": way, "key": key, "code": key}));
        self
    }

    fn press(&mut self, key: &str) -> &mut Self {
        self.key("keyDown", key).step(1).key("keyUp", key).step(1)
    }

    /// A place in an element, from 0 to 1 across it.
    fn place(&mut self, query: &str, x: f64, y: f64) -> serde_json::Value {
        self.get(&format!(
            "(box => ({{x: box.x + {x} * box.width, y: box.y + {y} * box.height}}))\
             (document.querySelector('{query}').getBoundingClientRect())"
        ))
    }

    fn screen(&mut self, id: &str) -> Vec<[u8; 3]> {
        let png = BASE64_STANDARD.decode(self.get(&format!("picture('{id}')")).as_str().unwrap());
        image::load_from_memory(&png.unwrap()).unwrap().into_rgb8().as_chunks().0.into()
    }

    #[track_caller]
    fn assert_shows(&mut self, ds: &mut Machine) {
        assert!(self.screen("top") == ds.top().pixels(), "the top screens differ");
        assert!(self.screen("bottom") == ds.bottom().pixels(), "the touch screens differ");
    }

    fn notice(&mut self) -> String {
        self.get("until(() => !$('#notice').hidden).then(() => $('#notice p').innerText)")
            .as_str()
            .unwrap()
            .into()
    }

    fn pick(&mut self, input: &str, path: &Path) {
        let root = self.call("DOM.getDocument", json!({}))["root"]["nodeId"].take();
        let node = self.call("DOM.querySelector", json!({"nodeId": root, "selector": input}));
        self.get("window.before = playing, window.confirm = () => true, tell()");
        self.call("DOM.setFileInputFiles", json!({"nodeId": node["nodeId"], "files": [path]}));
        self.get("until(() => playing !== before || !$('#notice').hidden)");
    }
}

#[test]
fn the_template_plays_from_disk_and_asks_for_nothing_else() {
    let page = &PAGES[0];
    let mut browser = open("template", page);
    browser.key("keyDown", "x").step(10);
    let stored = image::open(folder("project/tests/pictures/crate.png")).unwrap().into_rgb8();
    assert!(browser.screen("top") == stored.as_chunks().0);
    assert!(browser.key("keyUp", "x").step(10).screen("top") != stored.as_chunks().0);

    let titles = browser.get("[document.title, $('h1').innerText, $('header img').naturalWidth]");
    assert_eq!(titles, json!([TITLE, TITLE, 32]));
    let rom = page.join(browser.get("$('nav a').getAttribute('href')").as_str().unwrap());
    assert_eq!(Run::new(rom).go().top.at(5, 5), [4, 8, 14]);
    let size = |name| fs::metadata(page.join(name)).unwrap().len();
    assert!(size("index.html") + size("game.js") < 1 << 20);
    assert_eq!(fs::read_dir(page).unwrap().count(), 3);
    let asked = browser.events.iter().filter_map(|it| it["params"]["request"]["url"].as_str());
    let files = asked.filter(|address| !address.starts_with("data:"));
    assert_eq!(files.map(|address| &address[..5]).collect::<Vec<_>>(), ["file:"; 2]);

    browser.prepare("delete WebAssembly.Suspending");
    browser.open_folder(page);
    assert!(browser.notice().starts_with("This browser cannot run the game"));
}

#[test]
fn keys_and_the_mouse_give_the_hosts_pixels_sound_and_log() {
    let mut browser = open("keys", &PAGES[1]);
    let mut ds = Machine::start(game::play).with_files(folder("project/assets"));
    browser.step(5).key("keyDown", "ArrowRight").step(7).key("keyUp", "ArrowRight");
    ds.run(5).hold(Keys::RIGHT).run(7).release(Keys::RIGHT);
    for (way, x, y) in [("mousePressed", 200, 150), ("mouseMoved", 7, 9), ("mouseReleased", 7, 9)] {
        let mut event =
            browser.place("#bottom", (x as f64 + 0.5) / 256.0, (y as f64 + 0.5) / 192.0);
        (event["type"], event["button"]) = (way.into(), "left".into());
        browser.call("Input.dispatchMouseEvent", event);
        browser.step(3);
        if way == "mouseReleased" { ds.release(Keys::TOUCH) } else { ds.touch(x, y) }.run(3);
    }
    browser.assert_shows(&mut ds);
    assert_eq!([ds.bottom().pixel(200, 150)[2], ds.bottom().pixel(7, 9)[0] / 128], [0, 1]);

    let keys = [Keys::A, Keys::X, Keys::Y, Keys::R, Keys::UP, Keys::DOWN, Keys::LEFT, Keys::B];
    for (name, key) in "x S a w ArrowUp ArrowDown ArrowLeft z".split(' ').zip(keys) {
        browser.press(name);
        ds.press(key);
    }
    assert_eq!(browser.log(), ds.log());
    assert!(ds.log().starts_with("found 0, and Ok(") && ds.log().ends_with("LEFT\nB\n"));

    // Each frame's sound starts where the last one's ended.
    browser.get("heard.length = 0, step(30)");
    let left = Vec::from_iter(ds.run(30).sound().iter().map(|pair| pair[0]));
    assert!(left.iter().any(|&sample| sample > 1000));
    assert_eq!(browser.get("heard.flatMap((it) => it.samples)"), json!(left));
    let gaps =
        "heard.slice(1).map((it, at) => it.start - heard[at].start - heard[at].samples.length)";
    assert_eq!(browser.get(gaps), json!(vec![0; 29]));

    // Three seconds are 179 frames on any display, and a page that was hidden does not make them up.
    for hertz in [30, 75, 144] {
        let run = format!("for (let n = 0; n < 3 * {hertz}; n++) await refresh(1000 / {hertz})");
        let count = format!("(async () => {{ heard.length = 0; {run}; return heard.length }})()");
        assert!(browser.get(&count).as_i64().unwrap().abs_diff(179) <= 2, "at {hertz} Hz");
    }
    assert!(
        browser.get("heard.length = 0, refresh(60000).then(() => heard.length)").as_i64() < Some(3)
    );

    let year = browser.get("new Date().getFullYear()");
    assert_eq!(browser.press("q").log(), format!("L\nyear {year}\n"));
    let notice = browser.press("Backspace").notice();
    assert!(
        notice.contains("src/bin/all.rs:") && notice.contains("<b>out of luck</b>"),
        "{notice}"
    );
}

#[test]
fn a_phone_has_buttons_that_fingers_hold_together() {
    let mut browser = open("phone", &PAGES[1]);
    let phone = json!({"width": 390, "height": 780, "deviceScaleFactor": 3, "mobile": true});
    browser.call("Emulation.setDeviceMetricsOverride", phone);
    browser.call("Emulation.setTouchEmulationEnabled", json!({"enabled": true}));
    browser.open_folder(&PAGES[1]);
    browser.call("Page.captureScreenshot", json!({}));
    browser.step(5).log();
    let fingers = [("#cross", 0.9, 0.1), ("[data-key=A]", 0.5, 0.5), ("#bottom", 0.502, 0.252)];
    let fingers = fingers.map(|(query, x, y)| browser.place(query, x, y));
    browser.call("Input.dispatchTouchEvent", json!({"type": "touchStart", "touchPoints": fingers}));
    assert_eq!(browser.step(4).log(), "A\nRIGHT\nUP\nTOUCH\n");
    let mut ds = Machine::start(game::play);
    browser.assert_shows(ds.run(5).hold(Keys::A | Keys::RIGHT | Keys::UP).touch(128, 48).run(4));

    browser.call("Input.dispatchTouchEvent", json!({"type": "touchEnd", "touchPoints": []}));
    let pad =
        "{ axes: [-0.9, 0], buttons: [0, 0, 0, 1].map((pressed) => ({ pressed: !!pressed })) }";
    browser.get(&format!("navigator.getGamepads = () => [null, {pad}]"));
    assert_eq!(browser.step(2).log(), "LEFT\nX\n");
}

#[test]
fn saves_outlast_the_page_and_travel_to_a_card_and_back() {
    let mut browser = open("saves", &PAGES[1]);
    let found =
        |browser: &mut Chromium| browser.step(5).log().split(',').next().unwrap().to_owned();
    assert_eq!(found(&mut browser), "found 0");
    assert!(browser.press("Enter").step(20).log().contains("saved 1: Ok(())"));
    browser.open_folder(&PAGES[1]);
    assert_eq!(found(&mut browser), "found 1");

    // Another program unpacks the zip, on to a card that the game reads.
    let (downloads, card) = (folder("downloads"), folder("card"));
    browser
        .call("Page.setDownloadBehavior", json!({"behavior": "allow", "downloadPath": downloads}));
    browser.get("$('#export').click()");
    while browser.event("Page.downloadProgress")["state"] != "completed" {}
    let zip = |what| {
        let mut python = Command::new("python3");
        python.args(["-m", "zipfile", what]);
        python
    };
    succeed(zip("-e").arg(downloads.join("all-saves.zip")).arg(&card));
    let paths = ["A", "B"].map(|copy| format!("data/web test/SAVE000{copy}.SAV"));
    for path in &paths {
        sd::File::create(path).unwrap().write_all(&fs::read(card.join(path)).unwrap()).unwrap();
    }
    assert_eq!(game::SAVES.load(0), Ok(Some(1)));

    let save_on_card = |count| {
        game::SAVES.save(0, &count).unwrap();
        for path in &paths {
            let mut bytes = [0; 512];
            sd::File::open(path).unwrap().read_exact(&mut bytes).unwrap();
            fs::write(card.join(path), bytes).unwrap();
        }
    };
    save_on_card(40);
    browser.pick("#import-folder", &card.join("data/web test"));
    assert_eq!(found(&mut browser), "found 40");
    save_on_card(50);
    succeed(zip("-c").arg(downloads.join("card.zip")).arg(&card));
    browser.pick("#import", &downloads.join("card.zip"));
    assert_eq!(found(&mut browser), "found 50");

    // Neither a wrong file nor a full browser loses the save.
    browser.pick("#import", &card.join(&paths[0]));
    assert_eq!(browser.notice(), "SAVE000A.SAV cannot be imported: it is not a zip");
    browser.get("Storage.prototype.setItem = () => { throw Error() }");
    assert!(browser.press("Enter").step(20).log().contains("saved 51: Err(CardFailed)"));
    assert!(browser.notice().contains("no room"));
    browser.open_folder(&PAGES[1]);
    assert_eq!(found(&mut browser), "found 50");
}

#[test]
fn run_serves_the_page_alone_and_reloads_it() {
    LazyLock::force(&PAGES);
    let mut run = in_project("run --web --port=0 --bin=crate-page");
    run.env("BROWSER", "true");
    let watching = Watching::start(run);
    let said = watching.until("Serving");
    let address = said.split_whitespace().last().unwrap();
    let host = address.strip_prefix("http://").unwrap().trim_end_matches('/');
    assert!(host.starts_with("127.0.0.1:"), "{said}");
    let status = |path: &str, name: &str| {
        let (mut stream, mut answer) = (TcpStream::connect(host).unwrap(), Vec::new());
        write!(stream, "GET {path} HTTP/1.1\r\nHost: {name}\r\n\r\n").unwrap();
        stream.read_to_end(&mut answer).unwrap();
        text(&answer[9..12])
    };
    let paths = ["/crate-page.nds", "/Cargo.toml", "/../all/index.html"];
    assert_eq!(paths.map(|path| status(path, host)), ["200", "404", "404"]);
    assert_eq!(status("/", "example.invalid"), "403");

    let mut browser = open("served", &PAGES[0]);
    browser.open(address);
    assert_eq!(browser.step(3).screen("top")[0].map(|level| level >> 3), [4, 8, 14]);
    let code = folder("project/src/lib.rs");
    fs::write(&code, fs::read_to_string(&code).unwrap().replace("(4, 8, 14)", "(20, 2, 2)"))
        .unwrap();
    watching.until("Serving");
    browser.event("Page.loadEventFired");
    assert_eq!(browser.step(3).screen("top")[0].map(|level| level >> 3), [20, 2, 2]);
}
