//! What the language expects next, judged by the tokens of the statement so far.

use super::fit::Fit;
use super::items::{
    CLAIMS, GRAPH, OBJECTIVES, OUTERMOST, PREREQUISITES, TAKES, VALUES, functions, keywords, plain,
    snippets,
};
use super::{Completion, MOST_NAMES};
use crate::check::Function;
use crate::ide::context::{Block, Context, OpenIndices, ends_operand};
use crate::ide::{Analysis, Category};
use crate::model::NodeId;
use crate::source::Span;
use crate::syntax::characters::is_unsafe;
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

    /// Where a list of nodes may stand, so that a `for` may have `known` of a cell.
    fn list(fit: Fit) -> Self {
        Self::operand(fit, "", |function| function.builtin == Builtin::Known)
    }
}

impl Analysis {
    pub(super) fn expected(&self, context: &Context) -> Expected {
        let mut expected = match context.indices() {
            Some(open) => self.in_brackets(context, &open),
            None => self.in_block(context, &context.kinds()),
        };
        let is_in_plain_sum = context.call().is_some_and(|call| call.clause.is_none())
            && called(context).is_some_and(|function| function.builtin == Builtin::Sum);
        if is_in_plain_sum
            && self.has_own_stages()
            && expected.items.iter().any(|it| it.label == "under")
        {
            expected.items.extend(keywords("in"));
        }
        if context.heads().all(|head| head.path.is_none()) {
            expected.items.retain(|item| !reads_cell(item));
        }
        for head in context.heads().filter(|_| expected.fit.admits_cell()) {
            let detail = head
                .path
                .map_or("loop variable".into(), |path| format!("row of {}", context.written(path)));
            let variable = plain(context.written(head.variable), Category::Row);
            expected.items.push(Completion { detail: Some(detail), ..variable });
        }
        expected
    }

    /// An index is a variable, a cell, `*`, or one of those that are declared.
    fn in_brackets(&self, context: &Context, open: &OpenIndices) -> Expected {
        let mut expected = Expected::names(Fit::Cell);
        if !matches!(context.kinds()[..], [.., Kind::OpenBracket | Kind::Comma]) {
            return expected;
        }
        let texts = self.indices_of(context, open);
        let item = |text: &String| Completion {
            detail: Some("index".into()),
            ..plain(&spelling::index(text), Category::String)
        };
        expected.items.extend(
            texts.iter().filter(|text| !text.contains(is_unsafe)).take(MOST_NAMES).map(item),
        );
        if !texts.is_empty() {
            expected.items.push(Completion {
                detail: Some("all that are declared".into()),
                ..plain("*", Category::Keyword)
            });
        }
        expected
    }

    fn in_block(&self, context: &Context, kinds: &[Kind]) -> Expected {
        match (context.block(), kinds) {
            (_, [.., Kind::At]) => self.stages(),
            (_, [.., Kind::In]) if context.call().is_some() => self.stages(),
            (_, [.., Kind::OpenParen]) if called(context).is_some_and(Function::reads_cell) => {
                Expected::names(Fit::Cell)
            }
            (Block::Refines(_), [.., Kind::Name | Kind::CloseParen]) => Expected::NOTHING,
            (Block::Refines(target), _) => {
                Expected::list(Fit::SourceOf(self.node_of(context.written(target))))
            }
            (Block::Body, []) => {
                let mut items = snippets(&PREREQUISITES);
                items.extend(snippets(&TAKES).into_iter().filter(|_| self.has_own_stages()));
                Expected { fit: Fit::Attribute, items }
            }
            (Block::Body, [Kind::Name]) => Expected::NOTHING,
            (Block::Body, _) => in_expression(context, kinds),
            (_, []) => at_statement_start(context),
            (_, [Kind::For, ..]) => self.in_head(context, kinds),
            _ => self.in_statement(context, kinds),
        }
    }

