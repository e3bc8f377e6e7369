//! Text on the 3D engine: a font in a texture, and a quad for each letter.

use super::place::Space;
use super::{Texture, TextureMemory};
use crate::assets::{FontData, Glyph, TextureData};
use crate::gl::{Gl, Sink, Stamp};
use crate::gx::{Primitive, TexCoord, TexCoordSource, TextureFormat, Vertex};
use crate::math::{F32, Rgb15, T16, V16, Vec2, Vec3};
use crate::text::{Letter, TextColors};
use crate::video::VideoError;

/// A vertex's unit, in pixels of text. It lets a letter lie up to 2,048 from the origin.
const UNIT: i32 = 256;
const REACH: u32 = 8 * UNIT as u32 - 256;

/// A font in texture memory, for [`Gl::draw_text`] and [`Gl::draw_text_on_screen`].
///
/// Every glyph takes as much room as the largest: a quarter of a byte a pixel, or a byte if the font is
/// antialiased. Each letter is a polygon in each frame, of the 2,048 that there are.
///
/// ```no_run
/// # use ferrids::{prelude::*, text::{FontData, Text, TextColors}};
/// # fn run(mut ds: Ds, mut gl: Gl<Gpu>, data: FontData) {
/// let font = ds.textures.load_font(&data).unwrap();
/// gl.draw_text_on_screen(&font, Text::new(&data, "Paused"), 8, 8, &TextColors::default());
/// # }
/// ```
#[derive(Debug)]
pub struct TextureFont {
    texture: Texture,
    atlas: Atlas,
    glyphs: usize,
}

/// A grid of equal cells.
#[derive(Clone, Copy, Debug)]
struct Atlas {
    cell: (u32, u32),
    columns: u32,
}

impl Atlas {
    /// The one with the fewest texels, and its texture's size.
    fn smallest(font: &FontData<'_>) -> Option<(Self, u32, u32)> {
        // A blank texel after each keeps a turned letter from showing its neighbour.
        let cell = font.glyphs().fold((1, 1), |(x, y): (u32, u32), glyph| {
            (x.max(u32::from(glyph.width) + 1), y.max(u32::from(glyph.height) + 1))
        });
        let widths = (3..=10).map(|bits| 1 << bits).filter(|&width| width >= cell.0);
        let choices = widths.map(|width: u32| {
            let columns = width / cell.0;
            let height = (font.glyphs().len() as u32).div_ceil(columns) * cell.1;
            (Self { cell, columns }, width, height.next_power_of_two().max(8))
        });
        choices.filter(|choice| choice.2 <= 1024).min_by_key(|(_, width, height)| width * height)
    }

    #[inline]
    fn corner(self, glyph: &Glyph) -> (i32, i32) {
        let (row, column) =
            (u32::from(glyph.index) / self.columns, u32::from(glyph.index) % self.columns);
        ((column * self.cell.0) as i32, (row * self.cell.1) as i32)
    }
}

impl TextureFont {
    #[inline]
    #[track_caller]
    fn stamp(&self, letter: &Letter<'_>, colors: &TextColors) -> Stamp {
        assert!(letter.font.glyphs().len() == self.glyphs, "the text is in another font");
        let (glyph, color) = (&letter.glyph, colors.ink(letter.ink));
        let size = (glyph.width.into(), glyph.height.into());
        Stamp { texel: self.atlas.corner(glyph), size, at: letter.corner(), color }
    }
}

impl TextureMemory {
    /// Copies a font's glyphs into one texture, of up to 1024x1024. It needs a palette bank too, and
    /// has the same catch as [`load`](Self::load).
    pub fn load_font(&mut self, font: &FontData<'_>) -> Result<TextureFont, VideoError> {
        let too_many = VideoError::TooMany { what: "texels of a font", limit: 1 << 20 };
        let (atlas, width, height) = Atlas::smallest(font).ok_or(too_many)?;
        let (format, texels) = match font.is_antialiased() {
            true => (TextureFormat::A3I5, [0, 2 << 5, 5 << 5, 7 << 5]),
            false => (TextureFormat::Palette4, [0, 1, 1, 1]),
        };
        let data = TextureData::blank(format, width, height).with_palette(&[Rgb15::WHITE; 2]);
        let data = data.with_color0_transparent(true).with_source(TexCoordSource::Raw);
        let (texture, bits) = (self.load(&data)?, format.texel_bits());
        let range = texture.texel_range();
        self.store.allocator.borrow_mut().banks.with_access(
            Space::Texels,
            range,
            |memory, first| {
                for glyph in font.glyphs() {
                    let (left, top) = atlas.corner(&glyph);
                    font.for_each_pixel(&glyph, |x, y, thirds| {
                        let bit = ((top + y) * width as i32 + left + x) as usize * bits;
                        let index = (bit / 16).wrapping_sub(first / 2);
                        if index < memory.len() {
                            let texel: u16 = texels[usize::from(thirds)];
                            memory.write(index, memory.read(index) | texel << (bit % 16));
                        }
                    });
                }
            },
        );
        Ok(TextureFont { texture, atlas, glyphs: font.glyphs().len() })
    }
}

