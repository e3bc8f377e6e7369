//! Nothing in a frame makes the renderer panic. `FERRIDS_SEEDS` tries more.

use std::{env, fs};

use fastrand::Rng;
use ferrids::gx::{Depth, Opcode};
use ferrids::render::{EdgeOverlap, Frame, Picture};

use crate::references::melonds_folder;
use crate::sketch::Sketch;

fn seeds() -> impl Iterator<Item = Rng> {
    let count = env::var("FERRIDS_SEEDS").map_or(40, |count| count.parse().unwrap());
    (0..count).inspect(|seed| println!("seed {seed}")).map(Rng::with_seed)
}

fn check(picture: &Picture) {
    assert!(picture.pixels().iter().all(|p| p.red | p.green | p.blue < 64 && p.alpha < 32));
    assert_eq!(picture.polygons().len() as u32, picture.usage().stored.polygons());
}

/// With arbitrary registers and memory.
fn sketch(rng: &mut Rng) -> Sketch {
    let mut bytes = Frame::new().to_bytes();
    rng.fill(&mut bytes[4..156]);
    let mut sketch = Sketch::default();
    sketch.frame = Frame::from_bytes(&bytes).unwrap();
    let mut noise = [0; 4099];
    rng.fill(&mut noise);
    let fill = |part: &mut [u8]| part.copy_from_slice(&noise[..part.len()]);
    sketch.frame.textures_mut().chunks_mut(noise.len()).for_each(fill);
    sketch.frame.palettes_mut().chunks_mut(noise.len()).for_each(fill);
    if rng.bool() {
        sketch.frame.registers.clear_depth = Depth::FARTHEST;
        sketch.frame.edge_overlap = EdgeOverlap::GiveWay;
    }
    sketch
}

/// Of any size, and often at a limit.
fn number(rng: &mut Rng) -> i32 {
    match rng.u8(..8) {
        0 => rng
            .choice([0, 1, -1, 0xFFFF, 0x1_0000, 0xFF_FFFF, 1 << 24, i32::MAX, i32::MIN])
            .unwrap(),
        _ => rng.i32(..) >> rng.u32(..32),
    }
}

#[test]
fn arbitrary_polygons() {
    let mut stored = 0;
    for mut rng in seeds() {
        let mut sketch = sketch(&mut rng);
        for _ in 0..12 {
            if rng.u8(..8) == 0 {
                sketch.send(Opcode::Viewport, &[rng.u32(..)]);
            }
            let alpha = rng.choice([0, 31 << 16, rng.clone().u32(..32) << 16]).unwrap();
            let id = if rng.u8(..4) == 0 { 63 << 24 } else { 0 };
            sketch.send(Opcode::PolygonAttr, &[rng.u32(..) & !(31 << 16 | id) | alpha | 0xC0]);
            for opcode in [Opcode::TexImageParam, Opcode::PaletteBase, Opcode::Begin] {
                sketch.send(opcode, &[rng.u32(..)]);
            }
            for _ in 0..4 {
                sketch.send(Opcode::Color, &[rng.u32(..)]).send(Opcode::TexCoord, &[rng.u32(..)]);
                let w = number(&mut rng);
                let [x, y, z] = [0; 3].map(|_| match rng.u8(..8) {
                    0 => number(&mut rng),
                    1 => w,
                    _ => (i64::from(w) * rng.i64(-300..300) / 256) as i32,
                });
                sketch.corner([x, y, z, if rng.u8(..8) == 0 { w } else { w.saturating_abs() }]);
            }
        }
        let picture = sketch.render();
        check(&picture);
        stored += picture.polygons().len();
    }
    assert!(stored > 200, "too few polygons reach the rasteriser to test it");
}

#[test]
fn arbitrary_commands() {
    let opcodes: Vec<Opcode> = (0..=255).filter_map(Opcode::from_id).collect();
    for mut rng in seeds() {
        let mut sketch = sketch(&mut rng);
        for _ in 0..400 {
            let any = opcodes[rng.usize(..opcodes.len())];
            let opcode = rng.choice([any, any, Opcode::Identity, Opcode::Vertex16]).unwrap();
            let word = |_| number(&mut rng).cast_unsigned();
            sketch.send(opcode, &(0..opcode.parameter_count()).map(word).collect::<Vec<_>>());
        }
        check(&sketch.render());
    }
}

#[test]
fn damaged_files() {
    let kinds = ["antialiased", "clipped", "edges", "fog", "shadows", "textured"];
    for mut rng in seeds() {
        let name = format!("{}_{}.dsframe", rng.choice(kinds).unwrap(), rng.u8(..8));
        let mut bytes = fs::read(melonds_folder().join(name)).unwrap();
        for _ in 0..8 {
            let at = rng.usize(..bytes.len());
            bytes[at] = rng.u8(..);
        }
        match Frame::from_bytes(&bytes) {
            Ok(frame) => check(&frame.render()),
            Err(error) => assert!(error.offset <= bytes.len()),
        }
    }
}
