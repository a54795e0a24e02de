//! Checks a model as it is written, and then once more for each scope that has a `set`.
//!
//! The first run finds every mistake of name and type. So each later one is the model written out
//! with other constants, and can fail only by what a `set` causes.

use super::{Checker, Program, Run};
use crate::diagnostic::{Diagnostic, has_errors};
use crate::model::{ScenarioId, Variants};

/// The models, and the diagnostics with those that were `found` before.
pub fn check_each(program: &Program, found: Vec<Diagnostic>) -> (Variants, Vec<Diagnostic>) {
    let Run { model, mut diagnostics, size, first_sets } = Checker::new(program, None, found).run();
    let mut variants = Variants { top_level: model, ..Variants::default() };
    if has_errors(&diagnostics) {
        return (variants, diagnostics);
    }
    let mut total = size;
    for (scenario, first_set) in first_sets {
        if scenario != ScenarioId::TOP_LEVEL {
            total = total.plus(size);
        }
        let cause = "with a copy for each scenario that has a `set`";
        if let Err(error) = total.ensure_within_limits(first_set, cause) {
            diagnostics.push(error);
            break;
        }
        let Run { mut model, diagnostics: found, .. } =
            Checker::new(program, Some(scenario), Vec::new()).run();
        diagnostics.extend(found.into_iter().filter(Diagnostic::is_error));
        if scenario == ScenarioId::TOP_LEVEL {
            model.references = std::mem::take(&mut variants.top_level.references);
            variants.top_level = model;
        } else {
            model.references = Vec::new();
            variants.of_scenarios.insert(scenario, model);
        }
    }
    (variants, diagnostics)
}
