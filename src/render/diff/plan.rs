//! What enters and leaves the best plan. An element is known in the other version by its name.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::answer::{Captioned, Diffed, Elements, Plan};
use crate::model::Mode;
use crate::model::tracks::{Tracks, When};
use crate::reason::Status;
use crate::render::{Blocks, Layout, Tone};
use crate::words::{clipped, grouped};

/// One element that is not in the new plan as it was in the old.
struct Move {
    way: Way,
    text: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Way {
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

/// A section for the best plan, or for that of each item. Only proved optima have one: the best so
/// far would differ by chance.
pub fn write(blocks: &mut Blocks, diffed: &Diffed, layout: Layout) {
    let new = &diffed.after;
    let objective = &new.setting.objective;
    let old = diffed.before.as_ref().filter(|old| old.status != Status::Unrealizable);
    let can_compare = match old {
        Some(old) => old.status == Status::Optimal && diffed.have_like_plans,
        None => objective.mode != Mode::Pareto,
    };
    if new.status != Status::Optimal || !can_compare {
        return;
    }
    let stages =
        Tracks::new(new.model()).timelines.into_iter().flat_map(|timeline| timeline.stages);
    let stages = Vec::from_iter(stages.map(|stage| stage.name));
    for (position, plan) in new.plans().enumerate() {
        let before = old.map(|old| entries(old.plan(position)));
        let mut heading = "Plan".to_owned();
        if objective.mode == Mode::Each {
            heading += &format!(" for {}", clipped(&objective.items[position].label(), 60));
        }
        section(blocks, &heading, &moves(before.as_deref(), &entries(plan), &stages), layout);
    }
    if diffed.may_be_nearer {
        blocks.remarks(["Time ran out, so a plan that is as good may be nearer to the old one."]);
    } else if diffed.is_other_tie {
        blocks
            .remarks(["Several plans are best. This one stays near the old; solve shows another."]);
    }
}

fn section(blocks: &mut Blocks, heading: &str, moves: &[Move], layout: Layout) {
    let mut counts = Vec::new();
    let mut lines = Vec::new();
    let mut lists = Blocks::default();
    for way in [Way::Enters, Way::Leaves, Way::Moves] {
        let (tone, sign, verb, state) = match way {
            Way::Enters => (Tone::Good, "+", "enters:", "in"),
            Way::Leaves => (Tone::Bad, "-", "leaves:", "out"),
            Way::Moves => (Tone::Doubt, "~", "moves:", "moved"),
        };
        let lead = if layout.is_terminal { sign } else { verb };
        let these = Vec::from_iter(moves.iter().filter(|one| one.way == way));
        counts.extend((!these.is_empty()).then(|| format!("{} {state}", grouped(these.len()))));
        lines.extend(
            these.iter().take(layout.most).map(|it| tone.text(format!("{lead} {}", it.text))),
        );
        if these.len() > layout.most {
            lists.list(std::mem::take(&mut lines), usize::MAX).rest(these.len() - layout.most);
        }
    }
    let counts = if counts.is_empty() { "unchanged".into() } else { counts.join(", ") };
    lists.list(lines, usize::MAX);
    blocks.heading(format!("{heading}: {counts}")).0.extend(lists.0);
}

fn entries(plan: Plan) -> Vec<Entry> {
    let model = plan.model;
    let tracks = Tracks::new(model);
    let elements = Elements::new(model, &tracks);
    let mut entries = Vec::new();
    for Captioned { track, caption, is_telling, .. } in elements.all {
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
