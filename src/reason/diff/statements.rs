//! A version's statements as `diff` compares them: by what they mean, and in their own words.

use std::collections::BTreeMap;
use std::mem::{Discriminant, discriminant};

use rustc_hash::FxHashSet;

use crate::check::Checked;
use crate::model::{InstanceId, Namespace};
use crate::source::{FileId, Span};
use crate::syntax::canonical::Printer;
use crate::syntax::tree::{ExprId, Property, Statement, StatementKind, nested};
use crate::syntax::{Lexer, one_line, spelling};
use crate::words::single_spaced;

/// The characters of a statement that is shown whole.
const LONGEST_WHOLE: usize = 96;

/// A statement, in one copy of its file.
#[derive(Clone, Copy)]
pub struct Said<'a> {
    printer: Printer<'a>,
    pub statement: &'a Statement,
    /// Whether it is a block whose statements are compared each for itself.
    is_opened: bool,
}

/// The statements of each copy by name; the model's own have none.
pub fn by_copy(checked: &Checked) -> BTreeMap<Option<String>, Vec<Said<'_>>> {
    let program = &checked.program;
    let mut copies = BTreeMap::<_, Vec<Said>>::new();
    for (id, instance) in checked.model.instances.iter_enumerated() {
        if program.requested.contains(&instance.file) {
            continue;
        }
        let tree = &program.files[instance.file].tree;
        let printer = Printer::new(&program.sources[instance.file].text, tree);
        let counts = |one: &&Statement| id == InstanceId::ROOT || one.kind.applies_when_imported();
        let statements = tree.statements.iter().filter(counts);
        let copy = copies.entry(copy_name(checked.model.namespace_of(id))).or_default();
        copy.extend(statements.map(|statement| Said { printer, statement, is_opened: false }));
    }
    copies
}

/// The alias of a copy, with those of the copies around it.
fn copy_name(namespace: &Namespace) -> Option<String> {
    namespace.prefix.strip_suffix('.').map(str::to_owned)
}

/// A scenario or a `for` that the other version has too is followed by the statements in it.
pub fn opened<'a>(own: &[Said<'a>], others: &[Said]) -> Vec<Said<'a>> {
    let others = others.iter().flat_map(|&said| {
        nested(std::slice::from_ref(said.statement))
            .map(move |statement| Said { statement, ..said })
    });
    let heads = FxHashSet::from_iter(others.filter_map(|said| said.head()));
    let mut all = Vec::new();
    let mut pending = Vec::from_iter(own.iter().rev().copied());
    while let Some(said) = pending.pop() {
        let is_opened = said.head().is_some_and(|head| heads.contains(&head));
        all.push(Said { is_opened, ..said });
        let inner = said.statement.kind.block().iter().rev().filter(|_| is_opened);
        pending.extend(inner.map(|statement| Said { statement, ..said }));
    }
    all
}

impl<'a> Said<'a> {
    /// The heads of the blocks around it and its own, in one spelling, if it has a block.
    fn head(&self) -> Option<String> {
        Some(format!("{}: {}", self.scope(), self.printer.head(self.statement)?))
    }

