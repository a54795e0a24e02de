//! Results side by side: the objectives and totals, then the elements that differ.
//!
//! A [`Comparison`] keeps a `summary` of each column, lays them out as a `matrix`, and writes that as
//! `text`, Markdown or HTML.

mod markup;
mod matrix;
mod summary;
mod text;

use self::summary::Summary;
use super::Subject;
use super::steps::Elements;
use crate::model::tracks::{Track, Tracks};
use crate::model::{Model, ScenarioId};
use crate::reason::Outcome;

/// What people read for the scenario that has no name.
pub const TOP_LEVEL: &str = "top level";
/// The most elements that a web page lists.
pub const PAGE_ROWS: usize = 500;

/// Columns that are added one at a time. All must be settings of one model, whatever their constants.
pub struct Comparison<'m> {
    tracks: Tracks<'m>,
    /// The leaves and requirements. The goals between follow from those.
    elements: Vec<Element>,
    columns: Vec<Summary>,
    /// The constant whose values head the columns.
    constant: Option<String>,
}

struct Element {
    track: Track,
    caption: String,
}

impl<'m> Comparison<'m> {
    /// One without a column.
    pub fn new(model: &'m Model) -> Self {
        let tracks = Tracks::new(model);
        let telling = Elements::new(model, &tracks).all.into_iter().filter(|each| each.is_telling);
        let elements = telling
            .map(|each| Element { track: each.track.clone(), caption: each.caption })
            .collect();
        Self { tracks, elements, columns: Vec::new(), constant: None }
    }

    /// Adds a column under the name of its scenario.
    pub fn add_scenario(&mut self, subject: Subject, outcome: &Outcome) {
        let summary = Summary::new(self, subject, outcome);
        self.columns.push(Summary { scenario: Some(scenario_heading(subject)), ..summary });
    }

    /// Adds a column for a value of a constant. It joins the one before, if that has the same plan.
    pub fn add_value(&mut self, constant: &str, value: &str, subject: Subject, outcome: &Outcome) {
        self.constant = Some(constant.into());
        let is_named = subject.setting.scenario != ScenarioId::TOP_LEVEL;
        let summary = Summary {
            scenario: is_named.then(|| scenario_heading(subject)),
            values: vec![value.into()],
            ..Summary::new(self, subject, outcome)
        };
        match self.columns.last_mut() {
            Some(last) if last.has_plan_of(&summary) => last.join(summary),
            _ => self.columns.push(summary),
        }
    }
}

fn scenario_heading(subject: Subject) -> String {
    match subject.setting.scenario {
        ScenarioId::TOP_LEVEL => TOP_LEVEL.into(),
        named => subject.setting.model.scenarios[named].name.clone(),
    }
}
