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

/// Such grids are far quicker to count than others.
fn is_plain_9x9(shape: Shape) -> bool {
    shape.side() == 9 && !shape.is_diagonal()
}

/// For plain 9×9 grids, each step about doubles Ganak's time.
fn least_solutions(shape: Shape, hardness: Hardness) -> u64 {
    let (first, factor) = if is_plain_9x9(shape) { (50, 5_u64) } else { (10, 4) };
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
    let (shape, mut cells) = (puzzle.shape(), random.shuffled(puzzle.clues()));
    let [least, highest] = [hardness, LAST_STEP].map(|step| least_solutions(shape, step));
    let (mut solutions, mut overshoots) = (1, OVERSHOOTS * highest / least);
    while solutions < least && overshoots > 0 && !cells.is_empty() {
        let grid = tighter_grid(puzzle, control)?;
        let next = cells.iter().position(|cell| Some(cell / shape.area()) == grid);
        let fewer = puzzle.without(cells.remove(next.unwrap_or(0)));
        match counter(control).count(&fewer, WINDOW * least)? {
            Count::Exactly(count) => (*puzzle, solutions) = (fewer, count),
            Count::AtLeast(_) => overshoots -= 1,
        }
    }
    Ok(solutions)
}

/// The grid of a plain 9×9 pair that has fewer solutions alone. Taking clues from it keeps the two
/// even, and an uneven pair can take twenty times as long to count.
fn tighter_grid(puzzle: &Puzzle, control: &Control) -> Result<Option<usize>> {
    let shape = puzzle.shape();
    if !shape.is_pair() || !is_plain_9x9(shape) {
        return Ok(None);
    }
    let [first, second] = puzzle.halves().map(|grid| {
        let (Count::Exactly(count) | Count::AtLeast(count)) =
            count_as_far_as_any_step(&grid, control)?;
        Ok::<_, Error>(count)
    });
    Ok(Some(usize::from(second? < first?)))
}

/// Counts a puzzle that [`loosen`] has made.
pub(super) fn count_again(puzzle: &Puzzle, control: &Control) -> Result<u64> {
    match count_as_far_as_any_step(puzzle, control)? {
        Count::Exactly(count) => Ok(count),
        Count::AtLeast(_) => Err(Error::invalid("no step has so many solutions")),
    }
}

fn count_as_far_as_any_step(puzzle: &Puzzle, control: &Control) -> Result<Count> {
    counter(control).count(puzzle, WINDOW * least_solutions(puzzle.shape(), LAST_STEP))
}

/// With one thread, because the others make other formulas.
fn counter(control: &Control) -> Engine {
    let mut engine = Engine::new().jobs(1);
    engine.control = control.clone();
    engine
}
