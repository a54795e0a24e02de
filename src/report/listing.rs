//! Several realizations as a table of what differs, a row at a time.

use unicode_width::UnicodeWidthStr;

use super::Subject;
use super::style::{DIM, Page, WIDTH, first, padded};
use super::tracks::Tracks;
use crate::model::{Item, Mode, Realization};
use crate::reason::Outcome;
use crate::syntax::tree::Sense;
use crate::words::{clipped, counted};

/// It writes each row as its realization is found, so the first one sets the widths of the columns.
pub struct Table<'a> {
    subject: Subject<'a>,
    tracks: Tracks<'a>,
    /// The most names in a row.
    most: usize,
    widths: Vec<usize>,
    first: Option<Realization>,
    rows: usize,
}

impl<'a> Table<'a> {
    /// A table without rows, each of which will list at most so many names.
    pub fn new(subject: Subject<'a>, most: usize) -> Self {
        let tracks = Tracks::new(subject.setting.model);
        Self { subject, tracks, most, widths: Vec::new(), first: None, rows: 0 }
    }

    /// Adds a realization: the first whole, each later one by how it differs from the first.
    pub fn row(&mut self, page: &mut Page, realization: Realization) {
        let items = &self.subject.setting.objective.items;
        let values: Vec<String> =
            items.iter().map(|item| realization.value(item.term).to_string()).collect();
        if self.rows == 0 {
            self.head(page, &values);
        }
        self.rows += 1;
        let names = self.names(&realization);
        let cells = self.cells(&self.rows.to_string(), &values);
        let mut column = cells.width();
        page.text(&cells).text(" ");
        for name in &names {
            if column > cells.width() && column + name.width() > WIDTH {
                page.end().text(" ".repeat(cells.width() + 1));
                column = cells.width();
            }
            column += name.width() + 1;
            page.text(format!(" {name}"));
        }
        page.put(DIM, if names.is_empty() { " (nothing)" } else { "" }).end();
        self.first.get_or_insert(realization);
    }

    /// Writes the names of the columns, and makes each wide enough for the first row's value.
    fn head(&mut self, page: &mut Page, values: &[String]) {
        let names: Vec<String> =
            self.subject.setting.objective.items.iter().map(column_head).collect();
        let columns = names.iter().zip(values);
        self.widths = columns.map(|(name, value)| name.width().max(value.len() + 1)).collect();
        let cells = self.cells("#", &names);
        let head = format!("{cells}  what it satisfies; after the first, what differs from that");
        page.put(DIM, head).end();
    }

    /// The leaves and requirements that the first realization satisfies, or in which a later one differs.
    fn names(&self, realization: &Realization) -> Vec<String> {
        let tracks = &self.tracks;
        let now = |node| realization.satisfies(node);
        let names = tracks.telling().filter_map(|track| match &self.first {
            Some(base) => tracks.change(track, |node| base.satisfies(node), now),
            None => tracks.dated(track, now),
        });
        first(names, self.most)
    }

    fn cells(&self, number: &str, values: &[String]) -> String {
        let cells = values
            .iter()
            .zip(&self.widths)
            .map(|(value, &width)| format!("  {}", padded(value, width, false)));
        padded(number, 4, false) + &cells.collect::<String>()
    }

    /// The closing count, and whether the list is complete. `all` says that ties were asked for.
    pub fn finish(&self, page: &mut Page, outcome: &Outcome, all: bool) {
        let objective = &self.subject.setting.objective;
        let is_open = outcome.open.iter().any(|open| open.why != crate::engine::Why::Stopped);
        let count = match objective.mode {
            Mode::Each if !all => {
                format!("{}, one for each item in order", counted(self.rows, "realization"))
            }
            _ => counted(self.rows, "realization"),
        };
        let end = match (outcome.stopped, outcome.limited) {
            _ if is_open => self.subject.gist(outcome),
            (true, _) => {
                "stopped, so the list is not complete, and its last row may not be optimal".into()
            }
            (_, true) => "--limit was reached, and there are more".into(),
            _ => "the list is complete".into(),
        };
        page.end().line(format!("{count}; {end}."));
    }
}

/// "cost (min)", or "value (max)".
pub(super) fn column_head(item: &Item) -> String {
    let direction = if item.sense == Sense::Minimize { "min" } else { "max" };
    format!("{} ({direction})", clipped(&item.label(), 24))
}
