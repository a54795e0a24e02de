//! Gives every shape and line its place. Under each row of shapes runs a channel. Lines bend only
//! in the channels, so none meets a shape.

use super::geometry::{GAP, Point, Rectangle};
use super::routes;
use super::rows::Rows;
use super::{Diagram, Edge, Shape};

/// The least height of a channel.
const CHANNEL: f64 = 26.0;
/// The height of a lane in a channel.
const LANE: f64 = 14.0;

/// Where everything is, in the order of the diagram's own lists. The first row's top is at 0.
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

/// A row, and the channel under it.
struct Band {
    top: f64,
    row_height: f64,
    channel_height: f64,
    lanes: usize,
}

impl Layout {
    /// Places the shapes from side to side, routes the links, and only then knows each channel's height.
    pub fn new(diagram: &Diagram) -> Self {
        let sizes: Vec<_> = diagram.shapes.iter().map(Shape::size).collect();
        let mut rows = Rows::new(&sizes, &diagram.edges);
        let (routes, lanes) = routes::plan(diagram, &rows);
        let bands = bands(&rows, &diagram.edges, &lanes);
        for (place, &row) in rows.places.iter_mut().zip(&rows.row_of) {
            place.y = bands[row].top + bands[row].row_height / 2.0;
        }

        let edges = diagram.edges.iter().zip(&rows.crossings);
        let edges = edges.map(|(&edge, crossings)| edge_points(edge, crossings, &rows, &bands));
        let lane_y = |channel: usize, lane: usize| bands[channel].lane_y(lane);
        let links = routes.iter().map(|route| route.corners(diagram, &rows.places, lane_y));
        let mut layout = Self {
            edges: edges.collect(),
            links: links.collect(),
            places: rows.places,
            left: 0.0,
            right: 0.0,
            bottom: bands.last().map_or(0.0, Band::bottom),
        };
        layout.widen_to_fit();
        layout
    }

    /// Moves `left` and `right` out to the furthest shape, line or label.
    fn widen_to_fit(&mut self) {
        let sides = self.places.iter().flat_map(|place| [place.left(), place.right()]);
        let corners = self.links.iter().flat_map(|(corners, _)| corners);
        let lines = self.edges.iter().flatten().chain(corners).map(|&(x, _)| x);
        let labels = self.links.iter().flat_map(|(_, (x, _))| [x - 2.0 * GAP, x + 2.0 * GAP]);
        for x in sides.chain(lines).chain(labels) {
            self.left = x.min(self.left);
            self.right = x.max(self.right);
        }
    }
}

impl Band {
    fn row_bottom(&self) -> f64 {
        self.top + self.row_height
    }

    fn bottom(&self) -> f64 {
        self.row_bottom() + self.channel_height
    }

    /// The lanes lie around the middle of the channel.
    fn lane_y(&self, lane: usize) -> f64 {
        let middle = self.bottom() - self.channel_height / 2.0;
        middle + (lane as f64 - (self.lanes - 1) as f64 / 2.0) * LANE
    }
}

/// Makes each row as high as its shapes, and each channel high enough for its lanes and its curves.
fn bands(rows: &Rows, edges: &[Edge], lanes: &[usize]) -> Vec<Band> {
    let empty = |&lanes: &usize| Band {
        top: 0.0,
        row_height: 0.0,
        channel_height: CHANNEL.max((lanes + 1) as f64 * LANE + 8.0),
        lanes,
    };
    let mut bands: Vec<Band> = lanes.iter().map(empty).collect();
    for (place, &row) in rows.places.iter().zip(&rows.row_of) {
        bands[row].row_height = bands[row].row_height.max(place.height);
    }
    for edge in edges {
        let spread = (rows.places[edge.lower].x - rows.places[edge.upper].x).abs();
        let band = &mut bands[rows.row_of[edge.upper]];
        band.channel_height = band.channel_height.max((spread / 7.0).min(3.0 * CHANNEL).round());
    }
    for row in 1..rows.count {
        bands[row].top = bands[row - 1].bottom();
    }
    bands
}

/// An edge from its lower end up. It goes straight through each row.
fn edge_points(edge: Edge, crossings: &[f64], rows: &Rows, bands: &[Band]) -> Vec<Point> {
    let lower = rows.places[edge.lower];
    let upper = rows.places[edge.upper];
    let lower_row = rows.row_of[edge.lower];
    let upper_row = rows.row_of[edge.upper];
    let mut points = vec![(lower.x, lower.top()), (lower.x, bands[lower_row].top)];
    for (band, &x) in bands[upper_row + 1..lower_row].iter().zip(crossings).rev() {
        points.extend([(x, band.row_bottom()), (x, band.top)]);
    }
    points.extend([(upper.x, bands[upper_row].row_bottom()), (upper.x, upper.bottom())]);
    points
}
