//! Looks for a solution a few flips away from a known one. It proves nothing when it finds none,
//! but what it finds spares a solver most of the questions about a large model.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::flips::Flips;
use crate::lower::{Gate, Lit, Problem, Var};
use crate::model::Sort;
use crate::number::Number;

/// The tries for one literal, and the variables that one try may visit.
const TRIES: usize = 4;
const VISITS: usize = 1500;

pub struct Nearby<'a> {
    problem: &'a Problem,
    flips: Flips<'a>,
    definitions: Vec<Option<usize>>,
    /// By literal: how many rules are that literal.
    required: Vec<u32>,
    /// The inputs that the current try has flipped, which it does not flip back.
    flipped: FxHashSet<Var>,
    visits: usize,
    /// Varies the choices from try to try, in the same way on every run.
    turn: usize,
}

impl<'a> Nearby<'a> {
    /// `values` must keep all the rules.
    pub fn new(problem: &'a Problem, rules: &[Lit], values: &'a mut Vec<Number>) -> Self {
        let mut required = vec![0; 2 * problem.sorts.len()];
        rules.iter().for_each(|rule| required[rule.index()] += 1);
        let (flips, definitions) = (Flips::new(problem, values, &[]), problem.definitions());
        Self {
            problem,
            flips,
            definitions,
            required,
            flipped: FxHashSet::default(),
            visits: 0,
            turn: 0,
        }
    }

    /// If it finds a solution in which the literal holds: the variables that differ there.
    pub fn find(&mut self, wanted: Lit) -> Option<Vec<Var>> {
        (0..TRIES).find_map(|_| self.try_once(wanted))
    }

    /// Whether it finds values that break this rule, and no other.
    pub fn can_break(&mut self, rule: Lit) -> bool {
        self.required[rule.index()] -= 1;
        let is_broken = self.find(!rule).is_some();
        self.required[rule.index()] += 1;
        is_broken
    }

    fn try_once(&mut self, wanted: Lit) -> Option<Vec<Var>> {
        (self.visits, self.turn) = (0, self.turn + 1);
        self.required[wanted.index()] += 1;
        let mut touched = Vec::new();
        let reached = self.mend(wanted, &mut touched);
        self.required[wanted.index()] -= 1;
        let there: Vec<Number> =
            touched.iter().map(|&var| self.flips.values[var].clone()).collect();
        for input in std::mem::take(&mut self.flipped) {
            self.flips.flip(input, |_| true);
        }
        reached?;
        Some(
            touched
                .into_iter()
                .zip(there)
                .filter(|(var, value)| self.flips.values[*var] != *value)
                .map(|(var, _)| var)
                .collect(),
        )
    }

    /// Flips inputs until the wanted literal and every rule hold.
    fn mend(&mut self, wanted: Lit, touched: &mut Vec<Var>) -> Option<()> {
        let mut doubtful = vec![wanted];
        while let Some(&goal) = doubtful.last() {
            if goal.holds(self.flips.values) {
                doubtful.pop();
                continue;
            }
            let (input, before) = (self.input_for(goal)?, touched.len());
            self.visits += 1;
            let mut visits = self.visits..VISITS;
            if !self.flips.flip(input, |var| visits.next().inspect(|_| touched.push(var)).is_some())
            {
                self.flips.undo();
                return None;
            }
            self.visits = visits.start;
            self.flipped.insert(input);
            let changed = touched[before..].iter().flat_map(|&var| [Lit::of(var), !Lit::of(var)]);
            doubtful.extend(changed.filter(|lit| self.required[lit.index()] > 0));
        }
        Some(())
    }

    /// An input whose flip works towards a literal that does not hold.
    fn input_for(&mut self, goal: Lit) -> Option<Var> {
        let mut candidates = vec![goal];
        while let Some(lit) = candidates.pop().filter(|_| self.visits < VISITS) {
            self.visits += 1;
            let (var, before) = (lit.var(), candidates.len());
            if var == 0
                || lit.holds(self.flips.values)
                || self.required[(!lit).index()] > 0
                || self.flipped.contains(&var)
            {
                continue;
            }
            match self.definitions[var].map(|gate| &self.problem.gates[gate]) {
                None if self.problem.sorts[var] == Sort::Bool => return Some(var),
                Some(Gate::And { out, inputs }) => {
                    candidates.extend(inputs.iter().map(|input| input.is(lit == *out)))
                }
                Some(Gate::AtMost { out, row }) => {
                    candidates.extend(row.terms.iter().map(|term| term.0.is(lit != *out)))
                }
                _ => {}
            }
            let mut inputs = candidates.split_off(before);
            self.visits += inputs.len() / 64;
            inputs.retain(|input| !input.holds(self.flips.values));
            let first = (FxBuildHasher.hash_one((self.turn, var)) as usize)
                .checked_rem(inputs.len())
                .unwrap_or(0);
            inputs.rotate_left(first);
            candidates.append(&mut inputs);
        }
        None
    }
}
