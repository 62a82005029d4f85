//! What `check` says after its verdict.

use std::fmt::Write;

use serde_json::json;

use crate::engine::Verdict;
use crate::puzzle::{Cell, Puzzle};
use crate::support::text::{counted, json_line};

/// A window gets this many cells in words, for the drawing shows them all.
const MOST_LISTED_ON_SCREEN: usize = 12;

pub(super) struct Evidence {
    /// The first line.
    pub(super) verdict: &'static str,
    pub(super) passed: bool,
    summary: String,
    /// For `none`: whether each of the cells is needed for the contradiction.
    pub(super) irreducible: Option<bool>,
    /// The cells in question, each with the digits to name.
    cells: Vec<(usize, Vec<u16>)>,
    /// The grids to draw them on.
    pub(super) grids: Puzzle,
}

impl Evidence {
    pub(super) fn of_verdict(puzzle: &Puzzle, verdict: &Verdict) -> Self {
        let clues = |cells: &[Cell]| {
            cells
                .iter()
                .filter_map(|&cell| puzzle.shape().index(cell))
                .map(|cell| (cell, vec![puzzle.cells[cell]]))
                .collect()
        };
        let (summary, cells, grids) = match verdict {
            Verdict::None { conflict, .. } if conflict.is_empty() => {
                (why_none(puzzle), Vec::new(), puzzle)
            }
            Verdict::None { conflict, irreducible } => {
                let rest = if *irreducible {
                    "and no longer do without any one of them"
                } else {
                    "but the set is not known to be irreducible, as time ran out while shrinking it"
                };
                let summary = puzzle.clash().map_or_else(
                    || {
                        format!(
                            "these {} contradict each other, {rest}",
                            counted(conflict.len(), "clue")
                        )
                    },
                    |clash| clash.message,
                );
                (summary, clues(conflict), puzzle)
            }
            Verdict::Multiple { first, second } => {
                let cells: Vec<_> = first
                    .differences(second)
                    .map(|cell| (cell, vec![first.cells[cell], second.cells[cell]]))
                    .collect();
                (format!("two solutions differ in {}", counted(cells.len(), "cell")), cells, first)
            }
            Verdict::Unique { removable, .. } => (
                "there is one solution, and this clue can go".to_owned(),
                clues(&[*removable]),
                puzzle,
            ),
            Verdict::Maximal { .. } => (
                format!(
                    "there is one solution, and every clue is needed ({})",
                    counted(puzzle.clue_count(), "clue")
                ),
                Vec::new(),
                puzzle,
            ),
        };
        let passed = verdict.is_unique();
        let irreducible = match verdict {
            Verdict::None { irreducible, .. } => Some(*irreducible),
            _ => None,
        };
        Self { verdict: verdict.name(), passed, irreducible, summary, cells, grids: grids.clone() }
    }

    pub(super) fn of_answer(puzzle: &Puzzle, answer: Puzzle) -> Self {
        let Some(fault) = puzzle.fault_in(&answer) else {
            let summary = "the solution obeys the rules and keeps every clue".to_owned();
            return Self {
                verdict: "right",
                passed: true,
                irreducible: None,
                summary,
                cells: Vec::new(),
                grids: answer,
            };
        };
        let cells = fault.cells.iter().map(|&cell| (cell, vec![answer.cells[cell]])).collect();
        Self {
            verdict: "wrong",
            passed: false,
            irreducible: None,
            summary: fault.message,
            cells,
            grids: answer,
        }
    }

    pub(super) fn marked(&self) -> Vec<usize> {
        self.cells.iter().map(|&(cell, _)| cell).collect()
    }

    pub(super) fn words(&self, on_screen: bool) -> String {
        let shape = self.grids.shape();
        let listed = if on_screen { MOST_LISTED_ON_SCREEN } else { usize::MAX };
        let mut text =
            format!("{}{}\n", self.summary, if self.cells.is_empty() { "" } else { ":" });
        for (cell, digits) in self.cells.iter().take(listed) {
            let digits: Vec<String> = digits.iter().map(u16::to_string).collect();
            let _ =
                writeln!(text, "  {}: {}", shape.describe(shape.cell(*cell)), digits.join(" or "));
        }
        if self.cells.len() > listed {
            let _ = writeln!(text, "  and {} more", self.cells.len() - listed);
        }
        text
    }

    /// Grids, rows and columns count from 1.
    pub(super) fn json(&self) -> String {
        let describe = |(index, digits): &(usize, Vec<u16>)| {
            let cell = self.grids.shape().cell(*index);
            json!({ "grid": cell.grid + 1, "row": cell.row + 1, "column": cell.column + 1, "digits": digits })
        };
        let cells: Vec<_> = self.cells.iter().map(describe).collect();
        let mut record = json!({ "format": "sudoku-pair-check", "version": 1, "verdict": self.verdict, "summary": self.summary, "cells": cells });
        if let Some(irreducible) = self.irreducible {
            record["irreducible"] = irreducible.into();
        }
        json_line(&record)
    }
}

/// The plainest reason for a `None` that is to be had without a search.
pub(super) fn why_none(puzzle: &Puzzle) -> String {
    match puzzle.clash() {
        Some(clash) => clash.message,
        None if puzzle.shape().side() == 1 => "two 1×1 grids can only both hold 1".to_owned(),
        None => {
            "no two clues clash directly; `sp check` finds a set that contradicts itself".to_owned()
        }
    }
}
