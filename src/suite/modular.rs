//! Puzzles that a sum modulo k refutes, and their satisfiable twins.
//!
//! Each box has a residue, and its holes are where row + column has that residue modulo k. The first
//! k digits are missing, and the others fill the rest. A digit's rows and columns add up to 0
//! modulo k, so a missing digit fits only if the residues do too.

use super::recipe::Hardness;
use crate::puzzle::{Constraint, Digit, Puzzle, Rules, Shape};
use crate::sums::Weights;
use crate::support::bits::Element;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::random::Random;

/// At each hardness, the clues that each missing digit gets, and whether the last are scattered.
/// A round of clues fills one box. Scattered over a band, it takes more candidates from the others.
const ROUNDS: [(usize, bool); Hardness::STEPS] = [
    (6, false),
    (5, true),
    (5, false),
    (4, true),
    (4, false),
    (3, true),
    (3, false),
    (2, true),
    (1, true),
    (1, false),
];
/// The k that `ROUNDS` is for. Others get it in proportion.
const TUNED_K: usize = 6;
/// For each digit, the sweeps over a stack before it is given up.
const SWEEPS_PER_DIGIT: usize = 100;

/// Full grids and their holes. Rows, columns and digits count from 0, as if they were not shuffled.
pub(super) struct Pattern {
    shape: Shape,
    k: usize,
    /// One grid. Unless the residues add up, it has the missing digits twice in some columns.
    digits: Vec<usize>,
    /// What each row, column and digit becomes in the puzzle.
    shuffled: [Vec<usize>; 3],
}

