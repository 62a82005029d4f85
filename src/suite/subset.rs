//! Rows spread evenly over the bands, or columns over the stacks.

use crate::support::random::Random;

/// Some of the numbers below a side, with an even share of each group of consecutive ones.
#[derive(Clone)]
pub(super) struct Subset {
    is_member: Vec<bool>,
    group: usize,
    /// This one stays in, or stays out.
    pinned: usize,
}

impl Subset {
    /// `pin` is a number, and whether it is in.
    pub(super) fn draw(
        side: usize,
        group: usize,
        count: usize,
        pin: (usize, bool),
        random: &mut Random,
    ) -> Self {
        loop {
            let mut is_member = vec![false; side];
            for (turn, first) in random.shuffled((0..side).step_by(group)).into_iter().enumerate() {
                let share = (count + turn) / (side / group);
                is_member[first..first + share].fill(true);
                random.shuffle(&mut is_member[first..first + group]);
            }
            if is_member[pin.0] == pin.1 {
                return Self { is_member, group, pinned: pin.0 };
            }
        }
    }

    pub(super) fn has(&self, number: usize) -> bool {
        self.is_member[number]
    }

    fn members(&self) -> impl Iterator<Item = usize> {
        (0..self.is_member.len()).filter(|&number| self.has(number))
    }

    /// Swaps a member for another number of its group, which may change nothing.
    pub(super) fn exchange(&mut self, random: &mut Random) {
        let member = random.pick(&self.members().collect::<Vec<_>>());
        let other =
            member - member % self.group + random.other_than(member % self.group, self.group);
        if ![member, other].contains(&self.pinned) {
            self.is_member.swap(member, other);
        }
    }
}
