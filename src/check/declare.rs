//! Makes the copies, and gives every declaration its symbol and every node its number.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::names::Name;
use super::tables::is_listed;
use super::{Block, Body, Checker, Refinement, Site};
use crate::model::{
    Claim, Instance, InstanceId, Meaning, Namespace, NamespaceId, Node, NodeId, Predefined, Role,
    Symbol, Term, display_name,
};
use crate::source::{FileId, Span};
use crate::syntax::spelling;
use crate::syntax::tree::{Element, Keyword, Path, Property, StatementKind, Way};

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
        self.doubts.any_name |= self.doubts.skipped.contains("for");
        self.intern("");
        self.namespace(FileId::ROOT, None, String::new());
        for file in self.requested_files() {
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
        if let Some(stages) = &self.model.own_stages {
            for node in &stages.staged {
                self.model.terms.set_staged(node.term(), true);
            }
            for state in stages.early_ids() {
                self.model.terms.push(Term::Node(NodeId::new(state)));
            }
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
            family: None,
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
            let site = Site::top_level(instance, statement);
            self.write_out(site, &mut |checker, site| checker.statement(site, joined));
            if statement.as_for().is_some() {
                self.declare_families_in(instance, statement);
            }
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
            StatementKind::Attribute { name, title, total } => {
                self.attribute(site, name, *title, *total)
            }
            StatementKind::TextAttribute { name, title } => {
                self.text_attribute_declaration(site, name, *title)
            }
            StatementKind::Let { name, value } => self.let_declaration(site, name, *value),
            StatementKind::Var { name, sort } => self.var(site, name, *sort),
            &StatementKind::Import { path, alias } => self.import(instance, path, alias, joined),
            StatementKind::Scenario(scenario) => self.scopes.push(scenario),
            // Only the statements of its block come here.
            StatementKind::For(_) => {}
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

    fn element(&mut self, site: Site<'a>, element: &'a Element) {
        let Some(name) = self.declared_name(site, &element.name) else { return };
        let title = self.title(site, element.title);
        let node = self.node(site, Some(element.keyword.0), name.span, &element.body);
        self.name_node(node, name, title);
        if let Some(mandatory) = element.mandatory {
            let rule = site.rule(mandatory.to(element.name.span()), Claim::Mandatory(node));
            self.marks.push((site, rule));
        }
    }

    /// A refinement that may be dropped gets its label later, once it is known to stay.
    fn refinement(&mut self, site: Site<'a>, way: &'a Way) -> Refinement<'a> {
        let label = way.label.as_ref().map(Path::span);
        let sources = way
            .sources
            .first()
            .zip(way.sources.last())
            .map(|(first, last)| first.span().to(last.span()));
        let node = self.node(site, None, label.or(sources).unwrap_or(way.span), &way.body);
        let stays = !is_listed(self.tree(site.instance), site, way);
        if let Some(label) =
            way.label.as_ref().filter(|_| stays).and_then(|it| self.declared_name(site, it))
        {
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
            round: site.round,
            span,
            statement: site.statement.span,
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
    pub(super) fn name_node(&mut self, node: NodeId, name: Name, title: Option<Box<str>>) {
        let symbol =
            self.symbol(self.model.nodes[node].instance, &name, title, Meaning::Node(node));
        self.model.symbols[symbol].term = Some(node.term());
        self.model.nodes[node].symbol = Some(symbol);
        self.model.nodes[node].span = name.whole();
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
                self.symbol(instance, &self.plain_name(alias), None, Meaning::Alias(copy));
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
}
