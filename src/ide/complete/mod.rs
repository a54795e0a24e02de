//! Completion: only the names, keywords and snippets that fit the place.

mod fit;
mod items;
mod mending;
mod paths;
mod place;
mod tables;

use std::ops::Range;

use rustc_hash::FxHashSet;

pub use self::paths::TABLE_ENDINGS;

use self::fit::Fit;
use self::place::Expected;
use super::context::{Block, Context};
use super::{Analysis, Category};
use crate::model::{Meaning, NamespaceId, Predefined, SymbolId};
use crate::source::{FileId, Span};
use crate::syntax::one_line;
use crate::syntax::token::{Kind, Token};

/// The most names offered at once. The editor asks again as the word grows.
const MOST_NAMES: usize = 300;

/// One thing that could be typed.
#[derive(Debug)]
pub struct Completion {
    pub label: String,
    pub category: Category,
    pub detail: Option<String>,
    /// What to insert, with tab stops, in an editor that takes them. Else the label is inserted.
    pub snippet: Option<String>,
}

/// All that is offered at one place.
pub struct Completions {
    /// The text that an item replaces.
    pub word: Span,
    pub items: Vec<Completion>,
    /// Whether there were too many names to offer them all.
    pub is_cut: bool,
}

impl Analysis {
    /// What could be typed at an offset; `None` in a comment, a title or a number.
    pub fn complete(&self, offset: u32) -> Option<Completions> {
        self.complete_string(offset).or_else(|| self.complete_word(offset as usize))
    }

    /// What could be typed at an offset, if that is in a path or a text.
    pub fn complete_string(&self, offset: u32) -> Option<Completions> {
        let context = Context::in_string(self.text(), offset as usize)?;
        self.complete_path(&context).or_else(|| self.complete_text(&context))
    }

    fn complete_word(&self, offset: usize) -> Option<Completions> {
        let mut context = Context::at(self.text(), offset)?;
        let mut word = context.word.clone();
        // An editor may have typed the closing backtick already.
        let is_open = self.text()[word.clone()].matches('`').count() == 1;
        if is_open && self.text()[word.end..].starts_with('`') {
            word.end += 1;
        }
        let word = Span::new(FileId::ROOT, word);
        if let path @ Some(_) = table_before(&context) {
            return Some(Completions { word, items: self.columns(&context, path), is_cut: false });
        }
        let mended = self.mended(&context);
        mended.as_ref().unwrap_or(self).complete_name(&mut context, word)
    }

    /// It takes all text from the context, which may be that of another version of the document.
    fn complete_name(&self, context: &mut Context, word: Span) -> Option<Completions> {
        let model = self.model();
        let qualifier = take_qualifier(&mut context.tokens);
        let Expected { mut fit, mut items } = self.expected(context);
        let mut namespace = NamespaceId::ROOT;
        if !qualifier.is_empty() {
            items.clear();
        }
        if names_node_in_round(context, &qualifier) {
            fit = Fit::Attribute;
        } else if let [first, .., last, _] | [first @ last, _] = qualifier[..] {
            let path = one_line(context.written(first.span.to(last.span)));
            let owner = &model.symbols[model.find(&path)?];
            match owner.meaning {
                Meaning::Alias(copy) => namespace = copy,
                Meaning::Node(_) => {
                    namespace = model.instances[owner.instance].namespace;
                    fit = Fit::Attribute;
                }
                _ => return None,
            }
        }

        let mut symbols = self.fitting_names(namespace, fit);
        let is_cut = symbols.len() > MOST_NAMES;
        if is_cut {
            self.keep_closest(&mut symbols, context.written(word));
        }
        let is_setting = context.block() == Block::Body && context.tokens.is_empty();
        items.extend(symbols.into_iter().map(|symbol| self.name_item(symbol, is_setting)));
        Some(Completions { word, items, is_cut })
    }

    /// A range in a string, with the rest of that string unless one of the `stops` comes first.
    fn to_closing_quote(&self, range: Range<usize>, stops: &[char]) -> Span {
        let line = self.text()[range.end..].split(['\n', '\r']).next().unwrap_or_default();
        let rest = line.find('"').filter(|&end| !line[..end].contains(stops));
        Span::new(FileId::ROOT, range.start..range.end + rest.unwrap_or(0))
    }

    /// The `where` of a subtotal also sees the text attributes of copies.
    fn text_attributes(&self) -> Vec<SymbolId> {
        let model = self.model();
        let mut symbols = Vec::from_iter(model.symbols.indices());
        symbols.retain(|&symbol| Fit::Text.admits(model, symbol));
        symbols.sort_by_key(|&symbol| model.base_name(symbol));
        symbols.dedup_by_key(|symbol| model.base_name(*symbol));
        symbols
    }

    /// In order of declaration, with the predefined names that none of the user's hides.
    /// The first of a family stands for it.
    fn fitting_names(&self, namespace: NamespaceId, fit: Fit) -> Vec<SymbolId> {
        if fit == Fit::Text {
            return self.text_attributes();
        }
        let namespace = &self.model().namespaces[namespace];
        let mut symbols: Vec<SymbolId> = namespace.names.values().copied().collect();
        for &(predefined, name, ..) in Predefined::ALL.iter() {
            if !namespace.names.contains_key(name) {
                symbols.push(namespace.predefined(predefined));
            }
        }
        symbols.retain(|&symbol| fit.admits(self.model(), symbol));
        symbols.sort_unstable();
        let mut families = FxHashSet::default();
        symbols.retain(|&symbol| {
            self.model().symbols[symbol].family.is_none_or(|it| families.insert(it))
        });
        symbols
    }

    /// Keeps the shortest of the names that hold what is typed.
    fn keep_closest(&self, symbols: &mut Vec<SymbolId>, typed: &str) {
        let typed = typed.trim_matches('`').to_lowercase();
        let name = |symbol: SymbolId| self.model().base_name(symbol);
        symbols.retain(|&symbol| name(symbol).to_lowercase().contains(&typed));
        symbols.sort_by_cached_key(|&symbol| name(symbol).len());
        symbols.truncate(MOST_NAMES);
    }
}

/// Takes a last `a.b.` off the tokens.
fn take_qualifier(tokens: &mut Vec<Token>) -> Vec<Token> {
    let is_step = |pair: &&[Token]| pair[0].kind == Kind::Name && pair[1].kind == Kind::Dot;
    let steps = tokens.rchunks_exact(2).take_while(is_step).count();
    tokens.split_off(tokens.len() - 2 * steps)
}

/// The path of the row's table, if the cursor is just after `row.`.
fn table_before(context: &Context) -> Option<Span> {
    let [row, _] = take_qualifier(&mut context.tokens.clone())[..] else { return None };
    context.table_of(row.span)
}

/// Whether a path before a dot stands for a node that only a round can tell: by a variable, or by indices.
fn names_node_in_round(context: &Context, path: &[Token]) -> bool {
    let is_variable = |word: &Token| {
        context.heads().any(|head| context.name(head.variable) == context.name(word.span))
    };
    path.first().is_some_and(is_variable)
        || path.iter().any(|token| context.written(token.span).ends_with(']'))
}
