//! The key under a diagram. It lists only what the diagram uses.

use maud::{Markup, html};

use super::Block;
use super::pieces::{body, link, outline, tag, translate};
use crate::answer::role_word;
use crate::diagram::layout::{Point, Size, Sketch, label_size};
use crate::diagram::{Course, LinkKind, State, text};
use crate::model::Role;

const ROW: i32 = 28;
const SAMPLE: Size = Size { width: 34, height: 18 };

const ROLES: [Role; 5] =
    [Role::Requirement, Role::Intermediate, Role::Task, Role::Assumption, Role::Refinement];
const TAGS: [(&str, &str); 3] =
    [("and", "needs all below"), ("or", "needs any below"), ("one of", "only one way")];

/// A small drawing around the origin, and what it means.
struct Entry {
    sample: Markup,
    width: i32,
    meaning: &'static str,
}

/// The legend, wrapped to a width. A page takes the entries out, and wraps them itself.
pub fn draw(sketch: &Sketch, most: i32) -> Block {
    let mut rows = Vec::new();
    let mut x = 0;
    let mut y = ROW / 2;
    for Entry { sample, width, meaning } in entries(sketch) {
        let indent = width + 9;
        let room = indent + text::width(meaning, 12.0) as i32 + 16;
        if x + room > most {
            x = 0;
            y += ROW;
        }
        rows.push(html! {
            g transform=(translate(x, y)) data-width=(room) {
                g transform=(translate(width / 2 + 2, 0)) { (sample) }
                text.meaning x=(indent) y="4" { (meaning) }
            }
        });
        x += room;
    }
    Block { markup: html! { @for row in rows { (row) "\n" } }, height: y + ROW / 2 }
}

fn entries(sketch: &Sketch) -> Vec<Entry> {
    let items = &sketch.forest.items;
    let shapes = || (0..items.len()).map(|item| sketch.shape(item));
    let has_state = |state| shapes().any(|shape| shape.state == state);
    let mut entries = Vec::new();
    for role in ROLES.into_iter().filter(|&role| shapes().any(|shape| shape.role == role)) {
        let meaning = if role == Role::Refinement { "a way" } else { role.noun() };
        entries.push(Entry::shape(role, State::Undecided, false, meaning));
    }
    if shapes().any(|shape| shape.is_mandatory) {
        entries.push(Entry::shape(Role::Requirement, State::Undecided, true, "mandatory"));
    }
    if has_state(State::Satisfied) || has_state(State::Denied) {
        entries.push(Entry::shape(Role::Task, State::Satisfied, false, "satisfied"));
    }
    if has_state(State::Denied) {
        entries.push(Entry::shape(Role::Task, State::Denied, false, "denied"));
    }
    if has_state(State::InConflict) {
        entries.push(Entry::shape(Role::Task, State::InConflict, false, "in the conflict"));
    }
    if items.iter().any(|item| item.is_echo) {
        let sample = html! { g.sample.repeated.task { (outline(Role::Task, "outline", SAMPLE)) } };
        entries.push(Entry { sample, width: SAMPLE.width, meaning: "drawn in full elsewhere" });
    }
    for (word, meaning) in
        TAGS.into_iter().filter(|(word, _)| items.iter().any(|it| it.tag == *word))
    {
        let sample = tag("word", word, Point::default());
        entries.push(Entry { sample, width: label_size(word).width, meaning });
    }
    let links = &sketch.diagram.links;
    let shown = || links.iter().filter(|it| sketch.is_page || it.course != Course::OnSelection);
    let kinds = LinkKind::ALL.into_iter().filter(|&kind| shown().any(|link| link.kind == kind));
    entries.extend(kinds.map(Entry::link));
    entries
}

impl Entry {
    fn shape(role: Role, state: State, is_mandatory: bool, meaning: &'static str) -> Self {
        let body = body(role, state, is_mandatory, SAMPLE);
        let sample = html! { g.sample.(role_word(role)).(state.class()) { (body) } };
        Self { sample, width: SAMPLE.width, meaning }
    }

    fn link(kind: LinkKind) -> Self {
        let look = kind.look();
        let half = label_size(look.label).width / 2 + 18;
        let label = Some((look.label, Point::default())).filter(|_| !look.label.is_empty());
        let line = link(kind, &[Point { x: -half, y: 0 }, Point { x: half, y: 0 }], label);
        let sample = html! { g.link.(look.class) { (line) } };
        Self { sample, width: 2 * half, meaning: look.meaning }
    }
}
