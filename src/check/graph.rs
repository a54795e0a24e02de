//! Joins refinements to their targets and sources, and finds each node's role.

use super::place::Place;
use super::resolve::Want;
use super::{Block, Checker, Refinement};
use crate::diagnostic::{Code, Diagnostic, Fix};
use crate::model::{InstanceId, NodeId, Role};
use crate::source::Span;
use crate::syntax::tree::{Element, Keyword, Names, Statement, StatementKind};

impl<'a> Checker<'a> {
    /// Fills in what is above and below each node.
    pub(super) fn link_refinements(&mut self) {
        self.is_whole = self.model.per_node(false);
        let mut blocks = std::mem::take(&mut self.blocks);
        for block in &mut blocks {
            self.at(block.site, |checker| checker.link_block(block));
        }
        self.blocks = blocks;
    }

    fn link_block(&mut self, block: &mut Block<'a>) {
        if let Some(target) = self.one_name(Place::of(block.site), block.target) {
            block.element = self.resolve_node(block.site.instance, &target, Want::Element);
            if let Some(element) = block.element {
                self.check_target(block, element, target.span());
            }
        }
        for refinement in &block.refinements {
            let node = refinement.node;
            self.is_whole[node] = self.link_sources(refinement);
            if let Some(element) = block.element {
                self.model.nodes[node].above.push(element);
                self.model.nodes[element].below.push(node);
                if self.is_whole[node] {
                    self.check_assumptions(refinement, element);
                }
            }
        }
    }

    fn check_target(&mut self, block: &Block, target: NodeId, span: Span) {
        let name = || self.local_name(target);
        let declared = self.model.nodes[target].span;
        let kind = &block.site.statement.kind;
        if self.is_declared(target, Keyword::Task) && !block.refinements.is_empty() {
            let error = Diagnostic::at(
                Code::RefinedTask,
                span,
                format!("`{}` is a task, so it cannot be refined", name()),
            );
            self.report(error.label(declared, "declared as a task here").fix(
                "make it a `goal`",
                self.keyword_span(target),
                "goal",
            ));
        } else if kind.node_count() == 0 && self.doubts.skipped.is_empty() {
            let error = Diagnostic::at(
                Code::NoSource,
                span,
                format!("this block gives no way to refine `{}`", name()),
            );
            let removal = self.statement_removal("remove this block", block.site.statement);
            let error = error.help("list each way's sources, as in `{ A, B; C; }`");
            self.report(error.with_fixes([removal]));
        }
    }

    /// Links a refinement's sources, and says whether it has some, and all were understood.
    fn link_sources(&mut self, refinement: &Refinement) -> bool {
        let &Refinement { node, way, ref sources } = refinement;
        if sources.is_empty() {
            let error = Diagnostic::at(Code::NoSource, way.span, "this refinement has no source");
            self.report(error.with_fixes(self.refinement_removal(node)));
        }
        let instance = self.model.nodes[node].instance;
        // Cells and indices may well list a name that the way has already.
        let is_listed = |names: &Names| matches!(names, Names::Path(path) if path.has_indices());
        let has_cells = sources.iter().any(|path| self.is_cell(path.span()))
            || sources.len() > 1 && way.sources.iter().any(is_listed);
        let mut is_whole = !sources.is_empty();
        for (index, path) in sources.iter().enumerate() {
            let Some(source) = self.resolve_node(instance, path, Want::Element) else {
                is_whole = false;
                continue;
            };
            let span = path.span();
            if self.model.nodes[source].above.last() == Some(&node) {
                if !has_cells {
                    is_whole = false;
                    self.report(self.source_twice(
                        &self.local_name(source),
                        span,
                        sources[index - 1].span(),
                    ));
                }
                continue;
            }
            if self.is_declared(source, Keyword::Requirement)
                && self.model.nodes[source].instance == instance
            {
                let error = Diagnostic::at(
                    Code::RequirementAsSource,
                    span,
                    format!(
                        "`{}` is a requirement, so it cannot be a source",
                        self.local_name(source)
                    ),
                )
                .label(self.model.nodes[source].span, "declared as a requirement here");
                let error = error
                    .fix("make it a `goal`", self.keyword_span(source), "goal")
                    .with_fixes(self.source_as_requires(node, span))
                    .with_fixes(self.source_removal(node, span));
                self.report(error);
            }
            self.model.nodes[source].above.push(node);
            self.model.nodes[node].below.push(source);
        }
        is_whole
    }

    fn source_twice(&self, name: &str, span: Span, previous: Span) -> Diagnostic {
        let message = format!("`{name}` is a source of this refinement twice");
        let removal = self.program.eraser(span.file).words(previous.after().to(span));
        Diagnostic::at(Code::SourceTwice, span, message)
            .with_fixes([Fix::rewrite("remove it", [removal])])
    }

