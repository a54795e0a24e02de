//! Where a cursor stands, from the tokens before it. A half-typed statement has no tree to ask.

use std::borrow::Cow;
use std::ops::Range;

use crate::source::{FileId, Span};
use crate::syntax::token::{Kind, Token};
use crate::syntax::{Lexer, spelling};

/// The innermost braces around a cursor.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Block {
    Top,
    Scenario,
    For(Option<Head>),
    /// With the name of what it refines.
    Refines(Span),
    Body,
}

/// The start of a `for`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Head {
    pub variable: Span,
    /// The string that names its table, if it has one.
    pub path: Option<Span>,
}

/// What comes before a cursor, as far as it tells what may come next.
pub struct Context<'t> {
    text: &'t str,
    /// The outermost first.
    blocks: Vec<Block>,
    /// The tokens of the current statement, without the word at the cursor. A contextual keyword
    /// in its own place has its own kind. A name takes in its indices once they are closed.
    pub tokens: Vec<Token>,
    /// What is typed so far of the word at the cursor.
    pub word: Range<usize>,
}

/// A call whose closing bracket is still to come.
pub struct OpenCall {
    /// The function's name.
    pub function: Span,
    /// How many arguments are before the cursor.
    pub argument: usize,
    /// The last `in`, `under` or `where` in it.
    pub clause: Option<Kind>,
}

/// Brackets after a name that are still to be closed.
pub struct OpenIndices {
    pub name: Span,
    /// How many indices are before the cursor.
    pub position: usize,
}

impl<'t> Context<'t> {
    /// `None` in a comment, a string or a number.
    pub fn at(text: &'t str, offset: usize) -> Option<Self> {
        Self::read(text, offset, true)
    }

    /// The context of the string which is open at an offset. Its word is what is typed after the quote.
    pub fn in_string(text: &'t str, offset: usize) -> Option<Self> {
        let quote = text[..offset].rfind(['"', '\n', '\r'])?;
        let before = Self::read(text, quote, false).filter(|_| text[quote..].starts_with('"'))?;
        Some(Self { word: quote + 1..offset, ..before })
    }

    fn read(text: &'t str, offset: usize, may_end_in_word: bool) -> Option<Self> {
        let mut lexer = Lexer::new(FileId::ROOT, &text[..offset]);
        let mut context =
            Self { text, blocks: Vec::new(), tokens: Vec::new(), word: offset..offset };
        for token in lexer.by_ref() {
            let is_last = token.span.range().end == offset;
            if is_last && may_end_in_word && is_word(token, text) {
                context.word = token.span.range();
            } else if is_last && token.kind == Kind::Invalid {
                return None;
            } else {
                context.take(token);
            }
        }
        let is_open = |comment: &str| comment.starts_with("//") || !comment[2..].ends_with("*/");
        let in_comment = lexer
            .comments
            .last()
            .is_some_and(|last| last.range().end == offset && is_open(&text[last.range()]));
        (!in_comment).then_some(context)
    }

    fn take(&mut self, mut token: Token) {
        // Each contextual keyword that starts a statement has a name after it.
        if let [first] = &mut self.tokens[..]
            && starts_contextually(first.kind)
            && token.kind != Kind::Name
        {
            first.kind = Kind::Name;
        }
        // `takes` is the name of an attribute only before `=` or `[`.
        if let [first] = self.tokens[..]
            && first.kind == Kind::Takes
            && matches!(token.kind, Kind::Assign | Kind::OpenBracket)
        {
            self.tokens[0].kind = Kind::Name;
        }
        token.kind = self.as_keyword(token).unwrap_or(token.kind);
        match token.kind {
            Kind::OpenBrace => self.blocks.push(opened(&self.tokens)),
            Kind::CloseBrace => _ = self.blocks.pop(),
            Kind::CloseBracket => self.close_bracket(token),
            // The statement before it lacks its end.
            kind if self.starts_anew(kind) => self.tokens = vec![token],
            _ => self.tokens.push(token),
        }
        if token.kind.is_boundary() {
            self.tokens.clear();
        }
    }

