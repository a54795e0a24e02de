//! Cuts text into tokens. Bad input is reported, and read as what was probably meant.

use std::ops::Range;

use logos::Logos;
use unicode_ident::{is_xid_continue, is_xid_start};

use super::characters::{
    QUOTES, invisible_in, is_direction_override, is_false_line_end, is_invisible, look_alike, named,
};
use super::hints::{ONE_NUMBER, character_hint};
use super::token::{Kind, Token};
use crate::diagnostic::{Code, Diagnostic, Edit, Fix};
use crate::limits;
use crate::source::{FileId, Span};

const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// The tokens of a text, without its comments.
pub struct Lexer<'a> {
    inner: logos::Lexer<'a, Kind>,
    file: FileId,
    pub comments: Vec<Span>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    #[inline]
    fn next(&mut self) -> Option<Token> {
        loop {
            let kind = match self.inner.next()? {
                Ok(Kind::Comment) => self.comment(),
                Ok(Kind::String) => Some(self.string()),
                Ok(Kind::Name) if self.inner.slice() == "`" => Some(self.quoted_name()),
                Ok(Kind::Number) => Some(self.number()),
                Ok(Kind::Plus) => Some(self.plus()),
                Ok(kind) if self.before_unicode() && (kind == Kind::Name || kind.is_keyword()) => {
                    Some(self.unicode_word())
                }
                Ok(kind) => Some(kind),
                Err(()) => self.stray(),
            };
            if let Some(kind) = kind {
                return Some(Token { kind, span: self.span() });
            }
        }
    }
}

impl<'a> Lexer<'a> {
    /// A lexer at the start of a text. Comments and diagnostics gather in it as it goes.
    pub fn new(file: FileId, text: &'a str) -> Self {
        Self { inner: Kind::lexer(text), file, comments: Vec::new(), diagnostics: Vec::new() }
    }

    /// A lexer that starts at an offset where a token does.
    pub fn at(file: FileId, text: &'a str, start: u32) -> Self {
        let mut lexer = Self::new(file, text);
        lexer.inner.bump(start as usize);
        lexer
    }

    fn span(&self) -> Span {
        Span::new(self.file, self.inner.span())
    }

    /// A span counted from the start of the current token.
    fn part(&self, range: Range<usize>) -> Span {
        let start = self.inner.span().start;
        Span::new(self.file, start + range.start..start + range.end)
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        if self.diagnostics.len() < limits::SYNTAX_ERRORS {
            self.diagnostics.push(diagnostic);
        }
    }

    fn before_unicode(&self) -> bool {
        self.inner.remainder().as_bytes().first().is_some_and(|byte| !byte.is_ascii())
    }

    fn take_while(&mut self, keep: impl Fn(char) -> bool) {
        let rest = self.inner.remainder();
        self.inner.bump(rest.find(|c| !keep(c)).unwrap_or(rest.len()));
    }

    fn take(&mut self, c: char) -> bool {
        let found = self.inner.remainder().starts_with(c);
        if found {
            self.inner.bump(c.len_utf8());
        }
        found
    }

    fn comment(&mut self) -> Option<Kind> {
        let rest = self.inner.remainder();
        if self.inner.slice() == "//" {
            self.take_while(|c| !LINE_ENDS.contains(&c));
            self.warn_of_false_line_end();
        } else if let Some(end) = rest.find("*/") {
            self.inner.bump(end + 2);
        } else {
            self.unterminated("comment", "*/");
            self.inner.bump(rest.len());
        }
        self.warn_of_hidden(is_direction_override);
        self.comments.push(self.span());
        None
    }

    fn string(&mut self) -> Kind {
        loop {
            self.take_while(|c| !matches!(c, '"' | '\\' | '\n' | '\r'));
            if self.take('"') {
                self.warn_of_hidden(is_direction_override);
                return Kind::String;
            }
            if !self.take('\\') {
                return self.unterminated("string", "\"");
            }
            if !(self.take('"') || self.take('\\') || self.take('n')) {
                let end = self.inner.slice().len();
                let span = self.part(end - 1..end);
                let error = Diagnostic::at(Code::BadLiteral, span, "this `\\` starts no escape")
                    .note("the escapes are `\\\"`, `\\\\` and `\\n`");
                self.report(error.fix("write `\\\\` for a backslash", span, "\\\\"));
            }
        }
    }

    fn quoted_name(&mut self) -> Kind {
        self.take_while(|c| c != '`' && !LINE_ENDS.contains(&c));
        if !self.take('`') {
            return self.unterminated("name", "`");
        }
        if self.inner.slice() == "``" {
            self.report(Diagnostic::at(Code::BadLiteral, self.span(), "a name cannot be empty"));
            return Kind::Invalid;
        }
        self.warn_of_hidden(is_invisible);
        Kind::Name
    }

    fn number(&mut self) -> Kind {
        self.take('%');
        let digits = self.inner.slice().len();
        self.take_while(|c| is_xid_continue(c) && !is_invisible(c));
        if self.inner.slice().len() == digits {
            self.warn_of_point_for_thousands();
            return Kind::Number;
        }
        let error = Diagnostic::at(Code::BadLiteral, self.span(), "this is neither a number nor a name")
            .help("a number has no unit, a product needs `*`, and a name that starts with a digit needs backticks");
        self.report(error);
        Kind::Invalid
    }

