//! What a name is, and what the solver says of it.

use super::names::Target;
use super::results::{Flip, Results};
use super::{Analysis, point};
use crate::check::Function;
use crate::model::{Meaning, NodeId, Predefined, SymbolId};
use crate::report::findings::state;
use crate::report::markup::Markup;
use crate::report::tick;
use crate::source::{FileId, Span};
use crate::syntax::token::Kind;
use crate::syntax::tree::{Given, Property, StatementKind};
use crate::syntax::{Lexer, one_line, spelling};
use crate::words::{abridged, clipped};

const MOST_NAMES: usize = 8;

impl Analysis {
    /// The word at an offset, and what to say of it.
    pub fn hover(&self, results: &Results, offset: u32, markup: Markup) -> Option<(Span, String)> {
        let (span, mut paragraphs) = match self.target_at(offset) {
            Some((span, Target::Symbol(symbol))) => {
                (span, self.about_symbol(results, symbol, markup))
            }
            Some((span, Target::Scenario(index))) => {
                let scenario = &self.model().scenarios[index];
                let heading =
                    markup.code(&format!("scenario {}", spelling::written(&scenario.name)));
                let about = scenario
                    .title
                    .iter()
                    .chain(results.summaries.get(&index))
                    .map(|text| markup.text(text));
                (
                    span,
                    [heading, self.doc_comment(scenario.span, markup)]
                        .into_iter()
                        .chain(about)
                        .collect(),
                )
            }
            None => {
                let token = Lexer::new(FileId::ROOT, self.text())
                    .find(|token| token.span.end > offset)
                    .filter(|token| token.span.touches(point(offset)))?;
                let is_call = matches!(token.kind, Kind::Name | Kind::Requires | Kind::Causes)
                    && self.text()[token.span.range().end..].starts_with('(');
                let function =
                    Function::named(self.sources().text(token.span)).filter(|_| is_call)?;
                (token.span, vec![markup.code(&function.signature()), markup.own(function.meaning)])
            }
        };
        paragraphs.retain(|paragraph| !paragraph.is_empty());
        Some((span, paragraphs.join("\n\n")))
    }

