//! The sink for host tests.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::{Diagnostic, Event, Interpreter, Polygon, ShadedVertex, Usage};
use crate::gl::sealed::{Receive, Run};
use crate::gl::{Engine, Gl, Sink};
use crate::gx::{Command, GeometryStatus, Packet, RamCount};
use crate::list::Stream;
use crate::math::{Mat3, Mat4, Vec3, Vec4};

/// Stands in for the geometry engine in a test, and records every command, vertex, polygon and
/// mistake.
///
/// It draws no pixels: `render::Simulator` does. The record grows across frames until you
/// [`clear`](Self::clear) it.
///
/// ```
/// use ferrids::model::EngineModel;
/// use ferrids::prelude::*;
///
/// let mut gl = Gl::new(EngineModel::new());
/// gl.color(Rgb15::RED);
/// gl.dot(Vertex::ORIGIN);
/// assert_eq!(gl.model().vertices()[0].color, Rgb15::RED);
/// assert_eq!(gl.model().diagnostics(), []);
/// ```
#[derive(Clone, Default)]
pub struct EngineModel {
    interpreter: Box<Interpreter>,
    commands: Vec<Command>,
    vertices: Vec<ShadedVertex>,
    polygons: Vec<Polygon>,
    diagnostics: Vec<Diagnostic>,
    frames: Vec<Usage>,
}

impl EngineModel {
    /// In the state of [`Interpreter::new`], with nothing recorded.
    pub fn new() -> Self {
        Self::default()
    }

    /// Runs any well-formed commands, even those that a `DisplayList` would refuse.
    pub fn run(&mut self, stream: Stream<'_>) {
        stream.entries().for_each(|entry| self.execute(entry.command));
    }

    /// Runs one command.
    pub fn execute(&mut self, command: Command) {
        self.interpreter.execute(&command, &mut |event| match event {
            Event::Vertex(vertex) => self.vertices.push(vertex),
            Event::Polygon(polygon) => self.polygons.push(polygon),
            Event::Diagnostic(diagnostic) => self.diagnostics.push(diagnostic),
            Event::Frame(usage) => self.frames.push(usage),
        });
        self.commands.push(command);
    }

    /// Every command, which [`Diagnostic::command`] indexes. `Gl::new`'s set-up is left out.
    pub fn commands(&self) -> &[Command] {
        &self.commands
    }

    /// Every vertex, drawn or not, which [`Polygon::vertices`] indexes.
    pub fn vertices(&self) -> &[ShadedVertex] {
        &self.vertices
    }

    /// Every polygon, drawn or not.
    pub fn polygons(&self) -> &[Polygon] {
        &self.polygons
    }

    /// Every mistake so far. Correct code has none.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        self.diagnostics.iter().copied().chain(self.interpreter.unfinished_polygon()).collect()
    }

    /// What each finished frame used.
    pub fn frames(&self) -> &[Usage] {
        &self.frames
    }

    /// What the current frame has used so far.
    pub fn usage(&self) -> Usage {
        self.interpreter.usage()
    }

    /// Forgets the record, and keeps the engine's state.
    pub fn clear(&mut self) {
        self.interpreter.restart_numbering();
        self.commands.clear();
        self.vertices.clear();
        self.polygons.clear();
        self.diagnostics.clear();
        self.frames.clear();
    }
}

/// Records from a prepared interpreter.
impl From<Interpreter> for EngineModel {
    fn from(interpreter: Interpreter) -> Self {
        let mut model = Self { interpreter: Box::new(interpreter), ..Self::default() };
        model.clear();
        model
    }
}

impl Gl<EngineModel> {
    /// The record of what was drawn.
    pub fn model(&self) -> &EngineModel {
        &self.sink
    }

    /// As [`EngineModel::clear`].
    pub fn clear_model(&mut self) {
        self.sink.clear();
    }
}

impl Sink for EngineModel {}

impl Receive for EngineModel {
    fn send(&mut self, packet: Packet<'_>) {
        self.execute(packet.decode());
    }
}

impl Engine for EngineModel {}

impl Run for EngineModel {
    fn open(&mut self) {
        self.interpreter.empty_stacks();
    }

    fn opened(&mut self) {
        self.clear();
    }

    fn finish(&self) -> GeometryStatus {
        self.interpreter.status()
    }

    fn ram_count(&self) -> RamCount {
        self.usage().stored
    }

    fn clip_matrix(&self) -> Mat4 {
        self.interpreter.clip_matrix()
    }

    fn directional_matrix(&self) -> Mat3 {
        self.interpreter.directional_matrix()
    }

    fn position_result(&self) -> Vec4 {
        self.interpreter.position_result()
    }

    fn vector_result(&self) -> Vec3 {
        self.interpreter.vector_result()
    }

    fn set_dot_cutoff(&mut self, depth: u16) {
        self.interpreter.set_dot_cutoff(depth);
    }
}
