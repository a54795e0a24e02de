//! Which file a path leads to, and which files a folder holds.

use std::path::{Component, MAIN_SEPARATOR, Path, PathBuf};

use crate::diagnostic::{Code, Diagnostic};

/// The endings of the workbooks that can be read.
pub const WORKBOOK_ENDINGS: [&str; 4] = ["xlsx", "xlsm", "xls", "ods"];

/// What names a table: a file, and after the `#` of a workbook, a sheet or a defined table.
#[derive(Clone, Copy)]
pub struct TablePath<'w> {
    pub file: &'w str,
    pub part: Option<&'w str>,
}

impl<'w> TablePath<'w> {
    /// Splits at the first `#` after a workbook's ending, unless a file has the whole name.
    pub fn new(written: &'w str, is_file: impl FnOnce(&str) -> bool) -> Self {
        let mut signs = written.match_indices('#').map(|(at, _)| at);
        match signs.find(|&at| is_workbook(Path::new(&written[..at]))) {
            Some(at) if !is_file(written) => {
                Self { file: &written[..at], part: Some(&written[at + 1..]) }
            }
            _ => Self { file: written, part: None },
        }
    }
}

/// One path for all the ways to name a file, whether or not it exists yet.
pub fn identity(path: &Path) -> PathBuf {
    if let Some(real) = real_path(path) {
        return real;
    }
    let mut resolved = PathBuf::new();
    for component in std::path::absolute(path).unwrap_or_else(|_| path.into()).components() {
        match component {
            Component::ParentDir => _ = resolved.pop(),
            other => resolved.push(other),
        }
        resolved = real_path(&resolved).unwrap_or(resolved);
    }
    resolved
}

/// Windows gives it in a form that other programs may refuse. `dunce` undoes that, but not on a network drive.
fn real_path(path: &Path) -> Option<PathBuf> {
    let real = dunce::canonicalize(path).ok()?;
    let on_network = real.to_str().and_then(|text| text.strip_prefix(r"\\?\UNC\"));
    Some(on_network.map(|share| format!(r"\\{share}").into()).unwrap_or(real))
}

/// A path without its detours: `lib/x.cgm` for `app/../lib/x.cgm`. One that leaves a linked folder
/// by `..` leads elsewhere than it reads, and so stays as it is.
pub fn tidy(path: &Path) -> PathBuf {
    let has_detour = path.components().any(|component| component == Component::ParentDir);
    let folder_of = |path: &Path| identity(&path.with_file_name("."));
    let short = path_clean::clean(path);
    if has_detour && folder_of(&short) == folder_of(path) { short } else { path.into() }
}

/// A path as messages, results and models have it: with `/` on every system.
pub fn shown(path: &Path) -> String {
    path.to_string_lossy().replace(MAIN_SEPARATOR, "/")
}

/// Whether it ends with `.cgm`.
pub fn is_model(path: &Path) -> bool {
    has_extension(path, &["cgm"])
}

/// Whether it ends with `.csv` or `.tsv`.
pub fn is_table(path: &Path) -> bool {
    has_extension(path, &["csv", "tsv"])
}

impl std::fmt::Display for TablePath<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self.part {
            Some(part) => write!(formatter, "{}#{part}", self.file),
            None => formatter.write_str(self.file),
        }
    }
}

/// Whether it is named as a spreadsheet's own file.
pub fn is_workbook(path: &Path) -> bool {
    has_extension(path, &WORKBOOK_ENDINGS)
}

/// Whether it has one of these extensions, in any case.
pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    let own = path.extension().unwrap_or_default();
    extensions.iter().any(|extension| own.eq_ignore_ascii_case(extension))
}

/// Whether two names are one where case does not count, as on Windows and macOS.
pub fn is_same_but_for_case(one: &str, other: &str) -> bool {
    one.to_lowercase() == other.to_lowercase()
}

/// The `.cgm` files under a folder, in order of name. It honours `.gitignore`, and follows no
/// link to a folder, so a loop of links does no harm.
pub fn models_in(folder: &Path) -> impl Iterator<Item = Result<PathBuf, Diagnostic>> + use<> {
    let walk =
        ignore::WalkBuilder::new(folder).require_git(false).sort_by_file_name(Ord::cmp).build();
    walk.filter_map(|entry| match entry.map(ignore::DirEntry::into_path) {
        Ok(path) => (is_model(&path) && path.is_file()).then_some(Ok(path)),
        Err(error) => error
            .is_io()
            .then(|| Err(Diagnostic::new(Code::Unreadable, format!("cannot read {error}")))),
    })
}
