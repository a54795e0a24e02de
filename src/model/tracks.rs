//! Each node once, however many stages have a copy of it, and when it is satisfied.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::{Model, NamespaceId, NodeId, Realization, Role, StageName};
use crate::ids::IndexVec;
use crate::syntax::spelling::unquoted;
use crate::syntax::tree::Mark;

/// A model's nodes as results list them.
pub struct Tracks<'m> {
    model: &'m Model,
    /// In order of declaration.
    pub all: Vec<Track>,
    pub timelines: Vec<Timeline>,
}

/// One node, followed through its stages.
#[derive(Clone)]
pub struct Track {
    /// Its timeline's index; `None` outside the stages.
    pub timeline: Option<usize>,
    /// Its copy in each stage; outside the stages, itself alone.
    pub nodes: SmallVec<[NodeId; 2]>,
}

/// The stages that some nodes go through. Where `stages` nest, each combination is one.
pub struct Timeline {
    pub stages: Vec<Stage>,
    /// Whether its names would be mistaken for others, without the last stage's prefix.
    needs_prefix: bool,
}

/// One step of a timeline.
pub struct Stage {
    /// `r1`, or `hq.r1`.
    pub name: String,
    prefix: String,
    /// Its place in each `stages` around it, from the outermost in.
    position: Vec<usize>,
}

/// The stages in which a node is satisfied, by their indices. Outside the stages, there is just one.
#[derive(Debug, Default, PartialEq)]
pub struct When {
    /// The first from which it stays satisfied.
    pub from: Option<usize>,
    /// The stages after which the node is lost again.
    pub passing: Vec<usize>,
}

impl Track {
    /// The copy that the totals count.
    pub fn last(&self) -> NodeId {
        self.nodes[self.nodes.len() - 1]
    }

    /// Whether two realizations agree on each copy.
    pub fn is_alike(&self, a: &Realization, b: &Realization) -> bool {
        self.nodes.iter().all(|&node| a.satisfies(node) == b.satisfies(node))
    }
}

impl Stage {
    fn leads_to(&self, other: &Stage) -> bool {
        self.position.iter().zip(&other.position).all(|(own, other)| own <= other)
    }
}

impl<'m> Tracks<'m> {
    /// Joins the copies of each node.
    pub fn new(model: &'m Model) -> Self {
        let mut tracks = Self { model, all: Vec::new(), timelines: Vec::new() };
        let places = stage_places(model);
        let place_of = |node: NodeId| &places[namespace_of(model, node)];
        let mut early = model.early_copies();
        let mut timeline_of = FxHashMap::default();
        if let Some(own) = &model.own_stages {
            let stage = |(position, stage): (usize, &StageName)| Stage {
                name: stage.name.clone(),
                prefix: String::new(),
                position: vec![position],
            };
            let stages = own.names.iter().enumerate().map(stage).collect();
            tracks.timelines.push(Timeline { stages, needs_prefix: false });
        }
        for last in model.declared_where(|_| true).filter(|&node| is_counted(model, node)) {
            if let Some(own) = model.stages_of(last) {
                tracks.all.push(Track { timeline: Some(0), nodes: own.states(last).collect() });
                continue;
            }
            let Some(copy) = place_of(last).copy else {
                tracks.all.push(Track { timeline: None, nodes: smallvec![last] });
                continue;
            };
            let mut nodes = early.remove(&last).unwrap_or_default();
            nodes.push(last);
            nodes.sort_by_key(|&node| &place_of(node).position);
            let timeline = *timeline_of.entry(copy).or_insert_with(|| {
                let stages = nodes.iter().map(|&node| place_of(node).stage(model)).collect();
                tracks.timelines.push(Timeline { stages, needs_prefix: false });
                tracks.timelines.len() - 1
            });
            tracks.all.push(Track { timeline: Some(timeline), nodes });
        }
        tracks.keep_names_apart();
        tracks
    }

    fn keep_names_apart(&mut self) {
        if self.model.stages.is_empty() {
            return;
        }
        let mut first_with = FxHashMap::default();
        let mut clashing = FxHashSet::default();
        for track in self.all.iter().filter(|track| self.model.nodes[track.last()].symbol.is_some())
        {
            if let Some(other) = first_with.insert(self.short_name(track), track.timeline) {
                clashing.extend([other, track.timeline]);
            }
        }
        for timeline in clashing.into_iter().flatten() {
            self.timelines[timeline].needs_prefix = true;
        }
    }

