//! The report's limits: how much of each a plan uses, as words and as a bar.

use std::collections::BTreeMap;

use maud::{Markup, html};
use rustc_hash::FxHashSet;

use super::card;
use super::picker::Texts;
use crate::answer::{Binds, LimitUse, Plan, Solved};
use crate::model::{Demand, Inequality};
use crate::render::html::not_listed;
use crate::render::limits::{MEANING, usage_in};

const MOST_ROWS: usize = 200;

/// A row for each limit that is in force in any of a scenario's plans.
pub struct LimitTable<'a> {
    solved: &'a Solved<'a>,
    rows: Vec<LimitUse>,
    left_out: usize,
}

impl<'a> LimitTable<'a> {
    /// The limits that bind come first.
    pub fn new(solved: &'a Solved<'a>) -> Self {
        let mut rows = Vec::new();
        let mut seen = FxHashSet::default();
        for plan in solved.plans() {
            for (rule, inequality) in solved.setting.limits(&plan) {
                if seen.insert(inequality.demand) {
                    rows.push(plan.limit(rule, inequality, solved.binding.as_ref()));
                }
            }
        }
        let count = rows.len();
        let rows = LimitUse::most_telling(rows, MOST_ROWS);
        Self { solved, left_out: count - rows.len(), rows }
    }

    /// Two texts for each row: its use in a plan, and the length of its bar.
    pub fn texts(&self, plan: Plan) -> Texts {
        if self.rows.is_empty() {
            return Texts::new();
        }
        let in_force = self.solved.setting.limits(&plan).into_iter();
        let in_force: BTreeMap<Demand, Inequality> =
            in_force.map(|(_, limit)| (limit.demand, limit)).collect();
        let mut texts = Texts::new();
        for (index, row) in self.rows.iter().enumerate() {
            let limit = in_force.get(&row.demand);

            let bar = limit.and_then(|limit| percentage(plan, limit));
            texts.push((format!("use{index}"), usage_in(plan, limit)));
            texts.push((format!("bar{index}"), bar.unwrap_or_default()));
        }
        texts
    }

    /// The heading and the table, filled for the first plan. Empty without a limit.
    pub fn html(&self) -> Markup {
        let Some(first) = self.rows.first() else { return html! {} };
        let texts = self.texts(self.solved.plan(0));
        html! {
            h2 { (card::name(self.solved)) ": limits" }
            p.hint {
                "The numbers that the plan has to keep within bounds."
                @if first.binds.is_some() {
                    " " (MEANING) " One with room left can bind too, "
                    "when the better plan needs more than that room."
                }
            }
            div.table { table.limits {
                thead { tr { th { "Limit" } th colspan="3" { "In this plan" } } }
                tbody {
                    @for (limit, [(key, usage), (bar, length)]) in self.rows.iter().zip(texts.as_chunks().0) {
                        tr.binds[limit.binds == Some(Binds::Yes)] {
                            th { (limit.caption) }
                            td data-text=(key) { (usage) }
                            td { span.bar data-bar=(bar) style={ "--used: " (length) } hidden[length.is_empty()] {} }
                            @if limit.binds.is_some() { td { (limit.full_verdict()) } }
                        }
                        "\n"
                    }
                }
            } }
            (not_listed(self.left_out))
        }
    }
}

/// "83%", for an upper limit of which a share can be used. Only a full one has 100.
fn percentage(plan: Plan, limit: &Inequality) -> Option<String> {
    let used = plan.value(limit.used);
    let bound = plan.value(limit.bound);
    let has_share = limit.direction.is_upper() && bound.is_positive() && !used.is_negative();
    has_share.then(|| format!("{}%", (used * &100.into()).div_floor(bound)))
}
