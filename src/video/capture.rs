//! Display capture: the main engine's picture, copied to a bank as it is drawn.

use core::fmt;

use super::vram::{Bank, BankId, Mapping, Serves, VideoMemory, role};
use super::{HEIGHT, VideoError, WIDTH, direct_pixel};
use crate::math::Rgb15;
use crate::regs::{self, CaptureControl};
use crate::system::wait_for_vblank;
use crate::video::two_d::EngineId;

/// A bank that holds one captured picture, at 15 bits a pixel.
///
/// It can become a [`CapturedLayer`](super::CapturedLayer), a
/// [`CapturedTexture`](super::CapturedTexture) or a [`FrameBuffer`](super::FrameBuffer) with no copying,
/// and then a frame again. Dropping it loses the bank; [`into_bank`](Self::into_bank) gives it back.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::{CaptureSource, CapturedFrame}};
/// # fn look(mut ds: Ds) {
/// let mut frame = CapturedFrame::new(ds.vram.a);
/// wait_for_vblank();
/// ds.capture.start(&mut frame, CaptureSource::Layers);
/// ds.capture.wait();
/// let centre = frame.pixel(128, 96);
/// ds.textures.add_bank(frame.into_bank::<'A'>().unwrap());
/// # }
/// ```
#[derive(Debug)]
pub struct CapturedFrame(pub(super) BankId);

impl CapturedFrame {
    /// Takes one of banks A to D, and makes it black.
    #[track_caller]
    pub fn new(bank: impl Serves<role::Capture>) -> Self {
        let frame = Self(Mapping::of(bank).bank);
        frame.0.map_plain();
        // A layer and a texture are 256 tall, and are transparent below the picture.
        VideoMemory::new(frame.0.plain_address(), frame.0.size()).skip(WIDTH * HEIGHT).fill(0);
        frame.memory().fill(direct_pixel(Some(Rgb15::BLACK)));
        frame
    }

    /// Gives the bank back, or the frame if it has another. It first waits for any capture into it,
    /// and if it is displayed, the layers are shown again.
    #[track_caller]
    pub fn into_bank<const LETTER: char>(self) -> Result<Bank<LETTER>, Self> {
        if self.0.letter() == LETTER {
            self.release();
        }
        self.0.give_back().ok_or(self)
    }

    /// Waits until no capture is writing it.
    #[track_caller]
    pub(super) fn settle(&self) {
        let is_target = |control: CaptureControl| control.busy() && control.bank() == self.0.0;
        while is_target(regs::DISPCAPCNT.read()) {
            wait_for_vblank();
        }
    }

    /// Ends every use that needs it to be plain memory.
    #[track_caller]
    pub(super) fn release(&self) {
        self.settle();
        EngineId::Main.modify_control(|control| {
            let is_shown = control.source() == 2 && control.bank() == self.0.0;
            if is_shown { control.with_source(1) } else { control }
        });
    }

    /// A pixel, counted from the top left. Panics if it is off the screen.
    #[track_caller]
    pub fn pixel(&self, x: usize, y: usize) -> Rgb15 {
        assert!(x < WIDTH && y < HEIGHT, "the pixel is off the screen");
        Rgb15::from_bits(self.memory().read(y * WIDTH + x))
    }

    pub(super) fn memory(&self) -> VideoMemory {
        VideoMemory::new(self.0.plain_address(), 2 * WIDTH * HEIGHT)
    }
}

/// Why a frame could not become a layer or a texture, and the frame.
///
/// `?` turns it into a [`VideoError`], which drops the frame and so loses its bank.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::*};
/// # fn show(mut ds: Ds, frame: CapturedFrame) {
/// match CapturedLayer::new(&mut ds.sub.backgrounds, Layer::L3, frame) {
///     Ok(layer) => layer.set_mosaic(true),
///     Err(refused) => ds.capture.display(Some(&refused.frame)),
/// }
/// # }
/// ```
#[non_exhaustive]
pub struct FrameRefused {
    /// The cause.
    pub error: VideoError,
    /// The frame, with its picture.
    pub frame: CapturedFrame,
}

