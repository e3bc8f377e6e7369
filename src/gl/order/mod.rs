//! What makes separate calls blend and cover in their order: the polygon IDs and the depths that a
//! frame shares out among the painter, billboards and text.

mod claims;
pub(super) mod depth;
mod ids;
pub(crate) mod recorded;

pub(crate) use ids::{Area, Bounds};

use crate::gx::{PolygonAttr, SwapBuffers};
use ids::Ids;

/// All that a game which draws none of these pays for is to empty this at each flush.
pub(crate) struct Order {
    /// What the last flush picked for this frame.
    swap: SwapBuffers,
    /// What each flush adds. Manual sorting stays on once it is needed, since it takes a frame to start.
    forced: SwapBuffers,
    /// The most levels that frames have lately used under w-buffering.
    most_levels: u16,
    frame: Option<Shares>,
}

/// What one frame, or one recording, has given out.
struct Shares {
    ids: Ids,
    /// The level in front of all that is on the screen.
    next_level: u16,
    /// The w of level 0, under w-buffering.
    back: Option<u16>,
    /// Whether it is a recording's, which must be fitted into a frame.
    needs_fitting: bool,
}

/// How something is to get its polygon ID.
#[derive(Clone, Copy)]
pub(crate) enum Claim {
    /// Any that nothing else in its area has.
    Any(Area),
    /// The game's choice, which others then avoid.
    Fixed(Area, u8),
    /// As `Any`, if it is translucent and its attributes have ID 0.
    IfNeeded { has_soft_texture: bool },
}

impl Order {
    pub(super) const fn new() -> Self {
        Self { swap: SwapBuffers::new(), forced: SwapBuffers::new(), most_levels: 0, frame: None }
    }

    /// Gives the flush's parameter.
    #[inline(always)]
    pub(super) fn end_frame(&mut self, next_frame: SwapBuffers) -> SwapBuffers {
        self.swap = SwapBuffers::from_bits(next_frame.to_bits() | self.forced.to_bits());
        self.frame = None;
        self.swap
    }

    #[inline]
    fn shares(&mut self) -> &mut Shares {
        if self.frame.is_none() {
            self.begin_frame();
        }
        self.frame.as_mut().unwrap()
    }

    #[cold]
    #[inline(never)]
    fn begin_frame(&mut self) {
        let back = self.swap.w_buffering().then(|| depth::back(&mut self.most_levels));
        self.frame = Some(Shares { ids: Ids::new(), next_level: 0, back, needs_fitting: false });
    }

    /// The first free level, and the w of level 0 if the frame is w-buffered.
    pub(super) fn levels(&mut self) -> (u16, Option<u16>) {
        let shares = self.shares();
        (shares.next_level, shares.back)
    }

    /// Notes that the levels below this one are taken.
    pub(super) fn reach(&mut self, level: u16) {
        let shares = self.shares();
        shares.next_level = shares.next_level.max(level.min(depth::FRONT));
        if shares.back.is_some() {
            self.most_levels = self.most_levels.max(level);
        }
    }

    /// The area of something on the screen. See [`Ids::area_on_screen`].
    pub(super) fn area_on_screen(&mut self, bounds: Bounds, follows: Option<bool>) -> Area {
        self.shares().ids.area_on_screen(bounds, follows)
    }

    #[inline]
    fn resolve(&mut self, attributes: PolygonAttr, claim: Claim) -> PolygonAttr {
        let area = match claim {
            Claim::Any(area) => area,
            Claim::Fixed(area, id) => {
                self.shares().ids.take(id, area);
                return attributes.with_id(id);
            }
            Claim::IfNeeded { has_soft_texture } => {
                let is_translucent = has_soft_texture || matches!(attributes.alpha(), 1..=30);
                if attributes.id() != 0 || !is_translucent {
                    return attributes;
                }
                Area::ANYWHERE
            }
        };
        self.forced = SwapBuffers::new().with_manual_sort(true);
        attributes.with_id(self.shares().ids.claim(area))
    }
}
