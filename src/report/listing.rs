//! Several realizations as a table of what differs, a row at a time.

use std::collections::BTreeMap;

use unicode_width::UnicodeWidthStr;

use super::Subject;
use super::style::{DIM, Page, WIDTH, first, padded};
use super::titles::titled_section;
use crate::model::tracks::{Track, Tracks};
use crate::model::{Item, Mode, NodeId, Realization};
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
    /// The nodes that the rows have named, and whether one after the first has.
    named: BTreeMap<NodeId, bool>,
}

impl<'a> Table<'a> {
    /// A table without rows, each of which will list at most so many names.
    pub fn new(subject: Subject<'a>, most: usize) -> Self {
        let tracks = Tracks::new(subject.setting.model);
        let named = BTreeMap::new();
        Self { subject, tracks, most, widths: Vec::new(), first: None, rows: 0, named }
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
    fn names(&mut self, realization: &Realization) -> Vec<String> {
        let tracks = &self.tracks;
        let now = |node| realization.satisfies(node);
        let mut names = Vec::new();
        for track in tracks.telling() {
            let name = match &self.first {
                Some(base) => tracks.change(track, |node| base.satisfies(node), now),
                None => tracks.dated(track, now),
            };
            if name.is_some() && names.len() < self.most {
                self.named.insert(track.last(), self.first.is_some());
            }
            names.extend(name);
        }
        first(names, self.most)
    }

    /// The titles of the names in the rows, which have no room for them. Those that differ come first.
    fn titles(&self, page: &mut Page) {
        let has_title = |track: &&Track| {
            self.named.contains_key(&track.last())
                && self.subject.short_title(track.last()).is_some()
        };
        let mut tracks = Vec::from_iter(self.tracks.telling().filter(has_title));
        tracks.sort_by_key(|track| !self.named[&track.last()]);
        let titled = |track: &Track| self.subject.titled(self.tracks.label(track), track.last());
        titled_section(page, "Titles", &Vec::from_iter(tracks.into_iter().map(titled)), self.most);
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
        self.titles(page);
        page.end().line(format!("{count}; {end}."));
    }
}

/// "cost (min)", or "value (max)".
pub(super) fn column_head(item: &Item) -> String {
    let direction = if item.sense == Sense::Minimize { "min" } else { "max" };
    format!("{} ({direction})", clipped(&item.label(), 24))
}
