//! Files in the ROM, the SD card, and saves.

mod error;

pub use error::StorageError;
