//! Cuts a file into top-level statements, and gives each to the grammar.

use std::collections::VecDeque;

use lalrpop_util::ParseError;

use super::builder::{Builder, too_deep};
use super::grammar::StatementParser;
use super::lexer::Lexer;
use super::precheck;
use super::token::{Kind, Token};
use super::trail::{Step, is_too_much};
use super::tree::{Statement, Tree};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::FileId;

/// Parses a file: what was understood, and every syntax error.
pub fn parse(file: FileId, text: &str) -> (Tree, Vec<Diagnostic>) {
    if let Some(refusal) = precheck::refusal(file, text) {
        return (Tree { truncated: true, ..Tree::default() }, vec![refusal]);
    }
    let (tree, _) = parse_stretch(file, text, 0, |_| false);
    let diagnostics = tree.trail.diagnostics();
    (tree, diagnostics)
}

/// Parses from `start` until a step ends where `stops` says, or else to the end of the text. It also
/// returns that place.
pub(super) fn parse_stretch(
    file: FileId,
    text: &str,
    start: u32,
    stops: impl Fn(u32) -> bool,
) -> (Tree, u32) {
    let mut parser = Parser {
        text,
        lexer: Lexer::at(file, text, start),
        tokens: VecDeque::new(),
        builder: Builder::new(file),
        tree: Tree::default(),
        diagnostics: Vec::new(),
        work: 0,
        seen: 0,
    };
    let end = parser.run(stops);
    let Parser { mut lexer, builder, mut tree, diagnostics, .. } = parser;
    // Recovery may have sent the lexer further.
    lexer.comments.retain(|comment| comment.start < end);
    lexer.diagnostics.retain(|error| error.labels[0].span.start < end);
    tree.exprs = builder.exprs;
    tree.comments = lexer.comments;
    tree.contextual_keywords.sort_unstable_by_key(|word| word.span);
    tree.trail.parser_errors = diagnostics;
    tree.trail.lexer_errors = lexer.diagnostics;
    (tree, end)
}

/// The state of reading one file.
pub(super) struct Parser<'a> {
    pub text: &'a str,
    lexer: Lexer<'a>,
    /// The tokens read so far, from the start of the current statement. Recovery edits them.
    pub tokens: VecDeque<Token>,
    builder: Builder,
    pub tree: Tree,
    pub diagnostics: Vec<Diagnostic>,
    /// Tokens looked at, to bound what recovery may spend.
    work: usize,
    /// How far into the text the current step has looked.
    seen: u32,
}

/// Where the grammar refused the current statement.
pub(super) struct Refusal {
    /// The index of the token, or the number of tokens at the end of the file.
    pub at: usize,
    pub expected: Vec<String>,
    /// Whether a `{` of the statement is still open at the end of the file.
    pub unclosed: bool,
}

