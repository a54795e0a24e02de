//! Scatter plots of a front, drawn in characters.

use unicode_width::UnicodeWidthStr;

use super::{Axis, Front, brief};
use crate::report::listing::column_head;
use crate::report::style::{DIM, Page, WIDTH, padded, safe};

/// The columns and rows of a plot that is alone, and of one among several.
const LARGE: [usize; 2] = [60, 12];
const SMALL: [usize; 2] = [22, 8];
/// The pairs of items that are plotted, as far as there are such items.
const PAIRS: [[usize; 2]; 3] = [[0, 1], [0, 2], [1, 2]];

/// How a point is drawn. Where several fall in one cell, the latest variant shows.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Other,
    Listed,
    Unproved,
    Knee,
}

impl Symbol {
    /// The character that stands for it.
    pub fn sign(self) -> char {
        match self {
            Self::Other => '·',
            Self::Listed => '●',
            Self::Unproved => '?',
            Self::Knee => '◆',
        }
    }
}

impl Front<'_> {
    /// A plot for each pair of the first three items that vary, side by side as far as they fit.
    pub(super) fn plots(&self, page: &mut Page, symbols: &[Symbol]) {
        let axes = Vec::from_iter(self.axes.iter().filter(|axis| axis.varies()));
        let size = if axes.len() == 2 { LARGE } else { SMALL };
        let mut lines: Vec<String> = Vec::new();
        for [across, up] in PAIRS.into_iter().filter(|[_, up]| *up < axes.len()) {
            let plot = self.plot(axes[across], axes[up], size, symbols);
            if widest(&lines) + widest(&plot) + 2 > WIDTH {
                write(page, &std::mem::take(&mut lines));
            }
            let width = widest(&lines);
            lines.resize(plot.len(), String::new());
            for (line, more) in lines.iter_mut().zip(plot) {
                *line = format!("{}  {more}", padded(line, width, true));
            }
        }
        write(page, &lines);
        if axes.len() > 3 {
            page.put(DIM, "  The plots leave out the objectives after these three.").end().end();
        }
    }

    fn plot(&self, across: &Axis, up: &Axis, size: [usize; 2], symbols: &[Symbol]) -> Vec<String> {
        let [columns, rows] = size;
        let cell = |share: f64, count: usize| (share * (count - 1) as f64).round() as usize;
        let mut grid = vec![vec![None; columns]; rows];
        for (point, &symbol) in self.points.iter().zip(symbols) {
            let shown = &mut grid[cell(up.share(point), rows)][cell(across.share(point), columns)];
            *shown = Some(symbol).max(*shown);
        }
        let bottom = brief(&up.least);
        let top = brief(&up.most);
        let margin = bottom.width().max(top.width());
        let indent = " ".repeat(margin);
        let mut lines = vec![column_head(up.item)];
        for (row, cells) in grid.iter().enumerate().rev() {
            let edge = match row {
                0 => format!("{} ┤", padded(&bottom, margin, false)),
                _ if row == rows - 1 => format!("{} ┤", padded(&top, margin, false)),
                _ => format!("{indent} │"),
            };
            let signs = cells.iter().map(|symbol| symbol.map_or(' ', Symbol::sign));
            lines.push(edge + &String::from_iter(signs));
        }
        let left = brief(&across.least);
        let right = padded(&brief(&across.most), columns.saturating_sub(left.width() + 1), false);
        lines.push(format!("{indent} └{}", "─".repeat(columns)));
        lines.push(format!("{indent}  {left} {right}"));
        lines.push(format!("{indent}  {:^columns$}", column_head(across.item)));
        lines
    }
}

fn widest(lines: &[String]) -> usize {
    lines.iter().map(|line| safe(line).width()).max().unwrap_or(0)
}

fn write(page: &mut Page, lines: &[String]) {
    for line in lines {
        page.line(line);
    }
    if !lines.is_empty() {
        page.end();
    }
}
