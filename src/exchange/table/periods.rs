//! Which columns of a sheet of capacities are periods.

use super::survey::FilledColumn;
use crate::number::Number;

/// The columns with numbers. If most make a series such as `Q1`, `Q2`, only those; else all but sums such as `Year`.
pub fn among<'c, 't>(columns: &'c [FilledColumn<'t>]) -> Vec<&'c FilledColumn<'t>> {
    let has_a_number = |column: &&FilledColumn| {
        column.cells.iter().any(|&(_, cell)| column.table.number(column.id, cell).is_ok())
    };
    let numeric = Vec::from_iter(columns.iter().filter(|it| !it.is_repeated).filter(has_a_number));
    let stem = |column: &FilledColumn| column.heading.replace(char::is_numeric, "");
    let series_of = |one: &&FilledColumn| {
        Vec::from_iter(numeric.iter().copied().filter(|it| stem(it) == stem(one)))
    };
    if let Some(series) = numeric.iter().map(series_of).find(|it| 2 * it.len() > numeric.len()) {
        return series;
    }
    let mut periods = Vec::new();
    for column in numeric {
        if !sums_the_last_of(&periods, column) {
            periods.push(column);
        }
    }
    periods
}

/// Whether a column is, row by row, the sum of the last two or more of some others.
fn sums_the_last_of(others: &[&FilledColumn], column: &FilledColumn) -> bool {
    let Some(mut rest) = column.numbers() else { return false };
    for (position, other) in others.iter().rev().map_while(|other| other.numbers()).enumerate() {
        rest = rest.iter().zip(&other).map(|(total, part)| total - part).collect();
        if rest.iter().all(Number::is_zero) {
            return position > 0;
        }
    }
    false
}
