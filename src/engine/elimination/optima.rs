//! Reads optimal solutions from tables of costs, last step first, with no backtracking.

use super::cost::Cost;
use super::tables::Tables;
use crate::number::Number;

impl<C: Cost> Tables<C> {
    /// The first optimal state of every variable, if there is a solution.
    pub fn best(&self) -> Option<Vec<bool>> {
        if self.total() == C::impossible() {
            return None;
        }
        let mut states = vec![true; self.own.len()];
        self.descend(self.buckets.len(), &mut states);
        Some(states)
    }

    /// The next one: the first step that has an untried tie takes it, and the earlier steps start again.
    pub fn next_best(&self, states: &[bool]) -> Option<Vec<bool>> {
        let untried = (0..self.buckets.len()).find(|&step| {
            let [off, on] = self.options(step, |var| states[var]);
            off == on && !states[self.order.steps[step][0]]
        })?;
        let mut states = states.to_vec();
        states[self.order.steps[untried][0]] = true;
        self.descend(untried, &mut states);
        Some(states)
    }

    /// Gives the eliminated variables their best values, given those of the others.
    pub fn extend(&self, values: &mut [Number]) {
        let mut states: Vec<bool> = values.iter().map(|value| !value.is_zero()).collect();
        self.descend(self.buckets.len(), &mut states);
        for step in &self.order.steps {
            values[step[0]] = states[step[0]].into();
        }
    }

    /// Gives the variables of the first steps their best states, false where both are as good.
    fn descend(&self, steps: usize, states: &mut [bool]) {
        for step in (0..steps).rev() {
            let [off, on] = self.options(step, |var| states[var]);
            states[self.order.steps[step][0]] = on < off;
        }
    }
}
