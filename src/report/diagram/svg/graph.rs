//! The panels, lines and shapes, each kind on top of the one before. A page finds each by its `data-item`.

use super::pieces::{arrow, body, coordinates, link, outline, polyline, tag, text_line};
use crate::report::diagram::layout::forest::Tie;
use crate::report::diagram::layout::{Layout, Placed, Point, Rectangle, Sketch};
use crate::report::diagram::{Course, Link, State, text};
use crate::report::elements::role_word;
use crate::report::markup::xml;
use crate::words::grouped;

/// `more_links` lie with the layout's own.
pub fn draw(sketch: &Sketch, layout: &Layout, more_links: &str) -> String {
    let items = &sketch.forest.items;
    let placed = |item: usize| layout.items[item].as_ref();
    let mut svg = String::new();
    for (panel, &place) in sketch.diagram.panels.iter().zip(&layout.panels) {
        svg += &self::panel(&panel.title, panel.is_stage, place);
    }
    let mut order = Vec::from_iter(0..items.len());
    // Where lines meet, the satisfied one is on top.
    order.sort_by_key(|&item| match items[item].branch.map(|branch| branch.tie) {
        Some(Tie::Way(way)) => sketch.diagram.shapes[way].state != State::Denied,
        _ => sketch.shape(item).state != State::Denied,
    });
    svg.extend(order.iter().filter_map(|&item| branch(sketch, item, placed(item))));
    svg += &format!("<g class=\"links\">\n{}</g>\n{more_links}", links(sketch, layout));
    order.sort_by_key(|&item| (items[item].shape, items[item].is_echo));
    svg.extend(order.iter().map(|&item| card(sketch, item, placed(item))));
    svg.extend(order.iter().filter_map(|&item| own_tag(sketch, item, placed(item))));
    svg
}

fn panel(title: &str, is_stage: bool, place: Rectangle) -> String {
    let class = if is_stage { "stage" } else { "group" };
    let size = place.size();
    format!(
        "<g class=\"panel of-{class}\" transform=\"translate({} {})\"><rect width=\"{}\" height=\"{}\" rx=\"10\"/><text x=\"18\" y=\"27\">{}</text></g>\n",
        place.left,
        place.top,
        size.width,
        size.height,
        xml(title)
    )
}

/// The attributes that name an item, and put it at a point or out of sight.
fn place(item: usize, point: Option<Point>) -> String {
    match point {
        Some(point) => {
            format!("data-item=\"{item}\" transform=\"translate({})\"", coordinates(point))
        }
        None => format!("data-item=\"{item}\" display=\"none\""),
    }
}

/// The line from an item's parent.
fn branch(sketch: &Sketch, item: usize, placed: Option<&Placed>) -> Option<String> {
    let points = placed.map_or(&[][..], |placed| &placed.line);
    let mut markup = polyline(points);
    let look = match sketch.forest.items[item].branch?.tie {
        Tie::Way(way) => {
            let way = &sketch.diagram.shapes[way];
            format!(
                "class=\"branch edge {}\" data-state=\"{}\"",
                way.state.class(),
                way.node.index()
            )
        }
        Tie::Link(position) => {
            let link = &sketch.diagram.links[position];
            let is_rising = link.course == Course::Rising;
            if is_rising || link.kind.is_two_way() {
                markup += &arrow("head up", points.iter().copied());
            }
            if !is_rising || link.kind.is_two_way() {
                markup += &arrow("head down", points.iter().copied().rev());
            }
            link_look(sketch, link, "branch ")
        }
    };
    Some(format!("<g {look} data-item=\"{item}\">{markup}</g>\n"))
}

pub fn link_class(link: &Link) -> String {
    format!("link {}{}", link.kind.look().class, if link.in_conflict { " clash" } else { "" })
}

/// A link is pale while it says nothing: beside a conflict that it has no part in, or while its start is denied.
fn link_look(sketch: &Sketch, link: &Link, more: &str) -> String {
    let class = link_class(link);
    let [start, end] = link.ends.map(|shape| &sketch.diagram.shapes[shape]);
    let feeds_conflict = link.kind.leads_to_score() && end.state == State::InConflict;
    match start.state {
        State::Satisfied | State::Denied if link.kind.needs_start() => {
            let state = start.state.class();
            format!("class=\"{more}{class} {state}\" data-state=\"{}\"", start.node.index())
        }
        _ if sketch.diagram.has_conflict && !link.in_conflict && !feeds_conflict => {
            format!("class=\"{more}{class} off\"")
        }
        _ => format!("class=\"{more}{class}\""),
    }
}

pub fn links(sketch: &Sketch, layout: &Layout) -> String {
    let mut svg = String::new();
    // The first links have the first labels, which later lines must not cover.
    for route in layout.routes.iter().rev() {
        let drawn = &sketch.diagram.links[route.link];
        let label = route.label.map(|middle| (&*drawn.label, middle));
        svg += &format!(
            "<g {}>{}</g>\n",
            link_look(sketch, drawn, ""),
            link(drawn.kind, &route.corners, label)
        );
    }
    svg
}

fn card(sketch: &Sketch, item: usize, placed: Option<&Placed>) -> String {
    let shape = sketch.shape(item);
    let card = &sketch.cards[item];
    let (class, name, mut markup) = if sketch.forest.items[item].is_echo {
        ("echo", "data-echo", outline(shape.role, "outline", card.size))
    } else {
        ("node", "data-name", body(shape.role, shape.state, shape.is_mandatory, card.size))
    };
    let mut y = -text::height(&card.lines) / 2.0;
    for line in &card.lines {
        y += line.style.line_height();
        markup += &text_line(line, 0, y - 3.5);
    }
    format!(
        "<g class=\"{class} {} {}\" data-state=\"{}\" {name}=\"{}\" {}><title>{}</title>\n{markup}</g>\n",
        role_word(shape.role),
        shape.state.class(),
        shape.node.index(),
        xml(&shape.name),
        place(item, placed.map(|placed| placed.card.middle())),
        xml(&shape.tooltip),
    )
}

/// It shows its word, or while it is folded, how many elements it hides.
fn own_tag(sketch: &Sketch, position: usize, placed: Option<&Placed>) -> Option<String> {
    let item = Some(&sketch.forest.items[position]).filter(|item| !item.children.is_empty())?;
    let middle = Point::default();
    let word = if item.tag.is_empty() {
        tag("word blank", "−", middle)
    } else {
        tag("word", item.tag, middle)
    };
    let count = tag("count", &format!("+{}", grouped(item.count)), middle);
    let folded = if item.is_folded { " folded" } else { "" };
    let place = place(position, placed.and_then(|placed| placed.tag));
    Some(format!("<g class=\"tag{folded}\" {place}>{word}{count}</g>\n"))
}
