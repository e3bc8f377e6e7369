//! A mesh that is cut only by splitting edges, on every face that has them, so that it never cracks.

use std::collections::BinaryHeap;

use glam::DVec3;

use crate::sides::{Sides, edges};

pub(crate) struct Point {
    pub position: DVec3,
    pub pieces: Vec<u32>,
    /// Whether something stands on the surface here, so that light may end at it.
    pub is_contact: bool,
}

/// A triangle in one patch. Edge n runs from corner n to the next.
#[derive(Clone, Copy)]
pub(crate) struct Piece {
    pub points: [u32; 3],
    /// Corners with one wedge have one colour.
    pub wedges: [u32; 3],
    /// Whether the light may jump at each edge.
    pub seams: [bool; 3],
    pub side: u32,
    pub patch: u32,
    /// The cell of bounced light that it was cut from.
    pub cell: u32,
    pub is_gone: bool,
    node: u32,
}

/// How a side has been cut. Node n is the whole of side n.
#[derive(Clone, Copy)]
enum Node {
    Piece(u32),
    /// What is behind the plane is at `first`, and the rest is next to that.
    Halves {
        normal: DVec3,
        offset: f64,
        first: u32,
    },
}

pub(crate) struct Sheet<'a> {
    pub sides: &'a Sides,
    /// The sides' own come first.
    pub points: Vec<Point>,
    pub pieces: Vec<Piece>,
    nodes: Vec<Node>,
    /// Things this close are in one place.
    pub step: f64,
}

impl Piece {
    /// Which corner is at a point.
    pub(crate) fn corner(&self, point: u32) -> Option<usize> {
        self.points.iter().position(|&own| own == point)
    }

    /// Which edge runs this way.
    pub(crate) fn edge(&self, [a, b]: [u32; 2]) -> Option<usize> {
        self.corner(a).filter(|at| self.points[(at + 1) % 3] == b)
    }

    /// The same, starting from another corner.
    pub(crate) fn turned(mut self, first: usize) -> Self {
        let turn = [first, (first + 1) % 3, (first + 2) % 3];
        (self.points, self.wedges) =
            (turn.map(|at| self.points[at]), turn.map(|at| self.wedges[at]));
        self.seams = turn.map(|at| self.seams[at]);
        self
    }
}

impl<'a> Sheet<'a> {
    pub(crate) fn new(sides: &'a Sides, step: f64) -> Self {
        let point = |&position| Point { position, pieces: Vec::new(), is_contact: false };
        let points = sides.points.iter().map(point).collect();
        let mut sheet = Self { sides, points, pieces: Vec::new(), nodes: Vec::new(), step };
        for (side, index) in sides.list.iter().zip(0..) {
            sheet.nodes.push(Node::Piece(index));
            sheet.pieces.push(Piece {
                points: side.points,
                wedges: [0; 3],
                seams: [false; 3],
                side: index,
                patch: side.patch,
                cell: 0,
                is_gone: false,
                node: index,
            });
            sheet.attach(index);
        }
        sheet
    }

    pub(crate) fn position(&self, point: u32) -> DVec3 {
        self.points[point as usize].position
    }

    pub(crate) fn corners(&self, piece: &Piece) -> [DVec3; 3] {
        piece.points.map(|point| self.position(point))
    }

    /// A piece's area, times how much that counts.
    pub(crate) fn weight(&self, piece: &Piece) -> f64 {
        let [a, b, c] = self.corners(piece);
        (b - a).cross(c - a).length() / 2.0 * self.sides.importance((a + b + c) / 3.0)
    }

    /// The pieces at a point, with their indices.
    pub(crate) fn around(&self, point: u32) -> impl Iterator<Item = (u32, &Piece)> {
        self.points[point as usize].pieces.iter().map(|&at| (at, &self.pieces[at as usize]))
    }

