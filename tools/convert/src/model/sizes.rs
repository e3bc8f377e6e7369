//! Bringing a model's pictures to sizes that the hardware takes, and that its memory holds.

use anyhow::{Context, Result, ensure};
use ferrids::assets::ModelData;
use ferrids::gx::{TextureFormat, Wrap};
use ferrids::math::Rgb15;
use glam::DVec2;
use image::RgbaImage;
use rustc_hash::FxHashSet;

use super::Options;
use super::fit::{Fit, span};
use super::swatches::{SwatchFaces, Swatches};
use crate::mesh::Mesh;
use crate::texture;

/// A picture as it will be.
struct Resized {
    index: usize,
    image: RgbaImage,
    /// The part of it that is not padding.
    share: DVec2,
    /// Whether it has every pixel of the original.
    is_whole: bool,
    /// What counts against the budget.
    bytes: usize,
}

/// The pictures of a mesh's surfaces, each once.
pub(super) fn pictures_in_use(mesh: &Mesh) -> Vec<usize> {
    let mut seen = vec![false; mesh.pictures.len()];
    let pictures = mesh.surfaces.iter().filter_map(|surface| surface.picture);
    pictures.filter(|&picture| !std::mem::replace(&mut seen[picture], true)).collect()
}

/// Takes the picture from each surface that has no face with texture coordinates.
pub(super) fn drop_unused_pictures(mesh: &mut Mesh) {
    let mut mapped = vec![false; mesh.surfaces.len()];
    for triangle in &mesh.triangles {
        mapped[triangle.surface] |= triangle.corners.iter().any(|corner| corner.uv.is_some());
    }
    for (surface, mapped) in mesh.surfaces.iter_mut().zip(mapped) {
        surface.picture = surface.picture.filter(|_| mapped);
    }
}

pub(super) fn fit(
    mesh: &mut Mesh,
    options: &Options,
    fit: &Fit,
    warnings: &mut Vec<String>,
) -> Result<()> {
    let largest = largest_side(options.max_texture_side, warnings);
    drop_unused_pictures(mesh);
    let (used, most) = (pictures_in_use(mesh), ModelData::MAX_TEXTURES);
    ensure!(used.len() <= most, "it has over {most} textures, the limit");
    // With a size given, the coordinates are for a texture of the game's, and must stay as they are.
    let is_own = options.texture_size.is_none();
    if is_own {
        drop_unused_coordinates(mesh, warnings);
    }
    let may_paint = is_own && fit.swatches != Swatches::Texture;

    let (mut pictures, mut swatch_faces) = (Vec::new(), Vec::new());
    for index in used {
        let image = &mesh.pictures[index].image;
        let is_spoiled = texture::nearest_size(image.dimensions(), largest) != image.dimensions()
            && !texture::has_at_most(image, 1);
        match may_paint.then(|| SwatchFaces::find(mesh, index)) {
            Some(found) if found.is_all && (is_spoiled || fit.swatches == Swatches::Colors) => {
                found.paint(mesh)
            }
            found => {
                pictures.push(Resized::new(mesh, index, largest, is_own));
                swatch_faces.push(found);
            }
        }
    }

    let budget = fit.texture_memory.map_or(texture::MEMORY, |bytes| bytes.0);
    pictures.iter_mut().try_for_each(|resized| resized.measure(options, fit))?;
    let wanted = total(&pictures);
    for (resized, swatch_faces) in pictures.iter_mut().zip(&swatch_faces) {
        if let Some(swatch_faces) =
            swatch_faces.as_ref().filter(|swatch_faces| swatch_faces.is_all && wanted > budget)
        {
            swatch_faces.paint(mesh);
            resized.bytes = 0;
        }
    }
    shrink(&mut pictures, budget, options, fit)?;
    if wanted > budget && fit.texture_memory.is_none() {
        let (wanted, now) = (wanted.div_ceil(1024), total(&pictures).div_ceil(1024));
        warnings.push(format!(
            "at {wanted} KiB, its textures cannot be loaded: there are 512 KiB for all textures. \
             They are reduced to {now} KiB; set texture_memory to choose how much"
        ));
    }

    for (resized, swatch_faces) in
        pictures.into_iter().zip(swatch_faces).filter(|(resized, _)| resized.bytes > 0)
    {
        let is_exact = resized.is_whole && texture::has_at_most(&resized.image, 256);
        if let Some(swatch_faces) =
            swatch_faces.filter(|swatch_faces| !is_exact || swatch_faces.on_edge)
            && !texture::has_at_most(&mesh.pictures[resized.index].image, 1)
        {
            swatch_faces.paint(mesh);
        }
        if pictures_in_use(mesh).contains(&resized.index) {
            let change = resized.install(mesh);
            warnings.extend(change.filter(|_| !fit.is_side_chosen && fit.texture_memory.is_none()));
        }
    }
    if is_own {
        super::cutouts::share(mesh);
    }
    Ok(())
}

