//! The bit-parallel search for 9×9, held to the SAT solvers.

use std::fmt::Write;

use crate::common::Sandbox;
use crate::oracle::{has_clash, keeps};

const BY_SEARCH: &str = "settled by builtin bit-parallel search";

fn digits(line: &str) -> Vec<u16> {
    line.bytes().map(|byte| byte.saturating_sub(b'0').into()).collect()
}

/// Maximal puzzles, each also without its first clue, and with a guess in its first hole.
fn collection(sandbox: &Sandbox, shape: &str) -> String {
    let mut lines = String::new();
    for line in sandbox.sp(&format!("generate -k 3 {shape} --seed 3 --count 6")).ok().lines() {
        let fewer = line.replacen(|symbol| symbol != '.', ".", 1);
        let fits = |guess: &String| !has_clash(&digits(guess), 3, false);
        let guess = (1..=9).map(|digit| line.replacen('.', &digit.to_string(), 1)).find(fits);
        writeln!(lines, "{line}\n{fewer}\n{}", guess.unwrap()).unwrap();
    }
    lines
}

#[test]
fn counts_and_solutions_agree_with_a_sat_solver() {
    let sandbox = Sandbox::new();
    for shape in ["--single", "--pair"] {
        let puzzles = collection(&sandbox, shape);
        let counts = sandbox.pipe(&puzzles, "count --limit 6 --solver cadical").ok();
        let ours = sandbox.pipe(&puzzles, "count --limit 6 --stats");
        assert_eq!(ours.says(BY_SEARCH).says("solver calls: 0").ok(), counts);
        assert!(
            ["0", "1", "6+"].iter().all(|kind| counts.lines().any(|it| it == *kind)),
            "{counts}"
        );

        let answers = sandbox.pipe(&puzzles, "solve --stats").says(BY_SEARCH).exits(1).out;
        assert_eq!(answers.lines().count(), counts.lines().count());
        for ((puzzle, count), answer) in puzzles.lines().zip(counts.lines()).zip(answers.lines()) {
            let grids = digits(answer);
            let solves = || {
                keeps(&digits(puzzle), &grids)
                    && !grids.contains(&0)
                    && !has_clash(&grids, 3, false)
            };
            assert!(if count == "0" { answer == "None" } else { solves() }, "{puzzle}: {answer}");
        }
    }
}

#[test]
fn one_puzzle_gets_the_search_only_under_builtin() {
    let (sandbox, empty) = (Sandbox::new(), ".".repeat(81));
    sandbox.pipe(&empty, "solve --stats --solver builtin").says(BY_SEARCH).ok();
    sandbox.pipe(&empty, "solve --stats").says("solver calls: 1").ok();
}

#[test]
fn batches_from_a_file_keep_the_order_and_the_answers_before_a_bad_line() {
    let sandbox = Sandbox::new();
    let small = collection(&sandbox, "--single").repeat(5);
    let large = ".".repeat(256);
    sandbox.write("many.txt", format!("{small}{large}\n{small}123\n{small}"));
    for command in ["solve", "count --limit 2"] {
        let answers = |jobs| sandbox.sp(&format!("{command} many.txt --jobs {jobs}")).exits(2).out;
        let alone = answers(1);
        assert_eq!(alone.lines().count(), 2 * small.lines().count() + 1);
        assert_eq!(answers(3), alone);
    }
}
