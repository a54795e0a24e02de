//! The relations and preferences between shapes.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::Draft;
use crate::diagram::{Course, Link, LinkKind};
use crate::model::{Claim, NodeId, Rule, Setting, Term, TermId, Terms};
use crate::words::clipped;

/// The most stages that a label names.
const MOST_STAGES: usize = 3;

/// The nodes that a prerequisite needs, whatever else holds.
pub struct Needs {
    pub nodes: Vec<NodeId>,
    /// Whether it needs nothing more.
    pub is_all: bool,
}

impl Needs {
    pub fn of(terms: &Terms, formula: TermId) -> Self {
        let parts = match &terms[formula] {
            Term::And(parts) => parts,
            _ => std::slice::from_ref(&formula),
        };
        let mut needs = Self { nodes: Vec::new(), is_all: true };
        for &part in parts {
            match terms[part] {
                Term::Node(node) => needs.nodes.push(node),
                Term::Bool(true) => {}
                _ => needs.is_all = false,
            }
        }
        needs
    }
}

impl Link {
    pub(super) fn new(kind: LinkKind, ends: [usize; 2]) -> Self {
        let label = kind.look().label.into();
        Self { ends, kind, label, in_conflict: false, course: Course::Routed }
    }
}

/// All the rules of one kind from one shape to another. With stages, each copy may have one.
struct Rules {
    link: Link,
    /// For each, the stages of its start and its end; `None` outside the stages.
    stages: BTreeSet<[Option<usize>; 2]>,
}

/// A relation, a needed node or a preference, between two nodes.
pub struct Connection<'s> {
    kind: LinkKind,
    pub nodes: [NodeId; 2],
    /// `None` for a preference.
    rule: Option<&'s Rule>,
}

/// All that could be drawn as arrows.
pub fn connections<'s>(setting: &'s Setting) -> Vec<Connection<'s>> {
    let mut all = Vec::new();
    for rule in &setting.rules {
        let mut add = |kind, nodes| all.push(Connection { kind, nodes, rule: Some(rule) });
        match rule.claim {
            Claim::Relation(relation, a, b) => add(relation.into(), [a, b]),
            Claim::Prerequisite { node, when: true, formula } => {
                for needed in Needs::of(&setting.model.terms, formula).nodes {
                    add(LinkKind::Requires, [node, needed]);
                }
            }
            _ => {}
        }
    }
    for preference in setting.preferences() {
        let nodes = [preference.better, preference.worse];
        all.push(Connection { kind: LinkKind::Prefer, nodes, rule: None });
    }
    all
}

impl Draft<'_> {
    /// Adds the links with both ends drawn, each once. The conflict's come first.
    pub(super) fn add_links(&mut self) {
        let mut all = Vec::<Rules>::new();
        let mut positions = FxHashMap::default();
        for Connection { kind, nodes, rule } in connections(&self.solved.setting) {
            let [Some(start), Some(end)] = nodes.map(|node| self.position(node)) else { continue };
            if start == end {
                continue;
            }
            let position = *positions.entry((kind, start, end)).or_insert(all.len());
            if position == all.len() {
                all.push(Rules { link: Link::new(kind, [start, end]), stages: BTreeSet::new() });
            }
            all[position].link.in_conflict |= rule.is_some_and(|rule| self.is_in_conflict(rule));
            all[position].stages.insert(nodes.map(|node| self.merged.stage(node)));
        }
        self.links = paired(all.into_iter().map(|rules| self.labelled(rules)));
        self.links.sort_by_key(|link| !link.in_conflict);
    }

    /// A link that does not hold in every stage says in which: "in r1", or "in r2 → r1" from one to another.
    fn labelled(&self, Rules { link, stages }: Rules) -> Link {
        let tracks = &self.merged.tracks;
        let timelines =
            link.ends.map(|shape| tracks.stages(self.merged.track(self.shapes[shape].node)));
        let is_level =
            |[start, end]: &&[Option<usize>; 2]| start == end || start.is_none() || end.is_none();
        if self.model().own_stages.is_some()
            || stages.iter().filter(is_level).count() >= timelines[0].len().max(timelines[1].len())
        {
            return link;
        }
        let words = |pair: &[Option<usize>; 2]| {
            let name = |end: usize| Some(clipped(&timelines[end][pair[end]?].name, 16));
            let mut names = Vec::from_iter([0, 1].into_iter().filter_map(name));
            names.dedup();
            names.join(" → ")
        };
        let listed = Vec::from_iter(stages.iter().take(MOST_STAGES).map(words)).join(", ");
        let more = if stages.len() > MOST_STAGES { ", …" } else { "" };
        Link { label: format!("{} in {listed}{more}", link.label).trim_start().into(), ..link }
    }
}

/// With one link for two shapes that require each other. That starts at the later.
fn paired(all: impl Iterator<Item = Link>) -> Vec<Link> {
    let mut links = Vec::<Link>::new();
    let mut requirements = FxHashMap::<[usize; 2], usize>::default();
    for link in all {
        let [start, end] = link.ends;
        if link.kind == LinkKind::Requires && link.label.is_empty() {
            if let Some(&opposite) = requirements.get(&[end, start]) {
                let both = &mut links[opposite];
                both.kind = LinkKind::RequiresEachOther;
                both.ends = [start.max(end), start.min(end)];
                both.in_conflict |= link.in_conflict;
                continue;
            }
            requirements.insert(link.ends, links.len());
        }
        links.push(link);
    }
    links
}
