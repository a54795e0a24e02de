//! Random small models against brute force, on every engine path.

mod brute;
mod budgets;
mod exports;
mod generate;
mod numbers;
mod optimize;
mod reals;
mod reasoning;
mod spec;

use cgm::engine::{Budget, Engine, Solver};
use cgm::model::{NodeId, Realization, Rule, Setting};

pub use self::spec::Spec;
use crate::support::{checked, seeds};

/// Elimination; Z3 after the fringe; HiGHS with and without the fringe; a price on a limit; Z3 alone.
fn paths() -> [Solver; 6] {
    let auto = || Solver::new(Engine::Auto, Budget::default());
    [
        auto(),
        Solver { widest: 2, ..auto() },
        Solver { widest: 2, exact_steps: 0, ..auto() },
        Solver { widest: 0, exact_steps: 0, ..auto() },
        Solver { widest: 0, long_limit: 0, ..auto() },
        Solver { engine: Engine::Z3, ..auto() },
    ]
}

/// One random model, with all that brute force knows of it.
struct Case<'a> {
    seed: u64,
    spec: &'a Spec,
    truth: &'a brute::Truth<'a>,
    setting: &'a Setting<'a>,
    text: &'a str,
}

/// Says which model failed, whatever the panic.
struct Witness<'a>(u64, usize, &'a str);

impl Drop for Witness<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("seed {}, path {}:\n{}", self.0, self.1, self.2);
        }
    }
}

/// Z3 4.8.12 goes wrong on the first if it sees a cardinality constraint, and HiGHS 1.16.0 on the second.
const TRAPS: [u64; 2] = [1935, 90_074];

fn for_each_case(count: u64, test: impl Fn(&Case, &Solver)) {
    for seed in TRAPS.into_iter().chain(seeds(count)) {
        let spec = Spec::random(seed);
        let (text, truth) = (spec.text(), brute::Truth::new(&spec));
        let files = checked(&text);
        let model =
            files.valid().unwrap_or_else(|| panic!("seed {seed}: {:?}\n{text}", files.diagnostics));
        let setting = Setting::new(model, &spec.request()).unwrap();
        for (path, solver) in paths().iter().enumerate() {
            let _witness = Witness(seed, path, &text);
            test(
                &Case { seed, spec: &spec, truth: &truth, setting: &setting, text: &text },
                solver,
            );
        }
    }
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
