//! The formatter. It only moves white space and trailing commas, so it cannot change a meaning.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::lexer::Lexer;
use super::parser::parse;
use super::token::{Kind, Token};
use crate::diagnostic::{Diagnostic, has_errors};
use crate::source::{FileId, Span, line_end};

const WIDTH: usize = 100;
const INDENT: usize = 4;

/// The text in the one style, or its syntax errors.
pub fn format(file: FileId, text: &str) -> Result<String, Vec<Diagnostic>> {
    let (tree, diagnostics) = parse(file, text);
    if has_errors(&diagnostics) {
        return Err(diagnostics);
    }
    let mut tokens: Vec<Token> = Vec::new();
    for token in Lexer::new(file, text) {
        if matches!(token.kind, Kind::CloseParen | Kind::Semicolon | Kind::OpenBrace) {
            tokens.pop_if(|last| last.kind == Kind::Comma);
        }
        tokens.push(token);
    }
    let mut formatter = Formatter {
        text,
        closers: closers(&tokens),
        tokens: &tokens,
        comments: &tree.comments,
        out: String::with_capacity(text.len()),
        line_end: line_end(text),
        read: 0,
        column: 0,
        indent: 0,
        pending: Gap::None,
    };
    formatter.statements(0..tokens.len(), 0);
    formatter.pending = Gap::Statement;
    formatter.comments_before(text.len(), 0);
    if !formatter.out.is_empty() {
        formatter.out.push_str(formatter.line_end);
    }
    Ok(formatter.out)
}

/// For each opening bracket the index of its partner, and for any other token its own.
fn closers(tokens: &[Token]) -> Vec<usize> {
    let (mut closers, mut open) = (Vec::from_iter(0..tokens.len()), Vec::new());
    for (index, token) in tokens.iter().enumerate() {
        match token.kind {
            Kind::OpenParen | Kind::OpenBrace => open.push(index),
            Kind::CloseParen | Kind::CloseBrace => closers[open.pop().unwrap_or(index)] = index,
            _ => {}
        }
    }
    closers
}

/// What must come before the next thing written.
#[derive(Clone, Copy, PartialEq)]
enum Gap {
    None,
    Line,
    /// A new line, after a blank one if the source has that.
    Statement,
}

struct Formatter<'a> {
    text: &'a str,
    tokens: &'a [Token],
    closers: Vec<usize>,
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

