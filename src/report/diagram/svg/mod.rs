//! A diagram as SVG. States are classes, so that a page can show another realization in the same picture.

mod caption;
mod graph;
mod legend;
mod page;
mod pieces;

use super::Diagram;
use super::layout::{Layout, SLIDE, Sketch, WINDOWS};
use crate::report::markup::xml;

/// The look of a diagram.
pub const STYLE: &str = include_str!("../../assets/diagram.css");
/// The graph brings its own.
const MARGIN: i32 = 18;
const LEAST_WIDTH: i32 = 480;

/// Some SVG, and how high it is.
struct Block {
    markup: String,
    height: i32,
}

impl Diagram {
    /// A picture file, in the shape of a slide.
    pub fn svg(&self) -> String {
        let sketch = Sketch::new(self, false);
        let layout = &sketch.layouts(&[SLIDE])[0];
        document(
            &sketch,
            layout,
            &format!("<style>\n{STYLE}</style>\n"),
            &graph::draw(&sketch, layout, ""),
        )
    }

    /// A picture for a page that has [`STYLE`]. It brings what `assets/picture.js` needs to fold and rearrange it.
    pub fn page_svg(&self) -> String {
        let sketch = Sketch::new(self, true);
        let layouts = sketch.layouts(&WINDOWS);
        let graph = graph::draw(&sketch, &layouts[0], &page::other_links(&sketch, &layouts[1..]));
        document(&sketch, &layouts[0], &page::metadata(&sketch, &layouts), &graph)
    }
}

fn document(sketch: &Sketch, layout: &Layout, head: &str, graph: &str) -> String {
    let caption = &sketch.diagram.caption;
    let inner =
        (layout.size.width - 2 * MARGIN).max(LEAST_WIDTH).max(caption::least_width(caption));
    let above = caption::draw(caption, inner);
    let below = legend::draw(sketch, inner);
    let width = inner + 2 * MARGIN;
    let left = (width - layout.size.width) / 2;
    let top = MARGIN + above.height;
    let legend_top = top + layout.size.height;
    let height = legend_top + below.height + MARGIN / 2;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"cgm\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" role=\"img\" aria-label=\"{}\">\n\
         {head}<rect class=\"paper\" width=\"{width}\" height=\"{height}\"/>\n\
         <g class=\"caption\" transform=\"translate({MARGIN} {MARGIN})\">\n{}</g>\n\
         <g class=\"graph\" transform=\"translate({left} {top})\">\n{graph}</g>\n\
         <g class=\"legend\" transform=\"translate({MARGIN} {legend_top})\">\n{}</g>\n</svg>\n",
        xml(&caption.headline),
        above.markup,
        below.markup
    )
}
