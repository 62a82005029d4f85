//! The open cells as an exact cover: each constraint needs exactly one true variable.

use super::lit::Var;
use crate::deduce::Candidates;
use crate::support::bits::Element;

/// The index of an exactly-one constraint: an open cell, or a digit that a house lacks. The cells
/// come first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Constraint(pub(super) u32);

impl Constraint {
    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

const NONE: u32 = u32::MAX;

/// An occurrence of a variable: a constraint, and the variable's position in it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Slot(u32);

impl Slot {
    const UNUSED: Self = Self(NONE);

    #[inline]
    fn new(constraint: usize, position: usize) -> Self {
        Self((constraint << 6 | position) as u32)
    }

    #[inline]
    pub(super) fn constraint(self) -> Constraint {
        Constraint(self.0 >> 6)
    }

    #[inline]
    pub(super) fn bit(self) -> u64 {
        1 << (self.0 & 63)
    }
}

pub(super) struct Cover {
    /// By variable: its slots in the constraints of its cell, row, column and box.
    pub(super) slots: Vec<[Slot; 4]>,
    /// The same for the diagonals. Empty without that rule.
    diagonal_slots: Vec<[Slot; 2]>,
    /// By variable: the same digit in the twin cell, which the pair rule forbids, or `Var::NONE`.
    pub(super) twins: Vec<Var>,
    /// The variables of constraint `c` are `members[starts[c]..starts[c + 1]]`.
    members: Vec<Var>,
    starts: Vec<u32>,
    /// The cell of each cell constraint, in rising order.
    pub(super) cells: Vec<u32>,
    digits: Vec<u16>,
    pub(super) side: usize,
}

impl Cover {
    /// `None` if a constraint has over 64 variables.
    pub(super) fn new(candidates: &Candidates) -> Option<Self> {
        let (rules, count) = (candidates.rules, candidates.open_count());
        let (side, cell_count) = (rules.side, rules.shape.cell_count());
        let mut cover = Self {
            slots: Vec::with_capacity(count),
            diagonal_slots: Vec::new(),
            twins: vec![Var::NONE; count],
            members: Vec::new(),
            starts: Vec::new(),
            cells: (0..cell_count as u32)
                .filter(|&cell| candidates.is_open(cell as usize))
                .collect(),
            digits: Vec::with_capacity(count),
            side,
        };
        if rules.shape.is_diagonal() {
            cover.diagonal_slots.resize(count, [Slot::UNUSED; 2]);
        }
        let mut sizes = vec![0; cover.cells.len()];
        let mut house_constraints = vec![NONE; rules.house_count() * side];
        let mut first_vars = vec![NONE; cell_count];
        for (own, cell) in cover.cells.iter().map(|&cell| cell as usize).enumerate() {
            let twin = rules.twin(cell).filter(|&twin| first_vars[twin] != NONE);
            first_vars[cell] = cover.slots.len() as u32;
            for digit in candidates.digits(cell) {
                let (var, cell_slot) = (cover.slots.len(), Slot::new(own, sizes[own]));
                sizes[own] += 1;
                let mut slot = |house: u16| {
                    let constraint =
                        &mut house_constraints[usize::from(house) * side + digit.index()];
                    if *constraint == NONE {
                        *constraint = sizes.len() as u32;
                        sizes.push(0);
                    }
                    sizes[*constraint as usize] += 1;
                    Slot::new(*constraint as usize, sizes[*constraint as usize] - 1)
                };
                let homes = rules.homes(cell);
                cover.slots.push([cell_slot, slot(homes[0]), slot(homes[1]), slot(homes[2])]);
                for (at, &house) in homes[3..].iter().enumerate() {
                    cover.diagonal_slots[var][at] = slot(house);
                }
                cover.digits.push(digit.number());
                if let Some(twin) = twin.filter(|&twin| candidates.allows(twin, digit)) {
                    let other = first_vars[twin] as usize + candidates.rank(twin, digit);
                    (cover.twins[var], cover.twins[other]) = (Var(other as u32), Var(var as u32));
                }
            }
        }
        sizes.iter().all(|&size| size <= 64).then(|| cover.with_members(&sizes))
    }

    fn with_members(mut self, sizes: &[usize]) -> Self {
        let mut total = 0;
        self.starts.push(0);
        self.starts.extend(sizes.iter().map(|&size| {
            total += size as u32;
            total
        }));
        let mut members = vec![Var::NONE; total as usize];
        for var in self.vars() {
            self.for_slots(var, |slot| {
                let start = self.starts[slot.constraint().index()];
                members[(start + slot.bit().trailing_zeros()) as usize] = var;
            });
        }
        Self { members, ..self }
    }

    pub(super) fn vars(&self) -> impl Iterator<Item = Var> {
        (0..self.slots.len() as u32).map(Var)
    }

    pub(super) fn constraint_count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline(always)]
    pub(super) fn for_slots(&self, var: Var, mut visit: impl FnMut(Slot)) {
        for slot in self.slots[var.index()] {
            visit(slot);
        }
        if let Some(diagonals) = self.diagonal_slots.get(var.index()) {
            diagonals.iter().copied().filter(|&slot| slot != Slot::UNUSED).for_each(visit);
        }
    }

    #[inline]
    pub(super) fn members(&self, constraint: Constraint) -> &[Var] {
        let constraint = constraint.index();
        &self.members[self.starts[constraint] as usize..self.starts[constraint + 1] as usize]
    }

    /// The variables of a constraint whose positions are in `set`.
    #[inline]
    pub(super) fn members_in(
        &self,
        constraint: Constraint,
        mut set: u64,
    ) -> impl Iterator<Item = Var> {
        let start = self.starts[constraint.index()];
        std::iter::from_fn(move || {
            let position = (set != 0).then(|| set.trailing_zeros())?;
            set &= set - 1;
            Some(self.members[(start + position) as usize])
        })
    }

    #[inline]
    pub(super) fn cell_constraint(&self, var: Var) -> Constraint {
        self.slots[var.index()][0].constraint()
    }

    pub(super) fn cell_and_digit(&self, var: Var) -> (usize, u16) {
        (self.cells[self.cell_constraint(var).index()] as usize, self.digits[var.index()])
    }
}
