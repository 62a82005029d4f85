//! One run of an outside program, in its dialect.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::path::Path;
use std::process::{Command, Stdio};

use super::answer::AnswerReader;
use super::process::{self, Finished, Purpose};
use super::{Dialect, External, SolverResult};
use crate::support::cleanup::Scratch;
use crate::support::control::Control;
use crate::support::error::{At, Error, Result};
use crate::system::fatal_signal;

/// Stands for the proof's path in a user's argument.
const PROOF_MARK: &str = "{proof}";

/// One run on a formula that is already in a file.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run<'a> {
    pub(crate) formula: &'a Path,
    pub(crate) variables: usize,
    /// A folder for the solver's result file. Its paths are absolute, as the other two must be.
    pub(crate) scratch: &'a Scratch,
    pub(crate) proof: Option<&'a Path>,
}

impl External {
    /// Whether the user's arguments say where the proof goes, so that the dialect does not.
    pub(super) fn places_proof(&self) -> bool {
        self.arguments.iter().filter_map(|word| word.to_str()).any(|word| word.contains(PROOF_MARK))
    }

    /// Runs the solver. The inner error says why its output is no answer.
    pub(crate) fn run(
        &self,
        run: Run<'_>,
        control: &Control,
    ) -> Result<(Finished, Result<SolverResult, String>)> {
        self.run_for(Purpose::Answer, run, control)
    }

    /// As [`Self::run`], but it keeps to limits, and a suspension breaks the run off.
    #[cfg(feature = "cli")]
    pub(crate) fn measure(
        &self,
        run: Run<'_>,
        limits: process::Limits,
        control: &Control,
    ) -> Result<(Finished, Result<SolverResult, String>)> {
        self.run_for(Purpose::Measurement(limits), run, control)
    }

    fn run_for(
        &self,
        purpose: Purpose,
        run: Run<'_>,
        control: &Control,
    ) -> Result<(Finished, Result<SolverResult, String>)> {
        let result_file = run.scratch.join("result");
        let folder = run.scratch.join("output");
        let unwanted = run.scratch.join("unwanted.drat");
        let arguments =
            self.arguments.iter().map(|word| placed(word, run.proof.unwrap_or(&unwanted)));
        let mut command = Command::new(&self.program);
        command.args(arguments).stdin(Stdio::null());
        let proof = run.proof.filter(|_| self.can_prove() && !self.places_proof());
        match self.dialect() {
            Dialect::Competition => command.arg(run.formula).args(proof),
            dialect @ (Dialect::Folder | Dialect::Entry) => {
                std::fs::create_dir(&folder).at(&folder)?;
                if let Some(own) = self.folder().filter(|_| dialect == Dialect::Entry) {
                    command.current_dir(own);
                }
                command.arg(run.formula).arg(&folder)
            }
            Dialect::Clasp => command.stdin(File::open(run.formula).at(run.formula)?),
            Dialect::Glucose => {
                command.arg("-model");
                if let Some(proof) = proof {
                    let mut output = OsString::from("-certified-output=");
                    output.push(proof);
                    command.arg("-certified").arg(output);
                }
                command.arg(run.formula)
            }
            Dialect::PicoSat => command
                .args(proof.iter().flat_map(|&path| [Path::new("-R"), path]))
                .arg(run.formula),
            Dialect::MiniSat => command.arg(run.formula).arg(&result_file),
        };
        let mut reader = AnswerReader::new(run.variables);
        let mut finished = process::run(command, purpose, control, |bytes| reader.feed(bytes))
            .map_err(|error| Error::solver(&self.name, format!("cannot be run: {error}")))?;
        if let Ok(mut file) = File::open(&result_file) {
            reader.feed(b"\n");
            reader.feed_from(&mut file).at(&result_file)?;
        }
        if let (Some(proof), Dialect::Folder | Dialect::Entry) = (proof, self.dialect()) {
            // If there is none, the check says so.
            let _ = std::fs::rename(folder.join("proof.out"), proof);
        }
        (finished.flaw, finished.effort) = (reader.flaw(), reader.effort);
        finished.count =
            reader.count.take().filter(|_| matches!(finished.status.code(), Some(0 | 10 | 20)));
        let answer = match (finished.status.code(), reader.finish()) {
            (None, _) => Err(format!(
                "it was killed by signal {}",
                fatal_signal(finished.status).unwrap_or(0)
            )),
            // Clasp's 30 means "satisfiable, and the search is complete".
            (Some(0 | 10 | 30), answer @ Ok(SolverResult::Satisfiable(_)))
            | (Some(0 | 20), answer @ Ok(SolverResult::Unsatisfiable))
            | (Some(_), answer @ Ok(SolverResult::Unknown)) => answer,
            (Some(code), Ok(_)) => {
                Err(format!("its exit status {code} does not go with its verdict"))
            }
            (Some(code), Err(fault)) if proof.is_some() && self.may_refuse_proof() => Err(format!(
                "{fault} when given the proof's path as a second argument; exit status {code}"
            )),
            (Some(code), Err(fault)) => Err(format!("{fault}; exit status {code}")),
        };
        Ok((finished, answer))
    }
}

fn placed(argument: &OsStr, proof: &Path) -> OsString {
    let Some(text) = argument.to_str() else { return argument.to_owned() };
    text.split(PROOF_MARK).map(OsStr::new).collect::<Vec<_>>().join(proof.as_os_str())
}
