//! Counting many solutions: in parts that threads share, and with no grid built for each.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use super::methods::ENUMERATION;
use super::plan::{FEW_SOLUTIONS, Question, counting_threads, enumeration};
use super::problem::{Problem, internal_fault};
use super::query::Query;
use super::{Count, Engine};
use crate::deduce::Candidates;
use crate::puzzle::{Digit, Puzzle};
use crate::search::learning::Next;
use crate::search::nine::{BandSearch, StepCounter};
use crate::support::error::{Error, Result};
use crate::support::parallel::{self, Work, WorkStack, lock};
use crate::support::stats::Progress;

/// How long a thread waits when the others have all the parts.
const WAIT: Duration = Duration::from_micros(100);
/// A thread reports, and shares its work, after this many solutions.
const BATCH: u64 = 256;

/// Some of a puzzle's solutions.
struct Part {
    candidates: Candidates,
    /// How many solutions each of its own stands for.
    weight: u64,
    /// Digits that are placed nowhere, so that any order of them gives as many solutions.
    interchangeable: Vec<Digit>,
    /// A solution of the puzzle, or else of this part.
    near: Puzzle,
}

impl Part {
    /// `None` if the solutions must still be found one by one.
    fn whole(engine: &Engine, puzzle: &Puzzle, near: Puzzle) -> Option<Self> {
        let candidates = Candidates::of(puzzle).ok().filter(|_| !engine.solvers.are_named())?;
        // Built only to see that it fits. Then every part does.
        enumeration(engine, &candidates, &near)?;
        let (shape, placed) = (puzzle.shape(), candidates.decided().cells);
        let absent = Digit::all(shape.side()).filter(|digit| !placed.contains(&digit.number()));
        Some(Self { candidates, weight: 1, interchangeable: absent.collect(), near })
    }

    fn narrowed(&self, candidates: Candidates) -> Self {
        Self { candidates, interchangeable: Vec::new(), near: self.near.clone(), ..*self }
    }
}

struct Counter<'a> {
    engine: Engine,
    puzzle: &'a Puzzle,
    limit: u64,
    /// The solutions that were found before this count began again from 0.
    known: u64,
    total: AtomicU64,
    parts: WorkStack<Part>,
    threads: usize,
}

impl Engine {
    /// As [`Engine::count`]. With an error comes the number of solutions that there are at least.
    pub(crate) fn count_or_bound(
        &self,
        puzzle: &Puzzle,
        limit: u64,
    ) -> Result<Count, (u64, Error)> {
        let (mut solutions, mut known) = (self.iter_solutions(puzzle), 0);
        let whole = loop {
            if known == limit {
                return Ok(Count::AtLeast(limit));
            }
            let Some(solution) = solutions.next().transpose().map_err(|error| (known, error))?
            else {
                return Ok(Count::Exactly(known));
            };
            known += 1;
            if known == FEW_SOLUTIONS
                && known < limit
                && let Some(whole) = Part::whole(self, puzzle, solution)
            {
                break whole;
            }
        };
        let threads = counting_threads(puzzle.shape(), self.jobs);
        let mut engine = solutions.into_engine();
        engine.jobs /= threads;
        let (total, parts) = (AtomicU64::new(0), WorkStack::new(whole));
        let counter = Counter { engine, puzzle, limit, known, total, parts, threads };
        let outcome = counter.run();
        let total = counter.total.into_inner();
        match outcome {
            _ if total >= limit => Ok(Count::AtLeast(limit)),
            Ok(()) => Ok(Count::Exactly(total)),
            Err(error) => Err((total.max(known), self.for_caller(error))),
        }
    }
}

