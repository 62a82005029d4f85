//! What a job has done so far, for progress lines and `--stats`.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use super::error::{Error, Remedy};
use super::parallel::lock;

/// How often each of a few things happened, in the order of their first time.
#[derive(Debug, Default)]
pub(crate) struct Counters(Mutex<Vec<(&'static str, u64)>>);

impl Counters {
    pub(crate) fn bump(&self, name: &'static str) {
        let mut counters = lock(&self.0);
        match counters.iter_mut().find(|(other, _)| *other == name) {
            Some((_, count)) => *count += 1,
            None => counters.push((name, 1)),
        }
    }

    #[cfg(feature = "cli")]
    pub(crate) fn all(&self) -> Vec<(&'static str, u64)> {
        lock(&self.0).clone()
    }
}

/// How often something ran, and for how long in total over all threads.
#[derive(Clone, Debug)]
pub(crate) struct Timing {
    pub(crate) name: String,
    pub(crate) count: u64,
    pub(crate) time: Duration,
}

#[derive(Debug, Default)]
pub(crate) struct Timings(Mutex<Vec<Timing>>);

impl Timings {
    pub(crate) fn add(&self, name: &str, time: Duration) {
        let mut timings = lock(&self.0);
        if let Some(timing) = timings.iter_mut().find(|timing| timing.name == name) {
            timing.count += 1;
            timing.time += time;
        } else {
            timings.push(Timing { name: name.to_owned(), count: 1, time });
        }
    }

    pub(crate) fn time<T>(&self, name: &str, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let value = work();
        self.add(name, start.elapsed());
        value
    }

    #[cfg(feature = "cli")]
    pub(crate) fn all(&self) -> Vec<Timing> {
        lock(&self.0).clone()
    }
}

/// How far the current step has come.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "for the command line"))]
pub(crate) struct Progress {
    pub(crate) unit: &'static str,
    pub(crate) done: u64,
    pub(crate) total: Option<u64>,
    /// How many there still are of something, and its name in the singular.
    pub(crate) left: Option<(usize, &'static str)>,
}

#[derive(Debug, Default)]
pub(crate) struct Stats {
    pub(crate) phases: Timings,
    /// By the solver that answered.
    pub(crate) solver_calls: Timings,
    /// Questions, by the method that answered them without a solver.
    pub(crate) settled: Counters,
    pub(crate) progress: Mutex<Progress>,
    /// Faults that did not end the job, such as one loser of a race crashing.
    pub(crate) warnings: Mutex<Vec<(String, &'static [Remedy])>>,
}

impl Stats {
    pub(crate) fn warn(&self, warning: String) {
        self.add_warning((warning, &[]));
    }

    pub(crate) fn warn_of(&self, fault: &Error) {
        self.add_warning((fault.to_string(), fault.remedies()));
    }

    fn add_warning(&self, warning: (String, &'static [Remedy])) {
        const MOST: usize = 10;
        let mut warnings = lock(&self.warnings);
        if warnings.len() < MOST && !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }
}
