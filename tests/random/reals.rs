//! Objectives over a real or an integer, whose optimum may be unbounded or unattained.

use cgm::Status;
use cgm::model::{ScenarioId, Setting};
use cgm::number::Number;
use cgm::reason::Reasoner;

use super::{Path, Witness, paths};
use crate::support::{assert_reached, checked, seeds};

/// Every bound is a whole number within 5 of zero. So among the quarters within 8, the best tells
/// all: the edge means unbounded, and a real that is not whole lies next to a strict bound.
#[test]
fn bounds_are_found_and_told_apart() {
    let mut statuses = Vec::new();
    for seed in seeds(200) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let is_int = rng.u8(..3) == 0;
        let slope = rng.choice([-2, -1, 1, 3]).unwrap();
        let costs = [0; 3].map(|_| rng.i64(-4..5));
        let limits: Vec<_> = (0..rng.usize(1..8))
            .map(|_| {
                (
                    rng.usize(..3),
                    rng.bool(),
                    rng.choice(["<", "<=", ">", ">=", "!="]).unwrap(),
                    rng.i64(-5..6),
                )
            })
            .collect();
        let mut text = format!(
            "attribute cost;\nvar x: {};\nminimize cost + {slope} * x;\n",
            if is_int { "int" } else { "real" }
        );
        text.extend((0..3).map(|task| format!("task T{task} {{ cost = {}; }}\n", costs[task])));
        text.extend(limits.iter().map(|(task, state, sign, bound)| {
            format!("constraint T{task} == {state} implies x {sign} {bound};\n")
        }));

        let is_allowed = |tasks: usize, quarters: i64| {
            limits.iter().filter(|limit| (tasks >> limit.0 & 1 == 1) == limit.1).all(
                |&(_, _, sign, bound)| match sign {
                    "<" => quarters < 4 * bound,
                    "<=" => quarters <= 4 * bound,
                    ">" => quarters > 4 * bound,
                    ">=" => quarters >= 4 * bound,
                    _ => quarters != 4 * bound,
                },
            )
        };
        let points = (0..8).flat_map(|tasks| {
            (-32..=32).step_by(if is_int { 4 } else { 1 }).map(move |quarters| (tasks, quarters))
        });
        let points: Vec<(usize, i64)> =
            points.filter(|&(tasks, quarters)| is_allowed(tasks, quarters)).collect();
        let infimum = |&(tasks, quarters): &(usize, i64)| {
            let cost: i64 =
                (0..3).filter(|task| tasks >> task & 1 == 1).map(|task| costs[task]).sum();
            (
                cost + (slope * quarters.div_euclid(4)).min(slope * (quarters + 3).div_euclid(4)),
                quarters % 4 != 0,
            )
        };
        let expected = match points.iter().map(infimum).min() {
            None => (Status::Unrealizable, None),
            _ if points.iter().any(|point| point.1 == -32 * slope.signum()) => {
                (Status::Unbounded, None)
            }
            Some((value, is_strict)) => (
                if is_strict { Status::Unattained } else { Status::Optimal },
                Some(Number::from(value)),
            ),
        };
        let files = checked(&text);
        let setting = Setting::of(files.valid().unwrap(), ScenarioId::TOP_LEVEL, &[]);
        for Path { method, solver, .. } in &paths() {
            let _witness = Witness { seed, method, text: &text };
            let outcome = Reasoner::new(&setting, solver).solve(1);
            let reached = outcome
                .realizations
                .first()
                .map(|best| best.value(setting.objective.items[0].term).clone());
            assert_eq!(
                (outcome.status, outcome.open.first().map_or(reached, |open| open.bound.clone())),
                expected
            );
        }
        statuses.push(expected.0);
    }
    assert_reached(&statuses, &[Status::Optimal, Status::Unbounded, Status::Unattained]);
}
