//! Each requirement, traced to the tasks that meet it and the assumptions that it rests on.

use rustc_hash::FxHashSet;

use super::elements::{Duties, state, text_of};
use super::vocabulary::{Vocabulary, items};
use crate::answer::{Needs, Plan};
use crate::model::tracks::Track;
use crate::model::{NodeId, Role};
use crate::render::{Align, Blocks, Look, Table, Text, faint};
use crate::words::single_spaced;

const MOST_ROWS: usize = 1000;
const MOST_LISTED: usize = 40;
const MOST_TEXTS: usize = 8;

/// The leaves of a plan under one requirement.
#[derive(Default)]
struct Support {
    /// Each with the goal that it is a source of.
    tasks: Vec<Means>,
    assumptions: Vec<NodeId>,
}

struct Means {
    task: NodeId,
    goal: NodeId,
}

/// A row for each requirement. `number` is that of the plan, if it is one of several.
pub fn blocks(plan: Plan, number: Option<usize>, vocabulary: &Vocabulary) -> Blocks {
    let model = plan.model;
    let mut blocks = Blocks::default();
    let all = Vec::from_iter(vocabulary.tracks.with_role(Role::Requirement));
    let rows = &all[..all.len().min(MOST_ROWS)];
    if rows.is_empty() {
        return blocks;
    }
    let needs = plan.needs();
    let supports = Vec::from_iter(rows.iter().map(|row| Support::of(plan, &needs, row.last())));
    let has_tasks = supports.iter().any(|support| !support.tasks.is_empty());
    let has_assumptions = supports.iter().any(|support| !support.assumptions.is_empty());
    let set = rows.iter().flat_map(|row| &model.nodes[row.last()].texts);
    let mut texts = model.in_declared_order(set.map(|text| &*model.symbols[text.attribute].name));
    texts.truncate(MOST_TEXTS);

    let mut head = vec!["Requirement".to_owned(), "Is it met?".into()];
    head.extend(has_tasks.then(|| "How".into()));
    head.extend(has_assumptions.then(|| "If this holds".into()));
    head.extend(texts.iter().map(|name| vocabulary.attribute(name)));
    let mut table = Table { look: Look::Records, ..Table::with_head(&[Align::Left], head) };
    let duties = Duties::new(plan.setting, vocabulary.tracks);
    for (track, support) in rows.iter().zip(&supports) {
        let node = track.last();
        let doc = faint(single_spaced(model.doc(node).unwrap_or_default()));
        let mut cells =
            vec![vocabulary.heading(node) + doc.below(), met(plan, vocabulary, track, &duties)];
        cells.extend(has_tasks.then(|| support.how(node, vocabulary)));
        let assumed = support.assumptions.iter().map(|&it| vocabulary.caption(it));
        cells.extend(has_assumptions.then(|| items(assumed, MOST_LISTED)));
        cells.extend(texts.iter().map(|name| text_of(model, node, name).into()));
        table.row(cells);
    }
    blocks.heading(match number {
        Some(number) => format!("How plan {number} meets the requirements"),
        None => "How the requirements are met".into(),
    });
    blocks.table(table).rest(all.len() - rows.len());
    blocks
}

/// The state in this plan, which stays as it is when a page shows another.
fn met(plan: Plan, vocabulary: &Vocabulary, track: &Track, duties: &Duties) -> Text {
    let mut text = state(plan, vocabulary.tracks, track) + duties.of(track);
    text.0.iter_mut().for_each(|run| run.follows = None);
    text
}

impl Support {
    /// Depth first through what is satisfied.
    fn of(plan: Plan, needs: &Needs, requirement: NodeId) -> Self {
        let nodes = &plan.model.nodes;
        let mut support = Self::default();
        let mut seen = FxHashSet::default();
        let mut pending = vec![Means { task: requirement, goal: requirement }];
        while let Some(Means { task: node, goal }) = pending.pop() {
            if !plan.satisfies(node) || !seen.insert(node) {
                continue;
            }
            let is_goal = nodes[node].is_element() && !nodes[node].is_leaf();
            match nodes[node].role {
                Role::Assumption => support.assumptions.push(node),
                _ if node == requirement || !nodes[node].is_leaf() => {}
                _ => support.tasks.push(Means { task: node, goal }),
            }
            let goal = if is_goal { node } else { goal };
            let next = nodes[node].below.iter().chain(needs.of(node));
            pending.extend(next.rev().map(|&task| Means { task, goal }));
        }
        support
    }

    /// The tasks, each after the goal that it serves.
    fn how(&self, requirement: NodeId, vocabulary: &Vocabulary) -> Text {
        let (listed, rest) = self.tasks.split_at(self.tasks.len().min(MOST_LISTED));
        let line = |means: &[Means]| {
            let tasks = items(means.iter().map(|it| vocabulary.caption(it.task)), usize::MAX);
            match means[0].goal {
                goal if goal == requirement => faint("Directly: ").below() + tasks,
                goal => faint(vocabulary.caption(goal)).below() + faint(": ") + tasks,
            }
        };
        if listed.iter().all(|means| means.goal == requirement) {
            return items(self.tasks.iter().map(|it| vocabulary.caption(it.task)), MOST_LISTED);
        }
        Text::from_iter(listed.chunk_by(|a, b| a.goal == b.goal).map(line))
            + items(rest.iter().map(|_| ""), 0)
    }
}
