//! At-most-one constraints that the built-in solver propagates without clauses.

use batsat::{Lit, Theory, TheoryArg, lbool};

const END: u32 = u32::MAX;

/// One of a variable's groups, in a linked list.
#[derive(Clone, Copy)]
struct Link {
    start: u32,
    end: u32,
    next: u32,
}

#[derive(Default)]
pub(super) struct Groups {
    members: Vec<Lit>,
    links: Vec<Link>,
    /// By variable.
    first_link: Vec<u32>,
    /// By variable: the true member that made it false.
    reasons: Vec<Lit>,
    /// How much of the solver's trail has been seen, now and at the start of each level.
    seen: usize,
    levels: Vec<usize>,
}

impl Groups {
    pub(super) fn add(&mut self, members: &[Lit]) {
        let start = self.members.len() as u32;
        self.members.extend(members);
        let end = self.members.len() as u32;
        for member in members {
            let variable = member.var().idx() as usize;
            if self.first_link.len() <= variable {
                self.first_link.resize(variable + 1, END);
                self.reasons.resize(variable + 1, Lit::UNDEF);
            }
            let next = std::mem::replace(&mut self.first_link[variable], self.links.len() as u32);
            self.links.push(Link { start, end, next });
        }
    }
}

impl Theory for Groups {
    fn partial_check(&mut self, solver: &mut TheoryArg) {
        while let Some(&chosen) = solver.model().get(self.seen) {
            if chosen.sign() {
                let mut next =
                    self.first_link.get(chosen.var().idx() as usize).copied().unwrap_or(END);
                while let Some(link) = self.links.get(next as usize) {
                    for &member in &self.members[link.start as usize..link.end as usize] {
                        let value = solver.value(member.var());
                        if value == lbool::UNDEF {
                            self.reasons[member.var().idx() as usize] = chosen;
                            solver.propagate(!member);
                        } else if value == lbool::TRUE && member != chosen {
                            return solver.raise_conflict(&[!chosen, !member], false);
                        }
                    }
                    next = link.next;
                }
            }
            self.seen += 1;
        }
    }

    fn final_check(&mut self, solver: &mut TheoryArg) {
        self.partial_check(solver);
    }

    fn create_level(&mut self) {
        self.levels.push(self.seen);
    }

    fn pop_levels(&mut self, count: usize) {
        let level = self.levels.len() - count;
        self.seen = self.levels[level];
        self.levels.truncate(level);
    }

    fn n_levels(&self) -> usize {
        self.levels.len()
    }

    fn explain_propagation(&mut self, literal: Lit) -> &[Lit] {
        std::slice::from_ref(&self.reasons[literal.var().idx() as usize])
    }
}
