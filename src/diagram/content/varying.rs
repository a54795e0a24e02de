//! The texts that differ between realizations. A page replaces them by their keys.

use crate::answer::Plan;
use crate::diagram::{Line, Style};
use crate::figures::amount;
use crate::model::tracks::{Track, Tracks};
use crate::model::{Demand, Realization, TermId};
use crate::render::changes::timing;
use crate::render::limits::usage_in;

#[derive(Default)]
pub struct Varying {
    values: Vec<Value>,
    limits: Vec<LimitLine>,
}

/// A term's value between two fixed texts.
pub struct Value {
    pub before: String,
    pub term: TermId,
    /// A term to take off it.
    pub less: Option<TermId>,
    pub after: String,
}

struct LimitLine {
    caption: String,
    demand: Demand,
}

impl Varying {
    /// A line with a value in it, as it reads in one realization.
    pub fn line(&mut self, style: Style, value: Value, shown: &Realization) -> Line {
        let line = Line { text: value.text(shown), style, key: Some(value_key(self.values.len())) };
        self.values.push(value);
        line
    }

    /// The key of a line that gives a limit's use after its caption.
    pub fn limit(&mut self, caption: String, demand: Demand) -> String {
        self.limits.push(LimitLine { caption, demand });
        limit_key(self.limits.len() - 1)
    }

    pub fn texts(&self, plan: Plan) -> Vec<(String, String)> {
        let values = self.values.iter().enumerate();
        let mut texts =
            Vec::from_iter(values.map(|(at, value)| (value_key(at), value.text(&plan))));
        let in_force = if self.limits.is_empty() { vec![] } else { plan.setting.limits(&plan) };
        for (at, LimitLine { caption, demand }) in self.limits.iter().enumerate() {
            let limit = in_force.iter().map(|(_, limit)| limit).find(|it| it.demand == *demand);
            let text = usage_in(plan, limit);
            texts.push((limit_key(at), format!("{caption}: {text}")));
        }
        texts
    }
}

impl Value {
    pub fn after(before: String, term: TermId) -> Self {
        Self { before, term, less: None, after: String::new() }
    }

    fn text(&self, plan: &Realization) -> String {
        let value = match self.less {
            Some(less) => amount(&(plan.value(self.term) - plan.value(less))),
            None => amount(plan.value(self.term)),
        };

        format!("{}{value}{}", self.before, self.after)
    }
}

fn value_key(position: usize) -> String {
    format!("drawnValue{position}")
}

fn limit_key(position: usize) -> String {
    format!("drawnLimit{position}")
}

/// For a track that has stages, the key of the text that names them, and that text.
pub fn stage_text(tracks: &Tracks, track: &Track, plan: Plan) -> Option<(String, String)> {
    track.timeline?;
    let is_plain = tracks.length(track) == 1 && plan.move_of(tracks, track).is_none();
    let from = if is_plain && plan.when(tracks, track).from.is_some() { "from " } else { "" };
    let text = timing(plan, tracks, track).map(|text| format!("{from}{text}"));
    Some((format!("when{}", track.last().index()), text.unwrap_or_default()))
}
