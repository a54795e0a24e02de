//! The one way to ask a question about a model, with a file for each question.
//!
//! The command line, the Rust API and the editor all come through here. Nothing else makes a
//! `Reasoner`, shares out time, or decides what an answer includes.

mod analyze;
mod compare;
mod diff;
mod draw;
mod explain;
mod export;
mod overrides;
mod report;
mod sharing;
mod solve;
mod stress;
mod test;

pub use diff::{Version, Versions};
pub use draw::{Drawn, Part, PictureFormat};
pub use export::{ExportFormat, Exported};
pub use overrides::{Aim, Constant, Over, Overrides};
pub use solve::{Event, Extras, gap};
pub use stress::margin;

use crate::answer::{Refusal, Solved};
use crate::check::Checked;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::Solver;
use crate::ids::IndexVec;
use crate::model::{Mode, NodeId, Request, ScenarioId, Setting};
use crate::number::Number;
use crate::reason::{Outcome, Reasoner, Steering, Which};

/// A valid model, one setting of it, and the solver with the time that it has.
#[derive(Clone)]
pub struct Driver<'m> {
    checked: &'m Checked,
    pub setting: Setting<'m>,
    pub solver: Solver,
    /// As in [`Steering`]. They count only where a question asks for the best plan.
    pub gap: Option<Number>,
    pub last_plan: Option<IndexVec<NodeId, bool>>,
}

impl<'m> Driver<'m> {
    /// Resolves the names of a request. The model must have no errors.
    pub fn new(checked: &'m Checked, request: &Request, solver: Solver) -> Result<Self, Refusal> {
        let setting = Setting::new(&checked.model, request).map_err(|error| {
            let name = &checked.program.sources.root().name;
            Refusal::of(&checked.model, error.note(format!("the model is `{name}`")))
        })?;
        Ok(Self { checked, setting, solver, gap: None, last_plan: None })
    }

    /// The same driver, content with plans that are so near to the optimum.
    pub fn with_gap(self, gap: Option<Number>) -> Result<Self, Refusal> {
        let objective = &self.setting.objective;
        if gap.is_some() && objective.mode == Mode::Pareto {
            let error =
                Diagnostic::new(Code::Usage, "`--gap` needs one optimum, and `pareto` has a front");
            let error = objective.span.into_iter().fold(error, |error, span| error.label(span, ""));
            return Err(self.refusal(error.help("`--limit` and `--timeout` make a front quicker")));
        }
        Ok(Self { gap, ..self })
    }

    /// A driver for another setting of the same model.
    pub fn about(&self, setting: Setting<'m>) -> Self {
        Self {
            checked: self.checked,
            setting,
            solver: self.solver.clone(),
            gap: self.gap.clone(),
            last_plan: self.last_plan.clone(),
        }
    }

    /// A driver for another scenario, with this setting's marks and earlier realization.
    fn in_scenario(&self, scenario: ScenarioId) -> Self {
        self.about(self.setting.moved_to(&self.checked.model, scenario))
    }

    /// The same setting, with nothing to optimize.
    pub fn without_objective(&self) -> Self {
        self.about(self.setting.without_objective())
    }

    /// The setting in which to look for some realizations.
    fn setting_for(&self, which: Which) -> Setting<'m> {
        if which.any { self.setting.without_objective() } else { self.setting.clone() }
    }

    /// Lowers the setting. That fails if it needs an earlier realization, and has none.
    fn reasoner(&self) -> Result<Reasoner<'_>, Refusal> {
        self.ensure_solvable()?;
        Ok(Reasoner::new(&self.setting, &self.solver))
    }

    fn steering(&self) -> Steering<'_> {
        Steering { gap: self.gap.as_ref(), last_plan: self.last_plan.as_ref(), watcher: None }
    }

    fn ensure_solvable(&self) -> Result<(), Refusal> {
        self.setting.ensure_solvable().map_err(|error| self.refusal(error))
    }

    fn refusal(&self, error: Diagnostic) -> Refusal {
        Refusal::of(self.setting.model, error)
    }

    fn solved(&self, outcome: Outcome) -> Solved<'m> {
        Solved::new(&self.setting, outcome)
    }
}
