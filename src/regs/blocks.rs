//! Registers that lie together, and that the hardware has more than one set of.

use crate::register_value::display::{
    BackgroundControl, BlendControl, BlendWeights, DisplayControl,
};
use crate::register_value::system::{DmaControl, TimerControl};
use crate::seam::bus::{RW, WO};

/// The registers that each 2D engine has.
#[repr(C)]
pub struct DisplayRegisters {
    /// `DISPCNT`
    pub control: RW<DisplayControl>,
    _status: u32,
    /// `BG0CNT` to `BG3CNT`
    pub backgrounds: [RW<BackgroundControl>; 4],
    /// `BGxHOFS` and `BGxVOFS`
    pub scroll: [[WO<u16>; 2]; 4],
    /// For backgrounds 2 and 3.
    pub affine: [AffineRegisters; 2],
    /// `WIN0H` to `MOSAIC`
    pub windows: [WO<u32>; 4],
    /// `BLDCNT`
    pub blend: RW<BlendControl>,
    /// `BLDALPHA`
    pub blend_weights: RW<BlendWeights>,
    /// `BLDY`, 0 to 16.
    pub blend_fade: WO<u16>,
}

/// Maps the screen to a background. Every value has 8 fraction bits.
#[repr(C)]
pub struct AffineRegisters {
    /// `BGxPA` to `BGxPD`
    pub matrix: [WO<i16>; 4],
    /// `BGxX` and `BGxY`: the point under the screen's top left corner.
    pub origin: [WO<i32>; 2],
}

/// One DMA channel.
#[repr(C)]
pub struct DmaRegisters {
    /// `DMAxSAD`
    pub source: RW<u32>,
    /// `DMAxDAD`
    pub destination: RW<u32>,
    /// `DMAxCNT`
    pub control: RW<DmaControl>,
}

/// One of the DSi's further DMA channels. The runtime only stops them.
#[repr(C)]
pub struct NewDmaRegisters {
    _transfer: [u32; 6],
    /// `NDMAxCNT`
    pub control: RW<u32>,
}

/// One timer.
#[repr(C)]
pub struct TimerRegisters {
    /// `TMxCNT_L`: reads give the count, and writes the value that it restarts from.
    pub count: RW<u16>,
    /// `TMxCNT_H`
    pub control: RW<TimerControl>,
}
