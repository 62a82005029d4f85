//! Clauses for the caller's own sink, and the map that leads back from its variables.

use super::{EncodeOptions, Formula};
use crate::puzzle::{Cell, Digit, Puzzle, Verified};
use crate::sat::shuffle::Renaming;
use crate::sat::{Cnf, Lit, Model, Sink, Var};
use crate::support::control::Control;
use crate::support::error::{Error, Result};

struct Callback<F>(F);

impl<F: FnMut(&[Lit])> Sink for Callback<F> {
    fn clause(&mut self, literals: &[Lit]) -> Result<()> {
        (self.0)(literals);
        Ok(())
    }
}

/// Hands `sink` the clauses that [`encode`](crate::encode) would write, in the same order.
///
/// ```
/// use sudoku_pair::{Cell, EncodeOptions, Puzzle, Shape, encode_clauses};
///
/// let mut clauses = Vec::new();
/// let puzzle = Puzzle::empty(Shape::pair(3)?);
/// let map = encode_clauses(&puzzle, &EncodeOptions::default(), |c| clauses.push(c.to_vec()))?;
/// assert_eq!((map.variable_count(), clauses.len()), (1458, 21789));
///
/// let cell = Cell { grid: 0, row: 1, column: 0 };
/// let literal = map.literal(cell, 5).unwrap();
/// assert_eq!((literal.to_dimacs(), map.placement(literal)), (86, Some((cell, 5))));
/// # Ok::<(), sudoku_pair::Error>(())
/// ```
///
/// # Errors
/// If the grids to block are no solution, or the formula is too large to shuffle.
pub fn encode_clauses(
    puzzle: &Puzzle,
    options: &EncodeOptions,
    sink: impl FnMut(&[Lit]),
) -> Result<VariableMap> {
    let formula = Formula::new(puzzle, options)?;
    let count = formula.emit(&mut Callback(sink), &Control::default()).map_err(Error::published)?;
    let renaming = formula.shuffle.map(|seed| Renaming::new(seed, count));
    let renamings = renaming.map(|renaming| (renaming.inverse(), renaming));
    Ok(VariableMap { formula, count, renamings })
}

/// Which literal of a formula says that a cell holds a digit, whatever the options were.
#[derive(Clone, Debug)]
pub struct VariableMap {
    formula: Formula,
    count: usize,
    /// For a shuffled formula: the way back, and the way there.
    renamings: Option<(Renaming, Renaming)>,
}

impl VariableMap {
    /// The number of variables, with the helpers of the at-most-one scheme.
    #[must_use]
    pub fn variable_count(&self) -> usize {
        self.count
    }

    /// The literal that is true when `cell` holds `digit`.
    ///
    /// `None` outside the puzzle, and in a reduced formula for whatever the clues decide.
    #[must_use]
    pub fn literal(&self, cell: Cell, digit: u16) -> Option<Lit> {
        let shape = self.formula.puzzle.shape();
        let cell = shape.index(cell).filter(|_| (1..=shape.side()).contains(&digit.into()))?;
        let literal = self.formula.variables.get((cell, Digit::of(digit))).map(Var::positive)?;
        Some(self.renamings.as_ref().map_or(literal, |(_, there)| there.apply(literal)))
    }

    /// The inverse of [`Self::literal`]. `None` for the negation of such a literal, and for a helper.
    #[must_use]
    pub fn placement(&self, literal: Lit) -> Option<(Cell, u16)> {
        let literal = Some(literal).filter(|literal| literal.var().index() < self.count)?;
        let plain = self.renamings.as_ref().map_or(literal, |(back, _)| back.apply(literal));
        let (cell, digit) =
            self.formula.variables.meaning(plain.var()).filter(|_| plain.is_positive())?;
        Some((self.formula.puzzle.shape().cell(cell), digit.number()))
    }

    /// The grids that a model describes, checked against the rules and the clues.
    ///
    /// # Errors
    /// If they are no solution, or the one that was blocked.
    pub fn solution(&self, model: &Model) -> Result<Puzzle> {
        let solution = self.formula.solution(&model.clone().over(self.count));
        solution
            .map(Verified::into_grids)
            .map_err(|fault| Error::invalid(format!("the model does not verify: {fault}")))
    }
}
