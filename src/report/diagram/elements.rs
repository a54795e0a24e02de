//! The pieces of SVG that a diagram and its legend are both made of.

use super::geometry::{Point, Rectangle, distance, towards};
use super::shapes::outline;
use super::text::{self, LABEL_SIZE};
use super::{Line, LinkKind, LinkLook, State, Style};
use crate::model::Role;
use crate::report::elements::role_word;
use crate::report::markup::xml;

const ARROW_LENGTH: f64 = 8.0;
const CORNER_RADIUS: f64 = 7.0;

impl State {
    pub(super) fn class(self) -> &'static str {
        match self {
            Self::Satisfied => "on",
            Self::Denied => "off",
            Self::InConflict => "clash",
            Self::Undecided => "open",
        }
    }
}

/// The class that gives a role its colour.
pub fn role_class(role: Role) -> &'static str {
    role_word(role)
}

/// A shape without its text: its outline, a second one if it is mandatory, and a badge for its state.
pub fn body(role: Role, state: State, is_mandatory: bool, place: Rectangle) -> String {
    let mut body = outline(role, "outline", place);
    if is_mandatory && role != Role::Refinement {
        let inner = Rectangle { width: place.width - 8.0, height: place.height - 8.0, ..place };
        body += &outline(role, "inner", inner);
    }
    let (x, y) = match role {
        Role::Refinement => return body,
        Role::Intermediate => (place.x + place.width * 0.37, place.y - place.height * 0.37),
        Role::Task => (place.right() - 6.0, place.top() + 1.0),
        _ => (place.right() - 3.0, place.top() + 2.0),
    };
    let sign = match state {
        State::Undecided => return body,
        State::InConflict => "M0-4V0.5M0 3.4V3.6",
        State::Satisfied | State::Denied => "M-3.5 0L-1 2.8L3.6-2.6",
    };
    body + &format!(
        r#"<g class="badge" transform="translate({x:.1} {y:.1})"><circle r="7.5"/><path d="{sign}"/></g>"#
    )
}

/// A line with its baseline at `y`. A page finds it by its key, to replace its text.
pub fn text_line(line: &Line, x: f64, y: f64) -> String {
    let class = match line.style {
        Style::Name => "name",
        Style::Title => "title",
        Style::Detail => "detail",
    };
    let key = line.key.as_ref().map_or(String::new(), |key| format!(" data-text=\"{key}\""));
    format!("<text class=\"{class}\" x=\"{x:.1}\" y=\"{y:.1}\"{key}>{}</text>\n", xml(&line.text))
}

/// A path through points: straight where it is vertical, and else a cubic Bézier curve.
pub fn curves(points: &[Point]) -> String {
    let (x, y) = points[0];
    let mut path = format!("M{x} {y:.1}");
    for step in points.windows(2).filter(|step| step[0] != step[1]) {
        let (x0, y0) = step[0];
        let (x, y) = step[1];
        if x0 == x {
            path += &format!("V{y:.1}");
        } else {
            let first_control = y0 + (y - y0) * 0.6;
            let second_control = y0 + (y - y0) * 0.15;
            path += &format!("C{x0} {first_control:.1} {x} {second_control:.1} {x} {y:.1}");
        }
    }
    path
}

/// The head of an arrow that comes from one point and ends at another.
pub fn arrow(from: Point, tip: Point) -> String {
    let (tip_x, tip_y) = tip;
    let (base_x, base_y) = towards(tip, from, ARROW_LENGTH);
    let dx = (base_y - tip_y) / 2.0;
    let dy = (tip_x - base_x) / 2.0;
    let one_side = coordinates((base_x + dx, base_y + dy));
    let other_side = coordinates((base_x - dx, base_y - dy));
    format!(r#"<path class="head" d="M{}L{one_side}L{other_side}Z"/>"#, coordinates(tip))
}

/// A line through at least two points, with rounded corners and with its arrows.
pub fn link(kind: LinkKind, in_conflict: bool, points: &[Point]) -> String {
    let LinkLook { class, is_two_way, .. } = kind.look();
    let clash = if in_conflict { " clash" } else { "" };
    let last = points.len() - 1;
    let corners: String =
        points.windows(3).map(|three| rounded_corner(three[0], three[1], three[2])).collect();
    let path = format!("M{}{corners}L{}", coordinates(points[0]), coordinates(points[last]));
    let mut arrows = if is_two_way { arrow(points[1], points[0]) } else { String::new() };
    arrows += &arrow(points[last - 1], points[last]);
    format!("<g class=\"link {class}{clash}\"><path class=\"line\" d=\"{path}\"/>{arrows}</g>\n")
}

fn rounded_corner(before: Point, corner: Point, after: Point) -> String {
    let near = |other| towards(corner, other, (distance(corner, other) / 2.0).min(CORNER_RADIUS));
    format!("L{}Q{} {}", coordinates(near(before)), coordinates(corner), coordinates(near(after)))
}

fn coordinates((x, y): Point) -> String {
    format!("{x:.1} {y:.1}")
}

/// The word of a link, on a patch that hides the line behind it.
pub fn label(kind: LinkKind, (x, y): Point) -> String {
    let LinkLook { class, label, .. } = kind.look();
    let width = (text::width(label, LABEL_SIZE) + 8.0).round();
    let left = x - width / 2.0;
    let top = y - 6.0;
    let baseline = y + 3.7;
    format!(
        "<g class=\"link {class}\"><rect class=\"paper\" x=\"{left:.1}\" y=\"{top:.1}\" width=\"{width}\" height=\"12\" rx=\"3\"/>\
         <text x=\"{x:.1}\" y=\"{baseline:.1}\">{label}</text></g>\n"
    )
}
