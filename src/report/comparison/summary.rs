//! What a comparison keeps of one column, or of neighbours that have the same plan.

use std::fmt;

use super::{Comparison, Element};
use crate::model::tracks::Tracks;
use crate::model::{Meaning, Mode, NamespaceId, Realization, TermId};
use crate::number::Number;
use crate::reason::{Outcome, Status};
use crate::report::front::{Front, brief};
use crate::report::{Subject, bound_words, tick};
use crate::words::{counted, grouped};

/// A column without its model.
pub struct Summary {
    pub scenario: Option<String>,
    pub title: Option<String>,
    /// The values of the constant that it stands for.
    pub values: Vec<String>,
    /// Its status in a word or two.
    pub result: String,
    pub is_proved: bool,
    pub is_numeric: bool,
    /// Its objective as a statement.
    pub objective: String,
    pub figures: Vec<Figure>,
    /// By element; none if it has no plan.
    pub states: Vec<State>,
    /// What its cells cannot say, and the rules that go with that.
    pub remark: Option<Remark>,
}

/// A number or a formula, with the values that it has in a column.
pub struct Figure {
    pub kind: Kind,
    pub name: String,
    pub values: Span,
}

/// What a figure is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    /// With its direction.
    Objective(&'static str),
    Total,
    /// A `let` or a `var`.
    Other,
}

/// The least and the greatest of some values.
#[derive(Clone, PartialEq)]
pub struct Span {
    least: Number,
    most: Number,
    /// Whether the greatest came first.
    is_falling: bool,
    is_bool: bool,
}

/// Whether an element is in a column's plans.
#[derive(Clone, PartialEq)]
pub enum State {
    Out,
    In,
    /// Its stages, or in how many of several plans it is.
    Partly(Box<str>),
}

/// A sentence about a column, and a list under it.
#[derive(Clone, PartialEq)]
pub struct Remark {
    pub text: String,
    pub rules: Vec<String>,
}

impl Summary {
    /// It has no heading yet.
    pub fn new(comparison: &Comparison, subject: Subject, outcome: &Outcome) -> Self {
        let setting = subject.setting;
        // Where there is no optimum, a realization is only an example.
        let has_plans = matches!(outcome.status, Status::Optimal | Status::Realizable);
        let plans = if has_plans { &outcome.realizations[..] } else { &[] };
        let state = |element| State::of(&comparison.tracks, element, plans);
        Self {
            scenario: None,
            title: setting.model.scenarios[setting.scenario].title.clone(),
            values: Vec::new(),
            result: result(outcome),
            is_proved: !outcome.stopped,
            is_numeric: outcome.numeric && outcome.status == Status::Optimal,
            objective: objective(subject),
            figures: figures(subject, plans),
            states: comparison.elements.iter().filter_map(state).collect(),
            remark: remark(subject, outcome),
        }
    }

    /// Whether the other would show the same, but for its figures. Those of a front are ranges already.
    pub fn has_plan_of(&self, other: &Self) -> bool {
        let is_front = other.figures.iter().any(|figure| figure.values.is_range());
        let has_same_figures = || {
            let mut pairs = self.figures.iter().zip(&other.figures);
            pairs.all(|(own, other)| own.values == other.values || own.kind == Kind::Other)
        };
        self.scenario == other.scenario
            && self.result == other.result
            && self.states == other.states
            && self.remark == other.remark
            && (!is_front || has_same_figures())
    }

    /// Takes in a neighbour that has the same plan.
    pub fn join(&mut self, other: Self) {
        self.values.extend(other.values);
        self.is_numeric |= other.is_numeric;
        for (own, other) in self.figures.iter_mut().zip(other.figures) {
            own.values.include(&other.values.least);
            own.values.include(&other.values.most);
        }
    }

    /// "300", "300, 350", or for numbers in order, "300 … 450".
    pub fn value_heading(&self) -> Option<String> {
        match &self.values[..] {
            [] => None,
            [first, _, .., last] if are_in_order(&self.values) => Some(format!("{first} … {last}")),
            few => Some(few.join(", ")),
        }
    }
}

/// Whether all are numbers or fractions, which only rise or only fall.
fn are_in_order(values: &[String]) -> bool {
    let sizes = values.iter().map(|value| Number::parse_fraction(value));
    let Some(sizes) = Option::<Vec<Number>>::from_iter(sizes) else { return false };
    sizes.is_sorted() || sizes.iter().rev().is_sorted()
}

fn result(outcome: &Outcome) -> String {
    match (outcome.status, outcome.realizations.len()) {
        (Status::Optimal, 1) => "optimal".into(),
        (Status::Optimal, count) => counted(count, "plan"),
        (Status::Realizable, 1) => "best so far".into(),
        (Status::Realizable, count) => format!("{} so far", counted(count, "plan")),
        (Status::Unknown, _) => "out of time".into(),
        (status, _) => status.as_str().into(),
    }
}

