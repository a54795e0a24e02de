//! The requirements that a change gives up, and the scenarios that it breaks.

use super::{Piece, Report, Section};
use crate::model::Model;
use crate::reason::{LostRequirement, Trend};
use crate::words::{abridged, clipped, counted, listed, single_spaced};

impl Report<'_> {
    /// The action looks for the first word of this heading.
    pub(super) fn losses(&self) -> Option<Section> {
        let old = self.versions.old.filter(|_| self.diff.has_losses())?.setting.model;
        let requirements = &self.diff.lost_requirements.list;
        let scenarios = &self.diff.broken_scenarios.names;
        let mut pieces = Vec::new();
        let mut counts = Vec::new();
        if !requirements.is_empty() {
            counts.push(counted(requirements.len(), "requirement"));
            pieces.extend(self.lost_requirements(old));
        }
        if let Some(first) = scenarios.first() {
            counts.push(counted(scenarios.len(), "scenario"));
            let lines = scenarios.iter().map(|name| format!("scenario {name} became unrealizable"));
            pieces.extend(self.cut(lines.collect(), 2, Piece::List));
            pieces.push(Piece::Remark(format!("--scenario {first} shows its conflict.")));
        }
        Some(Section { heading: format!("Lost: {}", listed(&counts, "and")), pieces })
    }

    fn lost_requirements(&self, old: &Model) -> Vec<Piece> {
        let mut lost = Vec::from_iter(&self.diff.lost_requirements.list);
        lost.sort_by_key(|lost| !lost.is_no_longer_mandatory);
        let mut pieces = Vec::new();
        if self.diff.trend == Trend::Unrealizable && lost.iter().any(|lost| lost.is_no_longer_met) {
            pieces.push(Piece::Line(
                "No requirement is met, as the new version is unrealizable.".into(),
            ));
            lost.retain(|lost| lost.is_no_longer_mandatory);
        }
        if !lost.is_empty() {
            pieces.extend(self.cut(
                lost.iter().map(|lost| line(old, lost)).collect(),
                2,
                Piece::List,
            ));
        }
        pieces
    }

    /// The notes on losses that were neither proved nor ruled out.
    pub fn notes_on_open_losses(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if self.diff.lost_requirements.is_open {
            notes.push(
                "Without proved optima, it is not known whether every requirement is still met."
                    .into(),
            );
        }
        let open = &self.diff.broken_scenarios.open;
        if !open.is_empty() {
            let names = abridged(open, 10);
            notes.push(format!(
                "Not settled, and so perhaps unrealizable now: {names}. --full keeps trying."
            ));
        }
        let left_out = &self.diff.broken_scenarios.left_out;
        if !left_out.is_empty() {
            notes.push(format!("Not checked without --since: {}.", abridged(left_out, 10)));
        }
        notes
    }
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
