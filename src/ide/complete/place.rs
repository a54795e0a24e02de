//! What the language expects next, judged by the tokens of the statement so far.

use super::Completion;
use super::fit::Fit;
use super::items::{CLAIMS, DECLARATIONS, PREREQUISITES, functions, keywords, plain, snippets};
use crate::check::Function;
use crate::ide::context::{Block, Context};
use crate::ide::{Analysis, Category};
use crate::model::NodeId;
use crate::source::Span;
use crate::syntax::functions::Builtin;
use crate::syntax::token::Kind;
use crate::syntax::{one_line, spelling};

/// The names that fit a place, and the other items that do.
pub struct Expected {
    pub fit: Fit,
    pub items: Vec<Completion>,
}

impl Expected {
    const NOTHING: Self = Self::names(Fit::Nothing);

    const fn names(fit: Fit) -> Self {
        Self { fit, items: Vec::new() }
    }

    fn words(words: &str) -> Self {
        Self { fit: Fit::Nothing, items: keywords(words) }
    }

    fn operand(fit: Fit, words: &str, is_offered: fn(&Function) -> bool) -> Self {
        Self { fit, items: keywords(words).into_iter().chain(functions(is_offered)).collect() }
    }
}

impl Analysis {
    pub(super) fn expected(&self, context: &Context) -> Expected {
        let kinds: Vec<Kind> = context.tokens.iter().map(|token| token.kind).collect();
        match (context.block, &kinds[..]) {
            (Block::Refines(_), [.., Kind::Name]) => Expected::NOTHING,
            (Block::Refines(target), _) => Expected::names(Fit::SourceOf(self.node_of(target))),
            (Block::Body, []) => Expected { fit: Fit::Attribute, items: snippets(&PREREQUISITES) },
            (Block::Body, [Kind::Name]) => Expected::NOTHING,
            (Block::Body, _) => self.in_expression(context, &kinds),
            (block, []) => at_statement_start(block),
            _ => self.in_statement(context, &kinds),
        }
    }

    fn in_statement(&self, context: &Context, kinds: &[Kind]) -> Expected {
        let span = |index: usize| context.tokens[index].span;
        match kinds {
            [Kind::Mandatory] => Expected::words("requirement goal"),
            [Kind::Refines] => Expected::names(Fit::Refinable),
            [Kind::Import, Kind::String] => Expected::words("as"),
            [Kind::Var, _, Kind::Colon] => Expected::words("real int bool"),
            [Kind::Scenario, _] => Expected::words("extends"),
            [Kind::Scenario, _, Kind::Extends] => self.scenarios_but(span(1)),
            [Kind::Assert | Kind::Deny | Kind::Free, .., Kind::Comma]
            | [Kind::Assert | Kind::Deny | Kind::Free | Kind::Prefer] => Expected::names(Fit::Node),
            [Kind::Prefer, _, .., Kind::Over] => {
                let better = self.node_of(span(1).to(span(kinds.len() - 2)));
                Expected::names(Fit::PeerOf(better))
            }
            [Kind::Prefer, path @ ..] if is_path(path) => Expected::words("over"),
            path if is_path(path) => Expected::words("contributes conflicts binds requires causes"),
            [Kind::Name, .., Kind::Contributes | Kind::Conflicts] => Expected::names(Fit::Element),
            [Kind::Name, .., Kind::Binds] => Expected::names(Fit::Refinement),
            [path @ .., Kind::Requires | Kind::Causes] if is_path(path) => {
                Expected::names(Fit::Node)
            }
            _ if kinds.contains(&Kind::Contributes) => Expected::words("mutually"),
            [Kind::Constraint | Kind::Expect | Kind::Minimize | Kind::Maximize, ..] => {
                self.in_expression(context, kinds)
            }
            _ if kinds.contains(&Kind::Assign) || kinds.contains(&Kind::OpenParen) => {
                self.in_expression(context, kinds)
            }
            _ => Expected::NOTHING,
        }
    }

    fn in_expression(&self, context: &Context, kinds: &[Kind]) -> Expected {
        let call = context.call().map_or("", |call| self.sources().text(call.function));
        let numeric = |function: &Function| !function.is_sugar() && !function.is_objective();
        let value = |function: &Function| !function.is_objective();
        match kinds {
            [.., Kind::Name | Kind::Number | Kind::CloseParen | Kind::True | Kind::False] => {
                if context.block == Block::Body && kinds[0] == Kind::Name {
                    Expected::words("otherwise then else and or")
                } else {
                    Expected::words("and or implies iff then else")
                }
            }
            _ if Function::named(call).is_some_and(takes_attribute) => {
                Expected::names(Fit::Attribute)
            }
            [Kind::Minimize | Kind::Maximize] => {
                Expected::operand(Fit::Number, "if", |function| !function.is_sugar())
            }
            [.., Kind::OpenParen | Kind::Comma]
                if Function::named(call).is_some_and(Function::is_objective) =>
            {
                Expected::operand(Fit::Number, "minimize maximize if", numeric)
            }
            [Kind::Expect] => {
                let words = "always possible realizable unrealizable not if true false";
                Expected::operand(Fit::Value, words, value)
            }
            // A node is offered among numbers too, since `Node.attribute` is one.
            [.., last] if takes_numbers(*last) => Expected::operand(Fit::Value, "", numeric),
            _ => Expected::operand(Fit::Value, "not if true false", value),
        }
    }

    /// The named scenarios, without the one that is declared at a span.
    fn scenarios_but(&self, own: Span) -> Expected {
        let named = self.model().scenarios.iter().skip(1);
        let items =
            named.filter(|scenario| scenario.span != Some(own)).map(|scenario| Completion {
                detail: scenario.title.clone(),
                ..plain(&spelling::written(&scenario.name), Category::Scenario)
            });
        Expected { fit: Fit::Nothing, items: items.collect() }
    }

    fn node_of(&self, path: Span) -> Option<NodeId> {
        self.model().find_node(&one_line(self.sources().text(path)))
    }
}

/// A relation starts with a node's name.
fn at_statement_start(block: Block) -> Expected {
    let mut items = if block == Block::Top { snippets(&DECLARATIONS) } else { Vec::new() };
    items.extend(snippets(&CLAIMS));
    items.extend(functions(Function::is_sugar));
    Expected { fit: Fit::Node, items }
}

fn is_path(kinds: &[Kind]) -> bool {
    kinds.iter().all(|kind| matches!(kind, Kind::Name | Kind::Dot))
}

fn takes_attribute(function: &Function) -> bool {
    matches!(function.builtin, Builtin::Sum | Builtin::Total)
}

fn takes_numbers(operator: Kind) -> bool {
    matches!(operator, Kind::Plus | Kind::Minus | Kind::Star | Kind::Slash)
        || matches!(operator, Kind::Less | Kind::AtMost | Kind::Greater | Kind::AtLeast)
}
