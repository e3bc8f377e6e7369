//! Separate calls of the painter, billboards, particles and text, against a plain loop that lays
//! them over each other from the back to the front.

use std::ops::Range;

use fastrand::Rng;
use ferrids::assets::{Flip, TextureRegion};
use ferrids::billboard::Billboard;
use ferrids::camera::Camera;
use ferrids::gx::{Depth, Fog};
use ferrids::particles::{Emitter, Particles};
use ferrids::prelude::*;
use ferrids::render::Simulator;
use ferrids::text::{FontData, Text, TextColors};
use ferrids::video::TextureFont;
use ferrids_assets::include_font;

const FONTS: [FontData; 2] = [
    include_font!("examples/text/harbour.bdf"),
    include_font!("examples/text/headline.png", cell = "20x24"),
];
const WORDS: &str = "H i\nT o";
const SKY: Rgb15 = rgb!(8, 16, 28);
const REGION: TextureRegion = TextureRegion::new(0, 0, 8, 8);
const MODES: [SwapBuffers; 4] = {
    let (z, w) = (SwapBuffers::new(), SwapBuffers::new().with_w_buffering(true));
    [z, w, z.with_manual_sort(true), w.with_manual_sort(true)]
};

#[derive(Clone, Debug)]
struct Patch {
    x: Range<i32>,
    y: Range<i32>,
    color: Rgb15,
    alpha: u8,
}

#[derive(Clone, Debug)]
enum Call {
    Boxes(Vec<Patch>),
    /// The texture's top left, as much as fills the patch.
    Sprite(Patch, Flip),
    Text(usize, i32, i32, Rgb15),
    /// At this distance.
    Billboard(Patch, F32),
    Particle(Patch, F32),
}

fn texel(s: i32, t: i32) -> Rgb15 {
    Rgb15::from_bits((256 * t + s) as u16 & 0x7FFF)
}

/// A unit at a distance of one is 96 pixels.
fn camera() -> Camera {
    let mut camera = Camera::new(Vec3::ZERO, Angle::ZERO, Angle::ZERO);
    camera.field_of_view = deg!(90);
    camera
}

struct Stage {
    ds: Simulator,
    props: Props,
    mode: SwapBuffers,
}

struct Props {
    fonts: [TextureFont; 2],
    texture: Texture,
}

impl Props {
    fn draw(&self, gl: &mut Gl<impl Sink>, call: &Call) {
        let place = |it: &Patch, distance: F32| {
            let (x, y) = (it.x.start + it.x.end - 256, 192 - it.y.start - it.y.end);
            let size = [it.x.len(), it.y.len()].map(|side| distance * side as i32 / 96);
            (Vec3::new(distance * x / 192, distance * y / 192, -distance), size)
        };
        match *call {
            Call::Boxes(ref all) => gl.paint(|p| {
                for it in all {
                    p.set_alpha(it.alpha);
                    p.fill_rectangle(it.x.clone(), it.y.clone(), it.color);
                }
            }),
            Call::Sprite(ref it, flip) => gl.paint(|p| {
                p.bind_texture(&self.texture);
                p.set_alpha(it.alpha);
                let region = TextureRegion::new(0, 0, it.x.len() as u32, it.y.len() as u32);
                p.sprite_flipped(region, it.x.start, it.y.start, flip);
            }),
            Call::Text(font, x, y, color) => {
                let text = Text::new(&FONTS[font], WORDS);
                gl.draw_text_on_screen(&self.fonts[font], text, x, y, &TextColors::new(color));
            }
            Call::Billboard(ref it, distance) => {
                let (at, [width, height]) = place(it, distance);
                let billboard = Billboard::new(at, width, REGION).with_size(width, height);
                let billboard = billboard.with_color(it.color).with_alpha(it.alpha);
                gl.billboards(&camera(), |b| b.draw(&billboard));
            }
            Call::Particle(ref it, distance) => {
                let (at, [size, _]) = place(it, distance);
                let emitter = Emitter::new(REGION).with_size(size, size);
                let emitter = emitter.with_color(it.color, it.color).with_alpha(it.alpha, it.alpha);
                let mut particles = Particles::<1>::new(0);
                particles.emit(&emitter, at, 1);
                gl.billboards(&camera(), |b| particles.draw(b));
            }
        }
    }
}

