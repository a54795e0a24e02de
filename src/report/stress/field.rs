//! What `stress` adds to the document.

use serde::Serialize;

use super::off;
use crate::engine::{Proof, Why};
use crate::model::display_name;
use crate::reason::Status;
use crate::reason::stress::{Breach, Error, Rival, Stress};
use crate::report::Subject;
use crate::report::document::{ConflictMember, Realization};

/// The document's `stress`.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Field {
    holds: Option<bool>,
    broken: Vec<Broken>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    untested: Vec<ConflictMember>,
    /// `None` if it is unbounded, or not known.
    regret: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    proof: Option<Proof>,
    #[serde(skip_serializing_if = "Option::is_none")]
    regret_status: Option<Status>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reached: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bound: Option<String>,
    #[serde(flatten)]
    rival: Option<RivalFields>,
}

#[derive(Serialize)]
struct Broken {
    #[serde(flatten)]
    rule: ConflictMember,
    estimates: Vec<Estimate>,
}

#[derive(Serialize)]
struct RivalFields {
    rival: Realization,
    estimates: Vec<Estimate>,
    deciding: usize,
}

#[derive(Serialize)]
struct Estimate {
    name: String,
    attribute: String,
    written: String,
    value: String,
    error: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    effect: Option<String>,
}

impl Subject<'_> {
    /// Whether the plan holds, its regret, and the errors behind both.
    pub fn stress_field(&self, Stress { holding, regret }: &Stress) -> Field {
        let open = regret.open.as_ref();
        let broken = |breach: &Breach| Broken {
            rule: self.member(&breach.rule),
            estimates: self.estimate_fields(&breach.errors),
        };
        let rival = |rival: &Rival| RivalFields {
            rival: self.realization(&rival.realization),
            estimates: self.estimate_fields(&rival.errors),
            deciding: rival.deciding,
        };
        let bound = open.filter(|_| regret.is_stopped()).and_then(|open| open.bound.as_ref());
        Field {
            holds: holding.holds(),
            broken: holding.broken.iter().map(broken).collect(),
            untested: self.members(&holding.untested),
            regret: regret.worst().map(ToString::to_string),
            proof: (!regret.is_stopped()).then_some(regret.proof),
            regret_status: open.map(|open| match open.why {
                Why::Unbounded => Status::Unbounded,
                Why::Unattained => Status::Unattained,
                Why::Stopped => Status::Unknown,
            }),
            reached: open.map(|_| regret.reached.to_string()),
            bound: bound.map(ToString::to_string),
            rival: regret.rival.as_ref().map(rival),
        }
    }

    fn estimate_fields(&self, errors: &[Error]) -> Vec<Estimate> {
        let model = self.setting.model;
        let field = |error: &Error| Estimate {
            name: model.name(error.node).into_owned(),
            attribute: display_name(&model.symbols[error.attribute].name).into_owned(),
            written: error.satisfied.to_string(),
            value: off(&error.satisfied, &error.share).to_string(),
            error: error.share.to_string(),
            effect: error.effect.as_ref().map(ToString::to_string),
        };
        errors.iter().map(field).collect()
    }
}