    fn close_bracket(&mut self, bracket: Token) {
        let Some(open) = self.tokens.iter().rposition(|token| token.kind == Kind::OpenBracket)
        else {
            return;
        };
        self.tokens.truncate(open);
        match self.tokens.last_mut() {
            Some(name) if name.kind == Kind::Name => name.span = name.span.to(bracket.span),
            _ => self.tokens.push(bracket),
        }
    }

    fn starts_anew(&self, kind: Kind) -> bool {
        (kind.starts_statement() || starts_contextually(kind))
            && !matches!(kind, Kind::Minimize | Kind::Maximize)
            && self.tokens.last().is_some_and(|last| match last.kind {
                Kind::Mandatory => false,
                // As in `count(task ...`.
                Kind::OpenParen => !matches!(kind, Kind::Task | Kind::Requirement),
                _ => true,
            })
    }

    /// The kind of a name that stands where it is a contextual keyword. No name follows an operand.
    fn as_keyword(&self, token: Token) -> Option<Kind> {
        let kind = Kind::contextual(self.written(token.span))?;
        let operand =
            self.tokens.last().filter(|last| ends_operand(last.kind) || self.ends_in_counted());
        let is_keyword = if kind == Kind::Takes {
            self.block() == Block::Body && self.tokens.is_empty()
        } else if starts_contextually(kind) {
            let starts_line = |last: &Token| {
                self.written(last.span.after().to(token.span)).contains(['\n', '\r'])
            };
            let takes_statements = !matches!(self.block(), Block::Body | Block::Refines(_));
            takes_statements && (self.tokens.is_empty() || operand.is_some_and(starts_line))
        } else {
            use Kind::*;
            matches!(kind, In | Where | By | Under | Exclusively) && operand.is_some()
        };
        is_keyword.then_some(kind)
    }

    /// Whether the last token is the `task` or `requirement` of a selection.
    pub fn ends_in_counted(&self) -> bool {
        let [.., before, last] = self.tokens[..] else { return false };
        before.kind == Kind::OpenParen && matches!(last.kind, Kind::Task | Kind::Requirement)
    }

    /// The text at a span of the document.
    pub fn written(&self, span: Span) -> &'t str {
        &self.text[span.range()]
    }

    /// The name that a token of the document stands for.
    pub fn name(&self, span: Span) -> Cow<'t, str> {
        spelling::name(self.written(span))
    }

    /// The kinds of the statement's tokens, to match on.
    pub fn kinds(&self) -> Vec<Kind> {
        self.tokens.iter().map(|token| token.kind).collect()
    }

    /// The innermost braces that are open.
    pub fn block(&self) -> Block {
        self.blocks.last().copied().unwrap_or(Block::Top)
    }

    /// Whether the cursor is in a scenario, at any depth.
    pub fn is_in_scenario(&self) -> bool {
        self.blocks.contains(&Block::Scenario)
    }

    /// The `for`s whose variables can be named at the cursor, from the innermost out.
    pub fn heads(&self) -> impl Iterator<Item = Head> {
        let around = self.blocks.iter().rev().filter_map(|block| match block {
            Block::For(head) => *head,
            _ => None,
        });
        head_in(&self.tokens).into_iter().chain(around)
    }

    /// The path of the table whose row a word names.
    pub fn table_of(&self, word: Span) -> Option<Span> {
        self.heads().find(|head| self.name(head.variable) == self.name(word))?.path
    }

    /// The innermost brackets that are still open, if they follow a name and hold no open call.
    pub fn indices(&self) -> Option<OpenIndices> {
        let open = self.tokens.iter().rposition(|token| token.kind == Kind::OpenBracket)?;
        let name = self.tokens[..open].last().filter(|token| token.kind == Kind::Name)?.span;
        let mut depth = 0;
        let mut position = 0;
        for token in &self.tokens[open..] {
            depth += i32::from(token.kind == Kind::OpenParen)
                - i32::from(token.kind == Kind::CloseParen);
            position += usize::from(token.kind == Kind::Comma && depth == 0);
        }
        (depth == 0).then_some(OpenIndices { name, position })
    }

    /// The innermost call that is still open.
    pub fn call(&self) -> Option<OpenCall> {
        // One for each open bracket; `None` for one that only groups.
        let mut open: Vec<Option<OpenCall>> = Vec::new();
        for (index, token) in self.tokens.iter().enumerate() {
            match (token.kind, open.last_mut()) {
                (Kind::OpenParen, _) => open.push(self.call_opened_at(index)),
                (Kind::CloseParen, _) => _ = open.pop(),
                (Kind::Comma, Some(Some(call))) => call.argument += 1,
                (Kind::In | Kind::Under | Kind::Where, Some(Some(call))) => {
                    call.clause = Some(token.kind)
                }
                _ => {}
            }
        }
        open.into_iter().flatten().next_back()
    }

    fn call_opened_at(&self, bracket: usize) -> Option<OpenCall> {
        let before = self.tokens[..bracket].last()?;
        let is_name = matches!(before.kind, Kind::Name | Kind::Requires | Kind::Causes);
        // In a body, a first `requires` starts a prerequisite.
        let starts_property = self.block() == Block::Body && bracket == 1;
        let call = OpenCall { function: before.span, argument: 0, clause: None };
        (is_name && !starts_property).then_some(call)
    }
}

