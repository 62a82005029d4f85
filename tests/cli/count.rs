//! `sp count` with very many solutions.

use std::collections::HashSet;

use crate::common::{LARGE_PAIR, Sandbox, clues, edited, empty};

const NO_LIMIT: &str = "--limit 18446744073709551615";

fn large_pair_less_three_clues() -> String {
    edited(LARGE_PAIR, &clues(LARGE_PAIR)[..3].iter().map(|&cell| (cell, 0)).collect::<Vec<_>>())
}

#[test]
fn empty_grids_have_the_published_numbers_of_solutions() {
    let sandbox = Sandbox::new();
    for (side, options, count) in [
        (4, "", "288\n"),
        (6, "--box 2x3", "28200960\n"),
        (6, "--box 3x2", "28200960\n"),
        // 36! alone is past the limit.
        (36, "", "18446744073709551615+\n"),
    ] {
        let grid = crate::common::csv(&vec![0; side * side], side);
        assert_eq!(sandbox.pipe(grid, &format!("count --single {options} {NO_LIMIT}")).ok(), count);
    }
    let pairs = crate::oracle::all_solutions(2, false).len();
    assert_eq!(sandbox.pipe(empty(2, 2), &format!("count {NO_LIMIT}")).ok(), format!("{pairs}\n"));
}

#[test]
fn millions_of_solutions_are_as_many_as_ganak_counts_on_any_threads() {
    let single =
        "005000100090000008001005070020006000048000017010030806030000000000000000006000000";
    let pair = "090000000200000009030040000005400000000610750480300000000000800300000000002900400\
                007000000300400060009003800000000082200000500008005730000000020800107000000000607";
    let sandbox = Sandbox::new();
    for jobs in [1, 2, 7] {
        for (puzzle, count) in [(single, "1240368\n"), (pair, "1026124\n")] {
            assert_eq!(
                sandbox.pipe(puzzle, &format!("count {NO_LIMIT} --jobs {jobs}")).ok(),
                count
            );
        }
    }
}

#[test]
fn a_long_list_repeats_no_solution() {
    let sandbox = Sandbox::new();
    for puzzle in [large_pair_less_three_clues(), empty(5, 1)] {
        let list = sandbox.pipe(puzzle, "count --list --limit 5000").says("solutions: 5000+").ok();
        assert_eq!(list.lines().collect::<HashSet<_>>().len(), 5000);
    }
}

fn lower_bound(message: &str) -> u64 {
    let (_, rest) = message.split_once("at least ").expect(message);
    rest.split(' ').next().unwrap().parse().unwrap()
}

#[test]
fn a_count_that_is_stopped_says_how_far_it_came_and_keeps_its_status() {
    let sandbox = Sandbox::new();
    sandbox.write("p.csv", large_pair_less_three_clues());
    let timed_out = sandbox.sp(&format!("count p.csv {NO_LIMIT} --timeout 2 --quiet")).exits(4);
    assert!(timed_out.out.is_empty() && lower_bound(&timed_out.err) > 0, "{timed_out:?}");

    let listed = sandbox.sp(&format!("count p.csv {NO_LIMIT} --timeout 1 --list")).exits(4);
    assert_eq!(lower_bound(&listed.err), listed.out.lines().count() as u64);

    let line = format!("timeout --preserve-status --signal INT 2 sp count p.csv {NO_LIMIT}");
    let interrupted = sandbox.shell(&line).exits(130);
    assert!(interrupted.out.is_empty() && lower_bound(&interrupted.err) > 0, "{interrupted:?}");

    let collection = sandbox.sp("show p.csv --format json").ok();
    let collection = sandbox.pipe(empty(2, 1), "show --format json").ok() + &collection;
    let second = sandbox.pipe(collection, &format!("count {NO_LIMIT} --timeout 1")).exits(4);
    assert_eq!(second.says("puzzle 2: at least ").out, "288\n");
}
