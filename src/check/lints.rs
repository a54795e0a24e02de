//! Warnings about what is allowed but probably not meant. Only the model's own file gets them.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::names::NamePath;
use super::place::Place;
use super::{Checker, Site};
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::{IndexSlice, IndexVec};
use crate::model::{InstanceId, Meaning, Node, NodeId, Role, Rule, ScenarioId, SymbolId};
use crate::source::FileId;
use crate::syntax::tree::{Keyword, Mark};

/// A warning about a node, which may be of a round.
pub struct NodeWarning {
    pub node: NodeId,
    pub warning: Diagnostic,
}

impl<'a> Checker<'a> {
    /// The last pass: it needs every use of a name.
    pub(super) fn lint(&mut self) {
        let mut has_body = self.model.per_node(false);
        for body in &self.bodies {
            has_body[body.node] = true;
        }
        self.warn_of_unused(&has_body);
        let mut warnings = self.forgotten_roots();
        // A forgotten source is met for free too, which would say the same twice.
        let forgotten = FxHashSet::from_iter(warnings.iter().map(|found| found.node));
        warnings
            .extend(self.omissions().into_iter().filter(|found| !forgotten.contains(&found.node)));
        warnings.extend(self.overlapping_refinements(has_body));
        for NodeWarning { node, warning } in warnings {
            self.report_in_own_file(Some(self.sites[node]), warning);
        }
        self.diagnostics.extend(self.sums_left_out());
    }

    /// A warning in a table counts if it is on something that the model's own file declares.
    fn report_in_own_file(&mut self, declared: Option<Site<'a>>, warning: Diagnostic) {
        match declared {
            Some(site) if site.instance == InstanceId::ROOT => self.report_at(site, warning),
            None if warning.span().is_some_and(|span| span.file == FileId::ROOT) => {
                self.report(warning)
            }
            _ => {}
        }
    }

    /// The refinements that cannot hold apart from a sibling.
    fn overlapping_refinements(&self, has_body: IndexVec<NodeId, bool>) -> Vec<NodeWarning> {
        let mut singled_out = has_body;
        let rules = self.model.scenarios.iter().flat_map(|scenario| &scenario.rules);
        for (node, mark) in rules.filter_map(Rule::mark) {
            singled_out[self.model.declared(node)] |= mark != Mark::Free;
        }
        // A refinement whose sources were not all understood could look like any other.
        let whole = &self.is_whole;
        let mut warnings = Vec::new();
        let has_choice = |node: &&Node| node.is_element() && node.below.len() > 1;
        for element in self.model.nodes.iter().filter(has_choice) {
            warnings.extend(self.same_sources(element, whole));
            let suspects = element.below.iter().filter(|&&way| whole[way] && singled_out[way]);
            warnings
                .extend(suspects.filter_map(|&node| {
                    Some(NodeWarning { node, warning: self.contained(node)? })
                }));
        }
        warnings
    }

    /// For `node.attribute` where the node does not set it: with sources, it reads like their sum.
    pub(super) fn warn_of_subtotal(
        &mut self,
        place: Place,
        path: &NamePath,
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
        if let [node, attribute] = &path[..]
            && node.whole().end + 1 == attribute.span.start
            && !self.is_cell(node.span)
        {
            let [node, attribute] = [node, attribute].map(|name| self.text(name.whole()));
            let sum = format!("sum({attribute} under {node})");
            warning = warning.fix(format!("for the subtotal, write `{sum}`"), path.span(), sum);
        }
        self.report(warning);
    }

    /// A family is used if any of its members is, and else gets one warning.
    fn warn_of_unused(&mut self, has_body: &IndexSlice<NodeId, [bool]>) {
        let mut is_used = IndexVec::<SymbolId, _>::from(vec![false; self.model.symbols.len()]);
        for &(_, symbol) in &self.model.references {
            is_used[symbol] = true;
        }
        let used = is_used.iter_enumerated().filter(|(_, is_used)| **is_used);
        let mut settled =
            FxHashSet::from_iter(used.filter_map(|(id, _)| self.model.symbols[id].family));
        for id in is_used.indices().filter(|&id| !is_used[id]) {
            let symbol = &self.model.symbols[id];
            let kind = match symbol.meaning {
                Meaning::Node(node)
                    if self.model.nodes[node].role == Role::Task && !has_body[node] =>
                {
                    "task"
                }
                Meaning::Attribute | Meaning::TextAttribute => "attribute",
                Meaning::Let => "`let`",
                Meaning::Var => "`var`",
                _ => continue,
            };
            let is_first = symbol.family.is_none_or(|family| settled.insert(family));
            let Some(span) = symbol.span.filter(|_| is_first && !self.in_doubt(id)) else {
                continue;
            };
            let site = match symbol.meaning {
                _ if symbol.family.is_some() => None,
                Meaning::Node(node) => Some(self.sites[node]),
                _ => self.value_sites.get(&id).copied(),
            };
            let message = format!("nothing uses the {kind} `{}`", self.model.base_name(id));
            self.report_in_own_file(site, Diagnostic::at(Code::Unused, span, message));
        }
    }

    fn forgotten_roots(&self) -> Vec<NodeWarning> {
        let mut asserted = self.model.per_node(false);
        let marks = self.model.scenarios[ScenarioId::TOP_LEVEL].rules.iter().filter_map(Rule::mark);
        for (node, mark) in marks {
            asserted[self.model.declared(node)] |= mark == Mark::Assert;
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
            let warning = Diagnostic::at(Code::ForgottenRoot, self.model.nodes[root].span, message)
                .fix(
                    "if that is meant, or only importers use it, declare it as a `requirement`",
                    self.keyword_span(root),
                    "requirement",
                );
            NodeWarning { node: root, warning }
        });
        warnings.collect()
    }

    fn sorted_sources(&self, refinement: NodeId) -> SmallVec<[NodeId; 2]> {
        let mut sources = self.model.nodes[refinement].below.clone();
        sources.sort_unstable();
        sources
    }

    fn same_sources(&self, element: &Node, whole: &IndexSlice<NodeId, [bool]>) -> Vec<NodeWarning> {
        let mut ways: Vec<_> = element
            .below
            .iter()
            .filter(|&&way| whole[way])
            .map(|&way| (self.sorted_sources(way), way))
            .collect();
        ways.sort_unstable();
        let repeats = ways.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| {
            let warning = Diagnostic::at(
                Code::SameSources,
                self.model.nodes[pair[1].1].span,
                "two refinements of one element have the same sources",
            )
            .label(self.model.nodes[pair[0].1].span, "the other one")
            .note("they hold and fail together");
            NodeWarning { node: pair[1].1, warning }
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
