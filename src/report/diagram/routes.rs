//! Leads the links around the shapes, by orthogonal channel routing.
//!
//! A link goes down through the gaps in the rows, and sideways only in the channels between them.
//! Each sideways run takes the first lane of its channel that has room, which is first-fit colouring
//! of an interval graph. So no link meets a shape, and no two runs in one lane meet.

use super::geometry::{GAP, Point, Rectangle};
use super::rows::Rows;
use super::text::{self, LABEL_SIZE};
use super::{Diagram, Link, shapes};

/// The distance that a line keeps from a shape, and from another line.
const CLEARANCE: f64 = 6.0;
/// The distance between links that leave a shape side by side.
const PORT_SPACING: f64 = 11.0;
/// A bend is as bad as a detour of this length.
const BEND_COST: f64 = 40.0;
/// How many rows a link looks at when it chooses a gap.
const ROWS_AHEAD: usize = 4;

/// The way of one link, before the channels have heights.
pub struct Route {
    /// The upper shape first.
    ends: [usize; 2],
    /// Whether the link starts at the lower shape.
    is_reversed: bool,
    /// Whether both shapes are in one row.
    is_level: bool,
    /// Where it runs down: out of the first shape, through each row between, and into the second.
    columns: Vec<f64>,
    runs: Vec<Run>,
}

/// A sideways part of a route, from one column to the next.
struct Run {
    from: f64,
    to: f64,
    /// Channel `n` is under row `n`.
    channel: usize,
    lane: usize,
    has_label: bool,
}

/// A stretch of a row or of a lane that is taken.
#[derive(Clone, Copy)]
struct Interval {
    left: f64,
    right: f64,
}

impl Interval {
    fn around(middle: f64, half_width: f64) -> Self {
        Self { left: middle - half_width, right: middle + half_width }
    }
}

/// The side of a shape at which a link meets it.
#[derive(Clone, Copy)]
enum Side {
    Top,
    Bottom,
}

/// What the shapes, the edges and the links so far have taken.
struct Router<'a> {
    rows: &'a Rows,
    /// By row.
    blocked: Vec<Vec<Interval>>,
    /// By channel, then by lane.
    lanes: Vec<Vec<Vec<Interval>>>,
    /// How many links meet a shape: by shape, then by [`Side`], then on its left and on its right.
    ports: Vec<[[u32; 2]; 2]>,
}

/// A route for each link, and the number of lanes in each channel.
pub fn plan(diagram: &Diagram, rows: &Rows) -> (Vec<Route>, Vec<usize>) {
    let mut router = Router::new(diagram, rows);
    let routes = diagram.links.iter().map(|link| router.route(link)).collect();
    (routes, router.lanes.iter().map(Vec::len).collect())
}

impl<'a> Router<'a> {
    fn new(diagram: &Diagram, rows: &'a Rows) -> Self {
        let mut blocked = vec![Vec::new(); rows.count];
        for (place, &row) in rows.places.iter().zip(&rows.row_of) {
            blocked[row].push(Interval { left: place.left(), right: place.right() });
        }
        for (edge, crossings) in diagram.edges.iter().zip(&rows.crossings) {
            for (row, &x) in (rows.row_of[edge.upper] + 1..).zip(crossings) {
                blocked[row].push(Interval::around(x, 0.0));
            }
        }
        let lanes = vec![Vec::new(); rows.count];
        let ports = vec![[[0; 2]; 2]; rows.places.len()];
        Self { rows, blocked, lanes, ports }
    }

    fn route(&mut self, link: &Link) -> Route {
        let [start, end] = link.ends;
        let is_reversed = self.rows.row_of[start] > self.rows.row_of[end];
        let ends = if is_reversed { [end, start] } else { [start, end] };
        let [upper, lower] = ends;
        let first_row = self.rows.row_of[upper];
        let last_row = self.rows.row_of[lower];
        let is_level = first_row == last_row;

        let mut x = self.take_port(upper, Side::Bottom, lower);
        let goal = self.take_port(lower, if is_level { Side::Bottom } else { Side::Top }, upper);
        let mut columns = vec![x];
        for row in first_row + 1..last_row {
            x = passage(&self.blocked[row..last_row], x, goal);
            self.blocked[row].push(Interval::around(x, 0.0));
            columns.push(x);
        }
        columns.push(goal);
        let label_width = text::width(link.kind.look().label, LABEL_SIZE);
        let runs = self.take_runs(&columns, first_row, label_width);
        Route { ends, is_reversed, is_level, columns, runs }
    }

    /// The `x` at which a link meets a shape, in the half that faces the other one. Each link is
    /// nearer the middle than the last, until there is no room and they start again.
    fn take_port(&mut self, shape: usize, side: Side, other: usize) -> f64 {
        let place = self.rows.places[shape];
        let is_right = self.rows.places[other].x > place.x;
        let count = &mut self.ports[shape][side as usize][usize::from(is_right)];
        let furthest = (place.width / 2.0 - GAP).clamp(CLEARANCE + 2.0, 2.0 * GAP);
        let offset = furthest - (f64::from(*count) * PORT_SPACING) % (furthest - CLEARANCE + 1.0);
        *count += 1;
        if is_right { place.x + offset } else { place.x - offset }
    }

