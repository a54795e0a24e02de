//! Tasks under several budgets, with covers and rewards. They are few enough to try all, and hold local
//! search, gaps and heavy numbers to that.

use cgm::Status;
use cgm::engine::{Budget, Engine, Solver, Why};
use cgm::ids::IndexVec;
use cgm::model::{ScenarioId, Setting};
use cgm::number::Number;
use cgm::reason::{Outcome, Reasoner, Steering};
use fastrand::Rng;

use super::Witness;
use super::paths::{BESIDE, only};
use crate::support::{assert_reached, checked, seeds};

const TASKS: usize = 12;

/// A set of tasks is a bit mask. The objective is `lex(maximize gain, risk)`.
struct Portfolio {
    gains: Vec<i64>,
    risks: Vec<i64>,
    /// By budget: each task's share, and then the bound.
    budgets: Vec<Vec<i64>>,
    needs: Vec<[usize; 2]>,
    /// A gain that comes with either of two sets; with no gain, one of them is mandatory.
    goals: Vec<(i64, [u32; 2])>,
}

impl Portfolio {
    /// Each amount is a few times `unit`, and off by a little, so that rounding would make ties.
    fn random(rng: &mut Rng, unit: i64) -> Self {
        let mut amounts = |most: i64| {
            Vec::from_iter((0..TASKS).map(|_| rng.i64(1..=most) * unit + rng.i64(0..3.min(unit))))
        };
        let most = if unit == 1 { 60 } else { 5 };
        let (gains, risks) = (amounts(most), amounts(most));
        let mut budgets = vec![amounts(most), amounts(most), amounts(most)];
        budgets.truncate(rng.usize(1..=3));
        for budget in &mut budgets {
            budget.push(budget.iter().sum::<i64>() / 2 / unit * unit + rng.i64(0..6));
        }
        let needs = (0..rng.usize(..4)).map(|_| [rng.usize(..6), rng.usize(6..TASKS)]).collect();
        let goal = |_| {
            let ways = [0; 2].map(|_| 1 << rng.usize(..TASKS) | 1 << rng.usize(..TASKS));
            (if rng.u8(..5) == 0 { 0 } else { rng.i64(1..=most) * unit }, ways)
        };
        Self { gains, risks, budgets, needs, goals: (0..4).map(goal).collect() }
    }

    fn text(&self) -> String {
        let mut text =
            "attribute gain; attribute risk; maximize lex(gain, minimize risk);\n".to_owned();
        for task in 0..TASKS {
            text += &format!(
                "task T{task} {{ gain = {}; risk = {}; }}\n",
                self.gains[task], self.risks[task]
            );
        }
        for budget in &self.budgets {
            let shares = (0..TASKS).map(|task| format!("{} * count(T{task})", budget[task]));
            text += &format!(
                "constraint {} <= {};\n",
                Vec::from_iter(shares).join(" + "),
                budget[TASKS]
            );
        }
        for [task, need] in &self.needs {
            text += &format!("T{task} requires T{need};\n");
        }
        for (goal, (gain, ways)) in self.goals.iter().enumerate() {
            let kind = if *gain == 0 { "mandatory requirement" } else { "requirement" };
            let [first, second] = ways
                .map(|way| Vec::from_iter(members(way).map(|task| format!("T{task}"))).join(", "));
            text += &format!(
                "{kind} G{goal} {{ gain = {gain}; }} refines G{goal} {{ {first}; {second}; }}\n"
            );
        }
        text
    }

    /// Both to be minimized; `None` if a rule is broken.
    fn scores(&self, tasks: u32) -> Option<[i64; 2]> {
        let sum = |amounts: &[i64]| members(tasks).map(|task| amounts[task]).sum::<i64>();
        let is_met = |ways: &[u32; 2]| ways.iter().any(|way| way & !tasks == 0);
        let is_allowed = self.budgets.iter().all(|budget| sum(budget) <= budget[TASKS])
            && self.needs.iter().all(|[task, need]| tasks >> task & 1 <= tasks >> need & 1)
            && self.goals.iter().all(|(gain, ways)| *gain > 0 || is_met(ways));
        let rewards: i64 =
            self.goals.iter().filter(|goal| is_met(&goal.1)).map(|goal| goal.0).sum();
        is_allowed.then(|| [-sum(&self.gains) - rewards, sum(&self.risks)])
    }
}

