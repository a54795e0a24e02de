//! Takes each part of a problem through a list of methods, and checks what they say.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use super::presolve::{Part, Split};
use super::query::Query;
use super::solver::{Effort, Method, Solver};
use super::trace::Entry;
use super::verdict::{Open, Solution, Verdict, check_exactly};
use super::wishes::Brief;
use crate::number::Number;
use crate::threads;
use crate::words::counted;

/// Parts with fewer variables share one line of the trace, if the first method settles them.
const SMALL_PART: usize = 100;
/// The most parts that are searched at the same time.
const PARTS_AT_ONCE: usize = 12;

/// What a method is given.
pub struct Attempt<'a> {
    pub solver: &'a Solver,
    pub part: &'a Part,
    pub method: Method,
    /// The most that earlier methods could say of the part.
    pub known: &'a Verdict,
    pub(super) brief: Brief<'a>,
    later: Agenda<'a>,
}

/// The methods that are left for some parts.
#[derive(Clone, Copy)]
pub(super) struct Agenda<'a> {
    solver: &'a Solver,
    methods: &'a [Method],
    /// For the trace: how deep the parts lie, what they are called, and which of them is meant.
    depth: usize,
    noun: &'static str,
    index: usize,
}

impl Attempt<'_> {
    /// The steps that the method may take, if they are limited.
    pub fn steps(&self) -> Option<u64> {
        match self.method.effort {
            Effort::Steps(steps) => Some(steps),
            Effort::Predictable | Effort::Unlimited => self.solver.most_steps,
        }
    }

    /// Gives the part to the methods after this one.
    pub(super) fn go_on(&self, solver: &Solver, brief: Brief) -> Verdict {
        Agenda { solver, ..self.later }.solve_part(self.part, self.later.index, brief)
    }

    /// Gives what is left of the part to the methods after this one. `lift` turns a solution of the
    /// split into one of the part.
    pub(super) fn hand_on(
        &self,
        kernel: &Split,
        lift: impl Fn(Solution) -> Solution + Sync,
    ) -> Verdict {
        let agenda = Agenda { depth: self.later.depth + 1, noun: "kernel", ..self.later };
        let join = |verdicts: &[Verdict]| kernel.join(verdicts).map(&lift);
        join(&agenda.solve_parts(kernel, self.brief, &join))
    }

    /// Solves another query from the start, with the other methods that `keeps` accepts.
    pub(super) fn solve_afresh(
        &self,
        query: Query,
        brief: Brief,
        keeps: fn(&Method) -> bool,
    ) -> Verdict {
        let others = self.solver.methods.iter().filter(|other| other.name != self.method.name);
        let solver =
            Solver { methods: others.copied().filter(keeps).collect(), ..self.solver.clone() };
        Agenda { depth: self.later.depth + 1, ..Agenda::of(&solver) }.solve(query, brief)
    }
}

impl<'a> Agenda<'a> {
    /// All of a solver's methods.
    pub fn of(solver: &'a Solver) -> Self {
        Self { solver, methods: &solver.methods, depth: 0, noun: "part", index: 0 }
    }

    /// Presolves, and solves the parts.
    pub fn solve(self, query: Query, brief: Brief) -> Verdict {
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
        let lift = |verdicts: &[Verdict]| split.join_in(query.problem, verdicts);
        let verdicts = Self { depth: self.depth + 1, ..self }.solve_parts(&split, brief, &lift);
        split.restore(query.problem, verdicts)
    }

