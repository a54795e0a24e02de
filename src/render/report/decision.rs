//! The decision: the plan in a sentence and a few figures, how sure that is, and what has changed.

use super::vocabulary::{Vocabulary, items};
use super::{Texts, keyed};
use crate::answer::{Binds, Cited, Clash, Plan, Solved};
use crate::engine::Proof;
use crate::figures::amount;
use crate::model::{Meaning, NamespaceId, Role, TermId};
use crate::render::status::aim;
use crate::render::{Align, Blocks, Look, Table, Text, Tone, bold, faint};
use crate::words::{counted, grouped, sentence};

const MOST_FIGURES: usize = 6;
/// The most tasks, requirements or limits that are named here.
const MOST_NAMED: usize = 8;
const MOST_RULES: usize = 20;
const MOST_CHANGES: usize = 50;

/// One scenario's outcome in brief.
pub struct Decision<'a> {
    solved: &'a Solved<'a>,
    vocabulary: &'a Vocabulary<'a>,
    /// The position of the plan that is shown.
    shown: usize,
    figures: Vec<Figure>,
}

/// One of the headline numbers.
struct Figure {
    label: Text,
    term: TermId,
}

impl<'a> Decision<'a> {
    /// Finds the figures that tell the most.
    pub fn new(solved: &'a Solved, vocabulary: &'a Vocabulary, shown: usize) -> Self {
        let model = solved.model();
        let objective = &solved.setting.objective;
        let is_ever_set = |term| solved.plans().any(|plan| !plan.value(term).is_zero());
        let is_stated = objective.span.is_some() || model.requested_objective.is_some();
        let mut items = Vec::from_iter(&objective.items);
        if !is_stated {
            // The counts of the default objective are in the sentence already.
            items.truncate(1);
            items.retain(|item| is_ever_set(item.term));
        }
        let mut figures = Vec::new();
        for item in items {
            let label = Text::from(vocabulary.measure(item))
                + faint(vocabulary.gloss(item)).below()
                + faint(aim(item)).below();
            figures.push(Figure { label, term: item.term });
        }
        for (symbol, term) in solved.setting.values() {
            let symbol = &model.symbols[symbol];
            let is_own = model.instances[symbol.instance].namespace == NamespaceId::ROOT;
            let is_total = symbol.meaning == Meaning::Attribute && symbol.span.is_some();
            let is_new = figures.len() < MOST_FIGURES && figures.iter().all(|it| it.term != term);
            if is_own && is_total && symbol.family.is_none() && is_new && is_ever_set(term) {
                let label =
                    Text::from(vocabulary.attribute(&symbol.name)) + faint("in total").below();
                figures.push(Figure { label, term });
            }
        }
        Self { solved, vocabulary, shown, figures }
    }

    /// The sentence, and then each figure.
    pub fn texts(&self, plan: Plan) -> Texts {
        let figure = |(index, figure): (usize, &Figure)| {
            let value =
                plan.model.terms.notation(figure.term).write(amount, plan.value(figure.term));
            (format!("figure{index}"), value)
        };
        let figures = self.figures.iter().enumerate().map(figure);
        [("sentence".into(), self.sentence(plan))].into_iter().chain(figures).collect()
    }

    /// All of it, under the scenario's name.
    pub fn blocks(&self) -> Blocks {
        let solved = self.solved;
        let mut blocks = Blocks::default();
        if let Some(name) = solved.setting.name() {
            let title = solved.setting.title().map(|title| Text::from(": ") + title);
            blocks.line(Text::from("In the scenario ") + bold(name) + title.unwrap_or_default());
        }
        if let Some(overrides) = solved.overrides_note() {
            blocks.line(Tone::Doubt.text(overrides));
        }
        blocks.append(self.outcome());
        if solved.has_one_plan() {
            self.highlights(&mut blocks, solved.plan(0));
        }
        blocks
    }

