//! Counting arguments, which clause learning is exponentially bad at.
//!
//! The open cells of a house must be matched with its missing digits, and a digit's rows with its
//! columns and its boxes. A candidate that is in no perfect matching can go. The fixpoint does not
//! depend on the order of work, so each round looks only at the houses and digits that changed.

mod bipartite;

pub(crate) use bipartite::Bipartite;

use super::Candidates;
use crate::puzzle::{BOX, COLUMN, Digit, Digits, ROW};
use crate::support::bits::{Bits, Element, with_width};
use crate::support::control::Control;
use crate::support::error::Result;

/// The kinds of house that a digit's places must match with each other.
const PAIRINGS: [(usize, usize); 3] = [(ROW, COLUMN), (ROW, BOX), (COLUMN, BOX)];
/// The cells, and the graphs, between two looks at the clock.
const CELLS_PER_CHECK: usize = 4096;
const GRAPHS_PER_CHECK: usize = 16;

struct Filter<'a, const W: usize> {
    candidates: &'a mut Candidates,
    /// The digits of each open cell at the last fixpoint of singles, and none for a decided cell.
    open: Vec<Digits<W>>,
    open_cells: Vec<u32>,
    /// `open` by grid, digit and row: the columns where the digit is open.
    places: Vec<Bits<W>>,
    changed_houses: Vec<bool>,
    /// By grid and digit.
    changed_digits: Vec<bool>,
    graph: Bipartite<W>,
    /// The cells of the digit in hand, each with its row, column and box within the grid.
    cells: Vec<(usize, [usize; 3])>,
}

impl Candidates {
    /// Filters by matchings and propagates, until nothing more goes. False on a contradiction.
    pub(crate) fn filter_by_matchings(&mut self, control: &Control) -> Result<bool> {
        with_width!(self.rules.side, W => Filter::<W>::new(self).run(control))
    }
}

impl<'a, const W: usize> Filter<'a, W> {
    fn new(candidates: &'a mut Candidates) -> Self {
        let rules = candidates.rules;
        Self {
            candidates,
            open: vec![Bits::EMPTY; rules.shape.cell_count()],
            open_cells: (0..rules.shape.cell_count() as u32).collect(),
            places: vec![Bits::EMPTY; rules.shape.cell_count()],
            changed_houses: vec![false; rules.house_count()],
            changed_digits: vec![false; rules.shape.grids() * rules.side],
            graph: Bipartite::new(rules.side),
            cells: Vec::new(),
        }
    }

    fn run(mut self, control: &Control) -> Result<bool> {
        let (mut houses_next, mut idle) = (true, 0);
        while idle < 2 {
            if !self.candidates.propagate() {
                return Ok(false);
            }
            self.note_changes(control)?;
            let (changed, filter): (_, fn(&mut Self, usize) -> bool) = if houses_next {
                (&mut self.changed_houses, Self::filter_house)
            } else {
                (&mut self.changed_digits, Self::filter_digit)
            };
            let due: Vec<usize> = (0..changed.len()).filter(|&index| changed[index]).collect();
            changed.fill(false);
            for batch in due.chunks(GRAPHS_PER_CHECK) {
                control.check()?;
                if !batch.iter().all(|&index| filter(&mut self, index)) {
                    return Ok(false);
                }
            }
            idle = if due.is_empty() { idle + 1 } else { 0 };
            houses_next = !houses_next;
        }
        Ok(true)
    }

    fn note_changes(&mut self, control: &Control) -> Result<()> {
        let (rules, side) = (self.candidates.rules, self.candidates.rules.side);
        for (index, &cell) in self.open_cells.iter().enumerate() {
            if index % CELLS_PER_CHECK == 0 {
                control.check()?;
            }
            let (cell, set) = (cell as usize, self.candidates.set::<W>(cell as usize));
            let open = if set.has_several() { set } else { Bits::EMPTY };
            let changes = open ^ self.open[cell];
            if changes.is_empty() {
                continue;
            }
            self.open[cell] = open;
            for &house in rules.homes(cell) {
                self.changed_houses[usize::from(house)] = true;
            }
            let at = rules.shape.cell(cell);
            for digit in changes.members().map(|digit| at.grid * side + digit.index()) {
                self.changed_digits[digit] = true;
                self.places[digit * side + at.row] ^= Bits::only(at.column);
            }
        }
        self.open_cells.retain(|&cell| !self.open[cell as usize].is_empty());
        Ok(())
    }

    /// False on a contradiction.
    fn filter_house(&mut self, house: usize) -> bool {
        let members = self.candidates.rules.house(house).iter().map(|&cell| cell as usize);
        let graph = &mut self.graph;
        for (edges, cell) in graph.edges.iter_mut().zip(members.clone()) {
            // A cell that this round decided still takes part: its peers have yet to lose its digit.
            *edges = Bits::new((self.candidates.set(cell) & self.open[cell]).words());
        }
        graph.keep_useless()
            && graph.edges.iter().zip(members).all(|(useless, cell)| {
                useless.members().all(|digit| self.candidates.remove(cell, Digit::at(digit)))
            })
    }

    /// The same for an index into `changed_digits`.
    fn filter_digit(&mut self, index: usize) -> bool {
        let rules = self.candidates.rules;
        let side = rules.side;
        let (first, digit) = (index / side * rules.shape.area(), Digit::at(index % side));
        // Houses of one kind are numbered in a run that starts at the grid's first cell.
        let first_box = rules.homes(first)[BOX];
        self.cells.clear();
        for (row, columns) in self.places[index * side..][..side].iter().enumerate() {
            self.cells.extend(columns.members().map(|column| {
                let cell = first + row * side + column;
                (cell, [row, column, usize::from(rules.homes(cell)[BOX] - first_box)])
            }));
        }
        let graph = &mut self.graph;
        PAIRINGS.into_iter().all(|(left, right)| {
            graph.edges.fill(Bits::EMPTY);
            for (_, houses) in &self.cells {
                graph.edges[houses[left]] |= Bits::only(houses[right]);
            }
            graph.keep_useless()
                && (graph.edges.iter().all(|edges| edges.is_empty())
                    || self.cells.iter().all(|&(cell, houses)| {
                        !graph.edges[houses[left]].contains(houses[right])
                            || self.candidates.remove(cell, digit)
                    }))
        })
    }
}

#[cfg(test)]
mod tests;
