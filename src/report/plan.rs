//! The requirements and tasks of a realization, as `solve` lists them: by stage, and by group.

use anstyle::Style;
use unicode_width::UnicodeWidthStr;

use super::Subject;
use super::groups::{Amounts, Group, Grouping, Groups, Listed, Period};
use super::style::{BOLD, DIM, PLAIN, Page, padded, rest, safe};
use crate::ids::IndexVec;
use crate::model::tracks::{Track, Tracks, When};
use crate::model::{NodeId, Realization, Role};
use crate::syntax::spelling::unquoted;
use crate::syntax::tree::Mark;
use crate::words::{clipped, counted, grouped, single_spaced};

/// A plan with at most so many screens of tasks is listed whole.
const WHOLE_SCREENS: usize = 5;
const LONGEST_TITLE: usize = 50;

/// One realization, ready to be listed.
pub struct Plan<'a> {
    subject: Subject<'a>,
    tracks: &'a Tracks<'a>,
    realization: &'a Realization,
    groups: Groups<'a>,
    is_grouped: bool,
    marks: IndexVec<NodeId, Mark>,
    /// The attributes that the tasks to do add to.
    columns: Vec<&'a str>,
    /// The most lines of a list of requirements.
    most: usize,
    /// The most tasks in a group.
    most_tasks: usize,
}

/// A requirement, and when it is met.
struct Wish<'a> {
    track: &'a Track,
    when: When,
}

type Row = (Style, Vec<String>);

impl<'a> Plan<'a> {
    /// A long list will be cut to `most` lines.
    pub fn new(
        subject: Subject<'a>,
        tracks: &'a Tracks<'a>,
        realization: &'a Realization,
        by: Option<&Grouping>,
        most: usize,
    ) -> Self {
        let tasks = tracks.with_role(Role::Task).filter(|task| realization.satisfies(task.last()));
        let is_short = tasks.count() <= most.saturating_mul(WHOLE_SCREENS);
        let mut plan = Self {
            subject,
            tracks,
            realization,
            groups: Groups::new(subject, tracks, realization, by),
            is_grouped: by.is_some(),
            marks: subject.setting.marks(),
            columns: Vec::new(),
            most,
            most_tasks: if is_short { usize::MAX } else { most },
        };
        plan.columns = plan.columns();
        plan
    }

