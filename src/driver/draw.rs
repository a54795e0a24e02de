//! `draw`: a diagram of the best realization, or a report on all scenarios.

use std::time::Duration;

use super::{Driver, Extras};
use crate::answer::{Answer, Grouping, Refusal, Solved, document};
use crate::diagram::{Diagram, View};
use crate::model::tracks::Tracks;
use crate::page;
use crate::reason::Which;
use crate::render::markdown;
use crate::render::report::Report;

/// The format of a diagram or a report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PictureFormat {
    /// A diagram that is laid out.
    Svg,
    /// A diagram for Graphviz to lay out.
    Dot,
    /// A report on all scenarios, in one page that works offline.
    Html,
    /// The same report without its diagram, for review and signature.
    Markdown,
}

/// The part of a model to draw, by name; and the options that only a report's provenance needs.
#[derive(Clone, Debug, Default)]
pub struct Part {
    pub focus: Option<String>,
    pub depth: Option<usize>,
    /// Whether to leave out what is denied.
    pub is_plan: bool,
    /// The text attribute to group by.
    pub by: Option<String>,
    /// The condition of `--where`, which the model was checked with.
    pub condition: Option<String>,
    /// The file of the earlier realization.
    pub since: Option<String>,
    pub timeout: Option<Duration>,
}

/// A picture, and what it shows.
pub struct Drawn<'m> {
    pub text: String,
    pub solved: Solved<'m>,
    /// The other scenarios of a report.
    pub others: Vec<Solved<'m>>,
    /// The note on the nodes that the diagram has no room for.
    pub omission: Option<String>,
}

impl<'m> Driver<'m> {
    /// Solves, and draws the answer.
    pub fn draw(
        &self,
        format: PictureFormat,
        part: &Part,
        which: Which,
    ) -> Result<Drawn<'m>, Refusal> {
        let driver = self.about(self.setting_for(which));
        driver.ensure_solvable()?;
        let model = self.setting.model;
        let focus = part.focus.as_ref().map(|name| model.node_named(name)).transpose()?;
        let by = part.by.as_ref().map(|name| Grouping::new(model, name)).transpose()?;
        let view =
            View { focus, depth: part.depth, is_plan: part.is_plan, by: by.as_ref(), ..View::FILE };
        if matches!(format, PictureFormat::Html | PictureFormat::Markdown) {
            let view = View { most_nodes: View::PAGE.most_nodes, ..view };
            return driver.report(format, part, view, which);
        }
        let which = Which { limit: which.limit.or(Some(1)), ..which };
        let solved = driver.solve_with(which, Extras::Limits)?;
        let diagram = Diagram::new(&solved, view);
        let text = if format == PictureFormat::Svg { diagram.svg() } else { diagram.dot() };
        Ok(Drawn { text, omission: diagram.omission(), solved, others: Vec::new() })
    }

    fn report(
        &self,
        format: PictureFormat,
        part: &Part,
        view: View,
        which: Which,
    ) -> Result<Drawn<'m>, Refusal> {
        let (dossier, sweep) = self.dossier(part, which)?;
        let tracks = Tracks::new(self.setting.model);
        let report = Report::new(&dossier, &sweep, &tracks, view.by);
        let page::Page { text, omission } = if format == PictureFormat::Html {
            page::page(&report, view)
        } else {
            page::Page {
                text: markdown::document(&report.title(), &report.blocks()),
                omission: None,
            }
        };
        let mut others = Vec::from_iter(dossier.scenarios.into_iter().map(|it| it.solved));
        Ok(Drawn { text, omission, solved: others.remove(dossier.chosen), others })
    }
}

impl Answer for Drawn<'_> {
    fn solved(&self) -> &Solved<'_> {
        &self.solved
    }

    fn fill(&self, document: &mut document::Outcome) {
        self.solved.fill(document);
        document.picture = Some(self.text.clone());
    }
}
