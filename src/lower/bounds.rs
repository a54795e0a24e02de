//! The least and the greatest value that the rules allow each number.
//!
//! This is feasibility-based bound tightening: in `x + y <= 10`, a least `y` gives a greatest `x`. Each
//! bound is exact and holds in every solution. A few passes are made, since they need not converge.

use rustc_hash::FxHashMap;

use super::{Gate, Linear, Lit, Problem, Var};
use crate::model::Sort;
use crate::number::Number;

/// Passes go forwards and backwards in turn, so a chain in either order takes one.
const MOST_PASSES: usize = 8;

/// The values that one variable may take. A missing bound is infinite.
#[derive(Clone, Debug)]
pub struct Domain {
    pub lower: Option<Number>,
    pub upper: Option<Number>,
    /// Its values are whole multiples of this, if they are discrete.
    pub step: Option<Number>,
}

impl Domain {
    /// All that a sort allows.
    pub fn of_sort(sort: Sort) -> Self {
        Self {
            lower: (sort == Sort::Bool).then_some(Number::ZERO),
            upper: (sort == Sort::Bool).then_some(Number::ONE),
            step: (sort != Sort::Real).then_some(Number::ONE),
        }
    }

    /// Whether it has both bounds.
    pub fn is_bounded(&self) -> bool {
        self.lower.is_some() && self.upper.is_some()
    }

    /// Keeps `factor * value <= room`, and tells whether that is news.
    fn keep_within(&mut self, factor: &Number, room: &Number) -> bool {
        let bound = room / factor;
        let is_whole = self.step == Some(Number::ONE);
        if factor.is_positive() {
            let bound = if is_whole { bound.floor() } else { bound };
            let is_news = self.upper.as_ref().is_none_or(|upper| bound < *upper);
            self.upper = if is_news { Some(bound) } else { self.upper.take() };
            return is_news;
        }
        let bound = if is_whole { bound.ceil() } else { bound };
        let is_news = self.lower.as_ref().is_none_or(|lower| bound > *lower);
        self.lower = if is_news { Some(bound) } else { self.lower.take() };
        is_news
    }

    /// The least domain that has the values of both.
    fn hull(self, other: Self) -> Self {
        Self {
            lower: self.lower.zip(other.lower).map(|(a, b)| a.min(b)),
            upper: self.upper.zip(other.upper).map(|(a, b)| a.max(b)),
            step: self.step.zip(other.step).map(|(a, b)| a.gcd(&b)),
        }
    }

    /// The least that a factor times its variable can be.
    fn least_times(&self, factor: &Number) -> Option<Number> {
        let end = if factor.is_positive() { &self.lower } else { &self.upper };
        Some(factor * end.as_ref()?)
    }

    /// The values of a sum, given the domain of each variable.
    pub fn of_sum(sum: &Linear, domains: &[Self]) -> Self {
        let least = |sign: &Number| {
            let parts =
                sum.terms.iter().map(|(var, factor)| domains[*var].least_times(&(factor * sign)));
            Some(&sum.constant + &(sign * &parts.sum::<Option<Number>>()?))
        };
        let mut steps =
            sum.terms.iter().map(|(var, factor)| Some(factor * domains[*var].step.as_ref()?));
        let step = steps.try_fold(sum.constant.abs(), |step, other| Some(step.gcd(&other?)));
        Self { lower: least(&Number::ONE), upper: least(&Number::from(-1)), step }
    }
}

/// The domain of each variable, from its sort and the rules.
pub fn domains(problem: &Problem) -> Vec<Domain> {
    let mut domains = Vec::from_iter(problem.sorts.iter().copied().map(Domain::of_sort));
    tighten(problem, &Cases::of(problem), &mut domains);
    domains
}

/// Narrows the domains of the numbers.
pub fn tighten(problem: &Problem, cases: &Cases, domains: &mut [Domain]) {
    if problem.is_boolean() {
        return;
    }
    cases.bound(domains);
    let mut constraints =
        Vec::from_iter(problem.gates.iter().filter_map(|gate| at_most_zero(gate, Lit::TRUE)));
    for _ in 0..MOST_PASSES {
        bound_choices(problem, domains);
        let news = constraints.iter().filter(|sum| bound_by(sum, problem, domains)).count();
        if news == 0 {
            break;
        }
        constraints.reverse();
    }
    bound_choices(problem, domains);
}

