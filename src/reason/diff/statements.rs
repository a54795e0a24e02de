//! A version's statements as `diff` compares them: by what they mean, and in their own words.

use std::collections::BTreeMap;
use std::mem::{Discriminant, discriminant};

use rustc_hash::FxHashSet;

use crate::check::Checked;
use crate::model::{InstanceId, Namespace};
use crate::source::{FileId, Span};
use crate::syntax::canonical::Printer;
use crate::syntax::tree::{ExprId, Property, Statement, StatementKind};
use crate::syntax::{Lexer, one_line, spelling};

/// The characters of a statement that is shown whole.
const LONGEST_WHOLE: usize = 96;

/// A statement, in one copy of its file.
#[derive(Clone, Copy)]
pub struct Said<'a> {
    printer: Printer<'a>,
    pub statement: &'a Statement,
    /// The scenario or the `for` that it is in.
    block: Option<&'a Statement>,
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
        let printer = Printer { text: &program.sources[instance.file].text, tree };
        let counts = |one: &&Statement| id == InstanceId::ROOT || one.kind.applies_when_imported();
        let statements = tree.statements.iter().filter(counts);
        let copy = copies.entry(copy_name(checked.model.namespace_of(id))).or_default();
        copy.extend(statements.map(|statement| Said { printer, statement, block: None }));
    }
    copies
}

/// The alias of a copy, with those of the copies around it.
pub fn copy_name(namespace: &Namespace) -> Option<String> {
    namespace.prefix.strip_suffix('.').map(str::to_owned)
}

/// A scenario or a `for` that the other version has too gives way to the statements in it.
pub fn opened<'a>(own: &[Said<'a>], others: &[Said]) -> Vec<Said<'a>> {
    let heads = FxHashSet::from_iter(others.iter().filter_map(Said::head));
    let mut all = Vec::new();
    for &said in own {
        if said.head().is_some_and(|head| heads.contains(&head)) {
            let block = Some(said.statement);
            let inner = said.statement.kind.block().iter();
            all.extend(inner.map(|statement| Said { statement, block, ..said }));
        } else {
            all.push(said);
        }
    }
    all
}

impl<'a> Said<'a> {
    fn head(&self) -> Option<String> {
        self.printer.head(self.statement)
    }

    /// The head of its block in one spelling; empty outside any.
    pub fn scope(&self) -> String {
        self.block.and_then(|block| self.printer.head(block)).unwrap_or_default()
    }

    /// All that it says, in one spelling and one order.
    pub fn facts(&self) -> Vec<String> {
        let mut facts = self.printer.facts(self.statement);
        if self.block.is_some() {
            let scope = self.scope();
            facts = facts.iter().map(|fact| format!("{scope}: {fact}")).collect();
        }
        facts.sort_unstable();
        facts
    }

    /// What it declares or is about, which an edit keeps. A rule has only its title for that.
    pub fn subject(&self) -> Option<String> {
        let Printer { tree, text } = self.printer;
        let title = || tree.doc_before(self.statement.span.start, text).join(" ");
        let title =
            || Some(format!("/// {}", title())).filter(|it| it.contains(char::is_alphanumeric));
        self.printer.subject(self.statement).or_else(title)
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

    /// As it is written, on one line. A long one leaves out the lines that its other version has too.
    pub fn wording(&self, other: Option<Said>) -> String {
        let mut text = one_line(self.text(self.statement.span));
        if let Some(other) = other
            && text.chars().count().max(one_line(other.text(other.statement.span)).chars().count())
                > LONGEST_WHOLE
        {
            text = self.abridged(&other.lines()).unwrap_or(text);
        }
        match self.block {
            Some(block) => format!("{} {text} }}", self.opening(block)),
            None => text.trim_end_matches([';', ' ']).to_owned(),
        }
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
        let written = |span| one_line(self.text(span));
        let property = |property: &Property| match *property {
            Property::Prerequisite { span, .. } => written(span),
            Property::Set { attribute, satisfied, denied } => {
                written(attribute.to(self.printer.tree[denied.unwrap_or(satisfied)].span)) + ";"
            }
        };
        match &self.statement.kind {
            StatementKind::Refines { ways, .. } => {
                ways.iter().map(|way| written(way.span)).collect()
            }
            kind => {
                let inner = kind.block().iter().map(|inner| written(inner.span));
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
            facts.insert(name.into_owned(), said.facts());
        }
    }
    facts
}
