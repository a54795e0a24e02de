//! A *score* is a number that a prerequisite compares. Its goal shows it, with a link from each node that adds to it.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::Draft;
use super::varying::Value;
use crate::diagram::{Line, Link, LinkKind, Style};
use crate::figures::brief;
use crate::model::{Claim, Demand, Direction, Inequality, NodeId, Term, TermId, Terms};
use crate::number::Number;
use crate::syntax::one_line;
use crate::syntax::spelling::unquoted;
use crate::words::shortened;

/// The most scores of one prerequisite.
const MOST_SCORES: usize = 4;
/// No further score gets links once there are so many, or so many terms have been gone through.
const MOST_LINKS: usize = 3_000;
const MOST_STEPS: usize = 300_000;

#[derive(Clone, Copy)]
struct Score {
    inequality: Inequality,
    /// Whether it is bounded from both sides, so that more is neither better nor worse.
    has_both_ends: bool,
}

/// Finds what each node adds to a score.
struct Tracer<'a> {
    terms: &'a Terms,
    /// The node of each term that stands for `node.attribute`.
    owners: FxHashMap<TermId, NodeId>,
    steps: usize,
}

/// What a node adds by being satisfied; `None` if that depends on others.
type Weight = Option<Number>;

impl Draft<'_> {
    pub(super) fn add_scores(&mut self) {
        let setting = &self.solved.setting;
        let mut tracer = None;
        for rule in &setting.rules {
            let Claim::Prerequisite { node, when: true, formula } = rule.claim else { continue };
            let goal = self.position(node).filter(|&shape| self.shapes[shape].copy == node);
            let Some(goal) = goal else { continue };
            for score in scores(&setting.model.terms, formula) {
                let line = self.score_line(score.inequality, self.is_one_score(formula));
                self.shapes[goal].lines.extend(line);
                let tracer = tracer.get_or_insert_with(|| self.tracer());
                if tracer.steps < MOST_STEPS && self.links.len() < MOST_LINKS {
                    self.link_to(goal, score, tracer.weights(score.inequality));
                }
            }
        }
    }

    /// Whether a prerequisite only asks a score to pass a constant, and that score's line will say so.
    pub(super) fn is_one_score(&self, formula: TermId) -> bool {
        let terms = &self.model().terms;
        let score = Demand::of(formula).inequality(terms);
        score.is_some_and(|score| terms.constant(score.bound).is_some())
            && self.plan().is_some()
            && self.solved.setting.defines(formula)
    }

    /// "usability = 75 (needs ≥ 50)", or only the first half. Where both sides vary, it is their difference.
    fn score_line(&mut self, score: Inequality, has_need: bool) -> Option<Line> {
        let terms = &self.model().terms;
        let shown = self.plan().filter(|_| self.solved.setting.defines(score.demand.formula))?;
        let [left, right] = terms.written_sides(score.demand.formula)?;
        let is_left = terms[score.demand.formula].operands().next() == Some(score.used);
        let side = |span| shortened(&unquoted(&one_line(self.model().sources.text(span))), 28);
        let less = varying_bound(terms, score);
        let name = match less {
            Some(_) if side(right).contains([' ', '-', '+']) => {
                format!("{} − ({})", side(left), side(right))
            }
            Some(_) => format!("{} − {}", side(left), side(right)),
            None => side(if is_left { left } else { right }),
        };
        let sign = match score.direction {
            Direction::AtMost => "≤",
            Direction::Below => "<",
            Direction::AtLeast => "≥",
            Direction::Above => ">",
        };
        let bound = terms.constant(score.bound).filter(|_| has_need);
        let need = bound.map_or(String::new(), |bound| format!(" (needs {sign} {})", brief(bound)));
        let value = Value { before: format!("{name} = "), term: score.used, less, after: need };
        Some(self.varying.line(Style::Score, value, shown))
    }

    fn link_to(&mut self, goal: usize, score: Score, weights: BTreeMap<NodeId, Weight>) {
        let mut of_shapes = BTreeMap::new();
        for (node, weight) in weights {
            if let Some(shape) = self.position(node).filter(|&shape| shape != goal) {
                add(&mut of_shapes, shape, weight);
            }
        }
        for (shape, weight) in of_shapes {
            let Some(weight) = weight else {
                self.links.push(Link::new(LinkKind::Feeds, [shape, goal]));
                continue;
            };
            let kind = match weight.is_negative() == score.inequality.direction.is_upper() {
                _ if score.has_both_ends => LinkKind::Feeds,
                true => LinkKind::Helps,
                false => LinkKind::Hurts,
            };
            let sign = if weight.is_negative() { "−" } else { "+" };
            if !weight.is_zero() {
                let label = format!("{sign}{}", brief(&weight.abs()));
                self.links.push(Link { label, ..Link::new(kind, [shape, goal]) });
            }
        }
    }

    fn tracer<'t>(&self) -> Tracer<'t>
    where
        Self: 't,
    {
        let model = self.model();
        let mut owners = FxHashMap::default();
        for (id, node) in model.nodes.iter_enumerated() {
            owners.extend(node.attributes.iter().map(|&(_, term)| (term, id)));
        }
        Tracer { terms: &model.terms, owners, steps: 0 }
    }
}

