//! The methods, in the order in which a part meets them, and the share of effort of each.

#[cfg(feature = "highs")]
use super::backends::highs;
use super::backends::{sat, z3};
use super::budget::Budget;
use super::oracle::Oracle;
use super::query::Query;
use super::solver::Effort::{Predictable, Steps, Unlimited};
use super::solver::{Engine, Method, Odometer, Solver};
use super::trace::Trace;
use super::{elimination, improve, lagrangian, maxsat, sweep};

/// Exact methods come before floating point, and each search gets a short try before any gets a long one.
/// A million steps take about 60 ms. Local search runs beside all the methods after it.
pub const METHODS: &[Method] = &[
    BUCKET_ELIMINATION,
    FRINGE_ELIMINATION,
    Method::new("Lagrangian relaxation", Unlimited, lagrangian::solve),
    Method::new("local search and the methods beside it", Unlimited, improve::solve_beside),
    SWEEP,
    Method::new("short MaxSAT", Steps(1_000_000), maxsat::solve),
    Method::new("short Z3", Steps(100_000), z3::solve_if_small),
    #[cfg(feature = "highs")]
    Method::new("HiGHS on a tight relaxation", Unlimited, highs::solve_if_tight),
    Method::new("MaxSAT", Steps(60_000_000), maxsat::solve),
    #[cfg(feature = "highs")]
    Method::new("HiGHS on trial", Unlimited, highs::solve_if_ahead),
    Method::new("long MaxSAT", Steps(600_000_000), maxsat::solve),
    #[cfg(feature = "highs")]
    Method::new("HiGHS", Unlimited, highs::solve),
    LIMIT_BOUNDING,
    Z3,
];

const BUCKET_ELIMINATION: Method =
    Method::new("bucket elimination", Predictable, elimination::solve);
const FRINGE_ELIMINATION: Method =
    Method::new("fringe elimination", Unlimited, elimination::solve_fringe);
const SWEEP: Method = Method::new("sweep", Steps(3_000_000), sweep::optimum::solve);
const LIMIT_BOUNDING: Method = Method::new("limit bounding", Predictable, lagrangian::refute);
/// The one method that takes every problem.
const Z3: Method = Method::new("Z3", Unlimited, z3::solve);

impl Solver {
    /// A solver with the engine's methods, and no trace.
    pub fn new(engine: Engine, budget: Budget) -> Self {
        let methods = match engine {
            Engine::Auto => METHODS.into(),
            Engine::Z3 => [Z3].into(),
        };
        Self {
            engine,
            methods,
            budget,
            trace: Trace::default(),
            odometer: Odometer::default(),
            widest: 22,
            long_limit: 1000,
            most_steps: None,
            front_steps: 4_000_000,
            sweep_steps: 16_000_000,
        }
    }

    /// A solver for questions that may go unanswered: only exact methods, small tables, and so many
    /// steps for each search.
    pub fn brief(budget: &Budget, steps: u64) -> Self {
        let methods = [
            BUCKET_ELIMINATION,
            FRINGE_ELIMINATION,
            Method { effort: Steps(steps), ..SWEEP },
            Method::new("short MaxSAT", Steps(steps), maxsat::solve),
            Method::new("short Z3", Unlimited, z3::solve_if_small_with_numbers),
        ];
        let whole = Self::new(Engine::Auto, budget.branch());
        Self { methods: methods.into(), widest: 10, most_steps: Some(steps), ..whole }
    }

    /// Like [`Self::capped`], but the sweep stays, as it often ends long before its steps do.
    pub fn hurried(&self, steps: u64) -> Self {
        let shortened = |&method: &Method| match method.effort {
            Steps(own) if method.name == SWEEP.name => {
                Method { effort: Steps(own.min(steps)), ..method }
            }
            _ => method,
        };
        Self { methods: self.methods.iter().map(shortened).collect(), ..self.clone() }.capped(steps)
    }

    /// This solver for a decent solution at once, with no search for a proof.
    pub fn guessing(&self) -> Self {
        let methods = [FRINGE_ELIMINATION, Method::new("annealing", Unlimited, improve::anneal)];
        Self { methods: methods.into(), ..self.clone() }
    }

    /// This solver for ever better solutions until its budget ends, with no search for a proof.
    pub fn improving(&self) -> Self {
        let local_search = Method::new("local search", Unlimited, improve::solve);
        let methods = [BUCKET_ELIMINATION, FRINGE_ELIMINATION, local_search];
        Self { methods: methods.into(), ..self.clone() }
    }

    /// A solver for one neighbourhood of a solution, with so many steps, and with the exact methods.
    pub(super) fn of_neighbourhood(budget: &Budget, steps: u64) -> Self {
        let methods = [
            BUCKET_ELIMINATION,
            FRINGE_ELIMINATION,
            #[cfg(feature = "highs")]
            Method::new("HiGHS", Unlimited, highs::improve),
            #[cfg(not(feature = "highs"))]
            Method::new("MaxSAT", Steps(steps), maxsat::solve),
        ];
        Self { methods: methods.into(), ..Self::brief(budget, steps) }
    }

    /// This solver for a short try at showing that there is no solution. HiGHS cannot prove that, so it is left out.
    pub fn refuting(&self, steps: u64) -> Self {
        let methods = [
            BUCKET_ELIMINATION,
            FRINGE_ELIMINATION,
            Method::new("short MaxSAT", Steps(steps), maxsat::solve),
            LIMIT_BOUNDING,
            Z3,
        ];
        match self.engine {
            Engine::Auto => Self { methods: methods.into(), ..self.capped(steps) },
            Engine::Z3 => self.capped(steps),
        }
    }

    /// An oracle in which the required literals hold. Each of Z3's answers costs milliseconds, so
    /// the SAT solver takes all that is plain clauses.
    pub fn oracle<'p>(&self, query: Query<'p>) -> Box<dyn Oracle + 'p> {
        if self.engine == Engine::Auto
            && let Ok(oracle) = sat::SatOracle::new(query, &self.budget)
        {
            return Box::new(oracle);
        }
        Box::new(z3::Z3Oracle::new(query, &self.budget))
    }
}
