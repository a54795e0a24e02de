//! A model as it is to be solved: one scenario with all that it inherits, and marks from outside.

use serde::{Deserialize, Serialize};

use super::{
    Claim, InstanceId, Item, Mode, Model, NamespaceId, NodeId, Objective, Predefined, Preference,
    Rule, ScenarioId, TermId,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::IndexVec;
use crate::source::Span;
use crate::syntax::spelling;
use crate::syntax::tree::{Expectation, Mark, Sense};
use crate::words::{abridged, closest};

/// What the user chooses outside the text, by name.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Request {
    pub scenario: Option<String>,
    pub marks: Vec<(String, Mark)>,
    /// The satisfied nodes of the earlier realization.
    pub since: Option<Vec<String>>,
}

#[derive(Clone, Debug)]
pub struct Setting<'m> {
    pub model: &'m Model,
    pub scenario: ScenarioId,
    /// The rules in force: no mark here is replaced, and none is `free`.
    pub rules: Vec<Rule>,
    pub objective: Objective,
    /// Each node's state in the earlier realization.
    pub earlier: Option<IndexVec<NodeId, bool>>,
    /// For each scenario, whether this one is it or extends it.
    pub inherits: IndexVec<ScenarioId, bool>,
}

impl<'m> Setting<'m> {
    /// Resolves a request's names. The error is the user's wrong usage.
    pub fn new(model: &'m Model, request: &Request) -> Result<Self, Diagnostic> {
        let scenario = request
            .scenario
            .as_ref()
            .map_or(Ok(ScenarioId::TOP_LEVEL), |name| model.scenario_named(name))?;
        let mut marks: Vec<(NodeId, Mark)> = Vec::new();
        for (name, mark) in &request.marks {
            let node = model.node_named(name)?;
            if marks.iter().any(|other| other.0 == node && other.1 != *mark) {
                return Err(Diagnostic::new(
                    Code::Usage,
                    format!("`{name}` is given two different marks"),
                ));
            }
            marks.push((node, *mark));
        }
        let earlier = request.since.as_ref().map(|names| {
            let mut earlier = model.per_node(false);
            names
                .iter()
                .filter_map(|name| model.find_node(name))
                .for_each(|node| earlier[node] = true);
            earlier
        });
        Ok(Self { earlier, ..Self::of(model, scenario, &marks) })
    }

    /// A scenario, with marks that replace its own.
    pub fn of(model: &'m Model, scenario: ScenarioId, marks: &[(NodeId, Mark)]) -> Self {
        let lineage =
            || std::iter::successors(Some(scenario), |&index| model.scenarios[index].parent);
        let mut inherits = IndexVec::from(vec![false; model.scenarios.len()]);
        lineage().for_each(|index| inherits[index] = true);

        let outside = marks.iter().map(|&(node, mark)| Rule {
            claim: Claim::Mark(node, mark),
            span: None,
            instance: InstanceId::ROOT,
        });
        let inherited =
            lineage().flat_map(|index| model.scenarios[index].rules.iter().rev().copied());
        let mut marked = model.per_node(false);
        let in_force = |rule: &Rule| match rule.mark() {
            Some((node, mark)) => !std::mem::replace(&mut marked[node], true) && mark != Mark::Free,
            None => true,
        };
        let mut rules: Vec<Rule> = outside.rev().chain(inherited).filter(in_force).collect();
        rules.reverse();

        let stated = lineage().find_map(|index| model.scenarios[index].objective.as_ref());
        let objective = model.requested_objective.as_ref().or(stated).cloned();
        let objective = objective.unwrap_or_else(|| default_objective(model));
        Self { model, scenario, rules, objective, earlier: None, inherits }
    }

    /// The same setting with nothing to optimize.
    pub fn without_objective(&self) -> Self {
        Self {
            objective: Objective { mode: Mode::Lex, items: Vec::new(), span: None },
            ..self.clone()
        }
    }

    /// Each node's mark.
    pub fn marks(&self) -> IndexVec<NodeId, Mark> {
        let mut marks = self.model.per_node(Mark::Free);
        self.rules.iter().filter_map(Rule::mark).for_each(|(node, mark)| marks[node] = mark);
        marks
    }