fn members(set: u32) -> impl Iterator<Item = usize> {
    (0..TASKS).filter(move |task| set >> task & 1 == 1)
}

/// What a solver gave, with the best that there is. All scores are to be minimized.
struct Trial {
    outcome: Outcome,
    found: Option<[i64; 2]>,
    best: [i64; 2],
}

impl Trial {
    /// Each bound, and each item that is called proved, must be true of the optimum.
    fn assert_sound(&self) {
        let Some(found) = self.found else {
            return assert_eq!(self.outcome.status, Status::Unknown);
        };
        let proved = self.outcome.open.first().map_or(2, |open| open.level);
        assert_eq!(found[..proved], self.best[..proved]);
        for open in &self.outcome.open {
            let bound = open.bound.as_ref().map(|it| it.to_i64().unwrap() * [-1, 1][open.level]);
            assert!(bound <= Some(self.best[open.level]), "{open:?} against {:?}", self.best);
        }
    }
}

/// Solves each realizable model.
fn trials(count: u64, unit: i64, solve: impl Fn(&Setting) -> Outcome) -> Vec<Trial> {
    let trial = |seed| {
        let model = Portfolio::random(&mut Rng::with_seed(seed), unit);
        let best = (0..1 << TASKS).filter_map(|tasks| model.scores(tasks)).min()?;
        let text = model.text();
        let _witness = Witness { seed, method: "a hard model", text: &text };
        let files = checked(&text);
        let setting = Setting::of(files.valid().unwrap(), ScenarioId::TOP_LEVEL, &[]);
        let outcome = solve(&setting);
        let found = outcome.realizations.first().map(|plan| {
            let items = [0, 1].map(|item| &setting.objective.items[item]);
            items.map(|item| item.signed(plan.value(item.term)).to_i64().unwrap())
        });
        let trial = Trial { outcome, found, best };
        trial.assert_sound();
        Some(trial)
    };
    seeds(count).filter_map(trial).collect()
}

/// No table may have a neighbour, so nothing is narrow.
fn without_elimination() -> Solver {
    Solver { widest: 0, ..Solver::new(Engine::Auto, Budget::default()) }
}

fn share_at_the_optimum(trials: &[Trial]) -> f64 {
    let is_best = |trial: &&Trial| trial.found.map(|found| found[0]) == Some(trial.best[0]);
    trials.iter().filter(is_best).count() as f64 / trials.len() as f64
}

#[test]
fn one_short_run_of_annealing_often_finds_the_optimum() {
    let solver = without_elimination().guessing().capped(500_000);
    let trials = trials(100, 1, |setting| Reasoner::new(setting, &solver).solve(1));
    assert!(share_at_the_optimum(&trials) > 0.6, "{}", share_at_the_optimum(&trials));
}

#[test]
fn local_search_finds_the_optimum_and_a_true_bound() {
    for unit in [1, 1 << 52] {
        let solver = without_elimination().improving().capped(2_000_000);
        let trials = trials(15, unit, |setting| Reasoner::new(setting, &solver).solve(1));
        assert!(unit > 1 || share_at_the_optimum(&trials) == 1.0);
        let has_bound = |trial: &Trial| trial.outcome.open.iter().any(|open| open.bound.is_some());
        assert_eq!(trials.iter().any(has_bound), cfg!(feature = "highs"));
    }
}

#[test]
fn exact_neighbourhoods_keep_the_optimum() {
    let solver = without_elimination().improving().capped(17_000_000);
    for trial in trials(2, 1, |setting| Reasoner::new(setting, &solver).solve(1)) {
        assert_eq!(trial.found, Some(trial.best));
    }
}

