//! The report's limits: how much of each a plan uses, as words and as a bar.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::{Solved, not_listed};
use crate::model::{Demand, Inequality, Realization};
use crate::report::limits::{Limit, binding_first, usage};
use crate::report::markup::xml;
use crate::report::picker::Texts;

const MOST_ROWS: usize = 200;

/// A row for each limit that is in force in any of a scenario's plans.
pub struct LimitTable<'a> {
    solved: &'a Solved<'a>,
    rows: Vec<Limit>,
    left_out: usize,
}

impl<'a> LimitTable<'a> {
    /// Those that bind come first.
    pub fn new(solved: &'a Solved<'a>) -> Self {
        let mut rows = Vec::new();
        let mut seen = FxHashSet::default();
        for plan in &solved.outcome.realizations {
            for (rule, inequality) in solved.subject.setting.limits(plan) {
                if seen.insert(inequality.demand) {
                    rows.push(solved.subject.limit(plan, rule, inequality));
                }
            }
        }
        binding_first(&mut rows, solved.outcome.binding.as_ref());
        let left_out = rows.len().saturating_sub(MOST_ROWS);
        rows.truncate(MOST_ROWS);
        Self { solved, rows, left_out }
    }

    /// Two for each row: its use in a plan, and the length of its bar.
    pub fn texts(&self, plan: &Realization) -> Texts {
        if self.rows.is_empty() {
            return Texts::new();
        }
        let in_force = self.solved.subject.setting.limits(plan).into_iter();
        let in_force: BTreeMap<Demand, Inequality> =
            in_force.map(|(_, limit)| (limit.demand, limit)).collect();
        let mut texts = Texts::new();
        for (index, row) in self.rows.iter().enumerate() {
            let limit = in_force.get(&row.demand);
            let words =
                limit.map(|it| usage(plan.value(it.used), it.direction, plan.value(it.bound)));
            let bar = limit.and_then(|limit| percentage(plan, limit));
            texts.push((format!("use{index}"), words.unwrap_or("does not apply".into())));
            texts.push((format!("bar{index}"), bar.unwrap_or_default()));
        }
        texts
    }

    /// The heading and the table, filled for the first plan. Empty without a limit.
    pub fn html(&self) -> String {
        let Some(plan) = self.solved.outcome.realizations.first().filter(|_| !self.rows.is_empty())
        else {
            return String::new();
        };
        let binding = self.solved.outcome.binding.as_ref();
        let mut rows = String::new();
        for (limit, texts) in self.rows.iter().zip(self.texts(plan).as_chunks().0) {
            let [(use_key, words), (bar_key, length)] = texts;
            let (class, verdict) = match limit.binds(binding) {
                Some(true) => ("binds", "<td><b>yes</b></td>"),
                Some(false) => ("", "<td>no</td>"),
                None if binding.is_some() => ("", "<td class=\"doubt\">not known</td>"),
                None => ("", ""),
            };
            let hidden = if length.is_empty() { " hidden" } else { "" };
            rows += &format!(
                "<tr class=\"{class}\"><th>{}</th><td data-text=\"{use_key}\">{words}</td>\
                 <td><span class=\"bar\" data-bar=\"{bar_key}\" style=\"--used: {length}\"{hidden}></span></td>{verdict}</tr>\n",
                xml(&limit.caption),
            );
        }
        let (head, key) = match binding {
            Some(_) => (
                "<th>Does it bind?</th>",
                " A limit <b>binds</b> if dropping it alone would allow a better plan. One with room left can bind too, when the better plan needs more than that room.",
            ),
            None => ("", ""),
        };
        format!(
            "<h2>{}: limits</h2>\n<p class=\"hint\">The numbers that the plan has to keep within bounds.{key}</p>\n\
             <div class=\"table\"><table class=\"limits\"><thead><tr><th>Limit</th><th colspan=\"2\">In this plan</th>{head}</tr></thead>\
             <tbody>\n{rows}</tbody></table></div>{}\n",
            self.solved.name(),
            not_listed(self.left_out)
        )
    }
}

/// "83%", for an upper limit of which a share can be used. Only a full one has 100.
fn percentage(plan: &Realization, limit: &Inequality) -> Option<String> {
    let used = plan.value(limit.used);
    let bound = plan.value(limit.bound);
    let has_share = limit.direction.is_upper() && bound.is_positive() && !used.is_negative();
    has_share.then(|| format!("{}%", (used * &100.into()).div_floor(bound)))
}
