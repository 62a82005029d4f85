//! The public Rust interface.

use std::collections::HashSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use sudoku_pair::{
    AtMostOne, Budget, Cancellation, Cell, Count, EncodeOptions, Engine, Error, GenerateOptions,
    IncrementalSolver, Lit, Model, Puzzle, Shape, SolverError, SolverResult, Verdict, encode,
    encode_clauses,
};
use varisat::ExtendFormula;

use crate::common::*;

#[derive(Default)]
struct Varisat(varisat::Solver<'static>, Arc<AtomicUsize>);

impl IncrementalSolver for Varisat {
    fn add_clause(&mut self, clause: &[Lit]) {
        let convert = |literal: &Lit| varisat::Lit::from_dimacs(literal.to_dimacs() as isize);
        self.0.add_clause(&clause.iter().map(convert).collect::<Vec<_>>());
    }

    fn solve(&mut self, _: &Budget) -> Result<SolverResult, SolverError> {
        self.1.fetch_add(1, Ordering::Relaxed);
        self.0.solve().unwrap();
        Ok(self.model().map_or(SolverResult::Unsatisfiable, SolverResult::Satisfiable))
    }
}

impl Varisat {
    fn model(&self) -> Option<Model> {
        let convert = |literal: &varisat::Lit| Lit::from_dimacs(literal.to_dimacs() as i32);
        Some(self.0.model()?.iter().filter_map(convert).collect())
    }
}

/// Plays a faulty solver.
#[derive(Clone, Copy)]
struct Scripted(fn(&Budget) -> Result<SolverResult, SolverError>);

impl IncrementalSolver for Scripted {
    fn add_clause(&mut self, _: &[Lit]) {}

    fn solve(&mut self, budget: &Budget) -> Result<SolverResult, SolverError> {
        self.0(budget)
    }
}

fn scripted(solve: fn(&Budget) -> Result<SolverResult, SolverError>) -> Engine {
    Engine::with_own_solver("mine", move || Scripted(solve))
}

fn parse(text: &str) -> Puzzle {
    text.parse().unwrap()
}

#[test]
fn solutions_come_once_each_and_only_when_asked_for() {
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = calls.clone();
    let own = Engine::with_own_solver("varisat", move || {
        Varisat(varisat::Solver::new(), counter.clone())
    });
    let empty = Puzzle::empty(Shape::single(2).unwrap());
    let mut solutions = own.iter_solutions(&empty);
    assert_eq!(calls.load(Ordering::Relaxed), 0);
    let mut seen: Vec<Puzzle> = solutions.by_ref().take(3).map(Result::unwrap).collect();
    assert_eq!(calls.load(Ordering::Relaxed), 3);
    seen.extend(solutions.by_ref().map(Result::unwrap));
    assert!(solutions.next().is_none());
    assert_eq!((seen.len(), calls.load(Ordering::Relaxed)), (288, 289));
    let builtin: HashSet<Puzzle> =
        Engine::new().iter_solutions(&empty).map(Result::unwrap).collect();
    assert_eq!(builtin, seen.into_iter().collect());
}

#[test]
fn an_own_solver_answers_every_kind_of_question() {
    let engine = Engine::with_own_solver("varisat", Varisat::default);
    assert_eq!(engine.solve(&parse(LARGE_PAIR)).unwrap(), Some(parse(LARGE_SOLUTION)));
    assert!(matches!(engine.check(&parse(PAIR)).unwrap(), Verdict::Maximal { .. }));
    let mut options = GenerateOptions::default();
    options.seed = 1;
    let made = engine.generate(Shape::pair(3).unwrap(), &options).unwrap().unwrap();
    assert_eq!(made.puzzle, parse(PAIR));
}

#[test]
fn an_own_solvers_faults_are_errors_and_never_verdicts() {
    let empty = Puzzle::empty(Shape::pair(3).unwrap());
    for (engine, words) in [
        (scripted(|_| Ok(SolverResult::Unsatisfiable)), "mine: it said unsatisfiable, but"),
        (scripted(|_| Ok(SolverResult::Unknown)), "mine: it gave up"),
        (scripted(|_| Ok(SolverResult::Satisfiable(Model::from_iter([])))), "does not verify"),
        (scripted(|_| Err("no licence".into())), "mine: no licence"),
    ] {
        for error in [engine.solve(&empty).unwrap_err(), engine.count(&empty, 5).unwrap_err()] {
            assert!(
                matches!(error, Error::Solver { .. }) && error.to_string().contains(words),
                "{error}"
            );
        }
        let mut solutions = engine.iter_solutions(&empty);
        assert!(solutions.next().unwrap().is_err() && solutions.next().is_none());
    }
    let patient = scripted(|budget| {
        wait_until("the budget is spent", || budget.should_stop());
        Ok(SolverResult::Unknown)
    });
    assert!(matches!(
        patient.timeout(Duration::from_millis(50)).solve(&empty),
        Err(Error::TimedOut)
    ));
}

#[test]
fn a_sink_gets_the_files_clauses_and_the_map_leads_there_and_back() {
    let (puzzle, solution) = (parse(PAIR), parse(SOLUTION));
    for (reduce, shuffle) in [(false, None), (true, None), (false, Some(3)), (true, Some(4))] {
        let mut options = EncodeOptions::default();
        (options.reduce, options.shuffle, options.at_most_one) =
            (reduce, shuffle, AtMostOne::Product);
        let (mut solver, mut lines, mut file) = (Varisat::default(), Vec::new(), Vec::new());
        let map = encode_clauses(&puzzle, &options, |clause| {
            solver.add_clause(clause);
            lines.push(clause.iter().map(Lit::to_string).collect::<Vec<_>>().join(" ") + " 0");
        })
        .unwrap();
        encode(&puzzle, &options, &mut file).unwrap();
        let body =
            format!("\np cnf {} {}\n{}\n", map.variable_count(), lines.len(), lines.join("\n"));
        assert!(String::from_utf8(file).unwrap().ends_with(&body));

        assert!(solver.0.solve().unwrap());
        let model = solver.model().unwrap();
        assert_eq!(map.solution(&model).unwrap(), solution);
        assert!(map.solution(&Model::from_iter([])).is_err());
        let count = map.variable_count() as i32 + 1;
        let mut placements = 0;
        for literal in (-count..=count).filter_map(Lit::from_dimacs) {
            let Some((cell, digit)) = map.placement(literal) else { continue };
            assert_eq!(map.literal(cell, digit), Some(literal));
            assert_eq!(model.satisfies(literal), solution.get(cell) == Some(digit));
            placements += 1;
        }
        assert!(if reduce { (100..1458).contains(&placements) } else { placements == 1458 });
        let corner = Cell { grid: 0, row: 0, column: 0 };
        let outside = [(corner, 0), (corner, 10), (Cell { row: 9, ..corner }, 1)];
        assert_eq!(outside.map(|(cell, digit)| map.literal(cell, digit)), [None; 3]);
    }
}

#[test]
fn arguments_reach_a_program_and_cancelling_ends_it() {
    let sandbox = Sandbox::new();
    sandbox.script(
        "hang",
        r#"echo "$1" > "$2/argument"; echo $$ > "$2/new"; mv "$2/new" "$2/pid"; exec sleep 600"#,
    );
    let cancellation = Cancellation::new();
    let engine = Engine::with_solver(sandbox.path("hang").to_str().unwrap())
        .unwrap()
        .solver_arguments(["--quick".into(), sandbox.path("")])
        .cancellation(&cancellation);
    std::thread::scope(|scope| {
        let solving = scope.spawn(|| engine.solve(&parse(PAIR)));
        wait_until("the solver runs", || sandbox.path("pid").exists());
        cancellation.cancel();
        assert!(matches!(solving.join().unwrap(), Err(Error::Interrupted)));
    });
    assert_eq!(sandbox.read("argument"), "--quick\n");
    assert_ends(&sandbox, "pid");
    assert!(matches!(engine.count(&parse(SOLUTION), 2), Err(Error::Interrupted)));
    assert_eq!(Engine::new().count(&parse(SOLUTION), 2).unwrap(), Count::Exactly(1));
}

#[test]
fn errors_name_no_flag_and_no_command() {
    let (puzzle, large) = (parse(LARGE_PAIR), Puzzle::empty(Shape::pair(9).unwrap()));
    let (mut blocking, mut shuffling) = (EncodeOptions::default(), EncodeOptions::default());
    (blocking.block, shuffling.shuffle) = (Some(puzzle.clone()), Some(1));
    let minisat = Engine::with_solver(program("minisat").to_str().unwrap()).unwrap();
    let options = GenerateOptions::default();
    for error in [
        Engine::with_solver("absent").unwrap_err(),
        Engine::with_solver("auto,").unwrap_err(),
        minisat.clone().max_clauses(10).solve(&puzzle).unwrap_err(),
        minisat.clone().max_clauses(10).count(&puzzle, 2).unwrap_err(),
        minisat.clone().max_clauses(10).check(&puzzle).unwrap_err(),
        minisat.clone().max_clauses(10).generate(puzzle.shape(), &options).unwrap_err(),
        encode_clauses(&large, &shuffling, |_| {}).unwrap_err(),
        minisat.max_clauses(10_000).solve(&puzzle).unwrap_err(),
        encode(&puzzle, &blocking, Vec::new()).unwrap_err(),
        encode(&large, &shuffling, Vec::new()).unwrap_err(),
        sudoku_pair::decode(&b"p cnf 1 1\n1 0\n"[..], &b"s SATISFIABLE\nv 1 0\n"[..]).unwrap_err(),
        Engine::new().minimize(&parse(&empty(2, 1)), &options).unwrap_err(),
        "1,2,3\n".parse::<Puzzle>().unwrap_err(),
    ] {
        assert!(matches!(error, Error::Invalid(_) | Error::Parse { .. } | Error::Solver { .. }));
        let message = error.to_string();
        assert!(!message.contains(" -") && !message.contains("`sp "), "{message}");
    }
}
