//! The words of `solve` for a front of several points: a plot, the steps, and what all plans agree on.

mod plot;

use std::cmp::Ordering;

use self::plot::Symbol;
use super::changes;
use super::status::column_head;
use super::{Align, Block, Blocks, Layout, Series, Table, Text, Tone, bold, faint, plan, tree};
use crate::answer::{Agreement, Axis, Elements, Front, Solved, Step};
use crate::figures::{brief, exact};
use crate::model::tracks::Tracks;
use crate::number::Number;
use crate::words::{counted, grouped};

/// The most lines for one kind of change in a step, and for the elements that all plans agree on.
const STEP_LINES: usize = 2;
const AGREEMENT_LINES: usize = 4;

/// A front, and how much of it to list.
struct Lister<'a> {
    front: &'a Front<'a>,
    /// The positions of the points that get a row.
    listed: Vec<usize>,
    /// By point.
    symbols: Vec<Symbol>,
    /// Whether lists and numbers are written whole.
    is_full: bool,
}

/// It lists a sample of the points, unless all or so many were asked for.
pub fn write(blocks: &mut Blocks, solved: &Solved, layout: Layout) {
    let front = &Front::new(solved);
    let lister = Lister::new(front, layout.is_full());
    let tracks = Tracks::new(solved.model());
    let elements = Elements::new(solved.model(), &tracks);
    let agreement = elements.agreement(front.points);
    if front.points.len() > 2 {
        plot::write(blocks, front, &lister.symbols);
    }
    let hint = if lister.is_full { "" } else { " (--full leaves nothing out)" };
    blocks
        .line(bold(lister.heading()) + faint(hint))
        .table(lister.steps(&elements, &agreement))
        .remarks(lister.key());
    lister.agreement(blocks, agreement);
    let numbered = lister.listed.iter().map(|&point| (point + 1, solved.plan(point)));
    changes::by_plan(blocks, &tracks, numbered, layout.most);
    for &point in &lister.listed {
        if layout.has_trees {
            blocks.heading(lister.title(point)).push(tree::figure(solved.plan(point)));
        } else if layout.by.is_some() {
            plan::write(blocks.heading(lister.title(point)), solved.plan(point), layout);
        }
    }
    blocks.gap().line(front.extent()).0.extend(solved.status_blocks().0);
}

/// Only what each step buys, for a report.
pub fn steps(blocks: &mut Blocks, solved: &Solved) {
    let front = &Front::new(solved);
    let lister = Lister::new(front, false);
    let tracks = Tracks::new(solved.model());
    let elements = Elements::new(solved.model(), &tracks);
    let table = lister.steps(&elements, &elements.agreement(front.points));
    blocks.heading(lister.heading()).table(table).remarks(lister.key());
}

impl Step {
    /// The elements that enter, leave and move, each kind after its sign.
    pub(super) fn signed(self) -> [(Text, Vec<String>); 3] {
        [
            (Tone::Good.text("+ "), self.entering),
            (Tone::Bad.text("- "), self.leaving),
            (Tone::Doubt.text("~ "), self.moving),
        ]
    }
}

impl<'a> Lister<'a> {
    fn new(front: &'a Front<'a>, is_full: bool) -> Self {
        let lists_all = is_full || front.solved.which.limit.is_some();
        let listed = if lists_all { (0..front.points.len()).collect() } else { front.sample() };
        let mut symbols = vec![Symbol::Other; front.points.len()];
        for &point in &listed {
            symbols[point] = Symbol::Listed;
        }
        for &point in &front.solved.unproved {
            symbols[point] = Symbol::Unproved;
        }
        if let Some(knee) = front.knee() {
            symbols[knee] = Symbol::Knee;
        }
        Self { front, listed, symbols, is_full }
    }

    /// "Point 14: cost 50, value 400".
    fn title(&self, point: usize) -> String {
        let remark = match self.symbols[point] {
            Symbol::Knee => " (the knee)",
            Symbol::Unproved => " (not proved)",
            Symbol::Listed | Symbol::Other => "",
        };
        format!("Point {}{remark}: {}", point + 1, self.front.solved.plan(point).scores())
    }

