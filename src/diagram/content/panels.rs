//! The labelled boxes: a column for each stage, and a box for each text of `--by`.

use std::collections::BTreeMap;

use super::Draft;
use crate::diagram::Panel;
use crate::model::{NodeId, Role};
use crate::words::shortened;

const LONGEST_TITLE: usize = 40;

/// In the order in which they stand.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Lane {
    Stage { timeline: usize, stage: usize },
    Never,
    Outside,
}

impl Draft<'_> {
    /// A page that offers several plans has none, as its shapes stay where they are.
    pub(super) fn has_columns(&self) -> bool {
        !self.merged.tracks.timelines.is_empty() && self.solved.realizations.len() == 1
    }

    /// Gives each shape its panel.
    pub(super) fn panels(&mut self) -> Vec<Panel> {
        let mut members = BTreeMap::<_, BTreeMap<_, Vec<usize>>>::new();
        let targets = self.targets();
        for (shape, column) in self.columns(&targets).into_iter().enumerate() {
            let is_way = self.shapes[shape].role == Role::Refinement;
            let element = targets[shape].filter(|_| is_way).unwrap_or(shape);
            let group = self.view.by.map(|by| {
                let name = by.group_of(self.model(), self.shapes[element].node);
                (by.rank(name), name)
            });
            members.entry(column).or_default().entry(group).or_default().push(shape);
        }
        for column in self.stage_columns() {
            members.entry(Some(column)).or_default();
        }
        let mut panels = Vec::new();
        for (column, groups) in members {
            let holder = column.map(|_| panels.len());
            panels.extend(column.map(|it| Panel {
                title: self.title(it),
                is_stage: true,
                holder: None,
            }));
            for (group, shapes) in groups {
                let title = group.map(|(_, name)| shortened(name, LONGEST_TITLE));
                panels.extend(title.map(|title| Panel { title, is_stage: false, holder }));
                for shape in shapes {
                    self.shapes[shape].panel = panels.len().checked_sub(1);
                }
            }
        }
        panels
    }

    /// For each shape, the first that it is drawn under.
    fn targets(&self) -> Vec<Option<usize>> {
        let mut targets = vec![None; self.shapes.len()];
        for edge in &self.edges {
            targets[edge.lower].get_or_insert(edge.upper);
        }
        targets
    }

    /// A way stays with its goal, and so does an alternative that is never taken.
    fn columns(&self, targets: &[Option<usize>]) -> Vec<Option<Lane>> {
        let own = Vec::from_iter((0..self.shapes.len()).map(|shape| self.own_column(shape)));
        let follows = |&shape: &usize| {
            let is_way = self.shapes[shape].role == Role::Refinement;
            targets[shape].filter(|_| is_way || own[shape] == Some(Lane::Never))
        };
        let leader = |shape| std::iter::successors(Some(shape), follows).take(own.len()).last();
        (0..own.len()).map(|shape| own[leader(shape)?]).collect()
    }

    fn own_column(&self, shape: usize) -> Option<Lane> {
        let node = self.has_columns().then_some(self.shapes[shape].node)?;
        let Some(timeline) = self.merged.track(node).timeline else { return Some(Lane::Outside) };
        Some(self.first_stage(node).map_or(Lane::Never, |stage| Lane::Stage { timeline, stage }))
    }

    /// The stage that brings a node for good, or else the first that has it.
    fn first_stage(&self, node: NodeId) -> Option<usize> {
        let plan = self.plan().filter(|_| self.has_columns())?;
        let when = self.merged.tracks.when(self.merged.track(node), |copy| plan.satisfies(copy));
        when.from.or(when.passing.first().copied())
    }

    pub(super) fn copy_in_column(&self, node: NodeId) -> NodeId {
        self.first_stage(node).map_or(node, |stage| self.merged.track(node).nodes[stage])
    }

    /// The stage columns of each timeline that is drawn, so that a stage with nothing to do shows too.
    fn stage_columns(&self) -> Vec<Lane> {
        let shapes = self.shapes.iter().filter(|_| self.has_columns());
        let mut timelines =
            Vec::from_iter(shapes.filter_map(|it| self.merged.track(it.node).timeline));
        timelines.sort_unstable();
        timelines.dedup();
        let stages = |timeline: usize| {
            let count = self.merged.tracks.timelines[timeline].stages.len();
            (0..count).map(move |stage| Lane::Stage { timeline, stage })
        };
        timelines.into_iter().flat_map(stages).take(self.view.most_nodes).collect()
    }

    fn title(&self, column: Lane) -> String {
        match column {
            Lane::Stage { timeline, stage } => {
                shortened(&self.merged.tracks.timelines[timeline].stages[stage].name, LONGEST_TITLE)
            }
            Lane::Never => "Not planned".into(),
            Lane::Outside => "Outside the stages".into(),
        }
    }
}
