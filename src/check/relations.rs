//! Relations and preferences, and the kinds of node that each may join.

use rustc_hash::FxHashMap;

use super::resolve::Want;
use super::{Checker, Scope};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Claim, InstanceId, NodeId, Preference, Role};
use crate::source::Span;
use crate::syntax::tree::{Path, Relation, Statement, StatementKind};

/// Where each relation is first stated.
type Stated = FxHashMap<(Scope, Relation, [NodeId; 2]), Span>;

impl Checker<'_> {
    /// Adds the relations and preferences to the scenarios.
    pub(super) fn check_relations(&mut self) {
        let mut stated = Stated::default();
        for (scope, &Statement { span, ref kind }) in self.claims.clone() {
            match kind {
                StatementKind::Relation { left, relation, right } => {
                    if let Some([a, b]) = self.relation(scope, span, [left, right], *relation) {
                        self.warn_of_repeat(&mut stated, scope, span, *relation, [a, b]);
                        self.add_rule(scope, span, Claim::Relation(*relation, a, b));
                    }
                }
                StatementKind::Prefer { better, worse } => {
                    let preference = self.preference(scope, span, [better, worse]);
                    self.model.scenarios[scope.scenario].preferences.extend(preference);
                }
                StatementKind::Element(_)
                | StatementKind::Refines { .. }
                | StatementKind::Attribute { .. }
                | StatementKind::Let { .. }
                | StatementKind::Var { .. }
                | StatementKind::Import { .. }
                | StatementKind::Scenario(_)
                | StatementKind::Constraint(_)
                | StatementKind::Sugar(_)
                | StatementKind::Mark { .. }
                | StatementKind::Objective { .. }
                | StatementKind::Expect(_) => {}
            }
        }
    }

    fn warn_of_repeat(
        &mut self,
        stated: &mut Stated,
        scope: Scope,
        span: Span,
        relation: Relation,
        mut ends: [NodeId; 2],
    ) {
        if relation.is_symmetric() {
            ends.sort_unstable();
        }
        let first = *stated.entry((scope, relation, ends)).or_insert(span);
        if first != span && scope.instance == InstanceId::ROOT {
            let warning =
                Diagnostic::at(Code::RepeatedRelation, span, "this relation is stated twice");
            self.report(warning.label(first, "first stated here").fix("remove it", span, ""));
        }
    }

    /// Two different nodes.
    fn ends(&mut self, scope: Scope, span: Span, paths: [&Path; 2]) -> Option<[NodeId; 2]> {
        let [a, b] = paths.map(|path| self.resolve_node(scope.instance, path, Want::Node));
        let a = a?;
        let b = b?;
        if a == b {
            let message = format!("`{}` stands on both sides", self.local_name(a));
            self.report(
                Diagnostic::new(Code::SelfRelation, message)
                    .label(span, "this needs two different nodes"),
            );
            return None;
        }
        Some([a, b])
    }

    fn relation(
        &mut self,
        scope: Scope,
        span: Span,
        paths: [&Path; 2],
        relation: Relation,
    ) -> Option<[NodeId; 2]> {
        let ends = self.ends(scope, span, paths)?;
        let (joins_elements, kinds, help) = match relation {
            Relation::Requires | Relation::Causes => return Some(ends),
            Relation::Binds => (
                false,
                "refinements",
                "to tie two elements together, write `A contributes B mutually;`",
            ),
            Relation::Contributes | Relation::Mutual | Relation::Conflicts => {
                (true, "elements", "`requires` and `constraint` take refinements too")
            }
        };
        let fits = |node: NodeId| self.model.nodes[node].is_element() == joins_elements;
        if ends.into_iter().all(fits) {
            return Some(ends);
        }
        let message = format!("`{}` joins two {kinds}", relation.as_str());
        let mut error = Diagnostic::new(Code::RelationKinds, message);
        let found = if joins_elements { "this is a refinement" } else { "this is an element" };
        for (node, path) in ends.into_iter().zip(paths) {
            if !fits(node) {
                error = error.label(path.span(), found);
            }
        }
        self.report(error.help(help));
        None
    }

    fn preference(&mut self, scope: Scope, span: Span, paths: [&Path; 2]) -> Option<Preference> {
        let ends @ [better, worse] = self.ends(scope, span, paths)?;
        let kinds = ends.map(|node| match self.role(scope.instance, node) {
            Role::Requirement => "a requirement",
            Role::Intermediate | Role::Task => "a subgoal",
            Role::Assumption => "an assumption",
            Role::Refinement => "a refinement",
        });
        let in_doubt = |&node: &NodeId| {
            self.model.nodes[node].symbol.is_some_and(|symbol| self.in_doubt(symbol))
        };
        if kinds[0] != kinds[1] && !ends.iter().any(in_doubt) {
            let error =
                Diagnostic::new(Code::RelationKinds, "a preference compares two nodes of one kind")
                    .label(paths[0].span(), format!("this is {}", kinds[0]))
                    .label(paths[1].span(), format!("but this is {}", kinds[1]));
            self.report(
                error.note("the kinds are requirements, subgoals, assumptions and refinements"),
            );
        }
        Some(Preference { better, worse, instance: scope.instance })
    }
}
