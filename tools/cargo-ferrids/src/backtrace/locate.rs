//! Finding the ELF that a ROM was packed from.

use std::path::{self, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};
use ferrids_convert::files::{self, MIB};
use ferrids_convert::sort::Arrange;
use object::LittleEndian;
use object::elf::PT_LOAD;
use object::read::elf::{ElfFile32, ProgramHeader};

use crate::build::Rom;

/// Looks beside the ROM, then in `target/ferrids` above it and above the current folder.
pub fn elf_of(rom: &Rom) -> Result<(PathBuf, Vec<u8>)> {
    let (range, address) = crate::rom::arm9_of(&rom.bytes)?;
    let program = &rom.bytes[range];

    let starts = [path::absolute(&rom.path), env::current_dir()].into_iter().flatten();
    let targets =
        starts.flat_map(|start| Vec::from_iter(start.ancestors().map(|up| up.join("target"))));
    let targets = env::var_os("CARGO_TARGET_DIR").map(PathBuf::from).into_iter().chain(targets);
    let beside = rom.path.with_extension("elf");
    let mut built: Vec<PathBuf> = (targets.flat_map(|target| fs::read_dir(target.join("ferrids"))))
        .flatten()
        .filter_map(|entry| Some(entry.ok()?.path()))
        .filter(|path| path.extension() == beside.extension())
        .collect();
    built.arrange_by_key(|path| path.file_name() != beside.file_name());

    (std::iter::once(beside.clone()).chain(built))
        .filter_map(|path| Some((path.clone(), files::read(&path, 512 * MIB).ok()?)))
        .find(|(_, elf)| loads_as(elf, program, address).unwrap_or(false))
        .with_context(|| {
            let (rom, beside) = (rom.path.display(), beside.display());
            format!("no ELF matches {rom}, at {beside} or in target/ferrids")
        })
}

/// Whether the bytes that an ELF loads are those of `program`, which is loaded at `address`.
fn loads_as(elf: &[u8], program: &[u8], address: usize) -> Option<bool> {
    let mut end = 0;
    for header in ElfFile32::<LittleEndian>::parse(elf).ok()?.elf_program_headers() {
        let data = header.data(LittleEndian, elf).ok()?;
        if header.p_type(LittleEndian) == PT_LOAD && !data.is_empty() {
            let start = (header.p_paddr(LittleEndian) as usize).checked_sub(address)?;
            if !program.get(start..)?.starts_with(data) {
                return Some(false);
            }
            end = end.max(start + data.len());
        }
    }
    Some(end > 0)
}
