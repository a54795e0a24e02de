//! Columns that list other rows.

use rustc_hash::FxHashSet;

use super::hints::Link;
use super::survey::{FilledColumn, mentioned, text_at};
use crate::model::Predefined;
use crate::syntax::spelling::normal;
use crate::table::{ColumnId, RecordId, Table};
use crate::words::abridged;

/// A column that becomes a prerequisite or a relation.
pub struct List<'t> {
    pub heading: &'t str,
    pub link: Link,
    /// Whether some name in it is that of no task.
    pub needs_known: bool,
    /// Its names that are those of no row at all.
    pub strangers: Vec<String>,
}

/// The names of a table's rows.
pub struct Keys<'t> {
    table: &'t Table,
    column: ColumnId,
    /// Of the rows that become tasks.
    tasks: FxHashSet<String>,
    pub all: FxHashSet<String>,
}

/// A name in a list, and the row whose list it is.
struct Entry {
    row: RecordId,
    name: String,
}

impl<'t> List<'t> {
    /// Reads a column whose heading promises a list. A caveat says what of it is lost.
    pub fn of(
        column: &FilledColumn<'t>,
        link: Link,
        keys: &Keys,
        caveats: &mut Vec<String>,
    ) -> Option<Self> {
        let heading = mentioned(column.heading);
        let entries = keys.entries_of(column);
        if let Some(own) = entries.iter().find(|entry| keys.name_of(entry.row) == entry.name) {
            caveats
                .push(format!("Not used: {heading}, where {} lists itself.", mentioned(&own.name)));
            return None;
        }
        let mut names: Vec<String> = entries.into_iter().map(|entry| entry.name).collect();
        let has_key = names.iter().any(|name| keys.all.contains(name));
        if !has_key || names.iter().any(|name| Predefined::named(name).is_some()) {
            let key = mentioned(keys.table.heading(keys.column));
            caveats.push(format!("Not used: {heading}, whose names are not from {key}."));
            return None;
        }
        let needs_known = names.iter().any(|name| !keys.tasks.contains(name));
        let mut seen = FxHashSet::default();
        names.retain(|name| !keys.all.contains(name) && seen.insert(name.clone()));
        if !names.is_empty() {
            let shown = abridged(names.iter().map(|name| mentioned(name)), 3);
            caveats.push(format!("Ignored in {heading}, as no row has the name: {shown}."));
        }
        Some(Self { heading: column.heading, link, needs_known, strangers: names })
    }
}

impl<'t> Keys<'t> {
    /// The names in a column, where only some rows become tasks.
    pub fn of(table: &'t Table, column: ColumnId, tasks: &[RecordId]) -> Self {
        let name_of = |row| normal(text_at(table, row, column));
        let tasks = tasks.iter().copied().map(name_of).collect();
        Self { table, column, tasks, all: table.records().map(name_of).collect() }
    }

    /// Whether a column holds these names alone. Numbers might do so by chance.
    pub fn are_listed_in(&self, column: &FilledColumn) -> bool {
        !column.is_wordless()
            && self.entries_of(column).iter().all(|entry| self.all.contains(&entry.name))
    }

    fn name_of(&self, row: RecordId) -> String {
        normal(text_at(self.table, row, self.column))
    }

    /// The names in a column, split as a `for` would.
    fn entries_of(&self, column: &FilledColumn) -> Vec<Entry> {
        let mut entries = Vec::new();
        for &(row, cell) in &column.cells {
            let whole = normal(cell.text);
            if self.tasks.contains(&whole) {
                entries.push(Entry { row, name: whole });
                continue;
            }
            for piece in cell.pieces() {
                let is_key = self.all.contains(&normal(piece.text));
                let name = if is_key { piece } else { piece.unquoted() };
                entries.push(Entry { row, name: normal(name.text) });
            }
        }
        entries
    }
}
