//! The ROM's files and asset files, on the host.

use ferrids::__private::Place;
use ferrids::__private::file::{MAGIC, checksum};
use ferrids::animation::{Animator, Pose};
use ferrids::collision::{Collider, World};
use ferrids::model::EngineModel;
use ferrids::prelude::*;
use ferrids::storage::io::{Read, Seek, SeekFrom};
use ferrids::storage::{Asset, AssetFile, Budget, Files, Loaded, StorageError, StreamFile};
use ferrids_assets::*;

const MODEL: AssetFile<ModelData> = model_file!("examples/assets/lighthouse.obj");
const PACKED: AssetFile<ModelData> = model_file!("examples/assets/lighthouse.obj", compress = true);
const RIG: AssetFile<RigData> = rig_file!("examples/assets/wizard.glb", clips = "Walk");
const TEXTURE: AssetFile<TextureData> = texture_file!("examples/assets/fish.png", format = "4x4");
const FONT: AssetFile<ferrids::text::FontData> =
    font_file!("examples/text/harbour.bdf", chars = "To", kerning = "To -2");
const IMAGE: AssetFile<ImageData> = image_file!("examples/assets/fish.png");
const TILES: AssetFile<TileData> = tiles_file!("examples/assets/fish.png", colors = 9);
const SPRITE: AssetFile<SpriteData> = sprite_file!("examples/assets/fish.png", size = "32x32");
const SOUND: AssetFile<SoundData> =
    sound_file!("examples/assets/tone.wav", format = "adpcm", loop_start = 80);
const LIST: AssetFile<DisplayList> = list_file!("triangle.bin");
const MUSIC: StreamFile =
    stream_file!("examples/assets/duet.wav", format = "pcm16", loop_start = 1001);

pub fn files() -> Files {
    Files::simulated("examples/assets/files")
}

#[test]
fn the_folder_opens_seeks_and_lists_as_the_rom_does() {
    let (mut file, mut bytes) = (files().open(rom_path!("/levels/cave.txt")).unwrap(), [0; 20]);
    assert_eq!((file.size(), file.seek(SeekFrom::End(-12))), (18, Ok(6)));
    assert_eq!((file.read(&mut bytes), &bytes[..5]), (Ok(12), &b"#.@.#"[..]));
    assert_eq!(file.seek(SeekFrom::Current(-19)), Err(StorageError::InvalidSeek));
    assert_eq!((file.seek(SeekFrom::Start(1 << 40)), file.read(&mut bytes)), (Ok(1 << 40), Ok(0)));
    for missing in ["levels", "Welcome.txt", "../tone.wav"] {
        assert_eq!(files().open(missing).err(), Some(StorageError::NotFound));
    }
    let root = files().read_dir("").unwrap().map(Result::unwrap);
    let root: Vec<_> = root.map(|entry| (entry.name().to_owned(), entry.is_dir())).collect();
    assert_eq!(root, [("welcome.txt".into(), false), ("levels".into(), true)]);
}

#[test]
fn each_file_loads_as_its_include_macro_s_constant() {
    macro_rules! same {
        ($($file:expr, $included:expr;)*) => {$(
            let loaded = files().load($file).unwrap();
            assert!(format!("{:?}", loaded.get()) == format!("{:?}", $included), stringify!($file));
        )*};
    }
    let model = include_model!("examples/assets/lighthouse.obj");
    same! {
        RIG, include_rig!("examples/assets/wizard.glb", clips = "Walk");
        MODEL, model;
        PACKED, model;
        TEXTURE, include_texture!("examples/assets/fish.png", format = "4x4");
        FONT, include_font!("examples/text/harbour.bdf", chars = "To", kerning = "To -2");
        IMAGE, include_image!("examples/assets/fish.png");
        TILES, include_tiles!("examples/assets/fish.png", colors = 9);
        SPRITE, include_sprite!("examples/assets/fish.png", size = "32x32");
        SOUND, include_sound!("examples/assets/tone.wav", format = "adpcm", loop_start = 80);
        LIST, include_list!("triangle.bin");
    }
    assert!(PACKED.stored_size() < MODEL.stored_size());
}

#[test]
fn loading_keeps_to_its_budget_and_always_ends() {
    let mut loading = files().start_loading(PACKED).unwrap();
    let calls = (0..1000).position(|_| loading.advance(&mut Budget::percent_of_frame(0)).unwrap());
    assert!(calls.unwrap() > PACKED.loaded_size() / 4096 && loading.percent_read() == 100);
    assert!(TextureMemory::simulated().keep_model(loading.finish().unwrap()).is_ok());
}

