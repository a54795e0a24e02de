//! Whether a row at the end is a "Total" line, which would count everything twice.

use super::notation::Written;
use super::{ColumnId, RecordId, Table, fold};
use crate::number::Number;

#[rustfmt::skip]
const TOTAL_WORDS: &[&str] = &[
    "total", "totals", "all", "overall", "subtotal", "sum", "summe", "gesamt", "gesamtsumme", "gesamtergebnis",
    "insgesamt", "ergebnis", "totale", "totaal", "totalt", "somme", "somma", "soma", "suma", "summa",
    "razem", "celkem", "toplam", "yhteensä", "итого", "всего", "合計", "合计", "总计", "합계",
];

/// What a row has in a column, and what the rows above it add up to.
struct Sum {
    stated: Number,
    above: Number,
    /// The size of the last digit that the rows above show.
    step: Number,
}

impl Sum {
    /// A spreadsheet saves each number as it shows it, up to half a last digit off.
    fn is_met_when_rounded(&self, rows: usize) -> bool {
        let twice_off = &(&self.stated - &self.above).abs() * &Number::from(2);
        twice_off < &self.step * &Number::from(rows as i64)
    }

    /// Small round numbers, such as 10, 20 and 30, add up by chance.
    fn has_three_digits(&self) -> bool {
        self.stated.to_string().replace(['-', '.'], "").trim_matches('0').len() >= 3
    }
}

/// Whether a text has a word for "total".
pub fn has_total_word(text: &str) -> bool {
    fold(text).split(|c: char| !c.is_alphabetic()).any(|word| TOTAL_WORDS.contains(&word))
}

/// How many rows at the end are searched for such a word, since footers may follow a total.
pub const LAST_ROWS: usize = 8;

impl Table {
    /// The row near the end that is called a total, and is one.
    pub fn named_total(&self) -> Option<RecordId> {
        self.with_total_word.iter().copied().find(|&record| self.is_total_line(record))
    }

    /// Whether a row holds the sums of those above it, and that is unlikely to be chance.
    pub fn is_total_line(&self, record: RecordId) -> bool {
        let sums = Vec::from_iter(self.columns().filter_map(|column| self.sum_at(record, column)));
        let others = record.index();
        if self.with_total_word.contains(&record) {
            return sums.iter().any(|sum| sum.is_met_when_rounded(others));
        }
        let met = Vec::from_iter(sums.iter().filter(|sum| sum.stated == sum.above));
        if others >= 2 && met.iter().any(|sum| sum.has_three_digits()) {
            return true;
        }
        let has_gap = || self.columns().any(|column| self.is_only_gap(record, column));
        let is_no_chance = || (met.len() >= 2 && others >= 2) || others >= 3 || has_gap();
        !met.is_empty() && met.len() == sums.len() && is_no_chance()
    }

    /// `None` if the row has a text or a zero there, which does not tell.
    fn sum_at(&self, last: RecordId, column: ColumnId) -> Option<Sum> {
        // This spares a column of texts the work of finding how it writes numbers.
        self.cells(last, column).find_map(|cell| Written::parse(cell.text))?;
        let numbers =
            |record| self.cells(record, column).filter_map(|cell| self.value(column, cell).ok());
        let stated: Number = numbers(last).sum();
        if stated.is_zero() {
            return None;
        }
        let mut sum = Sum { stated, above: Number::ZERO, step: Number::ONE };
        for number in self.records().take(last.index()).flat_map(numbers) {
            sum.above += &number;
            if !number.is_integer() {
                sum.step = sum.step.gcd(&number);
            }
        }
        Some(sum)
    }

    /// Whether a row is the only one with nothing in a column.
    fn is_only_gap(&self, last: RecordId, column: ColumnId) -> bool {
        let is_empty = |record| self.cells(record, column).all(|cell| cell.text.is_empty());
        self.records().find(|&record| is_empty(record)) == Some(last)
    }
}
