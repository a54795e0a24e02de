//! Names with their titles, in lists for a terminal.

use unicode_width::UnicodeWidthStr;

use super::Subject;
use super::style::{DIM, Page, first, padded, rest, safe};
use crate::model::NodeId;
use crate::words::{clipped, single_spaced};

const LONGEST_TITLE: usize = 60;
/// A longer name does not push the others' titles aside.
const WIDEST_NAME: usize = 36;

/// Some words about a node, and its title.
pub struct Titled {
    name: String,
    title: Option<String>,
}

impl Subject<'_> {
    /// A node's title on one short line, unless it says no more than the name.
    pub fn short_title(&self, node: NodeId) -> Option<String> {
        let model = self.setting.model;
        let title = single_spaced(model.title(node)?);
        let name = &*model.symbols[model.nodes[node].symbol?].name;
        (!title.is_empty() && title != name).then(|| clipped(&title, LONGEST_TITLE))
    }

    /// Pairs words that name a node with its title.
    pub(super) fn titled(&self, name: String, node: NodeId) -> Titled {
        Titled { name, title: self.short_title(node) }
    }
}

impl Titled {
    /// Words that have no title.
    pub fn plain(name: String) -> Self {
        Self { name, title: None }
    }

    /// The columns after which some titles line up.
    pub fn name_width<'a>(all: impl IntoIterator<Item = &'a Self>) -> usize {
        let titled = all.into_iter().filter(|one| one.title.is_some());
        let widths = titled.map(|one| safe(&one.name).width());
        widths.filter(|&width| width <= WIDEST_NAME).max().unwrap_or(0)
    }

    /// Ends the current line with the name and the title.
    pub fn write(&self, page: &mut Page, name_width: usize) {
        page.text(padded(&self.name, name_width, true));
        if let Some(title) = &self.title {
            page.put(DIM, format!("  {title}"));
        }
        page.end();
    }
}

/// A heading over the first `most` of a list, if it has any. With titles, each takes a line.
pub fn titled_section(page: &mut Page, heading: &str, all: &[Titled], most: usize) {
    if all.is_empty() {
        return;
    }
    page.heading(heading);
    let shown = &all[..all.len().min(most)];
    if shown.iter().all(|one| one.title.is_none()) {
        page.flow(first(all.iter().map(|one| &one.name), most));
        return;
    }
    let width = Titled::name_width(shown);
    for one in shown {
        one.write(page.text("  "), width);
    }
    if let Some(rest) = rest(all.len() - shown.len()) {
        page.put(DIM, format!("  {rest}")).end();
    }
}
