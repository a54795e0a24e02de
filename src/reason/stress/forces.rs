//! Which way each estimate pushes what somebody wants low: polarity, with the slopes of linear sums.
//!
//! A term is made of linear sums, joined by `min`, `max`, `if`, comparisons and logic. Each sum is
//! wanted low, high, or either. If moving an estimate one way helps every sum or leaves it as it is,
//! it cannot hurt the whole. So that end of its interval is as good as any other value.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::estimates::{EstimateId, Estimates};
use crate::model::{NodeId, Term, TermId, Terms};
use crate::number::Number;
use crate::syntax::tree::Comparison;

/// What one sum that is wanted low gains if an estimate is off by all of itself.
#[derive(Clone)]
pub struct Force {
    pub estimate: EstimateId,
    /// Whatever the states of its nodes.
    constant: Number,
    slopes: SmallVec<[Slope; 1]>,
}

/// The part of a force that goes with the state of one stage's node.
#[derive(Clone)]
struct Slope {
    estimate: EstimateId,
    stage: usize,
    satisfied: Number,
    denied: Number,
}

/// Where some forces push an estimate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Push {
    Nowhere,
    Down,
    Up,
    /// The best value may lie inside the interval.
    BothWays,
}

/// The forces on a sum that is wanted low.
#[derive(Default)]
pub struct OnSum {
    /// The forces of the sum's linear part, in order of estimate.
    pub linear: Vec<Force>,
    /// The forces of the sums within its other parts.
    pub nested: Vec<Force>,
}

/// Which values of a term are wanted. For a formula, low is false.
#[derive(Clone, Copy, Default)]
struct Wish {
    low: bool,
    high: bool,
}

/// Terms that are not linear in the estimates, and what is wanted of each.
#[derive(Default)]
struct Wishes(BTreeMap<TermId, Wish>);

/// A term that is linear in the estimates of one node, and takes nothing else from its state.
#[derive(Clone)]
struct Local {
    node: NodeId,
    slopes: SmallVec<[Slope; 1]>,
}

/// Finds the forces on the terms of one model.
pub struct Forces<'a> {
    terms: &'a Terms,
    estimates: &'a Estimates,
    locals: FxHashMap<TermId, Local>,
}

impl Force {
    /// How strong it is if the estimate's nodes have these states, by stage.
    pub fn at(&self, states: &[bool]) -> Number {
        let slopes = self.slopes.iter().map(|slope| {
            if states[slope.stage] { slope.satisfied.clone() } else { slope.denied.clone() }
        });
        &self.constant + &slopes.sum()
    }

    /// The force on the negation of its sum, in a realization whose nodes have these states.
    pub fn opposed(&self, states: &[bool]) -> Self {
        Self { estimate: self.estimate, constant: -&self.at(states), slopes: SmallVec::new() }
    }

    /// The force on its sum less the same sum in a realization whose nodes have these states.
    pub fn relative_to(self, states: &[bool]) -> Self {
        Self { constant: &self.constant - &self.at(states), ..self }
    }
}

impl Push {
    /// Where some forces of one estimate push it, if its nodes have these states.
    pub fn of(forces: &[Force], states: &[bool]) -> Self {
        let mut strengths = forces.iter().map(|force| force.at(states));
        let is_down = strengths.clone().any(|strength| strength.is_positive());
        let is_up = strengths.any(|strength| strength.is_negative());
        match (is_down, is_up) {
            (false, false) => Self::Nowhere,
            (true, false) => Self::Down,
            (false, true) => Self::Up,
            (true, true) => Self::BothWays,
        }
    }

    /// The end of an interval that it leads to, if it is one way.
    pub fn end(self, share: &Number) -> Option<Number> {
        match self {
            Self::Down => Some(-share),
            Self::Up => Some(share.clone()),
            Self::Nowhere | Self::BothWays => None,
        }
    }
}

