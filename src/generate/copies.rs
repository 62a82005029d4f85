//! Keeping `generate` from giving one puzzle twice.
//!
//! The searches for few clues pair a grid with its relabelled copy, as a cheap start. Where that
//! already meets the goal, or comes up by chance, the pair is made again.

use super::deducible::Pass;
use super::generator::Generator;
use super::goal::Goal;
use super::options::{GenerateOptions, Generated};
use super::transposition::Transposition;
use crate::engine::{Engine, checked};
use crate::grade::{Deduced, deduce};
use crate::puzzle::{Puzzle, Shape};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::random::Random;

/// After a copy, this many pairs are made in search of one that needs the pair rule.
const PAIRS_TRIED: usize = 20;
/// Above this side, finding a second solution of one grid can take longer than making the pair.
const COUNTED_MAX_SIDE: usize = 16;
/// For each row: the transpositions that shuffle a grid, and all that are tried on it.
const SHUFFLING_STEPS: usize = 10;
const STEPS: usize = 500;

/// Whether the second grid is the first with other digits. 4×4 has too few pairs to avoid that.
fn is_copy(solution: &Puzzle) -> bool {
    let shape = solution.shape();
    let (first, second) = solution.cells.split_at(shape.area());
    let mut images = vec![None; shape.side() + 1];
    let mut is_mapped = |from: u16, to| *images[usize::from(from)].get_or_insert(to) == to;
    shape.is_pair()
        && shape.side() > 4
        && first.iter().zip(second).all(|(&from, &to)| is_mapped(from, to))
}

