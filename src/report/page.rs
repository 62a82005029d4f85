//! The report as one HTML page that needs no other file and runs no script.

use askama::Template;

use super::caveats::{caveats, mixed_processors, processors};
use super::chart::Chart;
use super::curves;
use super::scatter::{Comparison, Pair, outcome};
use super::scores::Scores;
use super::table::{self, COLUMNS};
use crate::bench::{Record, Status, wrong_labels};
use crate::support::text::{counted, name_of};

#[derive(Template)]
#[template(path = "page.html", config = "src/report/askama.toml")]
struct Page<'a> {
    solvers: Vec<&'a str>,
    processors: Vec<String>,
    wrong_labels: Vec<String>,
    wrong_runs: Vec<&'a Record>,
    mixed_processors: Option<String>,
    caveats: Vec<String>,
    table: Vec<table::Row>,
    cactus: Chart,
    comparisons: Vec<Comparison<'a>>,
    by_dial: Vec<Chart>,
    formulas: Vec<Formula<'a>>,
}

struct Formula<'a> {
    best: &'a Record,
    answer: String,
    /// The class and the text of each solver's cell.
    cells: Vec<(&'static str, String)>,
}

impl<'a> Formula<'a> {
    fn new(best: &'a Record, scores: &Scores) -> Self {
        let cell = |run: Option<&Record>| match run {
            Some(run) if run.is_solved() => {
                let class =
                    if run.wall_seconds <= best.wall_seconds { "fastest" } else { "solved" };
                (class, format!("{:.3}", run.wall_seconds))
            }
            Some(run) if run.status == Status::Wrong => ("wrong", outcome(run)),
            Some(run) => ("unsolved", outcome(run)),
            None => ("unsolved", "not run".to_owned()),
        };
        let answer = if best.is_solved() {
            best.status.name().to_owned()
        } else {
            best.expected.as_ref().map(name_of).unwrap_or_default()
        };
        let runs = scores.entrants.iter().map(|entrant| entrant.runs.get(&best.hash));
        Self { best, answer, cells: runs.map(cell).collect() }
    }
}

/// The page, with a scatter plot for each of `pairs`. Formulas come in the order of `kinds`.
pub(crate) fn page(scores: &Scores, pairs: &[Pair<'_>], kinds: &[String]) -> String {
    let mut best: Vec<&Record> = scores.best.runs.values().collect();
    best.sort_by_key(|&run| {
        let place = kinds.iter().position(|kind| run.tags.kind.as_ref() == Some(kind));
        (
            place,
            &run.tags.kind,
            (run.tags.k, &run.tags.boxes),
            run.tags.hardness,
            run.file_without_hash(),
        )
    });
    let mut families: Vec<_> = best.iter().map(|run| &run.tags).collect();
    families.dedup_by_key(|tags| tags.family());
    let page = Page {
        solvers: scores.entrants.iter().map(|entrant| entrant.name.as_str()).collect(),
        processors: processors(scores),
        wrong_labels: wrong_labels(scores.runs()),
        wrong_runs: scores.runs().filter(|run| run.status == Status::Wrong).collect(),
        mixed_processors: mixed_processors(scores),
        caveats: caveats(scores),
        table: table::rows(scores),
        cactus: curves::cactus(scores),
        comparisons: pairs.iter().map(|pair| pair.compare()).collect(),
        by_dial: families.into_iter().filter_map(|tags| curves::by_dial(scores, tags)).collect(),
        formulas: best.into_iter().map(|best| Formula::new(best, scores)).collect(),
    };
    format!("{page}\n")
}
