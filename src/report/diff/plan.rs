//! What enters and leaves the best plan. An element is known in the other version by its name.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Piece, Report, Section};
use crate::model::tracks::{Tracks, When};
use crate::model::{Mode, Model, Realization};
use crate::reason::Status;
use crate::report::steps::{Element, Elements};
use crate::words::{clipped, grouped};

/// One element that is not in the new plan as it was in the old.
pub(super) struct Move {
    pub way: Way,
    pub text: String,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Way {
    Enters,
    Leaves,
    /// To another stage.
    Moves,
}

/// An element, as one version's plan has it.
struct Entry {
    /// Without its stage.
    name: String,
    caption: String,
    is_telling: bool,
    is_satisfied: bool,
    /// `None` without stages.
    date: Option<String>,
    when: When,
}

impl Way {
    /// The verb that tells of it.
    pub fn word(self) -> &'static str {
        match self {
            Self::Enters => "enters",
            Self::Leaves => "leaves",
            Self::Moves => "moves",
        }
    }
}

impl Report<'_> {
    /// A section for the best plan, or for that of each item. Only proved optima have one: the
    /// best so far would differ by chance.
    pub(super) fn plans(&self) -> Vec<Section> {
        let objective = &self.versions.new.setting.objective;
        let old = self.versions.old.zip(self.diff.before.as_ref());
        let old = old.filter(|(_, before)| before.status != Status::Unrealizable);
        let can_compare = match old {
            Some((_, before)) => {
                before.status == Status::Optimal && self.versions.have_like_plans()
            }
            None => objective.mode != Mode::Pareto,
        };
        if self.diff.after.status != Status::Optimal || !can_compare {
            return Vec::new();
        }
        let model = self.versions.new.setting.model;
        let stages = Tracks::new(model).timelines.into_iter().flat_map(|timeline| timeline.stages);
        let stages = Vec::from_iter(stages.map(|stage| stage.name));
        let mut sections = Vec::new();
        for (position, plan) in self.diff.after.realizations.iter().enumerate() {
            let before =
                old.map(|(old, before)| entries(old.setting.model, &before.realizations[position]));
            let moves = moves(before.as_deref(), &entries(model, plan), &stages);
            let mut heading = "Plan".to_owned();
            if objective.mode == Mode::Each {
                heading += &format!(" for {}", clipped(&objective.items[position].label(), 60));
            }
            sections.push(self.plan_section(heading, moves));
        }
        if let Some(last) = sections.last_mut() {
            last.pieces.extend(self.remark_on_ties().map(|remark| Piece::Remark(remark.into())));
        }
        sections
    }

    fn plan_section(&self, heading: String, moves: Vec<Move>) -> Section {
        let mut counts = Vec::new();
        let mut pieces = Vec::new();
        let mut rest = moves;
        for (way, word) in [(Way::Enters, "in"), (Way::Leaves, "out"), (Way::Moves, "moved")] {
            let these = Vec::from_iter(rest.extract_if(.., |one| one.way == way));
            if !these.is_empty() {
                counts.push(format!("{} {word}", grouped(these.len())));
                pieces.extend(self.cut(these, 1, Piece::Moves));
            }
        }
        let counts = if counts.is_empty() { "unchanged".into() } else { counts.join(", ") };
        Section { heading: format!("{heading}: {counts}"), pieces }
    }

    fn remark_on_ties(&self) -> Option<&'static str> {
        if self.diff.may_be_nearer {
            return Some("Time ran out, so a plan that is as good may be nearer to the old one.");
        }
        let remark = "Several plans are best. This one stays near the old; solve shows another.";
        self.diff.is_other_tie.then_some(remark)
    }
}

fn entries(model: &Model, plan: &Realization) -> Vec<Entry> {
    let tracks = Tracks::new(model);
    let elements = Elements::new(model, &tracks);
    let mut entries = Vec::new();
    for Element { track, caption, is_telling } in elements.all {
        let when = tracks.when(track, |node| plan.satisfies(node));
        entries.push(Entry {
            name: tracks.name(track).into_owned(),
            caption,
            is_telling,
            is_satisfied: when != When::default(),
            date: tracks.date(track, &when),
            when,
        });
    }
    entries
}

/// The leaves and requirements that differ. Without an old plan, all of the new one enters.
fn moves(old: Option<&[Entry]>, new: &[Entry], new_stages: &[String]) -> Vec<Move> {
    let olds = || old.into_iter().flatten();
    let twins = FxHashMap::from_iter(olds().map(|entry| (&entry.name, entry)));
    let is_renamed = |old: &Entry, new: &Entry| {
        old.when == new.when && old.date.as_ref().is_some_and(|date| !new_stages.contains(date))
    };
    let mut moves = Vec::new();
    for entry in new {
        let twin = twins.get(&entry.name);
        if !entry.is_telling && !twin.is_some_and(|twin| twin.is_telling) {
            continue;
        }
        let is_new = twin.is_none() && old.is_some();
        let caption = &entry.caption;
        match (twin.filter(|twin| twin.is_satisfied), entry.is_satisfied) {
            (None, true) => {
                moves.push(Move::new(Way::Enters, caption, entry, is_new.then_some("new")))
            }
            (Some(twin), false) => moves.push(Move::new(Way::Leaves, caption, twin, None)),
            (Some(twin), true) if is_renamed(twin, entry) => {}
            (Some(twin), true) => moves.extend(Move::between(twin, entry)),
            (None, false) => {}
        }
    }
    let kept = FxHashSet::from_iter(new.iter().map(|entry| &entry.name));
    for gone in olds().filter(|old| old.is_telling && old.is_satisfied && !kept.contains(&old.name))
    {
        moves.push(Move::new(Way::Leaves, &gone.caption, gone, Some("deleted")));
    }
    moves
}

impl Move {
    /// "Login@r2 (new)", with the stage of an entry.
    fn new(way: Way, caption: &str, dated: &Entry, remark: Option<&str>) -> Self {
        let date = dated.date.as_ref().map_or(String::new(), |date| format!("@{date}"));
        let remark = remark.map_or(String::new(), |remark| format!(" ({remark})"));
        Self { way, text: format!("{caption}{date}{remark}") }
    }

    /// "Login@r1→r2", if both have a stage and those differ.
    fn between(old: &Entry, new: &Entry) -> Option<Self> {
        let from = old.date.as_ref()?;
        let to = new.date.as_ref().filter(|to| *to != from)?;
        Some(Self { way: Way::Moves, text: format!("{}@{from}→{to}", new.caption) })
    }
}
