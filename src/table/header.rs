//! The row that names the columns, and what to say if it lacks one.

use super::Wanted;
use super::cell::fold;
use super::rows::{Row, Runaway};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::spelling;
use crate::words::{abridged, clipped, closest, single_spaced};

const COLUMNS_SHOWN: usize = 20;

/// A row, taken as the header.
pub struct Header {
    pub headings: Vec<Heading>,
    pub span: Span,
    pub number: usize,
    pub runaway: Option<Runaway>,
}

/// One cell of a header.
pub struct Heading {
    /// As the file spells it, but on one line and without backticks, so that it can be a name.
    pub name: String,
    pub key: String,
}

/// What headings are matched by: a line break in one is as good as a space.
pub fn key(heading: &str) -> String {
    fold(&as_name(heading))
}

fn as_name(heading: &str) -> String {
    single_spaced(&spelling::unquoted(heading))
}

impl Header {
    /// Copies a row.
    pub fn of(row: &Row) -> Self {
        let heading = |name: String| Heading { key: fold(&name), name };
        let headings = row.cells().map(|cell| heading(as_name(cell.text))).collect();
        Self { headings, span: row.span, number: row.number, runaway: row.runaway }
    }

    /// How many cells are written, empty ones too.
    pub fn width(&self) -> usize {
        self.headings.len()
    }

    /// The headings that are not empty, repeats too.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.headings.iter().map(|heading| heading.name.as_str()).filter(|name| !name.is_empty())
    }

    /// The first spelling of each heading that is not empty.
    pub fn distinct_names(&self) -> Vec<&str> {
        let mut seen = rustc_hash::FxHashSet::default();
        self.names().filter(|name| seen.insert(fold(name))).collect()
    }

    /// Whether it has the column of a key.
    pub fn has(&self, key: &str) -> bool {
        self.headings.iter().any(|heading| heading.key == key)
    }

    /// How many of the keys it has.
    pub fn count_of(&self, keys: &[String]) -> usize {
        keys.iter().filter(|key| self.has(key)).count()
    }

    /// The error for a column that it lacks.
    pub fn lacks(&self, wanted: &Wanted, file_name: &str) -> Diagnostic {
        let names = self.distinct_names();
        let shown = names.iter().map(|name| format!("`{}`", clipped(name, 40)));
        let message = format!("`{file_name}` has no column `{}`", wanted.name);
        let error = Diagnostic::at(Code::ColumnMissing, wanted.span, message)
            .label(self.span, format!("row {} is the nearest to a header", self.number))
            .note(format!("its columns are {}", abridged(shown, COLUMNS_SHOWN)));
        let wanted_key = key(&wanted.name);
        let longer: Vec<&str> =
            names.iter().copied().filter(|name| fold(name).contains(&wanted_key)).collect();
        let meant = match (closest(&wanted.name, names.iter().copied()), longer.as_slice()) {
            (Some(meant), _) => meant,
            (None, [_]) if self.width() == 1 => {
                return error.help("separate the cells with commas, semicolons, tabs or `|`");
            }
            // Jira's `Custom field (Story Points)`, or `Cost (EUR)`.
            (None, &[meant]) if wanted_key.len() > 2 => meant,
            _ => return error,
        };
        error.fix_with_guess(meant, wanted.span, spelling::written(meant))
    }
}
