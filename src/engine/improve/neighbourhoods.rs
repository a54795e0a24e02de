//! Large neighbourhood search (Shaw): most decisions stay as in the best solution, and the rest
//! are searched as a problem of their own. This file picks those.

use fastrand::Rng;

use super::landscape::Landscape;
use super::walk::Walk;
use crate::engine::backends::Relaxed;
use crate::engine::presolve::Part;
use crate::lower::{Gate, Lit, Var};
use crate::model::Sort;
use crate::number::Number;

/// A gate with more variables is a limit: sharing it does not make two variables close.
const LONG_GATE: usize = 16;
/// What a linear relaxation's floats may be off by.
const ROUNDING: f64 = 1e-6;

/// How the decisions to free are picked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// Relaxation induced neighbourhood search (Danna, Rothberg and Le Pape): those on which the linear
    /// relaxation disagrees, or has a small reduced cost.
    Doubtful,
    /// Those that are close to one decision.
    Close,
    /// Those in a few limits that have variables in common, as a team's in two stages.
    OfLimits,
}

/// What the rounds on one part have in common.
pub struct Neighbourhoods<'a> {
    land: Option<&'a Landscape>,
    /// The Booleans that no gate defines, and that are no way of a choice.
    decisions: Vec<Var>,
    /// By gate: its variables.
    scopes: Vec<Vec<Var>>,
    /// By variable.
    gates_of: Vec<Vec<usize>>,
    /// The gates that are limits.
    limits: Vec<usize>,
    pub relaxed: Option<Relaxed>,
}

impl<'a> Neighbourhoods<'a> {
    /// Without a landscape, each Boolean input is a decision.
    pub fn new(part: &Part, land: Option<&'a Landscape>) -> Self {
        let problem = &part.problem;
        let definitions = problem.definitions();
        let mut decisions = land.map_or((1..=part.size()).collect(), |land| land.free.clone());
        decisions.retain(|&var| problem.sorts[var] == Sort::Bool && definitions[var].is_none());
        let scopes = Vec::from_iter(problem.gates.iter().map(|gate| gate.scope().into_vec()));
        let mut gates_of = vec![Vec::new(); problem.sorts.len()];
        for (gate, scope) in scopes.iter().enumerate() {
            scope.iter().for_each(|&var| gates_of[var].push(gate));
        }
        let is_limit = |&gate: &usize| {
            scopes[gate].len() > LONG_GATE && !matches!(problem.gates[gate], Gate::And { .. })
        };
        let limits = (0..scopes.len()).filter(is_limit).collect();
        Self { land, decisions, scopes, gates_of, limits, relaxed: None }
    }

    /// How many decisions there are.
    pub fn size(&self) -> usize {
        self.decisions.len()
    }

    /// Whether a kind can be used now.
    pub fn has(&self, kind: Kind) -> bool {
        match kind {
            _ if self.decisions.is_empty() => false,
            Kind::Doubtful => self.relaxed.is_some(),
            Kind::Close => true,
            Kind::OfLimits => self.limits.len() > 1,
        }
    }

    /// The decisions that stay as they are in the best solution, if about so many are freed.
    pub fn kept(&self, best: &[Number], kind: Kind, count: usize, rng: &mut Rng) -> Vec<Lit> {
        let order = match kind {
            Kind::Doubtful => self.by_doubt(best, rng),
            Kind::Close => self.by_closeness(rng),
            Kind::OfLimits => self.by_limit(rng),
        };
        let mut walk =
            self.land.filter(|_| kind != Kind::OfLimits).map(|land| Walk::new(land, best));
        let mut is_kept = vec![false; best.len()];
        self.decisions.iter().for_each(|&var| is_kept[var] = true);
        let mut freed = 0;
        for var in order {
            if freed >= count {
                break;
            }
            if !std::mem::take(&mut is_kept[var]) {
                continue;
            }
            freed += 1;
            // A decision is free in name only, unless what must change with it is free too.
            if let Some(walk) = &mut walk {
                walk.make(walk.other_state(var), rng);
                for lit in &walk.trail {
                    freed += usize::from(std::mem::take(&mut is_kept[lit.var()]));
                }
                walk.undo();
            }
        }
        let kept = self.decisions.iter().filter(|&&var| is_kept[var]);
        kept.map(|&var| Lit::of(var).is(!best[var].is_zero())).collect()
    }

    fn by_doubt(&self, best: &[Number], rng: &mut Rng) -> Vec<Var> {
        let Some(relaxed) = &self.relaxed else { return Vec::new() };
        let cost_of = |var: Var| relaxed.reduced_costs[var].abs();
        let mut costs = Vec::from_iter(self.decisions.iter().map(|&var| cost_of(var)));
        costs.retain(|cost| *cost > ROUNDING);
        costs.sort_by(f64::total_cmp);
        let small = costs.get(costs.len() / 20).copied().unwrap_or(1.0);
        self.ordered_by(|var| {
            let disagrees = (relaxed.values[var] - best[var].to_f64()).abs() > ROUNDING;
            let certainty = if disagrees { 0.3 } else { 1.0 + cost_of(var) / small };
            certainty * rng.f64_inclusive().sqrt()
        })
    }

    fn ordered_by(&self, mut key: impl FnMut(Var) -> f64) -> Vec<Var> {
        let mut keyed = Vec::from_iter(self.decisions.iter().map(|&var| (key(var), var)));
        keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
        keyed.into_iter().map(|(_, var)| var).collect()
    }

    /// Breadth first through the short gates, from one random decision after another.
    fn by_closeness(&self, rng: &mut Rng) -> Vec<Var> {
        let mut is_seen = vec![false; self.gates_of.len()];
        let mut order = Vec::new();
        let mut next = 0;
        for seed in self.ordered_by(|_| rng.f64_inclusive()) {
            order.extend((!std::mem::replace(&mut is_seen[seed], true)).then_some(seed));
            while let Some(&var) = order.get(next) {
                next += 1;
                let scopes = self.gates_of[var].iter().map(|&gate| &self.scopes[gate]);
                for &other in scopes.filter(|scope| scope.len() <= LONG_GATE).flatten() {
                    order.extend((!std::mem::replace(&mut is_seen[other], true)).then_some(other));
                }
            }
        }
        order
    }

    /// Each next limit is one that is near the last, where there is such a one.
    fn by_limit(&self, rng: &mut Rng) -> Vec<Var> {
        let mut waiting = self.limits.clone();
        rng.shuffle(&mut waiting);
        let mut order: Vec<Var> = Vec::new();
        while let Some(limit) = waiting.pop().filter(|_| order.len() < 4 * self.size()) {
            let first = order.len();
            order.extend(&self.scopes[limit]);
            rng.shuffle(&mut order[first..]);
            let near = order[first..].iter().take(2).flat_map(|&var| &self.gates_of[var]);
            let mut near = near.filter(|&&gate| self.scopes[gate].len() > LONG_GATE);
            let position = near.find_map(|gate| waiting.iter().rposition(|it| it == gate));
            if let Some(position) = position {
                let last = waiting.len() - 1;
                waiting.swap(position, last);
            }
        }
        order
    }
}
