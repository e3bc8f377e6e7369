//! Commands, as words on the wire and as typed values.

use core::fmt;

use super::{
    Bounds, DifAmb, LightColor, LightVector, MatrixMode, Normal, Opcode, PaletteBase, PolygonAttr,
    Primitive, ShininessTable, SpeEmi, SwapBuffers, TexCoord, TexImageParam, Vertex, Vertex10,
    VertexColor, VertexDiff, VertexPair, Viewport,
};
use crate::math::{F32, Mat3, Mat4, Mat4x3, Rgb15, Vec3};

/// A command and exactly as many parameters as it takes. Nothing outside the crate can make one,
/// which is what keeps a malformed command from the hardware.
#[derive(Clone, Copy)]
pub struct Packet<'a> {
    pub(crate) opcode: Opcode,
    pub(crate) parameters: &'a [u32],
}

/// A geometry command with its parameters decoded, to look into a display list or into what a test
/// drew. `Display` gives a line of disassembly.
///
/// The hardware takes commands only through [`Gl`](crate::gl::Gl)'s methods, which check them. Some
/// methods send several.
///
/// ```
/// use ferrids::{gx::Command, model::EngineModel, prelude::*};
///
/// let mut gl = Gl::new(EngineModel::new());
/// gl.with_matrix(|gl| gl.translate(Vec3::X));
/// let sent = [Command::Push, Command::Translate(Vec3::X), Command::Pop(1)];
/// assert_eq!(gl.model().commands(), sent);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// Picks the matrix that later commands change.
    MatrixMode(MatrixMode),
    /// Saves the matrix on its stack.
    Push,
    /// Takes this many matrices off the stack, from -32 to 31, and keeps the last.
    Pop(i8),
    /// Saves the matrix in a slot of its stack.
    Store(u8),
    /// Loads the matrix from a slot of its stack.
    Restore(u8),
    /// Loads the identity.
    Identity,
    /// Replaces the matrix.
    Load4x4(Mat4),
    /// Replaces the matrix.
    Load4x3(Mat4x3),
    /// Multiplies the matrix from the left.
    Mult4x4(Mat4),
    /// Multiplies the matrix from the left.
    Mult4x3(Mat4x3),
    /// Multiplies the matrix from the left.
    Mult3x3(Mat3),
    /// Scales the matrix, but never the directional one.
    Scale(Vec3),
    /// Translates the matrix.
    Translate(Vec3),
    /// Sets the colour of later vertices.
    Color(Rgb15),
    /// Computes the colour of later vertices from the lights and the material.
    Normal(Normal),
    /// Sets the texture coordinates of later vertices.
    TexCoord(TexCoord),
    /// Adds a vertex.
    Vertex16(Vertex),
    /// Adds a vertex on a grid of 64ths.
    Vertex10(Vertex10),
    /// Adds a vertex with the last one's z.
    VertexXy(VertexPair),
    /// Adds a vertex with the last one's y.
    VertexXz(VertexPair),
    /// Adds a vertex with the last one's x.
    VertexYz(VertexPair),
    /// Adds a vertex close to the last one.
    VertexDiff(VertexDiff),
    /// Sets the attributes that the next `Begin` takes up.
    PolygonAttr(PolygonAttr),
    /// Picks a texture.
    TexImageParam(TexImageParam),
    /// Picks a texture palette.
    PaletteBase(PaletteBase),
    /// Sets the diffuse and ambient colours.
    DifAmb(DifAmb),
    /// Sets the specular and emission colours.
    SpeEmi(SpeEmi),
    /// Points a light.
    LightVector(LightVector),
    /// Colours a light.
    LightColor(LightColor),
    /// Loads the shininess table.
    Shininess(ShininessTable),
    /// Starts a run of polygons.
    Begin(Primitive),
    /// Marks the end of a run. The hardware ignores it.
    End,
    /// Ends the frame.
    SwapBuffers(SwapBuffers),
    /// Picks the part of the screen to draw in.
    Viewport(Viewport),
    /// Asks whether a face of a box is in view.
    BoxTest(Bounds),
    /// Asks for a point's clip coordinates.
    PositionTest(Vertex),
    /// Asks for a direction times the directional matrix.
    VectorTest(Normal),
}

