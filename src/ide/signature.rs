//! The parameters of the call around a cursor.

use super::context::Context;
use crate::check::Function;

/// The function, and the position of the parameter at the cursor.
pub fn signature(text: &str, offset: u32) -> Option<(&'static Function, usize)> {
    let call = Context::at(text, offset as usize)?.call()?;
    let function = Function::named(&text[call.function.range()])?;
    Some((function, call.argument.min(function.parameters.len() - 1)))
}
