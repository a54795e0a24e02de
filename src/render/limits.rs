//! Every wording of a limit: its use, and whether it binds.

use super::{Align, Blocks, Table, Text, Tone, bold, faint};
use crate::answer::{Binds, LimitUse, Plan};
use crate::figures::amount;
use crate::model::{Direction, Inequality};
use crate::number::Number;
use crate::words::grouped;

/// What it means that a limit binds.
pub const MEANING: &str = "A limit binds if dropping it alone gives a better optimum.";

/// "830 of 1,000", "80, under 100" or "120, at least 100".
pub fn usage(used: &Number, direction: Direction, bound: &Number) -> String {
    amount(used) + &against(used, direction, bound)
}

/// A limit's use in a plan that may have other limits in force.
pub fn usage_in(plan: Plan, limit: Option<&Inequality>) -> String {
    let words = |it: &Inequality| usage(plan.value(it.used), it.direction, plan.value(it.bound));
    limit.map_or("does not apply".into(), words)
}

/// What follows the use: " of 1,000".
fn against(used: &Number, direction: Direction, bound: &Number) -> String {
    let joint = match direction {
        Direction::AtMost if used.is_negative() => ", at most",
        Direction::AtMost => " of",
        Direction::Below => ", under",
        Direction::AtLeast => ", at least",
        Direction::Above => ", over",
    };
    format!("{joint} {}", amount(bound))
}

impl LimitUse {
    /// "binds", "may bind", or nothing.
    pub fn verdict(&self) -> Text {
        match self.binds {
            Some(Binds::Yes) => bold("binds"),
            Some(Binds::Maybe) => Tone::Doubt.text("may bind"),
            Some(Binds::No) | None => Text::default(),
        }
    }

    /// The verdict where there is room to say, too, that a limit is proved not to bind.
    pub fn full_verdict(&self) -> Text {
        if self.binds == Some(Binds::No) { faint("does not bind") } else { self.verdict() }
    }
}

/// A section with the first `most` limits, those that bind first.
pub(super) fn section(blocks: &mut Blocks, limits: Vec<LimitUse>, most: usize) {
    if limits.is_empty() {
        return;
    }
    let mut table = Table::new(&[Align::Left, Align::Right, Align::Attached, Align::Left]);
    let listed = LimitUse::most_telling(limits.clone(), most);
    for limit @ LimitUse { caption, used, direction, bound, .. } in &listed {
        let bound = against(used, *direction, bound);
        table.row([caption.into(), amount(used).into(), bound.into(), limit.verdict()]);
    }
    let is_asked = limits[0].binds.is_some();
    let count = |binds| limits.iter().filter(|limit| limit.binds == Some(binds)).count();
    let binding = count(Binds::Yes);
    let open = count(Binds::Maybe);
    let verb = if binding == 1 { "binds" } else { "bind" };
    blocks.heading(match (binding, open) {
        (0, 0) if is_asked => "Limits: none binds".into(),
        (0, _) => "Limits".into(),
        (_, 0) => format!("Limits: {} {verb}", grouped(binding)),
        _ => format!("Limits: {} {verb}, {} may", grouped(binding), grouped(open)),
    });
    let doubt = if open > 0 { " \"May bind\" was not quick to settle." } else { "" };
    blocks.table(table).rest(limits.len() - listed.len());
    blocks.remarks(is_asked.then(|| format!("{MEANING}{doubt}")));
}
