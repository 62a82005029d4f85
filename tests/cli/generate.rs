//! `generate` and `minimize`.

use std::collections::HashSet;

use sudoku_pair::{Engine, GenerateOptions, Shape};

use crate::common::*;
use crate::oracle::*;

#[test]
fn generated_puzzles_are_unique_and_maximal_by_whole_formulas() {
    let sandbox = Sandbox::new();
    let mut cases = vec!["-k 4 --single".to_owned()];
    for k in [2, 3] {
        for variant in ["", "--single", "--diagonal", "--single --diagonal"] {
            cases.extend(
                ["random", "sweep", "digits"]
                    .map(|order| format!("-k {k} {variant} --order {order}")),
            );
        }
    }
    for case in cases {
        let puzzle = sandbox.sp(&format!("generate {case} --seed 5 --solution s.csv")).ok();
        assert_maximal(&sandbox, &puzzle, &sandbox.read("s.csv"), case.contains("--diagonal"));
    }
}

#[test]
#[ignore = "slow: `make test-all`"]
fn every_solver_and_number_of_jobs_gives_the_same_bytes() {
    let sandbox = Sandbox::new();
    for case in [
        "-k 3",
        "-k 3 --order sweep --diagonal",
        "-k 4 --single",
        "-k 2 --count 4",
        "-k 2 --effort 1",
    ] {
        let expected =
            sandbox.sp(&format!("generate {case} --seed 0 --jobs 1 --solver builtin")).ok();
        for solver in MAIN_SOLVERS {
            let ran =
                sandbox.sp(&format!("generate {case} --seed 0 --jobs 3 --stats --solver {solver}"));
            assert_eq!(
                ran.says(&format!("answered by {solver}")).ok(),
                expected,
                "{case} {solver}"
            );
        }
    }
    let with_jobs = |jobs: usize| sandbox.sp(&format!("generate -k 5 --seed 3 --jobs {jobs}")).ok();
    assert_eq!(with_jobs(1), with_jobs(7));
}

#[test]
fn a_fresh_seed_is_reported_and_repeats_the_run() {
    let sandbox = Sandbox::new();
    let first = sandbox.sp("generate -k 3 --quiet").exits(0);
    let seed = first.err.trim().strip_prefix("note: seed ").unwrap();
    assert_eq!(sandbox.sp(&format!("generate -k 3 --seed {seed}")).ok(), first.out);
    assert_ne!(sandbox.sp("generate -k 3").ok(), first.out);
}

#[test]
#[ignore = "slow: `make test-all`"]
fn every_4x4_grid_and_pair_can_appear() {
    let engine = Engine::new().jobs(1);
    for (shape, tries) in [(Shape::single(2), 6_000), (Shape::pair(2), 200_000)] {
        let shape = shape.unwrap();
        let mut unseen: HashSet<&[u16]> =
            all_solutions(shape.grids(), false).iter().map(Vec::as_slice).collect();
        let mut options = GenerateOptions::default();
        while !unseen.is_empty() {
            assert!(options.seed < tries, "{} never appeared", unseen.len());
            options.seed += 1;
            unseen.remove(engine.generate(shape, &options).unwrap().unwrap().solution.cells());
        }
    }
}

#[test]
fn many_puzzles_read_back_in_every_format() {
    let sandbox = Sandbox::new();
    // Sixteen and thirty-two short lines have the outline of a 16×16 grid or pair.
    for (case, count) in [
        ("-k 2 --single", 16),
        ("-k 2 --single", 32),
        ("-k 2", 16),
        ("-k 3 --single", 2),
        ("-k 4", 2),
        ("-k 1 --single", 2),
    ] {
        for format in ["line", "csv", "plain", "grid", "json"] {
            let puzzles = sandbox
                .sp(&format!("generate {case} --seed 1 --count {count} --format {format}"))
                .ok();
            assert_eq!(
                sandbox.pipe(puzzles, "check").ok(),
                "maximal\n".repeat(count),
                "{case} {format}"
            );
        }
    }
}

#[test]
fn minimize_keeps_the_solution_and_a_subset_of_the_clues() {
    let sandbox = Sandbox::new();
    let more: Vec<(usize, u16)> = cells(SOLUTION).into_iter().enumerate().step_by(3).collect();
    let given = edited(PAIR, &more);
    let mut sizes = Vec::new();
    for options in ["", "--effort 1", "--order sweep --solver cadical"] {
        let puzzle = sandbox.pipe(&given, &format!("minimize {options}")).ok();
        assert!(keeps(&cells(&puzzle), &cells(&given)));
        assert_maximal(&sandbox, &puzzle, SOLUTION, false);
        sizes.push(clues(&puzzle).len());
    }
    assert!(sizes[1] < sizes[0], "{sizes:?}");
    assert_eq!(sandbox.sp("minimize pair.csv").ok(), PAIR);
    sandbox.pipe(empty(2, 2), "minimize").fails(2, "more than one solution");
    assert_eq!(
        sandbox.pipe(edited(&empty(2, 2), &[(0, 1), (1, 1)]), "minimize").exits(1).out,
        "None\n"
    );
}