    /// Those of the tasks that are shown; with subtotals, those of all.
    fn columns(&self) -> Vec<&'a str> {
        let has_subtotals = self.is_grouped || !self.tracks.timelines.is_empty();
        let most = if has_subtotals { usize::MAX } else { self.most_tasks };
        let periods = Period::all(self.tracks).into_iter();
        let groups = periods.flat_map(|period| self.groups.of(period));
        let mut columns = Vec::new();
        for task in groups.flat_map(|group| group.tasks.iter().take(most)) {
            for (name, _) in self.subject.attributes(self.realization, task.node) {
                if !columns.contains(&name) {
                    columns.push(name);
                }
            }
        }
        columns
    }

    /// Each stage, what is in none, and then all that is outside the stages.
    pub fn write(&self, page: &mut Page) {
        for periods in Period::stages(self.tracks).chunk_by(|a, b| a.timeline == b.timeline) {
            self.timeline(page, periods);
        }
        let has_stages = !self.tracks.timelines.is_empty();
        let place = if has_stages { " outside the stages" } else { "" };
        self.requirements_outside(page, place);
        let rows = self.task_rows(Period::OUTSIDE);
        match self.task_count(Period::OUTSIDE) {
            0 if has_stages && rows.is_empty() => return,
            0 => page.heading(format!("No task to do{place}")),
            count => page.heading(format!("{} to do{place}", counted(count, "task"))),
        };
        page.table(&rows);
    }

    fn wishes(&self, timeline: Option<usize>) -> Vec<Wish<'a>> {
        let tracks = self.tracks.with_role(Role::Requirement);
        let wish = |track| Wish { track, when: self.when(track) };
        tracks.filter(|track| track.timeline == timeline).map(wish).collect()
    }

    fn when(&self, track: &Track) -> When {
        self.tracks.when(track, |node| self.realization.satisfies(node))
    }

    fn task_count(&self, period: Period) -> usize {
        self.groups.of(period).iter().map(|group| group.tasks.len()).sum()
    }

    fn timeline(&self, page: &mut Page, periods: &[Period]) {
        let timeline = periods[0].timeline;
        let stages = timeline.map_or(&[][..], |index| &self.tracks.timelines[index].stages);
        let wishes = self.wishes(timeline);
        let most = if wishes.len() <= self.most.saturating_mul(2) { usize::MAX } else { self.most };
        let mut tables = Vec::from_iter(periods.iter().map(|&period| self.task_rows(period)));
        align(&mut tables);
        for ((&period, stage), rows) in periods.iter().zip(stages).zip(&tables) {
            let met = wishes.iter().filter(|wish| wish.when.from == Some(period.stage));
            let met = Vec::from_iter(met);
            let counts = counts(met.len(), "met", self.task_count(period), "to do");
            page.heading(format!("{}: {}", stage.name, counts.unwrap_or("nothing new".into())));
            self.wish_lines(page, &met, most);
            page.table(rows);
        }
        let given_up = Vec::from_iter(wishes.iter().filter(|wish| wish.when.from.is_none()));
        let tasks = self.tracks.with_role(Role::Task).filter(|track| track.timeline == timeline);
        let not_done = tasks.filter(|track| !self.realization.satisfies(track.last())).count();
        if let Some(counts) = counts(given_up.len(), "given up", not_done, "not done")
            && let Some(last) = stages.last()
        {
            page.heading(format!("Left after {}: {counts}", last.name));
            self.wish_lines(page, &given_up, most);
        }
    }

    fn requirements_outside(&self, page: &mut Page, place: &str) {
        let wishes = self.wishes(None);
        if wishes.is_empty() {
            return;
        }
        let (met, given_up): (Vec<&Wish>, Vec<&Wish>) =
            wishes.iter().partition(|wish| wish.when.from.is_some());
        page.heading(format!(
            "Requirements{place}: {} met, {} given up",
            grouped(met.len()),
            grouped(given_up.len())
        ));
        for (wishes, others) in [(&met, &given_up), (&given_up, &met)] {
            let room = (self.most / 2).max(self.most.saturating_sub(others.len()));
            self.wish_lines(page, wishes, room);
        }
    }

    fn wish_lines(&self, page: &mut Page, wishes: &[&Wish], most: usize) {
        let model = self.subject.setting.model;
        for Wish { track, when } in wishes.iter().take(most) {
            let name = unquoted(&self.tracks.short_name(track));
            page.text("  ").tick(when.from.is_some()).text(format!(" {name}"));
            if let Some(title) = model.title(track.last()) {
                page.put(DIM, format!("  {}", clipped(&single_spaced(title), 70)));
            }
            match self.marks[track.last()] {
                Mark::Assert => {
                    let deadline = self.tracks.deadline(track, &self.marks);
                    page.put(DIM, format!("  (mandatory{deadline})"))
                }
                Mark::Deny => page.put(DIM, "  (denied)"),
                Mark::Free => page,
            };
            if !when.passing.is_empty() {
                let also = if when.from.is_some() { "also " } else { "" };
                let stages = self.tracks.passing_names(track, when);
                page.text(format!("  ({also}met in {stages}, and then lost)"));
            }
            page.end();
        }
        if let Some(rest) = rest(wishes.len().saturating_sub(most)) {
            page.put(DIM, format!("    {rest}")).end();
        }
    }

    /// A period's table, which is empty if there is nothing to say.
    fn task_rows(&self, period: Period) -> Vec<Row> {
        let has_subtotals = self.is_grouped || !self.tracks.timelines.is_empty();
        let mut groups = self.groups.of(period);
        groups.retain(|group| {
            !group.tasks.is_empty() || has_subtotals && self.shows_any(&group.others)
        });
        let mut rows = Vec::new();
        if groups.is_empty() {
            return rows;
        }
        if !self.columns.is_empty() {
            let head = [""].iter().chain(&self.columns).map(|name| name.to_string());
            rows.push((DIM, head.collect()));
        }
        let most_groups = self.most.saturating_mul(WHOLE_SCREENS);
        let shown = &groups[..groups.len().min(most_groups)];
        let tasks = shown.iter().flat_map(|group| group.tasks.iter().take(self.most_tasks));
        let name_width = tasks.map(|task| safe(&self.task_name(task)).width()).max().unwrap_or(0);
        for group in shown {
            self.group_rows(&mut rows, group, name_width, has_subtotals);
        }
        rows.extend(rest(groups.len() - shown.len()).map(|rest| (DIM, vec![rest])));
        if has_subtotals && !self.columns.is_empty() {
            let name = if self.tracks.timelines.is_empty() { "total" } else { "subtotal" };
            rows.push((BOLD, self.cells(name.into(), &self.sum(&groups))));
        }
        rows
    }

    fn group_rows(
        &self,
        rows: &mut Vec<Row>,
        group: &Group,
        name_width: usize,
        has_subtotals: bool,
    ) {
        let indent = if self.is_grouped { "  " } else { "" };
        if self.is_grouped {
            let name = clipped(&group.name, LONGEST_TITLE);
            let heading = format!("{name}: {}", counted(group.tasks.len(), "task"));
            rows.push((BOLD, self.cells(heading, &self.sum(&[group]))));
        }
        for task in group.tasks.iter().take(self.most_tasks) {
            let name = self.task_name(task);
            let title = self.subject.setting.model.title(task.node).filter(|&title| title != name);
            let title = clipped(&single_spaced(title.unwrap_or_default()), LONGEST_TITLE);
            let first = format!("{indent}{}  {title}", padded(&name, name_width, true));
            let values = self.subject.attributes(self.realization, task.node).into_iter();
            let values = values.map(|(name, value)| (name, value.clone())).collect();
            rows.push((PLAIN, self.cells(first.trim_end().into(), &values)));
        }
        if let Some(rest) = rest(group.tasks.len().saturating_sub(self.most_tasks)) {
            rows.push((DIM, vec![format!("{indent}{rest}")]));
        }
        if has_subtotals && self.shows_any(&group.others) {
            let mut others = group.others.clone();
            others.retain(|_, amount| !amount.is_zero());
            rows.push((DIM, self.cells(format!("{indent}also counted"), &others)));
        }
    }

    fn task_name(&self, task: &Listed) -> String {
        unquoted(&self.tracks.short_name(task.track))
    }

    fn shows_any(&self, amounts: &Amounts) -> bool {
        self.columns.iter().filter_map(|name| amounts.get(name)).any(|amount| !amount.is_zero())
    }

    /// For each column, all that some groups add.
    fn sum(&self, groups: &[&Group]) -> Amounts<'a> {
        self.subject.subtotals(self.realization, groups, &self.columns)
    }

    fn cells(&self, first: String, amounts: &Amounts) -> Vec<String> {
        let cell = |name| amounts.get(name).map(ToString::to_string).unwrap_or_default();
        [first].into_iter().chain(self.columns.iter().map(cell)).collect()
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

/// Gives the first column of several tables one width.
fn align(tables: &mut [Vec<Row>]) {
    let rows = tables.iter().flatten().filter(|(_, cells)| cells.len() > 1);
    let width = rows.map(|(_, cells)| safe(&cells[0]).width()).max().unwrap_or(0);
    for (_, cells) in tables.iter_mut().flatten() {
        cells[0] = padded(&cells[0], width, true);
    }
}