fn largest_side(given: u32, warnings: &mut Vec<String>) -> u32 {
    let side = 1 << given.clamp(8, 1024).ilog2();
    if side != given && given < 1024 {
        warnings.push(format!(
            "max_texture_side must be a power of two from 8 to 1024, so {given} is taken for {side}"
        ));
    }
    side
}

/// A model with no texture, and no colour of its own, may be meant for one that the game binds.
fn drop_unused_coordinates(mesh: &mut Mesh, warnings: &mut Vec<String>) {
    let mut is_blank = false;
    for triangle in &mut mesh.triangles {
        let surface = &mesh.surfaces[triangle.surface];
        if surface.picture.is_none() {
            let color = surface.colors.unwrap_or_default().diffuse;
            let is_plain =
                color.min_element() >= 0.5 && color.max_element() - color.min_element() < 0.01;
            for corner in &mut triangle.corners {
                is_blank |= corner.uv.take().is_some() && is_plain && corner.color.is_none();
            }
        }
    }
    if is_blank && mesh.pictures.is_empty() {
        warnings.push(
            "it has no texture, so its texture coordinates are left out; to keep them for one that \
             the game binds, give its size as texture_size (--texture-size)"
                .into(),
        );
    }
}

fn total(pictures: &[Resized]) -> usize {
    pictures.iter().map(|resized| resized.bytes).sum()
}

/// Halves one picture at a time: any that loses nothing by it, or else the largest.
fn shrink(pictures: &mut [Resized], budget: usize, options: &Options, fit: &Fit) -> Result<()> {
    while total(pictures) > budget {
        let least = total(pictures);
        let halves = pictures.iter().enumerate().filter(|(_, resized)| resized.bytes > 0).flat_map(
            |(at, resized)| {
                let (width, height) = resized.image.dimensions();
                let sizes = [(width / 2, height), (width, height / 2)];
                sizes.into_iter().filter(|size| size.0.min(size.1) >= 8).map(move |size| (at, size))
            },
        );
        let merit = |&(at, size): &(usize, (u32, u32))| {
            (is_magnified(&pictures[at].image, size), pictures[at].bytes, size.0.min(size.1))
        };
        let (at, size) = halves.max_by_key(merit).with_context(|| {
            format!(
                "its textures take {least} bytes at their smallest, and texture_memory is {budget}"
            )
        })?;
        let resized = &mut pictures[at];
        resized.is_whole &= is_magnified(&resized.image, size);
        resized.image = texture::scale(&resized.image, size);
        resized.measure(options, fit)?;
    }
    Ok(())
}

/// Whether a picture is one of this size, with each pixel repeated.
fn is_magnified(image: &RgbaImage, (width, height): (u32, u32)) -> bool {
    let (across, down) = (image.width() / width, image.height() / height);
    (across * width, down * height) == image.dimensions()
        && image
            .enumerate_pixels()
            .all(|(x, y, pixel)| *pixel == image[(x - x % across, y - y % down)])
}

