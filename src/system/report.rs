//! What a reaper tells us when its tree has ended.

use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;
use std::time::Duration;

/// Why a tree ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// Its first process exited, or died of a signal that was not ours.
    Exited,
    /// We asked for it.
    Requested,
    /// The reaper got SIGTERM or SIGINT, as when a scheduler ends a whole job.
    Interrupted,
    /// We were suspended, and had asked for the tree to end in that case.
    Suspended,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Report {
    pub(crate) ending: Ending,
    /// Of the first process.
    pub(crate) status: ExitStatus,
    pub(crate) wall: Duration,
    /// Of all processes together.
    pub(crate) cpu: Duration,
    /// The peak resident memory of the largest process.
    pub(crate) largest_bytes: u64,
    /// The first process begins as a copy of ours, so its peak is at least about this.
    pub(crate) inherited_bytes: u64,
}

pub(super) type Message = [[u8; 8]; 6];

impl Report {
    pub(super) fn to_message(self) -> Message {
        let [wall, cpu] = [self.wall, self.cpu].map(|time| time.as_micros() as u64);
        let (ending, status) = (self.ending as u64, self.status.into_raw() as u64);
        [ending, status, wall, cpu, self.largest_bytes, self.inherited_bytes].map(u64::to_ne_bytes)
    }

    pub(super) fn from_message(message: Message) -> Option<Self> {
        let [ending, status, wall, cpu, largest_bytes, inherited_bytes] =
            message.map(u64::from_ne_bytes);
        let endings = [Ending::Exited, Ending::Requested, Ending::Interrupted, Ending::Suspended];
        Some(Self {
            ending: endings.into_iter().find(|known| *known as u64 == ending)?,
            status: ExitStatus::from_raw(status as i32),
            wall: Duration::from_micros(wall),
            cpu: Duration::from_micros(cpu),
            largest_bytes,
            inherited_bytes,
        })
    }
}
