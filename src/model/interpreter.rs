//! The geometry engine's state, and what each command does to it.

use super::assembly::Assembly;
use super::lint::{Lint, Watched};
use super::matrices::Matrices;
use super::{
    Diagnostic, Event, Fate, Light, Lighting, Mistake, Polygon, ShadedVertex, Usage, clip, wrap,
};
use crate::gx::{
    Bounds, Command, DifAmb, GeometryStatus, MAX_POLYGONS, Material, MatrixMode, Normal,
    PaletteBase, PolygonAttr, ShininessTable, SpeEmi, TexCoord, TexCoordSource, TexImageParam,
    Vertex,
};
use crate::math::{F32, Mat3, Mat4, Mat4x3, Rgb15, T16, Vec3, Vec4};

/// Runs geometry commands, and reports what comes of each. No command can make it panic.
///
/// It is about 5 KiB, so on the console keep it in a static and not on the stack.
///
/// ```
/// use ferrids::{gx::Command, model::Interpreter, prelude::*};
///
/// let mut engine = Interpreter::new();
/// engine.execute(&Command::Translate(Vec3::X), &mut |_| ());
/// assert_eq!(engine.clip_matrix(), Mat4x3::translation(Vec3::X).into());
/// ```
#[derive(Clone)]
pub struct Interpreter {
    /// Commands run so far.
    pub(super) index: usize,
    /// Vertices sent so far.
    vertex_index: usize,
    pub(super) matrices: Matrices,
    assembly: Assembly,
    lint: Lint,
    /// The index of the last `BEGIN_VTXS`.
    begun_at: usize,
    usage: Usage,
    /// Whether this frame has been reported as overflowing.
    overflowed: bool,

    /// As of the last `BEGIN_VTXS`.
    pub(super) attributes: PolygonAttr,
    pub(super) next_attributes: PolygonAttr,
    pub(super) texture: TexImageParam,
    palette: PaletteBase,
    pub(super) dif_amb: DifAmb,
    pub(super) spe_emi: SpeEmi,
    lights: [Light; 4],
    table: ShininessTable,

    color: Rgb15,
    /// As sent, and as transformed.
    raw_tex_coord: TexCoord,
    tex_coord: TexCoord,
    last_vertex: Vertex,

    box_in_view: bool,
    position_result: Vec4,
    vector_result: Vec3,
}

impl Default for Interpreter {
    fn default() -> Self {
        Self::new()
    }
}

impl Interpreter {
    /// Every matrix is the identity, the mode is model-view, and every other register is zero.
    pub const fn new() -> Self {
        Self {
            index: 0,
            vertex_index: 0,
            matrices: Matrices::new(),
            assembly: Assembly::new(),
            lint: Lint::new(),
            begun_at: 0,
            usage: Usage::NONE,
            overflowed: false,
            attributes: PolygonAttr::from_bits(0),
            next_attributes: PolygonAttr::from_bits(0),
            texture: TexImageParam::NONE,
            palette: PaletteBase::from_bits(0),
            dif_amb: DifAmb::from_bits(0),
            spe_emi: SpeEmi::from_bits(0),
            lights: [Light::OFF; 4],
            table: ShininessTable::new([0; 128]),
            color: Rgb15::BLACK,
            raw_tex_coord: TexCoord::from_bits(0),
            tex_coord: TexCoord::from_bits(0),
            last_vertex: Vertex::ORIGIN,
            box_in_view: false,
            position_result: Vec3::ZERO.extend(F32::ZERO),
            vector_result: Vec3::ZERO,
        }
    }

    /// Skips culling and clipping, to cost a model that comes without a camera.
    #[must_use]
    pub const fn with_everything_visible(mut self) -> Self {
        self.assembly.all_visible = true;
        self
    }

