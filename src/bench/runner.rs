//! Running solvers over a folder of formulas: which runs are needed, and in what order.

use std::collections::{BTreeMap, HashMap};
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Mutex;
use std::time::Duration;

use super::judge::judge;
use super::labels::{Benchmark, Maker, benchmarks};
use super::measure::{Conditions, Contestant, Trial};
use super::prepared::Prepared;
use super::record::{Record, Status};
use super::relabel::relabel;
use super::results::Journal;
use crate::sat::Label;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::parallel::{self, lock};
use crate::support::shard::Shard;
use crate::support::stats::{Progress, Stats};

/// How often a run is begun before suspensions make us leave it for another call.
const ATTEMPTS: usize = 5;

pub(crate) struct Bench<'a> {
    pub(crate) folder: &'a Path,
    pub(crate) maker: &'a Maker,
    pub(crate) contestants: &'a [Contestant],
    pub(crate) conditions: &'a Conditions,
    pub(crate) shard: Shard,
    pub(crate) results: &'a Path,
    /// Stored runs with one of these statuses are made again.
    pub(crate) rerun: &'a [Status],
    /// Whether a formula may have other counts than its header says.
    pub(crate) fix_headers: bool,
    /// Formulas at a time.
    pub(crate) jobs: usize,
    pub(crate) stats: &'a Stats,
    pub(crate) listener: &'a (dyn Fn(Event<'_>) + Sync),
}

pub(crate) enum Event<'a> {
    /// A new run is on disk.
    Finished(&'a Record),
    Note(String),
    Warning(String),
}

#[derive(Default)]
pub(crate) struct Benched {
    /// Every run that was asked for, be it from an earlier call.
    pub(crate) records: Vec<Record>,
    pub(crate) resumed: usize,
    /// Why runs have no record. They do not hold up the others.
    pub(crate) missed: Vec<Error>,
}

/// What the workers share.
struct State<'a> {
    benched: Benched,
    /// The files that have each hash. Only the first is run.
    files: BTreeMap<String, Vec<&'a Benchmark>>,
    expected_runs: usize,
}

