//! A file's own stages, such as `stages Q1, Q2;`.
//!
//! A declared node is its state at the end of the last stage. Each earlier state is a further node,
//! after all the declared ones. So what serves stages that are copies serves these too.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Model, NodeId, TermId};
use crate::ids::IndexVec;
use crate::source::Span;
use crate::syntax::spelling;
use crate::table::fold;

/// The stages, and where each node's earlier states are.
#[derive(Debug, Default)]
pub struct OwnStages {
    /// From the first to the last. A stage is known by its position here.
    pub names: Vec<StageName>,
    positions: FxHashMap<String, usize>,
    /// The nodes that have a state in each stage: all but assumptions and their refinements.
    pub staged: Vec<NodeId>,
    /// For each declared node, its position in `staged`.
    ranks: IndexVec<NodeId, Option<u32>>,
    /// How many stages a task takes, if that is more than one.
    pub lengths: BTreeMap<NodeId, usize>,
    /// For each node that can be lost again, the formula that no stage has it.
    pub never: FxHashMap<NodeId, TermId>,
    /// The stage of each comparison that is read in an earlier one than the last.
    pub comparisons: FxHashMap<TermId, usize>,
    /// Each word of a model's file that names a stage.
    pub uses: BTreeMap<Span, usize>,
}

/// A stage as it is declared.
#[derive(Debug)]
pub struct StageName {
    pub name: String,
    pub span: Span,
}

/// A declared node at the end of a stage.
#[derive(Clone, Copy, PartialEq)]
pub struct State {
    pub node: NodeId,
    pub stage: usize,
}

impl OwnStages {
    /// `is_staged` tells for each declared node whether it changes over time.
    pub fn new(names: Vec<StageName>, is_staged: &IndexVec<NodeId, bool>) -> Self {
        let positions = names.iter().map(|stage| fold(&stage.name)).zip(0..).collect();
        let mut stages = Self { names, positions, ..Self::default() };
        for (node, &is_staged) in is_staged.iter_enumerated() {
            stages.ranks.push(is_staged.then_some(stages.staged.len() as u32));
            stages.staged.extend(is_staged.then_some(node));
        }
        stages
    }

    /// The position of the last stage, and so the number of the earlier ones.
    pub fn last(&self) -> usize {
        self.names.len() - 1
    }

    /// The stage with a name, whatever its letter case.
    pub fn named(&self, name: &str) -> Option<usize> {
        self.positions.get(&fold(name)).copied()
    }

    /// Whether a node is a declared one that changes over time.
    pub fn is_staged(&self, node: NodeId) -> bool {
        matches!(self.ranks.get(node), Some(Some(_)))
    }

    /// The node for a declared one's state in a stage. Any other node is the same in all.
    pub fn at(&self, node: NodeId, stage: usize) -> NodeId {
        match self.ranks.get(node) {
            Some(&Some(rank)) if stage < self.last() => {
                NodeId::new(self.ranks.len() + rank as usize * self.last() + stage)
            }
            _ => node,
        }
    }

    /// A staged node's state in each stage.
    pub fn states(&self, node: NodeId) -> impl DoubleEndedIterator<Item = NodeId> {
        (0..self.names.len()).map(move |stage| self.at(node, stage))
    }

    /// The ids of the earlier states.
    pub fn early_ids(&self) -> Range<usize> {
        self.ranks.len()..self.ranks.len() + self.staged.len() * self.last()
    }

    /// What an earlier state is of; `None` for a declared node.
    pub fn early_state(&self, node: NodeId) -> Option<State> {
        let position = node.index().checked_sub(self.ranks.len())?;
        Some(State { node: self.staged[position / self.last()], stage: position % self.last() })
    }

    /// How many stages a task takes.
    pub fn length(&self, task: NodeId) -> usize {
        self.lengths.get(&task).copied().unwrap_or(1)
    }

    /// The states in which a long task cannot be finished yet.
    pub fn too_early(&self) -> impl Iterator<Item = NodeId> {
        self.lengths.iter().flat_map(|(&task, &length)| self.states(task).take(length - 1))
    }
}

impl Model {
    /// What an earlier state of own stages is of; `None` for a declared node.
    pub fn early_state(&self, node: NodeId) -> Option<State> {
        self.own_stages.as_ref()?.early_state(node)
    }

    /// The declared node that a node is, or is an earlier state of.
    pub fn declared(&self, node: NodeId) -> NodeId {
        self.early_state(node).map_or(node, |state| state.node)
    }

    /// The own stages, if a node is a declared one that changes over them.
    pub fn stages_of(&self, node: NodeId) -> Option<&OwnStages> {
        self.own_stages.as_ref().filter(|stages| stages.is_staged(node))
    }

    /// The name of the stage that an earlier state is in.
    pub fn early_stage_name(&self, node: NodeId) -> Option<&str> {
        let stages = self.own_stages.as_ref()?;
        Some(&stages.names[stages.early_state(node)?.stage].name)
    }

    /// The nodes that the background denies: elements without a way, and long tasks too early.
    pub fn never_satisfied(&self) -> impl Iterator<Item = NodeId> {
        let too_early = self.own_stages.iter().flat_map(OwnStages::too_early);
        self.without_way.iter().copied().chain(too_early)
    }

    /// Takes `A@Q2` apart into a name and a stage, if it ends in one.
    pub(super) fn split_stage<'n>(&self, name: &'n str) -> Option<(&'n str, usize)> {
        let stages = self.own_stages.as_ref()?;
        name.rmatch_indices('@').find_map(|(at, _)| {
            Some((&name[..at], stages.named(&spelling::unquoted(&name[at + 1..]))?))
        })
    }
}
