//! Making the pair rule do the work of clues.
//!
//! A grid that is short of clues has many solutions, and each survives only if it differs from
//! the other grid everywhere. Relabelling or reordering one grid costs no clue and changes which
//! survive, so the search anneals over those symmetries until just one does.

use super::exchange::Explorer;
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
    pub(super) fn entangle(&mut self, current: &mut Puzzle, until: u64) -> Result<()> {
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
        for _ in 0..STEPS_PER_ATTEMPT * unique.shape().area() / 81 {
            self.control.check()?;
            if solutions == 1 || self.work >= until {
                break;
            }
            let next = self.transformed(&puzzle);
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

    /// The puzzle with two digits, two lines, or two bands or stacks exchanged in one grid.
    fn transformed(&mut self, puzzle: &Puzzle) -> Puzzle {
        let shape = puzzle.shape();
        let (k, side) = (shape.k(), shape.side());
        let mut next = puzzle.clone();
        let grid = &mut next.cells[self.random.below(2) * shape.area()..][..shape.area()];
        let first = self.random.below(side);
        let (across, along) = if self.random.one_in(2) { (side, 1) } else { (1, side) };
        let mut swap_lines = |one: usize, other: usize| {
            (0..side).for_each(|step| {
                grid.swap(one * across + step * along, other * across + step * along);
            });
        };
        match self.random.below(10) {
            0 => {
                let (one, other) = (first / k, self.random.other_than(first / k, k));
                (0..k).for_each(|line| swap_lines(one * k + line, other * k + line));
            }
            1..=3 => swap_lines(first, first / k * k + self.random.other_than(first % k, k)),
            _ => {
                let digits =
                    [first, self.random.other_than(first, side)].map(|digit| digit as u16 + 1);
                for digit in grid.iter_mut().filter(|digit| digits.contains(digit)) {
                    *digit = digits[0] + digits[1] - *digit;
                }
            }
        }
        next
    }
}
