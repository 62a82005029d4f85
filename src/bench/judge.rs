//! Who is right when solvers and labels disagree.
//!
//! A verified model outranks all else, then a checked proof, then the label, and last a solver's
//! bare word. Stored runs are judged anew each time, because the evidence grows and labels change.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::record::{Record, Status};
use crate::sat::Label;

const AGAINST_MODEL: &str = "it said unsatisfiable, but another run's model verifies";
const AGAINST_LABEL: &str = "it said unsatisfiable, but the formula is labelled sat";
/// How release 0.1.0 began the detail when it blamed a solver for a wrong label.
const MODEL_AGAINST_LABEL: &str = "it said satisfiable with a model that verifies";

impl Record {
    fn is_wrong_because(&self, cause: &str) -> bool {
        let detail = self.detail.as_deref().unwrap_or("");
        self.status == Status::Wrong && detail.starts_with(cause)
    }

    fn has_verified_model(&self) -> bool {
        (self.status == Status::Sat && self.count.is_none())
            || self.is_wrong_because(MODEL_AGAINST_LABEL)
    }

    fn has_accepted_proof(&self) -> bool {
        self.proof.as_ref().is_some_and(|proof| proof.fault.is_none())
    }

    /// Whether it said "unsatisfiable", and no model is known to have refuted that.
    fn claims_unsatisfiable(&self) -> bool {
        let claimed = self.status == Status::Unsat
            || self.proof.is_some()
            || self.is_wrong_because(AGAINST_LABEL);
        claimed && !self.is_wrong_because(AGAINST_MODEL)
    }
}

/// Gives each run its formula's newest label, and the status that all the runs together support.
pub(crate) fn judge(records: &mut [Record]) {
    let hashes = |has_evidence: fn(&Record) -> bool| -> HashSet<String> {
        records.iter().filter(|run| has_evidence(run)).map(|run| run.hash.clone()).collect()
    };
    let (satisfied, refuted) =
        (hashes(Record::has_verified_model), hashes(Record::has_accepted_proof));
    let labels = newest_labels(records);
    for (run, (label, count)) in records.iter_mut().zip(labels) {
        (run.expected, run.expected_count) = (label, count.or(run.expected_count.take()));
        let wrong = |cause: &str| (Status::Wrong, Some(cause.to_owned()));
        let proof_fault = run.proof.as_ref().and_then(|proof| proof.fault.as_ref());
        (run.status, run.detail) = if run.has_verified_model() {
            (Status::Sat, None)
        } else if let Some(count) = &run.count {
            let has_none = label == Some(Label::Unsat) && !satisfied.contains(&run.hash);
            match run.expected_count.as_deref().or(has_none.then_some("0")) {
                Some(right) if right != count => {
                    wrong(&format!("it counted {count:.100} models, but there are {right}"))
                }
                _ => (Status::Sat, None),
            }
        } else if !run.claims_unsatisfiable() {
            continue;
        } else if satisfied.contains(&run.hash) {
            wrong(AGAINST_MODEL)
        } else if label == Some(Label::Sat) && !refuted.contains(&run.hash) {
            wrong(AGAINST_LABEL)
        } else if let Some(fault) = proof_fault {
            (Status::Error, Some(format!("it said unsatisfiable, but {fault}")))
        } else {
            (Status::Unsat, None)
        };
    }
}

/// For each run, the label and the count that its file was last seen with.
fn newest_labels(records: &[Record]) -> Vec<(Option<Label>, Option<String>)> {
    let mut newest = HashMap::new();
    for run in records.iter().filter(|run| run.labelled_at.is_some()) {
        let known: &mut &Record = newest.entry((&run.hash, &run.file)).or_insert(run);
        if run.labelled_at > known.labelled_at {
            *known = run;
        }
    }
    let seen = records.iter().map(|run| *newest.get(&(&run.hash, &run.file)).unwrap_or(&run));
    seen.map(|run| (run.expected, run.expected_count.clone())).collect()
}

/// A message for each file whose label the judged runs have disproved.
pub(crate) fn wrong_labels<'a>(records: impl Iterator<Item = &'a Record>) -> Vec<String> {
    let mut messages = BTreeMap::new();
    for run in records {
        let (label, evidence) = match (run.status, run.expected) {
            (Status::Sat, Some(Label::Unsat)) => ("unsat", "model"),
            (Status::Unsat, Some(Label::Sat)) if run.has_accepted_proof() => ("sat", "proof"),
            _ => continue,
        };
        let (file, solver) = (&run.file, &run.solver.name);
        messages.entry(file).or_insert_with(|| {
            format!("{file} is labelled {label}, but the {evidence} from {solver} verifies")
        });
    }
    messages.into_values().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bench::record::ProofCheck;

    fn run(status: Status, expected: Label) -> Record {
        Record { status, expected: Some(expected), ..Record::default() }
    }

    fn with_proof(fault: Option<&str>, expected: Label) -> Record {
        let fault = fault.map(str::to_owned);
        let proof =
            Some(ProofCheck { checker: "rate".to_owned(), format: None, seconds: 1.0, fault });
        Record { proof, ..run(Status::Unsat, expected) }
    }

    /// The statuses, and how many labels are blamed. Judging twice must change nothing.
    fn judged<const N: usize>(mut runs: [Record; N]) -> ([Status; N], usize) {
        judge(&mut runs);
        let once = runs.clone();
        judge(&mut runs);
        assert_eq!(runs, once);
        (runs.each_ref().map(|run| run.status), wrong_labels(runs.iter()).len())
    }

    #[test]
    fn a_model_outranks_a_proof_which_outranks_a_label_which_outranks_a_word() {
        use Status::{Error, Sat, Unsat, Wrong};
        assert_eq!(judged([run(Sat, Label::Unsat), run(Unsat, Label::Unsat)]), ([Sat, Wrong], 1));
        assert_eq!(judged([run(Sat, Label::Sat), with_proof(None, Label::Sat)]), ([Sat, Wrong], 0));
        assert_eq!(judged([with_proof(None, Label::Sat), run(Unsat, Label::Sat)]), ([Unsat; 2], 1));
        assert_eq!(judged([run(Unsat, Label::Sat)]), ([Wrong], 0));
        assert_eq!(judged([with_proof(Some("bad"), Label::Sat)]), ([Wrong], 0));
        assert_eq!(judged([with_proof(Some("bad"), Label::Unsat)]), ([Error], 0));
    }

    #[test]
    fn a_corrected_label_clears_those_it_had_blamed_but_gives_nobody_a_proof() {
        let mut blamed = [run(Status::Unsat, Label::Sat), with_proof(Some("bad"), Label::Sat)];
        judge(&mut blamed);
        let [word, unproven] = blamed;
        let corrected =
            Record { labelled_at: Some("2026".to_owned()), ..run(Status::Timeout, Label::Unsat) };
        let statuses = [Status::Timeout, Status::Unsat, Status::Error];
        assert_eq!(judged([corrected, word, unproven]), (statuses, 0));
    }
}
