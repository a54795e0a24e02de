//! Solvers that are forced onto each method, and the record of which methods answered.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use cgm::engine::strategy::METHODS;
use cgm::engine::{Budget, Effort, Engine, Entry, Method, Solver, Trace};

use crate::support::assert_reached;

/// The method that runs the later ones, with local search on the second core.
pub const BESIDE: &str = "local search and the methods beside it";

/// One way through the engine.
pub struct Path {
    /// The method that it is there to test.
    pub method: &'static str,
    pub solver: Solver,
    /// How many parts each method has settled.
    answers: Arc<Mutex<BTreeMap<&'static str, usize>>>,
}

/// Every method, alone where it can be. The last of each list takes what the others decline.
pub fn paths() -> Vec<Path> {
    let auto = || Solver::new(Engine::Auto, Budget::default());
    let mut paths = vec![
        Path::new("bucket elimination", auto()),
        Path::new(
            "fringe elimination",
            only(&["fringe elimination", "short MaxSAT", "short Z3", "Z3"]),
        ),
        Path::new("Lagrangian relaxation", Solver { widest: 0, long_limit: 0, ..auto() }),
        Path::new("MaxSAT", only(&["MaxSAT", "Z3"])),
        Path::new(
            BESIDE,
            only(&[BESIDE, if cfg!(feature = "highs") { "HiGHS" } else { "MaxSAT" }, "Z3"]),
        ),
        Path::new("Z3", Solver::new(Engine::Z3, Budget::default())),
    ];
    if cfg!(feature = "highs") {
        paths.push(Path::new(
            "sweep",
            Solver { long_limit: 0, sweep_steps: 100_000, ..only(&["sweep", "Z3"]) },
        ));
        paths.push(Path::new("HiGHS", only(&["HiGHS", "limit bounding", "Z3"])));
        // The short search stops after its first core, and the later methods go on from there.
        let mut relay = only(&[
            "fringe elimination",
            "short MaxSAT",
            "HiGHS on a tight relaxation",
            "HiGHS on trial",
            "HiGHS",
            "Z3",
        ]);
        Arc::make_mut(&mut relay.methods)[1].effort = Effort::Steps(1);
        paths.push(Path::new("HiGHS on a tight relaxation", relay));
    }
    paths
}

/// A solver with the methods of these names, which also find each point of a front.
pub fn only(names: &[&str]) -> Solver {
    let method =
        |name: &&str| -> Method { *METHODS.iter().find(|method| method.name == *name).unwrap() };
    Solver {
        methods: names.iter().map(method).collect(),
        front_steps: 0,
        sweep_steps: 0,
        ..Solver::new(Engine::Auto, Budget::default())
    }
}

impl Path {
    pub fn new(method: &'static str, solver: Solver) -> Self {
        let answers = Arc::new(Mutex::new(BTreeMap::new()));
        let record = Arc::clone(&answers);
        let trace = Trace::to(move |entry: Entry| {
            *record.lock().unwrap().entry(entry.method).or_default() += usize::from(entry.is_proof);
        });
        Self { method, solver: Solver { trace, ..solver }, answers }
    }

    /// How many parts its own method has settled.
    pub fn answered(&self) -> usize {
        self.answers.lock().unwrap().get(self.method).copied().unwrap_or(0)
    }
}

/// Fails if some path's method never answered. With `--nocapture`, it shows how often each did.
pub fn assert_each_answered(paths: &[Path]) {
    for path in paths {
        println!("{} settled {} parts", path.method, path.answered());
    }
    let answering =
        Vec::from_iter(paths.iter().filter(|path| path.answered() > 0).map(|path| path.method));
    assert_reached(&answering, &Vec::from_iter(paths.iter().map(|path| path.method)));
}