/// The other side of a comparison, unless it is a constant.
fn varying_bound(terms: &Terms, score: Inequality) -> Option<TermId> {
    terms.constant(score.bound).is_none().then_some(score.bound)
}

/// The first few scores of a prerequisite, each once.
fn scores(terms: &Terms, formula: TermId) -> Vec<Score> {
    let quantity = |it: Inequality| (it.used, varying_bound(terms, it));
    let mut scores = Vec::<Score>::new();
    for inequality in inequalities(terms, formula) {
        match scores.iter().position(|it| quantity(it.inequality) == quantity(inequality)) {
            Some(same) => {
                let is_upper = scores[same].inequality.direction.is_upper();
                scores[same].has_both_ends |= is_upper != inequality.direction.is_upper();
            }
            None if scores.len() < MOST_SCORES => {
                scores.push(Score { inequality, has_both_ends: false })
            }
            None => {}
        }
    }
    scores
}

/// The comparisons of sizes that a formula wants to hold, or to fail.
fn inequalities(terms: &Terms, formula: TermId) -> Vec<Inequality> {
    let mut found = Vec::new();
    let mut pending = BTreeSet::from([Demand::of(formula)]);
    while let Some(demand) = pending.pop_last() {
        match &terms[demand.formula] {
            _ if !terms.facts(demand.formula).has_comparison => {}
            &Term::Not(formula) => _ = pending.insert(Demand { formula, truth: !demand.truth }),
            Term::And(parts) | Term::Or(parts) => {
                pending.extend(parts.iter().map(|&formula| Demand { formula, ..demand }))
            }
            _ => found.extend(demand.inequality(terms)),
        }
    }
    found.reverse();
    found
}

impl Tracer<'_> {
    /// Multiplies the score out, less its bound. A `min` or `max` with constants only cuts it off.
    fn weights(&mut self, score: Inequality) -> BTreeMap<NodeId, Weight> {
        let terms = self.terms;
        let mut weights = BTreeMap::new();
        let mut pending = BTreeMap::from([(score.used, Some(Number::ONE))]);
        add(&mut pending, score.bound, Some(-&Number::ONE));
        while let Some((term, scale)) = pending.pop_last() {
            self.steps += 1;
            let times = |factor: &Number| scale.as_ref().map(|scale| scale * factor);
            if let Some(&node) = self.owners.get(&term) {
                add(&mut weights, node, self.gain(term).as_ref().and_then(times));
                continue;
            }
            let is_varying =
                |&part: &TermId| terms.constant(part).is_none() && !terms.facts(part).is_bool;
            let varying = Vec::from_iter(terms[term].operands().filter(is_varying));
            match (&terms[term], &varying[..]) {
                (Term::Sum(parts), _) => {
                    for (factor, part) in parts {
                        add(&mut pending, *part, times(factor));
                    }
                }
                (Term::Min(_) | Term::Max(_), &[only]) => add(&mut pending, only, scale),
                _ => varying.into_iter().for_each(|part| add(&mut pending, part, None)),
            }
        }
        weights
    }

    /// How much more a node's attribute is when the node is satisfied.
    fn gain(&self, attribute: TermId) -> Weight {
        let Term::If([_, satisfied, denied]) = self.terms[attribute] else { return None };
        Some(self.terms.constant(satisfied)? - self.terms.constant(denied)?)
    }
}

fn add<K: Ord>(sums: &mut BTreeMap<K, Weight>, key: K, weight: Weight) {
    let sum = sums.entry(key).or_insert(Some(Number::ZERO));
    *sum = sum.as_ref().zip(weight).map(|(sum, weight)| sum + &weight);
}
