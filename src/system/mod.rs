//! The system calls that the standard library lacks. The crate's only unsafe code is here.

mod host;
mod memory;
mod procfs;
mod raw;
mod reaper;
mod report;
mod tree;

pub(crate) use host::Host;
pub(crate) use memory::MemoryMeter;
pub(crate) use raw::{die_of, is_ignored};
pub(crate) use reaper::OnSuspension;
pub(crate) use report::Ending;
pub(crate) use tree::{ProcessTree, readable};
