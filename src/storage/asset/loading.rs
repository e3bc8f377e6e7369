//! Reading, unpacking and checking an asset file, a step at a time.

use alloc::vec::Vec;
use core::{fmt, mem};

use super::loaded::Memory;
use super::{AssetFile, Budget, Loaded, read_header};
use crate::assets::file::decode::Fields;
use crate::assets::file::{BLOCK, Header, MAGIC, WINDOW, checksum};
use crate::list::{Checker, DisplayList};
use crate::seam::Counted;
use crate::storage::StorageError::{self, DamagedFile, OutOfMemory};
use crate::storage::{Asset, File, Files};

/// About as long as a block takes.
const COMMANDS_IN_A_STEP: usize = 256;

impl Files {
    /// Loads an asset into the heap, and waits until that is done. It needs the `alloc` feature. To play on
    /// meanwhile, call it in a [`Job`](crate::task).
    pub fn load<A: Asset>(&self, file: AssetFile<A>) -> Result<Loaded<A>, StorageError> {
        self.start_loading(file)?.finish()
    }

    /// Takes the heap for an asset, which then loads in steps that the game gives time to.
    pub fn start_loading<A: Asset>(&self, file: AssetFile<A>) -> Result<Loading<A>, StorageError> {
        super::loaded::free_silent();
        let body = Body::open(self.open_place(file.place)?, A::KIND, file.size)?;
        Ok(Loading { body, unchecked: None, outcome: None })
    }
}

/// An asset on its way from the ROM, from [`Files::start_loading`]. Dropping it gives up.
///
/// Nothing happens between calls: the game gives it time by [`advance`](Self::advance).
///
/// ```no_run
/// # use ferrids::{prelude::*, storage::{AssetFile, Budget, StorageError}};
/// # fn run(ds: Ds, castle: AssetFile<ModelData<'static>>) -> Result<(), StorageError> {
/// let mut loading = ds.files.start_loading(castle)?;
/// while !loading.advance(&mut Budget::percent_of_frame(40))? {
///     wait_for_vblank();
///     // Draw the frame, and feed the music.
/// }
/// let castle = loading.finish()?;
/// # Ok(()) }
/// ```
pub struct Loading<A> {
    body: Body,
    /// The asset once it is decoded, and the next of its parts to check.
    unchecked: Option<(Loaded<A>, usize)>,
    outcome: Option<Result<Loaded<A>, StorageError>>,
}

impl<A: Asset> Loading<A> {
    /// Reads, unpacks and checks until the budget is spent, and says whether the asset is ready. After
    /// an error, each call gives that error.
    pub fn advance(&mut self, budget: &mut Budget) -> Result<bool, StorageError> {
        while self.outcome.is_none() && !budget.is_spent() {
            self.outcome = self.step().transpose();
            budget.count_step();
        }
        match self.outcome {
            Some(Err(error)) => Err(error),
            _ => Ok(self.outcome.is_some()),
        }
    }

    /// How much has been read, from 0 to 100, for a progress bar.
    pub fn percent_read(&self) -> u8 {
        let (read, whole) = (self.body.words.len(), self.body.header.bytes as usize / 4);
        let is_read = self.outcome.is_some() || self.unchecked.is_some();
        if is_read { 100 } else { (100 * read / whole.max(1)) as u8 }
    }

    /// Does at once whatever is left, and gives the asset.
    pub fn finish(mut self) -> Result<Loaded<A>, StorageError> {
        loop {
            match self.outcome {
                Some(outcome) => return outcome,
                None => self.outcome = self.step().transpose(),
            }
        }
    }

    fn step(&mut self) -> Result<Option<Loaded<A>>, StorageError> {
        if let Some((loaded, part)) = &mut self.unchecked {
            match loaded.asset.check_part(*part) {
                Some(true) => *part += 1,
                Some(false) => return Err(DamagedFile),
                None => return Ok(self.unchecked.take().map(|(loaded, _)| loaded)),
            }
            return Ok(None);
        }
        let Some(mut fields) = self.body.step()? else { return Ok(None) };
        let asset =
            A::decode(&mut fields).filter(|_| fields.words.is_empty()).ok_or(DamagedFile)?;
        let memory = Memory { body: mem::take(&mut self.body.words), tables: fields.tables };
        self.unchecked = Some((Loaded { asset, memory: Counted::new(memory) }, 0));
        Ok(None)
    }
}

