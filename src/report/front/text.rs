//! The text of `cgm solve` for a front of several points.

use unicode_width::UnicodeWidthStr;

use super::plot::Symbol;
use super::{Front, brief};
use crate::model::tracks::Tracks;
use crate::number::Number;
use crate::report::listing::column_head;
use crate::report::steps::{Agreement, Elements, Step};
use crate::report::style::{BAD, BOLD, DIM, DOUBT, GOOD, PLAIN, Page, WIDTH, padded, safe};
use crate::words::{counted, grouped};

/// The most lines for one kind of change in a step, and for the elements that all plans agree on.
const STEP_LINES: usize = 2;
const AGREEMENT_LINES: usize = 4;
/// With less room than this beside the numbers, the elements go under them.
const LEAST_ROOM: usize = 44;
const INDENT: usize = 8;

/// A front, and how much of it to list.
pub struct Listing<'a> {
    front: &'a Front<'a>,
    /// The positions of the points that get a row.
    pub listed: Vec<usize>,
    /// By point.
    symbols: Vec<Symbol>,
    /// Whether lists and numbers are written whole.
    is_full: bool,
}

impl<'a> Listing<'a> {
    /// It lists a sample, unless every point is asked for.
    pub fn new(front: &'a Front<'a>, lists_all: bool, is_full: bool) -> Self {
        let listed = if lists_all { (0..front.points.len()).collect() } else { front.sample() };
        let mut symbols = vec![Symbol::Other; front.points.len()];
        for &point in &listed {
            symbols[point] = Symbol::Listed;
        }
        for &point in &front.outcome.unproved {
            symbols[point] = Symbol::Unproved;
        }
        if let Some(knee) = front.knee() {
            symbols[knee] = Symbol::Knee;
        }
        Self { front, listed, symbols, is_full }
    }

    /// The plot, the steps, and what all plans agree on.
    pub fn write(&self, page: &mut Page) {
        let model = self.front.subject.setting.model;
        let tracks = Tracks::new(model);
        let elements = Elements::new(model, &tracks);
        let agreement = elements.agreement(self.front.points);
        if self.front.points.len() > 2 {
            self.front.plots(page, &self.symbols);
        }
        self.heading(page);
        self.table(page, &elements, &agreement);
        self.key(page);
        self.agreement(page, &agreement);
    }

    /// "Point 14: cost 50, value 400".
    pub fn title(&self, point: usize) -> String {
        let remark = match self.symbols[point] {
            Symbol::Knee => " (the knee)",
            Symbol::Unproved => " (not proved)",
            Symbol::Listed | Symbol::Other => "",
        };
        let scores = self.front.subject.scores(&self.front.points[point]);
        format!("Point {}{remark}: {scores}", point + 1)
    }

    fn heading(&self, page: &mut Page) {
        let count = self.front.points.len();
        page.put(BOLD, "What each step buys");
        if self.listed.len() < count {
            let part = format!("{} of {}", self.listed.len(), counted(count, "point"));
            page.put(BOLD, format!(", between {part}"));
        }
        page.put(DIM, if self.is_full { "" } else { " (--full leaves nothing out)" }).end();
    }

    fn table(&self, page: &mut Page, elements: &Elements, agreement: &Agreement) {
        let points = self.front.points;
        let lines = self.number_lines();
        page.put(DIM, lines[0].trim_end()).end();
        for (row, (&point, numbers)) in self.listed.iter().zip(&lines[1..]).enumerate() {
            let step = match row {
                0 => Step { entering: agreement.first.clone(), ..Step::default() },
                _ => elements.step(&points[self.listed[row - 1]], &points[point]),
            };
            let style = match self.symbols[point] {
                Symbol::Knee => BOLD,
                Symbol::Unproved => DOUBT,
                Symbol::Listed | Symbol::Other => PLAIN,
            };
            page.put(style, numbers);
            self.changes(page, &step, safe(numbers).width());
        }
    }

    /// The head of the table, then for each row its number and its values with their changes.
    fn number_lines(&self) -> Vec<String> {
        let digits = self.front.points.len().to_string().len();
        let mut lines = vec![format!("    {:>digits$}", "#")];
        for &point in &self.listed {
            let symbol = self.symbols[point];
            let sign = if symbol == Symbol::Listed { ' ' } else { symbol.sign() };
            lines.push(format!("  {sign} {:>digits$}", point + 1));
        }
        for axis in &self.front.axes {
            let value = |&point: &usize| self.front.points[point].value(axis.item.term);
            let values = Vec::from_iter(self.listed.iter().map(value));
            let mut changes = vec![String::new()];
            changes.extend(values.windows(2).map(|pair| self.change(&(pair[1] - pair[0]))));
            let values = aligned(values.iter().map(|value| self.number(value)).collect());
            let mut cells = vec![column_head(axis.item)];
            cells.extend(values.iter().zip(aligned(changes)).map(|(a, b)| format!("{a} {b}")));
            for (line, cell) in lines.iter_mut().zip(aligned(cells)) {
                *line += &format!("  {cell}");
            }
        }
        lines
    }

