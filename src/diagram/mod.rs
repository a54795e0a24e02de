//! The diagram of a model: what it shows, before anything has a place.
//!
//! `content` makes a [`Diagram`]. `dot` leaves the rest to Graphviz. For `svg`, `layout` gives it all a place.

mod content;
mod dot;
mod layout;
mod svg;
mod text;

use self::content::Varying;
pub use self::content::View;
pub use self::layout::{Layout, Placed, Point, Rectangle};
pub use self::svg::STYLE;
use crate::model::{NodeId, Role};
use crate::syntax::tree::Relation;
use crate::words::runs_from_right;

/// A part of a model with one outcome marked on it, ready to be written as SVG or DOT.
pub struct Diagram {
    caption: Caption,
    pub shapes: Vec<Shape>,
    edges: Vec<Edge>,
    links: Vec<Link>,
    panels: Vec<Panel>,
    varying: Varying,
    has_conflict: bool,
}

/// What is written above a diagram.
struct Caption {
    headline: String,
    scores: Vec<Line>,
    /// The limits with their use, or the rules of a conflict.
    rules: Vec<Line>,
    /// What the picture does not show.
    notes: Vec<Line>,
    /// The note on nodes that a smaller part would have room for.
    cut: Option<String>,
}

/// A node, and all that is written in it.
pub struct Shape {
    pub node: NodeId,
    /// The copy whose numbers it shows: with stages, that of its column.
    copy: NodeId,
    role: Role,
    /// As programs give it. Empty for a refinement without a label.
    name: String,
    /// The name that is drawn.
    label: String,
    tooltip: String,
    lines: Vec<Line>,
    is_mandatory: bool,
    /// Whether at most one of its ways may hold.
    is_exclusive: bool,
    state: State,
    /// Whether every realization that the picture may show denies it.
    is_unused: bool,
    /// Its position in the panels.
    panel: Option<usize>,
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
    /// Whether the text that it is a part of runs from the right.
    is_from_right: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Style {
    Name,
    Title,
    Detail,
    /// A figure that the reader should not miss.
    Score,
}

/// Two positions in the shapes: a source and its refinement, or a refinement and its target.
#[derive(Clone, Copy)]
struct Edge {
    lower: usize,
    upper: usize,
}

/// A labelled box: a stage, or a group. A group may be in a stage, which comes before it.
struct Panel {
    title: String,
    is_stage: bool,
    holder: Option<usize>,
}

/// A relation, a preference, or what a node adds to a score.
#[derive(Clone)]
struct Link {
    /// Its start and its end, as positions in the shapes.
    ends: [usize; 2],
    kind: LinkKind,
    label: String,
    in_conflict: bool,
    course: Course,
}

/// How a link is shown.
#[derive(Clone, Copy, PartialEq)]
enum Course {
    Routed,
    /// Its start hangs under its end, as in a tree.
    Rising,
    /// Its end hangs under its start.
    Falling,
    /// In a page, while one of its ends is selected.
    OnSelection,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum LinkKind {
    Contributes,
    Mutual,
    Conflicts,
    Binds,
    Requires,
    RequiresEachOther,
    Prefer,
    Helps,
    Hurts,
    /// It changes a score, in a way that is not always for the better or for the worse.
    Feeds,
}

/// How a kind of link is drawn. Each has an arrow at its end.
struct LinkLook {
    class: &'static str,
    /// For a link to a score, an example.
    label: &'static str,
    colour: &'static str,
    meaning: &'static str,
}

impl Diagram {
    /// What it says about the nodes that it has no room for.
    pub fn omission(&self) -> Option<String> {
        self.caption.cut.clone()
    }

    /// The outermost panel that holds one shape and not another.
    fn panel_apart(&self, shape: &Shape, other: &Shape) -> Option<&Panel> {
        let around =
            |shape: &Shape| std::iter::successors(shape.panel, |&at| self.panels[at].holder);
        let apart = around(shape).filter(|&panel| !around(other).any(|it| it == panel));
        apart.last().map(|panel| &self.panels[panel])
    }
}

impl Line {
    fn new(style: Style, text: impl Into<String>) -> Self {
        let text = text.into();
        Self { is_from_right: runs_from_right(&text), text, style, key: None }
    }
}

impl Link {
    /// The upper shape and the lower, if one hangs under the other.
    fn hanging(&self) -> Option<Edge> {
        let [start, end] = self.ends;
        match self.course {
            Course::Rising => Some(Edge { lower: start, upper: end }),
            Course::Falling => Some(Edge { lower: end, upper: start }),
            Course::Routed | Course::OnSelection => None,
        }
    }
}

impl LinkKind {
    const ALL: [Self; 10] = [
        Self::Requires,
        Self::RequiresEachOther,
        Self::Contributes,
        Self::Mutual,
        Self::Conflicts,
        Self::Binds,
        Self::Prefer,
        Self::Helps,
        Self::Hurts,
        Self::Feeds,
    ];

    fn look(self) -> LinkLook {
        let (class, label, colour, meaning) = match self {
            Self::Contributes => ("contributes", "++", "#1a7f37", "brings with it"),
            Self::Mutual => ("contributes", "++", "#1a7f37", "both or neither"),
            Self::Conflicts => ("conflicts", "conflicts", "#cf222e", "not both"),
            Self::Binds => ("binds", "binds", "#8250df", "chosen together"),
            Self::Requires => ("requires", "", "#0969da", "requires"),
            Self::RequiresEachOther => ("requires", "", "#0969da", "each requires the other"),
            Self::Prefer => ("prefer", "prefer", "#9a6700", "is preferred to"),
            Self::Helps => ("helps", "n", "#0b8584", "adds n to a score, and helps"),
            Self::Hurts => ("hurts", "n", "#c4530a", "adds n to a score, and hurts"),
            Self::Feeds => ("feeds", "", "#6e7781", "changes a score"),
        };
        LinkLook { class, label, colour, meaning }
    }

    /// Whether it has an arrow at its start too.
    fn is_two_way(self) -> bool {
        matches!(self, Self::Mutual | Self::Conflicts | Self::Binds | Self::RequiresEachOther)
    }

    /// Whether it says nothing while its start is denied.
    fn needs_start(self) -> bool {
        !self.is_two_way() && self != Self::Prefer
    }

    fn leads_to_score(self) -> bool {
        matches!(self, Self::Helps | Self::Hurts | Self::Feeds)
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
