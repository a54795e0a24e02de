//! An element whose only `refines` stands in an inner loop that has no round for it cannot be satisfied.

use rustc_hash::FxHashSet;

use crate::check::place::Place;
use crate::check::{Checker, Site};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{InstanceId, LoopId, NodeId, RoundId};
use crate::syntax::mentions::Mentions;
use crate::syntax::tree::{Keyword, Path, Statement, StatementKind, nested};

impl<'a> Checker<'a> {
    /// Fills in the model's `without_way`. The refinements must be linked.
    pub fn find_elements_without_way(&mut self) {
        if self.model.loops.all.iter().all(|each| each.outer.is_none()) || self.doubts.any_name {
            return;
        }
        // An element whose refinements are dropped had its rounds, and has a warning of its own.
        let mut settled =
            FxHashSet::from_iter(self.blocks.iter().filter_map(|block| block.element));
        for instance in self.model.instances.indices() {
            let statements = self.tree(instance).statements.iter();
            let outermost = statements.filter_map(Statement::as_for);
            for inner in outermost.flat_map(|each| nested(&each.body)) {
                self.settle_targets_in(instance, inner, &mut settled);
            }
        }
        self.model.without_way.sort_unstable();
    }

    fn settle_targets_in(
        &mut self,
        instance: InstanceId,
        inner: &'a Statement,
        settled: &mut FxHashSet<NodeId>,
    ) {
        let Some(id) = self.loop_at(inner) else { return };
        for statement in inner.kind.block() {
            let StatementKind::Refines { target, .. } = &statement.kind else { continue };
            for round in self.rounds_that_name(instance, id, target) {
                let site = Site { round, ..Site::top_level(instance, statement) };
                if let Some(element) = self.refinable(site, target).filter(|&it| settled.insert(it))
                {
                    self.model.without_way.push(element);
                    self.warn_of_no_way(site, id, element);
                }
            }
        }
    }

    /// The rounds in which a target has each of its meanings: those of the innermost loop that it reads.
    fn rounds_that_name(
        &self,
        instance: InstanceId,
        around: LoopId,
        target: &Path,
    ) -> Vec<Option<RoundId>> {
        let loops = &self.model.loops;
        let mentions = Mentions::in_path(self.tree(instance), target).paths;
        let is_read = |&id: &LoopId| {
            mentions.iter().any(|it| *self.name(it.path[0].name) == *loops[id].variable)
        };
        let mut read = std::iter::successors(Some(around), |&id| loops[id].outer).filter(is_read);
        let Some(innermost) = read.next().map(|id| &loops[id]) else { return vec![None] };
        let never_taken = if read.next().is_none() { &innermost.never_taken[..] } else { &[] };
        innermost.rounds.iter().chain(never_taken).copied().map(Some).collect()
    }

    /// The element that a target names, if that could have refinements.
    fn refinable(&mut self, site: Site<'a>, target: &'a Path) -> Option<NodeId> {
        let path = self.silently(|checker| checker.one_name(Place::of(site), target))?;
        let node = self.model.symbols[self.peek(site.instance, &path)?].meaning.node()?;
        self.model.nodes[node]
            .keyword
            .is_some_and(|keyword| keyword != Keyword::Task)
            .then_some(node)
    }

    fn warn_of_no_way(&mut self, site: Site<'a>, inner: LoopId, element: NodeId) {
        let message =
            format!("`{}` cannot be satisfied: no round refines it", self.local_name(element));
        let warning = Diagnostic::at(Code::NoWay, self.model.nodes[element].span, message)
            .label(self.model.loops[inner].domain, "this loop has no round for it");
        let declared = self.sites[element];
        self.report_at(if declared.round.is_some() { declared } else { site }, warning);
    }

    /// Whether no round has given an element a refinement.
    pub fn is_without_way(&self, element: NodeId) -> bool {
        self.model.without_way.binary_search(&element).is_ok()
    }
}
