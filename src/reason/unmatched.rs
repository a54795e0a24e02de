//! A realization of one version of a model that the other has no match for, on the elements that both have.
//!
//! The other version's own elements and `var`s are for it to choose. Each time that it matches a
//! candidate, its choice is made into a habit, and all that this habit matches is ruled out.

use rustc_hash::FxHashMap;

use super::{Example, Reasoner};
use crate::ids::{IndexSlice, IndexVec};
use crate::lower::{Inputs, Linear, Lit, Lowering};
use crate::model::{NodeId, Setting, VarId};
use crate::number::Number;

/// How the other version sets an unrefined element that is its own.
struct Habit {
    leaf: NodeId,
    /// Whether a shared element that the leaf serves is satisfied.
    cue: Lit,
    /// The leaf's state without the cue, and with it.
    states: [bool; 2],
}

impl Habit {
    fn state(&mut self, values: &[Number]) -> &mut bool {
        &mut self.states[usize::from(self.cue.holds(values))]
    }

    fn lit(&self) -> Lit {
        let [without, with] = self.states;
        if without == with { Lit::TRUE.is(with) } else { self.cue.is(with) }
    }
}

impl Reasoner<'_> {
    pub(super) fn unmatched(&mut self, other: &Setting) -> Example {
        let (rival, shared) = (Reasoner::new(other, self.solver), self.twin_elements(other));
        let (mut habits, twins) = (self.first_habits(other, &shared), self.twin_vars(other));
        let mut required = vec![!self.matched_by(other, &shared, &habits, twins.clone())];
        while let Some(mut candidate) = self.best(&required, &[])? {
            self.solver.budget.check()?;
            self.make_lean(&mut candidate.values, &required, &[]);
            let (mine, theirs) = (&candidate.values, &rival.lowering.nodes);
            let agreeing = shared
                .iter()
                .zip(theirs)
                .filter_map(|(my, their)| Some(their.is(my.as_ref()?.holds(mine))));
            let breaks = habits.iter_mut().map(|habit| theirs[habit.leaf].is(!*habit.state(mine)));
            let Some(reply) = rival.best(&Vec::from_iter(agreeing), &[Linear::count(breaks)])?
            else {
                return Ok(Some(self.realize(mine)));
            };
            habits
                .iter_mut()
                .for_each(|habit| *habit.state(mine) = theirs[habit.leaf].holds(&reply.values));
            // A `var` may keep its value, or its distance from its twin.
            let kept =
                Vec::from_iter(rival.lowering.vars.iter().map(|var| var.value(&reply.values)));
            let following = twins
                .iter()
                .zip(&kept)
                .map(|(twin, value)| twin.over(&(&twin.value(mine) - value)));
            for vars in [following.collect(), kept.into_iter().map(Linear::from).collect()] {
                required.push(!self.matched_by(other, &shared, &habits, vars));
            }
        }
        Ok(None)
    }

    /// For each node of the other version, this one's element of the same name.
    fn twin_elements(&self, other: &Setting) -> IndexVec<NodeId, Option<Lit>> {
        let (mine, theirs) = (self.setting.model, other.model);
        let twin = |node: NodeId| {
            let twin =
                theirs.nodes[node].is_element().then(|| mine.find_node(&theirs.name(node)))??;
            mine.nodes[twin].is_element().then(|| self.lowering.nodes[twin])
        };
        theirs.nodes.indices().map(twin).collect()
    }

    /// A new leaf is first taken to hold exactly when something that it serves does.
    fn first_habits(
        &mut self,
        other: &Setting,
        shared: &IndexSlice<NodeId, [Option<Lit>]>,
    ) -> Vec<Habit> {
        let (model, mut cues) = (other.model, other.model.per_node(Lit::FALSE));
        for &node in model.bottom_up.iter().rev() {
            let above = model.nodes[node].above.iter().map(|&above| cues[above]);
            cues[node] = shared[node].unwrap_or_else(|| self.lowering.circuit.or(above));
        }
        let own = model.nodes_where(|node| node.is_leaf()).filter(|&leaf| shared[leaf].is_none());
        own.map(|leaf| Habit { leaf, cue: cues[leaf], states: [false, true] }).collect()
    }

    /// For each `var` of the other version, this one's of the same name, or else of the same position
    /// in case it was renamed. It is zero if their sorts differ.
    fn twin_vars(&mut self, other: &Setting) -> IndexVec<VarId, Linear> {
        let (mine, theirs) = (self.setting.model, other.model);
        let named = FxHashMap::from_iter(
            mine.var_symbols().map(|(symbol, var)| (mine.symbol_name(symbol), var)),
        );
        let mut twins = IndexVec::from(vec![Linear::default(); theirs.vars.len()]);
        for (symbol, var) in theirs.var_symbols() {
            let twin = named.get(&theirs.symbol_name(symbol)).copied().unwrap_or(var);
            if mine.vars.get(twin) == Some(&theirs.vars[var]) {
                twins[var] = self.lowering.vars[twin].clone();
            }
        }
        twins
    }

    /// The literal for "with these choices, the other version is realized and agrees with this one".
    fn matched_by(
        &mut self,
        other: &Setting,
        shared: &IndexSlice<NodeId, [Option<Lit>]>,
        habits: &[Habit],
        vars: IndexVec<VarId, Linear>,
    ) -> Lit {
        let mut leaves = IndexVec::from_iter(shared.iter().map(|twin| twin.unwrap_or(Lit::FALSE)));
        habits.iter().for_each(|habit| leaves[habit.leaf] = habit.lit());
        let Lowering { mut circuit, nodes, mut rules, .. } = Lowering::onto(
            other,
            std::mem::take(&mut self.lowering.circuit),
            Inputs { leaves, vars },
        );
        rules.extend(
            shared.iter().zip(nodes).filter_map(|(my, their)| Some(circuit.iff((*my)?, their))),
        );
        let matched = circuit.and(rules);
        self.lowering.circuit = circuit;
        matched
    }
}
