//! The row that names the columns, and what to say if it lacks one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Wanted;
use super::cell::fold;
use super::rows::{Runaway, WrittenRow};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::spelling;
use crate::words::{abridged, clipped, closest, single_spaced};

const COLUMNS_SHOWN: usize = 20;

/// A row, taken as the header.
pub struct Header {
    /// As the file spells them, but on one line and without backticks, so that each can be a name.
    pub headings: Vec<String>,
    /// Where each heading is.
    pub cells: Vec<Span>,
    /// The positions of the headings, by their keys.
    pub positions: FxHashMap<String, Vec<usize>>,
    pub span: Span,
    pub number: usize,
    pub runaway: Option<Runaway>,
}

/// What headings are matched by: a line break in one is as good as a space.
pub fn key(heading: &str) -> String {
    fold(&as_name(heading))
}

fn as_name(heading: &str) -> String {
    single_spaced(&heading.replace('`', ""))
}

impl Header {
    /// Copies a row.
    pub fn of(row: &WrittenRow) -> Self {
        let headings: Vec<String> = row.cells().map(|cell| as_name(cell.text)).collect();
        let mut positions: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        for (position, heading) in headings.iter().enumerate() {
            positions.entry(key(heading)).or_default().push(position);
        }
        let cells = row.cells().map(|cell| cell.span).collect();
        Self {
            headings,
            cells,
            positions,
            span: row.span,
            number: row.number,
            runaway: row.runaway,
        }
    }

    /// How many cells are written, empty ones too.
    pub fn width(&self) -> usize {
        self.headings.len()
    }

    /// The headings that are not empty, repeats too.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.headings.iter().map(String::as_str).filter(|name| !name.is_empty())
    }

    /// The first spelling of each heading that is not empty.
    pub fn distinct_names(&self) -> Vec<&str> {
        let mut seen = FxHashSet::default();
        self.names().filter(|name| seen.insert(fold(name))).collect()
    }

    /// Whether it has the column of a key.
    pub fn has(&self, key: &str) -> bool {
        self.positions.contains_key(key)
    }

    /// How many of the keys it has.
    pub fn count_of(&self, keys: &[String]) -> usize {
        keys.iter().filter(|key| self.has(key)).count()
    }

    /// An error for each wanted column that it lacks, or only one if it is like none of them.
    pub fn lacks(&self, wanted: &[&Wanted], file_name: &str) -> Vec<Diagnostic> {
        let (found, missing): (Vec<&Wanted>, Vec<&Wanted>) =
            wanted.iter().partition(|column| self.has(&key(&column.name)));
        if missing.is_empty() {
            return Vec::new();
        }
        let mut spare = self.distinct_names();
        spare.retain(|name| found.iter().all(|column| key(&column.name) != key(name)));
        let has_guess = |column: &&Wanted| guess(&column.name, &spare).is_some();
        if found.is_empty()
            && (self.width() == 1 || !missing.iter().any(has_guess))
            && missing.len() > 1
        {
            let names = abridged(missing.iter().map(|it| format!("`{}`", it.name)), COLUMNS_SHOWN);
            let message = format!("`{file_name}` has none of the columns {names}");
            return vec![self.error(missing[0], message).help(
                "a table needs a header row, with commas, semicolons, tabs or `|` between its cells",
            )];
        }
        let lacks_one = |column: &Wanted| {
            let error =
                self.error(column, format!("`{file_name}` has no column `{}`", column.name));
            match guess(&column.name, &spare) {
                Some(meant) => error.fix_with_guess(meant, column.span, spelling::written(meant)),
                None => error,
            }
        };
        missing.into_iter().map(lacks_one).collect()
    }

    fn error(&self, wanted: &Wanted, message: String) -> Diagnostic {
        let shown =
            self.distinct_names().into_iter().map(|name| format!("`{}`", clipped(name, 40)));
        Diagnostic::at(Code::ColumnMissing, wanted.span, message)
            .label(self.span, format!("row {} is the nearest to a header", self.number))
            .note(format!("its columns are {}", abridged(shown, COLUMNS_SHOWN)))
    }
}

/// The heading that a name is a misspelling of, or else the only one that is the same but for an
/// addition, as in `Cost (EUR)` or Jira's `Custom field (Story Points)`.
pub fn guess<'h>(name: &str, headings: &[&'h str]) -> Option<&'h str> {
    let holds = |whole: &str, part: &str| part.len() > 2 && key(whole).contains(&key(part));
    let mut alike = headings.iter().filter(|heading| holds(heading, name) || holds(name, heading));
    let only = alike.next().filter(|_| alike.next().is_none());
    closest(name, headings.iter().copied()).or(only.copied())
}
