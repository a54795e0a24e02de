//! Warnings about a subtotal that selects less than it seems to.

use super::conditions::Test;
use super::{Among, Condition, Query};
use crate::check::Checker;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::TextId;
use crate::source::FileId;
use crate::syntax::spelling::quoted;
use crate::words::closest;

/// More texts than this are not compared for a guess.
const MOST_COMPARED: usize = 1000;

impl Checker<'_> {
    /// For a sum that is empty since its top is in another copy, or in a stage that it does not count.
    pub fn warn_of_other_copy(&mut self, query: &Query) {
        let Among::Setters(attribute) = query.among else { return };
        let Some(top) = query.top.filter(|_| query.range.nodes().next().is_none()) else { return };
        let namespace = self.model.instances[self.model.nodes[top].instance].namespace;
        if query.range.namespaces.contains(&namespace) {
            return;
        }
        let summed = self.model.symbol_label(attribute);
        let top = self.model.label(top);
        let message = format!("this is always 0, since `{summed}` does not count `{top}`");
        let mut warning = Diagnostic::at(Code::NotASubtotal, query.span, message);
        if let Some(own) = self.namesake_in(namespace, attribute) {
            warning = warning.help(format!("`{}` does", self.model.symbol_label(own)));
        }
        self.report(warning);
    }

    /// For each text in a `where` that no node has, unless nodes may be missing.
    pub fn warn_of_unknown_texts(&mut self, condition: &Condition) {
        if self.doubts.any_name || self.program.files[FileId::ROOT].incomplete {
            return;
        }
        for test in condition.tests(true) {
            let nodes = self.model.nodes.indices();
            let all = nodes.map(|node| self.model.text_of(node, &test.attribute).class);
            let texts =
                self.subtotals.texts.entry(test.attribute.clone()).or_insert_with(|| all.collect());
            if test.text != TextId::EMPTY && !texts.contains(&test.text) {
                self.report(self.unknown_text(test));
            }
        }
    }

    fn unknown_text(&self, test: &Test) -> Diagnostic {
        let text = &self.model.texts[test.text].spelling;
        let message = format!("no node's `{}` is {}", test.attribute, quoted(text));
        let warning = Diagnostic::at(Code::UnknownText, test.text_span, message);
        let texts = &self.subtotals.texts[&test.attribute];
        if texts.len() > MOST_COMPARED {
            return warning;
        }
        match closest(text, texts.iter().map(|&text| &*self.model.texts[text].spelling)) {
            Some(meant) if test.round.is_some() && !self.is_cell(test.text_span) => {
                warning.help_with_guess(meant)
            }
            Some(meant) => warning.fix_with_guess(meant, test.text_span, quoted(meant)),
            None => warning,
        }
    }
}
