use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::Mutex;

use super::{Cubes, Enumeration, Finding, LearningSearch, Luby, Next};
use crate::deduce::Candidates;
use crate::puzzle::{Puzzle, Shape};
use crate::search::backtrack::{End, Search};
use crate::search::construct::Construction;
use crate::search::swaps::Grids;
use crate::support::control::Control;
use crate::support::parallel::{self, lock};
use crate::support::random::Random;

const MOST_SOLUTIONS: usize = 300;

fn full_grids(shape: Shape, random: &mut Random) -> Puzzle {
    let empty = Puzzle::empty(shape);
    let mut attempt = || {
        Construction::new(&empty, Grids::pattern(shape)).repair(
            100_000,
            random,
            &Control::default(),
        )
    };
    let mut full = std::iter::repeat_with(&mut attempt).find_map(Result::unwrap).unwrap();
    let mut construction = Construction::from_solution(&empty, &full);
    for _ in 0..shape.cell_count() {
        if let Some(cells) = construction.swap_to_another_solution(random) {
            full.cells = cells.to_vec();
        }
    }
    full
}

fn by_backtracking(candidates: &Candidates) -> Option<BTreeSet<Vec<u16>>> {
    let mut found = BTreeSet::new();
    let (end, _) = Search { patience: 20_000, near: None }.run(candidates, |cells| {
        found.insert(cells.to_vec());
        if found.len() > MOST_SOLUTIONS {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    (end == End::Exhausted).then_some(found)
}

/// Restarts and reduces the clauses every few conflicts, which a search this small would never do.
fn by_learning(candidates: &Candidates, near: Option<&Puzzle>) -> (BTreeSet<Vec<u16>>, usize) {
    let mut search = LearningSearch::new(candidates, near).unwrap().0;
    let (mut found, mut restarts) = (BTreeSet::new(), 0);
    search.clause_limit = 10;
    loop {
        match search.next_solution(7, &Control::default()).unwrap() {
            Finding::Solution(grids) => assert!(found.insert(grids.cells), "a solution came twice"),
            Finding::Exhausted => return (found, restarts),
            Finding::GaveUp => {
                restarts += 1;
                search.restart();
            }
        }
    }
}

/// Splits every few conflicts. Also returns how many cubes a single thread split or finished.
fn by_cubes(
    candidates: &Candidates,
    conflicts: u64,
    threads: usize,
) -> (BTreeSet<Vec<u16>>, usize) {
    let (cubes, state) = (Cubes::new(candidates).unwrap(), Mutex::new((BTreeSet::new(), 0)));
    let control = Control::default();
    let work = || loop {
        match cubes.advance(conflicts, &control).unwrap() {
            Finding::Solution(grids) => {
                assert!(lock(&state).0.insert(grids.cells), "it came twice");
            }
            Finding::Exhausted => return,
            Finding::GaveUp => lock(&state).1 += usize::from(threads == 1),
        }
    };
    parallel::on_threads(threads, || control.stop(), work).unwrap();
    parallel::unwrap(state)
}

/// Deletes clauses, leaves hard parts and splits far more often than a real search does. Also returns
/// how many hard parts there were.
fn by_enumeration(
    candidates: &Candidates,
    near: &Puzzle,
    random: &mut Random,
) -> (Vec<Vec<u16>>, usize) {
    let mut search = Enumeration::new(candidates, near, [1, 5, u64::MAX][random.below(3)]).unwrap();
    search.cdcl.clause_limit = 5;
    let (mut found, mut parts, mut hard) = (Vec::new(), Vec::new(), 0);
    loop {
        match search.next(&Control::default()).unwrap() {
            Next::Solution => found.push(search.grids().cells),
            Next::Hard(placements) => {
                hard += 1;
                parts.push(placements);
            }
            Next::Exhausted => break,
        }
        if random.one_in(4) {
            parts.extend(search.split_off());
        }
    }
    for part in parts.iter().filter_map(|placements| candidates.with(placements)) {
        found.extend(by_backtracking(&part).unwrap());
    }
    found.sort();
    (found, hard)
}

#[test]
fn it_lists_exactly_the_solutions_that_backtracking_does() {
    let (mut refuted, mut several, mut restarts, mut split, mut hard) = (0, 0, 0, 0, 0);
    for seed in 0..400 {
        let random = &mut Random::new(seed, 0);
        let (k, percent) = [(3, 30), (3, 38), (4, 46), (4, 52)][seed as usize % 4];
        let shape = Shape::new(k, 1 + random.below(2)).unwrap().with_diagonal(random.one_in(2));
        let percent = percent - if shape.is_diagonal() { 6 } else { 0 };
        let full = full_grids(shape, random);
        let cells = random.shuffled(0..shape.cell_count());
        let puzzle = full.only(cells[..cells.len() * percent / 100].iter().copied());
        let excluded = cells.last().map(|&hole| full.candidate(hole));
        let Ok(candidates) = Candidates::excluding(&puzzle, excluded.filter(|_| seed % 3 > 0))
        else {
            continue;
        };
        let Some(expected) = by_backtracking(&candidates) else { continue };
        let (found, more) = by_learning(&candidates, random.one_in(2).then_some(&full));
        assert_eq!(found, expected, "seed {seed}");
        refuted += usize::from(found.is_empty());
        several += usize::from(found.len() > 1);
        restarts += more;
        let (found, cubes) = by_cubes(&candidates, 1 + seed % 7, 1 + random.below(3));
        assert_eq!(found, expected, "cubes, seed {seed}");
        split += usize::from(cubes > 2);
        let (found, more) = by_enumeration(&candidates, &full, random);
        assert_eq!(found, Vec::from_iter(expected), "enumeration, seed {seed}");
        hard += more;
    }
    assert!(refuted > 5 && several > 50 && restarts > 50, "{refuted}, {several}, {restarts}");
    assert!(split > 10 && hard > 50, "{split}, {hard}");
}

#[test]
fn interrupted_cubes_lose_no_work_and_no_solution() {
    let puzzle: Puzzle = include_str!("../../../fixtures/minimal-25x25.csv").parse().unwrap();
    let cubes = Cubes::new(&Candidates::of(&puzzle).unwrap()).unwrap();
    let (stopped, running) = (Control::default(), Control::default());
    stopped.stop();
    let (mut solutions, mut interruptions) = (Vec::new(), 0);
    for control in [&stopped, &running].into_iter().cycle() {
        match cubes.advance(300, control) {
            Ok(Finding::Solution(grids)) => solutions.push(puzzle.is_solved_by(&grids)),
            Ok(Finding::Exhausted) => break,
            Ok(Finding::GaveUp) => {}
            Err(_) => interruptions += 1,
        }
    }
    assert_eq!(solutions, [true]);
    assert!(interruptions > 3, "{interruptions}");
}

#[test]
fn it_declines_a_grid_whose_constraints_outgrow_a_word() {
    let fits = |k| {
        let candidates = Candidates::of(&Puzzle::empty(Shape::single(k).unwrap())).unwrap();
        LearningSearch::new(&candidates, None).is_some()
    };
    assert_eq!((fits(8), fits(9)), (true, false));
}

#[test]
fn restarts_follow_lubys_sequence() {
    let mut luby = Luby::default();
    assert_eq!([0; 14].map(|_| luby.advance()), [1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]);
}
