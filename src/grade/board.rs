//! A puzzle with its candidates, on which the deductions of one grade are made.
//!
//! Every deduction starts from a constraint that has just lost an option, so adding a clue costs
//! only as much as follows from it. More clues never undo a deduction, and so the order in which
//! deductions are made does not change where they end.

use super::constraints::Constraints;
use super::level::Grade;
use super::step::{Reason, Step};
use super::worklist::Worklist;
use crate::deduce::Bipartite;
use crate::puzzle::{Candidate, Digit, Digits, Puzzle, Shape};
use crate::support::bits::{Bits, Element};
use crate::support::control::Control;
use crate::support::error::Result;

/// Deductions that are tried between two looks at the clock.
const STEPS_PER_CHECK: u32 = 4_096;

#[derive(Debug)]
pub(crate) struct Board<const W: usize> {
    pub(super) constraints: Constraints,
    grade: Grade,
    /// What each constraint has left.
    pub(super) options: Vec<Bits<W>>,
    cells: Vec<u16>,
    holes: usize,
    candidates: usize,
    pub(super) contradicted: bool,
    /// Constraints that are down to one option.
    singles: Vec<u32>,
    /// Filled cells whose digit has yet to be ruled out of the other grid.
    twins: Vec<u32>,
    /// Constraints to look at for pairs and intersections.
    narrowed: Worklist,
    /// Houses and digits to look at for subsets and fish.
    pub(super) matchings: Worklist,
    pub(super) graph: Bipartite<W>,
    /// The deductions so far, if they are wanted.
    pub(super) steps: Option<Vec<Step>>,
}

impl<const W: usize> Board<W> {
    pub(crate) fn empty(shape: Shape, grade: Grade) -> Self {
        let constraints = Constraints::of(shape);
        let (rules, count) = (constraints.rules, constraints.count());
        let holes = rules.shape.cell_count();
        Self {
            constraints,
            grade,
            options: vec![Bits::below(rules.side); count],
            cells: vec![0; holes],
            holes,
            candidates: holes * rules.side,
            contradicted: false,
            singles: if rules.side == 1 { (0..holes as u32).collect() } else { Vec::new() },
            twins: Vec::new(),
            narrowed: Worklist::below(count),
            matchings: Worklist::below(rules.house_count() + rules.shape.grids() * rules.side),
            graph: Bipartite::new(rules.side),
            steps: None,
        }
    }

    /// The clues of a puzzle, with nothing deduced yet.
    pub(crate) fn of(grade: Grade, puzzle: &Puzzle) -> Self {
        let mut board = Self::empty(puzzle.shape(), grade);
        board.give(puzzle, puzzle.clues());
        board
    }

    /// An empty board of the same shape and grade.
    pub(crate) fn emptied(&self) -> Self {
        Self::empty(self.constraints.rules.shape, self.grade)
    }

