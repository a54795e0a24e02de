//! `draw`: a diagram of the best realization, or a report on all scenarios.

use super::compare::Candidate;
use super::{Driver, Extras};
use crate::answer::{Answer, Dossier, Grouping, Refusal, Solved, Tested, document};
use crate::diagram::{Diagram, View};
use crate::model::{Expect, Mode, ScenarioId};
use crate::page;
use crate::reason::Which;
use crate::syntax::tree::Expectation;

/// The most ties of one scenario in a report, unless a limit says otherwise.
const MOST_TIES: usize = 200;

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
}

/// The part of a model to draw, by name.
#[derive(Clone, Debug, Default)]
pub struct Part {
    pub focus: Option<String>,
    pub depth: Option<usize>,
    /// Whether to leave out what is denied.
    pub is_plan: bool,
    /// The text attribute to group by.
    pub by: Option<String>,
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
        if format == PictureFormat::Html {
            return driver.report(View { most_nodes: View::PAGE.most_nodes, ..view }, which);
        }
        let which = Which { limit: which.limit.or(Some(1)), ..which };
        let solved = driver.solve_with(which, Extras::Limits)?;
        let diagram = Diagram::new(&solved, view);
        let text = if format == PictureFormat::Svg { diagram.svg() } else { diagram.dot() };
        Ok(Drawn { text, omission: diagram.omission(), solved, others: Vec::new() })
    }

    /// The scenarios are solved as for [`Self::compare`], so the report has that very comparison.
    fn report(&self, view: View, which: Which) -> Result<Drawn<'m>, Refusal> {
        let model = &self.checked.model;
        let lineup = self.all_scenarios(which).on_page(self.setting.scenario);
        let setting = |scenario| self.in_scenario(scenario).setting_for(which);
        let candidate = |&scenario: &ScenarioId| {
            let is_front = setting(scenario).objective.mode == Mode::Pareto && !which.all;
            let most = if is_front { page::MOST_POINTS } else { MOST_TIES };
            let which = Which { limit: which.limit.or(Some(most)), ..which };
            Candidate {
                name: model.scenarios[scenario].name.clone(),
                scenario,
                value: None,
                which,
                extras: Extras::LimitsAndQuickRepairs,
                is_always_tried: true,
            }
        };
        let mut solved = Vec::new();
        self.solve_each(
            &Vec::from_iter(lineup.scenarios.iter().map(candidate)),
            |it, _, outcome| {
                solved.push(Solved { setting: setting(it.scenario), outcome, which: it.which });
            },
        )?;
        let chosen = lineup.scenarios.partition_point(|&other| other < self.setting.scenario);
        let scenarios = solved.into_iter().map(|solved| self.tested(solved)).collect();
        let dossier = Dossier { scenarios, chosen, lineup, warnings: &self.checked.diagnostics };
        let page::Report { text, omission } = page::report(&dossier, view);
        let mut others = Vec::from_iter(dossier.scenarios.into_iter().map(|it| it.solved));
        Ok(Drawn { text, omission, solved: others.remove(chosen), others })
    }

    /// What speaks of every best plan is not checked where the objective is ignored, or where that
    /// would take the whole of a front that was cut short.
    fn tested(&self, solved: Solved<'m>) -> Tested<'m> {
        let driver = self.about(solved.setting.clone());
        let setting = &driver.setting;
        let is_cut_front = setting.objective.mode == Mode::Pareto && solved.limited;
        let can_be_checked = |expect: &Expect| match expect.claim {
            Expectation::Optimal(formula) => {
                !solved.which.any && !is_cut_front && setting.defines(formula)
            }
            Expectation::Always(formula) | Expectation::Possible(formula) => {
                setting.defines(formula)
            }
            Expectation::Realizable | Expectation::Unrealizable => true,
        };
        let checked = Vec::from_iter(setting.expectations().iter().copied().filter(can_be_checked));
        let mut judged = driver.judge(&checked);
        let judgement = |expect| if can_be_checked(expect) { judged.next() } else { None };
        Tested { judgements: setting.expectations().iter().map(judgement).collect(), solved }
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
