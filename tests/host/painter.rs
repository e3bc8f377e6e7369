//! The painter's pixels by the console's rules, against plain loops that set one pixel at a time.

use std::ops::Range;

use fastrand::Rng;
use ferrids::assets::{Flip, TextureRegion};
use ferrids::gl::Painter;
use ferrids::prelude::*;
use ferrids::render::{Canvas, Picture, Simulator};

const FLIPS: [Flip; 4] = [Flip::None, Flip::Horizontal, Flip::Vertical, Flip::Both];

/// Each texel has a colour of its own, and one in seven is clear.
fn texel(s: i32, t: i32) -> Option<Rgb15> {
    ((s + 3 * t) % 7 != 0).then(|| Rgb15::from_bits((0x4000 + 64 * t + s) as u16))
}

fn load(ds: &mut Simulator) -> Texture {
    let bits = |index| texel(index % 64, index / 64).map_or(0, |color| color.to_bits() | 0x8000);
    let texels: Vec<u8> = (0..64 * 64).flat_map(|index| bits(index).to_le_bytes()).collect();
    ds.textures.load(&TextureData::new(TextureFormat::Direct, 64, 64, &texels)).unwrap()
}

fn paint(draw: impl FnOnce(&mut Painter<'_, Canvas>)) -> Picture {
    let mut ds = Simulator::new();
    let texture = load(&mut ds);
    ds.renderer.set_clear_color(Rgb15::BLACK);
    // The game's matrices must have no say.
    ds.gl.perspective(deg!(60), fx!(1.3), fx!(1)..fx!(9));
    ds.gl.rotate_z(deg!(20));
    ds.gl.in_mode(MatrixMode::Texture, |gl| gl.rotate_z(deg!(45)));
    ds.gl.paint(|p| {
        p.bind_texture(&texture);
        draw(p);
    });
    ds.picture()
}

fn colors(picture: &Picture) -> Vec<Rgb15> {
    let color =
        |pixel: &ferrids::render::Pixel| Rgb15::new(pixel.red / 2, pixel.green / 2, pixel.blue / 2);
    picture.pixels().iter().map(color).collect()
}

struct Expected(Vec<Rgb15>);

impl Expected {
    fn new() -> Self {
        Self(vec![Rgb15::BLACK; 256 * 192])
    }

    /// `color` is given each pixel's place in the area.
    fn fill(&mut self, x: Range<i32>, y: Range<i32>, color: impl Fn(i32, i32) -> Option<Rgb15>) {
        for row in y.start.max(0)..y.end.min(192) {
            for column in x.start.max(0)..x.end.min(256) {
                let pixel = &mut self.0[(256 * row + column) as usize];
                *pixel = color(column - x.start, row - y.start).unwrap_or(*pixel);
            }
        }
    }

    #[track_caller]
    fn check(&self, picture: &Picture) {
        let found = colors(picture);
        let wrong: Vec<_> = (0..256 * 192).filter(|&at| found[at] != self.0[at]).collect();
        assert!(
            wrong.is_empty(),
            "{} differ, from {:?}",
            wrong.len(),
            (wrong[0] % 256, wrong[0] / 256)
        );
    }
}

fn any_region(rng: &mut Rng) -> TextureRegion {
    TextureRegion::new(rng.u32(0..32), rng.u32(0..32), rng.u32(1..=32), rng.u32(1..=32))
}

fn sample(region: TextureRegion, x: i32, y: i32, flip: Flip) -> Option<Rgb15> {
    let ((s, t), (width, height)) = (region.position(), region.size());
    let x = if matches!(flip, Flip::Horizontal | Flip::Both) { width - 1 - x } else { x };
    let y = if matches!(flip, Flip::Vertical | Flip::Both) { height - 1 - y } else { y };
    texel(s + x, t + y)
}

#[test]
fn sprites_and_boxes_are_exact_in_order_and_at_every_edge() {
    for seed in 0..4 {
        let (mut rng, mut expected) = (Rng::with_seed(seed), Expected::new());
        let picture = paint(|p| {
            for _ in 0..400 {
                let (region, flip) = (any_region(&mut rng), FLIPS[rng.usize(..4)]);
                let ((width, height), color) = (region.size(), Rgb15::from_bits(rng.u16(..0x8000)));
                let (x, y) = (rng.i32(-32..=256), rng.i32(-32..=192));
                let (across, down) = (x..x + width, y..y + height);
                match rng.u8(..6) {
                    0 => {
                        p.fill_rectangle(across.clone(), down.clone(), color);
                        expected.fill(across, down, |_, _| Some(color));
                    }
                    1 => {
                        p.rectangle(across.clone(), down.clone(), color);
                        let is_edge = |x, y| x == 0 || y == 0 || x == width - 1 || y == height - 1;
                        expected.fill(across, down, |x, y| is_edge(x, y).then_some(color));
                    }
                    2 => {
                        p.pixel(x, y, color);
                        expected.fill(x..x + 1, y..y + 1, |_, _| Some(color));
                    }
                    _ => {
                        p.sprite_flipped(region, x, y, flip);
                        expected.fill(across, down, |x, y| sample(region, x, y, flip));
                    }
                }
            }
        });
        expected.check(&picture);
    }
}

#[test]
fn whole_scales_and_quarter_turns_are_exact() {
    for seed in 0..12 {
        let (mut rng, mut expected) = (Rng::with_seed(seed), Expected::new());
        let picture = paint(|p| {
            for _ in 0..16 {
                let (region, flip, turns) = (any_region(&mut rng), rng.usize(..4), rng.i32(0..4));
                let (scale, centre) =
                    ((rng.i32(1..=4), rng.i32(1..=4)), (rng.i32(0..256), rng.i32(0..192)));
                let signed = |by: i32, bit| F32::from_int(if flip & bit != 0 { -by } else { by });
                let angle = Angle::from_degrees(90 * turns);
                p.sprite_transformed(
                    region,
                    centre,
                    angle,
                    (signed(scale.0, 1), signed(scale.1, 2)),
                );
                let (width, height) = (region.size().0 * scale.0, region.size().1 * scale.1);
                let (across, down) = if turns % 2 == 1 { (height, width) } else { (width, height) };
                let (left, top) = (centre.0 - across / 2, centre.1 - down / 2);
                expected.fill(left..left + across, top..top + down, |x, y| {
                    let (right, below) = (across - 1 - x, down - 1 - y);
                    let (x, y) = [(x, y), (y, right), (right, below), (below, x)][turns as usize];
                    sample(region, x / scale.0, y / scale.1, FLIPS[flip])
                });
            }
        });
        expected.check(&picture);
    }
}

#[test]
fn a_turned_sprite_lies_where_it_should_and_shows_no_neighbour() {
    let region = TextureRegion::new(8, 16, 20, 12);
    for degrees in (7..360).step_by(37) {
        let angle = Angle::from_degrees(degrees);
        let picture = paint(|p| p.sprite_transformed(region, (100, 90), angle, (fx!(3), fx!(3))));
        let (sin, cos) = f64::from(degrees).to_radians().sin_cos();
        let mut count = 0;
        for (at, color) in (0..).zip(colors(&picture)).filter(|&(_, color)| color != Rgb15::BLACK) {
            let (s, t) = (color.to_bits() % 64, color.to_bits() / 64 % 64);
            assert!((8..28).contains(&s) && (16..28).contains(&t), "{degrees}: texel {s}, {t}");
            let (x, y) = (f64::from(at % 256) - 99.5, f64::from(at / 256) - 89.5);
            let ideal = (17.5 + (x * cos + y * sin) / 3.0, 21.5 + (y * cos - x * sin) / 3.0);
            assert!((ideal.0 - f64::from(s)).abs().max((ideal.1 - f64::from(t)).abs()) < 1.3);
            count += 1;
        }
        // Six sevenths of 60x36.
        assert!((1750..1950).contains(&count), "{degrees}: {count}");
    }
}

#[test]
fn a_line_has_both_ends_and_no_gaps_and_keeps_to_its_course() {
    let mut rng = Rng::with_seed(1);
    // A console leaves a gap in the first two, and stops the third short.
    let mut lines = vec![[(0, 0), (68, 48)], [(200, 10), (132, 58)], [(0, 0), (189, 190)]];
    lines.extend([
        [(5, 5), (5, 5)],
        [(0, 191), (255, 191)],
        [(255, 0), (255, 191)],
        [(0, 0), (0, 9)],
    ]);
    lines.extend((0..24).map(|_| [(); 2].map(|()| (rng.i32(0..256), rng.i32(0..192)))));
    for [from, to] in lines {
        let found = colors(&paint(|p| p.line(from, to, Rgb15::WHITE)));
        let lit: Vec<_> = (0..)
            .zip(found)
            .filter(|it| it.1 == Rgb15::WHITE)
            .map(|(at, _)| (at % 256, at / 256))
            .collect();
        assert!(lit.contains(&from) && lit.contains(&to), "{from:?} {to:?}");
        let (across, down) = (to.0 - from.0, to.1 - from.1);
        let length = across.abs().max(down.abs());
        assert!(
            (0..=1).contains(&(lit.len() as i32 - length - 1)),
            "{from:?} {to:?}: {}",
            lit.len()
        );
        assert!((from.0.min(to.0)..=from.0.max(to.0)).all(|x| lit.iter().any(|it| it.0 == x)));
        assert!((from.1.min(to.1)..=from.1.max(to.1)).all(|y| lit.iter().any(|it| it.1 == y)));
        let error = |&(x, y): &(i32, i32)| ((x - from.0) * down - (y - from.1) * across).abs();
        assert!(lit.iter().all(|pixel| 2 * error(pixel) <= 3 * length), "{from:?} {to:?}");
    }
}

#[test]
fn what_is_far_off_screen_is_cut_or_left_out() {
    let (region, mut expected) = (TextureRegion::new(0, 0, 16, 16), Expected::new());
    let picture = paint(|p| {
        p.fill_rectangle(i32::MIN..i32::MAX, 10..12, Rgb15::RED);
        p.line((-100_000, -100_000), (100_000, 100_000), Rgb15::GREEN);
        p.line((i32::MIN, -1), (i32::MAX, -1), Rgb15::GREEN);
        for far in [i32::MIN, -65_536, -16, 256, 65_536, i32::MAX] {
            p.sprite(region, far, 50);
            p.sprite_transformed(region, (50, far), deg!(10), (fx!(1), fx!(1)));
        }
        p.sprite_transformed(region, (50, 50), deg!(10), (fx!(0), F32::MAX));
    });
    expected.fill(0..256, 10..12, |_, _| Some(Rgb15::RED));
    expected.fill(0..192, 0..192, |x, y| (x == y).then_some(Rgb15::GREEN));
    expected.check(&picture);
}

#[test]
fn tints_multiply_and_translucent_things_blend_over_each_other() {
    let picture = paint(|p| {
        p.set_tint(Rgb15::RED);
        p.pixel(9, 9, Rgb15::GREEN);
        p.sprite(TextureRegion::new(20, 4, 1, 1), 0, 0);
        p.fill_rectangle(20..40, 0..9, Rgb15::BLACK);
        p.set_alpha(15);
        p.rectangle(20..30, 0..9, Rgb15::WHITE);
        p.rectangle(29..40, 0..9, Rgb15::WHITE);
        p.set_alpha(0);
        p.pixel(9, 9, Rgb15::RED);
    });
    let found = colors(&picture);
    assert_eq!((found[0], found[9 * 256 + 9]), (Rgb15::new(20, 0, 0), Rgb15::GREEN));
    assert_eq!([20, 21, 29].map(|x| found[x]), [15, 15, 23].map(Rgb15::gray));
}

#[test]
fn a_thousand_sprites_fit_the_engines_memory_and_time() {
    let mut rng = Rng::with_seed(2);
    let picture = paint(|p| {
        let region = TextureRegion::new(0, 0, 16, 16);
        (0..1000).for_each(|_| p.sprite(region, rng.i32(-8..248), rng.i32(-8..184)));
    });
    assert_eq!(picture.diagnostics(), []);
    assert_eq!(picture.usage().polygons_sent, 1000);
    assert!(picture.scanlines().iter().all(|row| row.slack > 0));
}

#[test]
fn a_recording_paints_the_same_and_leaves_the_3d_scene_as_it_was() {
    fn hud(gl: &mut Gl<impl Sink>, texture: &Texture) {
        gl.paint(|p| {
            p.bind_texture(texture);
            p.sprite(TextureRegion::new(3, 4, 20, 20), 120, 90);
            p.line((0, 0), (40, 9), Rgb15::RED);
        });
    }
    let [before, after] = [true, false].map(|is_recorded| {
        let (mut ds, mut words) = (Simulator::new(), Vec::new());
        let texture = load(&mut ds);
        ds.gl.ortho(fx!(-2)..fx!(2), fx!(-2)..fx!(2), fx!(-2)..fx!(2));
        ds.gl.rotate_z(deg!(20));
        if is_recorded {
            ds.gl.call_list(DisplayList::record(&mut words, |gl| hud(gl, &texture)).unwrap());
        }
        ds.gl.begin(Primitive::Triangles, |p| {
            p.vertices([vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)]);
        });
        if !is_recorded {
            hud(&mut ds.gl, &texture);
        }
        colors(&ds.picture())
    });
    assert!(before == after);
    assert_eq!(before[256 * 90 + 121..][..1], [texel(4, 4).unwrap()]);
    assert_eq!(before[256 * 88 + 128], Rgb15::WHITE);
}
