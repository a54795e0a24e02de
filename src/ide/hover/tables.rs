//! Hover on what comes from a loop: the rounds of a `for`, the values of a column, and a node's round.

use super::{Hover, MOST_NAMES};
use crate::ide::tally::Tally;
use crate::ide::{distinct_texts, point};
use crate::model::{Node, NodeId, RoundId, RowCell};
use crate::source::Span;
use crate::syntax::tree::StatementKind;
use crate::syntax::{one_line, spelling};
use crate::words::{abridged, capitalized, clipped, counted, grouped, single_spaced};

/// The most elements listed of each state.
const MOST_LISTED: usize = 40;

impl Hover<'_> {
    /// The head of a `for`, or an import that has one.
    pub(super) fn about_line(&self, offset: u32) -> Option<(Span, Vec<String>)> {
        let tally = self.tally_at(offset)?;
        Some((tally.line, self.about_tally(&tally)))
    }

    /// The lines about the rounds of the `for` whose head is at an offset.
    pub(super) fn about_rounds(&self, offset: u32) -> Vec<String> {
        self.tally_at(offset).map_or(Vec::new(), |tally| self.about_tally(&tally))
    }

    fn tally_at(&self, offset: u32) -> Option<Tally<'_>> {
        let mut tallies = self.analysis.tallies(point(offset)).into_iter();
        tallies.rfind(|tally| tally.line.touches(point(offset)))
    }

    /// The satisfied elements come first.
    fn about_tally(&self, tally: &Tally) -> Vec<String> {
        let summary = self.analysis.tally_text(tally, self.results.shown.as_ref());
        let mut heading = self.markup.strong(&summary);
        if let Some((of, reading)) = tally.of.and_then(|of| Some((of, of.reading.as_ref()?))) {
            let table = &reading.table;
            let name = &self.analysis.sources()[table.file].name;
            heading += &self.markup.text(&format!(", from {name}"));
            if table.records().len() != of.rounds.len() {
                heading += &format!(" ({})", counted(table.records().len(), "row"));
            }
        }
        let (denied, others): (Vec<NodeId>, Vec<NodeId>) =
            tally.elements.iter().partition(|&&node| self.state_of(node) == Some(false));
        let mut lines = self.listed(&others);
        lines.extend(self.listed(&denied));
        vec![heading, lines.join("\n")]
    }

    fn listed(&self, elements: &[NodeId]) -> Vec<String> {
        let mut lines = Vec::new();
        for &node in elements.iter().take(MOST_LISTED) {
            let title = self.analysis.model().title(node);
            let title = title.map_or(String::new(), |title| format!(" · {}", clipped(title, 60)));
            lines.push(format!("- {}{}", self.name(node), self.markup.text(&title)));
        }
        if elements.len() > MOST_LISTED {
            lines.push(format!("- and {} more", grouped(elements.len() - MOST_LISTED)));
        }
        lines
    }

    /// `word` is a use of the column, and `heading` its cell in the header.
    pub(super) fn about_column(&self, word: Span, heading: Span) -> Option<Vec<String>> {
        let around = self.analysis.model().loops.all.iter().filter(|of| of.span.touches(word));
        let (table, column) =
            around.filter_map(|of| Some(&of.reading.as_ref()?.table)).find_map(|table| {
                Some((
                    table,
                    table.columns().find(|&column| table.heading_span(column) == heading)?,
                ))
            })?;
        let is_empty = |&record: &_| table.cells(record, column).all(|cell| cell.text.is_empty());
        let empty = table.records().filter(is_empty).count();
        let mut size = format!(
            "Column of {}, with {}",
            self.analysis.sources()[table.file].name,
            counted(table.records().len(), "row")
        );
        if empty > 0 {
            size += &format!(" ({} empty)", grouped(empty));
        }
        let cells = table.records().flat_map(|record| table.cells(record, column));
        let values = distinct_texts(cells.map(|cell| cell.text));
        let values = values.iter().map(|value| spelling::quoted(&clipped(value, 40)));
        Some(vec![
            self.markup.code(&spelling::written(table.heading(column))),
            self.markup.text(&size),
            self.markup.text(&abridged(values, MOST_NAMES)),
        ])
    }

    /// "Row 5 of backlog.csv", as a spreadsheet numbers it; for each loop, from the outermost in.
    pub(super) fn origin(&self, round: RoundId) -> String {
        let mut parts = Vec::from_iter(
            self.analysis.model().loops.nest(round).map(|it| self.round_in_words(it)),
        );
        parts.reverse();
        self.markup.text(&capitalized(&parts.join("; ")))
    }

    fn round_in_words(&self, round: RoundId) -> String {
        let model = self.analysis.model();
        let Some(reading) = &model.loops.of(round).reading else {
            return format!("for {}", model.round_equation(round));
        };
        let records = model.loops[round].records();
        let noun = if records.len() == 1 { "row" } else { "rows" };
        let numbers =
            abridged(records.iter().map(|&record| reading.table.row_number(record)), MOST_NAMES);
        format!("{noun} {numbers} of {}", self.analysis.sources()[reading.table.file].name)
    }

    /// Where a model's file has a node's name. For one from a cell, that is its `row.Column`.
    pub(super) fn written_name(&self, node: &Node) -> Span {
        self.declaring_cell(node).unwrap_or(node.span)
    }

    fn declaring_cell(&self, node: &Node) -> Option<Span> {
        let of = self.analysis.loop_of(node).filter(|_| self.analysis.is_cell(node.span))?;
        let reading = of.reading.as_ref().filter(|reading| reading.table.file == node.span.file)?;
        let column = reading.table.locate(node.span)?.column?;
        let block = self.analysis.innermost(of.span)?.kind.block();
        let mut names = block.iter().filter_map(|statement| match &statement.kind {
            StatementKind::Element(element) => reading.use_at(element.name.span()),
            _ => None,
        });
        names.find(|used| used.column == column).map(|used| used.span)
    }

    /// A line of a `for`, with what a round has in place of each cell.
    pub(super) fn written_out(&self, span: Span, round: RoundId) -> String {
        let model = self.analysis.model();
        let sources = self.analysis.sources();
        let mut line = String::new();
        let mut copied = span.before();
        for RowCell { row, used } in model.cells_read(round, span) {
            // The heading in `row[other.Column]` is a part of the cell before.
            if used.span.start < copied.start {
                continue;
            }
            let cells = distinct_texts(model.loops.cells(row, used.column).map(|cell| cell.text));
            line += sources.text(copied.to(used.span.before()));
            line += &format!("`{}`", single_spaced(&spelling::unquoted(&cells.join(", "))));
            copied = used.span.after();
        }
        line += sources.text(copied.to(span));
        spelling::unquoted(one_line(&line).trim_end_matches(';'))
    }
}
