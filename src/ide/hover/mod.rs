//! What a name is, and what the solver says of it.

mod families;
mod nodes;
mod tables;

use super::names::Target;
use super::results::Results;
use super::{Analysis, point};
use crate::check::Function;
use crate::ide::markup::Markup;
use crate::model::{Meaning, NodeId, Predefined, Request, Role, ScenarioId, SymbolId, Term};
use crate::source::{FileId, Span};
use crate::syntax::token::Kind;
use crate::syntax::tree::{Statement, StatementKind};
use crate::syntax::{Lexer, one_line, spelling};
use crate::words::abridged;
use crate::words::clipped;

/// The most items of a list in running text.
const MOST_NAMES: usize = 8;

/// All that one hover draws on.
struct Hover<'a> {
    analysis: &'a Analysis,
    results: &'a Results,
    /// The scenario that the user has chosen.
    scenario: ScenarioId,
    markup: Markup,
}

impl Analysis {
    /// The word at an offset, and what to say of it.
    pub fn hover(
        &self,
        results: &Results,
        choices: &Request,
        offset: u32,
        markup: Markup,
    ) -> Option<(Span, String)> {
        let hover = Hover { analysis: self, results, scenario: self.chosen(choices), markup };
        let (span, mut paragraphs) = match self.target_at(offset) {
            Some((span, target)) => (span, hover.about(span, target)),
            None => hover.about_call(offset).or_else(|| hover.about_line(offset))?,
        };
        paragraphs.retain(|paragraph| !paragraph.is_empty());
        (!paragraphs.is_empty()).then(|| (span, paragraphs.join("\n\n")))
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
}

impl Hover<'_> {
    fn about(&self, word: Span, target: Target) -> Vec<String> {
        match target {
            Target::Symbol(symbol) if self.analysis.stands_for_several(word) => {
                self.about_family(symbol)
            }
            Target::Symbol(symbol) => self.about_symbol(symbol),
            Target::Scenario(scenario) => self.about_scenario(scenario),
            Target::Stage(stage) => self.about_stage(stage).unwrap_or_default(),
            Target::Variable(name) => self.about_rounds(name.start),
            Target::Column(heading) => self.about_column(word, heading).unwrap_or_default(),
        }
    }

    fn about_call(&self, offset: u32) -> Option<(Span, Vec<String>)> {
        let text = self.analysis.text();
        let token = Lexer::new(FileId::ROOT, text)
            .find(|token| token.span.end > offset)
            .filter(|token| token.span.touches(point(offset)))?;
        let is_call = matches!(token.kind, Kind::Name | Kind::Requires | Kind::Causes)
            && text[token.span.range().end..].starts_with('(');
        let function = Function::named(&text[token.span.range()]).filter(|_| is_call)?;
        let heading = self.markup.code(&function.signature());
        Some((token.span, vec![heading, self.markup.own(function.meaning)]))
    }

    fn about_scenario(&self, id: ScenarioId) -> Vec<String> {
        let scenario = &self.analysis.model().scenarios[id];
        let heading = self.markup.code(&format!("scenario {}", spelling::written(&scenario.name)));
        let about = scenario.title.iter().chain(self.results.summaries.get(&id));
        let mut paragraphs = vec![heading, self.doc_comment(scenario.span)];
        paragraphs.extend(about.map(|text| self.markup.text(text)));
        paragraphs
    }

    /// A stage's place among the others, and the tasks that are finished in it.
    fn about_stage(&self, stage: usize) -> Option<Vec<String>> {
        let model = self.analysis.model();
        let stages = model.own_stages.as_ref()?;
        let name = spelling::written(&stages.names[stage].name);
        let heading = self.markup.code(&format!("stage {name}"));
        let is_finished_here = |&task: &NodeId| {
            stages.states(task).position(|state| self.state_of(state) == Some(true)) == Some(stage)
        };
        let tasks = model.with_role(Role::Task).filter(is_finished_here);
        let tasks = abridged(tasks.map(|task| self.markup.text(&model.label(task))), MOST_NAMES);
        let finished = if tasks.is_empty() { tasks } else { format!("Finishes {tasks}") };
        Some(vec![heading, format!("Stage {} of {}", stage + 1, stages.names.len()), finished])
    }

    fn about_symbol(&self, id: SymbolId) -> Vec<String> {
        let analysis = self.analysis;
        let model = analysis.model();
        let symbol = &model.symbols[id];
        let meaning = Predefined::ALL
            .iter()
            .find(|entry| symbol.span.is_none() && *symbol.name == *entry.1)
            .map(|entry| entry.2);
        let statement = symbol
            .span
            .and_then(|span| analysis.innermost(span))
            .filter(|statement| statement.as_for().is_none())
            .filter(|_| !matches!(symbol.meaning, Meaning::Node(_)));
        let heading = match statement {
            Some(statement) => clipped(&one_line(analysis.sources().text(statement.span)), 200),
            None => format!("{} {}", analysis.noun(id), model.symbol_name(id)),
        };
        let title = symbol.title.as_deref().filter(|_| statement.is_none()).or(meaning);
        let mut paragraphs =
            vec![self.markup.code(&heading), self.markup.text(title.unwrap_or_default())];
        match symbol.meaning {
            Meaning::Node(node) => paragraphs.extend(self.about_node(node)),
            _ => paragraphs.extend([self.doc_comment(symbol.span), self.value(id)]),
        }
        paragraphs
    }

    /// A constant needs no realization, and says so if the scenario has changed it.
    fn value(&self, symbol: SymbolId) -> String {
        let constant = self.constant(symbol, self.scenario);
        let usual = self.constant(symbol, ScenarioId::TOP_LEVEL);
        let solved =
            self.results.shown.as_ref().and_then(|shown| self.analysis.value_of(shown, symbol));
        let Some(value) = solved.or(constant.as_deref()) else { return String::new() };
        let value = format!("= {}", self.markup.strong(value));
        match usual {
            Some(usual) if constant.is_some_and(|constant| constant != usual) => {
                let scenario = &self.analysis.model().scenarios[self.scenario].name;
                value
                    + &self.markup.text(&format!(" in {scenario}, and {usual} without a scenario"))
            }
            _ => value,
        }
    }

    /// No `set` is in force in a model with errors, so that has no constants to tell.
    fn constant(&self, symbol: SymbolId, scenario: ScenarioId) -> Option<String> {
        let model = self.analysis.checked.valid()?.under(scenario);
        match &model.terms[model.symbols[symbol].term?] {
            Term::Number(number) => Some(clipped(&number.to_string(), 60)),
            Term::Bool(truth) => Some(truth.to_string()),
            _ => None,
        }
    }

    /// The `///` lines just before the declaration of a name.
    fn doc_comment(&self, name: Option<Span>) -> String {
        let Some(name) = name else { return String::new() };
        let start = match self.analysis.innermost(name) {
            None => return String::new(),
            Some(Statement { kind: StatementKind::Refines { .. }, .. }) => name.start,
            Some(statement) => statement.span.start,
        };
        let text = &self.analysis.sources()[name.file].text;
        let lines = self.analysis.tree(name.file).doc_before(start, text);
        Vec::from_iter(lines.into_iter().map(|line| self.markup.text(line))).join("\n")
    }
}
