//! Other solvers, reading the exports, find what cgm finds.

use cgm::engine::{Budget, Engine, Solver};
use cgm::exchange::{lp, smt2};
use cgm::model::{Mode, ScenarioId, Setting};
use cgm::number::Number;
use cgm::reason::Reasoner;
use z3::SatResult;

use super::Spec;
use crate::support::{MEETING, checked, seeds};

const ODD_NAMES: &str = "var `e1`: int; var `|a\\b`: real; attribute ite; requirement `and` { ite = 1/3; } task Information { ite = -2; }
    task `_a_b` { ite = 1; } task End; task `.5`; `and` requires Information; constraint End iff not `.5`;
    constraint e1 >= -3 and e1 <= 4.5 and `|a\\b` >= e1 / 2 and `|a\\b` <= 9 and (Information implies `|a\\b` >= 1);
    minimize ite + `|a\\b` + 7;";

const HOURLY: &str = "attribute cost; var hours: real; task Hire { cost = 35 * hours; }
    constraint hours >= 0 and hours <= 10; minimize cost + abs(hours - 3);";

/// Calls the test with each model as a `lex` of its first items, and with their optimum.
fn for_each_model(items: usize, test: impl Fn(&Setting, Option<Vec<Number>>)) {
    let texts = [MEETING, ODD_NAMES, HOURLY]
        .map(String::from)
        .into_iter()
        .chain(seeds(200).map(|seed| super::numbers::model(seed, true)));
    let others = texts.map(|text| (text, Default::default()));
    let others = others.chain(seeds(60).map(super::roadmaps::text_and_request));
    for (text, request) in
        seeds(200).map(Spec::random).map(|spec| (spec.text(), spec.request())).chain(others)
    {
        let _witness = super::Witness { seed: 0, method: "the export", text: &text };
        let files = checked(&text);
        with_optimum(Setting::new(files.valid().unwrap(), &request).unwrap(), items, &test);
    }
    for seed in seeds(100) {
        let (files, text) = super::projects::checked_project(seed);
        let _witness = super::Witness { seed, method: "the export of a project", text: &text };
        let model = files.valid().unwrap();
        for scenario in model.scenarios.indices() {
            with_optimum(Setting::of(model, scenario, &[]), items, &test);
        }
    }
}

fn with_optimum(mut setting: Setting, items: usize, test: impl Fn(&Setting, Option<Vec<Number>>)) {
    setting.objective.mode = Mode::Lex;
    setting.objective.items.truncate(items);
    let solver = Solver::new(Engine::Auto, Budget::default());
    let best = Reasoner::new(&setting, &solver).solve(1).realizations.pop();
    let scores = best.map(|best| {
        setting.objective.items.iter().map(|item| best.value(item.term).clone()).collect()
    });
    test(&setting, scores);
}

/// Z3's optimizer has faults of its own, so its plain solver is asked about each objective of an export.
pub struct Judge<'a> {
    problem: String,
    goals: Vec<&'a str>,
}

impl<'a> Judge<'a> {
    pub fn new(export: &'a str) -> Self {
        let starting = |starts: &'static [&str]| {
            export.lines().filter(move |line| starts.iter().any(|start| line.starts_with(start)))
        };
        Self {
            problem: starting(&["(de", "(assert"]).collect(),
            goals: starting(&["(m"]).collect(),
        }
    }

    pub fn is_solvable(&self) -> bool {
        self.allows("true")
    }

    /// Whether some solution is as good as this score, or better.
    pub fn reaches(&self, level: usize, score: &Number) -> bool {
        self.allows(&self.comparison(level, ["<=", ">="], score))
    }

    /// Checks that nothing is better, and holds the objective there.
    pub fn confirm_optimum(&mut self, level: usize, score: &Number) {
        assert!(!self.allows(&self.comparison(level, ["<", ">"], score)));
        self.problem += &format!("(assert {})", self.comparison(level, ["=", "="], score));
        assert!(self.is_solvable());
    }

    /// `signs` are for a minimum, and for a maximum.
    fn comparison(&self, level: usize, signs: [&str; 2], score: &Number) -> String {
        let goal = self.goals[level];
        let (above, below) = score.abs().fraction();
        let sign = signs[usize::from(goal.starts_with("(max"))];
        let term = &goal[10..goal.len() - 1];
        format!(
            "({sign} {term} ({} 0.0 (/ {above}.0 {below}.0)))",
            if score.is_negative() { '-' } else { '+' }
        )
    }

    fn allows(&self, claim: &str) -> bool {
        let solver = z3::Solver::new();
        solver.from_string(format!("(set-logic QF_LIRA){}(assert {claim})", self.problem));
        assert!(!solver.get_assertions().is_empty(), "{}", self.problem);
        solver.check() == SatResult::Sat
    }
}

