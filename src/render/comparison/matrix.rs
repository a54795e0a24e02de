//! A comparison as a table. In a terminal, the columns that do not fit go on in another.

use std::collections::BTreeSet;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Comparison;
use super::summary::{Figure, Interval, Kind, LimitName, Summary};
use crate::render::status::TOP_LEVEL;
use crate::render::{Align, Blocks, Layout, Table, Text, bold, faint, terminal};
use crate::words::{clipped, grouped, wrapped};

const LONGEST_NAME: usize = 40;
/// The screens that the elements of a table may fill.
const SCREENS: usize = 5;
const ALIGNS: &[Align] = &[Align::Left, Align::Right];

/// A caption, and then a cell for each column.
type Cells = Vec<Text>;

/// One figure in all the columns.
struct FigureRow<'a> {
    kind: Kind,
    name: &'a str,
    values: Vec<Option<&'a Interval>>,
}

impl FigureRow<'_> {
    fn is_objective(&self) -> bool {
        matches!(self.kind, Kind::Objective(_))
    }

    fn varies(&self) -> bool {
        let mut values = self.values.iter().flatten();
        values.next().is_some_and(|first| first.is_range() || values.any(|other| other != first))
    }

    fn cells(&self) -> Cells {
        let name = clipped(self.name, LONGEST_NAME);
        let caption = match self.kind {
            Kind::Objective(sense) => format!("{sense} {name}"),
            Kind::Total | Kind::Other => name,
        };
        let values = self.values.iter().map(|it| it.map(Interval::words).unwrap_or_default());
        [caption].into_iter().chain(values).map(Text::from).collect()
    }
}

