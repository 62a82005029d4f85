//! Writing benchmark families.

mod description;
mod family;
mod folder;
mod instance;
mod known;
mod manifest;
mod meta;
mod name;
mod preset;
mod recipe;

pub(crate) use family::{Compression, Family};
pub(crate) use known::MAKER;
pub(crate) use preset::Preset;
pub(crate) use recipe::{Holes, Kind, Recipe};
