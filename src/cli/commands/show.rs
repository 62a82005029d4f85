//! `sp show`.

use clap::Args;

use crate::cli::exit::Exit;
use crate::cli::input::InputArguments;
use crate::cli::output::OutputArguments;
use crate::cli::printer::GridPrinter;
use crate::cli::session::Session;
use crate::support::error::Result;

/// Print a puzzle as it was read, in any format
#[derive(Debug, Args)]
#[command(after_help = "Examples:\n  sp show puzzle.csv\n  sp show puzzle.csv -o puzzle.svg")]
pub(in crate::cli) struct Show {
    #[command(flatten)]
    input: InputArguments,
    #[command(flatten)]
    output: OutputArguments,
}

impl Show {
    pub(super) fn run(self, session: &Session<'_>) -> Result<Exit> {
        let puzzles = self.input.open(session)?;
        let mut printer =
            GridPrinter::open(&self.output, puzzles.is_collection, &[self.input.path()], session)?;
        for puzzle in puzzles {
            session.control.check()?;
            let puzzle = puzzle?;
            printer.print(Some(&puzzle), &puzzle)?;
        }
        printer.finish().map(|()| Exit::Done)
    }
}
