//! Materials that scroll, or flip through frames. The console moves a whole texture's coordinates.

use anyhow::{Result, ensure};
use ferrids::gx::Wrap;
use glam::DVec2;

use super::extras::Extras;
use crate::mesh::Mesh;
use crate::texture;

/// The screen's frames in a second.
const TICKS: f64 = 59.8261;
/// One repeat of a texture.
const WHOLE: f64 = (1u32 << 31) as f64;
const LARGEST: u32 = 1024;

/// A picture, and the rest of its record in a `SceneryData`.
pub(super) type Motion = (usize, [i32; 7]);

/// Gives each material that moves a picture of its own, at a size that the console takes.
pub(super) fn apply(
    mesh: &mut Mesh,
    materials: &[Extras<'_>],
    warnings: &mut Vec<String>,
) -> Result<Vec<Motion>> {
    let (mut motions, mut originals) = (Vec::<Motion>::new(), Vec::new());
    for (surface, extras) in materials.iter().enumerate() {
        let (scroll, grid) = (extras.pair("scroll", 0.0)?, extras.pair("frames", 1.0)?);
        let (speed, grid) = (DVec2::from(scroll.unwrap_or([0.0; 2])), grid.unwrap_or([1.0; 2]));
        let (owner, grid) = (&extras.owner, DVec2::from(grid));
        let (scrolls, flips) = (speed != DVec2::ZERO, grid != DVec2::ONE);
        if !scrolls && !flips {
            continue;
        }
        let Some(original) = mesh.surfaces[surface].picture else {
            warnings.push(format!("{owner}: it has no texture, so nothing scrolls or flips"));
            continue;
        };
        let mut picture = mesh.pictures[original].clone();
        let size = picture.size();
        ensure!(speed.abs().max_element() <= 25.0, "{owner}: `scroll` is at most 25 either way");
        ensure!(
            grid.min_element() >= 1.0 && grid.fract() == DVec2::ZERO && size % grid == DVec2::ZERO,
            "{owner}: {} by {} `frames` do not divide its texture of {}x{}",
            grid.x,
            grid.y,
            size.x,
            size.y
        );
        let fps = if flips { extras.number("fps", 0.0, 60.0)?.unwrap_or(8.0) } else { 0.0 };

        // A sheet is padded, to keep its frames on whole texels. What scrolls must repeat.
        let (width, height) = picture.image.dimensions();
        let padded = [width, height].map(|side| side.next_power_of_two().max(8));
        let mut share = DVec2::ONE;
        if !scrolls && padded[0].max(padded[1]) <= LARGEST {
            picture.image = texture::pad(&picture.image, padded.into());
            share = size / picture.size();
        } else if let nearest = texture::nearest_size((width, height), LARGEST)
            && nearest != (width, height)
        {
            picture.image = texture::scale(&picture.image, nearest);
        }
        for (wrap, speed) in picture.wrap.iter_mut().zip(speed.to_array()) {
            if speed != 0.0 && *wrap == Wrap::Clamp {
                *wrap = Wrap::Repeat;
            }
        }
        let faces = mesh.triangles.iter_mut().filter(|triangle| triangle.surface == surface);
        let uvs = faces.flat_map(|face| &mut face.corners).filter_map(|corner| corner.uv.as_mut());
        uvs.for_each(|uv| *uv *= share);

        // The picture goes one way as its coordinates go the other, and Blender's v is up.
        let (speed, step) = (speed * DVec2::new(-1.0, 1.0) * WHOLE / TICKS, share / grid * WHOLE);
        let rate = fps / TICKS * f64::from(1 << 24);
        let record = [speed.x, speed.y, step.x, step.y, grid.x, grid.x * grid.y, rate];
        let record = record.map(|number| number.round() as i64 as i32);
        let same = |(motion, from): &(&Motion, &usize)| motion.1 == record && **from == original;
        let known = motions.iter().zip(&originals).find(same).map(|(motion, _)| motion.0);
        mesh.surfaces[surface].picture = Some(known.unwrap_or(mesh.pictures.len()));
        if known.is_none() {
            // Pictures of one name may be made to share a texture.
            picture.name = format!("{} of {owner}", picture.name);
            motions.push((mesh.pictures.len(), record));
            originals.push(original);
            mesh.pictures.push(picture);
        }
    }
    Ok(motions)
}