    /// Before the block of a `for`, where there are only cells and literals.
    fn in_head(&self, context: &Context, kinds: &[Kind]) -> Expected {
        match kinds {
            [_, Kind::Name] => Expected::words("in"),
            [_, _, Kind::In] if self.has_own_stages() => Expected::words("stages"),
            [_, _, Kind::In, Kind::String] => Expected::words("where by"),
            [_, _, Kind::In, Kind::CloseBracket | Kind::Name]
            | [_, _, Kind::In, .., Kind::DotDot, Kind::Number] => Expected::words("where"),
            [.., Kind::By] => {
                let path = context.heads().next().and_then(|head| head.path);
                Expected { fit: Fit::Nothing, items: self.columns(context, path) }
            }
            _ if kinds.contains(&Kind::By) || !kinds.contains(&Kind::Where) => Expected::NOTHING,
            [.., last] if ends_operand(*last) => Expected::words("and or by"),
            _ => Expected::operand(Fit::Cell, "not", |it| {
                matches!(it.builtin, Builtin::Default | Builtin::Has)
            }),
        }
    }

    fn in_statement(&self, context: &Context, kinds: &[Kind]) -> Expected {
        let span = |index: usize| context.tokens[index].span;
        match kinds {
            [Kind::Mandatory] => Expected::words("requirement goal"),
            [Kind::Mandatory, ..] => Expected::names(Fit::Cell),
            [keyword, ..] if keyword.declares_element() => Expected::names(Fit::Cell),
            [Kind::Refines] => Expected::names(Fit::Refinable),
            [Kind::Refines, path @ ..] if is_path(path) => Expected::words("exclusively"),
            [Kind::With] => Expected::list(Fit::OwnNode),
            [Kind::Set] => Expected::names(Fit::Constant),
            [Kind::Stages] | [Kind::Stages, .., Kind::Comma] => Expected::names(Fit::Copy),
            [Kind::Import, Kind::String] => Expected::words("as"),
            [Kind::Attribute, _, Kind::Colon] => Expected::words("text"),
            [Kind::Var, _, Kind::Colon] => Expected::words("real int bool"),
            [Kind::Scenario, _] => Expected::words("extends"),
            [Kind::Scenario, _, Kind::Extends] => self.scenarios_but(span(1)),
            [Kind::Assert | Kind::Deny | Kind::Free, .., Kind::Comma]
            | [Kind::Assert | Kind::Deny | Kind::Free | Kind::Prefer] => Expected::list(Fit::Node),
            [Kind::Prefer, _, .., Kind::Over] => {
                let better = self.node_of(context.written(span(1).to(span(kinds.len() - 2))));
                Expected::list(Fit::PeerOf(better))
            }
            [Kind::Prefer, path @ ..] if is_path(path) => Expected::words("over"),
            path if is_path(path) => Expected::words("contributes conflicts binds requires causes"),
            [Kind::Name, .., Kind::Contributes | Kind::Conflicts] => Expected::list(Fit::Element),
            [Kind::Name, .., Kind::Binds] => Expected::list(Fit::Refinement),
            [path @ .., Kind::Requires | Kind::Causes] if is_path(path) => {
                Expected::list(Fit::Node)
            }
            _ if kinds.contains(&Kind::Contributes) => Expected::words("mutually"),
            [Kind::Constraint | Kind::Expect | Kind::Minimize | Kind::Maximize, ..] => {
                in_expression(context, kinds)
            }
            _ if kinds.contains(&Kind::Assign) || kinds.contains(&Kind::OpenParen) => {
                in_expression(context, kinds)
            }
            _ => Expected::NOTHING,
        }
    }

    fn has_own_stages(&self) -> bool {
        self.model().own_stages.is_some()
    }

