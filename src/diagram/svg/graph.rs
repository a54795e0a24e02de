//! The panels, lines and shapes, each kind on top of the one before. A page finds each by its `data-item`.

use maud::{Markup, html};

use super::pieces::{arrow, body, direction, link, outline, polyline, tag, text_line, translate};
use crate::answer::role_word;
use crate::diagram::layout::forest::Tie;
use crate::diagram::layout::{Layout, Placed, Point, Sketch};
use crate::diagram::{Course, Link, State, text};
use crate::words::{grouped, runs_from_right};

/// The classes of a line, and the node whose state it follows in a page.
struct Look {
    class: String,
    follows: Option<usize>,
}

/// `more_links` lie with the layout's own.
pub fn draw(sketch: &Sketch, layout: &Layout, more_links: Markup) -> Markup {
    let items = &sketch.forest.items;
    let placed = |item: usize| layout.items[item].as_ref();
    let mut lines = Vec::from_iter(0..items.len());
    // Where lines meet, the satisfied one is on top.
    lines.sort_by_key(|&item| match items[item].branch.map(|branch| branch.tie) {
        Some(Tie::Way(way)) => sketch.diagram.shapes[way].state != State::Denied,
        _ => sketch.shape(item).state != State::Denied,
    });
    let mut cards = lines.clone();
    cards.sort_by_key(|&item| (items[item].shape, items[item].is_echo));
    html! {
        @for (panel, place) in sketch.diagram.panels.iter().zip(&layout.panels) {
            @let class = if panel.is_stage { "of-stage" } else { "of-group" };
            g.panel.(class) transform=(translate(place.left, place.top)) {
                rect width=(place.size().width) height=(place.size().height) rx="10" {}
                text x="18" y="27" direction=[direction(runs_from_right(&panel.title))] { (panel.title) }
            }
            "\n"
        }
        @for &item in &lines { (branch(sketch, item, placed(item))) }
        g.links { "\n" (links(sketch, layout)) }
        (more_links) "\n"
        @for &item in &cards { (card(sketch, item, placed(item))) }
        @for &item in &cards { (own_tag(sketch, item, placed(item))) }
    }
}

/// The line from an item's parent, if it has one.
fn branch(sketch: &Sketch, item: usize, placed: Option<&Placed>) -> Markup {
    let Some(branch) = sketch.forest.items[item].branch else { return html! {} };
    let points = placed.map_or(&[][..], |placed| &placed.line);
    let (look, link) = match branch.tie {
        Tie::Way(way) => {
            let way = &sketch.diagram.shapes[way];
            (
                Look {
                    class: format!("edge {}", way.state.class()),
                    follows: Some(way.node.index()),
                },
                None,
            )
        }
        Tie::Link(position) => {
            let link = &sketch.diagram.links[position];
            (link_look(sketch, link), Some(link))
        }
    };
    let points_along = |course| link.is_some_and(|it| it.course == course || it.kind.is_two_way());
    html! {
        g.branch.(look.class) data-state=[look.follows] data-item=(item) {
            (polyline(points))
            @if points_along(Course::Rising) { (arrow("head up", points.iter().copied())) }
            @if points_along(Course::Falling) { (arrow("head down", points.iter().copied().rev())) }
        }
        "\n"
    }
}

pub fn link_class(link: &Link) -> String {
    format!("link {}{}", link.kind.look().class, if link.in_conflict { " clash" } else { "" })
}

/// A link is pale while it says nothing: beside a conflict that it has no part in, or while its start is denied.
fn link_look(sketch: &Sketch, link: &Link) -> Look {
    let class = link_class(link);
    let [start, end] = link.ends.map(|shape| &sketch.diagram.shapes[shape]);
    let feeds_conflict = link.kind.leads_to_score() && end.state == State::InConflict;
    match start.state {
        State::Satisfied | State::Denied if link.kind.needs_start() => Look {
            class: format!("{class} {}", start.state.class()),
            follows: Some(start.node.index()),
        },
        _ if sketch.diagram.has_conflict && !link.in_conflict && !feeds_conflict => {
            Look { class: class + " off", follows: None }
        }
        _ => Look { class, follows: None },
    }
}

/// The first links have the first labels, which later lines must not cover. So they are drawn last.
pub fn links(sketch: &Sketch, layout: &Layout) -> Markup {
    html! {
        @for route in layout.routes.iter().rev() {
            @let drawn = &sketch.diagram.links[route.link];
            @let look = link_look(sketch, drawn);
            g class=(look.class) data-state=[look.follows] {
                (link(drawn.kind, &route.corners, route.label.map(|at| (&*drawn.label, at))))
            }
            "\n"
        }
    }
}

fn card(sketch: &Sketch, item: usize, placed: Option<&Placed>) -> Markup {
    let shape = sketch.shape(item);
    let card = &sketch.cards[item];
    let is_echo = sketch.forest.items[item].is_echo;
    let kind = if is_echo { "echo" } else { "node" };
    let middle = placed.map(|placed| placed.card.middle());
    let baselines = card.lines.iter().scan(-text::height(&card.lines) / 2.0, |bottom, line| {
        *bottom += line.style.line_height();
        Some(*bottom - 3.5)
    });
    html! {
        g.(kind).(role_word(shape.role)).(shape.state.class()) data-state=(shape.node.index())
            data-name=[(!is_echo).then_some(&shape.name)] data-echo=[is_echo.then_some(&shape.name)]
            data-item=(item) transform=[at(middle)] display=[middle.is_none().then_some("none")] {
            title { (shape.tooltip) } "\n"
            @if is_echo {
                (outline(shape.role, "outline", card.size))
            } @else {
                (body(shape.role, shape.state, shape.is_mandatory, card.size))
            }
            @for (line, y) in card.lines.iter().zip(baselines) { (text_line(line, 0, y)) }
        }
        "\n"
    }
}

/// The tag under a goal shows its word, or while it is folded, how many elements it hides.
fn own_tag(sketch: &Sketch, position: usize, placed: Option<&Placed>) -> Markup {
    let item = &sketch.forest.items[position];
    let place = placed.and_then(|placed| placed.tag);
    let (class, word) =
        if item.tag.is_empty() { ("word blank", "−") } else { ("word", item.tag) };
    html! {
        @if !item.children.is_empty() {
            g.tag.folded[item.is_folded] data-item=(position) transform=[at(place)]
                display=[place.is_none().then_some("none")] {
                (tag(class, word, Point::default()))
                (tag("count", &format!("+{}", grouped(item.count)), Point::default()))
            }
            "\n"
        }
    }
}

fn at(point: Option<Point>) -> Option<String> {
    point.map(|Point { x, y }| translate(x, y))
}
