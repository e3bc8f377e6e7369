//! A linked program as the loader copies it.

use anyhow::{Context, Result, ensure};
use ferrids::__private::file::{LINK_ADDRESS, index};
use ferrids_convert::sort::Arrange;
use object::elf::PT_LOAD;
use object::read::elf::{ElfFile32, ProgramHeader};
use object::{LittleEndian, Object, ObjectSection, ObjectSymbol};

pub struct Program {
    pub address: u32,
    pub entry: u32,
    pub bytes: Vec<u8>,
    /// The asset files that it names.
    pub assets: Vec<u8>,
    /// Where in `bytes` it wants the layout of the ROM's files, if it reads any.
    pub layout: Option<u32>,
}

impl Program {
    /// Reads an ELF. Fails, with the sizes, if the program does not fit in main RAM.
    pub fn parse(file: &[u8]) -> Result<Self> {
        let elf = ElfFile32::<LittleEndian>::parse(file)?;
        let mut segments = Vec::new();
        for header in elf.elf_program_headers() {
            let data = header.data(LittleEndian, file).ok().context("a segment is cut short")?;
            if header.p_type(LittleEndian) == PT_LOAD && !data.is_empty() {
                segments.push((header.p_paddr(LittleEndian), data));
            }
        }
        segments.arrange_by_key(|&(address, _)| address);
        let assets = segments.pop_if(|(address, _)| *address as usize == LINK_ADDRESS);
        let assets = assets.map_or(Vec::new(), |(_, data)| data.into());
        let &(address, _) = segments.first().context("it has no code")?;
        check_fit(&elf, address.into())?;

        let mut bytes = Vec::new();
        for (start, data) in segments {
            bytes.resize((start - address) as usize, 0);
            bytes.extend(data);
        }
        bytes.resize(bytes.len().next_multiple_of(4), 0);
        let layout =
            elf.symbol_by_name(index::SYMBOL).map(|symbol| symbol.address() as u32 - address);
        Ok(Self { address, entry: elf.entry() as u32, bytes, assets, layout })
    }
}

fn check_fit(elf: &ElfFile32<'_, LittleEndian>, start: u64) -> Result<()> {
    let symbol = |name: &str| Some(elf.symbol_by_name(name)?.address());
    // The linker checks the ARM7's program itself, and defines neither of these for it.
    let (Some(end), Some(limit)) = (symbol("__bss_end"), symbol("__ram_end")) else {
        return Ok(());
    };
    let size = |name: &str| elf.section_by_name(name).map_or(0, |section| section.size());
    ensure!(
        end <= limit,
        "the program is too big for main RAM: it needs {} bytes, and there are {}; that is {} over \
         (code {}, constants and assets {}, statics {}, zeroed statics {})",
        end - start,
        limit - start,
        end - limit,
        size(".text") + size(".itcm"),
        size(".rodata"),
        size(".data") + size(".dtcm"),
        size(".bss") + size(".stack"),
    );
    Ok(())
}
