//! Every triangle in turn, in floating point.

use ferrids::prelude::*;

pub type Point = [f64; 3];

pub fn point(vector: Vec3) -> Point {
    vector.to_array().map(F32::to_f64)
}

pub fn along(from: Point, way: Point, t: f64) -> Point {
    [from[0] + way[0] * t, from[1] + way[1] * t, from[2] + way[2] * t]
}

pub fn between(from: Point, to: Point) -> Point {
    along(to, from, -1.0)
}

pub fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub fn length(a: Point) -> f64 {
    dot(a, a).sqrt()
}

pub fn unit(a: Point) -> Point {
    along([0.0; 3], a, 1.0 / length(a))
}

fn cross(a: Point, b: Point) -> Point {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

pub struct Face {
    pub corners: [Point; 3],
    pub normal: Point,
    pub material: &'static str,
}

/// The triangles of an OBJ file, with each vertex rounded to 20.12, and then turned and moved.
pub fn faces(obj: &'static str, yaw: Angle, offset: Vec3) -> Vec<Face> {
    let [cos, _, sin] = unit([yaw.cos().to_f64(), 0.0, yaw.sin().to_f64()]);
    let (mut vertices, mut faces, mut material) = (Vec::new(), Vec::new(), "");
    for (keyword, rest) in obj.lines().filter_map(|line| line.split_once(' ')) {
        let numbers =
            || rest.split(' ').map(|word| word.parse::<f64>().unwrap()).collect::<Vec<_>>();
        match keyword {
            "usemtl" => material = rest,
            "v" => {
                let [x, y, z] = [0, 1, 2].map(|axis| (numbers()[axis] * 4096.0).round() / 4096.0);
                vertices.push(along([x * cos + z * sin, y, z * cos - x * sin], point(offset), 1.0));
            }
            "f" => {
                let corners @ [a, b, c] = [0, 1, 2].map(|at| vertices[numbers()[at] as usize - 1]);
                let normal = cross(between(a, b), between(a, c));
                if length(normal) > 1e-9 {
                    faces.push(Face { corners, normal: unit(normal), material });
                }
            }
            _ => {}
        }
    }
    faces
}

impl Face {
    fn edges(&self) -> [(Point, Point); 3] {
        let [a, b, c] = self.corners;
        [(a, between(a, b)), (b, between(b, c)), (c, between(c, a))]
    }

    fn is_over(&self, at: Point) -> bool {
        self.edges()
            .iter()
            .all(|&(from, edge)| dot(cross(edge, between(from, at)), self.normal) >= 0.0)
    }

    /// How many times `way` it is from `from`.
    pub fn ray(&self, from: Point, way: Point) -> Option<f64> {
        let t = dot(between(from, self.corners[0]), self.normal) / dot(way, self.normal);
        (t >= 0.0 && self.is_over(along(from, way, t))).then_some(t)
    }

    pub fn distance(&self, at: Point) -> f64 {
        if self.is_over(at) {
            return dot(between(self.corners[0], at), self.normal).abs();
        }
        let to_edge = |(from, edge): (Point, Point)| {
            let t = dot(between(from, at), edge) / dot(edge, edge);
            length(between(along(from, edge, t.clamp(0.0, 1.0)), at))
        };
        self.edges().map(to_edge).into_iter().fold(f64::MAX, f64::min)
    }

    /// To the nearest point from `from` to `from + way`, if that is under `limit`. The distance is
    /// convex along the line, so a search by thirds finds it.
    pub fn distance_to_line(&self, from: Point, way: Point, limit: f64) -> f64 {
        let (at, mut low, mut high) = (|t| self.distance(along(from, way, t)), 0.0, 1.0);
        while (high - low) * length(way) > 1e-5 {
            if at((low + high) / 2.0) - (high - low) * length(way) / 2.0 > limit {
                return limit;
            }
            let third = (high - low) / 3.0;
            if at(low + third) < at(high - third) { high -= third } else { low += third }
        }
        at(low)
    }
}

/// How near the faces come to a line, up to `limit`.
pub fn clearance(faces: &[Face], from: Point, way: Point, limit: f64) -> f64 {
    let to = along(from, way, 1.0);
    let is_near = |face: &&Face| {
        (0..3).all(|axis| {
            face.corners.iter().any(|corner| corner[axis] > from[axis].min(to[axis]) - limit)
                && face.corners.iter().any(|corner| corner[axis] < from[axis].max(to[axis]) + limit)
        })
    };
    faces
        .iter()
        .filter(is_near)
        .fold(limit, |least, face| least.min(face.distance_to_line(from, way, least)))
}
