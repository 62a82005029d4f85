use std::collections::BTreeSet;
use std::iter::repeat;

use super::*;
use crate::puzzle::{BOX, Constraint, Digit, Puzzle, Shape};
use crate::support::random::Random;

const SEEDS: u64 = 12;

fn is_solvable(candidates: &Candidates) -> bool {
    let open = (0..candidates.rules.shape.cell_count()).filter(|&cell| candidates.is_open(cell));
    open.min_by_key(|&cell| candidates.count(cell)).is_none_or(|cell| {
        candidates.digits(cell).any(|digit| {
            let mut next = candidates.clone();
            next.place(cell, digit) && is_solvable(&next)
        })
    })
}

/// Takes random candidates away for as long as singles allow. The series crosses from solvable to
/// not, and has many more close calls than random clues give.
fn ever_fewer(shape: Shape, seed: u64) -> Vec<Candidates> {
    let all = (0..shape.cell_count()).flat_map(|cell| repeat(cell).zip(Digit::all(shape.side())));
    let mut series = vec![Candidates::of(&Puzzle::empty(shape)).unwrap()];
    for (cell, digit) in Random::new(seed, 0).shuffled(all) {
        let mut next = series[series.len() - 1].clone();
        if next.allows(cell, digit) && next.remove(cell, digit) && next.propagate() {
            series.push(next);
        }
    }
    series
}

#[test]
fn each_proposal_passes_the_check_and_none_is_for_a_solvable_puzzle() {
    let (control, mut seen) = (Control::default(), BTreeSet::new());
    for (k, grids, diagonal) in
        [(2, 2, false), (2, 2, true), (3, 1, false), (3, 1, true), (3, 2, false)]
    {
        let shape = Shape::new(k, grids).unwrap().with_diagonal(diagonal);
        for seed in 0..SEEDS {
            for candidates in ever_fewer(shape, seed).iter().rev().step_by(3).take(20) {
                let incidence = Incidence::of(candidates);
                let scaled = scaling::propose(&incidence, 0, &control).unwrap();
                let eliminated = elimination::propose(&incidence, &control).unwrap();
                let has_solution = is_solvable(candidates);
                seen.insert(if has_solution { "solvable" } else { "unsolvable" });
                for weights in scaled.iter().chain(&eliminated) {
                    assert!(!has_solution && weights.rules_out(candidates), "{shape}, seed {seed}");
                    seen.extend(weights.of.keys().map(|&constraint| match constraint {
                        Constraint::Pair { .. } => "pair rule",
                        Constraint::Cell(_) if weights.is_modular() => "modular with cells",
                        Constraint::House { house, .. }
                            if candidates.rules.locate(house).1 > BOX =>
                        {
                            "diagonal"
                        }
                        _ if weights.is_modular() => "modular",
                        _ => "counting",
                    }));
                }
            }
        }
    }
    assert_eq!(seen.len(), 7, "{seen:?}");
}

#[test]
fn a_stopped_search_is_an_error_and_no_verdict() {
    let control = Control::default();
    control.stop();
    let candidates = Candidates::of(&Puzzle::empty(Shape::pair(3).unwrap())).unwrap();
    assert!(refute(&candidates, &control).is_err());
}
