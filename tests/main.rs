//! All integration tests, in one program so that they link once.

mod cases;
mod diagnostics;
mod format;
mod random;
mod support;
