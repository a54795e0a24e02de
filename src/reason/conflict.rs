//! A set of the user's own rules that cannot hold together, and the part of the graph that it involves.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::ids::IndexVec;
use crate::model::{Claim, Lasting, Model, NodeId, Rule};
use crate::source::Span;

/// Rules that cannot hold together, given the refinements and the stages.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub rules: Vec<Rule>,
    /// False if time ran out before every rule was shown to be needed.
    pub minimal: bool,
}

impl Conflict {
    /// For each node, whether a rule speaks of it, by name or through a total. Of own stages, the last stands for all.
    pub fn mentioned(&self, model: &Model) -> IndexVec<NodeId, bool> {
        let mut mentioned = model.per_term(false);
        for rule in &self.rules {
            let terms = match rule.claim {
                Claim::Mark(node, _) | Claim::Mandatory(node) => [node.term(); 2],
                Claim::Relation(_, a, b) => [a.term(), b.term()],
                Claim::Prerequisite { node, formula, .. } => [node.term(), formula],
                Claim::Constraint(formula) | Claim::Exclusive { formula, .. } => [formula; 2],
            };
            for term in terms {
                mentioned[term] = true;
            }
        }
        for (id, term) in model.terms.all().iter_enumerated().rev() {
            if mentioned[id] {
                term.operands().for_each(|operand| mentioned[operand] = true);
            }
        }
        let mut nodes = model.per_node(false);
        for node in model.nodes.indices().filter(|node| mentioned[node.term()]) {
            nodes[model.declared(node)] = true;
        }
        nodes
    }

    /// The refinements on a path between two nodes that the rules, or `also`, speak of.
    pub fn links(&self, model: &Model, also: Option<NodeId>) -> Vec<NodeId> {
        let mut over = self.mentioned_with(model, also);
        for task in lasting_links(model, &over) {
            over[task.earlier] = true;
            over[task.later] = true;
        }
        let under = all_under(model, &over);
        for &node in &model.bottom_up {
            over[node] |= model.nodes[node].below.iter().any(|&below| over[below]);
        }
        model
            .nodes_where(|node| !node.is_element())
            .filter(|&way| over[way] && under[way])
            .collect()
    }

    /// The elements without a way that are at or under a node which the rules speak of.
    pub fn without_way(&self, model: &Model) -> Vec<NodeId> {
        if model.without_way.is_empty() {
            return Vec::new();
        }
        let under = all_under(model, &self.mentioned(model));
        model.without_way.iter().copied().filter(|&element| under[element]).collect()
    }

    /// The tasks that take several stages, at or under a node which a rule names.
    pub fn long_tasks(&self, model: &Model) -> Vec<NodeId> {
        let Some(stages) = &model.own_stages else { return Vec::new() };
        let is_about_nodes =
            |rule: &&Rule| rule.formula().is_none_or(|it| !model.terms.facts(it).has_comparison);
        let naming =
            Self { rules: self.rules.iter().filter(is_about_nodes).copied().collect(), ..*self };
        let under = all_under(model, &naming.mentioned(model));
        stages.lengths.keys().copied().filter(|&task| under[task]).collect()
    }

    /// The `stages` statements on such a path.
    pub fn stage_links(&self, model: &Model, also: Option<NodeId>) -> BTreeSet<Span> {
        let mut statement_of = FxHashMap::default();
        for stages in &model.stages {
            statement_of.extend(stages.copies.iter().map(|&copy| (copy, stages.span)));
        }
        let holders = |node: NodeId| {
            let own = model.instances[model.nodes[node].instance].namespace;
            std::iter::successors(Some(own), |&id| model.namespaces[id].holder)
        };
        // The two stages are the outermost copies in which the ends of a link differ.
        let statement = |task: &Lasting| {
            let pairs = holders(task.earlier).zip(holders(task.later));
            let (stage, _) = pairs.take_while(|(earlier, later)| earlier != later).last()?;
            statement_of.get(&stage).copied()
        };
        let mentioned = self.mentioned_with(model, also);
        lasting_links(model, &mentioned).iter().filter_map(statement).collect()
    }

    fn mentioned_with(&self, model: &Model, also: Option<NodeId>) -> IndexVec<NodeId, bool> {
        let mut mentioned = self.mentioned(model);
        if let Some(node) = also {
            mentioned[model.declared(node)] = true;
        }
        mentioned
    }
}

/// Some nodes, and all that is below them.
fn all_under(model: &Model, nodes: &IndexVec<NodeId, bool>) -> IndexVec<NodeId, bool> {
    let mut under = nodes.clone();
    for &node in model.bottom_up.iter().rev() {
        under[node] |= model.nodes[node].above.iter().any(|&above| under[above]);
    }
    under
}

/// The steps by which a task under a mentioned node lasts into a stage where it is under one again.
fn lasting_links(model: &Model, mentioned: &IndexVec<NodeId, bool>) -> Vec<Lasting> {
    let under = all_under(model, mentioned);
    let steps = || model.lasting.iter();
    let since = reached(under.clone(), steps().map(|task| [task.earlier, task.later]));
    let until = reached(under, steps().rev().map(|task| [task.later, task.earlier]));
    steps().filter(|task| since[task.earlier] && until[task.later]).copied().collect()
}

/// Some nodes, and all to which steps lead from them. Only nested stages take more than one round.
fn reached(
    mut nodes: IndexVec<NodeId, bool>,
    steps: impl Iterator<Item = [NodeId; 2]> + Clone,
) -> IndexVec<NodeId, bool> {
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for [from, to] in steps.clone() {
            if nodes[from] && !nodes[to] {
                nodes[to] = true;
                has_grown = true;
            }
        }
    }
    nodes
}
