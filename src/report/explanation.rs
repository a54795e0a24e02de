//! The answer to `explain`, as text and in the document.

use super::findings::state;
use super::style::{BOLD, DIM, Page, first};
use super::titles::{Titled, titled_section};
use super::{Subject, document};
use crate::model::tracks::{Track, Tracks};
use crate::model::{Mode, NodeId, Realization};
use crate::number::Number;
use crate::reason::{Alternative, Conflict, Explained, Reason};
use crate::syntax::one_line;
use crate::syntax::spelling::unquoted;
use crate::words::counted;

impl Subject<'_> {
    /// "Weight +15, cost -80": how each item changes. `None` for a tie.
    pub fn price(&self, price: &[Number]) -> Option<String> {
        let mut changes = Vec::new();
        for (item, amount) in self.setting.objective.items.iter().zip(price) {
            let change = item.signed(amount);
            if !change.is_zero() {
                let sign = if change.is_positive() { "+" } else { "" };
                changes.push(format!("{} {sign}{change}", item.label()));
            }
        }
        (!changes.is_empty()).then(|| changes.join(", "))
    }

    /// Why a node has its state in the shown realization, with at most `most` lines of each list.
    pub fn explanation(
        &self,
        page: &mut Page,
        shown: &Realization,
        node: NodeId,
        reason: &Reason,
        most: usize,
    ) {
        let satisfied = shown.satisfies(node);
        page.tick(satisfied).text(" ").put(BOLD, self.setting.model.label(node));
        if let Some(title) = self.short_title(node) {
            page.put(DIM, format!(" \"{title}\""));
        }
        page.text(format!(" is {}: ", state(satisfied)));
        match reason {
            Reason::Forced(conflict) => self.forcing_rules(page, node, conflict, most),
            Reason::Chosen(alternative) => {
                self.price_lines(page, alternative, satisfied);
                page.put(DIM, format!("  from {}", self.scores(shown))).end();
                page.put(DIM, format!("  to   {}", self.scores(&alternative.other))).end();
                let differences = self.moves(shown, &alternative.other, node);
                titled_section(page, "What else would change", &differences, most);
            }
        }
        self.prerequisite_lines(page, shown, node, most);
        let scope = match self.setting.objective.mode {
            Mode::Lex => return,
            Mode::Pareto => "This is about the first point of the front.",
            Mode::Each => "This is about the first item's optimum.",
        };
        page.put(DIM, scope).end();
    }

    fn forcing_rules(&self, page: &mut Page, node: NodeId, conflict: &Conflict, most: usize) {
        let model = self.setting.model;
        page.line(format!("this is forced by {}.", counted(conflict.rules.len(), "rule")));
        for rule in first(conflict.rules.iter().map(|rule| self.rule_with_place(rule)), most) {
            page.line(format!("  {rule}"));
        }
        let link = |way: NodeId| {
            let target = model.target(way);
            self.titled(format!("{} of {}", model.label(way), model.label(target)), target)
        };
        let links = Vec::from_iter(conflict.links(model, Some(node)).into_iter().map(link));
        titled_section(page, "Through the refinements", &links, most);
        let stages = conflict.stage_links(model, Some(node));
        if !stages.is_empty() {
            page.heading("Through the stages, in which a satisfied task stays satisfied");
        }
        for span in stages {
            let text = unquoted(&one_line(self.sources.text(span)));
            page.line(format!("  `{}` ({})", text.trim_end_matches(';'), self.sources.place(span)));
        }
        if !conflict.minimal {
            page.line("Time ran out before this set was minimal.");
        }
    }

    fn price_lines(&self, page: &mut Page, alternative: &Alternative, satisfied: bool) {
        let other_choice = if satisfied { "Without it" } else { "With it" };
        let (kind, detail) = match self.price(&alternative.price) {
            None => ("a tie", ", a realization is just as good.".into()),
            Some(price) if alternative.is_trade_off => {
                ("a trade-off", format!(", a realization is optimal too: {price}"))
            }
            Some(price) if alternative.has_no_best => {
                ("a matter of cost", format!(" there is no best realization; one has {price}."))
            }
            Some(price) => ("a matter of cost", format!(", at best: {price}")),
        };
        page.line(format!("this is {kind}.")).line(format!("  {other_choice}{detail}"));
    }

    /// The differences for people: an element once, whatever its stages.
    fn moves(&self, shown: &Realization, other: &Realization, node: NodeId) -> Vec<Titled> {
        let tracks = Tracks::new(self.setting.model);
        let before = |node| shown.satisfies(node);
        let after = |node| other.satisfies(node);
        let differs_too = |&copy: &NodeId| copy != node && before(copy) != after(copy);
        let others = tracks.elements().filter(|track| track.nodes.iter().any(differs_too));
        let change =
            |track: &Track| Some(self.titled(tracks.change(track, before, after)?, track.last()));
        others.filter_map(change).collect()
    }

    fn differences(&self, shown: &Realization, other: &Realization, node: NodeId) -> Vec<String> {
        let differs = |&element: &NodeId| {
            element != node && shown.satisfies(element) != other.satisfies(element)
        };
        self.setting
            .model
            .elements()
            .filter(differs)
            .map(|element| self.change(other, element))
            .collect()
    }

    /// The field that `explain` adds to the document, if it found a reason.
    pub fn explanation_field(
        &self,
        node: NodeId,
        explained: &Explained,
    ) -> Option<document::Explanation> {
        let shown = explained.outcome.realizations.first()?;
        let mut field = document::Explanation {
            name: self.setting.model.name(node).into_owned(),
            satisfied: shown.satisfies(node),
            reason: document::Reason::Forced,
            rules: None,
            price: None,
            price_is_least: None,
            changes: None,
            alternative: None,
            prerequisites: self.prerequisite_fields(shown, node),
        };
        match explained.reason.as_ref()? {
            Reason::Forced(conflict) => field.rules = Some(self.members(&conflict.rules)),
            Reason::Chosen(Alternative { other, price, is_trade_off, has_no_best }) => {
                let is_tie = *is_trade_off || price.iter().all(Number::is_zero);
                field.reason = if is_tie { document::Reason::Tie } else { document::Reason::Cost };
                field.price = Some(price.iter().map(Number::to_string).collect());
                field.price_is_least = Some(!has_no_best);
                field.changes = Some(self.differences(shown, other, node));
                field.alternative = Some(self.realization(other));
            }
        }
        Some(field)
    }
}
