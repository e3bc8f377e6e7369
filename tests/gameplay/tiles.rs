//! Boxes in maps of tiles, against polygons and a search of every pixel.

use std::collections::{BTreeMap, VecDeque};

use fastrand::Rng;
use ferrids::assets::{TileGrid, TileShape};
use ferrids::collision::TileBody;
use ferrids::math::{Rect, Vec2};
use ferrids::prelude::*;
use ferrids::vec2;

const BLOCK: TileShape = TileShape::block(16, 16);
const GRAVITY: F32 = fx!(0.25);

#[derive(Debug)]
struct Grid {
    tile: Vec2<i32>,
    origin: Vec2<i32>,
    shapes: BTreeMap<(i32, i32), TileShape>,
}

impl TileGrid for Grid {
    fn tile_size(&self) -> Vec2<i32> {
        self.tile
    }

    fn origin(&self) -> Vec2<i32> {
        self.origin
    }

    fn shape(&self, column: i32, row: i32) -> Option<TileShape> {
        self.shapes.get(&(column, row)).copied()
    }
}

impl Grid {
    /// Tiles of 16x16. `7` and `F` hang from the ceiling, `!` is steep, and `-` and `,` are one-way.
    fn drawn(rows: &[&str]) -> Self {
        let shape = |letter| match letter {
            '#' => Some(BLOCK),
            '/' => Some(TileShape { top: [16, 0], ..BLOCK }),
            '`' => Some(TileShape { top: [0, 16], ..BLOCK }),
            '7' => Some(TileShape { bottom: [0, 16], ..BLOCK }),
            'F' => Some(TileShape { bottom: [16, 0], ..BLOCK }),
            '!' => Some(TileShape { left: 12, top: [16, 0], ..BLOCK }),
            '-' => Some(TileShape { bottom: [4, 4], is_one_way: true, ..BLOCK }),
            ',' => Some(TileShape { top: [16, 0], is_one_way: true, ..BLOCK }),
            '1'..='4' => Some(TileShape { top: [16 - (letter as u8 - b'0'); 2], ..BLOCK }),
            _ => None,
        };
        let cells = (0..).zip(rows).flat_map(|(row, text)| {
            (0..)
                .zip(text.chars())
                .filter_map(move |(column, it)| Some(((column, row), shape(it)?)))
        });
        Self { tile: Vec2::splat(16), origin: Vec2::splat(0), shapes: cells.collect() }
    }

    /// Each shape's corners, in 4,096ths, and whether it is one-way.
    fn polygons(&self) -> Vec<([[i64; 2]; 4], bool)> {
        let polygon = |(&(column, row), it): (&(i32, i32), &TileShape)| {
            let corner = self.origin + Vec2::new(column * self.tile.x, row * self.tile.y);
            let points = [
                (it.left, it.top[0]),
                (it.right, it.top[1]),
                (it.right, it.bottom[1]),
                (it.left, it.bottom[0]),
            ];
            let place = |(x, y): (u8, u8)| corner + Vec2::new(x.into(), y.into());
            (points.map(|it| place(it).to_array().map(|it| i64::from(it) << 12)), it.is_one_way)
        };
        self.shapes.iter().map(polygon).collect()
    }
}

/// By separating axes.
fn meets(polygon: &[[i64; 2]; 4], area: Rect) -> bool {
    let [left, top, right, bottom] =
        [area.left(), area.top(), area.right(), area.bottom()].map(|it| i64::from(it.to_bits()));
    let corners = [[left, top], [right, top], [right, bottom], [left, bottom]];
    let normal = |a: [i64; 2], b: [i64; 2]| [(a[1] - b[1]) >> 12, (b[0] - a[0]) >> 12];
    let axes = [[1, 0], [0, 1], normal(polygon[0], polygon[1]), normal(polygon[2], polygon[3])];
    axes.iter().all(|[x, y]| {
        let [a, b] = [polygon, &corners].map(|points| points.map(|it| it[0] * x + it[1] * y));
        a.iter().max() > b.iter().min() && b.iter().max() > a.iter().min()
    })
}

