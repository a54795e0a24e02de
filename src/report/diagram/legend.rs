//! The key under a diagram. It lists only what the diagram uses.

use super::elements::{body, label, link, role_class};
use super::geometry::Rectangle;
use super::text::{self, LABEL_SIZE};
use super::{Diagram, LinkKind, State};
use crate::model::Role;

const ROW: f64 = 32.0;

const ROLES: [Role; 5] =
    [Role::Requirement, Role::Intermediate, Role::Task, Role::Assumption, Role::Refinement];
const LINKS: [(LinkKind, &str); 6] = [
    (LinkKind::Contributes, "brings with it"),
    (LinkKind::Mutual, "both or neither"),
    (LinkKind::Conflicts, "not both"),
    (LinkKind::Binds, "chosen together"),
    (LinkKind::Requires, "needs"),
    (LinkKind::Prefer, "is preferred to"),
];

/// A small drawing, and what it means.
struct Entry {
    sample: String,
    sample_width: f64,
    meaning: &'static str,
}

/// The legend, wrapped to a width, and its height.
pub fn draw(diagram: &Diagram, width: f64) -> (String, f64) {
    let mut svg = String::new();
    let mut x = 0.0;
    let mut y = ROW / 2.0;
    for Entry { sample, sample_width, meaning } in entries(diagram) {
        let indent = sample_width + 8.0;
        let room = indent + text::width(meaning, 12.0);
        if x + room > width {
            x = 0.0;
            y += ROW;
        }
        svg += &format!(
            "<g transform=\"translate({x:.1} {y})\">{sample}<text class=\"meaning\" x=\"{indent}\" y=\"4\">{meaning}</text></g>\n"
        );
        x += room + 18.0;
    }
    (svg, y + ROW / 2.0)
}

fn entries(diagram: &Diagram) -> Vec<Entry> {
    let has_state = |state| diagram.shapes.iter().any(|shape| shape.state == state);
    let mut entries = Vec::new();
    for role in ROLES {
        if diagram.shapes.iter().any(|shape| shape.role == role) {
            let meaning = match role {
                Role::Refinement => "one way, which needs all below it",
                _ => role.noun(),
            };
            entries.push(Entry::shape(role, State::Undecided, false, meaning));
        }
    }
    if diagram.shapes.iter().any(|shape| shape.is_mandatory) {
        entries.push(Entry::shape(Role::Requirement, State::Undecided, true, "mandatory"));
    }
    if has_state(State::Satisfied) || has_state(State::Denied) {
        entries.push(Entry::shape(Role::Task, State::Satisfied, false, "satisfied"));
        entries.push(Entry::shape(Role::Task, State::Denied, false, "denied"));
    }
    if has_state(State::InConflict) {
        entries.push(Entry::shape(Role::Task, State::InConflict, false, "in the conflict"));
    }
    for (kind, meaning) in LINKS {
        if diagram.links.iter().any(|link| link.kind == kind) {
            entries.push(Entry::link(kind, meaning));
        }
    }
    entries
}

impl Entry {
    fn shape(role: Role, state: State, is_mandatory: bool, meaning: &'static str) -> Self {
        let width = if role == Role::Refinement { 14.0 } else { 34.0 };
        let height = if role == Role::Refinement { 14.0 } else { 20.0 };
        let place = Rectangle { x: width / 2.0, y: 0.0, width, height };
        let body = body(role, state, is_mandatory, place);
        let sample =
            format!("<g class=\"sample {} {}\">{body}</g>", role_class(role), state.class());
        Self { sample, sample_width: width + 3.0, meaning }
    }

    fn link(kind: LinkKind, meaning: &'static str) -> Self {
        let width = text::width(kind.look().label, LABEL_SIZE).round() + 44.0;
        let line = link(kind, false, &[(0.0, 0.0), (width, 0.0)]);
        Self { sample: line + &label(kind, (width / 2.0, 0.0)), sample_width: width, meaning }
    }
}
