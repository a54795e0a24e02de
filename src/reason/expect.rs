//! Decides whether expectations hold.

use super::lean::Keep;
use super::optimize::Optima;
use super::{Conflict, Reasoner, Status};
use crate::diagnostic::Diagnostic;
use crate::engine::{Front, Solution, Stop};
use crate::lower::{Linear, Lit};
use crate::model::{Mode, Realization, Request, ScenarioId, Setting, TermId, Variants};
use crate::syntax::tree::Expectation;

/// Whether an expectation holds, and if not, why.
#[derive(Debug)]
pub enum Judgement {
    Holds,
    /// This realization shows that it does not hold.
    Counterexample(Realization),
    /// It needs a realization, and there is none.
    Unrealizable(Conflict),
    /// These rules make the formula impossible.
    Impossible(Conflict),
    /// It speaks of optimal realizations, and there is none.
    NoOptimum(Status),
    /// Time ran out.
    Unknown,
}

/// A setting for each scenario that has expectations, or only for the one that the request names.
pub fn settings_to_test<'m>(
    model: &'m Variants,
    request: &Request,
) -> Result<impl Iterator<Item = Setting<'m>>, Diagnostic> {
    let chosen = Setting::new(model, request)?.scenario;
    let tested = model.scenarios.iter_enumerated().filter(move |(id, scenario)| {
        !scenario.expectations.is_empty() && (chosen == ScenarioId::TOP_LEVEL || chosen == *id)
    });
    Ok(tested.map(move |(id, scenario)| {
        let scenario = (id != ScenarioId::TOP_LEVEL).then(|| scenario.name.clone());
        Setting::new(model, &Request { scenario, ..request.clone() })
            .expect("its names are resolved")
    }))
}

/// The optimal solutions, once they are known.
#[derive(Default)]
struct Best {
    optima: Option<Optima>,
    front: Option<Front>,
}

impl Reasoner<'_> {
    /// A judgement for each expectation of the setting's scenario.
    pub fn test(&mut self) -> Vec<Judgement> {
        let expectations = &self.setting.model.scenarios[self.setting.scenario].expectations;
        self.decide(expectations.iter().map(|expect| expect.claim))
    }

    /// A judgement for each claim. The optima are found once, for all that speak of them.
    pub fn decide(
        &mut self,
        claims: impl IntoIterator<Item = Expectation<TermId>>,
    ) -> Vec<Judgement> {
        let mut best = Best::default();
        let judgements = claims.into_iter().map(|claim| self.judge(claim, &mut best));
        judgements.map(|judgement| judgement.unwrap_or(Judgement::Unknown)).collect()
    }

    fn judge(&mut self, claim: Expectation<TermId>, best: &mut Best) -> Result<Judgement, Stop> {
        let claim = claim.map(|formula| self.lowering.formula(formula));
        if let Expectation::Optimal(formula) = claim {
            return if self.setting.objective.mode == Mode::Pareto {
                self.on_whole_front(
                    formula,
                    best.front.get_or_insert_with(|| self.front(&[], usize::MAX)),
                )
            } else {
                self.in_every_optimum(formula, best.optima.get_or_insert_with(|| self.optima()))
            };
        }
        Ok(match (claim, self.any(&[])?) {
            (Expectation::Unrealizable, None) => Judgement::Holds,
            (_, None) => Judgement::Unrealizable(self.conflict(&[])),
            (Expectation::Unrealizable, Some(any)) => self.counterexample(any, &[], &[]),
            (Expectation::Always(formula), _) => match self.any(&[!formula])? {
                Some(other) => self.counterexample(other, &[!formula], &[]),
                None => Judgement::Holds,
            },
            (Expectation::Possible(formula), _) => match self.any(&[formula])? {
                Some(_) => Judgement::Holds,
                None => Judgement::Impossible(self.conflict(&[formula])),
            },
            (Expectation::Realizable | Expectation::Optimal(_), _) => Judgement::Holds,
        })
    }

    fn on_whole_front(&self, formula: Lit, front: &Front) -> Result<Judgement, Stop> {
        if front.points.is_empty() {
            return Ok(self
                .summarize_front(front)
                .conflict
                .map_or(Judgement::Unknown, Judgement::Unrealizable));
        }
        Ok(match self.on_front_with(front, !formula)?.values {
            Some(values) => Judgement::Counterexample(self.realize(&values)),
            None => Judgement::Holds,
        })
    }

    fn in_every_optimum(&self, formula: Lit, optima: &Optima) -> Result<Judgement, Stop> {
        if optima.stopped {
            return Ok(Judgement::Unknown);
        }
        let outcome = self.summarize(optima);
        if let Some(conflict) = outcome.conflict {
            return Ok(Judgement::Unrealizable(conflict));
        }
        // Under `each`, an item without an optimum takes nothing from the others.
        if optima.proved().next().is_none() {
            return Ok(Judgement::NoOptimum(outcome.status));
        }
        for optimum in optima.proved() {
            if let Some(other) = self.tie_with(optimum, &[!formula])? {
                let kept = [&optimum.within[..], &[!formula]].concat();
                return Ok(self.counterexample(other, &kept, self.objectives_of(optimum)));
            }
        }
        Ok(Judgement::Holds)
    }

    fn counterexample(
        &self,
        mut solution: Solution,
        kept: &[Lit],
        objectives: &[Linear],
    ) -> Judgement {
        self.make_lean(&mut solution.values, kept, Keep::Lex(objectives));
        Judgement::Counterexample(self.realize(&solution.values))
    }
}
