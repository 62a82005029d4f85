//! The ways in which other people's solvers are called and answer, and the files that they share.

use crate::bench::{SATISFIABLE, statuses, with_formula};
use crate::common::*;

const RESULTS: &str = "f/results.jsonl";

#[test]
fn local_search_solvers_are_scored_by_their_status_line() {
    let sandbox = with_formula(SATISFIABLE);
    let failed_try = "echo 'c UNKNOWN best(   1) current(   2) (0.01 sec)'";
    sandbox.script("lucky", &format!("{failed_try}; echo s SATISFIABLE; echo v -1 2 0; exit 10"));
    sandbox.script("unlucky", &format!("{failed_try}; {failed_try}"));
    sandbox.script("best", "echo s CURRENT BEST; echo v 1 2 0");
    sandbox.sp("bench f --solver ./lucky,./unlucky,./best").ok();
    assert_eq!(statuses(&sandbox, RESULTS), ["sat", "unknown", "unknown"]);
}
