//! A use for each column, from its heading and its cells.

use rustc_hash::FxHashSet;

use super::amounts::Amount;
use super::hints::{Hint, is_finished};
use super::key;
use super::lists::{Keys, List};
use super::matrix::Matrix;
use super::survey::{FilledColumn, distinct, is_printable, mentioned, text_at};
use crate::diagnostic::Diagnostic;
use crate::table::{ColumnId, RecordId, Table, fold};
use crate::words::{abridged, counted};

/// The most texts that a column with an unknown heading may have, and still be a label.
const MOST_LABELS: usize = 12;

/// What the model makes of a table. Columns are given by their headings.
#[derive(Default)]
pub struct Outline<'t> {
    pub key: &'t str,
    pub title: Option<&'t str>,
    pub exclusions: Vec<Exclusion<'t>>,
    /// How many rows the exclusions leave.
    pub rows: usize,
    pub amounts: Vec<Amount<'t>>,
    pub labels: Vec<&'t str>,
    pub lists: Vec<List<'t>>,
    /// With a matrix, there are no amounts, labels or lists.
    pub matrix: Option<Matrix<'t>>,
    pub unused: Vec<&'t str>,
    /// The names that cells declare or list, which the model's own must avoid.
    pub names: FxHashSet<String>,
    pub caveats: Vec<String>,
}

/// Leaves out the rows that have a text in a column.
pub struct Exclusion<'t> {
    pub heading: &'t str,
    pub text: &'t str,
}

impl<'t> Outline<'t> {
    /// Guesses at a table that has rows.
    pub fn of(table: &'t Table) -> Result<Self, Diagnostic> {
        let mut outline = Self::default();
        let (key, rows) = outline.choose_rows(table)?;
        outline.rows = rows.len();
        let keys = Keys::of(table, key, &rows);

        let mut columns = FilledColumn::all(table, &rows);
        columns.retain(|column| !outline.used_headings().any(|used| used == column.heading));
        outline.title = title_among(&columns, outline.rows);
        outline.matrix = Matrix::among(table, &columns, outline.rows, &mut outline.caveats);
        for column in &columns {
            if outline.matrix.is_none() && outline.title != Some(column.heading) {
                outline.place(table, column, &keys)?;
            }
        }
        outline.settle();
        let used: FxHashSet<&str> = outline.used_headings().collect();
        let headings = table.columns().map(|column| table.heading(column));
        outline.unused = headings.filter(|heading| !used.contains(heading)).collect();
        outline.names = keys.all;
        outline.names.extend(outline.lists.iter().flat_map(|list| list.strangers.iter().cloned()));
        Ok(outline)
    }

