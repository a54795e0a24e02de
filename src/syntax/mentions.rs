//! Every path in a statement or an expression, with the kind of place that it stands in.

use super::tree::{
    Element, Expectation, ExprId, ExprKind, Names, Property, Segment, Statement, StatementKind,
    Tree,
};

/// One path, as it is written.
#[derive(Clone, Copy)]
pub struct Mention<'t> {
    pub path: &'t [Segment],
    pub usage: Usage,
}

/// What a path is there for.
#[derive(Clone, Copy, PartialEq)]
pub enum Usage {
    Declared,
    Title,
    /// The attribute that a line of a body sets. No loop's variable hides it.
    Setting,
    /// A whole index, where a word stands for itself.
    Index,
    Other,
}

/// The paths of a statement and of its block, in written order.
pub struct Mentions<'t> {
    tree: &'t Tree,
    pub paths: Vec<Mention<'t>>,
    /// The calls that stand for names.
    pub calls: Vec<ExprId>,
}

impl<'t> Mentions<'t> {
    /// The column after a `by` is not among them.
    pub fn of(tree: &'t Tree, statement: &'t Statement) -> Self {
        let mut mentions = Self { tree, paths: Vec::new(), calls: Vec::new() };
        mentions.statement(&statement.kind);
        mentions
    }

    /// The paths of an expression.
    pub fn in_expr(tree: &'t Tree, id: ExprId) -> Self {
        let mut mentions = Self { tree, paths: Vec::new(), calls: Vec::new() };
        mentions.exprs([id], Usage::Other);
        mentions
    }

    /// The path itself, and those in its indices.
    pub fn in_path(tree: &'t Tree, path: &'t [Segment]) -> Self {
        let mut mentions = Self { tree, paths: Vec::new(), calls: Vec::new() };
        mentions.path(path, Usage::Other);
        mentions
    }

    fn statement(&mut self, kind: &'t StatementKind) {
        use StatementKind::*;
        for name in kind.declared() {
            self.path(name, Usage::Declared);
        }
        match kind {
            Element(self::Element { title, .. }) | TextAttribute { title, .. } => {
                self.exprs(*title, Usage::Title);
            }
            Attribute { title, total, .. } => {
                self.exprs(*title, Usage::Title);
                self.exprs(*total, Usage::Other);
            }
            Refines { target, ways, .. } => {
                self.path(target, Usage::Other);
                self.names(ways.iter().flat_map(|way| &way.sources));
            }
            With { target, .. } => self.names([target]),
            Relation { left, right, .. } => self.names([left, right]),
            Prefer { better, worse } => self.names([better, worse]),
            Mark { nodes, .. } => self.names(nodes),
            Set { name, value } => {
                self.path(name, Usage::Other);
                self.exprs([*value], Usage::Other);
            }
            Let { value, .. }
            | Objective { value, .. }
            | Constraint(value)
            | Sugar(value)
            | Expect(
                Expectation::Optimal(value)
                | Expectation::Always(value)
                | Expectation::Possible(value),
            ) => self.exprs([*value], Usage::Other),
            For(each) => self.exprs(each.head.filter, Usage::Other),
            Expect(Expectation::Realizable | Expectation::Unrealizable)
            | Var { .. }
            | Import { .. }
            | Stages(_)
            | Scenario(_) => {}
        }
        for property in kind.properties() {
            self.property(property);
        }
        for inner in kind.block() {
            self.statement(&inner.kind);
        }
    }

    fn property(&mut self, property: &'t Property) {
        match property {
            Property::Set { attribute, satisfied, denied } => {
                self.path(std::slice::from_ref(attribute), Usage::Setting);
                self.exprs([*satisfied].into_iter().chain(*denied), Usage::Other);
            }
            Property::Prerequisite { formula, .. } => self.exprs([*formula], Usage::Other),
            Property::Takes { stages, .. } => self.exprs([*stages], Usage::Other),
        }
    }

    fn names(&mut self, all: impl IntoIterator<Item = &'t Names>) {
        for names in all {
            match names {
                Names::Path(path) => self.path(path, Usage::Other),
                Names::Call(_, call) => {
                    self.calls.push(*call);
                    self.exprs([*call], Usage::Other);
                }
                Names::Dated(names, stage) => {
                    self.names([&**names]);
                    self.path(stage, Usage::Other);
                }
            }
        }
    }

    fn path(&mut self, path: &'t [Segment], usage: Usage) {
        self.paths.push(Mention { path, usage });
        self.exprs(path.iter().flat_map(Segment::indices).copied(), Usage::Index);
    }

    /// `usage` is that of each expression that is a path and no more.
    fn exprs(&mut self, ids: impl IntoIterator<Item = ExprId>, usage: Usage) {
        for id in ids {
            self.expr(id, usage);
        }
    }

    fn expr(&mut self, id: ExprId, usage: Usage) {
        let kind = &self.tree.ungrouped(id).kind;
        let usage = if matches!(kind, ExprKind::Path(_)) { usage } else { Usage::Other };
        for path in kind.paths() {
            self.path(path, usage);
        }
        self.exprs(kind.operands(), Usage::Other);
    }
}
