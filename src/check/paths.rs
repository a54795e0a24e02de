//! The path of an import or a table, which must lead to its file on every system.
//!
//! Windows takes `\` for `/`, and Windows and macOS take a name in any case. A model that relies on
//! either works on a laptop and fails in CI.

use std::path::{Path, PathBuf};

use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Files, Sources, Span, TablePath, is_same_but_for_case, shown, tidy};
use crate::syntax::spelling;

/// A string that names a file.
pub struct WrittenPath<'f> {
    files: &'f dyn Files,
    pub span: Span,
    /// With its quotes and escapes, but without the `#` of a workbook and what follows.
    token: String,
    /// What follows that `#`.
    pub part: Option<String>,
    /// The folder of the file that has the string.
    folder: PathBuf,
}

impl<'f> WrittenPath<'f> {
    pub fn at(files: &'f dyn Files, sources: &Sources, span: Span) -> Self {
        let folder = sources[span.file].path.as_deref().and_then(Path::parent);
        let folder = folder.unwrap_or(Path::new(""));
        let written = sources.text(span);
        let whole = spelling::string(written);
        let part = TablePath::new(&whole, |it| files.is_file(&folder.join(it))).part;
        let token = match part.and(TablePath::new(written, |_| false).part) {
            Some(rest) => format!("{}\"", &written[..written.len() - rest.len() - 1]),
            None => written.into(),
        };
        Self { files, span, token, part: part.map(String::from), folder: folder.into() }
    }

    /// Where it leads.
    pub fn path(&self) -> PathBuf {
        tidy(&self.folder.join(spelling::string(&self.token)))
    }

    /// The one error for a path that was copied from Windows, whose `\` start no escapes.
    pub fn error_of_backslashes(&self) -> Option<Diagnostic> {
        if self.is_well_escaped() || !self.token.contains('\\') {
            return None;
        }
        let error =
            Diagnostic::at(Code::BadLiteral, self.span, "a path is written with `/`, not `\\`");
        Some(self.with_fix(error, &self.with_slashes()))
    }

    /// Whether a diagnostic is about one of its `\`.
    pub fn has_bad_escape(&self, diagnostic: &Diagnostic) -> bool {
        diagnostic.code == Code::BadLiteral
            && diagnostic.span().is_some_and(|span| span.touches(self.span))
    }

    /// Adds to the error of a missing file the path that another system would have taken this for.
    pub fn with_guess(&self, error: Diagnostic) -> Diagnostic {
        if !matches!(error.code, Code::ImportMissing | Code::TableMissing) {
            return error;
        }
        match self.portable_form() {
            Some(meant) => error.fix_with_guess(&meant, self.span, self.with_part(&meant)),
            None => error,
        }
    }

    /// The warning for a path that led to a file, but would not on every system.
    pub fn unportable(&self, identity: &Path) -> Option<Diagnostic> {
        // This spares nearly every path a look into its folders.
        if shown(identity).ends_with(spelling::string(&self.token).trim_start_matches(['.', '/'])) {
            return None;
        }
        let portable = self.portable_form()?;
        let message = "this path leads to its file here, but would not on Linux";
        let warning = Diagnostic::at(Code::UnportablePath, self.span, message)
            .note("there, the case of a name counts, and only `/` parts folders");
        Some(self.with_fix(warning, &portable))
    }

    fn with_fix(&self, diagnostic: Diagnostic, path: &str) -> Diagnostic {
        diagnostic.fix(format!("write `{path}`"), self.span, self.with_part(path))
    }

    /// The string for another path to the same sheet.
    fn with_part(&self, path: &str) -> String {
        spelling::quoted(&TablePath { file: path, part: self.part.as_deref() }.to_string())
    }

    fn is_well_escaped(&self) -> bool {
        spelling::quoted(&spelling::string(&self.token)) == self.token
    }

    /// What it says, if each `\` was meant to part folders. So `data\new.csv` has no line break.
    fn with_slashes(&self) -> String {
        let text = self.token.trim_matches('"');
        let single = if self.is_well_escaped() { text.replace(r"\\", r"\") } else { text.into() };
        single.replace('\\', "/")
    }

    /// The path with `/` and in the case that the disk has, if that differs and leads to a file.
    fn portable_form(&self) -> Option<String> {
        let mut path = PathBuf::new();
        for part in Path::new(&self.with_slashes()) {
            path.push(as_listed(self.files, &self.folder.join(&path), &part.to_string_lossy()));
        }
        let written = spelling::string(&self.token);
        let differs = written.contains('\\') || Path::new(&written) != path;
        (differs && self.files.is_file(&self.folder.join(&path))).then(|| shown(&path))
    }
}

/// A name in the case in which a folder lists it, or else as it is.
fn as_listed(files: &dyn Files, folder: &Path, name: &str) -> String {
    let entries = files.entries(&folder.join("."));
    let listed = entries.iter().filter_map(|entry| entry.file_name()?.to_str());
    let alike: Vec<&str> = listed.filter(|other| is_same_but_for_case(other, name)).collect();
    match alike[..] {
        [only] => only.into(),
        _ => name.into(),
    }
}
