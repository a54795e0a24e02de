//! Names with indices as the user's own sheet has them: one index across, and those before it down.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::Plan;
use crate::model::{Family, Meaning, Model, SymbolId, TermId, TextId};
use crate::syntax::spelling::unquoted;

/// Some members of one family, by row and column. Both are in order of declaration.
pub struct Grid<'m> {
    pub family: &'m Family,
    /// For each row, the indices before the one that goes across.
    pub rows: Vec<&'m [TextId]>,
    pub columns: Vec<TextId>,
    cells: FxHashMap<[usize; 2], Vec<SymbolId>>,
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
        across: usize,
        wanted: impl Iterator<Item = SymbolId>,
    ) -> Self {
        let split = |indices: &'m [TextId]| (&indices[..across], indices[across]);
        let mut row_numbers = FxHashMap::<&[TextId], Option<usize>>::default();
        let mut column_numbers = FxHashMap::<TextId, Option<usize>>::default();
        for (row, column) in wanted.map(|symbol| split(model.indices(symbol))) {
            row_numbers.insert(row, None);
            column_numbers.insert(column, None);
        }
        let mut grid =
            Self { family, rows: Vec::new(), columns: Vec::new(), cells: FxHashMap::default() };
        for column in columns_in_order(family, across) {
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
                grid.cells.entry([row_number, column_number]).or_default().push(member.symbol);
            }
        }
        grid
    }

    /// The members at a row and a column. Only further indices make them several.
    pub fn cell(&self, row: usize, column: usize) -> &[SymbolId] {
        self.cells.get(&[row, column]).map_or(&[], |members| members)
    }
}

/// A family's indices at a position. A row may skip some, so their first appearance is not yet their order:
/// this is Kahn's topological sort of "comes before in some row", with ties by first appearance.
fn columns_in_order(family: &Family, position: usize) -> Vec<TextId> {
    let mut columns = Vec::new();
    let mut numbers = FxHashMap::<TextId, usize>::default();
    let mut latest_in_row = FxHashMap::<&[TextId], usize>::default();
    let mut followers = Vec::<Vec<usize>>::new();
    let mut waits_for = Vec::<usize>::new();
    for member in &family.members {
        let number = *numbers.entry(member.indices[position]).or_insert(columns.len());
        if number == columns.len() {
            columns.push(member.indices[position]);
            followers.push(Vec::new());
            waits_for.push(0);
        }
        if let Some(before) = latest_in_row.insert(&member.indices[..position], number)
            && before != number
        {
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
