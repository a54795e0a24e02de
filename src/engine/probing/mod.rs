//! Probing around a known solution: can this literal hold, and what else must then change?
//!
//! It flips the literal, and then branches only on the rows that are broken, as in Monien and
//! Speckenmeyer's algorithm: some flip must mend such a row, so either this one is made, or it is ruled
//! out. Rows with one way left come first, which is unit propagation. A probe costs what it touches,
//! where a solver's answer costs the whole problem. It learns no clauses, and so soon gives up.
//!
//! Invariant: every broken row is in `unseen` or in `postponed`.

mod rows;

use std::cmp::Reverse;
use std::collections::VecDeque;

use self::rows::{Slack, Term, slacks};
use crate::lower::{Lit, Problem, Var};
use crate::number::Number;

/// The terms that a probe may visit: this many, and its share of those that the problem has.
const VISITS: usize = 1000;
/// That share, in sixteenths. At first it is enough to walk the whole problem; each probe in vain lowers it.
const FIRST_SHARE: usize = 64;
const LEAST_SHARE: usize = 4;

/// The answer to a probe.
#[derive(Debug, PartialEq)]
pub enum Probe {
    /// There is such a solution. It differs from the known one in these variables.
    Found(Vec<Var>),
    /// Proved: there is none.
    Refuted,
    /// A solver must decide.
    Unknown,
}

/// A problem, one of its solutions, and the literals that are required for now.
pub struct Prober {
    /// By variable: its state in the known solution.
    states: Vec<bool>,
    rows: Vec<Slack>,
    /// By variable: what its flip does.
    effects: Vec<Vec<Effect>>,
    /// The terms of all rows, and a probe's share of them.
    size: usize,
    share: usize,
    /// By row: one more than the guesses for it that have failed, in any probe.
    failures: Vec<f32>,

    /// By variable: how many reasons there are not to flip it, or not again.
    holds: Vec<u32>,
    /// By row: its slack now.
    slacks: Vec<i64>,
    trail: Vec<Move>,
    /// By row: whether it is in one of the two lists.
    is_listed: Vec<bool>,
    /// Rows that broke, and have not been looked at since.
    unseen: VecDeque<usize>,
    /// Rows that had several ways to be mended.
    postponed: Vec<usize>,
    visits: usize,
    /// Whether this probe has leant on a row that is not faithful.
    is_doubtful: bool,
}

#[derive(Clone, Copy)]
struct Effect {
    row: u32,
    change: i64,
}

#[derive(Clone, Copy)]
enum Move {
    /// One of several flips that would help a row.
    Guess {
        var: Var,
        row: usize,
    },
    Flip(Var),
    Hold(Var),
}

/// What a look at a broken row shows.
enum Outlook {
    Hopeless,
    /// The literal needed some flips, which are now made.
    Forced,
    /// So many flips would help, and this one is to be tried first.
    Open {
        ways: usize,
        guess: Move,
    },
}

impl Prober {
    /// The values must solve the problem.
    pub fn new(problem: &Problem, solution: &[Number]) -> Self {
        let mut rows = slacks(problem, solution);
        let mut effects = vec![Vec::new(); problem.sorts.len()];
        let mut breaks = vec![0; problem.sorts.len()];
        for (row, slack) in (0..).zip(&rows) {
            for gain in &slack.gains {
                effects[gain.var].push(Effect { row, change: gain.amount });
            }
            for loss in &slack.losses {
                effects[loss.var].push(Effect { row, change: -loss.amount });
                breaks[loss.var] += usize::from(loss.amount > slack.at_start);
            }
        }
        // The flip that breaks least is tried first; of those, the one that mends most.
        for row in &mut rows {
            row.gains.sort_by_key(|gain| (breaks[gain.var], Reverse(gain.amount)));
        }
        let mut holds = vec![0; problem.sorts.len()];
        holds[Lit::TRUE.var()] = 1;
        Self {
            states: solution.iter().map(|value| !value.is_zero()).collect(),
            size: effects.iter().map(Vec::len).sum(),
            share: FIRST_SHARE,
            failures: vec![1.0; rows.len()],
            effects,
            holds,
            slacks: rows.iter().map(|row| row.at_start).collect(),
            trail: Vec::new(),
            is_listed: vec![false; rows.len()],
            unseen: VecDeque::new(),
            postponed: Vec::new(),
            visits: 0,
            is_doubtful: false,
            rows,
        }
    }