const SIDE: i32 = 7;

/// A walled room of random shapes, down to slivers of a pixel.
fn room(rng: &mut Rng, has_slopes: bool) -> Grid {
    let tile = Vec2::splat(()).map(|()| [8, 8, 16, 24][rng.usize(..4)]);
    let (width, height) = (tile.x as u8, tile.y as u8);
    let mut shapes = BTreeMap::new();
    for (column, row) in (0..SIDE * SIDE).map(|it| (it % SIDE - 3, it / SIDE - 3)) {
        let mut shape = TileShape::block(width, height);
        if column.abs().max(row.abs()) < 3 {
            match rng.u8(..12) {
                0 => {}
                1 if has_slopes => shape.top[rng.usize(..2)] = height,
                2 if has_slopes => shape.bottom[rng.usize(..2)] = 0,
                1..=4 => {
                    if rng.bool() {
                        shape.left = rng.u8(..width);
                        shape.right = rng.u8(shape.left + 1..=width);
                    }
                    shape.top = [(); 2].map(|()| rng.u8(..height));
                    shape.bottom = shape.top.map(|top| rng.u8(top + 1..=height));
                    if !has_slopes {
                        (shape.top[1], shape.bottom[1]) = (shape.top[0], shape.bottom[0]);
                    }
                    shape.is_one_way = has_slopes && rng.u8(..4) == 0;
                }
                _ => continue,
            }
        }
        shapes.insert((column, row), shape);
    }
    Grid { tile, origin: Vec2::new(rng.i32(-99..99), rng.i32(-99..99)), shapes }
}

fn number(rng: &mut Rng, pixels: std::ops::Range<i32>) -> F32 {
    let bits = rng.i32(pixels.start << 12..pixels.end << 12);
    F32::from_bits(if rng.bool() { bits } else { bits & !4095 })
}

fn anywhere_clear(rng: &mut Rng, grid: &Grid, is_solid: impl Fn(Rect) -> bool) -> TileBody {
    loop {
        let place = grid.tile.map(|side| number(rng, -2 * side..2 * side)) + grid.origin.into();
        let body = TileBody::new(place, Vec2::splat(()).map(|()| number(rng, 2..18)));
        assert_eq!(body.fits(grid), !is_solid(body.rect), "{body:?} in {grid:?}");
        if !is_solid(body.rect) {
            return body;
        }
    }
}

fn rounds() -> u64 {
    std::env::var("FERRIDS_ROUNDS").map_or(40, |it| it.parse::<u64>().unwrap() * 10)
}

