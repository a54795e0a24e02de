//! A model as it is to be solved: one scenario with all that it inherits, and marks from outside.

use serde::{Deserialize, Serialize};

use super::{
    Claim, Earlier, Expect, InstanceId, Item, Mode, Model, NamespaceId, NodeId, Objective,
    Predefined, Preference, Rule, ScenarioId, SymbolId, TermId, Variants,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::IndexVec;
use crate::source::Span;

use crate::syntax::tree::{Expectation, Mark, Sense};

/// What the user chooses outside the text, by name.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Request {
    pub scenario: Option<String>,
    pub marks: Vec<(String, Mark)>,
    pub since: Option<Earlier>,
}

/// A mark from outside the text.
#[derive(Clone, Copy, Debug)]
pub struct GivenMark {
    pub node: NodeId,
    pub mark: Mark,
    /// Whether it was given with a stage, and so is about that alone.
    pub is_dated: bool,
}

/// All that one question to a solver is about: the model, and what is in force in it.
#[derive(Clone, Debug)]
pub struct Setting<'m> {
    /// The model with this scenario's constants.
    pub model: &'m Model,
    /// The model with those of every scenario, from which to make another setting.
    pub variants: &'m Variants,
    pub scenario: ScenarioId,
    /// The rules in force: no mark here is replaced, and none is `free`.
    pub rules: Vec<Rule>,
    /// The marks from outside, `free` too.
    pub given_marks: Vec<GivenMark>,
    pub objective: Objective,
    /// Each node's state in the earlier realization.
    pub earlier: Option<IndexVec<NodeId, bool>>,
    /// For each scenario, whether this one is it or extends it.
    pub inherits: IndexVec<ScenarioId, bool>,
}

impl<'m> Setting<'m> {
    /// Resolves a request's names. The error is the user's wrong usage.
    pub fn new(model: &'m Variants, request: &Request) -> Result<Self, Diagnostic> {
        let scenario = match &request.scenario {
            Some(name) => model.scenario_named(name)?,
            None => ScenarioId::TOP_LEVEL,
        };
        let mut marks: Vec<GivenMark> = Vec::new();
        for (name, mark) in &request.marks {
            let node = model.node_named(name)?;
            if marks.iter().any(|other| other.node == node && other.mark != *mark) {
                return Err(Diagnostic::new(
                    Code::Usage,
                    format!("`{name}` is given two different marks"),
                ));
            }
            marks.push(GivenMark { node, mark: *mark, is_dated: model.is_dated(name) });
        }
        let earlier = request.since.as_ref().map(|earlier| earlier.states(model));
        Ok(Self { earlier, ..Self::of(model, scenario, &marks) })
    }

    /// A scenario, with marks that replace its own.
    pub fn of(variants: &'m Variants, scenario: ScenarioId, marks: &[GivenMark]) -> Self {
        let model = variants.under(scenario);
        let mut inherits = IndexVec::from(vec![false; model.scenarios.len()]);
        for ancestor in model.lineage(scenario) {
            inherits[ancestor] = true;
        }

        let outside = outside_rules(model, marks).into_iter();
        let inherited = model
            .lineage(scenario)
            .flat_map(|index| model.scenarios[index].rules.iter().rev().copied());
        // The rules come last first, so the first mark that is met on a node is the one in force.
        let mut marked = model.per_node(false);
        let in_force = |rule: &Rule| match rule.mark() {
            Some((node, mark)) => !std::mem::replace(&mut marked[node], true) && mark != Mark::Free,
            None => true,
        };
        let mut rules: Vec<Rule> = outside.rev().chain(inherited).filter(in_force).collect();
        rules.reverse();

        let stated =
            model.lineage(scenario).find_map(|index| model.scenarios[index].objective.as_ref());
        let objective = model.requested_objective.as_ref().or(stated).cloned();
        let objective = objective.unwrap_or_else(|| default_objective(model));
        let given_marks = marks.to_vec();
        Self { model, variants, scenario, rules, given_marks, objective, earlier: None, inherits }
    }

    /// A scenario without any marks from outside, and with this setting's earlier realization.
    pub fn as_written(&self, scenario: ScenarioId) -> Self {
        Self { earlier: self.earlier.clone(), ..Self::of(self.variants, scenario, &[]) }
    }

