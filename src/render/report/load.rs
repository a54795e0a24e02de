//! How much of each limit a plan uses, as words and as a bar. The limits of nested loops are a grid.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Texts, keyed};
use crate::answer::{Binds, LimitGrid, LimitUse, Plan, Solved};
use crate::model::{Demand, Inequality};
use crate::render::limits::usage_in;
use crate::render::{Align, Blocks, Form, Table, Text, Tone, faint};
use crate::words::counted;

const MOST_LISTED: usize = 200;
const MOST_IN_GRID: usize = 1000;
const MOST_COLUMNS: usize = 24;
const MEANING: &str = "A limit binds if the plan could be better without it. One with room left can \
    bind too, when the better plan needs more than that room.";
const OPEN: &str = " Where one “may bind”, the effort ended before that was settled.";

/// The limits that are in force in any of a scenario's plans.
pub struct Load<'a> {
    solved: &'a Solved<'a>,
    /// Those of the grids, and then the others, those that bind first.
    limits: Vec<LimitUse>,
    in_grids: usize,
    left_out: usize,
}

impl<'a> Load<'a> {
    /// Chooses the limits that there is room for.
    pub fn new(solved: &'a Solved) -> Self {
        let mut all = Vec::new();
        let mut seen = FxHashSet::default();
        for plan in solved.plans() {
            for (rule, inequality) in solved.setting.limits(&plan) {
                if seen.insert(inequality.demand) {
                    all.push(plan.limit(rule, inequality, solved.binding.as_ref()));
                }
            }
        }
        let count = all.len();
        let mut grids = LimitGrid::all(solved.model(), &all);
        grids.retain(|grid| grid.cells.len() <= MOST_IN_GRID && grid.columns.len() <= MOST_COLUMNS);
        let gridded =
            FxHashSet::from_iter(grids.iter().flat_map(|it| it.cells.values()).map(|it| it.demand));
        let (mut limits, mut others): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|it| gridded.contains(&it.demand));
        let in_grids = limits.len();
        // The range of each cell of a matrix would hide the limits that someone chose.
        others.retain(|limit| !limit.is_routine || limit.binds == Some(Binds::Yes));
        limits.extend(LimitUse::most_telling(others, MOST_LISTED));
        Self { solved, left_out: count - limits.len(), limits, in_grids }
    }

    /// Two texts for each limit: its use in a plan, and the length of its bar.
    pub fn texts(&self, plan: Plan) -> Texts {
        if self.limits.is_empty() {
            return Texts::new();
        }
        let in_force = self.solved.setting.limits(&plan).into_iter();
        let in_force = BTreeMap::from_iter(in_force.map(|(_, limit)| (limit.demand, limit)));
        let mut texts = Texts::new();
        for (index, limit) in self.limits.iter().enumerate() {
            let limit = in_force.get(&limit.demand);
            let bar = limit.and_then(|limit| percentage(plan, limit));
            texts.push((format!("use{index}"), usage_in(plan, limit)));
            texts.push((format!("bar{index}"), bar.unwrap_or_default()));
        }
        texts
    }

    /// The grids and the list, as they are in one plan.
    pub fn blocks(&self, plan: Plan) -> Blocks {
        let mut blocks = Blocks::default();
        let Some(first) = self.limits.first() else { return blocks };
        let texts = self.texts(plan);
        let cell = |(limit, [usage, bar]): (&LimitUse, &[(String, String); 2])| {
            let tone = if limit.binds == Some(Binds::Yes) { Tone::Doubt } else { Tone::Plain };
            let bar = keyed(tone, bar.clone()).shaped(Form::Bar);
            (limit.demand, keyed(Tone::Plain, usage.clone()) + bar)
        };
        let cells: FxHashMap<Demand, Text> =
            self.limits.iter().zip(texts.as_chunks().0).map(cell).collect();

        blocks.heading("Limits");
        let (gridded, listed) = self.limits.split_at(self.in_grids);
        for grid in LimitGrid::all(plan.model, gridded) {
            let mut table =
                Table::with_head(&[Align::Left], [&grid.caption].into_iter().chain(&grid.columns));
            for (row, name) in grid.rows.iter().enumerate() {
                let cell = |column| {
                    let limit = grid.cells.get(&[row, column])?;
                    Some(cells[&limit.demand].clone() + limit.verdict().below())
                };
                let own = (0..grid.columns.len()).map(|column| cell(column).unwrap_or_default());
                table.row([name.into()].into_iter().chain(own));
            }
            blocks.table(table);
        }
        let head =
            ["Limit", "In this plan"].into_iter().chain(first.binds.map(|_| "Does it bind?"));
        let mut table = Table::with_head(&[Align::Left], head);
        for limit in listed {
            let verdict = limit.binds.map(|_| limit.full_verdict());
            table.row(
                [Text::from(&limit.caption), cells[&limit.demand].clone()]
                    .into_iter()
                    .chain(verdict),
            );
        }
        if !listed.is_empty() {
            blocks.table(table);
        }
        let left_out = counted(self.left_out, "less telling limit");
        blocks.remarks(
            (self.left_out > 0)
                .then(|| format!("Not listed: {left_out}. The plan keeps them all.")),
        );
        if first.binds.is_some() {
            let is_any_open = self.limits.iter().any(|limit| limit.binds == Some(Binds::Maybe));
            blocks.line(faint(MEANING) + faint(if is_any_open { OPEN } else { "" }));
        }
        blocks
    }
}

/// "83%", for an upper limit of which a share can be used. Only a full one has 100.
fn percentage(plan: Plan, limit: &Inequality) -> Option<String> {
    let used = plan.value(limit.used);
    let bound = plan.value(limit.bound);
    let has_share = limit.direction.is_upper() && bound.is_positive() && !used.is_negative();
    has_share.then(|| format!("{}%", (used * &100.into()).div_floor(bound)))
}
