//! The order in which clues are offered for removal. It decides how hard the questions are.

use crate::deduce::Candidates;
use crate::puzzle::{BOX, Boxes, Digit, Puzzle, Rules};
use crate::support::bits::Element;
use crate::support::random::Random;

/// Up to this side, a random order costs little.
const RANDOM_BY_DEFAULT_MAX_SIDE: usize = 15;

/// The order in which clues are removed. Each gives a maximal puzzle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Order {
    /// Grow random clues until the solution is unique, then prune; slow above 16×16
    Random,
    /// Row by row, which keeps every question easy
    Sweep,
    /// Digit by digit, which fills the rows evenly; slow above 25×25
    Digits,
}

impl Order {
    pub(crate) fn default_for(side: usize) -> Self {
        if side <= RANDOM_BY_DEFAULT_MAX_SIDE { Self::Random } else { Self::Sweep }
    }

    /// The clues of a unique puzzle to start from, as stages in the order of their removal.
    pub(super) fn arrange(self, puzzle: &Puzzle, random: &mut Random) -> Vec<Vec<usize>> {
        match self {
            Self::Random => vec![grow(puzzle, random)],
            Self::Sweep => sweep(puzzle, random),
            Self::Digits => sweep_digits(puzzle, random),
        }
    }
}

/// Takes clues at random, but none that those before it imply. The last one taken comes first.
fn grow(puzzle: &Puzzle, random: &mut Random) -> Vec<usize> {
    let mut clues = random.shuffled(puzzle.clues());
    if let Ok(mut left) = Candidates::of(&Puzzle::empty(puzzle.shape())) {
        clues.retain(|&cell| {
            let open = left.is_open(cell);
            let consistent = !open || left.place(cell, Digit::of(puzzle.cells[cell]));
            debug_assert!(consistent, "the puzzle has a solution");
            open
        });
    }
    clues.reverse();
    clues
}

/// A stage for each band, the emptiest first, so that an interrupted sweep is taken up where it
/// stopped. Ties fall at random, which scatters the fuller rows over the grid.
fn sweep(puzzle: &Puzzle, random: &mut Random) -> Vec<Vec<usize>> {
    let shape = puzzle.shape();
    let (boxes, side) = (shape.boxes(), shape.side());
    let mut scattered = |boxes: Boxes| -> Vec<Vec<usize>> {
        let bands = random.shuffled(0..boxes.bands()).into_iter();
        bands.map(|band| random.shuffled(band * boxes.height..(band + 1) * boxes.height)).collect()
    };
    let (mut bands, columns) = (scattered(boxes), scattered(boxes.transposed()).concat());
    let mut stages = Vec::new();
    for grid in 0..shape.grids() {
        let clues = |&row: &usize| {
            let cells = columns.iter().map(move |column| (grid * side + row) * side + column);
            cells.filter(|&cell| puzzle.cells[cell] != 0)
        };
        for band in &mut bands {
            band.sort_by_cached_key(|row| clues(row).count());
        }
        bands.sort_by_cached_key(|band| band.iter().flat_map(clues).count());
        stages.extend(bands.iter().map(|band| band.iter().flat_map(clues).collect()));
        // The second grid goes the other way. Its loose rows then face the first grid's tight
        // ones, and a change in one grid seldom spreads to the other.
        bands.reverse();
        for band in &mut bands {
            band.reverse();
        }
    }
    stages
}

/// A stage for each digit of each grid.
///
/// The first digits lose nearly all their clues, and take up the changes in every later second
/// solution. That is easiest if they form many chains, so each next digit is the one that forms the
/// most with those before it. Holes break chains, so an interrupted sweep goes on where it stopped.
fn sweep_digits(puzzle: &Puzzle, random: &mut Random) -> Vec<Vec<usize>> {
    let (shape, mut stages) = (puzzle.shape(), Vec::new());
    let mut clues = vec![Vec::new(); shape.grids() * shape.side()];
    for cell in random.shuffled(puzzle.clues()) {
        clues[cell / shape.area() * shape.side() + puzzle.candidate(cell).1.index()].push(cell);
    }
    for digits in clues.chunks(shape.side()) {
        let count = |one: &[usize], other: &[usize]| chains(Rules::of(shape), [one, other]);
        // Each with its chains: for a start the most with any one digit, later with all before it.
        let mut left: Vec<(usize, &Vec<usize>)> = Vec::new();
        for digit in random.shuffled(digits) {
            left.push((
                left.iter().map(|(_, other)| count(digit, other)).max().unwrap_or(0),
                digit,
            ));
        }
        while let Some(best) = (0..left.len()).max_by_key(|&at| left[at].0) {
            let (is_first, (_, taken)) = (left.len() == shape.side(), left.swap_remove(best));
            for (chains, digit) in &mut left {
                *chains = count(taken, digit) + if is_first { 0 } else { *chains };
            }
            stages.push(taken.clone());
        }
    }
    stages
}

/// The parts that the houses fall into, when the cells of two digits join them. In a full grid,
/// each is a chain in which the two digits can trade places.
fn chains(rules: &Rules, digits: [&[usize]; 2]) -> usize {
    let mut parents: Vec<usize> = (0..rules.house_count()).collect();
    let mut parts = parents.len();
    for &cell in digits.into_iter().flatten() {
        let mut joined = None;
        for &house in &rules.homes(cell)[..=BOX] {
            let mut root = usize::from(house);
            while parents[root] != root {
                parents[root] = parents[parents[root]];
                root = parents[root];
            }
            parents[root] = *joined.get_or_insert(root);
            parts -= usize::from(parents[root] != root);
        }
    }
    parts
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Engine;

    #[test]
    fn two_digits_form_as_many_chains_as_there_are_ways_to_swap_them() {
        let grid: Puzzle = "1234341221434321".parse().unwrap();
        let rules = Rules::of(grid.shape());
        let cells =
            |digit| grid.clues().filter(|&cell| grid.cells[cell] == digit).collect::<Vec<_>>();
        for (one, other) in [(1, 2), (1, 3), (1, 4)] {
            let others = grid.clues().filter(|&cell| ![one, other].contains(&grid.cells[cell]));
            let ways = Engine::new().solutions(&grid.only(others), 99).unwrap().len();
            assert_eq!(1 << chains(rules, [&cells(one), &cells(other)]), ways, "{one} and {other}");
        }
    }
}
