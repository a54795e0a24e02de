//! Completion: only the names, keywords and snippets that fit the place.

mod fit;
mod items;
mod paths;
mod place;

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
        self.complete_path(offset as usize).or_else(|| self.complete_word(offset as usize))
    }

    fn complete_word(&self, offset: usize) -> Option<Completions> {
        let model = self.model();
        let mut context = Context::at(self.text(), offset)?;
        let qualifier = take_qualifier(&mut context.tokens);
        let Expected { mut fit, mut items } = self.expected(&context);
        let mut namespace = NamespaceId::ROOT;
        if let Some(path) = qualifier {
            let owner = &model.symbols[model.find(&one_line(self.sources().text(path)))?];
            items.clear();
            match owner.meaning {
                Meaning::Alias(copy) => namespace = copy,
                Meaning::Node(_) => {
                    namespace = model.instances[owner.instance].namespace;
                    fit = Fit::Attribute;
                }
                _ => return None,
            }
        }

        let typed = &self.text()[context.word.clone()];
        let mut symbols = self.fitting_names(namespace, fit);
        let is_cut = symbols.len() > MOST_NAMES;
        if is_cut {
            self.keep_closest(&mut symbols, typed);
        }
        let is_setting = context.block == Block::Body && context.tokens.is_empty();
        items.extend(symbols.into_iter().map(|symbol| self.name_item(symbol, is_setting)));

        let mut word = context.word;
        // An editor may have typed the closing backtick already.
        if typed.matches('`').count() == 1 && self.text()[word.end..].starts_with('`') {
            word.end += 1;
        }
        Some(Completions { word: Span::new(FileId::ROOT, word), items, is_cut })
    }

    /// In order of declaration, with the predefined names that none of the user's hides.
    fn fitting_names(&self, namespace: NamespaceId, fit: Fit) -> Vec<SymbolId> {
        let namespace = &self.model().namespaces[namespace];
        let mut symbols: Vec<SymbolId> = namespace.names.values().copied().collect();
        for &(predefined, name, ..) in Predefined::ALL.iter() {
            if !namespace.names.contains_key(name) {
                symbols.push(namespace.predefined(predefined));
            }
        }
        symbols.retain(|&symbol| fit.admits(self.model(), symbol));
        symbols.sort_unstable();
        symbols
    }

    /// Keeps the shortest of the names that hold what is typed.
    fn keep_closest(&self, symbols: &mut Vec<SymbolId>, typed: &str) {
        let typed = typed.trim_matches('`').to_lowercase();
        let name = |symbol: SymbolId| &self.model().symbols[symbol].name;
        symbols.retain(|&symbol| name(symbol).to_lowercase().contains(&typed));
        symbols.sort_by_cached_key(|&symbol| name(symbol).len());
        symbols.truncate(MOST_NAMES);
    }
}

/// Takes a last `a.b.` off the tokens, and gives the span of `a.b`.
fn take_qualifier(tokens: &mut Vec<Token>) -> Option<Span> {
    let is_step = |pair: &&[Token]| pair[0].kind == Kind::Name && pair[1].kind == Kind::Dot;
    let steps = tokens.rchunks_exact(2).take_while(is_step).count();
    let path = tokens.split_off(tokens.len() - 2 * steps);
    Some(path.first()?.span.to(path[path.len() - 2].span))
}
