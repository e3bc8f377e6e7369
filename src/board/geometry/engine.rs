//! The engine behind the queue, which does no more than a game could notice.
//!
//! Lighting and assembling a frame is the renderer's work, if that frame is looked at. So a vertex and
//! its shading are only recorded and [tallied](Tally). The model runs them when the game asks how full
//! polygon RAM is, or the tally says that it may overflow or that a bank may be missing. Otherwise, at
//! the flush, it runs just those that leave their mark on the next frame.

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use super::slots::Slots;
use super::tally::Tally;
use crate::board::Fault;
use crate::board::video::{Scene, Video};
use crate::gx::{
    Command, Opcode, Packet, PolygonAttr, Primitive, RamCount, SwapBuffers, TexCoordSource, Vertex,
    Vertex10, VertexDiff, VertexPair,
};
use crate::math::{F32, Mat4};
use crate::model::{Event, Fate, Interpreter};

/// Where the commands that outlast a frame are, among its words. Zero is nowhere.
#[derive(Default)]
struct Lasting {
    /// All that set the engine's state, in order.
    settings: Vec<usize>,
    color: usize,
    tex_coord: usize,
    /// The last normal that made texture coordinates.
    mapping: usize,
    /// The last vertex that owes nothing to the one before.
    whole_vertex: usize,
    /// What that was at the last `BEGIN_VTXS`. Everything from there on is run.
    tail: usize,
}

pub(super) struct Engine {
    /// It has had every command but the vertices and their shading.
    state: Interpreter,
    /// Its clip matrix, until a matrix changes.
    clip: Option<Mat4>,
    /// The last `POLYGON_ATTR`, and whether `state` is yet to take it up.
    attributes: PolygonAttr,
    has_new_attributes: bool,
    tally: Tally,
    lasting: Lasting,
    /// The frame being sent.
    scene: Scene,
    /// It has had every command before that word of the scene, and drawn from those slots.
    model: Interpreter,
    modelled: usize,
    slots: Slots,
}

impl Engine {
    pub(super) fn new() -> Self {
        Self {
            state: Interpreter::new(),
            clip: None,
            attributes: PolygonAttr::from_bits(0),
            has_new_attributes: false,
            tally: Tally::new(),
            lasting: Lasting::default(),
            scene: Scene { swap: SwapBuffers::new(), start: Interpreter::new(), words: vec![0] },
            model: Interpreter::new(),
            modelled: 1,
            slots: Slots::default(),
        }
    }

    /// For the matrices, the status and the results of tests.
    pub(super) fn state(&self) -> &Interpreter {
        &self.state
    }

    pub(super) fn ram_count(&mut self, video: &mut Video) -> RamCount {
        self.catch_up(video);
        self.model.usage().stored
    }

    /// Any command but `SWAP_BUFFERS`.
    #[inline(always)]
    pub(super) fn run(&mut self, packet: Packet<'_>, video: &mut Video) {
        let Packet { opcode, parameters } = packet;
        let at = self.scene.words.len();
        match *parameters {
            [word] => self.scene.words.extend([opcode as u32, word]),
            [first, second] => self.scene.words.extend([opcode as u32, first, second]),
            _ => self.scene.words.extend([opcode as u32].iter().chain(parameters)),
        }
        let (last, pair) = (self.tally.last_vertex, || VertexPair::from_bits(parameters[0]));
        let vertex = match opcode {
            Opcode::Vertex16 => {
                self.lasting.whole_vertex = at;
                Vertex::from_words([parameters[0], parameters[1]])
            }
            Opcode::Vertex10 => {
                self.lasting.whole_vertex = at;
                Vertex10::from_bits(parameters[0]).to_vertex()
            }
            Opcode::VertexXy => Vertex::new(pair().first(), pair().second(), last.to_array()[2]),
            Opcode::VertexXz => Vertex::new(pair().first(), last.to_array()[1], pair().second()),
            Opcode::VertexYz => Vertex::new(last.to_array()[0], pair().first(), pair().second()),
            Opcode::VertexDiff => VertexDiff::from_bits(parameters[0]).apply(last),
            Opcode::Color => return self.lasting.color = at,
            Opcode::TexCoord => return self.lasting.tex_coord = at,
            Opcode::Normal => {
                if self.tally.texture.source() == TexCoordSource::Normal {
                    self.lasting.mapping = at;
                }
                return self.lasting.color = at;
            }
            Opcode::Begin => {
                self.tally.begin(Primitive::from_bits(parameters[0]), self.attributes);
                self.lasting.tail = self.lasting.whole_vertex;
                if mem::take(&mut self.has_new_attributes) {
                    self.set(packet, at);
                }
                return;
            }
            Opcode::End => return,
            _ => return self.set(packet, at),
        };
        self.tally.last_vertex = vertex;
        let clip = self.clip.get_or_insert_with(|| self.state.clip_matrix());
        self.tally.add(vertex.to_vec3().extend(F32::ONE) * *clip);
        if self.tally.may_overflow() {
            self.catch_up(video);
        }
    }

