//! Gives every shape and line its place.
//!
//! `forest` makes trees of a diagram, and `cards` sizes their shapes. `arrangement` puts them into
//! `frames`, by way of `trees` and `packing`. Last, `routes` leads the links between them.

mod arrangement;
pub mod cards;
pub mod forest;
mod frames;
mod geometry;
mod links;
mod packing;
mod routes;
mod trees;

pub use self::arrangement::Arrangement;
use self::cards::Card;
use self::forest::Forest;
use self::frames::Guide;
use self::geometry::GRID;
pub use self::geometry::{Point, Rectangle, Size};
pub use self::links::Route;
use super::text::{self, LABEL_SIZE};
use super::{Course, Diagram, Shape};

/// What a slide has left between a caption and a legend.
pub const SLIDE: Size = Size { width: 1400, height: 720 };
/// The windows that a page is ready for.
pub const WINDOWS: [Size; 3] =
    [SLIDE, Size { width: 950, height: 850 }, Size { width: 560, height: 1100 }];

/// A channel has a track for every so many links.
const LINKS_PER_TRACK: usize = 3;
const MOST_TRACKS: usize = 8;

/// A diagram as trees of cards, which have no places yet.
pub struct Sketch<'a> {
    pub(super) diagram: &'a Diagram,
    pub(super) forest: Forest,
    pub(super) cards: Vec<Card>,
    /// A page folds trees, and has links on selection.
    pub(super) is_page: bool,
    /// The room for links between rows of trees.
    channel: i32,
}

/// Where everything is in one arrangement.
pub struct Layout {
    pub(super) arrangement: Arrangement,
    pub size: Size,
    /// A place for each item; `None` if it is in a folded tree.
    pub items: Vec<Option<Placed>>,
    pub panels: Vec<Rectangle>,
    pub routes: Vec<Route>,
}

/// One item that is in sight.
pub struct Placed {
    pub card: Rectangle,
    /// The middle of its tag, if it has children.
    pub tag: Option<Point>,
    /// From its parent; empty for a root.
    pub line: Vec<Point>,
}

impl Diagram {
    /// The layout of its picture file.
    pub fn layout(&self) -> Layout {
        Sketch::new(self, false).layouts(&[SLIDE]).remove(0)
    }
}

impl<'a> Sketch<'a> {
    pub(super) fn new(diagram: &'a Diagram, is_page: bool) -> Self {
        let mut forest = Forest::new(diagram);
        if is_page {
            forest.fold_unused(diagram);
        }
        let routed = diagram.links.iter().filter(|link| link.course == Course::Routed).count();
        let channel = (routed / LINKS_PER_TRACK).min(MOST_TRACKS) as i32 * GRID;
        Self { diagram, channel, cards: cards::cards(diagram, &forest), forest, is_page }
    }

    pub(super) fn shape(&self, item: usize) -> &'a Shape {
        &self.diagram.shapes[self.forest.items[item].shape]
    }

    /// A layout for each window.
    pub(super) fn layouts(&self, windows: &[Size]) -> Vec<Layout> {
        let arrangements = arrangement::arrange(self, windows).into_iter();
        arrangements.map(|arrangement| self.layout(arrangement)).collect()
    }

    fn layout(&self, arrangement: Arrangement) -> Layout {
        let places = arrangement.frames.places();
        let point = |x: Guide, y: Guide| Point { x: x.x(&places), y: y.y(&places) };
        let mut items = Vec::new();
        for (spot, item) in arrangement.spots.iter().zip(&self.forest.items) {
            let line = spot.line.map(|[x, y, bus, spine, last_y, last_x]| {
                vec![
                    point(x, y),
                    point(x, bus),
                    point(spine, bus),
                    point(spine, last_y),
                    point(last_x, last_y),
                ]
            });
            let mut line = line.unwrap_or_default();
            line.dedup();
            let tag = spot.tag.map(|tag| if item.is_folded { tag.folded } else { tag.open });
            let placed =
                Placed { card: places[spot.card], tag: tag.map(|[x, y]| point(x, y)), line };
            items.push(Some(placed).filter(|placed| placed.card != Rectangle::default()));
        }
        let mut layout = Layout {
            size: places[places.len() - 1].size(),
            panels: arrangement.panels.iter().map(|&frame| places[frame]).collect(),
            arrangement,
            items,
            routes: Vec::new(),
        };
        layout.routes = links::route(self, &layout);
        layout
    }
}

/// The patch that a tag or the label of a link is written on.
pub fn label_size(label: &str) -> Size {
    Size { width: text::width(label, LABEL_SIZE * 1.1) as i32 / 2 * 2 + 8, height: 12 }
}
