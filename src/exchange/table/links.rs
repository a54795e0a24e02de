//! Columns that list other rows.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::draft::Draft;
use super::hints::{Hint, Link};
use super::survey::{FilledColumn, mentioned};
use crate::model::Predefined;
use crate::syntax::spelling::normal;
use crate::table::RecordId;
use crate::words::abridged;

/// So many cells of a column tell whether it lists rows.
const SAMPLE: usize = 200;

/// The row that each name is of.
pub struct Keys(pub FxHashMap<String, RecordId>);

/// A name in a list.
struct Entry {
    name: String,
    /// The row whose list it is, and the row that it names.
    from: RecordId,
    to: Option<RecordId>,
}

impl Keys {
    pub fn of(column: &FilledColumn) -> Self {
        Self(column.cells.iter().map(|&(row, cell)| (normal(cell.text), row)).collect())
    }

    /// Whether a good part of the names in a column are those of other rows.
    pub fn are_listed_in(&self, column: &FilledColumn) -> bool {
        let entries = self.entries(column, SAMPLE);
        let others = entries.iter().filter(|it| it.to.is_some_and(|to| to != it.from)).count();
        others > 0
            && if column.is_wordless() {
                others == entries.len()
            } else {
                5 * others >= entries.len()
            }
    }

    /// The names in the first cells of a column, split as a `for` would.
    fn entries(&self, column: &FilledColumn, most_cells: usize) -> Vec<Entry> {
        let mut entries = Vec::new();
        for &(from, cell) in column.cells.iter().take(most_cells) {
            let is_key = |text: &str| self.0.contains_key(&normal(text));
            let pieces = if is_key(cell.text) { vec![cell] } else { cell.pieces().collect() };
            let names = pieces
                .into_iter()
                .map(|it| normal(if is_key(it.text) { it } else { it.unquoted() }.text));
            entries.extend(names.map(|name| Entry { from, to: self.0.get(&name).copied(), name }));
        }
        entries
    }
}

/// The lines for the columns that list rows. Two columns that mirror each other are one link.
pub fn write(
    draft: &mut Draft,
    columns: &[FilledColumn],
    keys: &Keys,
    key: &str,
    rows: usize,
) -> String {
    let is_link = |column: &&FilledColumn| match column.hint {
        Hint::Link(_) => !column.cells.is_empty(),
        Hint::Unknown => {
            (!column.is_wordless() || column.cells.len() < rows) && keys.are_listed_in(column)
        }
        _ => false,
    };
    let mut links = Vec::from_iter(columns.iter().filter(is_link));
    links.sort_by_key(|column| column.hint == Hint::Unknown);
    let mut mirrors = Vec::new();
    let mut lines = String::new();
    for column in links {
        let entries = keys.entries(column, usize::MAX);
        let pairs = BTreeSet::from_iter(entries.iter().filter_map(|it| Some([it.from, it.to?])));
        let heading = mentioned(column.heading);
        if !pairs.is_empty() && mirrors.contains(&pairs) && column.hint == Hint::Unknown {
            draft.notes.push(format!("Not used: {heading}, which mirrors another column."));
        } else if let Some(own) = entries.iter().find(|entry| entry.to == Some(entry.from)) {
            draft
                .notes
                .push(format!("Not used: {heading}, where {} lists itself.", mentioned(&own.name)));
        } else if pairs.is_empty() || entries.iter().any(|it| Predefined::named(&it.name).is_some())
        {
            draft
                .notes
                .push(format!("Not used: {heading}, whose names are not those of the rows."));
        } else {
            mirrors.push(pairs.iter().map(|&[from, to]| [to, from]).collect());
            lines += &link(draft, column, &entries, key);
        }
    }
    lines
}

fn link(draft: &mut Draft, column: &FilledColumn, entries: &[Entry], key: &str) -> String {
    let heading = mentioned(column.heading);
    let strangers =
        BTreeSet::from_iter(entries.iter().filter(|it| it.to.is_none()).map(|it| it.name.clone()));
    let mut list = draft.cell(column.heading);
    if !strangers.is_empty() || draft.drops_items {
        list = format!("known({list})");
    }
    if !strangers.is_empty() {
        let shown = abridged(strangers.iter().map(|name| mentioned(name)), 3);
        draft.notes.push(format!("Ignored in {heading}, as no row has the name: {shown}."));
    }
    draft.names.taken.extend(strangers);
    let needs = format!("{key} requires {list};");
    let is_needed = format!("{list} requires {key};");
    match column.hint {
        Hint::Link(Link::Needs) => needs + "\n",
        Hint::Link(Link::NeededBy) => is_needed + "\n",
        Hint::Link(Link::Conflicts) => format!("{key} conflicts {list};\n"),
        _ => draft.ask(
            &format!("Does a row need those in its {heading}, or do they need it?"),
            &[needs, is_needed],
        ),
    }
}
