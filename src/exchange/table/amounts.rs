//! Columns of numbers, and what stands in for those that are missing.

use super::draft::Draft;
use super::hints::Hint;
use super::survey::{FilledColumn, distinct, is_printable, mentioned};
use crate::diagnostic::{Code, Diagnostic};
use crate::number::Number;
use crate::syntax::spelling::{normal, quoted};
use crate::words::{capitalized, counted};

/// A column of numbers that are not all zero.
pub struct Amount<'c> {
    pub column: &'c FilledColumn<'c>,
    /// How many rows have no number.
    pub missing: usize,
    /// The texts that stand where a number should.
    placeholders: Vec<&'c str>,
    /// What a missing number counts as: the worst of the others, so that it flatters no plan.
    stand_in: Number,
    /// Over all rows, with the stand-ins.
    pub total: Number,
}

impl<'c> Amount<'c> {
    /// Reads a column, if it is one of numbers. In a cost or a value, a number that cannot be read
    /// is an error, since a model without it would mislead.
    pub fn of(column: &'c FilledColumn<'c>, rows: usize) -> Result<Option<Self>, Diagnostic> {
        let is_estimate = matches!(column.hint, Hint::Cost | Hint::Value);
        if column.is_repeated || !(is_estimate || column.hint == Hint::Unknown) {
            return Ok(None);
        }
        let mut numbers = Vec::new();
        let mut texts = Vec::new();
        let mut errors = Vec::new();
        for &(_, cell) in &column.cells {
            match column.table.number(column.id, cell) {
                Ok(number) => numbers.push(number),
                Err(_) if !is_estimate => return Ok(None),
                Err(error) if error.code == Code::NotANumber && is_placeholder(cell.text) => {
                    texts.push(cell.text)
                }
                Err(error) => errors.push(error),
            }
        }
        if let Some(error) = errors.first() {
            // A column of texts, or one that few rows fill, is not worth stopping for.
            let has_numbers =
                error.code != Code::NotANumber || numbers.len() >= errors.len() + texts.len();
            return if has_numbers && column.is_mostly_filled(rows) {
                Err(error.clone())
            } else {
                Ok(None)
            };
        }
        let worst =
            if column.hint == Hint::Value { numbers.iter().min() } else { numbers.iter().max() };
        let is_useful = numbers.len() >= texts.len() && !numbers.iter().all(Number::is_zero);
        let Some(stand_in) = worst.cloned().filter(|_| is_useful) else { return Ok(None) };
        let missing = rows - numbers.len();
        let total =
            &numbers.into_iter().sum::<Number>() + &(&stand_in * &Number::from(missing as i64));
        Ok(Some(Self {
            column,
            missing,
            placeholders: distinct(texts.into_iter()),
            stand_in,
            total,
        }))
    }

    /// The expression for a row's number, given the name of its attribute.
    pub fn value(&self, draft: &mut Draft, attribute: &str) -> String {
        let column = self.column;
        let heading = mentioned(column.heading);
        let doubt = column.cells.iter().find_map(|&(_, cell)| column.table.doubt(column.id, cell));
        draft.notes.extend(doubt.map(|doubt| format!("In {heading}, {}.", doubt.message)));
        let cell = draft.cell(column.heading);
        if self.missing == 0 {
            return cell;
        }
        let name = draft.names.unique(&normal(&format!("unknown{}", capitalized(attribute))));
        let worst = if column.hint == Hint::Value { "smallest" } else { "largest" };
        let number = &self.stand_in;
        draft.declarations += &format!(
            "/// For a row with no number: the {worst} of the others\nlet {name} = {number};\n"
        );
        draft.notes.push(format!(
            "Counted as {number}: {} with no number in {heading}.",
            counted(self.missing, "row")
        ));
        let tests = Vec::from_iter(
            self.placeholders.iter().map(|text| format!("{cell} == {}", quoted(text))),
        );
        let given = format!("default({cell}, {name})");
        if tests.is_empty() {
            given
        } else {
            format!("if {} then {name} else {given}", tests.join(" or "))
        }
    }

    /// About half of the total.
    pub fn half(&self) -> Number {
        let half = (&self.total / &Number::from(2)).max(Number::ZERO);
        if half > Number::ONE { half.ceil() } else { half }
    }
}

/// Whether a text only says that there is no estimate. `3-5` and `2 weeks` say more.
fn is_placeholder(text: &str) -> bool {
    is_printable(text) && !text.contains(char::is_numeric)
}