    /// Runs one command.
    pub fn execute(&mut self, command: &Command, emit: &mut impl FnMut(Event)) {
        let Self {
            index,
            ref matrices,
            attributes,
            next_attributes,
            texture,
            dif_amb,
            spe_emi,
            ..
        } = *self;
        let engine =
            Watched { index, matrices, attributes, next_attributes, texture, dif_amb, spe_emi };
        self.lint.check(&engine, command, &mut |diagnostic| emit(Event::Diagnostic(diagnostic)));
        self.usage.cycles = self.usage.cycles.saturating_add(self.cost(command));

        let [x, y, z] = self.last_vertex.to_array();
        let mut fault = None;
        match *command {
            Command::MatrixMode(mode) => self.matrices.mode = mode,
            Command::Push => fault = self.matrices.push(),
            Command::Pop(count) => fault = self.matrices.pop(count),
            Command::Store(slot) => fault = self.matrices.store(slot),
            Command::Restore(slot) => fault = self.matrices.restore(slot),
            Command::Identity => self.matrices.load(Mat4::IDENTITY),
            Command::Load4x4(matrix) => self.matrices.load(matrix),
            Command::Load4x3(matrix) => self.matrices.load(matrix.into()),
            Command::Mult4x4(matrix) => self.matrices.multiply(matrix),
            Command::Mult4x3(matrix) => self.matrices.multiply(matrix.into()),
            Command::Mult3x3(matrix) => self.matrices.multiply(matrix.into()),
            Command::Scale(factors) => self.matrices.scale(factors),
            Command::Translate(offset) => {
                self.matrices.multiply(Mat4x3::translation(offset).into())
            }

            Command::Color(color) => self.color = color,
            Command::Normal(normal) => self.normal(normal),
            Command::TexCoord(raw) => self.set_tex_coord(raw),
            Command::Vertex16(vertex) => self.vertex(vertex, emit),
            Command::Vertex10(vertex) => self.vertex(vertex.to_vertex(), emit),
            Command::VertexXy(pair) => {
                self.vertex(Vertex::new(pair.first(), pair.second(), z), emit)
            }
            Command::VertexXz(pair) => {
                self.vertex(Vertex::new(pair.first(), y, pair.second()), emit)
            }
            Command::VertexYz(pair) => {
                self.vertex(Vertex::new(x, pair.first(), pair.second()), emit)
            }
            Command::VertexDiff(step) => self.vertex(step.apply(self.last_vertex), emit),

            Command::PolygonAttr(attributes) => self.next_attributes = attributes,
            Command::TexImageParam(texture) => self.texture = texture,
            Command::PaletteBase(palette) => self.palette = palette,
            Command::DifAmb(value) => {
                self.dif_amb = value;
                self.color = if value.sets_vertex_color() { value.diffuse() } else { self.color };
            }
            Command::SpeEmi(value) => self.spe_emi = value,
            Command::LightVector(value) => {
                let light = &mut self.lights[value.light() as usize];
                *light =
                    Light::turned(light.color, value.direction(), &self.matrices.directional());
            }
            Command::LightColor(value) => self.lights[value.light() as usize].color = value.color(),
            Command::Shininess(table) => self.table = table,

            Command::Begin(primitive) => {
                self.unfinished_polygon().into_iter().map(Event::Diagnostic).for_each(&mut *emit);
                self.assembly.begin(primitive);
                (self.attributes, self.begun_at) = (self.next_attributes, self.index);
            }
            Command::End => {}
            Command::SwapBuffers(_) => {
                self.unfinished_polygon().into_iter().map(Event::Diagnostic).for_each(&mut *emit);
                self.assembly.restart();
                self.overflowed = false;
                emit(Event::Frame(core::mem::take(&mut self.usage)));
            }
            Command::Viewport(viewport) => self.assembly.viewport = viewport,
            Command::BoxTest(bounds) => self.box_in_view = self.box_test(bounds),
            Command::PositionTest(point) => {
                self.last_vertex = point;
                self.position_result = self.transform(point);
            }
            Command::VectorTest(direction) => {
                let turned = (direction.to_vec3() * self.matrices.directional()).to_array();
                self.vector_result =
                    turned.map(|axis| F32::from_bits(wrap(axis.to_bits(), 13))).into();
            }
        }
        if let Some(mistake) = fault {
            emit(Event::Diagnostic(Diagnostic { command: self.index, mistake }));
        }
        self.index = self.index.wrapping_add(1);
    }

