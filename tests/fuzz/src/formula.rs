//! Any bytes as a formula give a valid grid, `None` or an error.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for answer in ["s UNSATISFIABLE\n", "s SATISFIABLE\nv 1 0\n"] {
        if let Ok(Some(grids)) = sudoku_pair::decode(bytes, answer.as_bytes()) {
            assert!(grids.is_solved_by(&grids));
        }
    }
});