/// Forces by their estimates.
pub fn grouped(forces: impl IntoIterator<Item = Force>) -> BTreeMap<EstimateId, Vec<Force>> {
    let mut grouped = BTreeMap::<_, Vec<_>>::new();
    for force in forces {
        grouped.entry(force.estimate).or_default().push(force);
    }
    grouped
}

impl Slope {
    fn times(&self, factor: &Number) -> Self {
        Self { satisfied: &self.satisfied * factor, denied: &self.denied * factor, ..*self }
    }
}

impl Wish {
    const LOW: Self = Self { low: true, high: false };
    const HIGH: Self = Self { low: false, high: true };
    const EITHER: Self = Self { low: true, high: true };

    fn reversed(self) -> Self {
        Self { low: self.high, high: self.low }
    }
}

impl Wishes {
    fn add(&mut self, term: TermId, wish: Wish) {
        let known = self.0.entry(term).or_default();
        known.low |= wish.low;
        known.high |= wish.high;
    }
}

impl<'a> Forces<'a> {
    pub fn new(terms: &'a Terms, estimates: &'a Estimates) -> Self {
        let mut locals = FxHashMap::default();
        for (estimate, each) in estimates.all.iter_enumerated() {
            for (stage, value) in each.values.iter().enumerate() {
                let satisfied = value.satisfied.clone();
                let slope = Slope { estimate, stage, satisfied, denied: value.denied.clone() };
                locals.insert(value.term, Local { node: value.node, slopes: smallvec![slope] });
            }
        }
        let mut forces = Self { terms, estimates, locals };
        for term in terms.all().indices().filter(|&term| estimates.affect(term)) {
            if !forces.locals.contains_key(&term)
                && let Some(local) = forces.derived(term)
            {
                forces.locals.insert(term, local);
            }
        }
        forces
    }

