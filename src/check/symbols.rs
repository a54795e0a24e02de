//! Gives a declared name its symbol.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use super::Checker;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{InstanceId, Meaning, Predefined, Symbol, SymbolId};
use crate::source::Span;
use crate::syntax::spelling;
use crate::syntax::tree::{ExprId, SortName};

impl Checker<'_> {
    /// Declares an attribute of numbers, or names a predefined one.
    pub(super) fn attribute(
        &mut self,
        instance: InstanceId,
        name: Span,
        title: Option<Span>,
        total: Option<ExprId>,
    ) {
        let title = self.string(title);
        let namespace = self.model.namespace_of(instance);
        let predefined = Predefined::named(&self.name(name)).filter(|which| which.is_attribute());
        let symbol = match predefined.map(|which| namespace.predefined(which)) {
            Some(symbol) => {
                self.model.references.push((name, symbol));
                if title.is_some() {
                    self.model.symbols[symbol].title = title;
                }
                symbol
            }
            None => self.symbol(instance, name, title, Meaning::Attribute),
        };
        if let Some((first_in, first)) =
            total.and_then(|total| self.definitions.written.insert(symbol, (instance, total)))
        {
            let error = Diagnostic::at(
                Code::DuplicateName,
                name,
                format!("the total of `{}` is defined twice", self.name(name)),
            );
            self.report(error.label(self.tree(first_in)[first].span, "first defined here"));
        }
    }

    /// Declares a `var`.
    pub(super) fn var(
        &mut self,
        instance: InstanceId,
        name: Span,
        SortName { span, sort }: SortName,
    ) {
        let symbol = self.symbol(instance, name, None, Meaning::Var);
        let Some(sort) = sort else {
            let message = format!("`{}` is not a type", self.text(span));
            let error = Diagnostic::at(Code::UnknownName, span, message);
            return self.report(error.help("the types are `real`, `int` and `bool`"));
        };
        self.model.vars.push(sort);
        self.definitions.vars.push(symbol);
    }

    /// The text of a title, if there is one.
    pub(super) fn string(&self, token: Option<Span>) -> Option<Box<str>> {
        token.map(|token| spelling::string(self.text(token)).into())
    }

    /// Adds a name to its namespace. A second of the same name gets a symbol that nothing finds.
    pub(super) fn symbol(
        &mut self,
        instance: InstanceId,
        span: Span,
        title: Option<Box<str>>,
        meaning: Meaning,
    ) -> SymbolId {
        let id = self.model.symbols.next_idx();
        let name: Arc<str> = self.name(span).into();
        let namespace = &mut self.model.namespaces[self.model.instances[instance].namespace];
        match namespace.names.entry(name.clone()) {
            Entry::Occupied(first) => {
                let first = *first.get();
                let earlier = self.model.symbols[first].span.unwrap_or(span);
                self.report(self.declared_twice(&name, span, earlier));
                self.doubts.meant.extend([first, id]);
            }
            Entry::Vacant(place) => {
                place.insert(id);
                if Predefined::named(&name).is_some() && instance == InstanceId::ROOT {
                    self.report(hides_predefined(&name, span));
                }
            }
        }
        self.model.symbols.push(Symbol {
            name,
            meaning,
            instance,
            span: Some(span),
            title,
            term: None,
        });
        id
    }

    fn declared_twice(&self, name: &str, span: Span, earlier: Span) -> Diagnostic {
        let error =
            Diagnostic::at(Code::DuplicateName, span, format!("`{name}` is declared twice"));
        if earlier == span && !self.is_cell(span) {
            return error
                .help("a `for` declares it for each row: name it by a cell, or move it out");
        }
        let error = error.label(earlier, "first declared here");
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
