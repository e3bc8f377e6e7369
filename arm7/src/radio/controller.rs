//! Switching the radio's controller on and off, in the order of GBATEK's "DS Wifi Initialization".
//! A register that has only a number here has no known meaning.

use super::calibration::Calibration;
use super::regs::*;
use crate::{Bus, regs as console};

#[inline(never)]
fn write_all(bus: &mut impl Bus, values: &[(u16, u16)]) {
    for &(register, value) in values {
        port(register).set(bus, value);
    }
}

fn write_address(bus: &mut impl Bus, first: u16, address: [u16; 3]) {
    write_all(bus, &[(first, address[0]), (first + 2, address[1]), (first + 4, address[2])]);
}

/// Stops whatever it was doing, for this game or for a loader.
fn quieten(bus: &mut impl Bus) {
    const QUIET: &[(u16, u16)] = &[
        (IE, 0),
        (MODE_RST, 0),
        (RXCNT, 0),
        (US_COMPARECNT, 0),
        (US_COUNTCNT, 0),
        (TXREQ_RESET, 0xFFFF),
        (TXBUF_RESET, 0xFFFF),
        (TXBUF_BEACON, 0),
        (IF, 0xFFFF),
    ];
    write_all(bus, QUIET);
}

/// In DSi mode, takes the wireless board from the newer radio. It needs some milliseconds after this.
pub fn select(bus: &mut impl Bus) {
    let pins = console::GPIO_WIFI.get(bus);
    console::GPIO_WIFI.set(bus, pins | console::OLD_RADIO);
}

/// Powers it, and starts its clock, which needs 8 ms after this.
pub fn power_up(bus: &mut impl Bus) {
    let power = console::POWCNT2.get(bus);
    console::POWCNT2.set(bus, power | console::RADIO_POWER);
    console::WIFIWAITCNT.set(bus, console::RADIO_WAIT_STATES);
    quieten(bus);
    write_all(bus, &[(POWER_US, 1), (POWER_US, 0)]);
}

/// Sets every register that matters, since loaders leave them in any state.
pub fn configure(bus: &mut impl Bus, calibration: &Calibration) {
    const FIXED: &[(u16, u16)] = &[
        // Both resets.
        (MODE_RST, 0x6000),
        (MODE_RST, 0),
        // A loader may have left it awake, and then asking it to wake would do nothing.
        (POWERFORCE, FORCED_OFF),
        (POWERFORCE, 0),
        (RAM_DISABLE, 0),
        (TXSTATCNT, 0),
        (0x00A, 0),
        (0x254, 0),
        (AID_FULL, 0),
        (AID_LOW, 0),
        (CMD_COUNTCNT, 1),
        (0x0EC, 0x3F03),
        (0x1A2, 1),
        (0x1A0, 0),
        (PRE_BEACON, 0x800),
        // The long one.
        (PREAMBLE, 1),
        (0x0D4, 3),
        (0x0D8, 4),
        // A frame's length leaves out its checksum.
        (RX_LEN_CROP, 0x602),
        (TXBUF_GAPDISP, 0),
        (RXBUF_GAP, 0),
        (RXBUF_GAPDISP, 0),
        (TX_HDR_CNT, 0),
    ];
    const CALIBRATED: [u16; 16] = [
        0x146, 0x148, 0x14A, 0x14C, 0x120, 0x122, 0x154, 0x144, 0x130, 0x132, CONFIG_140, 0x142,
        POWER_TX, 0x124, 0x128, 0x150,
    ];
    /// For 2 Mbit/s with the long preamble.
    const SHORTER: u16 = 0x6161 - 0x0202;
    write_all(bus, FIXED);
    for (index, &register) in CALIBRATED.iter().enumerate() {
        let less = if register == CONFIG_140 { SHORTER } else { 0 };
        port(register).set(bus, calibration.port(index).wrapping_sub(less));
    }
}

/// Starts to listen, once it is tuned and its ring is set. It takes a moment to wake.
pub fn start(bus: &mut impl Bus, address: [u16; 3], network: [u16; 3]) {
    const STARTED: &[(u16, u16)] = &[
        (TX_RETRYLIMIT, 7),
        // melonDS wakes only if this comes before `POWER_TX`, and `MODE_RST` before 0x048.
        (MODE_WEP, 2),
        (WEP_CNT, 0x8000),
        (POST_BEACON, 0xFFFF),
        (POWER_TX, 0),
        (RXSTAT_OVF_IE, 0),
        (RXSTAT_INC_IE, 0),
        // Data frames, and only the broadcasts of our own network.
        (RXFILTER, 0x180),
        (RXFILTER2, 8),
        (IF, 0xFFFF),
        (MODE_RST, 1),
        // The beacon's timer stays off: it would cancel a frame that waits to be sent.
        (US_COUNTCNT, 1),
        (0x048, 0),
        (POWERSTATE, POWER_REQUESTED),
    ];
    write_address(bus, MACADDR, address);
    write_address(bus, BSSID, network);
    write_all(bus, STARTED);
}

/// Whether it is awake, and its clock has moved on from `clock`. Call it in every frame.
#[inline(never)]
pub fn keep_awake(bus: &mut impl Bus, clock: &mut u16) -> bool {
    // It falls asleep if this count of milliseconds runs out.
    port(POST_BEACON).set(bus, 0xFFFF);
    let before = core::mem::replace(clock, port(US_COUNT0).get(bus));
    before != *clock
        && port(POWERSTATE).get(bus) & POWER_IS_OFF == 0
        && !matches!(port(RF_STATUS).get(bus), RF_UNSTARTED | RF_IDLE)
}

/// Stops sending and listening.
pub fn stop(bus: &mut impl Bus) {
    port(TXREQ_RESET).set(bus, 0xFFFF);
    // A DSi that loses power in the middle of a frame sends no more. The longest takes 2.4 ms.
    for _ in 0..300 {
        if port(TXBUSY).get(bus) == 0 {
            break;
        }
        bus.delay(10);
    }
    quieten(bus);
    port(POWERFORCE).set(bus, FORCED_OFF);
}

/// Takes the power from all of it, after [`stop`].
pub fn power_down(bus: &mut impl Bus) {
    write_all(bus, &[(BB_POWER, 0x800D), (POWER_US, 1)]);
    let power = console::POWCNT2.get(bus);
    console::POWCNT2.set(bus, power & !console::RADIO_POWER);
}
