//! Colour profiles. A picture's numbers are used as they are, so that palettes and colour keys stay
//! exact. Where that looks other than on the artist's screen, a warning says so.

use std::io::Cursor;
use std::path::Path;

use image::RgbaImage;
use moxcms::{ColorProfile, DataColorSpace, Layout};

use crate::Sources;

/// Of 255. A gamma of 2.2 is within this of sRGB, and the console's own step is 8.
const UNNOTICED: u8 = 12;

/// What a file says that its numbers mean, if not plainly sRGB.
pub(super) enum Profile {
    Icc(Vec<u8>),
    /// The power that makes them linear.
    Gamma(f32),
    /// Other primaries, or HDR.
    Other,
}

impl Profile {
    /// In the order of precedence that PNG's specification gives.
    pub(super) fn of_png(bytes: &[u8]) -> Option<Self> {
        let reader = png::Decoder::new(Cursor::new(bytes)).read_info().ok()?;
        let info = reader.info();
        if let Some(codes) = info.coding_independent_code_points {
            let is_srgb = (codes.color_primaries, codes.transfer_function) == (1, 13);
            return (!is_srgb).then_some(Self::Other);
        } else if let Some(icc) = &info.icc_profile {
            return Some(Self::Icc(icc.to_vec()));
        } else if info.srgb.is_some() {
            return None;
        }
        let is_near = |(x, y): (png::ScaledFloat, png::ScaledFloat), srgb: (f32, f32)| {
            (x.into_value() - srgb.0).hypot(y.into_value() - srgb.1) < 0.03
        };
        let is_other = info.chrm_chunk.is_some_and(|it| {
            !(is_near(it.red, (0.64, 0.33))
                && is_near(it.green, (0.3, 0.6))
                && is_near(it.blue, (0.15, 0.06)))
        });
        let gamma = info.gama_chunk.map(|gamma| Self::Gamma(gamma.into_value().recip()));
        is_other.then_some(Self::Other).or(gamma)
    }

    /// Warns if it would change the colours of these pictures.
    pub(super) fn check(&self, images: &[RgbaImage], path: &Path, sources: &mut Sources) {
        let colors = samples(images);
        let (what, meant) = match self {
            Self::Icc(icc) => {
                // Viewers too pass over a profile that they cannot read.
                let Ok(profile) = ColorProfile::new_from_slice(icc) else { return };
                ("its colour profile".into(), through(&profile, &colors))
            }
            Self::Gamma(gamma) if !gamma.is_normal() || *gamma < 0.0 => return,
            Self::Gamma(gamma) => {
                let meant = |&level: &u8| srgb((f32::from(level) / 255.0).powf(*gamma));
                (format!("its gamma of {gamma:.2}"), Some(colors.iter().map(meant).collect()))
            }
            Self::Other => ("its colour space".into(), None),
        };
        let is_same = |meant: Vec<u8>| {
            meant.iter().zip(&colors).all(|(meant, &stored)| meant.abs_diff(stored) <= UNNOTICED)
        };
        if !meant.is_some_and(is_same) {
            let warning = "is not applied, so its colours will look different; convert it to sRGB";
            sources.warn(path, format_args!("{what} {warning}"));
        }
    }
}

/// The red, green and blue of some thousands of the pixels that show.
fn samples(images: &[RgbaImage]) -> Vec<u8> {
    let count: usize = images.iter().map(|image| image.len() / 4).sum();
    let pixels = images.iter().flat_map(|image| image.as_chunks::<4>().0);
    let shown = pixels.step_by((count / 8192) | 1).filter(|pixel| pixel[3] > 0);
    shown.flat_map(|&[red, green, blue, _]| [red, green, blue]).collect()
}

fn through(profile: &ColorProfile, colors: &[u8]) -> Option<Vec<u8>> {
    let (layout, stored) = match profile.color_space {
        DataColorSpace::Rgb => (Layout::Rgb, colors.to_vec()),
        DataColorSpace::Gray => (Layout::Gray, colors.iter().step_by(3).copied().collect()),
        _ => return None,
    };
    let (srgb, mut meant) = (ColorProfile::new_srgb(), vec![0; colors.len()]);
    let transform = profile.create_transform_8bit(layout, &srgb, Layout::Rgb, Default::default());
    transform.ok()?.transform(&stored, &mut meant).ok()?;
    Some(meant)
}

fn srgb(linear: f32) -> u8 {
    let level =
        if linear < 0.003_130_8 { 12.92 * linear } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 };
    (level * 255.0).round() as u8
}
