//! A model whose nodes move. docs/formats.md has the format.

use super::ModelData;
use super::missing::{Names, missing};
use crate::math::F32;

/// What `include_rig!` gives: meshes on a tree of named nodes, and the clips that move them. A node
/// is a bone, a part, or a place to attach something.
///
/// Look names up in constants, and a misspelt one fails the build.
///
/// ```
/// # use ferrids::{animation::{Clip, Node}, prelude::*};
/// const WIZARD: RigData = ferrids_assets::include_rig!("examples/assets/wizard.glb");
/// const WALK: Clip = WIZARD.clip("Walk");
/// const HAND: Node = WIZARD.node("Hand.R");
/// # assert!(WALK.duration() > F32::ZERO && HAND != Node::ROOT);
/// ```
///
/// ```compile_fail,E0080
/// # use ferrids::{animation::Clip, prelude::*};
/// # const WIZARD: RigData = ferrids_assets::include_rig!("examples/assets/wizard.glb");
/// const WALK: Clip = WIZARD.clip("Wlak");
/// # let _ = WALK;
/// ```
#[derive(Clone, Copy, Debug)]
pub struct RigData<'a> {
    /// Its lists, which are only right when drawn as `sections` says.
    pub(crate) meshes: ModelData<'a>,
    pub(crate) nodes: &'a [NodeRecord],
    pub(crate) sections: &'a [SectionRecord],
    pub(crate) bones: &'a [BoneRecord],
    pub(crate) terms: &'a [TermRecord],
    pub(crate) clips: &'a [ClipRecord],
    pub(crate) keys: &'a [[u32; 2]],
    /// Each node's and then each clip's, with a zero after it.
    names: &'a [u8],
}

/// Its parent, the node after its last descendant, and its translation, rotation and scale at rest.
pub(crate) type NodeRecord = [u32; 10];
/// A list, and what it needs: its node, its part, its first bone, and how many it has.
pub(crate) type SectionRecord = [u32; 4];
/// A matrix that a section needs. It has a node and 0, or else a first term and how many there are;
/// then a slot; then, in halfwords, the centre and the half sizes of a box around its vertices.
pub(crate) type BoneRecord = [u32; 6];
/// A share of a blend of bones: a node, a weight, and a 4x3 matrix to apply before that node's.
pub(crate) type TermRecord = [u32; 14];
/// Its duration, the bits that its keys' times are shifted by, and where its keys start and end.
pub(crate) type ClipRecord = [u32; 4];

/// A bone, a part or an attachment point of a rig, from [`RigData::node`]. It is only an index, and
/// means nothing to another rig.
///
/// ```
/// use ferrids::animation::{Animator, Node, Pose};
/// use ferrids::prelude::*;
/// # const WIZARD: RigData = ferrids_assets::include_rig!("examples/assets/wizard.glb");
///
/// const HAND: Node = WIZARD.node("Hand.R");
///
/// let mut pose = Pose::<{ WIZARD.node_count() }>::new();
/// pose.animate(&WIZARD, &Animator::new());
/// let spell_starts_at = pose.position(HAND);
/// assert!(spell_starts_at.y > F32::ZERO);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node(u16);

/// One of a rig's animations, from [`RigData::clip`]. It loops, unless it is made to play
/// [`once`](Self::once). It means nothing to another rig.
///
/// ```
/// use ferrids::{animation::Animator, prelude::*};
/// # const WIZARD: RigData = ferrids_assets::include_rig!("examples/assets/wizard.glb");
///
/// let one_stride = WIZARD.clip("Walk").once();
/// let mut animator = Animator::playing(one_stride);
/// animator.advance(one_stride.duration());
/// assert!(animator.is_finished());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Clip {
    pub(crate) index: u16,
    pub(crate) loops: bool,
    duration: F32,
}

impl Node {
    /// The node that every other descends from. Its space is the file's.
    pub const ROOT: Self = Self(0);

    pub(crate) const fn index(self) -> usize {
        self.0 as usize
    }
}

impl Clip {
    /// The same clip, which stops on its last pose.
    pub const fn once(self) -> Self {
        Self { loops: false, ..self }
    }

    /// In seconds.
    pub const fn duration(self) -> F32 {
        self.duration
    }
}

impl<'a> RigData<'a> {
    /// The most nodes that a rig can have.
    pub const MAX_NODES: usize = 4096;
    /// The slot of the matrix stack that holds the rig's own matrix. Its bones take those below.
    #[doc(hidden)]
    pub const BASE_SLOT: u8 = 30;

