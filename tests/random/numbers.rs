//! Several `var`s under `lex`, with conditional numbers. Z3's plain solver judges each claim, from the export.

use cgm::engine::Why;
use cgm::exchange::smt2;
use cgm::model::{Realization, ScenarioId, Setting};
use cgm::number::Number;
use cgm::reason::{Outcome, Reasoner};
use fastrand::Rng;

use super::exports::Judge;
use super::{Path, Witness, paths};
use crate::support::{assert_reached, checked, seeds};

/// With `is_boxed`, every `var` has both bounds and no comparison is strict, as the LP format needs.
pub fn model(seed: u64, is_boxed: bool) -> String {
    let rng = &mut Rng::with_seed(seed);
    let mut text = "task A; task B; task C;\n".to_owned();
    for name in ["x", "y", "z"] {
        // Over integers without bounds, Z3 may never decide.
        let sort = if rng.u8(..3) == 0 { "int" } else { "real" };
        text += &format!("var {name}: {sort};\n");
        for bound in [format!(">= {}", rng.i8(-4..1)), format!("<= {}", rng.i8(0..9))] {
            if is_boxed || sort == "int" || rng.u8(..3) > 0 {
                text += &format!("constraint {name} {bound};\n");
            }
        }
    }
    for _ in 0..rng.usize(1..5) {
        let premise = rng.choice(["", "", "A implies ", "not A implies ", "B or "]).unwrap();
        let sign = ["<=", ">=", "<=", ">=", "==", "<", ">", "!="]
            [rng.usize(..if is_boxed { 5 } else { 8 })];
        text += &format!("constraint {premise}{} {sign} {};\n", number(rng, 2), rng.i8(-3..8));
    }
    let items = (0..rng.usize(1..4))
        .map(|_| rng.choice(["", "maximize "]).unwrap().to_owned() + &number(rng, 1));
    text + &format!("minimize lex({});\n", Vec::from_iter(items).join(", "))
}

fn number(rng: &mut Rng, depth: u32) -> String {
    if depth == 0 || rng.u8(..4) == 0 {
        return rng
            .choice(["x", "y", "z", "x", "y", "2", "count(A, B)", "3 * count(C)"])
            .unwrap()
            .into();
    }
    let a = number(rng, depth - 1);
    let b = number(rng, depth - 1);
    match rng.u8(..7) {
        0 | 1 => format!("({a} + {b})"),
        2 => format!("({a} - 2 * {b})"),
        3 => format!("min({a}, {b})"),
        4 => format!("max({a}, {b})"),
        5 => format!("abs({a} - {b})"),
        _ => format!("(if {} then {a} else {b})", rng.choice(["A", "C"]).unwrap()),
    }
}

#[test]
fn each_claim_about_numbers_holds() {
    let mut whys = Vec::new();
    for seed in seeds(80) {
        let text = model(seed, seed % 4 == 0);
        let files = checked(&text);
        let setting = Setting::of(files.valid().expect(&text), ScenarioId::TOP_LEVEL, &[]);
        let export = smt2::write(&setting);
        let items = &setting.objective.items;
        // The proved optima if there is a realization, and the first item that has none.
        let claims = Vec::from_iter(paths().iter().map(|Path { method, solver, .. }| {
            let _witness = Witness { seed, method, text: &text };
            let Outcome { realizations, mut open, stopped, .. } =
                Reasoner::new(&setting, solver).solve(1);
            assert!(!stopped);
            let proved = &items[..open.first().map_or(items.len(), |open| open.level)];
            let scores = |best: &Realization| {
                Vec::from_iter(proved.iter().map(|item| best.value(item.term).clone()))
            };
            (realizations.first().map(scores), open.pop())
        }));
        let _witness = Witness { seed, method: "the export", text: &text };
        let mut judge = Judge::new(&export);
        assert!(claims.iter().all(|claim| *claim == claims[0]), "{claims:?}");
        let (scores, open) = &claims[0];
        assert_eq!(judge.is_solvable(), scores.is_some());
        scores
            .iter()
            .flatten()
            .enumerate()
            .for_each(|(level, score)| judge.confirm_optimum(level, score));
        let Some(open) = open else { continue };
        let item = &items[open.level];
        let far = Number::from(1_000_000);
        match &open.bound {
            None => assert!(judge.reaches(open.level, &item.signed(&-&far))),
            Some(bound) => {
                let near = bound + &item.signed(&(&Number::ONE / &far));
                assert!(judge.reaches(open.level, &near) && !judge.reaches(open.level, bound));
            }
        }
        whys.push(open.why);
    }
    assert_reached(&whys, &[Why::Unbounded, Why::Unattained]);
}