    /// The tracks of goals and assumptions.
    pub fn elements(&self) -> impl Iterator<Item = &Track> {
        self.all.iter().filter(|track| self.model.nodes[track.last()].is_element())
    }

    /// The tracks whose last copy plays this part.
    pub fn with_role(&self, role: Role) -> impl Iterator<Item = &Track> {
        self.all.iter().filter(move |track| self.model.nodes[track.last()].role == role)
    }

    /// The tracks that tell one realization from another: leaves and requirements.
    pub fn telling(&self) -> impl Iterator<Item = &Track> {
        self.all.iter().filter(|track| self.is_telling(track))
    }

    /// Whether a track is a leaf or a requirement in any stage.
    pub fn is_telling(&self, track: &Track) -> bool {
        let mut nodes = track.nodes.iter().map(|&node| &self.model.nodes[node]);
        nodes.any(|node| node.is_leaf() || node.role == Role::Requirement)
    }

    /// A track's stages; none outside the stages.
    pub fn stages(&self, track: &Track) -> &[Stage] {
        track.timeline.map_or(&[], |timeline| &self.timelines[timeline].stages)
    }

    /// The name within its stage, as programs get it.
    pub fn short_name(&self, track: &Track) -> Cow<'m, str> {
        let name = self.model.name(track.last());
        let short = self.stages(track).last().and_then(|last| name.strip_prefix(&last.prefix));
        short.map_or(name.clone(), |short| short.to_owned().into())
    }

    /// A name that no other track has: the short one if that will do, else that of the last copy.
    pub fn name(&self, track: &Track) -> Cow<'m, str> {
        if track.timeline.is_some_and(|timeline| self.timelines[timeline].needs_prefix) {
            return self.model.name(track.last());
        }
        self.short_name(track)
    }

    /// That name for people to read.
    pub fn label(&self, track: &Track) -> String {
        unquoted(&self.name(track))
    }

    /// When a track is satisfied, given the state of each node.
    pub fn when(&self, track: &Track, is_satisfied: impl Fn(NodeId) -> bool) -> When {
        let stages = self.stages(track);
        let (satisfied, denied): (Vec<usize>, Vec<usize>) =
            (0..track.nodes.len()).partition(|&stage| is_satisfied(track.nodes[stage]));
        let mut when = When::default();
        for stage in satisfied {
            if denied.iter().rev().any(|&other| stages[stage].leads_to(&stages[other])) {
                when.passing.push(stage);
            } else {
                when.from.get_or_insert(stage);
            }
        }
        when
    }

    /// Whether a track is asserted at the end; with own stages, by any stage.
    pub fn is_mandatory(&self, track: &Track, marks: &IndexVec<NodeId, Mark>) -> bool {
        let is_asserted = |node: &NodeId| marks[*node] == Mark::Assert;
        is_asserted(&track.last())
            || self.model.own_stages.is_some() && track.nodes.iter().any(is_asserted)
    }

    /// " by r2": the first stage in which a track is asserted. Empty outside the stages.
    pub fn deadline(&self, track: &Track, marks: &IndexVec<NodeId, Mark>) -> String {
        let mut stages = self.stages(track).iter().zip(&track.nodes);
        let first = stages.find(|&(_, &node)| marks[node] == Mark::Assert);
        first.map_or(String::new(), |(stage, _)| format!(" by {}", stage.name))
    }

    /// How many of the own stages are over: each task is marked as done by then, or as not done.
    pub fn stages_past(&self, marks: &IndexVec<NodeId, Mark>) -> usize {
        let Some(stages) = &self.model.own_stages else { return 0 };
        let tasks = || self.with_role(Role::Task).filter(|task| task.timeline.is_some());
        let has = |nodes: &[NodeId], mark| nodes.iter().any(|&node| marks[node] == mark);
        let is_past = |&stage: &usize| {
            let is_settled = |task: &Track| {
                has(&task.nodes[..=stage], Mark::Assert) || has(&task.nodes[stage..], Mark::Deny)
            };
            tasks().all(is_settled) && tasks().any(|task| marks[task.nodes[stage]] == Mark::Deny)
        };
        (0..stages.last()).rev().find(is_past).map_or(0, |stage| stage + 1)
    }

    /// "r1, r2": the stages after which a track is lost again.
    pub fn passing_names(&self, track: &Track, when: &When) -> String {
        let names = when.passing.iter().map(|&stage| &*self.stages(track)[stage].name);
        Vec::from_iter(names).join(", ")
    }

    /// "r2", "only in r1", or "r3, and in r1". `None` if it is never satisfied, or has no stages.
    pub fn when_text(&self, track: &Track, when: &When) -> Option<String> {
        let passing = self.passing_names(track, when);
        let from = when.from.and_then(|stage| self.stages(track).get(stage));
        match from {
            Some(from) if passing.is_empty() => Some(from.name.clone()),
            Some(from) => Some(format!("{}, and in {passing}", from.name)),
            None => (!passing.is_empty()).then(|| format!("only in {passing}")),
        }
    }

    /// How many stages a track's task takes.
    pub fn length(&self, track: &Track) -> usize {
        self.model.own_stages.as_ref().map_or(1, |stages| stages.length(track.last()))
    }

    /// "Q1–Q2": the stages of a long task that is done. `None` for any other track.
    pub fn span_text(&self, track: &Track, when: &When) -> Option<String> {
        let last = when.from?;
        let first = (last + 1).checked_sub(self.length(track)).filter(|&first| first < last)?;
        Some(format!("{}–{}", self.stages(track)[first].name, self.stages(track)[last].name))
    }

    /// "A", or "A@r2" with stages; `None` if it is never satisfied.
    pub fn dated(&self, track: &Track, is_satisfied: impl Fn(NodeId) -> bool) -> Option<String> {
        let when = self.when(track, is_satisfied);
        let label = (when != When::default()).then(|| self.label(track))?;
        Some(match self.date(track, &when) {
            Some(date) => format!("{label}@{date}"),
            None => label,
        })
    }

    /// "+A", "-A"; with stages "+A@r2", "-A@r2" or "A@r1→r2". `None` if nothing changes.
    pub fn change(
        &self,
        track: &Track,
        before: impl Fn(NodeId) -> bool,
        after: impl Fn(NodeId) -> bool,
    ) -> Option<String> {
        if track.nodes.iter().all(|&node| before(node) == after(node)) {
            return None;
        }
        let label = self.label(track);
        let old = self.date(track, &self.when(track, before));
        let new = self.date(track, &self.when(track, &after));
        Some(match (old, new) {
            (Some(old), Some(new)) => format!("{label}@{old}→{new}"),
            (None, Some(new)) => format!("+{label}@{new}"),
            (Some(old), None) => format!("-{label}@{old}"),
            (None, None) if after(track.last()) => format!("+{label}"),
            (None, None) => format!("-{label}"),
        })
    }

    /// What follows the "@": "r2", or "(only in r1)". `None` as for `when_text`.
    pub fn date(&self, track: &Track, when: &When) -> Option<String> {
        let text = self.when_text(track, when)?;
        Some(if when.passing.is_empty() { text } else { format!("({text})") })
    }
}

