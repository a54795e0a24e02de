//! A node's numeric prerequisites in a realization: each side's value, and the nodes behind it.

use std::collections::BTreeSet;

use unicode_width::UnicodeWidthStr;

use super::findings::state;
use super::limits::amount;
use super::shares::{Apportioner, Share, Shares};
use super::style::{BOLD, DIM, Page, padded, rest};
use super::titles::Titled;
use super::{Subject, document};
use crate::model::{Claim, Demand, NodeId, Realization, Rule, Term, TermId};
use crate::number::Number;
use crate::syntax::one_line;
use crate::syntax::spelling::unquoted;
use crate::words::{clipped, grouped};

/// The most comparisons of one node that are taken apart.
const MOST_COMPARISONS: usize = 100;
const LONGEST_TEXT: usize = 70;

/// A comparison in a prerequisite.
struct Compared<'a> {
    rule: &'a Rule,
    formula: TermId,
    sides: [Side; 2],
}

struct Side {
    text: String,
    value: Number,
    is_constant: bool,
    shares: Shares,
}

impl<'a> Subject<'a> {
    /// The comparisons that a node's prerequisites are made of, through any `let`, with the first rule of each.
    fn comparisons(&self, node: NodeId) -> Vec<(&'a Rule, TermId)> {
        let terms = &self.setting.model.terms;
        let mut found = Vec::new();
        let mut seen = BTreeSet::new();
        for rule in &self.setting.rules {
            let Claim::Prerequisite { node: owner, formula, .. } = rule.claim else { continue };
            let mut stack = Vec::from_iter((owner == node).then_some(formula));
            while let Some(term) = stack.pop() {
                if !terms.facts(term).has_comparison || !seen.insert(term) {
                    continue;
                }
                if terms.written_sides(term).is_some() {
                    found.push((rule, term));
                } else {
                    stack.extend(Vec::from_iter(terms[term].operands()).into_iter().rev());
                }
            }
        }
        found
    }

