//! Which limits bind: without that limit alone, the optimum would be better.
//!
//! With whole choices the slack does not tell: 990 of 1,000 may bind, and 1,000 of 1,000 may not. So
//! each answer has a proof. A better solution that breaks one limit shows that it binds, and is
//! looked for among flips of one or two elements too. An optimum that is no better without some limits shows that
//! none of them does, which is *group testing*. The effort is small and counted in steps, and what it
//! does not settle stays open.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};

use super::neighbours::Neighbours;
use crate::engine::{Proof, Solver, Verdict, Wishes};
use crate::lower::Lit;
use crate::model::{Clause, Demand, Direction, Inequality, Mode, Realization, TermId};
use crate::number::Number;
use crate::reason::flips::Flips;
use crate::reason::{Allowance, Outcome, Reasoner, Status};

/// The steps for flips of one element, and for flips of two. The first get more for each term of the problem.
const FLIP_STEPS: usize = 200_000;
const FLIP_STEPS_PER_TERM: usize = 4;
/// The most solves, and the most terms that their problems may have together.
const MOST_SOLVES: usize = 8;
const MOST_TERMS: usize = 20_000;
/// After so many solves without a proof, the problem is too hard for more.
const MOST_FAILURES: usize = 2;
/// The steps of each method in one solve.
const SOLVE_STEPS: u64 = 150_000;
/// The same, where there is an allowance for what is still open.
const SETTLING_STEPS: u64 = 16_000_000;

/// One limit, however often it is stated.
#[derive(Default)]
struct DistinctLimit {
    demands: Vec<Demand>,
    /// For each statement of it, that it holds or is waived.
    kept: Vec<Lit>,
    binds: Option<bool>,
    /// Whether only routine rules state it, so that it is the last to get a solve.
    is_routine: bool,
}

/// What makes two statements one limit.
#[derive(PartialEq, Eq, Hash)]
struct Identity {
    used: TermId,
    direction: Direction,
    bound: Result<Number, TermId>,
}

/// The rules as limits, and all else that they ask.
#[derive(Default)]
struct Split {
    limits: Vec<DistinctLimit>,
    rest: Vec<Lit>,
}

