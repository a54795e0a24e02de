//! `stress` against Z3 on an encoding of the test's own, and against all corners where those suffice.

mod generate;

use cgm::number::Number;
use serde_json::Value;

use self::generate::{ATTRIBUTES, Exact, GOAL, NODES, Plan, Set, Symbolic, TASKS, World};
use super::Witness;
use crate::support::{Folder, assert_reached, seeds, strings};

/// The most pairs of a corner and a rival that brute force goes through.
const MOST_PAIRS: usize = 20_000;

#[test]
fn stress_agrees_with_z3_and_with_the_corners() {
    let mut met = Vec::new();
    for seed in seeds(100) {
        let plan = Plan::random(seed);
        let folder = Folder::with(&[("m.cgm", &plan.model()), ("product.cgm", &plan.product())]);
        let [a, b] = plan.margins;
        let engine = if seed % 4 == 1 { "z3" } else { "auto" };
        let command = format!("stress m.cgm --vary a={a}% --vary b={b}% --engine {engine} --json");
        let text = format!("{}\n{}", plan.product(), plan.model());
        let _witness = Witness { seed, method: &command, text: &text };
        let ran = folder.cgm(&command);
        let document = ran.json();
        if document["status"] != "optimal" {
            assert!(matches!(ran.code, 3 | 5) && document.get("stress").is_none(), "{ran:?}");
            continue;
        }
        let trial = Trial { best: choices(&plan, &document["realizations"][0]), plan: &plan };
        let stress = &document["stress"];
        assert_eq!(ran.code, if stress["holds"] == true { 0 } else { 3 });
        trial.check_broken(stress);
        trial.check_regret(stress);
        trial.check_rival(stress);
        met.push(if stress["holds"] == true { "holds" } else { "breaks" }.to_owned());
        met.extend(trial.check_corners(stress).map(String::from));
    }
    let cases = ["holds", "breaks", "at a corner", "inside"];
    assert_reached(&met, &cases.map(String::from));
}

/// A model, and the realization that was stressed.
struct Trial<'a> {
    plan: &'a Plan,
    best: Exact,
}

