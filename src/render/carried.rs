//! The geometry engine's state at a flush, as commands.
//!
//! A game sets its camera or its lights once, and they hold for later frames. A [`Frame`] starts
//! from nothing, so it opens with commands that put all of that back.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::Frame;
use crate::gx::{
    Command, MatrixMode, Opcode, Packet, TexCoordSource, TexImageParam, Vertex, VertexColor,
    VertexDiff,
};
use crate::math::{Mat3, Mat4};
use crate::model::{Event, Interpreter};

/// What cannot be read back from the engine, noted as it is sent.
#[derive(Default)]
pub(super) struct Carried {
    /// The last command that set each register, by its opcode and its light.
    registers: BTreeMap<(u8, u8), (Opcode, Vec<u32>)>,
    /// Each light's direction as sent, and the matrix that turned it.
    lights: [Option<(u32, Mat3)>; 4],
    in_texture_mode: bool,
    /// Its position matrix goes unused, and its projection follows the texture matrix.
    texture: Interpreter,
}

impl Carried {
    /// Notes a command that `engine` has just run.
    pub(super) fn follow(&mut self, packet: Packet<'_>, engine: &Interpreter) {
        let (opcode, command) = (packet.opcode, packet.decode());
        let mut keep = |light: u8| {
            self.registers.insert((opcode as u8, light), (opcode, packet.parameters.to_vec()));
        };
        match command {
            Command::MatrixMode(mode) => {
                keep(0);
                self.in_texture_mode = mode == MatrixMode::Texture;
            }
            Command::LightColor(value) => keep(value.light() as u8),
            Command::LightVector(value) => {
                self.lights[value.light() as usize] =
                    Some((value.to_bits(), engine.directional_matrix()));
            }
            Command::TexCoord(_)
            | Command::PolygonAttr(_)
            | Command::TexImageParam(_)
            | Command::PaletteBase(_)
            | Command::DifAmb(_)
            | Command::SpeEmi(_)
            | Command::Shininess(_)
            | Command::Viewport(_) => keep(0),
            _ if opcode.is_matrix() && self.in_texture_mode => {
                self.texture = after(&self.texture, MatrixMode::Projection, command);
            }
            _ => {}
        }
    }

    /// Adds commands that bring a new engine to the state of `engine`, whose stacks are empty.
    pub(super) fn restore(&self, engine: &Interpreter, frame: &mut Frame) {
        for &(direction, matrix) in self.lights.iter().flatten() {
            load(frame, MatrixMode::ModelView, matrix.into());
            put(frame, Opcode::LightVector, &[direction]);
        }
        self.restore_matrices(engine, frame);
        let (transformed, color, last) = last_vertex(engine);
        // No texture is bound yet, so these coordinates stay as they are.
        put(frame, Opcode::TexCoord, &[transformed]);
        let texture = self.registers.get(&(Opcode::TexImageParam as u8, 0));
        let source = texture.map(|(_, words)| TexImageParam::from_bits(words[0]).source());
        let offsets = matches!(source, Some(TexCoordSource::Normal | TexCoordSource::Vertex));
        for (opcode, parameters) in self.registers.values() {
            // Only those two sources look at the coordinates as they were sent.
            if *opcode != Opcode::TexCoord || offsets {
                put(frame, *opcode, parameters);
            }
        }
        put(frame, Opcode::Color, &[color]);
        put(frame, Opcode::PositionTest, &last);
    }

    fn restore_matrices(&self, engine: &Interpreter, frame: &mut Frame) {
        let model_view = |frame: &mut Frame, (position, directional): (Mat4, Mat3)| {
            load(frame, MatrixMode::ModelView, directional.into());
            load(frame, MatrixMode::Position, position);
        };
        let read = |engine: &Interpreter| (position(engine), engine.directional_matrix());
        for slot in 0..31 {
            let stored = read(&after(engine, MatrixMode::ModelView, Command::Restore(slot)));
            if stored != (Mat4::IDENTITY, Mat3::IDENTITY) {
                model_view(frame, stored);
                put(frame, Opcode::Store, &[slot.into()]);
            }
        }
        model_view(frame, read(engine));
        for (mode, engine) in
            [(MatrixMode::Projection, engine), (MatrixMode::Texture, &self.texture)]
        {
            let stored = after(engine, MatrixMode::Projection, Command::Restore(0));
            load(frame, mode, projection(&stored));
            put(frame, Opcode::Store, &[0]);
            load(frame, mode, projection(engine));
        }
    }
}

fn put(frame: &mut Frame, opcode: Opcode, parameters: &[u32]) {
    frame.push(Packet { opcode, parameters });
}

fn load(frame: &mut Frame, mode: MatrixMode, matrix: Mat4) {
    put(frame, Opcode::MatrixMode, &[mode as u32]);
    let words = matrix.rows.map(|row| row.map(|entry| entry.to_bits() as u32));
    put(frame, Opcode::Load4x4, words.as_flattened());
}

/// A copy of the engine that has run one more matrix command.
fn after(engine: &Interpreter, mode: MatrixMode, command: Command) -> Interpreter {
    let mut copy = engine.clone();
    copy.execute(&Command::MatrixMode(mode), &mut |_| ());
    copy.execute(&command, &mut |_| ());
    copy
}

/// The engine gives only the product of the two, so the other is made the identity.
fn position(engine: &Interpreter) -> Mat4 {
    after(engine, MatrixMode::Projection, Command::Identity).clip_matrix()
}

fn projection(engine: &Interpreter) -> Mat4 {
    after(engine, MatrixMode::Position, Command::Identity).clip_matrix()
}

/// The words of the texture coordinates, colour and position that a further vertex would inherit.
fn last_vertex(engine: &Interpreter) -> (u32, u32, [u32; 2]) {
    let plain = after(engine, MatrixMode::Projection, Command::Identity);
    let mut plain = after(&plain, MatrixMode::Position, Command::Identity);
    let mut words = (0, 0, [0; 2]);
    plain.execute(&Command::VertexDiff(VertexDiff::from_bits(0)), &mut |event| {
        if let Event::Vertex(vertex) = event {
            let at = vertex.position;
            let at = Vertex::try_from(crate::math::Vec3::new(at.x, at.y, at.z));
            words = (
                vertex.tex_coord.to_bits(),
                VertexColor::new(vertex.color).to_bits(),
                at.unwrap_or(Vertex::ORIGIN).to_words(),
            );
        }
    });
    words
}