impl Reasoner<'_> {
    /// Notes in an outcome which limits bind, if it has one realization, and that is the optimum.
    pub fn find_binding(&mut self, outcome: &mut Outcome) {
        let [best] = &outcome.realizations[..] else { return };
        let is_optimum =
            outcome.status == Status::Optimal && self.setting.objective.mode == Mode::Lex;
        if !is_optimum || self.setting.limits(best).is_empty() {
            return;
        }
        let mut split = self.distinct_limits(best);
        let mut values = self.values_of(best);
        let scores = self.query(&[], &self.objectives).scores(&values);
        let size: usize = self.problem().gates.iter().map(|gate| gate.inputs().len()).sum();
        let flips = Flips::new(self.problem(), &mut values, &self.objectives);
        let limits = split.limits.iter().map(|limit| &limit.kept[..]);
        let mut neighbours = Neighbours::new(flips, self.leaves(), &split.rest, limits);
        split.note_binding(neighbours.by_one_flip(FLIP_STEPS + FLIP_STEPS_PER_TERM * size));
        if !split.open().is_empty() {
            split.note_binding(neighbours.by_two_flips(FLIP_STEPS));
        }
        self.try_solves(&mut split, &scores, MOST_SOLVES.min(MOST_TERMS / size.max(1)));
        outcome.binding = Some(split.binding().collect());
    }

    /// Goes on where [`Self::find_binding`] has ended, with a solve for each limit that someone chose.
    pub fn settle_binding(&mut self, outcome: &mut Outcome, allowance: &mut Allowance) {
        let (Some(binding), [best]) = (&mut outcome.binding, &outcome.realizations[..]) else {
            return;
        };
        let mut split = self.distinct_limits(best);
        let mut open = split.open();
        open.retain(|&it| {
            !split.limits[it].is_routine && !binding.contains_key(&split.limits[it].demands[0])
        });
        let start = self.values_of(best);
        let scores = self.query(&[], &self.objectives).scores(&start);
        let binds = |&limit: &usize, solver: &Solver| {
            let required = split.without(&[limit]);
            let query = self.query(&required, &self.objectives);
            let verdict = solver.search(query, Wishes { start: Some(&start), ..Wishes::default() });
            let found = verdict.solution()?;
            let has_no_optimum = verdict.open().is_some_and(|open| open.why.rules_out_optimum());
            if has_no_optimum || query.scores(&found.values) < scores {
                return Some(true);
            }
            let is_as_sure = found.proof == Proof::Exact || outcome.numeric;
            (matches!(verdict, Verdict::Optimal(_)) && is_as_sure).then_some(false)
        };
        let answers = allowance.answers(&open, &self.solver.hurried(SETTLING_STEPS), binds);
        for (limit, binds) in open.into_iter().zip(answers) {
            split.limits[limit].binds = binds;
        }
        binding.extend(split.binding());
    }

    /// The split, with what is known of each limit without a search.
    fn distinct_limits(&mut self, best: &Realization) -> Split {
        let mut split = self.split(best);
        let stated = self.setting.limits(best).into_iter();
        let telling = stated.filter(|(rule, _)| !self.setting.model.is_routine(rule));
        let telling = FxHashSet::from_iter(telling.map(|(_, limit)| limit.demand));
        for limit in &mut split.limits {
            limit.is_routine = !limit.demands.iter().any(|demand| telling.contains(demand));
            // No choice can break it.
            limit.binds = limit.kept.iter().all(|&lit| lit == Lit::TRUE).then_some(false);
        }
        split
    }

    /// Takes the rules apart as [`Setting::limits`](crate::model::Setting::limits) does. All the
    /// literals together say just what the rules do.
    fn split(&mut self, best: &Realization) -> Split {
        let terms = &self.setting.model.terms;
        let mut split = Split { rest: self.lowering.background().to_vec(), ..Split::default() };
        let mut clauses = Vec::new();
        for (rule, &holds) in self.setting.rules.iter().zip(&self.lowering.rules) {
            match rule.clause(terms) {
                Some(clause) => clauses.push(clause),
                None => split.rest.push(holds),
            }
        }
        // For each demand, what waives it in each place that makes it.
        let mut waivers = BTreeMap::<Demand, Vec<Lit>>::new();
        let mut waived = Lit::FALSE;
        let mut positions = FxHashMap::default();
        loop {
            for clause in clauses {
                let waiver = self.waiver(&clause, waived);
                if clause.is_in_force(best) {
                    waivers.entry(clause.then).or_default().push(waiver);
                } else {
                    split.rest.push(self.met_unless(clause.then, waiver));
                }
            }
            let Some((demand, all)) = waivers.pop_last() else { return split };
            waived = self.lowering.circuit.and(all);
            clauses = demand.clauses(terms, best);
            if let Some(inequality) = demand.inequality(terms) {
                let next = split.limits.len();
                let position = *positions.entry(self.identity(inequality)).or_insert(next);
                split.limits.resize_with(next.max(position + 1), DistinctLimit::default);
                split.limits[position].demands.push(demand);
                split.limits[position].kept.push(self.met_unless(demand, waived));
            } else if clauses.is_empty() {
                split.rest.push(self.met_unless(demand, waived));
            }
        }
    }

    fn met(&mut self, demand: Demand) -> Lit {
        self.lowering.formula(demand.formula).is(demand.truth)
    }

    fn met_unless(&mut self, demand: Demand, waiver: Lit) -> Lit {
        let met = self.met(demand);
        self.lowering.circuit.or([met, waiver])
    }

    /// That a clause is waived, by its own exceptions or with the demand that it is part of.
    fn waiver(&mut self, clause: &Clause, inherited: Lit) -> Lit {
        let own = Vec::from_iter(clause.unless.iter().map(|&demand| self.met(demand)));
        self.lowering.circuit.or(own.into_iter().chain([inherited]))
    }

    fn identity(&self, Inequality { used, direction, bound, .. }: Inequality) -> Identity {
        let constant = self.setting.model.terms.constant(bound);
        Identity { used, direction, bound: constant.cloned().ok_or(bound) }
    }

    /// Solves without all the limits that are open, and then without fewer.
    fn try_solves(&self, split: &mut Split, scores: &[Number], most: usize) {
        let (routine, telling): (Vec<usize>, Vec<usize>) =
            split.open().into_iter().partition(|&limit| split.limits[limit].is_routine);
        let mut routine = Some(routine).filter(|it| !it.is_empty());
        let mut groups = VecDeque::from_iter(Some(telling).filter(|it| !it.is_empty()));
        let solver = Solver::brief(&self.solver.budget, SOLVE_STEPS);
        let mut failures = 0;
        for _ in 0..most {
            if failures == MOST_FAILURES {
                return;
            }
            let Some(group) = groups.pop_front().or_else(|| routine.take()) else { return };
            let required = split.without(&group);
            let query = self.query(&required, &self.objectives);
            let verdict = solver.solve(query);
            failures += usize::from(!verdict.is_proof());
            let Some(found) = verdict.solution() else { continue };
            if query.scores(&found.values).as_slice() < scores {
                let (broken, kept): (Vec<usize>, Vec<usize>) =
                    group.iter().partition(|&&limit| !split.limits[limit].is_kept(&found.values));
                match broken[..] {
                    // Only a numeric proof can have missed this.
                    [] => return,
                    [only] => split.limits[only].binds = Some(true),
                    _ => groups.extend(broken.iter().map(|&limit| vec![limit])),
                }
                if !kept.is_empty() {
                    groups.push_front(kept);
                }
            } else if matches!(verdict, Verdict::Optimal(_)) {
                for limit in group {
                    split.limits[limit].binds = Some(false);
                }
            } else if let [only] = group[..] {
                // A proof that there is no optimum, though the model with this limit has one.
                split.limits[only].binds = verdict.is_proof().then_some(true);
            } else {
                groups.extend(group.iter().map(|&limit| vec![limit]));
            }
        }
    }
}