    /// "task", "attribute" and so on.
    pub(super) fn noun(&self, symbol: SymbolId) -> &'static str {
        match self.model().symbols[symbol].meaning {
            Meaning::Node(node) => self.model().nodes[node].role.noun(),
            Meaning::Attribute => "attribute",
            Meaning::TextAttribute => "text attribute",
            Meaning::Let => "let",
            Meaning::Var => "var",
            Meaning::Alias(_) => "copy",
            Meaning::Predefined(_) => "predefined",
        }
    }

    fn about_symbol(&self, results: &Results, id: SymbolId, markup: Markup) -> Vec<String> {
        let model = self.model();
        let symbol = &model.symbols[id];
        let meaning = Predefined::ALL
            .iter()
            .find(|entry| symbol.span.is_none() && *symbol.name == *entry.1)
            .map(|entry| entry.2);
        let statement = symbol
            .span
            .and_then(|span| self.statement_at(span))
            .filter(|_| !matches!(symbol.meaning, Meaning::Node(_)));
        let heading = match statement {
            Some(statement) => clipped(&one_line(self.sources().text(statement.span)), 200),
            None => format!("{} {}", self.noun(id), model.symbol_name(id)),
        };
        let title = symbol.title.as_deref().filter(|_| statement.is_none()).or(meaning);
        let mut paragraphs = vec![
            markup.code(&heading),
            markup.text(title.unwrap_or_default()),
            self.doc_comment(symbol.span, markup),
        ];
        match symbol.meaning {
            Meaning::Node(node) => paragraphs.extend(self.about_node(results, node, markup)),
            _ => paragraphs.extend(
                symbol
                    .term
                    .and_then(|term| results.shown.as_ref()?.value(term))
                    .map(|value| format!("= {}", markup.strong(value))),
            ),
        }
        paragraphs
    }

    fn about_node(&self, results: &Results, id: NodeId, markup: Markup) -> Vec<String> {
        let model = self.model();
        let node = &model.nodes[id];
        let states = results.shown.as_ref().map(|shown| &shown.states);
        let state_of = |node: NodeId| states?.get(node);
        let name = |node: NodeId| {
            state_of(node).map_or(String::new(), |&state| format!("{} ", tick(state)))
                + &markup.text(&model.label(node))
        };
        let names = |nodes: &[NodeId]| abridged(nodes.iter().map(|&node| name(node)), MOST_NAMES);
        let mut paragraphs = Vec::from_iter(state_of(id).map(|&satisfied| {
            let verdict = format!("{} {}", tick(satisfied), state(satisfied));
            markup.strong(&verdict) + &reason(results, id, satisfied, markup)
        }));
        paragraphs.push(markup.text(&abridged(self.properties(node.span), MOST_NAMES)));
        if !node.is_element() {
            paragraphs.push(format!("Refines {} into {}", names(&node.above), names(&node.below)));
            return paragraphs;
        }
        if !node.is_leaf() {
            let way = |&way: &NodeId| {
                format!(
                    "\n- {}{}",
                    model.nodes[way].symbol.map_or(String::new(), |_| name(way) + ": "),
                    names(&model.nodes[way].below)
                )
            };
            let rest = if node.below.len() > MOST_NAMES { "\n- …" } else { "" };
            paragraphs.push(format!(
                "Refined by:{}{rest}",
                node.below.iter().take(MOST_NAMES).map(way).collect::<String>()
            ));
        }
        let mut served: Vec<NodeId> =
            node.above.iter().flat_map(|&way| model.nodes[way].above.clone()).collect();
        served.sort_unstable();
        served.dedup();
        paragraphs.extend((!served.is_empty()).then(|| format!("Serves {}", names(&served))));
        paragraphs
    }

    /// The body of the node that is declared at a span, as written.
    fn properties(&self, name: Span) -> Vec<String> {
        let body: &[Property] = match self.statement_at(name).map(|statement| &statement.kind) {
            Some(StatementKind::Element(element)) => &element.body,
            Some(StatementKind::Refines { ways, .. }) => ways
                .iter()
                .find(|way| way.label.as_ref().map(Given::span) == Some(name))
                .map_or(&[], |way| &way.body),
            _ => &[],
        };
        let spans = body.iter().map(|property| match *property {
            Property::Set { attribute, satisfied, denied } => {
                attribute.to(self.tree(name.file)[denied.unwrap_or(satisfied)].span)
            }
            Property::Prerequisite { span, .. } => span,
        });
        spans
            .map(|span| clipped(one_line(self.sources().text(span)).trim_end_matches(';'), 80))
            .collect()
    }

    /// The `///` lines just before the declaration of a name.
    fn doc_comment(&self, name: Option<Span>, markup: Markup) -> String {
        let Some((name, statement)) = name.and_then(|name| Some((name, self.statement_at(name)?)))
        else {
            return String::new();
        };
        let mut start = if matches!(statement.kind, StatementKind::Refines { .. }) {
            name.before()
        } else {
            statement.span.before()
        };
        let comments = &self.tree(name.file).comments;
        let mut lines = Vec::new();
        for &comment in
            comments[..comments.partition_point(|comment| comment.end <= start.start)].iter().rev()
        {
            match self.sources().text(comment).strip_prefix("///") {
                Some(line) if self.sources().text(comment.after().to(start)).trim().is_empty() => {
                    lines.push(markup.text(line.trim()))
                }
                _ => break,
            }
            start = comment.before();
        }
        lines.reverse();
        lines.join("\n")
    }
}

fn reason(results: &Results, node: NodeId, satisfied: bool, markup: Markup) -> String {
    let other = if satisfied { "Without it" } else { "With it" };
    match results.flip(node) {
        Some(Flip::Forced(rules)) if rules.is_empty() => {
            ": forced. Hover again to see by which lines.".into()
        }
        Some(Flip::Forced(rules)) => {
            format!(
                ": forced by {}",
                markup.text(&spelling::unquoted(&abridged(rules, MOST_NAMES)))
            )
        }
        Some(Flip::Tie) => format!(": a tie. {other}, a realization is just as good."),
        Some(Flip::Costs(price)) => {
            format!(": a matter of cost. {other}, at best: {}", markup.strong(price))
        }
        Some(Flip::TradeOff(price)) => {
            format!(
                ": a trade-off. {other}, a realization is optimal too: {}",
                markup.strong(price)
            )
        }
        None if results.lacks_reason(node) => {
            ". The price of the other choice is being worked out: hover again.".into()
        }
        Some(Flip::Unknown) | None => String::new(),
    }
}
