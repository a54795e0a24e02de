//! The report's tasks in groups by a text attribute, with the subtotals of `solve --by`.

use std::collections::{BTreeMap, BTreeSet};

use maud::{Markup, html};
use rustc_hash::{FxHashMap, FxHashSet};

use super::card;
use super::picker::Texts;
use crate::answer::{Amounts, Group, Grouping, Groups, Period, Plan, Solved};
use crate::figures::amount;
use crate::model::tracks::{Track, Tracks};
use crate::model::{Meaning, Model, NodeId, Role, TextId};
use crate::render::html::{is_address, linked, not_listed};
use crate::words::{grouped, single_spaced};

/// The most attributes to choose from, and the most groups of one that is offered unasked.
const MOST_GROUPINGS: usize = 4;
const MOST_GROUPS: usize = 30;
const MOST_ROWS: usize = 200;
const MOST_COLUMNS: usize = 12;
/// With more tasks than this, a table only counts them.
const MOST_TASKS: usize = 500;

/// The grouping that was asked for, and then the text attributes that sort the tasks into a few groups.
pub fn groupings(model: &Model, asked: Option<Grouping>) -> Vec<Grouping> {
    let mut names = model.attribute_names(Meaning::TextAttribute);
    names.retain(|&name| asked.as_ref().is_none_or(|asked| asked.attribute != name));
    let useful = names.into_iter().filter(|name| makes_groups(model, name));
    let offered = useful.filter_map(|name| Grouping::new(model, name).ok());
    asked.into_iter().chain(offered).take(MOST_GROUPINGS).collect()
}

/// A note or a link is a text attribute too, but each task has its own.
fn makes_groups(model: &Model, attribute: &str) -> bool {
    let texts = model.with_role(Role::Task).map(|task| model.text_of(task, attribute));
    let labels = texts.filter(|text| text.class != TextId::EMPTY && !is_address(&text.spelling));
    let classes = Vec::from_iter(labels.map(|text| text.class));
    let count = FxHashSet::from_iter(&classes).len();
    count <= MOST_GROUPS && count < classes.len()
}

/// A row for each group that any of a scenario's plans has, and one for each period's total.
pub struct GroupTable<'a> {
    solved: &'a Solved<'a>,
    tracks: &'a Tracks<'a>,
    by: &'a Grouping,
    /// Its place among the groupings, which keeps the keys of its texts apart from theirs.
    index: usize,
    rows: Vec<GroupRow<'a>>,
    columns: Vec<&'a str>,
    left_out: usize,
    /// Whether a subtotal holds more than its tasks.
    counts_others: bool,
}

struct GroupRow<'a> {
    period: Period,
    /// `None` for the total.
    group: Option<String>,
    /// The tasks that some plan lists here, by their copy in this period.
    tasks: BTreeMap<NodeId, &'a Track>,
}

impl<'a> GroupTable<'a> {
    /// Finds the rows and columns that any of the plans needs.
    pub fn new(
        solved: &'a Solved<'a>,
        tracks: &'a Tracks<'a>,
        by: &'a Grouping,
        index: usize,
    ) -> Self {
        let periods = Period::all(tracks);
        let mut found = FxHashMap::<(usize, String), BTreeMap<NodeId, &Track>>::default();
        let mut others = BTreeSet::new();
        let mut names = FxHashSet::default();
        for plan in solved.plans() {
            let groups = Groups::new(plan, tracks, Some(by));
            for (position, &period) in periods.iter().enumerate() {
                for group in groups.of(period) {
                    for task in &group.tasks {
                        let tasks = found.entry((position, group.name.clone())).or_default();
                        tasks.insert(task.node, task.track);
                        names.extend(plan.attributes(task.node).map(|(name, _)| name));
                    }
                    let counted = group.others.iter().filter(|(_, amount)| !amount.is_zero());
                    others.extend(counted.map(|(&name, _)| (position, group.name.clone(), name)));
                }
            }
        }
        let mut columns = solved.model().in_declared_order(names);
        columns.truncate(MOST_COLUMNS);
        others.retain(|(.., name)| columns.contains(name));
        let counts_others = !others.is_empty();
        for (position, group, _) in others {
            found.entry((position, group)).or_default();
        }
        let mut found = Vec::from_iter(found);
        found.sort_by_cached_key(|((position, name), _)| (*position, by.rank(name)));
        let left_out = found.len().saturating_sub(MOST_ROWS);
        let mut rows = Vec::new();
        let mut found = found.into_iter().take(MOST_ROWS).peekable();
        while let Some(((position, name), tasks)) = found.next() {
            let period = periods[position];
            rows.push(GroupRow { period, group: Some(name), tasks });
            if found.peek().is_none_or(|((next, _), _)| *next != position) {
                rows.push(GroupRow { period, group: None, tasks: BTreeMap::new() });
            }
        }
        Self { solved, tracks, by, index, rows, columns, left_out, counts_others }
    }

