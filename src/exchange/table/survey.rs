//! What a column holds, in the rows that a model will read.

use rustc_hash::FxHashSet;

use super::hints::Hint;
use crate::diagnostic::Diagnostic;
use crate::number::Number;
use crate::source::{FileId, Source, Span};
use crate::syntax::characters::{is_false_line_end, is_invisible};
use crate::table::{Cell, ColumnId, OtherColumns, RecordId, Table, Wanted, fold};
use crate::words::clipped;

const MOST_GROUPS: usize = 12;

/// One column, without its empty cells.
pub struct FilledColumn<'t> {
    pub table: &'t Table,
    pub id: ColumnId,
    pub heading: &'t str,
    pub hint: Hint,
    pub cells: Vec<(RecordId, Cell<'t>)>,
    /// Whether some row has different cells in it, under a repeated heading.
    pub is_repeated: bool,
}

impl<'t> FilledColumn<'t> {
    /// The columns whose headings a model can spell.
    pub fn all(table: &'t Table, rows: &[RecordId]) -> Vec<Self> {
        let spellable = table.columns().filter(|&id| is_printable(table.heading(id)));
        spellable.map(|id| Self::of(table, id, rows)).collect()
    }

    fn of(table: &'t Table, id: ColumnId, rows: &[RecordId]) -> Self {
        let mut cells = Vec::new();
        for &row in rows {
            let filled = table.cells(row, id).filter(|cell| !cell.text.is_empty());
            cells.extend(filled.map(|cell| (row, cell)));
        }
        cells.dedup_by_key(|(row, cell)| (*row, cell.text));
        let is_repeated = cells.windows(2).any(|pair| pair[0].0 == pair[1].0);
        let heading = table.heading(id);
        Self { table, id, heading, hint: Hint::of(heading), cells, is_repeated }
    }

    /// Its texts, from the top.
    pub fn texts(&self) -> impl Iterator<Item = &'t str> {
        self.cells.iter().map(|(_, cell)| cell.text)
    }

    /// The first spelling of each of its texts.
    pub fn distinct_texts(&self) -> Vec<&'t str> {
        distinct(self.texts())
    }

    /// Whether each row has at most one cell in it, and more than half of some rows have one.
    pub fn is_mostly_filled(&self, rows: usize) -> bool {
        !self.is_repeated && 2 * self.cells.len() > rows
    }

    /// Its numbers, if it holds nothing else.
    pub fn numbers(&self) -> Option<Vec<Number>> {
        let number = |&(_, cell): &(RecordId, Cell)| self.table.number(self.id, cell).ok();
        self.cells.iter().map(number).collect::<Option<_>>().filter(|_| !self.is_repeated)
    }

    /// Whether a few words repeat in it.
    pub fn sorts_into_groups(&self) -> bool {
        let groups = self.distinct_texts().len();
        let has_few = (2..=MOST_GROUPS).contains(&groups) && 2 * groups <= self.cells.len();
        has_few && !self.is_wordless() && !self.is_repeated
    }

    /// Whether no text has a letter, as with numbers and dates.
    pub fn is_wordless(&self) -> bool {
        !self.texts().any(|text| text.contains(char::is_alphabetic))
    }
}

/// The columns of a table that have some headings.
pub fn read(source: &Source, headings: &[String]) -> Result<Table, Vec<Diagnostic>> {
    let span = Span::default();
    let wanted = Vec::from_iter(headings.iter().map(|name| Wanted { name: name.clone(), span }));
    Table::read(FileId::ROOT, source, span, &wanted, OtherColumns::Dropped)
}

/// A row's first text in a column.
pub fn text_at(table: &Table, row: RecordId, column: ColumnId) -> &str {
    table.cells(row, column).map(|cell| cell.text).find(|text| !text.is_empty()).unwrap_or_default()
}

/// The first spelling of each text.
pub fn distinct<'t>(texts: impl Iterator<Item = &'t str>) -> Vec<&'t str> {
    let mut seen = FxHashSet::default();
    texts.filter(|text| seen.insert(fold(text))).collect()
}

/// Whether a text can stand in a model, and on a terminal, as it is.
pub fn is_printable(text: &str) -> bool {
    !text.contains(|c: char| c.is_control() || is_invisible(c) || is_false_line_end(c))
}

/// A text from the table, as a comment or a message quotes it.
pub fn mentioned(text: &str) -> String {
    let text = clipped(text, 40);
    format!("`{}`", text.replace(|c: char| !is_printable(c.encode_utf8(&mut [0; 4])), " "))
}
