//! The requirements that a change gives up, and the scenarios that it breaks.

use crate::answer::Diffed;
use crate::model::Model;
use crate::reason::Trend;
use crate::reason::diff::LostRequirement;
use crate::render::{Blocks, Layout};
use crate::words::{clipped, counted, listed, single_spaced};

/// The GitHub action looks for the first word of this section's heading.
pub fn write(blocks: &mut Blocks, diffed: &Diffed, layout: Layout) {
    let Some(old) = diffed.before.as_ref().filter(|_| diffed.has_losses()) else { return };
    let mut lost = Vec::from_iter(&diffed.lost_requirements.list);
    let scenarios = &diffed.broken_scenarios.names;
    let counts = [(lost.len(), "requirement"), (scenarios.len(), "scenario")].into_iter();
    let counts = Vec::from_iter(
        counts.filter(|(count, _)| *count > 0).map(|(count, noun)| counted(count, noun)),
    );
    blocks.heading(format!("Lost: {}", listed(&counts, "and")));
    lost.sort_by_key(|lost| !lost.is_no_longer_mandatory);
    if diffed.trend == Trend::Unrealizable && lost.iter().any(|lost| lost.is_no_longer_met) {
        blocks.detail("No requirement is met, as the new version is unrealizable.");
        lost.retain(|lost| lost.is_no_longer_mandatory);
    }
    blocks.list(lost.iter().map(|lost| line(old.model(), lost)), layout.times(2));
    let broken = scenarios.iter().map(|name| format!("scenario {name} became unrealizable"));
    blocks.list(broken, layout.times(2));
    blocks
        .remarks(scenarios.first().map(|first| format!("--scenario {first} shows its conflict.")));
}

fn line(old: &Model, lost: &LostRequirement) -> String {
    let title =
        old.title(lost.node).map(|title| format!(" ({})", clipped(&single_spaced(title), 60)));
    let fate = match (lost.twin, lost.is_no_longer_mandatory, lost.is_no_longer_met) {
        (None, true, _) => "was mandatory, and is deleted",
        (None, false, _) => "was met, and is deleted",
        (_, true, true) => "is no longer mandatory, and no longer met",
        (_, true, false) => "is no longer mandatory",
        (_, false, _) => "is no longer met",
    };
    format!("{}{} {fate}", lost.label, title.unwrap_or_default())
}
