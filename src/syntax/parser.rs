//! Cuts a file into top-level statements, and gives each to the grammar.

use std::collections::VecDeque;

use lalrpop_util::ParseError;

use super::builder::Builder;
use super::grammar::StatementParser;
use super::lexer::Lexer;
use super::token::{Kind, Token};
use super::tree::{Statement, Tree};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::{FileId, Span};
use crate::words::grouped;

/// Parses a file: what was understood, and every syntax error.
pub fn parse(file: FileId, text: &str) -> (Tree, Vec<Diagnostic>) {
    if let Some(refusal) = refuse_json(file, text).or_else(|| refuse_unread(file, text)) {
        return (Tree { truncated: true, ..Tree::default() }, vec![refusal]);
    }
    let mut parser = Parser {
        text,
        lexer: Lexer::new(file, text),
        tokens: VecDeque::new(),
        builder: Builder::new(file),
        tree: Tree::default(),
        diagnostics: Vec::new(),
        work: 0,
    };
    parser.run();
    let Parser { lexer, builder, tree, mut diagnostics, .. } = parser;
    diagnostics.extend(lexer.diagnostics);
    (Tree { exprs: builder.exprs, comments: lexer.comments, ..tree }, diagnostics)
}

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
    fn run(&mut self) {
        let most_work = 20 * self.text.len() + 20_000_000;
        while let Some(first) = self.token(0) {
            if self.work > most_work || self.diagnostics.len() >= limits::SYNTAX_ERRORS {
                let message = "the file is not read past this point: it has too many syntax errors";
                self.diagnostics.push(Diagnostic::at(Code::Unexpected, first.span, message));
                self.tree.truncated = true;
                return;
            }
            match self.statement() {
                Ok((statement, length)) => {
                    self.diagnostics.extend(self.builder.too_deep.take().map(too_deep));
                    self.tree.statements.push(statement);
                    self.tokens.drain(..length);
                }
                Err(refusal) => self.recover(&refusal),
            }
        }
    }

    pub fn token(&mut self, index: usize) -> Option<Token> {
        while self.tokens.len() <= index {
            self.tokens.push_back(self.lexer.next()?);
        }
        Some(self.tokens[index])
    }

    /// The number of tokens up to the first `;` or `}` outside braces, and whether one stays open.
    fn extent(&mut self) -> (usize, bool) {
        let (mut length, mut depth) = (0, 0);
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
        let (built, mut fed) = (self.builder.exprs.len(), 0);
        let tokens = self.tokens.range(..length).map(|token| {
            fed += 1;
            Ok((token.span.start, token.kind, token.span.end))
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

fn too_deep(span: Span) -> Diagnostic {
    let message = format!("this is nested deeper than the limit of {}", limits::NESTING);
    Diagnostic::at(Code::TooDeep, span, message).help("give its inner parts names with `let`")
}

/// One error for a JSON document, in place of one for each of its lines.
fn refuse_json(file: FileId, text: &str) -> Option<Diagnostic> {
    let start: Vec<Token> = Lexer::new(file, text).take(3).collect();
    start.iter().map(|token| token.kind).eq([Kind::OpenBrace, Kind::String, Kind::Colon]).then(
        || {
            Diagnostic::at(Code::Unexpected, start[0].span, "this is JSON, not a `.cgm` model")
                .help("`cgm import` converts a file that piStar saved")
        },
    )
}

/// Refuses a huge file that is past a limit, before its tree takes any memory.
fn refuse_unread(file: FileId, text: &str) -> Option<Diagnostic> {
    // Every node takes two bytes, so a shorter file is safe to parse.
    if text.len() < 2 * limits::NODES {
        return None;
    }
    let (mut nodes, mut braces, mut brackets, mut prefixes) = (0, 0usize, 0usize, 0);
    let mut in_refines = false;
    for Token { kind, span } in Lexer::new(file, text) {
        let ends_way =
            in_refines && braces == 1 && matches!(kind, Kind::Semicolon | Kind::OpenBrace);
        nodes += usize::from(kind.declares_element() || ends_way);
        prefixes =
            if matches!(kind, Kind::Not | Kind::Minus | Kind::If) { prefixes + 1 } else { 0 };
        match kind {
            Kind::OpenBrace => braces += 1,
            Kind::CloseBrace => braces = braces.saturating_sub(1),
            Kind::OpenParen => brackets += 1,
            Kind::CloseParen => brackets = brackets.saturating_sub(1),
            Kind::Semicolon => brackets = 0,
            _ if kind.starts_statement() => in_refines = kind == Kind::Refines,
            _ => {}
        }
        // A binary minus may precede a run of unary ones.
        if braces.max(brackets).max(prefixes) > limits::NESTING + 1 {
            return Some(too_deep(span));
        }
        if nodes > limits::NODES {
            let message =
                format!("the model is over the limit of {} nodes", grouped(limits::NODES));
            return Some(Diagnostic::at(Code::ModelTooLarge, span, message));
        }
    }
    None
}
