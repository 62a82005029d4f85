//! How a grid divides into boxes. A band is a row of boxes, and a stack is a column of them.

/// The rows and columns of one box. Everything counts from 0, and row by row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Boxes {
    pub(crate) height: usize,
    pub(crate) width: usize,
}

impl Boxes {
    pub(crate) const fn square(k: usize) -> Self {
        Self { height: k, width: k }
    }

    /// The cells of a box, and so the side of the grid.
    pub(crate) fn side(self) -> usize {
        self.height * self.width
    }

    /// The side of a square box of about this size, for settings that grow with it.
    pub(crate) fn order(self) -> usize {
        self.side().isqrt()
    }

    pub(crate) fn bands(self) -> usize {
        self.width
    }

    pub(crate) fn stacks(self) -> usize {
        self.height
    }

    pub(crate) fn band_of(self, row: usize) -> usize {
        row / self.height
    }

    pub(crate) fn stack_of(self, column: usize) -> usize {
        column / self.width
    }

    /// With rows for columns and stacks for bands.
    pub(crate) fn transposed(self) -> Self {
        Self { height: self.width, width: self.height }
    }

    /// A cell's box, and its position in that.
    pub(crate) fn locate(self, row: usize, column: usize) -> [usize; 2] {
        let number = self.band_of(row) * self.stacks() + self.stack_of(column);
        [number, row % self.height * self.width + column % self.width]
    }

    /// The row and column at a position in a box.
    pub(crate) fn cell(self, number: usize, position: usize) -> [usize; 2] {
        let (band, stack) = (number / self.stacks(), number % self.stacks());
        [band * self.height + position / self.width, stack * self.width + position % self.width]
    }
}
