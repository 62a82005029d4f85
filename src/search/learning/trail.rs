//! The trail and unit propagation: which literals are true, why, and in which order.

use std::sync::Arc;

use super::clauses::{ClauseDb, ClauseRef};
use super::cover::{Constraint, Cover};
use super::lit::{Lit, Var};

/// The clause that implied a literal, or that a conflict falsified.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reason {
    /// No clause: the literal is a decision, or is true at level 0.
    DecisionOrUnit,
    /// This variable is true, and shares a constraint or the pair rule with the one set false.
    AtMostOne(Var),
    /// All other variables of this constraint are false.
    AtLeastOne(Constraint),
    /// All other literals of this learned clause are false.
    Clause(ClauseRef),
}

/// Separate from [`Trail`], so that it can change while the cover is borrowed.
#[derive(Clone)]
struct Assignment {
    /// By literal: whether it is true.
    values: Vec<bool>,
    /// By variable. Stale while the variable is unassigned.
    reasons: Vec<Reason>,
    levels: Vec<u32>,
    /// By constraint: the positions of its variables that are not false.
    live: Vec<u64>,
    /// The exclusions: the false variables, in order of assignment.
    excluded: Vec<Var>,
    /// The true literals in order of assignment, without the exclusions unless those are learned.
    /// Only these literals have a level.
    lits: Vec<Lit>,
    /// See [`Branching::LEARNS_EXCLUSIONS`](super::Branching::LEARNS_EXCLUSIONS).
    learns_exclusions: bool,
    /// The lengths of `lits` and `excluded` before each decision.
    decisions: Vec<(usize, usize)>,
    /// The first `unit_count` entries are constraints with at most one live variable. A constraint
    /// is listed when it has one left, and again when it has none.
    unit_constraints: Vec<Constraint>,
    unit_count: usize,
}

impl Assignment {
    #[inline]
    fn is_unassigned(&self, var: Var) -> bool {
        self.values[var.positive().index()] == self.values[var.negative().index()]
    }

    #[inline]
    fn record(&mut self, lit: Lit) {
        self.levels[lit.var().index()] = self.decisions.len() as u32;
        self.lits.push(lit);
    }

    #[inline(always)]
    fn set_false(&mut self, cover: &Cover, var: Var, reason: Reason) {
        debug_assert!(self.is_unassigned(var));
        self.values[var.negative().index()] = true;
        self.reasons[var.index()] = reason;
        self.excluded.push(var);
        if self.learns_exclusions {
            self.record(var.negative());
        }
        let (all_live, unit_constraints, mut count) =
            (&mut *self.live, &mut *self.unit_constraints, self.unit_count);
        cover.for_slots(
            var,
            #[inline(always)]
            |slot| {
                let live = &mut all_live[slot.constraint().index()];
                let left = *live ^ slot.bit();
                *live = left;
                // Always write, and count only if unit: a branch here could not be predicted.
                unit_constraints[count] = slot.constraint();
                count += usize::from(left & left.wrapping_sub(1) == 0);
            },
        );
        self.unit_count = count;
    }

    fn set_true(&mut self, cover: &Cover, var: Var, reason: Reason) {
        debug_assert!(self.is_unassigned(var));
        self.values[var.positive().index()] = true;
        self.reasons[var.index()] = reason;
        self.record(var.positive());
        cover.for_slots(
            var,
            #[inline(always)]
            |slot| {
                let others = self.live[slot.constraint().index()] ^ slot.bit();
                for other in cover.members_in(slot.constraint(), others) {
                    self.set_false(cover, other, Reason::AtMostOne(var));
                }
            },
        );
        let twin = cover.twins[var.index()];
        if twin != Var::NONE && !self.values[twin.negative().index()] {
            self.set_false(cover, twin, Reason::AtMostOne(var));
        }
    }
}

#[derive(Clone)]
pub(super) struct Trail {
    pub(super) cover: Arc<Cover>,
    pub(super) clauses: ClauseDb,
    assignment: Assignment,
    /// How many literals of the trail have had their watch lists visited.
    propagated: usize,
    /// Clauses whose literals are all false, except perhaps the first.
    unit_clauses: Vec<ClauseRef>,
}

