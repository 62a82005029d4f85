//! Puzzles for people: grades, symmetries, numbers of clues, and sheets to print.

mod clues;
mod constrained;
mod grades;
pub(crate) mod reference;
mod sheets;

use sudoku_pair::Puzzle;

/// The four variants, as options of the command line.
const VARIANTS: [&str; 4] = ["", "--single", "--diagonal", "--single --diagonal"];

fn diagonal_flag(options: &str) -> &'static str {
    if options.contains("--diagonal") { "--diagonal" } else { "" }
}

/// The puzzles that a command with these options printed.
fn puzzles(text: &str, options: &str) -> Vec<Puzzle> {
    let puzzles = sudoku_pair::read(text.as_bytes(), "output").map(Result::unwrap);
    puzzles.map(|puzzle| puzzle.with_diagonal(options.contains("--diagonal"))).collect()
}