    /// The runs between columns, each in a lane. The longest carries the label.
    fn take_runs(&mut self, columns: &[f64], first_channel: usize, label_width: f64) -> Vec<Run> {
        let length = |run: usize| (columns[run] - columns[run + 1]).abs();
        let longest = (0..columns.len() - 1).max_by(|&a, &b| length(a).total_cmp(&length(b)));
        let mut runs = Vec::new();
        for (index, pair) in columns.windows(2).enumerate() {
            let from = pair[0];
            let to = pair[1];
            let has_label = Some(index) == longest;
            let width = if has_label { length(index).max(label_width) } else { length(index) };
            if width > 0.0 {
                let channel = first_channel + index;
                let wanted = Interval::around(from.midpoint(to), width / 2.0);
                let lane = take_lane(&mut self.lanes[channel], wanted);
                runs.push(Run { from, to, channel, lane, has_label });
            }
        }
        runs
    }
}

/// Where to cross the first of some rows: on the way from `x` to `goal`, and free for as many rows as can be.
fn passage(rows: &[Vec<Interval>], x: f64, goal: f64) -> f64 {
    let cost = |at: f64| {
        let stays_free = rows.iter().take(ROWS_AHEAD).all(|row| is_free(row, at));
        let bends = u8::from(at != x) + u8::from(at != goal) + 2 * u8::from(!stays_free);
        (at - x).abs() + (at - goal).abs() + BEND_COST * f64::from(bends)
    };
    let beside = rows[0].iter().flat_map(|taken| [taken.left - GAP / 2.0, taken.right + GAP / 2.0]);
    let free = [x, goal].into_iter().chain(beside).filter(|&at| is_free(&rows[0], at));
    let best = free.map(|at| (cost(at), at)).min_by(|(a, _), (b, _)| a.total_cmp(b));
    best.map_or(x, |(_, at)| at)
}

fn is_free(row: &[Interval], at: f64) -> bool {
    row.iter().all(|taken| at <= taken.left - CLEARANCE || taken.right + CLEARANCE <= at)
}

/// The first lane with room, or else a new one.
fn take_lane(lanes: &mut Vec<Vec<Interval>>, wanted: Interval) -> usize {
    let is_apart =
        |taken: &Interval| wanted.right + GAP <= taken.left || taken.right + GAP <= wanted.left;
    let lane = lanes.iter().position(|lane| lane.iter().all(is_apart)).unwrap_or(lanes.len());
    if lane == lanes.len() {
        lanes.push(Vec::new());
    }
    lanes[lane].push(wanted);
    lane
}

impl Route {
    /// Its corners from the link's start to its end, and the middle of its label.
    pub fn corners(
        &self,
        diagram: &Diagram,
        places: &[Rectangle],
        lane_y: impl Fn(usize, usize) -> f64,
    ) -> (Vec<Point>, Point) {
        let on_outline = |shape: usize, side: Side, x: f64| {
            let place = places[shape];
            let reach = shapes::reach(diagram.shapes[shape].role, place, x - place.x);
            match side {
                Side::Top => (x, place.y - reach),
                Side::Bottom => (x, place.y + reach),
            }
        };
        let [upper, lower] = self.ends;
        let mut points = vec![on_outline(upper, Side::Bottom, self.columns[0])];
        let mut label = (0.0, 0.0);
        for run in &self.runs {
            let y = lane_y(run.channel, run.lane);
            points.extend([(run.from, y), (run.to, y)]);
            if run.has_label {
                label = (run.from.midpoint(run.to), y);
            }
        }
        let side = if self.is_level { Side::Bottom } else { Side::Top };
        points.push(on_outline(lower, side, self.columns[self.columns.len() - 1]));
        points.dedup();
        if self.is_reversed {
            points.reverse();
        }
        (points, label)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn between(left: f64, right: f64) -> Interval {
        Interval { left, right }
    }

    #[test]
    fn a_run_takes_the_first_lane_with_a_gap_to_spare() {
        let mut lanes = Vec::new();
        let runs =
            [between(0.0, 50.0), between(60.0, 90.0), between(66.0, 90.0), between(0.0, 90.0)];
        assert_eq!(runs.map(|run| take_lane(&mut lanes, run)), [0, 1, 0, 2]);
    }

    #[test]
    fn a_link_goes_straight_on_or_around_the_nearer_side() {
        let rows = [vec![between(0.0, 100.0)]];
        assert_eq!(passage(&rows, 120.0, 50.0), 120.0);
        assert_eq!(passage(&rows, 20.0, 30.0), -8.0);
        assert_eq!(passage(&rows, 80.0, 70.0), 108.0);
    }

    #[test]
    fn a_link_prefers_a_gap_that_goes_on_through_the_next_rows() {
        let rows = [vec![between(0.0, 100.0)], vec![between(-40.0, 40.0)]];
        assert_eq!(passage(&rows[..1], 45.0, 45.0), -8.0);
        assert_eq!(passage(&rows, 45.0, 45.0), 108.0);
    }
}
