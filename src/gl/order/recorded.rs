//! Fitting a recording's IDs and depths into the frame that calls it.
//!
//! Its words are right for an empty, z-buffered frame. Bits that the hardware ignores say how they
//! were chosen, so that they can be chosen again: an extra `BEGIN_VTXS` holds a [`Claim`] for the
//! `POLYGON_ATTR` after it, and each polygon on the screen has marks above its first corner's z.

use core::ptr;
use core::sync::atomic::{AtomicPtr, Ordering::Relaxed};

use super::{Area, Claim, Order, Shares, depth};
use crate::gx::{Opcode, Packet, PolygonAttr, SwapBuffers};
use crate::list::{Effects, Entries};

/// Marks a claim, or a first corner.
pub(crate) const SHARED: u32 = 1 << 31;
/// The corner's level is the game's choice.
pub(crate) const PLACED: u32 = 1 << 30;
/// The corner is a letter's.
pub(crate) const LETTER: u32 = 1 << 29;

pub(super) fn encode(claim: Claim) -> u32 {
    let (kind, id, area) = match claim {
        Claim::Any(area) => (0, 0, area),
        Claim::Fixed(area, id) => (1, id, area),
        Claim::IfNeeded { has_soft_texture } => (2 + u32::from(has_soft_texture), 0, Area::NOWHERE),
    };
    SHARED | kind << 24 | u32::from(id) << 16 | area.0 << 2
}

fn decode(word: u32) -> Claim {
    let area = Area(word >> 2 & ((1 << Area::BITS) - 1));
    match word >> 24 & 3 {
        0 => Claim::Any(area),
        1 => Claim::Fixed(area, (word >> 16 & 63) as u8),
        kind => Claim::IfNeeded { has_soft_texture: kind == 3 },
    }
}

/// A list reaches this code through pointers, so that a game which records none of it links none.
#[derive(Debug)]
pub(crate) struct Fitter {
    /// The levels and the groups of IDs that a recording has used.
    sum_up: fn(&Shares) -> (u16, u8),
    /// If the list's words suit the frame as they stand, takes what they use and says so.
    pub adopt: fn(&mut Order, &Effects) -> bool,
    /// The list's next command, fitted. It is given the attributes that are set.
    pub next: Next,
}

/// Set by the first recording that needs it.
static FITTER: AtomicPtr<Fitter> = AtomicPtr::new(ptr::null_mut());

impl Fitter {
    #[inline]
    pub(crate) fn get(is_needed: bool) -> Option<&'static Self> {
        // SAFETY: it is null, or points to a static that never changes.
        unsafe { FITTER.load(Relaxed).as_ref() }.filter(|_| is_needed)
    }
}

type Next = for<'a> fn(
    &mut Order,
    PolygonAttr,
    &'a mut Entries<'_>,
    &'a mut Option<Fitting>,
) -> Option<Packet<'a>>;

/// The progress of one call of a list.
#[derive(Default)]
pub(crate) struct Fitting {
    parameters: [u32; 16],
    attributes: Option<PolygonAttr>,
    /// A corner that waits for its projection to be sent.
    held: Option<[u32; 2]>,
    /// The last polygon's level in the list, and in the frame.
    levels: Option<(u16, u16)>,
}

impl Order {
    pub(crate) fn needs_fitting(&mut self) {
        static CODE: Fitter = Fitter { sum_up, adopt, next };
        FITTER.store(ptr::from_ref(&CODE).cast_mut(), Relaxed);
        self.shares().needs_fitting = true;
    }

    /// What a recording has used, for its [`Effects`].
    #[inline]
    pub(crate) fn used(&self) -> Option<(u16, u8)> {
        let shares = self.frame.as_ref()?;
        Fitter::get(shares.needs_fitting).map(|fitter| (fitter.sum_up)(shares))
    }
}

fn sum_up(shares: &Shares) -> (u16, u8) {
    (shares.next_level, shares.ids.groups())
}

fn adopt(order: &mut Order, list: &Effects) -> bool {
    let shares = order.shares();
    let has_levels = list.levels == 0 || shares.next_level == 0 && shares.back.is_none();
    if !has_levels || shares.ids.groups() & list.id_groups != 0 {
        return false;
    }
    shares.ids.take_groups(list.id_groups);
    order.reach(list.levels);
    if list.id_groups != 0 {
        order.forced = SwapBuffers::new().with_manual_sort(true);
    }
    true
}

/// The marks stay, since the caller may be a recording too.
fn next<'a>(
    order: &mut Order,
    current: PolygonAttr,
    entries: &'a mut Entries<'_>,
    fitting: &'a mut Option<Fitting>,
) -> Option<Packet<'a>> {
    let fitting = fitting.get_or_insert_with(|| {
        order.needs_fitting();
        Fitting::default()
    });
    if let Some(corner) = fitting.held.take() {
        return Some(fitting.packet(Opcode::Vertex16, &corner));
    }
    let (_, packet) = entries.next_packet()?;
    match (packet.opcode, packet.parameters) {
        (Opcode::Begin, &[word]) if word & SHARED != 0 => {
            fitting.attributes = Some(order.resolve(current, decode(word)));
            order.shares().ids.part();
        }
        (Opcode::PolygonAttr, _) => {
            if let Some(attributes) = fitting.attributes.take() {
                return Some(fitting.packet(Opcode::PolygonAttr, &[attributes.to_bits()]));
            }
        }
        // Each `paint` starts with one.
        (Opcode::Push, _) => fitting.levels = None,
        (Opcode::Vertex16, &[place, word]) if word & SHARED != 0 => {
            return Some(fitting.first_corner(order, place, word));
        }
        _ => {}
    }
    Some(packet)
}

impl Fitting {
    fn first_corner(&mut self, order: &mut Order, place: u32, word: u32) -> Packet<'_> {
        let (recorded, (free, back)) = (word as u16, order.levels());
        let level = match self.levels {
            _ if word & PLACED != 0 => recorded,
            Some((last, level)) if last == recorded => level,
            _ if word & LETTER != 0 && back.is_none() => free.max(depth::TEXT),
            _ => free,
        };
        self.levels = Some((recorded, level));
        order.reach(level + 1);
        let Some(back) = back else {
            return self.packet(Opcode::Vertex16, &[place, word & !0xFFFF | u32::from(level)]);
        };
        self.held = Some([place, depth::Z_BY_W]);
        self.packet(Opcode::Load4x4, &depth::by_w(back, level).to_words())
    }

    fn packet(&mut self, opcode: Opcode, words: &[u32]) -> Packet<'_> {
        let parameters = &mut self.parameters[..words.len()];
        parameters.copy_from_slice(words);
        Packet { opcode, parameters }
    }
}