impl Counter<'_> {
    fn run(&self) -> Result<()> {
        let control = &self.engine.control;
        let first_error = Mutex::new(None);
        parallel::on_threads(
            self.threads,
            || control.stop(),
            || {
                if let Err(error) = self.work() {
                    lock(&first_error).get_or_insert(error);
                    control.stop();
                }
            },
        )?;
        self.engine.stats.settled.bump(ENUMERATION);
        parallel::unwrap(first_error).map_or(Ok(()), Err)
    }

    fn work(&self) -> Result<()> {
        let mut nine = StepCounter::new();
        loop {
            let part = match self.parts.take() {
                Work::Taken(part) => part,
                Work::Wait => {
                    std::thread::sleep(WAIT);
                    self.engine.control.check()?;
                    continue;
                }
                Work::Done => return Ok(()),
            };
            self.engine.control.check()?;
            match part.interchangeable.len() {
                2.. => self.break_symmetry(part),
                _ if BandSearch::takes(self.puzzle.shape()) => self.count_9x9(&part, &mut nine)?,
                _ => self.enumerate(&part)?,
            }
            self.parts.finish();
        }
    }

    /// Reaching the limit stops all threads.
    fn add(&self, solutions: u64, part: &Part) {
        let sum = |total: u64| total.saturating_add(solutions.saturating_mul(part.weight));
        let before =
            self.total.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |it| Some(sum(it)));
        let done = sum(before.unwrap_or_else(|it| it)).max(self.known);
        self.engine.report(Progress { unit: "solutions", done, ..Progress::default() });
        if done >= self.limit {
            self.engine.control.stop();
        }
    }

    /// A cell has none of the interchangeable digits, or one that stands for them all.
    fn break_symmetry(&self, mut part: Part) {
        let (rules, digits) = (part.candidates.rules, &part.interchangeable);
        let places = |house| {
            let cells = rules.house(house).iter().map(|&cell| cell as usize);
            cells.filter(|&cell| part.candidates.allows(cell, digits[0]))
        };
        let house = (0..rules.house_count()).min_by_key(|&house| places(house).count());
        let house = house.filter(|&house| places(house).count() >= digits.len());
        let Some(cell) = house.and_then(|house| places(house).next()) else { return };
        // The half with the known solution comes first, since it is sure to be easy.
        let hinted = digits.iter().position(|digit| digit.number() == part.near.cells[cell]);
        let without = part.candidates.without(digits.iter().map(|&digit| (cell, digit)));
        let without =
            without.map(|it| Part { interchangeable: digits.clone(), ..part.narrowed(it) });
        part.weight = part.weight.saturating_mul(digits.len() as u64);
        let digit = part.interchangeable.remove(hinted.unwrap_or(0));
        let with = part.candidates.place(cell, digit).then_some(part);
        let halves = if hinted.is_some() { [without, with] } else { [with, without] };
        halves.into_iter().flatten().for_each(|half| self.parts.push(half));
    }

    fn count_9x9(&self, part: &Part, nine: &mut StepCounter) -> Result<()> {
        let step = nine.step(&part.candidates);
        self.add(step.solutions, part);
        for candidates in step.rest.into_iter().filter_map(|it| part.candidates.without(it)) {
            if step.is_stuck {
                self.ask_plan(part.narrowed(candidates))?;
            } else {
                self.parts.push(part.narrowed(candidates));
            }
        }
        Ok(())
    }

    fn enumerate(&self, part: &Part) -> Result<()> {
        let mut search = enumeration(&self.engine, &part.candidates, &part.near)
            .ok_or_else(|| internal_fault("a part is larger than the whole".to_owned()))?;
        let mut solutions = 0;
        loop {
            match search.next(&self.engine.control) {
                Ok(Next::Solution) if solutions + 1 < BATCH => solutions += 1,
                Ok(Next::Solution) => {
                    self.add(std::mem::take(&mut solutions) + 1, part);
                    self.engine.control.check()?;
                    while self.parts.unfinished() < self.threads
                        && let Some(placements) = search.split_off()
                    {
                        if let Some(candidates) = part.candidates.with(&placements) {
                            self.parts.push(part.narrowed(candidates));
                        }
                    }
                }
                Ok(Next::Hard(placements)) => {
                    self.add(std::mem::take(&mut solutions), part);
                    let hard = part.candidates.with(&placements);
                    hard.map_or(Ok(()), |it| self.ask_plan(part.narrowed(it)))?;
                }
                end => {
                    self.add(solutions, part);
                    return end.map(drop);
                }
            }
        }
    }

    /// Counts a hard part by the methods for long searches, unless it has many solutions.
    fn ask_plan(&self, part: Part) -> Result<()> {
        let problem = Problem::within(self.puzzle, part.candidates.clone());
        let mut query = Query::new(Question::EnumeratePart, problem, &self.engine);
        let mut solutions = 0;
        while let Some(near) = query.next_solution(&self.engine)? {
            solutions += 1;
            if solutions == FEW_SOLUTIONS {
                self.parts.push(Part { near, ..part });
                return Ok(());
            }
        }
        self.add(solutions, &part);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;
    use std::ops::ControlFlow;

    use super::*;
    use crate::puzzle::{Boxes, Shape};
    use crate::search::backtrack::{End, Search};
    use crate::support::random::Random;

    /// By backtracking alone, which shares no search with the counter.
    fn solutions(puzzle: &Puzzle, most: usize) -> Option<HashSet<Vec<u16>>> {
        let (search, mut found) = (Search { patience: u64::MAX, near: None }, HashSet::new());
        let (end, _) = search.run(&Candidates::of(puzzle).unwrap(), |cells| {
            found.insert(cells.to_vec());
            if found.len() > most { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        (end == End::Exhausted).then_some(found)
    }

    #[test]
    fn over_a_thousand_solutions_are_counted_and_listed_as_by_backtracking_on_any_threads() {
        for (seed, (height, width)) in (0..).zip([(2, 3), (4, 2), (3, 3), (3, 4)].repeat(4)) {
            let random = &mut Random::new(seed, 0);
            let shape = Shape::of(Boxes::new(height, width).unwrap(), 1 + seed as usize / 4 % 2);
            let empty = Puzzle::empty(shape.unwrap().with_diagonal(seed % 8 == 2 && seed > 8));
            let mut puzzle = Engine::new().solutions(&empty, 1).unwrap().remove(0);
            // From seed 8 on, up to three digits are in no clue.
            let mut cells = random.shuffled(0..puzzle.cells.len());
            cells.sort_by_key(|&cell| seed < 8 || puzzle.cells[cell] > 2 + seed as u16 % 2);
            let mut expected = HashSet::new();
            for cell in cells {
                if expected.len() <= 1_500
                    && let Some(more) = solutions(&puzzle.without(cell), 6_000)
                {
                    (puzzle, expected) = (puzzle.without(cell), more);
                }
            }
            let count = expected.len() as u64;
            assert!(count > FEW_SOLUTIONS + 1, "seed {seed}");
            for jobs in [1, 2, 3, 5] {
                let engine = Engine::new().jobs(jobs);
                assert_eq!(engine.count(&puzzle, count + 1).unwrap(), Count::Exactly(count));
                for limit in [FEW_SOLUTIONS + 1, count] {
                    assert_eq!(engine.count(&puzzle, limit).unwrap(), Count::AtLeast(limit));
                }
            }
            let listed = Engine::new().solutions(&puzzle, u64::MAX).unwrap();
            assert_eq!(listed.len(), expected.len(), "seed {seed}");
            assert!(listed.iter().all(|solution| expected.remove(&solution.cells)), "seed {seed}");
        }
    }
}
