//! The tasks to do, in groups by stages, with the subtotals of `solve --by`.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::vocabulary::Vocabulary;
use super::{Texts, keyed};
use crate::answer::{Group, Grouping, Groups, Listed, Period, Plan, Solved};
use crate::figures::amount;
use crate::model::tracks::Track;
use crate::model::{Meaning, Model, NodeId, Role, TextId};
use crate::render::html::is_address;
use crate::render::{Align, Blocks, Follows, Form, Look, Table, Text, Tone, bold, grids};
use crate::words::{counted, grouped};

/// The most attributes to choose from, and the most groups of one that is offered unasked.
const MOST_GROUPINGS: usize = 4;
const MOST_GROUPS: usize = 30;
const MOST_ROWS: usize = 200;
const MOST_ATTRIBUTES: usize = 12;
/// With more tasks than this, a board only counts them.
const MOST_TASKS: usize = 2000;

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

/// The groups and periods that any of a scenario's plans has.
pub struct Board<'a> {
    vocabulary: &'a Vocabulary<'a>,
    by: Option<&'a Grouping>,
    /// Its place among the boards, which keeps the keys of its texts apart from theirs.
    index: usize,
    has_one_plan: bool,
    periods: Vec<Period>,
    /// The last is the total, unless there is only one.
    rows: Vec<BoardRow<'a>>,
    attributes: Vec<&'a str>,
    rows_left_out: usize,
    names_tasks: bool,
    /// Whether a subtotal holds more than its tasks.
    counts_others: bool,
}

struct BoardRow<'a> {
    /// `None` for the total.
    group: Option<String>,
    /// By period.
    cells: Vec<Candidates<'a>>,
}

/// The tasks that some plan lists in a cell, by the copy in which they are finished.
type Candidates<'a> = BTreeMap<NodeId, &'a Track>;

impl<'a> Board<'a> {
    /// Finds the rows and columns that any of the plans needs.
    pub fn new(
        solved: &'a Solved,
        vocabulary: &'a Vocabulary,
        by: Option<&'a Grouping>,
        index: usize,
    ) -> Self {
        let tracks = vocabulary.tracks;
        let mut periods = Period::all(tracks);
        let mut found = FxHashMap::<String, Vec<Candidates>>::default();
        let empty = || vec![Candidates::new(); periods.len()];
        let mut others = BTreeSet::new();
        let mut names = FxHashSet::default();
        for plan in solved.plans() {
            let groups = Groups::new(plan, tracks, by);
            for (position, &period) in periods.iter().enumerate() {
                for group in groups.of(period) {
                    for task in &group.tasks {
                        let cells = found.entry(group.name.clone()).or_insert_with(empty);
                        cells[position].insert(task.node, task.track);
                        names.extend(plan.attributes(task.node).map(|(name, _)| name));
                    }
                    let counted = group.others.iter().filter(|(_, amount)| !amount.is_zero());
                    others.extend(counted.map(|(&name, _)| (group.name.clone(), position, name)));
                }
            }
        }
        let mut attributes = solved.model().in_declared_order(names);
        attributes.truncate(MOST_ATTRIBUTES);
        others.retain(|(.., name)| attributes.contains(name));
        for (group, ..) in &others {
            found.entry(group.clone()).or_insert_with(empty);
        }
        let mut rows = Vec::from_iter(
            found.into_iter().map(|(name, cells)| BoardRow { group: Some(name), cells }),
        );
        rows.sort_by_cached_key(|row| Some(by?.rank(row.group.as_ref()?)));
        let rows_left_out = rows.split_off(rows.len().min(MOST_ROWS)).len();
        rows.extend((rows.len() > 1).then(|| BoardRow { group: None, cells: empty() }));

        let outside = periods.len() - 1;
        let is_used = rows.iter().any(|row| !row.cells[outside].is_empty())
            || others.iter().any(|&(_, position, _)| position == outside);
        if outside > 0 && !is_used {
            periods.pop();
        }
        let has_one_plan = solved.realizations.len() == 1;
        let names_tasks =
            rows.iter().flat_map(|row| &row.cells).map(BTreeMap::len).sum::<usize>() <= MOST_TASKS;
        let counts_others = !others.is_empty();
        Self {
            vocabulary,
            by,
            index,
            has_one_plan,
            periods,
            rows,
            attributes,
            rows_left_out,
            names_tasks,
            counts_others,
        }
    }