    fn compared(&self, shown: &Realization, found: &[(&'a Rule, TermId)]) -> Vec<Compared<'a>> {
        if found.is_empty() {
            return Vec::new();
        }
        let terms = &self.setting.model.terms;
        let apportioner = Apportioner::new(self.setting, shown);
        let side = |term, span| Side {
            text: one_line(self.sources.text(span)),
            value: shown.value(term).clone(),
            is_constant: terms.constant(term).is_some(),
            shares: apportioner.shares(term),
        };
        let compared = |&(rule, formula): &(&'a Rule, TermId)| {
            let Term::Compare(_, numbers) = terms[formula] else { return None };
            let spans = terms.written_sides(formula)?;
            let sides = [0, 1].map(|index| side(numbers[index], spans[index]));
            Some(Compared { rule, formula, sides })
        };
        found.iter().take(MOST_COMPARISONS).filter_map(compared).collect()
    }

    /// A section for each comparison, with at most `most` nodes for each of its sides.
    pub(super) fn prerequisite_lines(
        &self,
        page: &mut Page,
        shown: &Realization,
        node: NodeId,
        most: usize,
    ) {
        let found = self.comparisons(node);
        let listed = self.compared(shown, &found[..found.len().min(most)]);
        for Compared { rule, formula, sides } in &listed {
            let text = shortened(&self.demand_text(Demand::of(*formula)));
            let place = match rule.claim {
                _ if rule.formula() != Some(*formula) => "In its prerequisite,",
                Claim::Prerequisite { when: true, .. } => "Its prerequisite",
                _ => "Its prerequisite when denied,",
            };
            let verdict = verdict(shown, *formula);
            let [left, right] = sides.each_ref().map(|side| amount(&side.value));
            page.heading(format!("{place} {text} {verdict} here: {left} against {right}"));
            if let Some(title) = self.rule_title(rule) {
                page.put(DIM, format!("  {}", clipped(title, LONGEST_TEXT))).end();
            }
            for caveat in self.caveats(shown, node, rule, *formula) {
                page.line(format!("  {caveat}"));
            }
            for side in sides.iter().filter(|side| !side.is_constant) {
                self.side_lines(page, shown, side, most);
            }
        }
        if found.len() > listed.len() {
            let count = grouped(found.len() - listed.len());
            page.end().put(DIM, format!("Its prerequisites have {count} more comparisons.")).end();
        }
    }

    /// What keeps a comparison from being taken for the reason, or for none.
    fn caveats(
        &self,
        shown: &Realization,
        node: NodeId,
        rule: &Rule,
        compared: TermId,
    ) -> Vec<String> {
        let mut caveats = Vec::new();
        if let Some(whole) = rule.formula().filter(|&whole| whole != compared) {
            let text = shortened(&self.rule_text(rule));
            caveats.push(format!("As a whole, `{text}` {} here.", verdict(shown, whole)));
        }
        let is_satisfied = shown.satisfies(node);
        let applies =
            matches!(rule.claim, Claim::Prerequisite { when, .. } if when == is_satisfied);
        if !applies && self.setting.model.terms.depends_on(compared, node.term()) {
            let name = self.setting.model.label(node);
            let other = state(!is_satisfied);
            caveats
                .push(format!("With {name} {other}, its own values would change these figures."));
        }
        caveats
    }

    fn side_lines(&self, page: &mut Page, shown: &Realization, side: &Side, most: usize) {
        page.text("  ").put(BOLD, shortened(&side.text));
        let Shares { nodes, capped, rest } = &side.shares;
        let remark = if nodes.is_empty() { ", and no node adds to it" } else { "" };
        page.line(format!(" is {}{remark}", amount(&side.value)));
        if nodes.is_empty() {
            return;
        }
        let (raising, lowering): (Vec<&Share>, Vec<&Share>) =
            nodes.iter().partition(|share| share.amount.is_positive());
        let mut rows = Vec::new();
        for (shares, others) in [(&raising, &lowering), (&lowering, &raising)] {
            let room = (most / 2).max(most.saturating_sub(others.len()));
            rows.extend(self.share_rows(shown, shares, room));
        }
        for (what, number) in [("cut off by min or max", capped), ("not from one node", rest)] {
            if !number.is_zero() {
                rows.push((signed(number), Titled::plain(what.into())));
            }
        }
        let width = rows.iter().map(|(number, _)| number.width()).max().unwrap_or(0);
        let name_width = Titled::name_width(rows.iter().map(|(_, name)| name));
        for (number, name) in &rows {
            page.text(format!("    {}  ", padded(number, width, false)));
            name.write(page, name_width);
        }
    }

    /// The first `most` shares, and then the sum of the others.
    fn share_rows(
        &self,
        shown: &Realization,
        shares: &[&Share],
        most: usize,
    ) -> Vec<(String, Titled)> {
        let (first, others) = shares.split_at(shares.len().min(most));
        let mut rows = Vec::new();
        for Share { node, amount } in first {
            let without = if shown.satisfies(*node) { "" } else { "without " };
            let name = format!("{without}{}", self.setting.model.label(*node));
            rows.push((signed(amount), self.titled(name, *node)));
        }
        let sum = others.iter().map(|share| share.amount.clone()).sum();
        rows.extend(rest(others.len()).map(|rest| (signed(&sum), Titled::plain(rest))));
        rows
    }

    /// The same for the document, with every node.
    pub(super) fn prerequisite_fields(
        &self,
        shown: &Realization,
        node: NodeId,
    ) -> Vec<document::Prerequisite> {
        let field = |Compared { rule, formula, sides: [left, right] }| document::Prerequisite {
            rule: self.member(rule),
            text: self.demand_text(Demand::of(formula)),
            holds: shown.holds(formula),
            left: self.side_field(left),
            right: self.side_field(right),
        };
        self.compared(shown, &self.comparisons(node)).into_iter().map(field).collect()
    }

    fn side_field(&self, Side { text, value, shares, .. }: Side) -> document::Side {
        let share = |share: &Share| document::Share {
            name: self.setting.model.name(share.node).into_owned(),
            amount: share.amount.to_string(),
        };
        document::Side {
            text,
            value: value.to_string(),
            shares: shares.nodes.iter().map(share).collect(),
            capped: shares.capped.to_string(),
            rest: shares.rest.to_string(),
        }
    }
}

fn verdict(shown: &Realization, formula: TermId) -> &'static str {
    if shown.holds(formula) { "holds" } else { "does not hold" }
}

fn shortened(text: &str) -> String {
    clipped(&unquoted(text), LONGEST_TEXT)
}

fn signed(number: &Number) -> String {
    format!("{}{}", if number.is_positive() { "+" } else { "" }, amount(number))
}
