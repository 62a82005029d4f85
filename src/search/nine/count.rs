//! Counting 9×9 solutions in steps of bounded work.
//!
//! Guesses split the search until its grids can be counted whole: each by its bands and stacks, or
//! a pair by listing each grid's own solutions and testing all pairs of those.

use std::array::from_fn;
use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u64x8};

use super::grid::{AREA, Grid, SIDE};
use super::{chutes, guess, propagate};
use crate::deduce::Candidates;
use crate::puzzle::{Candidate, Digit};
use crate::support::bits::Element;

/// Work is in units of about a nanosecond. In unit tests, small puzzles take many steps too.
const WORK_PER_STEP: u64 = if cfg!(test) { 1_000 } else { 10_000_000 };
const WORK_PER_GUESS: u64 = 100;
/// What a solution costs if it is found by guesses.
const WORK_PER_SOLUTION: u64 = 200;
/// A step with so many guesses and no solution is stuck.
const PATIENCE: u64 = WORK_PER_STEP / WORK_PER_GUESS / 2;
/// With more spare candidates, a grid is quicker to count by its bands and stacks than by guesses.
const FEW_CANDIDATES: u32 = 60;
/// The most solutions of one grid that are listed. With far fewer, each gets a branch of its own.
const LONG_LIST: u64 = 1 << 16;
const SHORT_LIST: u64 = 64;
/// Testing more pairs at once is a little quicker, but leaves the other threads nothing to do.
const MOST_PAIRS: u64 = 1 << 28;
/// The solutions of one grid that are tested at once: the bits of a `u64x8`.
const BLOCK: usize = 512;
/// In place of the count of a grid that must be split first.
const TOO_MANY: u64 = u64::MAX;

pub(crate) struct StepCounter {
    pub(super) level: Level,
    pub(super) work_per_step: u64,
    work: u64,
    /// The work that testing all pairs may still waste. It is slow if the pair rule leaves few of
    /// them, so it gets only what it has saved, and a share of the work on guesses.
    pub(super) credit: i64,
}

pub(crate) struct Step {
    pub(crate) solutions: u64,
    /// The branches that are not counted yet, each as the candidates that it rules out.
    pub(crate) rest: Vec<Vec<Candidate>>,
    /// Whether it guessed long in vain, so that the rest may need clause learning.
    pub(crate) is_stuck: bool,
}

/// What became of a branch.
enum Attempt {
    Counted(u64),
    /// It must be split, by a cell of one of these grids.
    TooLarge(Range<usize>),
}

impl StepCounter {
    pub(crate) fn new() -> Self {
        Self {
            level: Level::new(),
            work_per_step: WORK_PER_STEP,
            work: 0,
            credit: 2 * WORK_PER_STEP as i64,
        }
    }

    pub(crate) fn step(&mut self, candidates: &Candidates) -> Step {
        dispatch!(self.level, simd => self.search(simd, candidates))
    }

    #[inline(always)]
    fn search<S: Simd>(&mut self, simd: S, candidates: &Candidates) -> Step {
        let shape = candidates.rules.shape;
        let all =
            (0..shape.cell_count()).flat_map(|cell| Digit::all(SIDE).map(move |it| (cell, it)));
        let mut branches = vec![Grid::new(simd, &[0; AREA]); shape.grids()];
        for (cell, digit) in all.clone().filter(|&(cell, digit)| !candidates.allows(cell, digit)) {
            branches[cell / AREA].remove(simd, cell % AREA, digit.index());
        }
        let (mut total, mut guesses, end) = (0_u64, 0, self.work + self.work_per_step);
        while let Some(top) = branches.len().checked_sub(shape.grids())
            && self.work < end
        {
            guesses += 1;
            self.work += WORK_PER_GUESS;
            self.credit += (WORK_PER_GUESS / 4) as i64;
            match self.attempt(simd, &mut branches[top..]) {
                Attempt::Counted(count) => {
                    total = total.saturating_add(count);
                    branches.truncate(top);
                }
                Attempt::TooLarge(grids) => {
                    let is_split = guess(simd, &mut branches, top, grids);
                    assert!(is_split, "a grid that is too large has an open cell");
                }
            }
        }
        let ruled_out = |grids: &[Grid]| {
            let lacks = |&(cell, digit): &Candidate| {
                grids[cell / AREA].digits(cell % AREA) >> digit.index() & 1 == 0
            };
            all.clone().filter(lacks).collect()
        };
        let rest = branches.chunks(shape.grids()).map(ruled_out).collect();
        Step { solutions: total, rest, is_stuck: total == 0 && guesses > PATIENCE }
    }