    /// From now on this literal, which holds in the known solution, must hold.
    pub fn require(&mut self, lit: Lit) {
        self.holds[lit.var()] += 1;
    }

    /// Takes back one call of `require`.
    pub fn release(&mut self, lit: Lit) {
        self.holds[lit.var()] -= 1;
    }

    /// Looks for a solution in which the literal holds, with all that are required.
    pub fn probe(&mut self, lit: Lit) -> Probe {
        if self.states[lit.var()] == lit.is_positive() {
            return Probe::Found(Vec::new());
        }
        if self.holds[lit.var()] > 0 {
            return Probe::Refuted;
        }
        self.visits = 0;
        self.is_doubtful = false;
        self.make(Move::Flip(lit.var()));
        let answer = self.search();
        while self.undo().is_some() {}
        for row in self.unseen.drain(..).chain(self.postponed.drain(..)) {
            self.is_listed[row] = false;
        }
        answer
    }

    fn search(&mut self) -> Probe {
        while self.visits < VISITS + self.size * self.share / 16 {
            match self.look_at_unseen().or_else(|| self.look_at_postponed()) {
                None => return Probe::Found(self.flipped()),
                Some(Outlook::Forced) => {}
                Some(Outlook::Open { guess, .. }) => self.make(guess),
                Some(Outlook::Hopeless) => match self.undo_last_guess() {
                    Some(var) => self.make(Move::Hold(var)),
                    None if self.is_doubtful => return Probe::Unknown,
                    None => return Probe::Refuted,
                },
            }
        }
        self.share = LEAST_SHARE.max(self.share - 1);
        Probe::Unknown
    }

    /// The outlook of the first row that leaves no choice, if there is one.
    fn look_at_unseen(&mut self) -> Option<Outlook> {
        while let Some(&row) = self.unseen.front() {
            if self.slacks[row] >= 0 {
                self.is_listed[row] = false;
            } else {
                match self.look_at(row) {
                    Outlook::Open { .. } => self.postponed.push(row),
                    decided => return Some(decided),
                }
            }
            self.unseen.pop_front();
        }
        None
    }

    /// The outlook of the row with the fewest ways for its failures (dom/wdeg), if any is still broken.
    fn look_at_postponed(&mut self) -> Option<Outlook> {
        self.visits += self.postponed.len();
        self.postponed.retain(|&row| {
            self.is_listed[row] = self.slacks[row] < 0;
            self.is_listed[row]
        });
        let mut narrowest = None;
        let mut least = f32::INFINITY;
        for index in (0..self.postponed.len()).rev() {
            let row = self.postponed[index];
            let outlook = self.look_at(row);
            let Outlook::Open { ways, .. } = outlook else { return Some(outlook) };
            let width = ways as f32 / self.failures[row];
            if width < least {
                least = width;
                narrowest = Some(outlook);
            }
        }
        narrowest
    }

    /// Draws the conclusions of a broken row.
    fn look_at(&mut self, row: usize) -> Outlook {
        let Slack { gains, losses, is_faithful, .. } = &self.rows[row];
        self.visits += 1 + gains.len();
        self.is_doubtful |= !is_faithful;
        let is_free = |term: &&Term| self.holds[term.var] == 0;
        let mut spare = self.slacks[row];
        let mut ways = 0;
        let mut greatest = 0;
        for gain in gains.iter().filter(is_free) {
            spare += gain.amount;
            ways += 1;
            greatest = greatest.max(gain.amount);
        }
        let Some(first) = gains.iter().find(is_free).filter(|_| spare >= 0) else {
            return Outlook::Hopeless;
        };
        if greatest <= spare {
            return Outlook::Open { ways, guess: Move::Guess { var: first.var, row } };
        }
        self.visits += losses.len();
        let is_decisive = |term: &&Term| is_free(term) && term.amount > spare;
        let holds = losses.iter().filter(is_decisive).map(|loss| Move::Hold(loss.var));
        let flips = gains.iter().filter(is_decisive).map(|gain| Move::Flip(gain.var));
        for forced in smallvec::SmallVec::<[Move; 8]>::from_iter(holds.chain(flips)) {
            self.make(forced);
        }
        Outlook::Forced
    }

