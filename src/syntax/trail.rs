//! The parser's record of its steps, from which a stretch of a file can be read again alone.

use crate::diagnostic::Diagnostic;
use crate::limits;

/// What the parser leaves in a tree for `reparse`.
#[derive(Debug, Default)]
pub struct Trail {
    pub(super) steps: Vec<Step>,
    pub(super) parser_errors: Vec<Diagnostic>,
    pub(super) lexer_errors: Vec<Diagnostic>,
}

/// The reading of one top-level statement, with any broken ones before it.
#[derive(Debug)]
pub(super) struct Step {
    /// Where the next token starts, or else the text ends.
    pub end: u32,
    /// The end of the furthest token that it looked at, or of the text if it looked for one more.
    pub seen: u32,
    /// How much it added to each of these.
    pub statements: usize,
    pub exprs: usize,
    pub skipped_names: usize,
    pub errors: usize,
    pub work: usize,
}

impl Trail {
    /// Every syntax error: the parser's, then the lexer's.
    pub(super) fn diagnostics(&self) -> Vec<Diagnostic> {
        self.parser_errors.iter().chain(&self.lexer_errors).cloned().collect()
    }

    /// Whether neither the parser nor the lexer would give up on the way.
    pub(super) fn is_within_limits(&self, text: &str) -> bool {
        let work = self.steps.iter().map(|step| step.work).sum();
        !is_too_much(text, work, self.parser_errors.len())
            && self.lexer_errors.len() < limits::SYNTAX_ERRORS
    }
}

/// Whether the parser gives up on a text, after so much work and so many errors.
pub(super) fn is_too_much(text: &str, work: usize, errors: usize) -> bool {
    work > 20 * text.len() + 20_000_000 || errors >= limits::SYNTAX_ERRORS
}
