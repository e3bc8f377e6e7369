//! Playing together over the radio.

pub(crate) mod radio;
