//! Scatter plots of a front, drawn in characters.

use unicode_width::UnicodeWidthStr;

use crate::answer::{Axis, Front};
use crate::figures::brief;
use crate::render::status::column_head;
use crate::render::{Block, Blocks, Text, Tone, bold, terminal};
use crate::words::wrapped;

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

    /// Some words about a point, as they stand out.
    pub fn text(self, words: String) -> Text {
        match self {
            Self::Knee => bold(words),
            Self::Unproved => Tone::Doubt.text(words),
            Self::Listed | Self::Other => words.into(),
        }
    }
}

/// A plot for each pair of the first three items that vary, side by side as far as they fit.
pub fn write(blocks: &mut Blocks, front: &Front, symbols: &[Symbol]) {
    let axes = Vec::from_iter(front.axes.iter().filter(|axis| axis.varies()));
    let size = if axes.len() == 2 { LARGE } else { SMALL };
    let pairs = PAIRS.into_iter().filter(|[_, up]| *up < axes.len());
    let plots = Vec::from_iter(
        pairs.map(|[across, up]| plot(front, axes[across], axes[up], size, symbols)),
    );
    let room = |plot: &Vec<String>| plot.iter().map(|line| line.width() + 2).max().unwrap_or(0);
    for plots in wrapped(&plots, |plots| plots.iter().map(room).sum::<usize>() <= terminal::WIDTH) {
        let line = |row: usize| {
            let filled = |plot: &Vec<String>| {
                plot[row].clone() + &" ".repeat(room(plot) - plot[row].width())
            };
            Text::from(format!("  {}", String::from_iter(plots.iter().map(filled))))
        };
        blocks.push(Block::Figure((0..plots[0].len()).map(line).collect())).gap();
    }
    if axes.len() > 3 {
        blocks.remarks(["The plots leave out the objectives after these three."]).gap();
    }
}

fn plot(
    front: &Front,
    across: &Axis,
    up: &Axis,
    size: [usize; 2],
    symbols: &[Symbol],
) -> Vec<String> {
    let [columns, rows] = size;
    let cell = |share: f64, count: usize| (share * (count - 1) as f64).round() as usize;
    let mut grid = vec![vec![None; columns]; rows];
    for (point, &symbol) in front.points.iter().zip(symbols) {
        let shown = &mut grid[cell(up.share(point), rows)][cell(across.share(point), columns)];
        *shown = Some(symbol).max(*shown);
    }
    let [bottom, top, left, right] = [&up.least, &up.most, &across.least, &across.most].map(brief);
    let margin = bottom.width().max(top.width());
    let indent = " ".repeat(margin);
    let mut lines = vec![column_head(up.item)];
    for (row, cells) in grid.iter().enumerate().rev() {
        let edge = match row {
            0 => format!("{bottom:>margin$} ┤"),
            _ if row == rows - 1 => format!("{top:>margin$} ┤"),
            _ => format!("{indent} │"),
        };
        lines.push(edge + &String::from_iter(cells.iter().map(|it| it.map_or(' ', Symbol::sign))));
    }
    let rest = columns.saturating_sub(left.width() + 1);
    lines.push(format!("{indent} └{}", "─".repeat(columns)));
    lines.push(format!("{indent}  {left} {right:>rest$}"));
    lines.push(format!("{indent}  {:^columns$}", column_head(across.item)));
    lines
}
