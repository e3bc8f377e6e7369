//! The ROM's bytes, from wherever the loader left it.

use core::cell::RefCell;
use core::ops::Range;

use super::{RomSource, StorageError, card};
use crate::assets::file::index::Layout;
use crate::storage::Sector;
use crate::storage::sd::RomImage;
use crate::system::threads::{CARD, Lock};
use crate::system::{args, cache, is_dsi_mode};

const SLOT_2: Range<usize> = 0x0800_0000..0x0A00_0000;
const BUFFERED: usize = 8;

/// The packer fills this in.
#[unsafe(export_name = "__ferrids_files")]
static LAYOUT: Layout = Layout::EMPTY;

pub(super) fn layout() -> Layout {
    // SAFETY: it is a static. The read is volatile, since the compiler has not seen its value.
    unsafe { (&raw const LAYOUT).read_volatile() }
}

struct Shared<T>(RefCell<T>);

// SAFETY: only `with` touches them, while it holds the lock.
unsafe impl<T> Sync for Shared<T> {}

static DEVICE: Shared<Option<Device>> = Shared(RefCell::new(None));
/// Apart from the device, which is passed by value on a small stack.
static SD_FILE: Shared<Option<RomImage>> = Shared(RefCell::new(None));
/// Apart from the device, so that it is all zeros and takes no room in the program.
static BUFFER: Shared<Buffer> =
    Shared(RefCell::new(Buffer { sectors: [Sector::ZERO; BUFFERED], held: 0..0 }));

/// Finds the ROM the first time, and again after a failure to find it.
pub(super) fn with<R>(
    access: impl FnOnce(&mut Image<'_>) -> Result<R, StorageError>,
) -> Result<R, StorageError> {
    static LOCK: Lock = Lock::new();
    let _held = LOCK.hold().ok_or(StorageError::Busy)?;
    let (mut device, buffer) = (DEVICE.0.borrow_mut(), &mut *BUFFER.0.borrow_mut());
    let device = match &mut *device {
        Some(device) => device,
        none => none.insert(Device::find(&mut buffer.sectors[..1])?),
    };
    access(&mut Image { device, buffer })
}

enum Device {
    Sd,
    Slot2,
    Card,
}

impl Device {
    #[inline(never)]
    fn find(scratch: &mut [Sector]) -> Result<Self, StorageError> {
        let layout = layout();
        // Another build of the game would have its files elsewhere.
        let mut check = |mut device: Self| {
            device.read(layout.start / Sector::SIZE as u32, scratch)?;
            let expected = layout.to_words().map(u32::to_le_bytes);
            let is_ours = layout.end != 0 && scratch[0].0.starts_with(expected.as_flattened());
            is_ours.then_some(device).ok_or(StorageError::RomNotFound)
        };
        let path = args().next().ok_or(StorageError::RomNotFound);
        let error = match path.and_then(Self::on_sd_card).and_then(&mut check) {
            Ok(device) => return Ok(device),
            // An emulator may give a path with no card behind it.
            Err(error) => error,
        };
        let may_be_in_slot_2 = !is_dsi_mode() && layout.end as usize <= SLOT_2.len();
        let others = may_be_in_slot_2.then_some(Self::Slot2).into_iter().chain([Self::Card]);
        others.into_iter().find_map(|device| check(device).ok()).ok_or(error)
    }

    #[inline(never)]
    fn on_sd_card(path: &'static str) -> Result<Self, StorageError> {
        *SD_FILE.0.borrow_mut() = Some(RomImage::open(path)?);
        Ok(Self::Sd)
    }

    /// `into` is in main RAM.
    fn read(&mut self, first: u32, into: &mut [Sector]) -> Result<(), StorageError> {
        match self {
            Self::Sd => {
                SD_FILE.0.borrow_mut().as_mut().ok_or(StorageError::RomNotFound)?.read(first, into)
            }
            Self::Card => {
                let _held = CARD.hold().ok_or(StorageError::Busy)?;
                card::read(first, into)
            }
            Self::Slot2 => {
                let start = (SLOT_2.start + first as usize * Sector::SIZE) as *const u32;
                let words = into.iter_mut().flat_map(|sector| sector.0.as_chunks_mut().0);
                for (index, word) in words.enumerate() {
                    // SAFETY: start-up maps the slot, which the ROM fits in.
                    *word = unsafe { start.add(index).read_volatile() }.to_le_bytes();
                }
                Ok(())
            }
        }
    }
}

/// The last sectors that could not go straight to their reader.
struct Buffer {
    sectors: [Sector; BUFFERED],
    held: Range<u32>,
}

pub(super) struct Image<'a> {
    device: &'a mut Device,
    buffer: &'a mut Buffer,
}

impl Image<'_> {
    pub(super) fn source(&self) -> RomSource {
        match self.device {
            Device::Sd => RomSource::SdCard,
            Device::Slot2 => RomSource::Slot2,
            Device::Card => RomSource::GameCard,
        }
    }

    /// The bytes of at least one sector. If it has to read, it reads up to `wanted`.
    pub(super) fn cached(&mut self, first: u32, wanted: usize) -> Result<&[u8], StorageError> {
        let Buffer { sectors, held } = &mut *self.buffer;
        if !held.contains(&first) {
            let count = wanted.min(BUFFERED);
            *held = 0..0;
            self.device.read(first, &mut sectors[..count])?;
            *held = first..first + count as u32;
        }
        let run = &sectors[(first - held.start) as usize..held.len()];
        // SAFETY: a sector is only its bytes.
        Ok(unsafe { core::slice::from_raw_parts(run.as_ptr().cast(), size_of_val(run)) })
    }

    pub(super) fn read(&mut self, offset: u32, mut into: &mut [u8]) -> Result<(), StorageError> {
        let mut offset = offset as usize;
        if offset.saturating_add(into.len()) > layout().end as usize {
            return Err(StorageError::DamagedFile);
        }
        while !into.is_empty() {
            let (first, skipped) = ((offset / Sector::SIZE) as u32, offset % Sector::SIZE);
            let may_go_straight = skipped == 0 && cache::is_in_main_ram(into);
            // SAFETY: any bytes are a sector.
            let count = match unsafe { into.align_to_mut::<Sector>() } {
                ([], sectors @ [_, ..], _) if may_go_straight => {
                    self.device.read(first, sectors)?;
                    size_of_val(sectors)
                }
                _ => {
                    let wanted = (skipped + into.len()).div_ceil(Sector::SIZE);
                    let bytes = &self.cached(first, wanted)?[skipped..];
                    let count = bytes.len().min(into.len());
                    into[..count].copy_from_slice(&bytes[..count]);
                    count
                }
            };
            (offset, into) = (offset + count, &mut into[count..]);
        }
        Ok(())
    }
}
