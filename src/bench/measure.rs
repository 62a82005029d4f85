//! One timed run of one solver, and the checks on its answer.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::judge::judge;
use super::labels::Benchmark;
use super::prepared::Prepared;
use super::record::{BROKEN_MODEL, ProofCheck, Record, SolverId, Status, now};
use crate::sat::solver::process::{Finished, Limits};
use crate::sat::solver::{Checkers, External, Run, SolverResult};
use crate::support::cleanup::Scratch;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::{file_name, name_of, printable, stored_path};
use crate::support::whole_file;
use crate::system::{Host, fatal_signal};

/// What solvers and their runtimes say when an allocation is refused, in lower case.
const NO_MEMORY: [&str; 8] = [
    "out of memory",
    "out-of-memory",
    "outofmemory",
    "memoryerror",
    "bad_alloc",
    "cannot allocate memory",
    "memory allocation",
    "failed to map",
];

/// What holds for every run.
#[derive(Clone, Debug)]
pub(crate) struct Conditions {
    pub(crate) time: Duration,
    pub(crate) limits: Limits,
    /// The folder for what solvers print.
    pub(crate) outputs: Option<PathBuf>,
    /// If present, "unsatisfiable" needs a proof that one of them accepts.
    pub(crate) checker: Option<Checkers>,
    pub(crate) host: Host,
}

/// A program, and what its runs are recorded as.
#[derive(Debug)]
pub(crate) struct Contestant {
    pub(crate) program: External,
    pub(crate) id: SolverId,
}

impl Contestant {
    pub(crate) fn new(
        program: External,
        name: &str,
        conditions: &Conditions,
        control: &Control,
    ) -> Self {
        let arguments = program.arguments.iter();
        let id = SolverId {
            name: name.to_owned(),
            version: program.version(control),
            checksum: program.checksum(),
            folder: program.telling_folder(),
            arguments: arguments.map(|argument| argument.to_string_lossy().into_owned()).collect(),
            dialect: program.overriding_dialect().as_ref().map(name_of),
            proof_required: conditions.checker.is_some(),
        };
        Self { program, id }
    }
}

/// A run that is to be made.
pub(super) struct Trial<'a> {
    pub(super) contestant: &'a Contestant,
    pub(super) benchmark: &'a Benchmark,
    pub(super) prepared: &'a Prepared,
    pub(super) conditions: &'a Conditions,
}

