//! The parameters of the call around a cursor.

use std::ops::Range;

use super::context::Context;
use crate::check::Function;
use crate::syntax::functions::Builtin;
use crate::syntax::token::Kind;

/// The parts of a subtotal, which no commas part.
const SUBTOTAL: [&str; 3] = ["attribute", "under Goal", "where condition"];

/// A call with the names of its parameters.
pub struct Signature {
    pub label: String,
    pub meaning: &'static str,
    /// Where each is in the label.
    pub parameters: Vec<Range<usize>>,
    /// The position of the one at the cursor.
    pub active: usize,
}

impl Signature {
    fn new(function: &Function, parameters: &[&str], joint: &str, active: usize) -> Self {
        let mut start = function.name.len() + 1;
        let mut ranges = Vec::new();
        for parameter in parameters {
            ranges.push(start..start + parameter.len());
            start += parameter.len() + joint.len();
        }
        Self {
            label: format!("{}({})", function.name, parameters.join(joint)),
            meaning: function.meaning,
            parameters: ranges,
            active: active.min(parameters.len() - 1),
        }
    }
}

/// The signature of the innermost call that is open at an offset.
pub fn signature(text: &str, offset: u32) -> Option<Signature> {
    let call = Context::at(text, offset as usize)?.call()?;
    let function = Function::named(&text[call.function.range()])?;
    if function.builtin != Builtin::Sum && call.clause.is_none() {
        return Some(Signature::new(function, function.parameters, ", ", call.argument));
    }
    let active = match call.clause {
        None => 0,
        Some(Kind::Under) => 1,
        Some(_) => 2,
    };
    let mut parts = SUBTOTAL;
    if function.builtin == Builtin::Count {
        parts[0] = "task";
    }
    Some(Signature::new(function, &parts, " ", active))
}
