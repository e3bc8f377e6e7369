//! Ordering runs, and sending each in the fewest words.

use anyhow::Result;
use ferrids::gl::{Gl, Sink, Vertices};
use ferrids::gx::{Material, Normal, Primitive, TexCoord, Vertex, Vertex10, VertexDiff};
use ferrids::math::Rgb15;
use rayon::prelude::*;

use super::faces::{self, Face};
use super::points::{self, Point, Style};
use super::strips::{self, Run};
use crate::mesh::Triangle;

/// Costs are in bytes. A command with one parameter takes a word, and a byte for its number.
const COMMAND: usize = 5;
const BEGIN_AND_END: usize = COMMAND + 1;
/// A change of bone takes the engine four times as long as a vertex does.
const RESTORE: usize = 4 * COMMAND;
/// How many waiting runs are weighed for each next place.
const WINDOW: usize = 24;
/// Meshes are covered several times over, up to this many triangles' worth of work.
const EFFORT: usize = 16_000;

/// The runs of one material, in order.
pub(super) struct Plan {
    material: Option<Material>,
    points: Vec<Point>,
    runs: Vec<Run>,
}

impl Plan {
    pub(super) fn new(
        triangles: &[&Triangle],
        style: &Style,
        material: Option<Material>,
    ) -> Result<Self> {
        Self::with_slots(triangles, &[], style, material)
    }

    /// For triangles whose corners each restore a bone's matrix from a slot.
    pub(super) fn with_slots(
        triangles: &[&Triangle],
        slots: &[[u8; 3]],
        style: &Style,
        material: Option<Material>,
    ) -> Result<Self> {
        let (points, triangles) = points::weld(triangles, slots, style)?;
        let triangles: Vec<Face> = triangles.into_iter().map(Face::from_array).collect();
        let links = faces::neighbours(&triangles);
        let paired = faces::pair_up(&points, &triangles, &links);
        // A frame runs out of polygons first, so they count before bytes. Strips of triangles may
        // turn out to be as many quads, in fewer words.
        let covers = [(&paired, &faces::neighbours(&paired)), (&triangles, &links)];
        let tries = 2 * (EFFORT / triangles.len().max(1)).clamp(1, 16);
        let attempt = |index: usize| {
            let (faces, links) = covers[index % 2];
            let (cost, runs) =
                order(&points, strips::cover(&points, faces, links, index as u64 / 2));
            ((runs.iter().map(Run::polygons).sum::<usize>(), cost, index), runs)
        };
        let runs = (0..tries)
            .into_par_iter()
            .map(attempt)
            .min_by_key(|attempt| attempt.0)
            .map(|best| best.1);
        Ok(Self { material, runs: runs.unwrap_or_default(), points })
    }
}

/// Puts strips first and lone polygons in two batches, each run after one that makes it cheap.
fn order(points: &[Point], mut runs: Vec<Run>) -> (usize, Vec<Run>) {
    let batch = |run: &Run| if run.is_strip() { 0 } else { run.points.len() };
    // Flat faces that share a normal end up within a window of each other.
    let shared_normal = |run: &Run| {
        let normal = |at: usize| points[run.points[at] as usize].normal.map(Normal::to_bits);
        normal(0).filter(|_| normal(0) == normal(1))
    };
    let bones = |run: &Run| {
        let slots = || run.points.iter().map(|&point| points[point as usize].slot);
        (slots().min(), slots().max())
    };
    runs.sort_by_cached_key(|run| (batch(run), bones(run), shared_normal(run)));

    let (mut waiting, mut window) = (runs.into_iter().peekable(), Vec::<Run>::new());
    let (mut state, mut total, mut ordered) = (Writer::default(), 0, Vec::new());
    loop {
        while window.len() < WINDOW
            && let Some(run) = waiting
                .next_if(|next| window.first().is_none_or(|first| batch(first) == batch(next)))
        {
            window.push(run);
        }
        // Only a run's first point costs more or less for what came before.
        let openings = window
            .iter()
            .enumerate()
            .flat_map(|(slot, run)| (0..turns(run)).map(move |turn| (slot, turn)));
        let cheapest = openings.min_by_key(|&(slot, turn)| {
            let (run, mut after) = (&window[slot], state);
            let reach = if run.is_strip() { 1 } else { run.points.len() };
            let cost: usize =
                (0..reach).map(|at| after.cost(&points[turned(run, turn, at) as usize])).sum();
            cost
        });
        let Some((slot, turn)) = cheapest else { return (total, ordered) };
        let mut run = window.remove(slot);
        run.points = (0..run.points.len()).map(|at| turned(&run, turn, at)).collect();
        total += run.points.iter().map(|&point| state.cost(&points[point as usize])).sum::<usize>();
        total += if run.is_strip() { BEGIN_AND_END } else { 0 };
        ordered.push(run);
    }
}

