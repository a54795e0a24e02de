//! `cgm explain`.

use super::args::Explain;
use super::run::{Exit, Run};
use crate::reason::{Reason, Reasoner, Status};
use crate::report::Subject;

pub fn run(run: &mut Run, args: &Explain) -> Result<Exit, Exit> {
    let checked = run.load(&args.file)?;
    let (setting, solver, most) = (run.setting(&checked)?, run.solver.clone(), run.most());
    run.ensure_solvable(&checked, &setting)?;
    let node = checked.model.node_named(&args.name).map_err(|error| run.refuse(error))?;
    let (subject, mut reasoner) = (
        Subject { sources: &checked.program.sources, setting: &setting },
        Reasoner::new(&setting, &solver),
    );
    let mut outcome = reasoner.solve(1);
    let shown = outcome.realizations.first().filter(|_| outcome.status == Status::Optimal).cloned();
    let explained = shown.and_then(|shown| {
        let trade_off = reasoner.trade_off(&shown, node).ok()?;
        Some((trade_off.or_else(|| reasoner.explain(&shown, node).ok())?, shown))
    });
    let Some((explanation, shown)) = explained else {
        outcome.stopped |= outcome.status == Status::Optimal;
        run.record(subject, &outcome);
        let why =
            if outcome.stopped { "stopped before a proof".into() } else { subject.gist(&outcome) };
        run.print(|page| _ = page.line(format!("cannot explain `{}`: {why}", args.name)));
        return Ok(Exit::of(&outcome));
    };
    outcome.numeric |= explanation.numeric;
    outcome.stopped |= matches!(&explanation.reason, Reason::Forced(conflict) if !conflict.minimal);
    run.record(subject, &outcome);
    run.document.set("explanation", subject.explanation_json(&shown, node, &explanation));
    run.print(|page| subject.explanation(page, &shown, node, &explanation, most));
    Ok(Exit::of(&outcome))
}
