//! The DSi's SD controller, and the card in its slot.
//!
//! The console's own eMMC is on the controller's other port. Nothing here can reach it: the port is set
//! and read back before every command, only SD's start-up is spoken, which an eMMC does not answer, and
//! nothing is read or written until that has succeeded.

use crate::regs::{self, sd};
use crate::{Bus, Page, SdError, SdRequest, SdTransfer, Service};

// `SD_CMD`: the index, with the kind of response and of data.
const GO_IDLE_STATE: u16 = 0x0300;
const ALL_SEND_CID: u16 = 0x0602;
const SEND_RELATIVE_ADDR: u16 = 0x0403;
const SELECT_CARD: u16 = 0x0507;
const SEND_IF_COND: u16 = 0x0408;
const STOP_TRANSMISSION: u16 = 0x050C;
const SEND_STATUS: u16 = 0x040D;
const SET_BLOCKLEN: u16 = 0x0410;
/// These two serve for one block as well, which some emulators cannot move otherwise.
const READ_MULTIPLE_BLOCK: u16 = 0x3C12;
const WRITE_MULTIPLE_BLOCK: u16 = 0x2C19;
const APP_CMD: u16 = 0x0437;
const SET_BUS_WIDTH: u16 = 0x0446;
const SD_SEND_OP_COND: u16 = 0x0769;
const SET_CLR_CARD_DETECT: u16 = 0x046A;

const BLOCK: u16 = 512;
/// In the card's status: a bad address or length, write protection, a password, or a fault of its own.
const CARD_ERRORS: u32 = 0x6638_0000;
/// The least that any wait lasts before it fails, in microseconds. A write may take half a second.
const PATIENCE: u32 = 1_000_000;

/// A card that has been started.
#[derive(Clone, Copy)]
struct Card {
    /// Its relative address, in the top half.
    address: u32,
    /// How far a sector's number is shifted to address it: cards of up to 2 GB count in bytes.
    shift: u32,
}

/// The DSi's SD slot. It is an optional part of the program.
#[derive(Default)]
pub struct SdSlot(Option<Card>);

impl SdSlot {
    /// Carries out the ARM9's request, if there is one. Sound and input are served all the while.
    pub fn serve(&mut self, bus: &mut impl Bus, page: &Page, service: &mut Service) {
        let Some(request) = page.sd_requests.receive() else { return };
        let mut controller = Controller { bus, page, service };
        let reply = self.carry_out(&mut controller, request);
        if matches!(reply, Err(SdError::Absent | SdError::Shut | SdError::Failed)) {
            self.0 = None;
        }
        // The ARM9 takes each reply before it asks again.
        let _ = page.sd_replies.send(reply);
    }

    fn carry_out(
        &mut self,
        controller: &mut Controller<'_, impl Bus>,
        request: SdRequest,
    ) -> Result<(), SdError> {
        match (request, self.0) {
            (SdRequest::Start, _) => {
                self.0 = Some(controller.start()?);
                controller.unlocked()
            }
            (_, None) => Err(SdError::Failed),
            (SdRequest::Check, Some(card)) => {
                controller.command(SEND_STATUS, card.address).map(drop)
            }
            (SdRequest::Read(transfer), Some(card)) => {
                controller.transfer(card, READ_MULTIPLE_BLOCK, transfer)
            }
            (SdRequest::Write(transfer), Some(card)) => {
                controller.unlocked()?;
                controller.transfer(card, WRITE_MULTIPLE_BLOCK, transfer)?;
                controller.await_programming(card)
            }
        }
    }
}

struct Controller<'a, B> {
    bus: &'a mut B,
    page: &'a Page,
    service: &'a mut Service,
}

