//! Naked and hidden singles, to their fixpoint.
//!
//! The fixpoint does not depend on the order of work, so it is a fact about the puzzle.

use crate::puzzle::{Digit, Digits, Rules};

/// The work that is still to do. It is kept between calls to save allocations.
#[derive(Clone, Debug)]
pub(crate) struct Propagator {
    rules: &'static Rules,
    /// Cells with one digit left, which their peers may still have.
    decided: Vec<u32>,
    /// Houses that lost a candidate since they were last searched for hidden singles.
    changed: Vec<bool>,
}

impl Propagator {
    pub(super) fn new(rules: &'static Rules) -> Self {
        Self { rules, decided: Vec::new(), changed: vec![false; rules.house_count()] }
    }

    /// Fills `cells` with what the clues leave directly. False if they clash.
    pub(super) fn start<const W: usize>(&mut self, cells: &mut [[u64; W]], clues: &[u16]) -> bool {
        let rules = self.rules;
        let mut taken = vec![Digits::EMPTY; rules.house_count()];
        for (cell, &clue) in clues.iter().enumerate().filter(|&(_, &clue)| clue != 0) {
            let own = Digits::only(Digit::of(clue));
            cells[cell] = own.words();
            for &house in rules.homes(cell) {
                let taken = &mut taken[usize::from(house)];
                if !(*taken & own).is_empty() {
                    return false;
                }
                *taken |= own;
            }
        }
        let all = Digits::below(rules.side);
        for (cell, &clue) in clues.iter().enumerate() {
            let opposite = rules.twin(cell).map_or(0, |twin| clues[twin]);
            if clue != 0 {
                if clue == opposite {
                    return false;
                }
                continue;
            }
            let mut left =
                rules.homes(cell).iter().fold(all, |left, &house| left - taken[usize::from(house)]);
            if opposite != 0 {
                left -= Digits::only(Digit::of(opposite));
            }
            cells[cell] = left.words();
            if left.is_empty() {
                return false;
            } else if !left.has_several() {
                self.decided.push(cell as u32);
            }
        }
        for (changed, taken) in self.changed.iter_mut().zip(taken) {
            *changed = taken != all;
        }
        true
    }

    /// Leaves a cell the digits `left`. False if those are none.
    #[inline]
    pub(crate) fn narrow<const W: usize>(
        &mut self,
        cells: &mut [[u64; W]],
        cell: usize,
        left: Digits<W>,
    ) -> bool {
        cells[cell] = left.words();
        for &house in self.rules.homes(cell) {
            self.changed[usize::from(house)] = true;
        }
        if !left.has_several() {
            self.decided.push(cell as u32);
        }
        !left.is_empty()
    }

    /// Draws every consequence of the changes so far. False on a contradiction.
    pub(crate) fn run<const W: usize>(&mut self, cells: &mut [[u64; W]]) -> bool {
        let consistent = self.reach_fixpoint(cells);
        if !consistent {
            self.decided.clear();
            self.changed.fill(false);
        }
        consistent
    }

    fn reach_fixpoint<const W: usize>(&mut self, cells: &mut [[u64; W]]) -> bool {
        let houses = self.changed.len();
        let (mut house, mut quiet) = (0, 0);
        while quiet < houses {
            while let Some(cell) = self.decided.pop() {
                if !self.clear_peers(cells, cell as usize) {
                    return false;
                }
            }
            quiet += 1;
            if std::mem::take(&mut self.changed[house]) {
                if !self.place_hidden_singles(cells, house) {
                    return false;
                }
                if !self.decided.is_empty() {
                    quiet = 0;
                }
            }
            house = if house + 1 == houses { 0 } else { house + 1 };
        }
        true
    }

    #[inline]
    fn clear_peers<const W: usize>(&mut self, cells: &mut [[u64; W]], cell: usize) -> bool {
        let rules = self.rules;
        let own = cells[cell];
        let Some(word) = own.iter().position(|&word| word != 0) else { return false };
        let bit = own[word];
        // Hiding the cell's own digit spares the inner loop a comparison.
        cells[cell] = [0; W];
        let mut clear = |peer: usize| {
            cells[peer][word] & bit == 0
                || self.narrow(cells, peer, Digits::new(cells[peer]) - Digits::new(own))
        };
        let consistent = rules.twin(cell).is_none_or(&mut clear)
            && rules.homes(cell).iter().all(|&house| {
                rules.house(usize::from(house)).iter().all(|&peer| clear(peer as usize))
            });
        cells[cell] = own;
        consistent
    }

    #[inline]
    fn place_hidden_singles<const W: usize>(
        &mut self,
        cells: &mut [[u64; W]],
        house: usize,
    ) -> bool {
        let members = self.rules.house(house);
        let (mut once, mut settled) = (Digits::EMPTY, Digits::EMPTY);
        for &cell in members {
            let set = Digits::new(cells[cell as usize]);
            // A digit needs no placing if it was seen before, or is alone in its cell.
            let alone = Digits::new([if set.has_several() { 0 } else { u64::MAX }; W]);
            settled |= set & (once | alone);
            once |= set;
        }
        if once != Digits::below(self.rules.side) {
            return false;
        }
        let hidden = once - settled;
        hidden.is_empty()
            || members.iter().all(|&cell| {
                let own = Digits::new(cells[cell as usize]) & hidden;
                own.is_empty() || (!own.has_several() && self.narrow(cells, cell as usize, own))
            })
    }
}
