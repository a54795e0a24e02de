//! Warnings about what is allowed but probably not meant. Only the model's own file gets them.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Checker;
use super::place::Place;
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::{IndexSlice, IndexVec};
use crate::model::{InstanceId, Meaning, Node, NodeId, Role, Rule, ScenarioId, SymbolId};
use crate::source::FileId;
use crate::syntax::tree::{Keyword, Mark, Path};

impl Checker<'_> {
    /// The last pass: it needs every use of a name.
    pub(super) fn lint(&mut self) {
        let mut has_body = self.model.per_node(false);
        for body in &self.bodies {
            has_body[body.node] = true;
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
        self.report_in_own_file(warnings);
    }

    /// A warning in a table counts if it is on a node that the model's own file declares.
    fn report_in_own_file(&mut self, warnings: Vec<Diagnostic>) {
        let mut from_rows = FxHashMap::default();
        if warnings.iter().filter_map(Diagnostic::span).any(|span| self.is_cell(span)) {
            let own = self
                .model
                .nodes
                .iter()
                .zip(&self.sites)
                .filter(|(node, _)| node.instance == InstanceId::ROOT);
            from_rows.extend(own.rev().map(|(node, site)| (node.span, *site)));
        }
        for warning in warnings {
            let Some(span) = warning.span() else { continue };
            if span.file == FileId::ROOT {
                self.report(warning);
            } else if let Some(&site) = from_rows.get(&span) {
                self.report_at(site, warning);
            }
        }
    }

    /// The refinements that cannot hold apart from a sibling.
    fn overlapping_refinements(&self, has_body: IndexVec<NodeId, bool>) -> Vec<Diagnostic> {
        let mut singled_out = has_body;
        let rules = self.model.scenarios.iter().flat_map(|scenario| &scenario.rules);
        for (node, mark) in rules.filter_map(Rule::mark) {
            singled_out[node] |= mark != Mark::Free;
        }
        // A refinement whose sources were not all understood could look like any other.
        let whole = &self.is_whole;
        let mut warnings = Vec::new();
        let has_choice = |node: &&Node| node.is_element() && node.below.len() > 1;
        for element in self.model.nodes.iter().filter(has_choice) {
            warnings.extend(self.same_sources(element, whole));
            let suspects = element.below.iter().filter(|&&way| whole[way] && singled_out[way]);
            warnings.extend(suspects.filter_map(|&way| self.contained(way)));
        }
        warnings
    }

    /// For `node.attribute` where the node does not set it: with sources, it reads like their sum.
    pub(super) fn warn_of_subtotal(
        &mut self,
        place: Place,
        path: &Path,
        node: NodeId,
        attribute: SymbolId,
    ) {
        if place.instance != InstanceId::ROOT
            || self.model.nodes[node].is_leaf()
            || self.in_doubt(attribute)
        {
            return;
        }
        let node = self.local_name(node);
        let attribute = &self.model.symbols[attribute].name;
        let message = format!("this is always 0, since `{node}` does not set `{attribute}`");
        let mut warning = Diagnostic::at(Code::NotASubtotal, path.span(), message)
            .note("a node's value leaves out what it is refined into");
        if let [node, attribute] = path.0[..]
            && !self.is_cell(node)
        {
            let sum = format!("sum({} under {})", self.text(attribute), self.text(node));
            warning = warning.fix(format!("for the subtotal, write `{sum}`"), path.span(), sum);
        }
        self.report(warning);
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
                Meaning::Attribute | Meaning::TextAttribute => "attribute",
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
        let mut siblings = self
            .siblings_with_sources_of(refinement)
            .filter(|&other| self.is_whole[other])
            .map(|other| &nodes[other]);
        let sibling = siblings.find(|other| other.below.len() > way.below.len())?;
        let warning = Diagnostic::new(
            Code::ContainedRefinement,
            "this refinement holds whenever its sibling does",
        )
        .label(way.span, "so its body and its marks apply to both")
        .label(sibling.span, "this has all the same sources, and more");
        Some(warning.help("give it a task of its own to tell the two apart"))
    }
}
