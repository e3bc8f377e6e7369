//! Captions, shapes and set-up that the examples share.

#![allow(dead_code, unused_imports, unused_macros, reason = "each example uses a part")]

mod caption;

pub(crate) use caption::{Caption, caption};
use ferrids::gl::Vertices;
use ferrids::prelude::*;

/// A camera on the z axis, looking at the origin.
pub fn camera(gl: &mut Gl<impl Sink>, distance: F32) {
    gl.perspective(deg!(45), fx!(4.0 / 3.0), fx!(0.5)..fx!(40));
    gl.load_identity();
    gl.translate(Vec3::Z * -distance);
}

/// Draws at an offset and a size.
pub fn place<S: Sink>(gl: &mut Gl<S>, at: Vec3, size: F32, draw: impl FnOnce(&mut Gl<S>)) {
    gl.with_matrix(|gl| {
        gl.translate(at);
        gl.scale(Vec3::splat(size));
        draw(gl);
    });
}

/// A cube from -1 to 1, with normals.
pub fn cube(gl: &mut Gl<impl Sink>) {
    const FACES: [(Normal, [usize; 4]); 6] = [
        (normal!(0, 0, 1), [4, 5, 7, 6]),
        (normal!(0, 0, -1), [1, 0, 2, 3]),
        (normal!(1, 0, 0), [5, 1, 3, 7]),
        (normal!(-1, 0, 0), [0, 4, 6, 2]),
        (normal!(0, 1, 0), [6, 7, 3, 2]),
        (normal!(0, -1, 0), [0, 1, 5, 4]),
    ];
    // Bits 0, 1 and 2 of a corner's number are its x, y and z.
    let corner =
        |bits: usize| [1, 2, 4].map(|bit| if bits & bit == 0 { v16!(-1) } else { v16!(1) });
    gl.begin(Primitive::Quads, |p| {
        for (normal, corners) in FACES {
            p.normal(normal);
            p.vertices(corners.map(|bits| corner(bits).into()));
        }
    });
}

/// A ball of radius 1, with normals: `rings` strips of twice as many quads.
pub fn sphere(gl: &mut Gl<impl Sink>, rings: i32) {
    sphere_with(gl, rings, |p, normal| p.normal(normal));
}

