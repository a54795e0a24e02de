//! Checks a model as it is written, and then once more for each scope that has a `set`.
//!
//! The first run finds every mistake of name and type. So each later one is the model written out
//! with other constants, and can fail only by what a `set` causes.

use super::size::Size;
use super::{Checker, Program, Run};
use crate::diagnostic::{Code, Diagnostic, has_errors};
use crate::limits;
use crate::model::{ScenarioId, Variants};
use crate::source::Span;
use crate::words::grouped;

/// The models, and the diagnostics with those that were `found` before.
pub fn check_each(program: &Program, found: Vec<Diagnostic>) -> (Variants, Vec<Diagnostic>) {
    let Run { model, mut diagnostics, size, first_sets } = Checker::new(program, None, found).run();
    let mut variants = Variants { top_level: model, ..Variants::default() };
    if has_errors(&diagnostics) {
        return (variants, diagnostics);
    }
    let in_scenarios = first_sets.iter().filter(|(id, _)| **id != ScenarioId::TOP_LEVEL);
    // Each variant holds the whole model, with all its scenarios.
    let each = size.plus(Size { nodes: variants.scenarios.len(), ..Size::default() });
    let too_many =
        (1..).zip(in_scenarios).find_map(|(count, (_, &set))| too_many(each, count, set));
    if let Some(error) = too_many {
        diagnostics.push(error);
        return (variants, diagnostics);
    }
    for scenario in first_sets.into_keys() {
        let Run { mut model, diagnostics: found, .. } =
            Checker::new(program, Some(scenario), Vec::new()).run();
        let errors = found.into_iter().filter(Diagnostic::is_error);
        if scenario == ScenarioId::TOP_LEVEL {
            diagnostics.extend(errors);
            model.references = std::mem::take(&mut variants.top_level.references);
            variants.top_level = model;
        } else {
            let name = &model.scenarios[scenario].name;
            diagnostics
                .extend(errors.map(|error| error.note(format!("this is in scenario `{name}`"))));
            model.references = Vec::new();
            variants.of_scenarios.insert(scenario, model);
        }
    }
    (variants, diagnostics)
}

/// The error if so many scenarios with a `set` are past a limit.
fn too_many(each: Size, count: usize, set: Span) -> Option<Diagnostic> {
    if count > limits::SCENARIOS_WITH_SET {
        let limit = grouped(limits::SCENARIOS_WITH_SET);
        let message = format!("the model is over the limit of {limit} scenarios with a `set`");
        return Some(Diagnostic::at(Code::ModelTooLarge, set, message));
    }
    let cause = "with a copy for each scenario that has a `set`";
    each.times(count + 1).ensure_within_limits(set, cause).err()
}