    /// The columns that the model reads. One may come twice.
    pub fn used_headings(&self) -> impl Iterator<Item = &'t str> {
        [self.key]
            .into_iter()
            .chain(self.title)
            .chain(self.exclusions.iter().map(|exclusion| exclusion.heading))
            .chain(self.amounts.iter().map(|amount| amount.heading))
            .chain(self.labels.iter().copied())
            .chain(self.lists.iter().map(|list| list.heading))
            .chain(self.matrix.iter().flat_map(|matrix| matrix.headings.iter().copied()))
    }

    /// The position among the amounts of the cost, or the value, that most rows have.
    pub fn main(&self, hint: Hint) -> Option<usize> {
        let alike = (0..self.amounts.len()).filter(|&at| self.amounts[at].hint == hint);
        alike.min_by_key(|&at| self.amounts[at].missing)
    }

    /// Finds the key, and the rows that are items to plan.
    fn choose_rows(&mut self, table: &'t Table) -> Result<(ColumnId, Vec<RecordId>), Diagnostic> {
        // A row that only adds up like a total may be an item. It stays, and gets a warning.
        let totals = table.named_totals();
        let mut rows: Vec<RecordId> =
            table.records().filter(|row| totals.binary_search(row).is_err()).collect();
        let columns = FilledColumn::all(table, &rows);
        let key = key::choose(&columns, rows.len(), &mut self.caveats)?;
        self.key = key.heading;
        let is_numbered = |column: &FilledColumn| column.heading.parse::<f64>().is_ok();
        if key.hint == Hint::Unknown && columns.iter().any(is_numbered) {
            let heading = mentioned(key.heading);
            self.caveats
                .push(format!("The row with {heading} is taken for a header, not an item."));
        }

        let nameless = rows.len() - key.cells.len();
        if nameless > 0 {
            self.exclude(table, key, "", &mut rows);
            let count = counted(nameless, "row");
            self.caveats.push(format!("Left out: {count} with no {}.", mentioned(key.heading)));
        }
        for text in distinct(totals.iter().map(|&total| text_at(table, total, key.id))) {
            self.exclude(table, key, text, &mut rows);
        }
        let numbers = abridged(totals.iter().map(|&total| table.row_number(total)), 5);
        match totals.len() {
            0 => {}
            1 => self.caveats.push(format!("Left out: row {numbers}, which sums the others.")),
            _ => self.caveats.push(format!("Left out: rows {numbers}, which sum others.")),
        }
        let is_status = |column: &&FilledColumn| column.hint == Hint::Status && !column.is_repeated;
        if let Some(status) = columns.iter().find(is_status) {
            self.exclude_finished(table, status, &mut rows);
        }
        Ok((key.id, rows))
    }

    /// Leaves out what is finished, unless all is.
    fn exclude_finished(
        &mut self,
        table: &Table,
        status: &FilledColumn<'t>,
        rows: &mut Vec<RecordId>,
    ) {
        let mut finished = status.distinct_texts();
        finished.retain(|text| is_printable(text) && is_finished(text));
        let is_open = |&row: &RecordId| !is_finished(text_at(table, row, status.id));
        if finished.is_empty() || !rows.iter().any(is_open) {
            return;
        }
        let before = rows.len();
        for text in &finished {
            self.exclude(table, status, text, rows);
        }
        let count = counted(before - rows.len(), "row");
        self.caveats.push(format!("Left out: {count} finished by {}.", mentioned(status.heading)));
    }

    fn exclude(
        &mut self,
        table: &Table,
        by: &FilledColumn<'t>,
        text: &'t str,
        rows: &mut Vec<RecordId>,
    ) {
        let is_same = |other: &Exclusion| other.heading == by.heading && other.text == text;
        if !self.exclusions.iter().any(is_same) {
            self.exclusions.push(Exclusion { heading: by.heading, text });
        }
        let folded = fold(text);
        rows.retain(|&row| fold(text_at(table, row, by.id)) != folded);
    }

    /// Makes a column a list, an amount or a label, if it can be one.
    fn place(
        &mut self,
        table: &Table,
        column: &FilledColumn<'t>,
        keys: &Keys,
    ) -> Result<(), Diagnostic> {
        let Some(first) = column.texts().next() else { return Ok(()) };
        if let Hint::Link(link) = column.hint {
            self.lists.extend(List::of(column, link, keys, &mut self.caveats));
        } else if let Some(amount) = Amount::of(table, column, self.rows)? {
            self.amounts.push(amount);
        } else if column.hint == Hint::Unknown && keys.are_listed_in(column) {
            let heading = mentioned(column.heading);
            self.caveats.push(format!("Not used: {heading}, which lists rows, perhaps as needs."));
        } else {
            if is_label(column, self.rows) {
                self.labels.push(column.heading);
            }
            if matches!(column.hint, Hint::Cost | Hint::Value) {
                let heading = mentioned(column.heading);
                let is_text = |text: &&str| text.parse::<i64>().is_err();
                let example = mentioned(column.texts().find(is_text).unwrap_or(first));
                self.caveats.push(format!("Not counted: {heading}, with cells like {example}."));
            }
        }
        Ok(())
    }

    /// Decides what depends on several columns.
    fn settle(&mut self) {
        // Beside the main cost and value, an estimate that most rows lack would be mostly made up.
        let mains = [Hint::Cost, Hint::Value].map(|hint| self.main(hint));
        let mains = mains.map(|main| main.map(|at| self.amounts[at].heading));
        self.amounts.retain(|it| 2 * it.missing < self.rows || mains.contains(&Some(it.heading)));
        if self.main(Hint::Cost).is_none()
            && let Some(first) = self.main(Hint::Unknown)
        {
            self.amounts[first].hint = Hint::Cost;
            let heading = mentioned(self.amounts[first].heading);
            self.caveats.push(format!("No heading names a cost, so {heading} is taken for one."));
        }
        for Amount { heading, doubt, .. } in &self.amounts {
            let heading = mentioned(heading);
            self.caveats.extend(doubt.iter().map(|doubt| format!("In {heading}, {doubt}.")));
        }
        for amount in self.amounts.iter().filter(|amount| amount.missing > 0) {
            let count = counted(amount.missing, "row");
            let heading = mentioned(amount.heading);
            let number = &amount.stand_in;
            self.caveats.push(format!("Counted as {number}: {count} with no number in {heading}."));
        }
    }
}

/// The column with the heading of a title, or else the first whose rows have their own phrases.
fn title_among<'t>(columns: &[FilledColumn<'t>], rows: usize) -> Option<&'t str> {
    let rank = |column: &FilledColumn| match column.hint {
        Hint::Title(rank) => Some(rank),
        Hint::Unknown => {
            let phrases = column.distinct_texts().iter().filter(|text| is_phrase(text)).count();
            (4 * phrases > 3 * rows).then_some(usize::MAX)
        }
        _ => None,
    };
    let filled = columns.iter().filter(|column| column.is_mostly_filled(rows));
    let ranked = filled.filter_map(|column| Some((rank(column)?, column.heading)));
    ranked.min_by_key(|&(rank, _)| rank).map(|(_, heading)| heading)
}

fn is_phrase(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && text.contains(' ') && text.len() <= 200
}

/// Whether a column sorts the rows into some groups.
fn is_label(column: &FilledColumn, rows: usize) -> bool {
    let groups = column.distinct_texts().len();
    let is_useful = match column.hint {
        Hint::Label | Hint::Status => groups > 1 || column.cells.len() < rows,
        Hint::Unknown | Hint::Cost | Hint::Value => {
            let has_few = (2..=MOST_LABELS).contains(&groups) && 2 * groups <= column.cells.len();
            has_few && !column.is_wordless()
        }
        _ => false,
    };
    is_useful && !column.is_repeated
}
