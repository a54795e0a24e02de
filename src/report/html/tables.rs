//! The report's tables: the elements of each role, with their state in each scenario.

use super::{Solved, not_listed};
use crate::ids::IndexVec;
use crate::model::tracks::{Track, Tracks};
use crate::model::{NodeId, Role};
use crate::report::markup::{is_address, linked, xml};
use crate::report::picker::stage_text;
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
pub fn tables(tracks: &Tracks, scenarios: &[Solved]) -> String {
    SECTIONS.into_iter().map(|(role, heading)| table(tracks, scenarios, role, heading)).collect()
}

fn table(tracks: &Tracks, scenarios: &[Solved], role: Role, heading: &str) -> String {
    let model = scenarios[0].subject.setting.model;
    let shown: Vec<&Track> = tracks.with_role(role).take(MOST_ROWS).collect();
    if shown.is_empty() {
        return String::new();
    }
    let mut attributes: Vec<&str> = Vec::new();
    for node in shown.iter().map(|track| &model.nodes[track.last()]) {
        let numbers = node.attributes.iter().map(|&(attribute, _)| attribute);
        for attribute in numbers.chain(node.texts.iter().map(|text| text.attribute)) {
            let name = &*model.symbols[attribute].name;
            if attributes.len() < MOST_ATTRIBUTES && !attributes.contains(&name) {
                attributes.push(name);
            }
        }
    }
    let head: String = attributes
        .iter()
        .map(|name| xml(name))
        .chain(scenarios.iter().map(Solved::name))
        .map(|name| format!("<th>{name}</th>"))
        .collect();
    let marks: Vec<IndexVec<NodeId, Mark>> =
        scenarios.iter().map(|solved| solved.subject.setting.marks()).collect();
    let rows = shown.iter().map(|track| {
        let values = attributes.iter().map(|name| attribute_cell(scenarios, track, name));
        let states = scenarios.iter().enumerate().map(|(index, solved)| {
            let state = state(tracks, track, solved, &marks[index]);
            format!("<td data-scenario=\"{index}\">{state}</td>")
        });
        format!(
            "<tr><th>{} <small>{}</small></th>{}</tr>\n",
            xml(&tracks.label(track)),
            linked(&single_spaced(model.title(track.last()).unwrap_or_default())),
            values.chain(states).collect::<String>()
        )
    });
    let rest = not_listed(tracks.with_role(role).count() - shown.len());
    format!(
        "<h2>{heading}</h2>\n<div class=\"table\"><table><thead><tr><th>Name</th>{head}</tr></thead><tbody>\n{}</tbody></table></div>{rest}\n",
        rows.collect::<String>()
    )
}

/// Whether a row is satisfied in the end, from which stage, and its mark.
fn state(
    tracks: &Tracks,
    track: &Track,
    solved: &Solved,
    marks: &IndexVec<NodeId, Mark>,
) -> String {
    let mark = match marks[track.last()] {
        Mark::Assert => format!(" <small>mandatory{}</small>", xml(&tracks.deadline(track, marks))),
        Mark::Deny => " <small>ruled out</small>".into(),
        Mark::Free => String::new(),
    };
    let Some(shown) = solved.outcome.realizations.first() else { return format!("–{mark}") };
    let node = track.last();
    let (class, text) = if shown.satisfies(node) { ("on", "✓ yes") } else { ("off", "✗ no") };
    let stages = stage_text(tracks, track, shown)
        .map(|(key, text)| format!(" <span data-text=\"{key}\">{}</span>", xml(&text)))
        .unwrap_or_default();
    format!("<span class=\"{class}\" data-state=\"{}\">{text}</span>{stages}{mark}", node.index())
}

/// What an attribute is set to, if that is the same in all stages and scenarios.
fn attribute_cell(scenarios: &[Solved], track: &Track, name: &str) -> String {
    let mut values = scenarios
        .iter()
        .flat_map(|solved| track.nodes.iter().map(move |&node| stated(solved, node, name)));
    let first = values.next().flatten();
    let agreed = first.filter(|first| values.all(|other| other.as_ref() == Some(first)));
    format!("<td>{}</td>", agreed.as_deref().unwrap_or("varies"))
}

/// As HTML. Empty if the node does not set it, and `None` if it is not constant.
fn stated(solved: &Solved, node: NodeId, name: &str) -> Option<String> {
    let model = solved.subject.setting.model;
    let mut attributes = model.nodes[node].attributes.iter();
    match attributes.find(|(attribute, _)| *model.symbols[*attribute].name == *name) {
        Some(&(_, term)) => solved.subject.stated_value(term),
        None => Some(match single_spaced(&model.text_of(node, name).spelling) {
            address if is_address(&address) => linked(&address),
            text => xml(&clipped(&text, 40)),
        }),
    }
}
