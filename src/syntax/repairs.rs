//! The common mistakes, each as an edit to the tokens that recovery may try.

use std::ops::Range;

use super::parser::{Parser, Refusal};
use super::spelling;
use super::token::{CONTEXTUAL, KEYWORDS, Kind, Token};
use crate::diagnostic::{Code, Diagnostic, Edit, Fix};
use crate::source::Span;
use crate::words::{clipped, closest};

/// A guess at what was meant.
pub struct Repair {
    /// The tokens to replace; an empty range for an insertion.
    pub replaces: Range<usize>,
    pub with: Option<Token>,
    /// How many tokens the grammar must then accept for the guess to be believed.
    pub must_reach: usize,
    pub diagnostic: Diagnostic,
}

impl Parser<'_> {
    /// The repairs that are worth a try. Of two that do equally well, the earlier is likelier.
    pub(super) fn repairs(&mut self, refusal: &Refusal) -> Vec<Repair> {
        let at = refusal.at;
        let mut repairs = Vec::from_iter(self.decimal_comma(at));
        repairs.extend(self.spaced_thousands(at));
        repairs.extend(self.unquoted_name(at));
        for index in [Some(at), at.checked_sub(1)].into_iter().flatten() {
            if let Some(token) = self.token(index) {
                repairs.extend(self.respellings(index, token, at));
            }
        }
        repairs.extend(self.insertions(refusal));
        repairs.extend(self.needless_semicolon(at));
        repairs
    }

    /// Other readings of one token, at or just before the refused one.
    fn respellings(&self, index: usize, token: Token, at: usize) -> Vec<Repair> {
        let written = self.written(token);
        let repair = |kind, must_reach, diagnostic| Repair {
            replaces: index..index + 1,
            with: Some(Token { kind, ..token }),
            must_reach,
            diagnostic,
        };
        let respell = |code, message: String, meant: &str, must_reach| {
            let text = self.spaced(token.span, meant);
            let error = Diagnostic::at(code, token.span, message).fix(
                format!("write `{meant}`"),
                token.span,
                text,
            );
            Some(repair(Kind::spelt(meant).or(Kind::contextual(meant))?, must_reach, error))
        };
        if token.kind.is_keyword() {
            let error = Diagnostic::at(
                Code::KeywordAsName,
                token.span,
                format!("`{written}` is a keyword, so it is not a name"),
            )
            .fix("put it in backticks", token.span, format!("`{written}`"));
            return vec![repair(Kind::Name, at + 2, error)];
        }
        if token.kind == Kind::Name && !written.starts_with('`') {
            let guesses =
                [KEYWORDS, CONTEXTUAL].map(|words| closest(written, words.iter().copied()));
            let guesses = guesses.into_iter().flatten().filter(|meant| *meant != written);
            let repairs = guesses.filter_map(|meant| {
                if !written.eq_ignore_ascii_case(meant) {
                    let message = format!("`{written}` is not a keyword");
                    return respell(Code::MisspeltKeyword, message, meant, at + 2);
                }
                // A contextual keyword fits wherever a name does, so that alone shows nothing.
                let must_reach = if Kind::contextual(meant).is_some() { at + 1 } else { index + 1 };
                respell(
                    Code::MisspeltKeyword,
                    "keywords are in lower case".into(),
                    meant,
                    must_reach,
                )
            });
            return repairs.collect();
        }
        if token.kind == Kind::String && index > 0 && self.tokens[index - 1].kind == Kind::Dot {
            let name = format!("`{}`", spelling::string(written));
            let message = "a name is in backticks, not in double quotes";
            let error = Diagnostic::at(Code::Unexpected, token.span, message);
            return vec![repair(
                Kind::Name,
                at + 1,
                error.fix("put it in backticks", token.span, name),
            )];
        }
        let before_number = self.tokens.get(at + 1).is_some_and(|next| next.kind == Kind::Number);
        let meanings = if index == at { meanings(written, before_number) } else { &[] };
        // A colon may as well start a type, so what follows it must fit too.
        let must_reach = if token.kind == Kind::Colon { at + 3 } else { at + 1 };
        let message = || format!("`{written}` has no meaning here");
        meanings
            .iter()
            .filter_map(|meant| respell(Code::ForeignOperator, message(), meant, must_reach))
            .collect()
    }

    /// A word with the spaces that keep it apart from its neighbours.
    fn spaced(&self, span: Span, word: &str) -> String {
        let is_word = word.starts_with(char::is_alphabetic);
        let before = is_word
            && self.text[..span.range().start]
                .ends_with(|c: char| !c.is_whitespace() && !"({;".contains(c));
        let after = is_word
            && self.text[span.range().end..].starts_with(|c: char| !c.is_whitespace() && c != ';');
        format!("{}{word}{}", if before { " " } else { "" }, if after { " " } else { "" })
    }

    fn decimal_comma(&mut self, at: usize) -> Option<Repair> {
        let whole = self.token(at.checked_sub(1)?).filter(|token| token.kind == Kind::Number)?;
        let mut span = whole.span;
        let mut commas = Vec::new();
        let mut are_thousands = true;
        while let Some((comma, group)) = self.comma_and_digits(at + 2 * commas.len()) {
            are_thousands &=
                self.written(group).split('.').next().is_some_and(|digits| digits.len() == 3);
            span = span.to(group.span);
            commas.push(comma.span);
        }
        let mut diagnostic = Diagnostic::at(Code::DecimalComma, span, "a number holds no comma");
        match commas[..] {
            [] => return None,
            [comma] => diagnostic = diagnostic.fix("write `.` for a decimal point", comma, "."),
            _ => {}
        }
        if are_thousands {
            let edits = Vec::from_iter(commas.iter().map(|&span| Edit { span, text: "_".into() }));
            diagnostic.fixes.push(Fix::rewrite("write `_` between thousands", edits));
        }
        let with = Some(Token { kind: Kind::Number, span });
        Some(Repair { replaces: at - 1..at + 2 * commas.len(), with, must_reach: at, diagnostic })
    }

    /// `200 000`.
    fn spaced_thousands(&mut self, at: usize) -> Option<Repair> {
        let mut span =
            self.token(at.checked_sub(1)?).filter(|token| token.kind == Kind::Number)?.span;
        let mut edits = Vec::new();
        while let Some(group) =
            self.token(at + edits.len()).filter(|token| token.kind == Kind::Number)
        {
            let gap = Span { end: group.span.start, ..span.after() };
            let is_one_space = matches!(&self.text[gap.range()], " " | "\u{A0}" | "\u{202F}");
            if !is_one_space || self.written(group).split('.').next()?.len() != 3 {
                return None;
            }
            edits.push(Edit { span: gap, text: "_".into() });
            span = span.to(group.span);
        }
        let replaces = at - 1..at + edits.len();
        let mut diagnostic = Diagnostic::at(Code::DecimalComma, span, "a number holds no space");
        diagnostic.fixes.push(Fix::rewrite("write `_` between thousands", edits));
        let with = Some(Token { kind: Kind::Number, span });
        (replaces.len() > 1).then_some(Repair { replaces, with, must_reach: at, diagnostic })
    }

    /// A comma and a number at an index, if no space comes before either.
    fn comma_and_digits(&mut self, index: usize) -> Option<(Token, Token)> {
        let before = self.token(index - 1)?;
        let comma = self.token(index)?;
        let digits = self.token(index + 1)?;
        let is_joined = before.span.end == comma.span.start && comma.span.end == digits.span.start;
        (is_joined && (comma.kind, digits.kind) == (Kind::Comma, Kind::Number))
            .then_some((comma, digits))
    }

    /// A name such as `SHOP-1` or `A1.2`, which the lexer has cut into several tokens.
    fn unquoted_name(&mut self, at: usize) -> Option<Repair> {
        let start = match self.token(at)?.kind {
            Kind::Minus | Kind::Dot => at.checked_sub(1)?,
            Kind::Number => at.checked_sub(2)?,
            _ => return None,
        };
        let mut span = self.token(start).filter(|&first| self.is_word(first))?.span;
        let mut end = start + 1;
        while let (Some(joint), Some(part)) = (self.token(end), self.token(end + 1))
            && matches!(joint.kind, Kind::Minus | Kind::Dot)
            && (self.is_word(part) || part.kind == Kind::Number)
            && span.end == joint.span.start
            && joint.span.end == part.span.start
        {
            span = span.to(part.span);
            end += 2;
        }
        let name = &self.text[span.range()];
        let message = format!("the name `{}` needs backticks", clipped(name, 40));
        let diagnostic = Diagnostic::at(Code::Unexpected, span, message)
            .note("without them, a name holds only letters, digits and `_`")
            .fix("put it in backticks", span, format!("`{name}`"));
        let with = Some(Token { kind: Kind::Name, span });
        (end > at).then_some(Repair {
            replaces: start..end,
            with,
            must_reach: start + 2,
            diagnostic,
        })
    }

    /// Whether a token is a keyword, or a name without backticks.
    fn is_word(&self, token: Token) -> bool {
        token.kind.is_keyword() || token.kind == Kind::Name && !self.written(token).starts_with('`')
    }

    /// The signs that may be missing before the refused token.
    fn insertions(&mut self, refusal: &Refusal) -> Vec<Repair> {
        let at = refusal.at;
        let Some(span) = at.checked_sub(1).map(|before| self.tokens[before].span.after()) else {
            return Vec::new();
        };
        let next = self.token(at).map(|token| token.kind);
        let plainly_ends =
            next.is_none_or(|kind| kind == Kind::CloseBrace) || self.starts_statement(at);
        let starts_line = self.starts_line(at);
        let mut repairs = Vec::new();
        if plainly_ends || starts_line {
            repairs.push(insertion(at, span, ";", if plainly_ends { 1 } else { 2 }));
        }
        if refusal.unclosed {
            repairs.push(insertion(at, span, "}", 1));
        }
        if next == Some(Kind::Semicolon) {
            repairs.push(insertion(at, span, ")", 2));
        }
        if matches!(next, Some(Kind::Semicolon | Kind::CloseParen | Kind::OpenBrace | Kind::Assign))
        {
            repairs.push(insertion(at, span, "]", 2));
        }
        if next == Some(Kind::Name) {
            repairs.push(insertion(at, span, ",", 3));
        }
        repairs
    }

    fn needless_semicolon(&mut self, at: usize) -> Option<Repair> {
        let token = self.token(at).filter(|token| token.kind == Kind::Semicolon)?;
        (at == 0 || self.tokens[at - 1].kind.is_boundary()).then(|| Repair {
            replaces: at..at + 1,
            with: None,
            must_reach: 0,
            diagnostic: Diagnostic::at(Code::Unexpected, token.span, "this `;` ends nothing").fix(
                "remove it",
                token.span,
                "",
            ),
        })
    }
}

/// Adds a sign before the token at `at`. The grammar must then take `accepted` tokens more.
fn insertion(at: usize, span: Span, sign: &str, accepted: usize) -> Repair {
    let error =
        Diagnostic::at(Code::MissingPunctuation, span, format!("a `{sign}` is missing here"));
    Repair {
        replaces: at..at,
        with: Kind::spelt(sign).map(|kind| Token { kind, span }),
        must_reach: at + accepted,
        diagnostic: error.fix(format!("add the `{sign}`"), span, sign),
    }
}

/// What a sign from another language may stand for.
pub fn meanings(sign: &str, before_number: bool) -> &'static [&'static str] {
    match sign {
        "&&" | "&" => &["and", ","],
        "||" | "|" => &["or"],
        "!" => &["not"],
        "=>" if before_number => &[">=", "implies"],
        "=>" | "->" => &["implies", "contributes"],
        "<->" | "<=>" => &["iff"],
        "=" | "===" => &["=="],
        "==" | ":=" | ":" => &["="],
        "=<" => &["<="],
        "<>" => &["!="],
        _ => &[],
    }
}
