//! A DMA transfer, which is over as soon as it is triggered.

use super::dma::{Channel, Trigger};
use super::geometry::GXFIFO;
use super::{Board, Fault};
use crate::register_value::system::DmaControl;

/// The bytes in a unit, and the units in a transfer.
fn extent(control: DmaControl) -> (usize, usize) {
    let count = if control.count() == 0 { 0x20_0000 } else { control.count() };
    (if control.words() { 4 } else { 2 }, count as usize)
}

fn step(kind: u8, bytes: usize) -> i32 {
    [1, -1, 0, 1][usize::from(kind)] * bytes as i32
}

impl Board {
    pub(super) fn write_dma(&mut self, word: usize, value: u32) -> Result<(), Fault> {
        self.set_up_dma(word, value).inspect_err(|_| self.dma.abandon(word / 3))
    }

    fn set_up_dma(&mut self, word: usize, value: u32) -> Result<(), Fault> {
        let (index, channel) = (word / 3, &mut self.dma.channels[word / 3]);
        let was_busy = channel.control().busy();
        channel.registers[word % 3] = value;
        let control = channel.control();
        if control.busy() && !was_busy {
            let (bytes, count) = extent(control);
            let [source, destination, _] = channel.registers.map(|at| at & !(bytes as u32 - 1));
            (channel.source, channel.destination) = (source, destination);
            let last =
                source.wrapping_add_signed(step(control.source_step(), bytes) * (count as i32 - 1));
            if !(0x04..=0x07).contains(&(source >> 24)) {
                self.ram.check_flushed(source.min(last), source.abs_diff(last) as usize + bytes)?;
            }
        }
        let channel = self.dma.channels[index];
        if channel.waits_for(Trigger::AtOnce) || channel.waits_for(Trigger::GeometryFifo) {
            self.transfer(index)?;
        }
        Ok(())
    }

    /// Runs the channels that wait for this, lowest first, and says whether there were any.
    pub(super) fn trigger_dma(&mut self, trigger: Trigger) -> Result<bool, Fault> {
        let mut any = false;
        for index in 0..4 {
            if self.dma.channels[index].waits_for(trigger) {
                self.transfer(index).inspect_err(|_| self.dma.abandon(index))?;
                any = true;
            }
        }
        Ok(any)
    }

    /// Makes a transfer in one go if it is a display list's, and says whether it was.
    fn send_list(&mut self, channel: &mut Channel) -> Result<bool, Fault> {
        let control = channel.control();
        let (bytes, count) = extent(control);
        let steps = [control.source_step(), control.destination_step()].map(|it| step(it, bytes));
        if channel.destination != GXFIFO || steps != [4, 0] {
            return Ok(false);
        }
        let Some(source) = self.ram.bytes(channel.source).get(..4 * count) else {
            return Ok(false);
        };
        self.dma.list.clear();
        self.dma.list.extend(source.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)));
        channel.source += 4 * count as u32;
        self.geometry.write_packed(&self.dma.list, &mut self.video).map(|()| true)
    }

    fn transfer(&mut self, index: usize) -> Result<(), Fault> {
        const RISE_AND_RELOAD: u8 = 3;
        let mut channel = self.dma.channels[index];
        let control = channel.control();
        let (bytes, count) = extent(control);
        let left = if self.send_list(&mut channel)? { 0 } else { count };
        for _ in 0..left {
            // One that repeats runs on past its table if the game is late to restart it.
            let value = match self.load(channel.source, bytes) {
                Err(Fault::NoMemory(_)) if control.repeat() => 0,
                value => value?,
            };
            self.store(channel.destination, bytes, value)?;
            channel.source = channel.source.wrapping_add_signed(step(control.source_step(), bytes));
            channel.destination =
                channel.destination.wrapping_add_signed(step(control.destination_step(), bytes));
        }
        if control.destination_step() == RISE_AND_RELOAD {
            channel.destination = channel.registers[1] & !(bytes as u32 - 1);
        }
        let is_timed =
            !channel.waits_for(Trigger::AtOnce) && !channel.waits_for(Trigger::GeometryFifo);
        channel.registers[2] = control.with_busy(control.repeat() && is_timed).to_bits();
        self.dma.channels[index] = channel;
        self.interrupts.pending |= u32::from(control.interrupt()) << (8 + index);
        Ok(())
    }
}