#[test]
#[ignore = "slow: `make test-all`"]
fn effort_lowers_the_clues_and_stays_maximal() {
    let sandbox = Sandbox::new();
    for case in ["-k 3", "-k 3 --single --diagonal", "-k 4 --single"] {
        let plain = sandbox.sp(&format!("generate {case} --seed 1")).ok();
        let puzzle =
            sandbox.sp(&format!("generate {case} --seed 1 --effort 1 --solution s.csv")).ok();
        assert!(clues(&puzzle).len() < clues(&plain).len(), "{case}");
        assert_maximal(&sandbox, &puzzle, &sandbox.read("s.csv"), case.contains("--diagonal"));
    }
}

#[test]
fn a_search_that_runs_out_of_time_keeps_its_best_find() {
    let sandbox = Sandbox::new();
    let ran = sandbox.sp("generate -k 3 --seed 1 --effort 9 --timeout 2 --solution s.csv");
    let puzzle = ran.exits(4).says("the search for fewer clues is unfinished").out;
    assert!(clues(&puzzle).len() < clues(PAIR).len());
    assert_maximal(&sandbox, &puzzle, &sandbox.read("s.csv"), false);
}

#[test]
#[ignore = "slow: `make test-all`"]
fn effort_3_reaches_four_clues_on_4x4_pairs() {
    for line in Sandbox::new().sp("generate -k 2 --seed 0 --effort 3 --count 4").ok().lines() {
        let puzzle: Vec<u16> =
            line.chars().map(|symbol| symbol.to_digit(10).unwrap_or(0) as u16).collect();
        assert_eq!(puzzle.iter().filter(|&&clue| clue != 0).count(), 4);
        assert_eq!(
            all_solutions(2, false).iter().filter(|solution| keeps(&puzzle, solution)).count(),
            1
        );
    }
}

/// Fewer than three clues would stay unique with more added, so this covers those too.
#[test]
fn no_three_clues_make_a_4x4_puzzle_unique() {
    let (grids, pairs) = (all_solutions(1, false), all_solutions(2, false));
    assert_eq!((grids.len(), pairs.len()), (288, 7584));
    for (all, third) in (0..16).map(|it| (grids, it)).chain((0..32).map(|it| (pairs, it))) {
        for second in 0..third {
            for first in 0..second {
                let mut solutions = [[[0; 5]; 5]; 5];
                for cells in all {
                    solutions[usize::from(cells[first])][usize::from(cells[second])]
                        [usize::from(cells[third])] += 1;
                }
                assert!(
                    !solutions.as_flattened().as_flattened().contains(&1),
                    "cells {first}, {second}, {third}"
                );
            }
        }
    }
}

#[test]
fn the_best_find_of_effort_3_is_maximal_with_30_clues() {
    let sandbox = Sandbox::new();
    let puzzle = std::fs::read_to_string(project("fixtures/fewest-9x9.csv")).unwrap();
    assert_eq!(clues(&puzzle).len(), 30);
    assert_maximal(&sandbox, &puzzle, &sandbox.pipe(&puzzle, "solve").ok(), false);
}

#[test]
fn out_of_time_leaves_a_unique_puzzle_that_minimize_finishes() {
    let sandbox = Sandbox::new();
    sandbox.script("hang", "sleep 600");
    let generate = "generate -k 4 --seed 1 --solver ./hang --timeout 0.5 -o p.csv --solution s.csv";
    sandbox.sp(generate).fails(4, "unique, but not yet proven maximal");
    assert!(sandbox.sp("check p.csv").ok().starts_with("unique\n"));
    let finished = sandbox.sp("minimize p.csv").ok();
    assert!(sandbox.pipe(&finished, "check").ok().starts_with("maximal\n"));
    assert_eq!(sandbox.pipe(&finished, "solve").ok(), sandbox.read("s.csv"));
}

#[test]
fn a_sweep_through_the_digits_fills_bands_and_stacks_evenly() {
    let sandbox = Sandbox::new();
    // The fullest band or stack over the emptiest.
    let unevenness = |command: &str| {
        let puzzle: sudoku_pair::Puzzle = sandbox.sp(command).ok().parse().unwrap();
        let mut clues = [0_u32; 10];
        for (cell, _) in puzzle.cells().iter().enumerate().filter(|(_, digit)| **digit != 0) {
            clues[cell / 125] += 1;
            clues[5 + cell % 25 / 5] += 1;
        }
        f64::from(*clues.iter().max().unwrap()) / f64::from(*clues.iter().min().unwrap())
    };
    assert!(unevenness("generate -k 5 --single --seed 1 --solution s.csv") > 2.0);
    assert!(unevenness("generate -k 5 --single --seed 1 --order digits") < 1.5);
    assert!(unevenness("minimize --single s.csv --order digits") < 1.5);
}
