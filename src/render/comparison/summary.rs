//! What a comparison keeps of one column, or of neighbours that have the same plan.

use std::collections::BTreeMap;

use super::Comparison;
use crate::answer::{Cited, Front, LimitUse, Solved};
use crate::check::Alternative;
use crate::figures::{Notation, brief};
use crate::model::tracks::{Track, Tracks};
use crate::model::{
    InstanceId, Meaning, Mode, Model, NamespaceId, Realization, RoundId, Setting, TermId,
};
use crate::number::Number;
use crate::reason::Status;
use crate::render::changes;
use crate::render::status::{self, TOP_LEVEL};
use crate::render::{Text, Tone, faint, tick};
use crate::source::Span;
use crate::words::grouped;

const MOST_MOVES: usize = 12;

/// A column without its model.
pub struct Summary {
    pub scenario: Option<String>,
    pub title: Option<String>,
    /// The values of the constant that it stands for.
    pub values: Vec<String>,
    /// Its status in a word or two.
    pub result: String,
    pub tone: Tone,
    pub is_numeric: bool,
    /// Its objective as a statement.
    pub objective: String,
    pub figures: Vec<Figure>,
    /// The limits that bind or may, each with that verdict.
    pub binding: BTreeMap<LimitName, Text>,
    /// By element; none if it has no plan.
    pub states: Vec<State>,
    /// In replanning, what its one plan moves.
    pub moves: Option<String>,
    /// What its cells cannot say, and the rules that go with that.
    pub remark: Option<Remark>,
}

/// What a limit is known by in all columns. Several may have one caption.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct LimitName {
    instance: InstanceId,
    span: Option<Span>,
    round: Option<RoundId>,
    pub caption: String,
    /// Its row's place, or else its rule's.
    pub place: String,
}

impl LimitName {
    fn of(model: &Model, LimitUse { rule, caption, .. }: &LimitUse) -> Self {
        let cited = model.cite(rule);
        let place = cited.origin().and_then(|it| it.place()).unwrap_or_else(|| cited.place());
        Self {
            instance: rule.instance,
            span: rule.span,
            round: rule.round,
            caption: caption.clone(),
            place,
        }
    }
}

/// A number or a formula, with the values that it has in a column.
pub struct Figure {
    pub kind: Kind,
    pub name: String,
    pub values: Interval,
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
pub struct Interval {
    least: Number,
    most: Number,
    /// Whether the greatest came first.
    is_falling: bool,
    notation: Notation,
}

/// Whether an element is in a column's plans.
#[derive(Clone, PartialEq)]
pub enum State {
    Out,
    In,
    /// Its stages, or in how many of several plans it is.
    Partly(Box<str>),
}

/// A sentence about a column, and for a conflict, the lists under it.
#[derive(Default)]
pub struct Remark {
    pub text: String,
    rules: Vec<String>,
    /// The rules with the values of their constants, unless the column stands for several values.
    pub detailed_rules: Vec<String>,
    pub repairs: Vec<String>,
}

impl Summary {
    pub fn new(comparison: &Comparison, solved: &Solved, value: Option<&Alternative>) -> Self {
        // Where there is no optimum, a realization is only an example.
        let plans = if solved.has_plans() { &solved.realizations[..] } else { &[] };
        let states =
            comparison.elements.iter().map(|it| State::of(&comparison.tracks, &it.track, plans));
        let limits = if solved.binding.is_some() { solved.limits() } else { Vec::new() };
        let verdicts = limits
            .into_iter()
            .filter(|limit| !limit.is_routine)
            .map(|limit| (LimitName::of(solved.model(), &limit), limit.verdict()));
        Self {
            scenario: solved
                .setting
                .name()
                .or(value.is_none().then_some(TOP_LEVEL))
                .map(String::from),
            title: solved.setting.title().map(String::from),
            values: Vec::from_iter(value.map(|it| it.value.clone())),
            result: solved.short_verdict(),
            tone: solved.tone(),
            is_numeric: solved.proof_note().is_some(),
            objective: objective(&solved.setting),
            moves: (plans.len() == 1)
                .then(|| changes::summary(solved.plan(0), &comparison.tracks, MOST_MOVES))
                .flatten(),
            figures: figures(&solved.setting, plans),
            binding: verdicts.filter(|(_, verdict)| !verdict.0.is_empty()).collect(),
            states: states.flatten().collect(),
            remark: remark(solved),
        }
    }

    /// The status, with a star for a numeric proof.
    pub fn result_cell(&self) -> Text {
        self.tone.text(self.result.clone() + if self.is_numeric { "*" } else { "" })
    }

