//! Covering faces with strips, greedily, in time proportional to their number.

use ferrids::gx::Primitive;

use super::faces::{Face, Neighbours, is_quad};
use super::points::Point;

/// Points to send in order, as one strip or as one lone polygon.
#[derive(Clone)]
pub(super) struct Run {
    pub primitive: Primitive,
    pub points: Vec<u32>,
}

impl Run {
    pub(super) fn is_strip(&self) -> bool {
        matches!(self.primitive, Primitive::TriangleStrip | Primitive::QuadStrip)
    }

    pub(super) fn polygons(&self) -> usize {
        match self.primitive {
            Primitive::Triangles | Primitive::Quads => 1,
            Primitive::TriangleStrip => self.points.len() - 2,
            Primitive::QuadStrip => self.points.len() / 2 - 1,
        }
    }

    /// From the points of a strip of either kind, in the simplest primitive that draws them.
    fn new(points: &[Point], mut strip: Vec<u32>, of_quads: bool) -> Self {
        let rungs = |at: &[u32]| is_quad(points, [at[0], at[1], at[3], at[2]]);
        let quads =
            of_quads || strip.len().is_multiple_of(2) && strip.windows(4).step_by(2).all(rungs);
        let primitive = match (quads, strip.len()) {
            (true, 4) => {
                strip.swap(2, 3);
                Primitive::Quads
            }
            (true, _) => Primitive::QuadStrip,
            (false, 3) => Primitive::Triangles,
            (false, _) => Primitive::TriangleStrip,
        };
        Self { primitive, points: strip }
    }
}

struct Walker<'a> {
    faces: &'a [Face],
    links: &'a Neighbours,
    used: Vec<bool>,
    /// The last trial that crossed each face.
    visits: Vec<u32>,
    trial: u32,
}

/// A strip that might be taken.
struct Candidate {
    faces: Vec<usize>,
    points: Vec<u32>,
}

impl Candidate {
    /// Faces for the engine's time, in which a change of bone takes as long as three vertices.
    fn worth(&self, points: &[Point]) -> u64 {
        let slot = |point: u32| points[point as usize].slot;
        let changes = self.points.windows(2).filter(|pair| slot(pair[0]) != slot(pair[1])).count();
        ((self.faces.len() as u64) << 42) / (self.points.len() + 3 * changes) as u64
    }
}

/// Starts each strip at the face with the fewest free neighbours, which is the likeliest to be left
/// alone. `seed` breaks ties, so that a caller can try several.
pub(super) fn cover(points: &[Point], faces: &[Face], links: &Neighbours, seed: u64) -> Vec<Run> {
    let mut walker = Walker {
        faces,
        links,
        used: vec![false; faces.len()],
        visits: vec![0; faces.len()],
        trial: 0,
    };
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut order: Vec<usize> = (0..faces.len()).rev().collect();
    if seed > 0 {
        rng.shuffle(&mut order);
    }
    // By number of free neighbours. A face is queued again whenever it loses one.
    let mut queues: [Vec<usize>; 5] = Default::default();
    order.into_iter().for_each(|face| queues[walker.free_neighbours(face).count()].push(face));

    let mut runs = Vec::new();
    while let Some(start) = queues.iter_mut().find_map(Vec::pop) {
        if walker.used[start] {
            continue;
        }
        let sides = faces[start].len();
        let first = rng.usize(..sides);
        let candidates = (0..sides).map(|edge| walker.strip_through(start, (first + edge) % sides));
        let Some(best) = candidates.max_by_key(|candidate| candidate.worth(points)) else {
            continue;
        };
        best.faces.iter().for_each(|&face| walker.used[face] = true);
        for neighbour in best.faces.iter().flat_map(|&face| walker.free_neighbours(face)) {
            queues[walker.free_neighbours(neighbour).count()].push(neighbour);
        }
        runs.push(Run::new(points, best.points, sides == 4));
    }
    runs
}

impl Walker<'_> {
    fn free_neighbours(&self, face: usize) -> impl Iterator<Item = usize> {
        self.links[face]
            .into_iter()
            .flatten()
            .map(|link| link.0 as usize)
            .filter(|&other| !self.used[other])
    }

    /// The longest strip in which `start` comes in by `edge`, grown from both ends.
    fn strip_through(&mut self, start: usize, edge: usize) -> Candidate {
        self.trial += 1;
        self.visits[start] = self.trial;
        let face = &self.faces[start];
        let corner = |at: usize| face[(edge + at) % face.len()];
        let (mut faces, quads) = (vec![start], face.len() == 4);
        let mut points = if quads {
            vec![corner(0), corner(1), corner(3), corner(2)]
        } else {
            vec![corner(0), corner(1), corner(2)]
        };
        self.extend(start, &mut points, &mut faces);
        let ahead = faces.len();
        points.reverse();
        self.extend(start, &mut points, &mut faces);

        // A strip of triangles faces the right way from one end or the other, unless it has an even
        // number of points and an odd number were added behind. Then one is given up.
        if !quads && (faces.len() - ahead) % 2 == 1 {
            if points.len() % 2 == 1 {
                return Candidate { faces, points };
            }
            faces.pop();
            points.pop();
        }
        points.reverse();
        Candidate { faces, points }
    }

    /// Crosses the edge between the last two points, for as long as there is a free face there.
    fn extend(&mut self, mut face: usize, points: &mut Vec<u32>, faces: &mut Vec<usize>) {
        while let [.., first, second] = points[..] {
            let corners = &self.faces[face];
            let is_exit = |&edge: &usize| {
                [[first, second], [second, first]]
                    .contains(&[corners[edge], corners[(edge + 1) % corners.len()]])
            };
            let Some((next, edge)) =
                (0..corners.len()).find(is_exit).and_then(|edge| self.links[face][edge])
            else {
                break;
            };
            face = next as usize;
            if self.used[face]
                || std::mem::replace(&mut self.visits[face], self.trial) == self.trial
            {
                break;
            }
            let corner = |at: usize| self.faces[face][(usize::from(edge) + at) % corners.len()];
            match corners.len() {
                3 => points.push(corner(2)),
                _ if corner(0) == first => points.extend([corner(3), corner(2)]),
                _ => points.extend([corner(2), corner(3)]),
            }
            faces.push(face);
        }
    }
}
