//! The banks, and the places where each can be mapped.

use crate::regs::{self, VramControl};

/// One of the nine blocks of video memory, by its letter. The [module's table](super) has the size
/// of each, and what it can be used for.
///
/// A bank has one use at a time, so `add_bank` takes it, and `remove_bank` gives it back. Dropping
/// it loses it for good. It holds whatever was last left in it.
///
/// ```
/// use ferrids::{render::Simulator, video::vram::Bank};
///
/// let (mut ds, vram) = Simulator::without_banks();
/// ds.textures.add_bank(vram.b);
/// // When the level has ended, and its textures are dropped:
/// let for_the_menu: Bank<'B'> = ds.textures.remove_bank().unwrap();
/// assert_eq!(ds.textures.free_bytes(), 0);
/// ```
#[derive(Debug)]
pub struct Bank<const LETTER: char> {
    /// Whether it is only what [`take`](Self::take) left behind.
    is_taken: bool,
}

impl<const LETTER: char> Bank<LETTER> {
    pub(super) const FREE: Self = Self { is_taken: false };

    /// The bank, without moving it out of the [`Ds`](crate::Ds), which can then still be lent to a function:
    /// `ds.textures.add_bank(ds.vram.a.take())`.
    ///
    /// Taking it again, or giving what is left to an owner, panics. To put it back, assign it.
    #[must_use]
    #[track_caller]
    pub fn take(&mut self) -> Self {
        self.check();
        self.is_taken = true;
        Self::FREE
    }

    #[track_caller]
    fn check(&self) {
        assert!(!self.is_taken, "bank {LETTER} has been taken already, and has one use at a time");
    }
}

/// All 656 KiB of video memory, as [`Ds::vram`](crate::Ds::vram) hands it over: nine banks, none of
/// which has a use yet.
///
/// Share them out at the start. Only A to D can hold textures, and only C, H and I the sub engine's
/// backgrounds, so a 3D game leaves the large ones to textures.
///
/// ```no_run
/// fn share_out(mut ds: ferrids::Ds) {
///     ds.textures.add_bank(ds.vram.a);
///     ds.textures.add_bank(ds.vram.b);
///     ds.textures.add_palette_bank(ds.vram.f);
///     ds.main.backgrounds.add_bank(ds.vram.e);
///     ds.sub.backgrounds.add_bank(ds.vram.h);
///     ds.sub.sprites.add_bank(ds.vram.i);
/// }
/// ```
#[derive(Debug)]
pub struct Banks {
    /// 128 KiB
    pub a: Bank<'A'>,
    /// 128 KiB
    pub b: Bank<'B'>,
    /// 128 KiB
    pub c: Bank<'C'>,
    /// 128 KiB
    pub d: Bank<'D'>,
    /// 64 KiB
    pub e: Bank<'E'>,
    /// 16 KiB
    pub f: Bank<'F'>,
    /// 16 KiB
    pub g: Bank<'G'>,
    /// 32 KiB
    pub h: Bank<'H'>,
    /// 16 KiB
    pub i: Bank<'I'>,
}

impl Banks {
    pub(crate) fn new() -> Self {
        ('A'..='I').for_each(|letter| BankId::of(letter).switch_off());
        Self {
            a: Bank::FREE,
            b: Bank::FREE,
            c: Bank::FREE,
            d: Bank::FREE,
            e: Bank::FREE,
            f: Bank::FREE,
            g: Bank::FREE,
            h: Bank::FREE,
            i: Bank::FREE,
        }
    }
}

/// A bank's number, A being 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BankId(pub(crate) u8);

impl BankId {
    /// The banks lie end to end in plain memory. These are their edges, in 16 KiB.
    const EDGES: [u8; 10] = [0, 8, 16, 24, 32, 36, 37, 38, 40, 41];

    pub(crate) const fn of(letter: char) -> Self {
        Self(letter as u8 - b'A')
    }

    pub(crate) const fn letter(self) -> char {
        (b'A' + self.0) as char
    }

    pub(crate) const fn size(self) -> usize {
        (Self::EDGES[self.0 as usize + 1] - Self::EDGES[self.0 as usize]) as usize * 16 * 1024
    }

    /// The owned value, if this is that bank, switched off. The caller must own the bank.
    pub(crate) fn give_back<const LETTER: char>(self) -> Option<Bank<LETTER>> {
        (self.letter() == LETTER).then(|| {
            self.switch_off();
            Bank::FREE
        })
    }

    /// Whether it is one of A to D.
    pub(crate) const fn is_large(self) -> bool {
        self.0 < 4
    }

    /// Where the bank is while it is plain memory, which GBATEK calls LCDC.
    pub(crate) const fn plain_address(self) -> usize {
        0x0680_0000 + Self::EDGES[self.0 as usize] as usize * 16 * 1024
    }

