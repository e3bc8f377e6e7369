//! The `log` feature: sends the facade's records to the emulator's log.

use log::{LevelFilter, Log, Metadata, Record};

struct Logger;

impl Log for Logger {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.level() <= log::max_level()
    }

    fn log(&self, record: &Record<'_>) {
        super::print(format_args!("{} {}: {}\n", record.level(), record.target(), record.args()));
    }

    fn flush(&self) {}
}

/// Start-up calls this before it unmasks interrupts.
pub(crate) fn install() {
    // SAFETY: nothing else is running.
    let _ = unsafe { log::set_logger_racy(&Logger) };
    set_log_level(LevelFilter::Trace);
}

/// Drops records that are less severe than this. At first all are kept.
pub fn set_log_level(level: LevelFilter) {
    // SAFETY: with interrupts masked, nothing reads the level meanwhile.
    crate::system::cpu::masked(|| unsafe { log::set_max_level_racy(level) });
}
