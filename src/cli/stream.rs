//! Running one job, or a stream of them in order.

use std::ops::ControlFlow;

use super::destination::check_for_readers;
use super::exit::Exit;
use crate::engine::Engine;
use crate::support::error::{Error, Result};
use crate::support::parallel;
use crate::support::stats::Progress;

/// Quick jobs are done so many at a time: handing one over costs more than doing it, even on one
/// thread.
const BATCH: usize = 64;

/// One job gets every thread; `many` get one each. The stream ends when time runs out or nobody
/// reads its results. `total` is for jobs that are counted out, and not read from a collection.
///
/// A job `is_quick` if it ends within milliseconds, and the next item can be had without waiting.
/// Its result may then be held back for those after it.
pub(super) fn run_each<T: Send, R: Send>(
    engine: &Engine,
    items: impl Iterator<Item = T> + Send,
    many: bool,
    total: Option<u64>,
    is_quick: impl Fn(&T) -> bool + Sync,
    work: impl Fn(&Engine, T) -> Result<R> + Sync,
    mut consume: impl FnMut(R) -> Result<Exit> + Send,
) -> Result<Exit> {
    let worker = if many { engine.for_stream() } else { engine.begin() };
    let jobs = if many { engine.jobs } else { 1 };
    let (mut worst, mut done) = (Exit::Done, 0);
    let (mut items, is_quick) = (items.peekable(), &is_quick);
    let batches = std::iter::from_fn(move || {
        let mut batch = vec![items.next()?];
        if is_quick(&batch[0]) {
            batch.extend(std::iter::from_fn(|| items.next_if(is_quick)).take(BATCH - 1));
        }
        Some(batch)
    });
    let work = |batch: Vec<T>| Ok(batch.into_iter().map(|item| work(&worker, item)).collect());
    let consume = |results: Vec<Result<R>>| {
        for result in results {
            worst = worst.max(consume(result?)?);
            done += 1;
        }
        if many {
            engine.report(Progress { unit: "puzzles", done, total, left: None });
        }
        Ok(if worst == Exit::OutOfTime || check_for_readers().is_err() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        })
    };
    parallel::in_order(jobs, batches, work, consume, || worker.control.stop())?;
    if many && worst == Exit::OutOfTime {
        // As an error, so that the answers to a part of a collection do not pass for them all.
        let total = total.ok_or_else(|| engine.control.check().err().unwrap_or(Error::TimedOut))?;
        if done < total {
            engine.stats.warn(format!("only {done} of the {total} puzzles were made"));
        }
    }
    Ok(worst)
}
