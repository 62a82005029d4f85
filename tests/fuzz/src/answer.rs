//! Any bytes as a solver's output give a solution, `None` with the word for it, or an error.
#![no_main]

use std::sync::LazyLock;

use sudoku_pair::{EncodeOptions, Puzzle, decode, encode};

static FORMULA: LazyLock<(Puzzle, Vec<u8>)> = LazyLock::new(|| {
    // Two solutions and eight variables, so that the fuzzer can find models.
    let puzzle: Puzzle = "..34\n3412\n..43\n4321\n".parse().unwrap();
    let mut options = EncodeOptions::default();
    options.reduce = true;
    let mut formula = Vec::new();
    encode(&puzzle, &options, &mut formula).unwrap();
    (puzzle, formula)
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (puzzle, formula) = &*FORMULA;
    match decode(&formula[..], bytes) {
        Ok(Some(grids)) => assert!(puzzle.is_solved_by(&grids)),
        Ok(None) if bytes.is_ascii() => assert!(bytes.windows(5).any(|word| word == b"UNSAT")),
        _ => {}
    }
});
