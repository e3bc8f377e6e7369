//! What lies along a ray: a tree of boxes, four to a node, over exact triangle tests.

use glam::{DVec2, DVec3, Vec3A, Vec4};

/// Marks a child that is a triangle.
const LEAF: u32 = 1 << 31;
/// Below this depth, nodes are split evenly, so that a walk's stack has a limit.
const UNEVEN_DEPTH: usize = 16;
const STACK: usize = 3 * (UNEVEN_DEPTH + 16) + 1;

/// Triangles, sorted for rays.
pub struct Tree {
    triangles: Vec<[DVec3; 3]>,
    nodes: Vec<Node>,
    bounds: [DVec3; 2],
}

/// Where a ray meets a triangle.
#[derive(Clone, Copy, Debug)]
pub struct Hit {
    /// Its index, in the order given.
    pub triangle: usize,
    /// How far along the ray.
    pub distance: f64,
    /// The shares of its second and third corners.
    pub weights: DVec2,
    /// Whether its corners run anticlockwise, as the ray sees them.
    pub is_front: bool,
}

/// Boxes are measured from the middle of the tree, and are a little too large.
struct Node {
    /// The children's lowest x, y and z, and then their highest.
    sides: [[Vec4; 3]; 2],
    children: [u32; 4],
}

#[derive(Clone, Copy)]
struct Item {
    low: Vec3A,
    high: Vec3A,
    index: u32,
}

impl Item {
    const NONE: Self = Self { low: Vec3A::INFINITY, high: Vec3A::NEG_INFINITY, index: 0 };

    fn join(self, other: &Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high), index: self.index }
    }

    fn area(&self) -> f32 {
        let size = (self.high - self.low).max(Vec3A::ZERO);
        size.x * size.y + size.y * size.z + size.z * size.x
    }
}

pub(crate) fn bounds(points: &[DVec3]) -> [DVec3; 2] {
    let widen = |[low, high]: [DVec3; 2], point: &DVec3| [low.min(*point), high.max(*point)];
    points.iter().fold([DVec3::INFINITY, DVec3::NEG_INFINITY], widen)
}

impl Tree {
    /// Sorts them.
    pub fn new(triangles: Vec<[DVec3; 3]>) -> Self {
        let [low, high] = bounds(triangles.as_flattened());
        let (middle, pad) = ((low + high) / 2.0, low.distance(high) * 4e-6);
        let item = |(triangle, index): (&[DVec3; 3], u32)| {
            let [low, high] = bounds(triangle).map(|corner| corner - middle);
            Item { low: (low - pad).as_vec3a(), high: (high + pad).as_vec3a(), index }
        };
        let mut items: Vec<Item> = triangles.iter().zip(0..).map(item).collect();
        let mut nodes = Vec::new();
        if !items.is_empty() {
            grow(&mut items, 0, &mut nodes);
        }
        Self { triangles, nodes, bounds: [low, high] }
    }

    /// The distance between the far corners of the box around them all.
    pub fn size(&self) -> f64 {
        self.bounds[0].distance(self.bounds[1])
    }

    /// Tells `visit` of each triangle that a ray meets before `length`, in no order. It answers with
    /// the length that still matters, and zero ends the walk. `direction` is of length one.
    pub fn walk(
        &self,
        from: DVec3,
        direction: DVec3,
        mut length: f64,
        visit: &mut dyn FnMut(Hit) -> f64,
    ) {
        if self.nodes.is_empty() {
            return;
        }
        // The boxes are tested from nearby, where single precision is enough.
        let offset = from - (self.bounds[0] + self.bounds[1]) / 2.0;
        let is_far = offset.length_squared() > self.bounds[0].distance_squared(self.bounds[1]);
        let skipped = if is_far { (-offset.dot(direction) - self.size()).max(0.0) } else { 0.0 };
        let start = (offset + direction * skipped).as_vec3().to_array().map(Vec4::splat);
        // A tiny component in place of zero keeps NaN out of the test.
        let way =
            direction.as_vec3().to_array().map(|it| if it.abs() < 1e-20 { 1e-20 } else { it });
        let (inverse, near) = (way.map(|it| Vec4::splat(1.0 / it)), way.map(|it| it < 0.0));
        let (mut stack, mut depth) = ([0u32; STACK], 1);
        while depth > 0 {
            depth -= 1;
            let node = &self.nodes[stack[depth] as usize];
            let (mut enter, mut leave) = (Vec4::ZERO, Vec4::splat((length - skipped) as f32));
            for axis in 0..3 {
                let at = |side: bool| node.sides[usize::from(side)][axis] - start[axis];
                enter = enter.max(at(near[axis]) * inverse[axis]);
                leave = leave.min(at(!near[axis]) * inverse[axis]);
            }
            let mut met = enter.cmple(leave).bitmask();
            while met != 0 {
                let child = node.children[met.trailing_zeros() as usize & 3];
                met &= met - 1;
                if child & LEAF == 0 {
                    stack[depth] = child;
                    depth += 1;
                } else if let Some(hit) = self.meet((child & !LEAF) as usize, from, direction)
                    && hit.distance > 0.0
                    && hit.distance < length
                {
                    length = visit(hit);
                    if length <= 0.0 {
                        return;
                    }
                }
            }
        }
    }

