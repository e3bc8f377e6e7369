//! The SD card of an emulated flashcart.

mod card;
mod driver;

use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Context, Result, ensure};
pub use card::Card;
pub use driver::{Driver, QUIET_FRAMES, frames_of, uses_card};

use crate::build::Rom;

/// Which card a game gets.
#[derive(clap::Args)]
pub struct CardOptions {
    /// The SD card: a FAT16 or FAT32 image, which gets the game's changes [default: NAME.sd.img
    /// beside the ROM, made when the game first writes]
    #[arg(long, value_name = "CARD.img")]
    sd: Option<PathBuf>,
    /// Give the game no SD card
    #[arg(long, conflicts_with = "sd")]
    no_sd: bool,
    /// Start as a flashcart does: the ROM is copied to the card, and is read from nowhere else
    #[arg(long, requires_all = ["sd", "headless"])]
    flashcart: bool,
    /// Keep the card busy for so many milliseconds after each write. A real one may take 250
    #[arg(long, value_name = "MS", requires = "windowless", conflicts_with = "no_sd", value_parser = clap::value_parser!(u32).range(..=10_000))]
    sd_delay: Option<u32>,
}

/// A card, and how the ROM is started.
pub struct Slot {
    pub card: Rc<Card>,
    /// The ROM's path on the card, if it is started from there.
    pub argument: Option<String>,
    /// Milliseconds for which it is busy after each write.
    pub delay: u32,
}

impl CardOptions {
    /// Fails at once for an image that will not do, before any build.
    pub fn check(&self) -> Result<()> {
        self.sd.as_deref().map_or(Ok(()), |path| Card::open(path).map(drop))
    }

    /// A ROM that has no use for a card gets none.
    pub fn slot(&self, rom: &Rom) -> Result<Option<Slot>> {
        if self.no_sd || !uses_card(&rom.bytes) {
            let name = rom.path.display();
            let reason =
                format!("{name} does not use ferrids's storage, so it cannot reach a card");
            ensure!(!self.flashcart, "--flashcart: {reason}");
            if self.sd.is_some() {
                eprintln!("warning: {reason}");
            }
            return Ok(None);
        }
        let card = self.chosen(&rom.path, rom.bytes.len())?;
        let mut argument = None;
        if self.flashcart {
            let name = rom.path.file_name().context("the ROM has no name")?.to_string_lossy();
            card.store(&name, &rom.bytes)?;
            argument = Some(format!("fat:/{name}"));
        }
        Ok(Some(Slot { card, argument, delay: self.delay() }))
    }

    pub fn delay(&self) -> u32 {
        self.sd_delay.unwrap_or(0)
    }

    /// A game on the host has the card that its ROM would.
    pub fn for_host(&self, rom: &Path) -> Result<Option<Rc<Card>>> {
        (!self.no_sd).then(|| self.chosen(rom, 0)).transpose()
    }

    fn chosen(&self, rom: &Path, rom_bytes: usize) -> Result<Rc<Card>> {
        let own = rom.with_extension("sd.img");
        match &self.sd {
            Some(path) => Card::open(path),
            None if own.exists() => Card::open(&own),
            None => Card::blank(Some(own), rom_bytes),
        }
    }
}

impl Slot {
    /// A blank card that nothing keeps.
    pub fn fresh(rom: &Rom) -> Result<Option<Self>> {
        let card = uses_card(&rom.bytes).then(|| Card::blank(None, 0)).transpose()?;
        Ok(card.map(|card| Self { card, argument: None, delay: 0 }))
    }
}
