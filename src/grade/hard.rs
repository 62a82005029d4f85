//! The deductions of `hard`: subsets in a house, and fish for a digit. Both are Hall sets.

use super::board::Board;
use super::constraints::Constraints;
use super::hall::{self, HallSet, NoMatching};
use super::step::Reason;
use crate::puzzle::{COLUMN, Constraint, Digit, ROW};
use crate::support::bits::{Bits, Element};

/// `side` constraints that must each take another one of the same `side` options.
#[derive(Clone, Copy)]
enum Table {
    /// The cells of a house take its digits.
    Naked { house: usize },
    /// The digits of a house take its cells.
    Hidden { house: usize },
    /// For one digit, the rows of a grid take its columns, or the columns take its rows.
    Fish { grid: usize, lines: usize, digit: Digit },
}

impl Table {
    /// The same candidates, with rows and columns exchanged.
    fn transposed(self) -> Self {
        match self {
            Self::Naked { house } => Self::Hidden { house },
            Self::Hidden { house } => Self::Naked { house },
            Self::Fish { grid, lines, digit } => {
                Self::Fish { grid, lines: ROW + COLUMN - lines, digit }
            }
        }
    }

    #[inline]
    fn constraint(self, constraints: Constraints, row: usize) -> usize {
        let rules = constraints.rules;
        match self {
            Self::Naked { house } => rules.house(house)[row] as usize,
            Self::Hidden { house } => constraints.for_digit(house, Digit::at(row)),
            Self::Fish { grid, lines, digit } => {
                let first = rules.homes(grid * rules.shape.area())[lines];
                constraints.for_digit(usize::from(first) + row, digit)
            }
        }
    }

    fn reason<const W: usize>(self, constraints: Constraints, set: HallSet<W>) -> Reason {
        let subset = |hidden, house, positions: Bits<W>, digits: Bits<W>| {
            let cells = positions.members().map(|at| constraints.rules.house(house)[at] as usize);
            Reason::Subset {
                hidden,
                house,
                cells: cells.collect(),
                digits: digits.members().map(Digit::at).collect(),
            }
        };
        match self {
            Self::Naked { house } => subset(false, house, set.rows, set.columns),
            Self::Hidden { house } => subset(true, house, set.columns, set.rows),
            Self::Fish { lines, .. } => Reason::Fish {
                in_rows: lines == ROW,
                base: set.rows.members().collect(),
                cover: set.columns.members().collect(),
            },
        }
    }
}

impl<const W: usize> Board<W> {
    /// Matchings are numbered by house, and then by grid and digit.
    #[inline]
    pub(super) fn schedule_matchings(&mut self, constraint: usize) {
        let rules = self.constraints.rules;
        if let Constraint::House { house, digit } = self.constraints.get(constraint) {
            let grid = usize::from(rules.house(house)[0] as usize >= rules.shape.area());
            self.matchings.push(self.constraints.houses + grid * rules.side + digit.index());
            self.matchings.push(house);
        }
    }

    /// Applies one Hall set of a matching, and leaves any others until the weaker deductions are made.
    pub(super) fn apply_subset_or_fish(&mut self, matching: usize) {
        let (constraints, side) = (self.constraints, self.constraints.rules.side);
        let mut table = match matching.checked_sub(constraints.houses) {
            None => Table::Hidden { house: matching },
            Some(fish) => {
                Table::Fish { grid: fish / side, lines: ROW, digit: Digit::at(fish % side) }
            }
        };
        let Ok(found) = self.hall_set(table) else {
            self.contradicted = true;
            return;
        };
        let Some(mut set) = found else { return };
        // A large set leaves a small one in the transposed table, which is easier to follow.
        if self.steps.is_some()
            && let Ok(Some(other)) = self.hall_set(table.transposed())
            && other.rows.len() <= set.rows.len()
        {
            (table, set) = (table.transposed(), other);
        }
        let others = (Bits::below(side) - set.rows).members().flat_map(|row| {
            let constraint = table.constraint(constraints, row);
            set.columns.members().map(move |column| constraints.candidate(constraint, column))
        });
        self.conclude(others, || table.reason(constraints, set));
        self.matchings.push(matching);
    }

    fn hall_set(&mut self, table: Table) -> Result<Option<HallSet<W>>, NoMatching> {
        let side = self.constraints.rules.side;
        let first = table.constraint(self.constraints, 0);
        let options = |row: usize| match table {
            Table::Naked { .. } => self.options[table.constraint(self.constraints, row)],
            Table::Hidden { .. } => self.options[first + row * self.constraints.houses],
            Table::Fish { .. } => self.options[first + row],
        };
        let open: Bits<W> = (0..side).filter(|&row| options(row).has_several()).collect();
        // With three rows or fewer, one side of any Hall set is a single.
        if open.len() <= 3 {
            Ok(None)
        } else {
            hall::smallest_useful(&mut self.graph, open, options)
        }
    }
}
