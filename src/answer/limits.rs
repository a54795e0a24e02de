//! The limits that a realization had to keep, each with its use.

use super::{Cited, Plan, document};
use crate::figures::Notation;
use crate::model::{Binding, Claim, Demand, Direction, Inequality, Model, Rule, TermId};
use crate::number::Number;
use crate::syntax::one_line;
use crate::syntax::spelling::unquoted;
use crate::words::clipped;

/// The most characters of a caption's title or text.
const LONGEST_WORDS: usize = 70;

/// A comparison of sizes that is in force in a realization.
#[derive(Clone, Debug)]
pub struct LimitUse {
    pub rule: Rule,
    /// The comparison. It tells limits apart within one setting, as the caption does between settings.
    pub demand: Demand,
    /// The limit's title or its text, with its node, copy and round.
    pub caption: String,
    pub used: Number,
    pub direction: Direction,
    pub bound: Number,
    pub notation: Notation,
    /// See [`Model::is_routine`].
    pub is_routine: bool,
    /// `None` where that was not asked, as of a front.
    pub binds: Option<Binds>,
}

/// A limit with another bound.
pub struct Loosened {
    pub caption: String,
    pub from: Number,
    pub to: Number,
    pub notation: Notation,
}

/// Whether the optimum would be better without a limit. Sorted, those that bind come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binds {
    Yes,
    /// Whether the limit binds was not quick to settle.
    Maybe,
    No,
}

impl Plan<'_> {
    /// The limits in force, in the order of their rules.
    pub fn limits(self, binding: Option<&Binding>) -> Vec<LimitUse> {
        let limits = self.setting.limits(&self).into_iter();
        limits.map(|(rule, limit)| self.limit(rule, limit, binding)).collect()
    }

    /// One of the limits that [`Setting::limits`](crate::model::Setting::limits) gives.
    pub fn limit(self, rule: &Rule, limit: Inequality, binding: Option<&Binding>) -> LimitUse {
        LimitUse {
            rule: *rule,
            demand: limit.demand,
            caption: caption(self.model, rule, limit),
            used: self.value(limit.used).clone(),
            direction: limit.direction,
            bound: self.value(limit.bound).clone(),
            notation: self.model.terms.notation(limit.bound),
            is_routine: self.model.is_routine(rule),
            binds: binding.map(|binding| match binding.get(&limit.demand) {
                Some(true) => Binds::Yes,
                Some(false) => Binds::No,
                None => Binds::Maybe,
            }),
        }
    }
}

impl Loosened {
    /// `None` unless the limit's own bound is a constant.
    pub fn new(model: &Model, rule: &Rule, limit: Inequality, to: &Number) -> Option<Self> {
        Some(Self {
            caption: caption(model, rule, limit),
            from: model.terms.constant(limit.bound)?.clone(),
            to: to.clone(),
            notation: model.terms.notation(limit.bound),
        })
    }
}

impl LimitUse {
    /// At most so many, those that bind first. A list that must be cut has no room for the ranges of a whole matrix.
    pub fn most_telling(mut limits: Vec<Self>, most: usize) -> Vec<Self> {
        if limits.len() > most {
            limits.retain(|limit| !limit.is_routine || limit.binds == Some(Binds::Yes));
        }
        limits.sort_by_key(|limit| (limit.binds, limit.is_routine));
        limits.truncate(most);
        limits
    }

    pub(super) fn document(self, model: &Model) -> document::Limit {
        document::Limit {
            rule: model.cite(&self.rule).member(),
            caption: self.caption,
            used: self.used.to_string(),
            comparison: self.direction.sign(),
            bound: self.bound.to_string(),
            binds: self.binds.filter(|&it| it != Binds::Maybe).map(|it| it == Binds::Yes),
        }
    }
}

