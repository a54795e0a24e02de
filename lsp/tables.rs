//! The diagnostics in tables. A table is no open document, and several models may read it.

use crate::state::{State, TableMarks};
use crate::view::View;

impl State {
    /// The tables whose diagnostics have changed since the last call, each with all that it has now.
    pub fn take_table_changes(&mut self) -> TableMarks {
        let now = self.table_marks();
        let before = std::mem::replace(&mut self.marked_tables, now.clone());
        let mut changes = TableMarks::from_iter(before.keys().map(|uri| (uri.clone(), Vec::new())));
        changes.extend(now);
        changes.retain(|uri, marks| before.get(uri) != Some(marks));
        changes
    }

    /// A fault that two open models meet is marked once.
    fn table_marks(&self) -> TableMarks {
        let mut tables = TableMarks::new();
        for view in self.documents.keys().filter_map(|uri| View::new(self, uri)) {
            for found in view.analysis.findings_in_tables(&view.revision.results) {
                let Some(place) = view.location(found.labels[0].span) else { continue };
                let mark = view.diagnostic_at(place.range, &found);
                let marks = tables.entry(place.uri).or_default();
                if !marks.iter().any(|other| other.range == mark.range && other.code == mark.code) {
                    marks.push(mark);
                }
            }
        }
        tables.retain(|uri, _| !self.documents.contains_key(uri));
        tables
    }
}
