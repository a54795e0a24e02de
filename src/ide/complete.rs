//! Completion: only the names, keywords and snippets that fit the place.

use super::context::{Block, Context};
use super::{Analysis, Category};
use crate::check::{FUNCTIONS, Function};
use crate::model::{InstanceId, Meaning, NamespaceId, Node, NodeId, Predefined, Role, SymbolId};
use crate::report::markup::Markup;
use crate::source::{FileId, Span};
use crate::syntax::token::{Kind, Token};
use crate::syntax::tree::Keyword;
use crate::syntax::{one_line, spelling};

/// The most names offered at once. The editor asks again as the word grows.
const MOST_NAMES: usize = 300;

const DECLARATIONS: [(&str, &str); 11] = [
    ("requirement", "requirement ${1:Name};"),
    ("mandatory", "mandatory requirement ${1:Name};"),
    ("goal", "goal ${1:Name};"),
    ("task", "task ${1:Name}$0;"),
    ("assumption", "assumption ${1:Name};"),
    ("refines", "refines $1 {\n\t$0;\n}"),
    ("attribute", "attribute ${1:name};"),
    ("let", "let ${1:name} = $0;"),
    ("var", "var ${1:name}: ${2|real,int,bool|};"),
    ("import", "import \"${1:file}.cgm\";"),
    ("scenario", "scenario ${1:Name} {\n\t$0\n}"),
];
const CLAIMS: [(&str, &str); 8] = [
    ("constraint", "constraint $0;"),
    ("assert", "assert $0;"),
    ("deny", "deny $0;"),
    ("free", "free $0;"),
    ("prefer", "prefer $1 over $0;"),
    ("minimize", "minimize $0;"),
    ("maximize", "maximize $0;"),
    ("expect", "expect $0;"),
];
const PREREQUISITES: [(&str, &str); 2] =
    [("requires", "requires $0;"), ("otherwise", "otherwise $0;")];

#[derive(Debug)]
pub struct Completion {
    pub label: String,
    pub category: Category,
    pub detail: Option<String>,
    /// What to insert, with tab stops, in an editor that takes them. Else the label is inserted.
    pub snippet: Option<String>,
}

pub struct Completions {
    /// The text that an item replaces.
    pub word: Span,
    pub items: Vec<Completion>,
    pub is_cut: bool,
}

/// The names that fit.
#[derive(Clone, Copy, PartialEq)]
enum Fit {
    Nothing,
    Node,
    Element,
    Refinement,
    Refinable,
    SourceOf(Option<NodeId>),
    /// Of the same kind as this one, for a preference.
    PeerOf(Option<NodeId>),
    Attribute,
    Number,
    Value,
}

impl Analysis {
    pub fn complete(&self, offset: u32) -> Option<Completions> {
        self.complete_path(offset as usize).or_else(|| self.complete_word(offset as usize))
    }

    fn complete_word(&self, offset: usize) -> Option<Completions> {
        let mut context = Context::at(self.text(), offset)?;
        let qualifier = self.take_qualifier(&mut context.tokens);
        let (fit, mut items) = self.place(&context);
        let (namespace, fit) =
            match qualifier.map(|symbol| symbol.map(|symbol| &self.model().symbols[symbol])) {
                None => (NamespaceId::ROOT, fit),
                Some(symbol) => {
                    items.clear();
                    match symbol?.meaning {
                        Meaning::Alias(copy) => (copy, fit),
                        Meaning::Node(_) => {
                            (self.model().instances[symbol?.instance].namespace, Fit::Attribute)
                        }
                        _ => return None,
                    }
                }
            };
        let typed = self.text()[context.word.clone()].trim_matches('`').to_lowercase();
        let namespace = &self.model().namespaces[namespace];
        let predefined = Predefined::ALL
            .iter()
            .filter(|entry| !namespace.names.contains_key(entry.1))
            .map(|entry| namespace.predefined(entry.0));
        let mut symbols: Vec<SymbolId> = namespace
            .names
            .values()
            .copied()
            .chain(predefined)
            .filter(|&symbol| self.fits(symbol, fit))
            .collect();
        symbols.sort_unstable();
        let is_cut = symbols.len() > MOST_NAMES;
        if is_cut {
            symbols.retain(|&symbol| {
                self.model().symbols[symbol].name.to_lowercase().contains(&typed)
            });
            symbols.sort_by_cached_key(|&symbol| self.model().symbols[symbol].name.len());
            symbols.truncate(MOST_NAMES);
        }
        let is_setting = context.block == Block::Body && context.tokens.is_empty();
        items.extend(symbols.into_iter().map(|symbol| self.item(symbol, is_setting)));
        // An editor may have typed the closing backtick already.
        let closes = self.text()[context.word.clone()].matches('`').count() == 1
            && self.text()[context.word.end..].starts_with('`');
        Some(Completions {
            word: Span::new(
                FileId::ROOT,
                context.word.start..context.word.end + usize::from(closes),
            ),
            items,
            is_cut,
        })
    }

