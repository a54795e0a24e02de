//! The texts that differ between realizations. A page replaces them by their keys.

use crate::model::{Demand, Realization, TermId};
use crate::report::Subject;
use crate::report::diagram::{Line, Style};
use crate::report::limits::usage;
use crate::words::clipped;

const LONGEST_VALUE: usize = 24;

#[derive(Default)]
pub struct Varying {
    values: Vec<Value>,
    limits: Vec<Limit>,
}

/// A term's value between two fixed texts.
pub struct Value {
    pub before: String,
    pub term: TermId,
    /// A term to take off it.
    pub less: Option<TermId>,
    pub after: String,
}

struct Limit {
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
        self.limits.push(Limit { caption, demand });
        limit_key(self.limits.len() - 1)
    }

    pub fn texts(&self, subject: Subject, plan: &Realization) -> Vec<(String, String)> {
        let values = self.values.iter().enumerate();
        let mut texts = Vec::from_iter(values.map(|(at, value)| (value_key(at), value.text(plan))));
        let in_force = if self.limits.is_empty() { vec![] } else { subject.setting.limits(plan) };
        for (at, Limit { caption, demand }) in self.limits.iter().enumerate() {
            let text = match in_force.iter().find(|(_, limit)| limit.demand == *demand) {
                Some((_, it)) => usage(plan.value(it.used), it.direction, plan.value(it.bound)),
                None => "does not apply".into(),
            };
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
            Some(less) => (plan.value(self.term) - plan.value(less)).to_string(),
            None => plan.value(self.term).to_string(),
        };
        let value = clipped(&value, LONGEST_VALUE);
        format!("{}{value}{}", self.before, self.after)
    }
}

fn value_key(position: usize) -> String {
    format!("drawnValue{position}")
}

fn limit_key(position: usize) -> String {
    format!("drawnLimit{position}")
}
