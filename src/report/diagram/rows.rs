//! Puts the shapes in rows, by Sugiyama's method of layered graph drawing, which dagre implements.
//!
//! It gives each shape a row (network simplex), cuts each long edge at the rows between its ends,
//! orders each row so that few edges cross (the barycentre heuristic), and then chooses each `x`
//! (Brandes and Köpf). So every edge leads to a higher row, and nothing overlaps within a row.

use dagre::graph::{Graph, GraphOptions};
use dagre::{EdgeLabel, LayoutOptions, NodeLabel};

use super::Edge;
use super::geometry::{GAP, Rectangle};

/// The shapes with their rows, before the rows have heights.
pub struct Rows {
    /// One for each shape. Its `y` is not final.
    pub places: Vec<Rectangle>,
    /// For each shape, its row, counted from the top.
    pub row_of: Vec<usize>,
    /// For each edge, where it crosses each row between its ends, from the top.
    pub crossings: Vec<Vec<f64>>,
    pub count: usize,
}

impl Rows {
    /// Each size is a width and a height. The edges must make no cycle.
    pub fn new(sizes: &[(f64, f64)], edges: &[Edge]) -> Self {
        let graph = layered(sizes, edges);
        let mut places = Vec::new();
        for (index, &(width, height)) in sizes.iter().enumerate() {
            let node = graph.node(&index.to_string());
            let (x, y) = node.and_then(|node| node.x.zip(node.y)).unwrap_or_default();
            places.push(Rectangle { x: x.round(), y, width, height });
        }
        let mut levels: Vec<f64> = places.iter().map(|place| place.y).collect();
        levels.sort_by(f64::total_cmp);
        levels.dedup();
        let row_of: Vec<usize> =
            places.iter().map(|place| levels.partition_point(|&level| level < place.y)).collect();
        let mut crossings = Vec::new();
        for &edge in edges {
            let between = &levels[row_of[edge.upper] + 1..row_of[edge.lower]];
            crossings.push(between.iter().map(|&level| crossing(&graph, edge, level)).collect());
        }
        Self { places, row_of, crossings, count: levels.len() }
    }
}

/// The graph as dagre lays it out. Its nodes have one height, so that those in a row get one `y`.
fn layered(sizes: &[(f64, f64)], edges: &[Edge]) -> Graph<NodeLabel, EdgeLabel> {
    let mut graph =
        Graph::with_options(GraphOptions { directed: true, multigraph: true, compound: true });
    for (index, &(width, _)) in sizes.iter().enumerate() {
        let label = NodeLabel { width, height: 1.0, ..NodeLabel::default() };
        graph.set_node(index.to_string(), Some(label));
    }
    for Edge { lower, upper } in edges {
        graph.set_edge(upper.to_string(), lower.to_string(), Some(EdgeLabel::default()), None);
    }
    if !sizes.is_empty() {
        let options = LayoutOptions {
            nodesep: GAP,
            edgesep: GAP,
            tie_keep_first: true,
            ..Default::default()
        };
        dagre::layout(&mut graph, Some(options));
    }
    graph
}

/// The `x` at which an edge passes a level.
fn crossing(graph: &Graph<NodeLabel, EdgeLabel>, edge: Edge, level: f64) -> f64 {
    let label = graph.edge(&edge.upper.to_string(), &edge.lower.to_string(), None);
    let points = label.into_iter().flat_map(|label| &label.points);
    let nearest = points.min_by(|a, b| (a.y - level).abs().total_cmp(&(b.y - level).abs()));
    nearest.map_or(0.0, |point| point.x.round())
}

#[cfg(test)]
mod tests {
    use super::*;

    const SIZE: (f64, f64) = (40.0, 20.0);

    #[test]
    fn siblings_stand_a_gap_apart_under_their_parent() {
        let rows =
            Rows::new(&[SIZE; 3], &[Edge { lower: 1, upper: 0 }, Edge { lower: 2, upper: 0 }]);
        assert_eq!(rows.row_of, [0, 1, 1]);
        assert_eq!(rows.places[2].left() - rows.places[1].right(), GAP);
        assert_eq!(rows.places[0].x, rows.places[1].x.midpoint(rows.places[2].x));
    }

    #[test]
    fn a_long_edge_passes_beside_the_row_between() {
        let edges = [(1, 0), (2, 1), (2, 0)].map(|(lower, upper)| Edge { lower, upper });
        let rows = Rows::new(&[SIZE; 3], &edges);
        assert_eq!(rows.row_of, [0, 1, 2]);
        assert_eq!(Vec::from_iter(rows.crossings.iter().map(Vec::len)), [0, 0, 1]);
        assert_eq!((rows.crossings[2][0] - rows.places[1].x).abs(), 20.0 + GAP);
    }
}
