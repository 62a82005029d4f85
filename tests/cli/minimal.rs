//! A minimal 25×25 puzzle, which takes a long search. It is `generate -k 5 --single --order random
//! --seed 1`.

use std::collections::BTreeSet;

use crate::common::*;
use crate::oracle::assert_solves;

const MINIMAL: &str = include_str!("../../fixtures/minimal-25x25.csv");
const CUBES: &str = "settled by builtin cube and conquer: 1 question";

#[test]
fn auto_does_not_stay_with_a_solver_that_hangs() {
    let sandbox = Sandbox::new();
    sandbox.write("minimal.csv", MINIMAL);
    sandbox.write("small.csv", LARGE_PAIR);
    for solver in ["minisat", "cadical"] {
        sandbox.script(solver, "exec sleep 600");
    }
    let solve = |words: &str| sandbox.shell(&format!("PATH=$PWD:$PATH sp solve {words} --stats"));
    for jobs in [1, 3] {
        let solution = solve(&format!("minimal.csv --jobs {jobs}")).says(CUBES).ok();
        assert_solves(MINIMAL, &solution, false);
    }
    assert_eq!(solve("small.csv").says("settled by builtin nogood learning").ok(), LARGE_SOLUTION);
}

#[test]
fn a_long_count_lists_each_solution_once_with_any_number_of_jobs() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.pipe(MINIMAL, "count").ok(), "1\n");
    let fewer = edited(MINIMAL, &[(6, 0)]);
    let list = |options: &str| {
        let listing = sandbox.pipe(&fewer, &format!("count --list --format json {options}")).ok();
        assert_eq!(listing.lines().count(), 6, "CaDiCaL counts 6");
        listing.lines().map(str::to_owned).collect::<BTreeSet<_>>()
    };
    let solutions = list("--jobs 1");
    assert_eq!(solutions.len(), 6);
    assert_eq!(list("--jobs 3"), solutions);
}
