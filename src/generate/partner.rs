//! Making the pair rule do the work of clues.
//!
//! A grid that is short of clues has many solutions, and each survives only if it differs from
//! the other grid everywhere. Relabelling or reordering one grid costs no clue and changes which
//! survive, so the search anneals over those symmetries until just one does.

use super::exchange::{Explorer, TUNED_AREA};
use super::transposition::Transposition;
use crate::puzzle::{Puzzle, Shape};
use crate::support::error::Result;

/// Symmetries tried before the search goes back to its last unique puzzle.
const STEPS_PER_ATTEMPT: usize = 1_500;
/// An attempt starts only from a puzzle with at most this many solutions.
const MOST_SOLUTIONS: usize = 3_000;
/// Clues that are tried for the start of an attempt.
const CLUES_SAMPLED: usize = 6;

/// A unique single grid and its copy with every digit one higher: a unique pair.
pub(super) fn doubled(single: &Puzzle, pair: Shape) -> Puzzle {
    let next = |&digit: &u16| if digit == 0 { 0 } else { digit % pair.side() as u16 + 1 };
    Puzzle::from_parts(
        pair,
        single.cells.iter().copied().chain(single.cells.iter().map(next)).collect(),
    )
}

impl Explorer<'_> {
    /// Lowers the clues of the maximal pair `current` until `self.work` reaches `until`.
    pub(super) fn lower_by_pair_rule(&mut self, current: &mut Puzzle, until: u64) -> Result<()> {
        while self.work < until {
            if let Some(fewer) = self.attempt(current, until)?.and_then(|unique| self.prune(unique))
            {
                *current = fewer;
            }
            for _ in 0..current.clue_count() {
                if let Some(next) = self.exchange(current) {
                    *current = next;
                }
            }
        }
        Ok(())
    }

    /// Takes one clue out, and looks for a symmetry that makes the pair unique again.
    fn attempt(&mut self, unique: &Puzzle, until: u64) -> Result<Option<Puzzle>> {
        let (mut start, mut solutions) = (None, MOST_SOLUTIONS);
        for cell in self.random.shuffled(unique.clues()).into_iter().take(CLUES_SAMPLED) {
            let fewer = unique.without(cell);
            if let Some(count) = self.count(&fewer, solutions) {
                (start, solutions) = (Some(fewer), count);
            }
        }
        let Some(mut puzzle) = start else { return Ok(None) };
        for _ in 0..STEPS_PER_ATTEMPT * unique.shape().area() / TUNED_AREA {
            self.control.check()?;
            if solutions == 1 || self.work >= until {
                break;
            }
            let (mut next, shape) = (puzzle.clone(), puzzle.shape());
            let grid = &mut next.cells[self.random.below(2) * shape.area()..][..shape.area()];
            Transposition::random(shape, self.random).apply(shape, grid);
            // Mostly no worse, at times twice as bad, seldom more.
            let mut tolerated = solutions;
            while self.random.one_in(4) {
                tolerated += tolerated.div_ceil(2);
            }
            if let Some(count @ 1..) = self.count(&next, tolerated) {
                (puzzle, solutions) = (next, count);
            }
        }
        Ok((solutions == 1).then_some(puzzle))
    }
}
