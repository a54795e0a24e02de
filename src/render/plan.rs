//! The requirements and tasks of a realization, as `solve` lists them: by stage, and by group.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::titles::short_title;
use super::{Align, Blocks, Layout, Table, Text, bold, faint, grids, terminal, tick};
use crate::answer::{Amounts, Group, Groups, Listed, Period, Plan};
use crate::figures::amount;
use crate::ids::IndexVec;
use crate::model::tracks::{Track, Tracks, When};
use crate::model::{FamilyId, NodeId, Role};
use crate::syntax::spelling::unquoted;
use crate::syntax::tree::Mark;
use crate::words::{clipped, counted, grouped, single_spaced};

/// A plan with at most so many screens of tasks is listed whole.
const WHOLE_SCREENS: usize = 5;
const LONGEST_TITLE: usize = 50;
/// Fewer tasks read better as a list, however small their grid is.
const FEWEST_IN_GRID: usize = 4;
/// A task's name and its title, and then its numbers.
const TASK_COLUMNS: &[Align] = &[Align::Left, Align::Left, Align::Right];

const LONG_TASKS: &str =
    "A task that takes several stages is in each, with its share of the amounts.";

/// One realization, ready to be listed.
struct Lister<'a> {
    plan: Plan<'a>,
    layout: Layout<'a>,
    tracks: &'a Tracks<'a>,
    groups: &'a Groups<'a>,
    marks: IndexVec<NodeId, Mark>,
    /// The attributes that the listed tasks add to; with subtotals, those of all tasks to do.
    columns: Vec<&'a str>,
    has_subtotals: bool,
    /// The most tasks in a group.
    most_tasks: usize,
}

/// The tasks of one period: a list, and a grid for each family that is smaller so.
struct Tasks {
    list: Table,
    grids: Vec<Table>,
}

/// A requirement, and when it is met.
struct Wish<'a> {
    track: &'a Track,
    when: When,
}

/// Each stage, what is in none, and then all that is outside the stages.
pub fn write(blocks: &mut Blocks, plan: Plan, layout: Layout) {
    let tracks = &Tracks::new(plan.model);
    let groups = &Groups::new(plan, tracks, layout.by);
    let to_do = tracks.with_role(Role::Task).filter(|task| plan.satisfies(task.last())).count();
    let most_tasks = if to_do <= layout.times(WHOLE_SCREENS) { usize::MAX } else { layout.most };
    let has_subtotals = layout.by.is_some() || !tracks.timelines.is_empty();
    let counted_tasks = if has_subtotals { usize::MAX } else { most_tasks };
    let all_groups = Period::all(tracks).into_iter().flat_map(|period| groups.of(period));
    let tasks = all_groups.flat_map(|group| group.tasks.iter().take(counted_tasks));
    let names = tasks.flat_map(|task| plan.attributes(task.node)).map(|(name, _)| name);
    let columns = plan.model.in_declared_order(names);
    let marks = plan.setting.marks();
    let lister = Lister { plan, layout, tracks, groups, marks, columns, has_subtotals, most_tasks };
    for periods in Period::stages(tracks).chunk_by(|a, b| a.timeline == b.timeline) {
        lister.timeline(blocks, periods);
    }
    lister.outside(blocks);
}