    pub(crate) fn map(self, role: u8, offset: u8) {
        self.write(
            VramControl::from_bits(0).with_role(role).with_offset(offset).with_enabled(true),
        );
    }

    pub(crate) fn map_plain(self) {
        self.map(0, 0);
    }

    pub(crate) fn switch_off(self) {
        self.write(VramControl::from_bits(0));
    }

    fn write(self, control: VramControl) {
        let index = usize::from(self.0);
        let register = regs::VRAMCNT_A_TO_G.get().get(index);
        // SAFETY: VRAM is only ever accessed as volatile, so its contents may change freely.
        unsafe {
            register.unwrap_or_else(|| &regs::VRAMCNT_H_TO_I.get()[index - 7]).write(control)
        };
    }
}

/// How a bank takes a role.
#[derive(Clone, Copy)]
pub struct Mapping {
    pub(crate) bank: BankId,
    /// The value of [`VramControl::role`].
    pub(crate) role: u8,
    /// For each value of [`VramControl::offset`], where the bank starts within the role, in KiB.
    pub(crate) places: &'static [u16],
}

/// A [`Bank`] that the hardware can use for `R`, which is one of the types in [`role`]. It makes a
/// wrong pairing a compile error. It is sealed, since the pairings are the hardware's.
///
/// ```
/// use ferrids::video::vram::{Serves, role};
/// use ferrids::{prelude::*, render::Simulator};
///
/// fn set_up(textures: &mut TextureMemory, bank: impl Serves<role::Textures>) {
///     textures.add_bank(bank);
/// }
///
/// let (mut ds, vram) = Simulator::without_banks();
/// set_up(&mut ds.textures, vram.d); // `vram.e` would not compile.
/// assert_eq!(ds.textures.free_bytes(), 128 * 1024);
/// ```
#[diagnostic::on_unimplemented(
    message = "the hardware cannot use `{Self}` for `{R}`",
    note = "the table in `ferrids::video::vram` shows the roles of each bank"
)]
pub trait Serves<R>: sealed::Mapped<R> {}

pub(crate) mod sealed {
    pub trait Mapped<R> {
        const MAPPING: super::Mapping;

        /// Panics unless this value owns its bank.
        #[track_caller]
        fn check_owned(&self);
    }
}

impl Mapping {
    #[track_caller]
    pub(crate) fn of<R, B: Serves<R>>(bank: B) -> Self {
        bank.check_owned();
        B::MAPPING
    }

    /// Maps the bank at the first of its places, outside any pool.
    pub(crate) fn map_first(self) {
        self.bank.map(self.role, 0);
    }
}

macro_rules! roles {
    ($($doc:literal $name:ident { $($($letter:literal)+ => $role:literal at $places:expr;)* })*) => {
        /// What a bank can be used for.
        pub mod role {
            $(#[doc = $doc] pub enum $name {})*
        }

        $($($(
            impl Serves<role::$name> for Bank<$letter> {}

            impl sealed::Mapped<role::$name> for Bank<$letter> {
                const MAPPING: Mapping =
                    Mapping { bank: BankId::of($letter), role: $role, places: &$places };

                fn check_owned(&self) {
                    self.check();
                }
            }
        )+)*)*
    };
}

roles! {
    "Texels, and the rear plane's bitmap." Textures {
        'A' 'B' 'C' 'D' => 3 at [0, 128, 256, 384];
    }
    "The palettes of textures." TexturePalettes {
        'E' => 3 at [0];
        'F' 'G' => 3 at [0, 16, 64, 80];
    }
    "The main engine's tiles, maps and bitmaps." MainBackgrounds {
        'A' 'B' 'C' 'D' => 1 at [0, 128, 256, 384];
        'E' => 1 at [0];
        'F' 'G' => 1 at [0, 16, 64, 80];
    }
    "The main engine's sprite images." MainSprites {
        'A' 'B' => 2 at [0, 128];
        'E' => 2 at [0];
        'F' 'G' => 2 at [0, 16, 64, 80];
    }
    "The sub engine's tiles, maps and bitmaps." SubBackgrounds {
        'C' => 4 at [0];
        'H' => 1 at [0];
        'I' => 1 at [32];
    }
    "The sub engine's sprite images." SubSprites {
        'D' => 4 at [0];
        'I' => 2 at [0];
    }
    "The extended palettes of the main engine's layers." MainBackgroundPalettes {
        'E' => 4 at [0];
        'F' 'G' => 4 at [0, 16];
    }
    "The extended palettes of the main engine's sprites." MainSpritePalettes {
        'F' 'G' => 5 at [0];
    }
    "The extended palettes of the sub engine's layers." SubBackgroundPalettes {
        'H' => 2 at [0];
    }
    "The extended palettes of the sub engine's sprites." SubSpritePalettes {
        'I' => 3 at [0];
    }
    "A picture that display capture writes." Capture {
        'A' 'B' 'C' 'D' => 0 at [0];
    }
}
