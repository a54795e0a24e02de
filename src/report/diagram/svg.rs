//! A diagram as SVG. States are classes, so that a page can show another realization in the same picture.

use super::elements::{arrow, body, curves, label, link, role_class, text_line};
use super::geometry::{Point, Rectangle};
use super::layout::Layout;
use super::{Diagram, Edge, Shape, legend, text};
use crate::report::markup::xml;

/// The look of a diagram.
pub const STYLE: &str = include_str!("../assets/diagram.css");
const MARGIN: f64 = 24.0;
/// The caption is this much larger than the text in shapes.
const CAPTION_SCALE: f64 = 1.4;

impl Diagram {
    /// The picture. A page that has [`STYLE`] of its own passes none.
    pub fn svg(&self, style: &str) -> String {
        let layout = Layout::new(self);
        let mut caption = String::new();
        let mut top = MARGIN;
        let mut width = (layout.right - layout.left).max(480.0);
        for line in &self.caption {
            top += line.style.line_height() * CAPTION_SCALE;
            width = width.max(text::width(&line.text, line.style.size() * CAPTION_SCALE * 1.1));
            caption += &text_line(line, MARGIN, top - 6.0);
        }
        top += MARGIN;
        let (legend, legend_height) = legend::draw(self, width);
        let left = MARGIN + (width - layout.right - layout.left) / 2.0;
        let legend_top = top + layout.bottom + 8.0;
        let width = (width + 2.0 * MARGIN).ceil();
        let height = (legend_top + legend_height + MARGIN / 2.0).ceil();
        let body = self.graph(&layout);
        let style =
            if style.is_empty() { String::new() } else { format!("<style>\n{style}</style>\n") };
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"cgm\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" role=\"img\" aria-label=\"{}\">\n\
             {style}<rect class=\"paper\" width=\"{width}\" height=\"{height}\"/>\n<g class=\"caption\">\n{caption}</g>\n\
             <g transform=\"translate({left:.1} {top:.1})\">\n{body}</g>\n<g class=\"legend\" transform=\"translate({MARGIN} {legend_top:.1})\">\n{legend}</g>\n</svg>\n",
            xml(&self.caption[0].text)
        )
    }

    /// The edges, links and shapes, each kind on top of the one before.
    fn graph(&self, layout: &Layout) -> String {
        let mut svg = String::new();
        for (&edge, points) in self.edges.iter().zip(&layout.edges) {
            svg += &self.edge(edge, points);
        }
        for (drawn, (corners, _)) in self.links.iter().zip(&layout.links) {
            svg += &link(drawn.kind, drawn.in_conflict, corners);
        }
        for (drawn, &(_, middle)) in self.links.iter().zip(&layout.links) {
            svg += &label(drawn.kind, middle);
        }
        for (shape, &place) in self.shapes.iter().zip(&layout.places) {
            svg += &shape.svg(place);
        }
        svg
    }

    fn edge(&self, edge: Edge, points: &[Point]) -> String {
        let refinement = self.refinement_of(edge);
        let (x, y) = points[points.len() - 1];
        let head = if self.has_arrow(edge) { arrow((x, y + 1.0), (x, y)) } else { String::new() };
        format!(
            "<g class=\"edge {}\" data-state=\"{}\"><path class=\"line\" d=\"{}\"/>{head}</g>\n",
            refinement.state.class(),
            refinement.node.index(),
            curves(points)
        )
    }
}

impl Shape {
    fn svg(&self, place: Rectangle) -> String {
        let lines = self.wrapped();
        let mut texts = String::new();
        let mut y = place.y - text::height(&lines) / 2.0;
        for line in &lines {
            y += line.style.line_height();
            texts += &text_line(line, place.x, y - 3.5);
        }
        format!(
            "<g class=\"node {} {}\" data-state=\"{}\" data-name=\"{}\"><title>{}</title>\n{}\n{texts}</g>\n",
            role_class(self.role),
            self.state.class(),
            self.node.index(),
            xml(&self.name),
            xml(&self.tooltip),
            body(self.role, self.state, self.is_mandatory, place),
        )
    }
}