impl<'a> Lister<'a> {
    fn wishes(&self, timeline: Option<usize>) -> Vec<Wish<'a>> {
        let tracks = self.tracks.with_role(Role::Requirement).filter(|it| it.timeline == timeline);
        let when = |track| self.tracks.when(track, |node| self.plan.satisfies(node));
        tracks.map(|track| Wish { track, when: when(track) }).collect()
    }

    fn task_count(&self, period: Period) -> usize {
        self.groups.of(period).iter().map(|group| group.tasks.len()).sum()
    }

    fn timeline(&self, blocks: &mut Blocks, periods: &[Period]) {
        let timeline = periods[0].timeline;
        let stages = timeline.map_or(&[][..], |index| &self.tracks.timelines[index].stages);
        let wishes = self.wishes(timeline);
        let met_from = |stage| Vec::from_iter(wishes.iter().filter(|wish| wish.when.from == stage));
        let most = if wishes.len() <= self.layout.times(2) { usize::MAX } else { self.layout.most };
        let tables = Vec::from_iter(periods.iter().map(|&period| self.tasks(period)));
        let widest = |widths: Vec<usize>, tasks: &Tasks| {
            terminal::widths(&Table { least_widths: widths, ..tasks.list.clone() })
        };
        let widths = tables.iter().fold(Vec::new(), widest);
        for ((&period, stage), mut tasks) in periods.iter().zip(stages).zip(tables) {
            let met = met_from(Some(period.stage));
            let counts = counts(met.len(), "met", self.task_count(period), "to do");
            blocks.heading(format!("{}: {}", stage.name, counts.unwrap_or("nothing new".into())));
            blocks.list(met.iter().map(|wish| self.wish_line(wish)), most);
            tasks.list.least_widths = widths.clone();
            tasks.write(blocks);
        }
        let mut listed = periods.iter().flat_map(|&it| self.groups.of(it)).flat_map(|it| &it.tasks);
        blocks.remarks(listed.any(|task| task.parts > 1).then_some(LONG_TASKS));
        let given_up = met_from(None);
        let tasks = self.tracks.with_role(Role::Task).filter(|track| track.timeline == timeline);
        let not_done = tasks.filter(|track| !self.plan.satisfies(track.last())).count();
        if let Some(counts) = counts(given_up.len(), "given up", not_done, "not done")
            && let Some(last) = stages.last()
        {
            blocks.heading(format!("Left after {}: {counts}", last.name));
            blocks.list(given_up.iter().map(|wish| self.wish_line(wish)), most);
        }
    }

    fn outside(&self, blocks: &mut Blocks) {
        let has_stages = !self.tracks.timelines.is_empty();
        let place = if has_stages { " outside the stages" } else { "" };
        let (met, given_up): (Vec<_>, Vec<_>) =
            self.wishes(None).into_iter().partition(|wish| wish.when.from.is_some());
        if met.len() + given_up.len() > 0 {
            let [met, given_up] = [met.len(), given_up.len()].map(grouped);
            blocks.heading(format!("Requirements{place}: {met} met, {given_up} given up"));
        }
        for (wishes, others) in [(&met, &given_up), (&given_up, &met)] {
            blocks
                .list(wishes.iter().map(|it| self.wish_line(it)), self.layout.beside(others.len()));
        }
        let tasks = self.tasks(Period::OUTSIDE);
        let has_only_vars = self.plan.model.nodes.is_empty() && !self.plan.model.is_empty();
        match self.task_count(Period::OUTSIDE) {
            0 if has_stages && tasks.list.rows.is_empty() => return,
            0 if has_only_vars => return,
            0 => blocks.heading(format!("No task to do{place}")),
            count => blocks.heading(format!("{} to do{place}", counted(count, "task"))),
        };
        tasks.write(blocks);
    }

    fn wish_line(&self, Wish { track, when }: &Wish) -> Text {
        let title = self.plan.model.title(track.last()).map(single_spaced);
        let mut details = title.map_or(String::new(), |title| format!("  {}", clipped(&title, 70)));
        match self.marks[track.last()] {
            _ if self.tracks.is_mandatory(track, &self.marks) => {
                details += &format!("  (mandatory{})", self.tracks.deadline(track, &self.marks))
            }
            Mark::Deny => details += "  (denied)",
            Mark::Assert | Mark::Free => {}
        }
        let line = tick(when.from.is_some())
            + " "
            + unquoted(&self.tracks.short_name(track))
            + faint(details);
        if when.passing.is_empty() {
            return line;
        }
        let also = if when.from.is_some() { "also " } else { "" };
        line + format!("  ({also}met in {}, and then lost)", self.tracks.passing_names(track, when))
    }

    fn tasks(&self, period: Period) -> Tasks {
        let groups = self.groups.of(period);
        let grids = if self.layout.by.is_none() { self.grids(&groups) } else { BTreeMap::new() };
        let list = self.list(groups, &grids.keys().copied().collect());
        Tasks { list, grids: grids.into_values().collect() }
    }

    fn family_of(&self, task: &Listed) -> Option<FamilyId> {
        self.plan.model.symbols[self.plan.model.nodes[task.node].symbol?].family
    }

    /// The grids that take less room than the lines of their tasks would.
    fn grids(&self, groups: &[&Group]) -> BTreeMap<FamilyId, Table> {
        let model = self.plan.model;
        let mut by_family = BTreeMap::<FamilyId, Vec<&Listed>>::new();
        for task in groups.iter().flat_map(|group| &group.tasks) {
            if let Some(family) = self.family_of(task).filter(|&it| model.families[it].arity > 1) {
                by_family.entry(family).or_default().push(task);
            }
        }
        let area = |table: &Table| terminal::table_width(table) * table.rows.len();
        let grid = |(family, tasks): (FamilyId, Vec<&Listed>)| {
            let symbols =
                Vec::from_iter(tasks.iter().filter_map(|task| model.nodes[task.node].symbol));
            // Both are measured uncut.
            let whole = Layout { most: usize::MAX, ..self.layout };
            let grid = grids::tasks(model, &model.families[family], &symbols, whole)?;
            let mut list = Table::new(TASK_COLUMNS);
            tasks.iter().for_each(|task| self.add_task(&mut list, task, ""));
            (area(&grid) < area(&list)).then_some(())?;
            Some((family, grids::tasks(model, &model.families[family], &symbols, self.layout)?))
        };
        by_family.retain(|_, tasks| tasks.len() >= FEWEST_IN_GRID);
        by_family.into_iter().filter_map(grid).collect()
    }

    /// The table of the tasks that are in no grid. It is empty if there is nothing to say.
    fn list(&self, mut groups: Vec<&Group>, in_grids: &FxHashSet<FamilyId>) -> Table {
        let is_listed =
            |task: &Listed| self.family_of(task).is_none_or(|it| !in_grids.contains(&it));
        groups.retain(|group| {
            let has_subtotal = self.has_subtotals && !group.tasks.is_empty();
            has_subtotal || group.tasks.iter().any(is_listed) || self.shows_others(group)
        });
        let has_numbers = !groups.is_empty() && !self.columns.is_empty();
        let head = ["", ""].iter().chain(&self.columns).copied();
        let mut table = if has_numbers {
            Table::with_head(TASK_COLUMNS, head)
        } else {
            Table::new(TASK_COLUMNS)
        };
        let most_groups = self.layout.times(WHOLE_SCREENS);
        for group in groups.iter().take(most_groups) {
            self.add_group(&mut table, group, is_listed);
        }
        table.rest(groups.len().saturating_sub(most_groups));
        if self.has_subtotals && has_numbers {
            let name = if self.tracks.timelines.is_empty() { "total" } else { "subtotal" };
            table.row(self.cells(name, "", &self.plan.subtotals(&groups, &self.columns)).map(bold));
        }
        table
    }

    fn add_group(&self, table: &mut Table, group: &Group, is_listed: impl Fn(&Listed) -> bool) {
        let indent = if self.layout.by.is_some() { "  " } else { "" };
        if self.layout.by.is_some() {
            let name = clipped(&group.name, LONGEST_TITLE);
            let heading = format!("{name}: {}", counted(group.tasks.len(), "task"));
            table.row(
                self.cells(&heading, "", &self.plan.subtotals(&[group], &self.columns)).map(bold),
            );
        }
        let tasks = Vec::from_iter(group.tasks.iter().filter(|task| is_listed(task)));
        for task in tasks.iter().take(self.most_tasks) {
            self.add_task(table, task, indent);
        }
        table.rest(tasks.len().saturating_sub(self.most_tasks));
        if self.shows_others(group) {
            let mut others = group.others.clone();
            others.retain(|_, amount| !amount.is_zero());
            table.row(self.cells(&format!("{indent}also counted"), "", &others).map(faint));
        }
    }

    fn add_task(&self, table: &mut Table, task: &Listed, indent: &str) {
        let mut name = format!("{indent}{}", unquoted(&self.tracks.short_name(task.track)));
        if task.parts > 1 {
            name += &format!(" ({} of {})", task.part, task.parts);
        }
        let title = clipped(&short_title(self.plan.model, task.node), LONGEST_TITLE);
        table.row(self.cells(&name, &title, &self.plan.amounts(task).collect()));
    }

    /// Whether a group's subtotals hold more than its tasks.
    fn shows_others(&self, group: &Group) -> bool {
        let mut amounts = self.columns.iter().filter_map(|name| group.others.get(name));
        self.has_subtotals && amounts.any(|amount| !amount.is_zero())
    }

    fn cells(&self, name: &str, title: &str, amounts: &Amounts) -> impl Iterator<Item = String> {
        let cell = |name| amounts.get(name).map(amount).unwrap_or_default();
        [name.into(), title.into()].into_iter().chain(self.columns.iter().map(cell))
    }
}

impl Tasks {
    /// The list comes last, since a subtotal may end it.
    fn write(self, blocks: &mut Blocks) {
        let mut tables = self.grids;
        if tables.is_empty() || !self.list.rows.is_empty() {
            tables.push(self.list);
        }
        for (position, table) in tables.into_iter().enumerate() {
            if position > 0 {
                blocks.gap();
            }
            blocks.table(table);
        }
    }
}

/// "2 requirements met, 9 tasks to do", without what there is none of.
fn counts(requirements: usize, fate: &str, tasks: usize, state: &str) -> Option<String> {
    let mut parts = Vec::new();
    if requirements > 0 {
        parts.push(format!("{} {fate}", counted(requirements, "requirement")));
    }
    if tasks > 0 {
        parts.push(format!("{} {state}", counted(tasks, "task")));
    }
    (!parts.is_empty()).then(|| parts.join(", "))
}
