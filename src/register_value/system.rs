//! What is in the registers of DMA, the timers and power.

use super::register_value;

register_value! {
    /// A DMA transfer.
    #[doc(alias = "DMACNT")]
    pub struct DmaControl(u32) {
        /// Units to move. Zero means 0x200000.
        count, with_count: u32 = 0..=20;
        /// The destination: 0 rises, 1 falls, 2 stays, 3 rises and reloads.
        destination_step, with_destination_step: u8 = 21..=22;
        /// The source: 0 rises, 1 falls, 2 stays.
        source_step, with_source_step: u8 = 23..=24;
        /// Whether it runs again at each trigger.
        repeat, with_repeat: bool = 25..=25;
        /// Whether a unit is a word, and not a halfword.
        words, with_words: bool = 26..=26;
        /// 0 at once, 1 vertical blank, 2 horizontal blank, 7 as the geometry FIFO drains.
        trigger, with_trigger: u8 = 27..=29;
        /// Whether the end interrupts.
        interrupt, with_interrupt: bool = 30..=30;
        /// Set to start; clears itself at the end.
        busy, with_busy: bool = 31..=31;
    }
}

register_value! {
    /// How a timer counts.
    #[doc(alias = "TMCNT")]
    pub struct TimerControl(u16) {
        /// It counts every 1, 64, 256 or 1024 ticks.
        prescaler, with_prescaler: u8 = 0..=1;
        /// Whether it counts the overflows of the timer before it instead.
        cascade, with_cascade: bool = 2..=2;
        /// Whether an overflow interrupts.
        interrupt, with_interrupt: bool = 6..=6;
        /// Whether it runs.
        running, with_running: bool = 7..=7;
    }
}

register_value! {
    /// Power to the video hardware.
    #[doc(alias = "POWCNT1")]
    pub struct PowerControl(u16) {
        /// The screens. GBATEK warns that misuse may damage them.
        screens, with_screens: bool = 0..=0;
        /// The main 2D engine.
        main, with_main: bool = 1..=1;
        /// The 3D rendering engine.
        rendering, with_rendering: bool = 2..=2;
        /// The 3D geometry engine.
        geometry, with_geometry: bool = 3..=3;
        /// The sub 2D engine.
        sub, with_sub: bool = 9..=9;
        /// Whether the main engine drives the top screen.
        main_on_top, with_main_on_top: bool = 15..=15;
    }
}
