//! The texts that differ between realizations. A page replaces them by their keys.

use crate::answer::Plan;
use crate::diagram::{Line, Style};
use crate::figures::amount;
use crate::model::{Demand, TermId};
use crate::number::Number;
use crate::render::limits::usage_in;
use crate::words::with_figures;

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
    pub fn line(&mut self, style: Style, value: Value, shown: Plan) -> Line {
        let key = Some(value_key(self.values.len()));
        let line = Line { key, ..Line::new(style, value.text(shown)) };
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
        let mut texts = Vec::from_iter(values.map(|(at, value)| (value_key(at), value.text(plan))));
        let in_force = if self.limits.is_empty() { vec![] } else { plan.setting.limits(&plan) };
        for (at, LimitLine { caption, demand }) in self.limits.iter().enumerate() {
            let limit = in_force.iter().map(|(_, limit)| limit).find(|it| it.demand == *demand);
            let text = usage_in(plan, limit);
            texts.push((limit_key(at), with_figures(caption, &text)));
        }
        texts
    }
}

impl Value {
    pub fn after(before: String, term: TermId) -> Self {
        Self { before, term, less: None, after: String::new() }
    }

    fn text(&self, plan: Plan) -> String {
        let less = self.less.map_or(Number::ZERO, |less| plan.value(less).clone());
        let value =
            plan.model.terms.notation(self.term).write(amount, &(plan.value(self.term) - &less));
        format!("{}{value}{}", self.before, self.after)
    }
}

fn value_key(position: usize) -> String {
    format!("drawnValue{position}")
}

fn limit_key(position: usize) -> String {
    format!("drawnLimit{position}")
}
