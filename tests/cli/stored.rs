//! Files that earlier releases wrote, which every release must open. They are never regenerated.

use crate::common::*;
use crate::suite::instances;

fn with_stored() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .run(sandbox.command("cp").arg("-r").arg(project("fixtures/stored/.")).arg("."), b"")
        .ok();
    sandbox
}

#[test]
fn format_1_puzzles_and_formulas_open() {
    let sandbox = with_stored();
    let solution = sandbox.read("solution-v1.json");
    assert_eq!(sandbox.sp("solve puzzle-v1.json --format json").ok(), solution);
    assert_eq!(
        sandbox.sp("decode shuffled-v1.cnf.xz shuffled-v1.answer --format json").ok(),
        solution
    );
    assert_eq!(sandbox.sp("decode reduced-v1.cnf.xz reduced-v1.answer").ok(), SOLUTION);
}

#[test]
fn format_1_suites_and_results_open_and_their_commands_give_the_same_formulas() {
    let sandbox = with_stored();
    assert!(
        sandbox
            .sp("report suite-v1/results.jsonl --format csv")
            .ok()
            .contains("\nvirtual best,3,3,1,2,0,0,0,")
    );
    sandbox.sp("bench suite-v1 --solver picosat").says("3 new runs").ok();
    for instance in instances(&sandbox, "suite-v1") {
        sandbox.shell(instance["command"].as_str().unwrap()).ok();
    }
    assert_eq!(instances(&sandbox, "DIR"), instances(&sandbox, "suite-v1"));
}
