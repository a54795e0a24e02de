//! The words of `explain`.

use super::status::STOPPED;
use super::titles::{self, Mention, quoted_title};
use super::{Blocks, Layout, Render, Text, bold, faint, prerequisites, tick};
use crate::answer::{Clash, Explained, Plan, Solved, state_word};
use crate::engine::Why;
use crate::figures::signed;
use crate::model::tracks::{Track, Tracks};
use crate::model::{Mode, NodeId};
use crate::number::Number;
use crate::reason::{Alternative, Conflict, Reason};
use crate::syntax::one_line;
use crate::syntax::spelling::unquoted;
use crate::words::{counted, sentence};

impl Render for Explained<'_> {
    fn blocks(&self, layout: Layout) -> Blocks {
        let mut blocks = Blocks::default();
        match &self.reason {
            Some(Reason::Forced(conflict)) => self.forced(&mut blocks, conflict, layout.most),
            Some(Reason::Chosen(alternative)) => self.chosen(&mut blocks, alternative, layout.most),
            None => {
                let name = self.solved.model().label(self.node);
                blocks.line(format!("cannot explain `{name}`: {}", self.solved.lack_of_optimum()));
                return blocks;
            }
        }
        prerequisites::write(&mut blocks, self.solved.plan(0), self.node, layout);
        let scope = match self.solved.setting.objective.mode {
            Mode::Lex => None,
            Mode::Pareto => Some("This is about the first point of the front."),
            Mode::Each => Some("This is about the first item's optimum."),
        };
        for note in scope.into_iter().chain(self.solved.proof_note()) {
            blocks.line(faint(note));
        }
        blocks
    }
}

impl Solved<'_> {
    /// "Weight +15, cost -80": how each item changes. `None` for a tie.
    pub fn price(&self, price: &[Number]) -> Option<String> {
        let changes =
            self.setting.objective.items.iter().zip(price).filter(|(_, it)| !it.is_zero());
        let changes =
            changes.map(|(item, it)| format!("{} {}", item.label(), signed(&item.signed(it))));
        Some(Vec::from_iter(changes).join(", ")).filter(|words| !words.is_empty())
    }
}

impl Explained<'_> {
    fn headline(&self, reason: &str) -> Text {
        let plan = self.solved.plan(0);
        let name = bold(plan.model.label(self.node)) + quoted_title(plan.model, self.node);
        let state = state_word(plan.satisfies(self.node));
        tick(plan.satisfies(self.node)) + " " + name + format!(" is {state}: this is {reason}.")
    }

    fn forced(&self, blocks: &mut Blocks, conflict: &Conflict, most: usize) {
        let model = self.solved.model();
        let clash = Clash::new(model, conflict);
        blocks.line(self.headline(&format!("forced by {}", counted(conflict.rules.len(), "rule"))));
        blocks.list(clash.with_places(), most);
        let link = |way| {
            let node = model.target(way);
            Mention { words: format!("{} of {}", model.label(way), model.label(node)), node }
        };
        let links = conflict.links(model, Some(self.node)).into_iter().map(link).collect();
        titles::section(blocks, "Through the refinements", model, links, most);
        let stages = conflict.stage_links(model, Some(self.node));
        if !stages.is_empty() {
            blocks.heading("Through the stages, in which a satisfied task stays satisfied");
        }
        for span in stages {
            let text = unquoted(&one_line(model.sources.text(span)));
            blocks.detail(format!(
                "`{}` ({})",
                text.trim_end_matches(';'),
                model.sources.place(span)
            ));
        }
        blocks.remarks(clash.doubt().map(sentence));
    }

    fn chosen(&self, blocks: &mut Blocks, alternative: &Alternative, most: usize) {
        let shown = self.solved.plan(0);
        let other = Plan::new(shown.setting, &alternative.other);
        let is_unproved = alternative.doubt.is_some();
        let (kind, detail) = match self.solved.price(&alternative.price) {
            None if is_unproved => ("a tie so far", ", a realization is just as good.".into()),
            Some(price) if is_unproved => {
                ("a matter of cost so far", format!(", the best that was found: {price}"))
            }
            None => ("a tie", ", a realization is just as good.".into()),
            Some(price) if alternative.is_trade_off => {
                ("a trade-off", format!(", a realization is optimal too: {price}"))
            }
            Some(price) if alternative.has_no_best => {
                ("a matter of cost", format!(" there is no best realization; one has {price}."))
            }
            Some(price) => ("a matter of cost", format!(", at best: {price}")),
        };
        let choice = if shown.satisfies(self.node) { "Without it" } else { "With it" };
        blocks.line(self.headline(kind)).detail(format!("{choice}{detail}"));
        blocks.remarks([format!("from {}", shown.scores()), format!("to   {}", other.scores())]);
        blocks.remarks(alternative.doubt.map(|doubt| match doubt {
            Why::WithinGap => {
                "The search ended at the gap, so the true price may differ by that.".into()
            }
            _ => format!("The search was {STOPPED}, so the true price may differ."),
        }));
        titles::section(
            blocks,
            "What else would change",
            shown.model,
            self.moves(shown, other),
            most,
        );
    }

    /// The other elements that differ, each once, whatever its stages.
    fn moves(&self, shown: Plan, other: Plan) -> Vec<Mention> {
        let tracks = Tracks::new(shown.model);
        let before = |node| shown.satisfies(node);
        let after = |node| other.satisfies(node);
        let differs_too = |&copy: &NodeId| copy != self.node && before(copy) != after(copy);
        let others = tracks.elements().filter(|track| track.nodes.iter().any(differs_too));
        let change = |track: &Track| {
            Some(Mention { words: tracks.change(track, before, after)?, node: track.last() })
        };
        others.filter_map(change).collect()
    }
}
