//! Which column names the rows.

use rustc_hash::FxHashMap;

use super::hints::Hint;
use super::survey::{FilledColumn, is_printable, mentioned};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::Predefined;
use crate::source::Span;
use crate::syntax::spelling;

/// The likeliest column that has a name of its own for most rows. If the heading of another one
/// promised more, a caveat says what is wrong with that.
pub fn choose<'c, 't>(
    columns: &'c [FilledColumn<'t>],
    rows: usize,
    caveats: &mut Vec<String>,
) -> Result<&'c FilledColumn<'t>, Diagnostic> {
    let mut candidates: Vec<&FilledColumn> =
        columns.iter().filter(|column| column.is_mostly_filled(rows)).collect();
    candidates.retain(|column| rank(column, rows).is_some());
    candidates.sort_by_key(|column| rank(column, rows));
    let Some(likeliest) = candidates.first() else {
        let error = Diagnostic::at(Code::BadTable, Span::default(), "no column names the rows");
        return Err(error.help(ADVICE));
    };
    let Some(error) = objection(likeliest) else { return Ok(likeliest) };
    let Some(other) = candidates[1..].iter().find(|column| objection(column).is_none()) else {
        return Err(error.help(ADVICE));
    };
    if matches!(likeliest.hint, Hint::Key(_)) {
        caveats.push(format!("{}, so {} does.", error.message, mentioned(other.heading)));
    }
    Ok(other)
}

const ADVICE: &str =
    "give each row a name of its own, in a column `Key`, which may join two others";

/// The lower, the likelier; nothing for a column that is plainly no key.
fn rank(column: &FilledColumn, rows: usize) -> Option<(usize, usize)> {
    let empty_cells = rows - column.cells.len();
    match column.hint {
        Hint::Key(rank) => Some((0, rank)),
        Hint::Title(rank) => Some((1, rank)),
        Hint::Link(_) | Hint::Status => None,
        Hint::Noise if column.is_wordless() => Some((3, empty_cells)),
        _ if column.is_wordless() => None,
        _ => Some((2, empty_cells)),
    }
}

/// Why a column's cells cannot be the names of tasks.
fn objection(column: &FilledColumn) -> Option<Diagnostic> {
    let mut seen = FxHashMap::default();
    for (_, cell) in &column.cells {
        let error = |reason: &str| {
            let heading = mentioned(column.heading);
            let message =
                format!("{heading} cannot name the rows: {} {reason}", mentioned(cell.text));
            Diagnostic::at(Code::BadTable, cell.span, message)
        };
        if !is_printable(cell.text) || cell.text.contains('`') {
            return Some(error("has a character that no name may have"));
        }
        if Predefined::named(cell.text).is_some() {
            return Some(error("is a predefined name"));
        }
        if let Some(first) = seen.insert(spelling::normal(cell.text), cell.span) {
            return Some(error("is there twice").label(first, "first here"));
        }
    }
    None
}