    /// A scenario of some variants of this model, with this setting's marks and earlier realization.
    pub fn moved_to<'v>(&self, variants: &'v Variants, scenario: ScenarioId) -> Setting<'v> {
        Setting {
            earlier: self.earlier.clone(),
            ..Setting::of(variants, scenario, &self.given_marks)
        }
    }

    /// The scenario's name; `None` for the top level.
    pub fn name(&self) -> Option<&'m str> {
        (self.scenario != ScenarioId::TOP_LEVEL).then(|| &*self.model.scenarios[self.scenario].name)
    }

    /// The title that the scenario was declared with.
    pub fn title(&self) -> Option<&'m str> {
        self.model.scenarios[self.scenario].title.as_deref()
    }

    /// What messages call the setting: "the model", or "scenario `X`".
    pub fn noun(&self) -> String {
        self.name().map_or("the model".into(), |name| format!("scenario `{name}`"))
    }

    /// The same setting with nothing to optimize.
    pub fn without_objective(&self) -> Self {
        Self {
            objective: Objective { mode: Mode::Lex, items: Vec::new(), span: None },
            ..self.clone()
        }
    }

    /// The same setting with the objective of a model that states none.
    pub fn with_default_objective(&self) -> Self {
        Self { objective: default_objective(self.model), ..self.clone() }
    }

    /// Each node's mark.
    pub fn marks(&self) -> IndexVec<NodeId, Mark> {
        let mut marks = self.model.per_node(Mark::Free);
        for (node, mark) in self.rules.iter().filter_map(Rule::mark) {
            marks[node] = mark;
        }
        marks
    }

    /// The scenario's own preferences, and those that it inherits. Of stages, the last counts.
    pub fn preferences(&self) -> impl Iterator<Item = &'m Preference> {
        let model = self.model;
        let scenarios = model.scenarios.iter().zip(&self.inherits);
        scenarios
            .filter(|(_, inherited)| **inherited)
            .flat_map(|(scenario, _)| &scenario.preferences)
            .filter(|preference| model.is_counted(model.instances[preference.instance].namespace))
    }

    /// The scenario's own expectations. None are inherited.
    pub fn expectations(&self) -> &'m [Expect] {
        &self.model.scenarios[self.scenario].expectations
    }

    /// Whether a term has a value here: some need an earlier realization.
    pub fn defines(&self, term: TermId) -> bool {
        self.earlier.is_some() || !self.model.terms.facts(term).uses_since
    }

    /// The names that have a value here.
    pub fn values(&self) -> impl Iterator<Item = (SymbolId, TermId)> {
        self.model.values().filter(|(_, term)| self.defines(*term))
    }

    /// A node's state in the earlier realization; false if there is none.
    pub fn was_satisfied(&self, node: NodeId) -> bool {
        self.earlier.as_ref().is_some_and(|earlier| earlier[node])
    }

    /// Whether there are own stages, and an earlier realization to compare with.
    pub fn is_replanning(&self) -> bool {
        self.model.own_stages.is_some() && self.earlier.is_some()
    }

    /// Fails if a rule or the objective needs an earlier realization, and there is none.
    pub fn ensure_solvable(&self) -> Result<(), Diagnostic> {
        let rules = self.rules.iter().filter_map(|rule| Some((rule.formula()?, rule.span?)));
        let items =
            self.objective.items.iter().filter_map(|item| Some((item.term, self.objective.span?)));
        rules.chain(items).try_for_each(|(term, span)| self.ensure_defined(term, span))
    }

    /// Fails if the scenario's expectations need an earlier realization, and there is none.
    pub fn ensure_testable(&self) -> Result<(), Diagnostic> {
        self.without_objective().ensure_solvable()?;
        for expect in self.expectations() {
            match expect.claim {
                Expectation::Optimal(formula) => {
                    self.ensure_solvable()?;
                    self.ensure_defined(formula, expect.span)?;
                }
                Expectation::Always(formula) | Expectation::Possible(formula) => {
                    self.ensure_defined(formula, expect.span)?;
                }
                Expectation::Realizable | Expectation::Unrealizable => {}
            }
        }
        Ok(())
    }

    fn ensure_defined(&self, term: TermId, span: Span) -> Result<(), Diagnostic> {
        if self.defines(term) {
            return Ok(());
        }
        Err(Diagnostic::new(Code::NeedsSince, "there is no earlier realization to compare with")
            .label(span, "this uses `numChanged`, `numNewTasks` or `numMoved`")
            .help("save one with `cgm solve --json`, and pass it with `--since FILE.json`"))
    }
}

/// The rules of the marks from outside. Those that a `free` implies come first, so that any other goes over them.
fn outside_rules(model: &Model, marks: &[GivenMark]) -> Vec<Rule> {
    let rule = |node, mark, throughout| Rule {
        claim: Claim::Mark(node, mark),
        span: None,
        instance: InstanceId::ROOT,
        round: None,
        throughout,
    };
    let mut implied = Vec::new();
    let mut given = Vec::new();
    for &GivenMark { node, mark, is_dated } in marks {
        let stages = model.stages_of(node).filter(|_| !is_dated);
        if let Some(stages) = stages.filter(|_| mark == Mark::Free) {
            implied.extend(stages.states(node).map(|state| rule(state, mark, None)));
        }
        let never = stages.and_then(|stages| stages.never.get(&node).copied());
        given.push(rule(node, mark, never.filter(|_| mark == Mark::Deny)));
    }
    [implied, given].concat()
}

fn default_objective(model: &Model) -> Objective {
    use Predefined::*;
    let items = [Weight, UnsatRequirements, UnsatPrefs, SatTasks].into_iter().filter_map(|which| {
        let symbol = &model.symbols[model.namespaces[NamespaceId::ROOT].predefined(which)];
        Some(Item { name: symbol.name.to_string(), sense: Sense::Minimize, term: symbol.term? })
    });
    Objective { mode: Mode::Lex, items: items.collect(), span: None }
}
