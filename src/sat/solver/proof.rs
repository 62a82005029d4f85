//! Having another program check a DRAT proof.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::process::{self, Purpose};
use crate::support::control::Control;
use crate::support::error::{At, Error, Result};
use crate::support::text::printable;

/// In the order of preference, with their options. Solvers delete unit clauses on the
/// understanding that checkers keep them, as drat-trim does, and rate does when asked.
const CHECKERS: [(&str, &[&str]); 2] = [("rate", &["--skip-unit-deletions"]), ("drat-trim", &[])];
/// How much of the end of a checker's output is searched for its verdict.
const KEPT_BYTES: usize = 1 << 14;

/// A DRAT checker that is installed.
#[derive(Clone, Debug)]
pub(crate) struct Checker {
    name: &'static str,
    options: &'static [&'static str],
    program: PathBuf,
}

impl Checker {
    /// The first of rate and drat-trim that is on `PATH`.
    pub(crate) fn find() -> Result<Self> {
        let found = CHECKERS.into_iter().find_map(|(name, options)| {
            which::which(name).ok().map(|program| Self { name, options, program })
        });
        found.ok_or_else(|| {
            Error::solver(
                "proof checker",
                "neither rate nor drat-trim is on PATH. Install one (cargo install rate, or build github.com/marijnheule/drat-trim)",
            )
        })
    }

    pub(crate) fn name(&self) -> &str {
        self.name
    }

    /// Whether `proof` refutes `formula`. The inner error says why the proof is missing or bad.
    /// The outer one means that the checker reached no verdict, which says nothing of the solver.
    pub(crate) fn check(
        &self,
        formula: &Path,
        proof: &Path,
        control: &Control,
    ) -> Result<Result<(), String>> {
        if !proof.is_file() {
            return Ok(Err("it wrote no proof".to_owned()));
        }
        let mut command = Command::new(&self.program);
        command.args(self.options).stdin(Stdio::null());
        for path in [formula, proof] {
            // A relative path could begin with a dash, and pass for an option.
            command.arg(std::path::absolute(path).at(path)?);
        }
        let mut output = Vec::new();
        let mut finished = process::run(command, Purpose::Answer, control, |bytes| {
            output.extend_from_slice(bytes);
            output.drain(..output.len().saturating_sub(KEPT_BYTES));
        })
        .map_err(|error| Error::solver(self.name, format!("cannot be run: {error}")))?;
        if let Some(stop) = finished.stopped.take() {
            return Err(stop);
        }
        let last_words = finished.last_words();
        // The exit status is no guide: some versions of drat-trim give 1 with a good proof.
        let verdict = finished
            .status
            .code()
            .and_then(|_| verdict_in(&String::from_utf8_lossy(&output), &last_words));
        match verdict {
            Some(verdict) => {
                Ok(verdict.map_err(|why| format!("{} rejects its proof ({why})", self.name)))
            }
            None => Err(Error::solver(
                self.name,
                format!("the checker ended without a verdict on the proof; {last_words}"),
            )),
        }
    }
}

/// What a checker said, if it got as far as a verdict.
fn verdict_in(output: &str, last_words: &str) -> Option<Result<(), String>> {
    // drat-trim starts its lines with a carriage return.
    let lines: Vec<&str> =
        output.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty()).collect();
    if let Some(at) = lines.iter().position(|line| *line == "s NOT VERIFIED") {
        let mut comments = lines[..at].iter().rev().filter_map(|line| line.strip_prefix("c "));
        // rate puts the proof's temporary path in front of a line number.
        let cause = comments.next().map(|cause| cause.rsplit('/').next().unwrap_or(cause));
        return Some(Err(printable(cause.unwrap_or("not verified"), 160)));
    }
    if lines.contains(&"s VERIFIED") {
        return Some(Ok(()));
    }
    let unreadable = "failed to parse proof";
    (output.contains(unreadable) || last_words.contains(unreadable))
        .then(|| Err("it is not in the DRAT format".to_owned()))
}

#[cfg(test)]
mod tests {
    use super::verdict_in;

    #[test]
    fn only_a_plain_verdict_counts() {
        assert_eq!(verdict_in("c parsing\n\rs VERIFIED\n\rc time\n", ""), Some(Ok(())));
        assert_eq!(
            verdict_in("c no conflict\ns NOT VERIFIED\n", ""),
            Some(Err("no conflict".to_owned()))
        );
        assert!(matches!(verdict_in("", "failed to parse proof: expected"), Some(Err(_))));
        for silent in ["", "s TIMEOUT\n", "c MEMOUT\n", "c s VERIFIED\n", "failed to parse formula"]
        {
            assert_eq!(verdict_in(silent, ""), None, "{silent}");
        }
    }
}
