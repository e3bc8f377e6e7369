//! Main RAM, as DMA and the ARM7 see it.
//!
//! The game's own memory plays the part of the data cache, and this is a copy of what it has flushed.
//! So a device never sees a change that a console's would miss, and never reads what has been freed.
//!
//! The host's addresses do not fit in a register. Each stretch of the copy has one that does.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::Fault;

/// Stretches start and end at multiples of this, so that they are few, and seldom have to be joined.
const GRAIN: usize = 0x1_0000;
/// Above everything else on the bus.
const FIRST_ADDRESS: u32 = 0x1000_0000;

struct Stretch {
    address: u32,
    bytes: Vec<u8>,
}

pub(crate) struct Ram {
    /// By their starts in the host's memory. No two overlap.
    stretches: BTreeMap<usize, Stretch>,
    /// Every range of the bus that has been given out, in order, with its start in the host's memory.
    /// Those of stretches that were joined stay valid.
    places: Vec<(Range<u32>, usize)>,
}

impl Ram {
    pub(super) fn new() -> Self {
        Self { stretches: BTreeMap::new(), places: Vec::new() }
    }

    /// The address on the bus of a range of the host's memory, and the copy of it.
    pub(crate) fn locate(&mut self, host: Range<usize>) -> (u32, &mut [u8]) {
        let holder = self.stretches.range(..=host.start).next_back();
        let start = match holder {
            Some((&start, stretch)) if host.end <= start + stretch.bytes.len() => start,
            _ => self.cover(&host),
        };
        let stretch = self.stretches.get_mut(&start).expect("it was just found or made");
        let offset = host.start - start;
        (stretch.address + offset as u32, &mut stretch.bytes[offset..offset + host.len()])
    }

    /// Makes one stretch of a range and of those that it overlaps, and gives its start.
    fn cover(&mut self, host: &Range<usize>) -> usize {
        let mut whole = host.start / GRAIN * GRAIN..(host.end + 1).next_multiple_of(GRAIN);
        let overlaps = |&start: &usize, stretch: &mut Stretch| {
            whole.start < start + stretch.bytes.len() && start < whole.end
        };
        let joined: Vec<(usize, Stretch)> = self.stretches.extract_if(.., overlaps).collect();
        for (start, stretch) in &joined {
            whole = whole.start.min(*start)..whole.end.max(start + stretch.bytes.len());
        }
        let mut bytes = vec![0; whole.len()];
        for (start, stretch) in joined {
            bytes[start - whole.start..][..stretch.bytes.len()].copy_from_slice(&stretch.bytes);
        }
        let address = self.places.last().map_or(FIRST_ADDRESS, |(place, _)| place.end);
        let end = u32::try_from(whole.len()).ok().and_then(|bytes| address.checked_add(bytes));
        let end = end.expect("the game has flushed more memory than the bus has addresses for");
        self.places.push((address..end, whole.start));
        self.stretches.insert(whole.start, Stretch { address, bytes });
        whole.start
    }

    fn in_host(&self, address: u32) -> Option<usize> {
        let index = self.places.partition_point(|(place, _)| place.end <= address);
        let (place, host) = self.places.get(index)?;
        place.contains(&address).then(|| host + (address - place.start) as usize)
    }

    /// From an address to the end of its stretch. It is empty if there is no such memory.
    pub(super) fn bytes(&mut self, address: u32) -> &mut [u8] {
        let found = self.in_host(address).and_then(|host| {
            let (start, stretch) = self.stretches.range_mut(..=host).next_back()?;
            stretch.bytes.get_mut(host - start..)
        });
        found.unwrap_or_default()
    }

    pub(super) fn read(&mut self, address: u32, bytes: usize) -> Result<u32, Fault> {
        let stored = self.bytes(address).get(..bytes).ok_or(Fault::NoMemory(address))?;
        Ok(stored.iter().rfold(0, |value, &byte| value << 8 | u32::from(byte)))
    }

    pub(super) fn write(&mut self, address: u32, bytes: usize, value: u32) -> Result<(), Fault> {
        let stored = self.bytes(address).get_mut(..bytes).ok_or(Fault::NoMemory(address))?;
        stored.copy_from_slice(&value.to_le_bytes()[..bytes]);
        Ok(())
    }

    /// Fails unless the game's memory is as it was last flushed, where DMA is about to read.
    pub(super) fn check_flushed(&mut self, address: u32, bytes: usize) -> Result<(), Fault> {
        let host = self.in_host(address).ok_or(Fault::NotFlushed(address))?;
        let flushed = self.bytes(address).get(..bytes).ok_or(Fault::NotFlushed(address))?;
        // SAFETY: whoever starts a transfer vouches that its source can be read.
        let present =
            unsafe { core::slice::from_raw_parts(core::ptr::with_exposed_provenance(host), bytes) };
        if flushed == present { Ok(()) } else { Err(Fault::NotFlushed(address)) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_address_given_out_keeps_showing_the_latest_flush() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut ram, mut expected, mut given) = (Ram::new(), vec![0; 40 * GRAIN], Vec::new());
        for round in 0..300 {
            let (start, longest) = (rng.usize(..36 * GRAIN), 1 << rng.u32(..19));
            let range = start..start + rng.usize(..longest);
            let (address, copy) = ram.locate(range.clone());
            copy.fill(round as u8);
            expected[range.clone()].fill(round as u8);
            given.push((address, range));
            let (address, range) = given[rng.usize(..given.len())].clone();
            assert!(ram.bytes(address)[..range.len()] == expected[range], "round {round}");
        }
        assert!(ram.bytes(0x0200_0000).is_empty());
    }
}
