//! `sp count`.

use clap::Args;

use crate::cli::exit::Exit;
use crate::cli::input::InputArguments;
use crate::cli::output::{Output, OutputArguments, TEXT_ENDINGS};
use crate::cli::printer::GridPrinter;
use crate::cli::session::Session;
use crate::cli::solver_arguments::SolverArguments;
use crate::engine;
use crate::support::error::{Error, Result};
use crate::support::text::counted;

const USUAL_LIMIT: u64 = 1000;

/// Count the solutions, or list them
#[derive(Debug, Args)]
#[command(after_help = "Examples:\n  sp count puzzle.csv\n  sp count --list --limit 5 puzzle.csv")]
pub(in crate::cli) struct Count {
    /// Stop at this many, and print N+
    #[arg(long, value_name = "N", default_value_t = USUAL_LIMIT, value_parser = clap::value_parser!(u64).range(1..))]
    limit: u64,
    /// Print the solutions, a line each, in place of their number
    #[arg(long)]
    list: bool,
    #[command(flatten)]
    input: InputArguments,
    #[command(flatten)]
    output: OutputArguments,
    #[command(flatten)]
    solver: SolverArguments,
}

impl Count {
    pub(super) fn run(self, session: &Session<'_>) -> Result<Exit> {
        let engine = session.engine(&self.solver)?;
        let (mut puzzles, inputs) = (self.input.open(session)?, [self.input.path()]);
        let mut doubts = puzzles.doubts();
        if self.list {
            let puzzle = puzzles.only("--list")?;
            let mut printer = GridPrinter::open(&self.output, true, &inputs, session)?;
            let (mut solutions, mut found) = (engine.iter_solutions(&puzzle), 0);
            while found < self.limit
                && let Some(solution) = solutions.next()
            {
                let solution = solution.map_err(|error| cut_short(found, error, "", session))?;
                printer.print(Some(&solution), &puzzle)?;
                found += 1;
            }
            session.console.note(format!("solutions: {}", engine::Count::up_to(self.limit, found)));
            if found != 1 {
                doubts.tell(found == 0);
            }
            return printer.finish().map(|()| Exit::Done);
        }
        let mut output =
            Output::open(self.output.output.as_deref(), TEXT_ENDINGS, &inputs, session)?;
        puzzles.is_light_work = self.limit <= USUAL_LIMIT;
        let (is_collection, mut number) = (puzzles.is_collection, 0);
        let exit = puzzles.answer(
            &engine,
            |engine, puzzle| {
                Ok(engine
                    .stats
                    .phases
                    .time("counting", || engine.count_or_bound(&puzzle, self.limit)))
            },
            |count| {
                number += 1;
                let count = count.map_err(|(found, error)| {
                    let which =
                        if is_collection { format!("puzzle {number}: ") } else { String::new() };
                    cut_short(found, error, &which, session)
                })?;
                output.print(format!("{count}\n"))?;
                if !matches!(count, engine::Count::Exactly(1) | engine::Count::AtLeast(1)) {
                    doubts.tell(count == engine::Count::Exactly(0));
                }
                Ok(Exit::Done)
            },
        )?;
        output.finish().map(|()| exit)
    }
}

/// Says how far a count had come when it was stopped. The error keeps its exit status.
fn cut_short(found: u64, error: Error, which: &str, session: &Session<'_>) -> Error {
    if error.is_stop() {
        session.console.announce(format!("{which}at least {}", counted(found, "solution")));
    }
    error
}
