//! The formatter. It only moves white space and trailing commas, so it cannot change a meaning.

mod page;
mod tokens;

use std::ops::Range;

use self::page::{Gap, INDENT, Page};
use self::tokens::Tokens;
use super::parser::parse;
use super::token::Kind;
use crate::diagnostic::{Diagnostic, has_errors};
use crate::source::FileId;

/// The text in the one style, or its syntax errors.
pub fn format(file: FileId, text: &str) -> Result<String, Vec<Diagnostic>> {
    let (tree, diagnostics) = parse(file, text);
    if has_errors(&diagnostics) {
        return Err(diagnostics);
    }
    let tokens = Tokens::new(file, text, &tree);
    let mut layout = Layout { tokens: &tokens, page: Page::new(text, &tokens, &tree.comments) };
    layout.statements(tokens.all(), 0);
    Ok(layout.page.finish())
}

/// Chooses where lines break. What fits stays on one line; the rest breaks from the outside in.
struct Layout<'a> {
    tokens: &'a Tokens<'a>,
    page: Page<'a>,
}

impl Layout<'_> {
    fn statements(&mut self, range: Range<usize>, indent: usize) {
        let tokens = self.tokens;
        let mut start = range.start;
        while let Some(last) =
            tokens.outer(start..range.end).find(|&index| tokens.kind(index).is_boundary())
        {
            self.page.start_statement(indent);
            self.statement(start, last, indent);
            start = tokens.closer(last) + 1;
        }
    }

    /// Writes the statement whose head ends at `last`, a `;` or a `{`.
    fn statement(&mut self, start: usize, last: usize, indent: usize) {
        let close = self.tokens.closer(last);
        let is_block =
            matches!(self.tokens.kind(start), Kind::Refines | Kind::Scenario | Kind::For)
                && close > last + 1;
        if !is_block && self.page.fits(start..close + 1, 0) {
            return self.page.flat(start..close + 1);
        }
        self.head(start..last, indent);
        self.page.token(last);
        if close > last {
            self.statements(last + 1..close, indent + INDENT);
            self.page.close(close, indent, Gap::Statement);
        }
    }

    /// Writes what comes before a statement's `;` or `{`.
    fn head(&mut self, range: Range<usize>, indent: usize) {
        use Kind::*;
        if self.page.fits(range.start..range.end + 1, 0) {
            return self.page.flat(range);
        }
        let tokens = self.tokens;
        let outer = || tokens.outer(range.clone());
        let has_list = outer().any(|index| tokens.kind(index) == Comma);
        let is_way = indent > 0
            && (has_list
                || outer()
                    .all(|index| matches!(tokens.kind(index), Name | Dot | Colon | OpenBracket)));
        let list_head = outer()
            .find(|&index| matches!(tokens.kind(index), Colon | Assert | Deny | Free | Stages));
        match list_head {
            Some(head) if has_list => {
                self.page.flat(range.start..head + 1);
                self.items(head + 1..range.end, indent + INDENT);
            }
            None if is_way => self.items(range, indent),
            _ => self.expression(range, indent, 1),
        }
    }

    /// Writes a list, one item a line.
    fn items(&mut self, range: Range<usize>, indent: usize) {
        let commas: Vec<usize> = self
            .tokens
            .outer(range.clone())
            .filter(|&index| self.tokens.kind(index) == Kind::Comma)
            .collect();
        let mut start = range.start;
        for end in commas.into_iter().chain([range.end]) {
            self.page.new_line(indent);
            self.expression(start..end, indent, 1);
            if end < range.end {
                self.page.token(end);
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
        if self.page.fits(range.clone(), after) {
            return self.page.flat(range);
        }
        let breaks = self.tokens.loosest_joints(range.clone());
        if breaks.is_empty() {
            return self.brackets(range, indent);
        }
        self.operands(range.start..breaks[0], indent, hanging + INDENT, 0);
        for (position, &start) in breaks.iter().enumerate() {
            self.page.new_line(hanging);
            match breaks.get(position + 1) {
                Some(&end) => self.expression(start..end, hanging, 0),
                None => self.expression(start..range.end, hanging, after),
            }
        }
    }

    /// Writes an operand, with what is in its brackets on lines of its own.
    fn brackets(&mut self, range: Range<usize>, indent: usize) {
        for index in self.tokens.outer(range) {
            let close = self.tokens.closer(index);
            // Indices stay with their name; only the list of a `for` may break.
            if self.tokens.kind(index) == Kind::OpenBracket
                && self.tokens.kind(index - 1) != Kind::In
            {
                self.page.flat(index..close + 1);
                continue;
            }
            self.page.token(index);
            if close > index + 1 {
                self.items(index + 1..close, indent + INDENT);
                if self.tokens.is_call(index) {
                    self.page.trailing_comma();
                }
            }
            if close > index {
                self.page.close(close, indent, Gap::Line);
            }
        }
    }
}
