//! A comparison as rows of cells and notes, whatever it is then written in.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Comparison;
use super::summary::{Figure, Kind, Remark, Span, State, Summary};
use crate::syntax::spelling::unquoted;
use crate::words::clipped;

const LONGEST_NAME: usize = 40;

/// A caption, and a cell for each column.
pub struct Row {
    pub caption: String,
    pub cells: Vec<Cell>,
}

/// A text, and how it stands out.
#[derive(Clone, Default, PartialEq)]
pub struct Cell {
    pub text: String,
    pub tone: Tone,
}

/// What a cell says, for those that have colour.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tone {
    #[default]
    Plain,
    Yes,
    No,
    Bad,
    Doubt,
}

/// The rows above the elements.
pub struct Head {
    /// The scenarios or the values, or both.
    pub headings: Vec<Row>,
    /// The result, and the objectives.
    pub results: Vec<Row>,
    pub totals: Vec<Row>,
}

/// One figure in all the columns.
struct FigureRow<'a> {
    kind: Kind,
    name: &'a str,
    values: Vec<Option<&'a Span>>,
    /// Whether each column with a plan has it.
    is_whole: bool,
}

impl FigureRow<'_> {
    fn is_objective(&self) -> bool {
        matches!(self.kind, Kind::Objective(_))
    }

    fn varies(&self) -> bool {
        let mut values = self.values.iter().flatten();
        values.next().is_some_and(|first| first.is_range() || values.any(|other| other != first))
    }

    fn row(&self) -> Row {
        let name = clipped(self.name, LONGEST_NAME);
        let caption = match self.kind {
            Kind::Objective(sense) => format!("{sense} {name}"),
            Kind::Total | Kind::Other => name,
        };
        let cells = self.values.iter().map(|span| span.map(Cell::plain).unwrap_or_default());
        Row { caption, cells: cells.collect() }
    }
}

impl Cell {
    fn plain(text: impl ToString) -> Self {
        Self { text: text.to_string(), tone: Tone::Plain }
    }
}