    /// The diagnostic that ending the frame now would give. Ask after the last command.
    pub fn unfinished_polygon(&self) -> Option<Diagnostic> {
        let diagnostic = Diagnostic { command: self.begun_at, mistake: Mistake::UnfinishedPolygon };
        self.assembly.is_mid_polygon().then_some(diagnostic)
    }

    /// What the current frame has used so far.
    pub fn usage(&self) -> Usage {
        self.usage
    }

    /// `GXSTAT`'s stack pointers, error flag and box test result.
    pub fn status(&self) -> GeometryStatus {
        self.matrices.status().with_box_in_view(self.box_in_view)
    }

    /// `CLIPMTX_RESULT`: the position matrix times the projection.
    pub fn clip_matrix(&self) -> Mat4 {
        self.matrices.clip()
    }

    /// `VECMTX_RESULT`: the matrix that turns normals and lights.
    pub fn directional_matrix(&self) -> Mat3 {
        self.matrices.directional()
    }

    /// `POS_RESULT`
    pub fn position_result(&self) -> Vec4 {
        self.position_result
    }

    /// `VEC_RESULT`
    pub fn vector_result(&self) -> Vec3 {
        self.vector_result
    }

    /// `DISP_1DOT_DEPTH`, which is a register and not a command: a w in 12.3.
    pub fn set_dot_cutoff(&mut self, depth: u16) {
        self.assembly.dot_cutoff = depth & 0x7FFF;
    }

    /// Counts commands and vertices from 0 again.
    #[allow(dead_code, reason = "its callers depend on features")]
    pub(crate) fn restart_numbering(&mut self) {
        (self.index, self.vertex_index, self.lint) = (0, 0, Lint::new());
    }

    #[cfg(heap)]
    pub(super) fn empty_stacks(&mut self) {
        self.matrices.empty_stacks();
    }

    /// What writing `GXSTAT`'s error flag does.
    #[allow(dead_code, reason = "only the host asks")]
    pub(crate) fn acknowledge_stack_error(&mut self) {
        self.matrices.acknowledge_error();
    }

    fn cost(&self, command: &Command) -> u32 {
        let extra = match command {
            Command::Normal(_) => self.attributes.lights().count_ones().saturating_sub(1),
            Command::Mult4x4(_)
            | Command::Mult4x3(_)
            | Command::Mult3x3(_)
            | Command::Translate(_)
                if self.matrices.mode == MatrixMode::ModelView =>
            {
                30
            }
            _ => 0,
        };
        command.opcode().cycles() + extra
    }

    fn normal(&mut self, normal: Normal) {
        if self.texture.source() == TexCoordSource::Normal {
            self.tex_coord = self.offset_tex_coord(normal.to_vec3());
        }
        self.color = self.with_lighting(|lighting| lighting.color(normal));
    }

    #[allow(dead_code, reason = "only the host asks")]
    pub(crate) fn viewport(&self) -> crate::gx::Viewport {
        self.assembly.viewport
    }

    pub(crate) fn material(&self) -> Material {
        Material::from_registers(self.dif_amb, self.spe_emi)
    }

    /// What each light that is on would add to a normal sent now.
    #[allow(dead_code, reason = "only the host asks")]
    pub(crate) fn shares(&self, normal: Normal) -> [Option<super::Share>; 4] {
        self.with_lighting(|lighting| {
            let mut shares = lighting.shares(normal);
            [0, 1, 2, 3]
                .map(|id| (self.attributes.lights() >> id & 1 != 0).then(|| shares.next())?)
        })
    }

