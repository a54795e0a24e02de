//! The error for a refused token that no repair mends: what was expected, and perhaps a hint.

use super::hints::{ForeignWord, Misfit, follows_misplaced_keyword, foreign_word, hint};
use super::parser::{Parser, Refusal, terminal};
use super::repairs::meanings;
use super::token::{Kind, Token};
use crate::diagnostic::{Code, Diagnostic};
use crate::words::{clipped, listed};

/// Sets of tokens with a name: the token that gives the set away, the name, and all its tokens.
const GROUPS: [(&str, &str, &str); 6] = [
    ("goal", "a statement", "*"),
    (
        "expect",
        "a mark, a relation, a constraint, a preference, an objective, an `expect` or `}`",
        "*",
    ),
    ("true", "a number or a formula", "*"),
    ("+", "an operator", "+ - * / == != < <= > >= and or implies iff . ( ["),
    ("and", "an operator", "and or implies iff"),
    (
        "conflicts",
        "a relation such as `contributes`",
        "contributes conflicts binds requires causes . ( [",
    ),
];

impl Parser<'_> {
    /// Says what the grammar expected, at the place where the reader should look.
    pub(super) fn unexpected(&mut self, refusal: &Refusal) -> Diagnostic {
        let at = refusal.at;
        let before = at.checked_sub(1).map(|before| self.tokens[before]);
        let found = self.token(at);
        // In a half-typed line, the place to look is its end, not the next statement.
        let breaks_off = (found.is_none() || self.starts_statement(at)) && self.starts_line(at);
        if let Some(before) = before
            && (found.is_none() || breaks_off && !before.kind.is_boundary())
        {
            let expected = phrase(&refusal.expected);
            let message =
                format!("expected {expected} after `{}`", clipped(self.written(before), 40));
            return Diagnostic::at(Code::Unexpected, before.span.after(), message);
        }
        self.wrong_token(refusal, before)
    }

    fn wrong_token(&mut self, refusal: &Refusal, before: Option<Token>) -> Diagnostic {
        let at = refusal.at;
        let found = self.tokens[at];
        let misfit = Misfit {
            is_in_for: self.open_for(at).is_some(),
            found: self.meant_kind(found),
            first: terminal(self.text, &self.tokens[self.statement_start(at)]),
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
        if let Some(word) = before.filter(|_| follows_misplaced_keyword(&misfit)) {
            let message = format!("`{}` cannot stand in this block", self.written(word));
            return Diagnostic::at(Code::Unexpected, word.span, message)
                .help("put it at top level");
        }
        let expected = phrase(&refusal.expected);
        let message =
            format!("expected {expected}, but found `{}`", clipped(self.written(found), 40));
        let error = Diagnostic::at(Code::Unexpected, found.span, message);
        match hint(&misfit) {
            Some(hint) => error.help(hint),
            None => error,
        }
    }

    /// A token's kind; for an operator from another language, that of its likeliest meaning.
    fn meant_kind(&self, token: Token) -> Kind {
        if token.kind != Kind::Foreign {
            return token.kind;
        }
        let meant = meanings(self.written(token), false).first();
        meant.and_then(|meant| Kind::spelt(meant)).unwrap_or(token.kind)
    }
}

/// "a name or `;`", from tokens as LALRPOP lists them.
fn phrase(expected: &[String]) -> String {
    let mut tokens: Vec<&str> = expected.iter().map(|token| token.trim_matches('"')).collect();
    // Wherever a name fits, so does every contextual keyword.
    if tokens.contains(&"NAME") {
        tokens.retain(|token| Kind::contextual(token).is_none());
    }
    // An `@` may follow nearly any name, and is seldom what is missing.
    tokens.retain(|&token| token != "@");
    let mut phrases = Vec::new();
    let after_mandatory = tokens.contains(&"goal") && !tokens.contains(&"task");
    for (telltale, name, members) in GROUPS {
        if tokens.contains(&telltale) && !after_mandatory {
            tokens.retain(|token| {
                members != "*" && !members.split(' ').any(|member| member == *token)
            });
            phrases.push(name.to_owned());
        }
    }
    // What could only go on with the last name is no help.
    let is_domain = tokens.contains(&"NUMBER");
    tokens.retain(|&token| token != "." && (token != "[" || is_domain));
    phrases.extend(tokens.into_iter().map(|token| match token {
        "NUMBER" => "a number".to_owned(),
        "NAME" => "a name".to_owned(),
        "STRING" => "a string".to_owned(),
        sign => format!("`{sign}`"),
    }));
    if phrases.is_empty() { "the end of the statement".into() } else { listed(&phrases, "or") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_contextual_keyword_is_listed_only_where_no_name_fits() {
        assert_eq!(phrase(&["NAME", "\";\"", "\"int\""].map(String::from)), "a name or `;`");
        assert_eq!(phrase(&["\";\"", "\"int\""].map(String::from)), "`;` or `int`");
    }
}
