//! Names with indices as tables: the tasks to do as ticks, and values without their zeros.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Align, Blocks, Layout, Table, Text, faint, terminal, tick};
use crate::answer::{FamilyValues, Grid, Plan};
use crate::figures;
use crate::model::{Family, FamilyId, Model, Role, SymbolId, TermId, TextId};
use crate::words::{clipped, listed, single_spaced};

const LONGEST_INDEX: usize = 30;
/// A table of values with at most so many screens of rows is shown whole.
pub(super) const WHOLE_SCREENS: usize = 5;
/// How many families share a table.
const MOST_SIDE_BY_SIDE: usize = 5;
/// How many characters wide a grid may be where it can scroll.
const PAGE_WIDTH: usize = 400;
const COLUMNS: &[Align] = &[Align::Left, Align::Right];

/// Some tasks of one family by their first two indices; `None` if the grid is too wide.
/// A cell has a tick, or the further indices as a rota does. A dot is a task that is not done.
pub fn tasks(model: &Model, family: &Family, to_do: &[SymbolId], layout: Layout) -> Option<Table> {
    let grid = Grid::new(model, family, 1, to_do.iter().copied());
    let to_do = FxHashSet::from_iter(to_do);
    table(model, &grid, layout, |tasks| {
        let done = tasks.iter().filter(|task| to_do.contains(task));
        let further = Vec::from_iter(done.map(|&task| indices(model, &model.indices(task)[2..])));
        match further.len() {
            0 => faint("·"),
            _ if family.arity == 2 => tick(true),
            _ => further.join("; ").into(),
        }
    })
}

/// The grid of each family of tasks that has several indices and something to do, if it fits a page.
pub fn of_tasks(plan: Plan) -> Vec<(FamilyId, Table)> {
    let model = plan.model;
    let is_to_do = |symbol: &SymbolId| {
        let node = model.symbols[*symbol].meaning.node();
        node.is_some_and(|node| model.nodes[node].role == Role::Task && plan.satisfies(node))
    };
    let grid = |(id, family): (FamilyId, &Family)| {
        let to_do = Vec::from_iter(family.members.iter().map(|it| it.symbol).filter(is_to_do));
        to_do.first()?;
        Some((id, tasks(model, family, &to_do, Layout::PAGE)?))
    };
    model.families.iter_enumerated().filter(|(_, it)| it.arity > 1).filter_map(grid).collect()
}

/// A section for the values of each family. Those with one index and the same rows share a table.
pub fn values(blocks: &mut Blocks, plan: Plan, layout: Layout) {
    sections(blocks, plan, &plan.family_values(), layout);
}

/// Like [`values`], without the families of constants, which no plan decides.
pub fn choices(blocks: &mut Blocks, plan: Plan, layout: Layout) {
    let mut all = plan.family_values();
    all.retain(|it| it.values.iter().any(|&(_, term)| plan.model.terms.constant(term).is_none()));
    sections(blocks, plan, &all, layout);
}

fn sections(blocks: &mut Blocks, plan: Plan, all: &[FamilyValues], layout: Layout) {
    let have_same_rows = |a: &FamilyValues, b: &FamilyValues| {
        let rows = |it: &FamilyValues| {
            Vec::from_iter(it.family.members.iter().map(|member| member.indices[0]))
        };
        [a, b].iter().all(|it| it.family.arity == 1) && rows(a) == rows(b)
    };
    for alike in all.chunk_by(have_same_rows).flat_map(|alike| alike.chunks(MOST_SIDE_BY_SIDE)) {
        let names = Vec::from_iter(alike.iter().map(|it| plan.model.family_label(it.family)));
        let crossed = Some(&alike[0])
            .filter(|it| it.family.arity > 1)
            .and_then(|it| crossed(plan, it, layout));
        blocks.heading(format!("Values of {}", listed(&names, "and")));
        blocks.table(crossed.unwrap_or_else(|| side_by_side(plan, alike, layout)));
    }
}