    /// What makes `cost = 8 * A.days`, in the body of `A`, linear in the estimate of `days`.
    fn derived(&self, term: TermId) -> Option<Local> {
        let mut affected = self.terms[term].operands().filter(|&part| self.estimates.affect(part));
        let node = self.locals.get(&affected.next()?)?.node;
        if !affected.all(|part| self.locals.get(&part).is_some_and(|local| local.node == node)) {
            return None;
        }
        let slopes_of =
            |part: TermId| self.locals.get(&part).into_iter().flat_map(|own| &own.slopes);
        let slopes = match self.terms[term] {
            Term::Sum(ref parts) => {
                let scaled = |(factor, part): &'a (Number, TermId)| {
                    slopes_of(*part).map(move |slope| slope.times(factor))
                };
                parts.iter().flat_map(scaled).collect()
            }
            Term::If([condition, then, otherwise]) if condition == node.term() => {
                let then =
                    slopes_of(then).map(|slope| Slope { denied: Number::ZERO, ..slope.clone() });
                let otherwise = slopes_of(otherwise);
                then.chain(
                    otherwise.map(|slope| Slope { satisfied: Number::ZERO, ..slope.clone() }),
                )
                .collect()
            }
            _ => return None,
        };
        Some(Local { node, slopes: merged(slopes) })
    }

    /// The forces on a sum of terms times factors that is wanted low.
    pub fn on_sum(&self, parts: &[(Number, TermId)]) -> OnSum {
        let mut wishes = Wishes::default();
        let linear = self.linear(parts, &mut wishes);
        OnSum { linear, nested: self.within(wishes) }
    }

    /// The forces on some formulas that are wanted to hold.
    pub fn on_formulas(&self, formulas: impl IntoIterator<Item = TermId>) -> Vec<Force> {
        self.within(Wishes(formulas.into_iter().map(|formula| (formula, Wish::HIGH)).collect()))
    }

    /// Multiplies out a sum that is wanted low, and adds a wish for each part that is not linear.
    fn linear(&self, parts: &[(Number, TermId)], wishes: &mut Wishes) -> Vec<Force> {
        let mut pending = BTreeMap::<TermId, Number>::new();
        let add = |pending: &mut BTreeMap<_, Number>,
                   parts: &[(Number, TermId)],
                   scale: &Number| {
            for (factor, part) in parts.iter().filter(|(_, part)| self.estimates.affect(*part)) {
                *pending.entry(*part).or_default() += &(factor * scale);
            }
        };
        add(&mut pending, parts, &Number::ONE);
        let mut slopes = SmallVec::new();
        while let Some((term, scale)) = pending.pop_last() {
            match (self.locals.get(&term), &self.terms[term]) {
                _ if scale.is_zero() => {}
                (Some(local), _) => slopes.extend(local.slopes.iter().map(|own| own.times(&scale))),
                (None, Term::Sum(parts)) => add(&mut pending, parts, &scale),
                (None, _) => {
                    wishes.add(term, if scale.is_positive() { Wish::LOW } else { Wish::HIGH })
                }
            }
        }
        let force = |slopes: &[Slope]| Force {
            estimate: slopes[0].estimate,
            constant: Number::ZERO,
            slopes: slopes.into(),
        };
        merged(slopes).chunk_by(|a, b| a.estimate == b.estimate).map(force).collect()
    }

    /// Hands wishes down, each term after all that use it, and gathers the forces on the sums there.
    fn within(&self, mut wishes: Wishes) -> Vec<Force> {
        let mut forces = Vec::new();
        while let Some((id, wish)) = wishes.0.pop_last() {
            if !self.estimates.affect(id) {
                continue;
            }
            let term = &self.terms[id];
            let mut on_sum =
                |wishes: &mut Wishes, wish: Wish, added: TermId, taken: Option<TermId>| {
                    let signs = [(wish.low, 1), (wish.high, -1)].into_iter().filter(|sign| sign.0);
                    for (_, sign) in signs {
                        let mut parts = vec![(Number::from(sign), added)];
                        parts.extend(taken.map(|taken| (Number::from(-sign), taken)));
                        forces.extend(self.linear(&parts, wishes));
                    }
                };
            match *term {
                _ if self.locals.contains_key(&id) => on_sum(&mut wishes, wish, id, None),
                Term::Sum(_) => on_sum(&mut wishes, wish, id, None),
                Term::Compare(comparison, [left, right]) => {
                    let of_difference = match comparison {
                        Comparison::Greater | Comparison::AtLeast => wish,
                        Comparison::Less | Comparison::AtMost => wish.reversed(),
                        Comparison::Equal | Comparison::Unequal => Wish::EITHER,
                    };
                    on_sum(&mut wishes, of_difference, left, Some(right));
                }
                Term::Not(formula) => wishes.add(formula, wish.reversed()),
                Term::Iff([a, b]) => {
                    wishes.add(a, Wish::EITHER);
                    wishes.add(b, Wish::EITHER);
                }
                Term::If([condition, then, otherwise]) => {
                    wishes.add(condition, Wish::EITHER);
                    wishes.add(then, wish);
                    wishes.add(otherwise, wish);
                }
                Term::And(_) | Term::Or(_) | Term::Count(_) | Term::Min(_) | Term::Max(_) => {
                    for operand in term.operands() {
                        wishes.add(operand, wish);
                    }
                }
                Term::Bool(_)
                | Term::Number(_)
                | Term::Node(_)
                | Term::Var(..)
                | Term::InScenario(_)
                | Term::Changed(_)
                | Term::Added(_)
                | Term::Moved(_) => {}
            }
        }
        forces
    }
}

/// In order of estimate and stage, with one slope for each.
fn merged(mut slopes: SmallVec<[Slope; 1]>) -> SmallVec<[Slope; 1]> {
    slopes.sort_by_key(|slope| (slope.estimate, slope.stage));
    slopes.dedup_by(|next, kept| {
        let is_same = next.estimate == kept.estimate && next.stage == kept.stage;
        if is_same {
            kept.satisfied += &next.satisfied;
            kept.denied += &next.denied;
        }
        is_same
    });
    slopes
}
