//! Formulas and numbers, as a graph in which a `let` is shared and never expanded.

use std::sync::{Arc, OnceLock};

use super::values::Values;
use std::ops::Index;

use rustc_hash::FxHashSet;

use super::{NodeId, ScenarioId, Sort, TermId, VarId};
use crate::figures::Notation;
use crate::ids::{IndexSlice, IndexVec};
use crate::number::Number;
use crate::source::Span;
use crate::syntax::tree::Comparison;

pub(super) static ZERO: Number = Number::ZERO;
pub(super) static ONE: Number = Number::ONE;

/// A formula or a number, in terms of earlier ones.
#[derive(Clone, Debug)]
pub enum Term {
    Bool(bool),
    Number(Number),
    Node(NodeId),
    Var(VarId, Sort),
    /// Whether the scenario in use is this one or extends it.
    InScenario(ScenarioId),
    Not(TermId),
    And(Box<[TermId]>),
    Or(Box<[TermId]>),
    Iff([TermId; 2]),
    Compare(Comparison, [TermId; 2]),
    If([TermId; 3]),
    /// Numbers, each times a constant.
    Sum(Box<[(Number, TermId)]>),
    Count(Box<[TermId]>),
    Min(Box<[TermId]>),
    Max(Box<[TermId]>),
    /// How many of these nodes differ from the earlier realization.
    Changed(Box<[NodeId]>),
    /// How many of these nodes are satisfied, and were not in the earlier realization.
    Added(Box<[NodeId]>),
    /// Whether any of these states of one task differs from the earlier realization.
    Moved(Box<[NodeId]>),
}

impl Term {
    /// The terms that its value is computed from.
    pub fn operands(&self) -> impl Iterator<Item = TermId> {
        let mut plain: &[TermId] = &[];
        let mut scaled: &[(Number, TermId)] = &[];
        let mut nodes: &[NodeId] = &[];
        match self {
            Self::Bool(_)
            | Self::Number(_)
            | Self::Node(_)
            | Self::Var(..)
            | Self::InScenario(_) => {}
            Self::Not(one) => plain = std::slice::from_ref(one),
            Self::Iff(two) | Self::Compare(_, two) => plain = two,
            Self::If(three) => plain = three,
            Self::And(all) | Self::Or(all) | Self::Count(all) | Self::Min(all) | Self::Max(all) => {
                plain = all
            }
            Self::Sum(parts) => scaled = parts,
            Self::Changed(all) | Self::Added(all) | Self::Moved(all) => nodes = all,
        }
        let scaled = scaled.iter().map(|(_, term)| *term);
        let nodes = nodes.iter().map(|node| node.term());
        plain.iter().copied().chain(scaled).chain(nodes)
    }

    /// Its value from those of its operands, with 0 and 1 for formulas; `None` if it needs more.
    pub fn apply<'a>(&self, value: impl Fn(TermId) -> &'a Number) -> Option<Number> {
        let value = |term: &TermId| value(*term);
        let holds = |term: &TermId| !value(term).is_zero();
        Some(match self {
            Self::Bool(truth) => (*truth).into(),
            Self::Number(number) => number.clone(),
            Self::Not(formula) => (!holds(formula)).into(),
            Self::And(formulas) => formulas.iter().all(holds).into(),
            Self::Or(formulas) => formulas.iter().any(holds).into(),
            Self::Iff([a, b]) => (holds(a) == holds(b)).into(),
            Self::Compare(comparison, [a, b]) => Number::from(match comparison {
                Comparison::Equal => value(a) == value(b),
                Comparison::Unequal => value(a) != value(b),
                Comparison::Less => value(a) < value(b),
                Comparison::AtMost => value(a) <= value(b),
                Comparison::Greater => value(a) > value(b),
                Comparison::AtLeast => value(a) >= value(b),
            }),
            Self::If([condition, then, otherwise]) => {
                value(if holds(condition) { then } else { otherwise }).clone()
            }
            Self::Sum(terms) => terms.iter().map(|(factor, term)| factor * value(term)).sum(),
            Self::Count(formulas) => formulas.iter().map(|formula| holds(formula).into()).sum(),
            Self::Min(terms) => terms.iter().map(value).min()?.clone(),
            Self::Max(terms) => terms.iter().map(value).max()?.clone(),
            Self::Node(_)
            | Self::Var(..)
            | Self::InScenario(_)
            | Self::Changed(_)
            | Self::Added(_)
            | Self::Moved(_) => return None,
        })
    }

    /// The same term of other operands. A node's term must be replaced by a node's.
    pub fn with_operands(&self, replacement: impl Fn(TermId) -> TermId) -> Self {
        let mut term = self.clone();
        let replace = |operand: &mut TermId| *operand = replacement(*operand);
        match &mut term {
            Self::Bool(_)
            | Self::Number(_)
            | Self::Node(_)
            | Self::Var(..)
            | Self::InScenario(_) => {}
            Self::Not(one) => replace(one),
            Self::Iff(two) | Self::Compare(_, two) => two.iter_mut().for_each(replace),
            Self::If(three) => three.iter_mut().for_each(replace),
            Self::And(all) | Self::Or(all) | Self::Count(all) | Self::Min(all) | Self::Max(all) => {
                all.iter_mut().for_each(replace)
            }
            Self::Sum(parts) => parts.iter_mut().for_each(|(_, part)| replace(part)),
            Self::Changed(nodes) | Self::Added(nodes) | Self::Moved(nodes) => nodes
                .iter_mut()
                .for_each(|node| *node = NodeId::new(replacement(node.term()).index())),
        }
        term
    }
}

