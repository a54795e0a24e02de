//! The words of `diff`, the most wanted part first.

mod losses;
mod optimum;
mod plan;

use super::{Block, Blocks, Layout, Render, Tone};
use crate::answer::{Diffed, Plan};
use crate::engine::Stop;
use crate::model::Setting;
use crate::reason::Change;
use crate::reason::diff::Example;
use crate::syntax::spelling::unquoted;
use crate::words::{clipped, counted, sentence};

/// The characters that are shown of one side of a change.
const LONGEST_CHANGE: usize = 400;
/// All that is said of two versions that mean the same.
const UNCHANGED: &str = "no change in meaning";

impl Render for Diffed<'_> {
    fn blocks(&self, layout: Layout) -> Blocks {
        let mut blocks = Blocks::default();
        if !layout.is_terminal {
            let mut title = self.after.model().sources.root().name.clone();
            title.extend(self.after.setting.name().map(|name| format!(", scenario {name}")));
            blocks.push(Block::Title(title)).remarks(self.after.overrides_note());
        }
        for note in &self.notes {
            blocks.line(Tone::Doubt.text(note));
        }
        if self.is_unchanged() {
            blocks.line(if layout.is_terminal { UNCHANGED.into() } else { sentence(UNCHANGED) });
            // A terminal has shown the conflict as an error.
            if !layout.is_terminal {
                self.conflict(&mut blocks, layout);
            }
            if !self.changes.is_empty() {
                self.patch(&mut blocks, " of wording", layout);
            }
            return blocks;
        }
        losses::write(&mut blocks, self, layout);
        optimum::write(&mut blocks, self, layout);
        self.conflict(&mut blocks, layout);
        plan::write(&mut blocks, self, layout);
        if let Some(before) = &self.before {
            self.patch(&mut blocks, "", layout);
            self.realizations(&mut blocks, &before.setting);
        }
        blocks
    }
}

impl Diffed<'_> {
    fn conflict(&self, blocks: &mut Blocks, layout: Layout) {
        let Some(clash) = self.after.clash() else { return };
        let mut lines = clash.in_words();
        for (line, rule) in lines.iter_mut().zip(clash.rules()) {
            *line += &format!(" ({})", rule.place());
        }
        blocks.heading(format!("Conflict: {}", clash.claim()));
        blocks.list(lines, layout.times(4)).remarks(clash.doubt().map(sentence));
    }

    /// The statements and rows that differ. `kind` follows their count.
    fn patch(&self, blocks: &mut Blocks, kind: &str, layout: Layout) {
        if self.changes.is_empty() {
            blocks.heading("No statement or row differs");
            return;
        }
        // Edits, additions, removals: so a `+` just under a `-` is always the same statement.
        let mut changes = Vec::from_iter(&self.changes);
        changes.sort_by_key(|change| (change.new.is_none(), change.old.is_none()));
        let shown = |text: &str| clipped(&unquoted(text), LONGEST_CHANGE.max(layout.most));
        let mut lines = Vec::new();
        for Change { old, new, .. } in changes.iter().take(layout.times(3)) {
            lines.extend(old.iter().map(|old| Tone::Bad.text(format!("- {}", shown(old)))));
            lines.extend(new.iter().map(|new| Tone::Good.text(format!("+ {}", shown(new)))));
        }
        blocks.heading(counted(changes.len(), "change") + kind).push(Block::Patch(lines));
        blocks.rest(changes.len().saturating_sub(layout.times(3)));
    }

    fn realizations(&self, blocks: &mut Blocks, old: &Setting) {
        let new = &self.after.setting;
        let vars = if old.model.vars.is_empty() { "" } else { ", and not on vars" };
        blocks.heading(format!(
            "Realizations, compared on the elements that both versions have{vars}"
        ));
        unmatched(blocks, "lost", old, &self.lost);
        unmatched(blocks, "gained", new, &self.gained);
        if old.name().or(new.name()).is_none() && new.model.scenarios.len() > 1 {
            blocks.remarks(["This compares the top level; --scenario NAME compares a scenario."]);
        }
    }
}

fn unmatched(blocks: &mut Blocks, fate: &str, setting: &Setting, example: &Example) {
    match example {
        Ok(None) => blocks.detail(format!("none {fate}")),
        Ok(Some(example)) => {
            let sketch = Plan::new(setting, example).sketch();
            blocks.detail(format!("some {fate}, such as:"));
            blocks.series(sketch, usize::MAX)
        }
        Err(Stop::OutOfSteps) => blocks.detail(format!(
            "whether any are {fate} was not quick to settle (--full keeps trying)"
        )),
        Err(_) => blocks.detail(format!("stopped before finding whether any are {fate}")),
    };
}
