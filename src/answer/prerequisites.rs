//! A node's numeric prerequisites in a realization: each side's value, and the nodes behind it.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use super::limits::demand_text;
use super::shares::{Apportioner, Share, Shares};
use super::{Plan, document};
use crate::model::{Claim, Demand, NodeId, Rule, Term, TermId};
use crate::number::Number;
use crate::syntax::one_line;

/// The most comparisons of one node that are taken apart.
const MOST_COMPARISONS: usize = 100;

/// The comparisons in a node's prerequisites.
pub struct Comparisons {
    pub listed: Vec<Comparison>,
    pub left_out: usize,
}

/// A comparison in a prerequisite.
pub struct Comparison {
    /// The first prerequisite that has it.
    pub rule: Rule,
    pub formula: TermId,
    pub text: String,
    pub sides: [Operand; 2],
}

/// One side of a comparison, taken apart.
pub struct Operand {
    pub text: String,
    pub value: Number,
    pub is_constant: bool,
    pub shares: Shares,
}

/// The first `most` comparisons that a node's prerequisites are made of, through any `let`.
pub fn of(plan: Plan, node: NodeId, most: usize) -> Comparisons {
    let terms = &plan.model.terms;
    let apportioner = OnceCell::new();
    let operand = |term, span| Operand {
        text: one_line(plan.model.sources.text(span)),
        value: plan.value(term).clone(),
        is_constant: terms.constant(term).is_some(),
        shares: apportioner.get_or_init(|| Apportioner::new(plan.setting, &plan)).shares(term),
    };
    let mut comparisons = Comparisons { listed: Vec::new(), left_out: 0 };
    let mut seen = BTreeSet::new();
    for &rule in &plan.setting.rules {
        let Claim::Prerequisite { node: owner, formula, .. } = rule.claim else { continue };
        let mut stack = Vec::from_iter((owner == node).then_some(formula));
        while let Some(formula) = stack.pop() {
            if !terms.facts(formula).has_comparison || !seen.insert(formula) {
                continue;
            }
            match (&terms[formula], terms.written_sides(formula)) {
                (_, Some(_)) if comparisons.listed.len() == most.min(MOST_COMPARISONS) => {
                    comparisons.left_out += 1;
                }
                (Term::Compare(_, numbers), Some(spans)) => {
                    let text = demand_text(plan.model, Demand::of(formula));
                    let sides = [0, 1].map(|side| operand(numbers[side], spans[side]));
                    comparisons.listed.push(Comparison { rule, formula, text, sides });
                }
                (other, _) => stack.extend(Vec::from_iter(other.operands()).into_iter().rev()),
            }
        }
    }
    comparisons
}

impl Comparison {
    pub(super) fn document(self, plan: Plan) -> document::Prerequisite {
        let share = |share: &Share| document::Share {
            name: plan.model.name(share.node).into_owned(),
            amount: share.amount.to_string(),
        };
        let [left, right] = self.sides.map(|Operand { text, value, shares, .. }| document::Side {
            text,
            value: value.to_string(),
            shares: shares.nodes.iter().map(share).collect(),
            capped: shares.capped.to_string(),
            rest: shares.rest.to_string(),
        });
        let rule = plan.model.cite(&self.rule).member();
        document::Prerequisite {
            rule,
            text: self.text,
            holds: plan.holds(self.formula),
            left,
            right,
        }
    }
}