impl Parser<'_> {
    /// Returns where `stops` stopped it, or else the end of the text.
    fn run(&mut self, stops: impl Fn(u32) -> bool) -> u32 {
        while !self.tree.truncated && self.token(0).is_some() {
            let step = self.step();
            let end = step.end;
            self.tree.trail.steps.push(step);
            if stops(end) {
                return end;
            }
        }
        self.text.len() as u32
    }

    /// Reads on to the next statement, and notes what that took.
    fn step(&mut self) -> Step {
        let statements = self.tree.statements.len();
        let exprs = self.builder.exprs.len();
        let skipped_names = self.tree.skipped_names.len();
        let errors = self.diagnostics.len();
        let work = self.work;
        self.seen = 0;
        self.add_statement();
        let end = self.token(0).map_or(self.text.len() as u32, |next| next.span.start);
        Step {
            end,
            seen: self.seen,
            statements: self.tree.statements.len() - statements,
            exprs: self.builder.exprs.len() - exprs,
            skipped_names: self.tree.skipped_names.len() - skipped_names,
            errors: self.diagnostics.len() - errors,
            work: self.work - work,
        }
    }

    /// Recovers until the grammar takes a statement. The tokens left after it are as they were lexed.
    fn add_statement(&mut self) {
        while let Some(first) = self.token(0) {
            if is_too_much(self.text, self.work, self.diagnostics.len()) {
                let message = "the file is not read past this point: it has too many syntax errors";
                self.diagnostics.push(Diagnostic::at(Code::Unexpected, first.span, message));
                self.tree.truncated = true;
                return;
            }
            match self.statement() {
                Ok((statement, length)) => {
                    self.diagnostics.extend(self.builder.too_deep.take().map(too_deep));
                    self.tree.contextual_keywords.append(&mut self.builder.contextual_keywords);
                    self.tree.statements.push(statement);
                    self.tokens.drain(..length);
                    return;
                }
                Err(refusal) => self.recover(&refusal),
            }
        }
    }

    /// The token at an index from the start of the current statement, lexed if need be.
    #[inline]
    pub fn token(&mut self, index: usize) -> Option<Token> {
        while self.tokens.len() <= index {
            let Some(token) = self.lexer.next() else {
                self.seen = self.text.len() as u32;
                return None;
            };
            self.tokens.push_back(token);
        }
        let token = self.tokens[index];
        self.seen = self.seen.max(token.span.end);
        Some(token)
    }

    /// The text of a token.
    pub fn written(&self, token: Token) -> &str {
        &self.text[token.span.range()]
    }

    /// Whether a line ends between the token at `index` and the one before.
    pub fn starts_line(&mut self, index: usize) -> bool {
        let Some(before) = index.checked_sub(1) else { return true };
        let Some(token) = self.token(index) else { return true };
        let gap = self.tokens[before].span.end as usize..token.span.start as usize;
        self.text[gap].contains(['\n', '\r'])
    }

    /// Whether the token at an index starts a statement. A contextual keyword does if a name follows.
    pub fn starts_statement(&mut self, index: usize) -> bool {
        let Some(token) = self.token(index) else { return false };
        let kind = terminal(self.text, &token);
        kind.starts_statement()
            || matches!(kind, Kind::For | Kind::Set | Kind::Stages | Kind::With)
                && self.token(index + 1).is_some_and(|next| next.kind == Kind::Name)
    }

    /// The word that starts a `for` around the token at `at`, if there is one.
    pub fn open_for(&mut self, at: usize) -> Option<Token> {
        let mut heads = Vec::new();
        let mut start = 0;
        for (index, token) in self.tokens.range(..at).enumerate() {
            match token.kind {
                Kind::OpenBrace => heads.push(start),
                Kind::CloseBrace => _ = heads.pop(),
                _ => {}
            }
            if token.kind.is_boundary() {
                start = index + 1;
            }
        }
        heads.into_iter().chain([start]).find_map(|head| {
            let first = self.token(head).filter(|first| terminal(self.text, first) == Kind::For)?;
            self.starts_statement(head).then_some(first)
        })
    }

    /// Where the innermost statement around a token starts.
    pub fn statement_start(&self, at: usize) -> usize {
        let boundary = self.tokens.range(..at).rposition(|token| token.kind.is_boundary());
        boundary.map_or(0, |last| last + 1)
    }

    /// The number of tokens up to the first `;` or `}` outside braces, and whether one stays open.
    fn extent(&mut self) -> (usize, bool) {
        let mut length = 0;
        let mut depth = 0;
        while let Some(token) = self.token(length) {
            length += 1;
            match token.kind {
                Kind::OpenBrace => depth += 1,
                Kind::CloseBrace if depth > 1 => depth -= 1,
                Kind::CloseBrace => return (length, false),
                Kind::Semicolon if depth == 0 => break,
                _ => {}
            }
        }
        (length, depth > 0)
    }

    /// The current statement, and the number of its tokens.
    fn statement(&mut self) -> Result<(Statement, usize), Refusal> {
        let (length, unclosed) = self.extent();
        self.work += length;
        let built = self.builder.exprs.len();
        let mut fed = 0;
        let tokens = self.tokens.range(..length).map(|token| {
            fed += 1;
            Ok((token.span.start, terminal(self.text, token), token.span.end))
        });
        let (at, expected) = match StatementParser::new().parse(&mut self.builder, tokens) {
            Ok(statement) => return Ok((statement, length)),
            Err(ParseError::UnrecognizedToken { expected, .. }) => (fed - 1, expected),
            Err(ParseError::UnrecognizedEof { expected, .. }) => (fed, expected),
            Err(_) => (fed - 1, Vec::new()),
        };
        self.builder.truncate(built);
        Err(Refusal { at, expected, unclosed })
    }

    /// How many tokens the grammar accepts; `usize::MAX` if they make a statement.
    pub fn progress(&mut self) -> usize {
        let built = self.builder.exprs.len();
        let progress = self.statement().map_or_else(|refusal| refusal.at, |_| usize::MAX);
        self.builder.truncate(built);
        progress
    }
}

/// What the grammar gets for a token: a name that could be a contextual keyword comes as that.
pub(super) fn terminal(text: &str, token: &Token) -> Kind {
    if token.kind != Kind::Name {
        return token.kind;
    }
    Kind::contextual(&text[token.span.range()]).unwrap_or(Kind::Name)
}