impl<A> fmt::Debug for Loading<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Loading").field("header", &self.body.header).finish_non_exhaustive()
    }
}

/// The work that is the same for every kind.
struct Body {
    file: File,
    header: Header,
    /// Once the words are all here. It points into them.
    lists: Option<Lists>,
    words: Vec<u32>,
    checksum: u32,
    /// Room for one compressed block.
    packed: Vec<u32>,
}

/// The display lists that a body starts with.
struct Lists {
    rest: Fields,
    left: u32,
    checking: Option<Checker<'static>>,
    checked: Vec<DisplayList<'static>>,
}

fn with_room(words: usize) -> Result<Vec<u32>, StorageError> {
    let mut room = Vec::new();
    room.try_reserve_exact(words).map(|()| room).map_err(|_| OutOfMemory)
}

fn bytes_of(words: &mut [u32]) -> &mut [u8] {
    // SAFETY: any four bytes are a `u32`.
    unsafe { core::slice::from_raw_parts_mut(words.as_mut_ptr().cast(), size_of_val(words)) }
}

impl Body {
    fn open(mut file: File, kind: [u8; 4], size: usize) -> Result<Self, StorageError> {
        let header = read_header(&mut file, kind, size)?;
        let words = with_room(size / 4)?;
        let packed = with_room(if header.compressed { BLOCK / 4 } else { 0 })?;
        Ok(Self { file, header, lists: None, words, checksum: MAGIC, packed })
    }

    /// Gives the kind's own fields once all else is done.
    fn step(&mut self) -> Result<Option<Fields>, StorageError> {
        let left = self.header.bytes as usize / 4 - self.words.len();
        match &mut self.lists {
            None if left > 0 => self.read_block(left.min(BLOCK / 4))?,
            None if self.checksum != self.header.checksum => return Err(DamagedFile),
            None => {
                // SAFETY: the words never change or move again. What is made from them is kept beside
                // them, here and then in `Loaded`, which lends it out for no longer than it lives.
                let words = unsafe { &*core::ptr::from_ref(self.words.as_slice()) };
                let mut rest = Fields { words, lists: Vec::new().into_iter(), tables: Vec::new() };
                let left = rest.number().ok_or(DamagedFile)?;
                self.lists = Some(Lists { rest, left, checking: None, checked: Vec::new() });
            }
            Some(lists) if lists.left > 0 => lists.check_some()?,
            Some(_) => {
                let fields =
                    |Lists { rest, checked, .. }| Fields { lists: checked.into_iter(), ..rest };
                return Ok(self.lists.take().map(fields));
            }
        }
        Ok(None)
    }

    fn read_block(&mut self, count: usize) -> Result<(), StorageError> {
        let start = self.words.len();
        self.words.resize(start + count, 0);
        let (before, block) = self.words.split_at_mut(start);
        let mut stored = [4 * count as u32];
        if self.header.compressed {
            self.file.read_words(&mut stored)?;
        }
        match stored[0] as usize {
            stored if stored > 4 * count => return Err(DamagedFile),
            stored if stored == 4 * count => self.file.read_words(block)?,
            stored => {
                self.packed.resize(stored.div_ceil(4), 0);
                self.file.read_words(&mut self.packed)?;
                let packed = &bytes_of(&mut self.packed)[..stored];
                let window = bytes_of(&mut before[start.saturating_sub(WINDOW / 4)..]);
                let unpacked =
                    lz4_flex::block::decompress_into_with_dict(packed, bytes_of(block), window);
                unpacked.ok().filter(|&bytes| bytes == 4 * count).ok_or(DamagedFile)?;
            }
        }
        self.checksum = checksum(self.checksum, block);
        Ok(())
    }
}

impl Lists {
    fn check_some(&mut self) -> Result<(), StorageError> {
        let checker = match &mut self.checking {
            Some(checker) => checker,
            none => {
                let checker = self.rest.words().and_then(|words| Checker::start(words).ok());
                none.insert(checker.ok_or(DamagedFile)?)
            }
        };
        if let Some(list) = checker.run(COMMANDS_IN_A_STEP).map_err(|_| DamagedFile)? {
            self.checked.try_reserve(1).map_err(|_| OutOfMemory)?;
            self.checked.push(list);
            (self.checking, self.left) = (None, self.left - 1);
        }
        Ok(())
    }
}