impl Bench<'_> {
    /// Makes the runs that the result file lacks.
    pub(crate) fn run(&self, control: &Control) -> Result<Benched> {
        let all =
            benchmarks(self.folder, self.maker, &|text| (self.listener)(Event::Warning(text)))?;
        if all.is_empty() {
            let folder = self.folder.display();
            return Err(Error::invalid(format!(
                "{folder}: no .cnf files here: `sp suite` writes some"
            )));
        }
        let own = all.iter().enumerate().filter(|(index, _)| self.shard.owns(*index));
        let own: Vec<&Benchmark> = own.map(|(_, file)| file).collect();
        let (journal, mut stored) = Journal::open(self.results)?;
        judge(&mut stored);
        let mut by_hash: HashMap<&str, Vec<&Record>> = HashMap::new();
        for run in &stored {
            by_hash.entry(&run.hash).or_default().push(run);
        }
        let expected_runs = own.len() * self.contestants.len();
        let state = State { benched: Benched::default(), files: BTreeMap::new(), expected_runs };
        self.show_progress(&state);
        let (state, control) = (Mutex::new(state), control.child());
        parallel::in_order(
            self.jobs,
            own.into_iter(),
            |benchmark| self.run_formula(benchmark, &by_hash, &journal, &state, &control),
            |()| Ok(ControlFlow::Continue(())),
            || control.stop(),
        )?;
        let State { mut benched, files, .. } = parallel::unwrap(state);
        let labels = files.iter().map(|(hash, files)| {
            let count = files.iter().find_map(|file| file.count.clone());
            (hash.as_str(), (self.shared_label(files), count))
        });
        benched.records = relabel(stored, benched.records, &labels.collect(), &journal)?;
        Ok(benched)
    }

    fn run_formula<'a>(
        &self,
        benchmark: &'a Benchmark,
        stored: &HashMap<&str, Vec<&Record>>,
        journal: &Journal,
        state: &Mutex<State<'a>>,
        control: &Control,
    ) -> Result<()> {
        let prepare = || {
            self.stats
                .phases
                .time("decompressing", || Prepared::new(benchmark, self.fix_headers, control))
        };
        let mut prepared = match prepare() {
            Err(error) if !error.is_stop() => {
                let mut state = lock(state);
                state.expected_runs -= self.contestants.len();
                state.benched.missed.push(error);
                return Ok(());
            }
            prepared => prepared?,
        };
        if prepared.had_wrong_header {
            let note =
                format!("{} has a wrong header, and solvers get a right one", benchmark.name);
            (self.listener)(Event::Note(note));
        }
        if !self.is_first_with_hash(benchmark, &prepared.hash, &mut lock(state)) {
            return Ok(());
        }
        let stored = stored.get(prepared.hash.as_str()).map_or(&[][..], Vec::as_slice);
        for contestant in self.contestants {
            if !prepared.is_intact() {
                prepared = prepare()?;
            }
            let conditions = self.conditions;
            let trial = Trial { contestant, benchmark, prepared: &prepared, conditions };
            let done = stored.iter().rfind(|run| trial.is_recorded_as(run));
            let done = done.filter(|run| !self.rerun.contains(&run.status));
            let outcome = match done {
                Some(&run) => Ok(run.clone()),
                None => self.measure(&trial, control)?,
            };
            let mut state = lock(state);
            match outcome {
                Ok(run) if done.is_some() => {
                    state.benched.resumed += 1;
                    state.benched.records.push(run);
                }
                Ok(run) => {
                    journal.append(&run)?;
                    (self.listener)(Event::Finished(&run));
                    state.benched.records.push(run);
                }
                Err(error) => state.benched.missed.push(error),
            }
            self.show_progress(&state);
        }
        Ok(())
    }

    fn is_first_with_hash<'a>(
        &self,
        file: &'a Benchmark,
        hash: &str,
        state: &mut State<'a>,
    ) -> bool {
        let files = state.files.entry(hash.to_owned()).or_default();
        files.push(file);
        let [first, _, ..] = files[..] else { return true };
        state.expected_runs -= self.contestants.len();
        let note = format!("{} has the same clauses as {}, and is not run", file.name, first.name);
        (self.listener)(Event::Note(note));
        false
    }

    /// The inner error says why this one run has no record.
    fn measure(&self, trial: &Trial<'_>, control: &Control) -> Result<Result<Record>> {
        let (solver, file) = (&trial.contestant.id.name, &trial.benchmark.name);
        let unrecorded =
            |cause| Error::solver(solver, format!("its run on {file} is not recorded: {cause}"));
        for _ in 0..ATTEMPTS {
            match trial.run(control) {
                Ok(Some(run)) => {
                    self.stats.solver_calls.add(solver, Duration::from_secs_f64(run.wall_seconds));
                    return Ok(Ok(run));
                }
                Ok(None) => (self.listener)(Event::Note(format!(
                    "the run of {solver} was suspended, so its time does not count"
                ))),
                // The program could not start, or its proof was not checked.
                Err(error @ Error::Solver { .. }) => {
                    return Ok(Err(unrecorded(error.to_string()).with_remedies(error.remedies())));
                }
                Err(error) => return Err(error),
            }
        }
        Ok(Err(unrecorded(format!("it was suspended {ATTEMPTS} times"))))
    }

    /// The label of files with the same clauses, unless they disagree.
    fn shared_label(&self, files: &[&Benchmark]) -> Option<Label> {
        let mut labelled = files.iter().filter(|file| file.label.is_some());
        let first = labelled.next()?;
        let Some(other) = labelled.find(|other| other.label != first.label) else {
            return first.label;
        };
        (self.listener)(Event::Warning(format!(
            "{} and {} have the same clauses but opposite labels, so neither label is used",
            first.name, other.name
        )));
        None
    }

    fn show_progress(&self, state: &State<'_>) {
        let (done, total) = (state.benched.records.len() as u64, state.expected_runs as u64);
        *lock(&self.stats.progress) =
            Progress { unit: "runs", done, total: Some(total), ..Progress::default() };
    }
}
