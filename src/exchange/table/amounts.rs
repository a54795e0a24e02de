//! Columns of numbers, and what stands in for those that are missing.

use super::hints::Hint;
use super::survey::{FilledColumn, distinct, is_printable};
use crate::diagnostic::{Code, Diagnostic};
use crate::number::Number;
use crate::table::Table;

/// A column that becomes a numeric attribute.
pub struct Amount<'t> {
    pub heading: &'t str,
    /// `Cost`, `Value` or `Unknown`.
    pub hint: Hint,
    /// How many rows have no number.
    pub missing: usize,
    pub has_empty_cells: bool,
    /// The texts that stand where a number should.
    pub placeholders: Vec<&'t str>,
    /// What a missing number counts as: the worst of the others, so that it flatters no plan.
    pub stand_in: Number,
    /// Over all rows, with the stand-ins.
    pub total: Number,
    /// The first number whose decimal mark is a guess, with both its readings.
    pub doubt: Option<String>,
}

impl<'t> Amount<'t> {
    /// Reads a column, if it is one of numbers. A cost or a value may have gaps; a number in it
    /// that cannot be read is an error, since a model without it would mislead.
    pub fn of(
        table: &Table,
        column: &FilledColumn<'t>,
        rows: usize,
    ) -> Result<Option<Self>, Diagnostic> {
        let is_estimate = matches!(column.hint, Hint::Cost | Hint::Value);
        if column.is_repeated || !(is_estimate || column.hint == Hint::Unknown) {
            return Ok(None);
        }
        // A column that few rows fill is not worth stopping for.
        let refuse = |error| if column.is_mostly_filled(rows) { Err(error) } else { Ok(None) };
        let mut numbers = Vec::new();
        let mut texts = Vec::new();
        let mut first_error = None;
        for &(_, cell) in &column.cells {
            match table.number(column.id, cell) {
                Ok(number) => numbers.push(number),
                Err(_) if !is_estimate => return Ok(None),
                Err(error) if error.code != Code::NotANumber => return refuse(error),
                Err(error) => {
                    texts.push(cell.text);
                    if !is_placeholder(cell.text) {
                        first_error.get_or_insert(error);
                    }
                }
            }
        }
        let missing = rows - numbers.len();
        if numbers.len() < texts.len() || (missing > 0 && !is_estimate) {
            return Ok(None);
        }
        if let Some(error) = first_error {
            return refuse(error);
        }
        let worst =
            if column.hint == Hint::Value { numbers.iter().min() } else { numbers.iter().max() };
        let Some(stand_in) = worst.cloned() else { return Ok(None) };
        let made_up = &stand_in * &Number::from(missing as i64);
        Ok(Some(Self {
            heading: column.heading,
            hint: column.hint,
            missing,
            has_empty_cells: column.cells.len() < rows,
            placeholders: distinct(texts.into_iter()),
            stand_in,
            total: &numbers.into_iter().sum::<Number>() + &made_up,
            doubt: column
                .cells
                .iter()
                .find_map(|&(_, cell)| Some(table.doubt(column.id, cell)?.message)),
        }))
    }
}

/// Whether a text only says that there is no estimate. `3-5` and `2 weeks` say more.
fn is_placeholder(text: &str) -> bool {
    is_printable(text) && !text.contains(char::is_numeric)
}
