use ferrids::math::Rgb15;
use ferrids_convert::picture::{RgbaImage, Size};
use ferrids_convert::tiles::Indexed;

#[test]
fn a_map_draws_its_picture_again_and_stores_mirrored_tiles_once() {
    let mut rng = fastrand::Rng::with_seed(4);
    for _ in 0..20 {
        let (width, height) = (rng.u32(1..70), rng.u32(1..70));
        let patch: Vec<u8> = (0..64).map(|_| rng.u8(..4) * 85).collect();
        let fold = |at: u32| (if at % 16 < 8 { at % 8 } else { 7 - at % 8 }) as usize;
        let image = RgbaImage::from_fn(width, height, |x, y| {
            let level = patch[fold(y) * 8 + fold(x)];
            [level, 0, 255, if level == 0 { 0 } else { 255 }].into()
        });
        let indexed = Indexed::new(&image, 255, false).unwrap();
        let map = indexed.map().unwrap();
        // The blank, the patch, and up to three that the edges cut.
        assert!(map.tiles.len() <= 5);
        for (x, y, pixel) in image.enumerate_pixels() {
            let (tile, across, down) = map.cells[(y / 8) as usize * map.columns + x as usize / 8];
            let within = |at: u32, flip| (if flip { 7 - at % 8 } else { at % 8 }) as usize;
            let index = map.tiles[usize::from(tile)][within(y, down) * 8 + within(x, across)];
            let shown = index.checked_sub(1).map(|index| indexed.palette[usize::from(index)]);
            assert_eq!(shown, (pixel[3] > 0).then(|| Rgb15::from_rgb8([pixel[0], 0, 255])));
        }
    }
}

#[test]
fn what_the_hardware_cannot_hold_is_explained() {
    let mut rng = fastrand::Rng::with_seed(5);
    let noise = RgbaImage::from_fn(256, 256, |_, _| [rng.u8(..2) * 255, 0, 0, 255].into());
    let indexed = Indexed::new(&noise, 15, false).unwrap();
    assert!(indexed.map().err().unwrap().to_string().contains("1,023 different tiles"));
    assert!(indexed.frames(Size(24, 24)).unwrap_err().to_string().contains("16x16, 32x32"));
}

#[test]
fn with_flip_replaces_a_tile_s_mirroring() {
    use ferrids::assets::{Flip, Tile};
    let (plain, turned) = (Tile::new(1023), Tile::new(1023).flipped(true, true));
    assert_eq!(plain.with_flip(Flip::Horizontal), plain.flipped(true, false));
    assert_eq!(turned.with_flip(Flip::Vertical), plain.flipped(false, true));
    assert_eq!([plain.with_flip(Flip::Both), turned.with_flip(Flip::None)], [turned, plain]);
}