impl Stage {
    fn new(mode: SwapBuffers) -> Self {
        let mut ds = Simulator::new();
        let fonts = FONTS.each_ref().map(|font| ds.textures.load_font(font).unwrap());
        let bits = |at: i32| (texel(at % 256, at / 256).to_bits() | 0x8000).to_le_bytes();
        let texels: Vec<u8> = (0..256 * 128).flat_map(bits).collect();
        let data = TextureData::new(TextureFormat::Direct, 256, 128, &texels);
        let texture = ds.textures.load(&data).unwrap();
        ds.renderer.set_clear_color(SKY);
        camera().apply(&mut ds.gl);
        ds.gl.flush_with(mode);
        Self { ds, props: Props { fonts, texture }, mode }
    }

    fn frame(&mut self, calls: &[Call]) {
        calls.iter().for_each(|call| self.props.draw(&mut self.ds.gl, call));
        self.flush();
    }

    fn flush(&mut self) {
        self.ds.gl.flush_with(self.mode);
    }

    #[track_caller]
    fn check(&self, calls: &[Call], name: &str) {
        let (picture, expected) = (self.ds.picture(), compose(calls));
        let found = picture.pixels().iter().map(|it| [it.red, it.green, it.blue]);
        let all = (0..).zip(found.zip(expected));
        let mut wrong =
            all.filter(|(_, (found, expected))| expected.is_some_and(|it| it != *found));
        if let Some((at, colors)) = wrong.next() {
            let (x, y, more) = (at % 256, at / 256, wrong.count());
            panic!("{name}, {:?}: {colors:?} at {x}, {y}, and {more} more", self.mode);
        }
    }
}

fn widen(color: Rgb15) -> [u8; 3] {
    [color.red(), color.green(), color.blue()].map(|it| 2 * it + u8::from(it != 0))
}

/// The world and then the screen, by GBATEK's formula. It has no colour for a pixel that depends on
/// how a billboard's edge was rounded.
fn compose(calls: &[Call]) -> Vec<Option<[u8; 3]>> {
    let mut pixels = vec![Some(widen(SKY)); 256 * 192];
    let mut lay = |x: i32, y: i32, color: Option<Rgb15>, alpha: u8| {
        if (0..256).contains(&x) && (0..192).contains(&y) {
            let (pixel, alpha) = (&mut pixels[(256 * y + x) as usize], u32::from(alpha));
            let mix = |new: u8, old: u8| {
                ((u32::from(new) * (alpha + 1) + u32::from(old) * (31 - alpha)) / 32) as u8
            };
            let old = if alpha == 31 { Some([0; 3]) } else { *pixel };
            *pixel = color.map(widen).zip(old).map(|(a, b)| [0, 1, 2].map(|at| mix(a[at], b[at])));
        }
    };
    let inside = |it: &Patch, by: i32| {
        let (x, y) = (it.x.start + by..it.x.end - by, it.y.start + by..it.y.end - by);
        y.flat_map(move |y| x.clone().map(move |x| (x, y)))
    };
    let (world, screen): (Vec<_>, Vec<_>) =
        calls.iter().partition(|it| matches!(it, Call::Billboard(..) | Call::Particle(..)));
    for call in world.into_iter().chain(screen) {
        match *call {
            Call::Boxes(ref all) => {
                for it in all {
                    inside(it, 0).for_each(|(x, y)| lay(x, y, Some(it.color), it.alpha));
                }
            }
            Call::Sprite(ref it, flip) => inside(it, 0).for_each(|(x, y)| {
                let (s, t) = match flip {
                    Flip::None => (x - it.x.start, y - it.y.start),
                    _ => (it.x.end - 1 - x, it.y.end - 1 - y),
                };
                lay(x, y, Some(texel(s, t)), it.alpha);
            }),
            Call::Text(font, left, top, color) => {
                let alphas = if font == 1 { [0, 9, 22, 31] } else { [31; 4] };
                for letter in Text::new(&FONTS[font], WORDS).letters() {
                    letter.for_each_pixel(|x, y, thirds| {
                        lay(left + x, top + y, Some(color), alphas[usize::from(thirds)]);
                    });
                }
            }
            Call::Billboard(ref it, _) | Call::Particle(ref it, _) => {
                for (x, y) in inside(it, -1) {
                    let is_sure = (it.x.start + 1..it.x.end - 1).contains(&x)
                        && (it.y.start + 1..it.y.end - 1).contains(&y);
                    lay(x, y, is_sure.then_some(it.color), it.alpha);
                }
            }
        }
    }
    pixels
}

