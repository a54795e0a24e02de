//! The answer to `analyze`.

use super::{Answer, Solved, document};
use crate::model::NodeId;
use crate::reason::{Analysis, End, Status};

/// What holds of all realizations.
pub struct Analyzed<'m> {
    /// Whether there is a realization, and whether all of the analysis is settled.
    pub solved: Solved<'m>,
    pub analysis: Analysis,
    /// Whether it is about the optimal realizations. It then has no redundant rules and no ranges.
    pub is_among_optima: bool,
}

impl Answer for Analyzed<'_> {
    fn solved(&self) -> &Solved<'_> {
        &self.solved
    }

    fn fill(&self, document: &mut document::Outcome) {
        let Analysis { count, backbone, redundant, untested, ranges, .. } = &self.analysis;
        let model = self.solved.model();
        let names =
            |nodes: &[NodeId]| nodes.iter().map(|&it| model.name(it).into_owned()).collect();
        let ranges = ranges.iter().map(|range| {
            let ends = document::Range { min: end(&range.least), max: end(&range.greatest) };
            (model.symbol_name(range.attribute).into_owned(), ends)
        });
        self.solved.fill(document);
        document.analysis = Some(document::Analysis {
            count: count.as_ref().map(ToString::to_string),
            core: names(&backbone.core),
            dead: names(&backbone.dead),
            unsettled: names(&backbone.unsettled),
            redundant: model.members(redundant),
            untested_rules: *untested,
            ranges: ranges.collect(),
        });
    }
}

fn end(end: &End) -> document::End {
    let with =
        |status| document::End { status, value: None, proof: None, reached: None, bound: None };
    match end {
        End::Reached { value, proof } => document::End {
            value: Some(value.to_string()),
            proof: Some(*proof),
            ..with(Status::Optimal)
        },
        End::Approached(bound) => {
            document::End { value: Some(bound.to_string()), ..with(Status::Unattained) }
        }
        End::Unbounded => with(Status::Unbounded),
        End::Between { reached, bound } => document::End {
            reached: Some(reached.to_string()),
            bound: bound.as_ref().map(ToString::to_string),
            ..with(Status::Unknown)
        },
    }
}
