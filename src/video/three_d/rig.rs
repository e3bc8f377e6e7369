//! A rig that is ready to draw.

use core::ops::Deref;

use crate::animation::{Node, Pose, RigData};
use crate::assets::ModelData;
use crate::gl::rig::in_view;
use crate::gl::{Engine, Gl, Sink};
use crate::video::{Texture, TextureMemory, VideoError};

/// A [`RigData`] with its textures in video memory: an animated character, or a scene of named
/// parts. Dropping it frees the textures.
///
/// It holds no pose, so any number of characters can be drawn from one. Drawing it overwrites the
/// matrices that [`Gl::store_matrix`] has stored. It is as large as a [`Model`](crate::video::Model).
///
/// ```
/// use ferrids::animation::{Animator, Pose};
/// use ferrids::{model::EngineModel, prelude::*};
/// # const WIZARD: RigData = ferrids_assets::include_rig!("examples/assets/wizard.glb");
///
/// let wizard = TextureMemory::simulated().load_rig(&WIZARD).unwrap();
/// let mut pose = Pose::<{ WIZARD.node_count() }>::new();
/// pose.animate(&wizard, &Animator::playing(wizard.clip("Walk")));
///
/// let mut gl = Gl::new(EngineModel::new());
/// gl.draw_rig(&wizard, &pose);
/// assert!(!gl.model().polygons().is_empty());
/// ```
pub struct Rig<'a> {
    data: RigData<'a>,
    textures: heapless::Vec<Texture, { ModelData::MAX_TEXTURES }>,
}

impl TextureMemory {
    /// Loads a rig's textures, as [`load`](Self::load) does. A rig without any needs no bank.
    #[track_caller]
    pub fn load_rig<'a>(&mut self, data: &RigData<'a>) -> Result<Rig<'a>, VideoError> {
        Ok(Rig { data: *data, textures: self.load_model(&data.meshes)?.textures })
    }
}

impl<'a> Rig<'a> {
    /// One that loads no textures, and is drawn with whichever is bound. It needs no video memory.
    pub const fn untextured(data: &RigData<'a>) -> Self {
        Self { data: *data, textures: heapless::Vec::new() }
    }

    /// Its textures, to edit or to replace.
    pub fn textures_mut(&mut self) -> &mut [Texture] {
        &mut self.textures
    }
}

impl<'a> Deref for Rig<'a> {
    type Target = RigData<'a>;

    fn deref(&self) -> &RigData<'a> {
        &self.data
    }
}

impl<S: Sink> Gl<S> {
    /// Draws a rig in a pose, as [`draw_model`](Self::draw_model) draws a model.
    ///
    /// Its bones overwrite what [`store_matrix`](Self::store_matrix) has stored, from slot 30 down. If more
    /// matrices are pushed than the rig's `pushed_matrices` option allows for, the processor sends
    /// its lists, which is many times slower. Panics if the pose was not animated with this rig.
    #[track_caller]
    pub fn draw_rig<const N: usize>(&mut self, rig: &Rig<'_>, pose: &Pose<N>) {
        self.draw_posed(rig, pose.of(rig), None, &mut binder(rig));
        self.unbind_rig(rig);
    }

    /// Draws a node and its descendants at rest, with the node's origin at the current one. It is
    /// turned and sized as in its file, and needs no pose. [`Node::ROOT`] is the whole scene.
    #[track_caller]
    pub fn draw_node(&mut self, rig: &Rig<'_>, node: Node) {
        self.draw_at_rest(rig, node, None, &mut binder(rig));
        self.unbind_rig(rig);
    }

    fn unbind_rig(&mut self, rig: &Rig<'_>) {
        if !rig.textures.is_empty() {
            self.unbind_texture();
        }
    }
}

/// These wait for the engine once, to read the [`clip_matrix`](Self::clip_matrix). They are right
/// from inside a room too.
impl<S: Engine> Gl<S> {
    /// As [`draw_rig`](Self::draw_rig), but skips each node's mesh that is out of view.
    #[track_caller]
    pub fn draw_rig_in_view<const N: usize>(&mut self, rig: &Rig<'_>, pose: &Pose<N>) {
        let visible = in_view(rig, self.clip_matrix());
        self.draw_posed(rig, pose.of(rig), Some(&visible), &mut binder(rig));
        self.unbind_rig(rig);
    }

    /// As [`draw_node`](Self::draw_node), but skips each node's mesh that is out of view.
    #[track_caller]
    pub fn draw_node_in_view(&mut self, rig: &Rig<'_>, node: Node) {
        let visible = in_view(rig, self.clip_matrix());
        self.draw_at_rest(rig, node, Some(&visible), &mut binder(rig));
        self.unbind_rig(rig);
    }
}

fn binder<'a, S: Sink>(rig: &'a Rig<'_>) -> impl FnMut(&mut Gl<S>, Option<u8>) + use<'a, S> {
    let textures = &rig.textures[..];
    move |gl, texture| match texture {
        _ if textures.is_empty() => {}
        Some(index) => gl.bind_texture(&textures[usize::from(index)]),
        None => gl.unbind_texture(),
    }
}