    #[inline(never)]
    fn set(&mut self, packet: Packet<'_>, at: usize) {
        let command = packet.decode();
        match command {
            Command::PolygonAttr(attributes) => {
                (self.attributes, self.has_new_attributes) = (attributes, true)
            }
            Command::TexImageParam(texture) => {
                self.tally.texture = texture;
                self.tally.note_texture();
            }
            Command::PaletteBase(palette) => {
                self.tally.palette = palette;
                self.tally.note_texture();
            }
            Command::PositionTest(point) => self.tally.last_vertex = point,
            _ if packet.opcode.is_matrix() => self.clip = None,
            _ => {}
        }
        self.lasting.settings.push(at);
        execute(&mut self.state, &command);
    }

    /// Has the model run every command so far.
    #[inline(never)]
    fn catch_up(&mut self, video: &mut Video) {
        while let Some(packet) = packet_at(&self.scene.words, self.modelled) {
            self.modelled += 1 + packet.parameters.len();
            self.model.execute(&packet.decode(), &mut |event| match event {
                Event::Polygon(polygon) if polygon.fate == Fate::Drawn => {
                    self.slots.add(polygon.texture, polygon.palette)
                }
                Event::Polygon(polygon) if polygon.fate == Fate::NoRoom => {
                    video.flag_ram_overflow()
                }
                _ => {}
            });
        }
    }

    /// Brings the model to the state that every command would, but for its counts.
    fn skim(&mut self) {
        let Lasting { settings, color, tex_coord, mapping, tail, .. } = &mut self.lasting;
        settings.extend([*color, *tex_coord, *mapping]);
        settings.retain(|at| (self.modelled..*tail).contains(at));
        settings.sort();
        settings.dedup();
        for packet in settings.iter().filter_map(|&at| packet_at(&self.scene.words, at)) {
            execute(&mut self.model, &packet.decode());
        }
        self.modelled = self.modelled.max(*tail);
        while let Some(packet) = packet_at(&self.scene.words, self.modelled) {
            self.modelled += 1 + packet.parameters.len();
            execute(&mut self.model, &packet.decode());
        }
    }

    /// Ends the frame, and gives it with whether its textures have banks. The next one takes `words`.
    pub(super) fn flush(
        &mut self,
        swap: SwapBuffers,
        mut words: Vec<u32>,
        video: &mut Video,
    ) -> (Scene, Result<(), Fault>) {
        match self.tally.slots.check(video) {
            Ok(()) => self.skim(),
            Err(_) => self.catch_up(video),
        }
        execute(&mut self.model, &Command::SwapBuffers(swap));
        self.model.restart_numbering();
        self.tally.next_frame();
        let mut settings = mem::take(&mut self.lasting.settings);
        settings.clear();
        (self.lasting, self.modelled) = (Lasting { settings, ..Lasting::default() }, 1);
        words.clear();
        words.push(0);
        let next = Scene { swap, start: self.model.clone(), words };
        let mut ended = mem::replace(&mut self.scene, next);
        ended.words[0] = ended.words.len() as u32 - 1;
        (ended, mem::take(&mut self.slots).check(video))
    }

    pub(super) fn acknowledge_stack_error(&mut self, video: &mut Video) {
        self.catch_up(video);
        self.model.acknowledge_stack_error();
        self.state.acknowledge_stack_error();
    }

    /// A frame is drawn with the last value that was set while it was being sent.
    pub(super) fn set_dot_cutoff(&mut self, depth: u16, video: &mut Video) {
        self.catch_up(video);
        self.model.set_dot_cutoff(depth);
        self.scene.start.set_dot_cutoff(depth);
    }

    #[cfg(test)]
    pub(super) fn tally(&self) -> &Tally {
        &self.tally
    }
}

fn execute(engine: &mut Interpreter, command: &Command) {
    engine.execute(command, &mut |_| ());
}

fn packet_at(words: &[u32], at: usize) -> Option<Packet<'_>> {
    let opcode = Opcode::from_id(*words.get(at)? as u8)?;
    Some(Packet { opcode, parameters: &words[at + 1..][..opcode.parameter_count()] })
}
