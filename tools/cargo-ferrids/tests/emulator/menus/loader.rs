//! Does to a ROM what a row of the table says. The result is another ROM, which holds no files, and which
//! an emulator starts in the state that the menu would leave.

use ferrids::__private::link;
use memchr::memmem::find;

use super::table::{Check, Driver, Entry, Menu, Path};
use crate::boot::{carried, crc, word};

const RAM: usize = 0x0200_0000;
const DLDI_MAGIC: &[u8] = b"\xED\xA5\x8D\xBF Chishm\0";
/// In the room for a driver, past the one that the tool patches in.
const SPARE_ROOM: usize = 0x7000;
const JUNK: u8 = 0xE7;

fn words<const N: usize>(words: [usize; N]) -> Vec<u8> {
    words.iter().flat_map(|&word| (word as u32).to_le_bytes()).collect()
}

fn program(rom: &[u8], fields: usize) -> &[u8] {
    &rom[word(rom, fields)..][..word(rom, fields + 12)]
}

impl Check {
    fn passes(self, rom: &[u8]) -> bool {
        let lies_in = |fields: usize, start: usize, end: usize| {
            let address = word(rom, fields + 8);
            start <= address && address + word(rom, fields + 12) <= end
        };
        match self {
            Self::Homebrew => {
                &rom[0x0C..0x10] == b"####"
                    && word(rom, 0x15C) == 0xCF56 | crc(&rom[..0x15E]) << 16
                    && lies_in(0x20, RAM, 0x023B_FE00)
                    && lies_in(0x30, 0x037F_8000, 0x0380_7E00)
            }
            Self::FirstInstructions => program(rom, 0x20).starts_with(&words([
                0xE3A0_0301,
                0xE580_0208,
                0xE3A0_0013,
                0xE129_F000,
            ])),
            Self::PlainHeader => rom[0x12] == 0 && [word(rom, 0x20), word(rom, 0x84)] == [0x200; 2],
            Self::FirstWord => rom[3] == 0xEA,
            Self::PassMeMarks => {
                rom[0xA0..].starts_with(b"DSBooter") && rom[0xAC..].starts_with(b"PASS")
            }
            Self::DsiHeader => rom[0x12] & 2 != 0,
            Self::LauncherAreas => {
                word(rom, 0x2C) <= 0x27_C000
                    && lies_in(0x1C0, 0x0240_0000, 0x0268_0000)
                    && lies_in(0x1D0, 0x02E8_0000, 0x02F8_8000)
            }
        }
    }
}

/// Writes to memory, in order.
#[derive(Default)]
struct Steps {
    copies: Vec<[usize; 3]>,
    stores: Vec<(usize, Vec<u8>)>,
}

impl Steps {
    fn store(&mut self, address: usize, bytes: &[u8]) {
        let mut bytes = bytes.to_vec();
        bytes.resize(bytes.len().next_multiple_of(4), 0);
        self.stores.push((address, bytes));
    }

    /// Code to go at `place`, which makes the copies and the stores, and jumps.
    fn code(&self, place: usize, then: usize) -> Vec<u8> {
        let mut code = carried("copier");
        let mut data = place + code.len() + 12 * (self.copies.len() + self.stores.len() + 1);
        code.extend(self.copies.iter().flat_map(|&copy| words(copy)));
        for (address, bytes) in &self.stores {
            code.extend(words([data, *address, bytes.len()]));
            data += bytes.len();
        }
        code.extend(words([then, 0, 0]));
        code.extend(self.stores.iter().flat_map(|(_, bytes)| bytes));
        code
    }
}

/// Code to go at `place`, which makes the top screen white, and ends the run with success.
pub fn farewell(arm9: &[u8], place: usize) -> Vec<u8> {
    let status =
        RAM + find(arm9, &link::MAGIC).unwrap() + std::mem::offset_of!(link::Header, status);
    let mut steps = Steps::default();
    // `b .`
    steps.store(place, &words([0xEAFF_FFFE]));
    steps.store(0x0400_006C, &words([0x4010]));
    steps.store(status, &words([link::Status::Succeeded as usize]));
    steps.code(place, place)
}

impl Menu {
    /// The path that it gives.
    pub fn rom_path(&self) -> String {
        format!("{}:/games/A game with a long name.nds", self.drive)
    }

    /// The error is why the menu would refuse the ROM or break it.
    pub fn load(&self, rom: &[u8]) -> Result<Vec<u8>, String> {
        self.load_with(rom, |_, _| carried("bios driver"))
    }

