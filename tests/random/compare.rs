//! Each column of a comparison is what brute force gives for that scenario and value.

use std::collections::BTreeSet;

use cgm::Status;
use cgm::answer::{Compared, Lineup};
use cgm::check::{Program, check};
use cgm::driver::{Driver, Extras};
use cgm::engine::{Budget, Engine, Solver};
use cgm::model::ScenarioId;
use cgm::reason::Outcome;
use cgm::source::{Disk, Source};

use super::brute::{Truth, World};
use super::optimize::assert_lean;
use super::spec::{Expr, Rule};
use super::{Case, Spec, Witness};
use crate::support::{assert_reached, seeds};

const VALUES: [i64; 5] = [-3, 0, 1, 4, 20];

/// A random model with a last `let` that limits a total, and that is in some objectives.
fn with_constant(seed: u64, value: i64, uses_scenario: bool) -> Spec {
    let mut spec = Spec { uses_scenario, ..Spec::random(seed) };
    let constant = Expr::Let(spec.lets.len());
    spec.lets.push(Expr::Constant(value.to_string(), value.into()));
    let total = Expr::Total(seed as usize % 3);
    spec.rules.push((Rule::Constraint(Expr::Apply("<=", vec![total, constant.clone()])), false));
    if let Some((item, _)) = spec.items.first_mut().filter(|_| seed.is_multiple_of(2)) {
        let price = Expr::Apply("*", vec![constant, Expr::Predefined("numSatTasks")]);
        *item = Expr::Apply("+", vec![item.clone(), price]);
    }
    spec
}

#[test]
fn each_column_is_that_of_brute_force() {
    let mut met = Vec::new();
    for seed in seeds(150) {
        let written = with_constant(seed, 7, false);
        let text = written.text();
        let _witness = Witness { seed, method: "compare", text: &text };
        let mut program = Program::load(Source::new("m.cgm", None, text.as_str()), &Disk);
        let name = format!("let{}", written.lets.len() - 1);
        // Without values, the scenarios are compared as they are written.
        let values = if seed % 4 == 0 { &[7][..] } else { &VALUES };
        for value in values.iter().filter(|_| values.len() > 1) {
            program.offer_set(&name, &value.to_string());
        }
        let checked = check(program);
        let model = checked.valid().unwrap();

        let scenarios = vec![ScenarioId::TOP_LEVEL, model.scenario_named("Inner").unwrap()];
        let specs_of =
            |is_inner| values.iter().map(move |&value| with_constant(seed, value, is_inner));
        let specs = Vec::from_iter([false, true].into_iter().flat_map(specs_of));
        let mut previous = None;
        let mut count = 0;
        let check = |Compared { solved: outcome, .. }: &Compared| {
            let spec = &specs[count];
            let setting = &outcome.setting;
            count += 1;
            let case = Case { seed, spec, truth: &Truth::new(spec), setting, text: &text };
            check_column(&case, outcome, &mut previous);
            met.push(outcome.status);
        };
        let solver = Solver::new(Engine::Auto, Budget::default());
        let driver = Driver::new(&checked, &written.request(), solver).unwrap();
        driver
            .compare(
                &Lineup { scenarios, ..Lineup::default() },
                Extras::LimitsAndQuickRepairs,
                check,
            )
            .unwrap();
        assert_eq!(count, specs.len());
    }
    assert_reached(&met, &[Status::Optimal, Status::Unrealizable]);
}

/// `previous` has the nodes of the last plan, which stay if they are optimal and lean here too.
fn check_column(case: &Case, outcome: &Outcome, previous: &mut Option<u64>) {
    let optimal = case.truth.optimal();
    if let Some(conflict) = &outcome.conflict {
        assert!(case.truth.is_minimal_conflict(case.rules(&conflict.rules), |_| true));
        return;
    }
    assert_eq!(outcome.status, Status::Optimal);
    let found = Vec::from_iter(outcome.realizations.iter().map(|plan| case.world(plan)));
    assert!(found.iter().all(|world| optimal.contains(world)));
    if case.spec.mode == "each" {
        return assert_eq!(found.len(), case.spec.items.len());
    }
    let scores =
        |worlds: &[&World]| BTreeSet::from_iter(worlds.iter().map(|world| world.scores.clone()));
    assert_eq!(scores(&found), scores(&optimal));
    assert_lean(case, found[0], |other| other.scores == found[0].scores);
    if case.spec.mode != "pareto" && case.spec.vars.is_empty() {
        let kept = previous.replace(found[0].nodes);
        if let Some(kept) = kept.filter(|&kept| optimal.iter().any(|world| world.nodes == kept)) {
            let is_task = |id: &usize| case.spec.role(*id) == "task";
            let added = found[0].nodes & !kept;
            assert!((0..case.spec.nodes.len()).filter(is_task).all(|id| added >> id & 1 == 0));
        }
    }
}