    /// Takes a last `a.b.` off the tokens. If there is one, it gives what that names, if anything.
    fn take_qualifier(&self, tokens: &mut Vec<Token>) -> Option<Option<SymbolId>> {
        let pairs = tokens
            .rchunks_exact(2)
            .take_while(|pair| pair[0].kind == Kind::Name && pair[1].kind == Kind::Dot)
            .count();
        let path = tokens.split_off(tokens.len() - 2 * pairs);
        Some(self.symbol_of(path.first()?.span.to(path[path.len() - 2].span)))
    }

    fn symbol_of(&self, path: Span) -> Option<SymbolId> {
        self.model().find(&one_line(self.sources().text(path)))
    }

    fn node_of(&self, path: Span) -> Option<NodeId> {
        self.model().find_node(&one_line(self.sources().text(path)))
    }

    /// The names that fit the place, and the other items.
    fn place(&self, context: &Context) -> (Fit, Vec<Completion>) {
        let kinds: Vec<Kind> = context.tokens.iter().map(|token| token.kind).collect();
        let is_path =
            |kinds: &[Kind]| kinds.iter().all(|kind| matches!(kind, Kind::Name | Kind::Dot));
        let only = |words: &str| (Fit::Nothing, keywords(words));
        match (context.block, &kinds[..]) {
            (Block::Refines(_), [.., Kind::Name]) => only(""),
            (Block::Refines(target), _) => (Fit::SourceOf(self.node_of(target)), Vec::new()),
            (Block::Body, []) => (Fit::Attribute, snippets(&PREREQUISITES)),
            (Block::Body, [Kind::Name]) => only(""),
            (Block::Body, _) => self.expression(context, &kinds),
            (block, []) => {
                let declarations = snippets(if block == Block::Top { &DECLARATIONS } else { &[] });
                (
                    Fit::Node,
                    declarations
                        .into_iter()
                        .chain(snippets(&CLAIMS))
                        .chain(functions(Function::is_sugar))
                        .collect(),
                )
            }
            (_, [Kind::Mandatory]) => only("requirement goal"),
            (_, [Kind::Refines]) => (Fit::Refinable, Vec::new()),
            (_, [Kind::Import, Kind::String]) => only("as"),
            (_, [Kind::Var, _, Kind::Colon]) => only("real int bool"),
            (_, [Kind::Scenario, _]) => only("extends"),
            (_, [Kind::Scenario, _, Kind::Extends]) => {
                let others = self
                    .model()
                    .scenarios
                    .iter()
                    .skip(1)
                    .filter(|scenario| scenario.span != Some(context.tokens[1].span));
                (
                    Fit::Nothing,
                    others
                        .map(|scenario| Completion {
                            detail: scenario.title.clone(),
                            ..plain(&spelling::written(&scenario.name), Category::Scenario)
                        })
                        .collect(),
                )
            }
            (
                _,
                [Kind::Assert | Kind::Deny | Kind::Free, .., Kind::Comma]
                | [Kind::Assert | Kind::Deny | Kind::Free | Kind::Prefer],
            ) => (Fit::Node, Vec::new()),
            (_, [Kind::Prefer, _, .., Kind::Over]) => (
                Fit::PeerOf(
                    self.node_of(context.tokens[1].span.to(context.tokens[kinds.len() - 2].span)),
                ),
                Vec::new(),
            ),
            (_, [Kind::Prefer, path @ ..]) if is_path(path) => only("over"),
            (_, path) if is_path(path) => only("contributes conflicts binds requires causes"),
            (_, [Kind::Name, .., Kind::Contributes | Kind::Conflicts]) => {
                (Fit::Element, Vec::new())
            }
            (_, [Kind::Name, .., Kind::Binds]) => (Fit::Refinement, Vec::new()),
            (_, [path @ .., Kind::Requires | Kind::Causes]) if is_path(path) => {
                (Fit::Node, Vec::new())
            }
            _ if kinds.contains(&Kind::Contributes) => only("mutually"),
            (_, [Kind::Constraint | Kind::Expect | Kind::Minimize | Kind::Maximize, ..]) => {
                self.expression(context, &kinds)
            }
            _ if kinds.contains(&Kind::Assign) || kinds.contains(&Kind::OpenParen) => {
                self.expression(context, &kinds)
            }
            _ => only(""),
        }
    }

