//! The formatted text so far. Each token brings the comments before it, so that none is lost.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::tokens::Tokens;
use crate::source::{Span, line_end};

const WIDTH: usize = 100;
/// The columns of one level.
pub const INDENT: usize = 4;

/// What must come before the next thing written.
#[derive(Clone, Copy, PartialEq)]
pub enum Gap {
    None,
    Line,
    /// A new line, after a blank one if the source has that.
    Statement,
}

/// The output, and the place in it. Tokens must be written in their order.
pub struct Page<'a> {
    text: &'a str,
    tokens: &'a Tokens<'a>,
    /// The comments not yet written.
    comments: &'a [Span],
    out: String,
    line_end: &'a str,
    /// The end, in the source, of the last thing written.
    read: usize,
    column: usize,
    indent: usize,
    pending: Gap,
}

impl<'a> Page<'a> {
    /// An empty page, with the source's kind of line end.
    pub fn new(text: &'a str, tokens: &'a Tokens<'a>, comments: &'a [Span]) -> Self {
        Self {
            text,
            tokens,
            comments,
            out: String::with_capacity(text.len()),
            line_end: line_end(text),
            read: 0,
            column: 0,
            indent: 0,
            pending: Gap::None,
        }
    }

    /// The whole text, with the comments after the last token.
    pub fn finish(mut self) -> String {
        self.pending = Gap::Statement;
        self.comments_before(self.text.len(), 0);
        if !self.out.is_empty() {
            self.out.push_str(self.line_end);
        }
        self.out
    }

    /// Puts the next token on a new line, and keeps a blank line before it.
    pub fn start_statement(&mut self, indent: usize) {
        self.indent = indent;
        self.pending = Gap::Statement;
    }

    /// Writes a closing bracket on its own line, after the comments that are still inside.
    pub fn close(&mut self, index: usize, indent: usize, gap: Gap) {
        self.pending = gap;
        self.comments_before(self.tokens.span(index).start as usize, indent + INDENT);
        self.indent = indent;
        self.pending = Gap::Line;
        self.token(index);
    }

    /// Ends a list that has one item to a line.
    pub fn trailing_comma(&mut self) {
        self.out.push(',');
    }

    /// Whether a range fits on its line with `after` columns to spare.
    pub fn fits(&self, range: Range<usize>, after: usize) -> bool {
        let Some(last) = range.clone().last() else { return true };
        let span = self.tokens.span(range.start).to(self.tokens.span(last));
        let on_new_line = self.pending != Gap::None;
        let mut column = if on_new_line { self.indent } else { self.column } + after;
        let first_comment = self.comments.partition_point(|comment| comment.start < span.start);
        let comments = self.comments[first_comment..].iter();
        let mut comments = comments.take_while(|comment| comment.start < span.end).peekable();
        // With comments, only what was written on one line stays on one.
        let has_comment = comments.peek().is_some();
        let is_short = range.clone().all(|index| {
            let token = self.tokens.span(index);
            let mut space =
                self.tokens.space_before(index) && !(on_new_line && index == range.start);
            while let Some(comment) = comments.next_if(|comment| comment.start < token.start) {
                column += 1 + self.text[comment.range()].width();
                space = true;
            }
            column += usize::from(space) + self.text[token.range()].width();
            column <= WIDTH
        });
        is_short && !(has_comment && self.text[span.range()].contains(['\n', '\r']))
    }

    /// Writes tokens with no break but those that comments force.
    pub fn flat(&mut self, range: Range<usize>) {
        for index in range {
            self.token(index);
        }
    }

    /// Puts the next token on a new line.
    pub fn new_line(&mut self, indent: usize) {
        self.indent = indent;
        if self.pending == Gap::None {
            self.pending = Gap::Line;
        }
    }

    /// Writes a token, after the comments before it.
    pub fn token(&mut self, index: usize) {
        let span = self.tokens.span(index);
        let mid_line = self.pending == Gap::None;
        let indent = self.indent + if mid_line { INDENT } else { 0 };
        let after_comment = self.comments_before(span.start as usize, indent);
        let space = self.tokens.space_before(index) || after_comment;
        self.write(span, &self.text[span.range()], indent, space);
    }

    /// Writes the comments up to an offset. One that follows code on its line stays there.
    fn comments_before(&mut self, offset: usize, indent: usize) -> bool {
        let count = self.comments.partition_point(|comment| (comment.start as usize) < offset);
        for &comment in self.comments.split_off(..count).unwrap_or_default() {
            let text = self.text[comment.range()].trim_end();
            let wanted = self.pending;
            let own_line = self.line_ends_before(comment) > 0 || self.out.is_empty();
            let new_line = if wanted == Gap::None { Gap::Line } else { wanted };
            self.pending = if own_line { new_line } else { Gap::None };
            let lines = text.replace("\r\n", "\n").replace(['\r', '\n'], self.line_end);
            self.write(comment, &lines, indent, true);
            self.pending = if own_line || text.starts_with("//") { new_line } else { wanted };
        }
        count > 0
    }

    /// The most line ends in a row between the last thing written and `next`.
    fn line_ends_before(&self, next: Span) -> usize {
        let count = |gap: &str| {
            gap.matches('\n').count() + gap.matches('\r').count() - gap.matches("\r\n").count()
        };
        self.text[self.read..next.start as usize].split(',').map(count).max().unwrap_or(0)
    }

    fn write(&mut self, span: Span, text: &str, indent: usize, space: bool) {
        if self.pending != Gap::None && !self.out.is_empty() {
            let blank = self.pending == Gap::Statement
                && self.line_ends_before(span) > 1
                && !self.out.ends_with('{');
            self.out.push_str(&self.line_end.repeat(1 + usize::from(blank)));
            self.out.extend(std::iter::repeat_n(' ', indent));
            self.column = indent;
        } else if space && !self.out.is_empty() {
            self.out.push(' ');
            self.column += 1;
        }
        self.out.push_str(text);
        self.column += text.width();
        self.read = span.end as usize;
        self.pending = Gap::None;
    }
}
