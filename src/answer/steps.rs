//! The elements in which some plans of a model differ, and those in which they agree, by title.

use rustc_hash::FxHashMap;

use super::Plan;
use crate::model::tracks::{Track, Tracks, When};
use crate::model::{Model, NodeId, Realization, Role};
use crate::words::{clipped, single_spaced};

const LONGEST_TITLE: usize = 48;

/// The elements of a model, ready to be compared between plans.
pub struct Elements<'a> {
    tracks: &'a Tracks<'a>,
    /// Requirements first.
    pub all: Vec<Captioned<'a>>,
}

/// An element, by the words that tell it from all others.
pub struct Captioned<'a> {
    pub track: &'a Track,
    pub caption: String,
    pub role: Role,
    /// Whether it is a leaf or a requirement. The goals between follow from those.
    pub is_telling: bool,
}

/// A leaf or a requirement that differs between two plans.
pub struct Change<'a> {
    pub element: &'a Captioned<'a>,
    pub before: When,
    pub after: When,
}

/// What happens to an element that differs.
#[derive(Clone, Copy, PartialEq)]
pub enum Fate {
    Enters,
    Leaves,
    /// It goes to another stage.
    Moves,
}

/// What changes from one plan to another.
#[derive(Default)]
pub struct Step {
    pub entering: Vec<String>,
    pub leaving: Vec<String>,
    /// The elements that move from one stage to another.
    pub moving: Vec<String>,
}

/// What several plans have in common.
#[derive(Default)]
pub struct Agreement {
    pub always: Vec<String>,
    pub never: Vec<String>,
    /// What else the first plan has.
    pub first: Vec<String>,
}

impl Change<'_> {
    /// Whether it enters, leaves or moves.
    pub fn kind(&self) -> Fate {
        match [&self.before, &self.after].map(|when| *when == When::default()) {
            [true, _] => Fate::Enters,
            [_, true] => Fate::Leaves,
            _ => Fate::Moves,
        }
    }
}

impl Fate {
    /// "added", "dropped" or "moved".
    pub fn word(self) -> &'static str {
        match self {
            Self::Enters => "added",
            Self::Leaves => "dropped",
            Self::Moves => "moved",
        }
    }
}

impl<'a> Elements<'a> {
    /// Each goes by its title, with its name if it has none or shares it.
    pub fn new(model: &Model, tracks: &'a Tracks<'a>) -> Self {
        Self::with_titles_up_to(LONGEST_TITLE, model, tracks)
    }

    /// Like [`Self::new`], where there is room for so many characters.
    pub fn with_titles_up_to(longest: usize, model: &Model, tracks: &'a Tracks<'a>) -> Self {
        let title_of = |track: &Track| {
            let title = single_spaced(model.title(track.last()).unwrap_or_default());
            if title.is_empty() { tracks.label(track) } else { clipped(&title, longest) }
        };
        let mut uses = FxHashMap::<String, usize>::default();
        for track in tracks.elements() {
            *uses.entry(title_of(track)).or_default() += 1;
        }
        let mut all = Vec::new();
        for track in tracks.elements() {
            let mut caption = title_of(track);
            if uses[&caption] > 1 && caption != tracks.label(track) {
                caption += &format!(" ({})", tracks.label(track));
            }
            let role = model.nodes[track.last()].role;
            all.push(Captioned { track, caption, role, is_telling: tracks.is_telling(track) });
        }
        all.sort_by_key(|element| element.role != Role::Requirement);
        Self { tracks, all }
    }

    /// The leaves that differ, and then the requirements, which follow from those.
    pub fn changes(
        &self,
        before: impl Fn(NodeId) -> bool,
        after: impl Fn(NodeId) -> bool,
    ) -> Vec<Change<'_>> {
        let differs = |element: &&Captioned| {
            element.is_telling && element.track.nodes.iter().any(|&it| before(it) != after(it))
        };
        let mut changes = Vec::from_iter(self.all.iter().filter(differs).map(|element| Change {
            element,
            before: self.tracks.when(element.track, &before),
            after: self.tracks.when(element.track, &after),
        }));
        changes.sort_by_key(|change| change.element.role == Role::Requirement);
        changes
    }

    /// The changes since the earlier realization, if there is one.
    pub fn changes_since(&self, plan: Plan) -> Option<Vec<Change<'_>>> {
        let earlier = plan.setting.earlier.as_ref()?;
        let mut changes = self.changes(|node| earlier[node], |node| plan.satisfies(node));
        // A saved plan does not say what it met only for a while.
        changes.retain(|it| !plan.setting.is_replanning() || it.before.from != it.after.from);
        Some(changes)
    }

    /// The changes from one plan to another, in a few words each.
    pub fn step(&self, before: &Realization, after: &Realization) -> Step {
        let mut step = Step::default();
        let changes = self.changes(|node| before.satisfies(node), |node| after.satisfies(node));
        for change @ Change { element, before, after } in &changes {
            match change.kind() {
                Fate::Enters => step.entering.push(self.dated(element, after)),
                Fate::Leaves => step.leaving.push(self.dated(element, before)),
                Fate::Moves => {
                    let date = self.tracks.date(element.track, after).unwrap_or_default();
                    step.moving.push(format!("{}→{date}", self.dated(element, before)));
                }
            }
        }
        step
    }

    /// There must be a plan. An element has a stage only if all agree on that too.
    pub fn agreement(&self, plans: &[Realization]) -> Agreement {
        let mut agreement = Agreement::default();
        for element in &self.all {
            let when = self.when(element, &plans[0]);
            let is_constant = plans.iter().all(|plan| element.track.is_alike(&plans[0], plan));
            if when == When::default() {
                agreement.never.extend(is_constant.then(|| element.caption.clone()));
            } else if is_constant {
                agreement.always.push(self.dated(element, &when));
            } else {
                if plans.iter().all(|plan| plan.satisfies(element.track.last())) {
                    agreement.always.push(element.caption.clone());
                }
                agreement.first.extend(element.is_telling.then(|| self.dated(element, &when)));
            }
        }
        agreement
    }

    fn when(&self, element: &Captioned, plan: &Realization) -> When {
        self.tracks.when(element.track, |node| plan.satisfies(node))
    }

    fn dated(&self, element: &Captioned, when: &When) -> String {
        match self.tracks.date(element.track, when) {
            Some(date) => format!("{}@{date}", element.caption),
            None => element.caption.clone(),
        }
    }
}
