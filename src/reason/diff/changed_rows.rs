//! The rows in which the tables of two models differ, on the columns that they read.

use std::collections::BTreeMap;

use super::Change;
use super::views::{Cells, View, views};
use crate::check::Checked;
use crate::source::Span;
use crate::table::fold;

/// The two versions of a view. One that is new, or gone, has only one.
struct Pair {
    old: Option<View>,
    new: Option<View>,
}

/// A row of a view, with its place in the table.
type PlacedCells<'a> = (&'a Span, &'a Cells);

/// The rows of each version that have one key.
#[derive(Default)]
struct Rows<'a> {
    old: Vec<PlacedCells<'a>>,
    new: Vec<PlacedCells<'a>>,
}

/// One version of a row that has changed.
struct Shown {
    place: Span,
    is_joined: bool,
    name: String,
    /// The column that the name is from.
    key: String,
    /// By folded heading, the cells to show in words.
    cells: BTreeMap<String, String>,
}

/// A row before and after.
struct Edit {
    old: Option<Shown>,
    new: Option<Shown>,
}

/// Each edited, added and removed row once, in order of table and key.
pub fn changed_rows(old: Option<&Checked>, new: &Checked) -> Vec<Change> {
    let mut pairs = paired(old.map(views).unwrap_or_default(), views(new));
    pairs.sort_by_key(|pair| !pair.new.iter().chain(&pair.old).any(|view| view.declares));
    let mut edits = Vec::<Edit>::new();
    let mut index_of = BTreeMap::new();
    // Several `for`s may each tell the rows apart in their own way, and see one edit.
    for edit in pairs.iter().flat_map(Pair::edits) {
        let rows =
            [&edit.old, &edit.new].map(|row| row.as_ref().map(|it| (it.place, it.is_joined)));
        let index = *index_of.entry(rows).or_insert(edits.len());
        match edits.get_mut(index) {
            Some(first) => first.absorb(edit),
            None => edits.push(edit),
        }
    }
    let change = |Edit { old, new }| Change::new(old.map(Shown::text), new.map(Shown::text));
    edits.into_iter().map(change).collect()
}

impl Edit {
    fn absorb(&mut self, other: Self) {
        for (own, other) in [(&mut self.old, other.old), (&mut self.new, other.new)] {
            if let Some((own, other)) = own.as_mut().zip(other) {
                own.cells.extend(other.cells);
            }
        }
    }
}

impl Shown {
    /// "backlog.csv, row SHOP-7: Points = 13".
    fn text(mut self) -> String {
        self.cells.remove(&self.key);
        if self.cells.is_empty() {
            return self.name;
        }
        format!("{}: {}", self.name, Vec::from_iter(self.cells.into_values()).join(", "))
    }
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
    fn edits(&self) -> Vec<Edit> {
        let mut by_key = BTreeMap::<String, Rows>::new();
        for (key, row) in self.old.iter().flat_map(keyed) {
            by_key.entry(key).or_default().old.push(row);
        }
        for (key, row) in self.new.iter().flat_map(keyed) {
            by_key.entry(key).or_default().new.push(row);
        }
        let mut pairs = Vec::new();
        for rows in by_key.into_values() {
            let removed = self.unmatched(&rows.old, &rows.new);
            let added = self.unmatched(&rows.new, &rows.old);
            for index in 0..removed.len().max(added.len()) {
                pairs.push((removed.get(index).copied(), added.get(index).copied()));
            }
        }
        self.join_renamed(&mut pairs);
        let edit = |(old, new)| Edit {
            old: self.shown(self.old.as_ref(), old, new),
            new: self.shown(self.new.as_ref(), new, old),
        };
        pairs.into_iter().map(edit).collect()
    }

    /// A removed row and an added one that differ in the key alone are one edit.
    fn join_renamed<'a>(
        &self,
        pairs: &mut Vec<(Option<PlacedCells<'a>>, Option<PlacedCells<'a>>)>,
    ) {
        let Some(key) = self.new.as_ref().map(|view| &view.key) else { return };
        let rest = |(_, cells): PlacedCells<'a>| {
            let mut rest = self.shared(cells);
            rest.retain(|(column, meaning)| *column != key && !meaning.is_empty());
            rest
        };
        let mut added = BTreeMap::<_, Vec<usize>>::new();
        for (index, pair) in pairs.iter().enumerate().rev() {
            if let (None, Some(row)) = *pair {
                added.entry(rest(row)).or_default().push(index);
            }
        }
        added.remove(&Vec::new());
        for index in 0..pairs.len() {
            if let (Some(row), None) = pairs[index]
                && let Some(twin) = added.get_mut(&rest(row)).and_then(Vec::pop)
            {
                pairs[index].1 = pairs[twin].1.take();
            }
        }
        pairs.retain(|(old, new)| old.is_some() || new.is_some());
    }

    /// The rows that are left when each of the others has cancelled one that equals it.
    fn unmatched<'a>(
        &self,
        rows: &[PlacedCells<'a>],
        others: &[PlacedCells<'a>],
    ) -> Vec<PlacedCells<'a>> {
        let mut spare = BTreeMap::<_, usize>::new();
        for (_, cells) in others {
            *spare.entry(self.shared(cells)).or_default() += 1;
        }
        let mut left = Vec::new();
        for &(place, cells) in rows {
            match spare.get_mut(&self.shared(cells)) {
                Some(count) if *count > 0 => *count -= 1,
                _ => left.push((place, cells)),
            }
        }
        left
    }

    fn shared<'a>(&self, cells: &'a Cells) -> Vec<(&'a String, &'a String)> {
        let shared = cells.iter().filter(|(column, _)| self.is_shared(column));
        shared.map(|(column, content)| (column, &content.meaning)).collect()
    }

    /// A column that only one version reads is a change of its statements, not of each row.
    fn is_shared(&self, column: &str) -> bool {
        self.old.iter().chain(&self.new).all(|view| view.headings.contains_key(column))
    }

    /// Of a row that both versions have, only the cells that differ are shown.
    fn shown(
        &self,
        view: Option<&View>,
        row: Option<PlacedCells>,
        other: Option<PlacedCells>,
    ) -> Option<Shown> {
        let view = view?;
        let (&place, cells) = row?;
        let mut shown = BTreeMap::new();
        for (column, content) in cells {
            let differs = |(_, other): PlacedCells| {
                other.get(column).is_none_or(|other| other.meaning != content.meaning)
            };
            if other.is_none_or(|other| self.is_shared(column) && differs(other)) {
                let mut words = view.describe(column, content);
                // Other cells can change how a number such as `1.250` is read.
                let twin = other.and_then(|(_, other)| other.get(column));
                if twin.is_some_and(|twin| twin.written == content.written) {
                    words += &format!(", read as {}", content.meaning);
                }
                shown.insert(column.clone(), words);
            }
        }
        let name = view.row_name(cells);
        Some(Shown { place, is_joined: view.is_joined, name, key: view.key.clone(), cells: shown })
    }
}

fn keyed(view: &View) -> impl Iterator<Item = (String, PlacedCells<'_>)> {
    view.rows.iter().map(|(place, cells)| (fold(&cells[&view.key].meaning), (place, cells)))
}