impl Comparison<'_> {
    pub(super) fn tables(&self, blocks: &mut Blocks, layout: Layout) {
        let mut head = self.headings(layout);
        head.push(self.row("result", Summary::result_cell));
        let (objectives, mut totals) = self.figures();
        let most_totals = if layout.is_terminal { layout.most } else { layout.times(SCREENS) };
        let mut left_out = totals.split_off(totals.len().min(most_totals)).len();
        let mut limits = self.binding_limits();
        left_out += limits.split_off(limits.len().min(most_totals)).len();
        head.extend(objectives.into_iter().chain(totals).chain(limits));

        let most = layout.times(SCREENS);
        let all = Vec::from_iter(0..self.columns.len());
        let widths = terminal::widths(&self.table(&head, 0..all.len(), left_out, usize::MAX));
        let fits = |part: &[usize]| {
            let taken: usize = part.iter().map(|column| widths[column + 1] + 2).sum();
            !layout.is_terminal || widths[0] + taken <= terminal::WIDTH
        };
        for part in wrapped(&all, fits) {
            let columns = part[0]..part[0] + part.len();
            if columns.start > 0 {
                blocks.gap();
            }
            let table = self.table(&head, columns.clone(), left_out, most);
            blocks.table(Table { least_widths: vec![widths[0]], ..table });
            blocks.rest(self.differing(columns).len().saturating_sub(most));
        }
    }

    /// Some columns of the head, and under that the first `most` elements that differ there.
    fn table(&self, head: &[Cells], columns: Range<usize>, left_out: usize, most: usize) -> Table {
        let part = |cells: &Cells| [&cells[..1], &cells[columns.start + 1..=columns.end]].concat();
        let mut table = Table { has_head: true, stands_alone: true, ..Table::new(ALIGNS) };
        for cells in head {
            table.row(part(cells));
        }
        if left_out > 0 {
            table.row([faint(format!("… and {} more", grouped(left_out)))]);
        }
        let differing = self.differing(columns.clone());
        table.rows.extend(differing.first().map(|_| Default::default()));
        for element in differing.into_iter().take(most) {
            let state = |column: &Summary| {
                column.states.get(element).map(|it| it.text()).unwrap_or_default()
            };
            let caption = Text::from(&self.elements[element].caption);
            table.row([caption].into_iter().chain(self.columns[columns.clone()].iter().map(state)));
        }
        table
    }

    /// The scenarios or the values, or both. Only a terminal gives each a row of its own.
    fn headings(&self, layout: Layout) -> Vec<Cells> {
        let scenario =
            |it: &Summary| clipped(it.scenario.as_deref().unwrap_or(TOP_LEVEL), LONGEST_NAME);
        let scenarios = self.row("", |column| bold(scenario(column)));
        let Some(constant) = &self.constant else { return vec![scenarios] };
        let value = |column: &Summary| column.value_heading().unwrap_or_default();
        let values = self.row(bold(constant), |column| bold(value(column)));
        if self.columns.iter().all(|column| column.scenario.is_none()) {
            vec![values]
        } else if layout.is_terminal {
            vec![scenarios, values]
        } else {
            vec![self.row(constant, |it| format!("{}: {}", scenario(it), value(it)).into())]
        }
    }

    fn row(&self, caption: impl Into<Text>, cell: impl Fn(&Summary) -> Text) -> Cells {
        [caption.into()].into_iter().chain(self.columns.iter().map(cell)).collect()
    }

    /// The positions of the columns that have a plan.
    pub(super) fn planned(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.columns.len()).filter(|&column| !self.columns[column].figures.is_empty())
    }

    /// The rows of the objectives; and those of the totals, and of the other values that vary.
    fn figures(&self) -> (Vec<Cells>, Vec<Cells>) {
        let mut rows = Vec::new();
        let mut position_of = FxHashMap::default();
        for (column, summary) in self.columns.iter().enumerate() {
            for Figure { kind, name, values } in &summary.figures {
                let position = *position_of.entry((kind, name)).or_insert(rows.len());
                if position == rows.len() {
                    rows.push(FigureRow {
                        kind: *kind,
                        name,
                        values: vec![None; self.columns.len()],
                    });
                }
                rows[position].values[column] = Some(values);
            }
        }
        let (objectives, mut others): (Vec<_>, Vec<_>) =
            rows.into_iter().partition(FigureRow::is_objective);
        let is_whole = |row: &&FigureRow| self.planned().all(|column| row.values[column].is_some());
        let optimized = objectives.iter().filter(is_whole).map(|row| row.name);
        let shown_already = Vec::from_iter(optimized.chain(self.constant.as_deref()));
        others.retain(|row| {
            (row.kind == Kind::Total || row.varies()) && !shown_already.contains(&row.name)
        });
        others.sort_by_key(|row| row.kind == Kind::Other);
        let cells = |rows: &[FigureRow]| rows.iter().map(FigureRow::cells).collect();
        (cells(&objectives), cells(&others))
    }

    /// A row for each limit that binds, or may, in some column.
    fn binding_limits(&self) -> Vec<Cells> {
        let limits =
            BTreeSet::from_iter(self.columns.iter().flat_map(|column| column.binding.keys()));
        let mut uses = FxHashMap::<String, usize>::default();
        for limit in &limits {
            *uses.entry(without_middle(&limit.caption)).or_default() += 1;
        }
        let row = |limit: &LimitName| {
            let mut caption = without_middle(&limit.caption);
            if uses[&caption] > 1 {
                caption += &format!(" ({})", limit.place);
            }
            self.row(caption, |column| column.binding.get(limit).cloned().unwrap_or_default())
        };
        limits.into_iter().map(row).collect()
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
}

/// A limit's caption, cut to fit. Its end stays, as that has its row or its copy.
fn without_middle(caption: &str) -> String {
    const KEPT: usize = 30;
    match caption.char_indices().nth_back(KEPT - 1) {
        Some((end, _)) if caption.chars().count() > 2 * KEPT => {
            clipped(caption, KEPT - 1) + &caption[end..]
        }
        _ => caption.into(),
    }
}
