//! Puzzles as formulas in conjunctive normal form.

mod at_most_one;
mod clauses;
pub(crate) mod dimacs_reader;
mod dimacs_writer;
mod formula;
mod header;
mod model;
mod options;
mod shuffle;
mod sink;
mod variables;

pub(crate) use dimacs_writer::DimacsWriter;
pub(crate) use formula::Formula;
pub(crate) use header::Header;
pub(crate) use model::Model;
pub use options::{AtMostOne, EncodeOptions, Encoding};
pub(crate) use sink::{Literal, Member, Sink, Size};
pub(crate) use variables::Variables;

use std::io::Write;

use crate::support::control::Control;
use crate::support::error::Result;

/// A formula as a solver sees it.
pub(crate) trait Cnf: Sync {
    /// Sends every clause to `sink`, and returns the number of variables.
    fn emit(&self, sink: &mut dyn Sink, control: &Control) -> Result<usize>;

    /// Writes DIMACS. `name` is what an error calls the destination.
    fn write(&self, out: &mut dyn Write, name: &str, control: &Control) -> Result<Size>;

    /// Nothing, or a guess for each of the first variables, in the order to decide them.
    fn hint(&self) -> Vec<Literal>;

    /// Why `model` is not an answer, if it is not.
    fn objection(&self, model: &Model) -> Option<String>;
}
