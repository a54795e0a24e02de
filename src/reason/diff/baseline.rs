//! The old version under the new objective, so that an edit of the objective neither hides a
//! worsening nor fakes one. Each name in it means what the old version says that it means.

use super::Version;
use crate::check::{Checked, Program, check};
use crate::model::{Request, Setting};
use crate::syntax::canonical::Printer;
use crate::syntax::one_line;
use crate::syntax::tree::{Statement, StatementKind};

/// What the new optimum is measured against.
pub enum Baseline<'a> {
    /// The objective has not changed, so the old optimum serves.
    Same,
    Rejudged(Setting<'a>),
    /// The old version cannot express the new objective, for this reason.
    Inexpressible(String),
}

impl<'a> Baseline<'a> {
    /// The old version, loaded afresh and checked with the new objective. `None` if that has not
    /// changed, or is the default one, which every model has.
    pub fn recheck(old: Version, new: Version, load: impl FnOnce() -> Program) -> Option<Checked> {
        let (printer, statement) = stated_objective(new).filter(|_| !have_one_aim(old, new))?;
        let StatementKind::Objective { sense, value } = statement.kind else { return None };
        let mut program = load();
        program
            .request_objective(sense, &one_line(&printer.text[printer.tree[value].span.range()]));
        Some(check(program))
    }

    /// Takes what [`Self::recheck`] gave, and the request behind the old setting.
    pub fn new(
        old: Version<'a>,
        new: Version,
        rechecked: Option<&'a Checked>,
        request: &Request,
    ) -> Self {
        let Some(rechecked) = rechecked else {
            if have_one_aim(old, new) {
                return Self::Same;
            }
            return Self::Rejudged(old.setting.with_default_objective());
        };
        if let Some(error) = rechecked.diagnostics.iter().find(|found| found.is_error()) {
            return Self::Inexpressible(error.message.clone());
        }
        Setting::new(&rechecked.model, request)
            .and_then(|setting| setting.ensure_solvable().map(|()| setting))
            .map_or_else(|error| Self::Inexpressible(error.message), Self::Rejudged)
    }

    /// The setting that is to be solved besides the two versions.
    pub fn setting(&self) -> Option<&Setting<'a>> {
        match self {
            Self::Rejudged(setting) => Some(setting),
            Self::Same | Self::Inexpressible(_) => None,
        }
    }
}

/// Whether the objectives differ in layout at most.
fn have_one_aim(old: Version, new: Version) -> bool {
    let facts = |(printer, statement): (Printer, &Statement)| printer.facts(statement);
    stated_objective(old).map(facts) == stated_objective(new).map(facts)
}

/// The statement of the objective in force, and its file; `None` for the default objective.
fn stated_objective(version: Version<'_>) -> Option<(Printer<'_>, &Statement)> {
    let span = version.setting.objective.span?;
    let program = &version.checked.program;
    let tree = &program.files[span.file].tree;
    let outer = tree.statements.iter();
    let mut statements = outer.flat_map(|outer| [outer].into_iter().chain(outer.kind.block()));
    let statement = statements.find(|statement| statement.span == span)?;
    Some((Printer::new(&program.sources[span.file].text, tree), statement))
}