/// "minimize cost, then maximize value".
fn objective(subject: Subject) -> String {
    let objective = &subject.setting.objective;
    let items = objective.items.iter();
    let items =
        Vec::from_iter(items.map(|item| format!("{} {}", item.sense.as_str(), item.label())));
    match objective.mode {
        Mode::Lex => items.join(", then "),
        Mode::Pareto => format!("the trade-off of {}", items.join(", ")),
        Mode::Each => format!("each of {}", items.join(", ")),
    }
}

/// The objective's items, and the model's own totals, `let`s and `var`s.
fn figures(subject: Subject, plans: &[Realization]) -> Vec<Figure> {
    let model = subject.setting.model;
    let figure =
        |kind, name, term| Some(Figure { kind, name, values: Span::of(subject, plans, term)? });
    let mut figures = Vec::new();
    for item in &subject.setting.objective.items {
        figures.extend(figure(Kind::Objective(item.sense.as_str()), item.label(), item.term));
    }
    for (id, term) in subject.defined_values() {
        let symbol = &model.symbols[id];
        let namespace = model.instances[symbol.instance].namespace;
        let is_own = namespace == NamespaceId::ROOT;
        let kind = match symbol.meaning {
            _ if !model.is_counted(namespace) => continue,
            Meaning::Attribute if is_own && symbol.span.is_some() => Kind::Total,
            Meaning::Attribute if is_own || symbol.span.is_some() => Kind::Other,
            Meaning::Let | Meaning::Var => Kind::Other,
            _ => continue,
        };
        figures.extend(figure(kind, model.symbol_label(id), term));
    }
    figures
}

fn remark(subject: Subject, outcome: &Outcome) -> Option<Remark> {
    let plain = |text: String| Some(Remark { text, rules: Vec::new() });
    if let Some(conflict) = &outcome.conflict {
        let text = match conflict.rules.len() {
            1 => "this rule can never hold",
            _ if conflict.minimal => "these rules cannot all hold",
            _ => {
                "these rules cannot all hold, though time ran out before each was shown to be needed"
            }
        };
        let rules = conflict.rules.iter().map(|rule| subject.rule_with_place(rule));
        return Some(Remark { text: text.into(), rules: rules.collect() });
    }
    let is_front = subject.setting.objective.mode == Mode::Pareto;
    match outcome.status {
        Status::Unbounded | Status::Unattained => plain(subject.gist(outcome)),
        Status::Optimal if is_front && outcome.limited => {
            plain(Front::new(subject, outcome).extent())
        }
        _ => {
            let open = outcome.open.iter().find(|open| open.bound.is_some())?;
            let item = &subject.setting.objective.items[open.level];
            let bound = open.bound.as_ref()?;
            let words = bound_words(item);
            plain(format!("the best {} is {words} {bound}", item.label()))
        }
    }
}

impl Span {
    fn of(subject: Subject, plans: &[Realization], term: TermId) -> Option<Self> {
        let first = plans.first()?.value(term);
        let is_bool = subject.setting.model.terms.facts(term).is_bool;
        let mut span =
            Self { least: first.clone(), most: first.clone(), is_falling: false, is_bool };
        for plan in plans {
            span.include(plan.value(term));
        }
        Some(span)
    }

    /// Whether it holds more than one value.
    pub fn is_range(&self) -> bool {
        self.least != self.most
    }

    fn include(&mut self, value: &Number) {
        if !self.is_range() {
            self.is_falling = *value < self.least;
        }
        self.least = value.min(&self.least).clone();
        self.most = value.max(&self.most).clone();
    }
}

impl fmt::Display for Span {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let word = |value: &Number| {
            if self.is_bool { (!value.is_zero()).to_string() } else { brief(value) }
        };
        let least = word(&self.least);
        let most = word(&self.most);
        match (self.least == self.most, self.is_falling) {
            (true, _) => write!(out, "{least}"),
            (false, true) => write!(out, "{most} to {least}"),
            (false, false) => write!(out, "{least} to {most}"),
        }
    }
}

impl State {
    fn of(tracks: &Tracks, element: &Element, plans: &[Realization]) -> Option<Self> {
        let track = &element.track;
        let (first, others) = plans.split_first()?;
        let is_alike = |plan: &Realization| {
            track.nodes.iter().all(|&node| plan.satisfies(node) == first.satisfies(node))
        };
        if !others.iter().all(is_alike) {
            let has_it = |plan: &&Realization| track.nodes.iter().any(|&node| plan.satisfies(node));
            let count = grouped(plans.iter().filter(has_it).count());
            return Some(Self::Partly(format!("{count} of {}", grouped(plans.len())).into()));
        }
        if track.timeline.is_none() {
            return Some(if first.satisfies(track.last()) { Self::In } else { Self::Out });
        }
        let when = tracks.when(track, |node| first.satisfies(node));
        Some(tracks.when_text(track, &when).map_or(Self::Out, |text| Self::Partly(text.into())))
    }

    /// ✓, ✗, or the words.
    pub fn text(&self) -> &str {
        match self {
            Self::Out => tick(false),
            Self::In => tick(true),
            Self::Partly(text) => text,
        }
    }
}