impl<B: Bus> Controller<'_, B> {
    fn pause(&mut self, microseconds: u32) {
        self.bus.delay(microseconds);
        self.service.attend(self.bus, self.page);
    }

    fn status(&mut self) -> Result<u32, SdError> {
        let status = sd::STATUS.get(self.bus);
        if status & sd::PRESENT != 0 {
            return Ok(status);
        }
        // A bit of the port's register is always set, if it can be read at all.
        Err(if sd::PORT.get(self.bus) & sd::PORT_IS_SD == 0 {
            SdError::Shut
        } else {
            SdError::Absent
        })
    }

    /// The switch on the card is only advice, which the driver must follow.
    fn unlocked(&mut self) -> Result<(), SdError> {
        if self.status()? & sd::UNLOCKED == 0 { Err(SdError::Locked) } else { Ok(()) }
    }

    fn wait(&mut self, done: impl Fn(&mut B, u32) -> bool) -> Result<(), SdError> {
        for _ in 0..PATIENCE {
            self.pause(1);
            let status = self.status()?;
            if status & sd::ERRORS != 0 {
                break;
            }
            if done(self.bus, status) {
                return Ok(());
            }
        }
        Err(SdError::Failed)
    }

    fn select_slot(&mut self) -> Result<(), SdError> {
        sd::PORT.set(self.bus, 0);
        if sd::PORT.get(self.bus) & 15 == 0 { Ok(()) } else { Err(SdError::Failed) }
    }

    fn command(&mut self, command: u16, argument: u32) -> Result<u32, SdError> {
        // The last command, or the stop that followed it, may still be running.
        for _ in 0..PATIENCE {
            if self.status()? & sd::BUSY == 0 {
                break;
            }
            self.pause(1);
        }
        self.select_slot()?;
        sd::STATUS.set(self.bus, sd::BUSY);
        sd::STOP.set(self.bus, sd::AUTO_STOP);
        sd::FIFO_CONTROL.set(self.bus, sd::WORDS | sd::FIFO_CLEAR);
        sd::ARGUMENT.set(self.bus, argument);
        sd::COMMAND.set(self.bus, command);
        self.wait(|_, status| status & sd::RESPONDED != 0)?;
        Ok(sd::RESPONSE.get(self.bus))
    }

    fn application_command(
        &mut self,
        address: u32,
        command: u16,
        argument: u32,
    ) -> Result<u32, SdError> {
        self.command(APP_CMD, address)?;
        self.command(command, argument)
    }

    /// Sets every register, since loaders leave them in any state.
    fn reset(&mut self) -> Result<(), SdError> {
        let (features, clocks) = (regs::SCFG_EXT7.get(self.bus), regs::SCFG_CLK7.get(self.bus));
        if features & regs::SCFG_OPEN != 0 {
            regs::SCFG_EXT7.set(self.bus, features | regs::SD_ACCESS);
            regs::SCFG_CLK7.set(self.bus, clocks | regs::SD_CLOCK);
        }
        sd::RESET.set(self.bus, 0);
        sd::RESET.set(self.bus, 1);
        self.select_slot()?;
        sd::MASK.set(self.bus, u32::MAX);
        sd::DATA_CONTROL.set(self.bus, sd::WORDS);
        sd::FIFO_CONTROL.set(self.bus, sd::WORDS | sd::FIFO_CLEAR);
        sd::BLOCK_LENGTH.set(self.bus, BLOCK);
        sd::FIFO_LENGTH.set(self.bus, BLOCK);
        sd::OPTIONS.set(self.bus, sd::TIME_OUTS | sd::ONE_BIT);
        sd::CLOCK.set(self.bus, sd::CLOCK_262_KHZ);
        // The card needs 74 clocks, and the slot 8 ms to notice it.
        (0..100).for_each(|_| self.pause(100));
        Ok(())
    }

    fn start(&mut self) -> Result<Card, SdError> {
        const VOLTAGE_AND_PATTERN: u32 = 0x1AA;
        const VOLTS_3_3: u32 = 1 << 20;
        const HIGH_CAPACITY: u32 = 1 << 30;
        const READY: u32 = 1 << 31;
        const FOUR_BITS: u32 = 2;

        self.reset()?;
        self.command(GO_IDLE_STATE, 0)?;
        let offer = match self.command(SEND_IF_COND, VOLTAGE_AND_PATTERN) {
            Ok(echo) if echo & 0xFFF == VOLTAGE_AND_PATTERN => VOLTS_3_3 | HIGH_CAPACITY,
            // A card of version 1 does not know the command.
            Err(SdError::Failed) if self.status()? & sd::NO_RESPONSE != 0 => VOLTS_3_3,
            other => return other.and(Err(SdError::Failed)),
        };
        let mut conditions = 0;
        for _ in 0..PATIENCE / 1000 {
            conditions = self.application_command(0, SD_SEND_OP_COND, offer)?;
            if conditions & READY != 0 {
                break;
            }
            self.pause(1000);
        }
        if conditions & READY == 0 {
            return Err(SdError::Failed);
        }
        self.command(ALL_SEND_CID, 0)?;
        let address = self.command(SEND_RELATIVE_ADDR, 0)? & 0xFFFF_0000;
        sd::CLOCK.set(self.bus, sd::CLOCK_17_MHZ);
        accepted(self.command(SELECT_CARD, address)?)?;
        self.application_command(address, SET_CLR_CARD_DETECT, 0)?;
        self.application_command(address, SET_BUS_WIDTH, FOUR_BITS)?;
        sd::OPTIONS.set(self.bus, sd::TIME_OUTS);
        self.command(SET_BLOCKLEN, BLOCK.into())?;
        Ok(Card { address, shift: if conditions & HIGH_CAPACITY == 0 { BLOCK.ilog2() } else { 0 } })
    }

    fn transfer(&mut self, card: Card, command: u16, transfer: SdTransfer) -> Result<(), SdError> {
        let argument = transfer.first << card.shift;
        if argument >> card.shift != transfer.first || transfer.count == 0 {
            return Err(SdError::Failed);
        }
        sd::BLOCK_COUNT.set(self.bus, transfer.count);
        sd::FIFO_COUNT.set(self.bus, transfer.count);
        let result = self.command(command, argument).and_then(accepted);
        let result = result.and_then(|()| self.move_blocks(command, transfer));
        if result == Err(SdError::Failed) {
            // The card would wait for the rest for ever.
            let _ = self.command(STOP_TRANSMISSION, 0);
        }
        result
    }

    fn move_blocks(&mut self, command: u16, transfer: SdTransfer) -> Result<(), SdError> {
        for block in 0..u32::from(transfer.count) {
            let start = transfer.address + block * u32::from(BLOCK);
            let words = (0..u32::from(BLOCK) / 4).map(|word| start + 4 * word);
            if command == READ_MULTIPLE_BLOCK {
                self.wait(|bus, _| sd::FIFO_CONTROL.get(bus) & sd::FIFO_FULL != 0)?;
                for address in words {
                    let word = sd::FIFO.get(self.bus);
                    self.bus.write(address, 4, word);
                }
            } else {
                self.wait(|bus, _| sd::FIFO_CONTROL.get(bus) & sd::FIFO_NOT_EMPTY == 0)?;
                for address in words {
                    let word = self.bus.read(address, 4);
                    sd::FIFO.set(self.bus, word);
                }
            }
        }
        self.wait(|_, status| status & sd::DATA_ENDED != 0)
    }

    /// Only the card's own status says that what it took has been stored.
    fn await_programming(&mut self, card: Card) -> Result<(), SdError> {
        const PROGRAMMING: u32 = 7;
        for _ in 0..PATIENCE / 100 {
            let status = self.command(SEND_STATUS, card.address)?;
            accepted(status)?;
            if status >> 9 & 15 != PROGRAMMING {
                return Ok(());
            }
            self.pause(100);
        }
        Err(SdError::Failed)
    }
}

fn accepted(card_status: u32) -> Result<(), SdError> {
    if card_status & CARD_ERRORS == 0 { Ok(()) } else { Err(SdError::Failed) }
}
