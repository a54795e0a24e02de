//! What the rules ask of one realization, taken apart down to its limits.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Claim, Realization, Rule, Setting, Term, TermId, Terms};
use crate::syntax::tree::Comparison;

/// That a formula is true, or that it is false. Its parts sort before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Demand {
    pub formula: TermId,
    pub truth: bool,
}

/// A demand that is waived if any of some others is met.
pub struct Clause {
    pub unless: Vec<Demand>,
    pub then: Demand,
}

/// The side from which a limit bounds a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    AtMost,
    Below,
    AtLeast,
    Above,
}

/// A comparison of sizes, turned so that a constant side is the bound.
#[derive(Clone, Copy, Debug)]
pub struct Inequality {
    pub demand: Demand,
    pub used: TermId,
    pub direction: Direction,
    pub bound: TermId,
}

/// For each limit that was settled, whether the optimum is better without it.
pub type Binding = FxHashMap<Demand, bool>;

impl Direction {
    /// Whether more use would break the limit.
    pub fn is_upper(self) -> bool {
        matches!(self, Self::AtMost | Self::Below)
    }

    /// Whether the bound itself is out of reach.
    pub fn is_strict(self) -> bool {
        matches!(self, Self::Below | Self::Above)
    }

    /// How the use must compare with the bound.
    pub fn sign(self) -> &'static str {
        match self {
            Self::AtMost => "<=",
            Self::Below => "<",
            Self::AtLeast => ">=",
            Self::Above => ">",
        }
    }

    fn new(is_upper: bool, is_strict: bool) -> Self {
        match (is_upper, is_strict) {
            (true, false) => Self::AtMost,
            (true, true) => Self::Below,
            (false, false) => Self::AtLeast,
            (false, true) => Self::Above,
        }
    }
}

impl Demand {
    /// That a formula is true.
    pub fn of(formula: TermId) -> Self {
        Self { formula, truth: true }
    }

    fn is_met(self, realization: &Realization) -> bool {
        realization.holds(self.formula) == self.truth
    }

    /// Clauses that together say the same. None if no limit can be among them.
    ///
    /// Of alternatives, one that the realization meets is the demand, and the others waive it.
    pub fn clauses(self, terms: &Terms, realization: &Realization) -> Vec<Clause> {
        if !terms.facts(self.formula).has_comparison {
            return Vec::new();
        }
        let like = |formula| Self { formula, ..self };
        let plain = |then| Clause { unless: Vec::new(), then };
        match (&terms[self.formula], self.truth) {
            (&Term::Not(formula), truth) => vec![plain(Self { formula, truth: !truth })],
            (Term::And(all), true) | (Term::Or(all), false) => {
                all.iter().map(|&formula| plain(like(formula))).collect()
            }
            (Term::Or(any), true) | (Term::And(any), false) => {
                let mut unless = Vec::from_iter(any.iter().copied().map(like));
                let met = unless.iter().position(|other| other.is_met(realization));
                Vec::from_iter(met.map(|met| Clause { then: unless.remove(met), unless }))
            }
            (&Term::If([formula, then, otherwise]), _) => vec![
                Clause { unless: vec![Self { formula, truth: false }], then: like(then) },
                Clause { unless: vec![Self::of(formula)], then: like(otherwise) },
            ],
            _ => Vec::new(),
        }
    }

    /// `None` unless it is a `<`, `<=`, `>` or `>=` that the user wrote, as `atmostone` is not.
    pub fn inequality(self, terms: &Terms) -> Option<Inequality> {
        let Term::Compare(comparison, [left, right]) = terms[self.formula] else { return None };
        terms.written_sides(self.formula)?;
        let written = match comparison {
            Comparison::Less => Direction::Below,
            Comparison::AtMost => Direction::AtMost,
            Comparison::Greater => Direction::Above,
            Comparison::AtLeast => Direction::AtLeast,
            Comparison::Equal | Comparison::Unequal => return None,
        };
        let is_upper = written.is_upper() == self.truth;
        let is_strict = written.is_strict() == self.truth;
        Some(if terms.constant(left).is_some() {
            let direction = Direction::new(!is_upper, is_strict);
            Inequality { demand: self, used: right, direction, bound: left }
        } else {
            let direction = Direction::new(is_upper, is_strict);
            Inequality { demand: self, used: left, direction, bound: right }
        })
    }
}

impl Clause {
    /// Whether nothing in a realization waives it.
    pub fn is_in_force(&self, realization: &Realization) -> bool {
        !self.unless.iter().any(|other| other.is_met(realization))
    }
}

impl Rule {
    /// The rule's one comparison, if that keeps a number at most, or at least, at a constant.
    pub fn only_limit(&self, terms: &Terms) -> Option<Inequality> {
        let mut demand = Demand::of(self.deciding_formula()?);
        loop {
            demand = match &terms[demand.formula] {
                &Term::Not(formula) => Demand { formula, truth: !demand.truth },
                Term::And(parts) | Term::Or(parts) => {
                    let mut comparing = parts.iter().filter(|&&it| terms.facts(it).has_comparison);
                    let formula = *comparing.next().filter(|_| comparing.next().is_none())?;
                    Demand { formula, ..demand }
                }
                _ => break,
            };
        }
        let limit = demand.inequality(terms)?;
        (terms.constant(limit.bound).is_some() && !limit.direction.is_strict()).then_some(limit)
    }

    /// A constraint or a prerequisite as a clause, if it has a comparison.
    pub fn clause(&self, terms: &Terms) -> Option<Clause> {
        let formula = self.deciding_formula().filter(|&it| terms.facts(it).has_comparison)?;
        let mut unless = Vec::new();
        if let Claim::Prerequisite { node, when, .. } = self.claim
            && self.throughout.is_none()
        {
            unless.push(Demand { formula: node.term(), truth: !when });
        }
        Some(Clause { unless, then: Demand::of(formula) })
    }
}

impl Setting<'_> {
    /// The inequalities that a realization had to keep, in the order of their rules. One that several
    /// rules share through a `let` comes once, with the first.
    pub fn limits(&self, realization: &Realization) -> Vec<(&Rule, Inequality)> {
        let terms = &self.model.terms;
        let mut first_rules = BTreeMap::new();
        let note = |first_rules: &mut BTreeMap<Demand, usize>, clause: Clause, rule: usize| {
            if clause.is_in_force(realization) {
                let first = first_rules.entry(clause.then).or_insert(rule);
                *first = rule.min(*first);
            }
        };
        for (index, rule) in self.rules.iter().enumerate() {
            if let Some(clause) = rule.clause(terms) {
                note(&mut first_rules, clause, index);
            }
        }
        let mut limits = Vec::new();
        while let Some((demand, rule)) = first_rules.pop_last() {
            limits.extend(demand.inequality(terms).map(|inequality| (rule, inequality)));
            for clause in demand.clauses(terms, realization) {
                note(&mut first_rules, clause, rule);
            }
        }
        limits.sort_by_key(|(rule, inequality)| (*rule, inequality.demand));
        limits.into_iter().map(|(rule, inequality)| (&self.rules[rule], inequality)).collect()
    }
}
