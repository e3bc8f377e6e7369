//! Loose edges, as a path.

use glam::DVec3;
use rustc_hash::FxHashMap;

use crate::mesh::key;
use crate::sort::Arrange;

#[derive(Default)]
pub(super) struct Path {
    pub points: Vec<DVec3>,
    pub is_loop: bool,
    /// Whether it has every edge.
    pub is_whole: bool,
}

/// From the end that the file has first. At a fork it takes the vertex that the file has first.
pub(super) fn follow(edges: &[[(usize, DVec3); 2]]) -> Path {
    // An exporter may split a vertex, so they go by their places.
    let mut ends: Vec<_> = edges.as_flattened().to_vec();
    ends.arrange_by_key(|end| end.0);
    let (mut numbers, mut places) = (FxHashMap::default(), Vec::new());
    for (_, place) in ends {
        numbers.entry(key(place)).or_insert_with(|| {
            places.push(place);
            places.len() - 1
        });
    }
    let mut links = vec![Vec::new(); places.len()];
    for [from, to] in edges.iter().map(|ends| ends.map(|end| numbers[&key(end.1)])) {
        if from != to {
            links[from].push(to);
            links[to].push(from);
        }
    }
    for others in &mut links {
        others.arrange_by(|a, b| b.cmp(a));
        others.dedup();
    }

    let first = links.iter().position(|others| others.len() % 2 == 1).unwrap_or(0);
    let (mut path, mut at) = (Path { points: vec![places[first]], ..Path::default() }, first);
    while let Some(next) = links[at].pop() {
        links[next].retain(|&other| other != at);
        path.points.push(places[next]);
        at = next;
    }
    path.is_loop = at == first && path.points.len() > 1;
    path.points.truncate(path.points.len() - usize::from(path.is_loop));
    path.is_whole = links.iter().all(Vec::is_empty);
    path
}
