//! A game as a web page: the folder of `build --web`, and the server of `run --web`.

pub mod server;

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};
use ferrids::__private::add_to_bundle;
use ferrids_convert::digest;
use ferrids_convert::files::{self, MIB};
use flate2::write::GzEncoder;

use crate::rom::{Banner, Tree};

pub const INDEX: &str = "index.html";
/// A page that is opened from disk may load a script, but no other file. So this has the whole game, as text.
const GAME: &str = "game.js";
/// A browser holds the game several times over while it starts.
const LIMIT: u64 = 128 * MIB;

const SCRIPTS: [&str; 6] = [
    include_str!("../../page/screens.js"),
    include_str!("../../page/controls.js"),
    include_str!("../../page/time.js"),
    include_str!("../../page/zip.js"),
    include_str!("../../page/saves.js"),
    include_str!("../../page/play.js"),
];

/// All that a page is made from.
pub struct Game<'a> {
    pub name: &'a str,
    pub banner: &'a Banner,
    pub module: Vec<u8>,
    pub files: Option<&'a Tree>,
    pub rom: Vec<u8>,
}

/// The files of one game's folder.
pub struct Site {
    pub files: Vec<(String, Vec<u8>)>,
    /// Where it belongs unless the user says otherwise.
    pub folder: PathBuf,
    /// The manifest, and every source file and asset.
    pub inputs: Vec<PathBuf>,
}

impl Site {
    pub fn save(&self, folder: &Path) -> Result<()> {
        let placed = self.files.iter().map(|(name, bytes)| (folder.join(name), bytes));
        files::write_all(&Vec::from_iter(placed))
    }
}

impl Game<'_> {
    pub fn into_files(self) -> Result<Vec<(String, Vec<u8>)>> {
        let (script, rom) = (self.script()?, format!("{}.nds", self.name));
        let page = self.page(&format!("{GAME}?{}", digest(&[&script])), &rom)?;
        Ok(vec![(GAME.into(), script.into()), (rom, self.rom), (INDEX.into(), page.into())])
    }

    /// The module, with the ROM's files in a section of their own.
    fn script(&self) -> Result<String> {
        let folders = self.files.map_or(&[][..], |tree| &tree.0);
        let stored: u64 = self.files.iter().flat_map(|tree| tree.files()).map(|it| it.length).sum();
        ensure!(
            self.module.len() as u64 + stored <= LIMIT,
            "its program and files are over {} MiB, the most in a page",
            LIMIT / MIB
        );
        let mut section = b"\x05files".to_vec();
        for folder in folders {
            if !folder.path.is_empty() {
                add_to_bundle(&mut section, &folder.path, &[]);
            }
            for file in &folder.files {
                let contents = files::read(&file.source, LIMIT)?;
                add_to_bundle(&mut section, &(folder.path.clone() + &file.name), &contents);
            }
        }
        // A custom section's number, and its length in five bytes of seven bits.
        let length =
            (0..5).map(|at| (section.len() >> (7 * at)) as u8 & 0x7F | u8::from(at < 4) << 7);
        let head = Vec::from_iter([0].into_iter().chain(length));
        let mut packed = GzEncoder::new(Vec::new(), flate2::Compression::default());
        [&self.module, &head, &section].into_iter().try_for_each(|part| packed.write_all(part))?;
        Ok(format!("var GAME = \"{}\";\n", BASE64_STANDARD.encode(packed.finish()?)))
    }

    fn page(&self, game: &str, rom: &str) -> Result<String> {
        let mut lines = self.banner.lines();
        let title = lines.next().unwrap_or(self.name);
        let byline = Vec::from_iter(lines).join(" · ");
        let icon = format!("data:image/png;base64,{}", BASE64_STANDARD.encode(self.banner.png()?));
        // In one pass, so that nothing that is put in is taken for a blank.
        let mut parts = include_str!("../../page/index.html").split("{{");
        let mut page = String::from_iter(parts.next());
        for part in parts {
            let (blank, rest) = part.split_once("}}").context("the page has an open blank")?;
            page += &match blank {
                "style" => include_str!("../../page/style.css").into(),
                "script" => SCRIPTS.join("\n"),
                "title" => escape(title),
                "byline" => escape(&byline),
                "name" => escape(self.name),
                "icon" => icon.clone(),
                "game" => game.into(),
                _ => escape(rom),
            };
            page += rest;
        }
        Ok(page)
    }
}

/// For an element's text, or an attribute's.
fn escape(text: &str) -> String {
    let escape = |letter: char| match letter {
        '&' | '<' | '>' | '"' | '\'' => format!("&#{};", u32::from(letter)),
        _ => letter.into(),
    };
    text.chars().map(escape).collect()
}
