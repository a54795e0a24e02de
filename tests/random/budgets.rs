//! Many independent choices under one budget, against dynamic programming.

use cgm::engine::{Budget, Engine, Solver};
use cgm::model::{ScenarioId, Setting};
use cgm::reason::Reasoner;

use super::paths::{Path, assert_each_answered};
use crate::support::{checked, seeds};

#[test]
fn a_long_budget_is_spent_best() {
    let solver = Solver { long_limit: 0, ..Solver::new(Engine::Auto, Budget::default()) };
    spend_budgets(Path::new("Lagrangian relaxation", solver));
}

#[test]
#[cfg(feature = "highs")]
fn a_sweep_alone_spends_it_best() {
    spend_budgets(Path::new(
        "sweep",
        Solver { long_limit: 0, ..super::paths::only(&["sweep", "Z3"]) },
    ));
}

fn spend_budgets(path: Path) {
    for seed in seeds(60) {
        let mut random = fastrand::Rng::with_seed(seed);
        // Z3 alone is slow to prove a knapsack.
        let most = if cfg!(feature = "highs") { 60 } else { 12 };
        let count = random.usize(5..most);
        let range = [3, 20, 100][random.usize(..3)];
        let budget = random.usize(..count * range / 2);
        // For each cost up to the budget, the best (reward, -tasks) so far.
        let mut text = format!(
            "attribute cost; constraint cost <= {budget}; maximize lex(Reward, minimize numSatTasks);"
        );
        let mut best = vec![(0, 0); budget + 1];
        for item in 0..count {
            let [(cost, reward), (extra_cost, extra_reward)] =
                [0; 2].map(|_| (random.usize(1..=range), random.usize(..=range)));
            text += &format!(
                "task A{item} {{ cost = {cost}; Reward = {reward}; }} task B{item} {{ cost = {extra_cost}; Reward = {extra_reward}; }} B{item} requires A{item};\n"
            );
            let options =
                [(0, 0, 0), (cost, reward, 1), (cost + extra_cost, reward + extra_reward, 2)];
            let with = |room: usize| {
                options
                    .iter()
                    .filter_map(|(cost, reward, tasks)| {
                        room.checked_sub(*cost)
                            .map(|left| (best[left].0 + reward, best[left].1 - tasks))
                    })
                    .max()
                    .unwrap()
            };
            best = (0..=budget).map(with).collect();
        }
        let files = checked(&text);
        let setting = Setting::of(&files.model, ScenarioId::TOP_LEVEL, &[]);
        let outcome = Reasoner::new(&setting, &path.solver).solve(1);
        let scores = setting
            .objective
            .items
            .iter()
            .map(|item| outcome.realizations[0].value(item.term).to_i64().unwrap());
        assert_eq!(
            (outcome.status, scores.collect()),
            (cgm::Status::Optimal, vec![best[budget].0 as i64, -best[budget].1]),
            "seed {seed}"
        );
    }
    assert_each_answered(&[path]);
}