    /// `None` if the tables are cut short.
    #[doc(hidden)]
    pub const fn from_tables(
        meshes: ModelData<'a>,
        mut words: &'a [u32],
        names: &'a [u8],
    ) -> Option<Self> {
        const fn table<'a, const N: usize>(words: &mut &'a [u32]) -> Option<&'a [[u32; N]]> {
            let Some((&count, rest)) = words.split_first() else { return None };
            if count as usize > rest.len() / N {
                return None;
            }
            let (table, rest) = rest.split_at(count as usize * N);
            *words = rest;
            Some(table.as_chunks().0)
        }
        let words = &mut words;
        match (table(words), table(words), table(words), table(words), table(words), table(words)) {
            (Some(nodes), Some(sections), Some(bones), Some(terms), Some(clips), Some(keys)) => {
                Some(Self { meshes, nodes, sections, bones, terms, clips, keys, names })
            }
            _ => None,
        }
    }

    /// How many nodes it has, with the root: the size of [`Pose`](crate::animation::Pose) that it needs.
    pub const fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The first node with this name. Panics if there is none.
    #[track_caller]
    pub const fn node(&self, name: &str) -> Node {
        match self.find_node(name) {
            Some(node) => node,
            None => missing("node", name, "`nodes`", self.some_names(1, self.nodes.len())),
        }
    }

    /// The clip with this name. `"Walk"` finds `"Armature|Walk"` too. Panics if there is none.
    #[track_caller]
    pub const fn clip(&self, name: &str) -> Clip {
        let (first, count) = (self.nodes.len(), self.clips.len());
        match self.find_clip(name) {
            Some(clip) => clip,
            None => missing("clip", name, "`clips`", self.some_names(first, first + count)),
        }
    }

    /// As [`node`](Self::node), for a name that may be missing.
    pub const fn find_node(&self, name: &str) -> Option<Node> {
        match self.find(name, 1, self.nodes.len()) {
            Some(index) => Some(Node(index as u16)),
            None => None,
        }
    }

    /// As [`clip`](Self::clip), for a name that may be missing.
    pub const fn find_clip(&self, name: &str) -> Option<Clip> {
        match self.find(name, self.nodes.len(), self.nodes.len() + self.clips.len()) {
            Some(index) => Some(self.clip_at(index - self.nodes.len())),
            None => None,
        }
    }

    /// Every node but the root, with its name. Each comes before its descendants.
    pub fn nodes(&self) -> impl Iterator<Item = (&'a str, Node)> + use<'a> {
        self.names().zip((0..self.nodes.len() as u16).map(Node)).skip(1)
    }

    /// Every clip, with its name.
    pub fn clips(&self) -> impl Iterator<Item = (&'a str, Clip)> + use<'a> {
        let rig = *self;
        let clips = (0..rig.clips.len()).map(move |index| rig.clip_at(index));
        self.names().skip(self.nodes.len()).zip(clips)
    }

    fn names(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.names.split(|&byte| byte == 0).map(|name| str::from_utf8(name).unwrap_or_default())
    }

    const fn some_names(&self, first: usize, last: usize) -> Names<'a> {
        Names { bytes: self.names, end: 0, first, last }
    }

    const fn clip_at(&self, index: usize) -> Clip {
        let duration = F32::from_bits(self.clips[index][0] as i32);
        Clip { index: index as u16, loops: true, duration }
    }

    /// Among some of the names, the one that is `wanted`, or else the first that has it after a bar.
    const fn find(&self, wanted: &str, first: usize, end: usize) -> Option<usize> {
        let (wanted, mut after_bar) = (wanted.as_bytes(), None);
        let (mut index, mut start, mut at) = (0, 0, 0);
        while at < self.names.len() && index < end {
            if self.names[at] == 0 {
                if index >= first && at - start >= wanted.len() {
                    let (tail, mut same) = (at - wanted.len(), 0);
                    while same < wanted.len() && self.names[tail + same] == wanted[same] {
                        same += 1;
                    }
                    if same == wanted.len() && tail == start {
                        return Some(index);
                    }
                    if same == wanted.len() && self.names[tail - 1] == b'|' && after_bar.is_none() {
                        after_bar = Some(index);
                    }
                }
                (index, start) = (index + 1, at + 1);
            }
            at += 1;
        }
        after_bar
    }

    /// Whether every index in the tables is in range.
    #[cfg(heap)]
    pub(crate) fn is_consistent(&self) -> bool {
        fn span<T>(table: &[T], first: u32, count: u32) -> Option<&[T]> {
            table.get(first as usize..)?.get(..count as usize)
        }
        let is_node = |index: u32| (index as usize) < self.nodes.len();
        (1..=Self::MAX_NODES).contains(&self.nodes.len())
            && (0..).zip(self.nodes).all(|(index, node)| node[0] < index.max(1))
            && self.sections.iter().all(|&[node, part, first, count]| {
                is_node(node)
                    && (part as usize) < self.meshes.parts.len()
                    && span(self.bones, first, count).is_some_and(|bones| !bones.is_empty())
            })
            && self.bones.iter().all(|&[first, terms, slot, ..]| {
                slot < Self::BASE_SLOT.into()
                    && if terms == 0 {
                        is_node(first)
                    } else {
                        span(self.terms, first, terms).is_some()
                    }
            })
            && self.terms.iter().all(|term| is_node(term[0]))
            && self.clips.len() <= usize::from(u16::MAX)
            && self.clips.iter().all(|&[duration, shift, first, end]| {
                duration <= 3600 << F32::FRACTION_BITS
                    && shift < 16
                    && self.keys.get(first as usize..end as usize).is_some()
            })
    }
}
