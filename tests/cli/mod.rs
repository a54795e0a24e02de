//! The command line, and its use in CI.

#[cfg(unix)]
mod action;
mod ci;
mod commands;
