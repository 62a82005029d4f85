//! How a grid divides into boxes. A band is a row of boxes, and a stack is a column of them.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::Shape;
use crate::support::error::{Error, Result};

/// The rows and columns of one box. Everything counts from 0, and row by row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(into = "Stored", try_from = "Stored")]
pub(crate) struct Boxes {
    pub(crate) height: usize,
    pub(crate) width: usize,
}

impl Boxes {
    pub(crate) const fn square(k: usize) -> Self {
        Self { height: k, width: k }
    }

    pub(crate) fn new(height: usize, width: usize) -> Result<Self> {
        let (boxes, most) = (Self { height, width }, Shape::MAX_SIDE);
        let fault = match (height.min(width), height.saturating_mul(width)) {
            (_, side) if height == width && !(1..=most).contains(&side) => {
                format!("k must be from 1 to {}, not {height}", Shape::MAX_K)
            }
            (0, _) => format!("a box of {boxes} has no cells"),
            (1, 2..) => format!(
                "a box of {boxes} is a row or a column, which makes a Latin square and no sudoku: each side must be at least 2"
            ),
            (_, side) if side > most => {
                format!("boxes of {boxes} make a grid of over {most}×{most}, which is the largest")
            }
            _ => return Ok(boxes),
        };
        Err(Error::invalid(fault))
    }

    /// The squarest boxes for a side that are no taller than wide. A prime has none.
    pub(crate) fn squarest(side: usize) -> Option<Self> {
        let height = (1..=side.isqrt()).rfind(|&height| side.is_multiple_of(height))?;
        Self::new(height, side / height).ok()
    }

    /// The side of a box, if it is square.
    pub(crate) fn k(self) -> Option<usize> {
        (self.height == self.width).then_some(self.height)
    }

    /// As our files and tables name it: `k=3`, or `box=2x3`.
    pub(crate) fn setting(self) -> String {
        self.k().map_or_else(|| format!("box={self}"), |k| format!("k={k}"))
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

impl fmt::Display for Boxes {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}x{}", self.height, self.width)
    }
}

impl FromStr for Boxes {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let sides = text.split_once(['x', 'X', '×']);
        let (height, width) = sides
            .and_then(|(height, width)| height.parse().ok().zip(width.parse().ok()))
            .ok_or_else(|| {
                Error::invalid("write a box as ROWSxCOLUMNS, such as 2x3 for 6×6 grids")
            })?;
        Self::new(height, width)
    }
}

/// The one key that our JSON files have for it. Older versions, which need `k`, refuse the other.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Stored {
    K(usize),
    Box([usize; 2]),
}

impl From<Boxes> for Stored {
    fn from(boxes: Boxes) -> Self {
        boxes.k().map_or(Self::Box([boxes.height, boxes.width]), Self::K)
    }
}

impl TryFrom<Stored> for Boxes {
    type Error = Error;

    fn try_from(stored: Stored) -> Result<Self> {
        match stored {
            Stored::K(k) => Self::new(k, k),
            Stored::Box([height, width]) => Self::new(height, width),
        }
    }
}
