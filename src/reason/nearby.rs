//! Looks for a solution a few flips away from a known one. It proves nothing when it finds none,
//! but what it finds spares a solver most of the questions about a large model.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::flips::Flips;
use crate::lower::{Gate, Lit, Problem, Var};
use crate::model::Sort;
use crate::number::Number;

/// The tries for one literal, and the variables that one try may visit.
const TRIES: usize = 8;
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
    /// Whether the current try has made a choice, so that another may go differently.
    has_chosen: bool,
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
            has_chosen: false,
            turn: 0,
        }
    }

    /// If it finds a solution in which the literal holds: the variables that differ there.
    pub fn find(&mut self, wanted: Lit) -> Option<Vec<Var>> {
        for _ in 0..TRIES {
            let found = self.try_once(wanted);
            if found.is_some() || !self.has_chosen {
                return found;
            }
        }
        None
    }

    /// Whether it finds values that break this rule, and no other.
    pub fn can_break(&mut self, rule: Lit) -> bool {
        self.required[rule.index()] -= 1;
        let is_broken = self.find(!rule).is_some();
        self.required[rule.index()] += 1;
        is_broken
    }

    fn try_once(&mut self, wanted: Lit) -> Option<Vec<Var>> {
        (self.visits, self.has_chosen, self.turn) = (0, false, self.turn + 1);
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

    /// Flips inputs until the wanted literal and every rule hold. Choices wait until nothing is forced.
    fn mend(&mut self, wanted: Lit, touched: &mut Vec<Var>) -> Option<()> {
        let (mut doubtful, mut postponed) = (vec![wanted], Vec::new());
        while let Some((goal, may_wait)) =
            doubtful.pop().map(|goal| (goal, true)).or_else(|| Some((postponed.pop()?, false)))
        {
            if goal.holds(self.flips.values) {
                continue;
            }
            let ((input, is_choice), before) = (self.input_for(goal)?, touched.len());
            if is_choice && may_wait {
                postponed.push(goal);
                continue;
            }
            self.has_chosen |= is_choice;
            let mut visits = self.visits..VISITS;
            if !self.flips.flip(input, |var| visits.next().inspect(|_| touched.push(var)).is_some())
            {
                self.flips.undo();
                return None;
            }
            self.visits = visits.start;
            self.flipped.insert(input);
            let changed = touched[before..].iter().flat_map(|&var| [Lit::of(var), !Lit::of(var)]);
            doubtful.extend(changed.filter(|lit| self.required[lit.index()] > 0).chain([goal]));
        }
        Some(())
    }

    /// An input whose flip works towards a literal that does not hold, and whether there may be others.
    fn input_for(&mut self, goal: Lit) -> Option<(Var, bool)> {
        let mut candidates = Vec::from_iter(Some(goal).filter(|&goal| self.may_make(goal)));
        while let Some(lit) = candidates.pop().filter(|_| self.visits < VISITS) {
            let mut inputs: Vec<Lit> =
                match self.definitions[lit.var()].map(|gate| &self.problem.gates[gate]) {
                    None if self.problem.sorts[lit.var()] == Sort::Bool => {
                        return Some((lit.var(), !candidates.is_empty()));
                    }
                    Some(Gate::And { out, inputs }) => {
                        inputs.iter().map(|input| input.is(lit == *out)).collect()
                    }
                    Some(Gate::AtMost { out, row }) => {
                        row.terms.iter().map(|term| term.0.is(lit != *out)).collect()
                    }
                    _ => Vec::new(),
                };
            // A long gate counts for more, but never for so much that it cannot be passed.
            self.visits += 1 + (inputs.len() / 64).min(VISITS / 4);
            inputs.retain(|&input| self.may_make(input));
            let first = (FxBuildHasher.hash_one((self.turn, lit)) as usize)
                .checked_rem(inputs.len())
                .unwrap_or(0);
            inputs.rotate_left(first);
            candidates.append(&mut inputs);
        }
        None
    }

    /// Whether a literal is false, and nothing yet stands against making it true.
    fn may_make(&self, lit: Lit) -> bool {
        let is_fixed = lit.var() == 0
            || self.required[(!lit).index()] > 0
            || self.flipped.contains(&lit.var());
        !is_fixed && !lit.holds(self.flips.values)
    }
}
