//! Sprites packed into one texture.

use std::cmp::Reverse;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use ferrids::assets::AtlasData;

use image::GenericImage;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Sources;
use crate::frames::{self, Frames};
use crate::picture::{self, RgbaImage};
use crate::sort::Arrange;
use crate::texture::{self, Format, Texture};

const TOO_LARGE: &str = "its frames do not fit in a texture of 1024x1024; make two atlases";

/// A converted atlas. Its tables are those of [`AtlasData`].
pub struct Atlas {
    /// All of the frames.
    pub texture: Texture,
    pub(crate) entries: Vec<[i32; 6]>,
    pub(crate) regions: Vec<[i32; 4]>,
    pub(crate) durations: Vec<i32>,
    pub(crate) tags: Vec<[i32; 6]>,
    pub(crate) text: String,
}

impl Atlas {
    /// Packs every frame of a picture, or of all those in a folder. One with a name like
    /// `coin.16x16.png` is cut into frames of that size.
    pub fn read(
        path: &Path,
        options: &frames::Options,
        format: Format,
        sources: &mut Sources,
    ) -> Result<Self> {
        let about = || path.display().to_string();
        let (mut entries, mut durations, mut tags) = (Vec::new(), Vec::new(), Vec::new());
        let (mut text, mut names) = (String::new(), Vec::new());
        // Each different picture's number, and that of each frame.
        let (mut known, mut numbers, mut pixels) = (FxHashMap::default(), Vec::new(), 0);
        for file in list(path, sources).with_context(about)? {
            let whole_name = file.file_name().unwrap_or_default().to_string_lossy();
            let mut parts = whole_name.split('.');
            let name = parts.next().unwrap_or_default().to_owned();
            ensure!(!names.contains(&name), "{}: two files are named `{name}`", about());
            let size = parts.find_map(|part| part.parse().ok());
            // A folder's `size` and `duration` are for the files that cannot state their own.
            let options = |is_animated| {
                let has_own = path.is_dir() && (is_animated || ending(&file).starts_with("ase"));
                let size = size.or(options.size.filter(|_| !has_own));
                frames::Options {
                    size,
                    duration: options.duration.filter(|_| !has_own),
                    ..*options
                }
            };
            let frames = Frames::read_with(&file, options, sources)?;
            let runs = [
                text.len(),
                name.len(),
                numbers.len(),
                frames.images.len(),
                tags.len(),
                frames.tags.len(),
            ];
            entries.push(runs.map(|number| number as i32));
            text.push_str(&name);
            names.push(name);
            tags.extend(frames.tags.iter().map(|tag| tag.record(&mut text)));
            durations.extend(frames.durations);
            for image in frames.images {
                let (next, area) = (known.len(), image.len() / 4);
                numbers.push(*known.entry(image).or_insert_with(|| {
                    pixels += area;
                    next
                }));
                ensure!(pixels <= 1 << 20, "{}: {TOO_LARGE}", about());
            }
        }
        let mut images: Vec<(RgbaImage, usize)> = known.into_iter().collect();
        images.arrange_by_key(|&(_, number)| number);
        let sizes: Vec<_> = images.iter().map(|(image, _)| image.dimensions()).collect();
        let (mut sheet, places) = pack(&sizes).context(TOO_LARGE).with_context(about)?;
        for ((image, _), &(x, y)) in images.iter().zip(&places) {
            sheet.copy_from(image, x, y)?;
        }
        let options = texture::Options { format, ..Default::default() };
        let texture = texture::encode(sheet, &options).with_context(about)?;
        ensure!(
            texture.texels.len() <= texture::MEMORY,
            "{}: as {texture} it is over the 512 KiB of texture memory",
            about()
        );
        let region = |number: usize| {
            let ((x, y), (width, height)) = (places[number], sizes[number]);
            [x, y, width, height].map(|number| number as i32)
        };
        let regions = numbers.into_iter().map(region).collect();
        Ok(Self { texture, entries, regions, durations, tags, text })
    }

    /// As a game has it.
    pub fn data(&self) -> AtlasData<'_> {
        let Self { entries, regions, durations, tags, text, .. } = self;
        AtlasData::from_records(self.texture.data(), entries, regions, durations, tags, text)
    }
}

fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn list(path: &Path, sources: &mut Sources) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let is_shown = |entry: &fs::DirEntry| {
        !entry.file_name().as_encoded_bytes().starts_with(b".") && entry.path().is_file()
    };
    let mut all: Vec<_> =
        fs::read_dir(path)?.flatten().filter(is_shown).map(|e| e.path()).collect();
    all.arrange();
    let (files, others): (Vec<_>, Vec<_>) =
        all.into_iter().partition(|file| picture::has_read_ending(file));
    // A painting program's own file may lie beside what was exported from it.
    let exported: FxHashSet<_> = files.iter().map(|file| file.file_prefix()).collect();
    for other in others.iter().filter(|other| !exported.contains(&other.file_prefix())) {
        if let Some(reason) = picture::unread_by_ending(other) {
            ensure!(!files.is_empty(), "{}: {reason}", other.display());
            sources.warn(other, reason);
        }
    }
    ensure!(!files.is_empty(), "the folder has no pictures or Aseprite files");
    ensure!(files.len() <= 4096, "the folder has over 4,096 pictures, the limit");
    Ok(files)
}

/// The smallest texture that holds rectangles of these sizes, and where each goes.
fn pack(sizes: &[(u32, u32)]) -> Option<(RgbaImage, Vec<(u32, u32)>)> {
    let mut order: Vec<usize> = (0..sizes.len()).collect();
    order.arrange_by_key(|&index| Reverse((sizes[index].1, sizes[index].0)));
    let layouts = (3..=10).filter_map(|power| {
        let (height, places) = skyline(sizes, &order, 1 << power)?;
        Some((1u32 << power, height.next_power_of_two().max(8), places))
    });
    let (width, height, places) = layouts.min_by_key(|&(w, h, _)| (w * h, w.max(h)))?;
    Some((RgbaImage::new(width, height), places))
}

/// Drops each rectangle where it lies highest, and gives the height used.
fn skyline(sizes: &[(u32, u32)], order: &[usize], width: usize) -> Option<(u32, Vec<(u32, u32)>)> {
    let (mut filled, mut places) = (vec![0; width], vec![(0, 0); sizes.len()]);
    for &index in order {
        let (across, down) = (sizes[index].0 as usize, sizes[index].1);
        let steps =
            (0..=width.checked_sub(across)?).filter(|&x| x == 0 || filled[x - 1] != filled[x]);
        let (y, x) = steps.filter_map(|x| Some((*filled[x..x + across].iter().max()?, x))).min()?;
        filled[x..x + across].fill(Some(y + down).filter(|&bottom| bottom <= 1024)?);
        places[index] = (x as u32, y);
    }
    Some((filled.into_iter().max()?, places))
}
