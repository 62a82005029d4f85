//! What `sp bench` says about its runs, and the exit status that they call for.

use std::collections::BTreeSet;
use std::path::Path;

use crate::bench::{Benched, Contestant, Event, Record, Status};
use crate::cli::advice::advised;
use crate::cli::commands::report::flag_faults;
use crate::cli::console::Console;
use crate::cli::exit::Exit;
use crate::cli::output::Output;
use crate::cli::session::Session;
use crate::report::{Scores, Table, count_caveats};
use crate::support::error::{Error, Remedy, Result};
use crate::support::text::{counted, name_of, printable};

/// The longest file name that a line about a run gives whole.
const SHORT_NAME: usize = 32;

pub(super) fn announce(event: Event<'_>, console: &Console) {
    match event {
        Event::Finished(run) if matches!(run.status, Status::Wrong | Status::Error) => {
            console.warn(summary(run, &short_name(run)));
        }
        Event::Finished(run) => console.note(summary(run, &short_name(run))),
        Event::Note(text) => console.note(printable(&text, 1000)),
        Event::Warning(text) => console.warn(printable(&text, 1000)),
    }
}

fn summary(run: &Record, formula: &str) -> String {
    let (solver, formula) = (printable(&run.solver.name, 200), printable(formula, 1000));
    format!("{solver} on {formula}: {} in {:.2} s", run.status.name(), run.wall_seconds)
}

/// Enough to find the file by: a suite's file names begin with the hash.
fn short_name(run: &Record) -> String {
    let name: Vec<char> = run.file.chars().collect();
    match run.tags.family() {
        _ if name.len() <= SHORT_NAME => run.file.clone(),
        Some(family) => format!("{:.8} ({family})", run.hash),
        None => {
            let (start, end) = (&name[..SHORT_NAME / 2], &name[name.len() - SHORT_NAME / 2..]);
            start.iter().chain(&['…']).chain(end).collect()
        }
    }
}

pub(super) fn conclude(
    benched: Benched,
    contestants: &[Contestant],
    results: &Path,
    session: &Session<'_>,
) -> Result<Exit> {
    let console = &session.console;
    let new = counted(benched.records.len() - benched.resumed, "new run");
    console.note(format!("{}: {new}, {} already there", results.display(), benched.resumed));
    let scores = Scores::new(benched.records);
    let printed = Output::standard(session)
        .and_then(|out| out.finish_with(Table::of_scores(&scores, &[]).text()));
    let mut exit = flag_faults(&scores, console);
    for run in scores.runs().filter(|run| run.status == Status::Error) {
        let lines = run.detail.as_deref().unwrap_or("").lines().map(|line| printable(line, 1000));
        console.error(format!(
            "{}: {}",
            summary(run, &run.file),
            lines.collect::<Vec<_>>().join("\n")
        ));
        exit = Exit::SolverFault;
    }
    for error in benched.missed {
        console.error(advised(&error, error.remedies()));
        exit = exit.max(match error {
            Error::Solver { .. } => Exit::SolverFault,
            _ => Exit::BadInput,
        });
    }
    advise(&scores, contestants, console);
    for caveat in count_caveats(&scores) {
        console.warn(caveat);
    }
    // A table that nobody could take must not hide what the runs showed.
    if exit == Exit::Done {
        printed?;
    } else if let Err(error) = printed {
        console.error(error);
    }
    Ok(exit)
}

fn advise(scores: &Scores, contestants: &[Contestant], console: &Console) {
    let names = |test: fn(&Record) -> bool| -> BTreeSet<&str> {
        scores.runs().filter(|run| test(run)).map(|run| run.solver.name.as_str()).collect()
    };
    let failed = names(Record::suggests_wrong_dialect);
    let no_checksum = names(|run| run.solver.checksum.is_none());
    let no_folder = names(|run| run.solver.folder.is_none());
    for Contestant { program, id } in contestants {
        let name = id.name.as_str();
        if failed.contains(name) && program.dialect_is_guessed() {
            console.announce(format!(
                "{name} was called in the {} dialect, going by its name: if that is wrong, pass --dialect",
                name_of(&program.dialect())
            ));
        }
        if failed.contains(name) && program.may_need_own_folder() {
            let call = format!("{name} was run in this folder");
            console.announce(advised(call, &[Remedy::RunInOwnFolder]));
        }
        if failed.contains(name) && id.proof_required && program.may_refuse_proof() {
            console
                .announce(advised(format!("{name} was asked for proofs"), &[Remedy::PlaceProof]));
        }
        let lacks = [(&no_checksum, &id.checksum, "checksum"), (&no_folder, &id.folder, "folder")];
        if let Some((.., what)) =
            lacks.iter().find(|(all, own, _)| all.contains(name) && own.is_some())
        {
            console.note(format!(
                "stored runs of {name} have no {what}: if this is another build, give it a --label"
            ));
        }
    }
    if scores.runs().any(|run| run.status == Status::Error) {
        console.note("`--rerun error` makes the failed runs again");
    }
}
