use std::collections::BTreeSet;

use fearless_simd::Level;

use super::{BandSearch, StepCounter, chutes};
use crate::deduce::Candidates;
use crate::puzzle::{Puzzle, Rules, Shape};
use crate::search::backtrack::End;
use crate::support::bits::Element;
use crate::support::random::Random;

fn full_pair() -> Puzzle {
    include_str!("../../../fixtures/pair-9x9-solution.csv").parse().unwrap()
}

/// The portable fallback, and every set of vector instructions that this processor has.
fn levels() -> Vec<Level> {
    let best = Level::new();
    #[cfg(target_arch = "x86_64")]
    let others = [best.as_sse4_2().map(Level::Sse4_2), best.as_avx2().map(Level::Avx2)];
    #[cfg(not(target_arch = "x86_64"))]
    let others = [None];
    [Level::fallback(), Level::baseline(), best]
        .into_iter()
        .chain(others.into_iter().flatten())
        .collect()
}

fn list(mut search: BandSearch<'_>) -> Vec<Vec<u16>> {
    let mut found = Vec::new();
    loop {
        match search.next_solution() {
            Ok(grids) => found.push(grids.cells),
            Err(end) => return Some(found).filter(|_| end == End::Exhausted).unwrap(),
        }
    }
}

/// Tries every digit that clashes with nothing, in the hole that has the fewest of those.
fn by_brute_force(puzzle: &mut Puzzle, found: &mut BTreeSet<Vec<u16>>) {
    let rules = Rules::of(puzzle.shape());
    let free = |cell| {
        let peers = rules.homes(cell).iter().flat_map(|&house| rules.house(house.into()));
        let peers = peers.map(|&peer| peer as usize).chain(rules.twin(cell));
        peers.fold(0b11_1111_1110_u16, |free, peer| free & !(1 << puzzle.cells[peer]))
    };
    let holes = (0..puzzle.cells.len()).filter(|&cell| puzzle.cells[cell] == 0);
    let tightest = holes.map(|cell| (cell, free(cell))).min_by_key(|(_, free)| free.count_ones());
    let Some((cell, free)) = tightest else {
        return found.extend(puzzle.clash().is_none().then(|| puzzle.cells.clone()));
    };
    for digit in (1..=9).filter(|digit| free >> digit & 1 == 1) {
        puzzle.cells[cell] = digit;
        by_brute_force(puzzle, found);
    }
    puzzle.cells[cell] = 0;
}

#[test]
fn it_lists_what_brute_force_does_in_one_order_at_every_width() {
    let (pair, mut kinds) = (full_pair(), [0; 3]);
    for seed in 0..200 {
        let random = &mut Random::new(seed, 0);
        let shape = Shape::new(3, 1 + random.below(2)).unwrap();
        let full = Puzzle::from_parts(shape, pair.cells[..shape.cell_count()].to_vec());
        let cells = random.shuffled(0..shape.cell_count());
        let percent = [42, 45, 50, 70, 100][random.below(5)];
        let mut puzzle = full.only(cells[..cells.len() * percent / 100].iter().copied());
        if random.one_in(4) {
            puzzle.cells[random.below(cells.len())] = 1 + random.below(9) as u16;
        }
        let excluded = random.one_in(3).then(|| full.candidate(random.below(cells.len())));
        let mut expected = BTreeSet::new();
        by_brute_force(&mut puzzle, &mut expected);
        expected.retain(|cells| excluded.is_none_or(|(cell, digit)| cells[cell] != digit.number()));
        let found = list(BandSearch::new(&puzzle, excluded, u64::MAX));
        assert_eq!(found.len(), expected.len(), "seed {seed}");
        assert_eq!(BTreeSet::from_iter(found.clone()), expected, "seed {seed}");
        for level in levels() {
            let search = BandSearch::at(level, &puzzle, excluded, u64::MAX);
            assert_eq!(list(search), found, "seed {seed}, {level:?}");
        }
        kinds[found.len().min(2)] += 1;
    }
    assert!(kinds.iter().all(|&count| count > 20), "none, one, many: {kinds:?}");
}

#[test]
fn full_grids_without_one_of_the_digits_are_no_solution() {
    let mut grids = full_pair();
    grids.cells.iter_mut().for_each(|digit| *digit = (*digit).min(8));
    assert_eq!(BandSearch::new(&grids, None, 0).next_solution(), Err(End::Exhausted));
}

#[test]
fn running_out_of_patience_is_no_verdict() {
    let empty = Puzzle::empty(Shape::pair(3).unwrap());
    assert_eq!(BandSearch::new(&empty, None, 5).next_solution(), Err(End::GaveUp));
    assert!(empty.is_solved_by(&BandSearch::new(&empty, None, 500).next_solution().unwrap()));
}

fn by_steps(puzzle: &Puzzle, counter: &mut StepCounter) -> u64 {
    let (mut parts, mut total) = (Vec::from_iter(Candidates::of(puzzle)), 0);
    while let Some(part) = parts.pop() {
        let step = counter.step(&part);
        total += step.solutions;
        parts.extend(step.rest.into_iter().filter_map(|ruled_out| part.without(ruled_out)));
    }
    total
}

#[test]
fn every_way_to_count_agrees_with_brute_force() {
    let (pair, levels, mut large) = (full_pair(), levels(), 0);
    for seed in 0..120 {
        let random = &mut Random::new(seed, 1);
        let shape = Shape::new(3, 1 + random.below(2)).unwrap();
        let full = Puzzle::from_parts(shape, pair.cells[..shape.cell_count()].to_vec());
        let cells = random.shuffled(0..shape.cell_count());
        let percent = [35, 37, 40, 50][random.below(4)] + 3 * (shape.grids() - 1);
        let mut puzzle = full.only(cells[..cells.len() * percent / 100].iter().copied());
        if random.one_in(8) {
            puzzle.cells[cells[0]] = 1 + random.below(9) as u16;
        }
        let mut solutions = BTreeSet::new();
        by_brute_force(&mut puzzle, &mut solutions);
        let expected = solutions.len() as u64;
        for (credit, work_per_step) in [(i64::MIN / 2, 1), (0, 3_000), (i64::MAX / 2, 1 << 40)] {
            let mut counter = StepCounter::new();
            counter.level = levels[random.below(levels.len())];
            (counter.credit, counter.work_per_step) = (credit, work_per_step);
            assert_eq!(by_steps(&puzzle, &mut counter), expected, "seed {seed}, credit {credit}");
        }
        if let (Ok(left), false) = (Candidates::of(&puzzle), shape.is_pair()) {
            let digits = |cell| left.digits(cell).map(|digit| 1 << digit.index()).sum();
            assert_eq!(chutes::count(&std::array::from_fn(digits), &mut 0), Some(expected));
        }
        large += usize::from(expected > 100);
    }
    assert!(large > 10, "{large}");
}
