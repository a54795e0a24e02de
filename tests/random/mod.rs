//! Random small models against brute force, on every method.

mod brute;
mod budgets;
mod compare;
mod diffs;
mod exports;
mod fronts;
mod generate;
mod hard;
mod integers;
mod matrices;
mod numbers;
mod optimize;
mod paths;
mod projects;
mod reals;
mod reasoning;
mod roadmaps;
mod spec;
mod stress;
mod wide;

use cgm::engine::Solver;
use cgm::model::{NodeId, Realization, Rule, Setting};

pub use self::paths::{Path, paths};
pub use self::spec::Spec;
use crate::support::{checked, seeds};

/// One random model, with all that brute force knows of it.
struct Case<'a> {
    seed: u64,
    spec: &'a Spec,
    truth: &'a brute::Truth<'a>,
    setting: &'a Setting<'a>,
    text: &'a str,
}

/// Says which model failed, whatever the panic.
struct Witness<'a> {
    seed: u64,
    method: &'a str,
    text: &'a str,
}

impl Drop for Witness<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("seed {}, {}:\n{}", self.seed, self.method, self.text);
        }
    }
}

/// Runs a test on each path for each model, and gives back the paths.
fn for_each_case(count: u64, test: impl Fn(&Case, &Solver)) -> Vec<Path> {
    let paths = paths();
    for seed in seeds(count) {
        let spec = Spec::random(seed);
        let text = spec.text();
        let truth = brute::Truth::new(&spec);
        let files = checked(&text);
        let model =
            files.valid().unwrap_or_else(|| panic!("seed {seed}: {:?}\n{text}", files.diagnostics));
        let setting = Setting::new(model, &spec.request()).unwrap();
        let case = Case { seed, spec: &spec, truth: &truth, setting: &setting, text: &text };
        for path in &paths {
            let _witness = Witness { seed, method: path.method, text: &text };
            test(&case, &path.solver);
        }
    }
    paths
}

impl Case<'_> {
    /// The model's node for one of the spec's.
    fn node(&self, node: usize) -> NodeId {
        self.setting.model.find_node(&format!("N{node}")).unwrap()
    }

    /// The brute-force world that a realization is.
    fn world(&self, realization: &Realization) -> &brute::World {
        brute::world_of(self.truth, self.setting, realization)
    }

    /// The spec's rules that these are, as a bit set. Each names itself in a comment on its line.
    fn rules(&self, rules: &[Rule]) -> u32 {
        let index = |rule: &Rule| -> u32 {
            let rest = &self.text[rule.span.unwrap().range().start..];
            rest.split_once("// rule ").unwrap().1.lines().next().unwrap().parse().unwrap()
        };
        rules.iter().map(|rule| 1 << index(rule)).sum()
    }
}
