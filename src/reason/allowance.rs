//! A limit on the effort for many small questions. It counts steps, so it ends at the same point on every run.

use crate::engine::{Odometer, Solver};
use crate::threads;

/// The questions between two looks at the effort. It is not the number of cores, which differs by machine.
const BATCH: usize = 4;

/// The steps that are left for some questions.
pub struct Allowance(pub u64);

impl Allowance {
    /// Whether nothing is left.
    pub fn is_spent(&self) -> bool {
        self.0 == 0
    }

    /// Counts some steps.
    pub fn spend(&mut self, steps: u64) {
        self.0 = self.0.saturating_sub(steps);
    }

    /// The answers to the first questions, as far as the steps and the solver's time go.
    pub fn answers<Q: Sync, A: Send>(
        &mut self,
        questions: &[Q],
        solver: &Solver,
        answer: impl Fn(&Q, &Solver) -> A + Sync,
    ) -> Vec<A> {
        let mut answers = Vec::new();
        for batch in questions.chunks(BATCH) {
            if self.is_spent() || solver.budget.check().is_err() {
                break;
            }
            let solvers =
                batch.iter().map(|_| Solver { odometer: Odometer::default(), ..solver.clone() });
            let asked = Vec::from_iter(batch.iter().zip(solvers));
            answers.extend(threads::map_apart(&asked, |(it, own)| answer(it, own)));
            asked.iter().for_each(|(_, own)| self.spend(own.odometer.steps()));
        }
        answers
    }
}
