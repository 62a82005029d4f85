//! A puzzle's size and variant, and how its cells are numbered.

use std::fmt;

use super::Boxes;
use crate::support::error::{Error, Result};

/// The size of the boxes, one grid or two, and whether the diagonal rule holds.
///
/// ```
/// let shape = sudoku_pair::Shape::pair(3)?.with_diagonal(true);
/// assert_eq!((shape.side(), shape.grids()), (9, 2));
/// assert_eq!(shape.to_string(), "9×9 diagonal pair");
/// # Ok::<(), sudoku_pair::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shape {
    boxes: Boxes,
    grids: usize,
    diagonal: bool,
}

/// A position in a puzzle. Every part counts from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Cell {
    /// 0, or 1 for the second grid of a pair.
    pub grid: usize,
    /// From the top.
    pub row: usize,
    /// From the left.
    pub column: usize,
}

impl Shape {
    pub(crate) const MAX_K: usize = 20;
    pub(crate) const MAX_SIDE: usize = Self::MAX_K * Self::MAX_K;

    /// Two k²×k² grids that differ in every cell.
    ///
    /// # Errors
    /// If `k` is not from 1 to 20.
    pub fn pair(k: usize) -> Result<Self> {
        Self::new(k, 2)
    }

    /// One k²×k² grid.
    ///
    /// # Errors
    /// If `k` is not from 1 to 20.
    pub fn single(k: usize) -> Result<Self> {
        Self::new(k, 1)
    }

    /// One grid or two, whose boxes have these rows and columns.
    ///
    /// ```
    /// let shape = sudoku_pair::Shape::with_boxes(2, 3, 1)?;
    /// assert_eq!((shape.side(), shape.box_size(), shape.k()), (6, (2, 3), 2));
    /// assert_eq!(shape.to_string(), "6×6 grid with 2×3 boxes");
    /// # Ok::<(), sudoku_pair::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a box is a row or a column of several cells, the side is over 400, or `grids` is not 1 or 2.
    pub fn with_boxes(rows: usize, columns: usize, grids: usize) -> Result<Self> {
        Self::of(Boxes::new(rows, columns)?, grids)
    }

    pub(crate) fn new(k: usize, grids: usize) -> Result<Self> {
        Self::with_boxes(k, k, grids)
    }

    pub(crate) fn of(boxes: Boxes, grids: usize) -> Result<Self> {
        if !(1..=2).contains(&grids) {
            return Err(Error::invalid(format!("a puzzle has one grid or two, not {grids}")));
        }
        Ok(Self { boxes, grids, diagonal: false })
    }

    /// The same shape with the diagonal rule on or off.
    #[must_use]
    pub fn with_diagonal(self, diagonal: bool) -> Self {
        Self { diagonal, ..self }
    }

    /// The side of a square box. For any other box, its rows: see [`Self::box_size`].
    #[must_use]
    pub fn k(self) -> usize {
        self.boxes.height
    }

    /// The rows and the columns of a box.
    #[must_use]
    pub fn box_size(self) -> (usize, usize) {
        (self.boxes.height, self.boxes.width)
    }

    pub(crate) fn boxes(self) -> Boxes {
        self.boxes
    }

    /// The side of a grid, which is also the largest digit and the cells of a box.
    #[must_use]
    pub fn side(self) -> usize {
        self.boxes.side()
    }

    /// 1, or 2 for a pair.
    #[must_use]
    pub fn grids(self) -> usize {
        self.grids
    }

    /// Whether both long diagonals of each grid must hold every digit.
    #[must_use]
    pub fn is_diagonal(self) -> bool {
        self.diagonal
    }

    pub(crate) fn is_pair(self) -> bool {
        self.grids == 2
    }

    /// The shape of one of the grids alone.
    pub(crate) fn one_grid(self) -> Self {
        Self { grids: 1, ..self }
    }

    /// The number of cells in one grid.
    pub(crate) fn area(self) -> usize {
        self.side() * self.side()
    }

    pub(crate) fn cell_count(self) -> usize {
        self.grids * self.area()
    }

    pub(crate) fn cell(self, index: usize) -> Cell {
        let side = self.side();
        Cell { grid: index / self.area(), row: index / side % side, column: index % side }
    }

    pub(crate) fn index(self, cell: Cell) -> Option<usize> {
        let side = self.side();
        (cell.grid < self.grids && cell.row < side && cell.column < side)
            .then(|| (cell.grid * side + cell.row) * side + cell.column)
    }

    /// A cell as people count: "grid 2, row 3, column 1".
    pub(crate) fn describe(self, cell: Cell) -> String {
        let place = format!("row {}, column {}", cell.row + 1, cell.column + 1);
        if self.is_pair() { format!("grid {}, {place}", cell.grid + 1) } else { place }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let side = self.side();
        let diagonal = if self.diagonal { " diagonal" } else { "" };
        write!(out, "{side}×{side}{diagonal} {}", if self.is_pair() { "pair" } else { "grid" })?;
        let (rows, columns) = self.box_size();
        if rows == columns { Ok(()) } else { write!(out, " with {rows}×{columns} boxes") }
    }
}
