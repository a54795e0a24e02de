//! What the user watches beside the text: the diagram, and the comparison of scenarios.

use super::{Picture, Plans, Work};
use crate::ide::actions::trial_marks;
use crate::ide::results::{Drawing, Update};
use crate::model::tracks::Tracks;
use crate::model::{Realization, Request, Setting};
use crate::reason::{self, Column, Outcome, Reasoner};
use crate::report::Subject;
use crate::report::comparison::{self, Comparison, TOP_LEVEL};
use crate::report::diagram::{Diagram, View};
use crate::report::markup::{page_data, xml};
use crate::report::picker::{self, Choices};
use crate::words::{abridged, counted};

/// The most scenarios in the comparison.
const MOST_COLUMNS: usize = 50;

impl Work<'_> {
    pub(super) fn draw(&self, setting: &Setting, outcome: &Outcome, picture: &Picture) {
        let focus = picture.focus.as_ref().and_then(|name| setting.model.find_node(name));
        let subject = self.subject(setting);
        let mut diagram = Diagram::new(subject, outcome, View { focus, ..View::PAGE });
        if !self.request.marks.is_empty() {
            diagram.qualify(&format!("With trial marks: {}", trial_marks(self.request, 6)));
        }
        let diagram = &diagram;
        let tracks = &Tracks::new(setting.model);
        let texts = &|_: &Realization| Vec::new();
        let choices = Choices { subject, outcome, has_ties: false, tracks, diagram, texts };
        let picker = choices.picker();
        let numbers = picker.iter().flat_map(|picker| picker.plan_numbers());
        (self.send)(Update::Diagram(Drawing {
            svg: diagram.page_svg(),
            nodes: diagram.shapes.iter().map(|shape| shape.node).collect(),
            choices: page_data(&picker),
            plans: Plans::new(setting.model, outcome, numbers),
        }));
    }

    /// Draws again with the points between those of a spread part. It comes last, as it may take long.
    pub(super) fn draw_whole_front(&self, setting: &Setting, part: &Outcome, picture: &Picture) {
        let whole = Reasoner::new(setting, &self.solver()).solve(picker::MOST_POINTS);
        if whole.realizations.len() > part.realizations.len() {
            (self.send)(Update::Busy);
            self.draw(setting, &whole, picture);
        }
    }

    /// The scenarios as they are written, as `cgm compare` gives them. They share one question's time.
    pub(super) fn compare(&self) {
        let checked = &self.analysis.checked;
        let model = &checked.model;
        let request = Request { since: self.request.since.clone(), ..Request::default() };
        let all = model.scenarios.indices().map(|id| Column::of_scenario(model, id, &request));
        let (mut columns, unsolvable): (Vec<_>, Vec<_>) =
            all.partition(|column| column.setting(model).ensure_solvable().is_ok());
        let too_many = columns.split_off(columns.len().min(MOST_COLUMNS));

        let mut comparison = Comparison::new(model);
        let sources = self.analysis.sources();
        reason::compare(checked, &columns, &self.solver(), |_, setting, outcome| {
            comparison.add_scenario(Subject { sources, setting }, outcome);
        })
        .expect("only a column with a constant can have errors");
        let mut html =
            if columns.is_empty() { String::new() } else { comparison.html(comparison::PAGE_ROWS) };
        for remark in self.remarks(&unsolvable, &too_many) {
            html += &format!("<p class=\"hint\">{}</p>\n", xml(&remark));
        }
        (self.send)(Update::Comparison(html));
    }

    /// What the comparison leaves out.
    fn remarks(&self, unsolvable: &[Column], too_many: &[Column]) -> Vec<String> {
        let mut remarks = Vec::new();
        if self.analysis.model().scenarios.len() == 1 {
            remarks.push("The model has no scenario to compare with yet.".into());
        }
        if !self.request.marks.is_empty() {
            remarks
                .push("Trial marks do not count here. Save them as a scenario to compare.".into());
        }
        if !unsolvable.is_empty() {
            let names = unsolvable.iter().map(|column| match &*column.name {
                "" => TOP_LEVEL,
                name => name,
            });
            remarks.push(format!(
                "Left out until the setting cgm.since names an earlier realization: {}.",
                abridged(names, 10)
            ));
        }
        if !too_many.is_empty() {
            let rest = counted(too_many.len(), "more scenario");
            remarks.push(format!("Left out: {rest}. cgm compare shows all."));
        }
        remarks
    }
}
