//! `sp generate`.

use std::path::PathBuf;

use clap::Args;
use rand::TryRng;
use rand::rngs::SysRng;

use super::repeats::Repeats;
use crate::cli::arguments::ShapeArguments;
use crate::cli::evidence::why_none;
use crate::cli::exit::Exit;
use crate::cli::output::OutputArguments;
use crate::cli::printer::GridPrinter;
use crate::cli::removal_arguments::RemovalArguments;
use crate::cli::session::Session;
use crate::cli::sheet_arguments::SheetArguments;
use crate::cli::solver_arguments::SolverArguments;
use crate::cli::stream::run_each;
use crate::engine::Engine;
use crate::generate::{GenerateOptions, Generated, Symmetry, generate_nth};
use crate::grade::Grade;
use crate::puzzle::Puzzle;
use crate::support::error::{Error, Result};
use crate::support::text::counted;

/// Make a puzzle with one solution: with no clue to spare, or of a chosen grade, symmetry or clue count
#[derive(Debug, Args)]
#[command(
    after_help = "Examples:\n  sp generate -k 4 --order digits --seed 1 -o puzzle.csv --solution solution.csv\n  sp generate -k 3 --single --count 100 > collection.txt\n  sp generate -k 3 --difficulty easy,medium,hard --count 6 --with-solutions -o booklet.html\n  sp generate -k 3 --clues 30 --timeout 120",
    mut_arg("k", |k| k.help("The side of a box, from 1 to 20: a grid has k² rows. Required"))
)]
pub(in crate::cli) struct Generate {
    /// The same seed gives the same puzzle [default: a fresh one]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Make this many puzzles, a line each
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..))]
    count: u64,
    /// Also write the solution to this file
    #[arg(long, alias = "solnpath", short_alias = 's', value_name = "PATH")]
    solution: Option<PathBuf>,
    /// Of exactly this grade; with several, such as easy,hard, --count of each
    #[arg(long, value_name = "GRADE", value_delimiter = ',')]
    difficulty: Vec<Grade>,
    /// Let the clues of each grid form this pattern
    #[arg(long, value_name = "PATTERN")]
    symmetry: Option<Symmetry>,
    #[arg(short, long, hide = true, conflicts_with = "output")]
    path: Option<PathBuf>,
    #[command(flatten)]
    shape: ShapeArguments,
    #[command(flatten)]
    removal: RemovalArguments,
    #[command(flatten)]
    output: OutputArguments,
    #[command(flatten)]
    sheets: SheetArguments,
    #[command(flatten)]
    solver: SolverArguments,
}

impl Generate {
    pub(super) fn run(mut self, session: &Session<'_>) -> Result<Exit> {
        self.output.output = self.path.take().or(self.output.output);
        let (shape, engine) = (self.shape.required("generate")?, session.engine(&self.solver)?);
        let mut options = GenerateOptions { symmetry: self.symmetry, ..self.removal.options(0) };
        options.difficulty = self.difficulty.first().copied();
        options.validate(shape)?;
        self.sheets.validate(&self.output, "pass --solution PATH")?;
        self.sheets.check_letters(shape)?;
        let (total, many) = (self.total(), self.total() > 1);
        let mut puzzles = self.printer(self.output.output.clone(), session)?;
        let open_solutions = |path: &PathBuf| self.printer(Some(path.clone()), session);
        let mut solutions = self.solution.as_ref().map(open_solutions).transpose()?;
        options.seed = self.seed.map_or_else(|| fresh_seed(session), Ok)?;
        self.removal.mention_open_end(session);
        // The numbers run on through the grades, so that no two puzzles share their solution.
        let work = |engine: &Engine, index: u64| {
            let difficulty = self.difficulty.get((index / self.count) as usize).copied();
            let options = GenerateOptions { difficulty, ..options };
            Ok((generate_nth(engine, shape, &options, index)?, options))
        };
        let (empty, mut repeats, mut held) = (Puzzle::empty(shape), Repeats::default(), Vec::new());
        let print = |(made, options): (Option<Generated>, GenerateOptions)| {
            // An unfinished puzzle may be easier.
            let grade = options.difficulty.filter(|_| made.as_ref().is_some_and(|it| it.finished));
            puzzles.sheets.note = grade.map(|grade| grade.to_string());
            let clues = made.as_ref().map_or(&empty, |made| &made.puzzle);
            puzzles.print(made.as_ref().map(|made| &made.puzzle), clues)?;
            if let Some(solutions) = &mut solutions {
                solutions.print(made.as_ref().map(|made| &made.solution), clues)?;
            }
            if let Some(made) = &made {
                repeats.record(&made.puzzle);
            }
            let exit = conclude(made.as_ref(), &empty, &options, many, session);
            held.extend(made.filter(|_| self.sheets.with_solutions));
            Ok(exit)
        };
        let exit = run_each(&engine, 0..total, many, Some(total), |_| false, work, print);
        repeats.warn(session);
        // Whatever ended the run, the puzzles that were printed get their solutions.
        puzzles.sheets.note = None;
        for (index, made) in held.iter().enumerate() {
            puzzles.append_solution(index, Some(&made.solution), &made.puzzle)?;
        }
        let exit = exit?;
        puzzles.finish()?;
        solutions.map_or(Ok(()), GridPrinter::finish).map(|()| exit)
    }

