//! `cgm export` and `cgm import`.

mod export;
mod pistar;
mod reimport;
mod table_import;
mod table_questions;
mod uvl;
