//! The parts that are too wide to eliminate: their fringe is eliminated, and their core searched.

use super::clauses::Clauses;
use super::parts::{Part, Split};
use super::relax::Relaxed;
use super::{Answer, Open, Solution, Solver, Stopped, Why, z3};

/// The most variables of a core on which Z3 tries for an exact proof first.
const SMALL_CORE: usize = 150;
/// The steps that the SAT solver gets to find any solution of a core.
const DECISION_STEPS: u32 = 2_000_000;

impl Solver {
    /// A solution for each part, or `None` if one has none.
    pub(super) fn search_all(&self, parts: &[&Part]) -> Result<Option<Vec<Solution>>, Stopped> {
        // With several, each gets some solution first, so that time running out in one leaves an answer.
        let mut fallbacks = Vec::new();
        for part in parts.iter().filter(|_| parts.len() > 1) {
            let Some(any) = self.search(&Part { objectives: Vec::new(), ..(*part).clone() })?
            else {
                return Ok(None);
            };
            let open = (!part.objectives.is_empty()).then_some(Open {
                level: 0,
                why: Why::Stopped,
                bound: None,
            });
            fallbacks.push(Solution { open, ..any });
        }
        let best = parts.iter().enumerate().map(|(index, part)| match fallbacks.get(index) {
            Some(any) if any.open.is_none() => Ok(Some(any.clone())),
            any => self.search(part).or_else(|_| any.cloned().map(Some).ok_or(Stopped)),
        });
        best.collect()
    }

    fn search(&self, part: &Part) -> Answer {
        if part.problem.gates.is_empty() && part.objectives.iter().all(|sum| sum.terms.is_empty()) {
            return Ok(Some(Solution { values: part.problem.zeros(), exact: true, open: None }));
        }
        let fringe = self.eliminate_fringe(part)?;
        let Some(core) = fringe.core(part) else { return Ok(None) };
        let split = Split::from(core);
        let solutions = split
            .parts
            .iter()
            .map(|core| self.search_core(core))
            .collect::<Result<Option<Vec<_>>, _>>()?;
        Ok(solutions.map(|solutions| {
            let mut solution = split.join(solutions.into_iter());
            fringe.extend(&mut solution.values);
            solution.values.truncate(part.problem.sorts.len());
            solution
        }))
    }

    fn search_core(&self, core: &Part) -> Answer {
        if let Some(answer) =
            Relaxed::new(self, core, self.long_limit).and_then(|relaxed| relaxed.solve())
        {
            return answer;
        }
        let is_decision = core.objectives.iter().all(|sum| sum.terms.is_empty());
        if let Some(mut clauses) = (is_decision && self.exact_steps > 0)
            .then(|| Clauses::new(core.query(), &self.budget))
            .flatten()
            && let Ok(is_solvable) = clauses.check_within(&[], Some(DECISION_STEPS))
        {
            return is_solvable
                .then(|| Ok(Solution { values: clauses.values()?, exact: true, open: None }))
                .transpose();
        }
        let mut known = None;
        if self.exact_steps > 0 && (is_decision || core.problem.sorts.len() <= SMALL_CORE) {
            match z3::optimize(core.query(), &self.budget, Some(self.exact_steps)) {
                Ok(Some(unproved)) if unproved.is_stopped() => known = Some(unproved),
                Err(Stopped) => {}
                proved => return proved,
            }
        }
        #[cfg(feature = "highs")]
        match super::highs::optimize(core, known.as_ref(), &self.budget) {
            Ok(Some(solution)) => return Ok(Some(solution)),
            // Its "infeasible" is not trusted, nor is it given what a float cannot hold.
            Ok(None) if !self.budget.is_spent() => {}
            _ => return known.map(Some).ok_or(Stopped),
        }
        if known.is_none()
            && Relaxed::new(self, core, 0).map_or(Ok(false), |relaxed| relaxed.is_unreachable())?
        {
            return Ok(None);
        }
        z3::optimize(core.query(), &self.budget, None).or_else(|_| known.map(Some).ok_or(Stopped))
    }
}