    fn number(&self, number: &Number) -> String {
        if self.is_full { number.to_string() } else { brief(number) }
    }

    /// "(+5)", or nothing for no change.
    fn change(&self, difference: &Number) -> String {
        if difference.is_zero() {
            return String::new();
        }
        let sign = if difference.is_negative() { '-' } else { '+' };
        format!("({sign}{})", self.number(&difference.abs()))
    }

    /// Ends a row whose numbers are so wide with the elements that enter, leave and move.
    fn changes(&self, page: &mut Page, step: &Step, numbers: usize) {
        let is_beside = numbers + LEAST_ROOM <= WIDTH;
        let indent = if is_beside { numbers } else { INDENT };
        let kinds =
            [(GOOD, "+", &step.entering), (BAD, "-", &step.leaving), (DOUBT, "~", &step.moving)];
        let mut is_on_row = is_beside;
        for (style, mut sign, captions) in kinds {
            for line in self.wrapped(captions, WIDTH - indent - 4, STEP_LINES) {
                if !is_on_row {
                    page.end().text(" ".repeat(indent));
                }
                page.text("  ").put(style, sign).text(format!(" {line}"));
                sign = " ";
                is_on_row = false;
            }
        }
        page.end();
    }

    /// What the signs mean that the plot and the table use.
    fn key(&self, page: &mut Page) {
        let scope = if self.front.is_whole() { "" } else { " among these points" };
        if self.symbols.contains(&Symbol::Knee) {
            let meaning = "the best balance, if each objective's range counts the same";
            page.put(DIM, format!("  {} the knee{scope}: {meaning}", Symbol::Knee.sign())).end();
        }
        if self.symbols.contains(&Symbol::Unproved) {
            let meaning = "not proved: a plan that was not found may beat it";
            page.put(DIM, format!("  {} {meaning}", Symbol::Unproved.sign())).end();
        }
    }

    fn agreement(&self, page: &mut Page, agreement: &Agreement) {
        let count = grouped(self.front.points.len());
        let scope = if self.front.is_whole() { "the" } else { "these" };
        for (word, captions) in [("each", &agreement.always), ("none", &agreement.never)] {
            if !captions.is_empty() {
                page.heading(format!("In {word} of {scope} {count} plans"));
            }
            for line in self.wrapped(captions, WIDTH - 2, AGREEMENT_LINES) {
                page.line(format!("  {line}"));
            }
        }
        if agreement.always.is_empty() && agreement.never.is_empty() {
            page.end().line(format!("No element is in each of {scope} {count} plans, or in none."));
        } else {
            let remark =
                "That is about one plan for each point. Others with the same values may differ.";
            page.end().put(DIM, remark).end();
        }
    }

    /// Captions in lines of a width. Past `most` lines, the last counts the rest.
    fn wrapped(&self, captions: &[String], width: usize, most: usize) -> Vec<String> {
        // A title may have commas of its own.
        const JOINT: &str = "; ";
        const ROOM_TO_COUNT: usize = 16;
        let mut lines: Vec<String> = Vec::new();
        for (index, caption) in captions.iter().enumerate() {
            let is_last_line = lines.len() == most && !self.is_full;
            let may_count = is_last_line && index + 1 < captions.len();
            let room = width - if may_count { ROOM_TO_COUNT } else { 1 };
            match lines.last_mut() {
                Some(line) if line.width() + JOINT.len() + caption.width() <= room => {
                    *line += &format!("{JOINT}{caption}");
                }
                Some(line) if is_last_line => {
                    *line += &format!("{JOINT}and {} more", grouped(captions.len() - index));
                    break;
                }
                Some(line) => {
                    *line += JOINT.trim_end();
                    lines.push(caption.clone());
                }
                None => lines.push(caption.clone()),
            }
        }
        lines
    }
}

/// Cells of one width, aligned right.
fn aligned(cells: Vec<String>) -> Vec<String> {
    let width = cells.iter().map(|cell| safe(cell).width()).max().unwrap_or(0);
    cells.iter().map(|cell| padded(cell, width, false)).collect()
}
