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

#[test]
fn alone_the_lagrangian_bound_is_within_one_choice_of_the_optimum() {
    let solver = Solver { long_limit: 0, ..super::paths::only(&["Lagrangian relaxation"]) };
    let mut bounds = 0;
    for Knapsack { text, range, best } in knapsacks(200) {
        let files = checked(&text.replace("lex(Reward, minimize numSatTasks)", "Reward"));
        let setting = Setting::of(&files.model, ScenarioId::TOP_LEVEL, &[]);
        let outcome = Reasoner::new(&setting, &solver).solve(1);
        let found =
            outcome.realizations[0].value(setting.objective.items[0].term).to_i64().unwrap();
        let bound = outcome.open.first().and_then(|open| open.bound.as_ref()?.to_i64());
        assert!(found <= best[0] && (found == best[0] || !outcome.open.is_empty()), "{text}");
        assert!(
            bound.is_none_or(|bound| (best[0]..=best[0] + 2 * range).contains(&bound)),
            "{text}"
        );
        bounds += usize::from(bound.is_some());
    }
    assert!(bounds > 0);
}

fn spend_budgets(path: Path) {
    // Z3 alone is slow to prove a knapsack.
    for Knapsack { text, best, .. } in knapsacks(if cfg!(feature = "highs") { 60 } else { 12 }) {
        let files = checked(&text);
        let setting = Setting::of(&files.model, ScenarioId::TOP_LEVEL, &[]);
        let outcome = Reasoner::new(&setting, &path.solver).solve(1);
        let items = [0, 1].map(|item| setting.objective.items[item].term);
        let scores = items.map(|term| outcome.realizations[0].value(term).to_i64().unwrap());
        assert_eq!((outcome.status, scores), (cgm::Status::Optimal, best), "{text}");
    }
    assert_each_answered(&[path]);
}

struct Knapsack {
    text: String,
    /// No task has a higher reward.
    range: i64,
    /// The reward and the number of tasks.
    best: [i64; 2],
}

/// Each has fewer than `most` choices.
fn knapsacks(most: usize) -> Vec<Knapsack> {
    let mut knapsacks = Vec::new();
    for seed in seeds(60) {
        let mut random = fastrand::Rng::with_seed(seed);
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
        let best = [best[budget].0 as i64, -best[budget].1];
        knapsacks.push(Knapsack { text, range: range as i64, best });
    }
    knapsacks
}
