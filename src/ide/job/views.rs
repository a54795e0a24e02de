//! What the user watches beside the text: the diagram, and the comparison of scenarios.

use super::{Picture, Plans, Work};
use crate::answer::Solved;
use crate::diagram::{Diagram, View};
use crate::driver::Extras;
use crate::ide::results::{Drawing, Update};
use crate::model::ScenarioId;
use crate::model::tracks::Tracks;
use crate::page::{self, Picker};
use crate::reason::Which;
use crate::render::Render;
use crate::render::comparison::Comparison;
use crate::render::report::{Decision, Vocabulary};
use crate::render::{Blocks, Layout, html};

impl<'a> Work<'a> {
    pub(super) fn draw(&self, solved: &Solved, picture: &Picture) {
        let focus = picture.focus.as_ref().and_then(|name| solved.model().find_node(name));
        let diagram = Diagram::new(solved, View { focus, ..View::PAGE });
        let tracks = Tracks::new(solved.model());
        let vocabulary = Vocabulary::new(solved.model(), &tracks);
        let decision = Decision::new(solved, &vocabulary, 0);
        let picker = Picker::new(solved, &vocabulary, &diagram, &|plan| decision.texts(plan));
        let numbers = picker.iter().flat_map(Picker::plan_numbers);
        (self.send)(Update::Diagram(Drawing {
            svg: html::finished(diagram.page_svg()),
            decision: html::finished(html::write(&decision.blocks())),
            nodes: diagram.shapes.iter().map(|shape| shape.node).collect(),
            choices: html::page_data(&picker),
            plans: Plans::new(solved.model(), solved, numbers),
        }));
    }

    /// Draws again with the points between those of a spread part. It comes last, as it may take long.
    pub(super) fn draw_whole_front(&self, part: &Solved<'a>, picture: &Picture) {
        let which = Which { limit: Some(page::MOST_POINTS), ..Which::default() };
        let Ok(whole) = self.driver(&part.setting).solve(which) else { return };
        if whole.realizations.len() > part.realizations.len() {
            (self.send)(Update::Busy);
            self.draw(&whole, picture);
        }
    }

    /// The scenarios as they are written, as `cgm compare` gives them. They share one question's time.
    pub(super) fn compare(&self) {
        let model = self.analysis.model();
        let driver = self.driver(&self.chosen.setting.as_written(ScenarioId::TOP_LEVEL));
        let lineup = driver.all_scenarios(Which::default()).on_page(ScenarioId::TOP_LEVEL);
        let mut comparison = Comparison::new(model);
        let extras = Extras::LimitsAndQuickRepairs;
        let compared =
            driver.compare(&lineup, extras, |column| comparison.add(&column.solved, None));
        compared.expect("only a column with a constant can have errors");
        let mut blocks = if lineup.scenarios.is_empty() {
            Blocks::default()
        } else {
            comparison.blocks(Layout::PAGE)
        };
        if model.scenarios.len() == 1 {
            blocks.remarks(["The model has no scenario to compare with yet."]);
        }
        if !self.chosen.setting.given_marks.is_empty() {
            blocks.remarks(["Trial marks do not count here. Save them as a scenario to compare."]);
        }
        blocks.remarks(lineup.remarks(model, "the setting cgm.since"));
        (self.send)(Update::Comparison(html::finished(html::write(&blocks))));
    }
}
