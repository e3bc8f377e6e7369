//! What a box does about the things that it meets: it climbs, slides, lands or stops.

use super::outline::{Edges, Landing, Obstacle, PIXEL, divide};
use super::probe::Probe;
use crate::assets::TileGrid;

/// The most that a slope to walk on rises, for each pixel across.
const STEEPEST: i32 = 2;
/// The longest move that is made across and then down. A longer one is cut up, to keep to its line.
const STRIDE: i32 = 8 * PIXEL;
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

/// One frame's move. If it `WALKS`, down is the way that things fall.
pub(super) struct Travel<'a, G: ?Sized, const WALKS: bool> {
    pub probe: Probe<'a, G>,
    /// What it touched in the frame before, and then in this one.
    pub touched: u8,
    pub step_height: i32,
}

impl<G: TileGrid + ?Sized, const WALKS: bool> Travel<'_, G, WALKS> {
    /// Returns whether it was stopped across, and whether up or down.
    #[inline(always)]
    pub fn go(&mut self, mut x: i32, mut y: i32) -> (bool, bool) {
        let area = self.probe.area;
        let stride = (area.right - area.left).min(area.bottom - area.top).clamp(PIXEL, STRIDE);
        let mut halvings = 0;
        while x.abs().max(y.abs()) > stride << halvings {
            halvings += 1;
        }
        self.touched &= if WALKS && y >= 0 { GROUND | SLOPE } else { 0 };
        let mut stopped = (false, false);
        let (mut spare_x, mut spare_y) = (0, 0);
        for _ in 0..1 << halvings {
            let share = |whole: i32, spare: &mut i32| {
                let sum = whole + *spare;
                *spare = sum & ((1 << halvings) - 1);
                sum >> halvings
            };
            let (across, down) = (share(x, &mut spare_x), share(y, &mut spare_y));
            if across != 0 && !self.across(across) {
                self.touched |= if across < 0 { LEFT } else { RIGHT };
                (x, stopped.0) = (0, true);
            }
            let is_stopped = match down {
                0.. if WALKS && y >= 0 => self.fall(down, across),
                0 => false,
                _ => self.up_or_down(down),
            };
            if is_stopped {
                (y, stopped.1) = (0, true);
            }
            if x | y == 0 || self.touched & BURIED != 0 {
                break;
            }
        }
        stopped
    }

    /// Whether it gets all the way.
    #[inline(always)]
    fn across(&mut self, by: i32) -> bool {
        match self.probe.go_across(by) {
            (_, None) => true,
            (gone, Some(obstacle)) => self.get_past(obstacle, by.signum(), by.abs() - gone),
        }
    }

    #[inline(never)]
    fn get_past(&mut self, mut obstacle: Obstacle, way: i32, mut left: i32) -> bool {
        let mut is_slowed = WALKS;
        for _ in 0..TURNS {
            let (run, aside) = match obstacle {
                Obstacle::Around => {
                    self.touched |= BURIED;
                    return false;
                }
                Obstacle::Side { height } => {
                    if !WALKS || self.touched & GROUND == 0 || height > self.step_height {
                        return false;
                    }
                    (left, -height)
                }
                Obstacle::Slope { face, along, edge, away } => {
                    if WALKS && face.rise > STEEPEST * face.width {
                        return false;
                    }
                    if !is_slowed {
                        (left, is_slowed) = (deflected(left, face.width, face.rise), true);
                    }
                    let run = left.min(face.width * PIXEL - along);
                    (run, away * (edge - face.at(along + run)))
                }
            };
            let (moved_aside, _) = self.probe.go_down(aside);
            let (gone, _) = self.probe.go_across(way * run);
            if gone < run {
                self.probe.go_down(-aside.signum() * moved_aside);
                if gone == 0 {
                    return false;
                }
            }
            left -= gone;
            match self.probe.go_across(way * left) {
                (_, None) => return true,
                (gone, Some(next)) => (left, obstacle) = (left - gone, next),
            }
        }
        false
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
                Some(Landing::Level) => {
                    stood & SLOPE != 0
                        || gap <= self.step_height
                        || self.has_slope_at_heel(ran, reach)
                }
                Some(Landing::Slope { rise, width }) => !is_steep(rise, width),
                _ => true,
            };
        let Some(landing) = landing.filter(|_| is_reached) else {
            self.probe.area = self.probe.area.moved(0, by);
            return false;
        };
        self.probe.area = self.probe.area.moved(0, gap);
        self.land(landing, 1, by - gap)
    }

    /// This tells a wide box that has started down into a dip from one that has left a ledge.
    #[cold]
    fn has_slope_at_heel(&mut self, ran: i32, reach: i32) -> bool {
        let whole = self.probe.area;
        let left = if ran > 0 { whole.left } else { whole.right - 1 };
        self.probe.area = Edges { left, right: left + 1, ..whole };
        let (_, landing) = self.probe.look_down::<1>(reach);
        self.probe.area = whole;
        matches!(landing, Some(Landing::Slope { .. }))
    }

    /// Whether it is stopped.
    #[inline(always)]
    fn up_or_down(&mut self, by: i32) -> bool {
        let (gone, landing) = self.probe.go_down(by);
        landing.is_some_and(|landing| self.land(landing, by.signum(), by.abs() - gone))
    }

    /// Whether it is stopped by what it has come to, with some of its way `left`.
    #[inline(always)]
    fn land(&mut self, landing: Landing, way: i32, left: i32) -> bool {
        match landing {
            Landing::Level => {}
            Landing::Around => self.touched |= BURIED,
            Landing::Slope { rise, width } if !WALKS || is_steep(rise, width) => {
                if self.slip(rise.into(), width.into(), way, left) {
                    return false;
                }
            }
            Landing::Slope { .. } | Landing::Peak => self.touched |= SLOPE,
        }
        self.touched |= if way > 0 { GROUND } else { CEILING };
        true
    }

    /// Goes up or down along a slope. Whether it is free to go on.
    #[inline(never)]
    fn slip(&mut self, rise: i32, width: i32, way: i32, left: i32) -> bool {
        let on = deflected(left, rise.abs(), width);
        let aside = -divide(-on * width, rise.abs()).min(-1);
        let (_, obstacle) = self.probe.go_across(-rise.signum() * aside);
        let (_, landing) = self.probe.go_down(way * on);
        obstacle.is_none() && (on == 0 || matches!(landing, None | Some(Landing::Slope { .. })))
    }
}

#[inline(always)]
fn is_steep(rise: i16, width: u8) -> bool {
    i32::from(rise).abs() > STEEPEST * i32::from(width)
}

/// What is left of a stride along an axis, once it is projected on a line that goes so far `on`
/// along that axis and so far `aside`.
fn deflected(stride: i32, on: i32, aside: i32) -> i32 {
    divide(stride * on * on, on * on + aside * aside)
}