/// What is known of a term from its operands.
#[derive(Clone, Copy, Debug)]
pub struct Facts {
    pub is_bool: bool,
    pub uses_var: bool,
    /// Whether it needs an earlier realization.
    pub uses_since: bool,
    /// Whether it is read anew in each of the own stages.
    pub is_staged: bool,
    /// Whether it is a comparison of numbers, or a formula that has one.
    pub has_comparison: bool,
    /// Whether it is a percentage as it was written, or a choice or a plain sum of such.
    pub is_percent: bool,
    /// If it is a *choice of constants*, how deep its `if`s nest: 0 for a constant.
    pub choice_depth: Option<u32>,
    /// About how many bits its constants multiply up to.
    pub bits: f32,
}

/// All terms of a model, each after its operands.
#[derive(Debug, Default)]
pub struct Terms {
    terms: IndexVec<TermId, Term>,
    facts: IndexVec<TermId, Facts>,
    numbers: OnceLock<Arc<Values>>,
    /// The comparisons that the user wrote, in order, each with the places of its sides.
    written: Vec<(TermId, [Span; 2])>,
}

impl Terms {
    /// Adds a term whose operands are here already, and works out its facts.
    pub fn push(&mut self, term: Term) -> TermId {
        use Term::*;
        let mut facts = Facts {
            is_bool: self.is_bool(&term),
            uses_var: matches!(term, Var(..)),
            uses_since: matches!(term, Changed(_) | Added(_) | Moved(_)),
            is_staged: false,
            has_comparison: matches!(term, Compare(..)),
            is_percent: self.is_percent(&term),
            choice_depth: self.choice_depth(&term),
            bits: 0.0,
        };
        for operand in term.operands().map(|operand| self.facts[operand]) {
            facts.uses_var |= operand.uses_var;
            facts.uses_since |= operand.uses_since;
            facts.is_staged |= operand.is_staged;
            facts.has_comparison |= facts.is_bool && operand.has_comparison;
            facts.bits = facts.bits.max(if operand.is_bool { 0.0 } else { operand.bits });
        }
        match &term {
            Number(number) => facts.bits = number.bits(),
            Sum(terms) => {
                let bits =
                    terms.iter().map(|(factor, term)| factor.bits() + self.facts[*term].bits);
                facts.bits = bits.fold(0.0, f32::max);
            }
            _ => {}
        }
        self.numbers.take();
        self.facts.push(facts);
        self.terms.push(term)
    }

    /// Says whether a term that nothing uses yet is read anew in each stage.
    pub fn set_staged(&mut self, term: TermId, is_staged: bool) {
        self.facts[term].is_staged = is_staged;
    }

    /// Says whether a number that nothing uses yet was written as a percentage.
    pub fn set_percent(&mut self, term: TermId, is_percent: bool) {
        self.facts[term].is_percent = is_percent;
    }

    /// Whether a term is made of percentages. A plain 0 or 1 may be among them, as in `1 - discount`.
    pub fn is_percent(&self, term: &Term) -> bool {
        let is_percent = |part: &TermId| self.facts[*part].is_percent;
        let fits = |part: &TermId| {
            is_percent(part) || self.constant(*part).is_some_and(|it| it.is_zero() || *it == ONE)
        };
        let are_percent = |parts: &[TermId]| parts.iter().any(is_percent) && parts.iter().all(fits);
        match term {
            Term::If([_, branches @ ..]) => are_percent(branches),
            Term::Min(parts) | Term::Max(parts) => are_percent(parts),
            Term::Sum(parts) => {
                parts.iter().any(|(_, part)| is_percent(part))
                    && parts.iter().all(|(factor, part)| factor.abs() == ONE && fits(part))
            }
            _ => false,
        }
    }