    /// Becomes a copy of a board of the same shape, without allocating.
    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.options.copy_from_slice(&other.options);
        self.cells.copy_from_slice(&other.cells);
        (self.grade, self.contradicted) = (other.grade, other.contradicted);
        (self.holes, self.candidates) = (other.holes, other.candidates);
        self.singles.clone_from(&other.singles);
        self.twins.clone_from(&other.twins);
        self.narrowed.copy_from(&other.narrowed);
        self.matchings.copy_from(&other.matchings);
    }

    /// Allows the deductions of a higher grade from now on.
    pub(crate) fn raise(&mut self, grade: Grade) {
        if std::mem::replace(&mut self.grade, grade) == Grade::Easy {
            let open = (0..self.options.len()).filter(|&it| self.options[it].has_several());
            open.rev().for_each(|constraint| self.narrowed.push(constraint));
        } else {
            self.matchings.push_all();
        }
    }

    pub(crate) fn is_solved(&self) -> bool {
        self.holes == 0 && !self.contradicted
    }

    pub(crate) fn is_contradicted(&self) -> bool {
        self.contradicted
    }

    pub(crate) fn is_filled(&self, cell: usize) -> bool {
        self.cells[cell] != 0
    }

    /// The candidates that must still go before the board is solved.
    pub(crate) fn spare_candidates(&self) -> usize {
        self.candidates.saturating_sub(self.cells.len())
    }

    pub(crate) fn digits(&self, cell: usize) -> Digits<W> {
        Digits::new(self.options[cell].words())
    }

    pub(crate) fn to_puzzle(&self) -> Puzzle {
        Puzzle::from_parts(self.constraints.rules.shape, self.cells.clone())
    }

    /// Fills some cells with the digits that `source` has there.
    pub(crate) fn give(&mut self, source: &Puzzle, cells: impl IntoIterator<Item = usize>) {
        for cell in cells {
            self.place(source.candidate(cell));
        }
    }

    /// Fills a cell, and rules its digit out of its houses.
    pub(crate) fn place(&mut self, (cell, digit): Candidate) {
        self.contradicted |= !self.digits(cell).contains(digit);
        if self.contradicted || self.is_filled(cell) {
            return;
        }
        self.cells[cell] = digit.number();
        self.holes -= 1;
        // The constraints that this satisfies are settled at one go, and wait in no list.
        let (constraints, rules) = (self.constraints, self.constraints.rules);
        for other in self.settle(cell, digit.index()).members().map(Digit::at) {
            self.candidates -= 1;
            for (house, position) in constraints.homes(cell) {
                self.narrow(constraints.for_digit(house, other), position);
            }
        }
        for (house, position) in constraints.homes(cell) {
            for other in self.settle(constraints.for_digit(house, digit), position).members() {
                let other = rules.house(house)[other] as usize;
                self.candidates -= 1;
                self.narrow(other, digit.index());
                for (crossing, position) in constraints.homes(other).filter(|home| home.0 != house)
                {
                    self.narrow(constraints.for_digit(crossing, digit), position);
                }
            }
        }
        if rules.shape.is_pair() {
            self.twins.push(cell as u32);
        }
    }

    /// Returns whether the candidate was still there.
    #[inline]
    fn rule_out(&mut self, (cell, digit): Candidate) -> bool {
        let was_there = self.digits(cell).contains(digit);
        if was_there {
            self.candidates -= 1;
            self.narrow(cell, digit.index());
            for (house, position) in self.constraints.homes(cell) {
                self.narrow(self.constraints.for_digit(house, digit), position);
            }
        }
        was_there
    }

    /// Leaves a constraint one option, and returns the others.
    #[inline]
    fn settle(&mut self, constraint: usize, option: usize) -> Bits<W> {
        std::mem::replace(&mut self.options[constraint], Bits::only(option)) - Bits::only(option)
    }

    #[inline(always)]
    #[allow(
        clippy::inline_always,
        reason = "the innermost loop, which is otherwise left as a call"
    )]
    fn narrow(&mut self, constraint: usize, option: usize) {
        let left = self.options[constraint] - Bits::only(option);
        self.options[constraint] = left;
        if !left.has_several() {
            self.contradicted |= left.is_empty();
            self.singles.push(constraint as u32);
        } else if self.grade > Grade::Easy {
            self.narrowed.push(constraint);
        }
    }

    /// Makes every deduction of the grade.
    pub(crate) fn deduce(&mut self, control: &Control) -> Result<()> {
        self.deduce_until(control, |_| false)
    }

    /// Makes deductions, always one of the weakest kind that applies, until `is_enough` says so.
    pub(crate) fn deduce_until(
        &mut self,
        control: &Control,
        mut is_enough: impl FnMut(&Self) -> bool,
    ) -> Result<()> {
        let mut steps = 0_u32;
        while !self.contradicted {
            steps = steps.wrapping_add(1);
            if steps.is_multiple_of(STEPS_PER_CHECK) {
                control.check()?;
            }
            if let Some(constraint) = self.singles.pop() {
                if self.place_single(constraint as usize) && is_enough(self) {
                    break;
                }
            } else if let Some(cell) = self.twins.pop() {
                self.apply_pair_rule(cell as usize);
            } else if self.holes == 0 {
                break;
            } else if let Some(constraint) = self.narrowed.pop() {
                if self.options[constraint].has_several() {
                    self.apply_pairs_and_intersections(constraint);
                    if self.grade > Grade::Medium {
                        self.schedule_matchings(constraint);
                    }
                }
            } else if let Some(matching) = self.matchings.pop() {
                self.apply_subset_or_fish(matching);
            } else {
                break;
            }
        }
        Ok(())
    }

    /// Returns whether that filled a cell.
    #[inline]
    fn place_single(&mut self, constraint: usize) -> bool {
        let Some(option) = self.options[constraint].first() else { return false };
        let candidate = self.constraints.candidate(constraint, option);
        if self.is_filled(candidate.0) {
            return false;
        }
        self.place(candidate);
        if let Some(steps) = &mut self.steps {
            let reason = Reason::Single(self.constraints.get(constraint));
            steps.push(Step::new(self.constraints.rules.shape, reason, vec![candidate]));
        }
        true
    }

    fn apply_pair_rule(&mut self, cell: usize) {
        let twin = self.constraints.rules.twin(cell);
        let digit = Digit::of(self.cells[cell]);
        self.conclude(twin.map(|twin| (twin, digit)), || Reason::PairRule);
    }

    /// Rules candidates out, and records the step if any of them was still there.
    #[inline]
    pub(super) fn conclude(
        &mut self,
        candidates: impl IntoIterator<Item = Candidate>,
        reason: impl FnOnce() -> Reason,
    ) {
        let mut removed = Vec::new();
        for candidate in candidates {
            if self.rule_out(candidate) && self.steps.is_some() {
                removed.push(candidate);
            }
        }
        if let Some(steps) = self.steps.as_mut().filter(|_| !removed.is_empty()) {
            steps.push(Step::new(self.constraints.rules.shape, reason(), removed));
        }
    }
}
