//! A place where any number of names may stand: a cell lists them, or a pattern matches them.

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use crate::check::Checker;
use crate::check::loops::{CellPath, Start, Variable};
use crate::check::names::{NamePath, NamePaths, Pattern};
use crate::check::place::Place;
use crate::check::size::Size;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{InstanceId, RowCell};
use crate::source::Span;
use crate::syntax::functions::Builtin;
use crate::syntax::tree::{ExprId, Names};
use crate::table::Cell;

/// The error for a call that stands for names, and is not `known` of a cell.
pub const NEEDS_NAMES: &str = "this place needs a name, a cell, or `known` of one cell";

/// Something that stands for any number of names.
#[derive(Clone, Copy)]
pub enum List<'a> {
    Cell(CellPath<'a>),
    /// `known` of a cell.
    Known(CellPath<'a>),
    Pattern(Pattern<'a>),
}

impl<'a> Checker<'a> {
    /// What is named in a place that takes a list. After an error, that may be nothing.
    pub fn listed(&mut self, place: Place, names: &'a Names) -> NamePaths<'a> {
        let list = match names {
            Names::Dated(names, _) => return self.listed(place, names),
            Names::Call(span, call) => match self.as_pattern(place, *call) {
                Some(pattern) => Some(List::Pattern(pattern)),
                None => self.known_call(place, *span, *call).map(List::Known),
            },
            Names::Path(path) if self.tree(place.instance).is_pattern(path) => {
                Some(List::Pattern(Pattern::new(path)))
            }
            Names::Path(path) => match self.start_of(place.round, path) {
                Some(Start { variable: Variable::Cell(cell), rest: [] }) => Some(List::Cell(cell)),
                _ => {
                    return self.one_name(place, path).map_or(NamePaths::new(), |it| smallvec![it]);
                }
            },
        };
        let paths = list.and_then(|list| self.names_in(place, list)).unwrap_or_default();
        // Each match becomes a source, a mark or a rule.
        let size = Size { statements: paths.len(), ..Size::default() };
        let is_too_large = matches!(list, Some(List::Pattern(_))) && !self.grow(size, names.span());
        if is_too_large { NamePaths::new() } else { paths }
    }

    /// The cell of a call that stands for names.
    pub fn known_call(&mut self, place: Place, span: Span, call: ExprId) -> Option<CellPath<'a>> {
        if let Some(List::Known(cell)) = self.as_list(place, call) {
            return Some(cell);
        }
        self.report(Diagnostic::at(Code::WrongKind, span, NEEDS_NAMES));
        None
    }

    /// The list that an expression is, if it is one.
    pub fn as_list(&self, place: Place, id: ExprId) -> Option<List<'a>> {
        if let Some(pattern) = self.as_pattern(place, id) {
            return Some(List::Pattern(pattern));
        }
        place.round?;
        match self.arguments_of(Builtin::Known, &self.tree(place.instance).ungrouped(id).kind) {
            Some([argument]) => self.as_cell(place, argument).map(List::Known),
            None => self.as_cell(place, id).map(List::Cell),
        }
    }

    /// Each name of a list once, in order.
    pub fn names_in(&mut self, place: Place, list: List<'a>) -> Option<NamePaths<'a>> {
        let cell = match list {
            List::Cell(cell) | List::Known(cell) => cell,
            List::Pattern(pattern) => return self.matches(place, pattern),
        };
        let cell = self.cell(place, cell)?;
        self.ensure_names_allowed(place, cell.used.span)?;
        Some(self.names_in_cell(place.instance, cell, matches!(list, List::Known(_))))
    }

    fn names_in_cell(
        &mut self,
        viewer: InstanceId,
        read: RowCell,
        only_known: bool,
    ) -> NamePaths<'a> {
        let RowCell { row, used } = read;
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
        let mut paths = NamePaths::new();
        for piece in pieces {
            if only_known && !self.is_declared_in(viewer, piece) {
                self.note_unknown(viewer, read, piece);
            } else {
                paths.push(self.path_in_cell(viewer, piece));
            }
        }
        paths
    }

    /// The one name of `known(cell)` where no list fits; none if the cell is empty, or it is not declared.
    pub fn known_name(&mut self, place: Place, cell: CellPath) -> Option<NamePath<'a>> {
        let viewer = place.instance;
        let read = self.cell(place, cell).filter(|&read| !self.is_empty(read))?;
        let cell = self.filled_cell(read, "a name")?;
        let cell = self.without_quotes(viewer, cell);
        if !self.is_declared_in(viewer, cell) {
            self.note_unknown(viewer, read, cell);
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
        let symbol = self.peek(viewer, &self.path_in_cell(viewer, cell));
        symbol.is_some_and(|symbol| self.model.symbols[symbol].span.is_some())
    }
}
