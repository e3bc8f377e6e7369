//! Which faces are solid, which are drawn, and which cast a shadow.

use anyhow::Result;

use super::extras::Extras;
use crate::mesh::layout::Layout;

/// The properties that do not make a mesh a thing.
pub(super) const MARKS: [&str; 3] = ["solid", "visible", "shadow"];

/// What is not said is true.
#[derive(Clone, Copy, Default)]
pub(super) struct Marks {
    pub solid: Option<bool>,
    pub visible: Option<bool>,
    pub shadow: Option<bool>,
}

impl Marks {
    pub(super) fn read(extras: &Extras<'_>) -> Result<Self> {
        let [solid, visible, shadow] = MARKS.map(|name| extras.flag(name));
        Ok(Self { solid: solid?, visible: visible?, shadow: shadow? })
    }

    /// Each node's: its own, or else its mesh's, or else its ancestors'.
    pub(super) fn of_nodes(layout: &Layout) -> Result<Vec<Self>> {
        let (mut all, mut inherited) = (Vec::new(), Vec::<Self>::new());
        for (node, placed) in layout.nodes.iter().enumerate() {
            let read = |item| {
                Self::read(&Extras { owner: format!("`{}`", layout.name(node)), items: vec![item] })
            };
            let (own, above) = (read(layout.node(node))?, inherited.get(placed.parent).copied());
            all.push(own.or(read(layout.mesh(node))?).or(above.unwrap_or_default()));
            inherited.push(own.or(above.unwrap_or_default()));
        }
        Ok(all)
    }

    pub(super) fn or(self, other: Self) -> Self {
        Self {
            solid: self.solid.or(other.solid),
            visible: self.visible.or(other.visible),
            shadow: self.shadow.or(other.shadow),
        }
    }
}
