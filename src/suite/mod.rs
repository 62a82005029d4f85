//! Writing benchmark families.

mod counting;
mod description;
mod family;
mod folder;
mod instance;
mod known;
mod manifest;
mod meta;
mod modular;
mod name;
mod paper;
mod preset;
mod recipe;
mod solutions;
mod subset;

pub(crate) use family::{Compression, Family};
pub(crate) use known::MAKER;
pub(crate) use preset::{Preset, Submission};
pub(crate) use recipe::{Hardness, Holes, Kind, Recipe};