impl Pattern {
    /// One attempt, for square boxes.
    pub(super) fn attempt(
        shape: Shape,
        is_satisfiable: bool,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Self>> {
        let (k, side) = (shape.k(), shape.side());
        let mut orders = || (0..k).map(|_| random.shuffled(0..k)).collect::<Vec<_>>();
        let (rows, columns) = (orders(), orders());
        let mut digits = vec![0; shape.area()];
        for band in 0..k {
            // Each group of k - 1 digits goes down one row from box to box, which suits the rows.
            let others = random.shuffled(k..side);
            for stack in 0..k {
                // The lower left box gets no clues, so it can be the one that is off.
                let off = usize::from(!is_satisfiable && (band, stack) == (k - 1, 0));
                let (first_row, first_column) = (rows[band][stack], columns[stack][band] + off);
                for (missing, row) in (0..k).map(|step| (step, (first_row + step) % k)) {
                    let group = &others[(row + stack) % k * (k - 1)..][..k - 1];
                    let start = (band * k + row) * side + stack * k;
                    let mut part = group.to_vec();
                    part.insert((first_column + k - missing) % k, missing);
                    digits[start..start + k].copy_from_slice(&part);
                }
            }
        }
        for stack in 0..k {
            if !sort_out_columns(&mut digits, k, stack, random, control)? {
                return Ok(None);
            }
        }
        let mut lines = || {
            let groups = random.shuffled(0..k).into_iter();
            groups.flat_map(|group| random.shuffled(group * k..(group + 1) * k)).collect()
        };
        let shuffled = [lines(), lines(), random.shuffled(0..side)];
        Ok(Some(Self { shape, k, digits, shuffled }))
    }

    /// The cells of missing digits to give. Without its last ones, the list makes a harder puzzle.
    pub(super) fn hints(&self, hardness: Hardness) -> Vec<usize> {
        let (k, (rounds, is_scattered)) = (self.k, ROUNDS[hardness.index()]);
        let count = (rounds * k * k).div_ceil(TUNED_K);
        let hint = |number: usize| {
            let (band, missing) = (number / k, number % k);
            let is_last = band + 1 == count.div_ceil(k);
            let stack = band + if is_scattered && is_last { missing % (k - band) } else { 0 };
            let places =
                (0..k * k).map(|position| self.shape.boxes().cell(band * k + stack, position));
            places
                .map(|[row, column]| row * k * k + column)
                .find(|&cell| self.digits[cell] == missing)
        };
        (0..count).filter_map(hint).collect()
    }

    pub(super) fn puzzle(&self, hints: &[usize]) -> Puzzle {
        self.grids(|cell| self.digits[cell] >= self.k || hints.contains(&cell))
    }

    pub(super) fn solution(&self) -> Puzzle {
        self.grids(|_| true)
    }

    /// A second grid has the next missing digit for each missing one, and likewise for the others.
    fn grids(&self, is_given: impl Fn(usize) -> bool) -> Puzzle {
        let (k, side, mut puzzle) = (self.k, self.shape.side(), Puzzle::empty(self.shape));
        for cell in (0..self.shape.area()).filter(|&cell| is_given(cell)) {
            let digit = self.digits[cell];
            let (first, count) = if digit < k { (0, k) } else { (k, side - k) };
            for grid in 0..self.shape.grids() {
                puzzle.cells[grid * self.shape.area() + self.cell(cell)] =
                    self.digit(first + (digit - first + grid) % count).number();
            }
        }
        puzzle
    }

    /// For one missing digit: a row or a column weighs its number, and a box cancels its residue.
    pub(super) fn weights(&self) -> Weights {
        let (k, side, rules) = (self.k, self.shape.side(), Rules::of(self.shape));
        let mut weights = vec![0; rules.house_count()];
        for cell in (0..self.shape.area()).filter(|&cell| self.digits[cell] < k) {
            let (row, column) = (cell / side, cell % side);
            let own = [row % k, column % k, (k - (row + column) % k) % k];
            for (&house, weight) in rules.homes(self.cell(cell)).iter().zip(own) {
                weights[usize::from(house)] = weight as i32;
            }
        }
        let digit = self.digit(0);
        let constraints = (0..).map(|house| Constraint::House { house, digit });
        Weights::modular(k as u32, constraints.zip(weights))
    }

    fn cell(&self, cell: usize) -> usize {
        let (side, [rows, columns, _]) = (self.shape.side(), &self.shuffled);
        rows[cell / side] * side + columns[cell % side]
    }

    fn digit(&self, digit: usize) -> Digit {
        let [_, _, digits] = &self.shuffled;
        Digit::at(digits[digit])
    }
}

/// Swaps digits from k up within a row of a box, until none is twice in a column of the stack.
/// False if that takes too long, for it may be impossible.
fn sort_out_columns(
    digits: &mut [usize],
    k: usize,
    stack: usize,
    random: &mut Random,
    control: &Control,
) -> Result<bool> {
    let side = k * k;
    let cells = (0..side).flat_map(|row| (0..k).map(move |step| row * side + stack * k + step));
    let cells: Vec<usize> = cells.filter(|&cell| digits[cell] >= k).collect();
    let mut copies = vec![vec![0; k]; side];
    for &cell in &cells {
        copies[digits[cell]][cell % k] += 1;
    }
    for _ in 0..SWEEPS_PER_DIGIT * side {
        control.check()?;
        let mut is_done = true;
        for &cell in &cells {
            let (digit, from) = (digits[cell], cell % k);
            if copies[digit][from] == 1 {
                continue;
            }
            is_done = false;
            let mut to = random.other_than(from, k);
            if random.one_in(2) {
                while copies[digit][to] > 0 {
                    to = (to + 1) % k;
                }
            }
            let other = digits[cell - from + to];
            let made = usize::from(copies[digit][to] > 0) + usize::from(copies[other][from] > 0);
            let mended = 1 + usize::from(copies[other][to] > 1);
            if other >= k && (made <= mended || random.one_in(side)) {
                digits.swap(cell, cell - from + to);
                for (digit, from, to) in [(digit, from, to), (other, to, from)] {
                    copies[digit][from] -= 1;
                    copies[digit][to] += 1;
                }
            }
        }
        if is_done {
            return Ok(true);
        }
    }
    Ok(false)
}
