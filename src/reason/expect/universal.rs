//! A plain `expect` and `expect always`, which speak of every optimum or of every realization.
//!
//! The rows of one statement are judged by adaptive group testing: one solve can show that a whole
//! group holds. The group is halved while it fails, and doubled when it holds. A group can be much
//! harder than all its rows, so it gets few steps, and if they run out, later groups are much smaller.

use super::{Judge, Judgement};
use crate::engine::{Front, Solution, Stop, Values};
use crate::lower::Lit;
use crate::model::Mode;
use crate::reason::lean::Keep;
use crate::reason::optimize::Optima;
use crate::source::Span;

/// The steps of each method on one group.
const GROUP_STEPS: u64 = 1_000_000;

/// The realizations that a formula must hold in.
#[derive(Clone, Copy)]
pub enum Among {
    All,
    Optima,
}

/// The formulas of one statement, one for each row, and how far they are judged.
#[derive(Default)]
pub struct Rows {
    formulas: Vec<Lit>,
    next: usize,
    /// The rows from `next` up to this one are proved to hold.
    proved_end: usize,
    group_size: usize,
    largest_group: usize,
}

/// A solution without a formula, and what must stay as it is while that is made lean.
struct Exception<'j> {
    values: Values,
    kept: Vec<Lit>,
    keep: Keep<'j>,
}

impl Rows {
    /// Adds a row. The first group is all of them.
    pub fn add(&mut self, formula: Lit) {
        self.formulas.push(formula);
        self.group_size = self.formulas.len();
        self.largest_group = self.formulas.len();
    }
}

impl Judge<'_> {
    /// The failure of every plain `expect`, if there is no optimal realization.
    pub(super) fn lack_of_optimum(&self) -> Result<Option<Judgement>, Stop> {
        if self.is_pareto() {
            let front = self.front()?;
            return match front.points[..] {
                [] if front.is_stopped => Err(Stop::OutOfTime),
                [] => self.unrealizable().map(Some),
                _ => Ok(None),
            };
        }
        let optima = self.optima()?;
        if optima.list.is_empty() {
            return self.unrealizable().map(Some);
        }
        // Under `each`, an item without an optimum takes nothing from the others.
        let has_none = optima.proved().next().is_none();
        Ok(has_none.then(|| Judgement::NoOptimum(self.reasoner.summarize(optima).status)))
    }

    /// Judges the next row of a statement.
    pub(super) fn next_row(&mut self, statement: Span, among: Among) -> Result<Judgement, Stop> {
        let mut rows = self.rows.remove(&statement).expect("each statement has its rows");
        let judgement = self.by_groups(&mut rows, among);
        rows.next += 1;
        self.rows.insert(statement, rows);
        judgement
    }

    fn by_groups(&mut self, rows: &mut Rows, among: Among) -> Result<Judgement, Stop> {
        if rows.next < rows.proved_end {
            return Ok(Judgement::Holds);
        }
        let mut size = rows.group_size.min(rows.largest_group).min(rows.formulas.len() - rows.next);
        while size > 1 {
            self.time_left()?;
            let group = &rows.formulas[rows.next..][..size];
            let all = self.reasoner.lowering.circuit.and(group.iter().copied());
            match self.holds_briefly(among, all) {
                Ok(true) => {
                    rows.proved_end = rows.next + size;
                    rows.group_size = 2 * size;
                    return Ok(Judgement::Holds);
                }
                Ok(false) => {}
                Err(_) => {
                    rows.largest_group = size / 8;
                }
            }
            size = rows.largest_group.min(size / 2);
        }
        let judgement = self.in_every(among, rows.formulas[rows.next]);
        rows.group_size = if matches!(judgement, Ok(Judgement::Holds)) { 2 } else { 1 };
        judgement
    }

    /// Whether a short search shows that a formula holds. On a front, it must hold in every realization for that.
    fn holds_briefly(&self, among: Among, formula: Lit) -> Result<bool, Stop> {
        let reasoner = &self.reasoner;
        let required = reasoner.rules_and(&[!formula]);
        if matches!(among, Among::All) || self.is_pareto() {
            let solver = reasoner.solver.refuting(GROUP_STEPS);
            return Ok(solver.solve(reasoner.query(&required, &[])).optimum()?.is_none());
        }
        let solver = reasoner.solver.capped(GROUP_STEPS);
        for optimum in self.optima()?.proved() {
            let query = reasoner.query(&required, reasoner.objectives_of(optimum));
            let is_tie =
                |other: Solution| query.scores(&other.values) == reasoner.scores_of(optimum);
            if self.lacking(&optimum.solution.values, formula).is_some()
                || solver.solve(query).optimum()?.is_some_and(is_tie)
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether one formula holds in every realization of a kind.
    pub(super) fn in_every(&self, among: Among, formula: Lit) -> Result<Judgement, Stop> {
        let Some(Exception { mut values, kept, keep }) = self.exception(among, formula)? else {
            return Ok(Judgement::Holds);
        };
        self.reasoner.make_lean(&mut values, &kept, keep);
        Ok(Judgement::Counterexample(self.reasoner.realize(&values)))
    }

    fn exception(&self, among: Among, formula: Lit) -> Result<Option<Exception<'_>>, Stop> {
        self.time_left()?;
        let reasoner = &self.reasoner;
        let without = |values, keep| Exception { values, kept: vec![!formula], keep };
        match among {
            Among::All => {
                let known = self.first()?.and_then(|first| self.lacking(&first.values, formula));
                let found = match known {
                    Some(values) => Some(values),
                    None => reasoner.any(&[!formula])?.map(|other| other.values),
                };
                Ok(found.map(|values| without(values, Keep::Lex(&[]))))
            }
            Among::Optima if self.is_pareto() => {
                let found = reasoner.on_front_with(self.front()?, !formula)?.values;
                Ok(found.map(|values| without(values, Keep::Each(&reasoner.objectives))))
            }
            Among::Optima => {
                for optimum in self.optima()?.proved() {
                    let found = match self.lacking(&optimum.solution.values, formula) {
                        Some(values) => Some(values),
                        None => reasoner.tie_with(optimum, &[!formula])?.map(|tie| tie.values),
                    };
                    if let Some(values) = found {
                        let keep = Keep::Lex(reasoner.objectives_of(optimum));
                        return Ok(Some(without(values, keep)));
                    }
                }
                Ok(None)
            }
        }
    }

    /// A known solution, if a formula does not hold in it. The circuit may have grown since it was found.
    fn lacking(&self, known: &Values, formula: Lit) -> Option<Values> {
        let mut values = known.clone();
        self.reasoner.problem().complete(&mut values);
        (!formula.holds(&values)).then_some(values)
    }

    fn is_pareto(&self) -> bool {
        self.reasoner.setting.objective.mode == Mode::Pareto
    }

    fn optima(&self) -> Result<&Optima, Stop> {
        if self.optima.get().is_none() {
            self.time_left()?;
        }
        let optima = self.optima.get_or_init(|| self.reasoner.optima());
        if optima.stopped { Err(Stop::OutOfTime) } else { Ok(optima) }
    }

    fn front(&self) -> Result<&Front, Stop> {
        if self.front.get().is_none() {
            self.time_left()?;
        }
        Ok(self.front.get_or_init(|| self.reasoner.front(&[], usize::MAX)))
    }
}
