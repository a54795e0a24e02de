//! The error for an unknown name, with a guess at what was meant.

use rustc_hash::FxHashMap;

use super::Checker;
use super::names::Name;
use super::resolve::Want;
use crate::diagnostic::{Code, Diagnostic, FixKind};
use crate::model::{InstanceId, Meaning, NamespaceId, Predefined, SymbolId};
use crate::source::{Span, line_end};
use crate::syntax::spelling;
use crate::words::closest;

/// Names compared in one run for "did you mean"; later mistakes get no suggestion.
const SUGGESTION_WORK: usize = 2_000_000;

/// The guesses so far, so that a repeated mistake costs nothing more.
#[derive(Default)]
pub struct Suggestions {
    /// The path that each unknown name was taken to mean.
    meant: FxHashMap<(NamespaceId, String, Want), Option<Vec<SymbolId>>>,
    /// How many names were compared to find out.
    work: usize,
}

impl Suggestions {
    /// Whether so many more names may be compared.
    pub fn afford(&mut self, names: usize) -> bool {
        let is_affordable = self.work < SUGGESTION_WORK;
        self.work += names;
        is_affordable
    }
}

impl Checker<'_> {
    /// Whether text that was not understood may declare a name.
    pub(super) fn may_be_hidden(&self, viewer: InstanceId, name: &str) -> bool {
        let file = &self.program.files[self.model.instances[viewer].file];
        file.incomplete || self.doubts.any_name || self.doubts.skipped.contains(name)
    }

    /// Reports an unknown name, unless text that was not understood may declare it.
    pub(super) fn unknown(
        &mut self,
        viewer: InstanceId,
        namespace: NamespaceId,
        unknown: &Name,
        want: Want,
    ) {
        let Name { span, text: ref name, .. } = *unknown;
        if self.may_be_hidden(viewer, unknown.indexed.as_ref().map_or(name, |it| &it.base)) {
            return;
        }
        let mut error =
            Diagnostic::at(Code::UnknownName, span, format!("`{name}` is not declared"));
        if let Some(&label) = self.gaps.dropped_labels.get(&**name) {
            let error = error.label(label, "this refinement lists no source, so it is dropped");
            return self
                .report(error.help("`known(row.Column)` passes over a name that is not declared"));
        }
        if let Some(error) = self.unknown_member(viewer, namespace, unknown) {
            return self.report(error);
        }
        if let Some((whole, meant)) = self.hyphenated(viewer, namespace, span) {
            self.doubts.meant.insert(meant);
            let name = self.text(whole);
            let error = error.note("without backticks, `-` subtracts");
            return self.report(error.fix_of_kind(
                FixKind::Guess,
                format!("did you mean `{name}`? Put it in backticks"),
                whole,
                format!("`{name}`"),
            ));
        }
        if let Some(&hidden) = self.model.namespaces[namespace].names.get(&**name) {
            self.doubts.meant.insert(hidden);
            let declared = self.model.symbols[hidden].span.unwrap_or(span);
            return self
                .report(error.label(declared, "this file does not import this declaration"));
        }
        match self.suggest(viewer, namespace, name, want) {
            Some(path) => {
                self.doubts.meant.extend(path.last());
                let names =
                    Vec::from_iter(path.iter().map(|&symbol| &*self.model.symbols[symbol].name));
                let written = Vec::from_iter(names.iter().map(|name| spelling::written(name)));
                error = error.fix_with_guess(&names.join("."), span, written.join("."));
            }
            None if matches!(&**name, "True" | "False" | "TRUE" | "FALSE") => {
                error = error.fix_with_guess(&name.to_lowercase(), span, name.to_lowercase());
            }
            None => self.doubts.any_source |= want == Want::Element,
        }
        let can_be_declared = matches!(want, Want::Node | Want::Element | Want::Attribute);
        if self.is_cell(span) {
            error =
                error.help("where a list fits, `known(row.Column)` keeps only the declared names");
        } else if want == Want::Text {
            error = error.note("here a name is a text attribute, and a text is in double quotes");
        } else if namespace == self.model.instances[viewer].namespace
            && can_be_declared
            && !self.is_in_string(span)
        {
            error = self.offer_declarations(error, span, want);
        }
        self.report(error);
    }

    /// Whether a name is a text of a loop's list.
    fn is_in_string(&self, name: Span) -> bool {
        self.program.sources[name.file].text[..name.range().start].ends_with('"')
    }

    /// Adds a fix for each way to declare the name.
    fn offer_declarations(&self, mut error: Diagnostic, span: Span, want: Want) -> Diagnostic {
        let keywords: &[&str] =
            if want == Want::Attribute { &["attribute"] } else { &["task", "goal", "assumption"] };
        let (place, line_end) = self.place_after_statement(span);
        for keyword in keywords {
            let declaration = format!("{keyword} {};", spelling::written(&self.name(span)));
            let title = format!("declare it: `{declaration}`");
            let text = format!("{line_end}{declaration}");
            error = error.fix_of_kind(FixKind::Declaration, title, place, text);
        }
        error
    }

    /// The declared name, such as `SHOP-1`, that a word is the start of.
    fn hyphenated(
        &self,
        viewer: InstanceId,
        namespace: NamespaceId,
        word: Span,
    ) -> Option<(Span, SymbolId)> {
        const LONGEST: usize = 100;
        if self.is_cell(word) {
            return None;
        }
        let rest = self.program.sources[word.file].text[word.range().end..].chars().take(LONGEST);
        let tail = rest.take_while(|&c| c == '-' || c == '_' || c.is_alphanumeric());
        let whole = Span { end: word.end + tail.map(char::len_utf8).sum::<usize>() as u32, ..word };
        Some((whole, self.lookup(viewer, namespace, &self.name(whole))?))
    }

    /// The end of the statement around a span, past any comment on its line, and the file's line end.
    fn place_after_statement(&self, span: Span) -> (Span, &'static str) {
        let statements = &self.program.files[span.file].tree.statements;
        let index = statements.partition_point(|statement| statement.span.end <= span.start);
        let end = statements.get(index).map_or(span, |statement| statement.span).after();
        let source = &self.program.sources[span.file];
        let line = source.line_range(source.line_of(end.end));
        let has_comment = source.text[end.range().end..line.end].trim_start().starts_with("//");
        let place = if has_comment { Span::new(span.file, line.end..line.end) } else { end };
        (place, line_end(&source.text[line.end..]))
    }

    /// The path that was probably meant.
    fn suggest(
        &mut self,
        viewer: InstanceId,
        namespace: NamespaceId,
        name: &str,
        want: Want,
    ) -> Option<Vec<SymbolId>> {
        let key = (namespace, name.to_owned(), want);
        if !self.suggestions.meant.contains_key(&key)
            && self.suggestions.afford(self.model.namespaces[namespace].names.len())
        {
            let meant = self.guess(viewer, namespace, name, want);
            self.suggestions.meant.insert(key.clone(), meant);
        }
        self.suggestions.meant.get(&key).cloned().flatten()
    }

    /// The same name in a copy, or else the closest name here.
    fn guess(
        &self,
        viewer: InstanceId,
        namespace: NamespaceId,
        name: &str,
        want: Want,
    ) -> Option<Vec<SymbolId>> {
        let declared = &self.model.namespaces[namespace].names;
        let fitting = |namespace, name: &str| {
            self.lookup(viewer, namespace, name).filter(|&symbol| self.fits(symbol, want))
        };
        let in_copies = declared.iter().filter_map(|(alias_name, &alias)| {
            let Meaning::Alias(copy) = self.model.symbols[alias].meaning else { return None };
            Some(vec![self.lookup(viewer, namespace, alias_name)?, fitting(copy, name)?])
        });
        // An attribute that is set or read on a node is a bare name.
        if !matches!(want, Want::Attribute | Want::Text)
            && let Some(path) = in_copies.min()
        {
            return Some(path);
        }
        let predefined = Predefined::ALL.map(|(_, name, _)| name);
        let names = declared.keys().map(|name| &**name).chain(predefined);
        let meant = closest(name, names.filter(|name| fitting(namespace, name).is_some()))?;
        Some(vec![fitting(namespace, meant)?])
    }
}
