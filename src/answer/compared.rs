//! The answer about several settings of one model: a comparison.

use super::{Solved, document};
use crate::check::Alternative;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Model, ScenarioId};
use crate::reason::Status;

/// The scenarios that are to stand side by side.
#[derive(Default)]
pub struct Lineup {
    pub scenarios: Vec<ScenarioId>,
    /// The scenarios that are left out, as they need an earlier realization.
    pub unsolvable: Vec<ScenarioId>,
    /// How many more are left out, as a page has no room for them.
    pub too_many: usize,
}

/// One column of a comparison.
pub struct Compared<'a> {
    /// Its scenario, which is empty for the top level; or `budget=300`.
    pub name: &'a str,
    /// The value of the constant that is varied.
    pub value: Option<&'a Alternative>,
    pub solved: Solved<'a>,
}

/// The columns of a comparison, as the document has them.
#[derive(Default)]
pub struct Columns {
    list: Vec<document::Column>,
    is_stopped: bool,
}

impl Lineup {
    /// The most scenarios on a page.
    const MOST_ON_PAGE: usize = 50;

    /// The first scenarios that a page has room for, with one that must be among them.
    pub fn on_page(mut self, kept: ScenarioId) -> Self {
        let rest = self.scenarios.split_off(self.scenarios.len().min(Self::MOST_ON_PAGE));
        if rest.contains(&kept) {
            self.scenarios[Self::MOST_ON_PAGE - 1] = kept;
        }
        Self { too_many: rest.len(), ..self }
    }

    /// A warning for each scenario that needs an earlier realization.
    pub fn warnings(&self, model: &Model) -> Vec<Diagnostic> {
        let warning = |&id: &ScenarioId| {
            let scenario = &model.scenarios[id];
            let what =
                scenario.span.map_or("the top level".into(), |_| format!("`{}`", scenario.name));
            let message = format!("{what} is left out, as it needs an earlier realization");
            let warning = Diagnostic::new(Code::LeftOut, message)
                .help("save one with `cgm solve --json`, and pass it with `--since FILE.json`");
            scenario.span.into_iter().fold(warning, |warning, span| warning.label(span, ""))
        };
        self.unsolvable.iter().map(warning).collect()
    }
}

impl Columns {
    /// Adds what `solve` would give for a column.
    pub fn add(&mut self, Compared { name, solved, .. }: &Compared) {
        self.is_stopped |= solved.stopped;
        self.list.push(document::Column { name: (*name).into(), outcome: solved.document() });
    }

    /// The document's own status is the most that can be said of all columns together.
    pub fn fill(self, document: &mut document::Outcome) {
        let all = || self.list.iter().map(|column| &column.outcome);
        let by_rank = [Status::Optimal, Status::Unbounded, Status::Unattained];
        let best = by_rank.into_iter().find(|&status| all().any(|it| it.status == status));
        document.status = match self.is_stopped {
            true if all().all(|column| column.realizations.is_empty()) => Status::Unknown,
            true => Status::Realizable,
            false if all().any(|column| column.status == Status::Realizable) => Status::Realizable,
            false => best.unwrap_or(Status::Unrealizable),
        };
        let proof = all().filter_map(|column| column.proof).max();
        document.proof = proof.filter(|_| document.status == Status::Optimal);
        document.objectives.clone_from(&self.list[0].outcome.objectives);
        document.set_complete(all().all(|column| column.complete));
        document.columns = self.list;
    }
}
