//! The tokens to format, and what their neighbours say of them: brackets, joints and spaces.

use std::ops::Range;

use crate::source::{FileId, Span};
use crate::syntax::lexer::Lexer;
use crate::syntax::precedence::Precedence;
use crate::syntax::token::{Kind, Token};
use crate::syntax::tree::Tree;

/// The tokens of a text that has no syntax error, without its trailing commas.
pub struct Tokens<'a> {
    text: &'a str,
    tokens: Vec<Token>,
    closers: Vec<usize>,
}

/// A token that a line may break before, loosest first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Joint {
    /// The token parts two whole expressions.
    Clause,
    Operator(Precedence),
}

impl<'a> Tokens<'a> {
    /// Lexes the text again. Its tree tells which names are contextual keywords.
    pub fn new(file: FileId, text: &'a str, tree: &Tree) -> Self {
        let mut tokens: Vec<Token> = Vec::new();
        for token in Lexer::new(file, text) {
            if matches!(
                token.kind,
                Kind::CloseParen | Kind::CloseBracket | Kind::Semicolon | Kind::OpenBrace
            ) {
                tokens.pop_if(|last| last.kind == Kind::Comma);
            }
            tokens.push(tree.in_context(token));
        }
        Self { text, closers: closers(&tokens), tokens }
    }

    /// The indices of the whole file.
    pub fn all(&self) -> Range<usize> {
        0..self.tokens.len()
    }

    /// What the grammar took a token for.
    pub fn kind(&self, index: usize) -> Kind {
        self.tokens[index].kind
    }

    /// Where a token stands in the source.
    pub fn span(&self, index: usize) -> Span {
        self.tokens[index].span
    }

    /// For an opening bracket the index of its partner, and for any other token its own.
    pub fn closer(&self, index: usize) -> usize {
        self.closers[index]
    }

    /// The tokens of a range that are outside any bracket opened in it.
    pub fn outer(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(range.start), |&index| Some(self.closers.get(index)? + 1))
            .take_while(move |&index| index < range.end)
    }

    /// The loosest operators of a range, outside brackets and after its first token.
    pub fn loosest_joints(&self, range: Range<usize>) -> Vec<usize> {
        let inner = || self.outer(range.clone()).skip(1);
        let Some(loosest) = inner().filter_map(|index| self.joint(index)).min() else {
            return Vec::new();
        };
        inner().filter(|&index| self.joint(index).as_ref() == Some(&loosest)).collect()
    }

    fn joint(&self, index: usize) -> Option<Joint> {
        match self.kind(index) {
            Kind::Otherwise | Kind::Where | Kind::Under | Kind::By => Some(Joint::Clause),
            Kind::Then | Kind::Else => Some(Joint::Operator(Precedence::If)),
            Kind::Plus | Kind::Minus | Kind::Star if !self.follows_operand(index) => None,
            _ => Precedence::of_infix(&self.text[self.span(index).range()]).map(Joint::Operator),
        }
    }

    fn follows_operand(&self, index: usize) -> bool {
        use Kind::*;
        index > 0
            && matches!(
                self.kind(index - 1),
                Name | Number | String | True | False | CloseParen | CloseBracket
            )
    }

    /// Whether the `(` at `index` opens arguments. In a body, `requires (a or b)` does not.
    pub fn is_call(&self, index: usize) -> bool {
        let has_comma = || {
            self.outer(index + 1..self.closers[index]).any(|inner| self.kind(inner) == Kind::Comma)
        };
        match self.kind(index - 1) {
            Kind::Requires | Kind::Causes => has_comma(),
            before => before == Kind::Name && self.kind(index) == Kind::OpenParen,
        }
    }

    /// Whether a space parts a token from the one before it on the same line.
    pub fn space_before(&self, index: usize) -> bool {
        use Kind::*;
        match (index.checked_sub(1).map(|before| self.kind(before)), self.kind(index)) {
            (None | Some(OpenParen | OpenBracket | Dot | DotDot | At), _)
            | (Some(OpenBrace), CloseBrace) => false,
            (_, Semicolon | Comma | Colon | Dot | DotDot | At | CloseParen | CloseBracket) => false,
            (Some(Name), OpenBracket) => false,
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
}

fn closers(tokens: &[Token]) -> Vec<usize> {
    let mut closers = Vec::from_iter(0..tokens.len());
    let mut open = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        match token.kind {
            Kind::OpenParen | Kind::OpenBracket | Kind::OpenBrace => open.push(index),
            Kind::CloseParen | Kind::CloseBracket | Kind::CloseBrace => {
                closers[open.pop().unwrap_or(index)] = index
            }
            _ => {}
        }
    }
    closers
}
