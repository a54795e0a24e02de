//! A route and a label for each link whose ends are in sight.

use rustc_hash::FxHashMap;

use super::cards::{side_inset, title_width};
use super::geometry::{GRID, Point, Rectangle, Size};
use super::routes::{Bundle, Grid, Wish};
use super::{Layout, Sketch, label_size};
use crate::diagram::{Course, Link};

/// A picture with a larger area gets no grid, and its links go straight.
const LARGEST_AREA: i64 = 150_000_000;
/// The length that an arrow keeps free of labels.
const ARROW_ROOM: i32 = 12;
/// The most places that are tried for a label.
const MOST_TRIES: usize = 60;

/// The way of one link.
pub struct Route {
    /// Its position in the links.
    pub link: usize,
    pub corners: Vec<Point>,
    pub label: Option<Point>,
}

/// One end of a link.
#[derive(Clone, Copy)]
struct End {
    item: usize,
    place: Rectangle,
}

/// The short ones are routed first, as they have the fewest ways.
pub fn route(sketch: &Sketch, layout: &Layout) -> Vec<Route> {
    let end = |shape: usize| {
        let item = sketch.forest.homes[shape]?;
        Some(End { item, place: layout.items[item].as_ref()?.card })
    };
    let links =
        sketch.diagram.links.iter().enumerate().filter(|(_, it)| it.course == Course::Routed);
    let with_ends =
        |(at, link): (usize, &Link)| Some((at, [end(link.ends[0])?, end(link.ends[1])?]));
    let mut wanted = Vec::from_iter(links.filter_map(with_ends));
    wanted.sort_by_key(|(_, [from, to])| to.place.distance(from.place.middle()));
    let has_grid = !wanted.is_empty() && layout.size.area() <= LARGEST_AREA;
    let mut grid = has_grid.then(|| obstacles(sketch, layout));
    let mut bundles = FxHashMap::default();
    let mut routes = Vec::new();
    for (position, [from, to]) in wanted {
        let link = &sketch.diagram.links[position];
        // Two that run together from one shape, or with two arrows each, would look like a third.
        let alone = (link.kind.is_two_way() || link.in_conflict).then_some(position);
        let next = bundles.len() as Bundle + 1;
        let bundle = *bundles.entry((link.kind, to.item, alone)).or_insert(next);
        let label_width = if link.label.is_empty() { 0 } else { label_size(&link.label).width };
        let wish = Wish { from: from.place, to: to.place, bundle, label_width };
        let found = grid.as_mut().and_then(|grid| grid.route(wish));
        let mut corners = found.unwrap_or_else(|| plain_way(from.place, to.place));
        let middles = label_places(&corners, link, label_width);
        let label = match &mut grid {
            Some(grid) => grid.place_label(&middles, label_size(&link.label), bundle),
            None => middles.first().copied(),
        };
        reach_outline(sketch, &mut corners, from);
        corners.reverse();
        reach_outline(sketch, &mut corners, to);
        corners.reverse();
        routes.push(Route { link: position, corners, label });
    }
    routes
}

fn obstacles(sketch: &Sketch, layout: &Layout) -> Grid {
    let mut grid = Grid::new(layout.size);
    for (item, placed) in sketch.forest.items.iter().zip(&layout.items) {
        let Some(placed) = placed else { continue };
        grid.block(placed.card);
        grid.add_line(&placed.line);
        if let Some(tag) = placed.tag.filter(|_| item.is_folded || !item.tag.is_empty()) {
            grid.block(Rectangle::centred(tag, label_size(item.tag)));
        }
    }
    for (panel, &Rectangle { left, top, right, bottom }) in
        sketch.diagram.panels.iter().zip(&layout.panels)
    {
        let border = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)];
        grid.add_line(&border.map(|(x, y)| Point { x, y }));
        let title = Size { width: title_width(panel), height: 18 };
        grid.block(Rectangle::new(Point { x: left + 3 * GRID, y: top + 2 * GRID }, title));
    }
    grid
}

/// Under the shapes, from the bottom of one box to the bottom of another.
fn plain_way(from: Rectangle, to: Rectangle) -> Vec<Point> {
    let y = from.bottom.max(to.bottom) + GRID;
    let start = Point { x: from.middle().x, y: from.bottom };
    let end = Point { x: to.middle().x + GRID, y: to.bottom };
    let mut corners = vec![start, Point { y, ..start }, Point { y, ..end }, end];
    corners.dedup();
    corners
}

/// The best first: for a weight near its start, where the link is still alone, and else near the middle.
fn label_places(corners: &[Point], link: &Link, width: i32) -> Vec<Point> {
    let mut points = Vec::new();
    for pair in corners.windows(2).filter(|_| !link.label.is_empty()) {
        let lengths = (0..pair[0].distance(pair[1])).step_by(GRID as usize);
        points.extend(lengths.map(|length| pair[0].towards(pair[1], length)));
    }
    let room = (ARROW_ROOM + width / 2) / GRID;
    let room = (room as usize).min(points.len().saturating_sub(1) / 2);
    let best = if link.kind.leads_to_score() { 0 } else { points.len() / 2 };
    let mut positions = Vec::from_iter(room..points.len() - room);
    positions.sort_by_key(|position| position.abs_diff(best));
    let most = if link.kind.leads_to_score() { MOST_TRIES / 6 } else { MOST_TRIES };
    positions.into_iter().take(most).map(|position| points[position]).collect()
}

/// Moves the first corner from the side of a box in to the outline.
fn reach_outline(sketch: &Sketch, corners: &mut [Point], end: End) {
    let middle = end.place.middle();
    if corners[0].y == corners[1].y {
        let inset =
            side_inset(sketch.shape(end.item).role, end.place.size(), corners[0].y - middle.y);
        corners[0].x += (middle.x - corners[0].x).signum() * inset;
    }
}
