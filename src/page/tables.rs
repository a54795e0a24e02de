//! The report's tables: the elements of each role, with their state in each scenario.

use maud::{Markup, html};

use super::card;
use crate::answer::{Solved, Tested, stated_value};
use crate::diagram::stage_text;
use crate::ids::IndexVec;
use crate::model::tracks::{Track, Tracks};
use crate::model::{Model, NodeId, Role};
use crate::render::html::{is_address, linked, not_listed};
use crate::syntax::tree::Mark;
use crate::words::{clipped, single_spaced};

const MOST_ROWS: usize = 2000;
const MOST_ATTRIBUTES: usize = 12;
const SECTIONS: [(Role, &str); 3] = [
    (Role::Requirement, "Requirements: is it met?"),
    (Role::Task, "Tasks: is it to be done?"),
    (Role::Assumption, "Assumptions: does the plan rely on it?"),
];

/// A table for each role that the model has.
pub fn tables(tracks: &Tracks, scenarios: &[Tested]) -> Markup {
    let scenarios = Vec::from_iter(scenarios.iter().map(|tested| &tested.solved));
    html! {
        @for (role, heading) in SECTIONS {
            @let all = Vec::from_iter(tracks.with_role(role));
            @if !all.is_empty() {
                h2 { (heading) }
                div.table { (table(tracks, &scenarios, &all[..all.len().min(MOST_ROWS)])) }
                (not_listed(all.len().saturating_sub(MOST_ROWS)))
            }
        }
    }
}

fn table(tracks: &Tracks, scenarios: &[&Solved], rows: &[&Track]) -> Markup {
    let model = scenarios[0].model();
    let set = rows.iter().map(|track| &model.nodes[track.last()]).flat_map(|node| {
        let numbers = node.attributes.iter().map(|&(attribute, _)| attribute);
        numbers.chain(node.texts.iter().map(|text| text.attribute))
    });
    let mut attributes = model.in_declared_order(set.map(|it| &*model.symbols[it].name));
    attributes.truncate(MOST_ATTRIBUTES);
    let marks = Vec::from_iter(scenarios.iter().map(|solved| solved.setting.marks()));
    html! {
        table {
            thead { tr {
                th { "Name" }
                @for name in &attributes { th { (name) } }
                @for solved in scenarios { th { (card::name(solved)) } }
            } }
            tbody { @for track in rows {
                @let title = single_spaced(model.title(track.last()).unwrap_or_default());
                tr {
                    th { (tracks.label(track)) " " small { (linked(&title)) } }
                    @for name in &attributes { td { (linked(&agreed(scenarios, track, name))) } }
                    @for (index, solved) in scenarios.iter().enumerate() {
                        td data-scenario=(index) { (state(tracks, track, solved, &marks[index])) }
                    }
                }
                "\n"
            } }
        }
    }
}

/// Whether a row is satisfied in the end, from which stage, and its mark.
fn state(
    tracks: &Tracks,
    track: &Track,
    solved: &Solved,
    marks: &IndexVec<NodeId, Mark>,
) -> Markup {
    let node = track.last();
    let is_mandatory = tracks.is_mandatory(track, marks);
    html! {
        @if let Some(plan) = solved.plans().next() {
            @let (class, text) = if plan.satisfies(node) { ("on", "✓ yes") } else { ("off", "✗ no") };
            span class=(class) data-state=(node.index()) { (text) }
            @if let Some((key, stages)) = stage_text(tracks, track, plan) {
                " " span data-text=(key) { (stages) }
            }
        } @else {
            "–"
        }
        @if is_mandatory { " " small { "mandatory" (tracks.deadline(track, marks)) } }
        @if marks[node] == Mark::Deny { " " small { "ruled out" } }
    }
}

/// What an attribute is set to, if that is the same in all stages and scenarios.
fn agreed(scenarios: &[&Solved], track: &Track, name: &str) -> String {
    let models = scenarios.iter().map(|solved| solved.model());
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
    if let Some(&(_, term)) = attributes.find(|(it, _)| *model.symbols[*it].name == *name) {
        return stated_value(model, term);
    }
    let text = single_spaced(&model.text_of(node, name).spelling);
    Some(if is_address(&text) { text } else { clipped(&text, 40) })
}
