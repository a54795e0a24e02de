//! Incremental reparsing: after an edit, only the top-level statements around it are read again.
//!
//! The parser works in [`Step`]s, each from the first token of one statement to that of the next.
//! It carries nothing from step to step, so what a step gives depends only on the text that it looked
//! at. The steps that looked only at text before the change are kept. The parser runs from there,
//! until it ends a step after the change just where an old one ended. The remaining steps are kept
//! too, and shifted. The invariant: the result is exactly that of a full parse, errors or not.

use std::ops::Range;
use std::sync::Arc;

use super::parser::{parse, parse_stretch};
use super::precheck;
use super::shift::{Distance, Shift};
use super::trail::{Step, Trail};
use super::tree::Tree;
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};

/// One version of a file, with the tree that was parsed from it.
#[derive(Debug)]
pub struct Parsed {
    pub text: Arc<str>,
    pub tree: Tree,
}

/// What [`parse`] gives, made from an earlier version that had the same `file`.
pub fn reparse(file: FileId, text: &str, earlier: Parsed) -> (Tree, Vec<Diagnostic>) {
    let Some(tree) = patched(file, text, earlier) else { return parse(file, text) };
    let diagnostics = tree.trail.diagnostics();
    (tree, diagnostics)
}

/// `None` if either version reaches a limit, since those count over the whole file.
fn patched(file: FileId, text: &str, earlier: Parsed) -> Option<Tree> {
    if !is_whole(&earlier.tree, &earlier.text) || precheck::refusal(file, text).is_some() {
        return None;
    }
    let patch = Patch::new(file, text, &earlier);
    let mut tree = earlier.tree;
    patch.apply(&mut tree);
    is_whole(&tree, text).then_some(tree)
}

/// Whether a full parse of the text would reach no limit.
pub(super) fn is_whole(tree: &Tree, text: &str) -> bool {
    !tree.truncated && tree.trail.is_within_limits(text)
}

/// Adds the stretch that starts at `end`, where the tree's last step ends.
pub(super) fn append(tree: &mut Tree, stretch: Tree, end: u32) {
    let steps = tree.trail.steps.len();
    Patch { stretch, steps: steps..steps, bytes: end..end, growth: 0 }.apply(tree);
}

/// A stretch of the new text, parsed, and what it replaces.
struct Patch {
    stretch: Tree,
    /// The steps that it replaces, and their bytes in the old text.
    steps: Range<usize>,
    bytes: Range<u32>,
    /// How many bytes longer the new text is.
    growth: i32,
}

impl Patch {
    fn new(file: FileId, text: &str, earlier: &Parsed) -> Self {
        let steps = &earlier.tree.trail.steps;
        let change = change(&earlier.text, text);
        let growth = text.len() as i32 - earlier.text.len() as i32;
        let old_offset = |offset: u32| offset.strict_add_signed(-growth);

        // The lexer may look past a token, as far as the end of its line.
        let line_end = text[..change.start].rfind(['\n', '\r']).unwrap_or(0);
        let first = steps.iter().take_while(|step| step.seen as usize <= line_end).count();
        let start = steps[..first].last().map_or(0, |step| step.end);

        // A fix may depend on the character before a statement, so that must be unchanged too.
        let rejoins = |end: u32| {
            end as usize > change.end
                && steps.binary_search_by_key(&old_offset(end), |step| step.end).is_ok()
        };
        let (stretch, end) = parse_stretch(file, text, start, rejoins);
        let bytes = start..old_offset(end);
        let last = steps.partition_point(|step| step.end <= bytes.end);
        Self { stretch, steps: first..last, bytes, growth }
    }

    fn apply(self, tree: &mut Tree) {
        let Self { stretch, steps: replaced, bytes, growth } = self;
        let Tree {
            statements,
            exprs,
            comments,
            contextual_keywords,
            skipped_names,
            truncated,
            trail,
        } = tree;
        let Trail { steps, parser_errors, lexer_errors } = trail;

        let made = |count: fn(&Step) -> usize| {
            let start = steps[..replaced.start].iter().map(count).sum();
            start..start + steps[replaced.clone()].iter().map(count).sum::<usize>()
        };
        let old_exprs = made(|step| step.exprs);
        let expr_growth = stretch.exprs.len() as i32 - old_exprs.len() as i32;
        let splice = Splice {
            new: Distance { bytes: 0, exprs: old_exprs.start as i32 },
            later: Distance { bytes: growth, exprs: expr_growth },
            bytes,
        };

        splice.at(made(|step| step.statements), statements, stretch.statements);
        splice.at(old_exprs, exprs, stretch.exprs);
        splice.at(made(|step| step.skipped_names), skipped_names, stretch.skipped_names);
        splice.at(made(|step| step.errors), parser_errors, stretch.trail.parser_errors);
        splice.at(replaced, steps, stretch.trail.steps);
        splice.by_place(|comment| *comment, comments, stretch.comments);
        splice.by_place(|word| word.span, contextual_keywords, stretch.contextual_keywords);
        splice.by_place(|error| error.labels[0].span, lexer_errors, stretch.trail.lexer_errors);
        *truncated = stretch.truncated;
    }
}

