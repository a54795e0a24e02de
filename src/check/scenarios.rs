//! Declares the scenarios, and joins each to the one that it extends.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::{Checker, Site};
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::IndexVec;
use crate::limits;
use crate::model::{InstanceId, Scenario, ScenarioId};
use crate::syntax::spelling;
use crate::words::closest;

impl Checker<'_> {
    /// Makes the top level and the named scenarios, whose statements join the claims.
    pub(super) fn declare_scenarios(&mut self) {
        self.model.scenarios.push(Scenario::default());
        let mut by_name = FxHashMap::default();
        for (index, scenario) in (1..).map(ScenarioId::new).zip(self.scopes.clone()) {
            let name = self.name(scenario.name);
            let first = *by_name.entry(name.clone()).or_insert(index);
            if first != index {
                let error = Diagnostic::at(
                    Code::DuplicateName,
                    scenario.name,
                    format!("the scenario `{name}` is declared twice"),
                );
                self.report(
                    error.label(self.scopes[first.index() - 1].name, "first declared here"),
                );
            }
            self.model.scenarios.push(Scenario {
                name: name.into_owned(),
                span: Some(scenario.name),
                title: scenario.title.map(|title| spelling::string(self.text(title))),
                parent: Some(ScenarioId::TOP_LEVEL),
                ..Scenario::default()
            });
            for statement in &scenario.body {
                let site = Site { scenario: index, ..Site::top_level(InstanceId::ROOT, statement) };
                self.write_out(site, &mut |checker, site| checker.claims.push(site));
            }
        }
        self.link_parents(&by_name);
        self.break_scenario_cycles();
    }

    fn link_parents(&mut self, by_name: &FxHashMap<Cow<str>, ScenarioId>) {
        for (index, scenario) in (1..).map(ScenarioId::new).zip(self.scopes.clone()) {
            let Some(span) = scenario.parent else { continue };
            let name = self.name(span);
            if let Some(&parent) = by_name.get(&name) {
                self.model.scenarios[index].parent = Some(parent);
            } else if !self.doubts.skipped.contains(&name) {
                let mut error = Diagnostic::at(
                    Code::UnknownName,
                    span,
                    format!("there is no scenario named `{name}`"),
                );
                let others =
                    by_name.iter().filter(|other| *other.1 != index).map(|(name, _)| &**name);
                if self.diagnostics.len() < limits::DIAGNOSTICS_SHOWN
                    && let Some(meant) = closest(&name, others)
                {
                    error = error.fix_with_guess(meant, span, spelling::written(meant));
                }
                self.report(error);
            }
        }
    }

    /// Reports each cycle, and makes its scenarios extend the top level.
    fn break_scenario_cycles(&mut self) {
        // For each scenario, the first from which it was reached.
        let mut reached_from =
            IndexVec::<ScenarioId, _>::from(vec![None; self.model.scenarios.len()]);
        for start in reached_from.indices().skip(1) {
            let mut current = start;
            while current != ScenarioId::TOP_LEVEL && reached_from[current].is_none() {
                reached_from[current] = Some(start);
                current = self.model.scenarios[current].parent.unwrap_or(ScenarioId::TOP_LEVEL);
            }
            if reached_from[current] == Some(start) {
                self.break_scenario_cycle(current);
            }
        }
    }

    fn break_scenario_cycle(&mut self, first: ScenarioId) {
        let scenarios = &mut self.model.scenarios;
        let message = format!("the scenario `{}` extends itself", scenarios[first].name);
        let mut error = Diagnostic::new(Code::ScenarioCycle, message);
        let mut current = first;
        while let Some(parent) = scenarios[current].parent.replace(ScenarioId::TOP_LEVEL)
            && parent != ScenarioId::TOP_LEVEL
        {
            let written = self.scopes[current.index() - 1];
            let step =
                format!("`{}` extends `{}`", scenarios[current].name, scenarios[parent].name);
            error = error.label(written.parent.unwrap_or(written.name), step);
            current = parent;
        }
        self.report(error);
    }
}
