//! GBATEK's "DS Firmware Serial Flash Memory" and "DS Firmware User Settings".

pub fn crc(bytes: &[u8]) -> [u8; 2] {
    let shift = |crc: u16, _| crc >> 1 ^ if crc & 1 == 1 { 0xA001 } else { 0 };
    bytes.iter().fold(0xFFFF, |crc, &byte| (0..8).fold(crc ^ u16::from(byte), shift)).to_le_bytes()
}

pub struct Flash(pub Vec<u8>);

impl Flash {
    /// A DSi's size, in German, with a panel that reads 300 + 14 x across and 200 + 19 y down.
    pub fn new() -> Self {
        let mut bytes = vec![0xFF; 0x2_0000];
        bytes[0x20..0x22].copy_from_slice(&((0x1_FE00 / 8) as u16).to_le_bytes());
        let block = &mut bytes[0x1_FF00..];
        for (at, x, y) in [(0x58, 31u16, 31u16), (0x5E, 223, 159)] {
            let point = [300 + 14 * x, 200 + 19 * y, (x + 1) | (y + 1) << 8].map(u16::to_le_bytes);
            block[at..at + 6].copy_from_slice(point.as_flattened());
        }
        block[0x64] = 3;
        [block[0x72], block[0x73]] = crc(&block[..0x70]);
        Self(bytes)
    }

    pub fn shift(&self, transfer: &[u8]) -> u8 {
        assert_eq!(transfer[0], 3, "anything but a read could ruin the firmware");
        let [_, high, middle, low, _, ref more @ ..] = *transfer else { return 0 };
        let address = u32::from_be_bytes([0, high, middle, low]) as usize + more.len();
        self.0[address % self.0.len()]
    }
}
