//! Limits, and output that is whole or absent.

use crate::common::*;

#[test]
fn requests_past_a_limit_name_the_way_out() {
    let sandbox = Sandbox::new();
    sandbox.sp("generate -k 21").fails(2, "from 1 to 20");
    sandbox.sp("encode --empty").fails(2, "pass -k");
    sandbox.sp("encode --empty -k 9 --shuffle 1").fails(2, "leave out --shuffle");
    sandbox.pipe(empty(9, 2), "solve --solver kissat --amo pairwise").fails(2, "--amo product");
    sandbox.pipe(empty(15, 2), "solve --solver kissat").fails(2, "--max-clauses");
    sandbox.pipe(LARGE_PAIR, "solve --solver builtin --max-clauses 10").fails(2, "--max-clauses");
    for timeout in ["0", "nan", "1e99", "soon"] {
        sandbox.sp(&format!("solve pair.csv --timeout {timeout}")).fails(2, "seconds above 0");
    }
}

#[test]
fn endless_input_is_refused_in_bounded_memory() {
    let sandbox = Sandbox::new();
    for source in [
        "cat /dev/zero",
        "yes 0,0,0,0",
        "yes",
        "yes ''",
        "yes '# comment'",
        "yes 1, | tr -d '\\n'",
        "yes '{'",
    ] {
        sandbox.shell(&format!("{source} | (ulimit -v 600000; sp solve)")).fails(2, "<stdin>:");
    }
    sandbox.sp("decode /dev/zero pair.csv").fails(2, "limit");
}

#[test]
fn encode_streams() {
    let lines =
        Sandbox::new().shell("ulimit -v 150000; sp encode --empty -k 7 | grep -vc '^[cp]'").ok();
    let (pairs, in_one_line) = (49 * 48 / 2, 2 * 7 * (7 * 6 / 2));
    let per_grid = 49 * 49 * (4 * (1 + pairs) - in_one_line);
    assert_eq!(lines, format!("{}\n", 2 * per_grid + 49 * 49 * 49));
}

#[test]
fn a_closed_pipe_is_quiet_and_a_full_disk_is_not() {
    let sandbox = Sandbox::new();
    for command in ["encode --empty -k 5", "generate -k 2 --seed 1 --count 100000000"] {
        assert_eq!(
            sandbox.shell(&format!("set -o pipefail; sp {command} | head -n 1")).exits(0).err,
            ""
        );
    }
    for command in ["encode pair.csv >", "solve pair.csv >", "count pair.csv -o", "solvers >"] {
        sandbox.shell(&format!("sp {command} /dev/full")).fails(2, "No space left");
    }
}

#[test]
fn a_failed_write_keeps_the_old_file() {
    let sandbox = Sandbox::new();
    sandbox.write("out/f.cnf", "old");
    sandbox.shell("ulimit -f 20; sp encode pair.csv -o out/f.cnf").fails(2, "out/f.cnf");
    assert_eq!(sandbox.tree("out").into_values().collect::<Vec<_>>(), [b"old"]);
    sandbox.shell("sp solve pair.csv -o /dev/stdout >> out/f.cnf").ok();
    assert_eq!(sandbox.read("out/f.cnf"), format!("old{SOLUTION}"));
    sandbox.sp("solve pair.csv -o new/deep/s.csv").ok();
    assert_eq!(sandbox.read("new/deep/s.csv"), SOLUTION);
}

#[test]
fn an_input_is_never_overwritten() {
    let sandbox = Sandbox::new();
    sandbox.shell("ln -s pair.csv link; ln pair.csv twin").ok();
    for line in [
        "solve pair.csv -o ./pair.csv",
        "solve pair.csv -o absent/../pair.csv",
        "minimize pair.csv -o link",
        "show twin -o pair.csv",
        "count -o pair.csv < pair.csv",
        "encode pair.csv --block solution.csv -o solution.csv",
    ] {
        sandbox.shell(&format!("sp {line}")).fails(2, "would be overwritten");
    }
    sandbox.sp("generate -k 2 -o new/a.csv --solution ./new/a.csv").fails(2, "two outputs");
    assert_eq!(
        (sandbox.read("pair.csv").as_str(), sandbox.read("solution.csv").as_str()),
        (PAIR, SOLUTION)
    );
}

#[test]
fn advice_goes_by_the_cause_and_never_by_the_words_of_a_message() {
    let sandbox = Sandbox::new();
    let missing = sandbox.shell("sp minimize 'the puzzle has more than one solution.csv'");
    assert!(!missing.fails(2, "No such file").err.contains("help:"));
    sandbox.pipe(empty(2, 1), "minimize").fails(2, "\nhelp: `sp check` shows where they differ");
    let limited = sandbox.pipe(LARGE_PAIR, "count --solver minisat --max-clauses 10");
    limited.fails(2, "\nhelp: raise --max-clauses");
}