    fn total(&self) -> u64 {
        self.count.saturating_mul(self.difficulty.len().max(1) as u64)
    }

    fn printer(&self, output: Option<PathBuf>, session: &Session<'_>) -> Result<GridPrinter> {
        let arguments = OutputArguments { output, ..self.output };
        let mut printer = GridPrinter::open(&arguments, self.total() > 1, &[], session)?;
        if let [grade] = self.difficulty[..] {
            printer.sheets.remark = Some(grade.to_string());
        }
        Ok(printer.with_sheets(&self.sheets))
    }
}

/// It has 32 bits, to be short enough to type.
fn fresh_seed(session: &Session<'_>) -> Result<u64> {
    let seed = SysRng.try_next_u32().map_err(|cause| {
        Error::invalid(format!("the system gives no random seed ({cause}): pass --seed"))
    })?;
    // Even with --quiet: without it, the run could not be repeated.
    session.console.announce(format!("seed {seed}"));
    Ok(seed.into())
}

/// Tells the user what came of removing clues from `given`.
pub(super) fn conclude(
    made: Option<&Generated>,
    given: &Puzzle,
    options: &GenerateOptions,
    many: bool,
    session: &Session<'_>,
) -> Exit {
    let Some(made) = made else {
        session.console.note(format!("no solution: {}", why_none(given)));
        return Exit::No;
    };
    if made.finished && many {
        return Exit::Done;
    }
    let (shape, clues) = (made.puzzle.shape(), made.puzzle.clue_count());
    let size =
        format!("{}, {}", counted(clues, "clue"), counted(shape.cell_count() - clues, "hole"));
    if made.finished {
        let kind = if made.maximal { "maximal" } else { "unique" };
        let grade = options.difficulty.map_or_else(String::new, |grade| format!(" {grade}"));
        session.console.note(format!("a {kind}{grade} {shape}: {size}"));
        return Exit::Done;
    }
    let is_interrupted = matches!(session.control.check(), Err(Error::Interrupted));
    let cause = if is_interrupted { "interrupted" } else { "time ran out" };
    let which = if many { "the last puzzle" } else { "the puzzle" };
    session.console.warn(format!("{cause}: {which} ({size}) is {}", shortfall(made, options)));
    Exit::OutOfTime
}

/// What an unfinished puzzle is, and what it lacks.
fn shortfall(made: &Generated, options: &GenerateOptions) -> String {
    if let Some(clues) = options.clues {
        let grade = if options.difficulty.is_some() { ", and may be of a lower grade" } else { "" };
        format!(
            "unique, but does not have the {} that you asked for{grade}",
            counted(clues, "clue")
        )
    } else if options.difficulty.is_some() {
        "unique, but has clues to spare and may be of a lower grade".to_owned()
    } else if options.symmetry.is_some() {
        "unique and symmetric, but more of its clues might go".to_owned()
    } else if made.maximal {
        "unique and maximal, but the search for fewer clues is unfinished".to_owned()
    } else {
        let diagonal = if made.puzzle.shape().is_diagonal() { " --diagonal" } else { "" };
        format!("unique, but not yet proven maximal; `sp minimize{diagonal}` can finish it")
    }
}
