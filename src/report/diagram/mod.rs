//! The diagram of a model: what it shows, before anything has a place.
//!
//! `select` chooses the nodes, and `content` and `caption` say what is shown of them. `dot` leaves the
//! rest to Graphviz. For `svg`, `layout` gives it all a place, by way of `rows` and `routes`.

mod caption;
mod content;
mod dot;
mod elements;
mod geometry;
mod layout;
mod legend;
mod routes;
mod rows;
mod select;
mod shapes;
mod svg;
mod text;

pub use self::geometry::Rectangle;
pub use self::layout::Layout;
pub use self::select::View;
pub use self::svg::STYLE;
use crate::model::{NodeId, Role, SymbolId, TermId};
use crate::syntax::spelling::unquoted;
use crate::syntax::tree::Relation;

/// The most small lines in one shape or in the caption.
const MOST_LINES: usize = 6;

/// A part of a model with one outcome marked on it, ready to be written as SVG or DOT.
pub struct Diagram {
    caption: Vec<Line>,
    pub shapes: Vec<Shape>,
    edges: Vec<Edge>,
    links: Vec<Link>,
    /// The attributes in its shapes that are not constant.
    varying: Vec<(SymbolId, TermId)>,
}

/// A node, and all that is written in it.
pub struct Shape {
    pub node: NodeId,
    role: Role,
    /// As programs give it. Empty for a refinement without a label.
    name: String,
    tooltip: String,
    lines: Vec<Line>,
    is_mandatory: bool,
    state: State,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Satisfied,
    Denied,
    InConflict,
    Undecided,
}

#[derive(Clone)]
struct Line {
    text: String,
    style: Style,
    /// Set if the text differs between realizations: its key in [`Diagram::texts`].
    key: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Style {
    Name,
    Title,
    Detail,
}

/// From a source to its refinement, or from a refinement to its target, as positions in the shapes.
#[derive(Clone, Copy)]
struct Edge {
    lower: usize,
    upper: usize,
}

/// A relation or a preference.
struct Link {
    /// Its start and its end, as positions in the shapes.
    ends: [usize; 2],
    kind: LinkKind,
    in_conflict: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum LinkKind {
    Contributes,
    Mutual,
    Conflicts,
    Binds,
    Requires,
    Prefer,
}

/// How a kind of link is drawn. Each has an arrow at its end.
struct LinkLook {
    class: &'static str,
    label: &'static str,
    colour: &'static str,
    /// Whether it has an arrow at its start too.
    is_two_way: bool,
}

impl Diagram {
    /// What the diagram says about the parts that it leaves out.
    pub fn omissions(&self) -> impl Iterator<Item = &str> {
        self.caption.iter().filter(|line| line.style == Style::Title).map(|line| &*line.text)
    }

    /// Whether an edge leads from a refinement to its target, and so has an arrow.
    fn has_arrow(&self, edge: Edge) -> bool {
        self.shapes[edge.lower].role == Role::Refinement
    }

    /// The refinement at one end of an edge. The edge is drawn in its state.
    fn refinement_of(&self, edge: Edge) -> &Shape {
        &self.shapes[if self.has_arrow(edge) { edge.lower } else { edge.upper }]
    }
}

impl Shape {
    /// The name that is drawn.
    fn label(&self) -> String {
        unquoted(&self.name)
    }
}

impl Line {
    fn new(style: Style, text: impl Into<String>) -> Self {
        Self { text: text.into(), style, key: None }
    }
}

impl LinkKind {
    fn look(self) -> LinkLook {
        let (class, label, colour) = match self {
            Self::Contributes | Self::Mutual => ("contributes", "++", "#1a7f37"),
            Self::Conflicts => ("conflicts", "--", "#cf222e"),
            Self::Binds => ("binds", "binds", "#8250df"),
            Self::Requires => ("requires", "requires", "#0969da"),
            Self::Prefer => ("prefer", "prefer", "#9a6700"),
        };
        let is_two_way = matches!(self, Self::Mutual | Self::Conflicts | Self::Binds);
        LinkLook { class, label, colour, is_two_way }
    }
}

impl From<Relation> for LinkKind {
    fn from(relation: Relation) -> Self {
        match relation {
            Relation::Contributes => Self::Contributes,
            Relation::Mutual => Self::Mutual,
            Relation::Conflicts => Self::Conflicts,
            Relation::Binds => Self::Binds,
            Relation::Requires | Relation::Causes => Self::Requires,
        }
    }
}
