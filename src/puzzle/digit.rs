//! Digits. A bare `u16` is always what a cell shows: a digit's number, or 0 for a hole.

use std::fmt;

use crate::support::bits::{Bits, Element};

/// A digit that a cell may hold.
pub(crate) type Candidate = (usize, Digit);
pub(crate) type Digits<const W: usize> = Bits<W, Digit>;

/// It has a number, from 1, and an index in sets and tables, from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Digit(usize);

impl Digit {
    /// The digit of a cell that is no hole.
    #[inline]
    pub(crate) fn of(number: u16) -> Self {
        Self(usize::from(number - 1))
    }

    #[inline]
    pub(crate) fn number(self) -> u16 {
        self.0 as u16 + 1
    }

    pub(crate) fn all(side: usize) -> impl Iterator<Item = Self> + Clone {
        (0..side).map(Self)
    }
}

impl Element for Digit {
    #[inline]
    fn at(index: usize) -> Self {
        Self(index)
    }

    #[inline]
    fn index(self) -> usize {
        self.0
    }
}

impl fmt::Display for Digit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.number().fmt(out)
    }
}