    pub fn preferences(&self) -> impl Iterator<Item = &'m Preference> {
        let scenarios = self.model.scenarios.iter().zip(&self.inherits);
        scenarios
            .filter(|(_, inherited)| **inherited)
            .flat_map(|(scenario, _)| &scenario.preferences)
    }

    /// Whether a term has a value here: some need an earlier realization.
    pub fn defines(&self, term: TermId) -> bool {
        self.earlier.is_some() || !self.model.terms.facts(term).uses_since
    }

    pub fn was_satisfied(&self, node: NodeId) -> bool {
        self.earlier.as_ref().is_some_and(|earlier| earlier[node])
    }

    /// Fails if a rule or the objective needs an earlier realization, and there is none.
    pub fn ensure_solvable(&self) -> Result<(), Diagnostic> {
        let rules = self.rules.iter().filter_map(|rule| Some((rule.formula()?, rule.span?)));
        let items =
            self.objective.items.iter().filter_map(|item| Some((item.term, self.objective.span?)));
        rules.chain(items).try_for_each(|(term, span)| self.ensure_defined(term, span))
    }

    /// Likewise for all that the scenario's expectations need.
    pub fn ensure_testable(&self) -> Result<(), Diagnostic> {
        self.without_objective().ensure_solvable()?;
        self.model.scenarios[self.scenario].expectations.iter().try_for_each(|expect| match expect
            .claim
        {
            Expectation::Optimal(formula) => {
                self.ensure_solvable().and(self.ensure_defined(formula, expect.span))
            }
            Expectation::Always(formula) | Expectation::Possible(formula) => {
                self.ensure_defined(formula, expect.span)
            }
            Expectation::Realizable | Expectation::Unrealizable => Ok(()),
        })
    }

    fn ensure_defined(&self, term: TermId, span: Span) -> Result<(), Diagnostic> {
        if self.defines(term) {
            return Ok(());
        }
        Err(Diagnostic::new(Code::NeedsSince, "there is no earlier realization to compare with")
            .label(span, "this uses `numChanged` or `numNewTasks`")
            .help("save one with `cgm solve --json`, and pass it with `--since FILE.json`"))
    }
}

fn default_objective(model: &Model) -> Objective {
    use Predefined::*;
    let items = [Weight, UnsatRequirements, UnsatPrefs, SatTasks].into_iter().filter_map(|which| {
        let symbol = &model.symbols[model.namespaces[NamespaceId::ROOT].predefined(which)];
        Some(Item { name: symbol.name.to_string(), sense: Sense::Minimize, term: symbol.term? })
    });
    Objective { mode: Mode::Lex, items: items.collect(), span: None }
}

impl Model {
    /// The node that the user named from outside the text. Backticks may be left out, unless
    /// that leaves several nodes.
    pub fn node_named(&self, name: &str) -> Result<NodeId, Diagnostic> {
        if let Some(node) = self.find_node(name) {
            return Ok(node);
        }
        let wanted = spelling::normal(&spelling::unquoted(name));
        let named = || self.nodes_where(|node| node.symbol.is_some());
        let alike: Vec<NodeId> = named().filter(|&node| self.label(node) == wanted).collect();
        match alike[..] {
            [] => Err(no_such_node(&wanted, named().map(|node| self.label(node)).collect())),
            [only] => Ok(only),
            _ => {
                let names = abridged(alike.iter().map(|&node| self.name(node)), 10);
                Err(Diagnostic::new(Code::Usage, format!("`{wanted}` could mean several nodes"))
                    .help(format!("write one of these, with its backticks: {names}")))
            }
        }
    }

    pub fn scenario_named(&self, name: &str) -> Result<ScenarioId, Diagnostic> {
        let wanted = spelling::normal(name.trim_matches('`'));
        let names = || self.scenarios.iter().skip(1).map(|scenario| scenario.name.as_str());
        names().position(|name| name == wanted).map(|index| ScenarioId::new(index + 1)).ok_or_else(
            || {
                let error =
                    Diagnostic::new(Code::Usage, format!("there is no scenario named `{name}`"));
                match names().next() {
                    Some(_) => error.help(format!("the scenarios are {}", abridged(names(), 10))),
                    None => error.note("there are no scenarios"),
                }
            },
        )
    }
}

fn no_such_node(wanted: &str, labels: Vec<String>) -> Diagnostic {
    let message = format!("there is no element or refinement named `{wanted}`");
    let error = Diagnostic::new(Code::Usage, message);
    let labels = || labels.iter().map(String::as_str);
    let ending = format!(".{wanted}");
    let in_copy = labels().find(|label| label.ends_with(&ending));
    match in_copy.or_else(|| closest(wanted, labels())) {
        Some(meant) => error.help_with_guess(meant),
        None if wanted.contains(',') => {
            error.help("give one name at a time, and repeat the option")
        }
        None => error,
    }
}
