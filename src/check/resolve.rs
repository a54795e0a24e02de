//! From a name to its symbol, with a suggestion where there is none.

use super::Checker;
use crate::diagnostic::{Code, Diagnostic, FixKind};
use crate::model::{InstanceId, Meaning, NamespaceId, NodeId, Predefined, SymbolId};
use crate::source::{Span, line_end};
use crate::syntax::spelling;
use crate::syntax::tree::Path;
use crate::words::closest;

/// Names compared in one run for "did you mean"; later mistakes get no suggestion.
const SUGGESTION_WORK: usize = 2_000_000;

/// What kind of symbol fits a place.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Want {
    Node,
    Element,
    Attribute,
    Value,
}

impl Want {
    fn noun(self) -> &'static str {
        match self {
            Self::Node => "an element or a refinement",
            Self::Element => "an element",
            Self::Attribute => "an attribute",
            Self::Value => "a number or a formula",
        }
    }
}

/// What a path stands for.
#[derive(Clone, Copy)]
pub enum Resolved {
    Symbol(SymbolId),
    /// `node.attribute`
    Attribute(NodeId, SymbolId),
}

impl Checker<'_> {
    /// Whether the file of `viewer` can see what `owner` declares, given a name that reaches both.
    pub(super) fn sees(&self, viewer: InstanceId, owner: InstanceId) -> bool {
        if viewer == owner || viewer == InstanceId::ROOT {
            return true;
        }
        let (viewer, owner) = (self.model.instances[viewer], self.model.instances[owner]);
        match viewer.namespace == owner.namespace {
            true => self.program.files[viewer.file].sees.contains(&owner.file),
            false => owner.namespace > viewer.namespace,
        }
    }

    fn lookup(&self, viewer: InstanceId, namespace: NamespaceId, name: &str) -> Option<SymbolId> {
        let namespace = &self.model.namespaces[namespace];
        let declared = namespace.names.get(name).copied();
        declared
            .filter(|&symbol| {
                viewer == InstanceId::ROOT || self.sees(viewer, self.model.symbols[symbol].instance)
            })
            .or_else(|| Some(namespace.predefined(Predefined::named(name)?)))
    }

    pub(super) fn resolve_node(
        &mut self,
        viewer: InstanceId,
        path: &Path,
        want: Want,
    ) -> Option<NodeId> {
        let symbol = self.resolve_symbol(viewer, &path.0, want)?;
        self.model.symbols[symbol].meaning.node()
    }

    /// Resolves a path to a symbol of the wanted kind.
    pub(super) fn resolve_symbol(
        &mut self,
        viewer: InstanceId,
        path: &[Span],
        want: Want,
    ) -> Option<SymbolId> {
        let found = match self.resolve(viewer, path, want)? {
            Resolved::Symbol(symbol) if self.fits(symbol, want) => return Some(symbol),
            Resolved::Symbol(symbol) => Some(symbol),
            Resolved::Attribute(..) => None,
        };
        self.wrong_kind(path[0].to(path[path.len() - 1]), found, want.noun());
        None
    }

    pub(super) fn resolve(
        &mut self,
        viewer: InstanceId,
        path: &[Span],
        want: Want,
    ) -> Option<Resolved> {
        let home = self.model.instances[viewer].namespace;
        let mut namespace = home;
        for (index, &span) in path.iter().enumerate() {
            let rest = &path[index + 1..];
            let symbol = self.find(
                viewer,
                namespace,
                span,
                if rest.is_empty() { want } else { Want::Value },
            )?;
            match (self.model.symbols[symbol].meaning, rest) {
                (_, []) => return Some(Resolved::Symbol(symbol)),
                (Meaning::Alias(copy), _) => namespace = copy,
                (Meaning::Node(node), &[name]) => {
                    // A copy's node has the copy's attributes; any other attribute is 0 on it.
                    let is_own = self.lookup(viewer, namespace, &self.name(name)).is_some();
                    let attribute = self.find(
                        viewer,
                        if is_own { namespace } else { home },
                        name,
                        Want::Attribute,
                    )?;
                    if self.fits(attribute, Want::Attribute) {
                        return Some(Resolved::Attribute(node, attribute));
                    }
                    self.wrong_kind(name, Some(attribute), Want::Attribute.noun());
                    break;
                }
                _ => {
                    self.wrong_kind(span, Some(symbol), "a copy, or a node before one attribute");
                    break;
                }
            }
        }
        None
    }

    fn find(
        &mut self,
        viewer: InstanceId,
        namespace: NamespaceId,
        span: Span,
        want: Want,
    ) -> Option<SymbolId> {
        let symbol = self.lookup(viewer, namespace, &self.name(span));
        match symbol {
            Some(symbol) => self.model.references.push((span, symbol)),
            None => self.unknown(viewer, namespace, span, want),
        }
        symbol
    }

    fn fits(&self, symbol: SymbolId, want: Want) -> bool {
        match (self.model.symbols[symbol].meaning, want) {
            (Meaning::Node(node), Want::Element) => self.model.nodes[node].is_element(),
            (Meaning::Node(_), Want::Node)
            | (Meaning::Attribute, Want::Attribute)
            | (_, Want::Value) => true,
            _ => false,
        }
    }

    pub(super) fn wrong_kind(&mut self, span: Span, found: Option<SymbolId>, wanted: &str) {
        if found.is_some_and(|symbol| self.doubts.meant.contains(&symbol)) {
            return;
        }
        let found = found.map(|symbol| &self.model.symbols[symbol]);
        let kind = match found.map(|symbol| symbol.meaning) {
            Some(Meaning::Node(node)) if self.model.nodes[node].is_element() => "an element",
            Some(Meaning::Node(_)) => "a refinement",
            Some(Meaning::Attribute) => "an attribute",
            Some(Meaning::Let) => "a `let`",
            Some(Meaning::Var) => "a `var`",
            Some(Meaning::Alias(_)) => "a copy",
            Some(Meaning::Predefined(_)) => "a predefined total",
            None => "a node's value",
        };
        let message = format!(
            "`{}` is {kind}, but this place needs {wanted}",
            self.text(span).trim_matches('`')
        );
        let mut error = Diagnostic::at(Code::WrongKind, span, message);
        if let Some(declared) = found.and_then(|symbol| symbol.span) {
            error = error.label(declared, "declared here");
        }
        self.report(error);
    }

    fn unknown(&mut self, viewer: InstanceId, namespace: NamespaceId, span: Span, want: Want) {
        let name = self.name(span);
        let file = &self.program.files[self.model.instances[viewer].file];
        if file.incomplete || self.doubts.skipped.contains(&name) {
            return;
        }
        let mut error =
            Diagnostic::at(Code::UnknownName, span, format!("`{name}` is not declared"));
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
        if let Some(&hidden) = self.model.namespaces[namespace].names.get(&*name) {
            self.doubts.meant.insert(hidden);
            let declared = self.model.symbols[hidden].span.unwrap_or(span);
            return self
                .report(error.label(declared, "this file does not import this declaration"));
        }
        match self.suggest(viewer, namespace, &name, want) {
            Some(path) => {
                self.doubts.meant.extend(path.last());
                let names =
                    Vec::from_iter(path.iter().map(|&symbol| &*self.model.symbols[symbol].name));
                let written = Vec::from_iter(names.iter().map(|name| spelling::written(name)));
                error = error.fix_with_guess(&names.join("."), span, written.join("."));
            }
            None if matches!(&*name, "True" | "False" | "TRUE" | "FALSE") => {
                error = error.fix_with_guess(&name.to_lowercase(), span, name.to_lowercase());
            }
            None => self.doubts.any_source |= want == Want::Element,
        }
        if namespace == self.model.instances[viewer].namespace && want != Want::Value {
            let keywords: &[&str] = if want == Want::Attribute {
                &["attribute"]
            } else {
                &["task", "goal", "assumption"]
            };
            let (place, line_end) = self.place_after_statement(span);
            for keyword in keywords {
                let declaration = format!("{keyword} {};", spelling::written(&name));
                error = error.fix_of_kind(
                    FixKind::Declaration,
                    format!("declare it: `{declaration}`"),
                    place,
                    format!("{line_end}{declaration}"),
                );
            }
        }
        self.report(error);
    }

    /// The declared name, such as `SHOP-1`, that a word is the start of.
    fn hyphenated(
        &self,
        viewer: InstanceId,
        namespace: NamespaceId,
        word: Span,
    ) -> Option<(Span, SymbolId)> {
        const LONGEST: usize = 100;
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
        if !self.suggestions.contains_key(&key) && self.suggestion_work < SUGGESTION_WORK {
            let declared = &self.model.namespaces[namespace].names;
            self.suggestion_work += declared.len();
            let fitting = |namespace, name: &str| {
                self.lookup(viewer, namespace, name).filter(|&symbol| self.fits(symbol, want))
            };
            let in_copy = declared.iter().filter_map(|(alias_name, &alias)| {
                let Meaning::Alias(copy) = self.model.symbols[alias].meaning else { return None };
                Some(vec![self.lookup(viewer, namespace, alias_name)?, fitting(copy, name)?])
            });
            let misspelt = || {
                let names =
                    declared.keys().map(|name| &**name).chain(Predefined::ALL.map(|entry| entry.1));
                let meant = closest(name, names.filter(|name| fitting(namespace, name).is_some()))?;
                Some(vec![fitting(namespace, meant)?])
            };
            // An attribute that is set or read on a node is a bare name.
            let meant = in_copy.min().filter(|_| want != Want::Attribute).or_else(misspelt);
            self.suggestions.insert(key.clone(), meant);
        }
        self.suggestions.get(&key).cloned().flatten()
    }
}
