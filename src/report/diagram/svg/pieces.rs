//! The pieces of SVG that a graph and its legend are both made of. A shape is drawn around the origin.

use crate::model::Role;
use crate::report::diagram::layout::cards::{POINT, corner_radius};
use crate::report::diagram::layout::{Point, Size, label_size};
use crate::report::diagram::{Line, LinkKind, State, Style};
use crate::report::markup::xml;

const ARROW_LENGTH: i32 = 8;
const CORNER_RADIUS: i32 = 6;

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

pub fn outline(role: Role, class: &str, size: Size) -> String {
    let Size { width, height } = size;
    let right = width / 2;
    let bottom = height / 2;
    if role == Role::Task {
        let flat = right - POINT.min(bottom);
        return format!(
            r#"<path class="{class}" d="M-{right} 0L-{flat} -{bottom}H{flat}L{right} 0L{flat} {bottom}H-{flat}Z"/>"#
        );
    }
    let radius = corner_radius(role, size);
    format!(
        r#"<rect class="{class}" x="-{right}" y="-{bottom}" width="{width}" height="{height}" rx="{radius}"/>"#
    )
}

/// A shape without its text: its outline, a second one if it is mandatory, and a badge for its state.
pub fn body(role: Role, state: State, is_mandatory: bool, size: Size) -> String {
    let mut body = outline(role, "outline", size);
    if role == Role::Refinement {
        return body;
    }
    if is_mandatory {
        body += &outline(role, "inner", Size { width: size.width - 7, height: size.height - 6 });
    }
    let sign = match state {
        State::Undecided => return body,
        State::InConflict => "M0-4V0.5M0 3.4V3.6",
        State::Satisfied | State::Denied => "M-3.2 0L-1 2.6L3.3-2.4",
    };
    let x = size.width / 2 - 6;
    let y = 4 - size.height / 2;
    body + &format!(
        r#"<g class="badge" transform="translate({x} {y})"><circle r="7"/><path d="{sign}"/></g>"#
    )
}

/// A line with its baseline at `y`. A page finds it by its key, to replace its text.
pub fn text_line(line: &Line, x: i32, y: f64) -> String {
    let class = match line.style {
        Style::Name => "name",
        Style::Title => "title",
        Style::Detail => "detail",
        Style::Score => "score",
    };
    let key = line.key.as_ref().map_or(String::new(), |key| format!(" data-text=\"{key}\""));
    format!("<text class=\"{class}\" x=\"{x}\" y=\"{y:.1}\"{key}>{}</text>\n", xml(&line.text))
}

/// A line through some points.
pub fn polyline(points: &[Point]) -> String {
    let path = Vec::from_iter(points.iter().map(|&point| coordinates(point))).join("L");
    let start = if points.is_empty() { "" } else { "M" };
    format!("<path class=\"line\" d=\"{start}{path}\"/>")
}

/// The head of an arrow that ends at the first of some points. It is empty without two.
pub fn arrow(class: &str, mut points: impl Iterator<Item = Point>) -> String {
    let corners = points.next().zip(points.next()).map(|(tip, from)| {
        let base = tip.towards(from, ARROW_LENGTH);
        let dx = (base.y - tip.y) / 2;
        let dy = (tip.x - base.x) / 2;
        let sides = [1, -1].map(|sign| Point { x: base.x + sign * dx, y: base.y + sign * dy });
        format!("M{}L{}L{}Z", coordinates(tip), coordinates(sides[0]), coordinates(sides[1]))
    });
    format!(r#"<path class="{class}" d="{}"/>"#, corners.unwrap_or_default())
}

/// A line through at least two points, with rounded corners, its arrows, and any label.
pub fn link(kind: LinkKind, points: &[Point], label: Option<(&str, Point)>) -> String {
    let corners =
        String::from_iter(points.windows(3).map(|it| rounded_corner(it[0], it[1], it[2])));
    let [start, end] = [points[0], points[points.len() - 1]].map(coordinates);
    let mut markup = format!("<path class=\"line\" d=\"M{start}{corners}L{end}\"/>");
    markup += &arrow("head", points.iter().copied().rev());
    markup.extend(kind.is_two_way().then(|| arrow("head", points.iter().copied())));
    markup.extend(label.map(|(text, middle)| patch("label", text, label_size(text), middle)));
    markup
}

fn rounded_corner(before: Point, corner: Point, after: Point) -> String {
    let near = |other| corner.towards(other, (corner.distance(other) / 2).min(CORNER_RADIUS));
    format!("L{}Q{} {}", coordinates(near(before)), coordinates(corner), coordinates(near(after)))
}

pub fn coordinates(Point { x, y }: Point) -> String {
    format!("{x} {y}")
}

/// A few words on a patch that hides the line behind it.
pub fn patch(
    class: &str,
    word: &str,
    Size { width, height }: Size,
    Point { x, y }: Point,
) -> String {
    format!(
        "<g class=\"{class}\"><rect x=\"{}\" y=\"{}\" width=\"{width}\" height=\"{height}\" rx=\"{}\"/><text x=\"{x}\" y=\"{}\">{}</text></g>",
        x - width / 2,
        y - height / 2,
        height / 2,
        y + 4,
        xml(word)
    )
}

/// The word that says how a goal's children combine.
pub fn tag(class: &str, word: &str, middle: Point) -> String {
    let size = Size { width: label_size(word).width + 2, height: 16 };
    patch(class, word, size, middle)
}
