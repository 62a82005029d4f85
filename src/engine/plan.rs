//! Who answers: for each question and size of grid, a list of steps, and each step's budget.
//!
//! A solver that the user named gets every question that deduction leaves open. Otherwise the
//! engine may try its own searches first.

use Step::{
    Backtrack, Bitwise, BriefSat, Construct, Decide, Filter, Learn, LightSat, Local, Many,
    RaceCubes, RaceLocal, Sat, Sum, Swap,
};

use super::Engine;
use super::methods::{self, Method};
use super::problem::SolveOptions;
use crate::deduce::Candidates;
use crate::puzzle::{Puzzle, Shape};
use crate::search::learning::Enumeration;
use crate::search::nine::BandSearch;

#[derive(Clone, Copy)]
pub(super) enum Question<'a> {
    /// One solution.
    Solve(&'a SolveOptions),
    /// One solution after another.
    Enumerate,
    /// The same within given candidates, which some methods would ignore.
    EnumeratePart,
    /// A solution that differs from a known one in a given cell.
    SecondSolution,
    /// Whether some of a contradictory puzzle's clues have a solution. It may be left open.
    Subset { conflicts: u64 },
}

/// The methods for one question. The first that does not give up has answered.
pub(super) struct Plan<'a> {
    question: Question<'a>,
    methods: Vec<Box<dyn Method<'a> + 'a>>,
    /// The steps whose methods are not made yet: most small puzzles need only the first.
    later: std::slice::Iter<'static, Step>,
}

impl<'a> Plan<'a> {
    pub(super) fn new(question: Question<'a>, shape: Shape, engine: &Engine) -> Self {
        Self { question, methods: Vec::new(), later: steps(question, shape, engine).iter() }
    }

    #[cfg(test)]
    pub(super) fn of(methods: Vec<Box<dyn Method<'a> + 'a>>) -> Self {
        Self { question: Question::Enumerate, methods, later: [].iter() }
    }

    /// The method at this place. Those before it must have been asked for.
    pub(super) fn method(
        &mut self,
        place: usize,
        puzzle: &Puzzle,
        engine: &Engine,
    ) -> Option<&mut dyn Method<'a>> {
        if place == self.methods.len() {
            let step = self.later.find(|step| step.applies(self.question, puzzle, engine))?;
            self.methods.push(step.method(self.question, puzzle.shape(), engine));
        }
        Some(&mut *self.methods[place])
    }
}

#[derive(Clone, Copy)]
enum Step {
    /// Bit-parallel backtracking, for 9×9.
    Bitwise,
    /// Answer if deduction has settled the question.
    Decide,
    Backtrack,
    /// List the solutions after the first few.
    Many,
    /// Build a first solution by cycle swaps.
    Construct,
    /// Get further solutions by cycle swaps.
    Swap,
    /// Narrow the candidates by the matching filter.
    Filter,
    /// Local search by itself.
    Local,
    /// Refute by a weighted sum.
    Sum,
    /// Our own clause learning.
    Learn,
    /// A SAT solver that starts quickly, for about 2 s.
    LightSat,
    /// The same for about 40 ms, where it often fails and our own searches can follow.
    BriefSat,
    Sat,
    /// The SAT solver beside cube and conquer.
    RaceCubes,
    /// The SAT solver beside local search.
    RaceLocal,
}

/// Above this side, local search takes the place of cube and conquer.
const MEDIUM: usize = 25;
/// So many solutions are found one by one and recorded. Beyond, the search starts over without that.
pub(super) const FEW_SOLUTIONS: u64 = 1_000;