    fn with_lighting<R>(&self, ask: impl FnOnce(Lighting<'_>) -> R) -> R {
        let on = self
            .lights
            .iter()
            .enumerate()
            .filter(|(id, _)| self.attributes.lights() >> id & 1 != 0);
        let lights: heapless::Vec<Light, 4> = on.map(|(_, light)| *light).collect();
        let (material, matrix) = (self.material(), self.matrices.directional());
        ask(Lighting { lights: &lights, material, table: &self.table, matrix })
    }

    fn set_tex_coord(&mut self, raw: TexCoord) {
        self.raw_tex_coord = raw;
        self.tex_coord = raw;
        if self.texture.source() == TexCoordSource::TexCoord {
            let row = [raw.s().to_bits(), raw.t().to_bits(), 1, 1]
                .map(|bits| F32::from_bits(bits.into()));
            let Vec4 { x, y, .. } = Vec4::from(row) * *self.matrices.texture();
            self.tex_coord =
                TexCoord::new(T16::wrap(x.to_bits().into()), T16::wrap(y.to_bits().into()));
        }
    }

    /// The last coordinates sent, plus a vector times the texture matrix, in 16ths of a texel.
    fn offset_tex_coord(&self, vector: Vec3) -> TexCoord {
        let Vec3 { x, y, .. } = vector * self.matrices.texture().linear_part();
        let add = |raw: T16, offset: F32| raw.wrapping_add(T16::wrap(offset.floor().into()));
        TexCoord::new(add(self.raw_tex_coord.s(), x), add(self.raw_tex_coord.t(), y))
    }

    fn transform(&mut self, vertex: Vertex) -> Vec4 {
        vertex.to_vec3().extend(F32::ONE) * self.matrices.cached_clip()
    }

    fn vertex(&mut self, vertex: Vertex, emit: &mut impl FnMut(Event)) {
        self.last_vertex = vertex;
        let position = self.transform(vertex);
        let tex_coord = match self.texture.source() {
            TexCoordSource::Vertex => self.offset_tex_coord(vertex.to_vec3()),
            _ => self.tex_coord,
        };
        emit(Event::Vertex(ShadedVertex { color: self.color, tex_coord, position }));
        let corners = self.assembly.add(self.vertex_index, position);
        self.vertex_index = self.vertex_index.wrapping_add(1);
        self.usage.vertices_sent = self.usage.vertices_sent.saturating_add(1);

        let Some(corners) = corners else { return };
        self.usage.polygons_sent = self.usage.polygons_sent.saturating_add(1);
        let Self { attributes, texture, palette, .. } = *self;
        let fate = self.assembly.store(&corners, attributes, &mut self.usage.stored);
        let vertices = corners.iter().map(|corner| corner.0).collect();
        emit(Event::Polygon(Polygon { vertices, attributes, texture, palette, fate }));
        if fate == Fate::NoRoom && !core::mem::replace(&mut self.overflowed, true) {
            let mistake = match self.usage.stored.polygons() {
                MAX_POLYGONS => Mistake::TooManyPolygons,
                _ => Mistake::TooManyVertices,
            };
            emit(Event::Diagnostic(Diagnostic { command: self.index, mistake }));
        }
    }

    fn box_test(&mut self, bounds: Bounds) -> bool {
        let (near, size) = (bounds.corner(), bounds.size());
        // A face lies at one end of an axis, and its corners go round the other two.
        (0..3).flat_map(|axis| [(axis, false), (axis, true)]).any(|(axis, end)| {
            let face =
                [(false, false), (true, false), (true, true), (false, true)].map(|(u, v)| {
                    let mut at_far_end = [end, u, v];
                    at_far_end.rotate_right(axis);
                    let [x, y, z] = [0, 1, 2].map(|i| {
                        if at_far_end[i] { near[i].wrapping_add(size[i]) } else { near[i] }
                    });
                    clip::Corner::new(self.transform(Vertex::new(x, y, z)), [])
                });
            !clip::clip(&face, self.attributes, |_| ()).is_empty()
        })
    }
}
