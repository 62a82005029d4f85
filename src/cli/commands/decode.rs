//! `sp decode`.

use std::path::{Path, PathBuf};

use clap::Args;

use crate::cli::evidence::why_none;
use crate::cli::exit::Exit;
use crate::cli::input::{STANDARD_STREAM, open_bytes};
use crate::cli::output::OutputArguments;
use crate::cli::printer::GridPrinter;
use crate::cli::session::Session;
use crate::engine::decode_named;
use crate::support::error::{Error, Result};

/// Turn a solver's saved output back into grids
#[derive(Debug, Args)]
#[command(
    after_help = "Examples:\n  kissat formula.cnf > answer; sp decode formula.cnf answer\n  cadical formula.cnf | sp decode formula.cnf -"
)]
pub(in crate::cli) struct Decode {
    /// A formula that sp wrote, as CNF or OPB, plain or compressed
    #[arg(value_name = "CNF")]
    formula: PathBuf,
    /// What the solver printed, or its result file; `-` for standard input
    #[arg(default_value = STANDARD_STREAM, hide_default_value = true)]
    answer: PathBuf,
    #[command(flatten)]
    output: OutputArguments,
}

impl Decode {
    pub(super) fn run(self, session: &Session<'_>) -> Result<Exit> {
        let inputs = [self.formula.as_path(), &self.answer];
        if inputs == [Path::new(STANDARD_STREAM); 2] {
            return Err(Error::invalid(
                "the formula and the answer cannot both come from standard input",
            ));
        }
        let ((formula, formula_name), (answer, answer_name)) =
            (open_bytes(&self.formula)?, open_bytes(&self.answer)?);
        let mut printer = GridPrinter::open(&self.output, false, &inputs, session)?;
        let decoded =
            decode_named((formula, &formula_name), (answer, &answer_name), &session.control)?;
        printer.print(decoded.solution.as_ref(), &decoded.puzzle)?;
        match decoded.solution {
            Some(_) => {}
            None if decoded.blocked => {
                session.console.note("the solver found no solution besides the blocked one");
            }
            None => session.console.note(format!("no solution: {}", why_none(&decoded.puzzle))),
        }
        printer.finish().map(|()| Exit::yes_if(decoded.solution.is_some()))
    }
}
