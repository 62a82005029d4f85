//! Having another program check a DRAT proof.
//!
//! Checkers misread some comments, and echo others and the files' names among their verdicts. So
//! they see only bytes that we wrote: bare copies, under fixed names.

use std::fs::File;
use std::io::{BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::process::{self, Purpose};
use crate::sat::dimacs_reader::DimacsReader;
use crate::sat::{DimacsWriter, Sink, drat};
use crate::support::cleanup::Scratch;
use crate::support::control::Control;
use crate::support::error::{At, Error, Result};
use crate::support::text::printable;

const FORMULA: &str = "formula.cnf";
const PROOF: &str = "proof.drat";
/// In the order of preference, with their arguments.
#[cfg(feature = "cli")]
const CHECKERS: [(&str, &[&str]); 2] = [
    // Solvers delete unit clauses on the understanding that checkers keep them, as drat-trim does.
    ("rate", &["--skip-unit-deletions", FORMULA, PROOF]),
    // It has a time limit of its own, and takes options only after the files.
    ("drat-trim", &[FORMULA, PROOF, "-t", "2147483647"]),
];
/// How much of the end of a checker's output is searched for its verdict.
const KEPT_BYTES: usize = 1 << 14;

/// A DRAT checker that is installed.
#[derive(Clone, Debug)]
pub(crate) struct Checker {
    name: &'static str,
    arguments: &'static [&'static str],
    program: PathBuf,
}

impl Checker {
    /// The first of rate and drat-trim that is on `PATH`.
    #[cfg(feature = "cli")]
    pub(crate) fn find() -> Result<Self> {
        let found = CHECKERS.into_iter().find_map(|(name, arguments)| {
            let program = std::path::absolute(which::which(name).ok()?).ok()?;
            Some(Self { name, arguments, program })
        });
        found.ok_or_else(|| {
            Error::solver(
                "proof checker",
                "neither rate nor drat-trim is on PATH. Install one (cargo install rate, or build github.com/marijnheule/drat-trim)",
            )
        })
    }

    #[cfg(feature = "cli")]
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
        let scratch = Scratch::new()?;
        if let Err(fault) = write_copies(formula, proof, &scratch, control)? {
            return Ok(Err(fault));
        }
        let unchecked = |why| Error::solver(self.name, format!("the proof was not checked: {why}"));
        let mut command = Command::new(&self.program);
        command.args(self.arguments).current_dir(scratch.join("")).stdin(Stdio::null());
        let mut output = Vec::new();
        let mut finished = process::run(command, Purpose::Answer, control, |bytes| {
            output.extend_from_slice(bytes);
            output.drain(..output.len().saturating_sub(KEPT_BYTES));
        })
        .map_err(|error| unchecked(format!("the checker cannot be run: {error}")))?;
        if let Some(stop) = finished.stopped.take() {
            return Err(stop);
        }
        let status = finished.status;
        let verdict =
            verdict_in(&String::from_utf8_lossy(&output), status.code()).ok_or_else(|| {
                unchecked(format!(
                    "the checker reached no verdict ({status}); {}",
                    finished.last_words()
                ))
            })?;
        Ok(verdict.map_err(|why| format!("{} rejects its proof ({why})", self.name)))
    }
}

/// The inner error says where the proof is malformed.
fn write_copies(
    formula: &Path,
    proof: &Path,
    scratch: &Scratch,
    control: &Control,
) -> Result<Result<(), String>> {
    let create = |name| {
        let path = scratch.join(name);
        File::create(&path).at(&path).map(|file| (file, path.display().to_string()))
    };
    let source = BufReader::new(File::open(formula).at(formula)?);
    let reader = DimacsReader::open(source, FORMULA, |_| Ok(()))?;
    let (size, (mut file, name)) = (reader.size, create(FORMULA)?);
    writeln!(file, "p cnf {} {}", size.variables, size.clauses).at(&name)?;
    let mut copy = DimacsWriter::new(&mut file, &name);
    reader.clauses(control, |clause, _| copy.clause(clause))?;
    copy.finish()?;

    let (mut file, name) = create(PROOF)?;
    let mut copy = DimacsWriter::new(&mut file, &name);
    let parsed = drat::copy(proof, size.variables, &mut copy, control)?;
    copy.finish().map(|()| parsed)
}

/// What a checker said, if it gave one verdict and the exit status that goes with it.
fn verdict_in(output: &str, status: Option<i32>) -> Option<Result<(), String>> {
    // drat-trim starts its lines with a carriage return.
    let lines = || output.split(['\r', '\n']);
    let verdicts: Vec<&str> = lines().filter_map(|line| line.strip_prefix("s ")).collect();
    match (&verdicts[..], status?) {
        (["VERIFIED"], 0) => Some(Ok(())),
        // Some versions of drat-trim, when the formula holds the empty clause.
        (["VERIFIED"], 1) if lines().any(|line| line == "c trivial UNSAT") => Some(Ok(())),
        (["NOT VERIFIED"], 1) => {
            let before = lines().take_while(|line| !line.starts_with("s "));
            let cause = before.filter_map(|line| line.strip_prefix("c ")).last();
            Some(Err(printable(cause.unwrap_or("not verified"), 160)))
        }
        _ => None,
    }
}