/// A polygon can start at any corner, and a strip of even length at either end.
fn turns(run: &Run) -> usize {
    if run.is_strip() { 2 - run.points.len() % 2 } else { run.points.len() }
}

fn turned(run: &Run, turn: usize, at: usize) -> u32 {
    let count = run.points.len();
    run.points[if run.is_strip() && turn == 1 { count - 1 - at } else { (at + turn) % count }]
}

/// The commands that give a vertex exactly.
enum VertexCommand {
    Coarse(Vertex10),
    Step(VertexDiff),
    /// Which axis is as it was.
    Keeping(usize),
    Full,
}

/// What the engine holds from the commands so far. It starts knowing nothing.
#[derive(Clone, Copy, Default)]
pub(super) struct Writer {
    material: Option<Material>,
    vertex: Option<Vertex>,
    normal: Option<Normal>,
    tex_coord: Option<TexCoord>,
    color: Option<Rgb15>,
    slot: Option<u8>,
}

impl Writer {
    pub(super) fn write(&mut self, gl: &mut Gl<impl Sink>, plan: &Plan) {
        if let Some(material) = plan.material.filter(|_| !plan.runs.is_empty()) {
            let ((first, second), before) =
                (material.to_registers(), self.material.map(|old| old.to_registers()));
            if before.is_none_or(|before| before.0 != first) {
                gl.dif_amb(first);
            }
            if before.is_none_or(|before| before.1 != second) {
                gl.spe_emi(second);
            }
            if self.material.replace(material) != Some(material) {
                self.normal = None;
            }
        }
        // The colour held means one thing beside normals and another without them.
        self.color = None;
        for batch in plan.runs.chunk_by(|a, b| a.primitive == b.primitive && !a.is_strip()) {
            let primitive: Primitive = batch[0].primitive;
            gl.begin(primitive, |p| {
                batch
                    .iter()
                    .flat_map(|run| &run.points)
                    .for_each(|&point| self.send(p, &plan.points[point as usize]));
            });
        }
    }

    /// What `point` needs besides its vertex, and the command for that. Moves on to the state after.
    fn advance(&mut self, point: &Point) -> (Point, VertexCommand) {
        fn news<T: Copy + PartialEq>(held: &mut Option<T>, wanted: Option<T>) -> Option<T> {
            wanted.filter(|&wanted| held.replace(wanted) != Some(wanted))
        }
        let color = news(&mut self.color, point.color);
        if color.is_some() {
            // Only a normal applies a new diffuse colour, and a plain colour replaces a normal's.
            self.normal = None;
            self.material = self.material.filter(|_| point.normal.is_none());
        }
        let slot = news(&mut self.slot, point.slot);
        // A normal is turned by the matrix of the moment.
        self.normal = self.normal.filter(|_| slot.is_none());
        let (normal, tex_coord) =
            (news(&mut self.normal, point.normal), news(&mut self.tex_coord, point.tex_coord));

        let last = self.vertex.replace(point.vertex);
        let kept = |last: Vertex| {
            (0..3).find(|&axis| last.to_array()[axis] == point.vertex.to_array()[axis])
        };
        let command = (last.and_then(kept).map(VertexCommand::Keeping))
            .or_else(|| {
                last.and_then(|last| VertexDiff::between(last, point.vertex))
                    .map(VertexCommand::Step)
            })
            .or_else(|| Vertex10::exact(point.vertex).map(VertexCommand::Coarse));
        (Point { normal, tex_coord, color, slot, ..*point }, command.unwrap_or(VertexCommand::Full))
    }

    fn cost(&mut self, point: &Point) -> usize {
        let (news, command) = self.advance(point);
        let commands =
            [true, news.normal.is_some(), news.tex_coord.is_some(), news.color.is_some()];
        COMMAND * commands.into_iter().filter(|&sent| sent).count()
            + if matches!(command, VertexCommand::Full) { 4 } else { 0 }
            + news.slot.map_or(0, |_| RESTORE)
    }

    fn send(&mut self, p: &mut Vertices<'_, impl Sink>, point: &Point) {
        let (news, command) = self.advance(point);
        news.slot.into_iter().for_each(|slot| p.restore_matrix(slot));
        news.tex_coord.into_iter().for_each(|coordinates| p.tex_coord(coordinates));
        news.color.into_iter().for_each(|color| {
            if point.normal.is_some() { p.diffuse(color) } else { p.color(color) }
        });
        news.normal.into_iter().for_each(|normal| p.normal(normal));
        let [x, y, z] = point.vertex.to_array();
        match command {
            VertexCommand::Keeping(0) => p.vertex_yz(y, z),
            VertexCommand::Keeping(1) => p.vertex_xz(x, z),
            VertexCommand::Keeping(_) => p.vertex_xy(x, y),
            VertexCommand::Step(step) => p.vertex_diff(step),
            VertexCommand::Coarse(vertex) => p.vertex_10(vertex),
            VertexCommand::Full => p.vertex(point.vertex),
        }
    }
}
