//! The words for a node's numeric prerequisites: each side's value, and the nodes behind it.

use super::blocks::rest;
use super::titles::short_title;
use super::{Align, Blocks, Layout, Table, bold, faint};
use crate::answer::prerequisites::{self, Comparison, Operand};
use crate::answer::{Plan, Share, state_word};
use crate::figures::{amount, signed};
use crate::model::{Claim, NodeId, TermId};
use crate::number::Number;
use crate::syntax::spelling::unquoted;
use crate::words::{clipped, grouped};

const LONGEST_TEXT: usize = 70;

/// A section for each comparison.
pub fn write(blocks: &mut Blocks, plan: Plan, node: NodeId, layout: Layout) {
    let comparisons = prerequisites::of(plan, node, layout.most);
    for comparison @ Comparison { rule, formula, text, sides } in &comparisons.listed {
        let place = match rule.claim {
            _ if rule.formula() != Some(*formula) => "In its prerequisite,",
            Claim::Prerequisite { when: true, .. } => "Its prerequisite",
            _ => "Its prerequisite when denied,",
        };
        let verdict = verdict(plan, *formula);
        let [left, right] = sides.each_ref().map(|side| amount(&side.value));
        blocks.heading(format!("{place} {} {verdict} here: {left} against {right}", short(text)));
        blocks.remarks(plan.model.cite(rule).title().map(|title| clipped(title, LONGEST_TEXT)));
        caveats(blocks, plan, node, comparison);
        for side in sides.iter().filter(|side| !side.is_constant) {
            operand(blocks, plan, side, layout);
        }
    }
    if comparisons.left_out > 0 {
        let count = grouped(comparisons.left_out);
        blocks.gap().line(faint(format!("Its prerequisites have {count} more comparisons.")));
    }
}

/// What keeps a comparison from being taken for the reason, or for none.
fn caveats(blocks: &mut Blocks, plan: Plan, node: NodeId, comparison: &Comparison) {
    let Comparison { rule, formula, .. } = comparison;
    if let Some(whole) = rule.formula().filter(|whole| whole != formula) {
        let text = short(&plan.model.cite(rule).text());
        blocks.detail(format!("As a whole, `{text}` {} here.", verdict(plan, whole)));
    }
    let applies =
        matches!(rule.claim, Claim::Prerequisite { when, .. } if when == plan.satisfies(node));
    if !applies && plan.model.terms.depends_on(*formula, node.term()) {
        let name = plan.model.label(node);
        let other = state_word(!plan.satisfies(node));
        blocks.detail(format!("With {name} {other}, its own values would change these figures."));
    }
}

fn operand(blocks: &mut Blocks, plan: Plan, side: &Operand, layout: Layout) {
    let shares = &side.shares;
    let remark = if shares.nodes.is_empty() { ", and no node adds to it" } else { "" };
    blocks.detail(bold(short(&side.text)) + format!(" is {}{remark}", amount(&side.value)));
    if shares.nodes.is_empty() {
        return;
    }
    let mut table = Table::new(&[Align::Right, Align::Left]);
    let mut add = |number: &Number, name: String, title: String| {
        table.row([format!("  {}", signed(number)).into(), name.into(), faint(title)]);
    };
    let (raising, lowering): (Vec<&Share>, Vec<&Share>) =
        shares.nodes.iter().partition(|share| share.amount.is_positive());
    for (own, others) in [(&raising, &lowering), (&lowering, &raising)] {
        let (shown, left_out) = own.split_at(own.len().min(layout.beside(others.len())));
        for Share { node, amount } in shown {
            let without = if plan.satisfies(*node) { "" } else { "without " };
            add(
                amount,
                format!("{without}{}", plan.model.label(*node)),
                short_title(plan.model, *node),
            );
        }
        if !left_out.is_empty() {
            let sum = left_out.iter().map(|share| share.amount.clone()).sum();
            add(&sum, rest(left_out.len()), String::new());
        }
    }
    for (what, number) in
        [("cut off by min or max", &shares.capped), ("not from one node", &shares.rest)]
    {
        if !number.is_zero() {
            add(number, what.into(), String::new());
        }
    }
    blocks.table(table);
}

fn verdict(plan: Plan, formula: TermId) -> &'static str {
    if plan.holds(formula) { "holds" } else { "does not hold" }
}

fn short(text: &str) -> String {
    clipped(&unquoted(text), LONGEST_TEXT)
}