    fn expression(&self, context: &Context, kinds: &[Kind]) -> (Fit, Vec<Completion>) {
        let call = context.call().map_or("", |call| self.sources().text(call.0));
        let numeric = |function: &Function| !function.is_sugar() && !function.is_objective();
        let value = |function: &Function| !function.is_objective();
        let (fit, words, is_offered): (_, _, &dyn Fn(&Function) -> bool) = match kinds {
            [.., Kind::Name | Kind::Number | Kind::CloseParen | Kind::True | Kind::False] => {
                let words = if context.block == Block::Body && kinds[0] == Kind::Name {
                    "otherwise then else and or"
                } else {
                    "and or implies iff then else"
                };
                return (Fit::Nothing, keywords(words));
            }
            _ if matches!(call, "sum" | "total") => return (Fit::Attribute, Vec::new()),
            [Kind::Minimize | Kind::Maximize] => {
                (Fit::Number, "if", &|function| !function.is_sugar())
            }
            [.., Kind::OpenParen | Kind::Comma]
                if Function::named(call).is_some_and(Function::is_objective) =>
            {
                (Fit::Number, "minimize maximize if", &numeric)
            }
            [Kind::Expect] => {
                (Fit::Value, "always possible realizable unrealizable not if true false", &value)
            }
            // A node is offered among numbers too, since `Node.attribute` is one.
            [
                ..,
                Kind::Plus
                | Kind::Minus
                | Kind::Star
                | Kind::Slash
                | Kind::Less
                | Kind::AtMost
                | Kind::Greater
                | Kind::AtLeast,
            ] => (Fit::Value, "", &numeric),
            _ => (Fit::Value, "not if true false", &value),
        };
        (fit, keywords(words).into_iter().chain(functions(is_offered)).collect())
    }

    fn fits(&self, id: SymbolId, fit: Fit) -> bool {
        let (model, symbol) = (self.model(), &self.model().symbols[id]);
        let kind =
            |node: &Node| if node.role == Role::Intermediate { Role::Task } else { node.role };
        let Meaning::Node(id) = symbol.meaning else {
            return match (symbol.meaning, fit) {
                (_, Fit::Nothing) => false,
                (meaning, Fit::Attribute) => meaning == Meaning::Attribute,
                (Meaning::Alias(_), _) | (_, Fit::Value) => true,
                _ => {
                    fit == Fit::Number
                        && symbol.term.is_none_or(|term| !model.terms.facts(term).is_bool)
                }
            };
        };
        let node = &model.nodes[id];
        match fit {
            Fit::Nothing | Fit::Attribute | Fit::Number => false,
            Fit::Node | Fit::Value => true,
            Fit::Element => node.is_element(),
            Fit::Refinement => !node.is_element(),
            Fit::Refinable => node.is_element() && node.keyword != Some(Keyword::Task),
            Fit::PeerOf(other) => {
                other.is_none_or(|other| other != id && kind(&model.nodes[other]) == kind(node))
            }
            Fit::SourceOf(target) => {
                let is_own_requirement =
                    node.keyword == Some(Keyword::Requirement) && node.instance == InstanceId::ROOT;
                let suits = |target: NodeId| {
                    target != id
                        && (model.nodes[target].role != Role::Assumption
                            || node.role == Role::Assumption)
                };
                node.is_element() && !is_own_requirement && target.is_none_or(suits)
            }
        }
    }

    fn item(&self, id: SymbolId, is_setting: bool) -> Completion {
        let symbol = &self.model().symbols[id];
        let label = spelling::written(&symbol.name);
        let snippet = is_setting.then(|| {
            format!("{} = $0;", label.replace('\\', "\\\\").replace('$', "\\$").replace('}', "\\}"))
        });
        let title = symbol.title.as_ref().map_or(String::new(), |title| format!(": {title}"));
        Completion {
            detail: Some(format!("{}{title}", self.noun(id))),
            snippet,
            ..plain(&label, self.category(id))
        }
    }
}

fn plain(label: &str, category: Category) -> Completion {
    Completion { label: label.into(), category, detail: None, snippet: None }
}

fn keywords(words: &str) -> Vec<Completion> {
    words.split_whitespace().map(|word| plain(word, Category::Keyword)).collect()
}

fn snippets(table: &[(&str, &str)]) -> Vec<Completion> {
    table
        .iter()
        .map(|&(label, snippet)| Completion {
            snippet: Some(snippet.into()),
            ..plain(label, Category::Snippet)
        })
        .collect()
}

fn functions(is_offered: impl Fn(&Function) -> bool) -> impl Iterator<Item = Completion> {
    let offered = FUNCTIONS.iter().filter(move |function| is_offered(function));
    offered.map(|function| Completion {
        detail: Some(Markup::Plain.own(function.meaning)),
        snippet: Some(format!("{}($0)", function.name)),
        ..plain(function.name, Category::Function)
    })
}
