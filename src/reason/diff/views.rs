//! What a model reads of its tables, in one spelling: no order, dialect or notation shows.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use crate::check::Checked;
use crate::model::{CellUse, Loop, Meaning, RowId};
use crate::source::Span;
use crate::syntax::functions::{Builtin, Function};
use crate::syntax::tree::{
    Comparison, Element, ExprId, ExprKind, For, Given, Operator, Path, Property, StatementKind,
    Tree,
};
use crate::syntax::{one_line, spelling};
use crate::table::{ColumnId, fold};

/// A `where` counts as a column, in which the rows that only other `for`s keep have this. No text does.
const LEFT_OUT: &str = "\0";

/// A table as the `for`s see it that tell its rows apart by one column.
pub struct View {
    /// The string that names the table.
    pub path: String,
    /// The prefix of the first copy that reads it. Files in two folders may use one string.
    pub copy: String,
    pub key: String,
    pub is_joined: bool,
    /// Whether the key is a name that the rows declare.
    pub declares: bool,
    /// By folded heading, the heading as it is spelt.
    pub headings: BTreeMap<String, String>,
    /// By their place in the table.
    pub rows: BTreeMap<Span, Cells>,
}

/// By folded heading.
pub type Cells = BTreeMap<String, Content>;

/// What a row has in one column.
pub struct Content {
    /// What the cell means, in one spelling.
    pub meaning: String,
    pub written: String,
}

impl View {
    /// Whether both tell their rows apart alike.
    pub fn has_key_of(&self, other: &View) -> bool {
        self.key == other.key && self.is_joined == other.is_joined
    }

    /// "backlog.csv, row SHOP-7".
    pub fn row_name(&self, cells: &Cells) -> String {
        let noun = if self.is_joined { "rows of" } else { "row" };
        format!("{}, {noun} {}", self.path, spelling::cell(&cells[&self.key].written))
    }

    /// "Points = 13".
    pub fn describe(&self, column: &str, content: &Content) -> String {
        let heading = &self.headings[column];
        match &*content.written {
            LEFT_OUT => format!("left out by {heading}"),
            "" => format!("{heading} is empty"),
            text => format!("{heading} = {}", spelling::cell(text)),
        }
    }
}

/// A view for each table and key, however many copies read it.
pub fn views(checked: &Checked) -> Vec<View> {
    let model = &checked.model;
    let mut names: Vec<Span> = model.references.iter().map(|&(span, _)| span).collect();
    names.sort_unstable();
    let mut views = Vec::<View>::new();
    let mut readers = Vec::new();
    for read in &model.loops {
        let Some(reader) = Reader::new(checked, read, &names) else { continue };
        let Some(view) = reader.empty_view() else { continue };
        let is_same = |other: &View| {
            other.has_key_of(&view) && other.path == view.path && other.copy == view.copy
        };
        let index = views.iter().position(is_same).unwrap_or_else(|| {
            views.push(view);
            views.len() - 1
        });
        reader.fill(&mut views[index]);
        readers.push((reader, index));
    }
    for (reader, index) in readers {
        reader.note_left_out(&mut views[index]);
    }
    views
}

/// Goes through the rows of one `for`.
struct Reader<'a> {
    checked: &'a Checked,
    read: &'a Loop,
    each: &'a For,
    tree: &'a Tree,
    /// Every use of a name, in order of place.
    names: &'a [Span],
}

impl<'a> Reader<'a> {
    fn new(checked: &'a Checked, read: &'a Loop, names: &'a [Span]) -> Option<Self> {
        let tree = &checked.program.files[read.span.file].tree;
        let statement = tree.statements.iter().find(|statement| statement.span == read.span)?;
        let StatementKind::For(each) = &statement.kind else { return None };
        Some(Self { checked, read, each, tree, names })
    }