#[test]
fn z3_agrees_with_the_smt_lib_export() {
    for_each_model(usize::MAX, |setting, scores| {
        let export = smt2::write(setting);
        let mut judge = Judge::new(&export);
        assert_eq!(judge.is_solvable(), scores.is_some());
        scores
            .iter()
            .flatten()
            .enumerate()
            .for_each(|(level, score)| judge.confirm_optimum(level, score));
    });
}

#[cfg(feature = "highs")]
#[test]
fn highs_agrees_with_the_lp_export() {
    use highs_sys::*;
    let folder = crate::support::Folder::with(&[]);
    let compared = std::cell::Cell::new(0);
    let path = std::ffi::CString::new(folder.path("m.lp").to_str().unwrap()).unwrap();
    for_each_model(1, |setting, scores| {
        // An export that warns of nothing promises to survive a solver's tolerances.
        let Some(export) = lp::write(setting).ok().filter(|export| export.warnings.is_empty())
        else {
            return;
        };
        let text = export.text;
        folder.write("m.lp", &text);
        // SAFETY: the instance lives from here to `Highs_destroy`, and the strings end in NUL.
        let found = unsafe {
            let highs = Highs_create();
            Highs_setBoolOptionValue(highs, c"output_flag".as_ptr(), 0);
            Highs_setStringOptionValue(highs, c"presolve".as_ptr(), c"off".as_ptr());
            Highs_setDoubleOptionValue(highs, c"mip_rel_gap".as_ptr(), 0.0);
            assert!(Highs_readModel(highs, path.as_ptr()) >= 0 && Highs_run(highs) >= 0, "{text}");
            let found = (Highs_getModelStatus(highs) == MODEL_STATUS_OPTIMAL)
                .then(|| Highs_getObjectiveValue(highs));
            Highs_destroy(highs);
            found
        };
        assert_eq!(found.is_some(), scores.is_some(), "{text}");
        assert!(
            found
                .zip(scores)
                .is_none_or(|(found, scores)| (found - scores[0].to_f64()).abs()
                    < 1e-4 + found.abs() * 1e-12),
            "{found:?}\n{text}"
        );
        compared.set(compared.get() + 1);
    });
    assert!(compared.get() > 0);
}

#[test]
fn what_lp_cannot_say_is_refused() {
    let export = |text| {
        let files = checked(text);
        lp::write(&Setting::of(&files.model, ScenarioId::TOP_LEVEL, &[]))
    };
    assert!(export(HOURLY).is_ok());
    for (text, why) in [
        ("task A { Penalty = 1; } minimize lex(Penalty, Reward);", "an objective of 2 items"),
        ("var x: real; constraint x > 0; minimize x;", "a strict comparison"),
        ("var x: int; task A { requires x <= 3; } minimize x;", "without bounds"),
        (
            "task A { Penalty = 1e20; } task B { Penalty = 1; } minimize Penalty;",
            "more than 15 digits",
        ),
    ] {
        let error = export(text).unwrap_err();
        assert!(error.message.contains(why), "{}", error.message);
        assert!(error.span().is_some(), "{}", error.message);
    }
}