    /// Where a refinement names one of its sources.
    pub(super) fn source_span(&self, refinement: &Refinement, source: NodeId) -> Span {
        let viewer = self.model.nodes[refinement.node].instance;
        let symbol = self.model.nodes[source].symbol;
        let written = refinement.sources.iter().find(|path| self.peek(viewer, path) == symbol);
        written.map_or(refinement.way.span, |path| path.span())
    }

    /// The other refinements of the same element that have all of this one's sources.
    pub(super) fn siblings_with_sources_of(&self, way: NodeId) -> impl Iterator<Item = NodeId> {
        let nodes = &self.model.nodes;
        let mut sources = nodes[way].below.clone();
        sources.sort_unstable();
        let rarest = sources.iter().min_by_key(|&&source| nodes[source].above.len());
        let candidates = rarest.map_or(&[][..], |&source| &nodes[source].above);
        candidates.iter().copied().filter(move |&other| {
            let is_shared = |source: &&NodeId| sources.binary_search(source).is_ok();
            other != way
                && nodes[other].above == nodes[way].above
                && nodes[other].below.iter().filter(is_shared).count() == sources.len()
        })
    }

    fn check_assumptions(&mut self, refinement: &Refinement, target: NodeId) {
        let mut sources = self.model.nodes[refinement.node].below.iter();
        let goal = sources.find(|&&source| !self.is_declared(source, Keyword::Assumption));
        let error = match (self.is_declared(target, Keyword::Assumption), goal) {
            (true, Some(&goal)) => {
                let message = format!(
                    "the assumption `{}` can be refined only into assumptions",
                    self.local_name(target)
                );
                let span = self.source_span(refinement, goal);
                Diagnostic::new(Code::AssumptionIntoGoal, message)
                    .label(span, "this is not an assumption")
                    .with_fixes(self.redeclaration(target, Keyword::Goal))
                    .with_fixes(self.source_removal(refinement.node, span))
            }
            (false, None) => {
                let message = format!(
                    "the goal `{}` is refined into assumptions only",
                    self.local_name(target)
                );
                let first = self.model.nodes[refinement.node].below[0];
                let as_task = self.redeclaration(first, Keyword::Task);
                Diagnostic::at(Code::OnlyAssumptions, refinement.way.span, message)
                    .help("add a task or a goal that does the work")
                    .with_fixes(as_task.filter(|_| self.model.nodes[first].is_leaf()))
            }
            _ => return,
        };
        self.report(error.label(self.model.nodes[target].span, "declared here"));
    }

    /// Gives each node its role in the whole model, and refuses an assumption that is a root.
    pub(super) fn assign_roles(&mut self) {
        for id in self.model.nodes.indices() {
            self.model.nodes[id].role = self.role(InstanceId::ROOT, id);
            let node = &self.model.nodes[id];
            let is_root_assumption =
                node.role == Role::Assumption && !self.is_source(node.instance, id);
            if is_root_assumption && node.symbol.is_some_and(|symbol| !self.in_doubt(symbol)) {
                let message = format!(
                    "the assumption `{}` is the source of no refinement",
                    self.local_name(id)
                );
                let site = self.sites[id];
                let mut error = Diagnostic::at(Code::RootAssumption, node.span, message)
                    .help("list it among the sources of what relies on it");
                if node.is_leaf() && site.round.is_none() {
                    error = error
                        .with_fixes(self.redeclaration(id, Keyword::Task))
                        .with_fixes([self.statement_removal("remove it", site.statement)]);
                }
                self.report_at(site, error);
            }
        }
    }

    /// A node's role among the refinements that one instance sees.
    pub(super) fn role(&self, viewer: InstanceId, id: NodeId) -> Role {
        let node = &self.model.nodes[id];
        let is_refined = || {
            let mut ways = node.below.iter();
            ways.any(|&way| self.sees(viewer, self.model.nodes[way].instance))
                || self.is_without_way(id)
        };
        match node.keyword {
            None => Role::Refinement,
            Some(Keyword::Task) => Role::Task,
            Some(Keyword::Assumption) => Role::Assumption,
            _ if !self.is_source(viewer, id) => Role::Requirement,
            // What is a requirement in its own file is never a task.
            Some(Keyword::Goal) if !is_refined() && self.is_source(node.instance, id) => Role::Task,
            _ => Role::Intermediate,
        }
    }

    fn is_source(&self, viewer: InstanceId, node: NodeId) -> bool {
        self.model.nodes[node]
            .above
            .iter()
            .any(|&way| self.sees(viewer, self.model.nodes[way].instance))
    }

    fn is_declared(&self, node: NodeId, keyword: Keyword) -> bool {
        self.model.nodes[node].keyword == Some(keyword)
    }

    /// The statement that declares a node.
    pub(super) fn declaration(&self, node: NodeId) -> &'a Statement {
        self.sites[node].statement
    }

    /// Where the word that declares an element stands, for a fix that changes it.
    pub(super) fn keyword_span(&self, element: NodeId) -> Span {
        if let StatementKind::Element(Element { keyword: (_, span), .. }) =
            self.declaration(element).kind
        {
            return span;
        }
        self.model.nodes[element].span
    }
}
