//! What to do where the grammar refuses a token.
//!
//! First comes local error repair, after Burke and Fisher. Each common mistake proposes an edit to
//! the tokens, and the grammar is the judge: the edit that takes it furthest is reported as the fix,
//! and parsing goes on as if it had been made. If none helps, panic mode skips the innermost
//! statement. Either way the tokens change, so that parsing gets further.

use std::ops::Range;

use super::parser::{Parser, Refusal};
use super::repairs::Repair;
use super::token::{Kind, Token};

impl Parser<'_> {
    /// Reports the error, and changes the tokens so that parsing gets further.
    pub(super) fn recover(&mut self, refusal: &Refusal) {
        if self.token(refusal.at).is_some_and(|token| token.kind == Kind::Invalid) {
            return self.skip(refusal);
        }
        if let Some(repair) = self.best_repair(refusal) {
            self.splice(repair.replaces, repair.with);
            self.diagnostics.push(repair.diagnostic);
        } else {
            let error = self.unexpected(refusal);
            self.diagnostics.push(error);
            self.skip(refusal);
        }
    }

    /// The first of the believable repairs that take the grammar furthest.
    fn best_repair(&mut self, refusal: &Refusal) -> Option<Repair> {
        let mut best = None;
        let mut furthest = 0;
        for repair in self.repairs(refusal) {
            let reached = self.try_out(&repair);
            if reached >= repair.must_reach && (best.is_none() || reached > furthest) {
                best = Some(repair);
                furthest = reached;
            }
        }
        best
    }

    /// How far the grammar would get with a repair.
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

    /// Drops the innermost statement around the refused token.
    fn skip(&mut self, refusal: &Refusal) {
        let start = self.statement_start(refusal.at);
        let end = self.resumption(start, refusal);
        let range = if start < end { start..end } else { 0..end };
        // The node whose body this is may have been used, or given a value, by what is skipped.
        if let (Some(first), Some(name)) = (self.token(0), self.token(1))
            && first.kind == Kind::Task
            && name.kind == Kind::Name
        {
            self.tree.skipped_names.push(name.span);
        }
        // This word among the skipped names tells the checker that a table may declare any name.
        let open_for = self.open_for(refusal.at);
        self.tree.skipped_names.extend(open_for.map(|word| word.span));
        let names = self.tokens.drain(range).filter(|token| token.kind == Kind::Name);
        self.tree.skipped_names.extend(names.map(|token| token.span));
    }

    /// The first token after the broken statement that begins at `start`.
    fn resumption(&mut self, start: usize, refusal: &Refusal) -> usize {
        let mut end = refusal.at;
        let mut depth = 0;
        while let Some(token) = self.token(end) {
            let resumes = if token.kind == Kind::CloseBrace {
                depth == 0 && start > 0
            } else {
                self.starts_statement(end)
                    && (depth == 0 || refusal.unclosed)
                    && self.starts_line(end)
            };
            if resumes && end > start {
                break;
            }
            end += 1;
            let written = self.written(token);
            match token.kind {
                Kind::OpenBrace => depth += 1,
                Kind::CloseBrace if depth > 1 => depth -= 1,
                Kind::CloseBrace => break,
                Kind::Semicolon if depth == 0 => break,
                // A broken string has swallowed the rest of its line, perhaps a `{` too.
                Kind::Invalid if written.starts_with(['"', '`']) && written != "``" => {
                    let opened = written.matches('{').count();
                    depth += opened.saturating_sub(written.matches('}').count());
                    if depth == 0 {
                        break;
                    }
                }
                _ => {}
            }
        }
        end
    }
}
