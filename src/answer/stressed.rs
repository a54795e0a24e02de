//! The answer to `stress`.

use super::solved::status_of;
use super::{Answer, Plan, Solved, document};
use crate::diagnostic::Diagnostic;
use crate::model::{Model, display_name};
use crate::reason::stress::{Breach, Error, Margin, Rival, Stress};

/// Whether the best realization survives wrong estimates.
pub struct Stressed<'m> {
    /// Under the estimates as written. Its `stopped` covers the stress too.
    pub solved: Solved<'m>,
    pub margins: Vec<Margin>,
    /// `None` without a proved optimum.
    pub stress: Option<Stress>,
    pub warnings: Vec<Diagnostic>,
}

impl Answer for Stressed<'_> {
    fn solved(&self) -> &Solved<'_> {
        &self.solved
    }

    fn fill(&self, document: &mut document::Outcome) {
        self.solved.fill(document);
        document.stress = self.stress.as_ref().map(|stress| self.document(stress));
    }

    fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

impl Stressed<'_> {
    fn document(&self, Stress { holding, regret }: &Stress) -> document::Stress {
        let model = self.solved.model();
        let estimates = |errors: &[Error]| errors.iter().map(|it| estimate(model, it)).collect();
        let broken = |breach: &Breach| document::Broken {
            rule: model.cite(&breach.rule).member(),
            estimates: estimates(&breach.errors),
        };
        let rival = |rival: &Rival| document::Rival {
            realization: Plan::new(&self.solved.setting, &rival.realization).document(),
            estimates: estimates(&rival.errors),
            deciding: rival.deciding,
        };
        let open = regret.open.as_ref();
        let bound = open.filter(|_| regret.is_stopped()).and_then(|open| open.bound.as_ref());
        document::Stress {
            holds: holding.holds(),
            broken: holding.broken.iter().map(broken).collect(),
            untested: model.members(&holding.untested),
            regret: regret.worst().map(ToString::to_string),
            proof: (!regret.is_stopped()).then_some(regret.proof),
            regret_status: open.map(status_of),
            reached: open.map(|_| regret.reached.to_string()),
            bound: bound.map(ToString::to_string),
            rival: regret.rival.as_ref().map(rival),
        }
    }
}

fn estimate(model: &Model, error: &Error) -> document::Estimate {
    document::Estimate {
        name: model.name(error.node).into_owned(),
        attribute: display_name(&model.symbols[error.attribute].name).into_owned(),
        written: error.satisfied.to_string(),
        value: error.off(&error.satisfied).to_string(),
        error: error.share.to_string(),
        effect: error.effect.as_ref().map(ToString::to_string),
    }
}
