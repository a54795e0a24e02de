//! The lines above a diagram: the outcome, the limits or the conflict, and what is left out.

use super::Draft;
use super::select::Selection;
use super::varying::Value;
use crate::model::{Claim, Mode, Realization, Rule};
use crate::report::diagram::{Caption, Course, Diagram, Line, Style};
use crate::report::limits::binding_first;
use crate::words::{counted, grouped, shortened};

/// The most objectives, limits or rules.
const MOST_LISTED: usize = 12;
const LONGEST_RULE: usize = 110;

impl Diagram {
    /// Adds a line under the headline, on what the outcome rests on besides the model's text.
    pub fn qualify(&mut self, text: &str) {
        self.caption.scores.insert(0, Line::new(Style::Score, shortened(text, LONGEST_RULE)));
    }
}

impl Draft<'_> {
    pub(super) fn caption(&mut self, selection: &Selection) -> Caption {
        let mut caption = Caption {
            headline: shortened(&self.subject.headline(self.outcome), 100),
            scores: Vec::new(),
            rules: Vec::new(),
            notes: Vec::new(),
            cut: None,
        };
        let mut notes = Vec::from_iter(self.subject.no_optimum(self.outcome).map(|it| it.message));
        if let Some(plan) = self.realization() {
            caption.scores = self.scores(plan, &mut notes);
            caption.rules = self.limits(plan, &mut notes);
        }
        if let Some(conflict) = &self.outcome.conflict {
            let caveat = if conflict.minimal { "" } else { ", though some may not be needed" };
            caption.scores =
                vec![Line::new(Style::Title, format!("These cannot all hold{caveat}:"))];
            let rules = self.subject.conflict_in_words(conflict);
            let line = |rule: &String| format!("• {}", shortened(rule, LONGEST_RULE));
            let lines = rules.iter().take(MOST_LISTED).map(line);
            caption.rules = lines.map(|text| Line::new(Style::Detail, text)).collect();
            notes.extend(more(rules.len(), "more rule", "in the conflict"));
        }
        let part = self.part(selection);
        caption.cut = part.clone().filter(|_| selection.is_cut);
        notes.extend(part);
        notes.extend(self.links_left_out());
        let note = |text: String| Line::new(Style::Detail, shortened(&text, 160));
        caption.notes = notes.into_iter().map(note).collect();
        caption
    }

    fn scores(&mut self, plan: &Realization, notes: &mut Vec<String>) -> Vec<Line> {
        let objective = &self.subject.setting.objective;
        if objective.mode != Mode::Lex
            && (self.outcome.realizations.len() > 1 || self.outcome.limited)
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

    /// Those of constraints; a prerequisite's is in its shape. If they are many, those that bind come first.
    fn limits(&mut self, plan: &Realization, notes: &mut Vec<String>) -> Vec<Line> {
        let is_constraint = |rule: &Rule| matches!(rule.claim, Claim::Constraint(_));
        let binding = self.outcome.binding.as_ref();
        let mut limits = self.subject.limits(plan);
        limits.retain(|limit| is_constraint(&limit.rule));
        if limits.len() > MOST_LISTED {
            binding_first(&mut limits, binding);
        }
        notes.extend(more(limits.len(), "more limit", "not listed"));
        let terms = &self.model().terms;
        let constraints = self.subject.setting.rules.iter().filter(|rule| is_constraint(rule));
        let all = constraints
            .filter(|rule| rule.formula().is_some_and(|it| terms.constant(it).is_none()));
        let mut with_limits = Vec::from_iter(limits.iter().map(|limit| limit.rule));
        with_limits.dedup();
        match all.count().saturating_sub(with_limits.len()) {
            0 => {}
            count => notes.push(format!("{} not drawn", counted(count, "constraint"))),
        }
        let lines = limits.iter().take(MOST_LISTED).map(|limit| {
            let caption = shortened(&limit.caption, LONGEST_RULE);
            let (style, mark) = match limit.binds(binding) {
                Some(true) => (Style::Score, ", binds"),
                None if binding.is_some() => (Style::Detail, ", may bind"),
                _ => (Style::Detail, ""),
            };
            let text = format!("{caption}: {}{mark}", limit.usage());
            Line { text, style, key: Some(self.varying.limit(caption, limit.demand)) }
        });
        lines.collect()
    }

    /// How many of the model's nodes are drawn, unless all are.
    fn part(&self, selection: &Selection) -> Option<String> {
        let total = self.merged.tracks.all.len();
        let reason = if selection.is_cut {
            ": the model is too large to draw whole"
        } else if self.view.is_plan
            && self.realization().is_some()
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

/// "3 more limits not listed", for those past the most that are listed.
fn more(count: usize, noun: &str, rest: &str) -> Option<String> {
    (count > MOST_LISTED).then(|| format!("{} {rest}", counted(count - MOST_LISTED, noun)))
}
