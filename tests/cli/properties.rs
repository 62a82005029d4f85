//! Seeded property tests, through the library.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use sudoku_pair::{Count, Engine, Format, Puzzle, Shape, Verdict};

use crate::oracle::{all_solutions, keeps};

fn shape(k: usize, pair: bool) -> Shape {
    if pair { Shape::pair(k) } else { Shape::single(k) }.unwrap()
}

/// Part of a 4×4 solution, at times with a few cells overwritten.
fn small_puzzle() -> impl Strategy<Value = Puzzle> {
    let cells = prop::collection::vec(0..32_usize, 0..20);
    let noise = prop::collection::vec((0..32_usize, 1..=4_u16), 0..3);
    (any::<(bool, bool, prop::sample::Index)>(), cells, noise).prop_map(
        |((pair, diagonal, index), given, noise)| {
            let shape = shape(2, pair).with_diagonal(diagonal);
            let solution = index.get(all_solutions(shape.grids(), diagonal));
            let mut cells = vec![0; solution.len()];
            for (cell, digit) in
                given.into_iter().map(|cell| (cell, solution[cell % solution.len()])).chain(noise)
            {
                cells[cell % solution.len()] = digit;
            }
            Puzzle::new(shape, cells).unwrap()
        },
    )
}

/// Any digits in any cells, from nearly none to nearly all, whether or not they clash.
fn any_puzzle() -> impl Strategy<Value = Puzzle> {
    (1..=5_usize, any::<bool>(), prop::sample::select(vec![1_u32, 30, 3000])).prop_flat_map(
        |(k, pair, density)| {
            let shape = shape(k, pair);
            let cell = prop_oneof![100 => Just(0), density => 1..=(k * k) as u16];
            prop::collection::vec(cell, shape.grids() * k.pow(4))
                .prop_map(move |cells| Puzzle::new(shape, cells).unwrap())
        },
    )
}

proptest! {
    #![proptest_config(Config { cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn verdicts_on_4x4_agree_with_brute_force(puzzle in small_puzzle(), solver in prop_oneof![9 => Just("builtin"), 1 => Just("minisat")]) {
        let all = all_solutions(puzzle.shape().grids(), puzzle.shape().is_diagonal());
        let count = |cells: &[u16]| all.iter().filter(|solution| keeps(cells, solution)).count() as u64;
        let without = |cells: &[u16], cell: usize| [&cells[..cell], &[0], &cells[cell + 1..]].concat();
        let clues = |cells: &[u16]| (0..cells.len()).filter(|&cell| cells[cell] != 0).collect::<Vec<_>>();
        let (cells, solutions) = (puzzle.cells(), count(puzzle.cells()));
        let (solver, limit) = if solver == "builtin" { (solver.into(), 9999) } else { (crate::common::program(solver), 5) };
        let engine = Engine::with_solver(solver.to_str().unwrap()).unwrap();

        let counted = if solutions < limit { Count::Exactly(solutions) } else { Count::AtLeast(limit) };
        prop_assert_eq!(engine.count(&puzzle, limit).unwrap(), counted);
        let solution = engine.solve(&puzzle).unwrap();
        prop_assert_eq!(solution.map(|solution| all.contains(&solution.cells().to_vec()) && keeps(cells, solution.cells())), (solutions > 0).then_some(true));
        let expected = match solutions {
            0 => "none",
            1 if clues(cells).into_iter().all(|cell| count(&without(cells, cell)) > 1) => "maximal",
            1 => "unique",
            _ => "multiple",
        };
        let verdict = engine.check(&puzzle).unwrap();
        prop_assert_eq!(verdict.name(), expected);
        if let Verdict::None { conflict, .. } = verdict {
            let mut core = vec![0; cells.len()];
            for cell in conflict {
                core[cell.grid * 16 + cell.row * 4 + cell.column] = puzzle.get(cell).unwrap();
            }
            prop_assert_eq!(count(&core), 0);
            prop_assert!(clues(&core).into_iter().all(|cell| count(&without(&core, cell)) > 0));
        }
    }

    #[test]
    fn every_text_format_reads_back(puzzle in any_puzzle()) {
        for format in [Format::Csv, Format::Plain, Format::Grid, Format::Line, Format::Json] {
            let text = puzzle.render(format);
            prop_assert_eq!(text.parse::<Puzzle>().map_err(|error| error.to_string()), Ok(puzzle.clone()), "\n{}", text);
        }
    }

    #[test]
    fn losing_a_character_never_reads_as_the_same_puzzle_or_panics(puzzle in any_puzzle(), place in any::<prop::sample::Index>()) {
        let mut text = puzzle.to_string();
        let lost = text.remove(place.index(text.len() - 1));
        // Without its 0, a hole is still a hole.
        prop_assert!(lost == '0' || text.parse::<Puzzle>().ok() != Some(puzzle));
    }
}
