//! `suite`.

use crate::common::*;
use crate::oracle::*;

pub(crate) const SMALL: &str = "-k 2,3 --fill 30,45 --seed 4 --count 2";

pub(crate) fn instances(sandbox: &Sandbox, folder: &str) -> Vec<serde_json::Value> {
    sandbox.json(&format!("{folder}/manifest.json"))["instances"].as_array().unwrap().clone()
}

pub(crate) fn text<'a>(value: &'a serde_json::Value, key: &str) -> &'a str {
    value[key].as_str().unwrap()
}

#[test]
fn every_label_is_true_and_every_kind_is_what_it_says() {
    for variant in [
        "--holes random,balanced",
        "--single --diagonal --reduce --budget 0,50",
        "--amo product --shuffle 0 --encoding extended",
    ] {
        let sandbox = Sandbox::new();
        sandbox.sp(&format!("suite s {SMALL} --compress none {variant}")).ok();
        let diagonal = variant.contains("--diagonal");
        for instance in instances(&sandbox, "s") {
            let read = |key| sandbox.read(&format!("s/{}", text(&instance, key)));
            let (formula, puzzle) = (read("file"), read("puzzle"));
            assert_eq!(assert_strict_dimacs(&formula).1, instance["clauses"]);
            assert_eq!(sandbox.is_satisfiable(&formula), instance["result"] == "sat");
            assert_eq!(instance["result"] == "sat", instance["kind"] == "completion");
            assert_eq!(clues(&puzzle).len(), instance["clues"]);
            assert!(!has_clash(&cells(&puzzle), side_of(&puzzle).isqrt(), diagonal));
            if instance["kind"] != "conflict" {
                assert_solves(&puzzle, &read("solution"), diagonal);
            }
            if instance["kind"] == "completion" {
                let share =
                    cells(&puzzle).len() as f64 * instance["fill"].as_f64().unwrap() / 100.0;
                assert_eq!(clues(&puzzle).len(), share.round() as usize);
            }
        }
    }
}

#[test]
fn balanced_holes_differ_by_at_most_one_between_houses() {
    let sandbox = Sandbox::new();
    sandbox.sp("suite s -k 4 --fill 41 --kind completion --holes balanced --reduce").ok();
    let given =
        clues(&sandbox.read(&format!("s/{}", text(&instances(&sandbox, "s")[0], "puzzle"))));
    let houses: [fn(usize) -> usize; 3] = [
        |cell| cell / 16,
        |cell| cell / 256 * 16 + cell % 16,
        |cell| cell / 64 * 4 + cell % 16 / 4,
    ];
    for house_of in houses {
        assert!((0..32).all(|house| {
            (6..=7).contains(&given.iter().filter(|&&cell| house_of(cell) == house).count())
        }));
    }
}

#[test]
fn a_larger_budget_leaves_fewer_clues() {
    let sandbox = Sandbox::new();
    sandbox.sp("suite s -k 4 --fill 0 --kind uniqueness --budget 0,100 --reduce").ok();
    let sizes: Vec<u64> = instances(&sandbox, "s")
        .iter()
        .map(|instance| instance["clues"].as_u64().unwrap())
        .collect();
    assert!(sizes[1] < sizes[0], "{sizes:?}");
}

#[test]
fn names_and_meta_csv_carry_the_hash_that_gbdc_computes() {
    let sandbox = Sandbox::new();
    for compress in ["xz", "gz", "none"] {
        sandbox.sp(&format!("suite s -k 3 --compress {compress} --author Name")).ok();
    }
    let meta = sandbox.read("s/meta.csv");
    let rows: Vec<Vec<&str>> = meta.lines().map(|line| line.split(' ').collect()).collect();
    assert_eq!(
        (rows[0].join(" ").as_str(), rows.len()),
        ("hash filename family author result", 10)
    );
    let mut python = sandbox.command("python3");
    python.args([
        "-c",
        "import gbdc, sys; print(*(gbdc.gbdhash('s/' + name) for name in sys.argv[1:]))",
    ]);
    let hashes = sandbox.run(python.args(rows[1..].iter().map(|row| row[1])), b"").ok();
    assert_eq!(
        hashes.split_whitespace().collect::<Vec<_>>(),
        rows[1..].iter().map(|row| row[0]).collect::<Vec<_>>()
    );
    assert!(
        rows[1..]
            .iter()
            .all(|row| row[1].starts_with(&format!("{}-sudoku-pair-", row[0])) && row[3] == "Name")
    );
    sandbox.sp("suite s --author =SUM(A1)").fails(2, "begins with a letter");
}

#[test]
fn the_first_comments_remake_each_file_alone() {
    let sandbox = Sandbox::new();
    sandbox.sp("suite s -k 3 --count 2 --seed 8 --single --diagonal --holes balanced --amo commander --reduce --shuffle 2").ok();
    for (file, bytes) in sandbox.tree("s").into_iter().filter(|(file, _)| file.contains(".cnf")) {
        sandbox.shell(&format!("rm -rf DIR; $(xz -dc s/{file} | sed -n '2s/^c //p')")).ok();
        assert_eq!((instances(&sandbox, "DIR").len(), &sandbox.tree("DIR")[&file]), (1, &bytes));
    }
}

#[test]
fn folders_jobs_shards_and_interruptions_change_no_byte() {
    let sandbox = Sandbox::new();
    sandbox.sp(&format!("suite whole {SMALL} --jobs 1")).ok();
    let whole = sandbox.tree("whole");

    for shard in [3, 1, 2] {
        sandbox
            .sp(&format!("suite shared {SMALL} --shard {shard}/3"))
            .says("8 formulas written")
            .ok();
        sandbox.sp(&format!("suite apart{shard} {SMALL} --shard {shard}/3")).ok();
    }
    assert!(sandbox.tree("shared") == whole);
    sandbox
        .shell("mkdir merged; cp -r apart1/* merged; cp -r apart2/* merged; cp -r apart3/* merged")
        .ok();
    sandbox.sp(&format!("suite merged {SMALL}")).says("0 formulas written, 24 already there").ok();
    assert!(sandbox.tree("merged") == whole);

    let mut child = sandbox.spawn(&format!("suite killed {SMALL} --jobs 3"));
    wait_until("it has begun", || sandbox.path("killed/solutions").exists());
    child.kill().unwrap();
    child.wait().unwrap();
    sandbox.write(&format!("killed/{}", text(&instances(&sandbox, "whole")[5], "file")), "damaged");
    sandbox.sp(&format!("suite killed {SMALL}")).ok();
    assert!(sandbox.tree("killed") == whole);
}

#[test]
fn bad_requests_are_refused() {
    let sandbox = Sandbox::new();
    for (options, words) in [
        ("--shard 0/2", "from 1 to N"),
        ("--fill 101", "0..=100"),
        ("-k 1", "-k 2"),
        ("--preset competition -k 3", "cannot be used"),
    ] {
        sandbox.sp(&format!("suite s {options}")).fails(2, words);
    }
    sandbox.write("theirs/manifest.json", "{}");
    sandbox.sp("suite theirs -k 2").fails(2, "choose another folder");
}