    /// Row by row: how many tasks a plan has there, and its subtotals.
    pub fn texts(&self, plan: Plan) -> Texts {
        let groups = Groups::new(plan, self.tracks, Some(self.by));
        let mut cells = Vec::new();
        for rows in self.rows.chunk_by(|a, b| a.period == b.period) {
            let all = groups.of(rows[0].period);
            for row in rows {
                let is_meant =
                    |group: &&Group| row.group.as_ref().is_none_or(|it| *it == group.name);
                let meant = Vec::from_iter(all.iter().copied().filter(is_meant));
                let sums: Amounts = plan.subtotals(&meant, &self.columns);
                cells.push(grouped(meant.iter().map(|group| group.tasks.len()).sum::<usize>()));
                cells.extend(self.columns.iter().map(|name| amount(&sums[name])));
            }
        }
        let key = |cell| format!("by{}-{cell}", self.index);
        cells.into_iter().enumerate().map(|(cell, text)| (key(cell), text)).collect()
    }

    /// The table, filled for the first plan.
    fn html(&self) -> Markup {
        let plan = self.solved.plan(0);
        let names_tasks = self.rows.iter().map(|row| row.tasks.len()).sum::<usize>() <= MOST_TASKS;
        let texts = self.texts(plan);
        html! {
            div.table { table.groups {
                thead { tr {
                    th { (self.by.attribute) }
                    @for name in ["Tasks"].iter().chain(&self.columns) { th.number { (name) } }
                    @if names_tasks { th { "To do" } }
                } }
                tbody { @for (row, cells) in self.rows.iter().zip(texts.chunks(1 + self.columns.len())) {
                    tr.total[row.group.is_none()] {
                        th { (self.heading(row)) }
                        @for (key, text) in cells { td.number data-text=(key) { (text) } }
                        @if names_tasks {
                            td.tasks { @for (&node, track) in &row.tasks { (self.task(plan, node, track)) " " } }
                        }
                    }
                    "\n"
                } }
            } }
            @if self.counts_others {
                p.hint { "The sums also count what goals, and tasks that are not done, add." }
            }
            (not_listed(self.left_out))
        }
    }

    /// "Web", "Total"; with stages "r1: Web", "r1: subtotal".
    fn heading(&self, row: &GroupRow) -> Markup {
        let timelines = &self.tracks.timelines;
        let total = if timelines.is_empty() { "Total" } else { "subtotal" };
        let stage =
            row.period.timeline.map(|index| &*timelines[index].stages[row.period.stage].name);
        html! {
            @if !timelines.is_empty() { (stage.unwrap_or("In no stage")) ": " }
            (linked(row.group.as_deref().unwrap_or(total)))
        }
    }

    /// A task, which shows only in the plans that have it from this copy on.
    fn task(&self, plan: Plan, node: NodeId, track: &Track) -> Markup {
        let earlier = Vec::from_iter(track.nodes.iter().take_while(|&&copy| copy != node));
        let is_new = plan.satisfies(node) && !earlier.iter().any(|&&copy| plan.satisfies(copy));
        let without = Vec::from_iter(earlier.iter().map(|copy| copy.index().to_string()));
        let name = self.tracks.label(track);
        let title = plan.model.title(node).map(single_spaced).filter(|title| !title.is_empty());
        html! {
            span data-with=(node.index()) data-without=(without.join(" ")) title=(name) hidden[!is_new] {
                (linked(title.as_ref().unwrap_or(&name)))
            }
        }
    }
}

/// A scenario's tables under one heading, with a switch if there are several. Empty if no plan has a task.
pub fn section(solved: &Solved, tables: &[GroupTable]) -> Markup {
    html! {
        @if tables.iter().any(|table| !table.rows.is_empty()) {
            h2 {
                (card::name(solved)) ": tasks by "
                @if let [only] = tables {
                    (only.by.attribute)
                } @else {
                    select.grouping aria-label="Group by" {
                        @for table in tables { option { (table.by.attribute) } }
                    }
                }
            }
            @for table in tables { div data-grouping=(table.index) { (table.html()) } }
        }
    }
}
