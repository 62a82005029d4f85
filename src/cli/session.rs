//! What every command runs within: its clock, its console and its engine.

use std::sync::Arc;
use std::thread;
use std::time::Duration;

use super::advice::advised;
use super::arguments::SharedArguments;
use super::console::Console;
use super::solver_arguments::SolverArguments;
use super::supervisor::Supervisor;
use crate::engine::Engine;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::parallel::lock;
use crate::support::stats::Stats;

const SLOW: Duration = Duration::from_secs(5);

pub(super) struct Session<'a> {
    pub(super) shared: &'a SharedArguments,
    pub(super) control: Control,
    pub(super) console: Arc<Console>,
    pub(super) stats: Arc<Stats>,
    supervisor: Supervisor,
}

impl<'a> Session<'a> {
    pub(super) fn start(shared: &'a SharedArguments, has_deadline: bool) -> Self {
        let control = Control::default().within(shared.timeout.filter(|_| has_deadline));
        let (console, stats) = (Arc::new(Console::new(shared.quiet)), Arc::<Stats>::default());
        let supervisor = Supervisor::start(control.clone(), stats.clone(), console.clone());
        Self { shared, control, console, stats, supervisor }
    }

    pub(super) fn engine(&self, arguments: &SolverArguments) -> Result<Engine> {
        arguments.engine().map(|engine| self.adopt(engine))
    }

    /// Puts an engine under this session's clock and statistics.
    pub(super) fn adopt(&self, mut engine: Engine) -> Engine {
        (engine.control, engine.stats) = (self.control.clone(), self.stats.clone());
        engine.keeps_remedies = true;
        match self.shared.jobs {
            Some(jobs) => engine.jobs(jobs.into()),
            None => engine,
        }
    }

    /// Prints a note if the command is still at work after a few seconds.
    pub(super) fn note_if_slow(&self, note: String) {
        let console = self.console.clone();
        // If the thread cannot start, only the note is lost.
        let _ = thread::Builder::new().spawn(move || {
            thread::sleep(SLOW);
            console.note(note);
        });
    }

    pub(super) fn finish(&self) {
        self.console.end_progress();
        for (warning, remedies) in lock(&self.stats.warnings).iter() {
            self.console.warn(advised(warning, remedies));
        }
        if self.shared.stats {
            self.console.stats(&self.stats, self.supervisor.started.elapsed());
        }
        self.supervisor.obey_signal();
    }
}