impl Packet<'_> {
    #[inline]
    pub(crate) fn decode(self) -> Command {
        let word = |index: usize| self.parameters[index];
        let first = self.parameters.first().copied().unwrap_or(0);
        // The hardware ignores this bit of three commands, and recordings keep a mark there.
        let unmarked = first & !(1 << 31);
        let vector = || Vec3::from([0, 1, 2].map(|axis| F32::from_bits(word(axis) as i32)));
        match self.opcode {
            Opcode::MatrixMode => Command::MatrixMode(MatrixMode::from_bits(first)),
            Opcode::Push => Command::Push,
            Opcode::Pop => Command::Pop(self.pop_count()),
            Opcode::Store => Command::Store(self.slot()),
            Opcode::Restore => Command::Restore(self.slot()),
            Opcode::Identity => Command::Identity,
            Opcode::Load4x4 => Command::Load4x4(Mat4::from_words(word)),
            Opcode::Load4x3 => Command::Load4x3(Mat4x3::from_words(word)),
            Opcode::Mult4x4 => Command::Mult4x4(Mat4::from_words(word)),
            Opcode::Mult4x3 => Command::Mult4x3(Mat4x3::from_words(word)),
            Opcode::Mult3x3 => Command::Mult3x3(Mat3::from_words(word)),
            Opcode::Scale => Command::Scale(vector()),
            Opcode::Translate => Command::Translate(vector()),
            Opcode::Color => Command::Color(VertexColor::from_bits(first).color()),
            Opcode::Normal => Command::Normal(Normal::from_bits(first)),
            Opcode::TexCoord => Command::TexCoord(TexCoord::from_bits(first)),
            Opcode::Vertex16 => Command::Vertex16(Vertex::from_words([first, word(1)])),
            Opcode::Vertex10 => Command::Vertex10(Vertex10::from_bits(first)),
            Opcode::VertexXy => Command::VertexXy(VertexPair::from_bits(first)),
            Opcode::VertexXz => Command::VertexXz(VertexPair::from_bits(first)),
            Opcode::VertexYz => Command::VertexYz(VertexPair::from_bits(first)),
            Opcode::VertexDiff => Command::VertexDiff(VertexDiff::from_bits(first)),
            Opcode::PolygonAttr => Command::PolygonAttr(PolygonAttr::from_bits(unmarked)),
            Opcode::TexImageParam => Command::TexImageParam(TexImageParam::from_bits(first)),
            Opcode::PaletteBase => Command::PaletteBase(PaletteBase::from_bits(first)),
            Opcode::DifAmb => Command::DifAmb(DifAmb::from_bits(unmarked)),
            Opcode::SpeEmi => Command::SpeEmi(SpeEmi::from_bits(unmarked)),
            Opcode::LightVector => Command::LightVector(LightVector::from_bits(first)),
            Opcode::LightColor => Command::LightColor(LightColor::from_bits(first)),
            Opcode::Shininess => Command::Shininess(ShininessTable::from_words(word)),
            Opcode::Begin => Command::Begin(Primitive::from_bits(first)),
            Opcode::End => Command::End,
            Opcode::SwapBuffers => Command::SwapBuffers(SwapBuffers::from_bits(first)),
            Opcode::Viewport => Command::Viewport(Viewport::from_bits(first)),
            Opcode::BoxTest => Command::BoxTest(Bounds::from_words([first, word(1), word(2)])),
            Opcode::PositionTest => Command::PositionTest(Vertex::from_words([first, word(1)])),
            Opcode::VectorTest => Command::VectorTest(Normal::from_bits(first)),
        }
    }

    /// The parameter of `MTX_POP`: six bits, signed.
    pub(crate) const fn pop_count(self) -> i8 {
        (self.parameters[0] << 2) as i8 >> 2
    }

    /// The parameter of `MTX_STORE` and `MTX_RESTORE`: five bits.
    pub(crate) const fn slot(self) -> u8 {
        self.parameters[0] as u8 & 31
    }
}

/// Implements `opcode` and `Display` from one list, since variants are named after their opcodes.
macro_rules! describe {
    (bare: $($bare:ident)*; $($format:literal: $($variant:ident)*;)*) => {
        impl Command {
            /// The command's number.
            #[inline]
            pub const fn opcode(&self) -> Opcode {
                match self {
                    $(Self::$bare => Opcode::$bare,)*
                    $($(Self::$variant(_) => Opcode::$variant,)*)*
                }
            }
        }

        impl fmt::Display for Command {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let name = self.opcode().name();
                match self {
                    $(Self::$bare)|* => f.write_str(name),
                    $($(Self::$variant(value) => write!(f, concat!("{:<15}", $format), name, value),)*)*
                }
            }
        }
    };
}

describe! {
    bare: Push Identity End;
    "{}": Pop Store Restore Load4x4 Load4x3 Mult4x4 Mult4x3 Mult3x3 Scale Translate Color Normal
        TexCoord Vertex16 Vertex10 VertexXy VertexXz VertexYz VertexDiff PositionTest VectorTest;
    "{:?}": MatrixMode PolygonAttr TexImageParam PaletteBase DifAmb SpeEmi LightVector LightColor
        Shininess Begin SwapBuffers Viewport BoxTest;
}
