//! Which shapes there are, by their side and by their number of cells.

use crate::puzzle::Shape;

/// The side of the smallest grid that has a choice in it. Less may be anything, such as an id.
pub(super) const SMALLEST_SIDE: usize = 4;
pub(super) const USUAL_SIDE: usize = 9;
/// The grids whose digits may be letters. No larger one has a character a cell.
pub(super) const LETTERED_SIDES: [usize; 2] = [16, 25];
pub(super) const MAX_SIDE: usize = Shape::MAX_K * Shape::MAX_K;
pub(super) const MAX_CELLS: usize = 2 * MAX_SIDE * MAX_SIDE;
/// Where counting cells stops, to bound the memory: past the largest pair and a spare separator.
pub(super) const MOST_FIELDS: usize = MAX_CELLS + 2;
/// More lines than the largest pair has, even with a filler after every row.
pub(super) const MOST_ROWS: usize = 5 * MAX_SIDE;

/// The rows of a band, which are also the columns of a stack.
pub(super) fn box_side(side: usize) -> usize {
    side.isqrt()
}

pub(super) fn with_side(side: usize, grids: usize) -> Option<Shape> {
    Shape::new(box_side(side), grids).ok().filter(|shape| shape.side() == side)
}

/// The shape that has this many cells, if it is larger than 1×1.
pub(super) fn with_cells(cells: usize) -> Option<Shape> {
    let mut shapes =
        [1, 2].into_iter().filter_map(|grids| with_side((cells / grids).isqrt(), grids));
    shapes.find(|shape| shape.side() >= SMALLEST_SIDE && shape.cell_count() == cells)
}

/// The largest side that fits in this width.
pub(super) fn side_within(width: usize) -> usize {
    width.isqrt().pow(2)
}

/// The side of the grids that have rows of this width, give or take one spare column.
pub(super) fn side_for(width: usize) -> Option<usize> {
    let mut sides = [1, 2].into_iter().map(|grids| (grids, side_within(width / grids)));
    let (_, side) = sides.find(|&(grids, side)| side > 0 && width - grids * side <= 1)?;
    (side <= MAX_SIDE && (side > 1 || width == 1)).then_some(side)
}

/// Whether a file may give this number as the size of a shape.
pub(super) fn states(number: usize, shape: Shape) -> bool {
    [shape.k(), shape.side()].contains(&number)
}
