//! Leads relations around the shapes: along lanes in the channels, and across rows through their gaps.

use super::layout::{GAP, Point, Rectangle, Rows};
use super::{Diagram, shapes, text};

/// The distance that a line keeps from a shape, and from another line.
const CLEARANCE: f64 = 6.0;

pub struct Route {
    /// The upper shape first.
    ends: [usize; 2],
    is_reversed: bool,
    is_level: bool,
    /// Where it runs down: out of the first shape, through each row between, and into the second.
    columns: Vec<f64>,
    /// The channel and lane of each run from one column to the next.
    runs: Vec<(usize, usize)>,
    /// The run that carries the label.
    labelled: usize,
}

/// A route for each link, and the number of lanes in each channel.
pub fn plan(diagram: &Diagram, rows: &Rows) -> (Vec<Route>, Vec<usize>) {
    let mut blocked = vec![Vec::new(); rows.count];
    rows.places
        .iter()
        .zip(&rows.row_of)
        .for_each(|(place, &row)| blocked[row].push((place.left(), place.right())));
    for (&[_, upper], crossings) in diagram.edges.iter().zip(&rows.crossings) {
        (rows.row_of[upper] + 1..).zip(crossings).for_each(|(row, &x)| blocked[row].push((x, x)));
    }
    // For each shape, the links so far at its bottom and top, on its left and right.
    let mut ports = vec![[[0.0; 2]; 2]; rows.places.len()];
    let mut port = |shape: usize, at_top: bool, towards: f64| {
        let place = rows.places[shape];
        let count = &mut ports[shape][usize::from(at_top)][usize::from(towards > place.x)];
        let room = (place.width / 2.0 - GAP).max(CLEARANCE + 2.0);
        let offset =
            room.min(2.0 * GAP) - (*count * 11.0) % (room.min(2.0 * GAP) - CLEARANCE + 1.0);
        *count += 1.0;
        place.x + offset.copysign(if towards > place.x { 1.0 } else { -1.0 })
    };
    let mut lanes: Vec<Vec<Vec<(f64, f64)>>> = vec![Vec::new(); rows.count];
    let routes = diagram.links.iter().map(|link| {
        let is_reversed = rows.row_of[link.ends[0]] > rows.row_of[link.ends[1]];
        let ends = if is_reversed { [link.ends[1], link.ends[0]] } else { link.ends };
        let ([first, last], [from, to]) =
            (ends.map(|end| rows.row_of[end]), ends.map(|end| rows.places[end].x));
        let (mut columns, goal) =
            (vec![port(ends[0], false, to)], port(ends[1], first < last, from));
        for row in first + 1..last {
            let x = passage(&blocked[row..last], columns[columns.len() - 1], goal);
            blocked[row].push((x, x));
            columns.push(x);
        }
        columns.push(goal);
        let length = |run: &usize| (columns[*run] - columns[run + 1]).abs();
        let labelled =
            (0..columns.len() - 1).max_by(|a, b| length(a).total_cmp(&length(b))).unwrap_or(0);
        let runs = (0..columns.len() - 1).map(|run| {
            let label = if run == labelled { text::width(link.kind.look().1, 11.0) } else { 0.0 };
            let (middle, half) =
                (columns[run].midpoint(columns[run + 1]), length(&run).max(label) / 2.0);
            (
                first + run,
                if half == 0.0 {
                    usize::MAX
                } else {
                    take_lane(&mut lanes[first + run], (middle - half, middle + half))
                },
            )
        });
        Route {
            ends,
            is_reversed,
            is_level: first == last,
            runs: runs.collect(),
            columns,
            labelled,
        }
    });
    (routes.collect(), lanes.iter().map(Vec::len).collect())
}

/// Where to cross the first of some rows: on the way from `x` to `goal`, and free for as many rows as can be.
fn passage(rows: &[Vec<(f64, f64)>], x: f64, goal: f64) -> f64 {
    let is_free = |row: &[(f64, f64)], at: f64| {
        row.iter().all(|&(left, right)| at <= left - CLEARANCE || right + CLEARANCE <= at)
    };
    let sides = rows[0].iter().flat_map(|&(left, right)| [left - GAP / 2.0, right + GAP / 2.0]);
    let cost = |&at: &f64| {
        let bends = u8::from(at != x)
            + u8::from(at != goal)
            + 2 * u8::from(!rows.iter().take(4).all(|row| is_free(row, at)));
        (at - x).abs() + (at - goal).abs() + 40.0 * f64::from(bends)
    };
    let free = [x, goal].into_iter().chain(sides).filter(|&at| is_free(&rows[0], at));
    free.map(|at| (cost(&at), at)).min_by(|a, b| a.0.total_cmp(&b.0)).map_or(x, |best| best.1)
}

fn take_lane(lanes: &mut Vec<Vec<(f64, f64)>>, (left, right): (f64, f64)) -> usize {
    let has_room = |lane: &Vec<(f64, f64)>| {
        lane.iter().all(|other| right + GAP <= other.0 || other.1 + GAP <= left)
    };
    let lane = lanes.iter().position(has_room).unwrap_or(lanes.len());
    lanes.resize(lanes.len().max(lane + 1), Vec::new());
    lanes[lane].push((left, right));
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
        let on_outline = |shape: usize, x: f64, side: f64| {
            (
                x,
                places[shape].y
                    + side
                        * shapes::reach(
                            diagram.shapes[shape].role,
                            places[shape],
                            x - places[shape].x,
                        ),
            )
        };
        let (mut points, mut label) =
            (vec![on_outline(self.ends[0], self.columns[0], 1.0)], (0.0, 0.0));
        for (run, &(channel, lane)) in
            self.runs.iter().enumerate().filter(|(_, run)| run.1 != usize::MAX)
        {
            let (from, to, y) = (self.columns[run], self.columns[run + 1], lane_y(channel, lane));
            points.extend([(from, y), (to, y)]);
            if run == self.labelled {
                label = (from.midpoint(to), y);
            }
        }
        points.push(on_outline(
            self.ends[1],
            self.columns[self.columns.len() - 1],
            if self.is_level { 1.0 } else { -1.0 },
        ));
        points.dedup();
        if self.is_reversed {
            points.reverse();
        }
        (points, label)
    }
}
