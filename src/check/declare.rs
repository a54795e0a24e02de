//! Makes the copies, and gives every declaration its symbol and every node its number.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Block, Checker, Scope};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{
    Claim, Instance, InstanceId, Meaning, Namespace, NamespaceId, Node, NodeId, Predefined, Role,
    Rule, Symbol, SymbolId, Term, display_name,
};
use crate::source::{FileId, Span};
use crate::syntax::spelling;
use crate::syntax::tree::{
    Element, ExprId, Keyword, Property, SortName, Statement, StatementKind, Way,
};

/// The instances of one namespace, by file.
type Joined = FxHashMap<FileId, InstanceId>;

impl<'a> Checker<'a> {
    /// The first pass. It also sorts the statements into the lists that later passes read.
    pub(super) fn declare(&mut self) {
        for file in &self.program.files {
            let skipped = file.tree.skipped_names.iter();
            self.doubts
                .skipped
                .extend(skipped.map(|&span| spelling::name(self.program.sources.text(span))));
            self.doubts.any_source |= file.incomplete;
        }
        self.namespace(FileId::ROOT, String::new());
        for node in self.model.nodes.indices() {
            self.model.terms.push(Term::Node(node));
        }
        for (index, &symbol) in self.definitions.vars.iter_enumerated() {
            let term = self.model.terms.push(Term::Var(index, self.model.vars[index]));
            self.model.symbols[symbol].term = Some(term);
        }
    }

    /// Makes a namespace from a file, and returns the file's instance.
    fn namespace(&mut self, file: FileId, prefix: String) -> InstanceId {
        let namespace = self.model.namespaces.next_idx();
        let instance = self.model.instances.next_idx();
        let first_predefined = self.model.symbols.next_idx();
        let mut names = FxHashMap::default();
        names.reserve(self.program.files[file].tree.statements.len());
        self.model.namespaces.push(Namespace {
            prefix,
            names,
            first_predefined,
            ..Namespace::default()
        });
        self.model.symbols.extend(Predefined::ALL.map(|(which, name, _)| Symbol {
            name: name.into(),
            meaning: if which.is_attribute() {
                Meaning::Attribute
            } else {
                Meaning::Predefined(which)
            },
            instance,
            span: None,
            title: None,
            term: None,
        }));
        self.instantiate(file, namespace, &mut Joined::default())
    }

    fn instantiate(
        &mut self,
        file: FileId,
        namespace: NamespaceId,
        joined: &mut Joined,
    ) -> InstanceId {
        if let Some(&instance) = joined.get(&file) {
            return instance;
        }
        let instance = self.model.instances.next_idx();
        self.model.instances.push(Instance { file, namespace });
        self.imports.push(Vec::new());
        joined.insert(file, instance);
        for statement in &self.tree(instance).statements {
            if instance == InstanceId::ROOT || statement.kind.applies_when_imported() {
                self.statement(instance, statement, joined);
            }
        }
        instance
    }

    fn statement(&mut self, instance: InstanceId, statement: &'a Statement, joined: &mut Joined) {
        match &statement.kind {
            StatementKind::Element(element) => self.element(instance, element),
            StatementKind::Refines { target, ways } => {
                let ways = ways.iter().map(|way| (self.way(instance, way), way)).collect();
                self.blocks.push(Block { instance, target, ways });
            }
            &StatementKind::Attribute { name, title, total } => {
                self.attribute(instance, name, title, total)
            }
            &StatementKind::Let { name, value } => {
                let symbol = self.symbol(instance, name, None, Meaning::Let);
                self.definitions.written.insert(symbol, (instance, value));
            }
            &StatementKind::Var { name, sort } => self.var(instance, name, sort),
            &StatementKind::Import { path, alias } => self.import(instance, path, alias, joined),
            StatementKind::Scenario(scenario) => self.scopes.push(scenario),
            StatementKind::Relation { .. }
            | StatementKind::Prefer { .. }
            | StatementKind::Constraint(_)
            | StatementKind::Sugar(_)
            | StatementKind::Mark { .. }
            | StatementKind::Objective { .. }
            | StatementKind::Expect(_) => {
                self.claims.push((Scope::top_level(instance), statement));
            }
        }
    }

    fn element(&mut self, instance: InstanceId, element: &'a Element) {
        let symbol = self.symbol(
            instance,
            element.name,
            element.title,
            Meaning::Node(self.model.nodes.next_idx()),
        );
        let node =
            self.node(instance, Some(symbol), Some(element.keyword.0), element.name, &element.body);
        if let Some(mandatory) = element.mandatory {
            let rule = Rule {
                claim: Claim::Mandatory(node),
                span: Some(mandatory.to(element.name)),
                instance,
            };
            self.marks.push((Scope::top_level(instance), rule));
        }
    }

