//! The open constraints as equations: of each one's members, exactly one is true.

use crate::deduce::Candidates;
use crate::puzzle::{Constraint, Digit, Rules};
use crate::support::bits::Element;

/// The members are the candidates of the open cells. Each constraint of the pair rule also has a
/// member of its own, which stands for "in neither grid".
pub(super) struct Incidence {
    pub(super) rules: &'static Rules,
    /// The cells come last.
    pub(super) constraints: Vec<Constraint>,
    pub(super) member_count: usize,
    members: Vec<u32>,
    /// Where each constraint's members begin, and then where the last one's end.
    starts: Vec<usize>,
}

impl Incidence {
    pub(super) fn of(candidates: &Candidates) -> Self {
        let rules = candidates.rules;
        let is_open = |&cell: &usize| candidates.is_open(cell);
        let holes: Vec<usize> = (0..rules.shape.cell_count()).filter(is_open).collect();
        let (mut first, mut member_count) = (vec![0; rules.shape.cell_count()], 0);
        for &cell in &holes {
            first[cell] = member_count as u32;
            member_count += candidates.count(cell);
        }
        let own = |cell: usize| candidates.digits(cell).zip(first[cell]..);
        let mut this = Self {
            rules,
            constraints: Vec::new(),
            member_count,
            members: Vec::new(),
            starts: vec![0],
        };

        for &cell in &holes {
            let Some(twin) = rules.twin(cell).filter(|&twin| twin > cell) else { break };
            for (digit, member) in own(cell).filter(|&(digit, _)| candidates.allows(twin, digit)) {
                let other = first[twin] + candidates.rank(twin, digit) as u32;
                this.add(
                    Constraint::Pair { cell, digit },
                    [member, other, this.member_count as u32],
                );
                this.member_count += 1;
            }
        }
        let mut places = vec![Vec::new(); rules.side];
        for (house, cells) in rules.houses().enumerate() {
            let open = cells.iter().map(|&cell| cell as usize).filter(is_open);
            for (digit, member) in open.flat_map(own) {
                places[digit.index()].push(member);
            }
            for (digit, places) in
                Digit::all(rules.side).zip(&mut places).filter(|(_, places)| !places.is_empty())
            {
                this.add(Constraint::House { house, digit }, places.drain(..));
            }
        }
        for &cell in &holes {
            this.add(Constraint::Cell(cell), own(cell).map(|(_, member)| member));
        }
        this
    }

    fn add(&mut self, constraint: Constraint, members: impl IntoIterator<Item = u32>) {
        self.constraints.push(constraint);
        self.members.extend(members);
        self.starts.push(self.members.len());
    }

    /// The members of the constraint at this index.
    #[inline]
    pub(super) fn members(&self, index: usize) -> impl Iterator<Item = usize> {
        self.members[self.starts[index]..self.starts[index + 1]]
            .iter()
            .map(|&member| member as usize)
    }
}
