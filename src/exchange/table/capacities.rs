//! A sheet of capacities: a row for each team, and a column of numbers for each period.

use super::draft::{Draft, cell_of};
use super::periods;
use super::survey::{self, FilledColumn, distinct, is_printable, mentioned, text_at};
use crate::number::Number;
use crate::source::Source;
use crate::syntax::spelling::{quoted, written};
use crate::table::{self, RecordId, fold};
use crate::words::abridged;

/// A sheet with more rows or columns is taken for something else.
const LARGEST_SIDE: usize = 400;

/// What such a sheet says, and how the items' sheet refers to its teams.
pub struct Capacities {
    /// The head of a loop over the teams, whose variable is `unit`, and the cell with a team's name.
    head: String,
    team: String,
    stages: Vec<String>,
    demand: Demand,
}

enum Demand {
    /// The headings of a column for each team, which are the teams' names with one ending.
    Columns { headings: Vec<String>, ending: String },
    /// The heading of a column that names each item's team.
    Label(String),
}

impl Capacities {
    /// Reads the first sheet that is one of capacities, and names the others.
    pub fn among(draft: &mut Draft, sheets: &[Source], items: &[FilledColumn]) -> Option<Self> {
        let mut found = None;
        let mut unread = Vec::new();
        for source in sheets {
            let name = mentioned(&source.sheet.as_ref()?.name);
            match Self::of(draft, source, items) {
                Some(capacities) if found.is_none() => {
                    let stages = abridged(capacities.stages.iter().map(|it| mentioned(it)), 30);
                    draft.notes.push(format!(
                        "Read as capacities: {name}. Its periods seem to be {stages}; if not, mend the model's `stages`."
                    ));
                    found = Some(capacities);
                }
                Some(_) => draft.notes.push(format!(
                    "Not read: {name}. If that has the right capacities, change the paths."
                )),
                None => unread.push(name),
            }
        }
        if !unread.is_empty() {
            draft.notes.push(format!(
                "Not read: {}. Capacities need a row for each of the items' teams, and a column for each \
                 period. If the items are on another sheet, name it after a `#`.",
                abridged(unread, 10)
            ));
        }
        found
    }

    /// Reads a sheet, if its first column has names that the items' columns have too.
    fn of(draft: &Draft, sheet: &Source, items: &[FilledColumn]) -> Option<Self> {
        let table = survey::read(sheet, &table::headings_with_corner(sheet)).ok()?;
        let totals = table.named_totals();
        let rows = Vec::from_iter(table.records().filter(|row| !totals.contains(row)));
        let mut columns = FilledColumn::all(&table, &rows);
        columns.retain(|column| !column.cells.is_empty());
        let (teams, rest) =
            columns.split_first().filter(|_| columns.len().max(rows.len()) <= LARGEST_SIDE)?;
        let periods = periods::among(rest);
        // A total or a footnote is no team.
        let is_team = |row: &RecordId| {
            !totals.contains(row)
                && periods.iter().any(|it| !text_at(&table, *row, it.id).is_empty())
        };
        let name = |row| text_at(&table, row, teams.id);
        let names = Vec::from_iter(table.records().filter(is_team).map(name));
        let others = distinct(table.records().filter(|row| !is_team(row)).map(name));
        let is_sound = periods.len() > 1
            && distinct(names.iter().copied()).len() == names.len()
            && names.iter().chain(&others).all(|it| is_printable(it));
        let team = cell_of("unit", teams.heading);
        let filter =
            Vec::from_iter(others.iter().map(|other| format!("{team} != {}", quoted(other))))
                .join(" and ");
        Some(Self {
            demand: Demand::of(&names, items).filter(|_| is_sound)?,
            head: format!(
                "for unit in {} {} {filter}",
                draft.path_of(sheet),
                if filter.is_empty() { "" } else { "where" }
            ),
            stages: periods.iter().map(|period| period.heading.into()).collect(),
            team,
        })
    }

    /// Whether a column gives one team's effort, or another estimate of it.
    pub fn explains(&self, heading: &str) -> bool {
        let Demand::Columns { headings, ending } = &self.demand else { return false };
        headings
            .iter()
            .any(|own| fold(heading).starts_with(&fold(&own[..own.len() - ending.len()])))
    }

