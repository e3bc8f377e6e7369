//! What the ARM7 does each time that it wakes: for a frame, for the ARM9, for a tick of music or
//! for the radio.

use crate::chips::mixer::{CAPTURES, MIDDLE_BIAS, Mixer};
use crate::chips::power::Power;
use crate::chips::touch::TouchScreen;
use crate::chips::{clock, firmware};
use crate::music::{MusicCommand, Player, Reports};
use crate::radio::Radio;
use crate::timekeeper::Timekeeper;
use crate::{
    Bus, ClockLink, Ending, Mode, Page, RadioLink, Requests, Settings, SleepStage, Status,
    handshake, regs,
};

/// Late enough that a game which reads its input at line 192 gets it fresh.
const SAMPLE_LINE: u16 = 160;
/// How long the lid stays closed before the console sleeps, which lets a game see it and pause.
const FRAMES_BEFORE_SLEEP: u32 = 10;
/// When it stops waiting for an ARM9 that has crashed, or has its interrupts masked.
const FRAMES_BEFORE_FORCED_SLEEP: u32 = 40;
/// How long the screens, their lights and the amplifier stay off after sleep, in microseconds.
const SETTLING: u32 = 100_000;
/// The clock and the battery are slow to read, so each is read once in so many frames.
const SLOW_FRAMES: u32 = 8;
/// One in a program that plays music and in the host's tests, and otherwise none.
#[allow(unexpected_cfgs, reason = "the tool sets `part`")]
const PLAYERS: usize = cfg!(any(part = "music", not(target_os = "none"))) as usize;
/// The same for a program that sets the clock, or hears of each second.
#[allow(unexpected_cfgs, reason = "the tool sets `part`")]
const TIMEKEEPERS: usize = cfg!(any(part = "clock", not(target_os = "none"))) as usize;
/// The same for a program that uses the radio.
#[allow(unexpected_cfgs, reason = "the tool sets `part`")]
const RADIOS: usize = cfg!(any(part = "radio", not(target_os = "none"))) as usize;
const INTERRUPTS: u32 = regs::IRQ_LINE
    | regs::IRQ_SYNC
    | (PLAYERS as u32 * regs::IRQ_TIMER_2)
    | (TIMEKEEPERS as u32 * regs::IRQ_CLOCK)
    | (RADIOS as u32 * regs::IRQ_RADIO);

/// The chips, and what was last seen of them.
pub struct Service {
    power: Power,
    mixer: Mixer,
    player: [Option<Player<'static>>; PLAYERS],
    timekeeper: [Option<Timekeeper>; TIMEKEEPERS],
    radio: [Option<Radio>; RADIOS],
    touch_screen: TouchScreen,
    settings: Settings,
    status: Status,
    frames: u32,
    frames_closed: u32,
}

impl Service {
    /// Takes every chip over from the loader.
    pub fn start(bus: &mut impl Bus, mode: Mode) -> Self {
        if mode == Mode::Dsi {
            regs::IE2.set(bus, 0);
            (0..4).for_each(|index| regs::new_dma_control(index).set(bus, 0));
        }
        regs::RCNT.set(bus, regs::GENERAL_PURPOSE);
        let mut power = Power::new(bus, mode);
        power.apply(bus, Requests::default());
        let mixer = Mixer::new(bus, power.device);
        let touch_screen = TouchScreen::new(bus, power.device);
        let settings = firmware::settings(bus);
        let status =
            Status { time: clock::read(bus), battery: power.battery(bus), ..Status::default() };

        regs::DISPSTAT.set(bus, SAMPLE_LINE << 8 | regs::LINE_INTERRUPT);
        regs::IE.set(bus, INTERRUPTS);
        regs::IF.set(bus, u32::MAX);
        regs::IME.set(bus, 1);
        Self {
            power,
            mixer,
            player: [const { None }; PLAYERS],
            timekeeper: [const { None }; TIMEKEEPERS],
            radio: [const { None }; RADIOS],
            touch_screen,
            settings,
            status,
            frames: 0,
            frames_closed: 0,
        }
    }

    /// Starts the music player, if this program has it.
    pub fn start_player(&mut self, reports: &'static Reports) {
        self.player.fill_with(|| Some(Player::new(reports)));
    }

    /// Starts to serve the game's requests of the clock, if this program can.
    pub fn start_timekeeper(&mut self, link: &'static ClockLink) {
        self.timekeeper.fill_with(|| Some(Timekeeper::new(link, self.status.time)));
    }

    /// Sets the link up, and starts to serve the game's requests of the radio, if this program can.
    pub fn start_radio(&mut self, bus: &mut impl Bus, link: &'static RadioLink, mode: Mode) {
        self.radio.fill_with(|| Some(Radio::new(bus, link, mode)));
    }

    #[inline(always)]
    fn player(&mut self) -> Option<&mut Player<'static>> {
        self.player.first_mut()?.as_mut()
    }

    /// The page as the ARM9 should first find it.
    pub fn page(&self) -> Page {
        Page::new(self.power.device, self.settings, self.status)
    }

    /// Whether the touch chip is a DSi's, in its own mode.
    pub(crate) fn has_native_codec(&self) -> bool {
        self.touch_screen.native
    }

    /// Serves whatever is pending. If the game has left for a loader, it gives where to jump to.
    pub fn serve(&mut self, bus: &mut impl Bus, page: &Page) -> Option<u32> {
        match self.update(bus, page) {
            Some(Ending::Loader) => return Some(handshake::meet_loader(bus)),
            Some(Ending::Menu) => {
                self.power.restart(bus);
                self.power.switch_off(bus);
            }
            Some(Ending::PowerOff) => self.power.switch_off(bus),
            Some(Ending::Stopped) | None => self.approach_sleep(bus, page),
        }
        None
    }

