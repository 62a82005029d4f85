//! The system calls that the standard library lacks. The crate's only unsafe code is here.

#[cfg(feature = "cli")]
mod host;
mod memory;
mod procfs;
mod raw;
mod reaper;
mod report;
mod tree;

#[cfg(feature = "cli")]
pub(crate) use host::Host;
pub(crate) use memory::MemoryMeter;
#[cfg(feature = "cli")]
pub(crate) use raw::{die_of, is_ignored};
pub(crate) use reaper::OnSuspension;
pub(crate) use report::Ending;
pub(crate) use tree::{ProcessTree, readable};
