//! The pieces of SVG that a graph and its legend are both made of. A shape is drawn around the origin.

use maud::{Markup, html};

use crate::diagram::layout::cards::{POINT, corner_radius};
use crate::diagram::layout::{Point, Size, label_size};
use crate::diagram::{Line, LinkKind, State, Style};
use crate::model::Role;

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

pub fn translate(x: i32, y: i32) -> String {
    format!("translate({x} {y})")
}

pub fn outline(role: Role, class: &str, size: Size) -> Markup {
    let Size { width, height } = size;
    let right = width / 2;
    let bottom = height / 2;
    if role == Role::Task {
        let flat = right - POINT.min(bottom);
        let hexagon =
            format!("M-{right} 0L-{flat} -{bottom}H{flat}L{right} 0L{flat} {bottom}H-{flat}Z");
        return html! { path class=(class) d=(hexagon) {} };
    }
    let radius = corner_radius(role, size);
    html! { rect class=(class) x=(-right) y=(-bottom) width=(width) height=(height) rx=(radius) {} }
}

/// A shape without its text: its outline, a second one if it is mandatory, and a badge for its state.
pub fn body(role: Role, state: State, is_mandatory: bool, size: Size) -> Markup {
    let is_element = role != Role::Refinement;
    let sign = match state {
        State::Undecided => None,
        State::InConflict => Some("M0-4V0.5M0 3.4V3.6"),
        State::Satisfied | State::Denied => Some("M-3.2 0L-1 2.6L3.3-2.4"),
    };
    html! {
        (outline(role, "outline", size))
        @if is_element && is_mandatory {
            (outline(role, "inner", Size { width: size.width - 7, height: size.height - 6 }))
        }
        @if let Some(sign) = sign.filter(|_| is_element) {
            g.badge transform=(translate(size.width / 2 - 6, 4 - size.height / 2)) {
                circle r="7" {} path d=(sign) {}
            }
        }
    }
}

/// A line with its baseline at `y`. A page finds it by its key, to replace its text.
pub fn text_line(line: &Line, x: i32, y: f64) -> Markup {
    let class = match line.style {
        Style::Name => "name",
        Style::Title => "title",
        Style::Detail => "detail",
        Style::Score => "score",
    };
    let y = format!("{y:.1}");
    html! { text class=(class) x=(x) y=(y) direction=[direction(line.is_from_right)] data-text=[&line.key] { (line.text) } "\n" }
}

/// The `direction` of a text, unless that is the usual one.
pub fn direction(is_from_right: bool) -> Option<&'static str> {
    is_from_right.then_some("rtl")
}

/// A line through some points.
pub fn polyline(points: &[Point]) -> Markup {
    let path = Vec::from_iter(points.iter().map(|&point| coordinates(point))).join("L");
    html! { path.line d={ @if !points.is_empty() { "M" } (path) } {} }
}

/// The head of an arrow that ends at the first of some points. It is empty without two.
pub fn arrow(class: &str, mut points: impl Iterator<Item = Point>) -> Markup {
    let corners = points.next().zip(points.next()).map(|(tip, from)| {
        let base = tip.towards(from, ARROW_LENGTH);
        let dx = (base.y - tip.y) / 2;
        let dy = (tip.x - base.x) / 2;
        let sides = [1, -1].map(|sign| Point { x: base.x + sign * dx, y: base.y + sign * dy });
        format!("M{}L{}L{}Z", coordinates(tip), coordinates(sides[0]), coordinates(sides[1]))
    });
    html! { path class=(class) d=(corners.unwrap_or_default()) {} }
}

/// A line through at least two points, with rounded corners, its arrows, and any label.
pub fn link(kind: LinkKind, points: &[Point], label: Option<(&str, Point)>) -> Markup {
    let corners =
        String::from_iter(points.windows(3).map(|it| rounded_corner(it[0], it[1], it[2])));
    let [start, end] = [points[0], points[points.len() - 1]].map(coordinates);
    html! {
        path.line d={ "M" (start) (corners) "L" (end) } {}
        (arrow("head", points.iter().copied().rev()))
        @if kind.is_two_way() { (arrow("head", points.iter().copied())) }
        @if let Some((text, middle)) = label { (patch("label", text, label_size(text), middle)) }
    }
}

fn rounded_corner(before: Point, corner: Point, after: Point) -> String {
    let near = |other| corner.towards(other, (corner.distance(other) / 2).min(CORNER_RADIUS));
    format!("L{}Q{} {}", coordinates(near(before)), coordinates(corner), coordinates(near(after)))
}

pub fn coordinates(Point { x, y }: Point) -> String {
    format!("{x} {y}")
}

/// A few words on a patch that hides the line behind it.
fn patch(class: &str, word: &str, Size { width, height }: Size, Point { x, y }: Point) -> Markup {
    html! {
        g class=(class) {
            rect x=(x - width / 2) y=(y - height / 2) width=(width) height=(height) rx=(height / 2) {}
            text x=(x) y=(y + 4) { (word) }
        }
    }
}

/// The word that says how a goal's children combine.
pub fn tag(class: &str, word: &str, middle: Point) -> Markup {
    let size = Size { width: label_size(word).width + 2, height: 16 };
    patch(class, word, size, middle)
}