fn any_patch(rng: &mut Rng, most: i32, is_solid: bool) -> Patch {
    let (x, y, side) = (rng.i32(-20..256), rng.i32(-20..192), rng.i32(4..=most));
    let alpha = if is_solid || rng.u8(..4) == 0 { 31 } else { rng.u8(4..28) };
    let color = Rgb15::from_bits(rng.u16(..0x8000));
    Patch { x: x..x + side, y: y..y + side.min(128), color, alpha }
}

/// The world comes nearer with each call, down to the near plane. Until it is done, what goes on
/// the screen between its calls is solid.
fn any_calls(rng: &mut Rng, count: i32) -> Vec<Call> {
    let in_world = rng.i32(0..count);
    let call = |index: i32| {
        let (is_early, most) = (index < in_world, if rng.u8(..20) == 0 { 160 } else { 30 });
        let (patch, distance) =
            (any_patch(rng, most, false), fx!(0.5) + fx!(0.05) * (count - index));
        let solid = Patch { alpha: if is_early { 31 } else { patch.alpha }, ..patch.clone() };
        match rng.u8(..if is_early { 9 } else { 3 }) {
            0 => Call::Boxes(vec![solid, any_patch(rng, 30, is_early)]),
            1 => Call::Sprite(solid, if rng.bool() { Flip::Both } else { Flip::None }),
            2 => {
                let font = usize::from(!is_early && rng.bool());
                Call::Text(font, patch.x.start, patch.y.start, patch.color)
            }
            3..6 if patch.x.len() == patch.y.len() => Call::Particle(patch, distance),
            _ => Call::Billboard(patch, distance),
        }
    };
    (0..count).map(call).collect()
}

#[test]
fn any_calls_blend_and_cover_in_order() {
    for seed in 0..24 {
        let (mut rng, mut stage) = (Rng::with_seed(seed), Stage::new(MODES[seed as usize % 4]));
        // Manual sorting takes a frame to start.
        stage.frame(&any_calls(&mut rng, 40));
        let calls = any_calls(&mut rng, 120);
        stage.frame(&calls);
        stage.check(&calls, &format!("seed {seed}"));
    }
}

#[test]
fn any_calls_keep_their_order_from_lists_and_from_lists_within_lists() {
    for seed in 0..24 {
        let (mut rng, mut stage) = (Rng::with_seed(seed), Stage::new(MODES[seed as usize % 4]));
        let mut calls = any_calls(&mut rng, 60);
        // A list cannot know to cut a wide sprite into strips for w-buffering.
        calls.retain(|call| !matches!(call, Call::Sprite(it, _) if it.x.len() > 30));
        for _ in 0..2 {
            let (gl, props) = (&mut stage.ds.gl, &stage.props);
            for some in calls.chunks(rng.usize(1..30)) {
                let (mut words, mut outer) = (Vec::new(), Vec::new());
                let (first, rest) = some.split_first().unwrap();
                let rest = DisplayList::record(&mut words, |gl| {
                    rest.iter().for_each(|it| props.draw(gl, it))
                })
                .unwrap();
                if rng.bool() {
                    props.draw(gl, first);
                    gl.call_list(rest);
                } else {
                    let both = DisplayList::record(&mut outer, |gl| {
                        props.draw(gl, first);
                        gl.call_list(rest);
                    });
                    gl.call_list(both.unwrap());
                }
            }
            stage.flush();
        }
        stage.check(&calls, &format!("seed {seed}"));
    }
}

