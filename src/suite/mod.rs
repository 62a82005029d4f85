//! Benchmark families: writing them, running solvers on them, and reporting the results.

mod bench;
mod chart;
mod description;
mod family;
mod hash;
mod instance;
mod labels;
mod manifest;
mod page;
mod prepared;
mod preset;
mod recipe;
mod results;
mod scores;
mod shard;

pub(crate) use bench::{Bench, Limits};
pub(crate) use family::{Compression, Family};
pub(crate) use page::Page;
pub(crate) use preset::Preset;
pub(crate) use recipe::{Holes, Kind, Recipe};
pub(crate) use results::{Record, Status, read_results};
pub(crate) use scores::{Scores, Window};
pub(crate) use shard::Shard;
