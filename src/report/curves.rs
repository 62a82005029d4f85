//! Charts with a curve for each solver: the cactus plot, and time by fill or hardness.

use std::collections::BTreeMap;

use super::axis::Axis;
use super::chart::{COLOURS, Chart, LEFT, Line, Mark, RIGHT, SOLID, Series, TOP, path_through};
use super::scores::{Entrant, Scores};
use crate::bench::{Record, Tags};

const BOTTOM: f64 = 284.0;

struct Point {
    x: f64,
    seconds: f64,
    /// False if the time is a limit that was reached, and the true one is longer.
    solved: bool,
}

struct Curve<'a> {
    name: &'a str,
    /// The solver's place in the table, or `None` for the virtual best.
    rank: Option<usize>,
    points: Vec<Point>,
}

pub(super) fn cactus(scores: &Scores) -> Chart {
    let points = |entrant: &Entrant| {
        let solved = entrant.runs.values().filter(|run| run.is_solved());
        let mut times: Vec<f64> = solved.map(|run| run.wall_seconds).collect();
        times.sort_by(f64::total_cmp);
        let point = |(count, seconds)| Point { x: f64::from(count), seconds, solved: true };
        (1_u32..).zip(times).map(point).collect()
    };
    let mut curves = curves(scores, points);
    curves.push(Curve { name: &scores.best.name, rank: None, points: points(&scores.best) });
    chart("Formulas solved within a time".to_owned(), "formulas solved", &curves)
}

/// The family that `tags` are of, drawn by hardness if it has one, and else by fill.
pub(super) fn by_dial(scores: &Scores, tags: &Tags) -> Option<Chart> {
    let family = tags.family()?;
    let curves = curves(scores, |entrant| medians(entrant, &family));
    let dial = if tags.hardness.is_some() { "hardness" } else { "fill (percent of cells given)" };
    Some(chart(family, dial, &curves))
}

fn medians(entrant: &Entrant, family: &str) -> Vec<Point> {
    let mut groups: BTreeMap<u8, Vec<&Record>> = BTreeMap::new();
    for run in entrant.runs.values().filter(|run| run.tags.family().as_deref() == Some(family)) {
        if let Some(setting) = run.tags.hardness.or(run.tags.fill.map(|fill| fill.round() as u8)) {
            groups.entry(setting).or_default().push(run);
        }
    }
    let median = |(setting, mut runs): (u8, Vec<&Record>)| {
        runs.sort_by(|one, other| one.par2().total_cmp(&other.par2()));
        let middle = [runs[(runs.len() - 1) / 2], runs[runs.len() / 2]];
        let [low, high] =
            middle.map(|run| if run.is_solved() { run.wall_seconds } else { run.timeout_seconds });
        let solved = middle.iter().all(|run| run.is_solved());
        Point { x: setting.into(), seconds: f64::midpoint(low, high), solved }
    };
    groups.into_iter().map(median).collect()
}

fn curves(scores: &Scores, points: impl Fn(&Entrant) -> Vec<Point>) -> Vec<Curve<'_>> {
    let entrants = scores.entrants.iter().enumerate();
    entrants
        .map(|(rank, entrant)| Curve {
            name: &entrant.name,
            rank: Some(rank),
            points: points(entrant),
        })
        .collect()
}

fn chart(title: String, x_label: &str, curves: &[Curve<'_>]) -> Chart {
    let points = || curves.iter().flat_map(|curve| &curve.points);
    let across = Axis::linear(points().map(|point| point.x), (LEFT, RIGHT));
    let up = Axis::seconds(points().map(|point| point.seconds), (BOTTOM, TOP));
    Chart {
        title,
        bottom: BOTTOM,
        x_label: x_label.to_owned(),
        y_label: "seconds".to_owned(),
        x_ticks: across.ticks(),
        y_ticks: up.ticks(),
        series: curves.iter().map(|curve| curve.placed(&across, &up)).collect(),
    }
}

impl Curve<'_> {
    fn placed(&self, across: &Axis, up: &Axis) -> Series {
        let mark = |point: &Point| Mark {
            x: across.place(point.x),
            y: up.place(point.seconds),
            is_hollow: !point.solved,
            tooltip: {
                let bound = if point.solved { "" } else { "over " };
                format!("{}: {bound}{:.3} s", self.name, point.seconds)
            },
        };
        let marks: Vec<Mark> = self.points.iter().map(mark).collect();
        let dashes = match self.rank {
            None => "6 4",
            Some(rank) if rank >= COLOURS.len() => "2 3",
            Some(_) => SOLID,
        };
        let path = path_through(marks.iter().map(|mark| (mark.x, mark.y)));
        Series {
            name: self.name.to_owned(),
            colour: self.rank.map_or("#222", |rank| COLOURS[rank % COLOURS.len()]),
            line: Some(Line { path, width: 2.0, dashes }),
            radius: if marks.len() > 60 || self.rank.is_none() { 1.5 } else { 3.5 },
            marks,
        }
    }
}
