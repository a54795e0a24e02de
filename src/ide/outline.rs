//! The declarations of one file, from its tree alone.

use super::Category;
use crate::model::Role;
use crate::source::Span;
use crate::syntax::tree::{ExprId, ExprKind, Keyword, Path, Statement, StatementKind, Tree};
use crate::syntax::{one_line, spelling};

/// A declaration or a block, with what it holds.
pub struct Entry {
    pub name: String,
    pub title: Option<String>,
    pub category: Category,
    /// Whether it declares its name, unlike a `refines` block.
    pub declares: bool,
    pub span: Span,
    pub name_span: Span,
    pub children: Vec<Entry>,
}

/// The top-level entries of a file, in order of place.
pub fn outline(text: &str, tree: &Tree) -> Vec<Entry> {
    entries(text, tree, &tree.statements)
}

fn entries(text: &str, tree: &Tree, statements: &[Statement]) -> Vec<Entry> {
    let all = statements.iter().filter_map(|statement| Outlined { text, tree, statement }.entry());
    // A name that recovery made up has no text.
    all.filter(|entry| !entry.name.is_empty()).collect()
}

/// A statement, with the text of its file.
struct Outlined<'t> {
    text: &'t str,
    tree: &'t Tree,
    statement: &'t Statement,
}

impl Outlined<'_> {
    fn entry(&self) -> Option<Entry> {
        let refinement = Category::Node(Role::Refinement);
        Some(match self.statement.kind {
            StatementKind::Element(ref element) => {
                let category = Category::Node(stated_role(element.keyword.0));
                self.given(&element.name, element.title, category)
            }
            StatementKind::Attribute { ref name, title, .. }
            | StatementKind::TextAttribute { ref name, title } => {
                self.given(name, title, Category::Attribute)
            }
            StatementKind::Let { ref name, .. } | StatementKind::Var { ref name, .. } => {
                self.given(name, None, Category::Value)
            }
            StatementKind::Import { path, alias } => {
                self.declaration(alias?, Some(path), Category::Copy)
            }
            StatementKind::Scenario(ref scenario) => {
                self.declaration(scenario.name, scenario.title, Category::Scenario)
            }
            StatementKind::Refines { ref target, ref ways, .. } => {
                let labelled = ways.iter().filter_map(|way| {
                    Some(Entry {
                        span: way.span,
                        ..self.given(way.label.as_ref()?, None, refinement)
                    })
                });
                Entry { children: labelled.collect(), ..self.up_to(target.span(), refinement) }
            }
            StatementKind::For(ref each) => self.up_to(each.head.domain.span(), Category::Row),
            StatementKind::With { ref target, .. } => {
                self.up_to(target.span(), Category::Attribute)
            }
            StatementKind::Set { ref name, .. } => self.up_to(name.span(), Category::Value),
            StatementKind::Stages(ref names) => self.up_to(*names.last()?, Category::Copy),
            StatementKind::Relation { .. }
            | StatementKind::Prefer { .. }
            | StatementKind::Constraint(_)
            | StatementKind::Sugar(_)
            | StatementKind::Mark { .. }
            | StatementKind::Objective { .. }
            | StatementKind::Expect(_) => return None,
        })
    }

    fn declaration(&self, name: Span, title: Option<Span>, category: Category) -> Entry {
        Entry {
            name: shown_name(&self.text[name.range()]),
            title: title.map(|title| spelling::string(&self.text[title.range()])),
            category,
            declares: true,
            span: self.statement.span,
            name_span: name,
            children: entries(self.text, self.tree, self.statement.kind.block()),
        }
    }

    /// A statement that declares nothing goes by its first words.
    fn up_to(&self, last: Span, category: Category) -> Entry {
        let name = one_line(&self.text[self.statement.span.to(last).range()]);
        Entry { name, declares: false, ..self.declaration(last, None, category) }
    }

    /// The names that a cell declares are in its table.
    fn given(&self, name: &Path, title: Option<ExprId>, category: Category) -> Entry {
        let title = title.map(|title| self.title(title));
        let entry = Entry { title, ..self.declaration(name.span(), None, category) };
        if name.as_word().is_some() {
            return entry;
        }
        Entry {
            name: one_line(&self.text[name.span().range()]),
            declares: name.len() == 1,
            ..entry
        }
    }

    fn title(&self, title: ExprId) -> String {
        let title = &self.tree[title];
        let written = &self.text[title.span.range()];
        if matches!(title.kind, ExprKind::Text) {
            spelling::string(written)
        } else {
            one_line(written)
        }
    }
}

/// A name without its backticks, unless it is all blank: editors refuse such a name.
fn shown_name(written: &str) -> String {
    let bare = spelling::name(written);
    if bare.trim().is_empty() { written.into() } else { bare.into() }
}

/// The declarations whose names have the query's letters in order, in any case.
pub fn search(entries: Vec<Entry>, query: &str) -> Vec<Entry> {
    let query = query.to_lowercase();
    let matches = |entry: &Entry| {
        let mut letters = entry.name.chars().flat_map(char::to_lowercase);
        entry.declares && query.chars().all(|wanted| letters.any(|letter| letter == wanted))
    };
    flattened(entries).into_iter().filter(matches).collect()
}

fn flattened(entries: Vec<Entry>) -> Vec<Entry> {
    let mut all = Vec::new();
    for mut entry in entries {
        all.extend(flattened(std::mem::take(&mut entry.children)));
        all.push(entry);
    }
    all
}

fn stated_role(keyword: Keyword) -> Role {
    match keyword {
        Keyword::Requirement => Role::Requirement,
        Keyword::Goal => Role::Intermediate,
        Keyword::Task => Role::Task,
        Keyword::Assumption => Role::Assumption,
    }
}