impl fmt::Debug for FrameRefused {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.error, f)
    }
}

impl fmt::Display for FrameRefused {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.error, f)
    }
}

impl core::error::Error for FrameRefused {}

impl From<FrameRefused> for VideoError {
    fn from(refused: FrameRefused) -> Self {
        refused.error
    }
}

/// What [`Capture::start`] copies. Each is a picture of the main engine's.
///
/// ```no_run
/// use ferrids::video::{Capture, CaptureSource, CapturedFrame};
///
/// /// Keeps the scene, without the score that is drawn over it.
/// fn photograph(capture: &mut Capture, photo: &mut CapturedFrame) {
///     capture.start(photo, CaptureSource::Only3d);
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CaptureSource {
    /// Every layer of the main engine, before its brightness is applied.
    Layers,
    /// The 3D picture alone.
    Only3d,
    /// The layers, mixed with what the frame already holds. This is how many 16ths of the old
    /// picture to keep; repeated, it leaves trails. The mix is rounded to the nearest, so from 8 up a
    /// faint trace of them never fades.
    Blend(u8),
}

/// The capture unit, which copies the main engine's picture to a bank as it is drawn: for a screenshot,
/// motion blur, or a picture to use as a texture.
///
/// It cannot see the sub engine, and a capture takes a whole frame, from the next that starts.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::*};
/// # fn show(mut ds: Ds) {
/// // Leave trails: mix each frame with three quarters of the last, and show that.
/// let mut frame = CapturedFrame::new(ds.vram.d);
/// ds.capture.display(Some(&frame));
/// loop {
///     wait_for_vblank();
///     ds.capture.start(&mut frame, CaptureSource::Blend(12));
/// }
/// # }
/// ```
#[doc(alias = "REG_DISPCAPCNT")]
pub struct Capture(());

impl Capture {
    pub(crate) fn new() -> Self {
        Self(())
    }

    /// Captures the next whole frame. Call it during the vertical blank.
    ///
    /// A blend reads from the bank that [`display`](Self::display) shows, so it shows `frame` if it
    /// is showing any. Panics if a blend's share is over 16.
    #[track_caller]
    pub fn start(&mut self, frame: &mut CapturedFrame, source: CaptureSource) {
        let whole = CaptureControl::from_bits(0).with_bank(frame.0.0).with_size(3).with_busy(true);
        let control = match source {
            CaptureSource::Layers => whole,
            CaptureSource::Only3d => whole.with_only_3d(true),
            CaptureSource::Blend(old) => {
                let new = 16u8.checked_sub(old).expect("a blend keeps 0 to 16 sixteenths");
                EngineId::Main.modify_control(|control| control.with_bank(frame.0.0));
                whole.with_source(2).with_old_weight(old).with_new_weight(new)
            }
        };
        // SAFETY: it writes only a bank, which is accessed as volatile.
        unsafe { regs::DISPCAPCNT.write(control) };
    }

    /// Whether a capture is waiting or under way.
    pub fn is_busy(&self) -> bool {
        regs::DISPCAPCNT.read().busy()
    }

    /// Waits until the captured frame is whole.
    #[track_caller]
    pub fn wait(&self) {
        while self.is_busy() {
            wait_for_vblank();
        }
    }

    /// Shows a captured frame on the main engine's screen in place of its layers, which are still
    /// drawn for capture. `None` shows the layers again.
    #[doc(alias = "MODE_VRAM_A")]
    pub fn display(&mut self, frame: Option<&CapturedFrame>) {
        EngineId::Main.modify_control(|control| match frame {
            Some(frame) => control.with_source(2).with_bank(frame.0.0),
            None => control.with_source(1),
        });
    }
}
