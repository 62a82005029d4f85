//! The rule checker, which says what is wrong in plain words.

use super::{Puzzle, Rules};

/// A broken rule, and the cells that break it.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub(crate) cells: Vec<usize>,
    pub(crate) message: String,
}

/// Full grids that have been held against a puzzle's rules and clues.
#[derive(Clone, Debug)]
pub(crate) struct Verified(Puzzle);

impl Verified {
    pub(crate) fn grids(&self) -> &Puzzle {
        &self.0
    }

    pub(crate) fn into_grids(self) -> Puzzle {
        self.0
    }
}

impl Puzzle {
    /// The only way to a [`Verified`].
    pub(crate) fn verify(&self, solution: Self) -> Result<Verified, Fault> {
        self.fault_in(&solution).map_or(Ok(Verified(solution)), Err)
    }

    /// Two clues that break a rule by themselves.
    pub(crate) fn clash(&self) -> Option<Fault> {
        self.shared_digit().or_else(|| self.repeated_digit())
    }

    fn shared_digit(&self) -> Option<Fault> {
        let rules = Rules::of(self.shape);
        let (cell, twin) = self
            .clues()
            .filter_map(|cell| Some((cell, rules.twin(cell)?)))
            .find(|&(cell, twin)| self.cells[cell] == self.cells[twin])?;
        let place = self.shape.one_grid().describe(self.shape.cell(cell));
        let message = format!("both grids hold {} in {place}", self.cells[cell]);
        Some(Fault { cells: vec![cell, twin], message })
    }

    fn repeated_digit(&self) -> Option<Fault> {
        let rules = Rules::of(self.shape);
        let mut last_seen = vec![(usize::MAX, 0); rules.side + 1];
        for (house, members) in rules.houses().enumerate() {
            for cell in members.iter().map(|&cell| cell as usize) {
                let digit = usize::from(self.cells[cell]);
                let (seen_in, first) = std::mem::replace(&mut last_seen[digit], (house, cell));
                if digit != 0 && seen_in == house {
                    let place = |cell| self.shape.one_grid().describe(self.shape.cell(cell));
                    let (name, one, other) = (rules.describe(house), place(first), place(cell));
                    let message = format!("{name} holds {digit} twice: in {one} and in {other}");
                    return Some(Fault { cells: vec![first, cell], message });
                }
            }
        }
        None
    }

    /// A quick check, which cannot say what is wrong. It fails all large grids.
    pub(crate) fn surely_has_no_clash(&self) -> bool {
        let Some(homes) = &Rules::of(self.shape).homes_as_bits else { return false };
        let (mut houses_with, mut sum) = ([0; Rules::MOST_BITS / 3 + 1], 0);
        for (&digit, &homes) in self.cells.iter().zip(homes) {
            houses_with[usize::from(digit)] |= homes;
            sum += homes * u64::from(digit != 0);
        }
        let (first, second) = self.cells.split_at(self.shape.area());
        // A house that has a digit twice is in the sum twice, but in that digit's set only once.
        houses_with[1..=self.shape.side()].iter().sum::<u64>() == sum
            && all_pairs(first, second, |digit, twin| digit != twin || digit == 0)
    }

    /// Why `solution` does not solve this puzzle, if it does not.
    pub(crate) fn fault_in(&self, solution: &Self) -> Option<Fault> {
        if solution.shape != self.shape {
            let message =
                format!("the puzzle is a {}, the solution a {}", self.shape, solution.shape);
            return Some(Fault { cells: Vec::new(), message });
        }
        let keeps = |clue, digit| clue == 0 || clue == digit;
        if all_pairs(&self.cells, &solution.cells, keeps)
            && !solution.cells.contains(&0)
            && solution.surely_has_no_clash()
        {
            return None;
        }
        let wrong = self
            .cells
            .iter()
            .zip(&solution.cells)
            .position(|(&clue, &digit)| digit == 0 || (clue != 0 && clue != digit));
        let Some(cell) = wrong else { return solution.clash() };
        let place = self.shape.describe(self.shape.cell(cell));
        let message = match solution.cells[cell] {
            0 => format!("{place} is empty"),
            digit => format!("{place} holds {digit}, but the clue there is {}", self.cells[cell]),
        };
        Some(Fault { cells: vec![cell], message })
    }
}

/// It never stops early, and so becomes vector instructions.
fn all_pairs(one: &[u16], other: &[u16], holds: impl Fn(u16, u16) -> bool) -> bool {
    one.iter().zip(other).fold(true, |all, (&one, &other)| all & holds(one, other))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_check_passes_a_solution_and_nothing_that_breaks_one_rule() {
        let full: Puzzle = include_str!("../../fixtures/pair-9x9-solution.csv").parse().unwrap();
        let (empty, area) = (Puzzle::empty(full.shape), full.shape.area());
        assert!(empty.surely_has_no_clash());
        for (cell, digit) in (0..2 * area).flat_map(|cell| (0..=9).map(move |digit| (cell, digit)))
        {
            let mut changed = full.clone();
            changed.cells[cell] = digit;
            let is_same = changed == full;
            assert_eq!(changed.surely_has_no_clash(), changed.clash().is_none());
            assert_eq!(empty.is_solved_by(&changed), is_same);
            assert_eq!(changed.is_solved_by(&full), is_same || digit == 0);
        }
        let twice = Puzzle::from_parts(full.shape, full.cells[..area].repeat(2));
        assert!(!empty.is_solved_by(&twice));
        assert!(!empty.with_diagonal(true).is_solved_by(&full.clone().with_diagonal(true)));
        let largest_sum = Puzzle::from_parts(full.shape.with_diagonal(true), vec![9; 2 * area]);
        assert!(!largest_sum.surely_has_no_clash());
    }
}
