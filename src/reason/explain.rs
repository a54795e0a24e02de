//! Why a node is in or out: forced, a matter of cost, or a tie.

use super::pareto::OnFront;
use super::{Conflict, Outcome, Reasoner, Status};
use crate::engine::{Alternatives, Price, Proof, Solution, Solver, Stop, Verdict, Why, Wishes};
use crate::ids::IndexVec;
use crate::lower::{Linear, Lit};
use crate::model::{Mode, Node, NodeId, Realization};
use crate::number::Number;

/// The answer to `explain`.
#[derive(Debug)]
pub struct Explanation {
    /// Its first realization is the one that is explained. Its proof and `stopped` cover the reason too.
    pub outcome: Outcome,
    /// `None` without a plan, or if time ran out before one with the other state was found.
    pub reason: Option<Reason>,
}

/// Why a node has its state in a realization.
#[derive(Debug)]
pub enum Reason {
    /// These rules leave no other choice.
    Forced(Conflict),
    /// The other state is possible.
    Chosen(Alternative),
}

/// The best realization with a node flipped, as near to the first as it can be.
#[derive(Debug)]
pub struct Alternative {
    pub other: Realization,
    /// How much worse each item is there; all zero for a tie.
    pub price: Vec<Number>,
    /// Whether the other state has no best realization, so that a cheaper one than this exists.
    pub has_no_best: bool,
    /// Set if it, or the first realization, is only the best that was found.
    pub doubt: Option<Why>,
    /// Whether it is optimal too, though it scores otherwise, as under `pareto` and `each`.
    pub is_trade_off: bool,
}

/// A reason, and what its "no other choice is better" rests on.
#[derive(Debug)]
pub struct Finding {
    pub reason: Reason,
    pub proof: Proof,
}

/// What the searches for the alternatives to one realization have in common.
pub(super) struct Baseline<'r> {
    pub shown: &'r Realization,
    /// The items that make the shown realization the first, and then the elements that change.
    pub objectives: Vec<Linear>,
    /// In a narrow model, these need no search.
    pub alternatives: Option<Alternatives>,
}

impl Alternative {
    /// Whether it beats the first realization, as it can if that is not proved.
    pub fn is_better(&self) -> bool {
        self.price.iter().find(|it| !it.is_zero()).is_some_and(Number::is_negative)
    }

    fn trade_places_if_better(&mut self, outcome: &mut Outcome) {
        let leaves_gap = outcome.is_within_gap() && self.price.iter().any(Number::is_positive);
        if self.is_better() && !leaves_gap && outcome.status == Status::Realizable {
            std::mem::swap(&mut self.other, &mut outcome.realizations[0]);
            self.price = self.price.iter().map(|it| -it).collect();
        }
    }
}