fn veil(x: Range<i32>, y: Range<i32>, color: Rgb15) -> Patch {
    Patch { x, y, color, alpha: 12 }
}

#[test]
fn many_more_things_than_ids_leave_no_holes() {
    let dimming = Call::Boxes(vec![veil(0..256, 0..192, Rgb15::BLACK)]);
    let spot =
        |at: i32| veil(at % 20 * 3..at % 20 * 3 + 2, at / 20 * 3..at / 20 * 3 + 2, texel(at, at));
    let spots = (0..300).map(|at| Call::Boxes(vec![spot(at)]));
    let color = |at: i32| texel(at * 37, at * 11);
    let pile = |at: i32| veil(100..120, 100..120, color(at));
    let sparks = (0..100).map(|at| Call::Particle(pile(at), fx!(9) - fx!(0.05) * at));
    let smoke = Call::Billboard(veil(40..200, 40..160, Rgb15::WHITE), fx!(2));
    let sheets = (0..100).map(|at| Call::Boxes(vec![veil(at..200, 0..100, color(at))]));
    let scenes: [Vec<Call>; 4] = [
        [dimming.clone()].into_iter().chain(spots).collect(),
        sparks.chain([smoke, Call::Text(1, 100, 100, Rgb15::RED)]).collect(),
        (0..100).map(|at| Call::Boxes(vec![pile(at)])).collect(),
        sheets.collect(),
    ];
    for (index, mut calls) in scenes.into_iter().enumerate() {
        calls.push(dimming.clone());
        for mode in &MODES[2..] {
            let mut stage = Stage::new(*mode);
            stage.frame(&calls);
            stage.check(&calls, &format!("scene {index}"));
        }
    }
}

#[test]
fn w_buffering_makes_room_for_a_full_frame_and_then_gives_it_back() {
    let (mut rng, mut stage) = (Rng::with_seed(1), Stage::new(MODES[1]));
    let calls = [Call::Boxes((0..1400).map(|_| any_patch(&mut rng, 12, true)).collect())];
    (0..2).for_each(|_| stage.frame(&calls));
    stage.check(&calls, "full");
    let wall =
        Call::Billboard(Patch { alpha: 31, ..veil(-9..265, -9..201, Rgb15::RED) }, fx!(0.26));
    let calls = [Call::Text(0, 9, 9, Rgb15::WHITE), wall];
    (0..120).for_each(|_| stage.frame(&calls));
    stage.check(&calls, "near");
}

#[test]
fn text_is_in_front_of_scenery_at_the_near_plane() {
    for (mode, near, distance) in [
        (MODES[0], fx!(0.25), fx!(0.27)),
        (MODES[1], fx!(0.25), fx!(0.251)),
        (MODES[1], fx!(0.1), fx!(0.101)),
    ] {
        let mut stage = Stage::new(mode);
        stage.ds.gl.perspective(deg!(90), fx!(4.0 / 3.0), near..fx!(64));
        let wall = Patch { alpha: 31, ..veil(-30..286, -30..222, Rgb15::RED) };
        let calls = [Call::Billboard(wall, distance), Call::Text(0, 100, 90, Rgb15::WHITE)];
        (0..2).for_each(|_| stage.frame(&calls));
        stage.check(&calls, "wall");
    }
}

