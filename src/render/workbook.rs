//! The sheets of a workbook: the plans, their limits, and what changes.

use super::sheet::{Entry, Sheet};
use crate::answer::{Binds, Change, Elements, LimitUse, Plan, Solved, role_word};
use crate::ids::IndexVec;
use crate::model::tracks::Tracks;
use crate::model::{NodeId, Setting};

const LIMITS_HEAD: [&str; 8] =
    ["plan", "limit", "used", "comparison", "bound", "room", "binds", "place"];
const CHANGES_HEAD: [&str; 8] =
    ["plan", "compared with", "name", "title", "role", "change", "from", "to"];

/// A workbook, which grows by a setting at a time.
pub struct Workbook<'a> {
    pub plans: Sheet<'a>,
    tracks: Tracks<'a>,
    limits: Vec<Vec<Entry>>,
    /// `None` until there is something to compare a plan with.
    changes: Option<Vec<Vec<Entry>>>,
    /// The plan before the next.
    last: Option<Named>,
}

/// What a later plan is compared with.
struct Named {
    name: String,
    states: IndexVec<NodeId, bool>,
}

/// One sheet. Its first row is the header.
pub struct Tab {
    pub name: &'static str,
    pub rows: Vec<Vec<Entry>>,
}

impl<'a> Workbook<'a> {
    /// A workbook without a plan.
    pub fn new(setting: &'a Setting<'a>) -> Self {
        let tracks = Tracks::new(setting.model);
        Self { plans: Sheet::new(setting), tracks, limits: Vec::new(), changes: None, last: None }
    }

    /// Adds the limits and the changes of a setting's plans, which go by the headings of their columns.
    /// Each is compared with the earlier realization, or else with the plan before it.
    pub fn add_details(&mut self, solved: &Solved, heading: impl Fn(usize) -> String) {
        let elements = Elements::new(solved.model(), &self.tracks);
        for (position, plan) in solved.plans().enumerate().filter(|_| solved.has_plans()) {
            let name = heading(position);
            let limits = plan.limits(solved.binding.as_ref());
            self.limits.extend(limits.iter().map(|limit| limit_row(&name, plan, limit)));

            let since = elements.changes_since(plan).map(|changes| ("earlier", changes));
            let from_last = self.last.as_ref().map(|last| {
                (
                    &*last.name,
                    elements.changes(|node| last.states[node], |node| plan.satisfies(node)),
                )
            });
            if let Some((other, changes)) = since.or(from_last) {
                let row = |change| change_row([&name, other], plan, &self.tracks, change);
                self.changes.get_or_insert_default().extend(changes.iter().map(row));
            }
            let states = plan.model.nodes.indices().map(|node| plan.satisfies(node)).collect();
            self.last = Some(Named { name, states });
        }
    }

    /// The sheets that have something to say.
    pub fn tabs(self) -> Vec<Tab> {
        let mut plans = Vec::new();
        self.plans.each_row(|row| plans.push(row));
        let tab = |name, head: &[&str], rows: Vec<Vec<Entry>>| {
            let head = head.iter().copied().map(Entry::text).collect();
            Tab { name, rows: [head].into_iter().chain(rows).collect() }
        };
        let limits = Some(self.limits).filter(|rows| !rows.is_empty());
        let mut tabs = vec![Tab { name: "Plan", rows: plans }];
        tabs.extend(limits.map(|rows| tab("Limits", &LIMITS_HEAD, rows)));
        tabs.extend(self.changes.map(|rows| tab("Changes", &CHANGES_HEAD, rows)));
        tabs
    }
}

fn limit_row(heading: &str, plan: Plan, limit: &LimitUse) -> Vec<Entry> {
    let LimitUse { caption, used, bound, direction, .. } = limit;
    let room = if direction.is_upper() { bound - used } else { used - bound };
    let binds = match limit.binds {
        Some(Binds::Maybe) => Entry::text("maybe"),
        Some(binds) => Entry::Flag(binds == Binds::Yes),
        None => Entry::text(""),
    };
    vec![
        Entry::text(heading),
        Entry::text(caption),
        Entry::Number(used.clone()),
        Entry::text(direction.sign()),
        Entry::Number(bound.clone()),
        Entry::Number(room),
        binds,
        Entry::Text(plan.model.cite(&limit.rule).place()),
    ]
}

fn change_row(headings: [&str; 2], plan: Plan, tracks: &Tracks, change: &Change) -> Vec<Entry> {
    let track = change.element.track;
    let title = plan.model.title(track.last()).unwrap_or_default();
    let words =
        [&*tracks.label(track), title, role_word(change.element.role), change.kind().word()]
            .map(Entry::text);
    let states = [&change.before, &change.after].map(|when| Entry::of_track(tracks, track, when));
    headings.map(Entry::text).into_iter().chain(words).chain(states).collect()
}
