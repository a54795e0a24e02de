//! What a change means: statements changed, realizations lost and gained, and the optimum.
//!
//! Realizations are compared on the elements that both versions have.

use super::facts::{Change, changes};
use super::{Outcome, Reasoner};
use crate::check::Checked;
use crate::engine::{Solver, Stopped};
use crate::lower::{Inputs, Linear, Lit, Lowering};
use crate::model::{Meaning, NodeId, Realization, Setting};
use crate::number::Number;

/// A realization of one version that the other has no match for; `Ok(None)` if all have one.
pub type Example = Result<Option<Realization>, Stopped>;

#[derive(Debug)]
pub struct Diff {
    pub changes: Vec<Change>,
    pub lost: Example,
    pub gained: Example,
    /// The old version's, then the new one's.
    pub outcomes: [Outcome; 2],
}

impl Diff {
    pub fn new(files: [&Checked; 2], [old, new]: [&Setting; 2], solver: &Solver) -> Self {
        let outcomes = [old, new].map(|setting| Reasoner::new(setting, solver).solve(usize::MAX));
        let (lost, gained) =
            (Reasoner::new(old, solver).unmatched(new), Reasoner::new(new, solver).unmatched(old));
        Self { changes: changes(files), lost, gained, outcomes }
    }

    pub fn is_complete(&self) -> bool {
        self.lost.is_ok()
            && self.gained.is_ok()
            && !self.outcomes.iter().any(|outcome| outcome.stopped)
    }
}

impl Reasoner<'_> {
    /// A realization that agrees with none of `other`'s.
    ///
    /// The other version's own elements and `var`s are for it to choose. So each time that it
    /// matches a candidate, its choice is kept, and all that this choice matches is ruled out.
    fn unmatched(&mut self, other: &Setting) -> Example {
        let (mine, theirs) = (self.setting.model, other.model);
        let twin = |element| {
            Some((
                element,
                mine.find_node(&theirs.name(element))
                    .filter(|&twin| mine.nodes[twin].is_element())?,
            ))
        };
        let shared: Vec<(NodeId, NodeId)> = theirs.elements().filter_map(twin).collect();
        let rival = Reasoner::new(other, self.solver);

        let first_guess =
            Inputs { leaves: vec![Lit::FALSE; theirs.nodes.len()], vars: self.twin_vars(other) };
        let mut required = vec![!self.matched_by(other, &shared, first_guess)];
        while let Some(mut candidate) = self.best(&required, &[])? {
            self.solver.budget.check()?;
            self.make_lean(&mut candidate.values, &required, &[]);
            let states = shared.iter().map(|&(their, my)| {
                rival.lowering.nodes[their].is(self.lowering.nodes[my].holds(&candidate.values))
            });
            let Some(reply) = rival.best(&states.collect::<Vec<_>>(), &[])? else {
                return Ok(Some(self.realize(&candidate.values)));
            };
            let leaves = rival
                .lowering
                .nodes
                .iter()
                .map(|lit| Lit::TRUE.is(lit.holds(&reply.values)))
                .collect();
            let vars =
                rival.lowering.vars.iter().map(|var| var.value(&reply.values).into()).collect();
            required.push(!self.matched_by(other, &shared, Inputs { leaves, vars }));
        }
        Ok(None)
    }

    /// For each `var` of the other version, this one's of the same name and sort, or else zero.
    fn twin_vars(&mut self, other: &Setting) -> Vec<Linear> {
        let (mine, theirs) = (self.setting.model, other.model);
        let vars =
            theirs.values().filter(|(symbol, _)| theirs.symbols[*symbol].meaning == Meaning::Var);
        let twins = vars.zip(&theirs.vars).map(|((symbol, _), sort)| {
            let twin =
                mine.find(&theirs.symbol_name(symbol)).and_then(|twin| mine.symbols[twin].term);
            match twin.map(|term| &mine.terms[term]) {
                Some(crate::model::Term::Var(var, same)) if same == sort => {
                    self.lowering.vars[*var].clone()
                }
                _ => Number::ZERO.into(),
            }
        });
        twins.collect()
    }

    /// The literal for "with these choices, the other version is realized and agrees with this one".
    fn matched_by(
        &mut self,
        other: &Setting,
        shared: &[(NodeId, NodeId)],
        mut inputs: Inputs,
    ) -> Lit {
        shared.iter().for_each(|&(their, my)| inputs.leaves[their] = self.lowering.nodes[my]);
        let Lowering { mut circuit, nodes, mut rules, .. } =
            Lowering::onto(other, std::mem::take(&mut self.lowering.circuit), inputs);
        rules.extend(
            shared.iter().map(|&(their, my)| circuit.iff(nodes[their], self.lowering.nodes[my])),
        );
        let matched = circuit.and(rules);
        self.lowering.circuit = circuit;
        matched
    }
}