    /// What the groups are by.
    pub fn by(&self) -> String {
        self.by.map(|by| self.vocabulary.attribute(&by.attribute)).unwrap_or_default()
    }

    fn is_indexed(&self, attribute: &str) -> bool {
        let model = self.vocabulary.model;
        model.find(attribute).is_some_and(|symbol| model.symbols[symbol].family.is_some())
    }

    fn has_stages(&self) -> bool {
        self.periods[0] != Period::OUTSIDE
    }

    /// Row by row. With stages, a line for each cell; without, the count of tasks and each subtotal.
    pub fn texts(&self, plan: Plan) -> Texts {
        let groups = Groups::new(plan, self.vocabulary.tracks, self.by);
        let by_period = Vec::from_iter(self.periods.iter().map(|&period| groups.of(period)));
        let mut texts = Vec::new();
        for row in &self.rows {
            for all in &by_period {
                let is_meant =
                    |group: &&Group| row.group.as_ref().is_none_or(|it| *it == group.name);
                let meant = Vec::from_iter(all.iter().copied().filter(is_meant));
                let count: usize = meant.iter().map(|group| group.tasks.len()).sum();
                let sums = plan.subtotals(&meant, &self.attributes);
                let sums = self.attributes.iter().map(|name| (name, &sums[name]));
                if self.has_stages() {
                    // An amount for each team or year would crowd every cell.
                    let is_total = row.group.is_none() || self.rows.len() == 1;
                    let sums = sums.filter(|(name, sum)| {
                        !sum.is_zero() && (is_total || !self.is_indexed(name))
                    });
                    let sums = sums.map(|(name, sum)| format!("{name}\u{A0}{}", amount(sum)));
                    let tasks =
                        (row.group.is_none() || !self.names_tasks).then(|| counted(count, "task"));
                    texts.push(Vec::from_iter(tasks.into_iter().chain(sums)).join(" · "));
                } else {
                    texts.push(grouped(count));
                    texts.extend(sums.map(|(_, sum)| amount(sum)));
                }
            }
        }
        let key = |position| format!("by{}-{position}", self.index);
        texts.into_iter().enumerate().map(|(position, text)| (key(position), text)).collect()
    }

    /// The board as it is in one plan. Empty if no plan has a task.
    pub fn blocks(&self, plan: Plan) -> Blocks {
        let mut blocks = Blocks::default();
        if self.rows.is_empty() {
            return blocks;
        }
        if self.by.is_none() && !self.has_stages() && self.has_one_plan {
            return self.list(plan);
        }
        blocks.table(if self.has_stages() { self.by_stages(plan) } else { self.by_amounts(plan) });
        blocks.rest(self.rows_left_out);
        let mut tasks = self.rows.iter().flat_map(|row| &row.cells).flat_map(BTreeMap::values);
        let is_long = tasks.any(|track| self.vocabulary.tracks.length(track) > 1);
        let unnamed =
            format!("With over {} tasks, they are only counted here.", grouped(MOST_TASKS));
        let notes = [
            (
                is_long,
                "A task that takes several stages is in each, with its share of the amounts.",
            ),
            (
                self.counts_others,
                "The sums also count what goals, and tasks that are not done, add.",
            ),
            (!self.names_tasks, &unnamed),
        ];
        blocks.remarks(notes.into_iter().filter(|(is_due, _)| *is_due).map(|(_, note)| note));
        blocks
    }