/// The characters of the new text that lie between the common prefix and the common suffix.
fn change(old: &str, new: &str) -> Range<usize> {
    // Whole blocks compare many times faster than their bytes.
    const BLOCK: usize = 256;
    let old_bytes = old.as_bytes();
    let new_bytes = new.as_bytes();
    let mut prefix =
        BLOCK * equal_run(old_bytes.chunks_exact(BLOCK), new_bytes.chunks_exact(BLOCK));
    prefix += equal_run(old_bytes[prefix..].iter(), new_bytes[prefix..].iter());

    let old_rest = &old_bytes[prefix..];
    let new_rest = &new_bytes[prefix..];
    let mut suffix =
        BLOCK * equal_run(old_rest.rchunks_exact(BLOCK), new_rest.rchunks_exact(BLOCK));
    suffix += equal_run(old_rest.iter().rev().skip(suffix), new_rest.iter().rev().skip(suffix));

    new.floor_char_boundary(prefix)..new.ceil_char_boundary(new.len() - suffix)
}

/// How many items are equal before the first that differ.
fn equal_run<T: PartialEq>(old: impl Iterator<Item = T>, new: impl Iterator<Item = T>) -> usize {
    old.zip(new).take_while(|(old, new)| old == new).count()
}

/// Puts the stretch's items in place of the old ones, in any list of the tree.
struct Splice {
    /// How far the stretch's items move, and how far those after it.
    new: Distance,
    later: Distance,
    /// The old text that is replaced.
    bytes: Range<u32>,
}

impl Splice {
    fn at<T: Shift>(&self, replaced: Range<usize>, items: &mut Vec<T>, mut new: Vec<T>) {
        new.shift(self.new);
        items[replaced.end..].shift(self.later);
        items.splice(replaced, new);
    }

    /// For a list that is in order of place.
    fn by_place<T: Shift>(&self, place: fn(&T) -> Span, items: &mut Vec<T>, new: Vec<T>) {
        let index = |offset| items.partition_point(|item| place(item).start < offset);
        self.at(index(self.bytes.start)..index(self.bytes.end), items, new);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limits;

    fn parsed(text: &str) -> Parsed {
        Parsed { text: text.into(), tree: parse(FileId::ROOT, text).0 }
    }

    #[test]
    fn a_change_holds_whole_characters() {
        assert_eq!(change("aéb", "aèb"), 1..3);
        assert_eq!(change("aéb", "aĩb"), 1..3);
        assert_eq!(change("aaa", "aa"), 2..2);
        let long = "x".repeat(600);
        assert_eq!(change(&format!("{long}a{long}"), &format!("{long}bc{long}")), 600..602);
    }

    #[test]
    fn only_the_neighbours_of_a_half_typed_statement_are_read_again() {
        let model = |line: &str| format!("goal A;\ngoal B;\n{line}\ngoal C;\ngoal D;\ngoal E");
        let line = "task `T` \"é\" { cost = (1 + 2); } // Done";
        for (at, typed) in line.char_indices() {
            let earlier = parsed(&model(&line[..at]));
            let text = model(&line[..at + typed.len_utf8()]);
            let bytes = Patch::new(FileId::ROOT, &text, &earlier).bytes;
            let read = &earlier.text[bytes.start as usize..bytes.end as usize];
            assert!(!read.contains(['A', 'E']), "{read}");
        }
    }

    #[test]
    fn a_quote_changes_the_statements_before_it_on_its_line() {
        let earlier = parsed("goal A 'a; goal B; goal C; goal D;");
        let (tree, errors) = reparse(FileId::ROOT, "goal A 'a; goal B; goal C; goal D';", earlier);
        assert_eq!((tree.statements.len(), errors.len()), (1, 1));
    }

    #[test]
    fn the_limit_on_errors_counts_over_the_whole_file() {
        for mistake in ["goal G;;\n", "goal G;#\n"] {
            let texts = [1, 3].map(|more| {
                mistake.repeat(more) + "goal H;\n" + &mistake.repeat(limits::SYNTAX_ERRORS - 2)
            });
            for (old, new) in [(&texts[0], &texts[1]), (&texts[1], &texts[0])] {
                let (tree, errors) = reparse(FileId::ROOT, new, parsed(old));
                let (expected, expected_errors) = parse(FileId::ROOT, new);
                assert_eq!(tree.statements.len(), expected.statements.len());
                assert!(errors == expected_errors);
            }
        }
    }
}
