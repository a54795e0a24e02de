//! The limits that one statement gives in nested loops, by the outer rounds and the innermost.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::LimitUse;
use crate::model::{Model, RoundId, Term};

/// Some limits by row and column, such as teams by quarters.
pub struct LimitGrid<'l> {
    /// The rule's title or its text.
    pub caption: String,
    pub rows: Vec<String>,
    pub columns: Vec<String>,
    pub cells: BTreeMap<[usize; 2], &'l LimitUse>,
}

impl<'l> LimitGrid<'l> {
    /// A grid for each statement whose limits fill at least half of one. The range of each single `var` has none.
    pub fn all(model: &Model, limits: &'l [LimitUse]) -> Vec<Self> {
        let mut by_statement = BTreeMap::<_, Vec<&LimitUse>>::new();
        let is_of_var = |limit: &LimitUse| {
            let mut sides = model.terms[limit.demand.formula].operands();
            limit.is_routine && sides.any(|side| matches!(model.terms[side], Term::Var(..)))
        };
        for limit in limits.iter().filter(|limit| !is_of_var(limit)) {
            by_statement.entry((limit.rule.instance, limit.rule.span)).or_default().push(limit);
        }
        by_statement.values().filter_map(|limits| Self::new(model, limits)).collect()
    }

    fn new(model: &Model, limits: &[&'l LimitUse]) -> Option<Self> {
        let mut grid = Self {
            caption: super::limits::statement_caption(model, &limits[0].rule),
            rows: Vec::new(),
            columns: Vec::new(),
            cells: BTreeMap::new(),
        };
        let mut row_numbers = FxHashMap::<RoundId, usize>::default();
        let mut column_numbers = FxHashMap::<String, usize>::default();
        for &limit in limits {
            let round = limit.rule.round?;
            let row = *row_numbers.entry(model.loops[round].outer?).or_insert_with_key(|&outer| {
                grid.rows.push(model.round_name(outer));
                grid.rows.len() - 1
            });
            let column =
                *column_numbers.entry(model.round_value(round)).or_insert_with_key(|name| {
                    grid.columns.push(name.clone());
                    grid.columns.len() - 1
                });
            // One round has several limits.
            if grid.cells.insert([row, column], limit).is_some() {
                return None;
            }
        }
        let [rows, columns] = [grid.rows.len(), grid.columns.len()];
        (rows > 1 && columns > 1 && rows.saturating_mul(columns) <= 2 * limits.len())
            .then_some(grid)
    }
}
