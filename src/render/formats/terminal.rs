//! Blocks for a terminal, with colour codes. The stream drops those if need be.

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

use crate::render::blocks::rest;
use crate::render::{Align, Block, Blocks, Series, Table, TableRow, Text, Tone, bold, faint};
use crate::syntax::characters::safe;
use crate::words::{grouped, wrapped};

/// The columns that wrapped text may fill.
pub const WIDTH: usize = 98;
/// The indent of details, and the room between two columns.
const GAP: usize = 2;
/// A wider cell does not push the other rows' cells aside.
const WIDEST_CELL: usize = 72;
/// With less room than this beside a row's cells, its tail goes under them.
const LEAST_TAIL: usize = 44;
const TAIL_INDENT: usize = 8;

/// The text of some blocks.
pub fn write(blocks: &Blocks) -> String {
    let mut screen = Screen::default();
    for block in &blocks.0 {
        screen.block(block);
    }
    screen.written
}

/// The columns of a terminal that a text takes.
pub fn width(text: &Text) -> usize {
    text.0.iter().map(|run| safe(&run.words).width()).sum()
}

/// The columns of a terminal that a table takes, with its indent.
pub fn table_width(table: &Table) -> usize {
    widths(table).iter().map(|width| GAP + width).sum()
}

/// The width of each column of a table. A cell may run on into an empty one that is aligned left too.
pub fn widths(table: &Table) -> Vec<usize> {
    let mut widths = table.least_widths.clone();
    let rows = || table.rows.iter().map(|row| &row.cells).filter(|cells| cells.len() > 1);
    let runs_on = |cells: &[Text], column: usize| {
        let is_left = |column| table.align(column) == Align::Left;
        is_left(column)
            && is_left(column + 1)
            && cells.get(column + 1).is_some_and(|it| it.0.is_empty())
    };
    for cells in rows() {
        widths.resize(widths.len().max(cells.len()), 0);
        for (column, cell) in cells.iter().enumerate() {
            let is_burst = table.align(column) == Align::Left && width(cell) > WIDEST_CELL;
            if !is_burst && !runs_on(cells, column) {
                widths[column] = widths[column].max(width(cell));
            }
        }
    }
    for cells in rows() {
        for column in (0..cells.len()).filter(|&column| runs_on(cells, column)) {
            let needed = width(&cells[column]).min(WIDEST_CELL);
            match widths[column + 1] {
                0 => widths[column] = widths[column].max(needed),
                next => widths[column + 1] = next.max(needed.saturating_sub(widths[column] + GAP)),
            }
        }
    }
    widths
}

#[derive(Default)]
struct Screen {
    written: String,
    /// How far the last line is filled.
    column: usize,
}

impl Screen {
    fn block(&mut self, block: &Block) {
        match block {
            Block::Title(words) | Block::Section(words) | Block::Heading(words) => {
                if self.written.lines().next_back().is_some_and(|line| !line.is_empty()) {
                    self.end_line();
                }
                self.lines(0, [&bold(words)]);
            }
            Block::Line(text) => self.lines(0, [text]),
            Block::Detail(text) => self.lines(GAP, [text]),
            Block::Gap => self.end_line(),
            Block::List(lines) | Block::Patch(lines) => self.lines(GAP, lines),
            Block::Series(series) => self.series(GAP, series),
            Block::Table(table) => {
                let widths = widths(table);
                for row in &table.rows {
                    self.row(table, &widths, row);
                }
            }
            Block::Figure(lines) => self.lines(0, lines),
            Block::Rest(count) => self.lines(GAP, [&faint(rest(*count))]),
        }
    }

    /// Writes a text from a column on, or right here if the line is past that.
    fn put(&mut self, column: usize, text: &Text) {
        for run in &text.0 {
            self.written += &" ".repeat(column.saturating_sub(self.column));
            let style = match run.tone {
                Tone::Plain => Style::new(),
                Tone::Faint => Style::new().dimmed(),
                Tone::Good => AnsiColor::Green.on_default(),
                Tone::Bad => AnsiColor::Red.on_default(),
                Tone::Doubt => AnsiColor::Yellow.on_default(),
            };
            let style = if run.is_bold { style.bold() } else { style };
            let words = safe(&run.words);
            self.written += &format!("{style}{words}{style:#}");
            self.column = self.column.max(column) + words.width();
        }
    }

    fn end_line(&mut self) {
        self.written.truncate(self.written.trim_end_matches(' ').len());
        self.written.push('\n');
        self.column = 0;
    }

    fn lines<'t>(&mut self, indent: usize, lines: impl IntoIterator<Item = &'t Text>) {
        for line in lines {
            self.put(indent, line);
            self.end_line();
        }
    }

    fn row(&mut self, table: &Table, widths: &[usize], row: &TableRow) {
        let mut left = if table.stands_alone { 0 } else { GAP };
        for (column, cell) in row.cells.iter().enumerate() {
            let room = widths.get(column).copied().unwrap_or(0);
            let gap = if table.align(column) == Align::Attached { 0 } else { GAP };
            left += if column > 0 && room > 0 { gap } else { 0 };
            let start = match table.align(column) {
                Align::Right => left + room.saturating_sub(width(cell)),
                Align::Left | Align::Attached => left,
            };
            self.put(if column > 0 { start.max(self.column + gap) } else { start }, cell);
            left += room;
        }
        let is_beside = left + LEAST_TAIL <= WIDTH;
        let tail = Vec::from_iter(row.tail.iter().filter(|series| !series.items.is_empty()));
        if tail.is_empty() || !is_beside {
            self.end_line();
        }
        let indent = if is_beside { left.max(self.column) } else { TAIL_INDENT };
        for series in tail {
            self.series(indent + GAP, series);
        }
    }

    fn series(&mut self, indent: usize, series: &Series) {
        /// The room for "and 1,000 more".
        const COUNT: usize = 16;
        let Series { lead, items, joint, most_lines } = series;
        let start = indent + width(lead);
        let fits = |items: &[String], spare: usize| {
            let taken: usize = items.iter().map(|item| item.width() + joint.len()).sum();
            start + taken + spare <= WIDTH + 1
        };
        let lines = wrapped(items, |items| fits(items, 0));
        let mut left = items.len();
        for (number, mut line) in (1..=*most_lines).zip(lines) {
            let is_cut = number == *most_lines && line.len() < left;
            if is_cut {
                line = wrapped(line, |items| fits(items, COUNT))[0];
            }
            left -= line.len();
            let end = match left {
                0 => String::new(),
                _ if is_cut => format!("{joint}and {} more", grouped(left)),
                _ => joint.trim_end().into(),
            };
            if number == 1 {
                self.put(indent, lead);
            }
            self.lines(start, [&Text::from(line.join(joint) + &end)]);
        }
    }
}
