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

#[cfg(test)]
mod tests {
    use crate::sat::solver::{Batsat, Budget, IncrementalSolver, SolverResult};
    use crate::sat::{Lit, Var};
    use crate::support::control::Control;
    use crate::support::random::Random;

    const VARIABLES: usize = 11;

    fn draw(count: usize, random: &mut Random) -> Vec<Var> {
        random.shuffled((0..VARIABLES).map(Var::from_index))[..count].to_vec()
    }

    /// Each model as the set of its true variables.
    fn by_solver(groups: &[Vec<Lit>], clauses: &[Vec<Lit>], hint: &[Lit]) -> Vec<u32> {
        let mut solver = Batsat::new(hint);
        assert!(groups.iter().all(|group| solver.add_at_most_one(group)));
        for clause in clauses {
            solver.add_clause(clause);
        }
        let (budget, mut models) = (Budget::new(&Control::default(), None), Vec::new());
        while let SolverResult::Satisfiable(model) = solver.solve(&budget).unwrap() {
            let is_true = |index| model.satisfies(Var::from_index(index).positive());
            models.push((0..VARIABLES).map(|index| u32::from(is_true(index)) << index).sum());
            let other = |index| Var::from_index(index).with_value(!is_true(index));
            solver.add_clause(&(0..VARIABLES).map(other).collect::<Vec<_>>());
        }
        models.sort_unstable();
        models
    }

    #[test]
    fn native_groups_leave_exactly_the_models_that_brute_force_does() {
        let (mut refuted, mut satisfied) = (0, 0);
        for seed in 0..300 {
            let random = &mut Random::new(seed, 0);
            let mut lists = |count, shortest, negated_one_in| -> Vec<Vec<Lit>> {
                let list = |_| {
                    let variables = draw(shortest + random.below(4), random).into_iter();
                    variables
                        .map(|variable| variable.with_value(!random.one_in(negated_one_in)))
                        .collect()
                };
                (0..count).map(list).collect()
            };
            let (groups, clauses) = (lists(4, 3, usize::MAX), lists(seed % 12, 1, 4));
            let hint: Vec<Lit> = (draw(VARIABLES, random).into_iter())
                .map(|variable| variable.with_value(random.one_in(2)))
                .collect();
            let true_in = |list: &[Lit], values: u32| {
                let holds = |literal: &&Lit| {
                    (values >> literal.var().index() & 1 == 1) == literal.is_positive()
                };
                list.iter().filter(holds).count()
            };
            let expected: Vec<u32> = (0..1 << VARIABLES)
                .filter(|&values| groups.iter().all(|group| true_in(group, values) <= 1))
                .filter(|&values| clauses.iter().all(|clause| true_in(clause, values) >= 1))
                .collect();
            assert_eq!(by_solver(&groups, &clauses, &hint), expected, "seed {seed}");
            *(if expected.is_empty() { &mut refuted } else { &mut satisfied }) += 1;
        }
        assert!(refuted > 20 && satisfied > 100, "{refuted} refuted, {satisfied} satisfied");
    }
}