fn corrupt<A: Asset + Copy>(file: AssetFile<A>, mut exercise: impl FnMut(A::Borrowed<'_>)) {
    corrupt_loaded(file, |loaded| exercise(loaded.get()));
}

/// Damage must be noticed. With the checksum put right again, it must at least cause no panic.
pub fn corrupt_loaded<A: Asset + Copy>(file: AssetFile<A>, mut exercise: impl FnMut(Loaded<A>)) {
    let (mut random, whole) = (fastrand::Rng::with_seed(12), file.place().bytes());
    let load = |words: &[u32]| {
        let bytes: Vec<u8> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
        files().load(AssetFile::<A>::at(Place::of(bytes.leak()), file.loaded_size()))
    };
    let whole: Vec<u32> = whole.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect();
    let mut refused = 0;
    for _ in 0..200 {
        let (mut words, near) = (whole.clone(), random.usize(..whole.len().min(24)));
        // Most of the structure is at the ends.
        let at = [near, whole.len() - 1 - near, random.usize(..whole.len())][random.usize(..3)];
        words[at] ^= random.u32(1..) >> random.u32(..32) | 1 << random.u32(..32);
        let is_compressed = whole[3] == 1;
        match load(&words) {
            // The padding of a compressed block, or another way to say the same.
            Ok(_) => assert!(is_compressed),
            Err(error) => assert_eq!(error, StorageError::DamagedFile),
        }
        assert_eq!(load(&whole[..at]).err(), Some(StorageError::DamagedFile));
        words[5] = checksum(MAGIC, &words[8..]);
        match load(&words) {
            Ok(loaded) => exercise(loaded),
            Err(_) => refused += usize::from(at >= 8),
        }
    }
    assert!(refused > 0, "its structure is not checked");
}

#[test]
fn a_damaged_file_is_an_error_and_never_a_panic() {
    for model in [MODEL, PACKED] {
        corrupt(model, |model| {
            assert!(
                model.parts.iter().all(|part| DisplayList::new(part.list.stream().words()).is_ok())
            );
            _ = TextureMemory::simulated().load_model(&model);
        });
    }
    corrupt(RIG, |data| {
        let (mut gl, mut pose) = (Gl::new(EngineModel::new()), Pose::<32>::new());
        pose.animate(
            &data,
            &data.clips().next().map_or(Animator::new(), |it| Animator::playing(it.1)),
        );
        gl.draw_rig(&Rig::untextured(&data), &pose);
    });
    assert!(TextureMemory::simulated().keep_rig(files().load(RIG).unwrap()).is_ok());
    corrupt(collision_file!("examples/assets/lighthouse.obj"), |mesh| {
        let down = ferrids::math::Ray::new(vec3!(0, 20, 0), -Vec3::Y);
        _ = World::new(&[Collider::mesh(mesh)]).sphere_cast(down, fx!(4), fx!(40));
    });
    corrupt(TEXTURE, |texture| _ = TextureMemory::simulated().load(&texture));
    corrupt(FONT, |font| {
        let text = ferrids::text::Text::new(&font, "To\tT?").with_width(9);
        text.letters().for_each(|letter| letter.for_each_pixel(|_, _, _| ()));
        _ = TextureMemory::simulated().load_font(&font);
    });
    corrupt(IMAGE, |image| assert!(image.height() > 0));
    corrupt(TILES, |tiles| _ = tiles.tile(tiles.columns() - 1, tiles.rows() - 1));
    corrupt(SPRITE, |sprite| assert!(!sprite.palette().is_empty()));
    corrupt(SOUND, |sound| _ = sound.samples().nth(10_000));
    corrupt(LIST, |list| assert!(DisplayList::new(list.stream().words()).is_ok()));
}

#[test]
fn a_stream_has_the_wav_file_s_samples_and_ends_at_damage() {
    let wav = include_bytes!("../../examples/assets/duet.wav")[44..].as_chunks::<4>().0;
    let pair = |&[a, b, c, d]: &[u8; 4]| [[a, b], [c, d]].map(i16::from_le_bytes);
    let expected = || wav.iter().chain(wav[1001..].iter().cycle()).map(pair);
    assert!(files().stream(MUSIC).unwrap().take(30_000).eq(expected().take(30_000)));

    let mut bytes = MUSIC.place().bytes().to_vec();
    bytes[3 * 512 + 100] ^= 4;
    let mut music = files().stream(StreamFile::at(Place::of(bytes.leak()))).unwrap();
    assert!(music.by_ref().eq(expected().take(2 * 126)));
    assert_eq!((music.next(), music.error()), (None, Some(StorageError::DamagedFile)));
}