    #[inline(always)]
    fn attempt<S: Simd>(&mut self, simd: S, grids: &mut [Grid]) -> Attempt {
        if !propagate(simd, grids) {
            return Attempt::Counted(0);
        }
        // Grids that share no candidate cannot break the pair rule.
        let overlap = matches!(&*grids, [one, other] if one.overlaps(other));
        if overlap && self.credit < 0 {
            return Attempt::TooLarge(0..2);
        }
        let (before, mut counts) = (self.work, [1; 2]);
        for (grid, count) in grids.iter().zip(&mut counts) {
            *count = self.count_grid(simd, grid).unwrap_or(TOO_MANY);
        }
        let larger = usize::from(counts[1] > counts[0]);
        let (few, many) = (counts[1 - larger], counts[larger]);
        let attempt = match (few, many) {
            (0, _) => Attempt::Counted(0),
            (_, TOO_MANY) if overlap => Attempt::TooLarge(0..2),
            (_, TOO_MANY) => Attempt::TooLarge(larger..larger + 1),
            _ if !overlap => return Attempt::Counted(few.saturating_mul(many)),
            _ if many > LONG_LIST || few * many > MOST_PAIRS => {
                let grid = if few < SHORT_LIST { 1 - larger } else { larger };
                Attempt::TooLarge(grid..grid + 1)
            }
            _ => {
                let count = self.count_pairs(simd, [&grids[1 - larger], &grids[larger]]);
                self.credit += (count * WORK_PER_SOLUTION) as i64;
                Attempt::Counted(count)
            }
        };
        self.credit -= (self.work - before) as i64;
        attempt
    }

    /// `None` if the grid has too many solutions for one step.
    #[inline(always)]
    fn count_grid<S: Simd>(&mut self, simd: S, grid: &Grid) -> Option<u64> {
        if grid.spare_candidates() > FEW_CANDIDATES {
            return chutes::count(&from_fn(|cell| grid.digits(cell)), &mut self.work);
        }
        let mut count = 0;
        self.visit_solutions(simd, grid, |_| count += 1);
        Some(count)
    }

    /// Tests each solution of the first grid against a block of the second's, as bitsets.
    #[inline(always)]
    fn count_pairs<S: Simd>(&mut self, simd: S, grids: [&Grid; 2]) -> u64 {
        let is_shared = |&cell: &usize| grids[0].digits(cell) & grids[1].digits(cell) != 0;
        let cells: Vec<usize> = (0..AREA).filter(is_shared).collect();
        // A solution is listed as the index of its candidate in each of those cells.
        let mut lists = [Vec::new(), Vec::new()];
        for (grid, list) in grids.into_iter().zip(&mut lists) {
            self.visit_solutions(
                simd,
                grid,
                #[inline(always)]
                |solution| {
                    let mut digits = [0; AREA];
                    solution.write(&mut digits);
                    let indexed = cells.iter().enumerate();
                    list.extend(indexed.map(|(at, &cell)| (at * SIDE) as u16 + digits[cell] - 1));
                },
            );
        }
        let mut count = 0;
        for block in lists[1].chunks(BLOCK * cells.len()) {
            // By candidate: the solutions in the block that have it.
            let mut holders = vec![u64x8::splat(simd, 0); cells.len() * SIDE];
            for (index, solution) in block.chunks(cells.len()).enumerate() {
                for &candidate in solution {
                    holders[usize::from(candidate)][index / 64] |= 1 << (index % 64);
                }
            }
            let size = (block.len() / cells.len()) as u64;
            for solution in lists[0].chunks(cells.len()) {
                let mut clashes = u64x8::splat(simd, 0);
                for &candidate in solution {
                    clashes |= holders[usize::from(candidate)];
                }
                // A loop, since an iterator's `sum` is compiled without the processor's features.
                count += size;
                for word in clashes.as_slice() {
                    count -= u64::from(word.count_ones());
                }
            }
            self.work += lists[0].len() as u64 / 2;
        }
        count
    }

    #[inline(always)]
    fn visit_solutions<S: Simd>(&mut self, simd: S, grid: &Grid, mut visit: impl FnMut(&Grid)) {
        let mut branches = vec![*grid];
        while let Some(top) = branches.len().checked_sub(1) {
            self.work += WORK_PER_GUESS;
            if !branches[top].propagate(simd) {
                branches.pop();
            } else if !guess(simd, &mut branches, top, 0..1) {
                visit(&branches[top]);
                branches.pop();
            }
        }
    }
}
