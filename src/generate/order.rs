//! The order in which clues are offered for removal. It decides how hard the questions are.

use crate::deduce::Candidates;
use crate::puzzle::{Boxes, Digit, Puzzle};
use crate::support::random::Random;

/// Up to this side, a random order costs little.
const RANDOM_BY_DEFAULT_MAX_SIDE: usize = 15;

/// The order in which clues are removed. Either gives a maximal puzzle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Order {
    /// Grow random clues until the solution is unique, then prune; slow above 16×16
    Random,
    /// Row by row, which keeps every question easy
    Sweep,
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
