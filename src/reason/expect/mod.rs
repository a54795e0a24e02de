//! Decides whether expectations hold. A `for` may state thousands, so few get a solve of their own.

mod possible;
mod universal;

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use self::universal::{Among, Rows};
use super::optimize::Optima;
use super::{Conflict, Reasoner, Status};
use crate::engine::{Front, Solution, Stop};
use crate::lower::Lit;
use crate::model::{Expect, Realization};
use crate::source::Span;
use crate::syntax::tree::Expectation;

/// Whether an expectation holds, and if not, why.
#[derive(Debug)]
pub enum Judgement {
    Holds,
    /// This realization shows that it does not hold.
    Counterexample(Realization),
    /// The expectation needs a realization, and there is none.
    Unrealizable(Conflict),
    /// These rules make the formula impossible.
    Impossible(Conflict),
    /// The expectation speaks of optimal realizations, and there is none.
    NoOptimum(Status),
    /// Time ran out.
    Unknown,
}

impl<'s> Reasoner<'s> {
    /// A judgement for each expectation, as soon as it is made. Once time is up, the rest come at once.
    pub fn judge(self, expectations: &[Expect]) -> impl Iterator<Item = Judgement> + use<'s> {
        let mut judge = Judge::new(self, expectations).ok();
        (0..expectations.len()).map(move |position| {
            let judgement = judge.as_mut().and_then(|judge| judge.judgement(position).ok());
            judgement.unwrap_or(Judgement::Unknown)
        })
    }
}

/// An expectation with its formula lowered.
#[derive(Clone, Copy)]
struct Claim {
    expectation: Expectation<Lit>,
    /// The place of the `expect`, which all its rows share.
    statement: Span,
}

/// The claims of one setting, and what has been found out that serves more than one.
struct Judge<'s> {
    reasoner: Reasoner<'s>,
    claims: Vec<Claim>,
    /// Any one solution.
    first: OnceCell<Result<Option<Solution>, Stop>>,
    /// Why there is no solution.
    conflict: OnceCell<Conflict>,
    optima: OnceCell<Optima>,
    front: OnceCell<Front>,
    /// The formulas of `expect possible` that no known solution has.
    unseen: Option<FxHashSet<Lit>>,
    /// The formulas of each plain `expect` and each `expect always`.
    rows: FxHashMap<Span, Rows>,
}

impl<'s> Judge<'s> {
    fn new(mut reasoner: Reasoner<'s>, expectations: &[Expect]) -> Result<Self, Stop> {
        let mut claims = Vec::new();
        let mut rows = FxHashMap::<Span, Rows>::default();
        for expect in expectations {
            reasoner.solver.budget.check()?;
            let expectation = expect.claim.map(|formula| reasoner.lowering.formula(formula));
            if let Expectation::Optimal(formula) | Expectation::Always(formula) = expectation {
                rows.entry(expect.span).or_default().add(formula);
            }
            claims.push(Claim { expectation, statement: expect.span });
        }
        Ok(Self {
            reasoner,
            claims,
            first: OnceCell::new(),
            conflict: OnceCell::new(),
            optima: OnceCell::new(),
            front: OnceCell::new(),
            unseen: None,
            rows,
        })
    }

    fn judgement(&mut self, position: usize) -> Result<Judgement, Stop> {
        let Claim { expectation, statement } = self.claims[position];
        if let Expectation::Optimal(_) = expectation {
            return match self.lack_of_optimum()? {
                Some(failure) => Ok(failure),
                None => self.next_row(statement, Among::Optima),
            };
        }
        Ok(match (expectation, self.first()?) {
            (Expectation::Unrealizable, None) => Judgement::Holds,
            (_, None) => self.unrealizable()?,
            (Expectation::Unrealizable, Some(_)) => self.in_every(Among::All, !Lit::TRUE)?,
            (Expectation::Always(_), _) => self.next_row(statement, Among::All)?,
            (Expectation::Possible(formula), _) => self.in_some(formula)?,
            (Expectation::Realizable | Expectation::Optimal(_), _) => Judgement::Holds,
        })
    }

    fn first(&self) -> Result<Option<&Solution>, Stop> {
        let first =
            self.first.get_or_init(|| self.time_left().and_then(|()| self.reasoner.any(&[])));
        first.as_ref().map(Option::as_ref).map_err(|stop| *stop)
    }

    fn unrealizable(&self) -> Result<Judgement, Stop> {
        // Each failure takes time to word, too.
        if self.conflict.get().is_some() {
            self.time_left()?;
        }
        let conflict = self.conflict.get_or_init(|| self.reasoner.conflict(&[]));
        Ok(Judgement::Unrealizable(conflict.clone()))
    }

    /// An easy solve never looks at the clock, so this is asked before each.
    fn time_left(&self) -> Result<(), Stop> {
        self.reasoner.solver.budget.check()
    }
}
