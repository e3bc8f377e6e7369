//! Packing commands into words.

use super::{Gl, Sink, sealed::Receive};
use crate::gx::Packet;
use crate::list::{DisplayList, ListError, ListErrorKind, Storage};

/// The [`Sink`] of [`DisplayList::record`], which stores commands and runs none. So there is no
/// flush or query on it, and a recording holds the numbers that it was given then.
///
/// ```
/// use ferrids::{list::Recorder, prelude::*};
///
/// fn paint_red(gl: &mut Gl<Recorder<'_>>) {
///     gl.color(Rgb15::RED);
/// }
///
/// let mut words = Vec::new();
/// DisplayList::record(&mut words, paint_red).unwrap();
/// assert_eq!(words, [2, 0x20, 0x001F]); // The count, the command and its parameter.
/// ```
pub struct Recorder<'a> {
    storage: &'a mut dyn Storage,
    full: bool,
    /// The index of the word of command numbers being filled, and how many it has.
    ids_at: usize,
    ids: u32,
    last_had_parameters: bool,
}

impl<'a> DisplayList<'a> {
    /// Records what `draw` sends, in place of whatever `storage` held.
    ///
    /// Calling the list does what `draw` would have done there, and is checked in the same way. But
    /// `draw` must balance its own pushes and pops, and pass the checks in the model-view mode.
    ///
    /// Some calls build on the caller's state: `diffuse` keeps the ambient colour, `draw_model` the
    /// attributes, and `projection` the mode. Where that state is not as [`Gl::new`] left it, the CPU
    /// sends the list and fills it in, which is slower than DMA. To rule that out, start the
    /// recording with `material` and `poly_fmt`, and call it in the model-view mode. The words alone,
    /// saved or given to [`new`](Self::new), hold the values for `Gl::new`'s state.
    ///
    /// Paint, billboards and text take their depths and polygon IDs from the frame that calls the
    /// list. The CPU sends it if that frame has given out the ones that it was recorded with, or if
    /// it draws on the screen under w-buffering.
    ///
    /// A list does not own the textures that it binds: see [`Texture`](crate::video::Texture).
    ///
    /// ```
    /// use ferrids::prelude::*;
    /// let mut words = ferrids::heapless::Vec::<u32, 16>::new();
    /// let triangle = DisplayList::record(&mut words, |gl| {
    ///     gl.begin(Primitive::Triangles, |p| {
    ///         p.vertices([vertex!(0, 1, 0), vertex!(-1, 0, 0), vertex!(1, 0, 0)]);
    ///     });
    /// })?;
    /// assert_eq!(triangle.stream().entries().count(), 5);
    /// # Ok::<(), ferrids::list::ListError>(())
    /// ```
    pub fn record(
        storage: &'a mut impl Storage,
        draw: impl FnOnce(&mut Gl<Recorder<'_>>),
    ) -> Result<Self, ListError> {
        storage.clear();
        let mut recorder =
            Recorder { storage, full: false, ids_at: 0, ids: 4, last_had_parameters: true };
        recorder.append(0);
        let mut gl = Gl::over(recorder);
        draw(&mut gl);
        gl.sink.close_word();
        let (full, used) = (gl.sink.full, gl.order.used());
        let words = storage.as_mut();
        if full {
            return Err(ListError::at(words.len(), ListErrorKind::StorageFull));
        }
        words[0] = words.len() as u32 - 1;
        let mut list = Self::check(words, true)?;
        if let Some(sums) = used {
            list.effects.needs_fitting = true;
            (list.effects.levels, list.effects.id_groups) = sums;
        }
        Ok(list)
    }
}

/// As [`DisplayList::record`], but what `draw` leaves unset of the material is the default's, and not
/// the caller's. So a lit vertex colour is a plain word, which is what a converted model needs.
pub fn record_with_default_material<'a>(
    storage: &'a mut impl Storage,
    draw: impl FnOnce(&mut Gl<Recorder<'_>>),
) -> Result<DisplayList<'a>, ListError> {
    DisplayList::record(storage, |gl| {
        gl.assume_default_material();
        draw(gl);
    })
}

impl Recorder<'_> {
    fn append(&mut self, word: u32) {
        self.full |= !self.storage.append(word);
    }

    /// GBATEK wants a word's last command to have a parameter. Where it has none, a zero follows:
    /// that is the dummy parameter, or else four commands of padding.
    fn close_word(&mut self) {
        if !self.last_had_parameters {
            self.append(0);
        }
    }
}

impl Sink for Recorder<'_> {}

impl Receive for Recorder<'_> {
    const RECORDS: bool = true;

    fn send(&mut self, packet: Packet<'_>) {
        if self.ids == 4 {
            self.close_word();
            (self.ids_at, self.ids) = (self.storage.as_mut().len(), 0);
            self.append(0);
        }
        if let Some(ids) = self.storage.as_mut().get_mut(self.ids_at) {
            *ids |= (packet.opcode as u32) << (8 * self.ids);
        }
        self.ids += 1;
        self.last_had_parameters = !packet.parameters.is_empty();
        packet.parameters.iter().for_each(|&word| self.append(word));
    }
}
