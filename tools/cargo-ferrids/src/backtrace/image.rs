//! What an ARM9 program's ELF says about its code.

use std::env;
use std::path::Path;

use addr2line::gimli::{self, EndianSlice, LittleEndian, Reader as _};
use anyhow::{Context, Result, ensure};
use ferrids::debug::snapshot;
use object::read::elf::ElfFile32;
use object::{Architecture, Object, ObjectSection, ObjectSymbol, SectionKind, SymbolKind};

pub type Reader<'a> = EndianSlice<'a, LittleEndian>;

pub struct Image<'a> {
    elf: ElfFile32<'a, object::LittleEndian>,
    lines: addr2line::Context<Reader<'a>>,
    /// Each function's start, size and mangled name, by address.
    symbols: Vec<(u32, u32, &'a str)>,
    /// Each section of code, with the address that it runs at.
    code: Vec<(u32, &'a [u8])>,
}

fn section<'a>(elf: &ElfFile32<'a, object::LittleEndian>, name: &str) -> Reader<'a> {
    let data = elf.section_by_name(name).and_then(|section| section.data().ok());
    Reader::new(data.unwrap_or_default(), LittleEndian)
}

impl<'a> Image<'a> {
    pub fn parse(file: &'a [u8]) -> Result<Self> {
        let elf = ElfFile32::parse(file).context("it is not the ELF of a DS program")?;
        ensure!(elf.architecture() == Architecture::Arm, "it is not the ELF of a DS program");
        let dwarf = gimli::Dwarf::load(|id| anyhow::Ok(section(&elf, id.name())))?;
        let mut symbols: Vec<_> = (elf.symbols())
            .filter(|symbol| symbol.kind() == SymbolKind::Text)
            .map(|it| (it.address() as u32 & !1, it.size() as u32, it.name().unwrap_or("")))
            .collect();
        symbols.sort_unstable();
        let code = (elf.sections())
            .filter(|section| section.kind() == SectionKind::Text)
            .map(|section| Ok((section.address() as u32, section.data()?)))
            .collect::<Result<_>>()?;
        Ok(Self { lines: addr2line::Context::from_dwarf(dwarf)?, elf, symbols, code })
    }

    pub fn section(&self, name: &str) -> Reader<'a> {
        section(&self.elf, name)
    }

    pub fn symbol(&self, name: &str) -> Option<u32> {
        Some(self.elf.symbol_by_name(name)?.address() as u32)
    }

    /// The word of code at an address.
    pub fn instruction(&self, address: u32) -> Option<u32> {
        self.code.iter().find_map(|(start, bytes)| {
            let bytes = bytes.get(address.checked_sub(*start)? as usize..)?;
            Some(u32::from_le_bytes(*bytes.first_chunk()?))
        })
    }

    pub fn follows_a_call(&self, address: u32) -> bool {
        match address & 3 {
            0 => self.instruction(address.wrapping_sub(4)).is_some_and(snapshot::is_call),
            2 => false,
            // Thumb code: the second half of a `bl` or `blx`, or a `blx` to a register.
            _ => (self.instruction(address.wrapping_sub(5)))
                .is_some_and(|pair| pair >> 16 & 0xE800 == 0xE800 || pair >> 23 == 0x8F),
        }
    }

    /// Where the call before a return address went, if the instruction says.
    pub fn callee(&self, address: u32) -> Option<u32> {
        let call = self.instruction(address.wrapping_sub(4))?;
        let offset = (call << 8).cast_signed() >> 6;
        (call >> 24 & 0xF == 0xB).then(|| address.wrapping_add(4).wrapping_add_signed(offset))
    }

    fn holder(&self, address: u32) -> Option<(u32, u32, &'a str)> {
        self.instruction(address & !3)?;
        let before = &self.symbols[..self.symbols.partition_point(|symbol| symbol.0 <= address)];
        // Assembly gives no sizes.
        before.last().copied().filter(|&(start, size, _)| size == 0 || address - start < size)
    }

    /// The start of the function that holds an address.
    pub fn start(&self, address: u32) -> Option<u32> {
        Some(self.holder(address)?.0)
    }

    pub fn name(&self, address: u32) -> Option<String> {
        Some(addr2line::demangle_auto(self.holder(address)?.2.into(), None).into())
    }

    /// The functions at an address with their lines, from the innermost inlined one outwards.
    pub fn functions(&self, address: u32) -> Vec<(String, Option<String>)> {
        let mut functions = Vec::new();
        // The debug information of code that the linker dropped says that it is at 0.
        if self.instruction(address & !3).is_none() {
            return vec![("<outside the program>".into(), None)];
        }
        if let Ok(mut frames) = self.lines.find_frames(address.into()).skip_all_loads() {
            while let Ok(Some(frame)) = frames.next() {
                let name = frame.function.and_then(|name| Some(name.demangle().ok()?.into()));
                functions.push((name, frame.location.as_ref().and_then(line)));
            }
        }
        // Line tables have only short names, and the symbol has the whole path.
        let (short, line) = functions.pop().unwrap_or_default();
        functions.push((self.name(address).or(short), line));
        let unknown = || "<unknown>".into();
        functions.into_iter().map(|(name, line)| (name.unwrap_or_else(unknown), line)).collect()
    }

    /// The start of each compiled function, and the size of its stack frame.
    pub fn frames(&self) -> impl Iterator<Item = (u32, u64)> {
        let mut table = self.section(".stack_sizes");
        let entries = std::iter::from_fn(move || {
            Some((table.read_u32().ok()? & !1, table.read_uleb128().ok()?))
        });
        entries.filter(|&(address, _)| self.holder(address).is_some())
    }

    /// Where each call in a function goes, if the instruction says.
    pub fn callees(&self, function: u32) -> Vec<u32> {
        let (start, size, _) = self.holder(function).unwrap_or_default();
        (start..start + size).step_by(4).filter_map(|call| self.callee(call + 4)).collect()
    }
}

fn line(location: &addr2line::Location<'_>) -> Option<String> {
    let file = Path::new(location.file?);
    let here = env::current_dir().unwrap_or_default();
    let file = file.strip_prefix(here).unwrap_or(file).display();
    Some(match (location.line, location.column) {
        (Some(line), Some(column @ 1..)) => format!("{file}:{line}:{column}"),
        (Some(line), _) => format!("{file}:{line}"),
        (None, _) => file.to_string(),
    })
}