impl Comparison<'_> {
    pub(super) fn head(&self) -> Head {
        let mut headings = Vec::new();
        if self.columns.iter().any(|column| column.scenario.is_some()) {
            let name =
                |column: &Summary| column.scenario.clone().unwrap_or(super::TOP_LEVEL.into());
            headings.push(self.row("", |column| Cell::plain(clipped(&name(column), LONGEST_NAME))));
        }
        if let Some(constant) = &self.constant {
            let values = |column: &Summary| column.value_heading().unwrap_or_default();
            headings.push(self.row(&unquoted(constant), |column| Cell::plain(values(column))));
        }
        let figures = self.figure_rows();
        let is_repeat = |name: &str| {
            let is_heading = self.constant.as_deref().map(unquoted).as_deref() == Some(name);
            let is_optimized = |other: &FigureRow| other.is_objective() && other.name == name;
            is_heading || figures.iter().filter(|other| other.is_whole).any(is_optimized)
        };
        let mut head =
            Head { headings, results: vec![self.row("result", result)], totals: Vec::new() };
        for figure in &figures {
            if figure.is_objective() {
                head.results.push(figure.row());
            } else if (figure.kind == Kind::Total || figure.varies()) && !is_repeat(figure.name) {
                head.totals.push(figure.row());
            }
        }
        head
    }

    fn row(&self, caption: &str, cell: impl Fn(&Summary) -> Cell) -> Row {
        Row { caption: caption.into(), cells: self.columns.iter().map(cell).collect() }
    }

    /// The positions of the columns that have a plan.
    pub(super) fn planned(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.columns.len()).filter(|&column| !self.columns[column].figures.is_empty())
    }

    /// A row for each figure that any column has, objectives first.
    fn figure_rows(&self) -> Vec<FigureRow<'_>> {
        let mut rows = Vec::new();
        let mut position_of = FxHashMap::default();
        for (column, summary) in self.columns.iter().enumerate() {
            for Figure { kind, name, values } in &summary.figures {
                let position = *position_of.entry((kind, name)).or_insert(rows.len());
                if position == rows.len() {
                    let values = vec![None; self.columns.len()];
                    rows.push(FigureRow { kind: *kind, name, values, is_whole: false });
                }
                rows[position].values[column] = Some(values);
            }
        }
        for row in &mut rows {
            row.is_whole = self.planned().all(|column| row.values[column].is_some());
        }
        rows.sort_by_key(|row| (!row.is_objective(), row.kind == Kind::Other));
        rows
    }

    /// The positions of the elements that differ among some columns, or from the plan before those.
    pub(super) fn differing(&self, columns: Range<usize>) -> Vec<usize> {
        let before = self.planned().take_while(|&column| column < columns.start).last();
        let within = self.planned().filter(|column| columns.contains(column));
        let compared = Vec::from_iter(before.into_iter().chain(within));
        let state = |column: usize, element: usize| &self.columns[column].states[element];
        let differs = |&element: &usize| {
            compared.windows(2).any(|pair| state(pair[0], element) != state(pair[1], element))
        };
        (0..self.elements.len()).filter(differs).collect()
    }

    pub(super) fn element_row(&self, element: usize) -> Row {
        self.row(&self.elements[element].caption, |column| {
            let Some(state) = column.states.get(element) else { return Cell::default() };
            let tone = if *state == State::Out { Tone::No } else { Tone::Yes };
            Cell { text: state.text().into(), tone }
        })
    }

    /// The sentence that stands for the elements if none differs.
    pub(super) fn agreement(&self) -> Option<&'static str> {
        let is_alike = self.differing(0..self.columns.len()).is_empty();
        let has_several = self.planned().any(|column| self.columns[column].values.len() > 1);
        (is_alike && (self.planned().count() > 1 || has_several)).then_some("No element differs.")
    }

    /// What the cells cannot say, each after the name of its column.
    pub(super) fn notes(&self) -> Vec<Remark> {
        let mut notes = Vec::new();
        let is_unusual = |column: &Summary| column.objective != self.columns[0].objective;
        for scenario in self.columns.chunk_by(|a, b| a.scenario == b.scenario) {
            let Summary { scenario: name, title, objective, .. } = &scenario[0];
            let own_objective = is_unusual(&scenario[0]).then(|| objective.clone());
            let about = Vec::from_iter(title.clone().into_iter().chain(own_objective));
            if !about.is_empty() {
                let name = name.as_deref().unwrap_or(super::TOP_LEVEL);
                let text = format!("{name}: {}", about.join("; "));
                notes.push(Remark { text, rules: Vec::new() });
            }
        }
        for column in &self.columns {
            let Some(Remark { text, rules }) = &column.remark else { continue };
            let text = format!("{}, {}: {text}", self.name_of(column), column.result);
            notes.push(Remark { text, rules: rules.clone() });
        }
        notes
    }

    /// "Broke", or "budget 300 … 450".
    fn name_of(&self, column: &Summary) -> String {
        let values = self.constant.as_deref().zip(column.value_heading());
        let values = values.map(|(constant, values)| format!("{} {values}", unquoted(constant)));
        Vec::from_iter(column.scenario.clone().into_iter().chain(values)).join(" with ")
    }

    /// How to read the table, where that is not plain.
    pub(super) fn key(&self) -> Vec<&'static str> {
        let mut key = Vec::new();
        if self.columns.iter().any(|column| column.values.len() > 1) {
            key.push("Neighbouring values with the same plan share a column. Those between them were not tried.");
        }
        if self.columns.iter().any(|column| column.is_numeric) {
            key.push("* The proof uses floating point. Plans and values are exact.");
        }
        key
    }
}

fn result(column: &Summary) -> Cell {
    let tone = match column.figures[..] {
        _ if !column.is_proved => Tone::Doubt,
        [] => Tone::Bad,
        _ => Tone::Plain,
    };
    let text =
        if column.is_numeric { format!("{}*", column.result) } else { column.result.clone() };
    Cell { text, tone }
}
