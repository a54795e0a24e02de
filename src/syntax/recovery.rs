//! What to do where the grammar refuses a token.
//!
//! Each habit from elsewhere proposes an edit to the tokens, and the grammar is the judge: the edit
//! that takes it furthest is reported as the fix, and parsing goes on as if it had been made. If
//! none helps, the innermost statement is skipped.

use std::ops::Range;

use super::expected;
use super::hints::{ForeignWord, Misfit, foreign_word, hint};
use super::parser::{Parser, Refusal};
use super::token::{KEYWORDS, Kind, Token};
use crate::diagnostic::{Code, Diagnostic, Edit, Fix, FixKind};
use crate::source::Span;
use crate::words::{clipped, closest};

/// A guess at what was meant.
struct Repair {
    /// The tokens to replace; an empty range for an insertion.
    replaces: Range<usize>,
    with: Option<Token>,
    /// How many tokens the grammar must then accept for the guess to be believed.
    must_reach: usize,
    diagnostic: Diagnostic,
}

impl Parser<'_> {
    /// Reports the error, and changes the tokens so that parsing gets further.
    pub(super) fn recover(&mut self, refusal: &Refusal) {
        if self.token(refusal.at).is_some_and(|token| token.kind == Kind::Invalid) {
            return self.skip(refusal);
        }
        let mut best: Option<(usize, Repair)> = None;
        for repair in self.repairs(refusal) {
            let reached = self.try_out(&repair);
            if reached >= repair.must_reach && best.as_ref().is_none_or(|(most, _)| reached > *most)
            {
                best = Some((reached, repair));
            }
        }
        if let Some((_, repair)) = best {
            self.splice(repair.replaces, repair.with);
            self.diagnostics.push(repair.diagnostic);
        } else {
            let error = self.unexpected(refusal);
            self.diagnostics.push(error);
            self.skip(refusal);
        }
    }

    fn try_out(&mut self, repair: &Repair) -> usize {
        let old = self.splice(repair.replaces.clone(), repair.with);
        let reached = self.progress();
        let start = repair.replaces.start;
        self.splice(start..start + repair.with.iter().len(), old);
        reached
    }

    fn splice(&mut self, range: Range<usize>, new: impl IntoIterator<Item = Token>) -> Vec<Token> {
        let old = self.tokens.drain(range.clone()).collect();
        for (index, token) in (range.start..).zip(new) {
            self.tokens.insert(index, token);
        }
        old
    }

    fn repairs(&mut self, refusal: &Refusal) -> Vec<Repair> {
        let at = refusal.at;
        let mut repairs = Vec::from_iter(self.decimal_comma(at));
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

    fn written(&self, token: Token) -> &str {
        &self.text[token.span.range()]
    }

    /// Whether a line ends between the token at `index` and the one before.
    fn starts_line(&mut self, index: usize) -> bool {
        let (Some(before), Some(token)) = (index.checked_sub(1), self.token(index)) else {
            return true;
        };
        self.text[self.tokens[before].span.end as usize..token.span.start as usize]
            .contains(['\n', '\r'])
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
            Some(repair(Kind::spelt(meant)?, must_reach, error))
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
            let Some(meant) = closest(written, KEYWORDS.iter().copied()) else { return Vec::new() };
            let (message, must_reach) = match written.eq_ignore_ascii_case(meant) {
                true => ("keywords are in lower case".to_owned(), index + 1),
                false => (format!("`{written}` is not a keyword"), at + 2),
            };
            return Vec::from_iter(respell(Code::MisspeltKeyword, message, meant, must_reach));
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
        let (mut span, mut commas, mut are_thousands) = (whole.span, Vec::new(), true);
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
            let edits = commas.iter().map(|&span| Edit { span, text: "_".into() }).collect();
            diagnostic.fixes.push(Fix {
                kind: FixKind::Rewrite,
                title: "write `_` between thousands".into(),
                edits,
            });
        }
        let with = Some(Token { kind: Kind::Number, span });
        Some(Repair { replaces: at - 1..at + 2 * commas.len(), with, must_reach: at, diagnostic })
    }

    /// A comma and a number at an index, if no space comes before either.
    fn comma_and_digits(&mut self, index: usize) -> Option<(Token, Token)> {
        let (before, comma, digits) =
            (self.token(index - 1)?, self.token(index)?, self.token(index + 1)?);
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
            next.is_none_or(|kind| kind == Kind::CloseBrace || kind.starts_statement());
        let starts_line = self.starts_line(at);
        let signs = [
            (";", Kind::Semicolon, plainly_ends || starts_line, if plainly_ends { 1 } else { 2 }),
            ("}", Kind::CloseBrace, refusal.unclosed, 1),
            (")", Kind::CloseParen, next == Some(Kind::Semicolon), 2),
            (",", Kind::Comma, next == Some(Kind::Name), 3),
        ];
        let plausible = signs.into_iter().filter(|(_, _, plausible, _)| *plausible);
        let repairs = plausible.map(|(sign, kind, _, accepted)| Repair {
            replaces: at..at,
            with: Some(Token { kind, span }),
            must_reach: at + accepted,
            diagnostic: Diagnostic::at(
                Code::MissingPunctuation,
                span,
                format!("a `{sign}` is missing here"),
            )
            .fix(format!("add the `{sign}`"), span, sign),
        });
        repairs.collect()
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

    fn unexpected(&mut self, refusal: &Refusal) -> Diagnostic {
        let (at, expected) = (refusal.at, expected::phrase(&refusal.expected));
        let before = at.checked_sub(1).map(|before| self.tokens[before]);
        let found = self.token(at);
        // In a half-typed line, the place to look is its end, not the next statement.
        let breaks_off =
            found.is_none_or(|token| token.kind.starts_statement()) && self.starts_line(at);
        match (before, found) {
            (Some(before), _) if found.is_none() || breaks_off && !before.kind.is_boundary() => {
                let message =
                    format!("expected {expected} after `{}`", clipped(self.written(before), 40));
                Diagnostic::at(Code::Unexpected, before.span.after(), message)
            }
            _ => {
                let found = self.tokens[at];
                let message = format!(
                    "expected {expected}, but found `{}`",
                    clipped(self.written(found), 40)
                );
                let error = Diagnostic::at(Code::Unexpected, found.span, message);
                let meant = meanings(self.written(found), false)
                    .first()
                    .filter(|_| found.kind == Kind::Foreign);
                let misfit = Misfit {
                    found: meant.and_then(|meant| Kind::spelt(meant)).unwrap_or(found.kind),
                    first: self.tokens[self.statement_start(at)].kind,
                    before: before.map(|token| token.kind),
                    after: self.token(at + 1).map(|token| token.kind),
                    words: [before.map_or("", |token| self.written(token)), self.written(found)],
                    expected: &refusal.expected,
                };
                if let Some(ForeignWord { is_before, hint }) = foreign_word(&misfit) {
                    let word = before.filter(|_| is_before).unwrap_or(found);
                    let message = format!("cgm has no `{}`", self.written(word));
                    return Diagnostic::at(Code::Unexpected, word.span, message).help(hint);
                }
                match hint(&misfit) {
                    Some(hint) => error.help(hint),
                    None => error,
                }
            }
        }
    }

    /// Where the innermost statement around a token starts.
    fn statement_start(&self, at: usize) -> usize {
        self.tokens
            .range(..at)
            .rposition(|token| token.kind.is_boundary())
            .map_or(0, |last| last + 1)
    }

    /// Drops the innermost statement around the refused token.
    fn skip(&mut self, refusal: &Refusal) {
        let at = refusal.at;
        let start = self.statement_start(at);
        let (mut end, mut depth) = (at, 0);
        while let Some(token) = self.token(end) {
            let resumes = match token.kind {
                Kind::CloseBrace => depth == 0 && start > 0,
                kind => {
                    kind.starts_statement()
                        && (depth == 0 || refusal.unclosed)
                        && self.starts_line(end)
                }
            };
            if resumes && end > start {
                break;
            }
            end += 1;
            match token.kind {
                Kind::OpenBrace => depth += 1,
                Kind::CloseBrace if depth > 1 => depth -= 1,
                Kind::CloseBrace => break,
                Kind::Semicolon if depth == 0 => break,
                // A broken string has swallowed the rest of its line, perhaps a `{` too.
                Kind::Invalid
                    if self.written(token).starts_with(['"', '`'])
                        && self.written(token) != "``" =>
                {
                    let opened = self.written(token).matches('{').count();
                    depth += opened.saturating_sub(self.written(token).matches('}').count());
                    if depth == 0 {
                        break;
                    }
                }
                _ => {}
            }
        }
        let range = if start < end { start..end } else { 0..end };
        // The node whose body this is may have been used, or given a value, by what is skipped.
        if let (Some(first), Some(name)) = (self.token(0), self.token(1))
            && first.kind == Kind::Task
            && name.kind == Kind::Name
        {
            self.tree.skipped_names.push(name.span);
        }
        let names = self.tokens.drain(range).filter(|token| token.kind == Kind::Name);
        self.tree.skipped_names.extend(names.map(|token| token.span));
    }
}

/// What a sign from another language may stand for.
fn meanings(sign: &str, before_number: bool) -> &'static [&'static str] {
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
