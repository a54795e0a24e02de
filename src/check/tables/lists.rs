//! A cell where any number of names may stand.

use std::borrow::Cow;

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::cells::RowCell;
use crate::check::Checker;
use crate::check::place::Place;
use crate::model::InstanceId;
use crate::syntax::functions::{Builtin, Function};
use crate::syntax::tree::{ExprId, ExprKind, Names, Path};
use crate::table::Cell;

/// Some names, each where it stands: in a statement, or in a cell.
pub type Paths = SmallVec<[Path; 2]>;

/// `row.Column` or `known(row.Column)`, for one row.
#[derive(Clone, Copy)]
pub struct List {
    pub cell: RowCell,
    only_known: bool,
}

impl<'a> Checker<'a> {
    /// What is named in a place that takes a list. After an error, that may be nothing.
    pub fn listed(&mut self, place: Place, names: &Names) -> Paths {
        let list = match names {
            Names::Call(_, call) => self.as_list(place, *call),
            Names::Path(path) if place.row.is_none() => return smallvec![path.clone()],
            Names::Path(path) => match self.cell_at(place.row, path) {
                Some(cell) if path.0.len() == 2 => Some(List { cell, only_known: false }),
                _ => return self.one_name(place, path).map(Cow::into_owned).into_iter().collect(),
            },
        };
        list.map_or(Paths::new(), |list| self.names_in(place.instance, list))
    }

    /// The list that an expression is, if it is a cell or `known` of one.
    pub fn as_list(&self, place: Place, id: ExprId) -> Option<List> {
        place.row?;
        if let ExprKind::Call(name, arguments) = &self.tree(place.instance).ungrouped(id).kind
            && Function::named(&self.name(*name))?.builtin == Builtin::Known
            && let [argument] = arguments[..]
        {
            return Some(List { cell: self.as_cell(place, argument)?, only_known: true });
        }
        Some(List { cell: self.as_cell(place, id)?, only_known: false })
    }

    /// Each name of a list once, in order.
    pub fn names_in(&mut self, viewer: InstanceId, list: List) -> Paths {
        let RowCell { row, used } = list.cell;
        let mut pieces = SmallVec::<[Cell; 4]>::new();
        for cell in self.filled(row, used.column) {
            if cell.has_separator()
                && !self.is_declared_in(viewer, cell)
                && !self.is_left_out(viewer, cell)
            {
                pieces.extend(cell.pieces());
            } else {
                pieces.push(cell);
            }
        }
        for piece in &mut pieces {
            *piece = self.without_quotes(viewer, *piece);
        }
        if pieces.len() > 1 {
            let mut seen = FxHashSet::default();
            pieces.retain(|piece| seen.insert(self.name(piece.span)));
        }
        let mut paths = Paths::new();
        for piece in pieces {
            if list.only_known && !self.is_declared_in(viewer, piece) {
                self.note_unknown(viewer, list.cell, piece);
            } else {
                paths.push(self.path_in_cell(viewer, piece));
            }
        }
        paths
    }

    /// The one name of `known(cell)` where no list fits; none if the cell is empty, or it is not declared.
    pub fn known_name(&mut self, viewer: InstanceId, list: List) -> Option<Path> {
        if self.is_empty(list.cell) {
            return None;
        }
        let cell = self.filled_cell(list.cell)?;
        let cell = self.without_quotes(viewer, cell);
        if !self.is_declared_in(viewer, cell) {
            self.note_unknown(viewer, list.cell, cell);
            return None;
        }
        Some(self.path_in_cell(viewer, cell))
    }

    /// A name without the quotes around it, unless they are part of a row's name.
    pub fn without_quotes<'t>(&self, viewer: InstanceId, name: Cell<'t>) -> Cell<'t> {
        let bare = name.unquoted();
        let stays = bare.span == name.span
            || self.is_declared_in(viewer, name)
            || self.is_left_out(viewer, name);
        if stays { name } else { bare }
    }

    fn is_declared_in(&self, viewer: InstanceId, cell: Cell) -> bool {
        let symbol = self.peek(viewer, &self.path_in_cell(viewer, cell).0);
        symbol.is_some_and(|symbol| self.model.symbols[symbol].span.is_some())
    }
}