impl Resized {
    fn new(mesh: &Mesh, index: usize, largest: u32, may_pad: bool) -> Self {
        let original = &mesh.pictures[index].image;
        let (width, height) = original.dimensions();
        let size = texture::nearest_size((width, height), largest);
        let resized = |image, share, is_whole| Self { index, image, share, is_whole, bytes: 0 };
        // Pixel art, which may have been exported at several times its size, keeps every pixel.
        let is_art = size != (width, height) && may_pad && texture::has_at_most(original, 256);
        let times = (1..=64).filter(|times| width.max(height) / times <= largest);
        let mut sizes = times.map(|times| (width / times, height / times));
        let art =
            sizes.find(|&size| is_art && size.0.min(size.1) > 0 && is_magnified(original, size));
        let Some((width, height)) = art else {
            return resized(
                texture::scale(original, size),
                DVec2::ONE,
                size == original.dimensions(),
            );
        };

        // It is padded along a side where it does not repeat, and otherwise stretched.
        let users = mesh
            .triangles
            .iter()
            .filter(|triangle| mesh.surfaces[triangle.surface].picture == Some(index));
        let reach = users.flat_map(span).fold(DVec2::ZERO, |reach, uv| reach.max((uv - 0.5).abs()));
        let above = |side: u32| side.next_power_of_two().max(8);
        let inner = |side: u32, reach: f64| if reach <= 0.501 { side } else { above(side) };
        let (inner, outer) =
            ((inner(width, reach.x), inner(height, reach.y)), (above(width), above(height)));
        let share =
            DVec2::new(inner.0.into(), inner.1.into()) / DVec2::new(outer.0.into(), outer.1.into());
        resized(texture::pad(&texture::scale(original, inner), outer), share, true)
    }

    /// Palettes have memory of their own, so they count only against a budget that was given.
    fn measure(&mut self, options: &Options, fit: &Fit) -> Result<()> {
        let format =
            options.texture_format.0.unwrap_or_else(|| texture::choose_format(&self.image));
        let texels = self.image.len() / 4;
        let palette = match format {
            _ if fit.texture_memory.is_none() => 0,
            TextureFormat::Direct => 0,
            TextureFormat::Compressed4x4
                if texels * 3 / 8 > fit.texture_memory.map_or(0, |most| most.0) =>
            {
                0
            }
            TextureFormat::Compressed4x4 => {
                let how = texture::Options { format: options.texture_format, ..Default::default() };
                texture::encode(self.image.clone(), &how)?.palette.len()
            }
            _ => {
                let colors = self
                    .image
                    .pixels()
                    .map(|pixel| Rgb15::from_rgb8([pixel[0], pixel[1], pixel[2]]));
                // One more may stand for transparent.
                2 * (colors.collect::<FxHashSet<_>>().len() + 1).min(format.max_colors())
            }
        };
        let bits = if format == TextureFormat::Compressed4x4 { 3 } else { format.texel_bits() };
        self.bytes = texels * bits / 8 + palette;
        Ok(())
    }

    /// Gives a warning if its size has changed.
    fn install(self, mesh: &mut Mesh) -> Option<String> {
        let picture = &mut mesh.pictures[self.index];
        let (width, height) = picture.image.dimensions();
        picture.image = self.image;
        let kept = (picture.size() * self.share).round();
        let warning = ((kept.x as u32, kept.y as u32) != (width, height)).then(|| {
            format!(
                "{} is scaled from {width}x{height} to {}x{}; set max_texture_side to choose its size",
                picture.name, kept.x, kept.y
            )
        });
        for axis in (0..2).filter(|&axis| self.share[axis] < 1.0) {
            picture.wrap[axis] = Wrap::Clamp;
        }
        for triangle in &mut mesh.triangles {
            if mesh.surfaces[triangle.surface].picture == Some(self.index) {
                triangle
                    .corners
                    .iter_mut()
                    .filter_map(|corner| corner.uv.as_mut())
                    .for_each(|uv| *uv *= self.share);
            }
        }
        warning
    }
}
