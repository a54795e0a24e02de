//! The lines of text and the size of each item. Elements share one width, so that they line up.

use super::forest::{Forest, Item};
use super::geometry::Size;
use crate::diagram::{Diagram, Line, Panel, Shape, Style, text};
use crate::model::Role;

/// The widths that are tried, each with its padding.
const WIDTHS: [i32; 5] = [120, 144, 168, 192, 216];
const SIDE_PADDING: f64 = 28.0;
/// A card grows by up to so much to keep its name on one line.
const OVERHANG: f64 = 24.0;
const END_PADDING: f64 = 10.0;
/// About the room that a card needs around it.
const SURROUNDINGS: Size = Size { width: 60, height: 12 };
/// How far a hexagon's points stand out.
pub const POINT: i32 = 10;

/// What is drawn for one item.
pub struct Card {
    pub lines: Vec<Line>,
    pub size: Size,
}

/// A card for each item, in the width that takes the least room.
pub fn cards(diagram: &Diagram, forest: &Forest) -> Vec<Card> {
    let card = |item: &Item, width| match item.branch.filter(|_| item.is_echo) {
        Some(branch) => Card::echo(diagram, item, &forest.items[branch.parent], width),
        None => Card::new(&diagram.shapes[item.shape], item, width),
    };
    let sample = || forest.items.iter().step_by(forest.items.len() / 200 + 1);
    let room = |&width: &i32| sample().map(|item| card(item, width).room(width)).sum::<i64>();
    let width = WIDTHS.into_iter().min_by_key(room).unwrap_or_default();
    forest.items.iter().map(|item| card(item, width)).collect()
}

impl Card {
    fn new(shape: &Shape, item: &Item, width: i32) -> Self {
        let most = f64::from(width) - SIDE_PADDING;
        if shape.role == Role::Refinement {
            let words = [&*shape.label, if item.children.len() > 1 { "and" } else { "" }];
            let words = Vec::from_iter(words.into_iter().filter(|word| !word.is_empty()));
            let name = Line::new(Style::Detail, words.join(": "));
            return Self::around(
                text::wrapped([&name].into_iter().chain(&shape.lines), most),
                12.0,
                4.0,
            );
        }
        let name = Line::new(Style::Name, &*shape.label);
        let lines = |most| text::wrapped([&name].into_iter().chain(&shape.lines), most);
        // Where one line cannot break, the others may be as wide.
        let needed = lines(most).iter().map(Line::room).fold(most, f64::max);
        let is_short = name.room() <= most + OVERHANG;
        let needed = if is_short { needed.max(name.room().ceil()) } else { needed };
        let mut card = Self::around(lines(needed), SIDE_PADDING, END_PADDING);
        card.size.width = card.size.width.max(width);
        card
    }

    /// Only the name, and the panel that has the shape in full if that is another.
    fn echo(diagram: &Diagram, item: &Item, parent: &Item, width: i32) -> Self {
        let shape = &diagram.shapes[item.shape];
        if shape.role == Role::Refinement {
            return Self::new(shape, item, width);
        }
        let name = text::wrap(&shape.label, Style::Name, (f64::from(width) - SIDE_PADDING) * 1.3);
        let mut lines =
            Vec::from_iter(name.into_iter().map(|line| Line { style: Style::Title, ..line }));
        let elsewhere = diagram.panel_apart(shape, &diagram.shapes[parent.shape]);
        lines.extend(elsewhere.map(|panel| Line::new(Style::Detail, format!("({})", panel.title))));
        Self::around(lines, SIDE_PADDING, 6.0)
    }

    fn around(lines: Vec<Line>, sides: f64, ends: f64) -> Self {
        let width = lines.iter().map(Line::room).fold(0.0, f64::max);
        Self { size: Size::around(width + sides, text::height(&lines) + ends), lines }
    }

    /// A name that is broken counts for more than the line that it takes.
    fn room(&self, width: i32) -> i64 {
        let names = self.lines.iter().filter(|line| line.style == Style::Name).count() as i32;
        let width = self.size.width.max(width) + SURROUNDINGS.width;
        Size { width, height: self.size.height + SURROUNDINGS.height + 14 * names }.area()
    }
}

/// The room for a panel's title, whose font is larger than a name's.
pub fn title_width(panel: &Panel) -> i32 {
    Size::around(Style::Name.width(&panel.title) * 1.2, 0.0).width
}

/// The radius of the corners of a role's outline.
pub fn corner_radius(role: Role, size: Size) -> i32 {
    match role {
        Role::Requirement => 8,
        Role::Intermediate => (size.height / 2).min(24),
        Role::Refinement => (size.height / 2).min(12),
        Role::Task | Role::Assumption => 0,
    }
}

/// How far the outline lies inside the left or the right of its box, so far above or below the middle.
pub fn side_inset(role: Role, size: Size, offset: i32) -> i32 {
    if role == Role::Task {
        return POINT * offset.abs() / (size.height / 2);
    }
    let radius = corner_radius(role, size);
    let in_corner = (offset.abs() - (size.height / 2 - radius)).max(0);
    radius - (radius.pow(2) - in_corner.pow(2)).isqrt()
}