/// The lists, by the side of the grid. Below 16, any search fills an empty grid without swaps.
fn steps(question: Question<'_>, shape: Shape, engine: &Engine) -> &'static [Step] {
    let (side, nine) = (shape.side(), BandSearch::takes(shape));
    let (named, checks_proofs) = (engine.solvers.are_named(), engine.solvers.checker.is_some());
    match question {
        Question::Solve(_) if named => &[Filter, Sat],
        // An option for the formula means that a SAT solver must get it.
        Question::Solve(options) if !options.asks_nothing() => match side {
            ..=MEDIUM if !checks_proofs => &[Filter, LightSat, Sat],
            _ => &[Filter, Sat],
        },
        // Only a SAT solver writes a proof, so no other step may refute.
        Question::Solve(_) if checks_proofs => match side {
            ..16 => &[Filter, Sat],
            16..=MEDIUM => &[Construct, Filter, Sat],
            _ => &[Construct, Filter, Local, RaceLocal],
        },
        Question::Solve(_) => match side {
            _ if nine => &[Bitwise, Decide, Filter, Decide, Sum, LightSat, Learn, RaceCubes],
            ..16 => &[Decide, Backtrack, Filter, Decide, Sum, LightSat, Learn, RaceCubes],
            16..MEDIUM => {
                &[Decide, Backtrack, Construct, Filter, Decide, Sum, LightSat, Learn, RaceCubes]
            }
            MEDIUM => {
                &[Decide, Backtrack, Construct, Filter, Decide, Sum, BriefSat, Learn, RaceCubes]
            }
            _ => &[Decide, Backtrack, Construct, Filter, Decide, Local, Sum, RaceLocal],
        },
        Question::Enumerate if named => &[Decide, Filter, Decide, Sat],
        Question::Enumerate => match side {
            _ if nine => &[Bitwise, Decide, Many, Filter, Decide, Sum, Learn, RaceCubes],
            ..16 => &[Decide, Backtrack, Many, Filter, Decide, Sum, Learn, RaceCubes],
            16..=MEDIUM => {
                &[Decide, Backtrack, Many, Construct, Swap, Filter, Decide, Sum, Learn, RaceCubes]
            }
            _ => &[Decide, Many, Construct, Swap, Filter, Decide, Local, Sum, Learn, RaceLocal],
        },
        Question::EnumeratePart => &[Decide, Many, Filter, Decide, Sum, Learn, RaceCubes],
        Question::SecondSolution if named => &[Decide, Sat],
        Question::SecondSolution => match side {
            _ if nine => &[Bitwise, Decide, Learn, RaceCubes],
            ..=12 => &[Decide, Backtrack, Learn, RaceCubes],
            13..=MEDIUM => &[Decide, Learn, RaceCubes],
            _ => &[Decide, Learn, Sat],
        },
        Question::Subset { .. } if named => match side {
            ..16 => &[Decide, Filter, Decide, Sat],
            // A few clues on a large grid would cost even a named solver seconds each.
            _ => &[Decide, Construct, Filter, Decide, Sat],
        },
        Question::Subset { .. } => match side {
            _ if nine => &[Bitwise, Decide, Filter, Decide, Learn, Sum, Sat],
            ..16 => &[Decide, Backtrack, Filter, Decide, Learn, Sum, Sat],
            16 => &[Decide, Backtrack, Construct, Filter, Decide, Learn, Sum, Sat],
            _ => &[Decide, Backtrack, Construct, Filter, Decide, Local, Learn, Sum, Sat],
        },
    }
}

impl Step {
    /// Whether a step on the list is taken.
    fn applies(self, question: Question<'_>, puzzle: &Puzzle, engine: &Engine) -> bool {
        let starts_no_program = engine.in_stream || engine.solvers.need_no_formula();
        match (self, question) {
            (Bitwise, Question::Solve(_)) => starts_no_program,
            (Backtrack, Question::Solve(_)) => engine.in_stream,
            (Filter, Question::Solve(options)) => !options.whole,
            (LightSat | BriefSat, _) => !starts_no_program,
            (Construct, _) => puzzle.clue_count() <= 3 * rows(puzzle.shape()),
            _ => true,
        }
    }

    /// Its method, with its budget. Local search counts work, in units of about a nanosecond.
    fn method<'a>(
        self,
        question: Question<'_>,
        shape: Shape,
        engine: &Engine,
    ) -> Box<dyn Method<'a> + 'a> {
        use methods::{Backtracking, Learning, LocalSearchAlone, Race};

        let cells = shape.cell_count() as u64;
        // It grows with the puzzle, as does the cost of starting a SAT solver.
        let head_start = 3_000 * cells * shape.side() as u64;
        let sat = || sat_solver(self, question, shape, engine);
        match (self, question) {
            (Decide, _) => Box::new(methods::Decided),
            (Filter, _) => Box::new(methods::Matchings::default()),
            (Many, _) => Box::new(methods::Enumerating::default()),
            (Sum, _) => Box::new(methods::Summing::default()),
            // Guesses without a solution. The hardest known 9×9 puzzles take some hundreds.
            (Bitwise, _) => Box::new(methods::BitParallel::new(10_000)),
            // A second solution is cheap only if it is near the first.
            (Backtrack, Question::SecondSolution) => Box::new(Backtracking::new(50)),
            (Backtrack, _) => Box::new(Backtracking::new(3_000)),
            // Swaps in all, and swaps without a new solution.
            (Construct, _) => {
                Box::new(methods::Constructing { attempts: Some(4_000 * rows(shape)) })
            }
            (Swap, _) => Box::new(methods::Swapping::new(300)),
            // A solver may be done with a small formula before the whole head start is.
            (Local, Question::Solve(_)) => {
                Box::new(LocalSearchAlone::new(head_start).at_most_per_pair(2_000))
            }
            // The work that takes about as long as those conflicts.
            (Local, Question::Subset { conflicts }) => {
                Box::new(LocalSearchAlone::new(conflicts.saturating_mul(30_000)))
            }
            (Local, _) => Box::new(LocalSearchAlone::new(head_start)),
            (Learn, _) => Box::new(Learning::new(conflicts_for_learning(question, shape))),
            (LightSat, _) => Box::new(sat().within(10_000)),
            (BriefSat, _) => Box::new(sat().within(200)),
            (Sat, Question::Subset { conflicts }) => Box::new(sat().within(conflicts)),
            (Sat, _) => Box::new(sat()),
            // The other cores are busy with other clues.
            (RaceCubes, Question::SecondSolution) => Box::new(Race::with_cubes(sat(), 1)),
            (RaceCubes, _) => Box::new(Race::with_cubes(sat(), engine.jobs)),
            (RaceLocal, _) => Box::new(Race::with_local_search(sat())),
        }
    }
}

