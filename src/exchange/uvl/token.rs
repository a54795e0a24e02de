//! UVL's tokens, and a cursor over those of one line. A keyword is a word like any other.

use logos::{Lexer, Logos};

use super::mistake;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::number::Number;
use crate::source::Span;
use crate::words::{clipped, grouped};

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t\x0C\u{A0}]+")]
pub enum Kind {
    #[regex(r"[A-Za-z_\u{A1}-\u{10FFFF}][A-Za-z0-9_#%?\\';\u{A1}-\u{10FFFF}]*")]
    Word,
    /// A name; as an attribute's value, a text.
    #[regex(r#""[^"\r\n]*""#)]
    DoubleQuoted,
    #[regex(r"'[^'\r\n]*'")]
    SingleQuoted,
    #[regex(r"([0-9]+|[0-9]*\.[0-9]+)([eE][+-]?[0-9]+)?")]
    Number,
    #[regex(r"<=>|=>|==|!=|<=|>=|\.\.|[-+*/<>!&|.,()\[\]{}]")]
    Sign,
    #[token("//", end_of_line)]
    #[token("/*", end_of_block)]
    Comment,
    #[regex(r"\r\n?|\n")]
    LineEnd,
}

fn end_of_line(lexer: &mut Lexer<Kind>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find(['\r', '\n']).unwrap_or(rest.len()));
}

fn end_of_block(lexer: &mut Lexer<Kind>) -> bool {
    lexer.remainder().find("*/").map(|end| lexer.bump(end + "*/".len())).is_some()
}

#[derive(Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

/// What is left to read of some tokens.
#[derive(Clone)]
pub struct Cursor<'a, 't> {
    text: &'a str,
    pub rest: &'t [Token],
    /// The token that was taken last.
    pub last: Span,
}

/// A name, without its quotes.
#[derive(Clone, Copy)]
pub struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

impl<'a, 't> Cursor<'a, 't> {
    /// There must be a token.
    pub fn new(text: &'a str, tokens: &'t [Token]) -> Self {
        Self { text, rest: tokens, last: tokens[0].span.before() }
    }

    /// The next token as it is written; empty at the end.
    pub fn peek(&self) -> &'a str {
        self.rest.first().map_or("", |token| &self.text[token.span.range()])
    }

    /// All that is left, as it is written.
    pub fn written(&self) -> &'a str {
        self.rest.last().map_or("", |last| &self.text[self.place().to(last.span).range()])
    }

    pub fn kind(&self) -> Option<Kind> {
        self.rest.first().map(|token| token.kind)
    }

    /// Where the next token is, or would be.
    pub fn place(&self) -> Span {
        self.rest.first().map_or(self.last.after(), |token| token.span)
    }

    /// Takes the next token, which must be there, and gives its text.
    pub fn take(&mut self) -> &'a str {
        let text = self.peek();
        self.last = self.place();
        self.rest = &self.rest[1..];
        text
    }

    /// Takes the next token if it is this word or sign.
    pub fn eat(&mut self, wanted: &str) -> bool {
        let is_next = self.peek() == wanted;
        if is_next {
            self.take();
        }
        is_next
    }

    pub fn expect(&mut self, wanted: &str) -> Result<(), Diagnostic> {
        if self.eat(wanted) { Ok(()) } else { Err(self.expected(&format!("`{wanted}`"))) }
    }

    pub fn expect_end(&self) -> Result<(), Diagnostic> {
        if self.rest.is_empty() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let found = match self.peek() {
            "" => "the end of the line".into(),
            next => format!("`{}`", clipped(next, 40)),
        };
        mistake(self.place(), format!("expected {what}, found {found}"))
    }

    pub fn is_at_name(&self) -> bool {
        matches!(self.kind(), Some(Kind::Word | Kind::DoubleQuoted))
    }

    pub fn name(&mut self) -> Result<Name<'a>, Diagnostic> {
        if !self.is_at_name() || self.peek() == "\"\"" {
            return Err(self.expected("a name"));
        }
        Ok(Name { text: self.take().trim_matches('"'), span: self.last })
    }

    /// A number without a sign.
    pub fn number(&mut self) -> Result<Number, Diagnostic> {
        if self.kind() != Some(Kind::Number) {
            return Err(self.expected("a number"));
        }
        let written = self.take();
        let lead = if written.starts_with('.') { "0" } else { "" };
        Number::parse(&format!("{lead}{written}")).map_err(|_| too_many_digits(self.last))
    }

    /// Takes an item of a list: all before the next comma or closing bracket on this level.
    pub fn item(&mut self) -> Result<Self, Diagnostic> {
        let start = self.clone();
        let mut depth = 0;
        loop {
            match self.peek() {
                "" => break,
                "," | ")" | "]" | "}" if depth == 0 => break,
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" => depth -= 1,
                _ => {}
            }
            self.take();
        }
        match start.rest.len() - self.rest.len() {
            0 => Err(self.expected("a value")),
            count => Ok(Self { rest: &start.rest[..count], ..start }),
        }
    }
}

pub fn too_many_digits(span: Span) -> Diagnostic {
    let message = format!("this number is over the limit of {} digits", grouped(limits::DIGITS));
    Diagnostic::at(Code::ModelTooLarge, span, message)
}