    /// Serves sound, input and the radio in the middle of a long job. Sleep and endings wait until it is over.
    pub(crate) fn attend(&mut self, bus: &mut impl Bus, page: &Page) {
        if regs::IF.get(bus) & INTERRUPTS != 0 {
            self.update(bus, page);
        }
    }

    /// Gives the ending that is due, if any.
    fn update(&mut self, bus: &mut impl Bus, page: &Page) -> Option<Ending> {
        let pending = regs::IF.get(bus);
        regs::IF.set(bus, pending);
        if let Some(player) = self.player().filter(|_| pending & regs::IRQ_TIMER_2 != 0) {
            player.tick(bus);
        }
        while let Some(command) = page.commands.receive() {
            let left = self.player().map_or(Some(command), |player| player.intercept(bus, command));
            if let Some(command) = left {
                self.mixer.execute(bus, command);
            }
            self.status.commands_done = self.status.commands_done.wrapping_add(1);
        }
        let mut requests = page.requests.get();
        if requests.ending.is_some() {
            if let Some(player) = self.player() {
                player.execute(bus, MusicCommand::Stop);
            }
            self.mixer.stop(bus, u16::MAX);
            // A crash screen, or the menu, must be lit, and the power button must work.
            requests = Requests { ending: requests.ending, ..Requests::default() };
        }
        if let Some(Some(timekeeper)) = self.timekeeper.first_mut() {
            timekeeper.serve(bus, pending, requests, &mut self.status.time);
        }
        let new_frame = pending & regs::IRQ_LINE != 0;
        if new_frame {
            self.frame(bus, page, requests);
        }
        if let Some(Some(radio)) = self.radio.first_mut() {
            // So it is off before any sleep, which needs the lid closed, and before any ending.
            let lid_closed = self.status.keys & Status::LID != 0;
            radio.serve(bus, new_frame, lid_closed, requests.ending.is_some());
        }
        self.status.playing = self.mixer.playing(bus);
        self.status.streamed = self.mixer.streamed(bus);
        if CAPTURES {
            self.status.capturing = self.mixer.capturing(bus);
        }
        if let Some(Some(player)) = self.player.first_mut() {
            self.status.playing &= !player.channels();
            player.report(bus);
        }
        page.status.set(self.status);
        if let Some(Some(timekeeper)) = self.timekeeper.first_mut() {
            timekeeper.report(bus, self.status.time);
        }
        requests.ending.filter(|_| new_frame)
    }

    fn frame(&mut self, bus: &mut impl Bus, page: &Page, requests: Requests) {
        let closed = is_closed(bus);
        self.frames = self.frames.wrapping_add(1);
        self.frames_closed =
            if closed && !requests.stay_awake { self.frames_closed + 1 } else { 0 };
        // The lights wait for the screens, so that they never flash. An ended game answers no more.
        if page.sleep.stage.get() != SleepStage::Waking
            && (!page.sleep.screens_off.get() || requests.ending.is_some())
        {
            self.power.apply(bus, requests);
        }

        let touch = self.touch_screen.read(bus, &self.settings);
        self.status.touch = touch.unwrap_or(self.status.touch);
        let buttons = (!regs::EXTKEYIN.get(bus) & regs::X_AND_Y_UP) * Status::X;
        let (pen, lid) =
            (u16::from(touch.is_some()) * Status::TOUCH, u16::from(closed) * Status::LID);
        self.status.keys = buttons | pen | lid;
        self.status.power_button |= self.power.button_pressed(bus);
        match self.frames % SLOW_FRAMES {
            0 => self.status.time = clock::read(bus),
            1 => self.status.battery = self.power.battery(bus),
            _ => {}
        }
    }

    /// Asks the ARM9 to get ready once the lid has been closed for long enough, and sleeps when it is.
    fn approach_sleep(&mut self, bus: &mut impl Bus, page: &Page) {
        let link = &page.sleep;
        let is_ready = link.stage.get() == SleepStage::Drowsy && link.screens_off.get();
        let is_overdue = self.frames_closed > FRAMES_BEFORE_FORCED_SLEEP
            && (!link.card_busy.get() || page.requests.get().ending.is_some());
        if is_ready || is_overdue {
            self.sleep(bus, page);
        }
        let is_due = self.frames_closed > FRAMES_BEFORE_SLEEP;
        link.stage.set(if is_due { SleepStage::Drowsy } else { SleepStage::Awake });
    }

    /// Stops both processors for as long as the lid is closed. The lights stay off until a later
    /// frame finds that they differ from what the game wants.
    fn sleep(&mut self, bus: &mut impl Bus, page: &Page) {
        const PAUSE: u32 = 250;
        self.mixer.glide_bias(bus, 0);
        self.power.stand_by(bus);
        regs::IE.set(bus, regs::IRQ_LID);
        loop {
            // Cleared first, so that an opening just after the look still ends the sleep.
            regs::IF.set(bus, regs::IRQ_LID);
            if !is_closed(bus) {
                break;
            }
            bus.sleep();
        }
        regs::IE.set(bus, INTERRUPTS);
        self.status.time = clock::read(bus);
        self.frames_closed = 0;
        page.sleep.stage.set(SleepStage::Waking);
        self.mixer.glide_bias(bus, MIDDLE_BIAS);
        for _ in 0..SETTLING / PAUSE {
            bus.delay(PAUSE);
            self.attend(bus, page);
        }
    }
}

fn is_closed(bus: &mut impl Bus) -> bool {
    regs::EXTKEYIN.get(bus) & regs::LID_CLOSED != 0
}