/// One family with its last index across; `None` if that is too wide.
fn crossed(
    plan: Plan,
    FamilyValues { family, values }: &FamilyValues,
    layout: Layout,
) -> Option<Table> {
    let grid =
        Grid::new(plan.model, family, family.arity - 1, values.iter().map(|&(symbol, _)| symbol));
    let terms = FxHashMap::from_iter(values.iter().copied());
    table(plan.model, &grid, layout, |symbols| figure(plan, terms.get(&symbols[0])))
}

/// A column for each of some families that have the same indices, and a row for those.
fn side_by_side(plan: Plan, families: &[FamilyValues], layout: Layout) -> Table {
    let model = plan.model;
    let head =
        [String::new()].into_iter().chain(families.iter().map(|it| model.family_label(it.family)));
    let mut table =
        if families.len() > 1 { Table::with_head(COLUMNS, head) } else { Table::new(COLUMNS) };
    let terms = FxHashMap::from_iter(families.iter().flat_map(|it| it.values.iter().copied()));
    let terms_at = |position: usize| {
        let terms = &terms;
        families.iter().map(move |it| terms.get(&it.family.members[position].symbol))
    };
    let members = &families[0].family.members;
    let filled =
        Vec::from_iter((0..members.len()).filter(|&it| terms_at(it).any(|term| term.is_some())));
    let most = most_rows(filled.len(), layout);
    for &position in filled.iter().take(most) {
        let name = indices(model, &members[position].indices).into();
        table.row([name].into_iter().chain(terms_at(position).map(|term| figure(plan, term))));
    }
    table.rest(filled.len().saturating_sub(most));
    table
}

/// A grid as it is declared, or turned if only that fits the screen.
fn table(
    model: &Model,
    grid: &Grid,
    layout: Layout,
    cell: impl Fn(&[SymbolId]) -> Text,
) -> Option<Table> {
    let rows = Vec::from_iter(grid.rows.iter().map(|row| indices(model, row)));
    let columns = Vec::from_iter(grid.columns.iter().map(|&column| indices(model, &[column])));
    let at = |row, column| match grid.cell(row, column) {
        [] => Text::default(),
        members => cell(members),
    };
    let corner = model.family_label(grid.family);
    fitted(&corner, &rows, &columns, layout, at)
        .or_else(|| fitted(&corner, &columns, &rows, layout, |column, row| at(row, column)))
}

/// A table of cells by row and column; `None` if it is too wide.
pub(super) fn fitted(
    corner: &str,
    rows: &[String],
    columns: &[String],
    layout: Layout,
    at: impl Fn(usize, usize) -> Text,
) -> Option<Table> {
    let width = if layout.is_terminal { terminal::WIDTH } else { PAGE_WIDTH };
    // Each column takes three characters at least.
    if 3 * columns.len() > width {
        return None;
    }
    let mut table =
        Table::with_head(COLUMNS, [corner].into_iter().chain(columns.iter().map(String::as_str)));
    let most = most_rows(rows.len(), layout);
    for (row, name) in rows.iter().enumerate().take(most) {
        table
            .row([name.into()].into_iter().chain((0..columns.len()).map(|column| at(row, column))));
    }
    table.rest(rows.len().saturating_sub(most));
    (terminal::table_width(&table) <= width).then_some(table)
}

fn most_rows(rows: usize, layout: Layout) -> usize {
    if rows <= layout.times(WHOLE_SCREENS) { usize::MAX } else { layout.most }
}

fn indices(model: &Model, indices: &[TextId]) -> String {
    let text =
        |&index: &TextId| clipped(&single_spaced(&model.texts[index].spelling), LONGEST_INDEX);
    Vec::from_iter(indices.iter().map(text)).join(", ")
}

fn figure(plan: Plan, term: Option<&TermId>) -> Text {
    match term {
        Some(&term) if plan.model.terms.facts(term).is_bool => tick(true),
        Some(&term) => {
            plan.model.terms.notation(term).write(figures::amount, plan.value(term)).into()
        }
        None => Text::default(),
    }
}