    fn by_stages(&self, plan: Plan) -> Table {
        let timelines = &self.vocabulary.tracks.timelines;
        let stage = |period: &Period| match period.timeline {
            Some(timeline) => timelines[timeline].stages[period.stage].name.clone(),
            None => "In no stage".into(),
        };
        let head = [self.by()].into_iter().chain(self.periods.iter().map(stage));
        let mut table = Table { look: Look::Board, ..Table::with_head(&[Align::Left], head) };
        let mut texts = self.texts(plan).into_iter();
        for row in &self.rows {
            let cells = row.cells.iter().zip(&self.periods).zip(&mut texts);
            let cells = cells.map(|((tasks, _), sums)| {
                self.tasks(plan, tasks) + keyed(Tone::Faint, sums).below()
            });
            table.row([self.heading(row)].into_iter().chain(cells));
        }
        table
    }

    fn by_amounts(&self, plan: Plan) -> Table {
        let attributes = self.attributes.iter().map(|name| self.vocabulary.attribute(name));
        let head = [self.by(), "To do".into(), "Tasks".into()].into_iter().chain(attributes);
        let aligns = &[Align::Left, Align::Left, Align::Right];
        let mut table = Table { look: Look::Records, ..Table::with_head(aligns, head) };
        let mut texts = self.texts(plan).into_iter();
        for row in &self.rows {
            let sums =
                texts.by_ref().take(1 + self.attributes.len()).map(|it| keyed(Tone::Plain, it));
            let sums = sums.map(|sum| if row.group.is_none() { sum.bold() } else { sum });
            table.row([self.heading(row), self.tasks(plan, &row.cells[0])].into_iter().chain(sums));
        }
        table
    }

    /// A row for each task that is in no matrix.
    fn list(&self, plan: Plan) -> Blocks {
        let model = plan.model;
        let in_grids =
            FxHashSet::from_iter(grids::of_tasks(plan).into_iter().map(|(family, _)| family));
        let family = |task: &Listed| model.symbols[model.nodes[task.node].symbol?].family;
        let groups = Groups::new(plan, self.vocabulary.tracks, None);
        let all = groups.of(Period::OUTSIDE).into_iter().flat_map(|group| &group.tasks);
        let tasks = Vec::from_iter(
            all.filter(|task| family(task).is_none_or(|it| !in_grids.contains(&it))),
        );
        let attributes = self.attributes.iter().map(|name| self.vocabulary.attribute(name));
        let head = ["To do".into()].into_iter().chain(attributes);
        let mut table = Table::with_head(&[Align::Left, Align::Right], head);
        for task in tasks.iter().take(MOST_TASKS) {
            let value = |name: &&str| {
                let mut set = model.nodes[task.node].attributes.iter();
                let &(_, term) =
                    set.find(|(attribute, _)| *model.symbols[*attribute].name == **name)?;
                Some(model.terms.notation(term).write(amount, plan.value(term)))
            };
            let values = self.attributes.iter().map(|name| value(name).unwrap_or_default().into());
            table.row([self.vocabulary.heading(task.node)].into_iter().chain(values));
        }
        let mut blocks = Blocks::default();
        if !tasks.is_empty() {
            blocks.table(table).rest(tasks.len().saturating_sub(MOST_TASKS));
            blocks.remarks(
                self.counts_others.then_some(
                    "The totals also count what goals, and tasks that are not done, add.",
                ),
            );
        }
        blocks
    }

    fn heading(&self, row: &BoardRow) -> Text {
        match &row.group {
            Some(_) if self.by.is_none() => "All tasks".into(),
            Some(group) => group.into(),
            None => bold("Total"),
        }
    }

    /// Each task shows only in the plans that finish it in that copy.
    fn tasks(&self, plan: Plan, tasks: &Candidates) -> Text {
        let task = |(&node, track): (&NodeId, &&Track)| {
            let earlier =
                Vec::from_iter(track.nodes.iter().copied().take_while(|&copy| copy != node));
            let is_there =
                plan.satisfies(node) && !earlier.iter().any(|&copy| plan.satisfies(copy));
            let caption = self.vocabulary.caption(track.last());
            Tone::Plain.following(Follows::Arrival { node, earlier, is_there }, caption)
        };
        Text::from_iter(tasks.iter().filter(|_| self.names_tasks).map(task)).shaped(Form::Item)
    }
}