    /// `own_code` gives the start of [`Driver::Bios`], from the ARM9's program and its own address.
    pub fn load_with(
        &self,
        rom: &[u8],
        own_code: impl Fn(&[u8], usize) -> Vec<u8>,
    ) -> Result<Vec<u8>, String> {
        if let Some(check) = self.checks.iter().find(|check| !check.passes(rom)) {
            return Err(format!("it fails the check {check:?}"));
        }
        let (mut arm9, mut arm7) = (program(rom, 0x20).to_vec(), program(rom, 0x30).to_vec());
        let (size, mut steps) = (arm9.len(), Steps::default());
        self.pass_path(rom, &mut steps);
        if self.way_back {
            steps.store(0x02FF_4000, &[&b"bootstub"[..], &words([0x02FF_4010; 2])].concat());
            steps.store(0x02FF_4010, &farewell(&arm9, 0x02FF_4010));
        }
        for (address, bytes) in &steps.stores {
            // With a DS's memory, and with a DSi's.
            if [4 << 20, 16 << 20].iter().any(|memory| (address - RAM) % memory < size) {
                return Err(format!("{} bytes at {address:#x} land on the program", bytes.len()));
            }
        }
        // The tool patches its own driver in last, so these change that one as the ROM starts.
        if let Some(stub) = find(&arm9, DLDI_MAGIC).map(|at| RAM + at) {
            let own = stub + SPARE_ROOM;
            match self.driver {
                Driver::None | Driver::Plain => {}
                Driver::Bios => {
                    steps.store(own, &own_code(&arm9, own));
                    steps.store(stub + 0x68, &words([own, own + 5]));
                }
                Driver::Relay => {
                    // `mov r0, #0` and `bx lr`
                    steps.store(own, &words([0xE3A0_0000, 0xE12F_FF1E]));
                    steps.store(stub + 0x60, &[&b"DSID"[..], &words([0x13, own])].concat());
                }
            }
        }

        let (mut then, mut arm7_place) = (word(rom, 0x24), word(rom, 0x38));
        if let Entry::File(offset) = self.entry {
            // Main RAM stands in for Slot-2, which this core fills only with a GBA's game.
            (then, arm7_place) = (0x027F_FE04, 0x0220_0000);
            let file = arm7_place + 8;
            // `ldr pc, [pc, #-4]`, until the ARM9 changes the next word.
            arm7 = [&words([0xE51F_F004, arm7_place]), rom].concat();
            // The file gets the tool's patches, and the program cannot start until it is loaded again.
            steps.copies = vec![[RAM, file + word(rom, 0x20), size], [RAM + size, RAM, 0x1000]];
            steps.store(then, &words([0xE59F_F018]));
            steps.store(0x027F_FE24, &words([then]));
            steps.store(arm7_place + 4, &words([file + offset]));
        }

        // The menu's own code lies past anything that it writes. The dirt goes first, and spares it.
        arm9.resize(size + 0x1000, JUNK);
        let mut entry = RAM + arm9.len();
        arm9.extend(steps.code(entry, then));
        if self.dirty {
            let (mut dirt, place) = (carried("dirty loader"), RAM + arm9.len());
            // Its `mov pc, #0x02000000` becomes a branch.
            let jump = find(&dirt, &words([0xE3A0_F402])).unwrap();
            let distance = entry.wrapping_sub(place + jump + 8) >> 2 & 0xFF_FFFF;
            dirt[jump..jump + 4].copy_from_slice(&words([0xEA00_0000 | distance]));
            arm9.extend(dirt);
            entry = place;
        }

        let mut started = rom[..0x200].to_vec();
        started.resize(0x8000, 0);
        started[0x12] = 0;
        let arm9_fields = words([0x8000, entry, RAM, arm9.len()]);
        let arm7_fields = words([0x8000 + arm9.len(), arm7_place, arm7_place, arm7.len()]);
        started[0x20..0x50].copy_from_slice(&[arm9_fields, arm7_fields, vec![0; 16]].concat());
        started[0x68..0x6C].fill(0);
        let checksum = crc(&started[..0x15E]) as u16;
        started[0x15E..0x160].copy_from_slice(&checksum.to_le_bytes());
        Ok([started, arm9, arm7].concat())
    }

    fn pass_path(&self, rom: &[u8], steps: &mut Steps) {
        let text = self.rom_path() + "\0";
        let end = |fields: usize| word(rom, fields + 8) + word(rom, fields + 12);
        let place = match self.path {
            Path::Nowhere => return,
            Path::DeviceList => {
                let mut list = [0; 0x400];
                list[..8].copy_from_slice(b"I\0\x06\0sdmc");
                list[0x3C0..][..24].copy_from_slice(b"sdmc:/GAMES/AGAMEW~1.NDS");
                return steps.store(word(rom, 0x1D4), &list);
            }
            Path::AfterDsiProgram if rom[0x12] & 2 != 0 => end(0x1C0) + 4,
            Path::AfterProgram | Path::AfterDsiProgram => end(0x20),
        };
        steps.store(place, text.as_bytes());
        steps.store(0x02FF_FE70, &words([0x5F61_7267, place, text.len()]));
    }
}
