//! A fault of cgm's own costs one answer, and the user is told what it was.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// Does some work. If it panics, the error is a message for the user.
pub fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let formatted = panic.downcast_ref::<String>().map(String::as_str);
        let reason = formatted.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
        format!("cgm has a fault of its own ({reason}); please report it with this model")
    })
}
