//! Names with their titles.

use super::{Align, Blocks, Table, Text, faint};
use crate::model::{Model, NodeId};
use crate::words::{clipped, single_spaced};

const LONGEST_TITLE: usize = 60;

/// Some words about a node.
pub struct Mention {
    pub words: String,
    pub node: NodeId,
}

/// A node's title on one short line. It is empty if there is none, or it says no more than the name.
pub fn short_title(model: &Model, node: NodeId) -> String {
    let title = single_spaced(model.title(node).unwrap_or_default());
    let is_name = model.nodes[node].symbol.is_some_and(|it| *model.symbols[it].name == *title);
    if is_name { String::new() } else { clipped(&title, LONGEST_TITLE) }
}

/// A node's title in quotes, to follow its name.
pub fn quoted_title(model: &Model, node: NodeId) -> Text {
    let title = short_title(model, node);
    faint(if title.is_empty() { title } else { format!(" \"{title}\"") })
}

/// A heading over the first `most` mentions, if there are any. With titles, each takes a line.
pub fn section(blocks: &mut Blocks, heading: &str, model: &Model, all: Vec<Mention>, most: usize) {
    if all.is_empty() {
        return;
    }
    let mut table = Table::new(&[Align::Left]);
    for Mention { words, node } in all.iter().take(most) {
        table.row([words.into(), faint(short_title(model, *node))]);
    }
    blocks.heading(heading);
    if table.rows.iter().all(|row| row.cells[1].0.is_empty()) {
        blocks.series(all.into_iter().map(|mention| mention.words), most);
    } else {
        blocks.table(table).rest(all.len().saturating_sub(most));
    }
}
