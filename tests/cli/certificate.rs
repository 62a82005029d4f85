//! `check --certificate`, verified by an outside proof checker.

use crate::common::*;
use crate::oracle::*;

fn is_verified(sandbox: &Sandbox, formula: &str, proof: &str) -> bool {
    let ran =
        sandbox.run(sandbox.command("rate").args(["--skip-unit-deletions", formula, proof]), b"");
    assert!(ran.out.contains("VERIFIED"), "{ran:?}");
    ran.code == Some(0) && ran.out.contains("s VERIFIED")
}

#[test]
fn a_certificate_holds_up_and_a_tampered_one_does_not() {
    let sandbox = Sandbox::new();
    sandbox.write("pair.csv", LARGE_PAIR);
    sandbox.write("solution.csv", LARGE_SOLUTION);
    for solver in ["auto", "cadical"] {
        assert!(
            sandbox
                .sp(&format!("check pair.csv --certificate out --solver {solver}"))
                .ok()
                .starts_with("maximal\n")
        );
        assert_eq!(sandbox.read("out/solution.csv"), LARGE_SOLUTION);
        let formula = sandbox.read("out/formula.cnf");
        assert_eq!(formula, sandbox.sp("encode pair.csv --block solution.csv").ok());
        assert!(is_verified(&sandbox, "out/formula.cnf", "out/proof.drat"));

        sandbox.write("gutted.drat", "0\n");
        assert!(!is_verified(&sandbox, "out/formula.cnf", "gutted.drat"));
        sandbox.sp("encode pair.csv -o unblocked.cnf").ok();
        assert!(!is_verified(&sandbox, "unblocked.cnf", "out/proof.drat"));

        let manifest = sandbox.json("out/certificate.json");
        let listed = manifest["clues"].as_array().unwrap();
        assert_eq!(listed.len(), clues(LARGE_PAIR).len());
        for (clue, cell) in listed.iter().zip(clues(LARGE_PAIR)) {
            let witness = sandbox.read(&format!("out/{}", clue["witness"].as_str().unwrap()));
            assert_solves(&edited(LARGE_PAIR, &[(cell, 0)]), &witness, false);
            assert_ne!(witness, LARGE_SOLUTION);
        }
    }
}

#[test]
fn other_verdicts_get_their_own_evidence_and_leave_nothing_stale() {
    let sandbox = Sandbox::new();
    sandbox.sp("check pair.csv --certificate out").ok();
    sandbox.pipe(empty(3, 2), "check --certificate out").exits(1);
    assert_eq!(
        sandbox.tree("out").into_keys().collect::<Vec<_>>(),
        ["README.txt", "certificate.json", "puzzle.csv", "second-solution.csv", "solution.csv"]
    );
    sandbox.sp("check pair.csv --diagonal --certificate out").exits(1);
    assert_eq!(sandbox.json("out/certificate.json")["verdict"], "none");
    assert!(is_verified(&sandbox, "out/formula.cnf", "out/proof.drat"));
}

#[test]
fn a_certificate_needs_a_prover_and_a_folder_of_its_own() {
    let sandbox = Sandbox::new();
    sandbox.sp("check pair.csv --certificate out --solver minisat").fails(3, "--solver kissat");
    sandbox.sp("check pair.csv --certificate .").fails(2, "solution.csv would be overwritten");
}
