//! Where a painter meets texture memory.

use super::Texture;
use crate::gl::{Painter, Sink};

impl<S: Sink> Painter<'_, S> {
    /// Picks the texture that later sprites are cut from.
    #[doc(alias = "glSetActiveTexture")]
    pub fn bind_texture(&mut self, texture: &Texture) {
        self.change_texture(texture.param_for::<S>(), |gl| gl.bind_texture(texture));
    }
}
