//! Relations and preferences, and the kinds of node that each may join.

use rustc_hash::FxHashMap;

use super::resolve::Want;
use super::{Checker, Scope};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Claim, InstanceId, NodeId, Preference, Role, Rule};
use crate::source::Span;
use crate::syntax::tree::{Path, Relation, StatementKind};

impl Checker<'_> {
    pub(super) fn check_relations(&mut self) {
        let mut seen = FxHashMap::default();
        for (scope, statement) in self.claims.clone() {
            match &statement.kind {
                &StatementKind::Relation { ref left, relation, ref right } => {
                    let Some([a, b]) =
                        self.relation(scope, statement.span, [left, right], relation)
                    else {
                        continue;
                    };
                    let ends = if relation.is_symmetric() { (a.min(b), a.max(b)) } else { (a, b) };
                    let first = *seen.entry((scope, relation, ends)).or_insert(statement.span);
                    if first != statement.span && scope.instance == InstanceId::ROOT {
                        let warning = Diagnostic::at(
                            Code::RepeatedRelation,
                            statement.span,
                            "this relation is stated twice",
                        );
                        self.report(warning.label(first, "first stated here").fix(
                            "remove it",
                            statement.span,
                            "",
                        ));
                    }
                    let rule = Rule {
                        claim: Claim::Relation(relation, a, b),
                        span: Some(statement.span),
                        instance: scope.instance,
                    };
                    self.model.scenarios[scope.scenario].rules.push(rule);
                }
                StatementKind::Prefer { better, worse } => {
                    let preference = self.preference(scope, statement.span, [better, worse]);
                    self.model.scenarios[scope.scenario].preferences.extend(preference);
                }
                _ => {}
            }
        }
    }

    /// Two different nodes.
    fn ends(&mut self, scope: Scope, span: Span, paths: [&Path; 2]) -> Option<[NodeId; 2]> {
        let [a, b] = paths.map(|path| self.resolve_node(scope.instance, path, Want::Node));
        let (a, b) = (a?, b?);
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
            _ => (true, "elements", "`requires` and `constraint` take refinements too"),
        };
        let wrong = |&side: &usize| self.model.nodes[ends[side]].is_element() != joins_elements;
        if ![0, 1].iter().any(wrong) {
            return Some(ends);
        }
        let error = Diagnostic::new(
            Code::RelationKinds,
            format!("`{}` joins two {kinds}", relation.as_str()),
        );
        let found = if joins_elements { "this is a refinement" } else { "this is an element" };
        let error = [0, 1]
            .into_iter()
            .filter(wrong)
            .fold(error, |error, side| error.label(paths[side].span(), found));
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
