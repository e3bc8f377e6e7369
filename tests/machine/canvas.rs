//! Pictures on a canvas, by DMA and by the processor, against a copy made a pixel at a time.

use ferrids::debug::{Exit, exit};
use ferrids::host::Machine;
use ferrids::math::{Rect, Vec2};
use ferrids::prelude::*;
use ferrids::video::{Buffering, Canvas, CanvasSize};

#[test]
fn a_picture_lands_on_a_canvas_pixel_for_pixel_by_each_way_there_is() {
    let mut ds = Machine::start(|mut ds| {
        ds.main.backgrounds.add_bank(ds.vram.a);
        let (size, pages) = (CanvasSize::S128x128, Buffering::Double);
        let mut canvas = Canvas::new(&mut ds.main.backgrounds, Layer::L3, size, pages).unwrap();
        let (mut rng, mut expected) = (fastrand::Rng::with_seed(1), vec![None; 128 * 128]);
        // DMA cannot reach the stack.
        let mut on_stack = [0; 4 + 2 * 160 * 12];
        for round in 0..120 {
            let width = [128, rng.usize(96..160), rng.usize(1..96)][round % 3];
            let (height, holes) = (rng.usize(1..12), [0, 0, 1, 300][rng.usize(..4)]);
            let pixels: Vec<u16> = (0..width * height)
                .map(|_| rng.u16(..0x8000) | u16::from(rng.u32(..600) >= holes) << 15)
                .collect();
            let skew = [0, 0, 2, 1][rng.usize(..4)];
            let mut on_heap = vec![0; skew];
            on_heap.extend(pixels.iter().flat_map(|pixel| pixel.to_le_bytes()));
            on_stack[..on_heap.len()].copy_from_slice(&on_heap);
            let bytes = if round % 5 == 0 { &on_stack[..on_heap.len()] } else { &on_heap };
            let image =
                ImageData::new(width, &bytes[skew..]).known_opaque(holes == 0 && rng.bool());

            let x = if rng.bool() { 0 } else { rng.i32(-40..100) };
            let y = [rng.i32(-14..2), rng.i32(0..118), rng.i32(118..131)][rng.usize(..3)];
            canvas.draw_image_at(&image, (x, y));
            canvas.draw_image_at(&image, (0, [i32::MIN, i32::MAX][round % 2]));
            for (index, &bits) in pixels.iter().enumerate() {
                let at = Vec2::new(x + (index % width) as i32, y + (index / width) as i32);
                if bits >= 0x8000 && Rect::new(0, 0, 128, 128).contains(at) {
                    expected[(at.y * 128 + at.x) as usize] = Some(Rgb15::from_bits(bits & 0x7FFF));
                }
            }
            for y in (y - 1).max(0)..(y + 13).min(128) {
                let row = (0..128).map(|x| canvas.pixel_at((x, y)));
                assert!(
                    row.eq(expected[128 * y as usize..][..128].iter().copied()),
                    "round {round}"
                );
            }
        }
        canvas.flip();
        assert!((0..128 * 128).all(|at| canvas.pixel(at % 128, at / 128).is_none()));
        exit(Exit::Success)
    });
    assert_eq!(ds.run(200).exit(), Some(Exit::Success));
}
