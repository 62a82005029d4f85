//! The command line: the only place that prints or exits.

mod advice;
mod answers;
mod arguments;
mod certify;
mod commands;
mod console;
mod destination;
mod evidence;
mod exit;
mod help;
mod input;
mod marks;
mod output;
mod overwrite;
mod printer;
mod removal_arguments;
mod session;
mod sheet_arguments;
mod solver_arguments;
mod statistics;
mod stream;
mod supervisor;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser};

use arguments::SharedArguments;
use commands::Command;
use destination::{check_for_readers, is_closed_pipe};
use exit::Exit;
use session::Session;

use crate::support::error::Error;
use crate::support::parallel::without_panic;

/// Encode, solve and generate sudoku pairs: two sudokus that differ in every cell
#[derive(Debug, Parser)]
#[command(name = "sp", version, propagate_version = true, max_term_width = 100, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    shared: SharedArguments,
}

const AFTER_HELP: &str = "\
Examples:
  sp generate -k 3 -o puzzle.csv
  sp solve puzzle.csv
  sp encode puzzle.csv > formula.cnf

Exit status:
  0 done   1 a definite no   2 bad usage or input   3 solver fault   4 out of time";

/// Runs `sp`. This is for the binary alone, and no part of the library's interface.
#[must_use]
pub fn run_command_line() -> ExitCode {
    let matches = Cli::command().mut_subcommands(help::shortened).get_matches();
    let Cli { command, shared } = Cli::from_arg_matches(&matches).unwrap_or_else(|it| it.exit());
    let session = Session::start(&shared, command.has_overall_deadline());
    let result = without_panic(|| command.run(&session)).flatten();
    let was_stopped = result.as_ref().is_err_and(Error::is_stop);
    let saved = [destination::save_files(was_stopped), destination::save_streams(was_stopped)];
    saved.iter().flatten().for_each(|warning| session.console.warn(warning));
    session.finish();
    let exit = match result {
        Ok(exit) => exit,
        // The reader has all that it wants, as with `| head`.
        Err(error) if is_closed_pipe(&error) && check_for_readers().is_err() => Exit::Done,
        Err(error) => {
            session.console.error(advice::advised(&error, error.remedies()));
            Exit::after(&error)
        }
    };
    ExitCode::from(exit as u8)
}
