//! Files and saves on a card in memory.

mod attributes;
mod card;
mod files;
mod numbers;
mod power_cuts;
mod saves;
