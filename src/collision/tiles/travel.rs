//! What a box does about the things that it meets: it climbs, slides, lands or stops.

use super::outline::{Edges, Face, Landing, Obstacle, PIXEL, STEEPEST, divide};
use super::probe::Probe;
use crate::assets::TileGrid;

/// The longest move that is made across and then down. A longer one is cut up, to keep to its line.
pub(super) const STRIDE: i32 = 8 * PIXEL;
/// How many slopes and steps a stride may meet. Only a passage with no room to spare needs more.
const TURNS: usize = 8;

pub(super) const GROUND: u8 = 1;
pub(super) const CEILING: u8 = 2;
pub(super) const LEFT: u8 = 4;
pub(super) const RIGHT: u8 = 8;
/// The ground is a slope.
const SLOPE: u8 = 16;
/// A tile has turned solid around it.
pub(super) const BURIED: u8 = 32;

enum Passage {
    Blocked,
    Clear,
    /// It got all the way, and stands on a slope.
    Climbed,
}

/// One frame's move. If it `WALKS`, down is the way that things fall.
pub(super) struct Travel<'a, G: ?Sized, const WALKS: bool> {
    pub probe: Probe<'a, G>,
    /// What it touched in the frame before, and then in this one.
    pub touched: u8,
    pub step_height: i32,
}

