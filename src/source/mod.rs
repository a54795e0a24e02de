//! Files, encodings, spans, lines and columns.

mod disk;
mod encoding;
mod files;
mod git;
mod paths;
mod provenance;
mod workbook;

use std::ops::{Index, Range};
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

pub use disk::{ensure_size, read, read_stream, write_atomically};
pub use encoding::{Decoded, Encoding};
pub use files::{Content, Disk, Files, Overlay};
pub use git::Commit;
pub use paths::{
    TablePath, WORKBOOK_ENDINGS, has_extension, identity, is_model, is_same_but_for_case, is_table,
    is_workbook, models_in, shown, tidy,
};
pub use provenance::{Provenance, Standing, UsedFile};
pub use workbook::{CellKind, Sheet, Workbook};

use crate::ids::{IndexVec, define_id};

define_id! {
    /// A file among the [`Sources`], in the order in which they were read.
    pub struct FileId;
    /// The model's own file, which imports the others.
    const ROOT = 0;
}

/// A range of bytes in a file's decoded text.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The span of a range, whose offsets the limit on a file's size keeps within 32 bits.
    pub fn new(file: FileId, range: Range<usize>) -> Self {
        Self { file, start: range.start as u32, end: range.end as u32 }
    }

    /// Its bytes, for slicing the file's text.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Self {
        Self { end: last.end, ..self }
    }

    /// The empty span just before this one.
    pub fn before(self) -> Self {
        Self { end: self.start, ..self }
    }

    /// The empty span just after this one.
    pub fn after(self) -> Self {
        Self { start: self.end, ..self }
    }

    /// Whether the two overlap or meet.
    pub fn touches(self, other: Span) -> bool {
        self.file == other.file && self.start <= other.end && other.start <= self.end
    }
}

/// The text of one file.
#[derive(Clone, Debug)]
pub struct Source {
    /// What messages call it.
    pub name: String,
    /// Where it is, if it is anywhere.
    pub path: Option<PathBuf>,
    pub text: Arc<str>,
    pub encoding: Encoding,
    /// Set if the text stands for a part of a workbook. Its lines are then rows, and its columns cells.
    pub sheet: Option<Arc<Sheet>>,
    line_starts: OnceLock<Vec<u32>>,
}

impl Source {
    /// The name of a text that an option adds to a model.
    pub const COMMAND_LINE: &str = "<command line>";

    /// A source from a decoded file, or from a plain text, which counts as UTF-8.
    pub fn new(
        name: impl Into<String>,
        path: Option<PathBuf>,
        decoded: impl Into<Decoded>,
    ) -> Self {
        let Decoded { text, encoding } = decoded.into();
        Self { name: name.into(), path, text, encoding, sheet: None, line_starts: OnceLock::new() }
    }

    /// A source from a part of the workbook that messages call `file`.
    pub fn of_sheet(file: &str, path: PathBuf, sheet: Arc<Sheet>) -> Self {
        let plain = Self::new(format!("{file}#{}", sheet.name), Some(path), sheet.text.clone());
        Self { line_starts: sheet.row_starts.clone().into(), sheet: Some(sheet), ..plain }
    }

    /// Its name, without the folder and the ending.
    pub fn stem(&self) -> String {
        std::path::Path::new(&self.name).file_stem().unwrap_or_default().to_string_lossy().into()
    }

    /// The [`identity`] of its path, if it has one.
    pub fn identity(&self) -> Option<PathBuf> {
        self.path.as_deref().map(identity)
    }

    /// Where each line starts. LF, CRLF and CR all end a line.
    pub fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
                .filter(|&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'));
            std::iter::once(0).chain(ends.map(|at| at as u32 + 1)).collect()
        })
    }

    /// The line of an offset, from 0.
    pub fn line_of(&self, offset: u32) -> usize {
        self.line_starts().partition_point(|&start| start <= offset) - 1
    }

    /// The bytes of a line without its line end; past the last line, the end of the file.
    pub fn line_range(&self, line: usize) -> Range<usize> {
        let start_of =
            |line| self.line_starts().get(line).map_or(self.text.len(), |&at: &u32| at as usize);
        let start = start_of(line);
        start..start + self.text[start..start_of(line + 1)].trim_end_matches(['\r', '\n']).len()
    }

    /// Line and column from 1, the column in characters.
    pub fn position(&self, offset: u32) -> (usize, usize) {
        if let Some(sheet) = &self.sheet {
            return sheet.position(offset);
        }
        let line = self.line_of(offset);
        let before = &self.text[self.line_starts()[line] as usize..offset as usize];
        (line + 1, before.chars().count() + 1)
    }
}

/// The line end that a text uses first.
pub fn line_end(text: &str) -> &'static str {
    match text.find(['\r', '\n']).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}

/// Every file of one model. Clones share the files.
#[derive(Clone, Debug, Default)]
pub struct Sources(IndexVec<FileId, Arc<Source>>);

impl Sources {
    /// Keeps a file under the next id. The first is the model's own.
    pub fn add(&mut self, source: Source) -> FileId {
        self.0.push(source.into())
    }

    /// Puts a text before the name of each file, to tell them from those of another version.
    pub fn prefix_names(&mut self, prefix: &str) {
        for source in &mut self.0 {
            Arc::make_mut(source).name.insert_str(0, prefix);
        }
    }

    /// The model's own file.
    pub fn root(&self) -> &Source {
        &self[FileId::ROOT]
    }

    /// The files, in the order in which they were read.
    pub fn iter(&self) -> impl Iterator<Item = (FileId, &Source)> {
        self.0.iter_enumerated().map(|(file, source)| (file, &**source))
    }

    /// What is written at a span.
    pub fn text(&self, span: Span) -> &str {
        &self[span.file].text[span.range()]
    }

    /// `file:line`, or `plan.xlsx#Backlog!D17`, for plain-text reports.
    pub fn place(&self, span: Span) -> String {
        let source = &self[span.file];
        match &source.sheet {
            Some(sheet) => format!("{}!{}", source.name, sheet.cell_name(span.start)),
            None => format!("{}:{}", source.name, source.line_of(span.start) + 1),
        }
    }
}

impl From<Source> for Sources {
    fn from(source: Source) -> Self {
        Self(vec![source.into()].into())
    }
}

impl Index<FileId> for Sources {
    type Output = Source;

    fn index(&self, file: FileId) -> &Source {
        &self.0[file]
    }
}
