//! The sink that gathers a frame's commands.

use core::mem;

use super::Frame;
use super::carried::Carried;
use crate::gl::sealed::{Receive, Run};
use crate::gl::{Engine, Sink};
use crate::gx::{Command, Depth, GeometryStatus, Packet, RamCount};
use crate::math::{Mat3, Mat4, Vec3, Vec4};
use crate::model::Interpreter;

/// The sink of a [`Simulator`](super::Simulator). It answers queries as the hardware does, and
/// keeps only the last two frames, so a test may play a whole game.
///
/// ```
/// use ferrids::{prelude::*, render::{Canvas, Simulator}};
///
/// let gl: &mut Gl<Canvas> = &mut Simulator::new().gl;
/// assert!(gl.draws_anything(|gl| gl.dot(Vertex::ORIGIN)));
/// ```
pub struct Canvas {
    engine: Interpreter,
    carried: Carried,
    current: Frame,
    flushed: Frame,
    dot_cutoff: Depth,
}

impl Canvas {
    pub(crate) fn new() -> Self {
        Self {
            engine: Interpreter::new(),
            carried: Carried::default(),
            current: Frame::new(),
            flushed: Frame::new(),
            dot_cutoff: Depth::FARTHEST,
        }
    }

    /// The latest frame with anything in it, without registers or textures.
    pub(crate) fn frame(&self) -> Frame {
        let begun = self.engine.usage().vertices_sent > 0;
        let mut frame = if begun { &self.current } else { &self.flushed }.clone();
        frame.dot_cutoff = self.dot_cutoff;
        frame
    }
}

impl Sink for Canvas {}

impl Receive for Canvas {
    fn send(&mut self, packet: Packet<'_>) {
        let command = packet.decode();
        self.engine.execute(&command, &mut |_| ());
        self.carried.follow(packet, &self.engine);
        if let Command::SwapBuffers(swap) = command {
            self.flushed = mem::take(&mut self.current);
            self.current.swap = swap;
            self.carried.restore(&self.engine, &mut self.current);
            // This keeps those commands out of the frame's usage.
            self.current.push(packet);
        } else {
            self.current.push(packet);
        }
    }
}

impl Engine for Canvas {}

impl Run for Canvas {
    fn open(&mut self) {
        *self = Self::new();
    }

    fn opened(&mut self) {}

    fn finish(&self) -> GeometryStatus {
        self.engine.status()
    }

    fn ram_count(&self) -> RamCount {
        self.engine.usage().stored
    }

    fn clip_matrix(&self) -> Mat4 {
        self.engine.clip_matrix()
    }

    fn directional_matrix(&self) -> Mat3 {
        self.engine.directional_matrix()
    }

    fn position_result(&self) -> Vec4 {
        self.engine.position_result()
    }

    fn vector_result(&self) -> Vec3 {
        self.engine.vector_result()
    }

    fn set_dot_cutoff(&mut self, depth: u16) {
        self.dot_cutoff = Depth::from_bits(depth);
        self.engine.set_dot_cutoff(depth);
    }
}