    /// The cells that the block reads. Those of the `where` only choose the rows.
    fn uses(&self) -> &'a [CellUse] {
        let first = self.each.body.first().map(|statement| statement.span);
        first.map_or(&[], |first| self.read.reading.uses_in(first.to(self.read.span)))
    }

    /// The cell that names an element.
    fn declared(&self) -> Option<&'a Path> {
        self.each.body.iter().find_map(|statement| match &statement.kind {
            StatementKind::Element(Element { name: Given::Cell(cell), .. }) => Some(&**cell),
            _ => None,
        })
    }

    /// The column after `by`, or that of a declared name, or else the first that is read.
    fn key(&self) -> Option<ColumnId> {
        let path = self.each.by.as_ref().or(self.declared());
        let named = path.and_then(|path| self.read.reading.use_at(path.0[0]));
        let first = self.uses().iter().chain(&self.read.reading.uses).next().copied();
        named.or(first).map(|used| used.column)
    }

    fn empty_view(&self) -> Option<View> {
        let model = &self.checked.model;
        let instance = model.instances.iter().find(|one| one.file == self.read.span.file)?;
        Some(View {
            path: spelling::string(self.checked.program.sources.text(self.read.path)),
            copy: model.namespaces[instance.namespace].prefix.clone(),
            key: fold(self.read.reading.table.heading(self.key()?)),
            is_joined: self.each.by.is_some(),
            declares: false,
            headings: BTreeMap::new(),
            rows: BTreeMap::new(),
        })
    }

    fn fill(&self, view: &mut View) {
        view.declares |= self.declared().is_some();
        let numbers = self.numbers();
        let uses = self.uses();
        let columns = uses.iter().map(|used| used.column).chain(self.key());
        for column in BTreeSet::from_iter(columns) {
            let heading = self.read.reading.table.heading(column);
            let folded = fold(heading);
            view.headings.insert(folded.clone(), heading.into());
            let mut own = uses.iter().filter(|used| used.column == column).peekable();
            let is_number =
                own.peek().is_some() && own.all(|used| numbers.contains(&used.span.start));
            for &row in &self.read.rows {
                let cells = view.rows.entry(self.checked.model.row_span(row)).or_default();
                cells.insert(folded.clone(), self.cell(row, column, is_number));
            }
        }
    }

    /// Marks the rows that other `for`s keep, and this one does not.
    fn note_left_out(&self, view: &mut View) {
        let Some(filter) = self.each.filter else { return };
        let heading = format!(
            "where {}",
            one_line(self.checked.program.sources.text(self.tree[filter].span))
        );
        let column = format!("{LEFT_OUT}{}", heading.replace(' ', ""));
        let kept = FxHashSet::from_iter(
            self.read.rows.iter().map(|&row| self.checked.model.row_span(row)),
        );
        for (_, cells) in view.rows.iter_mut().filter(|(span, _)| !kept.contains(span)) {
            let left_out = Content { meaning: LEFT_OUT.into(), written: LEFT_OUT.into() };
            cells.insert(column.clone(), left_out);
        }
        view.headings.insert(column, heading);
    }

    /// A row's cells. A number means its value, and a list its names in any order.
    fn cell(&self, row: RowId, column: ColumnId, is_number: bool) -> Content {
        let table = &self.read.reading.table;
        let mut texts = BTreeSet::new();
        let mut written = Vec::new();
        for cell in self.checked.model.cells(row, column).filter(|cell| !cell.text.is_empty()) {
            let text = spelling::normal(&cell.with_plain_line_ends());
            written.push(text.clone());
            if is_number && let Ok(number) = table.number(column, cell) {
                texts.insert(number.to_string());
            } else if self.is_list(cell.span) {
                texts.extend(cell.pieces().map(|name| spelling::normal(name.unquoted().text)));
            } else {
                texts.insert(text);
            }
        }
        written.dedup();
        Content { meaning: Vec::from_iter(texts).join("; "), written: written.join("; ") }
    }

    /// Whether a piece of a cell is used as a name.
    fn is_list(&self, cell: Span) -> bool {
        let next = self.names.get(self.names.partition_point(|name| *name < cell.before()));
        next.is_some_and(|&name| name != cell && name.touches(cell))
    }

    /// Where each cell starts that is read as a number.
    fn numbers(&self) -> FxHashSet<u32> {
        let text_attributes = self.checked.model.attribute_names(Meaning::TextAttribute);
        let is_text = |name: Span| text_attributes.contains(&&*self.name(name));
        let mut pending = Vec::<ExprId>::new();
        for property in self.each.body.iter().flat_map(|statement| statement.kind.properties()) {
            if let Property::Set { attribute, satisfied, denied } = *property
                && !is_text(attribute)
            {
                pending.extend(denied.into_iter().chain([satisfied]));
            }
        }
        for expr in self.tree.exprs_in(self.read.span) {
            if self.takes_numbers(&expr.kind, &is_text) {
                pending.extend(expr.kind.operands());
            }
        }
        let mut starts = FxHashSet::default();
        while let Some(id) = pending.pop() {
            match &self.tree.ungrouped(id).kind {
                ExprKind::Path(path) if path.0.len() == 2 => _ = starts.insert(path.0[0].start),
                ExprKind::If([_, then, otherwise]) => pending.extend([then, otherwise]),
                ExprKind::Call(name, arguments)
                    if self.builtin(*name) == Some(Builtin::Default) =>
                {
                    pending.extend(arguments);
                }
                _ => {}
            }
        }
        starts
    }

    fn takes_numbers(&self, kind: &ExprKind, is_text: &impl Fn(Span) -> bool) -> bool {
        use Operator::*;
        let is_surely_number = |&id: &ExprId| match &self.tree.ungrouped(id).kind {
            ExprKind::Path(path) => {
                let is_cell = path.0.len() == 2 && self.read.reading.use_at(path.0[0]).is_some();
                !is_cell && !is_text(path.0[path.0.len() - 1])
            }
            ExprKind::Call(name, _) => self.builtin(*name) != Some(Builtin::Default),
            ExprKind::Number | ExprKind::Negate(_) | ExprKind::Chain(..) => true,
            _ => false,
        };
        match kind {
            ExprKind::Negate(_) => true,
            ExprKind::Chain(_, rest) => matches!(rest[0].0, Add | Subtract | Multiply | Divide),
            ExprKind::Compare(Comparison::Equal | Comparison::Unequal, sides) => {
                sides.iter().any(is_surely_number)
            }
            ExprKind::Compare(..) => true,
            ExprKind::Call(name, _) => {
                matches!(self.builtin(*name), Some(Builtin::Min | Builtin::Max | Builtin::Abs))
            }
            _ => false,
        }
    }

    fn builtin(&self, name: Span) -> Option<Builtin> {
        Function::named(&self.name(name)).map(|function| function.builtin)
    }

    fn name(&self, span: Span) -> std::borrow::Cow<'a, str> {
        spelling::name(self.checked.program.sources.text(span))
    }
}