impl Reasoner<'_> {
    /// Explains a node of an outcome's first realization. If that is not proved, a better one may take its place.
    pub fn explain(&self, mut outcome: Outcome, node: NodeId) -> Explanation {
        let is_lex = self.setting.objective.mode == Mode::Lex;
        if outcome.status != Status::Optimal && !(is_lex && outcome.status == Status::Realizable) {
            return Explanation { outcome, reason: None };
        }
        let shown = &outcome.realizations[0];
        let found = self
            .trade_off(shown, node)
            .transpose()
            .unwrap_or_else(|| self.other_choice(shown, node));
        let Ok(Finding { mut reason, proof }) = found else {
            return Explanation { outcome: Outcome { stopped: true, ..outcome }, reason: None };
        };
        outcome.numeric |= proof != Proof::Exact;
        match &mut reason {
            Reason::Forced(conflict) => outcome.stopped |= !conflict.minimal,
            Reason::Chosen(alternative) => {
                let doubts = outcome.open.iter().map(|open| open.why).chain(alternative.doubt);
                alternative.doubt = doubts.min();
                outcome.stopped |= alternative.doubt == Some(Why::Stopped);
                alternative.trade_places_if_better(&mut outcome);
            }
        }
        Explanation { outcome, reason: Some(reason) }
    }

    /// For every node at once, the price that `explain` would give it.
    ///
    /// `None` if the model is too wide for that, or if under `pareto` or `each` there may be trade-offs.
    pub fn prices(&self, shown: &Realization) -> Result<Option<IndexVec<NodeId, Price>>, Stop> {
        if self.setting.objective.mode != Mode::Lex {
            return Ok(None);
        }
        let flipped =
            Vec::from_iter(self.lowering.nodes.indices().map(|node| self.flipped(shown, node)));
        let prices =
            self.solver.prices(self.query(&self.lowering.rules, &self.objectives), &flipped)?;
        Ok(prices.map(IndexVec::from))
    }

    /// The rules that keep a node from being satisfied, which nothing can satisfy.
    pub fn why_dead(&self, node: NodeId) -> Conflict {
        self.conflict(&[self.lowering.nodes[node]])
    }

    /// The literal for "a node does not have the state that it is shown with".
    pub(super) fn flipped(&self, shown: &Realization, node: NodeId) -> Lit {
        self.lowering.nodes[node].is(!shown.satisfies(node))
    }

    /// Under `pareto` and `each`: another optimal realization, in which the node has the other state.
    fn trade_off(&self, shown: &Realization, node: NodeId) -> Result<Option<Finding>, Stop> {
        let flipped = self.flipped(shown, node);
        let found = match self.setting.objective.mode {
            Mode::Lex => None,
            Mode::Each => self.optimum_with(flipped)?,
            // Whether the other state is possible at all takes far less than a front.
            Mode::Pareto if self.any(&[flipped])?.is_none() => None,
            Mode::Pareto => {
                let OnFront { values, proof } =
                    self.on_front_with(&self.front(&[], usize::MAX), flipped)?;
                values.map(|values| Solution { proof, ..Solution::exact(values) })
            }
        };
        let Some(Solution { values, proof, .. }) = found else { return Ok(None) };
        let reason = Reason::Chosen(Alternative {
            other: self.realize(&values),
            price: self.price(shown, &self.query(&[], &self.objectives).scores(&values)),
            has_no_best: false,
            doubt: None,
            is_trade_off: true,
        });
        Ok(Some(Finding { reason, proof }))
    }

    /// Under `each`: a solution that is best for some item, and in which a literal holds.
    fn optimum_with(&self, lit: Lit) -> Result<Option<Solution>, Stop> {
        let optima = self.optima();
        for optimum in optima.proved() {
            if let Some(found) = self.tie_with(optimum, &[lit])? {
                return Ok(Some(Solution { proof: optimum.solution.proof, ..found }));
            }
        }
        if optima.stopped { Err(Stop::OutOfTime) } else { Ok(None) }
    }

    /// The best that the other state allows.
    fn other_choice(&self, shown: &Realization, node: NodeId) -> Result<Finding, Stop> {
        let baseline = self.baseline(shown)?;
        let verdict = self.search_flipped(&baseline, node, self.solver, None);
        self.finding(&baseline, node, &verdict)
    }

    /// The sums to minimize for a realization that is best, and then nearest to the shown one.
    pub(super) fn objectives_near(&self, shown: &Realization) -> Vec<Linear> {
        let deciding = match self.setting.objective.mode {
            Mode::Each => &self.objectives[..1],
            Mode::Lex | Mode::Pareto => &self.objectives[..],
        };
        let elements = self.setting.model.nodes_where(Node::is_element);
        [deciding, &[Linear::count(elements.map(|it| self.flipped(shown, it)))]].concat()
    }

    pub(super) fn baseline<'r>(&self, shown: &'r Realization) -> Result<Baseline<'r>, Stop> {
        let objectives = self.objectives_near(shown);
        let query = self.query(&self.lowering.rules, &objectives);
        let alternatives = self.solver.alternatives(query, self.lowering.nodes.as_raw_slice())?;
        Ok(Baseline { shown, objectives, alternatives })
    }

    /// Searches for the best solution in which a node has the other state, near to a start or to the shown one.
    pub(super) fn search_flipped(
        &self,
        baseline: &Baseline,
        node: NodeId,
        solver: &Solver,
        start: Option<&Solution>,
    ) -> Verdict {
        let flipped = self.flipped(baseline.shown, node);
        if let Some(alternatives) = &baseline.alternatives {
            let best = alternatives.best_with(self.problem(), flipped).map(Solution::exact);
            return best.map_or(Verdict::Infeasible, Verdict::Optimal);
        }
        let start = start.map_or_else(|| self.values_of(baseline.shown), |it| it.values.clone());
        let wishes = Wishes { start: Some(&start), gap: self.steering.gap, listener: None };
        solver.search(self.query(&self.rules_and(&[flipped]), &baseline.objectives), wishes)
    }

    /// The reason that such a search has found.
    pub(super) fn finding(
        &self,
        baseline: &Baseline,
        node: NodeId,
        verdict: &Verdict,
    ) -> Result<Finding, Stop> {
        let Baseline { shown, objectives, .. } = baseline;
        if matches!(verdict, Verdict::Infeasible) {
            let reason = Reason::Forced(self.conflict(&[self.flipped(shown, node)]));
            return Ok(Finding { reason, proof: Proof::Exact });
        }
        let proof = verdict.solution().ok_or(Stop::OutOfTime)?.proof;
        let alternative = self.alternative(shown, objectives, verdict).ok_or(Stop::OutOfTime)?;
        Ok(Finding { reason: Reason::Chosen(alternative), proof })
    }

    /// The solution of a search with [`Self::objectives_near`], if it has one.
    pub(super) fn alternative(
        &self,
        shown: &Realization,
        objectives: &[Linear],
        verdict: &Verdict,
    ) -> Option<Alternative> {
        let deciding = &objectives[..objectives.len() - 1];
        // Being the nearest is a courtesy, and needs no proof.
        let open = verdict.open().filter(|open| open.level < deciding.len());
        let other = verdict.solution()?;
        Some(Alternative {
            other: self.realize(&other.values),
            price: self.price(shown, &self.query(&[], deciding).scores(&other.values)),
            has_no_best: open.is_some_and(|open| open.why.rules_out_optimum()),
            doubt: open.map(|open| open.why).filter(|why| !why.rules_out_optimum()),
            is_trade_off: false,
        })
    }

    /// By how much each score is worse than in the shown realization.
    fn price(&self, shown: &Realization, scores: &[Number]) -> Vec<Number> {
        let items = self.setting.objective.items.iter().zip(scores);
        items.map(|(item, score)| score - &item.signed(shown.value(item.term))).collect()
    }
}
