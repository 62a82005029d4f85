//! The short description that goes with a family.

use std::fmt;

use clap::ValueEnum;

use super::manifest::{Entry, Manifest};
use super::recipe::Kind;
use crate::support::text::name_of;

pub(super) const DESCRIPTION: &str = "description.md";

const INTRODUCTION: &str = "\
# Sudoku pairs

A sudoku of order k is a k²×k² grid in which every row, column and k×k box holds each of k² digits
once. A pair is two sudokus that differ in every cell. Names with `single` have one grid, and names
with `diagonal` also constrain both long diagonals. Completing such a grid is NP-complete, and the
share of given cells (`f`, in percent) moves an instance through an easy-hard-easy transition.

A variable says that a cell holds a digit. Each name gives the encoding and the at-most-one scheme.
In `reduced` formulas, what naked and hidden singles decide is left out.

Every answer is known from the construction:
";

const TABLE_HEAD: &str = "\n| Kind | k | Formulas | Variables | Clauses |\n|---|---|---|---|---|\n";

const FILES: &str = "
Each formula's first comments hold the command that makes it again. `sp decode` turns a solver's
output into grids. `manifest.json` and `meta.csv` list the formulas with their GBD hashes and
answers, and `puzzles/` and `solutions/` hold the grids as CSV.
";

const PROOFS: &str = "
`proofs/` holds proofs in cutting planes. Decompress a formula, and run `veripb FORMULA PROOF`.
";

pub(super) struct Description<'a>(pub(super) &'a Manifest);

fn list_item(kind: Kind) -> String {
    let explanation = match kind {
        Kind::Completion => {
            "(satisfiable): holes are punched in a random solution, anywhere (`random`) or\n  evenly over rows, columns and boxes (`balanced`)."
        }
        Kind::Uniqueness => {
            "(unsatisfiable): clues are removed in random order, each only if a solver\n  proves within `b` conflicts that the solution stays unique. Then that solution is blocked."
        }
        Kind::Conflict => {
            "(unsatisfiable): a puzzle with one solution, proven clue by clue within `b`\n  conflicts, gets one more clue that this solution does not have and that clashes with no other."
        }
        Kind::Counting => {
            "(unsatisfiable): the cells where some rows and columns cross have one digit too\n  few to share. `h` is the hardness, and `weights/` holds the count, to be checked in one pass."
        }
        Kind::Modular => {
            "(unsatisfiable): k digits are missing, and the rows and columns of their holes\n  cannot add up modulo k. `h` is the hardness, and `weights/` holds the sum."
        }
        Kind::ModularSat => {
            "(satisfiable): k digits are missing, from holes whose rows and columns add up\n  modulo k around a planted solution. `h` is the hardness."
        }
        Kind::Solutions => {
            "(satisfiable): clues are taken from a unique puzzle until it has many solutions.\n  `h` is the hardness, and `count` in `manifest.json` is the exact number of models."
        }
    };
    format!("- `{}` {explanation}\n", name_of(&kind))
}

/// Whether `text` is the description of some family, without a word of a user's own.
pub(super) fn is_generated(text: &str) -> bool {
    let kinds = Kind::value_variants();
    let is_size = |cell: &str| {
        cell.split(" to ")
            .flat_map(|size| size.split('x'))
            .all(|number| number.parse::<u64>().is_ok())
    };
    let is_row = |row: &str| {
        let cells = row.strip_prefix("| ").and_then(|row| row.strip_suffix(" |")).unwrap_or("");
        let cells: Vec<&str> = cells.split(" | ").collect();
        Kind::from_str(cells[0], false).is_ok() && cells[1..].iter().copied().all(is_size)
    };
    let text = text.strip_suffix(PROOFS).unwrap_or(text);
    let middle = text.strip_prefix(INTRODUCTION).and_then(|rest| rest.strip_suffix(FILES));
    middle.and_then(|middle| middle.split_once(TABLE_HEAD)).is_some_and(|(list, rows)| {
        let rest =
            kinds.iter().fold(list.to_owned(), |list, &kind| list.replace(&list_item(kind), ""));
        rest == "\n" && rows.lines().all(is_row)
    })
}

impl fmt::Display for Description<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let instances = &self.0.instances;
        writeln!(out, "{INTRODUCTION}")?;
        for kind in instances.chunk_by(|one, other| one.recipe.kind == other.recipe.kind) {
            out.write_str(&list_item(kind[0].recipe.kind))?;
        }
        out.write_str(TABLE_HEAD)?;
        sizes(instances).try_for_each(|row| writeln!(out, "| {} |", row.join(" | ")))?;
        out.write_str(FILES)?;
        out.write_str(if instances.iter().any(|entry| entry.proof.is_some()) { PROOFS } else { "" })
    }
}

/// For each kind and size: those two, the number of formulas, their variables and their clauses.
pub(super) fn sizes(instances: &[Entry]) -> impl Iterator<Item = [String; 5]> {
    let family = |entry: &Entry| (entry.recipe.kind, entry.recipe.boxes);
    instances.chunk_by(move |one, other| family(one) == family(other)).map(|group| {
        let range = |value: fn(&Entry) -> u64| {
            let widen = |(least, most): (u64, u64), value| (least.min(value), most.max(value));
            let (least, most) = group.iter().map(value).fold((u64::MAX, 0), widen);
            if least == most { least.to_string() } else { format!("{least} to {most}") }
        };
        let recipe = group[0].recipe;
        let size = recipe.boxes.k().map_or_else(|| recipe.boxes.to_string(), |k| k.to_string());
        let (variables, clauses) =
            (range(|entry| entry.variables as u64), range(|entry| entry.clauses));
        [name_of(&recipe.kind), size, group.len().to_string(), variables, clauses]
    })
}