    /// The own stages; in a `for`, a variable or a cell fits too.
    fn stages(&self) -> Expected {
        let names = self.model().own_stages.iter().flat_map(|stages| &stages.names);
        let items = names.take(MOST_NAMES).map(|stage| Completion {
            detail: Some("stage".into()),
            ..plain(&spelling::written(&stage.name), Category::Value)
        });
        Expected { fit: Fit::Cell, items: items.collect() }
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

    fn node_of(&self, path: &str) -> Option<NodeId> {
        self.model().find_node(&one_line(path))
    }
}

/// A relation starts with a node's name.
fn at_statement_start(context: &Context) -> Expected {
    let tables: &[&[(&str, &str)]] = match context.block() {
        Block::Top => &[&GRAPH, &VALUES, &OUTERMOST, &CLAIMS, &OBJECTIVES],
        Block::For(_) if context.is_in_scenario() => &[&CLAIMS],
        Block::For(_) => &[&GRAPH, &VALUES, &CLAIMS],
        _ => &[&CLAIMS, &OBJECTIVES],
    };
    let mut expected = Expected::list(Fit::Node);
    expected.items.extend(tables.iter().flat_map(|table| snippets(table)));
    expected.items.extend(functions(Function::is_sugar));
    expected
}

fn in_expression(context: &Context, kinds: &[Kind]) -> Expected {
    let called = called(context);
    let numeric = |function: &Function| {
        !function.is_sugar()
            && !function.is_objective()
            && !matches!(function.builtin, Builtin::Known | Builtin::Has)
    };
    let value = |function: &Function| !function.is_objective();
    let builtin = called.map(|function| function.builtin);
    let is_selecting = context.call().is_some_and(|call| call.clause.is_some());
    match kinds {
        _ if context.ends_in_counted() => Expected::words("under where"),
        [.., last] if builtin == Some(Builtin::Sum) || is_selecting => in_selection(context, *last),
        [.., Kind::OpenParen] if builtin == Some(Builtin::Count) => {
            Expected::operand(Fit::Value, "task requirement not if true false", value)
        }
        [.., Kind::OpenParen, Kind::Name]
            if matches!(builtin, Some(Builtin::Min | Builtin::Max)) =>
        {
            Expected::words("under where")
        }
        [.., last] if ends_operand(*last) => {
            if context.block() == Block::Body && kinds[0] == Kind::Name {
                Expected::words("otherwise then else and or")
            } else {
                Expected::words("and or implies iff then else")
            }
        }
        _ if builtin == Some(Builtin::Total) => Expected::names(Fit::Total),
        [Kind::Minimize | Kind::Maximize] => {
            Expected::operand(Fit::Number, "if", |function| !function.is_sugar())
        }
        [.., Kind::OpenParen | Kind::Comma] if called.is_some_and(Function::is_objective) => {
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

fn in_selection(context: &Context, last: Kind) -> Expected {
    let clause = context.call().and_then(|call| call.clause);
    match clause {
        None if ends_operand(last) => Expected::words("under where"),
        None => Expected::names(Fit::Summand),
        Some(Kind::In) => Expected::words("under where"),
        Some(Kind::Under) if ends_operand(last) => Expected::words("where"),
        Some(Kind::Under) => Expected::names(Fit::Node),
        _ if ends_operand(last) => Expected::words("and or"),
        _ if matches!(last, Kind::Equal | Kind::Unequal) => Expected::names(Fit::Cell),
        _ => Expected { fit: Fit::Text, items: keywords("not") },
    }
}

fn called(context: &Context) -> Option<&'static Function> {
    Function::named(context.written(context.call()?.function))
}

fn reads_cell(item: &Completion) -> bool {
    item.category == Category::Function
        && Function::named(&item.label).is_some_and(Function::reads_cell)
}

fn is_path(kinds: &[Kind]) -> bool {
    kinds.iter().all(|kind| matches!(kind, Kind::Name | Kind::Dot))
}

fn takes_numbers(operator: Kind) -> bool {
    matches!(operator, Kind::Plus | Kind::Minus | Kind::Star | Kind::Slash)
        || matches!(operator, Kind::Less | Kind::AtMost | Kind::Greater | Kind::AtLeast)
}
