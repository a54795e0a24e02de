//! The lines above a diagram: the outcome, the rules that have no shape, and what is left out.

use super::select::Selection;
use super::{Line, MOST_LINES, Style};
use crate::model::{Claim, Item, Realization};
use crate::reason::Outcome;
use crate::report::Subject;
use crate::words::{clipped, counted, grouped};

/// The headline, the objective's values, and then the conflict or the constraints.
pub fn caption(subject: Subject, outcome: &Outcome) -> Vec<Line> {
    let mut lines = vec![Line::new(Style::Name, clipped(&subject.headline(outcome), 100))];
    lines.extend(outcome.realizations.first().and_then(|shown| objective_line(subject, shown)));
    let mut details = details(subject, outcome);
    if details.len() > MOST_LINES + 1 {
        let rest = details.split_off(MOST_LINES);
        details.push(format!("and {} more", grouped(rest.len())));
    }
    lines.extend(details.iter().map(|text| Line::new(Style::Detail, clipped(text, 120))));
    lines
}

fn details(subject: Subject, outcome: &Outcome) -> Vec<String> {
    let mut details = Vec::from_iter(subject.no_optimum(outcome).map(|warning| warning.message));
    if let Some(conflict) = &outcome.conflict {
        let caveat = if conflict.minimal { "" } else { ", though some may not be needed" };
        details.push(format!("In conflict{caveat}:"));
        details.extend(subject.conflict_in_words(conflict).iter().map(|rule| format!("• {rule}")));
    } else {
        let rules = subject.setting.rules.iter();
        let constraints = rules.filter(|rule| matches!(rule.claim, Claim::Constraint(_)));
        details.extend(constraints.map(|rule| subject.rule_in_words(rule)));
    }
    details
}

/// The value of each item in a realization; `None` without an objective.
pub fn objective_line(subject: Subject, shown: &Realization) -> Option<Line> {
    let items = &subject.setting.objective.items;
    if items.is_empty() {
        return None;
    }
    let score = |item: &Item| {
        let value = clipped(&shown.value(item.term).to_string(), 24);
        format!("{} {} = {value}", item.sense.as_str(), clipped(&item.label(), 40))
    };
    let scores: Vec<String> = items.iter().take(MOST_LINES).map(score).collect();
    Some(Line { text: scores.join("  ·  "), style: Style::Detail, key: Some("objective".into()) })
}

/// Says how many of the model's nodes are drawn, unless all are.
pub fn nodes_left_out(selection: &Selection, total: usize) -> Option<Line> {
    let shown = selection.nodes.len();
    let mut text = format!("{} of {} shown", grouped(shown), counted(total, "node"));
    if selection.is_cut {
        text += ": the rest is collapsed, since the model is too large to draw whole";
    }
    (shown < total).then(|| Line::new(Style::Title, text))
}

/// Says how many of the links between those nodes are drawn, unless all are.
pub fn links_left_out(most: usize, total: usize) -> Option<Line> {
    let text = format!("{most} of {} between them shown", counted(total, "relation"));
    (most < total).then(|| Line::new(Style::Title, text))
}
