//! A reasoner from a model's text, for unit tests.

use super::Reasoner;
use crate::check::{Program, check};
use crate::engine::{Budget, Engine, Solver};
use crate::model::{Model, Realization, Rule, ScenarioId, Setting};
use crate::source::{Disk, Source};

/// Asks a question of the model's top level.
pub fn ask<T>(text: &str, question: impl FnOnce(&mut Reasoner, &Model) -> T) -> T {
    let checked = check(Program::load(Source::new("test.cgm", None, text), &Disk));
    let model = checked.valid().unwrap_or_else(|| panic!("{:?}", checked.diagnostics));
    let setting = Setting::of(model, ScenarioId::TOP_LEVEL, &[]);
    question(&mut Reasoner::new(&setting, &Solver::new(Engine::Auto, Budget::default())), model)
}

/// The satisfied elements, as one text.
pub fn satisfied(model: &Model, realization: &Realization) -> String {
    let elements = model.elements().filter(|&node| realization.satisfies(node));
    Vec::from_iter(elements.map(|node| model.label(node))).join(" ")
}

/// The lines of the rules, from 1.
pub fn lines(text: &str, rules: &[Rule]) -> Vec<usize> {
    let line = |rule: &Rule| text[..rule.span.unwrap().range().end].lines().count();
    rules.iter().map(line).collect()
}
