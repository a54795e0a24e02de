//! The report's tasks in groups by a text attribute, with the subtotals of `solve --by`.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Solved, not_listed};
use crate::model::tracks::{Track, Tracks};
use crate::model::{Meaning, Model, NodeId, Realization, Role, TextId};
use crate::report::groups::{Amounts, Group, Grouping, Groups, Period};
use crate::report::limits::amount;
use crate::report::markup::{is_address, linked, xml};
use crate::report::picker::Texts;
use crate::words::{grouped, single_spaced};

/// The most attributes to choose from, and the most groups of one that is offered unasked.
const MOST_GROUPINGS: usize = 4;
const MOST_GROUPS: usize = 30;
const MOST_ROWS: usize = 200;
const MOST_COLUMNS: usize = 12;
/// With more tasks than this, a table only counts them.
const MOST_TASKS: usize = 500;

/// The one that was asked for, and then the text attributes that sort the tasks into a few groups.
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
    rows: Vec<Row<'a>>,
    columns: Vec<&'a str>,
    left_out: usize,
    /// Whether a subtotal holds more than its tasks.
    counts_others: bool,
}

struct Row<'a> {
    period: Period,
    /// `None` for the total.
    group: Option<String>,
    /// The tasks that some plan lists here, by their copy in this period.
    tasks: BTreeMap<NodeId, &'a Track>,
}

