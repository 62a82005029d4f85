//! Questions about a puzzle: solve it, count it, judge it, and say why.

#[cfg(feature = "cli")]
mod argue;
mod clues;
mod codec;
mod count;
mod methods;
mod mus;
mod plan;
mod problem;
mod query;
mod questions;
mod solutions;
mod solvers;
mod verdict;

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::time::Duration;

#[cfg(feature = "cli")]
pub(crate) use self::{
    argue::{ALWAYS_EASY_SIDE, sum_to_certify, sum_to_explain},
    clues::test_each_clue,
    codec::{decode_named, read_answer},
    methods::PROPAGATION,
};
pub(crate) use clues::{is_implied, second_solution};
pub use codec::{decode, encode};
pub(crate) use methods::Outcome;
pub(crate) use mus::explain;
pub(crate) use problem::{SolveOptions, checked, internal_fault};
pub use solutions::{Count, Solutions};
use solvers::OwnSolver;
pub(crate) use solvers::Solvers;
pub use verdict::Verdict;
pub(crate) use verdict::judge;

use crate::deduce::Candidates;
use crate::sat::Cnf;
use crate::sat::solver::IncrementalSolver;
use crate::search::local::LocalSearch;
use crate::support::control::{Cancellation, Control};
use crate::support::error::{Error, Remedy, Result};
use crate::support::parallel::lock;
use crate::support::stats::{Progress, Stats};

/// The default limit on a formula: about a gigabyte of DIMACS, and two in a solver.
pub(crate) const DEFAULT_MAX_CLAUSES: u64 = 50_000_000;
/// The limit on clauses stands for a limit on memory, at these rates.
const BYTES_PER_CLAUSE: u64 = 40;
const CLAUSES_PER_VARIABLE: u64 = 4;

/// Answers questions about puzzles, with a choice of solver.
///
/// Every solution that it returns has been checked against the rules and the clues.
///
/// ```
/// use std::time::Duration;
/// use sudoku_pair::{Engine, Puzzle, Shape};
///
/// let engine = Engine::with_solver("builtin")?.timeout(Duration::from_secs(60));
/// let puzzle = Puzzle::empty(Shape::pair(3)?);
/// let solution = engine.solve(&puzzle)?.expect("an empty pair has solutions");
/// assert!(puzzle.is_solved_by(&solution));
/// # Ok::<(), sudoku_pair::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Engine {
    pub(crate) solvers: Arc<Solvers>,
    timeout: Option<Duration>,
    pub(crate) jobs: usize,
    pub(crate) max_clauses: u64,
    pub(crate) control: Control,
    pub(crate) stats: Arc<Stats>,
    /// Set for one job among many. Such a job reports no progress, and starts no solver of its own
    /// accord, since a new process would cost more than the job.
    in_stream: bool,
    /// Whether errors keep their remedies, which the command line turns into advice.
    pub(crate) keeps_remedies: bool,
}

impl Default for Engine {
    fn default() -> Self {
        Self::new()
    }
}

impl Engine {
    /// An engine that gives one `solve` to a solver on `PATH` if there is one, and everything
    /// else to the built-in solver.
    #[must_use]
    pub fn new() -> Self {
        Self::on(Solvers::default())
    }

    /// An engine that uses `solver`: `auto`, `builtin`, a program's name or path, or several with
    /// commas between them, which race.
    ///
    /// # Errors
    /// If a program cannot be found.
    pub fn with_solver(solver: &str) -> Result<Self> {
        Solvers::parse(solver).map(Self::on)
    }