#[test]
fn seeded_boxes_never_end_in_a_wall_or_pass_through_one() {
    let mut touches = [0; 3];
    for seed in 0..rounds() {
        let rng = &mut Rng::with_seed(seed);
        let grid = room(rng, true);
        let polygons = grid.polygons();
        let is_solid =
            |area| polygons.iter().any(|(it, is_one_way)| !is_one_way && meets(it, area));
        let mut body = anywhere_clear(rng, &grid, is_solid);
        body.step_height = number(rng, 0..3);

        // A pixel is open if the part that every box at it covers is clear.
        let (corner, size) = (grid.origin - grid.tile * 3, grid.tile * SIDE);
        let index = |pixel: Vec2<i32>| ((pixel - corner).y * size.x + (pixel - corner).x) as usize;
        let core = Rect::at(vec2!(1, 1), body.rect.size - vec2!(1, 1));
        let mut is_open = vec![None; (size.x * size.y) as usize];
        let mut is_joined = |from: Vec2<i32>, to: Vec2<i32>, most: i32| {
            let (mut seen, mut queue) = (vec![false; is_open.len()], VecDeque::from([(from, 0)]));
            while let Some((at, steps)) = queue.pop_front().filter(|(_, steps)| *steps <= most) {
                if at == to {
                    return true;
                }
                for next in (0..9).map(|way| at + Vec2::new(way % 3 - 1, way / 3 - 1)) {
                    if !std::mem::replace(&mut seen[index(next)], true)
                        && *is_open[index(next)]
                            .get_or_insert_with(|| !is_solid(core.translate(next)))
                    {
                        queue.push_back((next, steps + 1));
                    }
                }
            }
            false
        };

        for frame in 0..300 {
            if rng.u8(..4) == 0 {
                let most = [1, 3, 3, 9, 9, 40, 500_000][rng.usize(..7)];
                body.velocity = Vec2::splat(most).map(|it| number(rng, -it..it));
            }
            if rng.u8(..20) == 0 {
                body.drop_through();
            }
            body.velocity.y += GRAVITY;
            let before = body;
            if seed % 3 == 0 {
                body.slide(&grid)
            } else {
                body.walk(&grid)
            }
            let about = || format!("seed {seed}, frame {frame}: {before:?} to {body:?}");
            assert!(!is_solid(body.rect), "{}", about());
            // A slope adds up to twice the way across, and each of its steps may be climbed.
            let speed = before.velocity.abs().floor();
            let most = 3 * (speed.x + 1) + speed.y + 2 * (body.step_height.floor() + 1);
            let (from, to) = (before.rect.position.floor(), body.rect.position.floor());
            assert!(is_joined(from, to, most), "{}", about());
            for (count, is) in
                touches.iter_mut().zip([body.is_grounded(), body.hit_wall(), body.hit_ceiling()])
            {
                *count += u32::from(is);
            }
        }
    }
    assert!(touches.iter().all(|&count| count > 200), "{touches:?}");
}

#[test]
fn among_blocks_a_box_goes_as_far_as_one_that_is_inched_along() {
    for seed in 0..rounds() {
        let rng = &mut Rng::with_seed(seed);
        let grid = room(rng, false);
        let polygons = grid.polygons();
        let is_solid = |area| polygons.iter().any(|(it, _)| meets(it, area));
        let mut body = anywhere_clear(rng, &grid, is_solid);
        for _ in 0..50 {
            let way = [Vec2::X, -Vec2::X, Vec2::Y, -Vec2::Y][rng.usize(..4)];
            let most = [3, 200][rng.usize(..2)];
            let (mut left, mut expected) = (number(rng, 1..most), body.rect);
            body.velocity = way * left;
            body.slide(&grid);
            for inch in (0..=12).rev().map(|bit| F32::from_bits(1 << bit)) {
                while left >= inch && !is_solid(expected.translate(way * inch)) {
                    (left, expected) = (left - inch, expected.translate(way * inch));
                }
            }
            assert_eq!(body.rect, expected, "seed {seed}");
            let down = i32::from(body.is_grounded()) - i32::from(body.hit_ceiling());
            if left > F32::ZERO {
                assert_eq!(Vec2::new(body.wall_side(), down), way.floor(), "seed {seed}");
                assert_eq!(body.velocity, Vec2::ZERO);
            } else if !is_solid(expected.translate(way * F32::EPSILON)) {
                assert_eq!((body.wall_side(), down), (0, 0), "seed {seed}");
            }
        }
    }
}

