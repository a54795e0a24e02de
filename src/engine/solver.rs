//! Takes each part of a problem through a list of methods, and checks what they say.

use std::sync::Arc;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::budget::Budget;
use super::presolve::{Part, Split};
use super::query::Query;
use super::trace::{Entry, Trace};
use super::verdict::{Open, Stop, Verdict, check_exactly};
use crate::words::counted;

/// Parts with fewer variables share one line of the trace, if the first method settles them.
const SMALL_PART: usize = 100;

/// Which engines may answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[non_exhaustive]
pub enum Engine {
    /// The fastest engine for each independent part of the model.
    #[default]
    Auto,
    /// Z3 alone, so that every proof is exact.
    Z3,
}

/// The methods, with the time that they may take.
#[derive(Clone)]
pub struct Solver {
    pub engine: Engine,
    pub methods: Arc<[Method]>,
    pub budget: Budget,
    pub trace: Trace,
    /// The most neighbours that a variable may have when it is eliminated.
    pub widest: usize,
    /// The terms from which a limit is long, and is first tried with a multiplier in its place.
    pub long_limit: usize,
    /// If set, the steps of a method that otherwise has all the time.
    pub most_steps: Option<u64>,
    /// The steps that a front gets from labelling, before it is searched box by box.
    pub front_steps: u64,
    /// The steps of a first try to sweep a box of a front. With none, each point takes a solve.
    pub sweep_steps: u64,
}

/// One way to solve a part.
#[derive(Clone, Copy)]
pub struct Method {
    /// What the trace calls it.
    pub name: &'static str,
    pub effort: Effort,
    /// An error stands for [`Verdict::Stopped`], so that a method can use `?`.
    pub run: fn(&Attempt) -> Result<Verdict, Stop>,
}

/// How much work a method may do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// It knows its cost beforehand, and declines if that is high.
    Predictable,
    /// After about so many steps, the next method takes over from what it found.
    Steps(u64),
    /// Unless it declines, it has all the time that is left.
    Unlimited,
}

/// What a method is given.
pub struct Attempt<'a> {
    pub solver: &'a Solver,
    pub part: &'a Part,
    pub method: Method,
    /// The most that earlier methods could say of the part.
    pub known: &'a Verdict,
    later: Agenda<'a>,
}

/// The methods that are left for some parts.
#[derive(Clone, Copy)]
struct Agenda<'a> {
    solver: &'a Solver,
    methods: &'a [Method],
    /// For the trace: how deep the parts lie, and what they are called.
    depth: usize,
    noun: &'static str,
}

impl Method {
    /// A line of the strategy.
    pub const fn new(
        name: &'static str,
        effort: Effort,
        run: fn(&Attempt) -> Result<Verdict, Stop>,
    ) -> Self {
        Self { name, effort, run }
    }
}

impl Solver {
    /// Solves a query. With the usual methods it never declines, since Z3 takes anything.
    ///
    /// # Panics
    /// If a method's solution fails the exact check: that is a fault, and the message names the method.
    pub fn solve(&self, query: Query) -> Verdict {
        let agenda = Agenda { solver: self, methods: &self.methods, depth: 0, noun: "part" };
        match self.engine {
            Engine::Auto => agenda.solve(query),
            Engine::Z3 => agenda.solve_part(&Part::whole(query), 0),
        }
    }

    /// The same solver with less time.
    pub fn within(&self, limit: Option<Duration>) -> Self {
        Self { budget: self.budget.within(limit), ..self.clone() }
    }

    /// The same solver, with no method that takes more than so many steps. So it may end without a proof.
    pub fn capped(&self, most: u64) -> Self {
        let is_short =
            |method: &Method| !matches!(method.effort, Effort::Steps(steps) if steps > most);
        let methods = self.methods.iter().copied().filter(is_short).collect();
        Self { methods, most_steps: Some(most), ..self.clone() }
    }
}

