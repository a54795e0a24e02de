//! `numMoved`: the tasks whose stage differs from the earlier realization, each once.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::check::Checker;
use crate::check::definitions::Definition;
use crate::model::{NamespaceId, NodeId, Predefined, Role, Stages, Term, TermId};

impl Checker<'_> {
    /// The term of `numMoved` in a namespace. Outside the stages, a task has moved if its state differs.
    pub fn moved(&mut self, namespace: NamespaceId) -> Option<TermId> {
        let model = &self.model;
        let own = self.own_nodes(namespace, |role| role == Role::Task);
        let is_here =
            |stages: &&Stages| model.namespaces[stages.copies[0]].holder == Some(namespace);
        let of_copies = Vec::from_iter(model.stages.iter().filter(is_here));
        let in_stages = FxHashSet::from_iter(of_copies.iter().flat_map(|stages| &stages.copies));
        let others =
            model.namespaces[namespace].copies.iter().filter(|copy| !in_stages.contains(copy));
        let total = |&copy: &NamespaceId| {
            Definition::Symbol(model.namespaces[copy].predefined(Predefined::Moved))
        };
        let totals = others.map(total).collect();

        let (unstaged, staged): (Box<[NodeId]>, Vec<Vec<NodeId>>) = match &model.own_stages {
            Some(stages) => {
                ([].into(), own.iter().map(|&task| stages.states(task).collect()).collect())
            }
            None => {
                (own, of_copies.iter().flat_map(|stages| self.copies_by_task(stages)).collect())
            }
        };
        let terms = &mut self.model.terms;
        let mut count = terms.push(Term::Changed(unstaged));
        if !staged.is_empty() {
            let moves =
                staged.into_iter().map(|states| terms.push(Term::Moved(states.into()))).collect();
            let moves = terms.push(Term::Count(moves));
            terms.set_staged(moves, false);
            count = terms.push(Term::Sum([(1.into(), count), (1.into(), moves)].into()));
        }
        self.add_up(totals, Some(count))
    }

    /// For each task in some stages, its copies in those and in all the stages within them.
    fn copies_by_task(&self, stages: &Stages) -> Vec<Vec<NodeId>> {
        let model = &self.model;
        let nodes =
            FxHashSet::from_iter(stages.copies.iter().flat_map(|&copy| model.nodes_within(copy)));
        let steps = model
            .lasting
            .iter()
            .filter(|it| nodes.contains(&it.earlier) && nodes.contains(&it.later));
        let next = FxHashMap::from_iter(steps.map(|step| (step.earlier, step.later)));
        let mut by_last = BTreeMap::<NodeId, Vec<NodeId>>::new();
        let mut tasks =
            Vec::from_iter(nodes.into_iter().filter(|&it| model.nodes[it].role == Role::Task));
        tasks.sort_unstable();
        for task in tasks {
            let later = std::iter::successors(Some(task), |node| next.get(node).copied());
            by_last.entry(later.last().unwrap_or(task)).or_default().push(task);
        }
        by_last.into_values().collect()
    }
}