    /// The sentence, the figures and how sure they are; or the rules that leave no plan.
    pub fn outcome(&self) -> Blocks {
        let solved = self.solved;
        let mut blocks = Blocks::default();
        if let Some(clash) = solved.clash() {
            self.clash(&mut blocks, clash);
            return blocks;
        }
        let certainty = solved.tone().text(solved.in_plain_words() + ".");
        if !solved.has_plans() || solved.is_vacuous() {
            blocks.line(certainty.bold());
            return blocks;
        }
        let mut texts =
            self.texts(solved.plan(self.shown)).into_iter().map(|it| keyed(Tone::Plain, it));
        blocks.line(texts.next().unwrap_or_default().bold());
        let mut table = Table { look: Look::Figures, ..Table::new(&[Align::Left, Align::Right]) };
        for (figure, value) in self.figures.iter().zip(texts) {
            table.row([figure.label.clone(), value]);
        }
        if !table.rows.is_empty() {
            blocks.table(table);
        }
        let proof = match solved.proof() {
            Some(Proof::Exact) => " That is proved exactly.",
            Some(Proof::Numeric) => {
                " That is proved in floating point; the plan's own numbers are exact."
            }
            None => "",
        };
        blocks.line(certainty + faint(proof));
        blocks
    }

    /// "Do 19 of 40 tasks over 4 stages, and meet 3 of 5 requirements."
    fn sentence(&self, plan: Plan) -> String {
        let tracks = self.vocabulary.tracks;
        let share = |role, noun| {
            let all = tracks.with_role(role).count();
            match tracks.with_role(role).filter(|track| plan.satisfies(track.last())).count() {
                _ if all == 0 => None,
                1 if all == 1 => Some(format!("the one {noun}")),
                count if count == all => Some(format!("all {}", counted(all, noun))),
                count => Some(format!("{} of {}", grouped(count), counted(all, noun))),
            }
        };
        let stages = match &tracks.timelines[..] {
            [only] => format!(" over {}", counted(only.stages.len(), "stage")),
            _ => String::new(),
        };
        match [share(Role::Task, "task"), share(Role::Requirement, "requirement")] {
            [Some(tasks), Some(met)] => format!("Do {tasks}{stages}, and meet {met}."),
            [Some(tasks), None] => format!("Do {tasks}{stages}."),
            [None, Some(met)] => format!("Meet {met}."),
            [None, None] => "Take the values below.".into(),
        }
    }

    /// What a meeting asks first of one plan.
    fn highlights(&self, blocks: &mut Blocks, plan: Plan) {
        let vocabulary = self.vocabulary;
        let captions = |role, state| {
            let all = vocabulary.tracks.with_role(role).map(|track| track.last());
            Vec::from_iter(
                all.filter(|&it| plan.satisfies(it) == state).map(|it| vocabulary.caption(it)),
            )
        };
        let mut to_do = captions(Role::Task, true);
        if to_do.len() > MOST_NAMED {
            to_do.clear();
        }
        let limits = self.solved.chosen_limits(Binds::Yes);
        let mut binding = Vec::from_iter(limits.into_iter().map(|limit| limit.caption));
        let has_room = (1..MOST_NAMED).contains(&binding.len());
        if has_room && !self.solved.chosen_limits(Binds::Maybe).is_empty() {
            binding.push("perhaps others".into());
        }
        let lines = [
            ("To do: ", to_do),
            ("Given up: ", captions(Role::Requirement, false)),
            ("It assumes: ", captions(Role::Assumption, true)),
            ("Held back by: ", binding),
        ];
        for (lead, names) in lines.into_iter().filter(|(_, names)| !names.is_empty()) {
            blocks.line(Text::from(lead) + items(names, MOST_NAMED));
        }
        if let Some(changes) = vocabulary.elements.changes_since(plan) {
            let lines = vocabulary.differences(&changes, MOST_CHANGES);
            blocks.heading("Since the earlier plan");
            blocks.line(if changes.is_empty() { "Nothing has changed.".into() } else { lines });
        }
    }

    fn clash(&self, blocks: &mut Blocks, clash: Clash) {
        blocks.line(Tone::Bad.text(self.solved.in_plain_words()).bold());
        blocks.list(clash.in_words(), MOST_RULES).remarks(clash.doubt().map(sentence));
        let mut ways = Vec::new();
        for repair in self.solved.repairs() {
            ways.extend(
                repair
                    .enough_words()
                    .map(|it| Text::from("Loosen ") + bold(it) + ". That is enough for a plan."),
            );
            let action = repair.action(|rule: Cited| format!("“{}”", rule.in_words()));
            ways.push(format!("{} Then: {}.", sentence(&action), repair.then.gist()).into());
        }
        if !ways.is_empty() {
            blocks.heading("The smallest ways out").list(ways, usize::MAX);
        }
    }
}
