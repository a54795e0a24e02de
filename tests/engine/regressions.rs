//! Models on which a solver's library has gone wrong, with the optima that brute force gives.

use cgm::model::{Realization, Request, Setting};
use cgm::reason::Reasoner;

use crate::random::paths;
use crate::support::checked;

/// On every path, the realizations have these scores.
fn assert_optima(text: &str, request: &Request, expected: &[&str]) {
    let files = checked(text);
    let setting = Setting::new(files.valid().unwrap(), request).unwrap();
    let scores = |found: &Realization| {
        let items = setting.objective.items.iter();
        Vec::from_iter(items.map(|item| found.value(item.term).to_string())).join(" ")
    };
    for path in paths() {
        let outcome = Reasoner::new(&setting, &path.solver).solve(usize::MAX);
        assert_eq!(
            Vec::from_iter(outcome.realizations.iter().map(scores)),
            expected,
            "{}",
            path.method
        );
    }
}

#[test]
fn z3_is_given_no_cardinality_constraint_beside_arithmetic() {
    assert_optima(
        include_str!("../data/regressions/z3-cardinality.cgm"),
        &Request::default(),
        &["-3.4 1 0 4"],
    );
}

#[test]
fn the_presolve_of_highs_loses_no_point() {
    let since = [0, 1, 4, 5, 9, 11, 12, 16].map(|node| format!("N{node}"));
    let front = [
        "45 6 31",
        "43 5 33",
        "125/3 5 22",
        "122/3 4 24",
        "34 3 22",
        "29 1 17",
        "77/3 3 13",
        "74/3 -2 8",
        "71/3 -3 12",
        "23 -6 12",
        "65/3 -5 8",
        "62/3 -10 3",
    ];
    let since = cgm::model::Earlier { satisfied: since.into(), ..Default::default() };
    let request = Request { since: Some(since), ..Request::default() };
    assert_optima(include_str!("../data/regressions/highs-presolve.cgm"), &request, &front);
}

#[test]
fn annealing_takes_no_way_whose_sources_exclude_each_other() {
    let files = crate::support::checked(
        "task A { Reward = 5; } task B; task C; task D { Penalty = 9; } A conflicts B;
        mandatory requirement G; refines G { A, B, C; D; }
        constraint 2 * count(A) + 3 * count(B) + 4 * count(C) + 5 * count(D) <= 8; minimize Weight;",
    );
    let setting = cgm::model::Setting::of(&files.model, cgm::model::ScenarioId::TOP_LEVEL, &[]);
    let auto = cgm::engine::Solver::new(cgm::Engine::Auto, Default::default());
    let solver = cgm::engine::Solver { widest: 0, ..auto }.guessing();
    let outcome = cgm::reason::Reasoner::new(&setting, &solver).solve(1);
    assert_eq!(outcome.realizations[0].value(setting.objective.items[0].term).to_i64(), Some(4));
}
