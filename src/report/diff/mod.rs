//! The result of `cgm diff`, the most wanted part first. It is put together once, as sections, and
//! then written as text or as Markdown.

mod json;
mod losses;
mod markdown;
mod optimum;
mod plan;
mod text;

use self::optimum::Score;
use self::plan::Move;
use super::Subject;
use super::style::rest;
use crate::engine::Stop;
use crate::model::ScenarioId;
use crate::reason::{Change, Diff, Example, Trend, Version, Versions};
use crate::syntax::spelling::unquoted;
use crate::words::{clipped, counted};

/// The characters that are shown of one side of a change.
const LONGEST_CHANGE: usize = 400;
/// All that is said of two versions that mean the same.
const UNCHANGED: &str = "no change in meaning";

/// A diff, ready to be shown.
pub struct Report<'a> {
    pub versions: Versions<'a>,
    pub diff: &'a Diff,
    /// What a reader must know of how the versions are compared.
    pub notes: Vec<String>,
    /// How many lines of a short list to show. The longer ones get a few times as many.
    pub most: usize,
}

/// One part of the result. All its texts are plain.
struct Section {
    heading: String,
    pieces: Vec<Piece>,
}

enum Piece {
    Line(String),
    /// A line that a reader may skip.
    Remark(String),
    /// A line, and the short items that it leads to.
    Series(String, Vec<String>),
    List(Vec<String>),
    Scores(Vec<Score>),
    Moves(Vec<Move>),
    Changes(Vec<Change>),
}

fn subject(version: Version<'_>) -> Subject<'_> {
    Subject { sources: &version.checked.program.sources, setting: version.setting }
}

impl<'a> Report<'a> {
    /// The new version, as other reports take it.
    pub fn new_subject(&self) -> Subject<'a> {
        subject(self.versions.new)
    }

    /// Whether all is proved to be as it was, but for titles and doc comments.
    pub fn is_unchanged(&self) -> bool {
        let Diff { changes, lost, gained, trend, before, after, .. } = self.diff;
        let was_unrealizable = before.as_ref().is_some_and(|before| before.status == after.status);
        changes.iter().all(|change| change.is_rewording)
            && self.notes.is_empty()
            && matches!((lost, gained), (Ok(None), Ok(None)))
            && (*trend == Trend::Same || *trend == Trend::Unrealizable && was_unrealizable)
    }

    fn sections(&self) -> Vec<Section> {
        let mut sections = Vec::from_iter(self.losses());
        sections.push(self.optimum());
        sections.extend(self.conflict());
        sections.extend(self.plans());
        if let Some(old) = self.versions.old {
            sections.push(self.changes());
            sections.push(self.realizations(subject(old)));
        }
        sections
    }

    fn conflict(&self) -> Option<Section> {
        let conflict = self.diff.after.conflict.as_ref()?;
        let new = self.new_subject();
        let mut lines = new.conflict_in_words(conflict);
        for (line, rule) in lines.iter_mut().zip(&conflict.rules) {
            let place = rule.span.map(|span| new.sources.place(span));
            *line += &format!(" ({})", place.as_deref().unwrap_or("given outside the file"));
        }
        let mut pieces = self.cut(lines, 4, Piece::List);
        if !conflict.minimal {
            let doubt = "Time ran out before this set was minimal: some rules may not be needed.";
            pieces.push(Piece::Remark(doubt.into()));
        }
        let heading = match conflict.rules.len() {
            1 => "Conflict: this rule can never hold".into(),
            count => format!("Conflict: these {} cannot all hold", counted(count, "rule")),
        };
        Some(Section { heading, pieces })
    }

    fn changes(&self) -> Section {
        let changes = &self.diff.changes;
        if changes.is_empty() {
            return Section { heading: "No statement or row differs".into(), pieces: Vec::new() };
        }
        let shown = |text: &str| clipped(&unquoted(text), LONGEST_CHANGE.max(self.most));
        let mut all = Vec::from_iter(changes.iter().map(|change| change.map(shown)));
        // Edits, additions, removals: so a `+` just under a `-` is always the same statement.
        all.sort_by_key(|change| (change.new.is_none(), change.old.is_none()));
        let pieces = self.cut(all, 3, Piece::Changes);
        Section { heading: counted(changes.len(), "change"), pieces }
    }

    /// The changes of versions that mean the same.
    fn rewordings(&self) -> Option<Section> {
        let heading = format!("{} of wording", counted(self.diff.changes.len(), "change"));
        (!self.diff.changes.is_empty()).then(|| Section { heading, ..self.changes() })
    }

    fn realizations(&self, old: Subject) -> Section {
        let example = |word: &str, subject: Subject, example: &Example| match example {
            Ok(None) => Piece::Line(format!("none {word}")),
            Ok(Some(example)) => {
                let names = subject.sketch(example).split(", ").map(str::to_owned).collect();
                Piece::Series(format!("some {word}, such as:"), names)
            }
            Err(Stop::OutOfSteps) => Piece::Line(format!(
                "whether any are {word} was not quick to settle (--full keeps trying)"
            )),
            Err(_) => Piece::Line(format!("stopped before finding whether any are {word}")),
        };
        let new = self.new_subject();
        let mut pieces =
            vec![example("lost", old, &self.diff.lost), example("gained", new, &self.diff.gained)];
        let is_top_level = [old, new].map(|it| it.setting.scenario) == [ScenarioId::TOP_LEVEL; 2];
        if is_top_level && new.setting.model.scenarios.len() > 1 {
            let hint = "This compares the top level; --scenario NAME compares a scenario.";
            pieces.push(Piece::Remark(hint.into()));
        }
        let vars = if old.setting.model.vars.is_empty() { "" } else { ", and not on vars" };
        let heading =
            format!("Realizations, compared on the elements that both versions have{vars}");
        Section { heading, pieces }
    }

    /// A list of at most so many times the usual length, and a line for the rest.
    fn cut<T>(&self, mut items: Vec<T>, times: usize, piece: fn(Vec<T>) -> Piece) -> Vec<Piece> {
        let most = self.most.saturating_mul(times);
        let rest = rest(items.len().saturating_sub(most));
        items.truncate(most);
        [piece(items)].into_iter().chain(rest.map(Piece::Remark)).collect()
    }
}