impl Trial<'_> {
    /// Whether a stored run is this one. If it has no folder or checksum, the rest decides.
    pub(super) fn is_recorded_as(&self, stored: &Record) -> bool {
        let id = &self.contestant.id;
        let is_same = |stored: Option<f64>, limit: Option<Duration>| {
            (stored.unwrap_or(-1.0) - limit.map_or(-1.0, seconds)).abs() < 1e-6
        };
        [id.clone(), id.without_folder(), id.without_checksum()].contains(&stored.solver)
            && stored.hash == self.prepared.hash
            && stored.memory_limit_bytes == self.conditions.limits.memory
            && is_same(Some(stored.timeout_seconds), Some(self.conditions.time))
            && is_same(stored.cpu_timeout_seconds, self.conditions.limits.cpu)
    }

    /// `None` if we were suspended meanwhile, which spoils the times.
    pub(super) fn run(&self, control: &Control) -> Result<Option<Record>> {
        let (formula, scratch) = (self.prepared.path(), Scratch::new()?);
        let proof = scratch.join(External::PROOF_FILE);
        let run = Run {
            formula: &formula,
            variables: self.prepared.variables,
            scratch: &scratch,
            proof: self.conditions.checker.as_ref().map(|_| proof.as_path()),
        };
        let mut record = self.blank_record();
        let limited = control.within(Some(self.conditions.time));
        let (mut finished, answer) =
            self.contestant.program.measure(run, self.conditions.limits, &limited)?;
        // A run that was interrupted is no result.
        control.check()?;
        let timed_out = finished.stopped.is_some() || finished.wall > self.conditions.time;
        if let Some(stop @ Error::Interrupted) = finished.stopped.take() {
            return Err(stop);
        }
        if finished.was_suspended {
            return Ok(None);
        }
        (record.wall_seconds, record.cpu_seconds) = (seconds(finished.wall), seconds(finished.cpu));
        (record.peak_memory_bytes, record.effort) = (finished.peak_bytes, finished.effort);
        record.output = self.keep_output(&record, &finished)?;
        (record.status, record.detail) = if finished.exceeded_memory {
            (Status::Memout, None)
        } else if timed_out || finished.exceeded_cpu {
            (Status::Timeout, None)
        } else {
            self.classify(&finished, answer, control)?
        };
        match (record.status, &self.conditions.checker) {
            (Status::Unsat, Some(checker)) => {
                record.proof = Some(self.check_proof(checker, &proof, control)?);
            }
            (Status::Sat, _) => record.count = finished.count,
            (Status::Error | Status::Unknown, _) => control.sleep(signal_delay(&finished))?,
            _ => {}
        }
        judge(std::slice::from_mut(&mut record));
        Ok(Some(record))
    }

    fn blank_record(&self) -> Record {
        let (benchmark, host) = (self.benchmark, &self.conditions.host);
        Record {
            format_version: benchmark.tags.format_version(),
            hash: self.prepared.hash.clone(),
            file: benchmark.name.clone(),
            solver: self.contestant.id.clone(),
            expected: benchmark.label,
            expected_count: benchmark.count.clone(),
            timeout_seconds: seconds(self.conditions.time),
            cpu_timeout_seconds: self.conditions.limits.cpu.map(seconds),
            memory_limit_bytes: self.conditions.limits.memory,
            tags: benchmark.tags.clone(),
            host: Some(printable(&host.name, 200)),
            cpu: Some(printable(&host.cpu, 200)),
            started_at: Some(now()),
            labelled_at: Some(now()),
            ..Record::default()
        }
    }

    /// The time in its name keeps it apart from other runs of that name.
    fn keep_output(&self, run: &Record, finished: &Finished) -> Result<Option<String>> {
        let Some(folder) = &self.conditions.outputs else { return Ok(None) };
        let name = format!("{:.8}-{:.40}-{}", run.hash, run.solver.name, now());
        let path = folder.join(file_name(&name) + ".log");
        whole_file::write(&path, finished.output.text()).map(|()| Some(stored_path(&path)))
    }

    /// The status and the detail of a run that ended within its limits.
    fn classify(
        &self,
        finished: &Finished,
        answer: Result<SolverResult, String>,
        control: &Control,
    ) -> Result<(Status, Option<String>)> {
        let error =
            |fault: &str| (Status::Error, Some(format!("{fault}; {}", finished.last_words())));
        let was_refused_memory = || {
            self.conditions.limits.memory.is_some()
                && NO_MEMORY.iter().any(|words| finished.said(words))
        };
        Ok(match answer {
            // Neither a model nor a proof could be checked against it.
            _ if !self.prepared.is_intact() => error("it changed the formula's file"),
            Ok(SolverResult::Unsatisfiable) => (Status::Unsat, None),
            Ok(SolverResult::Satisfiable(model)) => {
                match self.prepared.first_broken_clause(&model, control)? {
                    None => (Status::Sat, None),
                    Some(_) if finished.flaw.is_some() => error("its model does not verify"),
                    Some(clause) => (Status::Wrong, Some(format!("{BROKEN_MODEL} {clause}"))),
                }
            }
            Err(_) if finished.count.as_deref() == Some("0") => (Status::Unsat, None),
            Err(_) if finished.count.is_some() => (Status::Sat, None),
            _ if was_refused_memory() => (Status::Memout, None),
            Ok(SolverResult::Unknown) => (Status::Unknown, None),
            Err(fault) if self.benchmark.count.is_some() => {
                error(&format!("it gave no count as `c s exact arb int N`, and {fault}"))
            }
            Err(fault) => error(&fault),
        })
    }

    fn check_proof(
        &self,
        checkers: &Checkers,
        proof: &Path,
        control: &Control,
    ) -> Result<ProofCheck> {
        let start = Instant::now();
        let checked = checkers.check(&self.prepared.path(), proof, control)?;
        let can_prove = self.contestant.program.can_prove();
        let usual = || checkers.for_drat().unwrap_or_default().to_owned();
        Ok(ProofCheck {
            checker: if checked.checker.is_empty() { usual() } else { checked.checker },
            format: checked.format.map(|format| format.name().to_owned()),
            seconds: seconds(start.elapsed()),
            fault: if can_prove {
                checked.fault
            } else {
                Some("it cannot write a proof".to_owned())
            },
        })
    }
}

/// How long a failed run waits before it is recorded. A scheduler signals every process of a job,
/// one after another, so the solver may die of a signal that has yet to reach us.
fn signal_delay(finished: &Finished) -> Duration {
    // A shell reports a death by signal as 128 and the signal's number.
    let signal =
        fatal_signal(finished.status).or(finished.status.code().map(|code| code.wrapping_sub(128)));
    // SIGHUP, SIGINT, SIGQUIT, SIGKILL and SIGTERM.
    let was_told_to_end = matches!(signal, Some(1 | 2 | 3 | 9 | 15));
    Duration::from_millis(if was_told_to_end { 1000 } else { 200 })
}

fn seconds(time: Duration) -> f64 {
    time.as_micros().max(1) as f64 / 1e6
}