impl DistinctLimit {
    fn is_kept(&self, values: &[Number]) -> bool {
        self.kept.iter().all(|lit| lit.holds(values))
    }
}

impl Split {
    /// The positions of the limits that are not settled.
    fn open(&self) -> Vec<usize> {
        (0..self.limits.len()).filter(|&limit| self.limits[limit].binds.is_none()).collect()
    }

    /// Whether each demand binds, of those that are settled.
    fn binding(&self) -> impl Iterator<Item = (Demand, bool)> {
        self.limits
            .iter()
            .flat_map(|limit| limit.demands.iter().filter_map(|&it| Some((it, limit.binds?))))
    }

    fn note_binding(&mut self, positions: Vec<usize>) {
        for position in positions {
            self.limits[position].binds = Some(true);
        }
    }

    /// What is left to hold without the limits at some ascending positions.
    fn without(&self, dropped: &[usize]) -> Vec<Lit> {
        let mut required = self.rest.clone();
        for (position, limit) in self.limits.iter().enumerate() {
            if dropped.binary_search(&position).is_err() {
                required.extend(&limit.kept);
            }
        }
        required
    }
}

#[cfg(test)]
mod tests {
    use crate::reason::Allowance;
    use crate::reason::testing::ask;

    /// Whether each limit binds, in order. A solve for each must find the same.
    fn binding(text: &str) -> Vec<Option<bool>> {
        ask(text, |reasoner, _| {
            let mut outcome = reasoner.solve(1);
            reasoner.find_binding(&mut outcome);
            let binding = outcome.binding.replace(Default::default()).unwrap();
            reasoner.settle_binding(&mut outcome, &mut Allowance(u64::MAX));
            assert_eq!(outcome.binding.as_ref(), Some(&binding));
            let limits = reasoner.setting.limits(&outcome.realizations[0]);
            limits.iter().map(|(_, limit)| binding.get(&limit.demand).copied()).collect()
        })
    }

    const TASKS: &str = "attribute cost; attribute days; attribute value; maximize value;
        task A { cost = 9; days = 4; value = 5; } task B { cost = 8; value = 3; }";

    #[test]
    fn a_limit_with_room_may_bind_and_a_full_one_may_not() {
        let text = format!("{TASKS} constraint cost <= 12 and days <= 4;");
        assert_eq!(binding(&text), [Some(true), Some(false)]);
    }

    #[test]
    fn limits_that_only_hold_back_together_do_not_bind() {
        let text = format!("{TASKS} constraint cost <= 12; constraint cost + days <= 14;");
        assert_eq!(binding(&text), [Some(false), Some(false)]);
    }

    #[test]
    fn a_limit_that_is_stated_twice_is_one() {
        let text = format!("{TASKS} constraint cost <= 12; constraint A implies 12 >= cost;");
        assert_eq!(binding(&text), [Some(true), Some(true)]);
    }

    #[test]
    fn a_limit_without_which_there_is_no_optimum_binds() {
        let text = "var x: real; constraint x >= 0; constraint x <= 5; maximize x;";
        assert_eq!(binding(text), [Some(false), Some(true)]);
    }
}