    /// How people read a term's values.
    pub fn notation(&self, term: TermId) -> Notation {
        match self.facts[term] {
            Facts { is_bool: true, .. } => Notation::Truth,
            Facts { is_percent: true, .. } => Notation::Percent,
            _ => Notation::Plain,
        }
    }

    /// Adds a term that is another as it is read in some stage.
    pub fn push_reading(&mut self, original: TermId, reading: Term) -> TermId {
        let id = self.push(reading);
        self.facts[id].choice_depth = self.facts[original].choice_depth;
        self.written.extend(self.written_sides(original).map(|sides| (id, sides)));
        id
    }

    /// A sum over many is no choice of constants, however few it has today.
    pub fn count_as_total(&mut self, sum: TermId) {
        if self.constant(sum).is_none() {
            self.facts[sum].choice_depth = None;
        }
    }

    fn choice_depth(&self, term: &Term) -> Option<u32> {
        let depth = |term: TermId| self.facts[term].choice_depth;
        match term {
            Term::Number(_) => Some(0),
            &Term::If([_, then, otherwise]) => Some(1 + depth(then)?.max(depth(otherwise)?)),
            // One choice may be scaled and shifted, as in `1 - Backups.cut`.
            Term::Sum(parts) => parts.iter().try_fold(0, |so_far, &(_, part)| {
                depth(part).filter(|&own| own == 0 || so_far == 0).map(|own| own.max(so_far))
            }),
            _ => None,
        }
    }

    /// Notes where the sides of the latest term stand, if it is a comparison of numbers.
    pub fn note_sides(&mut self, term: TermId, sides: [Span; 2]) {
        if matches!(self.terms[term], Term::Compare(..)) {
            self.written.push((term, sides));
        }
    }

    /// Where the sides of a comparison of numbers stand; `None` if the user did not write it as one.
    pub fn written_sides(&self, term: TermId) -> Option<[Span; 2]> {
        let index = self.written.binary_search_by_key(&term, |&(written, _)| written).ok()?;
        Some(self.written[index].1)
    }

    /// The value of a term that is a constant, with 0 and 1 for a formula.
    pub fn constant(&self, term: TermId) -> Option<&Number> {
        match &self.terms[term] {
            Term::Bool(truth) => Some(if *truth { &ONE } else { &ZERO }),
            Term::Number(number) => Some(number),
            _ => None,
        }
    }

    /// The value of each term that is a plain number, and zero for the others.
    pub(super) fn numbers(&self) -> Arc<Values> {
        let numbers = self.numbers.get_or_init(|| {
            let mut numbers = Values::default();
            for term in &self.terms {
                numbers.push(if let Term::Number(number) = term {
                    number.clone()
                } else {
                    Number::ZERO
                });
            }
            Arc::new(numbers)
        });
        Arc::clone(numbers)
    }

    /// The constant that a term is if its operands are constants, else the term.
    pub fn folded(&self, term: Term) -> Term {
        let constant = |id: TermId| self.constant(id);
        if !term.operands().all(|operand| constant(operand).is_some()) {
            return term;
        }
        match term.apply(|operand| constant(operand).unwrap_or(&ZERO)) {
            Some(value) if self.is_bool(&term) => Term::Bool(!value.is_zero()),
            Some(value) => Term::Number(value),
            None => term,
        }
    }

    fn is_bool(&self, term: &Term) -> bool {
        use Term::*;
        match term {
            Number(_) | Sum(_) | Count(_) | Min(_) | Max(_) | Changed(_) | Added(_) => false,
            Var(_, sort) => *sort == Sort::Bool,
            If([_, then, _]) => self.facts[*then].is_bool,
            _ => true,
        }
    }

    /// Whether `part` is the term, or among its operands at any depth.
    pub fn depends_on(&self, term: TermId, part: TermId) -> bool {
        let mut seen = FxHashSet::default();
        let mut pending = vec![term];
        while let Some(next) = pending.pop() {
            if next == part {
                return true;
            }
            // An earlier term cannot hold a later one.
            let operands = self.terms[next].operands();
            pending.extend(operands.filter(|&operand| operand >= part && seen.insert(operand)));
        }
        false
    }

    /// A term's type and what it depends on, without a walk through its operands.
    pub fn facts(&self, term: TermId) -> Facts {
        self.facts[term]
    }

    /// Every term, in an order in which they can be evaluated.
    pub fn all(&self) -> &IndexSlice<TermId, [Term]> {
        &self.terms
    }

    /// Forgets all but the first `len` terms.
    pub fn truncate(&mut self, len: usize) {
        self.terms.truncate(len);
        self.facts.truncate(len);
        self.written.truncate(self.written.partition_point(|(term, _)| term.index() < len));
    }
}

impl Index<TermId> for Terms {
    type Output = Term;

    fn index(&self, term: TermId) -> &Term {
        &self.terms[term]
    }
}