#[test]
fn over_seeded_hills_a_box_keeps_its_speed_and_stays_on_the_ground() {
    for seed in 0..rounds() {
        let rng = &mut Rng::with_seed(seed);
        let (width, height) = [(8, 8), (16, 16), (24, 24), (8, 16)][rng.usize(..4)];
        let (mut heights, mut shapes) = (vec![0], BTreeMap::new());
        for column in 0..40 {
            let from: i32 = heights[column as usize];
            let row = (from - i32::from(rng.bool())).div_euclid(height);
            let to =
                [from, row * height + height * rng.i32(0..=4) / 4][usize::from(rng.u8(..4) > 0)];
            let block = TileShape::block(width as u8, height as u8);
            let top = [from, to].map(|it| (it - row * height) as u8);
            if top != block.bottom {
                shapes.insert((column, row), TileShape { top, ..block });
            }
            shapes.extend((1..4).map(|down| ((column, row + down), block)));
            heights.push(to);
        }
        let grid = Grid { tile: Vec2::new(width, height), origin: Vec2::splat(0), shapes };
        let ground = |x: f64| {
            let (column, part) = ((x / f64::from(width)) as usize, (x / f64::from(width)).fract());
            f64::from(heights[column]) * (1.0 - part) + f64::from(heights[column + 1]) * part
        };
        let size = Vec2::splat(()).map(|()| number(rng, 1..30));
        let mut body = TileBody::new((20 * width, -1000), size);
        (body.velocity.y, body.step_height) = (fx!(2000), F32::ZERO);
        body.walk(&grid);
        let mut speed = F32::ZERO;
        for frame in 0..500 {
            if frame % 25 == 0 {
                speed = number(rng, -2..3) * [1, 1, 3, 12][rng.usize(..4)];
            }
            if !(40..34 * width - 40).contains(&(body.rect.left() + speed).floor()) {
                speed = -speed;
            }
            let expected = body.rect.left() + speed;
            body.velocity = Vec2::new(speed, body.velocity.y + GRAVITY * (seed % 2) as i32);
            body.walk(&grid);
            let (left, right) = (body.rect.left().to_f64(), body.rect.right().to_f64());
            let joints = (0..40).map(|it| f64::from(it * width));
            let under = joints.filter(|it| (left..right).contains(it)).chain([left, right]);
            let gap = under.map(ground).fold(f64::MAX, f64::min) - body.rect.bottom().to_f64();
            let about = format!("seed {seed}, frame {frame}, speed {speed}, gap {gap}: {body:?}");
            assert!(body.is_grounded() && !body.hit_wall() && !body.hit_ceiling(), "{about}");
            assert!(
                body.rect.left() == expected && (-1e-9..1.0 / 4096.0).contains(&gap),
                "{about}"
            );
        }
    }
}

fn run(body: &mut TileBody, grid: &Grid, speed: F32, frames: u32) -> Vec2 {
    for _ in 0..frames {
        body.velocity = Vec2::new(speed, body.velocity.y + GRAVITY);
        body.walk(grid);
    }
    Vec2::new(body.rect.left(), body.rect.bottom())
}

#[test]
fn a_one_way_platform_holds_only_what_comes_from_above_and_does_not_drop() {
    let grid = Grid::drawn(&["     ", " --- ", " --- ", "#####"]);
    let mut hero = TileBody::new((0, 28), (12, 20));
    assert_eq!(run(&mut hero, &grid, fx!(2), 15), vec2!(30, 48));
    hero.velocity.y = fx!(-5);
    assert_eq!(run(&mut hero, &grid, fx!(0), 60), vec2!(30, 16));
    for floor in [32, 48, 48] {
        hero.drop_through();
        assert_eq!(run(&mut hero, &grid, fx!(0), 30).y.floor(), floor);
        assert!(hero.is_grounded());
    }
    hero.rect.position.y = fx!(-3000);
    hero.velocity.y = F32::MAX;
    hero.walk(&grid);
    assert_eq!((hero.rect.bottom(), hero.velocity), (fx!(16), Vec2::ZERO));
}

#[test]
fn one_way_stairs_are_climbed_from_their_foot_and_passed_from_behind() {
    let grid = Grid::drawn(&["   ,--", "  ,   ", "######"]);
    let mut hero = TileBody::new((80, 20), (8, 12));
    assert_eq!(run(&mut hero, &grid, fx!(-2), 35), vec2!(10, 32));
    assert_eq!(run(&mut hero, &grid, fx!(2), 35), vec2!(80, 0));
    assert_eq!(run(&mut hero, &grid, fx!(-2), 20), vec2!(40, 16));
    hero.drop_through();
    assert_eq!(run(&mut hero, &grid, fx!(0), 20), vec2!(40, 32));
}

