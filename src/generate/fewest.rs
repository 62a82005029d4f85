//! `--effort`: from a maximal puzzle to one with fewer clues.

use super::exchange::{Explorer, LISTING_MAX_SIDE};
use super::full_grid::full_grids;
use super::generator::{Generator, ran_to_the_end};
use super::options::Generated;
use super::order::Order;
use super::partner;
use super::removal::remove_clues;
use crate::engine::{Verdict, internal_fault};
use crate::puzzle::Puzzle;
use crate::support::error::Result;
use crate::support::random::Random;
use crate::support::stats::Progress;

/// The guesses of effort 1, for 4×4 and for larger boards.
const FIRST_EFFORT: [u64; 2] = [30_000, 350_000];
/// Its rounds where solutions cannot be listed.
const FIRST_REFILLS: u64 = 10;
/// The search runs in this many slices, and reports its progress between them.
const SLICES: u64 = 10;

impl Generator<'_> {
    /// With a `pool`, the result keeps to those clues, and so to the solution.
    pub(super) fn with_fewer_clues(
        self,
        made: Generated,
        pool: Option<&Puzzle>,
        effort: u8,
        random: &mut Random,
    ) -> Result<Generated> {
        let side = made.puzzle.shape().side();
        if effort == 0 || side == 1 || !made.maximal {
            return Ok(made);
        }
        let scale = 10_u64.pow(u32::from(effort - 1));
        let mut best = made;
        let outcome = self.0.stats.phases.time("seeking fewer clues", || {
            if side > LISTING_MAX_SIDE {
                return self.refill_and_sweep(&mut best, pool, FIRST_REFILLS * scale, random);
            }
            let mut explorer = Explorer { random, control: &self.0.control, pool, work: 0 };
            self.explore(&mut best, &mut explorer, FIRST_EFFORT[usize::from(side > 4)] * scale)
        });
        best.finished = ran_to_the_end(outcome)?;
        Ok(best)
    }

    fn explore(self, best: &mut Generated, explorer: &mut Explorer<'_>, budget: u64) -> Result<()> {
        let shape = best.puzzle.shape();
        let may_use_pair_rule = shape.is_pair() && explorer.pool.is_none();
        let mut current = best.puzzle.clone();
        let mut single = None;
        for slice in 0..SLICES {
            let left = Some((best.puzzle.clue_count(), "clue"));
            self.0.report(Progress { unit: "rounds", done: slice, total: Some(SLICES), left });
            let until = budget / SLICES * (slice + 1);
            let outcome = if !may_use_pair_rule {
                explorer.walk(&mut current, until)
            } else if slice < SLICES / 2 {
                // One grid with few clues is much cheaper to find than two, and serves for both.
                if single.is_none() {
                    single = full_grids(shape.one_grid(), explorer.random, &self.0.control)?
                        .and_then(|grid| explorer.prune(grid));
                }
                let Some(single) = &mut single else { continue };
                let outcome = explorer.walk(single, until);
                current = explorer.prune(partner::doubled(single, shape)).unwrap_or(current);
                outcome
            } else {
                explorer.lower_by_pair_rule(&mut current, until)
            };
            if current.clue_count() < best.puzzle.clue_count() {
                *best = self.confirmed(&current)?;
            }
            outcome.and_then(|()| self.0.control.check())?;
        }
        Ok(())
    }

    /// Proves a find of the search unique and maximal again, with the solver that the user chose.
    fn confirmed(self, found: &Puzzle) -> Result<Generated> {
        match self.prove(|engine| engine.check(found))? {
            Verdict::Maximal { solution } => {
                let made =
                    Generated { puzzle: found.clone(), solution, maximal: true, finished: true };
                self.confirm_unique(&made).map(|()| made)
            }
            verdict => Err(internal_fault(format!(
                "the search's puzzle is {}, not maximal",
                verdict.name()
            ))),
        }
    }

    /// For large boards: put a few clues back, and offer the old ones for removal before the new.
    fn refill_and_sweep(
        self,
        best: &mut Generated,
        pool: Option<&Puzzle>,
        rounds: u64,
        random: &mut Random,
    ) -> Result<()> {
        let quiet = self.0.for_stream().jobs(self.0.jobs);
        let solution = best.solution.clone();
        let pool = pool.unwrap_or(&solution);
        for round in 0..rounds {
            self.0.report(Progress {
                unit: "rounds",
                done: round,
                total: Some(rounds),
                left: Some((best.puzzle.clue_count(), "clue")),
            });
            let mut added = random.shuffled(pool.differences(&best.puzzle));
            added.truncate(pool.shape().boxes().order());
            if added.is_empty() {
                break;
            }
            let mut order = Order::Sweep.arrange(&best.puzzle, random).concat();
            order.extend(added);
            let mut puzzle = pool.only(order.iter().copied());
            remove_clues(&quiet, &mut puzzle, &solution, &[order])?;
            if puzzle.clue_count() <= best.puzzle.clue_count() {
                let found = Generated { puzzle, ..best.clone() };
                self.confirm_unique(&found)?;
                *best = found;
            }
        }
        Ok(())
    }
}