    /// An engine that gives your solver every question that deduction leaves open, as it would a
    /// named program. `make` is called for each new formula, on any thread, and `name` is for errors.
    ///
    /// Models are checked, and "unsatisfiable" is spot-checked. `examples/own_solver.rs` shows how
    /// to adapt another crate's solver.
    pub fn with_own_solver<S: IncrementalSolver + 'static>(
        name: &str,
        make: impl Fn() -> S + Send + Sync + 'static,
    ) -> Self {
        let make = Arc::new(move || Box::new(make()) as Box<dyn IncrementalSolver>);
        Self::on(Solvers::own(OwnSolver { name: name.to_owned(), make }))
    }

    pub(crate) fn on(solvers: Solvers) -> Self {
        Self {
            solvers: Arc::new(solvers),
            timeout: None,
            jobs: std::thread::available_parallelism().map_or(1, NonZeroUsize::get),
            max_clauses: DEFAULT_MAX_CLAUSES,
            control: Control::default(),
            stats: Arc::default(),
            in_stream: false,
            keeps_remedies: false,
        }
    }

    /// Limits the time of each later call, which then fails with [`Error::TimedOut`](crate::Error).
    #[must_use]
    pub fn timeout(self, limit: Duration) -> Self {
        Self { timeout: Some(limit), ..self }
    }

    /// Sets the number of threads, which is the number of cores by default.
    ///
    /// No verdict, count or generated puzzle depends on it. Which of its many solutions a large,
    /// hard puzzle gets can differ from run to run.
    #[must_use]
    pub fn jobs(self, jobs: usize) -> Self {
        Self { jobs: jobs.clamp(1, 1024), ..self }
    }

    /// Passes these options to every solver that is a program, before the formula's path.
    ///
    /// ```no_run
    /// let engine = sudoku_pair::Engine::with_solver("kissat")?.solver_arguments(["--sat"]);
    /// # Ok::<(), sudoku_pair::Error>(())
    /// ```
    #[must_use]
    pub fn solver_arguments(
        mut self,
        arguments: impl IntoIterator<Item = impl Into<OsString>>,
    ) -> Self {
        Arc::make_mut(&mut self.solvers).arguments =
            arguments.into_iter().map(Into::into).collect();
        self
    }

    /// Lets another thread stop every call, running or later, as a timeout would. The error is
    /// [`Error::Interrupted`].
    #[must_use]
    pub fn cancellation(self, cancellation: &Cancellation) -> Self {
        Self { control: cancellation.control(), ..self }
    }

    /// Refuses larger formulas, and work that would take as much memory. The default is 50 million,
    /// which stands for about 2 GB.
    #[must_use]
    pub fn max_clauses(self, max_clauses: u64) -> Self {
        Self { max_clauses, ..self }
    }

    /// The engine for one call: its timeout starts now, and stopping it stops no other call.
    pub(crate) fn begin(&self) -> Self {
        Self { control: self.control.child().within(self.timeout), timeout: None, ..self.clone() }
    }

    /// Runs a call of the public API.
    pub(crate) fn call<T>(&self, job: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        job(&self.begin()).map_err(|error| self.for_caller(error))
    }

    fn for_caller(&self, error: Error) -> Error {
        if self.keeps_remedies { error } else { error.published() }
    }

    /// The engine for one of many jobs that run side by side.
    pub(crate) fn for_stream(&self) -> Self {
        Self { jobs: 1, in_stream: true, ..self.begin() }
    }

    pub(crate) fn report(&self, progress: Progress) {
        if !self.in_stream {
            *lock(&self.stats.progress) = progress;
        }
    }

    fn max_variables(&self) -> u64 {
        self.max_clauses / CLAUSES_PER_VARIABLE
    }

    /// Whether a formula over these candidates would be admitted. If not, no method should spend
    /// time or memory on each of them.
    fn has_room_for(&self, candidates: &Candidates) -> bool {
        candidates.open_count() as u64 <= self.max_variables()
    }

    fn max_memory(&self) -> u64 {
        self.max_clauses.saturating_mul(BYTES_PER_CLAUSE)
    }

    /// Refuses a formula that is too large, and saves it if that was asked for.
    pub(crate) fn admit(&self, formula: &impl Cnf) -> Result<()> {
        let (variables, most) = (formula.variable_count() as u64, self.max_variables());
        if variables > most {
            let cause = format!("the formula has {variables} variables, over the limit of {most}");
            return Err(needs_limit(&cause, CLAUSES_PER_VARIABLE * variables));
        }
        self.solvers.keep(formula, &self.control)
    }

    fn admit_local_search(&self, candidates: &Candidates) -> Result<()> {
        let (bytes, most) = (LocalSearch::memory(candidates), self.max_memory());
        if bytes > most {
            let (needed, allowed) = (bytes.div_ceil(1000), most / 1000);
            let cause = format!(
                "the search would take {needed} kB of memory, over the limit of {allowed} kB"
            );
            return Err(needs_limit(&cause, bytes.div_ceil(BYTES_PER_CLAUSE)));
        }
        Ok(())
    }
}

fn needs_limit(cause: &str, clauses: u64) -> Error {
    Error::invalid(format!("{cause}; it needs a limit on clauses of at least {clauses}"))
        .with_remedies(&[Remedy::HigherClauseLimit])
}
