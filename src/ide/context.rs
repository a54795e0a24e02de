//! Where a cursor stands, from the tokens before it. A half-typed statement has no tree to ask.

use std::ops::Range;

use crate::source::{FileId, Span};
use crate::syntax::Lexer;
use crate::syntax::token::{Kind, Token};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Block {
    Top,
    Scenario,
    /// With the name of what it refines.
    Refines(Span),
    Body,
}

pub struct Context {
    pub block: Block,
    /// The tokens of the current statement, without the word at the cursor.
    pub tokens: Vec<Token>,
    /// What is typed so far of the word at the cursor.
    pub word: Range<usize>,
}

impl Context {
    /// `None` in a comment, a string or a number.
    pub fn at(text: &str, offset: usize) -> Option<Self> {
        let mut lexer = Lexer::new(FileId::ROOT, &text[..offset]);
        let (mut blocks, mut tokens, mut word) = (Vec::new(), Vec::<Token>::new(), offset..offset);
        for token in lexer.by_ref() {
            let (written, is_last) = (&text[token.span.range()], token.span.range().end == offset);
            match token.kind {
                kind if is_last
                    && (kind == Kind::Name || kind.is_keyword() || written.starts_with('`')) =>
                {
                    word = token.span.range()
                }
                Kind::Invalid if is_last => return None,
                Kind::OpenBrace => blocks.push(opened(&tokens)),
                Kind::CloseBrace => _ = blocks.pop(),
                // The statement before it lacks its end.
                kind if kind.starts_statement()
                    && !matches!(kind, Kind::Minimize | Kind::Maximize)
                    && tokens.last().is_some_and(|last| last.kind != Kind::Mandatory) =>
                {
                    tokens = vec![token];
                }
                _ => tokens.push(token),
            }
            if token.kind.is_boundary() {
                tokens.clear();
            }
        }
        let is_open = |comment: &str| comment.starts_with("//") || !comment[2..].ends_with("*/");
        let in_comment = lexer
            .comments
            .last()
            .is_some_and(|last| last.range().end == offset && is_open(&text[last.range()]));
        (!in_comment).then(|| Self { block: blocks.pop().unwrap_or(Block::Top), tokens, word })
    }

    /// The innermost call that is still open: its function, and how many arguments are before the cursor.
    pub fn call(&self) -> Option<(Span, usize)> {
        let mut open: Vec<Option<(Span, usize)>> = Vec::new();
        for (index, token) in self.tokens.iter().enumerate() {
            match token.kind {
                Kind::OpenParen => {
                    let before = self.tokens[..index].last().filter(|before| {
                        matches!(before.kind, Kind::Name | Kind::Requires | Kind::Causes)
                    });
                    // In a body, a first `requires` starts a prerequisite.
                    open.push(
                        before
                            .filter(|_| self.block != Block::Body || index > 1)
                            .map(|before| (before.span, 0)),
                    );
                }
                Kind::CloseParen => _ = open.pop(),
                Kind::Comma => open.last_mut().into_iter().flatten().for_each(|call| call.1 += 1),
                _ => {}
            }
        }
        open.into_iter().flatten().next_back()
    }
}

fn opened(header: &[Token]) -> Block {
    match header {
        [Token { kind: Kind::Scenario, .. }, ..] => Block::Scenario,
        [Token { kind: Kind::Refines, span }, .., last] => {
            Block::Refines(span.after().to(last.span))
        }
        _ => Block::Body,
    }
}
