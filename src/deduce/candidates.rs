//! The digits that each cell may still hold.

use super::propagate::Propagator;
use crate::puzzle::{Candidate, Digit, Digits, Puzzle, Rules, Shape};
use crate::support::bits::{self, Element, with_width};

/// Deduction has met a contradiction, so there is no solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Refuted;

/// Candidate sets for a whole puzzle.
///
/// A method that returns `false` has met a contradiction, and the sets then mean nothing.
#[derive(Clone, Debug)]
pub(crate) struct Candidates {
    pub(crate) rules: &'static Rules,
    width: usize,
    pub(crate) words: Vec<u64>,
    pub(crate) propagator: Propagator,
}

impl Candidates {
    fn blank(shape: Shape) -> Self {
        let (rules, width) = (Rules::of(shape), with_width!(shape.side(), W => W));
        let words = vec![0; width * shape.cell_count()];
        Self { rules, width, words, propagator: Propagator::new(rules) }
    }

    /// What naked and hidden singles leave of a puzzle.
    pub(crate) fn of(puzzle: &Puzzle) -> Result<Self, Refuted> {
        Self::excluding(puzzle, None)
    }

    /// The same, with one candidate ruled out.
    pub(crate) fn excluding(puzzle: &Puzzle, excluded: Option<Candidate>) -> Result<Self, Refuted> {
        let mut this = Self::blank(puzzle.shape());
        let consistent = with_width!(this.rules.side, W => {
            this.propagator.start::<W>(this.words.as_chunks_mut().0, &puzzle.cells)
        }) && excluded.is_none_or(|(cell, digit)| this.remove(cell, digit))
            && this.propagate();
        consistent.then_some(this).ok_or(Refuted)
    }

    /// Exactly these candidates, with nothing propagated.
    pub(crate) fn listed(shape: Shape, candidates: impl IntoIterator<Item = Candidate>) -> Self {
        let mut this = Self::blank(shape);
        for (cell, digit) in candidates {
            let (word, bit) = this.locate(cell, digit);
            this.words[word] |= bit;
        }
        this
    }

    /// Rules a digit out. Its consequences wait for [`Self::propagate`].
    pub(crate) fn remove(&mut self, cell: usize, digit: Digit) -> bool {
        !self.allows(cell, digit)
            || with_width!(self.rules.side, W => {
                let left = self.set::<W>(cell) - Digits::only(digit);
                self.propagator.narrow(self.words.as_chunks_mut().0, cell, left)
            })
    }

    /// Puts a digit in a cell, and propagates.
    pub(crate) fn place(&mut self, cell: usize, digit: Digit) -> bool {
        self.allows(cell, digit)
            && with_width!(self.rules.side, W => {
                self.propagator.narrow::<W>(self.words.as_chunks_mut().0, cell, Digits::only(digit))
            })
            && self.propagate()
    }

    /// What singles leave after these placements. `None` on a contradiction.
    pub(crate) fn with(&self, placements: &[Candidate]) -> Option<Self> {
        let mut this = self.clone();
        placements.iter().all(|&(cell, digit)| this.place(cell, digit)).then_some(this)
    }

    /// The same after ruling these out.
    pub(crate) fn without(&self, candidates: impl IntoIterator<Item = Candidate>) -> Option<Self> {
        let mut this = self.clone();
        let consistent = candidates.into_iter().all(|(cell, digit)| this.remove(cell, digit));
        (consistent && this.propagate()).then_some(this)
    }

    pub(crate) fn propagate(&mut self) -> bool {
        with_width!(self.rules.side, W => self.propagator.run::<W>(self.words.as_chunks_mut().0))
    }

    /// `W` must be the width for this side.
    #[inline]
    pub(super) fn set<const W: usize>(&self, cell: usize) -> Digits<W> {
        Digits::new(self.words.as_chunks().0[cell])
    }

    /// The word that holds a candidate, and its bit there.
    #[inline]
    fn locate(&self, cell: usize, digit: Digit) -> (usize, u64) {
        (cell * self.width + digit.index() / 64, 1 << (digit.index() % 64))
    }

    #[inline]
    pub(crate) fn allows(&self, cell: usize, digit: Digit) -> bool {
        let (word, bit) = self.locate(cell, digit);
        self.words[word] & bit != 0
    }

    #[inline]
    pub(crate) fn digits(&self, cell: usize) -> impl Iterator<Item = Digit> + '_ {
        bits::members(&self.words[cell * self.width..][..self.width])
    }

    #[inline]
    pub(crate) fn count(&self, cell: usize) -> usize {
        with_width!(self.rules.side, W => self.set::<W>(cell).len())
    }

    /// How many of the cell's candidates are smaller than `digit`.
    #[inline]
    pub(crate) fn rank(&self, cell: usize, digit: Digit) -> usize {
        with_width!(self.rules.side, W => (self.set::<W>(cell) & Digits::below(digit.index())).len())
    }

    #[inline]
    pub(crate) fn is_open(&self, cell: usize) -> bool {
        with_width!(self.rules.side, W => self.set::<W>(cell).has_several())
    }

    /// The candidates of all open cells.
    pub(crate) fn open_count(&self) -> usize {
        let cells = 0..self.rules.shape.cell_count();
        with_width!(self.rules.side, W => {
            cells.map(|cell| self.set::<W>(cell)).filter(|set| set.has_several()).map(Digits::len).sum()
        })
    }

    pub(crate) fn is_solved(&self) -> bool {
        !(0..self.rules.shape.cell_count()).any(|cell| self.is_open(cell))
    }

    /// The decided cells, with holes for the open ones.
    pub(crate) fn decided(&self) -> Puzzle {
        let shape = self.rules.shape;
        let cells = with_width!(self.rules.side, W => {
            let only = |set: Digits<W>| set.members().next().filter(|_| !set.has_several());
            (0..shape.cell_count()).map(|cell| only(self.set(cell)).map_or(0, Digit::number)).collect()
        });
        Puzzle::from_parts(shape, cells)
    }
}