impl Attempt<'_> {
    /// The steps that the method may take, if they are limited.
    pub fn steps(&self) -> Option<u64> {
        match self.method.effort {
            Effort::Steps(steps) => Some(steps),
            Effort::Predictable | Effort::Unlimited => self.solver.most_steps,
        }
    }

    /// Gives what is left of the part to the methods after this one. The values are the split's.
    pub(super) fn hand_on(&self, kernel: &Split) -> Verdict {
        let agenda = Agenda { depth: self.later.depth + 1, noun: "kernel", ..self.later };
        agenda.solve_split(kernel)
    }

    /// Solves another query from the start, with the other methods that `keeps` accepts.
    pub(super) fn solve_afresh(&self, query: Query, keeps: fn(&Method) -> bool) -> Verdict {
        let others = self.solver.methods.iter().filter(|other| other.name != self.method.name);
        let solver =
            Solver { methods: others.copied().filter(keeps).collect(), ..self.solver.clone() };
        let depth = self.later.depth + 1;
        Agenda { solver: &solver, methods: &solver.methods, depth, noun: "part" }.solve(query)
    }
}

impl Agenda<'_> {
    /// Presolves, and solves the parts.
    fn solve(self, query: Query) -> Verdict {
        let start = Instant::now();
        let split = Split::new(query, &[]);
        self.solver.trace.record(|| Entry {
            depth: self.depth,
            subject: counted(query.problem.sorts.len() - 1, "variable"),
            method: "presolve",
            result: match &split {
                Some(split) => format!("left {}", counted(split.parts.len(), "independent part")),
                None => Verdict::Infeasible.to_string(),
            },
            is_proof: split.as_ref().is_none_or(|split| split.parts.is_empty()),
            time: start.elapsed(),
        });
        let Some(split) = split else { return Verdict::Infeasible };
        let verdicts = Self { depth: self.depth + 1, ..self }.solve_parts(&split.parts);
        split.restore(query.problem, verdicts)
    }

    fn solve_split(self, split: &Split) -> Verdict {
        split.join(&self.solve_parts(&split.parts))
    }

    /// A verdict on each part. Once one leaves the whole without a solution, the rest are not searched.
    fn solve_parts(self, parts: &[Part]) -> Vec<Verdict> {
        // The quick methods see every part first, as one without a solution spares all searching.
        let quick = self.methods.iter().take_while(|method| method.effort == Effort::Predictable);
        let (quick, searches) = self.methods.split_at(quick.count());
        let mut verdicts = Self { methods: quick, ..self }.sweep(parts);
        let is_over =
            |verdict: &Verdict| matches!(verdict, Verdict::Infeasible | Verdict::Stopped(_));
        if verdicts.iter().any(is_over) {
            return verdicts;
        }

        let searches = Self { methods: searches, ..self };
        let wide = Vec::from_iter((0..parts.len()).filter(|&index| !verdicts[index].is_proof()));
        // With several, each gets some solution first, so that time running out in one leaves an answer.
        if wide.len() > 1 {
            for &index in &wide {
                verdicts[index] = searches.any_solution(&parts[index], index);
                if verdicts[index].solution().is_none() {
                    return verdicts;
                }
            }
        }
        for index in wide {
            if !verdicts[index].is_proof() {
                let searched = searches.solve_part(&parts[index], index);
                verdicts[index] = searched.with(&verdicts[index], parts[index].query());
            }
        }
        verdicts
    }

    /// Like `solve_part` on each, with a shorter trace.
    fn sweep(self, parts: &[Part]) -> Vec<Verdict> {
        let mut verdicts = Vec::with_capacity(parts.len());
        let mut small_parts = 0;
        let mut small_time = Duration::ZERO;
        for (index, part) in parts.iter().enumerate() {
            let is_small = parts.len() > 1 && part.size() < SMALL_PART;
            verdicts.push(self.try_in_turn(part, |method, verdict, time| {
                let is_first = method.name == self.methods[0].name;
                if is_small && is_first && matches!(verdict, Verdict::Optimal(_)) {
                    small_parts += 1;
                    small_time += time;
                } else {
                    self.record(part, index, method, verdict, time);
                }
            }));
        }
        if small_parts > 0 {
            self.solver.trace.record(|| Entry {
                depth: self.depth,
                subject: counted(small_parts, "small part"),
                method: self.methods[0].name,
                result: "solved".into(),
                is_proof: true,
                time: small_time,
            });
        }
        verdicts
    }

    fn any_solution(self, part: &Part, index: usize) -> Verdict {
        let decision = Part { objectives: Vec::new(), ..part.clone() };
        match (Self { noun: "any solution of part", ..self }).solve_part(&decision, index) {
            Verdict::Optimal(any) if !part.query().is_decision() => {
                Verdict::Feasible(any, Open::stopped(0, None))
            }
            verdict => verdict,
        }
    }

    fn solve_part(self, part: &Part, index: usize) -> Verdict {
        self.try_in_turn(part, |method, verdict, time| {
            self.record(part, index, method, verdict, time);
        })
    }

    /// Runs the methods until one has a proof, or has had all the time.
    fn try_in_turn(
        self,
        part: &Part,
        mut observe: impl FnMut(Method, &Verdict, Duration),
    ) -> Verdict {
        let mut known = Verdict::Declined("no method takes it");
        for (position, &method) in self.methods.iter().enumerate() {
            let start = Instant::now();
            let later = Self { methods: &self.methods[position + 1..], ..self };
            let attempt = Attempt { solver: self.solver, part, method, known: &known, later };
            let verdict = (method.run)(&attempt).unwrap_or_else(Verdict::Stopped);
            if let Some(solution) = verdict.solution() {
                check_exactly(&part.problem, &solution.values, method.name);
            }
            observe(method, &verdict, start.elapsed());

            let has_declined = matches!(verdict, Verdict::Declined(_));
            let had_all_time = method.effort == Effort::Unlimited || self.solver.budget.is_spent();
            known = verdict.with(&known, part.query());
            if known.is_proof() || had_all_time && !has_declined {
                break;
            }
        }
        known
    }

    fn record(self, part: &Part, index: usize, method: Method, verdict: &Verdict, time: Duration) {
        self.solver.trace.record(|| Entry {
            depth: self.depth,
            subject: format!("{} {}, {}", self.noun, index + 1, counted(part.size(), "variable")),
            method: method.name,
            result: verdict.to_string(),
            is_proof: verdict.is_proof(),
            time,
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Solution;
    use crate::engine::testing::{cycle_cover, number};

    fn solve_with(methods: &[Method]) -> Verdict {
        let solver =
            Solver { methods: methods.into(), ..Solver::new(Engine::Auto, Budget::default()) };
        solver.solve(cycle_cover(&[1, 2, 3]).query())
    }

    /// The cover of the triangle without one corner, and a bound.
    fn cover_without(corner: usize, bound: i64) -> Result<Verdict, Stop> {
        let values = (0..=3).map(|var| (var != corner).into()).collect();
        Ok(Verdict::Feasible(Solution::exact(values), Open::stopped(0, Some(number(bound)))))
    }

    #[test]
    #[should_panic(expected = "guessing gave a solution that fails the exact check")]
    fn a_wrong_solution_is_the_fault_of_its_method() {
        let run =
            |attempt: &Attempt| Ok(Verdict::Optimal(Solution::exact(attempt.part.problem.zeros())));
        solve_with(&[Method::new("guessing", Effort::Unlimited, run)]);
    }

    #[test]
    fn the_best_solution_and_the_best_bound_outlive_their_methods() {
        let verdict = solve_with(&[
            Method::new("good solution", Effort::Steps(1), |_| cover_without(2, 1)),
            Method::new("good bound", Effort::Steps(1), |_| cover_without(1, 2)),
            Method::new("unwilling", Effort::Unlimited, |_| Ok(Verdict::Declined("it is odd"))),
            Method::new("late", Effort::Unlimited, |_| Err(Stop::OutOfTime)),
            Method::new("never asked", Effort::Unlimited, |_| Ok(Verdict::Infeasible)),
        ]);
        assert_eq!(verdict.solution().unwrap().values, [1, 1, 0, 1].map(number));
        assert_eq!(verdict.open(), Some(&Open::stopped(0, Some(number(2)))));
    }
}
