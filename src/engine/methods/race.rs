//! Local search beside a SAT solver, which alone can show that there is no solution.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::local_search::{LOCAL_SEARCH, Walker};
use super::{Method, Outcome, Sat};
use crate::deduce::Candidates;
use crate::engine::Engine;
use crate::engine::problem::{Found, Problem, verified};
use crate::puzzle::Puzzle;
use crate::search::local::LocalSearch;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::parallel::{self, Task};

/// After a head start that was in vain, the solver has priority: this long for each candidate, up
/// to a limit. That settles most puzzles with one solution or none.
const PRIORITY_PER_CANDIDATE: Duration = Duration::from_micros(50);
const PRIORITY_AT_MOST: Duration = Duration::from_secs(1);
/// Meanwhile a walker with a core of its own rests this many times as long as it works, because
/// two cores are often the halves of one. With one job it waits.
const REST_DURING_PRIORITY: u32 = 1;
/// How long a walker works at a time.
const TURN: Duration = Duration::from_millis(50);
/// With one job, a walker that has stalled rests this many times as long as it works. With a core
/// of its own it does not, for on the hardest puzzles it stalls long before it succeeds.
const REST_WHEN_STALLED: u32 = 5;

pub(in crate::engine) struct Race {
    sat: Sat,
    walkers: Vec<Walker>,
    winner: Option<&'static str>,
}

/// What the walkers of one race share.
struct Track<'a> {
    engine: &'a Engine,
    problem: (&'a Candidates, &'a Found),
    control: &'a Control,
    /// With one job, the solver's control, which is paused while the walker works.
    paused_solver: Option<&'a Control>,
    solver_failed: &'a AtomicBool,
    priority_ends: Instant,
}

impl Track<'_> {
    /// Walks until there is a solution, the race is over, or nobody is left with any hope.
    fn run(&self, walker: &mut Walker) -> Result<Option<Puzzle>> {
        let has_priority =
            || Instant::now() < self.priority_ends && !self.solver_failed.load(Ordering::Relaxed);
        while self.paused_solver.is_some() && has_priority() {
            self.control.sleep(TURN)?;
        }
        let mut worked = Duration::ZERO;
        loop {
            let is_alone = self.solver_failed.load(Ordering::Relaxed);
            let rest = match walker.is_hopeful() {
                false if is_alone => return Ok(None),
                _ if has_priority() => REST_DURING_PRIORITY,
                _ if is_alone || self.paused_solver.is_none() => 0,
                false => REST_WHEN_STALLED,
                true => 1,
            };
            self.control.sleep(worked * rest)?;
            let start = Instant::now();
            self.paused_solver.inspect(|solver| solver.set_paused(true));
            let mut found = Ok(None);
            while matches!(found, Ok(None)) && start.elapsed() < TURN {
                found = walker.advance(self.engine, self.problem, self.control);
            }
            self.paused_solver.inspect(|solver| solver.set_paused(false));
            if let Some(grids) = found? {
                self.control.stop();
                return Ok(Some(grids));
            }
            worked = start.elapsed();
        }
    }
}

impl Race {
    pub(in crate::engine) fn new(sat: Sat) -> Self {
        Self { sat, walkers: Vec::new(), winner: None }
    }
}

impl Method<'_> for Race {
    fn attempt(&mut self, engine: &Engine, problem: &mut Problem<'_>) -> Result<Outcome> {
        self.winner = None;
        let unfinished = problem.unfinished_search.take();
        let Some(candidates) = problem.open_candidates() else {
            return self.sat.attempt(engine, problem);
        };
        let mut priority_ends = Instant::now();
        if unfinished.is_some() {
            let priority = PRIORITY_PER_CANDIDATE * candidates.open_count() as u32;
            priority_ends += priority.min(PRIORITY_AT_MOST);
        }
        if self.walkers.is_empty() {
            let room = engine.max_memory() / LocalSearch::memory(candidates).max(1);
            self.walkers = (1..=room.min(engine.jobs as u64 - 1).max(1)).map(Walker::new).collect();
        }
        if let Some(search) = unfinished {
            self.walkers[0] = Walker::resume(search);
        }
        let control = engine.control.child();
        let (solver_control, solver_failed) = (control.child(), AtomicBool::new(false));
        let track = &Track {
            engine,
            problem: (candidates, &problem.found),
            control: &control,
            paused_solver: (engine.jobs == 1).then_some(&solver_control),
            solver_failed: &solver_failed,
            priority_ends,
        };
        let walks: Vec<Task<'_, Result<Option<Puzzle>>>> = (self.walkers.iter_mut())
            .map(|walker| Box::new(move || track.run(walker)) as Task<'_, _>)
            .collect();
        let solve = || {
            let outcome = self.sat.search(engine, problem, &solver_control);
            match outcome {
                Ok(_) => control.stop(),
                Err(_) => solver_failed.store(true, Ordering::Relaxed),
            }
            outcome
        };
        let (walked, solved) = parallel::alongside(walks, || control.stop(), solve)?;
        let outcome = match (solved, walked.into_iter().find_map(|walk| walk.ok().flatten())) {
            // The solver has blocked its solution, so that is the one which must not be dropped.
            (Ok(Outcome::Solution(solution)), _) => Outcome::Solution(solution),
            (solved, None) => {
                return solved.or_else(|fault| engine.control.check().and(Err(fault)));
            }
            (solved, Some(grids)) => {
                let solution = verified(problem.puzzle, grids)?;
                match solved {
                    Ok(Outcome::NoSolution) => self.sat.warn_of_wrong_refutation(engine),
                    Err(fault @ Error::Solver { .. }) => engine.stats.warn_of(&fault),
                    _ => {}
                }
                self.winner = Some(LOCAL_SEARCH);
                Outcome::Solution(solution)
            }
        };
        if let Outcome::Solution(solution) = &outcome {
            problem.found.insert(solution.grids());
        }
        Ok(outcome)
    }

    fn name(&self) -> Option<&'static str> {
        self.winner
    }
}