impl Trial<'_> {
    /// Whether some errors within the margins, and some choices that last, make a claim true.
    fn is_possible(&self, claim: &str) -> bool {
        let mut script = "(declare-const x Real)".to_owned();
        for node in 0..NODES {
            for (attribute, margin) in self.plan.margins.iter().enumerate() {
                let error = Symbolic(None).error(node, attribute);
                script += &format!("(declare-const {error} Real)");
                script += &format!("(assert (<= (- {margin}.0) (* 100.0 {error}) {margin}.0))");
            }
            for stage in 0..self.plan.stages {
                script += &format!("(declare-const n{stage}_{node} Bool)");
                if stage > 0 && node < TASKS {
                    script += &format!("(assert (=> n{}_{node} n{stage}_{node}))", stage - 1);
                }
            }
        }
        let solver = z3::Solver::new();
        solver.from_string(format!("{script}(assert {claim})"));
        assert!(solver.get_assertions().len() > 2 * NODES, "{claim}");
        match solver.check() {
            z3::SatResult::Unknown => panic!("{claim}"),
            result => result == z3::SatResult::Sat,
        }
    }

    fn check_broken(&self, stress: &Value) {
        let rules = self.plan.rules();
        let mut listed = Vec::new();
        for broken in stress["broken"].as_array().unwrap() {
            let index = match broken["copy"].as_str() {
                Some(copy) => self.plan.constraints.len() + copy[1..].parse::<usize>().unwrap(),
                None => broken["line"].as_u64().unwrap() as usize - 1,
            };
            let there = self.under(&self.best, broken["estimates"].as_array().unwrap());
            assert!(self.plan.value(&there, &rules[index]).is_zero(), "{broken}");
            listed.push(index);
        }
        listed.sort_unstable();
        let can_break = |&index: &usize| {
            self.is_possible(&format!(
                "(not {})",
                self.plan.value(&Symbolic(Some(&self.best)), &rules[index])
            ))
        };
        assert_eq!(listed, Vec::from_iter((0..rules.len()).filter(can_break)));
        assert_eq!(stress["holds"], listed.is_empty());
    }

    fn check_regret(&self, stress: &Value) {
        let rival = Symbolic(None);
        let rules =
            self.plan.rules().iter().map(|rule| self.plan.value(&rival, rule)).collect::<Vec<_>>();
        let scores = [Symbolic(Some(&self.best)), Symbolic(None)]
            .map(|world| self.plan.value(&world, &self.plan.objective));
        let can_be = |relation: &str, amount: &Number| {
            let regret =
                format!("({relation} (- {}) {})", scores.join(" "), rival.constant(amount));
            self.is_possible(&format!("(and true {} {regret})", rules.join(" ")))
        };
        match stress["regretStatus"].as_str() {
            Some("unbounded") => assert!(can_be(">", &Number::from(1_000_000_000))),
            Some(status) => {
                let regret = number(&stress["regret"]);
                let nearly = &regret - &Number::parse("1e-9").unwrap();
                assert!(status == "unattained" && !can_be(">=", &regret) && can_be(">", &nearly));
            }
            None => {
                let regret = number(&stress["regret"]);
                assert!(can_be("=", &regret) && !can_be(">", &regret), "{regret}");
                assert_eq!(stress.get("rival").is_none(), regret.is_zero());
            }
        }
    }

    /// All its estimates give the regret, and those that decide are enough for it to win.
    fn check_rival(&self, stress: &Value) {
        let Some(named) = stress.get("rival") else { return };
        let rival = choices(self.plan, named);
        let estimates = stress["estimates"].as_array().unwrap();
        let regret = number(stress.get("reached").unwrap_or(&stress["regret"]));
        let gain = |estimates| self.gain(&self.under(&rival, estimates));
        assert_eq!(gain(estimates), Some(regret));
        let deciding = &estimates[..stress["deciding"].as_u64().unwrap() as usize];
        assert!(gain(deciding).unwrap().is_positive());
        let score = self.plan.value(&self.under(&rival, estimates), &self.plan.objective);
        assert_eq!(
            number(&named["objectives"][0]),
            if self.plan.maximizes { -&score } else { score }
        );
    }

    /// No corner is worse than the regret, and in a plain model one is as bad. It says where the worst case is.
    fn check_corners(&self, stress: &Value) -> Option<&'static str> {
        let pairs = (0..NODES).flat_map(|node| [(node, 0), (node, 1)]);
        let is_varied = |&(node, attribute): &(usize, usize)| {
            self.plan.sets[node][attribute] != Set::Nothing && self.plan.margins[attribute] > 0
        };
        let varied = Vec::from_iter(pairs.filter(is_varied));
        let rivals = self.all_choices();
        if self.plan.has_var || rivals.len() << varied.len() > MOST_PAIRS {
            return None;
        }
        let mut worst = Number::ZERO;
        let mut holds = true;
        for corner in 0..1 << varied.len() {
            let mut there = self.best.clone();
            for (bit, &(node, attribute)) in varied.iter().enumerate() {
                let percent = self.plan.margins[attribute] * (2 * (corner >> bit & 1) - 1);
                there.errors[node][attribute] = &Number::from(percent) / &Number::from(100);
            }
            holds &= self.gain(&there).is_some();
            for leaves in &rivals {
                worst = worst.max(
                    self.gain(&Exact { leaves: leaves.clone(), ..there.clone() })
                        .unwrap_or_default(),
                );
            }
        }
        let regret = number(&stress["regret"]);
        assert!(worst <= regret && (holds || stress["holds"] == false));
        assert!(!self.plan.is_plain || worst == regret && stress["holds"] == holds);
        Some(if worst == regret { "at a corner" } else { "inside" })
    }

    /// Every state of the leaves in which tasks last.
    fn all_choices(&self) -> Vec<Vec<[bool; NODES]>> {
        let stages = self.plan.stages;
        let leaves = |bits: u32| {
            let stage = |stage| {
                std::array::from_fn(|node| node < GOAL && bits >> (stage * GOAL + node) & 1 == 1)
            };
            Vec::from_iter((0..stages).map(stage))
        };
        let lasts = |leaves: &Vec<[bool; NODES]>| {
            leaves.windows(2).all(|pair| (0..TASKS).all(|task| pair[0][task] <= pair[1][task]))
        };
        (0..1 << (stages * GOAL)).map(leaves).filter(lasts).collect()
    }

    /// By how much a rival beats the plan under its errors; `None` if it is no realization of those.
    fn gain(&self, rival: &Exact) -> Option<Number> {
        let is_realization =
            self.plan.rules().iter().all(|rule| !self.plan.value(rival, rule).is_zero());
        let best = Exact { errors: rival.errors.clone(), ..self.best.clone() };
        let score = |world| self.plan.value(world, &self.plan.objective);
        is_realization.then(|| &score(&best) - &score(rival))
    }

    /// Some choices under the document's estimates, which must be within their margins.
    fn under(&self, choices: &Exact, estimates: &[Value]) -> Exact {
        let mut there = choices.clone();
        for estimate in estimates {
            let node: usize =
                estimate["name"].as_str().unwrap().split_once(".N").unwrap().1.parse().unwrap();
            let attribute =
                ATTRIBUTES.iter().position(|name| estimate["attribute"] == *name).unwrap();
            let error = number(&estimate["error"]);
            assert!(&error.abs() * &Number::from(100) <= self.plan.margins[attribute].into());
            there.errors[node][attribute] = error;
        }
        there
    }
}

fn choices(plan: &Plan, realization: &Value) -> Exact {
    let satisfied = strings(&realization["satisfied"]);
    let stage =
        |stage| std::array::from_fn(|node| satisfied.contains(&format!("s{stage}.N{node}")));
    Exact {
        leaves: (0..plan.stages).map(stage).collect(),
        var: realization["values"].get("x").map(number).unwrap_or_default(),
        ..Exact::default()
    }
}

fn number(value: &Value) -> Number {
    let text = value.as_str().unwrap();
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    let size =
        &Number::parse(above.trim_start_matches('-')).unwrap() / &Number::parse(below).unwrap();
    if text.starts_with('-') { -&size } else { size }
}
