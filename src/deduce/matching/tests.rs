//! The filter against brute force.

use std::collections::BTreeSet;

use super::{Bipartite, PAIRINGS};
use crate::deduce::Candidates;
use crate::puzzle::{Candidate, Digit, Puzzle, Shape};
use crate::support::bits::{Bits, Element};
use crate::support::control::Control;
use crate::support::random::Random;

type Edge = (usize, usize);

/// Whether the left-hand nodes can all take different neighbours, by trying every choice.
fn can_match(edges: &BTreeSet<Edge>, nodes: &[usize], taken: &mut Vec<usize>) -> bool {
    let Some((&node, rest)) = nodes.split_first() else { return true };
    edges.range((node, 0)..(node + 1, 0)).any(|&(_, right)| {
        !taken.contains(&right) && {
            taken.push(right);
            let found = can_match(edges, rest, taken);
            taken.pop();
            found
        }
    })
}

/// The edges that are in no perfect matching.
fn useless(edges: &BTreeSet<Edge>) -> BTreeSet<Edge> {
    let nodes: BTreeSet<usize> = edges.iter().map(|edge| edge.0).collect();
    let is_useless = |&(left, right): &Edge| {
        let others: Vec<usize> = nodes.iter().copied().filter(|&node| node != left).collect();
        !can_match(edges, &others, &mut vec![right])
    };
    edges.iter().copied().filter(is_useless).collect()
}

#[test]
fn exactly_the_edges_outside_all_perfect_matchings_are_useless() {
    let mut random = Random::new(1, 0);
    let (mut refuted, mut filtered) = (0, 0);
    for _ in 0..2000 {
        // A few nodes, spread over all the words of a set.
        let size = 1 + random.below(7);
        let [left, right] = [(); 2].map(|()| random.shuffled(0..225)[..size].to_vec());
        let mut edges = BTreeSet::new();
        for node in 0..size {
            edges.insert((left[node], random.pick(&right)));
            edges.insert((random.pick(&left), right[node]));
            edges.insert((random.pick(&left), random.pick(&right)));
        }
        let mut graph = Bipartite::<4>::new(225);
        for &(left, right) in &edges {
            graph.edges[left] |= Bits::only(right);
        }
        let expected = useless(&edges);
        assert_eq!(graph.keep_useless(), expected != edges, "{edges:?}");
        if expected == edges {
            refuted += 1;
            continue;
        }
        let kept = graph.edges.iter().enumerate();
        let kept = kept.flat_map(|(left, set)| set.members().map(move |to| (left, to)));
        assert_eq!(kept.collect::<BTreeSet<_>>(), expected, "{edges:?}");
        filtered += usize::from(!expected.is_empty());
    }
    assert!(refuted > 50 && filtered > 500, "{refuted} refuted, {filtered} filtered");
}

/// The fixpoint by its definition: every graph, in every round.
fn by_brute_force(mut candidates: Candidates) -> Option<Candidates> {
    let rules = candidates.rules;
    loop {
        let open: Vec<Candidate> = (0..rules.shape.cell_count())
            .filter(|&cell| candidates.is_open(cell))
            .flat_map(|cell| candidates.digits(cell).map(move |digit| (cell, digit)))
            .collect();
        let mut doomed = Vec::new();
        let mut filter = |edge: &dyn Fn(usize, Digit) -> Option<Edge>| {
            let bad =
                useless(&open.iter().filter_map(|&(cell, digit)| edge(cell, digit)).collect());
            let is_bad = |&&(cell, digit): &&_| edge(cell, digit).is_some_and(|e| bad.contains(&e));
            doomed.extend(open.iter().filter(is_bad).copied());
        };
        for house in rules.houses() {
            filter(&|cell, digit| house.contains(&(cell as u32)).then_some((cell, digit.index())));
        }
        for line in 0..rules.shape.grids() * rules.side {
            let wanted = (line / rules.side, Digit::at(line % rules.side));
            for (left, right) in PAIRINGS {
                filter(&|cell, digit| {
                    let edge = (rules.homes(cell)[left].into(), rules.homes(cell)[right].into());
                    ((cell / rules.shape.area(), digit) == wanted).then_some(edge)
                });
            }
        }
        if doomed.is_empty() {
            return Some(candidates);
        }
        let removed = doomed.into_iter().all(|(cell, digit)| candidates.remove(cell, digit));
        if !(removed && candidates.propagate()) {
            return None;
        }
    }
}

/// Random clues that singles do not refute.
fn random_candidates(shape: Shape, clues: usize, random: &mut Random) -> Candidates {
    let mut candidates = Candidates::of(&Puzzle::empty(shape)).unwrap();
    for &cell in &random.shuffled(0..shape.cell_count())[..clues] {
        let digit = random.pick(&candidates.digits(cell).collect::<Vec<_>>());
        let mut tried = candidates.clone();
        if tried.place(cell, digit) {
            candidates = tried;
        }
    }
    candidates
}

#[test]
fn the_fixpoint_is_that_of_brute_force() {
    let mut random = Random::new(2, 0);
    let (mut refuted, mut filtered) = (0, 0);
    for round in 0..120 {
        let shape = Shape::new(3, 1 + round % 2).unwrap().with_diagonal(round % 4 >= 2);
        let clues = shape.grids() * (18 + random.below(10));
        let before = random_candidates(shape, clues, &mut random);
        let expected = by_brute_force(before.clone()).map(|left| left.words);
        let mut left = before.clone();
        let after = left.filter_by_matchings(&Control::default()).unwrap().then_some(left.words);
        assert_eq!(after, expected, "{:?}", before.decided());
        refuted += usize::from(after.is_none());
        filtered += usize::from(after.is_some_and(|words| words != before.words));
    }
    assert!(refuted > 5 && filtered > 30, "{refuted} refuted, {filtered} filtered");
}
