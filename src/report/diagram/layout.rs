//! Places shapes in rows with dagre. Lines bend only in the channels between rows, so none meets a shape.

use dagre::graph::{Graph, GraphOptions};
use dagre::{EdgeLabel, LayoutOptions, NodeLabel};

use super::Diagram;
use super::routes::{self, Route};

/// The gap between neighbours in a row, the least height of a channel, and the height of a lane in one.
pub const GAP: f64 = 16.0;
const CHANNEL: f64 = 26.0;
const LANE: f64 = 14.0;

pub type Point = (f64, f64);

/// Given by its centre.
#[derive(Clone, Copy, Debug)]
pub struct Rectangle {
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
}

impl Rectangle {
    pub fn left(self) -> f64 {
        self.x - self.width / 2.0
    }

    pub fn right(self) -> f64 {
        self.x + self.width / 2.0
    }

    pub fn top(self) -> f64 {
        self.y - self.height / 2.0
    }

    pub fn bottom(self) -> f64 {
        self.y + self.height / 2.0
    }
}

pub struct Layout {
    /// One for each shape.
    pub places: Vec<Rectangle>,
    /// For each edge, from its lower end up. A step that is not vertical is drawn as a curve.
    pub edges: Vec<Vec<Point>>,
    /// For each link, its corners and the middle of its label.
    pub links: Vec<(Vec<Point>, Point)>,
    pub left: f64,
    pub right: f64,
    pub bottom: f64,
}

/// The shapes with their rows, before the rows have heights.
pub struct Rows {
    pub places: Vec<Rectangle>,
    pub row_of: Vec<usize>,
    /// For each edge, where it crosses each row between its ends, from the top.
    pub crossings: Vec<Vec<f64>>,
    pub count: usize,
}

impl Layout {
    pub fn new(diagram: &Diagram) -> Self {
        let mut rows = Rows::new(diagram);
        let (routes, lanes) = routes::plan(diagram, &rows);
        // Channel `n` is under row `n`.
        let mut heights = vec![0.0f64; rows.count];
        rows.places
            .iter()
            .zip(&rows.row_of)
            .for_each(|(place, &row)| heights[row] = heights[row].max(place.height));
        let mut channels = vec![CHANNEL; rows.count];
        for &[lower, upper] in &diagram.edges {
            let (channel, spread) = (
                &mut channels[rows.row_of[upper]],
                (rows.places[lower].x - rows.places[upper].x).abs(),
            );
            *channel = channel.max((spread / 7.0).min(3.0 * CHANNEL));
        }
        let mut tops = vec![0.0];
        for row in 0..rows.count {
            channels[row] = channels[row].max((lanes[row] + 1) as f64 * LANE + 8.0).round();
            tops.push(tops[row] + heights[row] + channels[row]);
        }
        rows.places
            .iter_mut()
            .zip(&rows.row_of)
            .for_each(|(place, &row)| place.y = tops[row] + heights[row] / 2.0);

        let edges =
            diagram.edges.iter().zip(&rows.crossings).map(|(&[lower, upper], crossings)| {
                let (from, to, first) =
                    (rows.places[lower], rows.places[upper], rows.row_of[upper]);
                let mut points = vec![(to.x, to.bottom()), (to.x, tops[first] + heights[first])];
                points.extend(
                    (first + 1..)
                        .zip(crossings)
                        .flat_map(|(row, &x)| [(x, tops[row]), (x, tops[row] + heights[row])]),
                );
                points.extend([(from.x, tops[rows.row_of[lower]]), (from.x, from.top())]);
                points.reverse();
                points
            });
        let edges: Vec<Vec<Point>> = edges.collect();
        let lane_y = |channel: usize, lane: usize| {
            tops[channel + 1] - channels[channel] / 2.0
                + (lane as f64 - (lanes[channel] - 1) as f64 / 2.0) * LANE
        };
        let links: Vec<_> = routes
            .iter()
            .map(|route: &Route| route.corners(diagram, &rows.places, lane_y))
            .collect();

        let sides = rows.places.iter().flat_map(|place| [place.left(), place.right()]);
        let lines = edges
            .iter()
            .flatten()
            .chain(links.iter().flat_map(|link| &link.0))
            .map(|point| point.0);
        let labels = links.iter().flat_map(|link| [link.1.0 - 2.0 * GAP, link.1.0 + 2.0 * GAP]);
        let (left, right) = sides
            .chain(lines)
            .chain(labels)
            .fold((0.0, 0.0), |(left, right), x| (x.min(left), x.max(right)));
        Self { places: rows.places, edges, links, left, right, bottom: tops[rows.count] }
    }
}

impl Rows {
    fn new(diagram: &Diagram) -> Self {
        let mut graph = Graph::<NodeLabel, EdgeLabel>::with_options(GraphOptions {
            directed: true,
            multigraph: true,
            compound: true,
        });
        let sizes: Vec<(f64, f64)> = diagram.shapes.iter().map(|shape| shape.size()).collect();
        for (index, &(width, _)) in sizes.iter().enumerate() {
            graph.set_node(
                index.to_string(),
                Some(NodeLabel { width, height: 1.0, ..NodeLabel::default() }),
            );
        }
        for [lower, upper] in &diagram.edges {
            graph.set_edge(upper.to_string(), lower.to_string(), Some(EdgeLabel::default()), None);
        }
        if !sizes.is_empty() {
            dagre::layout(
                &mut graph,
                Some(LayoutOptions {
                    nodesep: GAP,
                    edgesep: GAP,
                    tie_keep_first: true,
                    ..LayoutOptions::default()
                }),
            );
        }
        let place = |(index, &(width, height)): (usize, &(f64, f64))| {
            let (x, y) = graph
                .node(&index.to_string())
                .and_then(|node| node.x.zip(node.y))
                .unwrap_or_default();
            Rectangle { x: x.round(), y, width, height }
        };
        let places: Vec<Rectangle> = sizes.iter().enumerate().map(place).collect();
        let mut levels: Vec<f64> = places.iter().map(|place| place.y).collect();
        levels.sort_by(f64::total_cmp);
        levels.dedup();
        let row_of: Vec<usize> =
            places.iter().map(|place| levels.partition_point(|&level| level < place.y)).collect();
        let crossings = diagram.edges.iter().map(|&[lower, upper]| {
            let points = graph
                .edge(&upper.to_string(), &lower.to_string(), None)
                .map_or(&[][..], |edge| &edge.points);
            let nearest = |level: &f64| {
                points
                    .iter()
                    .min_by(|a, b| (a.y - level).abs().total_cmp(&(b.y - level).abs()))
                    .map_or(0.0, |point| point.x.round())
            };
            levels[row_of[upper] + 1..row_of[lower]].iter().map(nearest).collect()
        });
        Self { crossings: crossings.collect(), places, row_of, count: levels.len() }
    }
}
