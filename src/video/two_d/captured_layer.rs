//! A captured frame, shown from its own bank.

use core::ops::Deref;

use super::claims::with_banks;
use super::layout::BITMAP_STEP;
use super::{Background, Backgrounds, DIRECT_256, Engine2d, EngineId, Kind, Layer, Transform};
use crate::video::vram::{Bank, BankId, Mapped, Mapping, role};
use crate::video::{CapturedFrame, FrameRefused, VideoError};

/// A [`CapturedFrame`] on layer 2 or 3, where it can turn, scale and blend. Nothing is copied.
///
/// The bank cannot be captured into while it is a layer, so a picture that changes every frame takes
/// two frames, and a [`swap`](Self::swap). The sub engine can show only bank C, and then has no
/// addresses left for another layer. Dropping it loses the bank.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::*};
/// # fn freeze(mut ds: Ds) -> Result<(), VideoError> {
/// let mut frame = CapturedFrame::new(ds.vram.d);
/// wait_for_vblank();
/// ds.capture.start(&mut frame, CaptureSource::Layers);
/// let still = CapturedLayer::new(&mut ds.main.backgrounds, Layer::L3, frame)?;
/// // Later:
/// let bank = still.into_frame().into_bank::<'D'>().unwrap();
/// # Ok(())
/// # }
/// ```
#[must_use = "dropping it hides it"]
pub struct CapturedLayer {
    background: Background,
    bank: BankId,
}

impl CapturedLayer {
    /// Shows a frame, once any capture into it has ended.
    #[track_caller]
    pub fn new<E: Engine2d>(
        backgrounds: &mut Backgrounds<E>,
        layer: Layer,
        frame: CapturedFrame,
    ) -> Result<Self, FrameRefused> {
        frame.settle();
        let bank = frame.0;
        let mut lend = || {
            let refuse = |reason| VideoError::Unavailable { what: "a captured layer", reason };
            let mapping = match E::ID {
                EngineId::Main => <Bank<'A'> as Mapped<role::MainBackgrounds>>::MAPPING,
                EngineId::Sub if bank.letter() == 'C' => {
                    <Bank<'C'> as Mapped<role::SubBackgrounds>>::MAPPING
                }
                EngineId::Sub => return Err(refuse("on the sub engine needs bank C")),
            };
            let background = backgrounds.claim(layer, Kind::Extended, "frame (CapturedLayer)")?;
            let start = with_banks(E::ID, |pool| pool.lend(Mapping { bank, ..mapping }));
            let reason = "needs the addresses of the layers' small banks: remove those first";
            Ok((background, start.ok_or(refuse(reason))?))
        };
        match lend() {
            Err(error) => Err(FrameRefused { error, frame }),
            Ok((background, start)) => {
                frame.release();
                let step = (start / BITMAP_STEP) as u8;
                E::ID.modify_background(layer, |_| DIRECT_256.with_map_base(step));
                background.transform(&Transform::IDENTITY);
                background.show();
                Ok(Self { background, bank })
            }
        }
    }

    /// Shows `frame`, once any capture into it has ended, and leaves the frame that was shown in its
    /// place. Call it in the vertical blank. Panics on the sub engine.
    #[track_caller]
    pub fn swap(&mut self, frame: &mut CapturedFrame) {
        assert!(self.engine == EngineId::Main, "the sub engine can show only bank C as a layer");
        frame.release();
        with_banks(self.engine, |pool| pool.exchange(self.bank, frame.0));
        core::mem::swap(&mut self.bank, &mut frame.0);
    }

    /// Turns, scales and moves it. Call this in the vertical blank.
    pub fn set_transform(&mut self, transform: &Transform) {
        self.transform(transform);
    }

    /// Frees the layer, and gives the frame back.
    pub fn into_frame(self) -> CapturedFrame {
        CapturedFrame(self.bank)
    }
}

impl Deref for CapturedLayer {
    type Target = Background;
    fn deref(&self) -> &Background {
        &self.background
    }
}

impl Drop for CapturedLayer {
    fn drop(&mut self) {
        self.set_visible(false);
        with_banks(self.engine, |pool| pool.reclaim(self.bank));
    }
}
