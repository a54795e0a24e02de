//! A diagram as SVG. States are classes, so that a page can show another realization in the same picture.

mod caption;
mod graph;
mod legend;
mod page;
mod pieces;

use maud::{Markup, PreEscaped, html};

use self::pieces::translate;
use super::Diagram;
use super::layout::{Layout, SLIDE, Sketch, WINDOWS};
use crate::render::html::finished;

/// The look of a diagram.
pub const STYLE: &str = include_str!("style.css");
/// The graph brings its own.
const MARGIN: i32 = 18;
const LEAST_WIDTH: i32 = 480;

/// Some SVG, and how high it is.
struct Block {
    markup: Markup,
    height: i32,
}

impl Diagram {
    /// A picture file, in the shape of a slide.
    pub fn svg(&self) -> String {
        let sketch = Sketch::new(self, false);
        let layout = &sketch.layouts(&[SLIDE])[0];
        let style = html! { style { "\n" (PreEscaped(STYLE)) } };
        finished(document(&sketch, layout, style, graph::draw(&sketch, layout, html! {})))
    }

    /// A picture for a page that has [`STYLE`]. It brings what `picture.js` needs to fold and rearrange it.
    pub fn page_svg(&self) -> Markup {
        let sketch = Sketch::new(self, true);
        let layouts = sketch.layouts(&WINDOWS);
        let graph = graph::draw(&sketch, &layouts[0], page::other_links(&sketch, &layouts[1..]));
        document(&sketch, &layouts[0], page::metadata(&sketch, &layouts), graph)
    }
}

fn document(sketch: &Sketch, layout: &Layout, head: Markup, graph: Markup) -> Markup {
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
    html! {
        svg.cgm xmlns="http://www.w3.org/2000/svg" width=(width) height=(height)
            viewBox={ "0 0 " (width) " " (height) } role="img" aria-label=(caption.headline) {
            "\n" (head) "\n"
            rect.paper width=(width) height=(height) {} "\n"
            g.caption transform=(translate(MARGIN, MARGIN)) { "\n" (above.markup) } "\n"
            g.graph transform=(translate(left, top)) { "\n" (graph) } "\n"
            g.legend transform=(translate(MARGIN, legend_top)) { "\n" (below.markup) } "\n"
        }
        "\n"
    }
}
