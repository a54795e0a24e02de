//! Time: a file's own `stages`, and stages that are copies.
//!
//! With own stages, the other passes see only the declared nodes, which are the states at the end. The ids
//! and terms of the earlier states are set aside at the start, and their nodes are added last.

mod copies;
mod lengths;
mod moves;
mod readings;
mod rules;

use rustc_hash::FxHashMap;

pub use self::lengths::Amount;
use self::readings::Readings;
use super::size::Size;
use super::{Checker, Program, Site};
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::IndexVec;
use crate::model::{Lasting, Node, NodeId, OwnStages, Role, StageName};
use crate::source::{FileId, Span};
use crate::syntax::spelling;
use crate::syntax::tree::{Statement, StatementKind};
use crate::table::fold;

/// What the checker has worked out about own stages.
#[derive(Default)]
pub struct Time<'a> {
    pub readings: Readings,
    /// Each task's `takes`.
    lengths: FxHashMap<NodeId, lengths::Takes<'a>>,
    /// For each node, whether it stays satisfied once it is.
    lasts: IndexVec<NodeId, bool>,
}

impl Program {
    /// The names of a `stages` in a file, if none of them is that of an import.
    fn own_stages_in<'t>(&self, statement: &'t Statement) -> Option<&'t [Span]> {
        let StatementKind::Stages(names) = &statement.kind else { return None };
        let name = |span: Span| spelling::name(self.sources.text(span));
        let seen = self.files[statement.span.file].sees.iter();
        let statements = seen.flat_map(|&file| &self.files[file].tree.statements);
        let aliases = Vec::from_iter(statements.filter_map(|other| match other.kind {
            StatementKind::Import { alias, .. } => alias.map(name),
            _ => None,
        }));
        names.iter().all(|&stage| !aliases.contains(&name(stage))).then_some(names)
    }

    /// The names in the first own `stages` of the model's own file.
    fn own_stages(&self) -> Option<&[Span]> {
        let mut statements = self.files[FileId::ROOT].tree.statements.iter();
        statements.find_map(|statement| self.own_stages_in(statement))
    }
}