    /// The same, each turned to start there.
    pub(crate) fn fan(&self, point: u32) -> Vec<Piece> {
        self.around(point).map(|(_, it)| it.turned(it.corner(point).unwrap_or(0))).collect()
    }

    /// The piece of a patch that has this edge, and which edge that is.
    pub(crate) fn find(&self, patch: u32, edge: [u32; 2]) -> Option<(u32, usize)> {
        let mut own = self.around(edge[0]).filter(|(_, piece)| piece.patch == patch);
        own.find_map(|(at, piece)| Some((at, piece.edge(edge)?)))
    }

    pub(crate) fn attach(&mut self, piece: u32) {
        for point in self.pieces[piece as usize].points {
            self.points[point as usize].pieces.push(piece);
        }
    }

    pub(crate) fn detach(&mut self, piece: u32) {
        for point in self.pieces[piece as usize].points {
            self.points[point as usize].pieces.retain(|&other| other != piece);
        }
    }

    /// Splits a patch's edge, if it is still there, at this share of the way along.
    pub(crate) fn split(&mut self, patch: u32, [a, b]: [u32; 2], share: f64) -> Option<u32> {
        self.find(patch, [a, b])?;
        let position = self.position(a).lerp(self.position(b), share);
        let is_contact = [a, b].iter().all(|&end| self.points[end as usize].is_contact)
            && self.around(a).any(|(_, it)| it.edge([a, b]).is_some_and(|edge| it.seams[edge]));
        self.points.push(Point { position, pieces: Vec::new(), is_contact });
        let middle = self.points.len() as u32 - 1;
        self.split_at(patch, [a, b], middle);
        Some(middle)
    }

    /// An edge inside a patch is that patch's alone. A border is split in every patch that it bounds.
    pub(crate) fn split_at(&mut self, patch: u32, [a, b]: [u32; 2], middle: u32) {
        let is_inner = |patch| self.find(patch, [a, b]).and(self.find(patch, [b, a])).is_some();
        let is_private = is_inner(patch);
        let shares = |(at, piece): (u32, &Piece)| {
            let edge = piece.edge([a, b]).or(piece.edge([b, a]))?;
            let is_split = if is_private { piece.patch == patch } else { !is_inner(piece.patch) };
            (is_split && piece.corner(middle).is_none()).then(|| (at, piece.turned(edge)))
        };
        for (at, old) in self.around(a).filter_map(shares).collect::<Vec<_>>() {
            let ([from, to, far], [own, second, third]) = (old.points, old.seams);
            let (first, new) = (self.nodes.len() as u32, self.pieces.len() as u32);
            let flat = self.sides.list[old.side as usize].flat;
            let normal =
                (self.position(far) - self.position(middle)).cross(flat).normalize_or_zero();
            let offset = normal.dot(self.position(middle));
            self.nodes[old.node as usize] = Node::Halves { normal, offset, first };
            self.nodes.extend([Node::Piece(at), Node::Piece(new)]);
            self.detach(at);
            self.pieces[at as usize] = Piece {
                points: [from, middle, far],
                seams: [own, false, third],
                node: first,
                ..old
            };
            let (points, seams) = ([middle, to, far], [own, second, false]);
            self.pieces.push(Piece { points, seams, node: first + 1, ..old });
            self.attach(at);
            self.attach(new);
        }
    }

    /// Halves the longest edges until there are so many pieces. `detail` scales lengths by place.
    pub(crate) fn refine(&mut self, count: usize, detail: &dyn Fn(DVec3) -> f64) {
        let entry = |sheet: &Self, patch: u32, [a, b]: [u32; 2]| {
            let [from, to] = [a, b].map(|point| sheet.position(point));
            let most = [from, from.midpoint(to), to].map(detail).into_iter().fold(0.0, f64::max);
            let length = from.distance(to);
            (if length > 8.0 * sheet.step { length * most } else { 0.0 }.to_bits(), patch, [a, b])
        };
        let mut heap = BinaryHeap::new();
        for piece in &self.pieces {
            heap.extend(edges(piece.points).map(|edge| entry(self, piece.patch, edge)));
        }
        while let Some((length, patch, edge)) = heap.pop()
            && length > 0
            && self.pieces.len() < count
        {
            let Some(middle) = self.split(patch, edge, 0.5) else { continue };
            for (_, piece) in self.around(middle) {
                let new = edges(piece.points).into_iter().filter(|edge| edge.contains(&middle));
                heap.extend(new.map(|edge| entry(self, piece.patch, edge)));
            }
        }
    }

