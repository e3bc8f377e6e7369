//! Scenes that each try one part of the rendering engine, and a digest of their pixels.
//!
//! A host test draws them too, and keeps `predicted.bin` true. None is lit, so an error in lighting
//! cannot show here.

use fastrand::Rng;
use ferrids::gx::{Depth, Fog};
use ferrids::prelude::*;
use ferrids::video::{Renderer, Shading};

/// A picture is compared in squares of 32 pixels.
pub const TILES: usize = 8 * 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scene {
    Flat,
    Smooth,
    Lines,
    Textures,
    Translucent,
    Toon,
    Highlight,
    Fog,
    Shadows,
    Antialiasing,
    WBuffer,
    // No published capture settles the rest.
    /// Edge marking, where edges that are not marked overlap.
    Marking,
    /// The sixth bit of the 4x4 format's colours.
    Compressed,
    /// Whether a translucent texel fills an edge that an opaque one would leave.
    AlphaEdges,
    /// The rounding of z, where polygons cut through one another.
    ZBuffer,
    /// The rounding of corners that clipping makes.
    Clipping,
}

pub const SCENES: [Scene; 16] = {
    use Scene::*;
    [
        Flat,
        Smooth,
        Lines,
        Textures,
        Translucent,
        Toon,
        Highlight,
        Fog,
        Shadows,
        Antialiasing,
        WBuffer,
        Marking,
        Compressed,
        AlphaEdges,
        ZBuffer,
        Clipping,
    ]
};

/// Seeded noise in every format.
pub struct Textures {
    opaque: [Texture; 4],
    translucent: [Texture; 2],
    compressed: Texture,
}

impl Textures {
    /// Takes two banks for texels, and one for palettes.
    pub fn new(memory: &mut TextureMemory) -> Self {
        use TextureFormat::*;
        let rng = &mut Rng::with_seed(1);
        let texels: [u8; 128] = core::array::from_fn(|_| rng.u8(..));
        let palette: [Rgb15; 256] = core::array::from_fn(|_| color(rng));
        // One block in each mode.
        let blocks = [0x0000_u16, 0x4002, 0x8004, 0xC006].map(u16::to_le_bytes);
        let mut load = |format: TextureFormat| {
            let data = TextureData::new(format, 8, 8, &texels[..8 * format.texel_bits()]);
            let data = data.with_palette(&palette).with_wrap(Wrap::Repeat, Wrap::Mirror);
            let blocks = || data.with_blocks(blocks.as_flattened());
            memory.load(&if format == Compressed4x4 { blocks() } else { data }).unwrap()
        };
        Self {
            opaque: [Palette4, Palette16, Palette256, Direct].map(&mut load),
            translucent: [A3I5, A5I3].map(&mut load),
            compressed: load(Compressed4x4),
        }
    }
}

fn color(rng: &mut Rng) -> Rgb15 {
    Rgb15::new(rng.u8(..32), rng.u8(..32), rng.u8(..32))
}

impl Scene {
    /// Sets the renderer up, and ends a frame, since a flush picks the next frame's depth mode.
    pub fn prepare(self, gl: &mut Gl<impl Engine>, renderer: &mut Renderer) {
        let rng = &mut Rng::with_seed(2);
        let fog = Fog::linear(Some(rgb!(20, 24, 28)), Depth::from_w(fx!(3))..Depth::from_w(fx!(6)));
        let shading = if self == Self::Highlight { Shading::Highlight } else { Shading::Toon };
        renderer.set_clear_color(rgb!(3, 4, 6));
        renderer.set_antialiasing(self == Self::Antialiasing);
        renderer.set_edge_marking((self == Self::Marking).then(|| [0; 8].map(|_| color(rng))));
        renderer.set_fog((self == Self::Fog).then_some(&fog));
        renderer.set_toon_table(shading, |_| color(rng));
        let swap = SwapBuffers::new().with_w_buffering(matches!(self, Self::Fog | Self::WBuffer));
        gl.flush_with(swap.with_manual_sort(self == Self::Shadows));
    }

