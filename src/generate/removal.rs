//! One pass of clue removal, on any number of threads with the result of one.
//!
//! Workers ask about later clues while earlier answers are still out, guessing that those clues
//! stay. Answers are committed in order, and only if they hold for the puzzle as it then is.

mod pass;

use std::sync::{Condvar, Mutex, PoisonError};

use pass::Pass;

use crate::engine::{Engine, is_implied, second_solution};
use crate::puzzle::Puzzle;
use crate::support::error::{Error, Result};
use crate::support::parallel::{self, lock};
use crate::support::stats::Progress;

/// How many clues past the oldest open question may be asked about, for each worker.
const LEAD_PER_WORKER: usize = 32;
/// Up to this side, a pass takes less time than starting a thread.
const ONE_THREAD_MAX_SIDE: usize = 9;

/// Offers the clues of a unique puzzle for removal, stage by stage.
///
/// After an error, `puzzle` is as far as the pass came, and still unique.
pub(super) fn remove_clues(
    engine: &Engine,
    puzzle: &mut Puzzle,
    solution: &Puzzle,
    stages: &[Vec<usize>],
) -> Result<()> {
    let total = stages.iter().map(Vec::len).sum::<usize>() as u64;
    let mut done = 0;
    for stage in stages {
        let mut order = stage.clone();
        if stages.len() > 1 {
            // Taking the obvious clues first turns hard proofs into easy second solutions.
            order.clear();
            for &cell in stage {
                engine.control.check()?;
                if is_implied(engine, puzzle, cell) {
                    puzzle.cells[cell] = 0;
                } else {
                    order.push(cell);
                }
            }
        }
        done += (stage.len() - order.len()) as u64;
        let progress = Progress {
            unit: "cells decided",
            done,
            total: Some(total),
            left: Some((puzzle.clue_count(), "clue")),
        };
        engine.report(progress);
        remove_in_order(engine, puzzle, solution, &order, progress)?;
        done += order.len() as u64;
    }
    Ok(())
}

fn remove_in_order(
    engine: &Engine,
    puzzle: &mut Puzzle,
    solution: &Puzzle,
    order: &[usize],
    before: Progress,
) -> Result<()> {
    let engine = engine.begin();
    let pass = Mutex::new(Pass::new(puzzle.clone(), order));
    let changed = Condvar::new();
    let is_quick = puzzle.shape().side() <= ONE_THREAD_MAX_SIDE && !engine.solvers.are_named();
    let jobs = if is_quick { 1 } else { engine.jobs };
    let on_failure = || {
        lock(&pass).failure.get_or_insert(Error::Interrupted);
        engine.control.stop();
        changed.notify_all();
    };
    let threads = parallel::on_threads(jobs, on_failure, || {
        let mut state = lock(&pass);
        while !state.is_over() {
            let Some((position, expected)) = state.claim(LEAD_PER_WORKER * jobs) else {
                state = changed.wait(state).unwrap_or_else(PoisonError::into_inner);
                continue;
            };
            drop(state);
            let changed_cells = second_solution(&engine, &expected, solution, order[position])
                .map(|second| second.map(|second| second.differences(solution).collect()));
            state = lock(&pass);
            match changed_cells {
                Ok(cells) => state.answer(position, expected, cells),
                Err(error) => {
                    state.failure.get_or_insert(error);
                    engine.control.stop();
                }
            }
            let (done, left) =
                (before.done + state.committed as u64, Some((state.puzzle.clue_count(), "clue")));
            engine.report(Progress { done, left, ..before });
            if jobs > 1 {
                changed.notify_all();
            }
        }
    });
    let pass = parallel::unwrap(pass);
    *puzzle = pass.puzzle;
    threads.and(pass.failure.map_or(Ok(()), Err))
}
