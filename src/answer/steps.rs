//! The elements in which some plans of a model differ, and those in which they agree, by title.

use rustc_hash::FxHashMap;

use crate::model::tracks::{Track, Tracks, When};
use crate::model::{Model, Realization, Role};
use crate::words::{clipped, single_spaced};

const LONGEST_TITLE: usize = 48;

/// The elements of a model, ready to be compared between plans.
pub struct Elements<'a> {
    tracks: &'a Tracks<'a>,
    /// Requirements first, since they are what a step buys.
    pub all: Vec<Captioned<'a>>,
}

/// An element, by the words that tell it from all others.
pub struct Captioned<'a> {
    pub track: &'a Track,
    pub caption: String,
    /// Whether it is a leaf or a requirement. The goals between follow from those.
    pub is_telling: bool,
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

impl<'a> Elements<'a> {
    /// Each goes by its title, with its name if it has none or shares it.
    pub fn new(model: &Model, tracks: &'a Tracks<'a>) -> Self {
        let title_of = |track: &Track| {
            let title = single_spaced(model.title(track.last()).unwrap_or_default());
            if title.is_empty() { tracks.label(track) } else { clipped(&title, LONGEST_TITLE) }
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
            all.push(Captioned { track, caption, is_telling: tracks.is_telling(track) });
        }
        all.sort_by_key(|element| model.nodes[element.track.last()].role != Role::Requirement);
        Self { tracks, all }
    }

    /// The leaves and requirements that differ.
    pub fn step(&self, before: &Realization, after: &Realization) -> Step {
        let mut step = Step::default();
        for element in &self.all {
            if !element.is_telling || element.track.is_alike(before, after) {
                continue;
            }
            let old = self.when(element, before);
            let new = self.when(element, after);
            if old == When::default() {
                step.entering.push(self.dated(element, &new));
            } else if new == When::default() {
                step.leaving.push(self.dated(element, &old));
            } else {
                let date = self.tracks.date(element.track, &new).unwrap_or_default();
                step.moving.push(format!("{}→{date}", self.dated(element, &old)));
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
