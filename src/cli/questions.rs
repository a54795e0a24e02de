//! The commands that ask one question about one model, and print its answer.

use std::mem::ManuallyDrop;

use super::args::{Analyze, Explain, Stress};
use super::exit::Exit;
use super::run::Run;
use crate::answer::Stressed;

/// Prints why one node is in or out, or why that cannot be told.
pub fn explain(run: &mut Run, args: &Explain) -> Result<Exit, Exit> {
    let checked = run.load(&args.file)?;
    let driver = run.driver_within(&checked, &args.nearness)?;
    let node = checked.model.node_named(&args.name).map_err(|error| run.refuse(error))?;
    Ok(Exit::of(&run.present(driver.explain(node))?.solved))
}

/// Prints what holds of all realizations.
pub fn analyze(run: &mut Run, args: &Analyze) -> Result<Exit, Exit> {
    let checked = run.load(&args.file)?;
    let driver = run.driver(&checked)?;
    let analyzed = if args.optimal { driver.analyze_optima() } else { driver.analyze() };
    Ok(Exit::of(&run.present(analyzed)?.solved))
}

/// Prints whether the best realization survives wrong estimates, or why there is none to try.
pub fn stress(run: &mut Run, args: &Stress) -> Result<Exit, Exit> {
    // The process ends next, and freeing a large model piece by piece would only delay that.
    let checked = ManuallyDrop::new(run.load(&args.file)?);
    let driver = run.driver_within(&checked, &args.nearness)?;
    let Stressed { solved, stress, .. } = run.present(driver.stress(&args.vary))?;
    let can_break = stress.is_some_and(|stress| stress.holding.holds() == Some(false));
    Ok(if can_break { Exit::Failed } else { Exit::of(&solved) })
}
