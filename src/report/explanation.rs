//! The text and JSON of `cgm explain`.

use serde_json::json;

use super::Subject;
use super::findings::state;
use super::style::{BOLD, DIM, Page, first};
use crate::model::{Mode, NodeId, Realization};
use crate::number::Number;
use crate::reason::{Explanation, Reason};
use crate::syntax::spelling::unquoted;
use crate::words::counted;

impl Subject<'_> {
    /// "Weight +15, cost -80": how each item changes. `None` for a tie.
    pub fn price(&self, price: &[Number]) -> Option<String> {
        let changes = self
            .setting
            .objective
            .items
            .iter()
            .zip(price)
            .filter(|(_, amount)| !amount.is_zero())
            .map(|(item, amount)| {
                let change = item.signed(amount);
                format!("{} {}{change}", item.label(), if change.is_positive() { "+" } else { "" })
            });
        Some(changes.collect::<Vec<_>>().join(", ")).filter(|text| !text.is_empty())
    }

    fn differences(&self, shown: &Realization, other: &Realization, node: NodeId) -> Vec<String> {
        let differing = self.setting.model.elements().filter(|&element| {
            element != node && shown.satisfies(element) != other.satisfies(element)
        });
        differing.map(|element| self.change(other, element)).collect()
    }

    pub fn explanation(
        &self,
        page: &mut Page,
        shown: &Realization,
        node: NodeId,
        explanation: &Explanation,
        most: usize,
    ) {
        let (model, satisfied) = (self.setting.model, shown.satisfies(node));
        let other_choice = if satisfied { "Without it" } else { "With it" };
        page.tick(satisfied)
            .text(" ")
            .put(BOLD, model.label(node))
            .text(format!(" is {}: ", state(satisfied)));
        match &explanation.reason {
            Reason::Forced(conflict) => {
                page.line(format!("this is forced by {}.", counted(conflict.rules.len(), "rule")));
                first(conflict.rules.iter().map(|rule| self.rule_with_place(rule)), most)
                    .iter()
                    .for_each(|rule| _ = page.line(format!("  {rule}")));
                let links = conflict.links(model, Some(node));
                if !links.is_empty() {
                    let way = |&way: &NodeId| {
                        format!("{} of {}", model.label(way), model.label(model.target(way)))
                    };
                    page.heading("Through the refinements")
                        .flow(first(links.iter().map(way), most));
                }
                if !conflict.minimal {
                    page.line("Time ran out before this set was minimal.");
                }
            }
            Reason::Chosen { other, price, open, is_trade_off } => {
                match self.price(price) {
                    None => page
                        .line("this is a tie.")
                        .line(format!("  {other_choice}, a realization is just as good.")),
                    Some(price) if *is_trade_off => page
                        .line("this is a trade-off.")
                        .line(format!("  {other_choice}, a realization is optimal too: {price}")),
                    Some(price) if *open => page.line("this is a matter of cost.").line(format!(
                        "  {other_choice} there is no best realization; one has {price}."
                    )),
                    Some(price) => page
                        .line("this is a matter of cost.")
                        .line(format!("  {other_choice}, at best: {price}")),
                };
                page.put(DIM, format!("  from {}", self.scores(shown)))
                    .end()
                    .put(DIM, format!("  to   {}", self.scores(other)))
                    .end();
                let differences = self.differences(shown, other, node);
                if !differences.is_empty() {
                    page.heading("What else would change")
                        .flow(first(differences.iter().map(|change| unquoted(change)), most));
                }
            }
        }
        match self.setting.objective.mode {
            Mode::Lex => {}
            Mode::Pareto => _ = page.put(DIM, "This is about the first point of the front.").end(),
            Mode::Each => _ = page.put(DIM, "This is about the first item's optimum.").end(),
        }
    }

    pub fn explanation_json(
        &self,
        shown: &Realization,
        node: NodeId,
        explanation: &Explanation,
    ) -> serde_json::Value {
        let (name, satisfied) = (self.setting.model.name(node), shown.satisfies(node));
        match &explanation.reason {
            Reason::Forced(conflict) => {
                json!({ "name": name, "satisfied": satisfied, "reason": "forced", "rules": self.members(&conflict.rules) })
            }
            Reason::Chosen { other, price, is_trade_off, open } => json!({
                "name": name,
                "satisfied": satisfied,
                "reason": if *is_trade_off || price.iter().all(Number::is_zero) { "tie" } else { "cost" },
                "price": price.iter().map(Number::to_string).collect::<Vec<_>>(),
                "priceIsLeast": !open,
                "changes": self.differences(shown, other, node),
                "alternative": self.realization(other),
            }),
        }
    }
}
