//! The game. A step depends on nothing but the world and the inputs, so every console gets the same.

use ferrids::math::{Random, Vec2};
use ferrids::prelude::*;
use ferrids::vec2;

pub const PLAYERS: usize = 4;
pub const COLUMNS: usize = 12;
pub const ROWS: usize = 9;
/// A ball's, in tiles.
pub const RADIUS: F32 = fx!(0.5);
/// The steps for which a tile stays raised after it is painted.
pub const POP: u8 = 16;
const ROUND: u32 = 30 * 60;
const RESULT: u32 = 3 * 60;
const DASH_REST: u8 = 60;
const CORNERS: [Vec2; PLAYERS] =
    [vec2!(1.5, 1.5), vec2!(10.5, 1.5), vec2!(1.5, 7.5), vec2!(10.5, 7.5)];

#[derive(Clone, Copy, Default, Hash)]
pub struct Ball {
    pub is_in: bool,
    pub at: Vec2,
    speed: Vec2,
    /// The steps until it can dash again.
    pub rest: u8,
}

#[derive(Clone, Hash)]
pub struct World {
    pub balls: [Ball; PLAYERS],
    /// For each tile, 0 or one more than the player whose colour it has.
    pub paint: [u8; COLUMNS * ROWS],
    pub pops: [u8; COLUMNS * ROWS],
    /// Rolling over it paints all the tiles around.
    pub gem: usize,
    pub time: u32,
    pub bumps: u32,
    random: u64,
}

pub fn middle(tile: usize) -> Vec2 {
    Vec2::new((tile % COLUMNS) as i32, (tile / COLUMNS) as i32).to_fixed() + vec2!(0.5, 0.5)
}

impl World {
    pub fn new(seed: u32) -> Self {
        let mut world = Self {
            balls: CORNERS.map(|at| Ball { at, ..Ball::default() }),
            paint: [0; _],
            pops: [0; _],
            gem: 0,
            time: 0,
            bumps: 0,
            random: Random::new(seed.into()).to_bits(),
        };
        world.gem = world.below(COLUMNS * ROWS);
        world
    }

    pub fn practice() -> Self {
        Self::new(0)
    }

    fn below(&mut self, count: usize) -> usize {
        let mut random = Random::from_bits(self.random);
        let number = random.below(count as u32);
        self.random = random.to_bits();
        number as usize
    }

    pub fn is_over(&self) -> bool {
        self.time >= ROUND
    }

    pub fn seconds_left(&self) -> u32 {
        ROUND.saturating_sub(self.time).div_ceil(60)
    }

    pub fn score(&self, player: usize) -> usize {
        self.paint.iter().filter(|&&paint| usize::from(paint) == player + 1).count()
    }

    pub fn step(&mut self, inputs: &[Option<Keys>]) {
        self.time += 1;
        if self.time == ROUND + RESULT {
            *self = Self::new(self.below(1 << 30) as u32);
        }
        self.pops.iter_mut().for_each(|pop| *pop = pop.saturating_sub(1));
        for (player, keys) in inputs.iter().enumerate() {
            self.balls[player].is_in = keys.is_some();
            if let Some(keys) = keys.filter(|_| !self.is_over()) {
                self.balls[player].roll(keys);
                (0..player).for_each(|other| self.bump(player, other));
                self.paint_under(player);
            }
        }
    }

    /// Two balls that meet trade their speeds along the line between them, and a little more.
    fn bump(&mut self, first: usize, second: usize) {
        let (a, b) = (self.balls[first], self.balls[second]);
        let (line, is_near) = ((a.at - b.at).normalize(), a.at.distance(b.at) < RADIUS * 2);
        let closing = (b.speed - a.speed).dot(line);
        if b.is_in && is_near && closing > F32::ZERO {
            let push = line * (closing + fx!(0.06));
            self.balls[first].speed += push;
            self.balls[second].speed -= push;
            self.bumps += 1;
        }
    }

    fn paint_under(&mut self, player: usize) {
        let at = self.balls[player].at.floor();
        let (column, row) = (at.x as usize, at.y as usize);
        let reach = if row * COLUMNS + column == self.gem { 2 } else { 0 };
        if reach > 0 {
            self.gem = self.below(COLUMNS * ROWS);
        }
        for y in row.saturating_sub(reach)..ROWS.min(row + reach + 1) {
            for x in column.saturating_sub(reach)..COLUMNS.min(column + reach + 1) {
                let (tile, paint) = (y * COLUMNS + x, player as u8 + 1);
                if self.paint[tile] != paint && x.abs_diff(column) + y.abs_diff(row) <= reach {
                    (self.paint[tile], self.pops[tile]) = (paint, POP);
                }
            }
        }
    }

    /// The keys that a console presses for an absent player: toward the gem if it is near, or else toward
    /// the best tile in another colour.
    pub fn autopilot(&self, player: usize) -> Keys {
        let ball = self.balls[player];
        let ahead = ball.at + ball.speed * 8;
        let cost = |&tile: &usize| {
            let way = (middle(tile) - ahead).abs();
            let whim = (tile as i32 * 7 + player as i32 * 3 + self.time as i32 / 64) % 5;
            way.x + way.y + fx!(0.3) * whim - if tile == self.gem { fx!(4) } else { F32::ZERO }
        };
        let is_wanted =
            |&tile: &usize| tile == self.gem || usize::from(self.paint[tile]) != player + 1;
        let goal = (0..COLUMNS * ROWS).filter(is_wanted).min_by_key(cost).unwrap_or(self.gem);
        let (way, mut keys) = (middle(goal) - ball.at, Keys::empty());
        keys.set(Keys::RIGHT, way.x > fx!(0.2));
        keys.set(Keys::LEFT, way.x < fx!(-0.2));
        keys.set(Keys::DOWN, way.y > fx!(0.2));
        keys.set(Keys::UP, way.y < fx!(-0.2));
        keys.set(Keys::A, way.length() > fx!(2.5));
        keys
    }
}

impl Ball {
    fn roll(&mut self, keys: Keys) {
        let axis = |plus, minus| i32::from(keys.contains(plus)) - i32::from(keys.contains(minus));
        let way = Vec2::new(axis(Keys::RIGHT, Keys::LEFT), axis(Keys::DOWN, Keys::UP));
        let way = way.to_fixed().normalize();
        self.rest = self.rest.saturating_sub(1);
        if keys.contains(Keys::A) && self.rest == 0 && way != Vec2::ZERO {
            (self.speed, self.rest) = (way * fx!(0.28), DASH_REST);
        }
        self.speed = self.speed * fx!(0.93) + way * fx!(0.007);

        let far = Vec2::new(COLUMNS as i32, ROWS as i32).to_fixed() - Vec2::splat(RADIUS);
        let wanted = self.at + self.speed;
        self.at = wanted.clamp(Vec2::splat(RADIUS), far);
        // A wall sends it back.
        if self.at.x != wanted.x {
            self.speed.x = -self.speed.x;
        }
        if self.at.y != wanted.y {
            self.speed.y = -self.speed.y;
        }
    }
}
