//! One deduction, and how it is put into words.

use std::fmt;

use super::level::Grade;
use crate::puzzle::{Candidate, Cell, Constraint, Digit, Rules, Shape};
use crate::support::bits::Element;

#[derive(Clone, Debug)]
pub(super) enum Reason {
    Single(Constraint),
    PairRule,
    Intersection {
        house: usize,
        second: usize,
    },
    Subset {
        hidden: bool,
        house: usize,
        cells: Vec<usize>,
        digits: Vec<Digit>,
    },
    /// The digit's places in the `base` lines all lie in the `cover` lines that cross them.
    Fish {
        in_rows: bool,
        base: Vec<usize>,
        cover: Vec<usize>,
    },
}

/// One deduction: it fills a cell, or rules out candidates. `to_string` gives it in plain words.
#[derive(Clone, Debug)]
pub struct Step {
    shape: Shape,
    reason: Reason,
    /// The one that is placed by a single; otherwise those that are ruled out. Never empty.
    candidates: Vec<Candidate>,
}

impl Step {
    pub(super) fn new(shape: Shape, reason: Reason, mut candidates: Vec<Candidate>) -> Self {
        candidates.sort_unstable();
        Self { shape, reason, candidates }
    }

    /// The lowest grade that has this kind of deduction.
    #[must_use]
    pub fn grade(&self) -> Grade {
        match &self.reason {
            Reason::Single(_) | Reason::PairRule => Grade::Easy,
            Reason::Intersection { .. } => Grade::Medium,
            Reason::Subset { cells, .. } if cells.len() == 2 => Grade::Medium,
            Reason::Subset { .. } | Reason::Fish { .. } => Grade::Hard,
        }
    }

    /// The cell that this step fills, and its digit.
    #[must_use]
    pub fn placed(&self) -> Option<(Cell, u16)> {
        self.listed().next().filter(|_| self.is_single())
    }

    /// The digits that this step rules out of cells. A step that fills a cell lists none.
    pub fn ruled_out(&self) -> impl Iterator<Item = (Cell, u16)> + '_ {
        self.listed().filter(|_| !self.is_single())
    }

    fn is_single(&self) -> bool {
        matches!(self.reason, Reason::Single(_))
    }

    fn listed(&self) -> impl Iterator<Item = (Cell, u16)> + '_ {
        self.candidates.iter().map(|&(cell, digit)| (self.shape.cell(cell), digit.number()))
    }

    /// "r3c1". A step stays within one grid, which is named once.
    fn cell_name(&self, cell: usize) -> String {
        let cell = self.shape.cell(cell);
        format!("r{}c{}", cell.row + 1, cell.column + 1)
    }

    fn house_name(&self, house: usize) -> String {
        let rules = Rules::of(self.shape.one_grid());
        rules.describe(house % rules.house_count())
    }

    /// "r1c2 cannot be 3 or 4, and r1c5 cannot be 3".
    fn consequences(&self) -> String {
        let by_cell = self.candidates.chunk_by(|one, other| one.0 == other.0);
        let mut groups: Vec<(Vec<String>, String)> = Vec::new();
        for candidates in by_cell {
            let digits: Vec<Digit> = candidates.iter().map(|&(_, digit)| digit).collect();
            let (cell, digits) = (self.cell_name(candidates[0].0), numbers(&digits, "or"));
            match groups.iter_mut().find(|(_, same)| *same == digits) {
                Some((cells, _)) => cells.push(cell),
                None => groups.push((vec![cell], digits)),
            }
        }
        let clause = |(cells, digits): &(Vec<String>, String)| {
            format!("{} cannot be {digits}", list(cells, "and"))
        };
        groups.iter().map(clause).collect::<Vec<_>>().join(", and ")
    }

    /// The name of the deduction, and what it observes.
    fn observation(&self) -> (String, String) {
        let (cell, digit) = self.candidates[0];
        let name = self.cell_name(cell);
        match &self.reason {
            Reason::Single(Constraint::Cell(_) | Constraint::Pair { .. }) => {
                ("naked single".into(), format!("{name} is {digit}, the only digit left for it"))
            }
            &Reason::Single(Constraint::House { house, .. }) => (
                "hidden single".into(),
                format!(
                    "{name} is {digit}, which has no other place in {}",
                    self.house_name(house)
                ),
            ),
            Reason::PairRule => {
                let other = 2 - self.shape.cell(cell).grid;
                ("pair rule".into(), format!("grid {other} has {digit} in {name}"))
            }
            &Reason::Intersection { house, second } => {
                let [house, second] = [house, second].map(|house| self.house_name(house));
                (
                    "intersection".into(),
                    format!("every place for {digit} in {house} is in {second}"),
                )
            }
            Reason::Subset { hidden, house, cells, digits } => {
                let size = sized(cells.len(), ["pair", "triple", "quad"], "subset");
                let (house, digits) = (self.house_name(*house), numbers(digits, "and"));
                let mut cells = cells.clone();
                cells.sort_unstable();
                let cells: Vec<_> = cells.into_iter().map(|cell| self.cell_name(cell)).collect();
                let cells = list(&cells, "and");
                if *hidden {
                    (
                        format!("hidden {size}"),
                        format!("in {house}, the digits {digits} fit only in {cells}"),
                    )
                } else {
                    (format!("naked {size}"), format!("in {house}, {cells} can hold only {digits}"))
                }
            }
            Reason::Fish { in_rows, base, cover } => {
                let [along, across] =
                    if *in_rows { ["rows", "columns"] } else { ["columns", "rows"] };
                let name = sized(base.len(), ["X-wing", "swordfish", "jellyfish"], "fish");
                let [base, cover] = [base, cover].map(|lines| numbers(lines, "and"));
                (
                    name,
                    format!("in {along} {base}, the digit {digit} fits only in {across} {cover}"),
                )
            }
        }
    }
}

impl fmt::Display for Step {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, observation) = self.observation();
        out.write_str(&name)?;
        if self.shape.is_pair() {
            write!(out, " in grid {}", self.shape.cell(self.candidates[0].0).grid + 1)?;
        }
        write!(out, ": {observation}")?;
        if self.is_single() { Ok(()) } else { write!(out, ", so {}", self.consequences()) }
    }
}

/// Sizes 2 to 4 have names of their own.
fn sized(size: usize, names: [&str; 3], kind: &str) -> String {
    names.get(size - 2).map_or_else(|| format!("{kind} of {size}"), |&name| name.to_owned())
}

/// Digits or lines as people count them: "1, 4 and 7".
fn numbers(numbers: &[impl Element], conjunction: &str) -> String {
    let mut numbers: Vec<usize> = numbers.iter().map(|number| number.index()).collect();
    numbers.sort_unstable();
    list(&numbers.iter().map(|number| (number + 1).to_string()).collect::<Vec<_>>(), conjunction)
}

fn list(items: &[String], conjunction: &str) -> String {
    match items {
        [most @ .., last] if !most.is_empty() => {
            format!("{} {conjunction} {last}", most.join(", "))
        }
        _ => items.concat(),
    }
}
