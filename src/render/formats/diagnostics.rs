//! Renders diagnostics with codespan-reporting.

use std::borrow::Cow;
use std::ops::Range;

use codespan_reporting::diagnostic::{self as codespan, LabelStyle, Severity};
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term::{self, termcolor::Buffer};

use crate::diagnostic::{Diagnostic, FixKind};
use crate::source::{Source, Sources, Span};
use crate::syntax::characters::{is_unsafe, safe};
use crate::words::{clipped, counted};

/// Of a line longer than this, only the part around a label is shown.
const LONG_LINE: usize = 240;
const MOST_LABELS: usize = 200;

/// The diagnostics up to the limit, then a count, with colour codes.
pub fn render(sources: &Sources, diagnostics: &[Diagnostic]) -> String {
    let (shown, left_out) = crate::answer::shown_diagnostics(diagnostics);
    let mut excerpts = Excerpts { sources, list: Vec::new() };
    let mut text = String::new();
    for diagnostic in shown {
        let rendered = excerpts.convert(diagnostic);
        let mut buffer = Buffer::ansi();
        term::emit_to_write_style(&mut buffer, &term::Config::default(), &excerpts, &rendered)
            .expect("labels lie in their files");
        let written = String::from_utf8_lossy(buffer.as_slice()).into_owned();
        let cells = rendered.labels.iter().map(|label| &excerpts.list[label.file_id]);
        text += &cells.fold(written, |written, excerpt| excerpt.without_line_and_column(written));
    }
    let rest = if left_out > 0 {
        format!("… and {} not shown\n", counted(left_out, "more diagnostic"))
    } else {
        String::new()
    };
    text + &rest
}

/// A whole file, a window on one long line, or a row of a sheet.
struct Excerpt<'a> {
    source: &'a Source,
    range: Range<usize>,
    text: Cow<'a, str>,
    /// In a sheet, the place that it is shown for.
    cell: Option<Span>,
}

impl Excerpt<'_> {
    fn is_whole(&self) -> bool {
        self.cell.is_none() && self.range.len() == self.source.text.len()
    }

    /// The library puts a line and a column after each name, which the address of a cell says already.
    fn without_line_and_column(&self, written: String) -> String {
        let Some((sheet, cell)) = self.source.sheet.as_ref().zip(self.cell) else { return written };
        let (row, column) = sheet.position(cell.start);
        let name = sheet.cell_name(cell.start);
        written.replace(&format!("!{name}:{row}:{column}"), &format!("!{name}"))
    }
}

struct Excerpts<'a> {
    sources: &'a Sources,
    list: Vec<Excerpt<'a>>,
}

impl Excerpts<'_> {
    fn convert(&mut self, diagnostic: &Diagnostic) -> codespan::Diagnostic<usize> {
        let tidy = |text: &str| safe(&clipped(text, 1000)).into_owned();
        let labels =
            diagnostic.labels.iter().take(MOST_LABELS).enumerate().map(|(index, label)| {
                let (excerpt, range) = self.around(label.span);
                let style = if index == 0 { LabelStyle::Primary } else { LabelStyle::Secondary };
                codespan::Label::new(style, excerpt, range).with_message(tidy(&label.message))
            });
        let more = diagnostic.labels.len().saturating_sub(MOST_LABELS);
        let more = (more > 0).then(|| format!("note: and {}", counted(more, "more place")));
        // Of several ways to declare a name, the first is enough to read. After a guess, none is.
        let mut fixes: Vec<_> = diagnostic.fixes.iter().collect();
        fixes.dedup_by(|next, kept| {
            next.kind == FixKind::Declaration
                && matches!(kept.kind, FixKind::Declaration | FixKind::Guess)
        });
        let fixes = fixes.iter().map(|fix| format!("help: {}", fix.title));
        let notes = diagnostic.notes.iter().map(ToString::to_string);
        let severity = if diagnostic.is_error() { Severity::Error } else { Severity::Warning };
        codespan::Diagnostic::new(severity)
            .with_code(diagnostic.code.as_str())
            .with_message(tidy(&diagnostic.message))
            .with_labels(labels.collect())
            .with_notes(
                more.into_iter().chain(notes).chain(fixes).map(|note| tidy(&note)).collect(),
            )
    }

    /// The excerpt in which to show a span, and the span within it.
    fn around(&mut self, span: Span) -> (usize, Range<usize>) {
        let source = &self.sources[span.file];
        let wanted = span.range();
        let range = shown_range(source, span);
        let cell = source.sheet.as_ref().map(|_| span);
        let is_same = |other: &Excerpt| {
            std::ptr::eq(other.source, source) && other.range == range && other.cell == cell
        };
        let known = self.list.iter().position(is_same);
        let index = known.unwrap_or_else(|| {
            let mut text = harmless(&source.text[range.clone()]);
            if cell.is_some() {
                text = text.replace(['\n', '\r'], " ").into();
            }
            self.list.push(Excerpt { source, text, range: range.clone(), cell });
            self.list.len() - 1
        });
        (index, wanted.start - range.start..wanted.end.min(range.end) - range.start)
    }
}

/// The whole file or the row of a sheet, or a window on the start of a span that is on a long line.
fn shown_range(source: &Source, span: Span) -> Range<usize> {
    let line = source.line_range(source.line_of(span.start));
    let mut lines = source.line_of(span.start)..=source.line_of(span.end);
    let is_long = |line| source.line_range(line).len() > LONG_LINE;
    if !lines.any(is_long) {
        return if source.sheet.is_some() { line } else { 0..source.text.len() };
    }
    let wanted = span.range().start;
    let start = source.text.floor_char_boundary(wanted.saturating_sub(40).max(line.start));
    let end = source.text.floor_char_boundary((start + 100).min(line.end));
    start..end.max(wanted)
}

/// The text with a stand-in of the same length for each character that would act on a terminal.
fn harmless(text: &str) -> Cow<'_, str> {
    let acts = |c: char| is_unsafe(c) && !matches!(c, '\t' | '\n' | '\r');
    if !text.contains(acts) {
        return text.into();
    }
    text.chars()
        .map(|c| if acts(c) { ['?', '¿', '\u{FFFD}'][c.len_utf8() - 1] } else { c })
        .collect()
}

impl<'a> Files<'a> for Excerpts<'a> {
    type FileId = usize;
    type Name = Cow<'a, str>;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<Self::Name, Error> {
        let Excerpt { source, cell, .. } = self.list[id];
        Ok(cell
            .map_or(safe(&source.name), |cell| safe(&self.sources.place(cell)).into_owned().into()))
    }

    fn source(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.list[id].text)
    }

    fn line_index(&'a self, id: usize, offset: usize) -> Result<usize, Error> {
        let excerpt = &self.list[id];
        Ok(if excerpt.is_whole() { excerpt.source.line_of(offset as u32) } else { 0 })
    }

    fn line_range(&'a self, id: usize, line: usize) -> Result<Range<usize>, Error> {
        let excerpt = &self.list[id];
        let start = |line| excerpt.source.line_range(line).start;
        Ok(if excerpt.is_whole() { start(line)..start(line + 1) } else { 0..excerpt.text.len() })
    }

    fn line_number(&'a self, id: usize, line: usize) -> Result<usize, Error> {
        let excerpt = &self.list[id];
        Ok(excerpt.source.line_of(excerpt.range.start as u32) + line + 1)
    }

    fn column_number(&'a self, id: usize, _: usize, offset: usize) -> Result<usize, Error> {
        let excerpt = &self.list[id];
        Ok(excerpt.source.position((excerpt.range.start + offset) as u32).1)
    }
}
