//! Several realizations as a table of what differs, a row at a time.

use std::collections::BTreeMap;

use super::blocks::rest;
use super::status::column_head;
use super::titles::{self, Mention, short_title};
use super::{Align, Block, Blocks, Layout, Series, Table, changes, plan, terminal, tree};
use crate::answer::{Plan, Solved};
use crate::model::tracks::{Track, Tracks};
use crate::model::{Mode, NodeId, Realization, Setting};
use crate::words::counted;

/// Each row is worded as its realization is found, so the first one sets the widths of the columns.
pub struct Listing<'a> {
    setting: &'a Setting<'a>,
    layout: Layout<'a>,
    tracks: Tracks<'a>,
    widths: Vec<usize>,
    first: Option<Realization>,
    /// How many rows it has.
    pub count: usize,
    /// The nodes that the rows have named, and whether a row after the first has.
    named: BTreeMap<NodeId, bool>,
}

impl<'a> Listing<'a> {
    /// A table without rows.
    pub fn new(setting: &'a Setting<'a>, layout: Layout<'a>) -> Self {
        let tracks = Tracks::new(setting.model);
        Self {
            setting,
            layout,
            tracks,
            widths: Vec::new(),
            first: None,
            count: 0,
            named: BTreeMap::new(),
        }
    }

    /// The next realization: the first whole, each later one by how it differs from the first.
    pub fn row(&mut self, plan: Plan) -> Blocks {
        let items = &self.setting.objective.items;
        let values = Vec::from_iter(items.iter().map(|item| plan.figure(item.term)));
        let mut table = Table::new(&[Align::Right]);
        if self.count == 0 {
            table = Table::with_head(
                table.aligns,
                ["#".into()].into_iter().chain(items.iter().map(column_head)),
            );
            let key = "what it satisfies; after the first, what differs from that";
            table.rows[0].tail.push(Series::new(vec![key.into()]));
            table.least_widths =
                [2].into_iter().chain(values.iter().map(|it| it.len() + 1)).collect();
            self.widths = terminal::widths(&table);
        }
        self.count += 1;
        table.least_widths.clone_from(&self.widths);
        let names = Series { joint: " ", ..Series::new(self.names(plan)) };
        let moves = changes::summary(plan, &self.tracks, self.layout.most);
        let tail = &mut table.row([self.count.to_string()].into_iter().chain(values)).tail;
        tail.push(names);
        tail.extend(moves.map(|moves| Series::new(vec![moves])));
        self.first.get_or_insert_with(|| plan.realization.clone());
        let mut blocks = Blocks(vec![Block::Table(table)]);
        if self.layout.has_trees {
            blocks.push(tree::figure(plan));
        }
        if self.layout.by.is_some() {
            plan::write(&mut blocks, plan, self.layout);
            blocks.gap();
        }
        blocks
    }

    /// The leaves and requirements that the first realization satisfies, or in which a later one differs.
    fn names(&mut self, plan: Plan) -> Vec<String> {
        let most = self.layout.times(3);
        let now = |node| plan.satisfies(node);
        let mut names = Vec::new();
        for track in self.tracks.telling() {
            let name = match &self.first {
                Some(base) => self.tracks.change(track, |node| base.satisfies(node), now),
                None => self.tracks.dated(track, now),
            };
            if name.is_some() && names.len() < most {
                self.named.insert(track.last(), self.first.is_some());
            }
            names.extend(name);
        }
        let left_out = names.split_off(names.len().min(most)).len();
        names.extend((left_out > 0).then(|| rest(left_out)));
        names.extend(names.is_empty().then(|| "(nothing)".into()));
        names
    }

    /// What follows the last row: the titles, the count, whether the list is complete, and the status.
    pub fn end(&self, solved: &Solved) -> Blocks {
        let mut count = counted(self.count, "realization");
        if self.setting.objective.mode == Mode::Each && !solved.which.all {
            count += ", one for each item in order";
        }
        let extent = match (solved.stopped, solved.limited) {
            _ if solved.no_optimum().is_some() => &solved.gist(),
            (true, _) => {
                "stopped, so the list is not complete, and its last row may not be optimal"
            }
            (_, true) => "--limit was reached, and there are more",
            _ => "the list is complete",
        };
        let mut blocks = Blocks::default();
        let titled = self.titled();
        if !titled.is_empty() {
            titles::section(
                blocks.gap(),
                "Titles",
                self.setting.model,
                titled,
                self.layout.times(3),
            );
        }
        blocks.gap().line(format!("{count}; {extent}.")).0.extend(solved.status_blocks().0);
        blocks
    }

    /// The names in the rows that have a title, for which a row has no room. Those that differ come first.
    fn titled(&self) -> Vec<Mention> {
        let has_title = |track: &&Track| {
            self.named.contains_key(&track.last())
                && !short_title(self.setting.model, track.last()).is_empty()
        };
        let mention =
            |track: &Track| Mention { words: self.tracks.label(track), node: track.last() };
        let mut titled = Vec::from_iter(self.tracks.telling().filter(has_title).map(mention));
        titled.sort_by_key(|mention| !self.named[&mention.node]);
        titled
    }
}
