//! `-o FILE.xlsx`, for `solve` and `compare`.

use std::path::{Path, PathBuf};

use super::exit::Exit;
use super::run::Run;
use crate::diagnostic::{Code, Diagnostic};
use crate::render::workbook::Workbook;
use crate::render::xlsx;
use crate::source::{shown, write_atomically};

/// Reads the option.
pub fn path(text: &str) -> Result<PathBuf, &'static str> {
    let is_workbook = text.to_lowercase().ends_with(".xlsx");
    is_workbook
        .then(|| text.into())
        .ok_or("end its name with `.xlsx`; `--csv` prints a plain table")
}

/// Writes the file, and says so.
pub fn write(run: &mut Run, path: &Path, workbook: Workbook) -> Result<(), Exit> {
    let bytes = xlsx::write(&workbook.tabs()).map_err(|error| {
        Diagnostic::new(Code::Unwritable, format!("`{}` cannot hold the result", shown(path)))
            .note(error.to_string())
            .help("`--csv` has no such limit")
    });
    bytes.and_then(|bytes| write_atomically(path, &bytes)).map_err(|error| run.refuse(error))?;
    run.say(format!("wrote {}", shown(path)));
    Ok(())
}