impl Formatter<'_> {
    fn kind(&self, index: usize) -> Kind {
        self.tokens[index].kind
    }

    /// The tokens of a range that are outside any bracket opened in it.
    fn outer(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(range.start), |&index| Some(self.closers.get(index)? + 1))
            .take_while(move |&index| index < range.end)
    }

    fn statements(&mut self, range: Range<usize>, indent: usize) {
        let mut start = range.start;
        while let Some(last) =
            { self.outer(start..range.end).find(|&index| self.kind(index).is_boundary()) }
        {
            (self.indent, self.pending) = (indent, Gap::Statement);
            self.statement(start, last, indent);
            start = self.closers[last] + 1;
        }
    }

    /// Writes the statement whose head ends at `last`, a `;` or a `{`.
    fn statement(&mut self, start: usize, last: usize, indent: usize) {
        let close = self.closers[last];
        let is_block =
            matches!(self.kind(start), Kind::Refines | Kind::Scenario) && close > last + 1;
        if !is_block && self.fits(start..close + 1, 0) {
            return self.flat(start..close + 1);
        }
        let is_way = indent > 0
            && self.outer(start..last).all(|index| {
                matches!(self.kind(index), Kind::Name | Kind::Dot | Kind::Comma | Kind::Colon)
            });
        let heads_list = |index| {
            matches!(self.kind(index), Kind::Colon | Kind::Assert | Kind::Deny | Kind::Free)
        };
        let has_list = self.outer(start..last).any(|index| self.kind(index) == Kind::Comma);
        let list = self.outer(start..last).find(|&index| heads_list(index));
        match list {
            _ if self.fits(start..last + 1, 0) => self.flat(start..last),
            Some(head) if has_list => {
                self.flat(start..head + 1);
                self.items(head + 1..last, indent + INDENT);
            }
            None if is_way => self.items(start..last, indent),
            _ => self.expression(start..last, indent, 1),
        }
        self.token(last);
        if close > last {
            self.statements(last + 1..close, indent + INDENT);
            self.close(close, indent, Gap::Statement);
        }
    }

    /// Writes a closing bracket on its own line, after the comments that are still inside.
    fn close(&mut self, index: usize, indent: usize, gap: Gap) {
        self.pending = gap;
        self.comments_before(self.tokens[index].span.start as usize, indent + INDENT);
        (self.indent, self.pending) = (indent, Gap::Line);
        self.token(index);
    }

    /// Writes a list, one item a line.
    fn items(&mut self, range: Range<usize>, indent: usize) {
        let commas: Vec<usize> =
            self.outer(range.clone()).filter(|&index| self.kind(index) == Kind::Comma).collect();
        let mut start = range.start;
        for end in commas.into_iter().chain([range.end]) {
            self.new_line(indent);
            self.expression(start..end, indent, 1);
            if end < range.end {
                self.token(end);
            }
            start = end + 1;
        }
    }

    /// Writes an expression, broken before its loosest operators if it is too long.
    fn expression(&mut self, range: Range<usize>, indent: usize, after: usize) {
        self.operands(range, indent, indent + INDENT, after);
    }

    /// Like `expression`, from a line at `indent`, with later lines at `hanging`.
    fn operands(&mut self, range: Range<usize>, indent: usize, hanging: usize, after: usize) {
        if self.fits(range.clone(), after) {
            return self.flat(range);
        }
        let joints = || {
            self.outer(range.clone())
                .skip(1)
                .filter_map(|index| Some((self.looseness(index)?, index)))
        };
        let Some(loosest) = joints().map(|(looseness, _)| looseness).max() else {
            return self.brackets(range, indent);
        };
        let breaks: Vec<usize> =
            joints().filter(|joint| joint.0 == loosest).map(|joint| joint.1).collect();
        self.operands(range.start..breaks[0], indent, hanging + INDENT, 0);
        for (position, &start) in breaks.iter().enumerate() {
            let end = breaks.get(position + 1).copied();
            self.new_line(hanging);
            self.expression(
                start..end.unwrap_or(range.end),
                hanging,
                if end.is_some() { 0 } else { after },
            );
        }
    }

    /// Writes an operand, with what is in its brackets on lines of its own.
    fn brackets(&mut self, range: Range<usize>, indent: usize) {
        for index in self.outer(range).collect::<Vec<_>>() {
            let close = self.closers[index];
            self.token(index);
            if close > index + 1 {
                self.items(index + 1..close, indent + INDENT);
                if self.is_call(index) {
                    self.out.push(',');
                }
            }
            if close > index {
                self.close(close, indent, Gap::Line);
            }
        }
    }

    /// How loosely the binary operator at `index` binds, if one is there.
    fn looseness(&self, index: usize) -> Option<u8> {
        use Kind::*;
        Some(match self.kind(index) {
            Otherwise => 9,
            Then | Else => 8,
            Iff => 7,
            Implies => 6,
            Or => 5,
            And => 4,
            Equal | Unequal | Less | AtMost | Greater | AtLeast => 3,
            Plus | Minus if self.follows_operand(index) => 2,
            Star | Slash => 1,
            _ => return None,
        })
    }

    fn follows_operand(&self, index: usize) -> bool {
        use Kind::*;
        index > 0 && matches!(self.kind(index - 1), Name | Number | True | False | CloseParen)
    }

    /// Whether the `(` at `index` opens arguments. In a body, `requires (a or b)` does not.
    fn is_call(&self, index: usize) -> bool {
        let has_comma = || {
            self.outer(index + 1..self.closers[index]).any(|inner| self.kind(inner) == Kind::Comma)
        };
        match self.kind(index - 1) {
            Kind::Requires | Kind::Causes => has_comma(),
            before => before == Kind::Name,
        }
    }

    fn space_before(&self, index: usize) -> bool {
        use Kind::*;
        match (index.checked_sub(1).map(|before| self.kind(before)), self.kind(index)) {
            (None | Some(OpenParen | Dot), _) | (Some(OpenBrace), CloseBrace) => false,
            (_, Semicolon | Comma | Colon | Dot | CloseParen) => false,
            (Some(Plus), Minus) => !self.is_plus_minus(index),
            (Some(Minus), _) => self.follows_operand(index - 1) || self.is_plus_minus(index - 1),
            (_, OpenParen) => !self.is_call(index),
            _ => true,
        }
    }

    /// Whether the `-` at `index` is that of a `+-`, which stays so that its warning does.
    fn is_plus_minus(&self, index: usize) -> bool {
        let Some(before) = index.checked_sub(1).map(|before| self.tokens[before]) else {
            return false;
        };
        before.kind == Kind::Plus && before.span.end == self.tokens[index].span.start
    }

    /// Whether a range fits on its line with `after` columns to spare.
    fn fits(&self, range: Range<usize>, after: usize) -> bool {
        let Some(last) = range.clone().last() else { return true };
        let span = self.tokens[range.start].span.to(self.tokens[last].span);
        let on_new_line = self.pending != Gap::None;
        let mut column = if on_new_line { self.indent } else { self.column } + after;
        let first_comment = self.comments.partition_point(|comment| comment.start < span.start);
        let comments = self.comments[first_comment..].iter();
        let mut comments = comments.take_while(|comment| comment.start < span.end).peekable();
        // With comments, only what was written on one line stays on one.
        let has_comment = comments.peek().is_some();
        let is_short = range.clone().all(|index| {
            let token = self.tokens[index].span;
            let mut space = self.space_before(index) && !(on_new_line && index == range.start);
            while let Some(comment) = comments.next_if(|comment| comment.start < token.start) {
                column += 1 + self.text[comment.range()].width();
                space = true;
            }
            column += usize::from(space) + self.text[token.range()].width();
            column <= WIDTH
        });
        is_short && !(has_comment && self.text[span.range()].contains(['\n', '\r']))
    }

    fn flat(&mut self, range: Range<usize>) {
        range.for_each(|index| self.token(index));
    }

    fn new_line(&mut self, indent: usize) {
        self.indent = indent;
        if self.pending == Gap::None {
            self.pending = Gap::Line;
        }
    }

    fn token(&mut self, index: usize) {
        let span = self.tokens[index].span;
        let mid_line = self.pending == Gap::None;
        let indent = self.indent + if mid_line { INDENT } else { 0 };
        let after_comment = self.comments_before(span.start as usize, indent);
        let space = self.space_before(index) || after_comment;
        self.write(span, &self.text[span.range()], indent, space);
    }

    /// Writes the comments up to an offset. One that follows code on its line stays there.
    fn comments_before(&mut self, offset: usize, indent: usize) -> bool {
        let count = self.comments.partition_point(|comment| (comment.start as usize) < offset);
        for &comment in self.comments.split_off(..count).unwrap_or_default() {
            let text = self.text[comment.range()].trim_end();
            let (wanted, own_line) =
                (self.pending, self.line_ends_before(comment) > 0 || self.out.is_empty());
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
        (self.column, self.read, self.pending) =
            (self.column + text.width(), span.end as usize, Gap::None);
    }
}
