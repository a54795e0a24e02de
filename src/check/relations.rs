//! Relations and preferences, and the kinds of node that each may join.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::place::Place;
use super::resolve::Want;
use super::size::Size;
use super::{Checker, Scope, Site};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Claim, InstanceId, NodeId, Preference, Role};
use crate::source::Span;
use crate::syntax::tree::{Names, Relation, StatementKind};

/// Where each relation is first stated.
type Stated = FxHashMap<(Scope, Relation, [NodeId; 2]), Span>;

/// A node on one side of a relation, and where it is named.
#[derive(Clone, Copy)]
struct End {
    node: NodeId,
    span: Span,
}

impl<'a> Checker<'a> {
    /// Adds the relations and preferences to the scenarios.
    pub(super) fn check_relations(&mut self) {
        let mut stated = Stated::default();
        for site in self.claims.clone() {
            self.at(site, |checker| checker.check_relation(site, &mut stated));
        }
    }

    fn check_relation(&mut self, site: Site<'a>, stated: &mut Stated) {
        let span = site.statement.span;
        match &site.statement.kind {
            StatementKind::Relation { left, relation, right } => {
                let has_indices = [left, right]
                    .iter()
                    .any(|it| matches!(it, Names::Path(path) if path.has_indices()));
                for ends in self.pairs(site, [left, right]) {
                    if !self.has_right_kinds(ends, *relation) {
                        continue;
                    }
                    let [a, b] = ends.map(|end| end.node);
                    // In a table, each of two rows may well name the other.
                    if site.round.is_none() && !has_indices {
                        self.warn_of_repeat(stated, site.scope(), span, *relation, [a, b]);
                    } else {
                        self.tied_by_cells.extend([a, b]);
                    }
                    self.add_rule(site, span, Claim::Relation(*relation, a, b));
                }
            }
            StatementKind::Prefer { better, worse } => {
                for ends in self.pairs(site, [better, worse]) {
                    let preference = self.preference(site.instance, ends);
                    self.model.scenarios[site.scenario].preferences.push(preference);
                }
            }
            StatementKind::Element(_)
            | StatementKind::Refines { .. }
            | StatementKind::With { .. }
            | StatementKind::Attribute { .. }
            | StatementKind::TextAttribute { .. }
            | StatementKind::Let { .. }
            | StatementKind::Set { .. }
            | StatementKind::Var { .. }
            | StatementKind::Import { .. }
            | StatementKind::Stages(_)
            | StatementKind::Scenario(_)
            | StatementKind::For(_)
            | StatementKind::Constraint(_)
            | StatementKind::Sugar(_)
            | StatementKind::Mark { .. }
            | StatementKind::Objective { .. }
            | StatementKind::Expect(_) => {}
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

    /// Each node of one side with each of the other. The two must differ.
    fn pairs(&mut self, site: Site<'a>, sides: [&'a Names; 2]) -> SmallVec<[[End; 2]; 1]> {
        let span = site.statement.span;
        let [lefts, rights] = sides.map(|names| self.side(site, names));
        let further = lefts.len().saturating_mul(rights.len()).saturating_sub(1);
        let mut pairs = SmallVec::new();
        if further > 0 && !self.grow(Size { statements: further, ..Size::default() }, span) {
            return pairs;
        }
        for &left in &lefts {
            for &right in &rights {
                if left.node == right.node {
                    let message = format!("`{}` stands on both sides", self.local_name(left.node));
                    let error = Diagnostic::new(Code::SelfRelation, message);
                    self.report(error.label(span, "this needs two different nodes"));
                } else {
                    pairs.push([left, right]);
                }
            }
        }
        pairs
    }

    fn side(&mut self, site: Site<'a>, names: &'a Names) -> SmallVec<[End; 1]> {
        let paths = self.listed(Place::of(site), names);
        let ends = paths.iter().filter_map(|path| {
            let node = self.resolve_node(site.instance, path, Want::Node)?;
            Some(End { node, span: path.span() })
        });
        ends.collect()
    }

    fn has_right_kinds(&mut self, ends: [End; 2], relation: Relation) -> bool {
        let (joins_elements, kinds, help) = match relation {
            Relation::Requires | Relation::Causes => return true,
            Relation::Binds => (
                false,
                "refinements",
                "to tie two elements together, write `A contributes B mutually;`",
            ),
            Relation::Contributes | Relation::Mutual | Relation::Conflicts => {
                (true, "elements", "`requires` and `constraint` take refinements too")
            }
        };
        let fits = |end: &End| self.model.nodes[end.node].is_element() == joins_elements;
        if ends.iter().all(fits) {
            return true;
        }
        let message = format!("`{}` joins two {kinds}", relation.as_str());
        let mut error = Diagnostic::new(Code::RelationKinds, message);
        let found = if joins_elements { "this is a refinement" } else { "this is an element" };
        for end in ends.iter().filter(|end| !fits(end)) {
            error = error.label(end.span, found);
        }
        self.report(error.help(help));
        false
    }

    fn preference(&mut self, instance: InstanceId, ends: [End; 2]) -> Preference {
        let [better, worse] = ends;
        let kinds = ends.map(|end| match self.role(instance, end.node) {
            Role::Requirement => "a requirement",
            Role::Intermediate | Role::Task => "a subgoal",
            Role::Assumption => "an assumption",
            Role::Refinement => "a refinement",
        });
        let in_doubt = |end: &End| {
            self.model.nodes[end.node].symbol.is_some_and(|symbol| self.in_doubt(symbol))
        };
        if kinds[0] != kinds[1] && !ends.iter().any(in_doubt) {
            let error =
                Diagnostic::new(Code::RelationKinds, "a preference compares two nodes of one kind")
                    .label(better.span, format!("this is {}", kinds[0]))
                    .label(worse.span, format!("but this is {}", kinds[1]));
            self.report(
                error.note("the kinds are requirements, subgoals, assumptions and refinements"),
            );
        }
        Preference { better: better.node, worse: worse.node, instance }
    }
}