#[test]
fn set_order_picks_among_the_places_of_all_calls_and_later_calls_go_in_front() {
    let solid = |x: i32, color| Patch { alpha: 31, ..veil(x..x + 40, 0..40, color) };
    let [back, middle, front] =
        [solid(0, Rgb15::RED), solid(10, Rgb15::GREEN), solid(20, Rgb15::BLUE)];
    let text = Call::Text(0, 25, 4, Rgb15::WHITE);
    for mode in &MODES[..2] {
        let mut stage = Stage::new(*mode);
        for _ in 0..2 {
            for (patch, order) in [(&front, 4095), (&back, 0), (&middle, 90)] {
                stage.ds.gl.paint(|p| {
                    p.set_order(order);
                    assert_eq!(p.order(), order);
                    p.fill_rectangle(patch.x.clone(), patch.y.clone(), patch.color);
                });
            }
            stage.frame(std::slice::from_ref(&text));
        }
        let boxes = Call::Boxes(vec![back.clone(), middle.clone(), front.clone()]);
        stage.check(&[boxes, text.clone()], "placed");
        assert_eq!(stage.ds.gl.paint(|p| p.order()), 0);
    }
}

#[test]
fn text_in_the_world_blends_over_itself_and_over_the_games_own_glass() {
    fn label(gl: &mut Gl<impl Sink>, font: &TextureFont) {
        gl.draw_text(font, Text::new(&FONTS[0], "T"), &TextColors::new(Rgb15::WHITE));
    }
    for is_recorded in [false, true] {
        let Stage { mut ds, props, .. } = Stage::new(MODES[2]);
        let mut words = Vec::new();
        let list = DisplayList::record(&mut words, |gl| label(gl, &props.fonts[0])).unwrap();
        ds.renderer.set_clear_color(Rgb15::BLACK);
        ds.gl.translate(vec3!(0, 0, -12));
        ds.gl.poly_fmt(PolygonAttr::new().with_alpha(15));
        for _ in 0..2 {
            if is_recorded { ds.gl.call_list(list) } else { label(&mut ds.gl, &props.fonts[0]) }
        }
        // The attributes are the game's again, so these two have one ID, and only one shows.
        for _ in 0..2 {
            ds.gl.begin(Primitive::Triangles, |p| {
                p.vertices([vertex!(0, 7, 0), vertex!(0, -7, 0), vertex!(7, -2, 0)]);
            });
        }
        let reds = ds.picture().pixels().iter().map(|it| it.red).collect();
        // None, one, two and three halves of white.
        assert_eq!(std::collections::BTreeSet::from([0, 31, 47, 55]), reds);
    }
}

#[test]
fn fog_shadows_and_the_games_own_ids_beside_them_change_nothing() {
    let mut stage = Stage::new(MODES[3]);
    let fog = Fog::linear(Some(Rgb15::WHITE), Depth::from_w(fx!(0))..Depth::from_w(fx!(8)));
    stage.ds.renderer.set_fog(Some(&fog));
    let gl = &mut stage.ds.gl;
    // Glass of the sky's colour, with each of the game's IDs, and a shadow that falls on nothing.
    let pane = |gl: &mut Gl<_>| {
        gl.color(SKY);
        gl.begin(Primitive::Triangles, |p| {
            p.vertices([vertex!(0, 7, -7), vertex!(-7, -7, -7), vertex!(7, -7, -7)]);
        });
    };
    gl.shadow_volume(1, 20, pane);
    (0..31).for_each(|id| gl.two_pass(PolygonAttr::new().with_alpha(9).with_id(id), pane));
    let calls = any_calls(&mut Rng::with_seed(3), 60);
    stage.frame(&calls);
    stage.check(&calls, "glass");
}

#[test]
fn only_a_game_that_needs_manual_sorting_gets_it() {
    let mut stage = Stage::new(MODES[0]);
    let (solid, soft) = ([Call::Text(0, 0, 0, Rgb15::RED)], [Call::Text(1, 0, 0, Rgb15::RED)]);
    // As on two screens by turns, where only one has anything translucent.
    let sorts = [&solid, &solid, &soft, &solid, &soft].map(|calls| {
        stage.frame(calls);
        stage.ds.frame().swap.manual_sort()
    });
    assert_eq!(sorts, [false, false, false, true, true]);
}
