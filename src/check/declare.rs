//! Makes the copies, and gives every declaration its symbol and every node its number.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Block, Body, Checker, Refinement, Site};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{
    Claim, Instance, InstanceId, Meaning, Namespace, NamespaceId, Node, NodeId, Predefined, Role,
    Symbol, SymbolId, Term, display_name,
};
use crate::source::{FileId, Span};
use crate::syntax::spelling;
use crate::syntax::tree::{
    Element, ExprId, For, Given, Keyword, Property, SortName, StatementKind, Way,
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
        self.doubts.any_name = self.doubts.skipped.contains("for");
        self.intern("");
        self.namespace(FileId::ROOT, None, String::new());
        for &file in &self.program.requested {
            let instance = self.instance(file, NamespaceId::ROOT);
            let option = self.tree(instance).statements.first();
            self.claims.extend(option.map(|statement| Site::top_level(instance, statement)));
        }
    }

    /// Gives the nodes and the `var`s their terms, which come before all others.
    pub(super) fn add_free_terms(&mut self) {
        for node in self.model.nodes.indices() {
            self.model.terms.push(Term::Node(node));
        }
        for (index, &symbol) in self.definitions.vars.iter_enumerated() {
            let term = self.model.terms.push(Term::Var(index, self.model.vars[index]));
            self.model.symbols[symbol].term = Some(term);
        }
    }

    /// Makes a namespace from a file, and returns the file's instance.
    fn namespace(
        &mut self,
        file: FileId,
        holder: Option<NamespaceId>,
        prefix: String,
    ) -> InstanceId {
        let namespace = self.model.namespaces.next_idx();
        let instance = self.model.instances.next_idx();
        let first_predefined = self.model.symbols.next_idx();
        let mut names = FxHashMap::default();
        names.reserve(self.program.files[file].tree.statements.len());
        self.model.namespaces.push(Namespace {
            prefix,
            names,
            first_predefined,
            holder,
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
        let instance = self.instance(file, namespace);
        joined.insert(file, instance);
        for statement in &self.tree(instance).statements {
            self.statement(Site::top_level(instance, statement), joined);
        }
        instance
    }

    fn instance(&mut self, file: FileId, namespace: NamespaceId) -> InstanceId {
        self.imports.push(Vec::new());
        self.model.instances.push(Instance { file, namespace })
    }

    fn statement(&mut self, site: Site<'a>, joined: &mut Joined) {
        let Site { instance, statement, .. } = site;
        if instance != InstanceId::ROOT && !statement.kind.applies_when_imported() {
            return;
        }
        match &statement.kind {
            StatementKind::Element(element) => self.element(site, element),
            StatementKind::Refines { target, ways, .. } => {
                let refinements = ways.iter().map(|way| self.refinement(site, way)).collect();
                self.blocks.push(Block { site, target, element: None, refinements });
            }
            &StatementKind::Attribute { name, title, total } => {
                self.attribute(instance, name, title, total)
            }
            &StatementKind::TextAttribute { name, title } => {
                let title = self.string(title);
                self.symbol(instance, name, title, Meaning::TextAttribute);
                self.texts.are_declared = true;
            }
            &StatementKind::Let { name, value } => {
                let symbol = self.symbol(instance, name, None, Meaning::Let);
                self.definitions.written.insert(symbol, (instance, value));
            }
            &StatementKind::Var { name, sort } => self.var(instance, name, sort),
            &StatementKind::Import { path, alias } => self.import(instance, path, alias, joined),
            StatementKind::Scenario(scenario) => self.scopes.push(scenario),
            StatementKind::For(each) => self.write_out(site, each, joined),
            StatementKind::With { .. }
            | StatementKind::Set { .. }
            | StatementKind::Stages(_)
            | StatementKind::Relation { .. }
            | StatementKind::Prefer { .. }
            | StatementKind::Constraint(_)
            | StatementKind::Sugar(_)
            | StatementKind::Mark { .. }
            | StatementKind::Objective { .. }
            | StatementKind::Expect(_) => self.claims.push(site),
        }
    }

    /// Takes the block of a `for` once for each row.
    fn write_out(&mut self, site: Site<'a>, each: &'a For, joined: &mut Joined) {
        for row in self.rows_of(site, each) {
            for statement in &each.body {
                let site = Site { row: Some(row), statement, ..site };
                self.at(site, |checker| checker.statement(site, joined));
            }
        }
    }

    fn element(&mut self, site: Site<'a>, element: &'a Element) {
        let Some(name) = self.declared_name(site, &element.name) else { return };
        let title = match &element.title {
            Some(Given::Cell(cell)) => self.title_in_cell(site, cell),
            title => self.string(title.as_ref().map(Given::span)),
        };
        let node = self.node(site, Some(element.keyword.0), name, &element.body);
        self.name_node(node, name, title);
        if let Some(mandatory) = element.mandatory {
            let rule = site.rule(mandatory.to(element.name.span()), Claim::Mandatory(node));
            self.marks.push((site, rule));
        }
    }

    /// A row's refinement gets its label later, once it is known to stay.
    fn refinement(&mut self, site: Site<'a>, way: &'a Way) -> Refinement<'a> {
        let label = way.label.as_ref().map(Given::span);
        let sources = way
            .sources
            .first()
            .zip(way.sources.last())
            .map(|(first, last)| first.span().to(last.span()));
        let node = self.node(site, None, label.or(sources).unwrap_or(way.span), &way.body);
        if let Some(label) = label.filter(|_| site.row.is_none()) {
            self.name_node(node, label, None);
        }
        Refinement { node, way, sources: SmallVec::new() }
    }

    fn node(
        &mut self,
        site: Site<'a>,
        keyword: Option<Keyword>,
        span: Span,
        properties: &'a [Property],
    ) -> NodeId {
        let node = self.model.nodes.push(Node {
            symbol: None,
            keyword,
            role: Role::Refinement,
            instance: site.instance,
            row: site.row,
            span,
            below: SmallVec::new(),
            above: SmallVec::new(),
            attributes: SmallVec::new(),
            texts: Vec::new(),
        });
        self.sites.push(site);
        self.model.namespaces[self.model.instances[site.instance].namespace].nodes.push(node);
        if !properties.is_empty() {
            self.bodies.push(Body { node, site, properties });
        }
        node
    }

    /// Declares the name of an element, or the label of a refinement.
    pub(super) fn name_node(&mut self, node: NodeId, name: Span, title: Option<Box<str>>) {
        let symbol = self.symbol(self.model.nodes[node].instance, name, title, Meaning::Node(node));
        self.model.symbols[symbol].term = Some(node.term());
        self.model.nodes[node].symbol = Some(symbol);
        self.model.nodes[node].span = name;
    }

    fn string(&self, token: Option<Span>) -> Option<Box<str>> {
        token.map(|token| spelling::string(self.text(token)).into())
    }

    fn attribute(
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
                self.namespace(target, Some(namespace), prefix)
            }
        };
        self.imports[instance].push((imported, path));
    }

    fn symbol(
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