#[test]
#[cfg(feature = "highs")]
fn highs_proves_optima_in_cents_and_with_fifteen_decimals() {
    for names in [&["HiGHS", "Z3"][..], &[BESIDE, "HiGHS", "Z3"]] {
        for unit in [1_000_000, 300_000_000, 333_333_333_333_333] {
            let solver = only(names);
            let trials = trials(30, unit, |setting| Reasoner::new(setting, &solver).solve(1));
            assert!(trials.iter().all(|trial| trial.outcome.status == Status::Optimal));
            let by_highs = trials.iter().filter(|trial| trial.outcome.numeric).count();
            assert!(10 * by_highs >= 9 * trials.len(), "{by_highs} of {}", trials.len());
        }
    }
}

#[test]
fn a_plan_within_a_gap_is_so_near_in_each_item_and_the_same_on_every_run() {
    let gap = Number::parse("0.25").unwrap();
    let steering = Steering { gap: Some(&gap), ..Steering::default() };
    let highs = if cfg!(feature = "highs") { "HiGHS" } else { "Z3" };
    for names in [&[BESIDE, highs][..], &[BESIDE, "MaxSAT", "Z3"]] {
        let solver = only(names);
        let solve = |setting: &Setting| {
            let [first, again] =
                [0; 2].map(|_| Reasoner::new(setting, &solver).steered(steering).solve(1));
            assert_eq!(states(setting, &first), states(setting, &again));
            first
        };
        let mut whys = Vec::new();
        for Trial { outcome, found, best } in trials(30, 1, solve) {
            assert!(outcome.is_good_enough() && !outcome.stopped);
            for (found, best) in found.unwrap().into_iter().zip(best) {
                assert!(4 * (found - best) <= best.abs(), "{found} against {best}");
            }
            whys.extend(outcome.open.iter().map(|open| open.why));
        }
        if !names.contains(&"Z3") || names.contains(&"MaxSAT") {
            assert_reached(&whys, &[Why::WithinGap]);
        }
    }
}

#[test]
#[cfg(feature = "highs")]
fn heavy_numbers_reach_a_gap_and_are_not_cut_short() {
    let gap = Number::parse("0.1").unwrap();
    let steering = Steering { gap: Some(&gap), ..Steering::default() };
    let solver = only(&[BESIDE, "HiGHS", "Z3"]);
    for unit in [300_000_000, 333_333_333_333_333] {
        let solve = |setting: &Setting| Reasoner::new(setting, &solver).steered(steering).solve(1);
        for Trial { outcome, .. } in trials(20, unit, solve) {
            assert!(outcome.is_good_enough() && !outcome.stopped);
        }
    }
}

#[test]
fn a_start_and_a_last_plan_need_no_objective() {
    let files = checked(&Portfolio::random(&mut Rng::with_seed(1), 1).text());
    let mut setting = Setting::of(files.valid().unwrap(), ScenarioId::TOP_LEVEL, &[]);
    let nothing = IndexVec::from_iter(setting.model.nodes.indices().map(|_| false));
    setting.objective.items.clear();
    setting.earlier = Some(nothing.clone());
    let steering = Steering { last_plan: Some(&nothing), ..Steering::default() };
    let outcome = Reasoner::new(&setting, &without_elimination()).steered(steering).solve(1);
    assert_eq!((outcome.status, outcome.realizations.len()), (Status::Realizable, 1));
}

#[test]
fn a_last_plan_changes_no_proved_answer() {
    let solver = without_elimination();
    trials(20, 1, |setting| {
        let plain = Reasoner::new(setting, &solver).solve(1);
        let last_plan =
            IndexVec::from_iter(setting.model.nodes.indices().map(|it| it.index() % 3 == 0));
        let steering = Steering { last_plan: Some(&last_plan), ..Steering::default() };
        let steered = Reasoner::new(setting, &solver).steered(steering).solve(1);
        assert_eq!(states(setting, &steered), states(setting, &plain));
        steered
    });
}

fn states(setting: &Setting, outcome: &Outcome) -> Vec<bool> {
    setting.model.nodes.indices().map(|node| outcome.realizations[0].satisfies(node)).collect()
}
