//! The rows in which the tables of two models differ, on the columns that they read.

use std::collections::BTreeMap;

use super::facts::Change;
use super::views::{Cells, View, views};
use crate::check::Checked;
use crate::table::fold;

/// The two versions of a view. One that is new, or gone, has only one.
struct Pair {
    old: Option<View>,
    new: Option<View>,
}

/// The rows of each version that have one key.
#[derive(Default)]
struct Rows<'a> {
    old: Vec<&'a Cells>,
    new: Vec<&'a Cells>,
}

/// Each changed, added and removed row once, in order of table and key.
pub fn changed_rows([old, new]: [&Checked; 2]) -> Vec<Change> {
    paired(views(old), views(new)).iter().flat_map(Pair::changes).collect()
}

/// A table that has moved, or whose copy has another name, is still compared with its old self.
fn paired(mut old: Vec<View>, new: Vec<View>) -> Vec<Pair> {
    let mut pairs = Vec::from_iter(new.into_iter().map(|new| Pair { old: None, new: Some(new) }));
    let likenesses: [fn(&View, &View) -> bool; 3] =
        [|a, b| a.path == b.path && a.copy == b.copy, |a, b| a.path == b.path, |_, _| true];
    for is_like in likenesses {
        for pair in pairs.iter_mut().filter(|pair| pair.old.is_none()) {
            let Some(new) = &pair.new else { continue };
            let fits = |old: &View| old.has_key_of(new) && is_like(old, new);
            pair.old = old.iter().position(fits).map(|index| old.remove(index));
        }
    }
    pairs.extend(old.into_iter().map(|old| Pair { old: Some(old), new: None }));
    pairs
}

impl Pair {
    fn changes(&self) -> Vec<Change> {
        let mut by_key = BTreeMap::<String, Rows>::new();
        for (key, cells) in self.old.iter().flat_map(keyed) {
            by_key.entry(key).or_default().old.push(cells);
        }
        for (key, cells) in self.new.iter().flat_map(keyed) {
            by_key.entry(key).or_default().new.push(cells);
        }
        let mut changes = Vec::new();
        for rows in by_key.into_values() {
            let removed = self.unmatched(&rows.old, &rows.new);
            let added = self.unmatched(&rows.new, &rows.old);
            for index in 0..removed.len().max(added.len()) {
                changes.push(self.change(removed.get(index).copied(), added.get(index).copied()));
            }
        }
        changes
    }

    /// The rows that are left when each of the others has cancelled one that equals it.
    fn unmatched<'a>(&self, rows: &[&'a Cells], others: &[&'a Cells]) -> Vec<&'a Cells> {
        let mut spare = BTreeMap::<_, usize>::new();
        for cells in others {
            *spare.entry(self.shared(cells)).or_default() += 1;
        }
        let mut left = Vec::new();
        for &cells in rows {
            match spare.get_mut(&self.shared(cells)) {
                Some(count) if *count > 0 => *count -= 1,
                _ => left.push(cells),
            }
        }
        left
    }

    fn shared<'a>(&self, cells: &'a Cells) -> Vec<(&'a String, &'a String)> {
        cells.iter().filter(|(column, _)| self.is_shared(column)).collect()
    }

    /// A column that only one version reads is a change of its statements, not of each row.
    fn is_shared(&self, column: &str) -> bool {
        self.old.iter().chain(&self.new).all(|view| view.headings.contains_key(column))
    }

    /// Of a row that both versions have, only the cells that differ are shown.
    fn change(&self, old: Option<&Cells>, new: Option<&Cells>) -> Change {
        let is_shown = |column: &String| match old.zip(new) {
            Some((old, new)) => self.is_shared(column) && old.get(column) != new.get(column),
            None => true,
        };
        Change {
            old: self.old.as_ref().zip(old).map(|(view, cells)| view.describe(cells, is_shown)),
            new: self.new.as_ref().zip(new).map(|(view, cells)| view.describe(cells, is_shown)),
        }
    }
}

fn keyed(view: &View) -> impl Iterator<Item = (String, &Cells)> {
    view.rows.values().map(|cells| (fold(&cells[&view.key]), cells))
}