    fn way(&mut self, instance: InstanceId, way: &'a Way) -> NodeId {
        let meaning = Meaning::Node(self.model.nodes.next_idx());
        let symbol = way.label.map(|label| self.symbol(instance, label, None, meaning));
        let sources = way
            .sources
            .first()
            .zip(way.sources.last())
            .map(|(first, last)| first.span().to(last.span()));
        self.node(instance, symbol, None, way.label.or(sources).unwrap_or(way.span), &way.body)
    }

    fn node(
        &mut self,
        instance: InstanceId,
        symbol: Option<SymbolId>,
        keyword: Option<Keyword>,
        span: Span,
        body: &'a [Property],
    ) -> NodeId {
        let id = self.model.nodes.next_idx();

        self.model.nodes.push(Node {
            symbol,
            keyword,
            role: Role::Refinement,
            instance,
            span,
            below: SmallVec::new(),
            above: SmallVec::new(),
            attributes: SmallVec::new(),
        });
        self.model.namespaces[self.model.instances[instance].namespace].nodes.push(id);
        if let Some(symbol) = symbol {
            self.model.symbols[symbol].term = Some(id.term());
        }
        if !body.is_empty() {
            self.bodies.push((id, body));
        }
        id
    }

    fn attribute(
        &mut self,
        instance: InstanceId,
        name: Span,
        title: Option<Span>,
        total: Option<ExprId>,
    ) {
        let namespace = self.model.namespace_of(instance);
        let predefined = Predefined::named(&self.name(name)).filter(|which| which.is_attribute());
        let symbol = match predefined.map(|which| namespace.predefined(which)) {
            Some(symbol) => {
                self.model.references.push((name, symbol));
                if let Some(title) = title {
                    self.model.symbols[symbol].title =
                        Some(spelling::string(self.text(title)).into());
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

    fn var(&mut self, instance: InstanceId, name: Span, SortName { span, sort }: SortName) {
        let symbol = self.symbol(instance, name, None, Meaning::Var);
        let Some(sort) = sort else {
            let message = format!("`{}` is not a type", self.text(span));
            let error = Diagnostic::at(Code::UnknownName, span, message);
            return self.report(error.help("the types are `real`, `int` and `bool`"));
        };
        self.model.vars.push(sort);
        self.definitions.vars.push(symbol);
    }

    fn import(
        &mut self,
        instance: InstanceId,
        path: Span,
        alias: Option<Span>,
        joined: &mut Joined,
    ) {
        let Instance { file, namespace } = self.model.instances[instance];
        let Some(&target) = self.program.files[file].imports.get(&path) else { return };
        let imported = match alias {
            None => self.instantiate(target, namespace, joined),
            Some(alias) => {
                let copy = self.model.namespaces.next_idx();
                self.symbol(instance, alias, None, Meaning::Alias(copy));
                self.model.namespaces[namespace].copies.push(copy);
                let prefix = format!(
                    "{}{}.",
                    self.model.namespaces[namespace].prefix,
                    display_name(&self.name(alias))
                );
                self.namespace(target, prefix)
            }
        };
        self.imports[instance].push((imported, path));
    }

    fn symbol(
        &mut self,
        instance: InstanceId,
        span: Span,
        title: Option<Span>,
        meaning: Meaning,
    ) -> SymbolId {
        let id = self.model.symbols.next_idx();
        let name: Arc<str> = self.name(span).into();
        let namespace = &mut self.model.namespaces[self.model.instances[instance].namespace];
        match namespace.names.entry(name.clone()) {
            Entry::Occupied(first) => {
                let first = *first.get();
                self.report(declared_twice(
                    &name,
                    span,
                    self.model.symbols[first].span.unwrap_or(span),
                ));
                self.doubts.meant.extend([first, id]);
            }
            Entry::Vacant(place) => {
                place.insert(id);
                if Predefined::named(&name).is_some() && instance == InstanceId::ROOT {
                    self.report(hides_predefined(&name, span));
                }
            }
        }
        let title = title.map(|title| spelling::string(self.text(title)).into());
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
}

fn declared_twice(name: &str, span: Span, earlier: Span) -> Diagnostic {
    let error = Diagnostic::at(Code::DuplicateName, span, format!("`{name}` is declared twice"))
        .label(earlier, "first declared here");
    if earlier.file == span.file {
        return error;
    }
    error.help("an import without `as` shares its names, so keep only one declaration")
}

fn hides_predefined(name: &str, span: Span) -> Diagnostic {
    Diagnostic::at(Code::Shadowing, span, format!("`{name}` hides the predefined name"))
        .note("predefined definitions and the default objective keep the predefined meaning")
}
