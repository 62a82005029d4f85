//! The two ways to write a formula down, and a reader of either.

use std::io::BufRead;

use super::Model;
use super::dimacs_reader::DimacsReader;
use super::opb_reader::OpbReader;
use crate::support::control::Control;
use crate::support::error::{At, Error, Result};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum Syntax {
    /// Clauses, in DIMACS CNF
    #[default]
    #[cfg_attr(feature = "cli", value(alias = "dimacs"))]
    Cnf,
    /// Equations, in the format of the Pseudo-Boolean Competition
    Opb,
}

impl Syntax {
    /// Consumes nothing. An OPB file must begin with a comment.
    pub(crate) fn of(reader: &mut impl BufRead, name: &str) -> Result<Self> {
        Ok(if reader.fill_buf().at(name)?.starts_with(b"*") { Self::Opb } else { Self::Cnf })
    }

    pub(crate) fn comment_mark(self) -> char {
        if self == Self::Opb { '*' } else { 'c' }
    }

    /// What a formula is made of.
    pub(crate) fn part(self) -> &'static str {
        if self == Self::Opb { "constraint" } else { "clause" }
    }

    /// Reads the opening comments. `comment` gets each, and may say what is wrong with it.
    pub(crate) fn open<R: BufRead>(
        self,
        reader: R,
        name: &str,
        comment: impl FnMut(&[u8]) -> Result<(), String>,
    ) -> Result<FormulaReader<R>> {
        match self {
            Self::Cnf => DimacsReader::open(reader, name, comment).map(FormulaReader::Cnf),
            Self::Opb => OpbReader::open(reader, name, comment).map(FormulaReader::Opb),
        }
    }
}

pub(crate) enum FormulaReader<R> {
    Cnf(DimacsReader<R>),
    Opb(OpbReader<R>),
}

impl<R: BufRead> FormulaReader<R> {
    pub(crate) fn variables(&self) -> usize {
        match self {
            Self::Cnf(reader) => reader.size.variables,
            Self::Opb(reader) => reader.variables,
        }
    }

    /// An error about the line that was read last.
    pub(crate) fn error(&self, message: String) -> Error {
        match self {
            Self::Cnf(reader) => reader.error(message),
            Self::Opb(reader) => reader.error(message),
        }
    }

    /// Reads the rest, and returns the first line that `model` breaks.
    pub(crate) fn first_broken(self, model: &Model, control: &Control) -> Result<Option<usize>> {
        match self {
            Self::Cnf(reader) => reader.first_broken_clause(model, control),
            Self::Opb(reader) => reader.first_broken(model, control),
        }
    }
}
