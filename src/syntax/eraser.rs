//! Edits that take a part of a statement, or all of it, out of a file and leave the rest tidy.

use super::tree::{Names, StatementKind, Tree};
use crate::diagnostic::Edit;
use crate::source::{Source, Span};

/// A file and its tree.
#[derive(Clone, Copy)]
pub struct Eraser<'a> {
    pub source: &'a Source,
    pub tree: &'a Tree,
}

impl Eraser<'_> {
    /// Removes some words, and keeps the comments among them.
    pub fn words(self, span: Span) -> Edit {
        Edit { span, text: self.tree.comments_in(span, &self.source.text) }
    }

    /// Removes a statement or a line of a block, with its doc comment. The comments within it stay.
    pub fn line(self, span: Span) -> Edit {
        let Edit { text, .. } = self.words(span);
        let titled = self.with_its_title(span);
        Edit { span: if text.is_empty() { self.with_its_room(titled) } else { titled }, text }
    }

    /// Removes a name from a list, where `going` has all that go. `None` if no name would stay.
    pub fn name(self, list: &[Names], name: Span, going: &[Span]) -> Option<Edit> {
        let index = list.iter().position(|other| other.span() == name)?;
        let last_kept = list.iter().rposition(|other| !going.contains(&other.span()))?;
        // A name goes with the comma after it, unless no name stays after it.
        Some(self.words(if last_kept > index {
            name.to(list[index + 1].span().before())
        } else {
            list[index - 1].span().after().to(name)
        }))
    }

    /// Removes a `mandatory`, or a name from a statement of marks. `going` is as for [`Self::name`].
    pub fn mark(self, mark: Span, going: &[Span]) -> Option<Edit> {
        let statement = self.tree.innermost(mark)?;
        match &statement.kind {
            StatementKind::Element(element) => {
                Some(self.words(mark.to(element.keyword.1.before())))
            }
            StatementKind::Mark { nodes, .. } => {
                Some(self.name(nodes, mark, going).unwrap_or_else(|| self.line(statement.span)))
            }
            _ => None,
        }
    }

    /// A rule with its doc comment, which would else become the title of the next.
    fn with_its_title(self, rule: Span) -> Span {
        let lines = self.tree.doc_before(rule.start, &self.source.text).len();
        let before = self.tree.comments.partition_point(|comment| comment.end <= rule.start);
        if lines == 0 { rule } else { self.tree.comments[before - lines].to(rule) }
    }

    /// A span with its whole lines if it is alone on them, else with the spaces after it.
    fn with_its_room(self, span: Span) -> Span {
        let source = self.source;
        let start = source.line_range(source.line_of(span.start)).start;
        let end = source.line_range(source.line_of(span.end) + 1).start;
        let before = &source.text[start..span.range().start];
        let after = &source.text[span.range().end..end];
        if before.trim_end().is_empty() && after.trim_start().is_empty() {
            Span::new(span.file, start..end)
        } else {
            Span::new(span.file, span.range().start..end - after.trim_start_matches(' ').len())
        }
    }
}
