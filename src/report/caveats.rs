//! Why scores cannot be compared as they stand.

use std::collections::{BTreeMap, BTreeSet};

use super::scores::Scores;
use crate::bench::Record;
use crate::support::text::{counted, printable};

pub(crate) fn caveats(scores: &Scores) -> Vec<String> {
    let (total, mut caveats) = (scores.best.runs.len(), Vec::new());
    for entrant in &scores.entrants {
        let (name, runs) = (&entrant.name, entrant.runs.len());
        if runs < total {
            caveats.push(format!(
                "{name} ran {runs} of the {total} formulas, and its PAR-2 covers only those"
            ));
        }
        let unidentified =
            entrant.runs.values().filter(|run| run.solver.checksum.is_none()).count();
        if (1..runs).contains(&unidentified) {
            let runs = counted(unidentified, "run");
            caveats.push(format!("{name} has {runs} without a checksum, perhaps of another build"));
        }
    }
    let varies = |limit: fn(&Record) -> Option<u64>| {
        scores.runs().map(limit).collect::<BTreeSet<_>>().len() > 1
    };
    if varies(|run| Some(run.timeout_seconds.to_bits()))
        || varies(|run| run.cpu_timeout_seconds.map(f64::to_bits))
    {
        caveats.push(
            "the runs had different time limits, and PAR-2 doubles each run's own".to_owned(),
        );
    }
    if varies(|run| run.memory_limit_bytes) {
        caveats.push("the runs had different memory limits".to_owned());
    }
    caveats.extend(count_caveats(scores));
    caveats
}

/// Solved runs that are not what they seem, where models are counted.
pub(crate) fn count_caveats(scores: &Scores) -> Vec<String> {
    let mut caveats = Vec::new();
    for entrant in &scores.entrants {
        let solved = entrant.runs.values().filter(|run| run.is_solved());
        let counts = solved.map(|run| (run.count.is_some(), run.expected_count.is_some()));
        let (name, runs) = (&entrant.name, |has| counts.clone().filter(|&it| it == has).count());
        if let runs @ 1.. = runs((false, true)) {
            caveats.push(format!(
                "{name} gave a model, and no count, for {}",
                counted(runs, "formula")
            ));
        }
        if let runs @ 1.. = runs((true, false)) {
            caveats
                .push(format!("{name} gave {} that could not be checked", counted(runs, "count")));
        }
    }
    caveats
}

/// Each model of processor, with the number of runs that it made.
pub(super) fn processors(scores: &Scores) -> Vec<String> {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for cpu in scores.runs().filter_map(|run| run.cpu.as_deref()) {
        *counts.entry(cpu).or_default() += 1;
    }
    let describe = |(cpu, runs)| format!("{} ({})", printable(cpu, 100), counted(runs, "run"));
    counts.into_iter().map(describe).collect()
}

pub(crate) fn mixed_processors(scores: &Scores) -> Option<String> {
    let processors = processors(scores);
    (processors.len() > 1).then(|| {
        format!(
            "these times come from different CPUs, and do not compare: {}",
            processors.join(", ")
        )
    })
}
