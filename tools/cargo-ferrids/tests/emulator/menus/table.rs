//! What each menu does to a ROM. The facts come from the open menus' source, from GBATEK and from
//! BlocksDS's guide to legacy loaders. A closed menu is taken to leave the worst state.

/// What a menu looks for in a file before it starts it as homebrew.
#[derive(Clone, Copy, Debug)]
pub enum Check {
    /// The game code `####`, and both programs where a DS's firmware could load them.
    Homebrew,
    /// libnds's first four instructions, which spare a program the menu's patches.
    FirstInstructions,
    /// Unit code 0, and the ARM9's program straight after a header of one sector.
    PlainHeader,
    /// A branch in the file's first word.
    FirstWord,
    /// `DSBooter` and `PASS`, where a GBA cartridge has its title and code.
    PassMeMarks,
    /// The DSi's part of the header.
    DsiHeader,
    /// Each of the four programs within the area that a DSi's launcher has for it.
    LauncherAreas,
}

/// Where it writes the ROM's path.
#[derive(Clone, Copy, PartialEq)]
pub enum Path {
    Nowhere,
    /// Just past the ARM9's program.
    AfterProgram,
    /// Four bytes past the DSi's ARM9 program, in either mode, if the header names one.
    AfterDsiProgram,
    /// In a list of drives, at the address that the header asks for.
    DeviceList,
}

/// The DLDI driver that it patches in.
#[derive(Clone, Copy, PartialEq)]
pub enum Driver {
    None,
    Plain,
    /// One that calls the BIOS.
    Bios,
    /// One that needs a hook in libnds's ARM7 program, and fails without.
    Relay,
}

/// How it starts the processors.
#[derive(Clone, Copy, PartialEq)]
pub enum Entry {
    /// It loads both programs, and jumps to them.
    Programs,
    /// It loads nothing, leaves the ARM9 in a loop, and sends the ARM7 to this offset in the file.
    File(usize),
}

#[derive(Clone, Copy)]
pub struct Menu {
    /// As docs/consoles.md has it.
    pub name: &'static str,
    /// Whether it takes the usual layout, and that of `--ds-only`.
    pub takes: [bool; 2],
    pub checks: &'static [Check],
    /// `fat` for a flashcart's card, and `sd` for the console's own.
    pub drive: &'static str,
    pub path: Path,
    pub driver: Driver,
    pub entry: Entry,
    /// Whether it leaves a stub to return through.
    pub way_back: bool,
    /// Whether memory, video, DMA, timers and the processor are left in use.
    pub dirty: bool,
}

const HBMENU: Menu = Menu {
    name: "hbmenu on a flashcart",
    takes: [true, true],
    checks: &[Check::Homebrew],
    drive: "fat",
    path: Path::AfterProgram,
    driver: Driver::Plain,
    entry: Entry::Programs,
    way_back: true,
    dirty: false,
};
const STOCK: Menu = Menu { path: Path::Nowhere, way_back: false, dirty: true, ..HBMENU };
const OLDEST: Menu = Menu { takes: [false, true], dirty: false, ..STOCK };
/// The cores have no DSi mode and no SD slot, so these get only as far as asking the ARM7 for the slot.
const DSI_MODE: Menu = Menu { takes: [true, false], drive: "sd", driver: Driver::None, ..HBMENU };

pub const MENUS: [Menu; 12] = [
    HBMENU,
    Menu {
        name: "TWiLight Menu++ on a flashcart",
        checks: &[Check::Homebrew, Check::FirstInstructions],
        ..HBMENU
    },
    Menu { name: "Pico Loader", path: Path::AfterDsiProgram, ..HBMENU },
    Menu { name: "Wood R4, akmenu-next", ..STOCK },
    Menu {
        name: "hbmenu on a CycloDS iEvolution, DS Linker, MK5 or first Acekard",
        driver: Driver::Bios,
        ..HBMENU
    },
    Menu {
        name: "YSMenu, TTMenu, R4i-SDHC clones' own",
        takes: [false, true],
        checks: &[Check::Homebrew, Check::PlainHeader],
        ..STOCK
    },
    Menu {
        name: "Slot-2 carts, MoonShell",
        checks: &[Check::FirstWord],
        entry: Entry::File(0),
        ..OLDEST
    },
    Menu { name: "PassMe", checks: &[Check::PassMeMarks], entry: Entry::File(0xC0), ..OLDEST },
    Menu {
        name: "nds-bootstrap in DS mode",
        drive: "sd",
        driver: Driver::Relay,
        way_back: false,
        ..HBMENU
    },
    Menu { name: "hbmenu on a DSi", checks: &[Check::Homebrew, Check::DsiHeader], ..DSI_MODE },
    Menu {
        name: "TWiLight Menu++ on a DSi or 3DS",
        checks: &[Check::Homebrew, Check::DsiHeader, Check::FirstInstructions],
        ..DSI_MODE
    },
    Menu {
        name: "Unlaunch",
        checks: &[Check::DsiHeader, Check::LauncherAreas],
        path: Path::DeviceList,
        way_back: false,
        dirty: true,
        ..DSI_MODE
    },
];
