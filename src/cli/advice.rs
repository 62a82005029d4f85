//! The flags and commands that help with an error. The library's own messages name none.

use crate::encode::{OVER_CLAUSE_LIMIT, OVER_SHUFFLE_LIMIT, PAIRWISE_CLAUSES};
use crate::engine::{NEEDS_HIGHER_LIMIT, NO_PROVER_INSTALLED, WRITES_NO_PROOF};
use crate::generate::SEVERAL_SOLUTIONS;
use crate::sat::solver::DIALECT_WAS_GUESSED;
use crate::sat::solver::catalogue::{NO_SUCH_SOLVER, NOT_INSTALLED};
use crate::support::error::Error;

/// A phrase of an error's first line, and what to do about it.
const ADVICE: &[(&str, &str)] = &[
    (PAIRWISE_CLAUSES, "pass --amo product"),
    (OVER_CLAUSE_LIMIT, "raise --max-clauses"),
    (OVER_SHUFFLE_LIMIT, "leave out --shuffle"),
    (NEEDS_HIGHER_LIMIT, "raise --max-clauses"),
    (WRITES_NO_PROOF, "pass --solver kissat or --solver cadical"),
    (NO_PROVER_INSTALLED, "`sp solvers` says how to install them"),
    (NOT_INSTALLED, "--solver builtin needs no program, for every command but bench"),
    (NO_SUCH_SOLVER, "`sp solvers` lists those that are installed"),
    (SEVERAL_SOLUTIONS, "`sp check` shows where they differ"),
    (DIALECT_WAS_GUESSED, "if the program is called in another way, pass --dialect"),
];

pub(super) fn with_advice(error: &Error) -> String {
    advised(&error.to_string())
}

/// The message, with a last line of advice where there is any.
pub(super) fn advised(message: &str) -> String {
    let first_line = message.lines().next().unwrap_or("");
    let advice: Vec<&str> = (ADVICE.iter())
        .filter_map(|&(phrase, advice)| first_line.contains(phrase).then_some(advice))
        .collect();
    if advice.is_empty() {
        return message.to_owned();
    }
    format!("{message}\nhelp: {}", advice.join(", or "))
}
