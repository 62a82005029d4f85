//! The search for a number of clues that removal does not reach.
//!
//! It runs in rounds. In each, every lane does a fixed amount of work with random numbers of its
//! own, and the finds are taken in the order of the lanes. So the sequence of finds depends on the
//! seed alone, and more time or more threads only get further along it.

mod anneal;
mod automorphism;
mod lane;
mod noise;
mod roster;
mod space;
mod team;

use std::ops::{ControlFlow, RangeFrom};

use lane::{Finds, Lane};
pub(super) use roster::ANNEALING_ALONE_MAX_SIDE;
use roster::{Role, Roster};
use team::Team;

use super::generator::Generator;
use super::goal::Goal;
use super::options::Generated;
use crate::engine::{Engine, second_solution};
use crate::puzzle::Puzzle;
use crate::support::error::{Error, Result};
use crate::support::parallel;
use crate::support::random::Random;
use crate::support::stats::Progress;
use crate::support::text::counted;

/// 4×4 boards have so few puzzles that what these rounds miss probably does not exist.
const ROUNDS_ON_4X4: u64 = 60;

struct Search<'a> {
    engine: &'a Engine,
    goal: &'a Goal<'a>,
    roster: &'a Roster<'a>,
    wanted: usize,
    teams: Vec<Team<'a>>,
    /// The fewest clues with which one grid alone has been solved.
    fewest_in_one_grid: usize,
    seed: u64,
    /// The streams of the seed that no lane has had yet.
    streams: RangeFrom<u64>,
}

/// Lowers the clues of `best` to `wanted`. After an error, `best` is the best find so far.
pub(super) fn lower(
    engine: &Engine,
    goal: &Goal<'_>,
    best: &mut Generated,
    wanted: usize,
    random: &mut Random,
) -> Result<()> {
    if let Some(pool) = goal.pool {
        refuse_fewer_than_needed(engine, pool, best, wanted)?;
    }
    let roster = &Roster::new(goal, wanted, &engine.control)?;
    let team = |role| Team::new(role, roster.is_main(role), roster.lane(role, best));
    let teams = roster.roles().into_iter().map(team).collect();
    let (seed, fewest_in_one_grid) = (random.below(u32::MAX as usize) as u64, usize::MAX);
    let mut search =
        Search { engine, goal, roster, wanted, teams, fewest_in_one_grid, seed, streams: 0.. };
    let mut done = 0;
    while best.puzzle.clue_count() > wanted {
        let clues = best.puzzle.clue_count();
        if goal.shape.side() == 4 && done == ROUNDS_ON_4X4 {
            return Err(Error::invalid(format!(
                "found no such {} with {}, and there may be none: the fewest found is {clues}",
                goal.shape,
                counted(wanted, "clue")
            )));
        }
        engine.report(Progress { unit: "rounds", done, total: None, left: Some((clues, "clue")) });
        let mut found = best.clone();
        let outcome = search.round(&mut found);
        if found.puzzle.clue_count() < clues {
            Generator(engine).confirm_unique(&found)?;
            *best = found;
        }
        outcome?;
        done += 1;
    }
    Ok(())
}

/// A clue that the whole pool cannot do without is needed by every part of the pool too.
fn refuse_fewer_than_needed(
    engine: &Engine,
    pool: &Puzzle,
    best: &Generated,
    wanted: usize,
) -> Result<()> {
    let mut needed = 0;
    for cell in best.puzzle.clues() {
        needed += usize::from(
            second_solution(engine, &pool.without(cell), &best.solution, cell)?.is_some(),
        );
    }
    if needed > wanted || needed == best.puzzle.clue_count() {
        return Err(Error::invalid(format!(
            "the puzzle is unique only with {needed} of its clues, whichever others it keeps, so {wanted} are too few"
        )));
    }
    Ok(())
}

impl<'a> Search<'a> {
    fn round(&mut self, best: &mut Generated) -> Result<()> {
        let mut tasks = Vec::new();
        for (team, lanes) in self.teams.iter_mut().map(Team::next_lanes).enumerate() {
            tasks.extend(lanes.into_iter().zip(&mut self.streams).map(|task| (team, task)));
        }
        let (worker, record) = (self.engine.for_stream(), best.puzzle.clue_count());
        let Self { goal, wanted, seed, .. } = *self;
        let work = |(team, (mut lane, stream)): (usize, (Lane<'a>, u64))| {
            let mut finds = Finds::new(goal, &worker, wanted, record);
            let outcome = lane.run(&mut finds, &mut Random::new(seed, stream));
            Ok((team, lane, finds, outcome))
        };
        let mut lanes = Vec::new();
        let consume = |(team, lane, finds, outcome): (usize, Lane<'a>, Finds<'_>, Result<()>)| {
            if let Some(made) =
                finds.best.filter(|made| made.puzzle.clue_count() < best.puzzle.clue_count())
            {
                *best = made;
            }
            lanes.push((team, lane, finds.last_solved));
            let is_met = best.puzzle.clue_count() == wanted;
            if is_met { Ok(ControlFlow::Break(())) } else { outcome.map(ControlFlow::Continue) }
        };
        let jobs = self.engine.jobs.min(tasks.len());
        parallel::in_order(jobs, tasks.into_iter(), work, consume, || worker.control.stop())?;
        self.take_back(lanes);
        if best.puzzle.clue_count() < record {
            for team in &mut self.teams {
                if matches!(team.role, Role::Whole | Role::Exchange | Role::Refill) {
                    team.restart(self.roster.lane(team.role, best));
                }
            }
        }
        Ok(())
    }

    /// Returns the lanes to their teams, and passes on what the annealing ones have solved.
    fn take_back(&mut self, lanes: Vec<(usize, Lane<'a>, Option<Puzzle>)>) {
        let mut leaders: Vec<Option<(Lane<'a>, Puzzle)>> = vec![None; self.teams.len()];
        for (team, lane, solved) in lanes {
            let to_beat =
                leaders[team].as_ref().map(|(lane, _)| lane).or(self.teams[team].origin.as_ref());
            if let Some(solved) = solved.filter(|_| lane.size() < to_beat.and_then(Lane::size)) {
                leaders[team] = Some((lane.clone(), solved));
            }
            self.teams[team].lanes.push(lane);
        }
        for (team, leader) in leaders.into_iter().enumerate() {
            let Some((lane, solved)) = leader else { continue };
            let Role::OneGrid(mapped) = self.teams[team].role else {
                self.teams[team].restart(Some(lane));
                continue;
            };
            self.teams[team].restart((!Roster::is_optimal(&solved)).then_some(lane));
            if solved.clue_count() < self.fewest_in_one_grid {
                self.fewest_in_one_grid = solved.clue_count();
                for partners in self.teams.iter_mut().filter(|team| team.role == Role::Partner) {
                    partners.restart(Some(self.roster.partner_lane(&solved, mapped)));
                }
            }
        }
    }
}
