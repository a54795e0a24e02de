//! Speculative parallel parsing: a long file is read on two cores.
//!
//! The second core starts at a line that looks like the start of a statement. Its work counts only if
//! the first ends a statement just there, so the result is exactly that of a plain parse.

use super::parser::{parse, parse_stretch};
use super::precheck;
use super::reparse::{append, is_whole};
use super::tree::Tree;
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::source::FileId;

/// What [`parse`] gives, sooner if the text is at least `long` bytes.
pub fn parse_in_halves(file: FileId, text: &str, long: usize) -> (Tree, Vec<Diagnostic>) {
    let middle = (text.len() >= long).then(|| unindented_line_past_middle(text)).flatten();
    let Some(tree) = middle.and_then(|middle| joined(file, text, middle)) else {
        return parse(file, text);
    };
    let diagnostics = tree.trail.diagnostics();
    (tree, diagnostics)
}

fn unindented_line_past_middle(text: &str) -> Option<u32> {
    let bytes = text.as_bytes();
    let starts_statement = |at: &usize| {
        let ends_statement = || matches!(bytes[..*at].trim_ascii_end().last(), Some(b';' | b'}'));
        bytes[at - 1] == b'\n'
            && (bytes[*at].is_ascii_alphabetic() || bytes[*at] == b'`')
            && ends_statement()
    };
    (bytes.len() / 2 + 1..bytes.len()).find(starts_statement).map(|at| at as u32)
}

/// `None` if the guess was wrong, or a limit is reached, since those count over the whole file.
fn joined(file: FileId, text: &str, middle: u32) -> Option<Tree> {
    if precheck::refusal(file, text).is_some() {
        return None;
    }
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(limits::STACK_BYTES);
        let second =
            thread.spawn_scoped(scope, || parse_stretch(file, text, middle, |_| false)).ok()?;
        let (mut tree, end) = parse_stretch(file, text, 0, |end| end >= middle);
        let (rest, _) = second.join().ok().filter(|_| end == middle && !tree.truncated)?;
        append(&mut tree, rest, middle);
        is_whole(&tree, text).then_some(tree)
    })
}
