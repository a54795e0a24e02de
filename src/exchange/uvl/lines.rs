//! The text as lines of tokens, each with its level of indentation. A line goes on while a bracket is open.

use logos::{Lexer, Logos};

use super::mistake;
use super::token::{Kind, Token};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};
use crate::syntax::characters::named;

/// The words that start a section.
pub const SECTIONS: [&str; 5] = ["namespace", "include", "imports", "features", "constraints"];

/// A line that has a token.
pub struct Line {
    /// From 0, for the start of a section.
    pub level: usize,
    pub tokens: Vec<Token>,
    /// The comments in the line, and since the line before.
    pub comments: Vec<Span>,
}

/// The white space at the start of a line. As in Python, a line's level must not depend on the width of a tab.
#[derive(Clone, Copy, Default, PartialEq)]
struct Indent {
    with_wide_tabs: usize,
    with_narrow_tabs: usize,
}

pub struct Lines<'a> {
    lexer: Lexer<'a, Kind>,
    /// The indent of each level that is open.
    indents: Vec<Indent>,
    /// The comments that no line has taken yet.
    pub comments: Vec<Span>,
}

/// Whether a text starts with a section that has something indented under it, as no table does.
pub fn starts_as_uvl(text: &str) -> bool {
    let mut lines = Lines::new(text);
    let word = |token: &Token| &text[token.span.range()];
    let mut next = || lines.next_line().ok().flatten();
    let first =
        next().and_then(|it| if word(&it.tokens[0]) == "namespace" { next() } else { Some(it) });
    let Some([only]) = first.as_ref().map(|line| &line.tokens[..]) else { return false };
    let mut later = text[only.span.range().end..].split(['\r', '\n']).skip(1);
    let content = later.find(|line| !line.trim().is_empty() && !line.starts_with('/'));
    SECTIONS.contains(&word(only))
        && content.is_some_and(|line| Indent::of(line) != Indent::default())
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { lexer: Kind::lexer(text), indents: Vec::new(), comments: Vec::new() }
    }

    pub fn next_line(&mut self) -> Result<Option<Line>, Diagnostic> {
        let mut tokens = Vec::new();
        let mut open_brackets = Vec::new();
        let mut start = self.lexer.span().end;
        while let Some(kind) = self.lexer.next() {
            let span = Span::new(FileId::ROOT, self.lexer.span());
            match kind.map_err(|()| self.unreadable(span))? {
                Kind::Comment => self.comments.push(span),
                Kind::LineEnd if tokens.is_empty() => start = span.range().end,
                Kind::LineEnd if open_brackets.is_empty() => break,
                Kind::LineEnd => {}
                kind => tokens.push(Token { kind, span }),
            }
            match self.lexer.slice() {
                "(" | "[" | "{" => open_brackets.push(span),
                ")" | "]" | "}" => _ = open_brackets.pop(),
                _ => {}
            }
        }
        if let Some(&bracket) = open_brackets.first() {
            return Err(mistake(bracket, "this bracket is never closed"));
        }
        let Some(first) = tokens.first() else { return Ok(None) };
        let level = self.level(Indent::of(&self.lexer.source()[start..]), first.span)?;
        Ok(Some(Line { level, tokens, comments: std::mem::take(&mut self.comments) }))
    }

    fn level(&mut self, indent: Indent, place: Span) -> Result<usize, Diagnostic> {
        if self.indents.last().is_none_or(|&deepest| indent.is_past(deepest)) {
            self.indents.push(indent);
        }
        let Some(level) = self.indents.iter().rposition(|&open| open == indent) else {
            let error = mistake(place, "this line is indented like none of those that it is under");
            return Err(error.help("indent with tabs alone, or with spaces alone"));
        };
        self.indents.truncate(level + 1);
        Ok(level)
    }

    fn unreadable(&self, span: Span) -> Diagnostic {
        let first = self.lexer.slice().chars().next().unwrap_or_default();
        match first {
            '"' | '\'' => mistake(span, "this quote is not closed on its line"),
            '/' => mistake(span, "this comment is never closed"),
            '=' => mistake(span, "UVL has no single `=`")
                .help("compare with `==`; write an attribute as `{price 3}`"),
            ':' => mistake(span, "UVL has no `:`").help(
                "write an attribute as `{price 3}`, and put a name that has `:` in double quotes",
            ),
            _ => mistake(span, format!("UVL has no use for {}", named(first)))
                .help("put a name that has it in double quotes"),
        }
    }
}

impl Indent {
    fn of(text: &str) -> Self {
        const WIDE_TAB: usize = 8;
        let mut indent = Self::default();
        for space in text.chars().take_while(|c| matches!(c, ' ' | '\t' | '\u{A0}')) {
            let step = if space == '\t' { WIDE_TAB - indent.with_wide_tabs % WIDE_TAB } else { 1 };
            indent.with_wide_tabs += step;
            indent.with_narrow_tabs += 1;
        }
        indent
    }

    fn is_past(self, other: Self) -> bool {
        self.with_wide_tabs > other.with_wide_tabs && self.with_narrow_tabs > other.with_narrow_tabs
    }
}
