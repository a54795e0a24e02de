//! Whether the last row is a "Total" line, which would count everything twice.

use super::{ColumnId, RecordId, Table, fold};
use crate::number::Number;

#[rustfmt::skip]
const TOTAL_WORDS: &[&str] = &[
    "total", "totals", "subtotal", "sum", "summe", "gesamt", "gesamtsumme", "gesamtergebnis",
    "insgesamt", "ergebnis", "totale", "totaal", "totalt", "somme", "somma", "soma", "suma", "summa",
    "razem", "celkem", "toplam", "yhteensä", "итого", "всего", "合計", "合计", "总计", "합계",
];

/// Whether a text has a word for "total".
pub fn has_total_word(text: &str) -> bool {
    fold(text).split(|c: char| !c.is_alphabetic()).any(|word| TOTAL_WORDS.contains(&word))
}

impl Table {
    /// The last row, if it holds the sums of the others, and that is unlikely to be chance.
    pub fn total_line(&self) -> Option<RecordId> {
        let others = self.records.len().checked_sub(1)?;
        let last = RecordId::new(others);
        let verdicts: Vec<bool> =
            self.columns().filter_map(|column| self.holds_sum(last, column)).collect();
        let sums = verdicts.iter().filter(|&&is_sum| is_sum).count();
        if sums == 0 {
            return None;
        }
        let has_gap = || self.columns().any(|column| self.is_only_gap(last, column));
        let is_no_chance = || (sums >= 2 && others >= 2) || others >= 3 || has_gap();
        (self.ends_with_total_word || (sums == verdicts.len() && is_no_chance())).then_some(last)
    }

    /// Whether a row's number is the sum of those above it. A text or a zero does not tell.
    fn holds_sum(&self, last: RecordId, column: ColumnId) -> Option<bool> {
        let numbers =
            |record| self.cells(record, column).filter_map(|cell| self.value(column, cell).ok());
        let own: Number = numbers(last).sum();
        if own.is_zero() {
            return None;
        }
        Some(own == self.records().take(last.index()).flat_map(numbers).sum())
    }

    /// Whether a row is the only one with nothing in a column.
    fn is_only_gap(&self, last: RecordId, column: ColumnId) -> bool {
        let is_empty = |record| self.cells(record, column).all(|cell| cell.text.is_empty());
        self.records().find(|&record| is_empty(record)) == Some(last)
    }
}
