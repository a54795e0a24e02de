//! Every wording of a limit: its use, and whether it binds.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::{Align, Blocks, Layout, Table, Text, Tone, bold, faint, grids};
use crate::answer::{Binds, LimitGrid, LimitUse, Loosened, Plan};
use crate::figures::{Notation, amount};
use crate::model::{Direction, Inequality, Model};
use crate::number::Number;
use crate::words::{grouped, with_figures};

/// What it means that a limit binds.
pub const MEANING: &str = "A limit binds if dropping it alone gives a better optimum.";

/// A limit's use in a plan that may have other limits in force.
pub fn usage_in(plan: Plan, limit: Option<&Inequality>) -> String {
    let Some(limit) = limit else { return "does not apply".into() };
    let notation = plan.model.terms.notation(limit.bound);
    let used = plan.value(limit.used);
    notation.write(amount, used)
        + &against(used, limit.direction, plan.value(limit.bound), notation)
}

/// What follows the use: " of 1,000".
fn against(used: &Number, direction: Direction, bound: &Number, notation: Notation) -> String {
    let joint = match direction {
        Direction::AtMost if used.is_negative() || notation == Notation::Percent => ", at most",
        Direction::AtMost => " of",
        Direction::Below => ", under",
        Direction::AtLeast => ", at least",
        Direction::Above => ", over",
    };
    format!("{joint} {}", notation.write(amount, bound))
}

impl Loosened {
    /// "Budget: 38 → 54.5".
    pub fn words(&self) -> String {
        let [from, to] = [&self.from, &self.to].map(|bound| self.notation.write(amount, bound));
        with_figures(&self.caption, &format!("{from} → {to}"))
    }
}

impl LimitUse {
    /// "830 of 1,000", "80, under 100" or "120, at least 100".
    pub fn usage(&self) -> String {
        self.notation.write(amount, &self.used) + &self.against()
    }

    fn against(&self) -> String {
        against(&self.used, self.direction, &self.bound, self.notation)
    }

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

/// A section with a grid for each statement in nested loops, and then the first other limits, those that bind first.
pub(super) fn section(
    blocks: &mut Blocks,
    model: &Model,
    mut limits: Vec<LimitUse>,
    layout: Layout,
) {
    let Some(first) = limits.first() else { return };
    let is_asked = first.binds.is_some();
    let count = |binds| limits.iter().filter(|limit| limit.binds == Some(binds)).count();
    let binding = count(Binds::Yes);
    let open = count(Binds::Maybe);
    blocks.heading(heading(binding, open, is_asked));

    let mut in_grids = FxHashSet::default();
    let mut signs = BTreeSet::new();
    for grid in LimitGrid::all(model, &limits) {
        let Some(table) = grid_table(&grid, layout) else { continue };
        if !in_grids.is_empty() {
            blocks.gap();
        }
        blocks.table(table);
        in_grids.extend(grid.cells.values().map(|limit| limit.demand));
        signs.extend(grid.cells.values().filter_map(|limit| limit.binds));
    }
    let key = [(Binds::Yes, "* binds"), (Binds::Maybe, "? may bind")];
    let key = Vec::from_iter(
        key.iter().filter(|(binds, _)| signs.contains(binds)).map(|(_, words)| *words),
    );
    blocks.remarks((!key.is_empty()).then(|| key.join(", ")));

    limits.retain(|limit| !in_grids.contains(&limit.demand));
    let others = limits.len();
    let listed = LimitUse::most_telling(limits, layout.most);
    if !in_grids.is_empty() && !listed.is_empty() {
        blocks.gap();
    }
    blocks.table(list_table(&listed)).rest(others - listed.len());

    let doubt = if open > 0 { " \"May bind\" was not quick to settle." } else { "" };
    blocks.remarks(is_asked.then(|| format!("{MEANING}{doubt}")));
}

fn heading(binding: usize, open: usize, is_asked: bool) -> String {
    let verb = if binding == 1 { "binds" } else { "bind" };
    match (binding, open) {
        (0, 0) if is_asked => "Limits: none binds".into(),
        (0, _) => "Limits".into(),
        (_, 0) => format!("Limits: {} {verb}", grouped(binding)),
        _ => format!("Limits: {} {verb}, {} may", grouped(binding), grouped(open)),
    }
}

fn list_table(limits: &[LimitUse]) -> Table {
    let mut table = Table::new(&[Align::Left, Align::Right, Align::Attached, Align::Left]);
    for limit @ LimitUse { caption, used, notation, .. } in limits {
        let used = notation.write(amount, used);
        table.row([caption.into(), used.into(), limit.against().into(), limit.verdict()]);
    }
    table
}

/// `None` if the grid does not fit whole, since a row that is cut off might hide a limit that binds.
fn grid_table(grid: &LimitGrid, layout: Layout) -> Option<Table> {
    let cell = |row, column| {
        let Some(limit) = grid.cells.get(&[row, column]) else { return Text::default() };
        let words = limit.usage();
        match limit.binds {
            Some(Binds::Yes) => bold(format!("* {words}")),
            Some(Binds::Maybe) => Tone::Doubt.text(format!("? {words}")),
            Some(Binds::No) | None => words.into(),
        }
    };
    let is_whole = |rows: &[String]| rows.len() <= layout.times(grids::WHOLE_SCREENS);
    let LimitGrid { caption, rows, columns, .. } = grid;
    let turned = || {
        is_whole(columns)
            .then(|| grids::fitted(caption, columns, rows, layout, |column, row| cell(row, column)))
    };
    is_whole(rows)
        .then(|| grids::fitted(caption, rows, columns, layout, cell))
        .flatten()
        .or_else(|| turned()?)
}
