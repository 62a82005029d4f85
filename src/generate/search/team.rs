//! Lanes with the same role, and how many of them run in a round.
//!
//! The number depends on the progress so far and never on the threads, or the result would too.

use super::lane::Lane;
use super::roster::Role;

/// A main team starts with this many lanes. While progress is quick, more would only repeat it.
const FIRST_LANES: usize = 2;
const MOST_LANES: usize = 64;
/// Each time that this many rounds bring no progress, a main team gains a lane.
const PATIENCE: usize = 24;
/// Any other team has one lane, which after that many rounds runs only in one round of these.
const SELDOM: usize = 6;

/// When one lane makes progress, all go on from there.
pub(super) struct Team<'a> {
    pub(super) role: Role,
    is_main: bool,
    /// The lane as it was after its last progress. New lanes start as copies of it.
    pub(super) origin: Option<Lane<'a>>,
    pub(super) lanes: Vec<Lane<'a>>,
    rounds_without_progress: usize,
}

impl<'a> Team<'a> {
    pub(super) fn new(role: Role, is_main: bool, origin: Option<Lane<'a>>) -> Self {
        Self { role, is_main, origin, lanes: Vec::new(), rounds_without_progress: 0 }
    }

    pub(super) fn restart(&mut self, origin: Option<Lane<'a>>) {
        *self = Self::new(self.role, self.is_main, origin);
    }

    /// Takes out the lanes for the next round.
    pub(super) fn next_lanes(&mut self) -> Vec<Lane<'a>> {
        let rounds = self.rounds_without_progress;
        self.rounds_without_progress += 1;
        if !self.is_main && rounds > PATIENCE && !rounds.is_multiple_of(SELDOM) {
            return Vec::new();
        }
        let count =
            if self.is_main { (FIRST_LANES + rounds / PATIENCE).min(MOST_LANES) } else { 1 };
        let mut lanes = std::mem::take(&mut self.lanes);
        lanes.extend(self.origin.iter().cycle().take(count - lanes.len()).cloned());
        lanes
    }
}