    /// Draws two triangles in each cell of a grid: few enough that a console has time for them.
    pub fn draw(self, gl: &mut Gl<impl Sink>, textures: &Textures) {
        gl.frustum(fx!(-1)..fx!(1), fx!(-0.75)..fx!(0.75), fx!(1)..fx!(16));
        gl.load_identity();
        let rng = &mut Rng::with_seed(self as u64);
        let solid = PolygonAttr::new().with_cull(Cull::None);
        for index in 0..24 {
            let (cell, second) = (index / 2, index % 2 == 1);
            match self {
                Self::Textures => gl.bind_texture(&textures.opaque[index % 4]),
                Self::AlphaEdges => gl.bind_texture(&textures.translucent[index % 2]),
                Self::Compressed => gl.bind_texture(&textures.compressed),
                _ => gl.unbind_texture(),
            }
            let shadow = solid.with_mode(PolygonMode::Shadow).with_alpha(16);
            let attributes = match self {
                Self::Lines => solid.with_wireframe(),
                Self::Translucent => solid.with_alpha(rng.u8(1..31)).with_id(index as u8),
                Self::Toon | Self::Highlight => solid.with_mode(PolygonMode::Toon),
                Self::Fog => solid.with_fog(true),
                Self::Marking => solid.with_id(cell as u8 * 5),
                Self::Shadows if second => shadow.with_id(1),
                _ => solid,
            };
            if self == Self::Shadows && second {
                // The mask is the same triangle, behind everything.
                gl.poly_fmt(shadow);
                self.triangle(gl, &mut rng.clone(), cell, fx!(7));
            }
            gl.poly_fmt(attributes);
            self.triangle(gl, rng, cell, if second { fx!(3) } else { fx!(5) });
        }
    }

    /// `distance` is from the camera, but for scenes in which the corners lie at any.
    fn triangle(self, gl: &mut Gl<impl Sink>, rng: &mut Rng, cell: usize, distance: F32) {
        let between = |rng: &mut Rng, low: F32, high: F32| {
            F32::from_bits(rng.i32(low.to_bits()..high.to_bits()))
        };
        // On the near plane.
        let x = fx!(0.5) * (cell % 4) as i32 - fx!(0.75);
        let y = fx!(0.5) * (cell / 4) as i32 - fx!(0.5);
        let reach = if self == Self::Clipping { fx!(0.4) } else { fx!(0.24) };
        let (flat, turn) = (color(rng), Angle::from_bits(rng.i32(..0x8000) & 0x7FFF));
        gl.begin(Primitive::Triangles, |p| {
            for corner in 0..3 {
                let away = match self {
                    Self::Flat | Self::Shadows => distance,
                    Self::ZBuffer | Self::WBuffer => between(rng, fx!(4), fx!(4.1)),
                    Self::Clipping => between(rng, fx!(0.5), fx!(3)),
                    _ => distance + between(rng, fx!(-0.9), fx!(0.9)),
                };
                let around = turn + deg!(120) * corner + deg!(1) * rng.i32(-40..40);
                let on_plane =
                    Vec3::new(x + around.cos() * reach, y + around.sin() * reach, fx!(-1));
                p.color(if self == Self::Flat { flat } else { color(rng) });
                let [s, t] = [0; 2].map(|_| T16::from_bits(rng.i16(-200..200)));
                p.tex_coord(TexCoord::new(s, t));
                p.vertex((on_plane * away).try_into().unwrap());
            }
        });
    }
}

/// The FNV-1a hash of each tile's pixels, in the five bits a channel that display capture keeps.
pub fn digest(pixel: impl Fn(usize, usize) -> Rgb15) -> [[u8; 4]; TILES] {
    core::array::from_fn(|tile| {
        let pixels = (0..32 * 32).map(|at| pixel(tile % 8 * 32 + at % 32, tile / 8 * 32 + at / 32));
        let add = |hash: u32, color: Rgb15| {
            (hash ^ u32::from(color.to_bits() & 0x7FFF)).wrapping_mul(0x0100_0193)
        };
        pixels.fold(0x811C_9DC5, add).to_le_bytes()
    })
}
