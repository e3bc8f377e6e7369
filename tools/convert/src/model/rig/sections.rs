//! Splitting a mesh where the matrix stack runs out.

use ferrids::assets::RigData;
use rustc_hash::FxHashMap;

use crate::sort::{self, Arrange};

/// Triangles whose bones fit on the stack together.
pub(super) struct Section {
    pub bones: Vec<usize>,
    /// Indices of those given.
    pub triangles: Vec<usize>,
}

/// Grows each section by whichever triangles need the fewest further bones, so that it follows limbs.
pub(super) fn split(triangles: impl Iterator<Item = [usize; 3]>, slots: usize) -> Vec<Section> {
    let mut groups = FxHashMap::<Vec<usize>, Vec<usize>>::default();
    for (index, bones) in triangles.enumerate() {
        groups.entry(sort::distinct(bones)).or_default().push(index);
    }
    let (mut groups, mut sections) = (sort::entries(groups), Vec::new());
    while !groups.is_empty() {
        let (mut bones, mut triangles) = (Vec::new(), Vec::new());
        loop {
            let need = |group: &[usize]| group.iter().filter(|it| !bones.contains(*it)).count();
            let keys = groups.iter().map(|group| &group.0);
            let next = keys.min_by_key(|group| (need(group), need(group) == group.len()));
            let Some(next) = next.filter(|next| bones.len() + need(next) <= slots) else { break };
            bones = sort::distinct([&bones[..], next].concat());
            let covered =
                groups.extract_if(.., |group| group.0.iter().all(|it| bones.contains(it)));
            triangles.extend(covered.flat_map(|(_, triangles)| triangles));
        }
        triangles.arrange();
        sections.push(Section { bones, triangles });
    }
    sections
}

/// The bone in each slot, from the highest down, as sections are drawn in order.
pub(super) struct Slots(Vec<Option<usize>>);

impl Slots {
    pub(super) fn new(count: usize) -> Self {
        Self(vec![None; count])
    }

    /// A slot for each bone. One that is on the stack already keeps its own, and is not sent again.
    pub(super) fn assign(&mut self, bones: &[usize]) -> Vec<u8> {
        let assign = |&bone: &usize| {
            let cost = |&at: &usize| match self.0[at] {
                Some(held) if held == bone => 0,
                None => 1,
                Some(held) => 2 + u8::from(bones.contains(&held)),
            };
            let at = (0..self.0.len()).min_by_key(cost).unwrap_or(0);
            self.0[at] = Some(bone);
            RigData::BASE_SLOT - 1 - at as u8
        };
        bones.iter().map(assign).collect()
    }
}