    /// The piece of a side that a point is in.
    pub(crate) fn locate(&self, side: u32, position: DVec3) -> u32 {
        let mut node = side;
        loop {
            match self.nodes[node as usize] {
                Node::Piece(piece) => return piece,
                Node::Halves { normal, offset, first } => {
                    node = first + u32::from(normal.dot(position) > offset);
                }
            }
        }
    }

    /// The pieces of a side that a line touches.
    fn under(&self, side: u32, line: [DVec3; 2]) -> Vec<u32> {
        let (mut found, mut stack) = (Vec::new(), vec![(side, line)]);
        while let Some((node, line)) = stack.pop() {
            match self.nodes[node as usize] {
                Node::Piece(piece) => found.push(piece),
                Node::Halves { normal, offset, first } => {
                    for (child, sign) in [(first, -1.0), (first + 1, 1.0)] {
                        let heights = line.map(|end| (normal.dot(end) - offset) * sign + self.step);
                        stack.extend(clip(line, heights).map(|part| (child, part)));
                    }
                }
            }
        }
        found
    }

    /// Makes a seam along a line on a side.
    pub(crate) fn cut(&mut self, side: u32, [from, to]: [DVec3; 2], is_contact: bool) {
        let ((way, length), step) = ((to - from).normalize_and_length(), self.step);
        let own = &self.sides.list[side as usize];
        let (across, patch) = (way.cross(own.flat), own.patch);
        // A little too long, so that it crosses the lines that it should meet.
        let (ends, line) = ([-step, length + step], [from - way * step, to + way * step]);
        let measure = |sheet: &Self, edge: [u32; 2], axis: DVec3| {
            edge.map(|point| (sheet.position(point) - from).dot(axis))
        };
        for (axis, level) in [(across, 0.0), (way, ends[0]), (way, ends[1])] {
            let pieces = self.under(side, line).into_iter().map(|at| self.pieces[at as usize]);
            for edge in pieces.flat_map(|piece| edges(piece.points)).collect::<Vec<_>>() {
                let [a, b] = measure(self, edge, axis).map(|height| height - level);
                let is_on_line =
                    || measure(self, edge, across).iter().all(|it| it.abs() <= step / 2.0);
                if a.min(b) < -step / 2.0
                    && a.max(b) > step / 2.0
                    && (axis == across || is_on_line())
                {
                    self.split(patch, edge, a / (a - b));
                }
            }
        }
        for at in self.under(side, line) {
            for (index, edge) in edges(self.pieces[at as usize].points).into_iter().enumerate() {
                let [a, b] = measure(self, edge, way);
                if measure(self, edge, across).iter().all(|it| it.abs() <= step / 2.0)
                    && (ends[0]..=ends[1]).contains(&a.midpoint(b))
                {
                    self.pieces[at as usize].seams[index] = true;
                    edge.iter().for_each(|&end| self.points[end as usize].is_contact |= is_contact);
                }
            }
        }
    }
}

/// The part of a line that is above zero, given its ends' heights.
pub(crate) fn clip([from, to]: [DVec3; 2], [a, b]: [f64; 2]) -> Option<[DVec3; 2]> {
    match (a >= 0.0, b >= 0.0) {
        (true, true) => Some([from, to]),
        (true, false) => Some([from, from.lerp(to, a / (a - b))]),
        (false, true) => Some([from.lerp(to, a / (a - b)), to]),
        (false, false) => None,
    }
}
