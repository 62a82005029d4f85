//! The rules as data: a list of houses, and each cell's twin in the other grid.

use std::sync::OnceLock;

use super::{Digit, Shape};

/// Positions in [`Rules::homes`].
pub(crate) const ROW: usize = 0;
pub(crate) const COLUMN: usize = 1;
pub(crate) const BOX: usize = 2;
/// Those three, and both diagonals.
const MOST_HOMES: usize = 5;

/// What a solution meets exactly once, or at most once in the case of the pair rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Constraint {
    /// The cell holds a digit.
    Cell(usize),
    /// The house holds this digit.
    House { house: usize, digit: Digit },
    /// This cell of the first grid, or its twin, holds this digit.
    Pair { cell: usize, digit: Digit },
}

/// A house is a set of cells that holds every digit once. Each grid has its rows, then its
/// columns, its boxes and, under the diagonal rule, its two diagonals.
#[derive(Debug)]
pub(crate) struct Rules {
    pub(crate) shape: Shape,
    pub(crate) side: usize,
    area: usize,
    members: Vec<u32>,
    homes: Vec<Homes>,
    /// The same as a word for each cell, if there are at most [`Self::MOST_BITS`] houses.
    pub(super) homes_as_bits: Option<Vec<u64>>,
    positions: OnceLock<Vec<Positions>>,
}

/// Each house of a cell with the cell's position in it, and how many houses that is.
pub(crate) type Positions = ([(u16, u16); MOST_HOMES], u16);

#[derive(Clone, Copy, Debug, Default)]
struct Homes {
    houses: [u16; MOST_HOMES],
    count: u16,
}

impl Rules {
    /// The houses of a 9×9 pair with diagonals. The sum of all cells' words still fits a word.
    pub(super) const MOST_BITS: usize = 58;

    /// The rules of a shape, built on first use.
    pub(crate) fn of(shape: Shape) -> &'static Self {
        // By side, and then by the height of a box and the variant.
        static BUILT: [OnceLock<Vec<OnceLock<Rules>>>; Shape::MAX_SIDE] =
            [const { OnceLock::new() }; Shape::MAX_SIDE];
        let variant = 2 * usize::from(shape.is_pair()) + usize::from(shape.is_diagonal());
        let of_side = BUILT[shape.side() - 1]
            .get_or_init(|| (0..4 * shape.side()).map(|_| OnceLock::new()).collect());
        of_side[4 * (shape.boxes().height - 1) + variant].get_or_init(|| Self::build(shape))
    }

    fn build(shape: Shape) -> Self {
        let (boxes, side, area) = (shape.boxes(), shape.side(), shape.area());
        let mut members = Vec::new();
        for grid in 0..shape.grids() {
            let mut add = |houses: usize, place: &dyn Fn(usize, usize) -> (usize, usize)| {
                for position in 0..houses * side {
                    let (row, column) = place(position / side, position % side);
                    members.push((grid * area + row * side + column) as u32);
                }
            };
            add(side, &|row, step| (row, step));
            add(side, &|column, step| (step, column));
            add(side, &|number, step| boxes.cell(number, step).into());
            if shape.is_diagonal() {
                add(1, &|_, step| (step, step));
                add(1, &|_, step| (step, side - 1 - step));
            }
        }
        let mut homes = vec![Homes::default(); shape.cell_count()];
        for (position, &cell) in members.iter().enumerate() {
            let homes = &mut homes[cell as usize];
            homes.houses[usize::from(homes.count)] = (position / side) as u16;
            homes.count += 1;
        }
        let as_bits = |homes: &Homes| {
            homes.houses[..homes.count.into()].iter().fold(0, |bits, house| bits | 1 << house)
        };
        let homes_as_bits =
            (members.len() / side <= Self::MOST_BITS).then(|| homes.iter().map(as_bits).collect());
        Self { shape, side, area, members, homes, homes_as_bits, positions: OnceLock::new() }
    }

    pub(crate) fn house_count(&self) -> usize {
        self.members.len() / self.side
    }

    #[inline]
    pub(crate) fn house(&self, house: usize) -> &[u32] {
        &self.members[house * self.side..][..self.side]
    }

    pub(crate) fn houses(&self) -> std::slice::Chunks<'_, u32> {
        self.members.chunks(self.side)
    }

    /// The houses that a cell is in: its row, its column, its box, then any diagonals.
    #[inline]
    pub(crate) fn homes(&self, cell: usize) -> &[u16] {
        let homes = &self.homes[cell];
        &homes.houses[..usize::from(homes.count)]
    }

    #[inline]
    pub(crate) fn is_in(&self, cell: usize, house: usize) -> bool {
        self.homes(cell).iter().any(|&home| usize::from(home) == house)
    }

    /// By cell. Few jobs need them, so they are listed on first use.
    pub(crate) fn positions(&self) -> &[Positions] {
        self.positions.get_or_init(|| {
            let mut all = vec![Positions::default(); self.homes.len()];
            for (index, &cell) in self.members.iter().enumerate() {
                let (list, count) = &mut all[cell as usize];
                list[usize::from(*count)] =
                    ((index / self.side) as u16, (index % self.side) as u16);
                *count += 1;
            }
            all
        })
    }

    /// The diagonals among a cell's houses.
    #[inline]
    pub(crate) fn diagonals(&self, cell: usize) -> &[u16] {
        &self.homes(cell)[BOX + 1..]
    }

    /// The cell in the other grid that must hold a different digit.
    #[inline]
    pub(crate) fn twin(&self, cell: usize) -> Option<usize> {
        self.shape
            .is_pair()
            .then(|| if cell < self.area { cell + self.area } else { cell - self.area })
    }

    /// A house's grid, its kind (row, column, box or diagonal) and its number, each counted from 0.
    pub(crate) fn locate(&self, house: usize) -> (usize, usize, usize) {
        let per_grid = self.house_count() / self.shape.grids();
        // Only in a 1×1 grid are there more diagonals than rows.
        let kind = (house % per_grid / self.side).min(BOX + 1);
        (house / per_grid, kind, house % per_grid - kind * self.side)
    }

    /// A house as people count: "box 4 of grid 2".
    pub(crate) fn describe(&self, house: usize) -> String {
        let (grid, kind, number) = self.locate(house);
        let name = match ["row", "column", "box"].get(kind) {
            Some(kind) => format!("{kind} {}", number + 1),
            None => format!("the {} diagonal", ["falling", "rising"][number]),
        };
        if self.shape.is_pair() { format!("{name} of grid {}", grid + 1) } else { name }
    }
}