/// The sum that a comparison keeps at or below zero if a literal holds. Strictness is given up.
fn at_most_zero(gate: &Gate, holding: Lit) -> Option<Linear> {
    match gate {
        Gate::Compare { out, sum, .. } if *out == holding => Some((**sum).clone()),
        Gate::Compare { out, sum, .. } if *out == !holding => Some(sum.times(&Number::from(-1))),
        _ => None,
    }
}

/// Bounds each number in a sum that is at most zero, and tells whether any bound is new.
fn bound_by(sum: &Linear, problem: &Problem, domains: &mut [Domain]) -> bool {
    let parts =
        Vec::from_iter(sum.terms.iter().map(|(var, factor)| domains[*var].least_times(factor)));
    let unbounded = parts.iter().filter(|part| part.is_none()).count();
    let least = &sum.constant + &parts.iter().flatten().cloned().sum();
    let mut is_news = false;
    for ((var, factor), own) in sum.terms.iter().zip(parts) {
        let are_others_bounded = unbounded == usize::from(own.is_none());
        if are_others_bounded && problem.sorts[*var] != Sort::Bool {
            is_news |= domains[*var].keep_within(factor, &(&own.unwrap_or_default() - &least));
        }
    }
    is_news
}

/// The output of a choice has the values of its branches.
fn bound_choices(problem: &Problem, domains: &mut [Domain]) {
    for gate in &problem.gates {
        if let Gate::Choice { out, branches, .. } = gate {
            let [a, b] = branches.each_ref().map(|branch| Domain::of_sum(branch, domains));
            domains[out.var()] = a.hull(b);
        }
    }
}

/// The bounds that a number has if a literal holds, as from `requires x <= 9;` or `otherwise x == 0;`.
#[derive(Debug, Default)]
pub struct Cases(FxHashMap<(Lit, Var), Domain>);

impl Cases {
    /// Reads the clauses of two literals.
    pub fn of(problem: &Problem) -> Self {
        if problem.is_boolean() {
            return Self::default();
        }
        let definitions = problem.definitions();
        let definition = |lit: Lit| Some(&problem.gates[definitions[lit.var()]?]);
        let mut in_case = FxHashMap::<(Lit, Var), Domain>::default();
        for gate in &problem.gates {
            let Gate::And { out: Lit::FALSE, inputs } = gate else { continue };
            let [a, b] = inputs[..] else { continue };
            for [case, implied] in [[a, !b], [b, !a]] {
                let consequences = match definition(implied) {
                    Some(Gate::And { out, inputs }) if *out == implied => &inputs[..],
                    _ => &[implied],
                };
                for sum in
                    consequences.iter().filter_map(|&lit| at_most_zero(definition(lit)?, lit))
                {
                    if let [(var, factor)] = &sum.terms[..] {
                        let domain = in_case
                            .entry((case, *var))
                            .or_insert(Domain::of_sort(problem.sorts[*var]));
                        domain.keep_within(factor, &-&sum.constant);
                    }
                }
            }
        }
        Self(in_case)
    }

    /// The greatest value of a sum if a literal holds; `None` if there is no such bound.
    pub fn most(&self, case: Lit, sum: &Linear, domains: &[Domain]) -> Option<Number> {
        let most_of = |(var, factor): &(Var, Number)| {
            let known = [&domains[*var]].into_iter().chain(self.0.get(&(case, *var)));
            Some(-&known.filter_map(|domain| domain.least_times(&-factor)).max()?)
        };
        Some(&sum.constant + &sum.terms.iter().map(most_of).sum::<Option<Number>>()?)
    }

    /// Bounds each number that is limited both if a literal holds and if it fails.
    fn bound(&self, domains: &mut [Domain]) {
        for (&(case, var), domain) in &self.0 {
            let Some(other) = self.0.get(&(!case, var)) else { continue };
            let Domain { lower, upper, .. } = domain.clone().hull(other.clone());
            if let Some(lower) = lower {
                domains[var].keep_within(&Number::from(-1), &-&lower);
            }
            if let Some(upper) = upper {
                domains[var].keep_within(&Number::ONE, &upper);
            }
        }
    }
}
