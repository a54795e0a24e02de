//! Joins refinements to their targets and sources, and finds each node's role.

use super::resolve::Want;
use super::{Block, Checker};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{InstanceId, NodeId, Role};
use crate::source::Span;
use crate::syntax::tree::{Element, Keyword, Statement, StatementKind, Way};

impl Checker<'_> {
    /// Fills in what is above and below each node.
    pub(super) fn link_refinements(&mut self) {
        let blocks = std::mem::take(&mut self.blocks);
        for block in &blocks {
            let target = self.resolve_node(block.instance, block.target, Want::Element);
            if let Some(target) = target {
                self.check_target(block, target);
            }
            for &(refinement, way) in &block.ways {
                let complete = self.link_sources(refinement, way);
                if let Some(target) = target {
                    self.model.nodes[refinement].above.push(target);
                    self.model.nodes[target].below.push(refinement);
                    if complete {
                        self.check_assumptions(refinement, target, way);
                    }
                }
            }
        }
        self.blocks = blocks;
    }

    fn check_target(&mut self, block: &Block, target: NodeId) {
        let name = self.local_name(target);
        let declared = self.model.nodes[target].span;
        if self.is_declared(target, Keyword::Task) {
            let error = Diagnostic::at(
                Code::RefinedTask,
                block.target.span(),
                format!("`{name}` is a task, so it cannot be refined"),
            );
            self.report(error.label(declared, "declared as a task here").fix(
                "make it a `goal`",
                self.keyword_span(target),
                "goal",
            ));
        } else if block.ways.is_empty() && self.doubts.skipped.is_empty() {
            let error = Diagnostic::at(
                Code::NoSource,
                block.target.span(),
                format!("this block gives no way to refine `{name}`"),
            );
            self.report(error.help("list each way's sources, as in `{ A, B; C; }`"));
        }
    }

    /// Links a refinement's sources, and says whether all were understood.
    fn link_sources(&mut self, refinement: NodeId, way: &Way) -> bool {
        if way.sources.is_empty() {
            self.report(Diagnostic::at(Code::NoSource, way.span, "this refinement has no source"));
        }
        let instance = self.model.nodes[refinement].instance;
        for (index, path) in way.sources.iter().enumerate() {
            let Some(source) = self.resolve_node(instance, path, Want::Element) else { continue };
            let name = self.local_name(source);
            let span = path.span();
            if self.model.nodes[source].above.last() == Some(&refinement) {
                let error = Diagnostic::at(
                    Code::SourceTwice,
                    span,
                    format!("`{name}` is a source of this refinement twice"),
                );
                let repeat = way.sources[index - 1].span().after().to(span);
                let comments =
                    self.tree(instance).comments_in(repeat, &self.program.sources[span.file].text);
                self.report(error.fix("remove it", repeat, comments));
                continue;
            }
            if self.is_declared(source, Keyword::Requirement)
                && self.model.nodes[source].instance == instance
            {
                let error = Diagnostic::at(
                    Code::RequirementAsSource,
                    span,
                    format!("`{name}` is a requirement, so it cannot be a source"),
                )
                .label(self.model.nodes[source].span, "declared as a requirement here");
                self.report(error.fix("make it a `goal`", self.keyword_span(source), "goal"));
            }
            self.model.nodes[source].above.push(refinement);
            self.model.nodes[refinement].below.push(source);
        }
        !way.sources.is_empty() && self.model.nodes[refinement].below.len() == way.sources.len()
    }

    fn check_assumptions(&mut self, refinement: NodeId, target: NodeId, way: &Way) {
        let sources = &self.model.nodes[refinement].below;
        let goal =
            sources.iter().position(|&source| !self.is_declared(source, Keyword::Assumption));
        let error = match (self.is_declared(target, Keyword::Assumption), goal) {
            (true, Some(index)) => {
                let message = format!(
                    "the assumption `{}` can be refined only into assumptions",
                    self.local_name(target)
                );
                Diagnostic::new(Code::AssumptionIntoGoal, message)
                    .label(way.sources[index].span(), "this is not an assumption")
            }
            (false, None) => {
                let message = format!(
                    "the goal `{}` is refined into assumptions only",
                    self.local_name(target)
                );
                Diagnostic::at(Code::OnlyAssumptions, way.span, message)
                    .help("add a task or a goal that does the work")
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
                self.report(
                    Diagnostic::at(Code::RootAssumption, node.span, message)
                        .help("list it among the sources of what relies on it"),
                );
            }
        }
    }

    /// A node's role among the refinements that one instance sees.
    pub(super) fn role(&self, viewer: InstanceId, id: NodeId) -> Role {
        let node = &self.model.nodes[id];
        let is_refined =
            || node.below.iter().any(|&way| self.sees(viewer, self.model.nodes[way].instance));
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

    /// The top-level statement that declares a node.
    pub(super) fn declaration(&self, node: NodeId) -> &Statement {
        let node = &self.model.nodes[node];
        let statements = &self.tree(node.instance).statements;
        &statements[statements.partition_point(|statement| statement.span.end <= node.span.start)]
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