    fn make(&mut self, next: Move) {
        self.trail.push(next);
        let (Move::Guess { var, .. } | Move::Flip(var) | Move::Hold(var)) = next;
        self.holds[var] += 1;
        if !matches!(next, Move::Hold(_)) {
            self.apply(var, 1);
        }
    }

    fn undo(&mut self) -> Option<Move> {
        let last = self.trail.pop()?;
        let (Move::Guess { var, .. } | Move::Flip(var) | Move::Hold(var)) = last;
        self.holds[var] -= 1;
        if !matches!(last, Move::Hold(_)) {
            self.apply(var, -1);
        }
        Some(last)
    }

    fn undo_last_guess(&mut self) -> Option<Var> {
        loop {
            if let Move::Guess { var, row } = self.undo()? {
                self.failures[row] += 1.0;
                return Some(var);
            }
        }
    }

    /// Adds a flip's effects to the slacks, or with a sign of -1 takes them back.
    fn apply(&mut self, var: Var, sign: i64) {
        self.visits += self.effects[var].len();
        for effect in &self.effects[var] {
            let row = effect.row as usize;
            self.slacks[row] += sign * effect.change;
            if self.slacks[row] < 0 && !self.is_listed[row] {
                self.is_listed[row] = true;
                self.unseen.push_back(row);
            }
        }
    }

    fn flipped(&self) -> Vec<Var> {
        let var_of = |made: &Move| match *made {
            Move::Guess { var, .. } | Move::Flip(var) => Some(var),
            Move::Hold(_) => None,
        };
        self.trail.iter().filter_map(var_of).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::testing::{choices, clause, number, weighted};
    use crate::lower::{Gate, Row};
    use crate::model::Sort;

    #[test]
    fn a_probe_backtracks_to_a_solution_or_a_refutation() {
        let [a, b, c, d] = [1, 2, 3, 4].map(Lit::of);
        let mut problem = choices(&[0; 4]).problem;
        problem.gates =
            vec![clause(&[!a, b, c]), clause(&[!b, d]), clause(&[!b, !d]), clause(&[!c, d])];
        let mut prober = Prober::new(&problem, &problem.zeros());
        assert_eq!(prober.probe(a), Probe::Found(vec![1, 3, 4]));
        assert_eq!(prober.probe(b), Probe::Refuted);
        prober.require(!d);
        assert_eq!(prober.probe(a), Probe::Refuted);
        prober.release(!d);
        assert_eq!(prober.probe(c), Probe::Found(vec![3, 4]));
    }

    #[test]
    fn a_long_limit_is_mended_by_one_heavy_term() {
        // The weights must reach 1,999, as either of the last two does alone.
        let mut problem = choices(&[0; 2000]).problem;
        let sum = weighted(&Vec::from_iter((1..=2000).map(|weight| -weight.min(1999))));
        let row = Box::new(Row::new(&sum.over(&number(-1999)), false));
        problem.gates.push(Gate::AtMost { out: Lit::TRUE, row });
        let mut solution = problem.zeros();
        solution[2000] = number(1);
        let mut prober = Prober::new(&problem, &solution);
        assert_eq!(prober.probe(!Lit::of(2000)), Probe::Found(vec![2000, 1999]));
    }

    #[test]
    fn what_a_number_could_mend_is_not_refuted() {
        // The work of the first two is at most the third, which is 4.
        let mut problem = choices(&[0; 3]).problem;
        problem.sorts[3] = Sort::Real;
        let sum = Box::new(weighted(&[3, 5, -1]));
        problem.gates.push(Gate::Compare { out: Lit::TRUE, sum, strict: false });
        let mut prober = Prober::new(&problem, &[1, 0, 0, 4].map(number));
        assert_eq!(prober.probe(Lit::of(1)), Probe::Found(vec![1]));
        assert_eq!(prober.probe(Lit::of(2)), Probe::Unknown);
    }
}