/// Whether an operator or a keyword must come next.
pub fn ends_operand(kind: Kind) -> bool {
    use Kind::*;
    matches!(kind, Name | Number | String | CloseParen | CloseBracket | True | False)
}

fn starts_contextually(kind: Kind) -> bool {
    matches!(kind, Kind::For | Kind::With | Kind::Set | Kind::Stages)
}

/// A name whose closing backtick is missing is one too.
fn is_word(token: Token, text: &str) -> bool {
    token.kind == Kind::Name || token.kind.is_keyword() || text[token.span.range()].starts_with('`')
}

fn opened(header: &[Token]) -> Block {
    match header {
        [Token { kind: Kind::Scenario, .. }, ..] => Block::Scenario,
        [Token { kind: Kind::For, .. }, ..] => Block::For(head_in(header)),
        [rest @ .., Token { kind: Kind::Exclusively, .. }] => opened(rest),
        [Token { kind: Kind::Refines, span }, .., last] => {
            Block::Refines(span.after().to(last.span))
        }
        _ => Block::Body,
    }
}

fn head_in(tokens: &[Token]) -> Option<Head> {
    let [first, variable, word, domain, ..] = *tokens else { return None };
    let is_head = [first.kind, variable.kind, word.kind] == [Kind::For, Kind::Name, Kind::In];
    let path = (domain.kind == Kind::String).then_some(domain.span);
    is_head.then_some(Head { variable: variable.span, path })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn call_at_end(text: &str) -> Option<(&str, usize)> {
        let call = Context::at(text, text.len())?.call()?;
        Some((&text[call.function.range()], call.argument))
    }

    fn kinds_at_end(text: &str) -> Vec<Kind> {
        Context::at(text, text.len()).unwrap().kinds()
    }

    #[test]
    fn the_open_call_is_the_innermost_that_is_not_closed() {
        assert_eq!(call_at_end("let x = min(a, max(b, c), (d + "), Some(("min", 2)));
        assert_eq!(call_at_end("let x = min(a, max("), Some(("max", 0)));
        assert_eq!(call_at_end("let x = sum(a where ("), Some(("sum", 0)));
        assert_eq!(call_at_end("task T { requires ("), None);
    }

    #[test]
    fn a_contextual_keyword_is_one_only_in_its_place() {
        use Kind::*;
        assert_eq!(kinds_at_end("for in in \"t\" by by "), [For, Name, In, String, By, Name]);
        assert_eq!(kinds_at_end("set requires with "), [Name, Requires, Name]);
        assert_eq!(kinds_at_end("deny A\nset "), [Set]);
        assert_eq!(kinds_at_end("task T { set "), [Name]);
    }
}
