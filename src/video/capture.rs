//! Display capture: the main engine's picture, copied to a bank as it is drawn.

use super::vram::{BankId, Mapping, Serves, VideoMemory, role};
use super::{HEIGHT, WIDTH, direct_pixel};
use crate::math::Rgb15;
use crate::regs::{self, CaptureControl};
use crate::system::wait_for_vblank;
use crate::video::two_d::EngineId;

/// A bank that holds one captured picture, at 15 bits a pixel.
pub struct CapturedFrame(pub(super) BankId);

impl CapturedFrame {
    /// Takes one of banks A to D, and makes it black.
    pub fn new(bank: impl Serves<role::Capture>) -> Self {
        let frame = Self(Mapping::of(bank).bank);
        frame.0.map_plain();
        frame.memory().fill(direct_pixel(Some(Rgb15::BLACK)));
        frame
    }

    /// A pixel, counted from the top left. Panics if it is off the screen.
    #[track_caller]
    pub fn pixel(&self, x: usize, y: usize) -> Rgb15 {
        assert!(x < WIDTH && y < HEIGHT, "the pixel is off the screen");
        Rgb15::from_bits(self.memory().read(y * WIDTH + x))
    }

    fn memory(&self) -> VideoMemory {
        VideoMemory::new(self.0.plain_address(), 2 * WIDTH * HEIGHT)
    }
}

/// What to capture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CaptureSource {
    /// Every layer of the main engine, before its brightness is applied.
    Layers,
    /// The 3D picture alone.
    Only3d,
    /// The layers, mixed with what the frame already holds. This is how many 16ths of the old
    /// picture to keep; repeated, it leaves trails.
    Blend(u8),
}

/// The capture unit.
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
