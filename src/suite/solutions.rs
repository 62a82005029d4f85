//! Puzzles with a chosen number of solutions, for model counters.

use super::recipe::Hardness;
use crate::engine::{Count, Engine};
use crate::puzzle::{Puzzle, Shape};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::random::Random;

/// A puzzle gets under this many times the least number of solutions for its step.
const WINDOW: u64 = 3;
/// At the last step, the removals that may go past the window and be taken back. Lower steps are
/// quicker to count, and get as many more.
const OVERSHOOTS: u64 = 4;
const LAST_STEP: Hardness = Hardness(Hardness::STEPS as u8);

/// For plain 9×9 grids, each step about doubles Ganak's time. Other shapes are slower to count.
fn least_solutions(shape: Shape, hardness: Hardness) -> u64 {
    let (first, factor) =
        if shape.side() == 9 && !shape.is_diagonal() { (50, 6_u64) } else { (10, 4) };
    first * factor.pow(hardness.index() as u32)
}

/// Takes clues out of a unique puzzle in random order, and returns the number of solutions.
///
/// Only exact counts steer it, so the puzzle does not depend on how they are found.
pub(super) fn loosen(
    puzzle: &mut Puzzle,
    hardness: Hardness,
    random: &mut Random,
    control: &Control,
) -> Result<u64> {
    let [least, highest] = [hardness, LAST_STEP].map(|step| least_solutions(puzzle.shape(), step));
    let (mut solutions, mut overshoots) = (1, OVERSHOOTS * highest / least);
    for cell in random.shuffled(puzzle.clues()) {
        let fewer = puzzle.without(cell);
        match counter(control).count(&fewer, WINDOW * least)? {
            Count::Exactly(count) => (*puzzle, solutions) = (fewer, count),
            Count::AtLeast(_) => overshoots -= 1,
        }
        if solutions >= least || overshoots == 0 {
            break;
        }
    }
    Ok(solutions)
}

/// Counts a puzzle that [`loosen`] has made.
pub(super) fn count_again(puzzle: &Puzzle, control: &Control) -> Result<u64> {
    match counter(control).count(puzzle, WINDOW * least_solutions(puzzle.shape(), LAST_STEP))? {
        Count::Exactly(count) => Ok(count),
        Count::AtLeast(_) => Err(Error::invalid("no step has so many solutions")),
    }
}

/// With one thread, because the others make other formulas.
fn counter(control: &Control) -> Engine {
    let mut engine = Engine::new().jobs(1);
    engine.control = control.clone();
    engine
}
