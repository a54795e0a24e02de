//! The least and the greatest total of each attribute.
//!
//! The ends take turns, so that a hard one cannot starve the others. One that is cut short starts
//! again in a later round, with more time; so a proved end is the same whatever the clock did.

use std::time::Duration;

use super::Reasoner;
use crate::engine::{Open, Proof, Solver, Values, Verdict, Why};
use crate::lower::Linear;
use crate::model::{Meaning, NamespaceId, Sort, SymbolId};
use crate::number::Number;

/// Without a deadline to share out, the first turn of an end, and by how much each is longer than the last.
const FIRST_TURN: Duration = Duration::from_secs(2);
const GROWTH: u32 = 8;

/// The totals that an attribute has in realizations.
#[derive(Debug)]
pub struct Range {
    pub attribute: SymbolId,
    pub least: End,
    pub greatest: End,
}

/// One end of a range.
#[derive(Debug, PartialEq)]
pub enum End {
    Reached {
        value: Number,
        proof: Proof,
    },
    /// Realizations come as near to it as one likes, and none reaches it.
    Approached(Number),
    Unbounded,
    /// Time ran out. The end lies between a total that some realization has, and a bound if one is known.
    Between {
        reached: Number,
        bound: Option<Number>,
    },
}

impl Range {
    /// Whether time ran out on an end.
    pub fn is_open(&self) -> bool {
        self.least.is_open() || self.greatest.is_open()
    }
}

impl End {
    fn is_open(&self) -> bool {
        matches!(self, Self::Between { .. })
    }

    fn negated(self) -> Self {
        match self {
            Self::Reached { value, proof } => Self::Reached { value: -&value, proof },
            Self::Approached(bound) => Self::Approached(-&bound),
            Self::Unbounded => Self::Unbounded,
            Self::Between { reached, bound } => {
                Self::Between { reached: -&reached, bound: bound.map(|bound| -&bound) }
            }
        }
    }
}

/// The search for both ends of one attribute's range.
pub(super) struct RangeSearch {
    attribute: SymbolId,
    /// Of the total, and of its negation.
    minima: [Minimum; 2],
}

impl From<RangeSearch> for Range {
    fn from(RangeSearch { attribute, minima: [total, negation] }: RangeSearch) -> Self {
        Self { attribute, least: total.end, greatest: negation.end.negated() }
    }
}

/// The search for the least value of a sum.
struct Minimum {
    sum: Linear,
    end: End,
    /// The longest turn that it has had; `Duration::MAX` if no other would help.
    longest_turn: Duration,
}

impl Reasoner<'_> {
    /// A search for each of the model's own attributes, but for predefined ones that nothing sets.
    ///
    /// The example gets values for what the totals add to the circuit.
    pub(super) fn range_searches(&mut self, example: &mut Values) -> Vec<RangeSearch> {
        let model = self.setting.model;
        let mut totals = Vec::new();
        for (attribute, term) in model.values() {
            let symbol = &model.symbols[attribute];
            let is_own = model.instances[symbol.instance].namespace == NamespaceId::ROOT;
            if symbol.meaning == Meaning::Attribute && is_own && self.setting.defines(term) {
                let total = self.lowering.number(term);
                if symbol.span.is_some() || total != Linear::default() {
                    totals.push((attribute, total));
                }
            }
        }
        self.problem().complete(example);
        let search = |(attribute, total): (SymbolId, Linear)| {
            let minima = [1, -1].map(|sign| self.start(total.times(&Number::from(sign)), example));
            RangeSearch { attribute, minima }
        };
        totals.into_iter().map(search).collect()
    }

    /// Goes on with the searches, for as long as the solver's time lasts.
    pub(super) fn narrow(&self, solver: &Solver, searches: &mut [RangeSearch]) {
        while self.round(solver, searches) {}
    }

    /// What is known with no search: the example's value, and every Boolean in its cheaper state.
    fn start(&self, sum: Linear, example: &[Number]) -> Minimum {
        let is_boolean = sum.vars().all(|var| self.problem().sorts[var] == Sort::Bool);
        let bound = is_boolean.then(|| sum.costs().0);
        let reached = sum.value(example);
        let end = if bound.as_ref() == Some(&reached) {
            End::Reached { value: reached, proof: Proof::Exact }
        } else {
            End::Between { reached, bound }
        };
        Minimum { sum, end, longest_turn: Duration::ZERO }
    }

    /// Gives a turn to each open end that can have a longer one than before, and says whether any could.
    fn round(&self, solver: &Solver, searches: &mut [RangeSearch]) -> bool {
        let minima = searches.iter_mut().flat_map(|search| &mut search.minima);
        let open = Vec::from_iter(minima.filter(|minimum| minimum.end.is_open()));
        let count = open.len();
        let mut has_searched = false;
        for (index, minimum) in open.into_iter().enumerate() {
            let turn = match solver.budget.remaining() {
                Some(time) => time / (count - index) as u32,
                None if count == 1 => Duration::MAX,
                None => FIRST_TURN.max(minimum.longest_turn.saturating_mul(GROWTH)),
            };
            if turn > minimum.longest_turn && !solver.budget.is_spent() {
                let share = solver.within(Some(turn));
                self.search(&share, minimum);
                minimum.longest_turn = if share.budget.is_spent() { turn } else { Duration::MAX };
                has_searched = true;
            }
        }
        has_searched
    }

    fn search(&self, solver: &Solver, minimum: &mut Minimum) {
        let verdict =
            solver.solve(self.query(&self.lowering.rules, std::slice::from_ref(&minimum.sum)));
        let (Some(found), End::Between { reached, bound }) = (verdict.solution(), &minimum.end)
        else {
            return;
        };
        self.realize(&found.values);
        let value = minimum.sum.value(&found.values);
        minimum.end = match &verdict {
            Verdict::Feasible(_, Open { why: Why::Unbounded, .. }) => End::Unbounded,
            Verdict::Feasible(_, Open { why: Why::Unattained, bound: Some(bound), .. }) => {
                End::Approached(bound.clone())
            }
            Verdict::Feasible(_, open) => End::Between {
                reached: value.min(reached.clone()),
                bound: open.bound.clone().max(bound.clone()),
            },
            _ => End::Reached { value, proof: found.proof },
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::reason::testing::ask;

    #[test]
    fn an_end_is_an_interval_until_it_has_had_time() {
        let text =
            "attribute cost; task A { cost = 3; } task B { cost = 5; } oneof(A, B); assert A;";
        ask(text, |reasoner, _| {
            let mut example = reasoner.any(&[]).unwrap().unwrap().values;
            let mut greatest = |limit| {
                let mut searches = reasoner.range_searches(&mut example);
                reasoner.narrow(&reasoner.solver.within(limit), &mut searches);
                Range::from(searches.remove(0)).greatest
            };
            let three = Number::from(3);
            let interval = End::Between { reached: three.clone(), bound: Some(Number::from(8)) };
            assert_eq!(greatest(Some(Duration::ZERO)), interval);
            assert_eq!(greatest(None), End::Reached { value: three, proof: Proof::Exact });
        });
    }
}
