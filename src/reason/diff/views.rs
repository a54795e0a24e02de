//! What a model reads of its tables, in one spelling: no order, dialect or notation shows.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use crate::check::Checked;
use crate::model::{CellUse, Loop, Meaning, Reading, RoundId};
use crate::source::Span;
use crate::syntax::functions::{Builtin, Function};
use crate::syntax::tree::{
    Comparison, Domain, ExprId, ExprKind, For, Operator, Path, Property, Segment, StatementKind,
    Tree, nested,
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
    for read in &model.loops.all {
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
    reading: &'a Reading,
    each: &'a For,
    tree: &'a Tree,
    /// Every use of a name, in order of place.
    names: &'a [Span],
}

impl<'a> Reader<'a> {
    fn new(checked: &'a Checked, read: &'a Loop, names: &'a [Span]) -> Option<Self> {
        let tree = &checked.program.files[read.span.file].tree;
        let each = tree.innermost(read.span)?.as_for()?;
        Some(Self { checked, read, reading: read.reading.as_deref()?, each, tree, names })
    }

    /// The cells that the block reads. Those of the `where` only choose the rows.
    fn uses(&self) -> &'a [CellUse] {
        let first = self.each.body.first().map(|statement| statement.span);
        first.map_or(&[], |first| self.reading.uses_in(first.to(self.read.span)))
    }

    /// The cell that names an element.
    fn declared(&self) -> Option<CellUse> {
        nested(&self.each.body).find_map(|statement| match &statement.kind {
            StatementKind::Element(element) => self.reading.use_at(element.name[0].name),
            _ => None,
        })
    }

    /// Its rows, each once: an inner loop comes to them again and again.
    fn rows(&self) -> Vec<RoundId> {
        let loops = &self.checked.model.loops;
        let mut seen = FxHashSet::default();
        self.read.rounds.iter().copied().filter(|&row| seen.insert(loops.row_span(row))).collect()
    }

    /// The uses of a `row[text]`, once for each column that it turns out to be.
    fn matrix_uses(&self) -> BTreeSet<CellUse> {
        let model = &self.checked.model;
        let own = model
            .matrix_cells
            .iter()
            .filter(|it| model.loops.of(it.cell.row).span == self.read.span);
        own.map(|it| it.cell.used).collect()
    }

    /// The column after `by`, or that of a declared name or an index, or else the first that is read.
    fn key(&self) -> Option<ColumnId> {
        let named = self.reading.by.or(self.declared()).map(|used| used.column);
        let first = self.uses().iter().chain(&self.reading.uses).next().map(|used| used.column);
        named.or(self.reading.naming.first().copied()).or(first)
    }

    fn empty_view(&self) -> Option<View> {
        let model = &self.checked.model;
        let instance = model.instances.iter().find(|one| one.file == self.read.span.file)?;
        Some(View {
            path: spelling::string(self.checked.program.sources.text(self.read.domain)),
            copy: model.namespaces[instance.namespace].prefix.clone(),
            key: fold(self.reading.table.heading(self.key()?)),
            is_joined: self.reading.by.is_some(),
            declares: false,
            headings: BTreeMap::new(),
            rows: BTreeMap::new(),
        })
    }

    fn fill(&self, view: &mut View) {
        view.declares |= self.declared().is_some();
        let numbers = self.numbers();
        let rows = self.rows();
        // By column, whether each use of it is as a number.
        let mut columns = BTreeMap::<ColumnId, bool>::new();
        for used in self.uses().iter().copied().chain(self.matrix_uses()) {
            *columns.entry(used.column).or_insert(true) &= numbers.contains(&used.span.start);
        }
        if let Some(key) = self.key() {
            columns.entry(key).or_insert(false);
        }
        for (column, is_number) in columns {
            let heading = self.reading.table.heading(column);
            let folded = fold(heading);
            view.headings.insert(folded.clone(), heading.into());
            for &row in &rows {
                let cells = view.rows.entry(self.checked.model.loops.row_span(row)).or_default();
                cells.insert(folded.clone(), self.cell(row, column, is_number));
            }
        }
    }

    /// Marks the rows that other `for`s keep, and this one does not.
    fn note_left_out(&self, view: &mut View) {
        let Some(filter) = self.each.head.filter else { return };
        let heading = format!(
            "where {}",
            one_line(self.checked.program.sources.text(self.tree[filter].span))
        );
        let column = format!("{LEFT_OUT}{}", heading.replace(' ', ""));
        let kept = FxHashSet::from_iter(
            self.read.rounds.iter().map(|&row| self.checked.model.loops.row_span(row)),
        );
        for (_, cells) in view.rows.iter_mut().filter(|(span, _)| !kept.contains(span)) {
            let left_out = Content { meaning: LEFT_OUT.into(), written: LEFT_OUT.into() };
            cells.insert(column.clone(), left_out);
        }
        view.headings.insert(column, heading);
    }

    /// A row's cells. A number means its value, and a list its names in any order.
    fn cell(&self, row: RoundId, column: ColumnId, is_number: bool) -> Content {
        let table = &self.reading.table;
        let mut texts = BTreeSet::new();
        let mut written = Vec::new();
        for cell in self.checked.model.loops.cells(row, column).filter(|cell| !cell.text.is_empty())
        {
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
        let model = &self.checked.model;
        let texts = model
            .symbols
            .indices()
            .filter(|&it| model.symbols[it].meaning == Meaning::TextAttribute);
        let text_attributes = FxHashSet::from_iter(texts.map(|it| model.base_name(it)));
        let is_text = |name: Span| text_attributes.contains(&*self.name(name));
        let mut pending = Vec::<ExprId>::new();
        for statement in nested(&self.each.body) {
            if let StatementKind::Let { value, .. } | StatementKind::Set { value, .. } =
                statement.kind
            {
                pending.push(value);
            }
        }
        for property in nested(&self.each.body).flat_map(|statement| statement.kind.properties()) {
            match *property {
                Property::Set { ref attribute, satisfied, denied } if !is_text(attribute.name) => {
                    pending.extend(denied.into_iter().chain([satisfied]));
                }
                Property::Takes { stages, .. } => pending.push(stages),
                Property::Set { .. } | Property::Prerequisite { .. } => {}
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
                ExprKind::Path(path) if may_be_cell(path) => _ = starts.insert(path[0].name.start),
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
                let mut heads =
                    self.tree.around(path.span()).filter_map(|it| Some(&it.as_for()?.head));
                let binder = heads.find(|head| self.name(head.variable) == self.name(path[0].name));
                match binder.map(|head| &head.domain) {
                    Some(Domain::Table(_)) if may_be_cell(path) => false,
                    Some(Domain::Texts(..) | Domain::Stages(_)) if path.len() == 1 => false,
                    _ => !is_text(path[path.len() - 1].name),
                }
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

/// Whether a path has the shape of `row.Column` or `row[text]`.
fn may_be_cell(path: &Path) -> bool {
    matches!(path[..], [_, _] | [Segment { indices: Some(_), .. }])
}
