//! A level's 3D picture.

use ferrids::prelude::*;
use ferrids::video::{Renderer, VideoError};

use super::alloc::vec::Vec;
use super::dice::{Art, Dice};

pub struct Solids {
    gl: Gl<Gpu>,
    art: &'static Art,
    textures: Vec<Texture>,
    /// These are never drawn.
    unseen: Vec<Texture>,
    /// The seed of the polygons.
    cast: u32,
}

impl Solids {
    pub fn new(gpu: Gpu, art: &'static Art) -> Self {
        Self { gl: Gl::new(gpu), art, textures: Vec::new(), unseen: Vec::new(), cast: 0 }
    }

    pub fn change(&mut self, memory: &mut TextureMemory, renderer: &mut Renderer, dice: &mut Dice) {
        match dice.below(8) {
            0 => dice.drop_one(&mut self.textures),
            1 => {
                let alpha = dice.pick(&[0, 0, 0, 12, 31]);
                renderer.set_clear_color(ClearColor::new(dice.color()).with_alpha(alpha));
                renderer.set_priority(dice.byte(0..4));
                renderer.scroll(dice.int(-40..40));
                renderer.set_antialiasing(dice.one_in(2));
            }
            _ => {
                let texture = self.load(memory, dice);
                self.textures.extend(texture);
            }
        }
        self.cast = dice.word();
    }

    pub fn disturb(&mut self, memory: &mut TextureMemory, dice: &mut Dice) {
        if dice.one_in(3) {
            dice.drop_one(&mut self.unseen);
        } else {
            let texture = self.load(memory, dice);
            self.unseen.extend(texture);
        }
    }

    fn load(&self, memory: &mut TextureMemory, dice: &mut Dice) -> Result<Texture, VideoError> {
        use TextureFormat::*;
        let format = dice.pick(&[A3I5, A5I3, Palette4, Palette16, Palette256, Direct, Direct]);
        let (width, height) = (8 << dice.below(6), 8 << dice.below(5));
        let texels = self.art.bytes(dice, width * height * format.texel_bits() / 8);
        let colors = dice.colors(format.max_colors());
        let data = TextureData::new(format, width as u32, height as u32, texels);
        let data = if colors.is_empty() { data } else { data.with_palette(&colors) };
        memory.load(&data.with_wrap(Wrap::Repeat, Wrap::Repeat))
    }

    /// Shows the polygons, which are the same until something changes.
    pub fn draw(&mut self) {
        let (gl, dice) = (&mut self.gl, &mut Dice::new(self.cast));
        for texture in self.textures.iter().map(Some).chain([None]) {
            match texture {
                Some(texture) => gl.bind_texture(texture),
                None => gl.unbind_texture(),
            }
            let alpha = dice.pick(&[31, 31, 20, 7]);
            gl.poly_fmt(PolygonAttr::new().with_cull(Cull::None).with_alpha(alpha));
            gl.begin(Primitive::Triangles, |p| {
                for _ in 0..3 {
                    let [s, t] = [(); 2].map(|()| T16::from_int(dice.int(-99..99)));
                    let [x, y, z] = [(); 3].map(|()| V16::from_bits(dice.int(-4400..4400) as i16));
                    p.color(dice.color());
                    p.tex_coord(TexCoord::new(s, t));
                    p.vertex(Vertex::new(x, y, z));
                }
            });
        }
        gl.flush();
        gl.finish_frame();
    }

    pub fn clear(&mut self, renderer: &mut Renderer) {
        (self.textures, self.unseen) = Default::default();
        renderer.set_clear_color(ClearColor::new(Rgb15::BLACK).with_alpha(0));
        renderer.set_priority(1);
        renderer.scroll(0);
        renderer.set_antialiasing(false);
        // A dropped texture keeps its place for three flushes.
        (0..3).for_each(|_| self.draw());
    }
}
