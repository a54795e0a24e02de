//! Names with indices as the user's own sheet has them: the last index across, and the others down.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::Plan;
use crate::model::{Family, Meaning, Model, SymbolId, TermId, TextId};
use crate::syntax::spelling::unquoted;

/// Some members of one family, by row and column. Both are in order of declaration.
pub struct Grid<'m> {
    pub family: &'m Family,
    /// For each row, all indices but the last.
    pub rows: Vec<&'m [TextId]>,
    pub columns: Vec<TextId>,
    cells: FxHashMap<[usize; 2], SymbolId>,
}

/// The values of one family that are not zero or false, in order of declaration.
pub struct FamilyValues<'m> {
    pub family: &'m Family,
    pub values: Vec<(SymbolId, TermId)>,
}

impl<'m> Grid<'m> {
    /// The rows and columns that have one of the wanted members, with all members that they have.
    pub fn new(
        model: &'m Model,
        family: &'m Family,
        wanted: impl Iterator<Item = SymbolId>,
    ) -> Self {
        let split =
            |indices: &'m [TextId]| (&indices[..family.arity - 1], indices[family.arity - 1]);
        let mut row_numbers = FxHashMap::<&[TextId], Option<usize>>::default();
        let mut column_numbers = FxHashMap::<TextId, Option<usize>>::default();
        for (row, column) in wanted.map(|symbol| split(model.indices(symbol))) {
            row_numbers.insert(row, None);
            column_numbers.insert(column, None);
        }
        let mut grid =
            Self { family, rows: Vec::new(), columns: Vec::new(), cells: FxHashMap::default() };
        for column in columns_in_order(family) {
            if let Some(number) = column_numbers.get_mut(&column) {
                *number = Some(grid.columns.len());
                grid.columns.push(column);
            }
        }
        for member in &family.members {
            let (row, column) = split(&member.indices);
            let Some(number) = row_numbers.get_mut(row) else { continue };
            let row_number = *number.get_or_insert_with(|| {
                grid.rows.push(row);
                grid.rows.len() - 1
            });
            if let Some(&Some(column_number)) = column_numbers.get(&column) {
                grid.cells.insert([row_number, column_number], member.symbol);
            }
        }
        grid
    }

    /// The member at a row and a column, if one is declared.
    pub fn cell(&self, row: usize, column: usize) -> Option<SymbolId> {
        self.cells.get(&[row, column]).copied()
    }
}

/// The last indices of a family. A row may skip some, so their first appearance is not yet their order:
/// this is Kahn's topological sort of "comes before in some row", with ties by first appearance.
fn columns_in_order(family: &Family) -> Vec<TextId> {
    let last = family.arity - 1;
    let mut columns = Vec::new();
    let mut numbers = FxHashMap::<TextId, usize>::default();
    let mut latest_in_row = FxHashMap::<&[TextId], usize>::default();
    let mut followers = Vec::<Vec<usize>>::new();
    let mut waits_for = Vec::<usize>::new();
    for member in &family.members {
        let number = *numbers.entry(member.indices[last]).or_insert(columns.len());
        if number == columns.len() {
            columns.push(member.indices[last]);
            followers.push(Vec::new());
            waits_for.push(0);
        }
        if let Some(before) = latest_in_row.insert(&member.indices[..last], number) {
            followers[before].push(number);
            waits_for[number] += 1;
        }
    }
    let mut ready = BTreeSet::from_iter((0..columns.len()).filter(|&it| waits_for[it] == 0));
    let mut order = Vec::new();
    while let Some(number) = ready.pop_first() {
        order.push(columns[number]);
        for &follower in &followers[number] {
            waits_for[follower] -= 1;
            ready.extend((waits_for[follower] == 0).then_some(follower));
        }
    }
    // Rows that disagree leave no such order.
    if order.len() == columns.len() { order } else { columns }
}

impl<'m> Plan<'m> {
    /// The `var`s, `let`s and totals with indices. Of an early stage, only the `var`s are news.
    pub fn family_values(self) -> Vec<FamilyValues<'m>> {
        let model = self.model;
        let mut by_family = BTreeMap::<_, Vec<_>>::new();
        let is_shown = |&(symbol, term): &(SymbolId, TermId)| {
            let symbol = &model.symbols[symbol];
            let is_counted = model.is_counted(model.instances[symbol.instance].namespace);
            (is_counted || symbol.meaning == Meaning::Var) && !self.value(term).is_zero()
        };
        for (symbol, term) in self.setting.values().filter(is_shown) {
            if let Some(family) = model.symbols[symbol].family {
                by_family.entry(family).or_default().push((symbol, term));
            }
        }
        by_family
            .into_iter()
            .map(|(family, values)| FamilyValues { family: &model.families[family], values })
            .collect()
    }
}

impl Model {
    /// A family's word for people to read, with the prefix of its copy.
    pub fn family_label(&self, family: &Family) -> String {
        unquoted(&self.namespace_of(family.instance).prefix) + &family.name
    }
}