/// The limit's title or its text, with its node, copy and round.
fn caption(model: &Model, rule: &Rule, limit: Inequality) -> String {
    let cited = model.cite(rule);
    let comparison = limit.demand.formula;
    let is_alone = rule.formula().is_some_and(|whole| has_only(model, whole, comparison));
    let text = if is_alone { formula_text(cited) } else { demand_text(model, limit.demand) };
    let text = clipped(&unquoted(&text), LONGEST_WORDS);
    let is_constraint = matches!(rule.claim, Claim::Constraint(_));
    let title = cited.title().map(|title| clipped(title, LONGEST_WORDS));
    let title = title.map(|title| if is_constraint { cited.in_round(&title) } else { title });
    let is_named_by_round = is_constraint && title.is_some();
    let title = title.map(|title| if is_alone { title } else { format!("{title}: {text}") });
    let mut words = if let Claim::Prerequisite { node, when, .. } = rule.claim {
        let name = model.label(node);
        match (title, when) {
            (Some(title), true) => format!("{title}, for {name}"),
            (Some(title), false) => format!("{title}, without {name}"),
            (None, true) => format!("{name} requires {text}"),
            (None, false) => format!("without {name}, {text}"),
        }
    } else {
        let copy = cited.copy().map(|copy| format!(", in {}", unquoted(copy)));
        title.unwrap_or(text) + &copy.unwrap_or_default()
    };
    if is_named_by_round {
        return words;
    }
    if rule.round.is_some_and(|round| !model.loops.is_lone_row(round)) {
        return cited.in_round(&words);
    }
    let is_bound_left = model.terms[comparison].operands().next() == Some(limit.bound);
    let sides = model.terms.written_sides(comparison);
    let bound = sides.map(|[left, right]| if is_bound_left { left } else { right });
    let cells = match bound.filter(|bound| rule.span.is_some_and(|span| span.touches(*bound))) {
        Some(bound) => cited.origin().and_then(|origin| origin.cells_beside(bound)),
        None => cited.cells(),
    };
    words.extend(cells.map(|cells| format!(" ({cells})")));
    words
}

/// What all the limits of one statement are called.
pub(super) fn statement_caption(model: &Model, rule: &Rule) -> String {
    let cited = model.cite(rule);
    let words = cited.title().map_or_else(|| unquoted(&formula_text(cited)), String::from);
    let copy = cited.copy().map(|copy| format!(", in {}", unquoted(copy)));
    clipped(&words, LONGEST_WORDS) + &copy.unwrap_or_default()
}

/// Whether a formula has no comparison but this one, so that the formula's words stand for it.
fn has_only(model: &Model, mut formula: TermId, comparison: TermId) -> bool {
    while formula != comparison {
        let operands = model.terms[formula].operands();
        let mut comparing = operands.filter(|&operand| model.terms.facts(operand).has_comparison);
        match (comparing.next(), comparing.next()) {
            (Some(only), None) => formula = only,
            _ => return false,
        }
    }
    true
}

/// A constraint or a prerequisite, without its keyword.
fn formula_text(cited: Cited) -> String {
    let text = cited.text();
    let keywords: &[&str] = match cited.rule.claim {
        Claim::Prerequisite { .. } => &["requires", "otherwise"],
        _ => &["constraint"],
    };
    let bare = keywords.iter().find_map(|keyword| text.strip_prefix(keyword));
    bare.unwrap_or(&text).trim_start().to_owned()
}

/// A comparison as it is written, with any earlier stage that it is read in, and after "not" if it must fail.
pub(super) fn demand_text(model: &Model, demand: Demand) -> String {
    let sides = model.terms.written_sides(demand.formula);
    let text = sides.map(|[left, right]| one_line(model.sources.text(left.to(right))));
    let text = text.unwrap_or_default();
    let stages = model.own_stages.as_ref();
    let stage = stages.and_then(|it| Some(&it.names[*it.comparisons.get(&demand.formula)?].name));
    let text = stage.map_or(text.clone(), |stage| format!("({text})@{stage}"));
    if demand.truth { text } else { format!("not {text}") }
}