impl<G: TileGrid + ?Sized, const WALKS: bool> Travel<'_, G, WALKS> {
    /// Goes any distance. Returns whether it was stopped across, and whether up or down.
    #[inline(always)]
    pub fn go(&mut self, mut x: i32, mut y: i32) -> (bool, bool) {
        let area = self.probe.area;
        let stride = (area.right - area.left).min(area.bottom - area.top).clamp(PIXEL, STRIDE);
        let mut halvings = 0;
        while x.abs().max(y.abs()) > stride << halvings {
            halvings += 1;
        }
        self.start(y);
        let mut stopped = (false, false);
        let (mut spare_x, mut spare_y) = (0, 0);
        for _ in 0..1 << halvings {
            let share = |whole: i32, spare: &mut i32| {
                let sum = whole + *spare;
                *spare = sum & ((1 << halvings) - 1);
                sum >> halvings
            };
            let now = self.stride(share(x, &mut spare_x), share(y, &mut spare_y), y < 0);
            (x, y) = (if now.0 { 0 } else { x }, if now.1 { 0 } else { y });
            stopped = (stopped.0 || now.0, stopped.1 || now.1);
            if x | y == 0 || self.touched & BURIED != 0 {
                break;
            }
        }
        stopped
    }

    /// Forgets what it touched, but for ground that it is not leaving.
    #[inline(always)]
    pub fn start(&mut self, y: i32) {
        self.touched &= if WALKS && y >= 0 { GROUND | SLOPE } else { 0 };
    }

    /// As [`go`](Self::go), for no further than its own size or a `STRIDE`.
    #[inline(always)]
    pub fn stride(&mut self, across: i32, down: i32, is_rising: bool) -> (bool, bool) {
        let left = across.abs() - self.probe.go_across(across);
        let mut hit_wall = false;
        if left != 0 {
            match self.get_past(if across < 0 { -1 } else { 1 }, left) {
                Passage::Climbed if WALKS && !is_rising => {
                    self.touched |= GROUND | SLOPE;
                    return (false, true);
                }
                Passage::Climbed | Passage::Clear => {}
                Passage::Blocked => {
                    self.touched |= if across < 0 { LEFT } else { RIGHT };
                    hit_wall = true;
                }
            }
        }
        if WALKS && !is_rising {
            return (hit_wall, self.fall(down, across));
        }
        if down == 0 {
            return (hit_wall, false);
        }
        let (gone, landing) = self.probe.go_down(down);
        (hit_wall, self.land(landing, if down < 0 { -1 } else { 1 }, down.abs() - gone))
    }

    /// Goes the way that is `left`, over or under the probe's obstacle.
    #[inline(never)]
    fn get_past(&mut self, way: i32, mut left: i32) -> Passage {
        let mut is_slowed = WALKS;
        for _ in 0..TURNS {
            let obstacle = self.probe.obstacle;
            let (run, aside) = match obstacle {
                Obstacle::Around => {
                    self.touched |= BURIED;
                    return Passage::Blocked;
                }
                Obstacle::Side { height } => {
                    if !WALKS || self.touched & GROUND == 0 || height > self.step_height {
                        return Passage::Blocked;
                    }
                    (left, -height)
                }
                Obstacle::Slope { face, along, edge, away } => {
                    if WALKS && face.is_steep() {
                        return Passage::Blocked;
                    }
                    if !is_slowed {
                        (left, is_slowed) = (deflected(left, face.width, face.rise), true);
                    }
                    let run = left.min(face.width * PIXEL - along);
                    (run, away * (edge - face.at(along + run)))
                }
            };
            let (moved_aside, _) = self.probe.go_down(aside);
            let gone = self.probe.go_across(way * run);
            if gone < run {
                self.probe.go_down(-aside.signum() * moved_aside);
                if gone == 0 {
                    return Passage::Blocked;
                }
            }
            left -= gone;
            if left == 0 && matches!(obstacle, Obstacle::Slope { away: -1, .. }) {
                return Passage::Climbed;
            }
            left -= self.probe.go_across(way * left);
            if left == 0 {
                return Passage::Clear;
            }
        }
        Passage::Blocked
    }

    /// Goes down, and further to keep to ground that fell away as it `ran`. Whether it is stopped.
    #[inline(always)]
    fn fall(&mut self, by: i32, ran: i32) -> bool {
        let stood = self.touched;
        self.touched &= !(GROUND | SLOPE);
        let reach = if stood & GROUND == 0 { 0 } else { STEEPEST * ran.abs() + self.step_height };
        let (gap, landing) = self.probe.look_down::<1>(by.max(reach));
        let is_reached = gap <= by
            || match landing {
                Landing::Nothing => false,
                Landing::Slope => !self.probe.slope.is_steep(),
                Landing::Level => {
                    stood & SLOPE != 0
                        || gap <= self.step_height
                        || self.has_slope_at_heel(ran, reach)
                }
                Landing::Peak | Landing::Around => true,
            };
        self.probe.area = self.probe.area.moved(0, if is_reached { gap } else { by });
        is_reached && self.land(landing, 1, by - gap)
    }

    /// This tells a wide box that has started down into a dip from one that has left a ledge.
    #[cold]
    fn has_slope_at_heel(&mut self, ran: i32, reach: i32) -> bool {
        let whole = self.probe.area;
        let left = if ran > 0 { whole.left } else { whole.right - 1 };
        self.probe.area = Edges { left, right: left + 1, ..whole };
        let (_, landing) = self.probe.look_down::<1>(reach);
        self.probe.area = whole;
        landing == Landing::Slope
    }

    /// Whether it is stopped by what it has come to, with some of its way `left`.
    #[inline(always)]
    fn land(&mut self, landing: Landing, way: i32, left: i32) -> bool {
        let side = if way > 0 { GROUND } else { CEILING };
        self.touched |= match landing {
            Landing::Nothing => return false,
            Landing::Level => side,
            Landing::Around => side | BURIED,
            Landing::Slope if !WALKS || self.probe.slope.is_steep() => {
                if self.slip(way, left) {
                    return false;
                }
                side
            }
            Landing::Slope | Landing::Peak => side | SLOPE,
        };
        true
    }

    /// Goes up or down along the probe's slope. Whether it is free to go on.
    #[inline(never)]
    fn slip(&mut self, way: i32, left: i32) -> bool {
        let Face { rise, width, .. } = self.probe.slope;
        let on = deflected(left, rise.abs(), width);
        let aside = -divide(-on * width, rise.abs()).min(-1);
        let gone = self.probe.go_across(-rise.signum() * aside);
        let (_, landing) = self.probe.go_down(way * on);
        gone == aside && (on == 0 || landing <= Landing::Slope)
    }
}

/// What is left of a stride along an axis, once it is projected on a line that goes so far `on`
/// along that axis and so far `aside`.
fn deflected(stride: i32, on: i32, aside: i32) -> i32 {
    divide(stride * on * on, on * on + aside * aside)
}
