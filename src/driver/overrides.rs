//! What a user adds to a model's text from outside, before it is checked.

use crate::check::{Checked, Program, check};
use crate::syntax::tree::Sense;

/// The options that change what is checked.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    pub objective: Option<Aim>,
    pub constants: Vec<Constant>,
    pub over: Option<Over>,
    /// A condition on the elements to draw.
    pub selection: Option<String>,
}

/// An objective in place of the model's.
#[derive(Clone, Debug)]
pub struct Aim {
    pub sense: Sense,
    pub expression: String,
}

/// A constant, and an expression in place of its value.
#[derive(Clone, Debug)]
pub struct Constant {
    pub name: String,
    pub value: String,
}

/// A constant, and the expressions that it takes in turn in a comparison.
#[derive(Clone, Debug)]
pub struct Over {
    pub name: String,
    pub values: Vec<String>,
}

impl Overrides {
    /// Whether a model that was checked without them needs no second check.
    pub fn is_empty(&self) -> bool {
        self.objective.is_none()
            && self.constants.is_empty()
            && self.over.is_none()
            && self.selection.is_none()
    }

    /// Checks a program with the overrides added.
    pub fn check(&self, mut program: Program) -> Checked {
        if let Some(Aim { sense, expression }) = &self.objective {
            program.request_objective(*sense, expression);
        }
        for Constant { name, value } in &self.constants {
            program.request_set(name, value);
        }
        if let Some(Over { name, values }) = &self.over {
            values.iter().for_each(|value| program.offer_set(name, value));
        }
        if let Some(condition) = &self.selection {
            program.request_elements(condition);
        }
        check(program)
    }
}