/// Whether a grid alone has several solutions or, if it is large, is beyond deductions.
fn needs_pair_rule(pair: &Puzzle) -> Result<bool> {
    for grid in pair.halves() {
        if matches!(deduce(&grid, &Control::default())?, Deduced::Stuck)
            && (grid.shape().side() > COUNTED_MAX_SIDE
                || Engine::new().jobs(1).solutions(&grid, 2)?.len() > 1)
        {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The first grid of `pair`, and `grid` rearranged until it differs from that in every cell.
///
/// The clues are those of the two as far as deductions allow, less the ones that the pair rule
/// makes spare, down to `floor`. `None` if no such arrangement was found.
pub(super) fn rearranged(
    goal: &Goal<'_>,
    (pair, grid): (&Generated, [&Puzzle; 2]),
    floor: usize,
    random: &mut Random,
    control: &Control,
) -> Result<Option<Generated>> {
    let (shape, area) = (goal.shape, goal.shape.area());
    let joined = |first: &Puzzle, second: &Puzzle| {
        // Mirrored, since with diagonals no lines are transposed below.
        let mirrored = second.rows().flat_map(|row| row.iter().rev());
        Puzzle::from_parts(shape, first.cells[..area].iter().chain(mirrored).copied().collect())
    };
    let (mut clues, mut solution) =
        (joined(&pair.puzzle, grid[0]), joined(&pair.solution, grid[1]));
    let (first, second) = solution.cells.split_at_mut(area);
    let mut clashes = area;
    for step in 0..STEPS * shape.side() {
        let (change, is_shuffling) =
            (Transposition::random(shape, random), step < SHUFFLING_STEPS * shape.side());
        if clashes == 0 && !is_shuffling {
            break;
        } else if change.breaks_diagonals(shape) {
            continue;
        }
        change.apply(shape, second);
        let now = first.iter().zip(&*second).filter(|(one, other)| one == other).count();
        if is_shuffling || now <= clashes {
            clashes = now;
            change.apply(shape, &mut clues.cells[area..]);
        } else {
            change.apply(shape, second);
        }
    }
    if clashes > 0 || is_copy(&solution) {
        return Ok(None);
    }
    let mut order = random.shuffled(goal.orbits.groups.iter().map(Vec::as_slice));
    order.sort_by_key(|group| clues.cells[group[0]] != 0);
    let mut puzzle = solution.clone();
    Pass { order: &order, floor, control, report: &|_, _| {} }.run(goal.grade(), &mut puzzle)?;
    let solution = checked(&puzzle, solution)?;
    Ok(Some(Generated { puzzle, solution, maximal: false, finished: false }))
}

impl Generator<'_> {
    /// As [`Self::generate`]. Its result stands unless it is a copy, so other seeds keep their puzzles.
    pub(super) fn generate_no_copy(
        self,
        shape: Shape,
        options: &GenerateOptions,
        random: &mut Random,
    ) -> Result<Option<Generated>> {
        let copy = match self.generate(shape, options, None, random)? {
            Some(made) if is_copy(&made.solution) => made,
            made => return Ok(made),
        };
        for tried in (1..).take_while(|_| copy.finished) {
            match self.generate(shape, options, Some(&copy), random) {
                Ok(Some(made)) if made.finished => {
                    if !is_copy(&made.solution)
                        && (tried >= PAIRS_TRIED || needs_pair_rule(&made.puzzle)?)
                    {
                        return Ok(Some(made));
                    }
                }
                Err(error) if !error.is_stop() => return Err(error),
                _ => break,
            }
        }
        // Time has run out, so the copy's own second grid must serve. It stays above the clues
        // that were asked for, since a finished puzzle depends on the seed alone.
        let goal = Goal::new(shape, options, None, random);
        let floor = options.clues.map_or(0, |clues| clues + goal.orbits.groups[0].len());
        let [[_, clues], [_, solution]] = [&copy.puzzle, &copy.solution].map(Puzzle::halves);
        match rearranged(&goal, (&copy, [&clues, &solution]), floor, random, &Control::default())? {
            None => self.generate_no_copy(shape, options, random),
            // An effort's finds are maximal. It pairs copies only up to 9×9, where this is quick.
            Some(Generated { puzzle, solution, .. }) if options.effort > 0 && copy.maximal => {
                let made =
                    Generator(&Engine::new()).make_maximal(&puzzle, solution, options, random)?;
                Ok(Some(Generated { finished: false, ..made }))
            }
            made => Ok(made),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::full_grid::full_grids;
    use crate::generate::partner::doubled;
    use crate::grade::Grade;

    #[test]
    fn a_rearranged_copy_is_a_unique_pair_with_no_more_clues() {
        let (engine, control) = (Engine::new(), Control::default());
        let options = GenerateOptions { difficulty: Some(Grade::Easy), ..Default::default() };
        let mut found = [0; 2];
        for (seed, (height, width)) in (0..).zip([(2, 3), (3, 3), (4, 2), (4, 4)].repeat(6)) {
            let random = &mut Random::new(seed, 0);
            let shape = Shape::with_boxes(height, width, 2).unwrap().with_diagonal(seed >= 12);
            let options = GenerateOptions { seed, ..options };
            let grid = engine.generate(shape.one_grid(), &options).unwrap().unwrap();
            let [puzzle, solution] = [&grid.puzzle, &grid.solution].map(|it| doubled(it, shape));
            assert!(is_copy(&solution) && !needs_pair_rule(&puzzle).unwrap());
            assert!(!is_copy(&full_grids(shape, random, &control).unwrap().unwrap()));
            let (copy, goal) =
                (Generated { puzzle, solution, ..grid }, Goal::new(shape, &options, None, random));
            let grids = (&copy, [&grid.puzzle, &grid.solution]);
            let Some(made) = rearranged(&goal, grids, 0, random, &control).unwrap() else {
                continue;
            };
            assert!(made.puzzle.clue_count() <= copy.puzzle.clue_count(), "seed {seed}");
            assert_eq!(engine.solutions(&made.puzzle, 2).unwrap(), [made.solution]);
            found[usize::from(shape.is_diagonal())] += 1;
        }
        // Diagonals leave only the digits to change.
        assert!(found[0] == 12 && found[1] > 0, "{found:?}");
    }
}