    /// A verdict on each part. Once one leaves the whole without a solution, the rest are not searched.
    /// `join` gives the verdict on the whole that the brief's listener is told.
    fn solve_parts(
        self,
        split: &Split,
        brief: Brief,
        join: &(dyn Fn(&[Verdict]) -> Verdict + Sync),
    ) -> Vec<Verdict> {
        let parts = &split.parts;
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
        let start_of = |index: usize| brief.start.map(|whole| parts[index].share_of(whole));
        // With several, each gets some solution first, so that the whole has one from then on.
        if wide.len() > 1 {
            for &index in &wide {
                let start = start_of(index);
                verdicts[index] = searches.first_solution(&parts[index], index, start.as_deref());
                if verdicts[index].solution().is_none() {
                    return verdicts;
                }
            }
        }
        let open = Vec::from_iter(wide.into_iter().filter(|&index| !verdicts[index].is_proof()));
        if open.is_empty() {
            return verdicts;
        }

        let so_far = Mutex::new(verdicts.clone());
        let search = |&index: &usize| {
            let part = &parts[index];
            let listener = |news: Verdict| {
                let Ok(mut so_far) = so_far.lock() else { return };
                so_far[index] = news.with(&so_far[index], part.query());
                brief.listener.inspect(|listener| listener(join(&so_far)));
            };
            let first = verdicts[index].solution().map(|first| first.values.clone());
            let start = first.or_else(|| start_of(index));
            let rest = split.scores_without(index, &verdicts);
            let tolerance = brief.tolerance.map(|whole| whole.of_part(open.len(), rest));
            let own = Brief {
                start: start.as_deref(),
                tolerance: tolerance.as_ref(),
                listener: brief.listener.and(Some(&listener)),
                findings: None,
            };
            let verdict =
                searches.solve_part(part, index, own).with(&verdicts[index], part.query());
            if open.len() > 1
                && let Ok(mut so_far) = so_far.lock()
            {
                so_far[index] = verdict.clone();
            }
            verdict
        };
        // A search that has all the time must not keep the other parts waiting.
        let at_once = if self.solver.most_steps.is_some() { 1 } else { PARTS_AT_ONCE };
        let searched = threads::map(&open, at_once, search);
        for (index, verdict) in open.into_iter().zip(searched) {
            verdicts[index] = verdict;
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
            verdicts.push(self.try_in_turn(part, Brief::default(), |method, verdict, time| {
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

    /// A cheap solution of a part, and a good one if annealing finds that.
    fn first_solution(self, part: &Part, index: usize, start: Option<&[Number]>) -> Verdict {
        let agenda = Self { noun: "a first solution of part", ..self };
        if part.query().is_decision() {
            return agenda.solve_part(part, index, Brief::default());
        }
        if let Some(start) = start.filter(|start| part.problem.is_solved_by(start)) {
            return Verdict::found(start.into());
        }
        if self.solver.most_steps.is_none() {
            let solver = self.solver.guessing();
            let guessing = Agenda { solver: &solver, methods: &solver.methods, ..agenda };
            let guess = guessing.solve_part(part, index, Brief { start, ..Brief::default() });
            if guess.solution().is_some() || guess.is_proof() {
                return guess;
            }
        }
        let decision = Part { objectives: Vec::new(), ..part.clone() };
        match agenda.solve_part(&decision, index, Brief::default()) {
            Verdict::Optimal(any) => Verdict::Feasible(any, Open::stopped(0, None)),
            verdict => verdict,
        }
    }

    /// Tries the methods on a part, with a line of the trace for each.
    pub fn solve_part(self, part: &Part, index: usize, brief: Brief) -> Verdict {
        Self { index, ..self }.try_in_turn(part, brief, |method, verdict, time| {
            self.record(part, index, method, verdict, time);
        })
    }

    /// Runs the methods until one has a proof, or has had all the time.
    fn try_in_turn(
        self,
        part: &Part,
        brief: Brief,
        mut observe: impl FnMut(Method, &Verdict, Duration),
    ) -> Verdict {
        let mut known = match brief.start.filter(|start| part.problem.is_solved_by(start)) {
            Some(start) => Verdict::found(start.into()),
            None => Verdict::Declined("no method takes it"),
        };
        for (position, &method) in self.methods.iter().enumerate() {
            let start = Instant::now();
            let later = Self { methods: &self.methods[position + 1..], ..self };
            let attempt =
                Attempt { solver: self.solver, part, method, known: &known, brief, later };
            let verdict = (method.run)(&attempt).unwrap_or_else(Verdict::Stopped);
            if let Some(solution) = verdict.solution() {
                check_exactly(&part.problem, &solution.values, method.name);
            }
            observe(method, &verdict, start.elapsed());

            let has_declined = matches!(verdict, Verdict::Declined(_));
            let had_all_time = method.effort == Effort::Unlimited || self.solver.budget.is_spent();
            known = verdict.with(&known, part.query()).concluded(part.query(), brief.tolerance);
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