    /// Whether another column would show the same, but for its figures. Those of a front are ranges already.
    pub fn has_plan_of(&self, other: &Self) -> bool {
        let is_front = other.figures.iter().any(|figure| figure.values.is_range());
        let has_same_figures = || {
            let mut pairs = self.figures.iter().zip(&other.figures);
            pairs.all(|(own, other)| own.values == other.values || own.kind == Kind::Other)
        };
        self.scenario == other.scenario
            && self.result == other.result
            && self.states == other.states
            && self.remark.as_ref().map(Remark::key) == other.remark.as_ref().map(Remark::key)
            && (!is_front || has_same_figures())
    }

    /// Takes in a neighbour that has the same plan.
    pub fn join(&mut self, other: Self) {
        self.values.extend(other.values);
        self.is_numeric |= other.is_numeric;
        let limits = Vec::from_iter(self.binding.keys().chain(other.binding.keys()).cloned());
        for limit in limits {
            if self.binding.get(&limit) != other.binding.get(&limit) {
                self.binding.insert(limit, "varies".into());
            }
        }
        if let Some(remark) = &mut self.remark {
            remark.detailed_rules.clone_from(&remark.rules);
            remark.repairs.clear();
        }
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

/// Whether all values are numbers or fractions, which only rise or only fall.
fn are_in_order(values: &[String]) -> bool {
    let sizes = values.iter().map(|value| Number::parse_fraction(value));
    let Some(sizes) = Option::<Vec<Number>>::from_iter(sizes) else { return false };
    sizes.is_sorted() || sizes.iter().rev().is_sorted()
}

/// "minimize cost, then maximize value".
fn objective(setting: &Setting) -> String {
    let objective = &setting.objective;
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
fn figures(setting: &Setting, plans: &[Realization]) -> Vec<Figure> {
    let model = setting.model;
    let figure =
        |kind, name, term| Some(Figure { kind, name, values: Interval::of(setting, plans, term)? });
    let mut figures = Vec::new();
    for item in &setting.objective.items {
        figures.extend(figure(Kind::Objective(item.sense.as_str()), item.label(), item.term));
    }
    for (id, term) in setting.values() {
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

fn remark(solved: &Solved) -> Option<Remark> {
    if let Some(clash) = solved.clash() {
        return Some(Remark {
            text: clash.claim()
                + &clash.doubt().map_or(String::new(), |doubt| format!("; {doubt}")),
            rules: clash.rules().map(Cited::with_place).collect(),
            detailed_rules: clash.with_places(),
            repairs: solved.repairs().map(|repair| repair.line(Cited::with_place)).collect(),
        });
    }
    let text = match solved.status {
        Status::Unbounded | Status::Unattained => solved.gist(),
        Status::Optimal if solved.is_front() && solved.limited => Front::new(solved).extent(),
        _ => {
            let (level, bound) =
                solved.open.iter().find_map(|it| Some((it.level, it.bound.as_ref()?)))?;
            let item = &solved.setting.objective.items[level];
            let bound = status::bound(item, bound);
            format!("the best {} is {bound}{}", item.label(), solved.gap_note(level))
        }
    };
    Some(Remark { text, ..Remark::default() })
}

impl Remark {
    /// What must be the same in two columns that are joined.
    fn key(&self) -> (&str, &[String]) {
        (&self.text, &self.rules)
    }
}

impl Interval {
    fn of(setting: &Setting, plans: &[Realization], term: TermId) -> Option<Self> {
        let first = plans.first()?.value(term);
        let notation = setting.model.terms.notation(term);
        let mut span =
            Self { least: first.clone(), most: first.clone(), is_falling: false, notation };
        for plan in plans {
            span.include(plan.value(term));
        }
        Some(span)
    }

    /// Whether it holds more than one value.
    pub fn is_range(&self) -> bool {
        self.least != self.most
    }

    /// "80", or "80 to 120" in the order in which the values came.
    pub fn words(&self) -> String {
        let word = |value| self.notation.write(brief, value);
        match [word(&self.least), word(&self.most)] {
            [only, _] if !self.is_range() => only,
            [least, most] if self.is_falling => format!("{most} to {least}"),
            [least, most] => format!("{least} to {most}"),
        }
    }

    fn include(&mut self, value: &Number) {
        if !self.is_range() {
            self.is_falling = *value < self.least;
        }
        self.least = value.min(&self.least).clone();
        self.most = value.max(&self.most).clone();
    }
}

impl State {
    fn of(tracks: &Tracks, track: &Track, plans: &[Realization]) -> Option<Self> {
        let (first, others) = plans.split_first()?;
        if !others.iter().all(|plan| track.is_alike(first, plan)) {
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
    pub fn text(&self) -> Text {
        match self {
            Self::Out => faint("✗"),
            Self::In => tick(true),
            Self::Partly(words) => Tone::Good.text(&**words),
        }
    }
}
