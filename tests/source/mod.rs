//! Reading and writing files.

mod files;
#[cfg(windows)]
mod windows;
mod workbooks;