impl<'a> Checker<'a> {
    /// The names of the own stages, for a place that needs them.
    pub(super) fn own_stage_names(&mut self, need: Span) -> Option<&'a [Span]> {
        let names = self.program.own_stages();
        let root = &self.program.files[FileId::ROOT];
        let may_be_skipped = root.tree.skipped_names.iter().any(|&it| self.text(it) == "stages");
        if names.is_none() && !may_be_skipped {
            let message = "this needs the model's own stages, and it has none";
            let help = "declare them in the file that is checked, as in `stages Q1, Q2, Q3, Q4;`";
            self.report(Diagnostic::at(Code::BadStages, need, message).help(help));
        }
        names
    }

    /// Sets aside the ids of the earlier states. It needs the roles, and must come before any term.
    pub(super) fn declare_own_stages(&mut self) {
        let Some(written) = self.program.own_stages() else { return };
        let nodes = &self.model.nodes;
        let is_assumed = |node: &Node| node.role == Role::Assumption;
        let changes = |node: &Node| {
            !is_assumed(node)
                && (node.is_element() || !node.above.iter().any(|&it| is_assumed(&nodes[it])))
        };
        let mut is_staged: IndexVec<NodeId, bool> = nodes.iter().map(changes).collect();
        let added = Size { nodes: nodes.len(), ..Size::default() }.times(written.len() - 1);
        let whole = written[0].to(written[written.len() - 1]);
        match self.size.plus(added).ensure_within_limits(whole, "with its stages") {
            Ok(()) => self.size = self.size.plus(added),
            Err(error) => {
                self.report(error);
                is_staged.raw.fill(false);
            }
        }
        let names = self.stage_names(written);
        self.model.own_stages = Some(OwnStages::new(names, &is_staged));
        self.find_lasting_nodes();
    }

    fn stage_names(&mut self, written: &[Span]) -> Vec<StageName> {
        let mut firsts = FxHashMap::default();
        for &span in written {
            let first = *firsts.entry(fold(&self.name(span))).or_insert(span);
            if first != span {
                self.report(self.stage_twice(span, first));
            }
        }
        written.iter().map(|&span| StageName { name: self.name(span).into(), span }).collect()
    }

    fn stage_twice(&self, name: Span, first: Span) -> Diagnostic {
        let message = format!("`{}` is a stage twice", self.name(name));
        Diagnostic::at(Code::BadStages, name, message).label(first, "first here")
    }

    fn find_lasting_nodes(&mut self) {
        let mut lasts = self.model.per_node(false);
        for &id in &self.model.bottom_up {
            let node = &self.model.nodes[id];
            lasts[id] = match node.is_leaf() {
                true => matches!(node.role, Role::Task | Role::Assumption),
                false => node.below.iter().all(|&below| lasts[below]),
            };
        }
        self.time.lasts = lasts;
    }

    /// Checks each `stages` but the one that is in force as the own. The totals and the marks need this.
    pub(super) fn link_stages(&mut self) {
        let own = self.program.own_stages();
        let mut named = copies::Named::default();
        for site in self.claims.clone() {
            let StatementKind::Stages(names) = &site.statement.kind else { continue };
            match own {
                Some(own) if own[0] == names[0] => {}
                Some(own) => self.refuse_further_stages(site, own[0]),
                None if self.program.own_stages_in(site.statement).is_some() => {
                    self.refuse_imported_stages(site)
                }
                None => self.link_copies(site, names, &mut named),
            }
        }
    }

    fn refuse_further_stages(&mut self, site: Site, own: Span) {
        let message = "a model with its own stages can have no other `stages`";
        let error = Diagnostic::at(Code::BadStages, site.statement.span, message);
        self.report(error.label(own, "its own stages start here"));
    }

    fn refuse_imported_stages(&mut self, site: Site) {
        let message =
            "own stages must be declared in the file that is checked, and this one is imported";
        let error = Diagnostic::at(Code::BadStages, site.statement.span, message);
        self.report(error.help(
            "move this line there; the imported elements are then planned over those stages",
        ));
    }

    /// The last pass: it makes the rules hold in every stage, and adds the nodes of the earlier states.
    pub(super) fn write_out_stages(&mut self) {
        if self.model.own_stages.is_none() {
            return;
        }
        self.extend_rules_to_all_stages();
        for node in self.stages().staged.clone() {
            for stage in 0..self.stages().last() {
                self.add_early_state(node, stage);
            }
        }
        let comparisons = self.time.readings.comparisons(&self.model.terms).collect();
        let model = &mut self.model;
        let Some(stages) = &mut model.own_stages else { return };
        stages.comparisons = comparisons;
        let earlier = |nodes: &[NodeId]| {
            let staged = nodes.iter().filter(|&&node| stages.is_staged(node));
            Vec::from_iter(staged.flat_map(|&node| stages.states(node).take(stages.last())))
        };
        model.bottom_up.extend(earlier(&model.bottom_up));
        model.without_way.extend(earlier(&model.without_way));
    }

    fn add_early_state(&mut self, declared: NodeId, stage: usize) {
        let mut node = self.model.nodes[declared].clone();
        for (_, value) in &mut node.attributes {
            *value = self.read_in(*value, stage, node.span).unwrap_or(*value);
        }
        let model = &mut self.model;
        let Some(stages) = &model.own_stages else { return };
        let id = stages.at(declared, stage);
        for other in node.below.iter_mut().chain(&mut node.above) {
            *other = stages.at(*other, stage);
        }
        for &assumption in node.below.iter().filter(|&&it| stages.early_state(it).is_none()) {
            model.nodes[assumption].above.push(id);
        }
        if node.role == Role::Task {
            model.lasting.push(Lasting { earlier: id, later: stages.at(declared, stage + 1) });
        }
        model.nodes.push(node);
    }

    /// The own stages, where it is known that there are some.
    fn stages(&self) -> &OwnStages {
        self.model.own_stages.as_ref().expect("only own stages lead here")
    }
}
