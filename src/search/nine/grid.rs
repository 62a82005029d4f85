//! One 9×9 grid as a word for each digit in each band, and deduction on all words at once.
//!
//! A word has the band's three rows, each as nine bits and a guard bit that catches carries. A
//! digit has four words: its three bands, then the first again. So a vector of any width holds
//! whole digits, and every step is the same for all of its lanes.

use fearless_simd::prelude::*;
use fearless_simd::{u16x32, u32x4};

pub(super) const SIDE: usize = 9;
pub(super) const AREA: usize = SIDE * SIDE;
const BANDS: usize = 3;
const BAND_AREA: usize = AREA / BANDS;
const LANES: usize = 4;
/// The nine digits, padded to a whole number of the widest vectors.
const SLOTS: usize = 12;

/// The bits from one row to the next.
const ROW: u32 = 10;
/// The first cell of each row. Multiplying by it copies a pattern to all three rows. In octal, a
/// pattern has one digit for each box.
const FIRST: u32 = 1 | 1 << ROW | 1 << (2 * ROW);
const ALL: u32 = FIRST * 0o777;
const GUARDS: u32 = FIRST << SIDE;

/// A set of cells, in the four words of a digit.
type Cells = [u32; LANES];

/// By cell: the set of that cell, and the set of its peers. Peers are only counted, so their fourth
/// word is empty.
static GEOMETRY: [(Cells, Cells); AREA] = {
    let mut table = [([0; LANES], [0; LANES]); AREA];
    let mut pair = 0;
    while pair < AREA * AREA {
        let (cell, other) = (pair / AREA, pair % AREA);
        let (band, bit) =
            (other / BAND_AREA, 1 << (other / SIDE % 3 * ROW as usize + other % SIDE));
        let same_box = cell / BAND_AREA == band && cell % SIDE / 3 == other % SIDE / 3;
        if cell == other {
            table[cell].0[band] = bit;
            table[cell].0[BANDS] = table[cell].0[0];
        } else if same_box || cell / SIDE == other / SIDE || cell % SIDE == other % SIDE {
            table[cell].1[band] |= bit;
        }
        pair += 1;
    }
    table
};

/// For each digit from 0, the cells that may hold it.
#[derive(Clone, Copy)]
pub(super) struct Grid([Cells; SLOTS]);

impl Grid {
    #[inline(always)]
    pub(super) fn new<S: Simd>(simd: S, clues: &[u16; AREA]) -> Self {
        // Laid out as the bits of a word, so that a comparison gives that word.
        let mut bands = [[u16::MAX; 32]; BANDS];
        for (row, clues) in clues.as_chunks::<SIDE>().0.iter().enumerate() {
            bands[row / 3][row % 3 * ROW as usize..][..SIDE].copy_from_slice(clues);
        }
        let mut grid = Self([[0; LANES]; SLOTS]);
        for lane in 0..LANES {
            let band = u16x32::simd_from(simd, bands[lane % BANDS]);
            let holes = band.simd_eq(0);
            for (digit, words) in (1..).zip(&mut grid.0[..SIDE]) {
                words[lane] = (band.simd_eq(digit) | holes).to_bitmask() as u32;
            }
        }
        grid
    }

    /// A cell's candidates, a bit for each.
    #[inline(always)]
    pub(super) fn digits(&self, cell: usize) -> u32 {
        let (band, mut digits) = (cell / BAND_AREA, 0_u32);
        for digit in 0..SIDE {
            digits |= u32::from(self.0[digit][band] & GEOMETRY[cell].0[band] != 0) << digit;
        }
        digits
    }

    /// The candidates beyond one for each cell.
    #[inline(always)]
    pub(super) fn spare_candidates(&self) -> u32 {
        let words = self.0[..SIDE].iter().flat_map(|words| &words[..BANDS]);
        words.map(|word| word.count_ones()).sum::<u32>() - AREA as u32
    }

    #[inline(always)]
    pub(super) fn overlaps(&self, other: &Self) -> bool {
        let words = self.0.as_flattened().iter().zip(other.0.as_flattened());
        words.fold(0, |shared, (own, other)| shared | own & other) != 0
    }

    #[inline(always)]
    pub(super) fn remove<S: Simd>(&mut self, simd: S, cell: usize, digit: usize) {
        let cell = u32x4::simd_from(simd, GEOMETRY[cell].0);
        self.0[digit] = *(u32x4::simd_from(simd, self.0[digit]) & !cell);
    }

