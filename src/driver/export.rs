//! `export`: the problem for another solver.

use super::Driver;
use crate::answer::{Answer, Refusal, Solved, document};
use crate::diagnostic::Diagnostic;
use crate::exchange::{lp, smt2};
use crate::reason::Outcome;

/// A format that other solvers read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum ExportFormat {
    /// SMT-LIB 2, with `minimize` and `maximize`
    Smt2,
    /// The LP format of CPLEX, Gurobi and HiGHS
    Lp,
}

/// A setting, written out. Nothing of it is solved.
pub struct Exported<'m> {
    unsolved: Solved<'m>,
    pub text: String,
    warnings: Vec<Diagnostic>,
}

impl<'m> Driver<'m> {
    /// Fails if the format cannot say what the model does.
    pub fn export(&self, format: ExportFormat) -> Result<Exported<'m>, Refusal> {
        self.ensure_solvable()?;
        let lp::Export { text, warnings } = match format {
            ExportFormat::Smt2 => {
                lp::Export { text: smt2::write(&self.setting), warnings: Vec::new() }
            }
            ExportFormat::Lp => lp::write(&self.setting).map_err(|error| self.refusal(error))?,
        };
        Ok(Exported { unsolved: self.solved(Outcome::default()), text, warnings })
    }
}

impl Answer for Exported<'_> {
    fn solved(&self) -> &Solved<'_> {
        &self.unsolved
    }

    fn fill(&self, document: &mut document::Outcome) {
        self.unsolved.fill(document);
        document.export = Some(self.text.clone());
    }

    fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}
