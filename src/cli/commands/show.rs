//! `sp show`.

use clap::Args;

use crate::cli::exit::Exit;
use crate::cli::input::{InputArguments, Puzzles};
use crate::cli::output::OutputArguments;
use crate::cli::printer::GridPrinter;
use crate::cli::session::Session;
use crate::cli::sheet_arguments::SheetArguments;
use crate::engine::Engine;
use crate::format::Format;
use crate::generate::grade_and_solve;
use crate::grade::{Deduced, Grading, deduce};
use crate::puzzle::Puzzle;
use crate::support::error::Result;

/// Sheets without solutions must not wait for a grade. These are the largest sides at which a
/// search is quick, and at which deductions are.
const SEARCHED_MAX_SIDE: usize = 16;
const DEDUCED_MAX_SIDE: usize = 36;

/// Print a puzzle as it was read, in any format
#[derive(Debug, Args)]
#[command(
    after_help = "Examples:\n  sp show puzzle.csv\n  sp show puzzle.csv -o puzzle.svg\n  sp show collection.txt --with-solutions --title 'Winter puzzles' -o booklet.html"
)]
pub(in crate::cli) struct Show {
    #[command(flatten)]
    input: InputArguments,
    #[command(flatten)]
    output: OutputArguments,
    #[command(flatten)]
    sheets: SheetArguments,
}

impl Show {
    pub(super) fn run(self, session: &Session<'_>) -> Result<Exit> {
        self.sheets.validate(&self.output, "run `sp solve`")?;
        let puzzles = self.input.open(session)?;
        let mut printer =
            GridPrinter::open(&self.output, puzzles.is_collection, &[self.input.path()], session)?
                .with_sheets(&self.sheets);
        if self.output.format() == Some(Format::Html) {
            let exit = self.print_booklet(puzzles, &mut printer, session)?;
            return printer.finish().map(|()| exit);
        }
        for puzzle in puzzles {
            session.control.check()?;
            let puzzle = puzzle?;
            self.sheets.check_letters(puzzle.shape())?;
            printer.print(Some(&puzzle), &puzzle)?;
        }
        printer.finish().map(|()| Exit::Done)
    }

    fn print_booklet(
        &self,
        puzzles: Puzzles<'_>,
        printer: &mut GridPrinter,
        session: &Session<'_>,
    ) -> Result<Exit> {
        let (with_solutions, engine) = (self.sheets.with_solutions, session.adopt(Engine::new()));
        let grade = |engine: &Engine, puzzle: Puzzle| {
            self.sheets.check_letters(puzzle.shape())?;
            let side = puzzle.shape().side();
            let is_graded = with_solutions
                || side <= SEARCHED_MAX_SIDE
                || (side <= DEDUCED_MAX_SIDE
                    && !matches!(deduce(&puzzle, &engine.control)?, Deduced::Stuck));
            Ok((is_graded.then(|| grade_and_solve(engine, &puzzle)).transpose()?, puzzle))
        };
        let mut held = Vec::new();
        let exit = puzzles.answer(&engine, grade, |(graded, puzzle)| {
            printer.sheets.note = graded.as_ref().map(|(grading, _)| match grading {
                Grading::None => "no solution".to_owned(),
                Grading::Multiple => "several solutions".to_owned(),
                Grading::Unique(grade) => grade.to_string(),
            });
            printer.print(Some(&puzzle), &puzzle)?;
            let Some((grading, solution)) = graded.filter(|_| with_solutions) else {
                return Ok(Exit::Done);
            };
            held.push((grading, solution, puzzle));
            let is_unique = matches!(grading, Grading::Unique(_));
            if let Some(note) = printer.sheets.note.as_ref().filter(|_| !is_unique) {
                session.console.warn(format!("puzzle {} has {note}", held.len()));
            }
            Ok(Exit::yes_if(is_unique))
        });
        // Whatever ended the run, the puzzles that were printed get their solutions.
        for (index, (grading, solution, puzzle)) in held.iter().enumerate() {
            printer.sheets.note = (*grading == Grading::Multiple).then(|| "one of several".into());
            printer.append_solution(index, solution.as_ref(), puzzle)?;
        }
        exit
    }
}
