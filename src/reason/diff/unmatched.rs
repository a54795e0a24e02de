//! A realization of one version of a model that the other has no match for, on the elements that both have.
//!
//! The other version's own elements and `var`s are for it to choose, so this asks "for all of their
//! choices", by counterexample-guided refinement. A candidate is a realization that none of the other
//! version's known responses matches. If it can match the candidate all the same, that counterexample
//! becomes a response: a Skolem function that rules out every candidate that it matches.

use rustc_hash::FxHashMap;

use super::{Example, edited_limits};
use crate::engine::Stop;
use crate::ids::{IndexSlice, IndexVec};
use crate::lower::{Inputs, Linear, Lit, Lowering};
use crate::model::{NodeId, Setting, VarId};
use crate::number::Number;
use crate::reason::Reasoner;
use crate::reason::lean::Keep;

/// The most gates in the searches for all candidates together, if the solver's steps are limited.
const MOST_GATES: usize = 1_000_000;
/// What a search counts for at least, since even a small one takes some milliseconds.
const LEAST_GATES: usize = 20_000;

/// How the other version sets an unrefined element that is its own.
struct Response {
    leaf: NodeId,
    /// Whether a shared element that the leaf serves is satisfied.
    cue: Lit,
    /// The leaf's state without the cue, and with it.
    states: [bool; 2],
}

impl Response {
    fn state(&mut self, candidate: &[Number]) -> &mut bool {
        &mut self.states[usize::from(self.cue.holds(candidate))]
    }

    fn lit(&self) -> Lit {
        let [without, with] = self.states;
        if without == with { Lit::TRUE.is(with) } else { self.cue.is(with) }
    }
}

impl Reasoner<'_> {
    /// A realization that another version has no match for.
    pub fn unmatched(&mut self, other: &Setting) -> Example {
        let rival = self.about(other);
        let theirs = &rival.lowering.nodes;
        let shared = self.twin_elements(other);
        let twins = self.twin_vars(other);
        let mut responses = self.first_responses(other, &shared);
        let own_gates = self.problem().gates.len();
        let mut required = vec![!self.matched_by(other, &shared, &responses, twins.clone())];
        required.extend(edited_limits::lemmas(&mut self.lowering.circuit, own_gates));
        let mut gates = 0;
        while gates < MOST_GATES || self.solver.most_steps.is_none() {
            gates += self.problem().gates.len().max(LEAST_GATES);
            let Some(mut candidate) = self.any(&required)? else { return Ok(None) };
            self.solver.budget.check()?;
            self.make_lean(&mut candidate.values, &required, Keep::Lex(&[]));
            let mine = &candidate.values;
            let agreeing = shared
                .iter()
                .zip(theirs)
                .filter_map(|(my, their)| Some(their.is(my.as_ref()?.holds(mine))));
            // The match that departs least from the responses keeps most of what they have learnt.
            let departures = responses
                .iter_mut()
                .map(|response| theirs[response.leaf].is(!*response.state(mine)));
            let reply = rival.best(&Vec::from_iter(agreeing), &[Linear::count(departures)]);
            let Some(reply) = reply.optimum()? else { return Ok(Some(self.realize(mine))) };
            for response in &mut responses {
                *response.state(mine) = theirs[response.leaf].holds(&reply.values);
            }
            // A `var` may keep its value, or its distance from its twin.
            let kept =
                Vec::from_iter(rival.lowering.vars.iter().map(|var| var.value(&reply.values)));
            let following = twins
                .iter()
                .zip(&kept)
                .map(|(twin, value)| twin.over(&(&twin.value(mine) - value)));
            for vars in [following.collect(), kept.into_iter().map(Linear::from).collect()] {
                required.push(!self.matched_by(other, &shared, &responses, vars));
            }
        }
        Err(Stop::OutOfSteps)
    }

    /// For each node of the other version, this one's element of the same name.
    fn twin_elements(&self, other: &Setting) -> IndexVec<NodeId, Option<Lit>> {
        let mine = self.setting.model;
        let theirs = other.model;
        let twin = |node: NodeId| {
            let twin =
                theirs.nodes[node].is_element().then(|| mine.find_node(&theirs.name(node)))??;
            mine.nodes[twin].is_element().then(|| self.lowering.nodes[twin])
        };
        theirs.nodes.indices().map(twin).collect()
    }

    /// A new leaf is first taken to hold exactly when something that it serves does.
    fn first_responses(
        &mut self,
        other: &Setting,
        shared: &IndexSlice<NodeId, [Option<Lit>]>,
    ) -> Vec<Response> {
        let model = other.model;
        let mut cues = model.per_node(Lit::FALSE);
        for &node in model.bottom_up.iter().rev() {
            let above = model.nodes[node].above.iter().map(|&above| cues[above]);
            cues[node] = shared[node].unwrap_or_else(|| self.lowering.circuit.or(above));
        }
        let own = model.nodes_where(|node| node.is_leaf()).filter(|&leaf| shared[leaf].is_none());
        own.map(|leaf| Response { leaf, cue: cues[leaf], states: [false, true] }).collect()
    }

    /// For each `var` of the other version, this one's of the same name, or else of the same position
    /// in case it was renamed. It is zero if their sorts differ.
    fn twin_vars(&mut self, other: &Setting) -> IndexVec<VarId, Linear> {
        let mine = self.setting.model;
        let theirs = other.model;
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
        responses: &[Response],
        vars: IndexVec<VarId, Linear>,
    ) -> Lit {
        let mut leaves = IndexVec::from_iter(shared.iter().map(|twin| twin.unwrap_or(Lit::FALSE)));
        for response in responses {
            leaves[response.leaf] = response.lit();
        }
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

#[cfg(test)]
mod tests {
    use crate::reason::testing::{ask, satisfied};

    #[test]
    fn only_what_no_choice_of_the_other_version_matches_is_found() {
        let unmatched = |other: &str| {
            ask("task A; task B;", |mine, model| {
                let example = ask(other, |theirs, _| mine.unmatched(theirs.setting));
                example.unwrap().map(|example| satisfied(model, &example))
            })
        };
        assert_eq!(unmatched("task A; task B; task Own; constraint Own iff A and not B;"), None);
        let narrower = "task A; task B; task Own; A requires Own; B conflicts Own;";
        assert_eq!(unmatched(narrower).as_deref(), Some("A B"));
    }
}
