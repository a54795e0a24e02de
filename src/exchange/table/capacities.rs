//! A sheet of capacities: a row for each team, and a column of numbers for each period.

use super::draft::{Draft, cell_of};
use super::survey::{self, FilledColumn, is_printable, mentioned};
use crate::number::Number;
use crate::source::Source;
use crate::syntax::spelling::{quoted, written};
use crate::table::{self, fold};
use crate::words::abridged;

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
            match Self::of(draft, source, items) {
                Some(capacities) if found.is_none() => found = Some(capacities),
                _ => unread.extend(source.sheet.iter().map(|sheet| mentioned(&sheet.name))),
            }
        }
        if !unread.is_empty() {
            let names = abridged(unread, 10);
            draft
                .notes
                .push(format!("Not read: {names}. To import another sheet, name it after a `#`."));
        }
        found
    }

    /// Reads a sheet, if its first column has names that the items' columns have too.
    fn of(draft: &Draft, sheet: &Source, items: &[FilledColumn]) -> Option<Self> {
        let table = survey::read(sheet, &table::headings_with_corner(sheet)).ok()?;
        let totals = table.named_totals();
        let rows = Vec::from_iter(table.records().filter(|row| !totals.contains(row)));
        let mut columns = FilledColumn::all(&table, &rows);
        columns.retain(|column| column.cells.len() == rows.len());
        let (teams, rest) = columns.split_first()?;
        let mut periods =
            Vec::from_iter(rest.iter().filter_map(|it| Some((it.heading, it.numbers()?))));
        // A last column that adds up the others is no period.
        if let [others @ .., (_, last)] = &periods[..]
            && others.len() > 1
            && (0..rows.len())
                .all(|row| others.iter().map(|it| it.1[row].clone()).sum::<Number>() == last[row])
        {
            periods.pop();
        }
        let names = teams.distinct_texts();
        let is_sound = periods.len() > 1
            && names.len() == rows.len()
            && names.iter().all(|it| is_printable(it));
        let team = cell_of("unit", teams.heading);
        let tests = totals
            .iter()
            .map(|&row| format!("{team} != {}", quoted(survey::text_at(&table, row, teams.id))));
        let filter = Vec::from_iter(tests).join(" and ");
        Some(Self {
            demand: Demand::of(&names, items).filter(|_| is_sound)?,
            head: format!(
                "for unit in {} {} {filter}",
                draft.path_of(sheet),
                if filter.is_empty() { "" } else { "where" }
            ),
            stages: periods.iter().map(|(heading, _)| (*heading).into()).collect(),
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

    /// Writes the stages and their limits. `cost` is the attribute of the items' main cost. False if that is needed, and missing.
    pub fn write(&self, draft: &mut Draft, cost: Option<&str>, key: &str) -> bool {
        let Self { head, team, .. } = self;
        let load = match (&self.demand, cost) {
            (Demand::Columns { headings, ending }, _) => {
                let load = draft.names.unique("load");
                headings.iter().for_each(|heading| _ = draft.cell(heading));
                draft.notes.push(format!(
                    "A team's effort is in a column such as {}, where empty counts as 0.",
                    mentioned(&headings[0])
                ));
                let heading = if ending.is_empty() {
                    team.clone()
                } else {
                    format!("{team} + {}", quoted(ending))
                };
                draft.declarations += &format!("{head} {{ attribute {load}[{team}]; }}\n");
                draft.block += &format!(
                    "{head} {{ with {key} {{ {load}[{team}] = default(item[{heading}], 0); }} }}\n"
                );
                format!("{load}[{team}] in q")
            }
            (Demand::Label(heading), Some(cost)) => {
                let label = draft.attribute(heading, ": text");
                let cell = draft.cell(heading);
                draft.block += &format!("with {key} {{ {label} = {cell}; }}\n");
                format!("{cost} in q where {label} == {team}")
            }
            (Demand::Label(_), None) => return false,
        };
        let stages = Vec::from_iter(self.stages.iter().map(|stage| written(stage))).join(", ");
        draft.declarations += &format!("stages {stages};\n");
        draft.ending += &format!(
            "{head} {{ for q in stages {{\n/// Capacity\nconstraint sum({load}) <= unit[q];\n}} }}\n\n"
        );
        true
    }

    /// Asks about a column that holds stages, or numbers of stages.
    pub fn ask_about(&self, draft: &mut Draft, column: &FilledColumn, key: &str) {
        let heading = mentioned(column.heading);
        let is_stage = |text: &str| self.stages.iter().any(|stage| fold(stage) == fold(text));
        let is_length =
            |text: &str| text.parse().is_ok_and(|it| (1..=self.stages.len()).contains(&it));
        let (question, line) = if column.texts().all(is_stage) {
            let cell = draft.cell(column.heading);
            (
                format!("Is {heading} a deadline?"),
                format!("for q in stages where {cell} == q {{ assert {key}@q; }}"),
            )
        } else if column.texts().all(is_length) {
            let cell = draft.cell(column.heading);
            (
                format!("Is {heading} the number of stages that a row takes?"),
                format!("with {key} {{ takes default({cell}, 1); }}"),
            )
        } else {
            return;
        };
        let asked = draft.ask(question, &[line]);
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
            teams.iter().map(column).collect()
        };
        let endings =
            items.iter().filter_map(|column| column.heading.strip_prefix(*teams.first()?));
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
        let has_teams = |it: &&FilledColumn| {
            !it.is_repeated && 2 * it.texts().filter(|text| is_team(text)).count() > it.cells.len()
        };
        items.iter().find(has_teams).map(|column| Self::Label(column.heading.into()))
    }
}
