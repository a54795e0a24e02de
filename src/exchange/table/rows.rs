//! Which rows are items to plan: not totals, not those without a name, and not what is finished.

use rustc_hash::FxHashSet;

use super::draft::Draft;
use super::hints::{Hint, is_finished};
use super::survey::{FilledColumn, distinct, is_printable, mentioned, text_at};
use crate::syntax::spelling::quoted;
use crate::table::{RecordId, fold};
use crate::words::{abridged, counted};

/// The most texts that a status may have, and the most columns that are asked about as one.
const MOST_STATUSES: usize = 20;
const MOST_ASKED: usize = 3;
/// More rows with only a name are more likely to be items.
const MOST_NOTES: usize = 50;

/// Narrows the rows down, and writes the `where`.
pub struct Sieve<'d> {
    pub draft: &'d mut Draft,
    pub rows: Vec<RecordId>,
}

impl Sieve<'_> {
    /// Leaves out the rows without a key, and the totals, which `rows` lacks already.
    pub fn keep_named(&mut self, key: &FilledColumn, totals: &[RecordId]) {
        if key.cells.len() < self.rows.len() {
            let nameless = self.exclude(key, &[""]);
            self.note(format!("{} with no {}", counted(nameless, "row"), mentioned(key.heading)));
        }
        self.exclude(key, &distinct(totals.iter().map(|&total| text_at(key.table, total, key.id))));
        let numbers = abridged(totals.iter().map(|&total| key.table.row_number(total)), 5);
        match totals.len() {
            0 => {}
            1 => self.note(format!("row {numbers}, which sums the others")),
            _ => self.note(format!("rows {numbers}, which sum others")),
        }
    }

    /// Leaves out notes and headings: a few rows with nothing but a name, where the others have more.
    pub fn keep_items(&mut self, columns: &[FilledColumn], key: &FilledColumn) {
        let others = columns.iter().filter(|column| column.id != key.id);
        let filled = FxHashSet::from_iter(others.flat_map(|it| &it.cells).map(|&(row, _)| row));
        let bare = key.cells.iter().filter(|(row, _)| !filled.contains(row));
        let bare = Vec::from_iter(bare.map(|(_, cell)| cell.text));
        let full_columns = columns.iter().filter(|it| it.is_mostly_filled(self.rows.len())).count();
        if full_columns > 2 && (1..=MOST_NOTES).contains(&bare.len()) {
            self.exclude(key, &bare);
            self.draft.drops_items = true;
            self.note(format!(
                "{}, with nothing but a name",
                abridged(bare.iter().map(|it| mentioned(it)), 5)
            ));
        }
    }

    /// Leaves out what is surely finished, unless all is, and asks about the other statuses.
    /// If no heading is that of a status, any column with a few texts could be one.
    pub fn keep_open(&mut self, columns: &[FilledColumn], key: &FilledColumn) {
        let stated = columns.iter().find(|it| it.hint == Hint::Status && !it.is_repeated);
        let rows = self.rows.len();
        let possible = columns.iter().filter(|it| {
            let repeats = (2..rows.min(MOST_STATUSES)).contains(&it.distinct_texts().len());
            it.hint == Hint::Unknown
                && it.is_mostly_filled(rows)
                && it.cells.len() == rows
                && repeats
                && !it.is_wordless()
        });
        for status in stated.map_or_else(|| possible.take(MOST_ASKED).collect(), |it| vec![it]) {
            let mut texts = status.distinct_texts();
            texts.retain(|text| is_printable(text) && is_finished(text) != Some(false));
            if stated.is_some()
                && self
                    .rows
                    .iter()
                    .any(|&row| is_finished(text_at(status.table, row, status.id)) != Some(true))
            {
                let finished =
                    Vec::from_iter(texts.extract_if(.., |text| is_finished(text).is_some()));
                let count = self.exclude(status, &finished);
                if count > 0 {
                    self.draft.drops_items = true;
                    self.note(format!(
                        "{} finished by {}",
                        counted(count, "row"),
                        mentioned(status.heading)
                    ));
                }
            }
            let lines = texts
                .iter()
                .take(MOST_STATUSES)
                .map(|text| format!("and {}", self.test(status, text)));
            let lines = Vec::from_iter(lines);
            self.ask(
                key,
                format!(
                    "Is a row finished if it has one of these in {}?",
                    mentioned(status.heading)
                ),
                &lines,
            );
        }
    }

    /// Asks about the rows of an outline that have others under them. `depth` gives a row's level.
    pub fn ask_about_summaries(&mut self, key: &FilledColumn, depth: impl Fn(RecordId) -> usize) {
        let pairs = self.rows.windows(2).filter(|pair| depth(pair[1]) > depth(pair[0]));
        let names = Vec::from_iter(pairs.map(|pair| text_at(key.table, pair[0], key.id)));
        if names.is_empty() {
            return;
        }
        let line = Vec::from_iter(names.iter().map(|name| format!("and {}", self.test(key, name))))
            .join(" ");
        let question = format!(
            "Do the rows that have others under them only sum those up, as {} may?",
            abridged(names.iter().map(|it| mentioned(it)), 3)
        );
        self.ask(key, question, &[line]);
    }

    fn ask(&mut self, key: &FilledColumn, question: String, lines: &[String]) {
        if lines.is_empty() {
            return;
        }
        // Each line starts with `and`, so some condition must come first.
        if self.draft.filter.is_empty() {
            self.exclude(key, &[""]);
        }
        self.draft.drops_items = true;
        let asked = self.draft.ask(&question, lines);
        self.draft.filter_questions += &asked;
    }

    fn test(&mut self, column: &FilledColumn, text: &str) -> String {
        format!("{} != {}", self.draft.cell(column.heading), quoted(text))
    }

    /// Leaves out the rows that have any of some texts in a column, and counts them.
    fn exclude(&mut self, column: &FilledColumn, texts: &[&str]) -> usize {
        let before = self.rows.len();
        for text in texts {
            let test = self.test(column, text);
            if !self.draft.filter.contains(&test) {
                self.draft.filter.push(test);
            }
            self.rows.retain(|&row| fold(text_at(column.table, row, column.id)) != fold(text));
        }
        before - self.rows.len()
    }

    fn note(&mut self, rows: String) {
        self.draft.notes.push(format!("Left out: {rows}."));
    }
}
