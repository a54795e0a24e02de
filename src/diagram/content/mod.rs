//! What a diagram shows: `select` chooses the nodes, and the other files say what is shown of them.

mod caption;
mod courses;
mod links;
mod merged;
mod panels;
mod scores;
mod select;
mod shapes;
mod varying;

use rustc_hash::FxHashMap;

use self::merged::Merged;
pub use self::select::View;
pub use self::varying::Varying;
use super::{Diagram, Edge, Link, Shape};
use crate::answer::{Plan, Solved};
use crate::model::{Claim, Model, NodeId, Rule};
use crate::reason::Outcome;

/// A diagram in the making.
struct Draft<'a> {
    solved: &'a Solved<'a>,
    view: View<'a>,
    merged: Merged<'a>,
    /// The position among the shapes of each node that is drawn.
    positions: FxHashMap<NodeId, usize>,
    shapes: Vec<Shape>,
    edges: Vec<Edge>,
    links: Vec<Link>,
    varying: Varying,
}

impl Diagram {
    /// The diagram of one of an outcome's realizations, or of its conflict.
    pub fn new(solved: &Solved, view: View) -> Self {
        let model = solved.model();
        let merged = Merged::new(model);
        let in_conflict = nodes_in_conflict(model, solved).into_iter();
        let in_conflict = Vec::from_iter(in_conflict.map(|node| merged.shown(node)));
        let selection = select::select(&solved.setting, &merged, solved, view, &in_conflict);
        let mut draft = Draft {
            solved,
            view,
            merged,
            positions: selection.nodes.iter().copied().zip(0..).collect(),
            shapes: Vec::new(),
            edges: Vec::new(),
            links: Vec::new(),
            varying: Varying::default(),
        };
        draft.add_shapes(&selection.nodes, &in_conflict);
        draft.add_links();
        draft.add_scores();
        draft.add_edges(&selection);
        let panels = draft.panels();
        draft.choose_courses();
        let caption = draft.caption(&selection);
        let Draft { shapes, edges, links, varying, .. } = draft;
        Self {
            caption,
            shapes,
            edges,
            links,
            panels,
            varying,
            has_conflict: solved.conflict.is_some(),
        }
    }

    /// The texts that differ between realizations, by key, as they read in this one.
    pub fn texts(&self, plan: Plan) -> Vec<(String, String)> {
        self.varying.texts(plan)
    }
}

impl<'a> Draft<'a> {
    fn model(&self) -> &'a Model {
        self.solved.setting.model
    }

    fn plan(&self) -> Option<Plan<'a>> {
        self.solved.plans().nth(self.view.shown)
    }

    /// The shape that stands for a node, in whichever stage.
    fn position(&self, node: NodeId) -> Option<usize> {
        self.positions.get(&self.merged.shown(node)).copied()
    }

    fn is_in_conflict(&self, rule: &Rule) -> bool {
        self.solved.conflict.as_ref().is_some_and(|conflict| conflict.rules.contains(rule))
    }
}

/// The node in whose shape a rule is written.
fn owner(rule: &Rule) -> Option<NodeId> {
    match rule.claim {
        Claim::Mark(node, _)
        | Claim::Mandatory(node)
        | Claim::Prerequisite { node, .. }
        | Claim::Exclusive { node, .. } => Some(node),
        Claim::Relation(..) | Claim::Constraint(_) => None,
    }
}

/// The nodes that a conflict's rules name, and the refinements that link them.
fn nodes_in_conflict(model: &Model, outcome: &Outcome) -> Vec<NodeId> {
    let Some(conflict) = &outcome.conflict else { return Vec::new() };
    let mut nodes = Vec::new();
    for rule in &conflict.rules {
        match rule.claim {
            Claim::Relation(_, a, b) => nodes.extend([a, b]),
            _ => nodes.extend(owner(rule)),
        }
    }
    nodes.extend(conflict.links(model, None));
    nodes
}
