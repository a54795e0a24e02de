//! Gives a declared name its symbol.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use super::definitions::Written;
use super::names::Name;
use super::place::{Ban, Place};
use super::{Checker, Site};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{InstanceId, Meaning, Predefined, Symbol, SymbolId};
use crate::source::Span;
use crate::syntax::tree::{ExprId, Path, SortName};

impl<'a> Checker<'a> {
    /// Declares an attribute of numbers, or names a predefined one.
    pub(super) fn attribute(
        &mut self,
        site: Site<'a>,
        path: &'a Path,
        title: Option<ExprId>,
        total: Option<ExprId>,
    ) {
        let Some(name) = self.declared_name(site, path) else { return };
        let title = self.title(site, title);
        let namespace = self.model.namespace_of(site.instance);
        let predefined = Predefined::named(&name.text).filter(|which| which.is_attribute());
        let symbol = match predefined.map(|which| namespace.predefined(which)) {
            Some(symbol) => {
                self.model.references.push((name.span, symbol));
                if title.is_some() {
                    self.model.symbols[symbol].title = title;
                }
                symbol
            }
            None => self.value_symbol(site, &name, title, Meaning::Attribute),
        };
        let Some(value) = total else { return };
        if let Some(first) = self.definitions.written.insert(symbol, Written { site, value }) {
            let message = format!("the total of `{}` is defined twice", name.text);
            let error = Diagnostic::at(Code::DuplicateName, name.span, message);
            self.report(error.label(self.span_of(first), "first defined here"));
        }
    }

    /// Declares a text attribute.
    pub(super) fn text_attribute_declaration(
        &mut self,
        site: Site<'a>,
        path: &'a Path,
        title: Option<ExprId>,
    ) {
        let Some(name) = self.declared_name(site, path) else { return };
        let title = self.title(site, title);
        let symbol = self.value_symbol(site, &name, title, Meaning::TextAttribute);
        self.texts.attribute_names.insert(self.model.base_name(symbol).into());
    }

    /// Declares a `let`.
    pub(super) fn let_declaration(&mut self, site: Site<'a>, path: &'a Path, value: ExprId) {
        let Some(name) = self.declared_name(site, path) else { return };
        let symbol = self.value_symbol(site, &name, None, Meaning::Let);
        self.definitions.written.insert(symbol, Written { site, value });
    }

    /// Declares a `var`.
    pub(super) fn var(
        &mut self,
        site: Site<'a>,
        path: &'a Path,
        SortName { span, sort }: SortName,
    ) {
        let Some(name) = self.declared_name(site, path) else { return };
        let symbol = self.value_symbol(site, &name, None, Meaning::Var);
        let Some(sort) = sort else {
            let message = format!("`{}` is not a type", self.text(span));
            let error = Diagnostic::at(Code::UnknownName, span, message);
            return self.report(error.help("the types are `real`, `int` and `bool`"));
        };
        self.model.vars.push(sort);
        self.definitions.vars.push(symbol);
    }

    /// The text of a title. An empty cell gives none.
    pub(super) fn title(&mut self, site: Site, title: Option<ExprId>) -> Option<Box<str>> {
        let place = Place::of(site).without_names(Ban::Text);
        let is_cell = self.as_cell(place, title?).is_some();
        let text = self.text_or_whole_number(place, title?)?;
        (!is_cell || !text.is_empty()).then(|| text.into())
    }

    fn value_symbol(
        &mut self,
        site: Site<'a>,
        name: &Name,
        title: Option<Box<str>>,
        meaning: Meaning,
    ) -> SymbolId {
        let symbol = self.symbol(site.instance, name, title, meaning);
        // The warnings about a family are one, and need no site.
        if site.round.is_some() && name.indexed.is_none() {
            self.value_sites.insert(symbol, site);
        }
        symbol
    }

    /// Adds a name to its namespace. A second of the same name gets a symbol that nothing finds.
    pub(super) fn symbol(
        &mut self,
        instance: InstanceId,
        name: &Name,
        title: Option<Box<str>>,
        meaning: Meaning,
    ) -> SymbolId {
        let id = self.model.symbols.next_idx();
        let text: Arc<str> = name.text.as_ref().into();
        let family = name
            .indexed
            .as_ref()
            .and_then(|it| self.declare_family(instance, name.span, it.indices.len()));
        if let Some(&other) = self.model.namespace_of(instance).families.get(&text) {
            let other = &self.model.families[other];
            self.refuse_other_arity(name.span, 0, other.span, other.arity);
        }
        let namespace = &mut self.model.namespaces[self.model.instances[instance].namespace];
        let is_new = match namespace.names.entry(text.clone()) {
            Entry::Occupied(first) => {
                let first = *first.get();
                self.report(self.declared_twice(name, first));
                self.doubts.meant.extend([first, id]);
                false
            }
            Entry::Vacant(place) => {
                place.insert(id);
                true
            }
        };
        if is_new && Predefined::named(&text).is_some() && instance == InstanceId::ROOT {
            self.report(hides_predefined(&text, name.span));
        }
        let family = family.filter(|_| is_new);
        if let Some((family, indexed)) = family.zip(name.indexed.as_ref()) {
            self.add_member(family, id, indexed);
        }
        let span = Some(name.span);
        self.model.symbols.push(Symbol {
            name: text,
            family,
            meaning,
            instance,
            span,
            title,
            term: None,
        })
    }

    fn declared_twice(&self, name: &Name, first: SymbolId) -> Diagnostic {
        let span = name.span;
        let first = &self.model.symbols[first];
        let earlier = first.span.unwrap_or(span);
        let error = Diagnostic::at(
            Code::DuplicateName,
            name.whole(),
            format!("`{}` is declared twice", name.text),
        );
        if earlier == span && name.indexed.is_some() {
            return error.help("two rounds give it the same indices: add an index for each loop, or join equal rows with `by`");
        }
        if earlier == span && !self.is_cell(span) {
            return error.help("a `for` declares it in each round: name it by a cell, give it indices, or move it out");
        }
        if earlier == span {
            return error.help("this cell is declared again: by another statement, or in each round of another loop");
        }
        let error = error.label(earlier, "first declared here");
        if first.family.is_some() != name.indexed.is_some() {
            return error.note("a name in backticks and a name with indices would be shown alike");
        }
        if self.is_cell(span) && earlier.file == span.file {
            return error
                .help("`by Column` after the table's path joins the rows that share a name");
        }
        if earlier.file == span.file || self.is_cell(span) || self.is_cell(earlier) {
            return error;
        }
        error.help("an import without `as` shares its names, so keep only one declaration")
    }
}

fn hides_predefined(name: &str, span: Span) -> Diagnostic {
    Diagnostic::at(Code::Shadowing, span, format!("`{name}` hides the predefined name"))
        .note("predefined definitions and the default objective keep the predefined meaning")
}
