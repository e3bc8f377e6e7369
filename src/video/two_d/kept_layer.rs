//! A map's layer, together with the memory that it points into.

use crate::assets::MapLayer;
#[cfg(heap)]
use crate::{
    assets::{MapChanges, MapData},
    seam::Counted,
    storage::Loaded,
};

/// Asking it about a tile costs no more than asking a [`MapLayer`], whatever it owns.
pub(super) struct KeptLayer<'a> {
    /// It may point into the other fields' memory, so it is lent only for as long as `self` is.
    layer: MapLayer<'a>,
    #[cfg(heap)]
    changes: MapChanges,
    #[cfg(heap)]
    _file: Option<Counted<Loaded<MapData<'static>>>>,
}

impl<'a> KeptLayer<'a> {
    pub(super) fn new(layer: MapLayer<'a>) -> Self {
        Self {
            layer,
            #[cfg(heap)]
            changes: MapChanges::of(layer),
            #[cfg(heap)]
            _file: None,
        }
    }

    #[inline]
    pub(super) fn get(&self) -> &MapLayer<'_> {
        &self.layer
    }

    #[cfg(heap)]
    #[track_caller]
    pub(super) fn loaded(map: &Loaded<MapData<'static>>, name: &str) -> Self {
        let file = Counted::new(map.clone());
        // SAFETY: the map neither moves nor changes while `file` lives, which is as long as the layer.
        let layer = unsafe { detach(file.asset.layer_named(name)) };
        Self { layer, changes: MapChanges::new(), _file: Some(file) }
    }

    /// Lends its changes, and the layer without them.
    #[cfg(heap)]
    pub(super) fn change<R>(
        &mut self,
        change: impl FnOnce(&mut MapChanges, MapLayer<'_>) -> R,
    ) -> R {
        self.layer = self.layer.original();
        let result = change(&mut self.changes, self.layer);
        // SAFETY: what it borrows of the changes is in the heap, and only this function touches that,
        // after letting go of it.
        self.layer = unsafe { detach(self.changes.applied_to(self.layer)) };
        result
    }
}

/// The caller must keep what the layer borrows alive and unchanged, for as long as it is used.
#[cfg(heap)]
unsafe fn detach<'a>(layer: MapLayer<'_>) -> MapLayer<'a> {
    // SAFETY: only the lifetime differs.
    unsafe { core::mem::transmute(layer) }
}