impl<'a> GroupTable<'a> {
    /// Goes through all the plans.
    pub fn new(
        solved: &'a Solved<'a>,
        tracks: &'a Tracks<'a>,
        by: &'a Grouping,
        index: usize,
    ) -> Self {
        let subject = solved.subject;
        let periods = Period::all(tracks);
        let mut found = FxHashMap::<(usize, String), BTreeMap<NodeId, &Track>>::default();
        let mut others = BTreeSet::new();
        let mut columns = Vec::new();
        for plan in &solved.outcome.realizations {
            let groups = Groups::new(subject, tracks, plan, Some(by));
            for (position, &period) in periods.iter().enumerate() {
                for group in groups.of(period) {
                    for task in &group.tasks {
                        let tasks = found.entry((position, group.name.clone())).or_default();
                        tasks.insert(task.node, task.track);
                        for (name, _) in subject.attributes(plan, task.node) {
                            if columns.len() < MOST_COLUMNS && !columns.contains(&name) {
                                columns.push(name);
                            }
                        }
                    }
                    let counted = group.others.iter().filter(|(_, amount)| !amount.is_zero());
                    others.extend(counted.map(|(&name, _)| (position, group.name.clone(), name)));
                }
            }
        }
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
            rows.push(Row { period, group: Some(name), tasks });
            if found.peek().is_none_or(|((next, _), _)| *next != position) {
                rows.push(Row { period, group: None, tasks: BTreeMap::new() });
            }
        }
        Self { solved, tracks, by, index, rows, columns, left_out, counts_others }
    }

    /// Row by row: how many tasks a plan has there, and its subtotals.
    pub fn texts(&self, plan: &Realization) -> Texts {
        let subject = self.solved.subject;
        let groups = Groups::new(subject, self.tracks, plan, Some(self.by));
        let mut cells = Vec::new();
        for rows in self.rows.chunk_by(|a, b| a.period == b.period) {
            let all = groups.of(rows[0].period);
            for row in rows {
                let is_meant =
                    |group: &&Group| row.group.as_ref().is_none_or(|it| *it == group.name);
                let meant = Vec::from_iter(all.iter().copied().filter(is_meant));
                let sums: Amounts = subject.subtotals(plan, &meant, &self.columns);
                cells.push(grouped(meant.iter().map(|group| group.tasks.len()).sum::<usize>()));
                cells.extend(self.columns.iter().map(|name| amount(&sums[name])));
            }
        }
        let key = |cell| format!("by{}-{cell}", self.index);
        cells.into_iter().enumerate().map(|(cell, text)| (key(cell), text)).collect()
    }

    /// The table, filled for the first plan. Empty if no plan has a task.
    pub fn html(&self) -> String {
        let Some(plan) = self.solved.outcome.realizations.first().filter(|_| !self.rows.is_empty())
        else {
            return String::new();
        };
        let names_tasks = self.rows.iter().map(|row| row.tasks.len()).sum::<usize>() <= MOST_TASKS;
        let texts = self.texts(plan);
        let mut rows = String::new();
        for (row, cells) in self.rows.iter().zip(texts.chunks(1 + self.columns.len())) {
            let class = if row.group.is_none() { "total" } else { "" };
            rows += &format!("<tr class=\"{class}\"><th>{}</th>", self.heading(row));
            for (key, text) in cells {
                rows += &format!("<td class=\"number\" data-text=\"{key}\">{text}</td>");
            }
            if names_tasks {
                let tasks = row.tasks.iter().map(|(&node, track)| self.task(plan, node, track));
                rows += &format!("<td class=\"tasks\">{}</td>", String::from_iter(tasks));
            }
            rows += "</tr>\n";
        }
        let numbers = ["Tasks"].iter().chain(&self.columns);
        let numbers = numbers.map(|name| format!("<th class=\"number\">{}</th>", xml(name)));
        let note = if self.counts_others {
            "<p class=\"hint\">The sums also count what goals, and tasks that are not done, add.</p>"
        } else {
            ""
        };
        format!(
            "<div data-grouping=\"{}\"><div class=\"table\"><table class=\"groups\"><thead><tr><th>{}</th>{}{}</tr></thead>\
             <tbody>\n{rows}</tbody></table></div>{note}{}</div>\n",
            self.index,
            xml(&self.by.attribute),
            String::from_iter(numbers),
            if names_tasks { "<th>To do</th>" } else { "" },
            not_listed(self.left_out)
        )
    }

    /// "Web", "Total"; with stages "r1: Web", "r1: subtotal".
    fn heading(&self, row: &Row) -> String {
        let timelines = &self.tracks.timelines;
        let total = if timelines.is_empty() { "Total" } else { "subtotal" };
        let name = row.group.as_deref().map_or(total.into(), linked);
        match row.period.timeline {
            Some(index) => {
                format!("{}: {name}", xml(&timelines[index].stages[row.period.stage].name))
            }
            None if timelines.is_empty() => name,
            None => format!("In no stage: {name}"),
        }
    }

    /// A task, which shows only in the plans that have it from this copy on.
    fn task(&self, plan: &Realization, node: NodeId, track: &Track) -> String {
        let earlier = Vec::from_iter(track.nodes.iter().take_while(|&&copy| copy != node));
        let is_new = plan.satisfies(node) && !earlier.iter().any(|&&copy| plan.satisfies(copy));
        let without = Vec::from_iter(earlier.iter().map(|copy| copy.index().to_string()));
        let name = self.tracks.label(track);
        let title = self.solved.subject.setting.model.title(node).map(single_spaced);
        format!(
            "<span data-with=\"{}\" data-without=\"{}\" title=\"{}\"{}>{}</span> ",
            node.index(),
            without.join(" "),
            xml(&name),
            if is_new { "" } else { " hidden" },
            title.filter(|title| !title.is_empty()).map_or(xml(&name), |title| linked(&title))
        )
    }
}

/// A scenario's tables under one heading, with a switch if there are several. Empty if they all are.
pub fn section(solved: &Solved, tables: &[GroupTable]) -> String {
    let body = String::from_iter(tables.iter().map(GroupTable::html));
    if body.is_empty() {
        return body;
    }
    let names = tables.iter().map(|table| xml(&table.by.attribute));
    let by = if tables.len() == 1 {
        String::from_iter(names)
    } else {
        let options = String::from_iter(names.map(|name| format!("<option>{name}</option>")));
        format!("<select class=\"grouping\" aria-label=\"Group by\">{options}</select>")
    };
    format!("<h2>{}: tasks by {by}</h2>\n{body}", solved.name())
}
