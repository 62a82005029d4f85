//! Bit-parallel backtracking for 9×9 grids and pairs, on the widest vectors that the processor has.
//!
//! Every width makes the same guesses, so the solutions come in the same order on any machine.

#![allow(clippy::inline_always, reason = "only inlined code gets the caller's vector instructions")]

mod chutes;
mod count;
mod grid;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub(crate) use count::StepCounter;
use fearless_simd::{Level, Simd, dispatch};
use grid::{AREA, Grid, SIDE};

use super::backtrack::End;
use crate::puzzle::{Candidate, Puzzle, Shape};
use crate::support::bits::Element;

/// Enough for most searches, and small enough for the allocator's cache of blocks.
const USUAL_GRIDS: usize = 5;

/// A search that can go on after each solution.
pub(crate) struct BandSearch<'a> {
    puzzle: &'a Puzzle,
    /// The guesses allowed without a new solution.
    patience: u64,
    level: Level,
    /// The branches that are still to be searched, as a grid or two each. The last is next.
    branches: Vec<Grid>,
    pub(crate) guesses: u64,
}

impl<'a> BandSearch<'a> {
    pub(crate) fn takes(shape: Shape) -> bool {
        shape.side() == SIDE && !shape.is_diagonal()
    }

    /// Searches a puzzle that it [takes](Self::takes), with one candidate ruled out.
    pub(crate) fn new(puzzle: &'a Puzzle, excluded: Option<Candidate>, patience: u64) -> Self {
        Self::at(Level::new(), puzzle, excluded, patience)
    }

    #[inline]
    fn at(level: Level, puzzle: &'a Puzzle, excluded: Option<Candidate>, patience: u64) -> Self {
        let mut branches = Vec::with_capacity(USUAL_GRIDS);
        dispatch!(level, simd => {
            for clues in puzzle.cells.as_chunks().0 {
                branches.push(Grid::new(simd, clues));
            }
            if let Some((cell, digit)) = excluded {
                branches[cell / AREA].remove(simd, cell % AREA, digit.index());
            }
        });
        Self { puzzle, patience, level, branches, guesses: 0 }
    }

    /// The next solution, or why there is none to give.
    pub(crate) fn next_solution(&mut self) -> Result<Puzzle, End> {
        dispatch!(self.level, simd => self.search(simd))
    }

    #[inline(always)]
    fn search<S: Simd>(&mut self, simd: S) -> Result<Puzzle, End> {
        let (shape, last_success) = (self.puzzle.shape(), self.guesses);
        while let Some(top) = self.branches.len().checked_sub(shape.grids()) {
            if !propagate(simd, &mut self.branches[top..]) {
                self.branches.truncate(top);
            } else if guess(simd, &mut self.branches, top, 0..shape.grids()) {
                self.guesses += 1;
                if self.guesses - last_success > self.patience {
                    return Err(End::GaveUp);
                }
            } else {
                let mut solution = self.puzzle.clone();
                for (grid, cells) in
                    self.branches.drain(top..).zip(solution.cells.as_chunks_mut().0)
                {
                    grid.write(cells);
                }
                return Ok(solution);
            }
        }
        Err(End::Exhausted)
    }
}

/// Splits the last branch, which starts at `top`, by a cell of one of these grids. False if they
/// have no open cell.
#[inline(always)]
fn guess<S: Simd>(simd: S, branches: &mut Vec<Grid>, top: usize, grids: Range<usize>) -> bool {
    let (mut best, end) = (None, branches.len());
    for index in grids {
        best = best
            .max(branches[top + index].best_cell(simd).map(|(score, cell)| (score, index, cell)));
    }
    let Some((_, index, cell)) = best else { return false };
    let digit = branches[top + index].digits(cell).trailing_zeros() as usize;
    branches.extend_from_within(top..);
    branches[top + index].remove(simd, cell, digit);
    branches[end + index].place(simd, cell, digit);
    true
}

/// Deduces in each grid in turn, until the pair rule gives the next one nothing new.
#[inline(always)]
fn propagate<S: Simd>(simd: S, grids: &mut [Grid]) -> bool {
    let mut turn = 0;
    while grids[turn % 2].propagate(simd) {
        let Ok([done, next]) = grids.get_disjoint_mut([turn % 2, 1 - turn % 2]) else {
            return true;
        };
        if !next.differ_from(simd, done) && turn > 0 {
            return true;
        }
        turn += 1;
    }
    false
}