    #[inline(always)]
    pub(super) fn place<S: Simd>(&mut self, simd: S, cell: usize, digit: usize) {
        let cell = u32x4::simd_from(simd, GEOMETRY[cell].0);
        self.0[digit] = *(u32x4::simd_from(simd, self.0[digit]) & !rows_with(cell) | cell);
    }

    /// The pair rule: takes away what `twin` has placed. Returns whether that was anything.
    #[inline(always)]
    pub(super) fn differ_from<S: Simd>(&mut self, simd: S, twin: &Self) -> bool {
        let mut lost = S::u32s::splat(simd, 0);
        for index in 0..vectors::<S>() {
            let (own, placed) = (self.load(simd, index), alone_in_row(twin.load(simd, index)));
            lost |= own & placed;
            self.store::<S>(index, own & !placed);
        }
        any(lost)
    }

    /// Singles and locked candidates, to their fixpoint. False on a contradiction.
    #[inline(always)]
    pub(super) fn propagate<S: Simd>(&mut self, simd: S) -> bool {
        let none = S::u32s::splat(simd, 0);
        loop {
            let (mut once, mut twice, mut taken) = (none, none, none);
            for index in 0..vectors::<S>() {
                let words = self.load(simd, index);
                (once, twice) = (once | words, twice | once & words);
                taken |= alone_in_row(words);
            }
            // Combine the digits within a vector too, so that every lane covers all nine.
            let [once, twice, taken] =
                merge::<{ 2 * LANES }, _, _>(merge::<LANES, _, _>([once, twice, taken]));
            // A loop for each rule. One loop for all would be a long chain of dependent steps, and
            // half as slow again with AVX2.
            let mut next = *self;
            for index in 0..vectors::<S>() {
                let old = self.load(simd, index);
                let naked = old & !twice;
                // Of two naked singles in a row, keep only the first. The other cell becomes empty.
                let first_naked = naked & !((naked | GUARDS) - FIRST);
                let new = old & !(taken | rows_with(naked)) | alone_in_row(old) | first_naked;
                next.store::<S>(index, new);
            }
            for index in 0..vectors::<S>() {
                next.store::<S>(index, lock_rows(next.load(simd, index)));
            }
            for index in 0..vectors::<S>() {
                next.store::<S>(index, lock_columns(next.load(simd, index)));
            }
            let (mut changed, mut broken) = (none, once ^ ALL);
            for index in 0..vectors::<S>() {
                let (old, new) = (self.load(simd, index), next.load(simd, index));
                changed |= old ^ new;
                // The top bit is set if the word has just become empty. Padding was empty before.
                broken |= (new - 1) & (old + (u32::MAX >> 1)) & (1 << 31);
                self.store::<S>(index, new);
            }
            if any(broken) {
                return false;
            }
            if !any(changed) {
                return !any(taken & twice);
            }
        }
    }

    /// Of the open cells with the fewest candidates, the one with the most open peers, since a
    /// guess there implies the most. Its score is for comparing with the other grid's best cell.
    #[inline(always)]
    pub(super) fn best_cell<S: Simd>(&self, simd: S) -> Option<(u32, usize)> {
        // The cells with at least so many candidates.
        let [mut one, mut two, mut three, mut four] = [u32x4::splat(simd, 0); 4];
        for &cells in &self.0[..SIDE] {
            let cells = u32x4::simd_from(simd, cells);
            (four, three) = (four | three & cells, three | two & cells);
            (two, one) = (two | one & cells, one | cells);
        }
        let (tightness, tightest) = if any(two & !three) {
            (2, two & !three)
        } else if any(three & !four) {
            (1, three & !four)
        } else {
            (0, four)
        };
        // One number, so that taking the highest needs no branch. The first cell wins a tie.
        let mut best = 0;
        for band in 0..BANDS {
            let mut left = tightest[band];
            while left != 0 {
                let bit = left.trailing_zeros();
                left &= left - 1;
                let cell = band * BAND_AREA + (bit - bit / ROW) as usize;
                let peers = u32x4::simd_from(simd, GEOMETRY[cell].1);
                let weight = 2 * count(peers & two) + count(peers & tightest);
                best = best.max(u32::from_be_bytes([0, tightness, weight as u8, !(cell as u8)]));
            }
        }
        (best != 0).then_some((best, usize::from(!(best as u8))))
    }