/// `None` if the candidates are too many.
pub(super) fn enumeration(
    engine: &Engine,
    candidates: &Candidates,
    near: &Puzzle,
) -> Option<Enumeration> {
    // Then a part is left to cube and conquer. Unit tests get there with small puzzles.
    let conflicts = if cfg!(test) { 3 } else { 20_000 };
    engine.has_room_for(candidates).then(|| Enumeration::new(candidates, near, conflicts))?
}

/// In larger grids, a part without a known solution is hard, and the threads go to its race.
pub(super) fn counting_threads(shape: Shape, jobs: usize) -> usize {
    if shape.side() <= 16 { jobs } else { 1 }
}

fn rows(shape: Shape) -> usize {
    shape.grids() * shape.side()
}

fn conflicts_for_learning(question: Question<'_>, shape: Shape) -> u64 {
    match question {
        Question::Subset { conflicts } => conflicts,
        // The SAT solver is far worse at the long searches of large grids, so the budget grows
        // tenfold with each order of the boxes.
        Question::SecondSolution => {
            100_000 * 10_u64.pow(shape.boxes().order().clamp(6, 12) as u32 - 6)
        }
        // Enough to settle generated puzzles, and too few to delay a hard one.
        Question::Enumerate if shape.side() > MEDIUM => 5 * shape.cell_count() as u64,
        // Enough for most puzzles with many solutions.
        _ => 1_000,
    }
}

/// Under `auto`, only a single `solve` goes to a program on `PATH`, with a preference by step.
fn sat_solver(step: Step, question: Question<'_>, shape: Shape, engine: &Engine) -> methods::Sat {
    let Question::Solve(options) = question else { return methods::Sat::default() };
    let preferred: Option<&[&str]> = match step {
        // For one puzzle among many, a new process would cost more than the search.
        _ if engine.in_stream => None,
        // These finish an easy formula before a heavier solver has warmed up.
        LightSat | BriefSat => Some(&["minisat", "cadical"]),
        _ if shape.side() <= MEDIUM => Some(&["cadical"]),
        _ => Some(&[]),
    };
    methods::Sat::new(preferred, options)
}