impl Trail {
    pub(super) fn new(cover: Cover, learns_exclusions: bool) -> Self {
        let (vars, constraints) = (cover.slots.len(), cover.constraint_count());
        let all = |constraint| u64::MAX >> (64 - cover.members(constraint).len());
        let assignment = Assignment {
            values: vec![false; 2 * vars],
            reasons: vec![Reason::DecisionOrUnit; vars],
            levels: vec![0; vars],
            live: (0..constraints as u32).map(Constraint).map(all).collect(),
            excluded: Vec::with_capacity(vars),
            lits: Vec::new(),
            learns_exclusions,
            decisions: Vec::new(),
            unit_constraints: vec![Constraint(0); 2 * constraints + 1],
            unit_count: 0,
        };
        let (cover, clauses) = (Arc::new(cover), ClauseDb::default());
        Self { cover, clauses, assignment, propagated: 0, unit_clauses: Vec::new() }
    }

    /// The current decision level.
    #[inline]
    pub(super) fn level(&self) -> usize {
        self.assignment.decisions.len()
    }

    #[inline]
    pub(super) fn level_of(&self, lit: Lit) -> usize {
        self.assignment.levels[lit.var().index()] as usize
    }

    #[inline]
    pub(super) fn reason(&self, lit: Lit) -> Reason {
        self.assignment.reasons[lit.var().index()]
    }

    #[inline]
    pub(super) fn is_true(&self, lit: Lit) -> bool {
        self.assignment.values[lit.index()]
    }

    #[inline]
    pub(super) fn is_unassigned(&self, var: Var) -> bool {
        self.assignment.is_unassigned(var)
    }

    #[inline]
    pub(super) fn live(&self, constraint: Constraint) -> u64 {
        self.assignment.live[constraint.index()]
    }

    /// The part of the trail above a level. It starts with a decision.
    pub(super) fn lits_above(&self, level: usize) -> &[Lit] {
        self.assignment.decisions.get(level).map_or(&[], |start| &self.assignment.lits[start.0..])
    }

    /// Whether `test` passes for each antecedent: each true literal from which `reason` implied the
    /// variable, or with `Var::NONE` gave a conflict. False for a decision.
    ///
    /// If exclusions are not learned, each is replaced by its own antecedents.
    #[inline(always)]
    pub(super) fn all_antecedents(
        &self,
        (reason, implied): (Reason, Var),
        mut test: impl FnMut(Lit) -> bool,
    ) -> bool {
        match reason {
            Reason::DecisionOrUnit => false,
            Reason::AtMostOne(var) => test(var.positive()),
            Reason::Clause(clause) => {
                self.clauses.lits(clause, usize::from(implied != Var::NONE)).all(|lit| test(!lit))
            }
            Reason::AtLeastOne(constraint) => {
                // A loop, since `all` is not inlined here, and this is the hottest path.
                for &other in self.cover.members(constraint) {
                    let passes = match self.reason(other.negative()) {
                        _ if other == implied => true,
                        _ if self.assignment.learns_exclusions => test(other.negative()),
                        Reason::AtMostOne(var) => test(var.positive()),
                        Reason::Clause(clause) => {
                            self.clauses.lits(clause, 1).all(|lit| test(!lit))
                        }
                        _ => true,
                    };
                    if !passes {
                        return false;
                    }
                }
                true
            }
        }
    }

    /// Whether every cell has its true variable. Only for a trail without exclusions.
    pub(super) fn is_complete(&self) -> bool {
        debug_assert!(!self.assignment.learns_exclusions);
        self.assignment.lits.len() == self.cover.cells.len()
    }

    fn is_propagated(&self) -> bool {
        self.propagated == self.assignment.lits.len()
            && self.assignment.unit_count == 0
            && self.unit_clauses.is_empty()
    }

    pub(super) fn decide(&mut self, lit: Lit) {
        debug_assert!(self.is_propagated());
        let Assignment { decisions, lits, excluded, .. } = &mut self.assignment;
        decisions.push((lits.len(), excluded.len()));
        self.assign(lit, Reason::DecisionOrUnit);
    }