    /// Writes out a grid that has no open cell.
    #[inline(always)]
    pub(super) fn write(&self, cells: &mut [u16; AREA]) {
        for (digit, words) in (1..).zip(&self.0[..SIDE]) {
            for (row, cells) in cells.as_chunks_mut::<SIDE>().0.iter_mut().enumerate() {
                cells[(words[row / 3] >> (row as u32 % 3 * ROW)).trailing_zeros() as usize] = digit;
            }
        }
    }

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S, index: usize) -> S::u32s {
        S::u32s::from_slice(simd, &self.0.as_flattened()[index * S::u32s::LEN..][..S::u32s::LEN])
    }

    #[inline(always)]
    fn store<S: Simd>(&mut self, index: usize, words: S::u32s) {
        words.store_slice(&mut self.0.as_flattened_mut()[index * S::u32s::LEN..][..S::u32s::LEN]);
    }
}

#[inline(always)]
fn count<S: Simd>(cells: u32x4<S>) -> u32 {
    (u64::from(cells[0]) | u64::from(cells[1]) << 32).count_ones() + cells[2].count_ones()
}

#[inline(always)]
fn vectors<S: Simd>() -> usize {
    (SIDE * LANES).div_ceil(S::u32s::LEN)
}

#[inline(always)]
fn any<S: Simd>(words: impl SimdInt<S, Element = u32>) -> bool {
    words.simd_eq(0).any_false()
}

#[inline(always)]
fn shuffle<S: Simd, V: SimdInt<S, Element = u32>>(words: V, source: impl Fn(usize) -> usize) -> V {
    V::from_fn(
        words.token(),
        #[inline(always)]
        |lane| words[source(lane)],
    )
}

/// Merges the sets `[once, twice, taken]` of the lanes that are `APART` lanes apart.
#[inline(always)]
fn merge<const APART: usize, S: Simd, V: SimdInt<S, Element = u32>>(seen: [V; 3]) -> [V; 3] {
    if APART >= V::LEN {
        return seen;
    }
    let ([once, twice, taken], far) = (seen, |lane| lane ^ APART);
    let other = shuffle(once, far);
    [once | other, twice | shuffle(twice, far) | once & other, taken | shuffle(taken, far)]
}

/// The whole of each row that has one of these cells.
#[inline(always)]
fn rows_with<S: Simd, V: SimdInt<S, Element = u32>>(cells: V) -> V {
    let guards = (cells + ALL) & GUARDS;
    guards - (guards >> SIDE as u32)
}

/// The cells that are their digit's only place in a row.
#[inline(always)]
fn alone_in_row<S: Simd, V: SimdInt<S, Element = u32>>(words: V) -> V {
    words & !rows_with(words & (words - FIRST))
}

#[inline(always)]
fn next_row<S: Simd, V: SimdInt<S, Element = u32>>(words: V) -> V {
    (words >> ROW | words << (2 * ROW)) & ALL
}

#[inline(always)]
fn next_band<S: Simd, V: SimdInt<S, Element = u32>>(words: V) -> V {
    shuffle(words, |lane| lane - lane % LANES + (lane % LANES + 1) % BANDS)
}

/// A digit takes a different box in each row of a band. So it can be where a row meets a box only
/// if the other two rows can share out the other two boxes.
#[inline(always)]
fn lock_rows<S: Simd, V: SimdInt<S, Element = u32>>(words: V) -> V {
    let boxes = words | words >> 1 | words >> 2;
    let next = boxes >> 3 & (FIRST * 0o011) | boxes << 6 & (FIRST * 0o100);
    let last = boxes >> 6 & FIRST | boxes << 3 & (FIRST * 0o110);
    let possible = next_row(next & next_row(last) | last & next_row(next));
    words & ((possible << 3) - possible)
}

/// The same for the three bands and the three columns of each stack.
#[inline(always)]
fn lock_columns<S: Simd, V: SimdInt<S, Element = u32>>(words: V) -> V {
    let columns = words | words >> ROW | words >> (2 * ROW);
    let next = columns >> 1 & 0o333 | columns << 2 & 0o444;
    let last = columns >> 2 & 0o111 | columns << 1 & 0o666;
    let possible = next_band(next & next_band(last) | last & next_band(next));
    words & (possible | possible << ROW | possible << (2 * ROW))
}
