//! Goals that share their subgoals. They take many cores to prove, and have few enough tasks to try all.

use std::sync::Arc;

use cgm::Status;
use cgm::engine::Effort;
use cgm::model::{ScenarioId, Setting};
use cgm::number::Number;
use cgm::reason::{Outcome, Reasoner};
use fastrand::Rng;

use super::Witness;
use super::paths::{Path, assert_each_answered, only};
use crate::support::{assert_reached, checked, seeds};

const MODELS: u64 = 300;
const WIDTH: usize = 10;
const LAYERS: usize = 2;

/// Layers of goals over tasks. A set of a layer's nodes is a bit mask.
struct Layered {
    penalties: Vec<i64>,
    /// By layer and goal: the sources of its two refinements.
    ways: Vec<Vec<[u32; 2]>>,
    /// Of the top layer.
    rewards: Vec<i64>,
}

impl Layered {
    fn random(rng: &mut Rng) -> Self {
        let dearest = [1, 4, 40][rng.usize(..3)];
        let mut pair = || rng.choose_multiple(0..WIDTH, 2).iter().map(|source| 1 << source).sum();
        let ways = (0..LAYERS).map(|_| (0..WIDTH).map(|_| [pair(), pair()]).collect()).collect();
        let mut amounts = |most| (0..WIDTH).map(|_| rng.i64(1..=most)).collect();
        Self { penalties: amounts(dearest), rewards: amounts(2 * dearest), ways }
    }

    fn text(&self) -> String {
        let mut text = "minimize lex(Weight, numSatTasks);\n".to_owned();
        for node in 0..WIDTH {
            text += &format!("task N0_{node} {{ Penalty = {}; }}\n", self.penalties[node]);
            text += &format!("goal N{LAYERS}_{node} {{ Reward = {}; }}\n", self.rewards[node]);
            for (below, ways) in self.ways.iter().enumerate() {
                let [first, second] = ways[node].map(|sources| {
                    Vec::from_iter(members(sources).map(|source| format!("N{below}_{source}")))
                        .join(", ")
                });
                let name = format!("N{}_{node}", below + 1);
                if below + 1 < LAYERS {
                    text += &format!("goal {name};\n");
                }
                text += &format!("refines {name} {{ {first}; {second}; }}\n");
            }
        }
        text
    }

    fn scores(&self, tasks: u32) -> [i64; 2] {
        let mut satisfied = tasks;
        for ways in &self.ways {
            let holds = |goal: &usize| ways[*goal].iter().any(|sources| sources & !satisfied == 0);
            satisfied = (0..WIDTH).filter(holds).map(|goal| 1 << goal).sum();
        }
        let penalty: i64 = members(tasks).map(|task| self.penalties[task]).sum();
        let reward: i64 = members(satisfied).map(|goal| self.rewards[goal]).sum();
        [penalty - reward, tasks.count_ones().into()]
    }
}

fn members(set: u32) -> impl Iterator<Item = usize> {
    (0..WIDTH).filter(move |node| set >> node & 1 == 1)
}

/// Gives `test` the scores that a path found, if it found any, and the best that there are.
fn for_each_model(path: &Path, mut test: impl FnMut(&Outcome, [i64; 2], [i64; 2])) {
    for seed in seeds(MODELS) {
        let model = Layered::random(&mut Rng::with_seed(seed));
        let text = model.text();
        let _witness = Witness { seed, method: path.method, text: &text };
        let files = checked(&text);
        let setting = Setting::of(files.valid().unwrap(), ScenarioId::TOP_LEVEL, &[]);
        let outcome = Reasoner::new(&setting, &path.solver).solve(1);
        if outcome.status == Status::Unknown {
            continue;
        }
        let score = |item: usize| outcome.realizations[0].value(setting.objective.items[item].term);
        let best = (0..1 << WIDTH).map(|tasks| model.scores(tasks)).min().unwrap();
        test(&outcome, [0, 1].map(|item| score(item).to_i64().unwrap()), best);
    }
}

#[test]
fn maxsat_alone_proves_the_optimum_exactly() {
    let path = Path::new("MaxSAT", only(&["MaxSAT"]));
    let mut unsolved = seeds(MODELS).count();
    for_each_model(&path, |outcome, found, best| {
        unsolved -= 1;
        assert_eq!((outcome.status, outcome.numeric, found), (Status::Optimal, false, best));
    });
    assert_eq!(unsolved, 0);
    assert_each_answered(&[path]);
}

#[test]
fn a_search_that_is_cut_short_has_the_optimum_between_its_bound_and_its_best() {
    let mut levels = Vec::new();
    for steps in [1000, 10_000, 30_000] {
        let mut solver = only(&["fringe elimination", "short MaxSAT"]);
        Arc::make_mut(&mut solver.methods)[1].effort = Effort::Steps(steps);
        for_each_model(&Path::new("short MaxSAT", solver), |outcome, found, best| {
            let Some(open) = outcome.open.first() else { return assert_eq!(found, best) };
            assert_eq!((outcome.status, outcome.stopped), (Status::Realizable, true));
            assert_eq!(found[..open.level], best[..open.level]);
            let Some(bound) = open.bound.as_ref().and_then(Number::to_i64) else { return };
            assert!((bound..=found[open.level]).contains(&best[open.level]));
            levels.push(open.level);
        });
    }
    assert_reached(&levels, &[0, 1]);
}

#[test]
#[cfg(feature = "highs")]
fn on_models_too_large_to_try_all_maxsat_and_highs_agree() {
    const GOALS: usize = 22;
    for seed in seeds(6) {
        let rng = &mut Rng::with_seed(seed);
        let mut text = "minimize Weight;\n".to_owned();
        for node in 0..GOALS {
            text += &format!("task N0_{node} {{ Penalty = {}; }} goal N1_{node};\n", rng.u8(5..40));
            text += &format!("requirement N2_{node} {{ Reward = {}; }}\n", rng.u8(10..60));
            for below in 0..2 {
                let sources = rng.choose_multiple((0..GOALS).filter(|other| *other != node), 3);
                let [own, a, b, c] =
                    [node, sources[0], sources[1], sources[2]].map(|it| format!("N{below}_{it}"));
                text += &format!("refines N{}_{node} {{ {own}, {a}; {b}, {c}; }}\n", below + 1);
            }
        }
        let _witness = Witness { seed, method: "MaxSAT", text: &text };
        let files = checked(&text);
        let setting = Setting::of(files.valid().unwrap(), ScenarioId::TOP_LEVEL, &[]);
        let [exact, numeric] = ["MaxSAT", "HiGHS"].map(|name| {
            let outcome = Reasoner::new(&setting, &only(&[name])).solve(1);
            assert_eq!(outcome.status, Status::Optimal);
            outcome.realizations[0].value(setting.objective.items[0].term).clone()
        });
        assert_eq!(exact, numeric);
    }
}
