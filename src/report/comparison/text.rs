//! A comparison for a terminal. Columns that do not fit go on in another block.

use std::ops::Range;

use anstyle::Style;
use unicode_width::UnicodeWidthStr;

use super::Comparison;
use super::matrix::{Head, Row, Tone};
use crate::report::style::{
    BAD, BOLD, DIM, DOUBT, GOOD, PLAIN, Page, WIDTH, first, padded, rest, safe,
};

/// The screens that the elements of a block may fill.
const SCREENS: usize = 4;

impl Comparison<'_> {
    /// Each list is cut to about `most` lines.
    pub fn text(&self, page: &mut Page, most: usize) {
        let head = self.head();
        let widths = self.widths(&head, most);
        for (index, block) in widths.blocks().into_iter().enumerate() {
            if index > 0 {
                page.end();
            }
            self.block(page, &head, &widths, block, most);
        }
        if let Some(agreement) = self.agreement() {
            page.end().line(agreement);
        }
        let notes = self.notes();
        let key = self.key();
        if !notes.is_empty() || !key.is_empty() {
            page.end();
        }
        for note in notes {
            page.line(note.text);
            for rule in first(note.rules, most) {
                page.line(format!("  {rule}"));
            }
        }
        for line in key {
            page.put(DIM, line).end();
        }
    }

    fn block(
        &self,
        page: &mut Page,
        head: &Head,
        widths: &Widths,
        columns: Range<usize>,
        most: usize,
    ) {
        let line = |page: &mut Page, style: Style, row: &Row| {
            page.put(style, padded(&row.caption, widths.captions, true));
            for column in columns.clone() {
                let cell = &row.cells[column];
                let room = widths.columns[column] + 2 - safe(&cell.text).width();
                page.text(" ".repeat(room));
                if !cell.text.is_empty() {
                    page.put(toned(style, cell.tone), &cell.text);
                }
            }
            page.end();
        };
        for row in &head.headings {
            line(page, BOLD, row);
        }
        for row in head.results.iter().chain(head.totals.iter().take(most)) {
            line(page, PLAIN, row);
        }
        if let Some(rest) = rest(head.totals.len().saturating_sub(most)) {
            page.put(DIM, rest).end();
        }
        let differing = self.differing(columns.clone());
        let most = most.saturating_mul(SCREENS);
        if !differing.is_empty() {
            page.end();
        }
        for &element in differing.iter().take(most) {
            line(page, PLAIN, &self.element_row(element));
        }
        if let Some(rest) = rest(differing.len().saturating_sub(most)) {
            page.put(DIM, rest).end();
        }
    }

    fn widths(&self, head: &Head, most: usize) -> Widths {
        let mut widths = Widths { captions: 0, columns: vec![0; self.columns.len()] };
        for row in head.headings.iter().chain(&head.results).chain(head.totals.iter().take(most)) {
            widths.make_room_for(row);
        }
        for element in self.differing(0..self.columns.len()) {
            widths.make_room_for(&self.element_row(element));
        }
        widths
    }
}

struct Widths {
    captions: usize,
    columns: Vec<usize>,
}

impl Widths {
    fn make_room_for(&mut self, row: &Row) {
        self.captions = self.captions.max(safe(&row.caption).width());
        for (width, cell) in self.columns.iter_mut().zip(&row.cells) {
            *width = safe(&cell.text).width().max(*width);
        }
    }

    /// The columns of each block: as many as fit, and one at least.
    fn blocks(&self) -> Vec<Range<usize>> {
        let mut blocks = Vec::<Range<usize>>::new();
        let mut used = 0;
        for (column, width) in self.columns.iter().enumerate() {
            used += width + 2;
            match blocks.last_mut() {
                Some(block) if self.captions + used <= WIDTH => block.end += 1,
                _ => {
                    blocks.push(column..column + 1);
                    used = width + 2;
                }
            }
        }
        blocks
    }
}

fn toned(style: Style, tone: Tone) -> Style {
    match tone {
        Tone::Plain => style,
        Tone::Yes => GOOD,
        Tone::No => DIM,
        Tone::Bad => BAD,
        Tone::Doubt => DOUBT,
    }
}
