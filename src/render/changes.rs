//! Every wording of what has changed since the earlier realization.

use std::collections::BTreeMap;

use super::titles::{self, Mention};
use super::{Align, Blocks, Series, Table};
use crate::answer::{Move, Plan};
use crate::model::NodeId;
use crate::model::tracks::{Track, Tracks};
use crate::words::{counted, first_few};

const HEADING: &str = "Changed since the earlier realization";

/// A section with the first `most` elements that differ, if there is an earlier realization.
pub fn section(blocks: &mut Blocks, plan: Plan, most: usize) {
    let Plan { setting, model, .. } = plan;
    if setting.earlier.is_none() {
        return;
    }
    let tracks = &Tracks::new(model);
    let was_satisfied = |node| setting.was_satisfied(node);
    // A saved plan does not say what it met only for a while.
    let may_differ = |track: &&Track| {
        !setting.is_replanning()
            || tracks.when(track, was_satisfied).from != plan.when(tracks, track).from
    };
    let change = |track: &Track| {
        let words = tracks.change(track, was_satisfied, |node| plan.satisfies(node))?;
        Some(Mention { words, node: track.last() })
    };
    let changes = Vec::from_iter(tracks.elements().filter(may_differ).filter_map(change));
    let heading = match plan.moves(tracks).filter(|moves| !moves.is_empty()) {
        Some(moves) => format!("{HEADING}: {}", count(&moves)),
        None => HEADING.into(),
    };
    if changes.is_empty() {
        blocks.heading(&heading).detail("nothing");
    }
    titles::section(blocks, &heading, model, changes, most);
}

/// In replanning: for each of several plans, after its number, the first `most` tasks that it moves.
pub fn by_plan<'a>(
    blocks: &mut Blocks,
    tracks: &Tracks,
    plans: impl Iterator<Item = (usize, Plan<'a>)>,
    most: usize,
) {
    let mut table = Table::new(&[Align::Right]);
    for (number, plan) in plans {
        let Some(moves) = plan.moves(tracks) else { return };
        let words = first_few(moves.iter().map(|it| in_words(tracks, it)), most);
        let words = if words.is_empty() { vec!["nothing".into()] } else { words };
        table.row([number.to_string()]).tail.push(Series::new(words));
    }
    blocks.heading("Moved since the earlier realization").table(table);
}

/// In replanning: "2 tasks moved: A@Q1→Q2, -B@Q3", with the first `most`.
pub fn summary(plan: Plan, tracks: &Tracks, most: usize) -> Option<String> {
    let moves = plan.moves(tracks)?;
    let words = first_few(moves.iter().map(|it| in_words(tracks, it)), most).join(", ");
    Some(if moves.is_empty() {
        "no task moved".into()
    } else {
        format!("{}: {words}", count(&moves))
    })
}

/// "Q2", "Q1–Q2" for a long task, "Q2, was Q1", "new in Q2" or "was Q1". `None` if there is no stage to tell of.
pub fn timing(plan: Plan, tracks: &Tracks, track: &Track) -> Option<String> {
    let when = plan.when(tracks, track);
    let now = tracks.span_text(track, &when).or_else(|| tracks.when_text(track, &when));
    let Some(moved) = plan.move_of(tracks, track) else { return now };
    Some(match (now, moved.from) {
        (Some(now), Some(before)) => format!("{now}, was {before}"),
        (now, None) => format!("new in {}", now?),
        (None, Some(before)) => format!("was {before}"),
    })
}

/// For a track that has stages, the key of the text that names them, and that text.
pub fn stage_text(tracks: &Tracks, track: &Track, plan: Plan) -> Option<(String, String)> {
    track.timeline?;
    let is_plain = tracks.length(track) == 1 && plan.move_of(tracks, track).is_none();
    let from = if is_plain && plan.when(tracks, track).from.is_some() { "from " } else { "" };
    let text = timing(plan, tracks, track).map(|text| format!("{from}{text}"));
    Some((format!("when{}", track.last().index()), text.unwrap_or_default()))
}

/// With own stages: the [`timing`] of each element that has one.
pub fn timings(plan: Plan) -> BTreeMap<NodeId, String> {
    if plan.model.own_stages.is_none() {
        return BTreeMap::new();
    }
    let tracks = Tracks::new(plan.model);
    tracks
        .elements()
        .filter_map(|track| Some((track.last(), timing(plan, &tracks, track)?)))
        .collect()
}

fn count(moves: &[Move]) -> String {
    format!("{} moved", counted(moves.len(), "task"))
}

fn in_words(tracks: &Tracks, &Move { track, from, to }: &Move) -> String {
    let label = tracks.label(track);
    match (from, to) {
        (Some(from), Some(to)) => format!("{label}@{from}→{to}"),
        (Some(from), None) => format!("-{label}@{from}"),
        (None, to) => format!("+{label}@{}", to.unwrap_or_default()),
    }
}