/// Where a namespace is among the stages.
#[derive(Clone, Default)]
struct StagePlace {
    /// The innermost stage that it is, or is in.
    copy: Option<NamespaceId>,
    position: Vec<usize>,
}

impl StagePlace {
    fn stage(&self, model: &Model) -> Stage {
        let prefix = model.namespaces[self.copy.unwrap_or(NamespaceId::ROOT)].prefix.clone();
        let name = unquoted(prefix.strip_suffix('.').unwrap_or_default());
        Stage { name, prefix, position: self.position.clone() }
    }
}

fn stage_places(model: &Model) -> IndexVec<NamespaceId, StagePlace> {
    let copies = model.stages.iter().flat_map(|stages| stages.copies.iter().zip(0..));
    let index_of: FxHashMap<&NamespaceId, usize> = copies.collect();
    let mut places = IndexVec::<NamespaceId, StagePlace>::new();
    for (id, namespace) in model.namespaces.iter_enumerated() {
        let mut place = namespace.holder.map(|holder| places[holder].clone()).unwrap_or_default();
        if let Some(&index) = index_of.get(&id) {
            place.copy = Some(id);
            place.position.push(index);
        }
        places.push(place);
    }
    places
}

fn namespace_of(model: &Model, node: NodeId) -> NamespaceId {
    model.instances[model.nodes[node].instance].namespace
}

fn is_counted(model: &Model, node: NodeId) -> bool {
    model.is_counted(namespace_of(model, node))
}
