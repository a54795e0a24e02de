//! Warnings about what a model leaves out, and that makes its best plan look better than it is.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::definitions::Definition;
use super::lints::NodeWarning;
use super::{Body, Checker};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{InstanceId, Meaning, NamespaceId, NodeId, Predefined, Role, SymbolId};
use crate::source::{FileId, Span};
use crate::syntax::spelling;
use crate::syntax::tree::{Expr, ExprKind, Keyword, Property, Statement, StatementKind};

impl Checker<'_> {
    /// Finds free requirements, and goals that cost nothing.
    pub(super) fn omissions(&self) -> Vec<NodeWarning> {
        let mut warnings = self.met_for_free();
        warnings.extend(self.bare_goals());
        // Those that have lost their refinements get a warning that says so.
        let emptied = FxHashSet::from_iter(self.emptied_elements().into_values().flatten());
        warnings.retain(|found| !emptied.contains(&found.node) && !self.is_without_way(found.node));
        warnings
    }

    /// The elements of the model's own file that have this role, and surely no refinement.
    fn unrefined(&self, role: Role) -> impl Iterator<Item = NodeId> {
        self.model.nodes_where(move |node| {
            node.instance == InstanceId::ROOT
                && node.role == role
                && node.is_leaf()
                && node.symbol.is_some_and(|symbol| !self.in_doubt(symbol))
        })
    }

    /// The requirements that nothing stands in the way of.
    fn met_for_free(&self) -> Vec<NodeWarning> {
        let mut free: Vec<NodeId> = self.unrefined(Role::Requirement).collect();
        if !free.is_empty() {
            let asking = self.bodies.iter().filter(|body| !self.asks_nothing(body));
            let asking = FxHashSet::from_iter(asking.map(|body| body.node));
            free.retain(|node| !asking.contains(node));
        }
        if !free.is_empty() {
            let tied = self.tied_nodes();
            // The price may be in a part of the body that was not understood.
            let errors = self.diagnostics.iter().filter(|found| found.is_error());
            let errors: BTreeSet<Span> = errors.filter_map(Diagnostic::span).collect();
            let has_error =
                |within: Span| errors.range(within.before()..within.after()).next().is_some();
            free.retain(|&node| !tied.contains(&node) && !has_error(self.declaration(node).span));
        }
        let warning = |node: NodeId| {
            let span = self.model.nodes[node].span;
            let message = format!("the requirement `{}` is met for free", self.local_name(node));
            Diagnostic::new(Code::MetForFree, message)
                .label(span, "it has no refinement, no prerequisite and no cost")
                .help(format!(
                    "say what it takes: `refines {} {{ ... }}`",
                    self.model.written_name(node)
                ))
        };
        free.into_iter().map(|node| NodeWarning { node, warning: warning(node) }).collect()
    }

    /// Whether a body holds no more than a reward and texts.
    fn asks_nothing(&self, body: &Body) -> bool {
        body.properties.iter().all(|property| match property {
            Property::Set { attribute, .. } => {
                let name = self.name(attribute.name);
                Predefined::named(&name) == Some(Predefined::Reward)
                    || self.texts.attribute_names.contains(&*name)
            }
            Property::Prerequisite { .. } | Property::Takes { .. } => false,
        })
    }

    /// The nodes that the model's own file names in a relation, a constraint or a body, or in a
    /// definition that one of those reads.
    fn tied_nodes(&self) -> FxHashSet<NodeId> {
        let own = self.model.references.iter().filter(|(name, _)| name.file == FileId::ROOT);
        let uses: BTreeMap<Span, SymbolId> = own.copied().collect();
        let uses_in = |within: Span| uses.range(within.before()..within.after());
        let definition = |symbol: &SymbolId| match self.definitions.written.get(symbol) {
            Some(&written) if written.site.instance == InstanceId::ROOT => {
                Some(self.span_of(written))
            }
            _ => None,
        };

        let own_claims = self.claims.iter().filter(|site| site.instance == InstanceId::ROOT);
        let loose_claims =
            FxHashSet::from_iter(own_claims.filter_map(|site| loose_part(site.statement)));
        let definitions =
            FxHashSet::from_iter(self.definitions.written.keys().filter_map(definition));
        let loose = loose_claims.into_iter().chain(definitions);
        let loose: FxHashSet<&Span> = loose.flat_map(uses_in).map(|(name, _)| name).collect();

        let tying = uses.iter().filter(|(name, _)| !loose.contains(name));
        let mut pending: Vec<SymbolId> = tying.map(|(_, &symbol)| symbol).collect();
        let mut tied = FxHashSet::default();
        while let Some(symbol) = pending.pop() {
            if tied.insert(symbol) {
                let read = definition(&symbol).into_iter().flat_map(uses_in);
                pending.extend(read.map(|(_, &symbol)| symbol));
            }
        }
        let named = tied.into_iter().filter_map(|symbol| self.model.symbols[symbol].meaning.node());
        named.chain(self.tied_by_cells.iter().copied()).collect()
    }

    /// The goals that count as tasks, though they have not even the body `{}`.
    fn bare_goals(&self) -> Vec<NodeWarning> {
        let added = self
            .bodies
            .iter()
            .filter(|body| matches!(body.site.statement.kind, StatementKind::With { .. }));
        let has_added_body = FxHashSet::from_iter(added.map(|body| body.node));
        let is_bare = |&node: &NodeId| {
            self.model.nodes[node].keyword == Some(Keyword::Goal)
                && !has_added_body.contains(&node)
                && !self.text(self.declaration(node).span).ends_with('}')
        };
        let warning = |node: NodeId| {
            let message = format!(
                "the goal `{}` has no refinement, so it counts as a task that costs nothing",
                self.local_name(node)
            );
            let declaration = self.declaration(node).span;
            let mut warning = Diagnostic::at(Code::BareGoal, self.model.nodes[node].span, message);
            let keyword = self.keyword_span(node);
            // A task cannot be `mandatory`.
            if keyword.start == declaration.start {
                warning = warning.fix("if that is meant, declare it as a `task`", keyword, "task");
            }
            if self.text(declaration).ends_with(';') {
                let semicolon = Span { start: declaration.end - 1, ..declaration };
                warning =
                    warning.fix("if importers refine it, give it the body `{}`", semicolon, " {}");
            }
            warning
        };
        self.unrefined(Role::Task)
            .filter(is_bare)
            .map(|node| NodeWarning { node, warning: warning(node) })
            .collect()
    }

    /// The redefined totals that do not add up what the nodes set.
    pub(super) fn sums_left_out(&self) -> Vec<Diagnostic> {
        let redefined = self.definitions.written.iter().filter(|&(&symbol, written)| {
            written.site.instance == InstanceId::ROOT
                && self.model.symbols[symbol].meaning == Meaning::Attribute
                && self.lacks_own_sum(symbol)
        });
        let redefined: FxHashMap<&str, &Expr> = redefined
            .map(|(&symbol, total)| {
                (&*self.model.symbols[symbol].name, &self.tree(InstanceId::ROOT)[total.value])
            })
            .collect();
        let mut warnings = FxHashMap::default();
        for node in self.model.nodes.iter().take_while(|_| !redefined.is_empty()) {
            for (attribute, _) in &node.attributes {
                let name = &*self.model.symbols[*attribute].name;
                if let Some(total) = redefined.get(name) {
                    warnings
                        .entry(name)
                        .or_insert_with(|| self.sum_left_out(name, total, node.span));
                }
            }
        }
        warnings.into_values().collect()
    }

    fn lacks_own_sum(&self, attribute: SymbolId) -> bool {
        let Some(total) = self.model.symbols[attribute].term else { return false };
        let sum = self.definitions.term_of(Definition::Sum(attribute));
        !self.subtotals.in_own_total.contains(&attribute)
            && !sum.is_some_and(|sum| self.model.terms.depends_on(total, sum))
    }

    fn sum_left_out(&self, name: &str, total: &Expr, setter: Span) -> Diagnostic {
        let sum = format!("sum({})", spelling::written(name));
        let message = format!("the total of `{name}` does not add up what the nodes set");
        let mut warning = Diagnostic::new(Code::SumLeftOut, message)
            .label(total.span, format!("this takes the place of `{sum}`"))
            .label(setter, format!("this sets `{name}`"));
        // Beside `Node.name`, the sum would count that node twice.
        let reads_a_node = self.text(total.span).contains(&format!(".{}", spelling::written(name)));
        let is_plain = self.model.namespaces[NamespaceId::ROOT].get(name).is_some_and(|it| {
            self.model.family_of(it).is_none() && !self.value_sites.contains_key(&it)
        });
        if is_plain && !reads_a_node && !matches!(total.kind, ExprKind::If(_)) {
            warning = warning.fix(format!("add `{sum}`"), total.span.before(), format!("{sum} + "));
        }
        warning.help("for a value that is no total, use a `let`")
    }
}

/// The part of a statement that neither stands in the way of a node that it names, nor gives it a price.
fn loose_part(statement: &Statement) -> Option<Span> {
    use StatementKind::*;
    match &statement.kind {
        Element(_) | Refines { .. } | For(_) | Relation { .. } | Constraint(_) | Sugar(_) => None,
        With { target, .. } => Some(target.span()),
        Attribute { .. }
        | TextAttribute { .. }
        | Let { .. }
        | Set { .. }
        | Var { .. }
        | Import { .. }
        | Stages(_)
        | Scenario(_)
        | Mark { .. }
        | Prefer { .. }
        | Objective { .. }
        | Expect(_) => Some(statement.span),
    }
}
