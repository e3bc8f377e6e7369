//! Where commands go.

/// Takes the commands of a [`Gl`](super::Gl): the hardware, a display list, or the model.
///
/// The trait is sealed. A sink of your own could pass half a polygon on to the hardware.
pub trait Sink: sealed::Receive {}

/// A [`Sink`] that runs its commands, so that it has frames and can answer queries: the hardware or
/// the model, but not a display list.
pub trait Engine: Sink + sealed::Run {}

pub(crate) mod sealed {
    use crate::gx::Packet;
    use crate::list::DisplayList;

    pub trait Receive {
        fn send(&mut self, packet: Packet<'_>);

        /// Must not return before the list has been read to its end.
        fn send_list<R>(&mut self, list: DisplayList<'_>, work: impl FnOnce() -> R) -> R {
            let mut entries = list.stream().entries();
            while let Some((_, packet)) = entries.next_packet() {
                self.send(packet);
            }
            work()
        }
    }

    pub trait Run {
        /// Makes the engine ready for a command, with empty stacks, whatever state it is in.
        fn open(&mut self);

        /// Called once `Gl::new` has sent its set-up.
        fn opened(&mut self);
    }
}
