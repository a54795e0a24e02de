//! The elements of each role, with their attributes and their state in each scenario.

use super::keyed;
use super::vocabulary::{Vocabulary, scenario_name};
use crate::answer::{Case, Plan, stated_value};
use crate::ids::IndexVec;
use crate::model::tracks::{Track, Tracks};
use crate::model::{Model, NodeId, Role, Setting};
use crate::render::changes::stage_text;
use crate::render::html::is_address;
use crate::render::{Align, Blocks, Follows, Look, Table, Text, Tone, faint};
use crate::syntax::tree::Mark;
use crate::words::{clipped, single_spaced};

const MOST_ROWS: usize = 2000;
const MOST_ATTRIBUTES: usize = 12;
const LONGEST_TEXT: usize = 200;
const SECTIONS: [(Role, &str); 3] = [
    (Role::Requirement, "Requirements: is it met?"),
    (Role::Task, "Tasks: is it to be done?"),
    (Role::Assumption, "Assumptions: does the plan rely on it?"),
];

/// What a setting's marks demand.
pub struct Duties<'a> {
    tracks: &'a Tracks<'a>,
    marks: IndexVec<NodeId, Mark>,
    stages_past: usize,
}

/// A table for each role that the model has.
pub fn blocks(vocabulary: &Vocabulary, cases: &[Case]) -> Blocks {
    let mut blocks = Blocks::default();
    for (role, heading) in SECTIONS {
        let all = Vec::from_iter(vocabulary.tracks.with_role(role));
        let rows = &all[..all.len().min(MOST_ROWS)];
        if !rows.is_empty() {
            blocks
                .heading(heading)
                .table(table(vocabulary, cases, rows))
                .rest(all.len() - rows.len());
        }
    }
    blocks
}

fn table(vocabulary: &Vocabulary, cases: &[Case], rows: &[&Track]) -> Table {
    let Vocabulary { model, tracks, .. } = vocabulary;
    let set = rows.iter().map(|track| &model.nodes[track.last()]).flat_map(|node| {
        let numbers = node.attributes.iter().map(|&(attribute, _)| attribute);
        numbers.chain(node.texts.iter().map(|text| text.attribute))
    });
    let mut attributes = model.in_declared_order(set.map(|it| &*model.symbols[it].name));
    attributes.truncate(MOST_ATTRIBUTES);
    let mut head = vec!["Name".to_owned()];
    head.extend(attributes.iter().map(|name| vocabulary.attribute(name)));
    let look = Look::ScenariosFrom(head.len());
    head.extend(cases.iter().map(|case| scenario_name(&case.solved).to_owned()));
    let mut table = Table { look, ..Table::with_head(&[Align::Left], head) };

    let duties = Vec::from_iter(cases.iter().map(|case| Duties::new(&case.solved.setting, tracks)));
    let opening = |Case { solved, .. }: &'_ Case| solved.has_plans().then(|| solved.opening());
    let openings = Vec::from_iter(cases.iter().map(opening));
    for track in rows {
        let mut cells = vec![vocabulary.heading(track.last())];
        cells.extend(attributes.iter().map(|name| agreed(cases, track, name).into()));
        for ((case, opening), duties) in cases.iter().zip(&openings).zip(&duties) {
            let state = opening.map(|position| state(case.solved.plan(position), tracks, track));
            cells.push(state.unwrap_or("–".into()) + duties.of(track));
        }
        table.row(cells);
    }
    table
}

/// Whether a track is satisfied in the end, and from which stage.
pub fn state(plan: Plan, tracks: &Tracks, track: &Track) -> Text {
    let node = track.last();
    let (tone, words) =
        if plan.satisfies(node) { (Tone::Good, "✓ yes") } else { (Tone::Faint, "✗ no") };
    let stages = stage_text(tracks, track, plan).map(|text| keyed(Tone::Plain, text).below());
    tone.following(Follows::State(node), words) + stages.unwrap_or_default()
}

impl<'a> Duties<'a> {
    /// The tracks must be of the setting's model.
    pub fn new(setting: &Setting, tracks: &'a Tracks) -> Self {
        let marks = setting.marks();
        Self { tracks, stages_past: tracks.stages_past(&marks), marks }
    }

    /// "mandatory by Q2", "finished by Q1", "ruled out", or nothing.
    pub fn of(&self, track: &Track) -> Text {
        let Self { tracks, marks, .. } = self;
        let asserted = track.nodes.iter().position(|&node| marks[node] == Mark::Assert);
        let words =
            match asserted.filter(|&stage| track.timeline.is_some() && stage < self.stages_past) {
                Some(_) => format!("finished{}", tracks.deadline(track, marks)),
                None if tracks.is_mandatory(track, marks) => {
                    format!("mandatory{}", tracks.deadline(track, marks))
                }
                None if marks[track.last()] == Mark::Deny => "ruled out".into(),
                None => String::new(),
            };
        faint(words).below()
    }
}

/// A node's text attribute on one line. An address stays whole, so that it can be a link.
pub fn text_of(model: &Model, node: NodeId, name: &str) -> String {
    let text = single_spaced(&model.text_of(node, name).spelling);
    if is_address(&text) { text } else { clipped(&text, LONGEST_TEXT) }
}

/// What an attribute is set to, if that is the same in all stages and scenarios.
fn agreed(cases: &[Case], track: &Track, name: &str) -> String {
    let models = cases.iter().map(|case| case.solved.model());
    let mut values =
        models.flat_map(|model| track.nodes.iter().map(move |&it| stated(model, it, name)));
    let first = values.next().flatten();
    first
        .filter(|first| values.all(|other| other.as_ref() == Some(first)))
        .unwrap_or("varies".into())
}

/// Empty if the node does not set the attribute, and `None` if its value is not constant.
fn stated(model: &Model, node: NodeId, name: &str) -> Option<String> {
    let mut attributes = model.nodes[node].attributes.iter();
    match attributes.find(|(it, _)| *model.symbols[*it].name == *name) {
        Some(&(_, term)) => stated_value(model, term),
        None => Some(text_of(model, node, name)),
    }
}
