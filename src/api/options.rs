//! What a caller of the Rust API may ask for.

use std::num::NonZeroUsize;
use std::time::Duration;

use super::Control;
use crate::answer::document::Realization;
use crate::driver::{Aim, Constant, Over, Overrides, Part};
use crate::engine::Engine;
use crate::model::{Earlier, Request};
use crate::reason::Which;
use crate::syntax::tree::{Mark, Sense};

/// What to solve, and how. Each is named for its option on the command line.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) request: Request,
    pub(super) overrides: Overrides,
    pub(super) which: Which,
    pub(super) part: Part,
    pub(super) is_full: bool,
    pub(super) is_optimal: bool,
    pub(super) timeout: Option<Duration>,
    pub(super) gap: Option<String>,
    pub(super) engine: Engine,
    pub(super) control: Control,
}

impl Options {
    /// Uses a scenario instead of the top level.
    pub fn scenario(mut self, name: impl Into<String>) -> Self {
        self.request.scenario = Some(name.into());
        self
    }

    /// Marks a node satisfied, replacing its mark in the model.
    pub fn assert(self, name: impl Into<String>) -> Self {
        self.mark(name.into(), Mark::Assert)
    }

    /// Marks a node denied, replacing its mark in the model.
    pub fn deny(self, name: impl Into<String>) -> Self {
        self.mark(name.into(), Mark::Deny)
    }

    /// Takes away a node's mark.
    pub fn free(self, name: impl Into<String>) -> Self {
        self.mark(name.into(), Mark::Free)
    }

    /// Replaces a constant `let`, as `set` does. The value is an expression, such as `1.1 * budget`.
    pub fn set(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.overrides.constants.push(Constant { name: name.into(), value: value.into() });
        self
    }

    /// Replaces the objective with an expression, which may be `lex(...)`, `pareto(...)` or `each(...)`.
    pub fn minimize(self, expression: impl Into<String>) -> Self {
        self.objective(Sense::Minimize, expression.into())
    }

    /// Replaces the objective with one to maximize.
    pub fn maximize(self, expression: impl Into<String>) -> Self {
        self.objective(Sense::Maximize, expression.into())
    }

    /// Gives the earlier realization, by its satisfied names, for `numChanged` and `numNewTasks`.
    pub fn since(mut self, satisfied: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let satisfied = satisfied.into_iter().map(Into::into).collect();
        self.request.since = Some(Earlier { satisfied, ..Earlier::default() });
        self
    }

    /// Gives the earlier realization with its stages, which `numMoved` needs too.
    pub fn since_realization(mut self, earlier: &Realization) -> Self {
        let stage = earlier.stage.clone().unwrap_or_default();
        self.request.since = Some(Earlier { satisfied: earlier.satisfied.clone(), stage });
        self
    }

    /// Makes [`Model::solve`](crate::Model::solve) ignore the objective.
    pub fn any(mut self) -> Self {
        self.which.any = true;
        self
    }

    /// Makes [`Model::solve`](crate::Model::solve) list every optimal realization; after [`Options::any`], every realization.
    pub fn all(mut self) -> Self {
        self.which.all = true;
        self
    }

    /// Like [`Options::all`], with only those whose satisfied set contains no other's.
    pub fn minimal(mut self) -> Self {
        self.which.minimal = true;
        self.all()
    }

    /// Makes [`Model::solve`](crate::Model::solve) list at most so many realizations.
    pub fn limit(mut self, limit: NonZeroUsize) -> Self {
        self.which.limit = Some(limit.get());
        self
    }

    /// Adds the model's elements to the answer: see [`Outcome::elements`](crate::Outcome::elements). A diff then keeps trying
    /// until it has settled what is lost and gained.
    pub fn full(self) -> Self {
        Self { is_full: true, ..self }
    }

    /// Makes [`Model::analyze`](crate::Model::analyze) find only the core and dead elements, among the optimal realizations.
    pub fn optimal(self) -> Self {
        Self { is_optimal: true, ..self }
    }

    /// Stops after this long, with the best so far.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), part: Part { timeout: Some(timeout), ..self.part }, ..self }
    }

    /// Stops once the plan is proved to be this near the optimum, given as a percentage such as `1%`.
    /// It counts for `solve`, `compare`, `draw`, `explain` and `stress`, but not after [`Options::all`].
    pub fn gap(self, percentage: impl Into<String>) -> Self {
        Self { gap: Some(percentage.into()), ..self }
    }

    /// Chooses the engines.
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// Lets another thread cancel the question, and see how far it has come.
    pub fn control(self, control: &Control) -> Self {
        Self { control: control.clone(), ..self }
    }

    /// Makes [`Model::compare`](crate::Model::compare) or a report give a constant each of some values, which may be expressions.
    pub fn over(
        mut self,
        name: impl Into<String>,
        values: impl IntoIterator<Item = impl ToString>,
    ) -> Self {
        let values = values.into_iter().take(crate::limits::COLUMNS + 1);
        let values = values.map(|value| value.to_string()).collect();
        self.overrides.over = Some(Over { name: name.into(), values });
        self
    }

    /// Draws only this element, what it is refined into, and what it serves.
    pub fn focus(mut self, name: impl Into<String>) -> Self {
        self.part.focus = Some(name.into());
        self
    }

    /// Draws so many levels of refinement.
    pub fn depth(mut self, levels: usize) -> Self {
        self.part.depth = Some(levels);
        self
    }

    /// Draws only what is satisfied.
    pub fn plan(mut self) -> Self {
        self.part.is_plan = true;
        self
    }

    /// Draws only the elements with some texts, as `--where` does: `team=Web`.
    pub fn select(mut self, condition: impl Into<String>) -> Self {
        self.overrides.selection = Some(condition.into());
        self.part.condition.clone_from(&self.overrides.selection);
        self
    }

    /// Draws the elements in a box for each text of an attribute.
    pub fn by(mut self, attribute: impl Into<String>) -> Self {
        self.part.by = Some(attribute.into());
        self
    }

    fn mark(mut self, name: String, mark: Mark) -> Self {
        self.request.marks.push((name, mark));
        self
    }

    fn objective(mut self, sense: Sense, expression: String) -> Self {
        self.overrides.objective = Some(Aim { sense, expression });
        self
    }
}
