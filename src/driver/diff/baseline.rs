//! The old version under the new objective, so that an edit of the objective neither hides a
//! worsening nor fakes one. Each name in it means what the old version says that it means.

use super::versions::Version;
use crate::answer::Baseline;
use crate::driver::{Aim, Driver};
use crate::model::Request;
use crate::syntax::canonical::Printer;
use crate::syntax::one_line;
use crate::syntax::tree::{Statement, StatementKind};

/// `request` is the one behind the old driver.
pub fn of<'m>(
    version: &'m Version,
    old: &Driver<'m>,
    new: &Driver,
    request: &Request,
) -> Baseline<Driver<'m>> {
    let facts = |(printer, statement): (Printer, &Statement)| printer.facts(statement);
    if stated_objective(old).map(facts) == stated_objective(new).map(facts) {
        return Baseline::Same;
    }
    let Some((printer, &Statement { kind: StatementKind::Objective { sense, value }, .. })) =
        stated_objective(new)
    else {
        return Baseline::Rejudged(old.about(old.setting.with_default_objective()));
    };
    let expression = one_line(&printer.text[printer.tree[value].span.range()]);
    let rechecked = version.with_objective(Aim { sense, expression });
    if let Some(error) = rechecked.diagnostics.iter().find(|found| found.is_error()) {
        return Baseline::Inexpressible(error.message.clone());
    }
    let driver = Driver::new(rechecked, request, old.solver.clone());
    match driver.and_then(|driver| driver.ensure_solvable().map(|()| driver)) {
        Ok(driver) => Baseline::Rejudged(driver),
        Err(refusal) => Baseline::Inexpressible(refusal.errors[0].message.clone()),
    }
}

/// The statement of the objective in force, and its file; `None` for the default objective.
fn stated_objective<'m>(driver: &Driver<'m>) -> Option<(Printer<'m>, &'m Statement)> {
    let span = driver.setting.objective.span?;
    let program = &driver.checked.program;
    let tree = &program.files[span.file].tree;
    Some((Printer::new(&program.sources[span.file].text, tree), tree.innermost(span)?))
}
