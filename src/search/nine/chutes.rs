//! Counting the solutions of one 9×9 grid by its chutes, the bands and stacks, and visiting none.
//!
//! A box is fixed by two partitions of the digits: into its rows, and into its columns. A band is
//! right if its boxes' row partitions fit together, and a stack if their column partitions do. So
//! once every box has its column partition, the three bands are independent, and their counts
//! multiply. Each band's counts are tabulated, and summed over all ways to partition the stacks.

use std::array::from_fn;

use super::grid::{AREA, SIDE};

const DIGITS: u32 = 0o777;
/// Limits on the entries of a band's table, and on the terms of the sum: some 20 ms of work.
const MOST_ENTRIES: usize = 1 << 19;
const MOST_TERMS: usize = 1 << 25;

/// The digits of a box's three rows, or its three columns, as nine bits each.
type Partition = u32;
/// The candidates of a box, by row and column.
type BoxCandidates = [[u32; 3]; 3];

/// `None` if the grid must be split first. Adds about its nanoseconds to `work`.
pub(super) fn count(candidates: &[u32; AREA], work: &mut u64) -> Option<u64> {
    let boxes: [BoxCandidates; 9] = from_fn(|at| {
        from_fn(|row| from_fn(|column| candidates[(at / 3 * 3 + row) * SIDE + at % 3 * 3 + column]))
    });
    let rows = boxes.map(|cells| partitions(cells.map(|[a, b, c]| a | b | c)));
    let columns = boxes.map(|[a, b, c]| partitions(from_fn(|at| a[at] | b[at] | c[at])));
    let sizes: [[usize; 3]; 3] = from_fn(|band| from_fn(|stack| columns[3 * band + stack].len()));
    let product = |sizes: [usize; 3]| sizes.into_iter().fold(1, usize::saturating_mul);
    *work += 3_000 + 20 * sizes.as_flattened().iter().sum::<usize>() as u64;
    if sizes.iter().any(|&sizes| product(sizes) > MOST_ENTRIES) {
        return None;
    }
    let stacks: [_; 3] = from_fn(|stack| fitting(from_fn(|band| &columns[3 * band + stack][..])));
    let terms = product(stacks.each_ref().map(Vec::len));
    *work += (0..3).map(|stack| (sizes[0][stack] * sizes[1][stack]) as u64).sum::<u64>();
    if terms > MOST_TERMS {
        return None;
    }
    let tables: [_; 3] = from_fn(|band| {
        let own = |stack| 3 * band + stack;
        let fillings = from_fn(|at| fillings(&boxes[own(at)], &rows[own(at)], &columns[own(at)]));
        band_table(&fitting(from_fn(|stack| &rows[own(stack)][..])), &fillings, sizes[band])
    });
    let mut total = 0;
    for left in &stacks[0] {
        for middle in &stacks[1] {
            let [top, centre, bottom] = from_fn(|band| {
                let [_, middles, rights] = sizes[band];
                &tables[band][(left[band] * middles + middle[band]) * rights..][..rights]
            });
            let term = |&[a, b, c]: &[usize; 3]| {
                u64::from(top[a]) * u64::from(centre[b]) * u64::from(bottom[c])
            };
            total += stacks[2].iter().map(term).sum::<u64>();
        }
    }
    *work += (10_000 + terms + tables.iter().map(Vec::len).sum::<usize>()) as u64;
    Some(total)
}

/// The ways to give each of three lines three of the digits that it allows, in rising order.
fn partitions([first, second, third]: [u32; 3]) -> Vec<Partition> {
    let mut found = Vec::new();
    for_triples(third, DIGITS & !(first | second), |high| {
        for_triples(second & !high, DIGITS & !(first | high), |middle| {
            found.push(high << (2 * SIDE) | middle << SIDE | DIGITS ^ high ^ middle);
        });
    });
    found
}

/// Visits the sets of three `allowed` digits that hold the `needed` ones, in rising order.
fn for_triples(allowed: u32, needed: u32, mut visit: impl FnMut(u32)) {
    if needed & !allowed != 0 {
        return;
    }
    let (free, mut subset) = (allowed & !needed, 0_u32);
    loop {
        if (needed | subset).count_ones() == 3 {
            visit(needed | subset);
        }
        subset = subset.wrapping_sub(free) & free;
        if subset == 0 {
            return;
        }
    }
}

/// The ways to take a partition from each list so that no line has a digit twice, as positions.
fn fitting([first, second, third]: [&[Partition]; 3]) -> Vec<[usize; 3]> {
    let mut found = Vec::new();
    for (a, one) in first.iter().enumerate() {
        for (b, other) in second.iter().enumerate().filter(|(_, other)| one & *other == 0) {
            let rest = ((1 << (3 * SIDE)) - 1) ^ one ^ other;
            found.extend(third.binary_search(&rest).map(|c| [a, b, c]));
        }
    }
    found
}

/// For each row partition, the column partitions with which it puts a candidate in every cell.
fn fillings(cells: &BoxCandidates, rows: &[Partition], columns: &[Partition]) -> Vec<Vec<usize>> {
    let with = |rows: &Partition| {
        // For each cell, what its row leaves it, in the place of its column's digits.
        let open: [u32; 9] =
            from_fn(|at| (cells[at / 3][at % 3] & rows >> (at / 3 * SIDE)) << (at % 3 * SIDE));
        (0..columns.len()).filter(|&at| open.iter().all(|open| open & columns[at] != 0)).collect()
    };
    rows.iter().map(with).collect()
}

/// How many bands there are for each three column partitions. That is at most 1,728.
fn band_table(
    bands: &[[usize; 3]],
    fillings: &[Vec<Vec<usize>>; 3],
    sizes: [usize; 3],
) -> Vec<u16> {
    let [lefts, middles, rights] = sizes;
    let mut table = vec![0; lefts * middles * rights];
    for &[a, b, c] in bands {
        for left in &fillings[0][a] {
            for middle in &fillings[1][b] {
                let line = &mut table[(left * middles + middle) * rights..][..rights];
                fillings[2][c].iter().for_each(|&right| line[right] += 1);
            }
        }
    }
    table
}