#[test]
fn a_ceiling_stops_a_jump_and_a_sloping_one_wedges_a_walk() {
    let grid = Grid::drawn(&["###7#", "    7", "#####"]);
    let mut hero = TileBody::new((10, 22), (8, 10));
    hero.velocity.y = fx!(-100);
    hero.walk(&grid);
    assert!(hero.hit_ceiling() && !hero.is_grounded());
    assert_eq!((hero.rect.top(), hero.velocity.y), (fx!(16), F32::ZERO));
    assert_eq!(run(&mut hero, &grid, fx!(1.7), 60), vec2!(62, 32));
    assert!(hero.is_grounded() && hero.wall_side() == 1);
}

#[test]
fn a_steep_slope_is_a_wall_and_no_place_to_stand() {
    let grid = Grid::drawn(&["  !#", "####"]);
    let mut hero = TileBody::new((0, 8), (8, 8));
    assert_eq!(run(&mut hero, &grid, fx!(3), 30), vec2!(36, 16));
    assert!(hero.hit_wall());
    let mut hero = TileBody::new((39, -9), (8, 8));
    while !hero.is_grounded() {
        run(&mut hero, &grid, fx!(0), 1);
    }
    assert!(hero.rect.bottom() == fx!(16) && hero.rect.right() <= fx!(44), "{hero:?}");
}

#[test]
fn only_ledges_within_the_step_height_are_walked_up_and_down() {
    let grid = Grid::drawn(&[" 124 ", "#####"]);
    let mut hero = TileBody::new((0, 8), (8, 8));
    assert_eq!(run(&mut hero, &grid, fx!(1), 60), vec2!(40, 14));
    hero.step_height = fx!(2);
    assert_eq!(run(&mut hero, &grid, fx!(4), 5), vec2!(60, 12));
    assert_eq!(run(&mut hero, &grid, fx!(4), 1), vec2!(64, 12.25));
    assert!(!hero.is_grounded());
}

#[test]
fn from_above_a_box_slides_along_a_diagonal_wall_from_every_side() {
    let grid = Grid::drawn(&["##F7##", "#F  7#", "F    7", "`    /", "#`  /#", "##`/##"]);
    for (start, way, end) in [
        ((30, 44), (0, 1), (44, 84)),
        ((58, 44), (0, -1), (44, 4)),
        ((44, 30), (1, 0), (84, 44)),
        ((44, 58), (-1, 0), (4, 44)),
    ] {
        let mut hero = TileBody::new(start, (8, 8));
        for _ in 0..80 {
            let before = hero.rect.position;
            hero.velocity = Vec2::from(way) * fx!(1.3);
            hero.slide(&grid);
            assert!(before.distance(hero.rect.position) <= fx!(1.3));
        }
        assert_eq!(hero.rect.position.round(), end.into());
        assert_eq!(hero.velocity, Vec2::ZERO);
    }
}

#[test]
fn a_box_that_is_put_in_a_wall_comes_out_by_the_nearest_way_or_stays() {
    let grid = Grid::drawn(&["    #####", "    #####", "#########", "#########", "#########"]);
    let settled = |x, y| run(&mut TileBody::new((x, y), (12, 16)), &grid, fx!(0), 30);
    assert_eq!(settled(20, 19), vec2!(20, 32));
    assert_eq!(settled(20, 32), vec2!(20, 32));
    assert_eq!(settled(55, 10), vec2!(52, 32));
    assert_eq!(settled(100, 32), vec2!(100, 48));

    let (mut grid, mut hero) = (grid, TileBody::new((10, 16), (12, 16)));
    run(&mut hero, &grid, fx!(0), 1);
    grid.shapes.insert((1, 1), BLOCK);
    assert_eq!(run(&mut hero, &grid, fx!(1), 3), vec2!(4, 32));
}

#[test]
fn a_point_does_not_slip_between_tiles_and_an_endless_fall_does_not_overflow() {
    let grid = Grid::drawn(&["  ", "##"]);
    assert_eq!(run(&mut TileBody::new((16, 0), (0, 0)), &grid, fx!(0), 30).y.round(), 16);
    let mut lost = TileBody::new((100, 499_000), (16, 16));
    lost.velocity.y = fx!(4090);
    assert!(run(&mut lost, &grid, fx!(0), 40).y > fx!(500_000));
}
