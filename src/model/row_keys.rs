//! What people call a round: its number, its text, or the cells that tell its row from the others.

use rustc_hash::FxHashSet;

use super::{Loop, Loops, Model, Reading, RoundId, RoundValue};
use crate::syntax::spelling;
use crate::table::ColumnId;
use crate::words::{clipped, single_spaced};

const MOST_COLUMNS: usize = 3;
const LONGEST_VALUE: usize = 40;

/// The columns that name the rows of one loop.
#[derive(Clone, Debug)]
pub struct RowKey {
    columns: Vec<ColumnId>,
    /// Whether no two rows are alike in them.
    is_unique: bool,
}

impl Model {
    /// "W1, P3": the values of a round and of those around it, from the outermost in.
    pub fn round_name(&self, round: RoundId) -> String {
        let table = |it| self.loops.of(it).reading.as_ref().map(|reading| reading.table.file);
        // Two tables that are joined on their names would say each twice.
        let repeats = |it: RoundId| {
            self.loops[it].outer.is_some_and(|outer| {
                table(it).zip(table(outer)).is_some_and(|(own, other)| own != other)
                    && self.loops.of(it).filter.is_some()
                    && self.round_value(it) == self.round_value(outer)
            })
        };
        let telling = self.loops.nest(round).filter(|&it| !repeats(it));
        outermost_first(telling.map(|it| self.round_value(it)))
    }

    /// "w = W1, p = P3".
    pub fn round_equations(&self, round: RoundId) -> String {
        outermost_first(self.loops.nest(round).map(|it| self.round_equation(it)))
    }

    /// "p = P3", for the round's own loop.
    pub fn round_equation(&self, round: RoundId) -> String {
        format!("{} = {}", self.loops.of(round).variable, self.round_value(round))
    }

    /// "P3", for the round's own loop.
    pub fn round_value(&self, round: RoundId) -> String {
        match self.loops[round].value {
            RoundValue::Number(number) => number.to_string(),
            RoundValue::Text(string) => brief(&spelling::string_or_name(self.sources.text(string))),
            RoundValue::Row(_) => self.loops.row_name(round),
        }
    }
}

fn outermost_first(innermost_first: impl Iterator<Item = String>) -> String {
    let mut parts = Vec::from_iter(innermost_first);
    parts.reverse();
    parts.join(", ")
}

impl Loops {
    /// The columns whose cells are a row's name.
    pub fn key_columns(&self, row: RoundId) -> &[ColumnId] {
        &self.key(row).columns
    }

    fn key(&self, row: RoundId) -> &RowKey {
        let of = self.of(row);
        of.key.get_or_init(|| self.key_of(of, self.reading_of(row)))
    }

    fn row_name(&self, row: RoundId) -> String {
        let key = self.key(row);
        let reading = self.reading_of(row);
        let part = |&column: &ColumnId| match self.first_text(row, column) {
            "" => None,
            // A bare amount would be mistaken for the limit that it names.
            amount if holds_amounts(reading, column) => {
                Some(brief(&format!("{} {amount}", reading.table.heading(column))))
            }
            text => Some(brief(text)),
        };
        let mut parts = Vec::from_iter(key.columns.iter().filter_map(part));
        if parts.is_empty() || !key.is_unique {
            parts.push(format!("row {}", self.row_number(row)));
        }
        parts.join(", ")
    }

    /// Takes columns for as long as each tells more rows apart: those that give names, and then from the left.
    fn key_of(&self, of: &Loop, reading: &Reading) -> RowKey {
        if let Some(by) = reading.by {
            return RowKey { columns: vec![by.column], is_unique: true };
        }
        let mut candidates = Vec::from_iter(reading.uses.iter().map(|used| used.column));
        candidates
            .sort_by_key(|&it| (!reading.naming.contains(&it), reading.table.heading_span(it)));
        candidates.dedup();
        candidates.retain(|&it| reading.table.is_leftmost(it) || !holds_amounts(reading, it));
        let mut seen = FxHashSet::default();
        let mut rows = of.rounds.clone();
        rows.retain(|&row| seen.insert(self[row].records()[0]));

        let mut columns = Vec::new();
        let mut told_apart = 0;
        for column in candidates {
            if told_apart == rows.len().max(1) || columns.len() == MOST_COLUMNS {
                break;
            }
            columns.push(column);
            let texts =
                |&row: &RoundId| Vec::from_iter(columns.iter().map(|&it| self.first_text(row, it)));
            let distinct = FxHashSet::from_iter(rows.iter().map(texts)).len().max(1);
            if distinct == told_apart {
                columns.pop();
            }
            told_apart = distinct;
        }
        RowKey { columns, is_unique: told_apart >= rows.len() }
    }

    fn first_text(&self, row: RoundId, column: ColumnId) -> &str {
        let mut texts = self.cells(row, column).map(|cell| cell.text);
        texts.find(|text| !text.is_empty()).unwrap_or_default()
    }
}

/// Whether a column starts with a number and gives no names.
fn holds_amounts(reading: &Reading, column: ColumnId) -> bool {
    let table = &reading.table;
    let first = table.records().next().and_then(|record| table.cells(record, column).next());
    !reading.naming.contains(&column) && first.is_some_and(|it| table.number(column, it).is_ok())
}

fn brief(text: &str) -> String {
    clipped(&single_spaced(text), LONGEST_VALUE)
}