    /// Writes the stages and their limits. Where items name their team, the effort is the main cost, or may be one of its rivals.
    pub fn write(&self, draft: &mut Draft, key: &str, cost: Option<&str>, rivals: &[&str]) {
        let Self { head, team, .. } = self;
        let stages = Vec::from_iter(self.stages.iter().map(|stage| written(stage))).join(", ");
        draft.declarations += &format!("stages {stages};\n");
        let limit = |load: String| format!("constraint sum({load}) <= unit[q];");
        let titled = |limit: String| format!("/// Capacity\n{limit}\n");
        let limits = match &self.demand {
            Demand::Columns { headings, ending } => {
                let load = draft.names.unique("load");
                headings.iter().for_each(|heading| _ = draft.cell(heading));
                draft.notes.push(format!(
                    "A team's effort is in a column such as {}, where empty counts as 0.",
                    mentioned(&headings[0])
                ));
                if !rivals.is_empty() {
                    let names = abridged(rivals.iter().map(|rival| mentioned(rival)), 10);
                    draft.notes.push(format!("No capacity limits {names}."));
                }
                let heading = if ending.is_empty() {
                    team.clone()
                } else {
                    format!("{team} + {}", quoted(ending))
                };
                draft.declarations += &format!("{head} {{ attribute {load}[{team}]; }}\n");
                draft.block += &format!(
                    "{head} {{ with {key} {{ {load}[{team}] = default(item[{heading}], 0); }} }}\n"
                );
                titled(limit(format!("{load}[{team}] in q")))
            }
            Demand::Label(heading) => {
                let label = draft.attribute(heading, ": text");
                let cell = draft.cell(heading);
                draft.block += &format!("with {key} {{ {label} = {cell}; }}\n");
                let limit_of =
                    |amount: &str| limit(format!("{amount} in q where {label} == {team}"));
                if cost.is_none() {
                    draft.notes.push(
                        "No column is surely an effort, so the capacities do not count yet.".into(),
                    );
                }
                let lines = Vec::from_iter(rivals.iter().map(|rival| limit_of(rival)));
                let asked =
                    draft.ask("Is one of these the effort that a team has capacity for?", &lines);
                cost.map(limit_of).map(titled).unwrap_or_default() + &asked
            }
        };
        draft.ending += &format!("{head} {{ for q in stages {{\n{limits}}} }}\n\n");
    }

    /// Asks about a column that holds stages, or numbers of stages.
    pub fn ask_about(&self, draft: &mut Draft, column: &FilledColumn, key: &str) {
        let heading = mentioned(column.heading);
        let is_like = |one: &str, other: &str| other.len() > 1 && fold(one).contains(&fold(other));
        let is_stage =
            |text: &&str| self.stages.iter().any(|it| is_like(it, text) || is_like(text, it));
        let is_length =
            |text: &str| text.parse().is_ok_and(|it| (1..=self.stages.len()).contains(&it));
        let (question, line) = if 2 * column.texts().filter(is_stage).count() >= column.cells.len()
        {
            let cell = draft.cell(column.heading);
            (
                format!("Is {heading} a deadline?"),
                format!("constraint {cell} == \"\" or {key}@{cell};"),
            )
        } else if column.texts().all(is_length) {
            let cell = draft.cell(column.heading);
            (
                format!("Is {heading} the number of stages that a row takes?"),
                format!("with {key} {{ takes default({cell}, 1); }}"),
            )
        } else {
            if column.texts().all(is_date) {
                draft.notes.push(format!(
                    "Not used: {heading}, which has dates. A deadline must be the name of a stage."
                ));
            }
            return;
        };
        let asked = draft.ask(&question, &[line]);
        draft.block += &asked;
    }
}

impl Demand {
    /// Of several estimates for each team, such as low, likely and high, it takes the one in the middle.
    fn of(teams: &[&str], items: &[FilledColumn]) -> Option<Self> {
        let columns_with = |ending: &str| -> Option<Vec<&FilledColumn>> {
            let column = |team: &&str| {
                items
                    .iter()
                    .find(|it| it.heading == format!("{team}{ending}") && it.numbers().is_some())
            };
            // The model's error will name a team whose column is missing.
            let found = Vec::from_iter(teams.iter().filter_map(column));
            (2 * found.len() >= teams.len()).then_some(found).filter(|it| !it.is_empty())
        };
        let endings =
            distinct(items.iter().filter_map(|column| {
                teams.iter().find_map(|team| column.heading.strip_prefix(team))
            }))
            .into_iter();
        let mut estimates =
            Vec::from_iter(endings.filter_map(|ending| Some((ending, columns_with(ending)?))));
        estimates.sort_by_cached_key(|(_, columns)| {
            columns.iter().flat_map(|it| it.numbers()).flatten().sum::<Number>()
        });
        if let Some((ending, columns)) = estimates.get(estimates.len() / 2) {
            let headings = columns.iter().map(|column| column.heading.into()).collect();
            return Some(Self::Columns { headings, ending: (*ending).into() });
        }
        let is_team = |text: &str| teams.iter().any(|team| fold(team) == fold(text));
        let rows = items.iter().map(|it| it.cells.len()).max()?;
        let has_teams = |it: &&FilledColumn| {
            it.is_mostly_filled(rows)
                && 2 * it.texts().filter(|text| is_team(text)).count() > it.cells.len()
        };
        items.iter().find(has_teams).map(|column| Self::Label(column.heading.into()))
    }
}

/// Whether a text starts like `2027-03-31`, as a sheet's dates do.
fn is_date(text: &str) -> bool {
    text.replace(char::is_numeric, "0").starts_with("0000-00-00")
}
