//! A scenario or a mark may name what only one version has.

use crate::check::Checked;
use crate::cli::run::{Exit, Run};
use crate::model::{Model, Request, ScenarioId};

/// The options for one version, "old" or "new", without what only the other has, and a note on each
/// such thing. What neither has stays, and so is an error.
pub fn fitted(
    run: &mut Run,
    own: &Checked,
    other: &Checked,
    age: &str,
    notes: &mut Vec<String>,
) -> Result<Request, Exit> {
    let mut request = run.request(own)?;
    if let Some(name) = request.scenario.clone()
        && own.model.scenario_named(&name).is_err()
        && let Ok(scenario) = other.model.scenario_named(&name)
    {
        request.scenario = shared_ancestor(&own.model, &other.model, scenario);
        let instead = request.scenario.as_ref();
        let instead = instead.map_or("top level".into(), |name| format!("scenario {name}"));
        notes.push(format!("The {age} version has no scenario {name}, so its {instead} is used."));
    }
    request.marks.retain(|(name, mark)| {
        let is_foreign =
            own.model.node_named(name).is_err() && other.model.node_named(name).is_ok();
        if is_foreign {
            notes.push(not_applied(age, name, mark.as_str()));
        }
        !is_foreign
    });
    Ok(request)
}

/// The note on an option that one version goes without.
pub fn not_applied(age: &str, name: &str, option: &str) -> String {
    format!("The {age} version has no {name}, so --{option} applies only to the other.")
}

/// The nearest scenario that one of the other version extends, and that this version has too.
fn shared_ancestor(own: &Model, other: &Model, scenario: ScenarioId) -> Option<String> {
    let mut names = other.lineage(scenario).map(|id| &other.scenarios[id].name);
    names.find(|name| own.scenario_named(name).is_ok()).cloned()
}
