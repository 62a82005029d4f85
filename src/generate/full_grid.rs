//! Random full grids, made without a solver so that they are the same with every solver.

use crate::engine::checked;
use crate::puzzle::{Puzzle, Shape};
use crate::search::construct::Construction;
use crate::search::swaps::Grids;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::random::Random;

const REPAIRS_PER_CELL: usize = 2_000;

/// A random solution of the empty puzzle. Only a 1×1 pair has none.
pub(crate) fn full_grids(
    shape: Shape,
    random: &mut Random,
    control: &Control,
) -> Result<Option<Puzzle>> {
    let empty = Puzzle::empty(shape);
    let mut grids = Grids::pattern(shape);
    loop {
        grids.mix(random, control)?;
        let found = match shape.side() {
            1 => return Ok(Some(grids.to_puzzle()).filter(|grids| empty.is_solved_by(grids))),
            // Small enough to draw until the rules hold, which favours no solution over another.
            4 => Some(grids.to_puzzle()).filter(|grids| empty.is_solved_by(grids)),
            _ => Construction::new(&empty, grids.clone()).repair(
                REPAIRS_PER_CELL * shape.cell_count(),
                random,
                control,
            )?,
        };
        if let Some(solution) = found {
            return checked(&empty, solution).map(Some);
        }
    }
}
