//! The renderer, against a console's captures, melonDS's frames and arbitrary input.

mod arbitrary;
mod file;
mod lines;
mod references;
mod rules;
mod sketch;
