//! When a realization does each thing, and what has moved since the earlier one.

use std::collections::BTreeMap;

use super::{Plan, document};
use crate::model::Role;
use crate::model::tracks::{Track, Tracks, When};

/// A task whose stage differs from the earlier realization. `None` stands for "not done".
pub struct Move<'t> {
    pub track: &'t Track,
    pub from: Option<&'t str>,
    pub to: Option<&'t str>,
}

impl Plan<'_> {
    /// When a track is satisfied.
    pub fn when(self, tracks: &Tracks, track: &Track) -> When {
        tracks.when(track, |node| self.satisfies(node))
    }

    /// For a model with stages: by name, the stage from which each task and requirement stays satisfied.
    pub fn stages(self, tracks: &Tracks) -> Option<BTreeMap<String, String>> {
        let dated = |track: &Track| {
            let stage = tracks.stages(track).get(self.when(tracks, track).from?)?;
            Some((tracks.name(track).into_owned(), stage.name.clone()))
        };
        let listed = tracks.with_role(Role::Task).chain(tracks.with_role(Role::Requirement));
        (!tracks.timelines.is_empty()).then(|| listed.filter_map(dated).collect())
    }

    /// The tasks that `numMoved` counts, if the setting is one of replanning.
    pub fn moves<'t>(self, tracks: &'t Tracks) -> Option<Vec<Move<'t>>> {
        let tasks = tracks.with_role(Role::Task);
        self.setting
            .is_replanning()
            .then(|| tasks.filter_map(|task| self.move_of(tracks, task)).collect())
    }

    /// How a task has moved, if it has, and the setting is one of replanning.
    pub fn move_of<'t>(self, tracks: &'t Tracks, track: &'t Track) -> Option<Move<'t>> {
        if !self.setting.is_replanning() || self.model.nodes[track.last()].role != Role::Task {
            return None;
        }
        let name = |when: When| Some(&*tracks.stages(track).get(when.from?)?.name);
        let from = name(tracks.when(track, |node| self.setting.was_satisfied(node)));
        let to = name(self.when(tracks, track));
        (from != to).then_some(Move { track, from, to })
    }

    /// The moves as the document has them.
    pub fn moves_by_name(self, tracks: &Tracks) -> Option<Vec<document::Move>> {
        let named = |Move { track, from, to }| document::Move {
            name: tracks.name(track).into_owned(),
            from: from.map(String::from),
            to: to.map(String::from),
        };
        Some(self.moves(tracks)?.into_iter().map(named).collect())
    }
}
