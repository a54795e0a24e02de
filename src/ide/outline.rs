//! The declarations of one file, from its tree alone.

use super::Category;
use crate::model::Role;
use crate::source::Span;
use crate::syntax::spelling;
use crate::syntax::tree::{Given, Keyword, Statement, StatementKind, Tree};

/// A declaration, or a `refines` block with its labelled ways.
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
    let entry = |span: Span, name: Span, title: Option<Span>, category| Entry {
        name: shown_name(&text[name.range()]),
        title: title.map(|title| spelling::string(&text[title.range()])),
        category,
        declares: true,
        span,
        name_span: name,
        children: Vec::new(),
    };
    let entries = tree.statements.iter().filter_map(|&Statement { span, ref kind }| {
        Some(match *kind {
            StatementKind::Element(ref element) => entry(
                span,
                element.name.span(),
                element.title.as_ref().map(Given::span),
                Category::Node(stated_role(element.keyword.0)),
            ),
            StatementKind::Attribute { name, title, .. }
            | StatementKind::TextAttribute { name, title } => {
                entry(span, name, title, Category::Attribute)
            }
            StatementKind::Let { name, .. } | StatementKind::Var { name, .. } => {
                entry(span, name, None, Category::Value)
            }
            StatementKind::Import { path, alias } => {
                entry(span, alias?, Some(path), Category::Copy)
            }
            StatementKind::Scenario(ref scenario) => {
                entry(span, scenario.name, scenario.title, Category::Scenario)
            }
            StatementKind::Refines { ref target, ref ways, .. } => {
                let category = Category::Node(Role::Refinement);
                let children = ways
                    .iter()
                    .filter_map(|way| {
                        Some(entry(way.span, way.label.as_ref()?.span(), None, category))
                    })
                    .collect();
                let name =
                    format!("refines {}", crate::syntax::one_line(&text[target.span().range()]));
                Entry {
                    name,
                    declares: false,
                    children,
                    ..entry(span, target.span(), None, category)
                }
            }
            StatementKind::With { .. }
            | StatementKind::Set { .. }
            | StatementKind::Stages(_)
            | StatementKind::For(_)
            | StatementKind::Relation { .. }
            | StatementKind::Prefer { .. }
            | StatementKind::Constraint(_)
            | StatementKind::Sugar(_)
            | StatementKind::Mark { .. }
            | StatementKind::Objective { .. }
            | StatementKind::Expect(_) => return None,
        })
    });
    // A name that recovery made up has no text.
    entries.filter(|entry| !entry.name.is_empty()).collect()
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
    entries
        .into_iter()
        .flat_map(|mut entry| [std::mem::take(&mut entry.children), vec![entry]])
        .flatten()
        .filter(matches)
        .collect()
}

fn stated_role(keyword: Keyword) -> Role {
    match keyword {
        Keyword::Requirement => Role::Requirement,
        Keyword::Goal => Role::Intermediate,
        Keyword::Task => Role::Task,
        Keyword::Assumption => Role::Assumption,
    }
}
