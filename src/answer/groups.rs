//! The tasks of one stage, in groups by a text attribute, with what else adds to their subtotals.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Plan;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::tracks::{Track, Tracks};
use crate::model::{Meaning, Model, NodeId, Role, TextId};
use crate::number::Number;
use crate::syntax::spelling::{normal, unquoted};
use crate::table::fold;
use crate::words::{abridged, closest, single_spaced};

/// The text attribute of `--by`.
#[derive(Clone)]
pub struct Grouping {
    pub attribute: String,
    /// Each class of texts, as the first node that has it spells it.
    spellings: FxHashMap<TextId, String>,
}

/// Numbers by the name of their attribute.
pub type Amounts<'a> = BTreeMap<&'a str, Number>;

/// The tasks of one stage that have one text.
#[derive(Default)]
pub struct Group<'a> {
    pub name: String,
    pub tasks: Vec<Listed<'a>>,
    /// What the other nodes with that text add in that stage.
    pub others: Amounts<'a>,
}

/// A task to do.
pub struct Listed<'a> {
    pub track: &'a Track,
    /// Its copy in the stage in which it is finished.
    pub node: NodeId,
    /// Which of the stages that it takes this is, from 1.
    pub part: usize,
    /// How many stages it takes.
    pub parts: usize,
}

impl Grouping {
    /// Finds the attribute, in any copy. The error is the user's wrong usage.
    pub fn new(model: &Model, name: &str) -> Result<Self, Diagnostic> {
        let attribute = match model.find(name) {
            Some(symbol) => model.symbols[symbol].name.to_string(),
            None => normal(&unquoted(name)),
        };
        if !model.attribute_names(Meaning::TextAttribute).contains(&&*attribute) {
            return Err(no_text_attribute(model, &attribute));
        }
        let mut spellings = FxHashMap::default();
        spellings.insert(TextId::EMPTY, format!("(no {attribute})"));
        for text in model.nodes.indices().map(|node| model.text_of(node, &attribute)) {
            spellings.entry(text.class).or_insert_with(|| single_spaced(&text.spelling));
        }
        Ok(Self { attribute, spellings })
    }

    /// The name of a node's group.
    pub fn group_of(&self, model: &Model, node: NodeId) -> &str {
        &self.spellings[&model.text_of(node, &self.attribute).class]
    }

    /// A key that sorts groups by name, with the one that has no text last.
    pub fn rank(&self, name: &str) -> impl Ord + use<> {
        (name == self.spellings[&TextId::EMPTY], fold(name), name.to_owned())
    }
}

fn no_text_attribute(model: &Model, name: &str) -> Diagnostic {
    let message = if model.attribute_names(Meaning::Attribute).contains(&name) {
        format!("`--by` needs a text attribute, and `{name}` is a number")
    } else {
        format!("there is no text attribute named `{name}`")
    };
    let error = Diagnostic::new(Code::Usage, message);
    let known = model.attribute_names(Meaning::TextAttribute);
    match closest(name, known.iter().copied()) {
        Some(meant) => error.help_with_guess(meant),
        None if known.is_empty() => error.help("declare one, as in `attribute team: text;`"),
        None => error.help(format!("the text attributes are {}", abridged(known, 10))),
    }
}

/// One stage of a timeline; or with no timeline, all that is outside the stages.
#[derive(Clone, Copy, PartialEq)]
pub struct Period {
    pub timeline: Option<usize>,
    pub stage: usize,
}

impl Period {
    /// All that is in no stage.
    pub const OUTSIDE: Self = Self { timeline: None, stage: 0 };

    /// The stages of each timeline, in order.
    pub fn stages(tracks: &Tracks) -> Vec<Self> {
        let mut periods = Vec::new();
        for (index, timeline) in tracks.timelines.iter().enumerate() {
            let stages = 0..timeline.stages.len();
            periods.extend(stages.map(|stage| Self { timeline: Some(index), stage }));
        }
        periods
    }

    /// The stages, and then what is outside them.
    pub fn all(tracks: &Tracks) -> Vec<Self> {
        [Self::stages(tracks), vec![Self::OUTSIDE]].concat()
    }
}