    /// The scenario and the `for`s that it is in, from the outermost in.
    fn blocks(&self) -> impl Iterator<Item = &'a Statement> {
        let own = self.statement.span;
        self.printer.tree.around(own).filter(move |outer| outer.span != own)
    }

    /// The heads of its blocks in one spelling; empty outside any.
    pub fn scope(&self) -> String {
        Vec::from_iter(self.blocks().filter_map(|block| self.printer.head(block))).join(": ")
    }

    /// All that it says, in one spelling and one order.
    pub fn facts(&self) -> Vec<String> {
        if self.is_opened {
            return Vec::new();
        }
        let mut facts = self.printer.facts(self.statement);
        let scope = self.scope();
        if !scope.is_empty() {
            facts = facts.iter().map(|fact| format!("{scope}: {fact}")).collect();
        }
        facts.sort_unstable();
        facts
    }

    /// Its doc comments as facts, each with what it is about.
    pub fn doc_facts(&self) -> Vec<String> {
        let docs = self.docs();
        if docs.is_empty() {
            return docs;
        }
        let about = self.printer.subject(self.statement).unwrap_or_else(|| self.facts().join("; "));
        docs.iter().map(|doc| format!("{}: {about}: {doc}", self.scope())).collect()
    }

    /// Whether another version of it differs in titles and doc comments at most.
    pub fn means(&self, other: &Self) -> bool {
        let meaning =
            |said: &Self| Said { printer: said.printer.without_titles(), ..*said }.facts();
        meaning(self) == meaning(other)
    }

    /// The doc comment before it, and those before the lines between its braces.
    fn docs(&self) -> Vec<String> {
        let inner = if self.is_opened { Vec::new() } else { self.line_spans() };
        [self.statement.span].into_iter().chain(inner).filter_map(|span| self.doc(span)).collect()
    }

    /// A line of slashes is only a divider.
    fn doc(&self, before: Span) -> Option<String> {
        let lines = self.printer.tree.doc_before(before.start, self.printer.text);
        let doc = single_spaced(&lines.join(" "));
        doc.contains(char::is_alphanumeric).then(|| format!("/// {doc}"))
    }

    /// What it declares or is about, which an edit keeps. A rule has only its title for that.
    pub fn subject(&self) -> Option<String> {
        self.printer.subject(self.statement).or_else(|| self.doc(self.statement.span))
    }

    /// Whether it only states a rule, a preference or an expectation.
    pub fn is_claim(&self) -> bool {
        self.printer.subject(self.statement).is_none()
    }

    /// A call that stands alone is a constraint like any other.
    pub fn kind(&self) -> Discriminant<StatementKind> {
        match &self.statement.kind {
            StatementKind::Sugar(_) => discriminant(&StatementKind::Constraint(ExprId(0))),
            kind => discriminant(kind),
        }
    }

    /// Its keywords, names, numbers and strings, each once.
    pub fn words(&self) -> Vec<&'a str> {
        let text = self.text(self.statement.span);
        let tokens = Lexer::new(FileId::ROOT, text).map(|token| &text[token.span.range()]);
        let is_word = |token: &&str| token.contains(char::is_alphanumeric);
        let mut words = Vec::from_iter(tokens.filter(is_word));
        words.sort_unstable();
        words.dedup();
        words
    }

    /// As it is written, on one line, after the doc comments that its other version lacks.
    pub fn wording(&self, other: Option<Said>) -> String {
        let mut docs = self.docs();
        if let Some(others) = other.map(|other| other.docs()) {
            let others = FxHashSet::from_iter(others);
            docs.retain(|doc| !others.contains(doc));
        } else if !self.facts().is_empty() {
            docs.clear();
        }
        docs.push(self.without_docs(other));
        docs.join(" ⏎ ")
    }

    /// A long statement leaves out the lines that its other version has too.
    fn without_docs(&self, other: Option<Said>) -> String {
        if self.is_opened {
            return self.in_blocks(format!("{} … }}", self.opening(self.statement)));
        }
        let mut text = one_line(self.text(self.statement.span));
        if let Some(other) = other
            && text.chars().count().max(one_line(other.text(other.statement.span)).chars().count())
                > LONGEST_WHOLE
        {
            text = self.abridged(&other.lines()).unwrap_or(text);
        }
        if self.blocks().next().is_none() {
            return text.trim_end_matches([';', ' ']).to_owned();
        }
        self.in_blocks(text)
    }

    fn in_blocks(&self, text: String) -> String {
        let blocks = Vec::from_iter(self.blocks()).into_iter().rev();
        blocks.fold(text, |inner, block| format!("{} {inner} }}", self.opening(block)))
    }

    /// `None` if it has no braces with lines in them.
    fn abridged(&self, known: &[String]) -> Option<String> {
        let known = FxHashSet::from_iter(known.iter().map(String::as_str));
        let mut lines = self.lines();
        for line in lines.iter_mut().filter(|line| known.contains(line.as_str())) {
            *line = "…".into();
        }
        lines.dedup_by(|a, b| a == "…" && b == "…");
        (!lines.is_empty())
            .then(|| format!("{} {} }}", self.opening(self.statement), lines.join(" ")))
    }

    /// A statement up to its `{`, and with it.
    fn opening(&self, statement: &Statement) -> String {
        let text = self.text(statement.span);
        let brace = Lexer::new(FileId::ROOT, text).find(|token| &text[token.span.range()] == "{");
        one_line(brace.map_or(text, |brace| &text[..brace.span.range().end]))
    }

    /// What stands between its braces: properties, refinements or statements.
    fn lines(&self) -> Vec<String> {
        let line = |span| {
            let text = one_line(self.text(span));
            if text.ends_with([';', '}']) { text } else { text + ";" }
        };
        self.line_spans().into_iter().map(line).collect()
    }

    fn line_spans(&self) -> Vec<Span> {
        let property = |property: &Property| match *property {
            Property::Prerequisite { span, .. } | Property::Takes { span, .. } => span,
            Property::Set { ref attribute, satisfied, denied } => {
                attribute.name.to(self.printer.tree[denied.unwrap_or(satisfied)].span)
            }
        };
        match &self.statement.kind {
            StatementKind::Refines { ways, .. } => ways.iter().map(|way| way.span).collect(),
            kind => {
                let inner = kind.block().iter().map(|inner| inner.span);
                inner.chain(kind.properties().map(property)).collect()
            }
        }
    }

    fn text(&self, span: Span) -> &'a str {
        &self.printer.text[span.range()]
    }
}

/// The scenarios that both versions have, and whose own statements differ.
pub fn edited_scenarios(old: &Checked, new: &Checked) -> Vec<String> {
    let before = scenario_facts(old);
    let mut after = scenario_facts(new);
    after.retain(|name, facts| before.get(name).is_some_and(|earlier| earlier != facts));
    after.into_keys().collect()
}

fn scenario_facts(checked: &Checked) -> BTreeMap<String, Vec<String>> {
    let mut facts = BTreeMap::new();
    for said in by_copy(checked).remove(&None).unwrap_or_default() {
        if let StatementKind::Scenario(scenario) = &said.statement.kind {
            let name = spelling::name(&said.printer.text[scenario.name.range()]);
            let untitled = Said { printer: said.printer.without_titles(), ..said };
            facts.insert(name.into_owned(), untitled.facts());
        }
    }
    facts
}