    /// The triangles whose boxes touch this one, and perhaps a few more.
    pub(crate) fn near(&self, corners: [DVec3; 2]) -> Vec<usize> {
        let middle = (self.bounds[0] + self.bounds[1]) / 2.0;
        let [low, high] = corners.map(|corner| (corner - middle).as_vec3());
        let (mut found, mut stack) = (Vec::new(), Vec::from_iter(self.nodes.first()));
        while let Some(Node { sides, children }) = stack.pop() {
            for (slot, &child) in children.iter().enumerate() {
                let touches = |axis: usize| {
                    sides[0][axis][slot] <= high[axis] && sides[1][axis][slot] >= low[axis]
                };
                match (0..3).all(touches) {
                    true if child & LEAF == 0 => stack.push(&self.nodes[child as usize]),
                    true => found.push((child & !LEAF) as usize),
                    false => {}
                }
            }
        }
        found
    }

    /// Möller and Trumbore's test of one triangle, from either side. Edges count as inside, so no
    /// ray slips between two triangles.
    #[inline]
    pub fn meet(&self, triangle: usize, from: DVec3, direction: DVec3) -> Option<Hit> {
        const SLACK: f64 = 1e-9;
        let [a, b, c] = self.triangles[triangle];
        let (first, second, start) = (b - a, c - a, from - a);
        let sideways = direction.cross(second);
        let determinant = first.dot(sideways);
        let upward = start.cross(first);
        let weights = DVec2::new(start.dot(sideways), direction.dot(upward)) / determinant;
        let is_inside = weights.x >= -SLACK
            && weights.y >= -SLACK
            && weights.x + weights.y <= 1.0 + SLACK
            && determinant * determinant
                > SLACK * SLACK * first.length_squared() * second.length_squared();
        let distance = second.dot(upward) / determinant;
        is_inside.then_some(Hit { triangle, distance, weights, is_front: determinant > 0.0 })
    }
}

fn grow(items: &mut [Item], depth: usize, nodes: &mut Vec<Node>) -> u32 {
    let index = nodes.len();
    let sides = [[Vec4::INFINITY; 3], [Vec4::NEG_INFINITY; 3]];
    nodes.push(Node { sides, children: [0; 4] });
    let mut parts = Vec::new();
    if items.len() <= 4 {
        parts.extend(items.chunks_mut(1));
    } else {
        for half in halve(items, depth) {
            parts.extend(halve(half, depth).into_iter().filter(|part| !part.is_empty()));
        }
    }
    for (slot, part) in parts.into_iter().enumerate() {
        let all = part.iter().fold(Item::NONE, Item::join);
        let child = if let [one] = part { one.index | LEAF } else { grow(part, depth + 1, nodes) };
        let node = &mut nodes[index];
        node.children[slot] = child;
        for axis in 0..3 {
            (node.sides[0][axis][slot], node.sides[1][axis][slot]) =
                (all.low[axis], all.high[axis]);
        }
    }
    index as u32
}

/// Splits where rays will meet the fewest boxes, which goes by their surfaces.
fn halve(items: &mut [Item], depth: usize) -> [&mut [Item]; 2] {
    const BINS: usize = 8;
    let centre = |item: &Item| item.low + item.high;
    let widen = |all: Item, item: &Item| {
        all.join(&Item { low: centre(item), high: centre(item), index: 0 })
    };
    let Item { low, high, .. } = items.iter().fold(Item::NONE, widen);
    let mut best = (f32::INFINITY, (high - low).max_position(), items.len() / 2);
    for axis in (0..3).filter(|&axis| high[axis] > low[axis] && depth < UNEVEN_DEPTH) {
        let mut bins = [(Item::NONE, 0); BINS];
        for item in &*items {
            let share = (centre(item)[axis] - low[axis]) / (high[axis] - low[axis]);
            let bin = &mut bins[((share * BINS as f32) as usize).min(BINS - 1)];
            *bin = (bin.0.join(item), bin.1 + 1);
        }
        let total = |bins: &[(Item, usize)]| {
            bins.iter().fold((Item::NONE, 0), |all, bin| (all.0.join(&bin.0), all.1 + bin.1))
        };
        for at in 1..BINS {
            let (left, right) = (total(&bins[..at]), total(&bins[at..]));
            let cost = left.0.area() * left.1 as f32 + right.0.area() * right.1 as f32;
            if cost < best.0 {
                best = (cost, axis, left.1);
            }
        }
    }
    let (_, axis, count) = best;
    items.select_nth_unstable_by(count, |a, b| centre(a)[axis].total_cmp(&centre(b)[axis]));
    items.split_at_mut(count).into()
}
