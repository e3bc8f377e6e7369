//! The radio's registers, in address order, with GBATEK's names less their `W_`. It ignores a write of
//! a byte, so all are halfwords.

use crate::regs::{Register, at};

pub const fn port(offset: u16) -> Register<u16> {
    at(0x80_8000 + offset as u32)
}

/// A halfword of its 8 KiB of RAM, by its offset in bytes.
#[inline(always)]
pub const fn ram(offset: u32) -> Register<u16> {
    at(0x80_4000 + (offset & 0x1FFE))
}

pub const MODE_RST: u16 = 0x004;
pub const MODE_WEP: u16 = 0x006;
pub const TXSTATCNT: u16 = 0x008;
pub const IF: u16 = 0x010;
pub const IE: u16 = 0x012;
pub const IRQ_RECEIVED: u16 = 1 << 0;
pub const IRQ_SENT: u16 = 1 << 1;
/// Three halfwords each.
pub const MACADDR: u16 = 0x018;
pub const BSSID: u16 = 0x020;
pub const AID_LOW: u16 = 0x028;
pub const AID_FULL: u16 = 0x02A;
pub const TX_RETRYLIMIT: u16 = 0x02C;
pub const RXCNT: u16 = 0x030;
pub const WEP_CNT: u16 = 0x032;

pub const POWER_US: u16 = 0x036;
pub const POWER_TX: u16 = 0x038;
pub const POWERSTATE: u16 = 0x03C;
pub const POWER_REQUESTED: u16 = 1 << 1;
pub const POWER_IS_OFF: u16 = 1 << 9;
pub const POWERFORCE: u16 = 0x040;
pub const FORCED_OFF: u16 = 0x8001;

pub const RXBUF_BEGIN: u16 = 0x050;
pub const RXBUF_END: u16 = 0x052;
/// These three count halfwords.
pub const RXBUF_WRCSR: u16 = 0x054;
pub const RXBUF_WR_ADDR: u16 = 0x056;
pub const RXBUF_READCSR: u16 = 0x05A;
pub const RXBUF_GAP: u16 = 0x062;
pub const RXBUF_GAPDISP: u16 = 0x064;

pub const TXBUF_GAPDISP: u16 = 0x076;
pub const TXBUF_BEACON: u16 = 0x080;
pub const TXBUF_LOC1: u16 = 0x0A0;
pub const TX_PENDING: u16 = 1 << 15;
pub const TXREQ_RESET: u16 = 0x0AC;
pub const TXREQ_SET: u16 = 0x0AE;
pub const TXBUF_RESET: u16 = 0x0B4;
pub const TXBUSY: u16 = 0x0B6;
/// In `TXREQ_SET` and `TXBUSY`.
pub const LOC1: u16 = 1 << 0;
pub const PREAMBLE: u16 = 0x0BC;

pub const RXFILTER: u16 = 0x0D0;
pub const RX_LEN_CROP: u16 = 0x0DA;
pub const RXFILTER2: u16 = 0x0E0;

pub const US_COUNTCNT: u16 = 0x0E8;
pub const US_COMPARECNT: u16 = 0x0EA;
pub const CMD_COUNTCNT: u16 = 0x0EE;
pub const US_COUNT0: u16 = 0x0F8;
pub const PRE_BEACON: u16 = 0x110;
pub const POST_BEACON: u16 = 0x134;
/// A time that depends on the rate and the preamble.
pub const CONFIG_140: u16 = 0x140;

pub const BB_CNT: u16 = 0x158;
pub const BB_WRITE: u16 = 0x15A;
pub const BB_BUSY: u16 = 0x15E;
pub const BB_MODE: u16 = 0x160;
pub const BB_POWER: u16 = 0x168;

pub const RF_DATA2: u16 = 0x17C;
pub const RF_DATA1: u16 = 0x17E;
pub const RF_BUSY: u16 = 0x180;
pub const RF_CNT: u16 = 0x184;

pub const TX_HDR_CNT: u16 = 0x194;
pub const RXSTAT_INC_IE: u16 = 0x1AA;
pub const RXSTAT_OVF_IE: u16 = 0x1AE;
pub const RF_STATUS: u16 = 0x214;
pub const RF_UNSTARTED: u16 = 0;
pub const RF_IDLE: u16 = 9;
pub const RAM_DISABLE: u16 = 0x220;
