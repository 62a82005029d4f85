//! Judges that share no code with the presolver or the rule checker.

use std::collections::HashSet;
use std::sync::LazyLock;

use crate::common::{Sandbox, cells, clues, side_of};

/// Whether two cells must differ, straight from the definition.
pub(crate) fn must_differ(
    (rows, columns): (usize, usize),
    diagonal: bool,
    one: usize,
    other: usize,
) -> bool {
    let side = rows * columns;
    let places = [one, other].map(|cell| (cell / side % side, cell % side));
    let share = |house: &dyn Fn(usize, usize) -> usize| {
        house(places[0].0, places[0].1) == house(places[1].0, places[1].1)
    };
    if one / side / side != other / side / side {
        return places[0] == places[1];
    }
    let on_one_diagonal = places.iter().all(|(row, column)| row == column)
        || places.iter().all(|(row, column)| row + column == side - 1);
    share(&|row, _| row)
        || share(&|_, column| column)
        || share(&|row, column| row / rows * rows + column / columns)
        || (diagonal && on_one_diagonal)
}

pub(crate) fn has_clash(cells: &[u16], k: usize, diagonal: bool) -> bool {
    has_clash_in(cells, (k, k), diagonal)
}

/// With boxes of these rows and columns.
pub(crate) fn has_clash_in(cells: &[u16], boxes: (usize, usize), diagonal: bool) -> bool {
    let mut holders = vec![Vec::new(); boxes.0 * boxes.1 + 1];
    cells.iter().enumerate().filter(|&(_, &digit)| digit != 0).any(|(cell, &digit)| {
        let earlier = &mut holders[usize::from(digit)];
        let clashes = earlier.iter().any(|&other| must_differ(boxes, diagonal, cell, other));
        earlier.push(cell);
        clashes
    })
}

pub(crate) fn keeps(puzzle: &[u16], grids: &[u16]) -> bool {
    puzzle.len() == grids.len()
        && puzzle.iter().zip(grids).all(|(&clue, &digit)| clue == 0 || clue == digit)
}

#[track_caller]
pub(crate) fn assert_solves(puzzle: &str, solution: &str, diagonal: bool) {
    let grids = cells(solution);
    assert!(keeps(&cells(puzzle), &grids), "a clue was changed");
    assert!(
        !grids.contains(&0) && !has_clash(&grids, side_of(puzzle).isqrt(), diagonal),
        "a rule is broken"
    );
}

/// Every 4×4 solution, by brute force.
pub(crate) fn all_solutions(grids: usize, diagonal: bool) -> &'static [Vec<u16>] {
    static ALL: LazyLock<[[Vec<Vec<u16>>; 2]; 2]> = LazyLock::new(|| {
        [16, 32].map(|size| {
            [false, true].map(|diagonal| {
                (0..size).fold(vec![Vec::new()], |partial, _| {
                    let longer = partial.iter().flat_map(|cells| {
                        (1..=4).map(move |digit| [&cells[..], &[digit]].concat())
                    });
                    longer.filter(|cells| !has_clash(cells, 2, diagonal)).collect()
                })
            })
        })
    });
    &ALL[grids - 1][usize::from(diagonal)]
}

/// Confirms a unique puzzle with a whole formula and MiniSat. Returns the formula.
#[track_caller]
pub(crate) fn assert_unique(
    sandbox: &Sandbox,
    puzzle: &str,
    solution: &str,
    diagonal: bool,
) -> String {
    assert_solves(puzzle, solution, diagonal);
    sandbox.write("blocked.csv", solution);
    let flag = if diagonal { "--diagonal" } else { "" };
    let formula = sandbox.pipe(puzzle, &format!("encode --block blocked.csv {flag}")).ok();
    assert!(!sandbox.is_satisfiable(&formula), "there is a second solution");
    formula
}

/// Confirms a maximal puzzle with whole formulas and MiniSat.
#[track_caller]
pub(crate) fn assert_maximal(sandbox: &Sandbox, puzzle: &str, solution: &str, diagonal: bool) {
    let (formula, side) = (assert_unique(sandbox, puzzle, solution, diagonal), side_of(puzzle));
    let digits = cells(puzzle);
    for cell in clues(puzzle) {
        let variable = cell * side + usize::from(digits[cell]);
        let flipped =
            formula.replacen(&format!("\n{variable} 0\n"), &format!("\n-{variable} 0\n"), 1);
        assert!(sandbox.is_satisfiable(flipped), "the clue in cell {cell} can go");
    }
}

/// Holds DIMACS to the SAT Competition's rules and has no clause twice. Returns the header's numbers.
#[track_caller]
pub(crate) fn assert_strict_dimacs(text: &str) -> (usize, usize) {
    let mut lines = text.lines().skip_while(|line| line.starts_with("c "));
    let (variables, count) =
        lines.next().unwrap().strip_prefix("p cnf ").unwrap().split_once(' ').unwrap();
    let (mut clauses, mut used) = (HashSet::new(), HashSet::new());
    for line in lines {
        let mut clause: Vec<i32> =
            line.strip_suffix(" 0").unwrap().split(' ').map(|word| word.parse().unwrap()).collect();
        clause.sort_by_key(|literal| literal.abs());
        assert!(clause.windows(2).all(|pair| pair[0].abs() != pair[1].abs()), "{line}");
        used.extend(clause.iter().map(|literal| literal.unsigned_abs() as usize));
        assert!(clauses.insert(clause), "written twice: {line}");
    }
    assert_eq!(used, (1..=variables.parse().unwrap()).collect());
    assert_eq!(clauses.len().to_string(), count);
    (used.len(), clauses.len())
}
