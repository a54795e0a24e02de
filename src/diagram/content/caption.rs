//! The lines above a diagram: the outcome, the limits or the conflict, and what is left out.

use super::Draft;
use super::select::Selection;
use super::varying::Value;
use crate::answer::{Binds, LimitUse, Plan};
use crate::diagram::{Caption, Course, Line, Style};
use crate::model::{Claim, Mode, Rule};
use crate::words::{capitalized, counted, grouped, shortened, with_figures};

/// The most objectives, limits or rules.
const MOST_LISTED: usize = 12;
const LONGEST_RULE: usize = 110;

impl Draft<'_> {
    pub(super) fn caption(&mut self, selection: &Selection) -> Caption {
        let mut caption = Caption {
            headline: shortened(&self.headline(), 120),
            scores: Vec::new(),
            rules: Vec::new(),
            notes: Vec::new(),
            cut: None,
        };
        let mut notes = Vec::from_iter(self.solved.no_optimum().map(|it| it.message));
        notes.extend(self.solved.proof_note().map(String::from));
        if let Some(plan) = self.plan() {
            caption.scores = self.scores(plan, &mut notes);
            caption.rules = self.limits(plan, &mut notes);
        }
        if let Some(clash) = self.solved.clash() {
            notes.extend(clash.doubt().map(String::from));
            caption.scores = vec![Line::new(Style::Title, capitalized(&clash.claim()) + ":")];
            let rules = clash.in_words();
            let line = |rule: &String| format!("• {}", shortened(rule, LONGEST_RULE));
            let lines = rules.iter().take(MOST_LISTED).map(line);
            caption.rules = lines.map(|text| Line::new(Style::Detail, text)).collect();
            notes.extend(more(rules.len(), "more rule", "in the conflict"));
        }
        let overrides = self.solved.overrides_note();
        caption.scores.splice(
            0..0,
            overrides.map(|it| Line::new(Style::Score, shortened(&it, LONGEST_RULE))),
        );
        let part = self.part(selection);
        caption.cut = part.clone().filter(|_| selection.is_cut);
        notes.extend(part);
        notes.extend(self.links_left_out());
        let note = |text: String| Line::new(Style::Detail, shortened(&text, 160));
        caption.notes = notes.into_iter().map(note).collect();
        caption
    }

    /// "meeting, scenario Broke: unrealizable".
    fn headline(&self) -> String {
        let solved = self.solved;
        let scenario =
            solved.setting.name().map_or(String::new(), |name| format!(", scenario {name}"));
        let is_one_of_many = !solved.stopped && (solved.realizations.len() > 1 || solved.limited);
        let more = if is_one_of_many { ", one of several" } else { "" };
        format!(
            "{}{scenario}: {}{more}",
            self.model().sources.root().stem(),
            solved.verdict().words()
        )
    }

    fn scores(&mut self, plan: Plan, notes: &mut Vec<String>) -> Vec<Line> {
        let objective = &self.solved.setting.objective;
        if objective.mode != Mode::Lex
            && (self.solved.realizations.len() > 1 || self.solved.limited)
        {
            notes.push("one point of a trade-off: others may be better in some objective".into());
        }
        notes.extend(more(objective.items.len(), "more objective", "not listed"));
        let items = objective.items.iter().take(MOST_LISTED);
        let lines = items.map(|item| {
            let before = format!("{} {} = ", item.sense.as_str(), shortened(&item.label(), 40));
            self.varying.line(Style::Title, Value::after(before, item.term), plan)
        });
        lines.collect()
    }

    /// The limits of constraints; a prerequisite's is in its shape. If they are many, those that bind come first.
    fn limits(&mut self, plan: Plan, notes: &mut Vec<String>) -> Vec<Line> {
        let is_constraint = |rule: &Rule| matches!(rule.claim, Claim::Constraint(_));

        let mut limits = plan.limits(self.solved.binding.as_ref());
        limits.retain(|limit| is_constraint(&limit.rule));
        let mut with_limits = Vec::from_iter(limits.iter().map(|limit| limit.rule));
        with_limits.dedup();
        if limits.len() > MOST_LISTED {
            let count = limits.len();
            limits = LimitUse::most_telling(limits, MOST_LISTED);
            notes.push(format!("{} not listed", counted(count - limits.len(), "more limit")));
        }
        let terms = &self.model().terms;
        let constraints = self.solved.setting.rules.iter().filter(|rule| is_constraint(rule));
        let all = constraints
            .filter(|rule| rule.formula().is_some_and(|it| terms.constant(it).is_none()));
        match all.count().saturating_sub(with_limits.len()) {
            0 => {}
            count => notes.push(format!("{} not drawn", counted(count, "constraint"))),
        }
        let lines = limits.iter().map(|limit| {
            let caption = shortened(&limit.caption, LONGEST_RULE);
            let style = if limit.binds == Some(Binds::Yes) { Style::Score } else { Style::Detail };
            let verdict = Some(limit.verdict().words()).filter(|it| !it.is_empty());
            let mut text = with_figures(&caption, &limit.usage());
            text.extend(verdict.map(|verdict| format!(", {verdict}")));
            Line { key: Some(self.varying.limit(caption, limit.demand)), ..Line::new(style, text) }
        });
        lines.collect()
    }

    /// How many of the model's nodes are drawn, unless all are.
    fn part(&self, selection: &Selection) -> Option<String> {
        let total = self.merged.tracks.all.len();
        let reason = if selection.is_cut {
            ": the model is too large to draw whole"
        } else if self.view.is_plan
            && self.plan().is_some()
            && !self.shapes.iter().any(|it| it.is_unused)
        {
            ", and none that is denied"
        } else {
            ""
        };
        let text =
            format!("{} of {} shown{reason}", grouped(self.shapes.len()), counted(total, "node"));
        (self.shapes.len() < total).then_some(text)
    }

    fn links_left_out(&self) -> Vec<String> {
        let waiting = self.links.iter().filter(|link| link.course == Course::OnSelection);
        let (to_scores, relations): (Vec<_>, Vec<_>) =
            waiting.partition(|it| it.kind.leads_to_score());
        let counts =
            [(relations.len(), "more relation", ""), (to_scores.len(), "link", " to scores")];
        let note = |(count, noun, to)| {
            format!(
                "{}{to}: a report or the editor shows those of a selected element",
                counted(count, noun)
            )
        };
        counts.into_iter().filter(|(count, ..)| *count > 0).map(note).collect()
    }
}

/// "3 more objectives not listed", for those past the most that are listed.
fn more(count: usize, noun: &str, rest: &str) -> Option<String> {
    (count > MOST_LISTED).then(|| format!("{} {rest}", counted(count - MOST_LISTED, noun)))
}
