//! Which rows are "Total" lines, and would count others twice.

use super::notation::Written;
use super::{ColumnId, RecordId, Table, fold};
use crate::number::Number;

#[rustfmt::skip]
const TOTAL_WORDS: &[&str] = &[
    "total", "totals", "all", "overall", "subtotal", "sum", "summe", "gesamt", "gesamtsumme", "gesamtergebnis",
    "zwischensumme", "insgesamt", "ergebnis", "totale", "totaal", "totalt", "somme", "somma", "soma", "suma", "summa",
    "razem", "celkem", "toplam", "yhteensä", "итого", "всего", "合計", "合计", "总计", "합계",
];

/// What a row has in a column, and what the rows above it add up to.
struct Sum {
    stated: Number,
    above: Number,
    /// The size of the last digit that the rows above show.
    step: Number,
}

/// What the items of one column add up to, on the way down a table that has subtotals.
#[derive(Clone)]
struct Running {
    all: Number,
    /// The sum of the rows since the last total.
    group: Number,
    last_total: Number,
    step: Number,
}

impl Running {
    fn add(&mut self, number: &Number) {
        self.all += number;
        self.group += number;
        if !number.is_integer() {
            self.step = self.step.gcd(number);
        }
    }

    /// Whether a number is a subtotal, a grand total, or the last total with what was added since, such as a tax.
    fn explains(&self, stated: &Number, rows: usize) -> bool {
        let sums = [self.group.clone(), self.all.clone(), &self.last_total + &self.group];
        let is_met = |above| {
            Sum { stated: stated.clone(), above, step: self.step.clone() }.is_met_when_rounded(rows)
        };
        !stated.is_zero() && sums.into_iter().any(is_met)
    }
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

fn has_total_word(text: &str) -> bool {
    fold(text).split(|c: char| !c.is_alphabetic()).any(|word| TOTAL_WORDS.contains(&word))
}

/// How many rows at the end are searched for such a word, since footers may follow a total.
const LAST_ROWS: usize = 8;

impl Table {
    /// The rows that have a word for "total". Subtotals end in one, so most tables are spared the search.
    pub(super) fn rows_with_total_word(&self, text: &str) -> Vec<RecordId> {
        let has_word = |&record: &RecordId| has_total_word(&text[self.record_span(record).range()]);
        if !self
            .records()
            .filter(|&record| self.is_near_end(record))
            .any(|record| has_word(&record))
        {
            return Vec::new();
        }
        self.records().filter(has_word).collect()
    }

    /// The rows that are called totals or subtotals, and are. One alone may add up by chance, so
    /// it counts only near the end.
    pub fn named_totals(&self) -> Vec<RecordId> {
        let chain = self.subtotals();
        if chain.len() >= 2 && chain.last().is_some_and(|&last| self.is_near_end(last)) {
            return chain;
        }
        let mut last_rows =
            self.with_total_word.iter().copied().filter(|&record| self.is_near_end(record));
        last_rows.find(|&record| self.is_total_line(record)).into_iter().collect()
    }

    fn is_near_end(&self, record: RecordId) -> bool {
        record.index() + LAST_ROWS >= self.records.len()
    }

    /// Goes down the table, and takes each row with a word for "total" that the rows above explain.
    fn subtotals(&self) -> Vec<RecordId> {
        if self.with_total_word.len() < 2 {
            return Vec::new();
        }
        let start = Running {
            all: Number::ZERO,
            group: Number::ZERO,
            last_total: Number::ZERO,
            step: Number::ONE,
        };
        let mut columns = vec![start; self.columns().count()];
        let mut totals = Vec::new();
        let mut group_rows = 0;
        for record in self.records() {
            let numbers = Vec::from_iter(
                self.columns().map(|column| self.numbers(record, column).sum::<Number>()),
            );
            // A grand total may follow its last subtotal at once.
            let rounded_rows = if group_rows == 0 { totals.len() } else { group_rows };
            let is_total = self.with_total_word.binary_search(&record).is_ok()
                && columns
                    .iter()
                    .zip(&numbers)
                    .any(|(running, number)| running.explains(number, rounded_rows));
            for (running, number) in columns.iter_mut().zip(numbers) {
                if is_total {
                    running.group = Number::ZERO;
                    running.last_total = number;
                } else {
                    running.add(&number);
                }
            }
            group_rows = if is_total { 0 } else { group_rows + 1 };
            totals.extend(is_total.then_some(record));
        }
        totals
    }

    fn numbers(&self, record: RecordId, column: ColumnId) -> impl Iterator<Item = Number> {
        self.cells(record, column).filter_map(move |cell| self.value(column, cell).ok())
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
        let numbers = |record| self.numbers(record, column);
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
