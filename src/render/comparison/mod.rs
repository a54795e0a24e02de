//! Results side by side: the objectives, totals and binding limits, then the elements that differ.
//!
//! A [`Comparison`] keeps a `summary` of each column, and lays those out as a `matrix`.

mod matrix;
mod summary;

use self::summary::Summary;
use super::status::{NUMERIC_PROOF, TOP_LEVEL};
use super::{Block, Blocks, Layout, Render, faint};
use crate::answer::{Elements, Lineup, Solved};
use crate::check::Alternative;
use crate::model::tracks::{Track, Tracks};
use crate::model::{Model, ScenarioId};
use crate::syntax::spelling::unquoted;
use crate::words::{abridged, counted};

/// Columns that are added one at a time. All must be settings of one model, whatever their constants.
pub struct Comparison<'m> {
    tracks: Tracks<'m>,
    /// The leaves and requirements. The goals between follow from those.
    elements: Vec<Choice>,
    columns: Vec<Summary>,
    /// The constant whose values head the columns.
    constant: Option<String>,
    /// What was given outside the file, for all columns.
    overrides: Option<String>,
}

/// An element whose state is compared.
struct Choice {
    track: Track,
    caption: String,
}

impl<'m> Comparison<'m> {
    /// A comparison without a column.
    pub fn new(model: &'m Model) -> Self {
        let tracks = Tracks::new(model);
        let telling = Elements::new(model, &tracks).all.into_iter().filter(|it| it.is_telling);
        let elements =
            telling.map(|it| Choice { track: it.track.clone(), caption: it.caption }).collect();
        Self { tracks, elements, columns: Vec::new(), constant: None, overrides: None }
    }

    /// Adds a column. One for a value of a constant joins the one before, if that has the same plan.
    pub fn add(&mut self, solved: &Solved, value: Option<&Alternative>) {
        let summary = Summary::new(self, solved, value);
        self.constant = value.map(|value| unquoted(&value.constant));
        self.overrides = solved.overrides_note();
        match self.columns.last_mut() {
            Some(last) if value.is_some() && last.has_plan_of(&summary) => last.join(summary),
            _ => self.columns.push(summary),
        }
    }

    /// What the cells cannot say, each after the name of its column.
    fn notes(&self, blocks: &mut Blocks, layout: Layout) {
        let words = |text: &String| if layout.is_terminal { text.clone() } else { unquoted(text) };
        for scenario in self.columns.chunk_by(|a, b| a.scenario == b.scenario) {
            let Summary { scenario: name, title, objective, .. } = &scenario[0];
            let own_objective = (*objective != self.columns[0].objective).then_some(objective);
            let about = Vec::from_iter(title.iter().chain(own_objective).cloned());
            if !about.is_empty() {
                blocks.line(format!(
                    "{}: {}",
                    name.as_deref().unwrap_or(TOP_LEVEL),
                    about.join("; ")
                ));
            }
        }
        for column in &self.columns {
            let values = self.constant.iter().zip(column.value_heading());
            let values = values.map(|(constant, values)| format!("{constant} {values}"));
            let name =
                Vec::from_iter(column.scenario.clone().into_iter().chain(values)).join(" with ");
            if let Some(moves) = &column.moves {
                blocks.line(format!("{name}, since the earlier realization, {moves}"));
            }
            let Some(remark) = &column.remark else { continue };
            blocks.line(format!("{name}, {}: {}", column.result, remark.text));
            blocks.list(remark.detailed_rules.iter().map(words), layout.most);
            blocks.remarks(
                remark.repairs.iter().map(|repair| format!("A repair: {}", words(repair))),
            );
        }
    }

    /// How to read the table, where that is not plain.
    fn key(&self) -> impl Iterator<Item = String> {
        let any = |test: fn(&Summary) -> bool| self.columns.iter().any(test);
        let joined = "Neighbouring values with the same plan share a column. Those between them were not tried.";
        let key = [
            any(|column| column.values.len() > 1).then(|| joined.into()),
            any(|column| !column.binding.is_empty()).then(|| super::limits::MEANING.into()),
            any(|column| column.is_numeric).then(|| format!("* {NUMERIC_PROOF}")),
        ];
        key.into_iter().flatten()
    }
}

impl Render for Comparison<'_> {
    fn blocks(&self, layout: Layout) -> Blocks {
        let mut blocks =
            Blocks(Vec::from_iter(self.overrides.clone().map(|it| Block::Line(it.into()))));
        self.tables(&mut blocks, layout);
        let is_alike = self.differing(0..self.columns.len()).is_empty();
        if is_alike
            && self.planned().map(|it| self.columns[it].values.len().max(1)).sum::<usize>() > 1
        {
            blocks.gap().line("No element differs.");
        }
        let mut notes = Blocks::default();
        self.notes(&mut notes, layout);
        notes.0.extend(self.key().map(|line| Block::Line(faint(line))));
        if !notes.0.is_empty() {
            blocks.gap().0.extend(notes.0);
        }
        blocks
    }
}

impl Lineup {
    /// For a page: what it leaves out. `remedy` says how to give the earlier realization.
    pub fn remarks(&self, model: &Model, remedy: &str) -> Vec<String> {
        let name = |&id: &ScenarioId| Some(&*model.scenarios[id].name).filter(|it| !it.is_empty());
        let names = abridged(self.unsolvable.iter().map(|id| name(id).unwrap_or(TOP_LEVEL)), 10);
        let unsolvable = format!("Left out until {remedy} names an earlier realization: {names}.");
        let too_many = format!(
            "Left out: {}. cgm compare shows all.",
            counted(self.too_many, "more scenario")
        );
        let remarks =
            [(!names.is_empty()).then_some(unsolvable), (self.too_many > 0).then_some(too_many)];
        remarks.into_iter().flatten().collect()
    }
}