    fn heading(&self) -> String {
        let count = self.front.points.len();
        let mut heading = String::from("What each step buys");
        if self.listed.len() < count {
            heading += &format!(", between {} of {}", self.listed.len(), counted(count, "point"));
        }
        heading
    }

    /// For each listed point, its number, its values with their changes, and the elements that change.
    fn steps(&self, elements: &Elements, agreement: &Agreement) -> Table {
        let Front { points, axes, .. } = self.front;
        let heads = axes.iter().map(|axis| column_head(axis.item));
        let mut table = Table::with_head(&[Align::Right], ["#".into()].into_iter().chain(heads));
        let columns = Vec::from_iter(axes.iter().map(|axis| self.column(axis)));
        let digits = points.len().to_string().len();
        for (row, &point) in self.listed.iter().enumerate() {
            let symbol = self.symbols[point];
            let sign = if symbol == Symbol::Listed { ' ' } else { symbol.sign() };
            let values = columns.iter().map(|column| column[row].clone());
            let cells = [format!("{sign} {:>digits$}", point + 1)].into_iter().chain(values);
            let step = match row {
                0 => Step { entering: agreement.first.clone(), ..Step::default() },
                _ => elements.step(&points[self.listed[row - 1]], &points[point]),
            };
            let changes = step
                .signed()
                .map(|(lead, items)| Series { lead, ..self.series(items, STEP_LINES) });
            table.row(cells.map(|cell| symbol.text(cell))).tail.extend(changes);
        }
        table
    }

    /// An item's value at each listed point, with its change from the one before: "60 (+50)".
    fn column(&self, axis: &Axis) -> Vec<String> {
        let number = if self.is_full { exact } else { brief };
        let values = Vec::from_iter(
            self.listed.iter().map(|&it| self.front.points[it].value(axis.item.term)),
        );
        let change = |pair: &[&Number]| match pair[1].cmp(pair[0]) {
            Ordering::Less => format!("(-{})", number(&(pair[0] - pair[1]))),
            Ordering::Equal => String::new(),
            Ordering::Greater => format!("(+{})", number(&(pair[1] - pair[0]))),
        };
        let changes =
            Vec::from_iter([String::new()].into_iter().chain(values.windows(2).map(change)));
        let room = changes.iter().map(|change| change.chars().count()).max().unwrap_or(0);
        values
            .iter()
            .zip(changes)
            .map(|(value, change)| format!("{} {change:>room$}", number(value)))
            .collect()
    }

    /// What the signs mean that the plot and the table use.
    fn key(&self) -> impl Iterator<Item = String> {
        let scope = if self.front.is_whole() { "" } else { " among these points" };
        let knee =
            format!("the knee{scope}: the best balance, if each objective's range counts the same");
        let unproved = "not proved: a plan that was not found may beat it".into();
        let meanings = [(Symbol::Knee, knee), (Symbol::Unproved, unproved)].into_iter();
        let used = meanings.filter(|(symbol, _)| self.symbols.contains(symbol));
        used.map(|(symbol, meaning)| format!("{} {meaning}", symbol.sign()))
    }

    fn agreement(&self, blocks: &mut Blocks, Agreement { always, never, .. }: Agreement) {
        let scope = if self.front.is_whole() { "the" } else { "these" };
        let plans = format!("{scope} {} plans", grouped(self.front.points.len()));
        if always.is_empty() && never.is_empty() {
            blocks.gap().line(format!("No element is in each of {plans}, or in none."));
            return;
        }
        for (word, captions) in [("each", always), ("none", never)] {
            if !captions.is_empty() {
                blocks.heading(format!("In {word} of {plans}"));
                blocks.push(Block::Series(self.series(captions, AGREEMENT_LINES)));
            }
        }
        let remark =
            "That is about one plan for each point. Others with the same values may differ.";
        blocks.gap().line(faint(remark));
    }

    /// The joint is no comma, since a title may have commas of its own.
    fn series(&self, captions: Vec<String>, lines: usize) -> Series {
        let most_lines = if self.is_full { usize::MAX } else { lines };
        Series { joint: "; ", most_lines, ..Series::new(captions) }
    }
}