/// The same ball, with `shade` in place of each normal.
pub fn sphere_with<S: Sink>(
    gl: &mut Gl<S>,
    rings: i32,
    shade: impl Fn(&mut Vertices<'_, S>, Normal),
) {
    let step = |count: i32| Angle::from_bits(Angle::HALF_TURN.to_bits() * count / rings);
    for ring in 0..rings {
        gl.begin(Primitive::QuadStrip, |p| {
            for around in (0..=2 * rings).map(step) {
                for down in [step(ring), step(ring + 1)] {
                    let point =
                        Vec3::new(down.sin() * around.sin(), down.cos(), down.sin() * around.cos());
                    shade(p, Normal::toward(point));
                    p.vertex(point.try_into().unwrap());
                }
            }
        });
    }
}

/// What [`run`] passes to each frame.
pub struct Frame {
    /// False while B is held, which turns the example's effect off.
    pub on: bool,
    /// Frames drawn so far.
    pub count: i32,
    /// How frames are sorted and depth-tested.
    pub swap: SwapBuffers,
}

/// The main loop.
pub fn run(mut gl: Gl<Gpu>, mut input: Input, mut draw: impl FnMut(&mut Gl<Gpu>, &mut Frame)) -> ! {
    let mut frame = Frame { on: true, count: 0, swap: SwapBuffers::new() };
    loop {
        input.update();
        frame.on = !input.held(Keys::B);
        draw(&mut gl, &mut frame);
        gl.flush_with(frame.swap);
        wait_for_vblank();
        frame.count += 1;
    }
}

/// A parallel view, 8 units by 6, so 32 pixels to the unit.
pub fn flat(gpu: Gpu) -> Gl<Gpu> {
    let mut gl = Gl::new(gpu);
    gl.ortho(fx!(-4)..fx!(4), fx!(-3)..fx!(3), fx!(-4)..fx!(4));
    gl
}

/// Polygons under light 0.
pub const LIT: PolygonAttr = PolygonAttr::new().with_light(LightId::L0);

/// [`camera`] at a distance of 5, with a white light over the viewer's left shoulder.
pub fn sunlit(gpu: Gpu) -> Gl<Gpu> {
    let mut gl = Gl::new(gpu);
    camera(&mut gl, fx!(5));
    gl.light(LightId::L0, Rgb15::WHITE, normal!(0.5, -0.7, -1));
    gl.poly_fmt(LIT);
    gl
}

/// A material that keeps some colour in the shade.
pub fn paint(color: Rgb15) -> Material {
    Material { ambient: color * fx!(0.4), ..Material::matte(color * fx!(0.65)) }
}

/// A lit cube in a colour, turned to show three faces.
pub fn block(gl: &mut Gl<impl Sink>, at: Vec3, size: F32, color: Rgb15) {
    gl.material(&paint(color));
    place(gl, at, size, |gl| {
        gl.rotate_x(deg!(25));
        gl.rotate_y(deg!(35));
        cube(gl);
    });
}

/// A square that reaches `size` each way from `at`, with texture coordinates from 0 to `texels`.
pub fn square(gl: &mut Gl<impl Sink>, at: Vec3, size: F32, texels: i32) {
    place(gl, at, size, |gl| {
        gl.begin(Primitive::Quads, |p| {
            for (x, y) in [(0, 1), (1, 1), (1, 0), (0, 0)] {
                p.tex_coord(TexCoord::new(T16::from_int(x * texels), T16::from_int(y * texels)));
                p.vertex(Vertex::new(
                    V16::from_int(2 * x - 1),
                    V16::from_int(1 - 2 * y),
                    V16::ZERO,
                ));
            }
        });
    });
}

/// A road of red and white stripes under [`camera`], from the viewer to 24 units away.
pub fn road(gl: &mut Gl<impl Sink>) {
    for stripe in 0..12 {
        gl.with_matrix(|gl| {
            gl.translate(Vec3::new(F32::ZERO, fx!(-1), F32::from_int(3 - 2 * stripe)));
            gl.rotate_x(deg!(-90));
            for (x, color) in [
                (-2, [Rgb15::WHITE, Rgb15::RED][stripe as usize % 2]),
                (0, rgb!(31, 8, 0)),
                (2, [Rgb15::RED, Rgb15::WHITE][stripe as usize % 2]),
            ] {
                gl.color(color);
                square(gl, Vec3::X * x, F32::ONE, 0);
            }
        });
    }
}

/// Red, green, blue and yellow: a texture's quarters, in reading order.
pub const QUARTERS: [Rgb15; 4] = [Rgb15::RED, Rgb15::GREEN, Rgb15::BLUE, Rgb15::YELLOW];

/// Loads a direct-colour texture of 16x16, from the colour of each x and y. `None` is transparent.
pub fn painted(
    textures: &mut TextureMemory,
    color: impl Fn(usize, usize) -> Option<Rgb15>,
) -> Texture {
    let texel =
        |index: usize| color(index % 16, index / 16).map_or(0, |color| color.to_bits() | 0x8000);
    let texels: [[u8; 2]; 256] = core::array::from_fn(|index| texel(index).to_le_bytes());
    textures.load(&TextureData::new(TextureFormat::Direct, 16, 16, texels.as_flattened())).unwrap()
}

/// Loads a texture of 16x16 in [`QUARTERS`].
pub fn quartered(textures: &mut TextureMemory) -> Texture {
    painted(textures, |x, y| Some(QUARTERS[y / 8 * 2 + x / 8]))
}

/// Loads a white texture of 32x32 whose alpha rises from 0 at the left to 31 at the right.
pub fn fading(textures: &mut TextureMemory) -> Texture {
    let texels: [u8; 1024] = core::array::from_fn(|index| (index as u8 % 32) << 3);
    let data = TextureData::new(TextureFormat::A5I3, 32, 32, &texels);
    textures.load(&data.with_palette(&[Rgb15::WHITE])).unwrap()
}