    /// Much of the world writes 150,000 as `150.000`.
    fn warn_of_point_for_thousands(&mut self) {
        let Some(whole) = self.inner.slice().strip_suffix(".000") else { return };
        if whole.len() <= 3 && !whole.starts_with('0') {
            let span = self.span();
            let warning = Diagnostic::at(
                Code::PointForThousands,
                span,
                format!("this is {whole}: a `.` starts decimals"),
            )
            .fix("write `_` between thousands", span, format!("{whole}_000"))
            .fix("leave out the zeros", span, whole);
            self.report(warning);
        }
    }

    fn plus(&mut self) -> Kind {
        if self.inner.remainder().starts_with('-') {
            let span = self.part(0..2);
            let message = "`+-` subtracts: it is not \"plus or minus\"";
            let warning = Diagnostic::at(Code::PlusMinus, span, message).help(ONE_NUMBER);
            self.report(warning.fix("to subtract, write `-`", span, "-"));
        }
        Kind::Plus
    }

    fn unicode_word(&mut self) -> Kind {
        self.take_while(|c| is_xid_continue(c) || is_invisible(c));
        let word = self.inner.slice();
        for (at, c) in invisible_in(word).take(limits::DIAGNOSTICS_SHOWN) {
            self.report(invisible(Code::StrayCharacter, self.part(at..at + c.len_utf8()), c));
        }
        Kind::spelt(&word.replace(is_invisible, "")).unwrap_or(Kind::Name)
    }

    /// Reads a character that starts no token of the language.
    fn stray(&mut self) -> Option<Kind> {
        let c = self.inner.slice().chars().next()?;
        if c.is_whitespace() {
            return None;
        }
        if is_xid_start(c) && !is_invisible(c) {
            return Some(self.unicode_word());
        }
        if is_invisible(c) || c.is_control() {
            self.report(invisible(Code::StrayCharacter, self.span(), c));
            return None;
        }
        let error = Diagnostic::at(
            Code::StrayCharacter,
            self.span(),
            format!("{} is not part of the language", named(c)),
        );
        if QUOTES.contains(&c)
            && let Some(fix) = self.typographic_string(c)
        {
            self.report(Diagnostic { fixes: vec![fix], ..error });
            return Some(Kind::String);
        }
        if c == '#' {
            self.report(error.fix("start a comment with `//`", self.span(), "//"));
            self.take_while(|c| !LINE_ENDS.contains(&c));
            return None;
        }
        let Some(meant) = look_alike(c) else {
            self.take_while(|next| next == c);
            self.report(match character_hint(c) {
                Some(hint) => error.help(hint),
                None => error,
            });
            return Some(Kind::Invalid);
        };
        self.report(error.fix(format!("write `{meant}`"), self.span(), meant));
        Kind::spelt(meant)
    }

    /// Takes the rest of a string that opens with a wrong quote, if this line closes it.
    fn typographic_string(&mut self, open: char) -> Option<Fix> {
        let single = |c| matches!(c, '‘' | '’' | '‚' | '\'');
        let closes = |c| (QUOTES.contains(&c) || c == '"') && single(c) == single(open);
        let mut ahead = self.inner.remainder().char_indices().take(1000);
        let (at, close) = ahead
            .find(|&(_, c)| closes(c) || LINE_ENDS.contains(&c))
            .filter(|&(_, c)| closes(c))?;
        let first = self.span();
        self.inner.bump(at + close.len_utf8());
        let end = self.inner.slice().len();
        let edits = [first, self.part(end - close.len_utf8()..end)]
            .map(|span| Edit { span, text: "\"".into() });
        Some(Fix::rewrite("write straight double quotes", edits))
    }

    fn unterminated(&mut self, what: &str, closer: &str) -> Kind {
        let error = Diagnostic::new(Code::Unterminated, format!("this {what} never ends"));
        let mut error = error.label(self.span(), format!("it needs a closing {closer}"));
        let mut chars = self.inner.slice().char_indices();
        if let Some((at, c)) =
            chars.rfind(|(_, c)| matches!(c, '“' | '”')).filter(|_| closer == "\"")
        {
            let title = format!("write a straight quote for {}", named(c));
            error = error.fix(title, self.part(at..at + c.len_utf8()), closer);
        }
        self.report(error);
        Kind::Invalid
    }

    fn warn_of_false_line_end(&mut self) {
        if let Some((at, c)) =
            self.inner.slice().char_indices().find(|&(_, c)| is_false_line_end(c))
        {
            let span = self.part(at..at + c.len_utf8());
            let message = format!("{} may show as a line end, but the comment goes on", named(c));
            self.report(Diagnostic::at(Code::HiddenCharacter, span, message).fix(
                "end the line here",
                span,
                "\n",
            ));
        }
    }

    /// Warns of the first character in the current token that makes it read other than it is.
    fn warn_of_hidden(&mut self, misleads: fn(char) -> bool) {
        let text = self.inner.slice();
        if !text.is_ascii()
            && let Some((at, c)) = invisible_in(text).find(|&(_, c)| misleads(c))
        {
            self.report(invisible(Code::HiddenCharacter, self.part(at..at + c.len_utf8()), c));
        }
    }
}

/// Source text on one line, without its comments.
pub fn one_line(text: &str) -> String {
    let mut line = String::new();
    let mut end = 0;
    for Token { span, .. } in Lexer::new(FileId::ROOT, text) {
        if span.start > end && end > 0 {
            line.push(' ');
        }
        line.push_str(&text[span.range()]);
        end = span.end;
    }
    line
}

fn invisible(code: Code, span: Span, c: char) -> Diagnostic {
    let effect =
        if is_direction_override(c) { "reorders the text on the screen" } else { "is invisible" };
    Diagnostic::at(code, span, format!("{} {effect}", named(c))).fix("remove it", span, "")
}
