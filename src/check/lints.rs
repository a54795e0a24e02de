//! Warnings about what is allowed but probably not meant. Only the model's own file gets them.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::Checker;
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::{IndexSlice, IndexVec};
use crate::model::{Meaning, Node, NodeId, Role, Rule, ScenarioId, SymbolId};
use crate::source::{FileId, Span};
use crate::syntax::tree::{Keyword, Mark};

impl Checker<'_> {
    /// The last pass: it needs every use of a name.
    pub(super) fn lint(&mut self) {
        let mut has_body = self.model.per_node(false);
        for &(node, _) in &self.bodies {
            has_body[node] = true;
        }
        let mut warnings = self.unused(&has_body);
        let roots = self.forgotten_roots();
        // A forgotten source is met for free too, which would say the same twice.
        let forgotten: FxHashSet<_> = roots.iter().map(Diagnostic::span).collect();
        warnings.extend(roots);
        warnings.extend(
            self.omissions().into_iter().filter(|found| !forgotten.contains(&found.span())),
        );
        warnings.extend(self.overlapping_refinements(has_body));
        let in_own_file =
            |warning: &Diagnostic| warning.span().is_some_and(|span| span.file == FileId::ROOT);
        self.diagnostics.extend(warnings.into_iter().filter(in_own_file));
    }

    /// The refinements that cannot hold apart from a sibling.
    fn overlapping_refinements(&self, has_body: IndexVec<NodeId, bool>) -> Vec<Diagnostic> {
        let mut singled_out = has_body;
        let rules = self.model.scenarios.iter().flat_map(|scenario| &scenario.rules);
        for (node, mark) in rules.filter_map(Rule::mark) {
            singled_out[node] |= mark != Mark::Free;
        }
        // A refinement whose sources were not all understood could look like any other.
        let mut whole = self.model.per_node(false);
        for &(node, way) in self.blocks.iter().flat_map(|block| &block.ways) {
            whole[node] =
                !way.sources.is_empty() && self.model.nodes[node].below.len() == way.sources.len();
        }
        let mut warnings = Vec::new();
        let has_choice = |node: &&Node| node.is_element() && node.below.len() > 1;
        for element in self.model.nodes.iter().filter(has_choice) {
            warnings.extend(self.same_sources(element, &whole));
            let suspects = element.below.iter().filter(|&&way| whole[way] && singled_out[way]);
            warnings.extend(suspects.filter_map(|&way| self.contained(way)));
        }
        warnings
    }

    /// For `node.attribute` where the node does not set it: with sources, it reads like their sum.
    pub(super) fn warn_of_subtotal(&mut self, span: Span, node: NodeId, attribute: SymbolId) {
        if span.file == FileId::ROOT
            && !self.model.nodes[node].is_leaf()
            && !self.in_doubt(attribute)
        {
            let node = self.local_name(node);
            let attribute = &self.model.symbols[attribute].name;
            let warning = Diagnostic::at(
                Code::NotASubtotal,
                span,
                format!("this is always 0, since `{node}` does not set `{attribute}`"),
            );
            self.report(warning.help("a node's value leaves out what it is refined into; for a subtotal, add those values up in a `let`"));
        }
    }

    fn unused(&self, has_body: &IndexSlice<NodeId, [bool]>) -> Vec<Diagnostic> {
        let mut used = IndexVec::<SymbolId, _>::from(vec![false; self.model.symbols.len()]);
        for &(_, symbol) in &self.model.references {
            used[symbol] = true;
        }
        let unused = self
            .model
            .symbols
            .iter_enumerated()
            .filter(|(id, _)| !used[*id] && !self.in_doubt(*id));
        let warnings = unused.filter_map(|(_, symbol)| {
            let kind = match symbol.meaning {
                Meaning::Node(node)
                    if self.model.nodes[node].role == Role::Task && !has_body[node] =>
                {
                    "task"
                }
                Meaning::Attribute => "attribute",
                Meaning::Let => "`let`",
                Meaning::Var => "`var`",
                _ => return None,
            };
            Some(Diagnostic::at(
                Code::Unused,
                symbol.span?,
                format!("nothing uses the {kind} `{}`", symbol.name),
            ))
        });
        warnings.collect()
    }

    fn forgotten_roots(&self) -> Vec<Diagnostic> {
        let mut asserted = self.model.per_node(false);
        let marks = self.model.scenarios[ScenarioId::TOP_LEVEL].rules.iter().filter_map(Rule::mark);
        for (node, mark) in marks {
            asserted[node] = mark == Mark::Assert;
        }
        let is_plain_root = |node: &Node| {
            node.keyword == Some(Keyword::Goal)
                && node.above.is_empty()
                && node.symbol.is_some_and(|symbol| !self.in_doubt(symbol))
        };
        let roots = self.model.nodes_where(is_plain_root).filter(|&root| !asserted[root]);
        let warnings = roots.map(|root| {
            let message = format!(
                "`{}` is the source of no refinement, so it counts as a nice-to-have requirement",
                self.local_name(root)
            );
            Diagnostic::at(Code::ForgottenRoot, self.model.nodes[root].span, message).fix(
                "if that is meant, or only importers use it, declare it as a `requirement`",
                self.keyword_span(root),
                "requirement",
            )
        });
        warnings.collect()
    }

    fn sorted_sources(&self, refinement: NodeId) -> SmallVec<[NodeId; 2]> {
        let mut sources = self.model.nodes[refinement].below.clone();
        sources.sort_unstable();
        sources
    }

    fn same_sources(&self, element: &Node, whole: &IndexSlice<NodeId, [bool]>) -> Vec<Diagnostic> {
        let mut ways: Vec<_> = element
            .below
            .iter()
            .filter(|&&way| whole[way])
            .map(|&way| (self.sorted_sources(way), way))
            .collect();
        ways.sort_unstable();
        let repeats = ways.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| {
            Diagnostic::at(
                Code::SameSources,
                self.model.nodes[pair[1].1].span,
                "two refinements of one element have the same sources",
            )
            .label(self.model.nodes[pair[0].1].span, "the other one")
            .note("they hold and fail together")
        });
        repeats.collect()
    }

    /// Warns if a sibling has all of a refinement's sources, and more.
    fn contained(&self, refinement: NodeId) -> Option<Diagnostic> {
        let nodes = &self.model.nodes;
        let way = &nodes[refinement];
        let sources = self.sorted_sources(refinement);
        let rarest = sources.iter().min_by_key(|&&source| nodes[source].above.len())?;
        let sibling = nodes[*rarest].above.iter().map(|&other| &nodes[other]).find(|other| {
            let shared = || {
                other.below.iter().filter(|source| sources.binary_search(source).is_ok()).count()
            };
            other.above == way.above
                && other.below.len() > sources.len()
                && shared() == sources.len()
        })?;
        let warning = Diagnostic::new(
            Code::ContainedRefinement,
            "this refinement holds whenever its sibling does",
        )
        .label(way.span, "so its body and its marks apply to both")
        .label(sibling.span, "this has all the same sources, and more");
        Some(warning.help("give it a task of its own to tell the two apart"))
    }
}