impl<'a> Plan<'a> {
    /// What a task adds to the stage that it is listed under.
    pub fn amounts(self, task: &Listed) -> impl Iterator<Item = (&'a str, Number)> {
        let parts = Number::from(task.parts as i64);
        self.attributes(task.node).map(move |(name, value)| (name, value / &parts))
    }

    /// For each of some attributes, all that some groups add.
    pub fn subtotals(self, groups: &[&Group], attributes: &[&'a str]) -> Amounts<'a> {
        let mut sum = Amounts::from_iter(attributes.iter().map(|&name| (name, 0.into())));
        for group in groups {
            let listed = group.tasks.iter().flat_map(|task| self.amounts(task));
            let others = group.others.iter().map(|(&name, amount)| (name, amount.clone()));
            for (name, amount) in listed.chain(others) {
                if let Some(sum) = sum.get_mut(name) {
                    *sum += &amount;
                }
            }
        }
        sum
    }
}

impl Model {
    /// Some attributes' names, each once, in the order of their declaration.
    pub fn in_declared_order<'n>(&self, names: impl IntoIterator<Item = &'n str>) -> Vec<&str> {
        let mut names = FxHashSet::from_iter(names);
        let is_attribute = |meaning| matches!(meaning, Meaning::Attribute | Meaning::TextAttribute);
        let attributes = self.symbols.iter().filter(|symbol| is_attribute(symbol.meaning));
        attributes.map(|symbol| &*symbol.name).filter(|name| names.remove(*name)).collect()
    }
}

/// The groups of each period that has any.
pub struct Groups<'a>(FxHashMap<(Option<usize>, usize), FxHashMap<TextId, Group<'a>>>);

impl<'a> Groups<'a> {
    /// Books each amount to the stage in which it arises, so that the stages add up to the total.
    pub fn new(plan: Plan<'a>, tracks: &'a Tracks, by: Option<&Grouping>) -> Self {
        let model = plan.model;
        let mut groups = Self(FxHashMap::default());
        for track in &tracks.all {
            let from = tracks.when(track, |node| plan.satisfies(node)).from;
            let is_task = model.nodes[track.last()].role == Role::Task;
            let mut booked: Option<NodeId> = None;
            for (stage, &node) in track.nodes.iter().enumerate() {
                // Only where stages nest does one that follows lack what has come to stay.
                if from.is_some_and(|from| from < stage) && !plan.satisfies(node) {
                    continue;
                }
                let period = Period { timeline: track.timeline, stage };
                if is_task && from == Some(stage) {
                    let parts = tracks.length(track);
                    for (part, stage) in (1..=parts).rev().zip((0..=stage).rev()) {
                        let group = groups.of_node(model, Period { stage, ..period }, node, by);
                        group.tasks.push(Listed { track, node, part, parts });
                    }
                } else {
                    let group = groups.of_node(model, period, node, by);
                    for (name, value) in plan.attributes(node) {
                        *group.others.entry(name).or_default() += value;
                    }
                }
                if let Some(earlier) = booked.replace(node) {
                    let group = groups.of_node(model, period, earlier, by);
                    for (name, value) in plan.attributes(earlier) {
                        *group.others.entry(name).or_default() += &-value;
                    }
                }
            }
        }
        groups
    }

    fn of_node(
        &mut self,
        model: &Model,
        period: Period,
        node: NodeId,
        by: Option<&Grouping>,
    ) -> &mut Group<'a> {
        let class = by.map_or(TextId::EMPTY, |by| model.text_of(node, &by.attribute).class);
        let groups = self.0.entry((period.timeline, period.stage)).or_default();
        groups.entry(class).or_insert_with(|| Group {
            name: by.map(|by| by.spellings[&class].clone()).unwrap_or_default(),
            ..Group::default()
        })
    }

    /// A period's groups in order of name, with the one that has no text last.
    pub fn of(&self, period: Period) -> Vec<&Group<'a>> {
        let groups = self.0.get(&(period.timeline, period.stage)).into_iter().flatten();
        let mut groups = Vec::from_iter(groups);
        groups.sort_by_cached_key(|&(&class, group)| {
            (class == TextId::EMPTY, fold(&group.name), class)
        });
        groups.into_iter().map(|(_, group)| group).collect()
    }
}