impl<S: Sink> Gl<S> {
    /// Draws a [`Text`](crate::text::Text), or some of its letters, in the scene. It hangs from the
    /// origin and faces +z, and a pixel of it is one unit, so [`scale`](Self::scale) it down first.
    ///
    /// It obeys the polygon attributes, changes the colour, and leaves no texture bound. Letters over
    /// 1,792 pixels from the origin are left out. The text must be in the font that was loaded.
    ///
    /// If it is translucent or antialiased, and the attributes have polygon ID 0, it takes an ID from
    /// the frame's, so that it blends over other things. As with all in the scene, depth decides what
    /// it covers: to outline it, draw the outline a little farther away.
    #[track_caller]
    pub fn draw_text<'a>(
        &mut self,
        font: &TextureFont,
        letters: impl IntoIterator<Item = Letter<'a>>,
        colors: &TextColors,
    ) {
        let scope = self.enter_matrix();
        self.scale(Vec3::splat(F32::ONE * UNIT));
        let before = self.enter_shared_id(font.texture.param().format() == TextureFormat::A3I5);
        self.letters(font, &mut letters.into_iter(), colors);
        self.refresh_attributes(before);
        self.leave_matrix(scope);
    }

    /// Draws text from this pixel of the screen, pixel for pixel, in front of the scene, and of what
    /// the frame has drawn on the screen so far. It is a call of [`paint`](Self::paint), and keeps the
    /// same state. The text must be in the font that was loaded.
    #[track_caller]
    pub fn draw_text_at<'a>(
        &mut self,
        font: &TextureFont,
        letters: impl IntoIterator<Item = Letter<'a>>,
        place: impl Into<Vec2<i32>>,
        colors: &TextColors,
    ) {
        let Vec2 { x, y } = place.into();
        self.draw_text_on_screen(font, letters, x, y, colors);
    }

    /// As [`draw_text_at`](Self::draw_text_at).
    #[track_caller]
    pub fn draw_text_on_screen<'a>(
        &mut self,
        font: &TextureFont,
        letters: impl IntoIterator<Item = Letter<'a>>,
        x: i32,
        y: i32,
        colors: &TextColors,
    ) {
        self.letters_on_screen(font, &mut letters.into_iter().map(|it| it.moved(x, y)), colors);
    }

    #[track_caller]
    fn letters_on_screen(
        &mut self,
        font: &TextureFont,
        letters: &mut dyn Iterator<Item = Letter<'_>>,
        colors: &TextColors,
    ) {
        self.paint(|p| {
            p.change_texture(font.texture.param(), |gl| gl.bind_texture(&font.texture));
            p.letters(letters.map(|letter| font.stamp(&letter, colors)));
        });
    }

    #[track_caller]
    fn letters(
        &mut self,
        font: &TextureFont,
        letters: &mut dyn Iterator<Item = Letter<'_>>,
        colors: &TextColors,
    ) {
        self.bind_texture(&font.texture);
        self.begin(Primitive::Quads, |p| {
            for letter in letters {
                let Stamp { texel: (s, t), size: (width, height), at: (x, y), color } =
                    font.stamp(&letter, colors);
                if width == 0 || x.unsigned_abs().max(y.unsigned_abs()) > REACH {
                    continue;
                }
                // Just inside the texel, since an emulator that works in floats may round down.
                let texel = |at: i32| T16::from_bits((at << 4 | 1) as i16);
                let place = |at: i32| V16::from_bits((at * (4096 / UNIT)) as i16);
                p.color(color);
                for (right, down) in [(0, 0), (0, height), (width, height), (width, 0)] {
                    p.tex_coord(TexCoord::new(texel(s + right), texel(t + down)));
                    p.vertex(Vertex::new(place(x + right), place(-y - down), V16::ZERO));
                }
            }
        });
        self.unbind_texture();
    }
}
