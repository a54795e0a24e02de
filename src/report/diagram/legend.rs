//! The key under a diagram. It lists only what the diagram uses.

use super::layout::Rectangle;
use super::svg::{body, label, link, role_class};
use super::{Diagram, LinkKind, State, text};
use crate::model::Role;

const ROW: f64 = 32.0;

/// The legend, wrapped to a width, and its height.
pub fn draw(diagram: &Diagram, width: f64) -> (String, f64) {
    let (mut svg, mut x, mut y) = (String::new(), 0.0, ROW / 2.0);
    for (sample, sample_width, meaning) in entries(diagram) {
        let room = sample_width + 8.0 + text::width(meaning, 12.0);
        if x + room > width {
            (x, y) = (0.0, y + ROW);
        }
        svg += &format!(
            "<g transform=\"translate({x:.1} {y})\">{sample}<text class=\"meaning\" x=\"{}\" y=\"4\">{meaning}</text></g>\n",
            sample_width + 8.0
        );
        x += room + 18.0;
    }
    (svg, y + ROW / 2.0)
}

/// Each a sample, its width, and what it means.
fn entries(diagram: &Diagram) -> Vec<(String, f64, &'static str)> {
    let shape = |role: Role, state: State, is_mandatory: bool, meaning| {
        let (width, height) = if role == Role::Refinement { (14.0, 14.0) } else { (34.0, 20.0) };
        let body =
            body(role, state, is_mandatory, Rectangle { x: width / 2.0, y: 0.0, width, height });
        (
            format!("<g class=\"sample {} {}\">{body}</g>", role_class(role), state.class()),
            width + 3.0,
            meaning,
        )
    };
    let (shapes, mut entries) = (&diagram.shapes, Vec::new());
    for role in
        [Role::Requirement, Role::Intermediate, Role::Task, Role::Assumption, Role::Refinement]
    {
        let meaning = if role == Role::Refinement {
            "one way, which needs all below it"
        } else {
            role.noun()
        };
        entries.extend(
            shapes
                .iter()
                .any(|shape| shape.role == role)
                .then(|| shape(role, State::Undecided, false, meaning)),
        );
    }
    entries.extend(
        shapes
            .iter()
            .any(|shape| shape.is_mandatory)
            .then(|| shape(Role::Requirement, State::Undecided, true, "mandatory")),
    );
    let has_state = |states: &[State]| shapes.iter().any(|shape| states.contains(&shape.state));
    if has_state(&[State::Satisfied, State::Denied]) {
        entries.extend([
            shape(Role::Task, State::Satisfied, false, "satisfied"),
            shape(Role::Task, State::Denied, false, "denied"),
        ]);
    }
    entries.extend(
        has_state(&[State::InConflict])
            .then(|| shape(Role::Task, State::InConflict, false, "in the conflict")),
    );
    let kinds = [
        (LinkKind::Contributes, "brings with it"),
        (LinkKind::Mutual, "both or neither"),
        (LinkKind::Conflicts, "not both"),
        (LinkKind::Binds, "chosen together"),
        (LinkKind::Requires, "needs"),
        (LinkKind::Prefer, "is preferred to"),
    ];
    for (kind, meaning) in
        kinds.into_iter().filter(|(kind, _)| diagram.links.iter().any(|link| link.kind == *kind))
    {
        let width = text::width(kind.look().1, 11.0).round() + 44.0;
        entries.push((
            link(kind, false, &[(0.0, 0.0), (width, 0.0)]) + &label(kind, (width / 2.0, 0.0)),
            width,
            meaning,
        ));
    }
    entries
}
