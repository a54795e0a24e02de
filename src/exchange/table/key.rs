//! Which columns name the rows.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::hints::Hint;
use super::links::Keys;
use super::survey::{FilledColumn, is_printable, mentioned, text_at};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::Predefined;
use crate::source::Span;
use crate::syntax::spelling;
use crate::words::capitalized;

const MOST_JOINED: usize = 4;

/// What speaks for a column as the key. The first field counts most.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Evidence {
    is_a_code_that_is_referred_to: bool,
    is_referred_to: bool,
    is_headed_so: bool,
    is_a_code: bool,
    is_a_title: bool,
    is_no_noise: bool,
}

/// One column with a name of its own for most rows, or else the first few that have one together.
pub fn choose<'c, 't>(
    columns: &'c [FilledColumn<'t>],
    rows: usize,
    notes: &mut Vec<String>,
) -> Result<Vec<&'c FilledColumn<'t>>, Diagnostic> {
    let may_name = |column: &&FilledColumn| match column.hint {
        Hint::Link(_) | Hint::Status => false,
        Hint::Key | Hint::Title | Hint::Noise => true,
        _ => !column.is_wordless() || is_code(column),
    };
    let filled = || columns.iter().filter(|column| column.is_mostly_filled(rows));
    let mut candidates = Vec::from_iter(filled().filter(may_name));
    candidates.sort_by_cached_key(|column| Reverse(evidence(column, columns)));
    let unnamed = || Diagnostic::at(Code::BadTable, Span::default(), "no column names the rows");
    let Some(error) = candidates.first().map_or(Some(unnamed()), |first| objection(first)) else {
        return Ok(vec![candidates[0]]);
    };
    let single = candidates.iter().find(|column| objection(column).is_none()).map(|&it| vec![it]);
    let key = single.or_else(|| joined(filled().filter(|column| column.cells.len() == rows), rows));
    let key = key
        .ok_or_else(|| error.clone().help("give each row a name of its own, in a column `Key`"))?;
    let headings =
        Vec::from_iter(key.iter().map(|column| mentioned(column.heading))).join(" with ");
    notes.push(format!("{}, so {headings} does.", capitalized(&error.message)));
    Ok(key)
}

fn evidence(column: &FilledColumn, all: &[FilledColumn]) -> Evidence {
    let keys = Keys::of(column);
    // Numbers refer to each other by chance, and a parent or an epic may be given by its title.
    let may_refer = |other: &&FilledColumn| {
        matches!(other.hint, Hint::Link(_)) || other.hint == Hint::Unknown && !other.is_wordless()
    };
    let others = all.iter().filter(|other| other.id != column.id);
    let is_referred_to = others.filter(may_refer).any(|other| keys.are_listed_in(other));
    Evidence {
        is_a_code_that_is_referred_to: is_referred_to
            && (is_code(column) || column.hint == Hint::Key),
        is_referred_to,
        is_headed_so: column.hint == Hint::Key,
        is_a_code: is_code(column),
        is_a_title: column.hint == Hint::Title,
        is_no_noise: column.hint != Hint::Noise,
    }
}

/// Whether its texts are like `PRD-12`, or count the rows in the first column.
fn is_code(column: &FilledColumn) -> bool {
    if column.is_wordless() {
        let numbers = Vec::from_iter(column.texts().map(|text| text.parse::<u64>().ok()));
        return column.table.is_leftmost(column.id)
            && numbers.is_sorted_by(|a, b| a.is_some() && a < b);
    }
    let is_plain = |c: char| c.is_alphanumeric() || "-_.".contains(c);
    column.texts().all(|text| text.contains(char::is_numeric) && text.chars().all(is_plain))
}

/// Takes columns from the left, for as long as each tells more rows apart.
fn joined<'c, 't>(
    full: impl Iterator<Item = &'c FilledColumn<'t>>,
    rows: usize,
) -> Option<Vec<&'c FilledColumn<'t>>> {
    let mut key = Vec::<&FilledColumn>::new();
    let mut told_apart = 1;
    for column in full.take(MOST_JOINED).filter(|it| !matches!(it.hint, Hint::Cost | Hint::Value)) {
        key.push(column);
        let name = |row| {
            Vec::from_iter(key.iter().map(|it| spelling::normal(text_at(it.table, row, it.id))))
        };
        match FxHashSet::from_iter(column.cells.iter().map(|&(row, _)| name(row))).len() {
            all if all == rows => return Some(key).filter(|key| key.len() > 1),
            as_many if as_many == told_apart => _ = key.pop(),
            more => told_apart = more,
        }
    }
    None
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