    /// The literal must be unassigned.
    pub(super) fn assign(&mut self, lit: Lit, reason: Reason) {
        if lit.is_positive() {
            self.assignment.set_true(&self.cover, lit.var(), reason);
        } else {
            self.assignment.set_false(&self.cover, lit.var(), reason);
        }
    }

    /// Unit propagation, to a fixpoint or the first conflict.
    pub(super) fn propagate(&mut self) -> Result<(), Reason> {
        let (mut next, mut checked) = (0, 0);
        loop {
            // A constraint is listed again when it becomes empty, so only new entries need a look.
            let unit_constraints = &self.assignment.unit_constraints[..self.assignment.unit_count];
            if let Some(&empty) =
                unit_constraints[checked..].iter().find(|&&unit| self.live(unit) == 0)
            {
                return Err(Reason::AtLeastOne(empty));
            }
            checked = unit_constraints.len();
            if self.propagated < self.assignment.lits.len() {
                self.propagate_clauses()?;
                continue;
            }
            let forced = unit_constraints[next..].iter().find_map(|&constraint| {
                next += 1;
                let only = self.cover.members_in(constraint, self.live(constraint)).next()?;
                (!self.is_true(only.positive())).then_some((only, constraint))
            });
            let Some((var, constraint)) = forced else {
                self.assignment.unit_count = 0;
                return Ok(());
            };
            self.assignment.set_true(&self.cover, var, Reason::AtLeastOne(constraint));
        }
    }

    /// Visits the watch lists of new literals until some clauses are unit, and propagates those.
    fn propagate_clauses(&mut self) -> Result<(), Reason> {
        while self.unit_clauses.is_empty()
            && let Some(&lit) = self.assignment.lits.get(self.propagated)
        {
            self.propagated += 1;
            self.clauses.find_units(!lit, &self.assignment.values, &mut self.unit_clauses);
        }
        while let Some(clause) = self.unit_clauses.pop() {
            let first = self.clauses.first(clause);
            debug_assert!(self.clauses.lits(clause, 1).all(|lit| self.is_true(!lit)));
            if self.is_true(!first) {
                return Err(Reason::Clause(clause));
            } else if !self.is_true(first) {
                self.assign(first, Reason::Clause(clause));
            }
        }
        Ok(())
    }

    pub(super) fn backjump(&mut self, level: usize) {
        let Some(&(lits, exclusions)) = self.assignment.decisions.get(level) else { return };
        let (values, live) = (&mut *self.assignment.values, &mut *self.assignment.live);
        for var in self.assignment.excluded.drain(exclusions..) {
            values[var.negative().index()] = false;
            self.cover.for_slots(var, |slot| live[slot.constraint().index()] ^= slot.bit());
        }
        self.assignment.lits.drain(lits..).for_each(|lit| values[lit.index()] = false);
        self.assignment.decisions.truncate(level);
        (self.assignment.unit_count, self.propagated) = (0, lits);
        self.unit_clauses.clear();
    }

    /// Adds an asserting clause after its backjump, and assigns its first literal. All its other
    /// literals are false, and the second is at the current level.
    pub(super) fn learn(&mut self, clause: &[Lit], glue: u32) {
        debug_assert!(clause[1..].iter().all(|&lit| self.is_true(!lit)));
        debug_assert_eq!(clause.get(1).map_or(0, |&lit| self.level_of(lit)), self.level());
        let reason = match clause {
            [_] => Reason::DecisionOrUnit,
            _ => Reason::Clause(self.clauses.add(clause, glue)),
        };
        self.assign(clause[0], reason);
    }

    /// Only at level 0 and after propagation. It invalidates the reasons, and conflict analysis
    /// needs none at that level.
    pub(super) fn reduce_clauses(&mut self) {
        debug_assert!(self.level() == 0 && self.is_propagated());
        self.assignment.reasons.fill(Reason::DecisionOrUnit);
        self.clauses.reduce(&self.assignment.values);
    }
}
