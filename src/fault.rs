//! A fault of cgm's own costs one answer, and the user is told what it was.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::thread::ScopedJoinHandle;

/// Does some work. If it panics, the error is a message for the user.
pub fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let formatted = panic.downcast_ref::<String>().map(String::as_str);
        let reason = formatted.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
        format!("cgm has a fault of its own ({reason}); please report it with this model")
    })
}

/// What a thread gives. If it panicked, so does this one, with the same message.
pub fn joined<T>(thread: ScopedJoinHandle<T>) -> T {
    thread.join().unwrap_or_else(|panic| resume_unwind(panic))
}
