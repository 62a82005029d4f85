//! `sp minimize`.

use clap::Args;

use super::generate::conclude;
use crate::cli::exit::Exit;
use crate::cli::input::InputArguments;
use crate::cli::output::OutputArguments;
use crate::cli::printer::GridPrinter;
use crate::cli::removal_arguments::RemovalArguments;
use crate::cli::session::Session;
use crate::cli::solver_arguments::SolverArguments;
use crate::support::error::Result;

/// Remove clues until none can go, keeping the solution
#[derive(Debug, Args)]
#[command(
    after_help = "Examples:\n  sp minimize solution.csv -o puzzle.csv\n  sp minimize --clues 60 solution.csv"
)]
pub(in crate::cli) struct Minimize {
    /// Another seed gives another order of removal
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    input: InputArguments,
    #[command(flatten)]
    removal: RemovalArguments,
    #[command(flatten)]
    output: OutputArguments,
    #[command(flatten)]
    solver: SolverArguments,
}

impl Minimize {
    pub(super) fn run(self, session: &Session<'_>) -> Result<Exit> {
        let engine = session.engine(&self.solver)?;
        let puzzles = self.input.open(session)?;
        let many = puzzles.is_collection;
        let mut printer = GridPrinter::open(&self.output, many, &[self.input.path()], session)?;
        let options = self.removal.options(self.seed);
        self.removal.mention_open_end(session);
        let exit = puzzles.answer(
            &engine,
            |engine, given| Ok((engine.minimize(&given, &options)?, given)),
            |(made, given)| {
                printer.print(made.as_ref().map(|made| &made.puzzle), &given)?;
                Ok(conclude(made.as_ref(), &given, &options, many, session))
            },
        )?;
        printer.finish().map(|()| exit)
    }
}
