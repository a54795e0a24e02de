//! Diagnostics as GitHub Actions' workflow commands, which annotate a pull request.

use std::path::Path;

use crate::answer::document::Message;
use crate::answer::shown_diagnostics;
use crate::diagnostic::Diagnostic;
use crate::source::{Disk, Files, Sources, identity, shown, tidy};
use crate::syntax::characters::safe;

/// The most labels that an annotation lists.
const MOST_RELATED: usize = 20;

/// One line for each diagnostic. `file` is the place of those that have none.
pub fn render(sources: &Sources, file: &str, diagnostics: &[Diagnostic]) -> String {
    let (shown, _) = shown_diagnostics(diagnostics);
    shown.into_iter().map(|diagnostic| annotation(sources, file, diagnostic)).collect()
}

/// A text for the log, in which no line is a workflow command. GitHub takes `::` at the start of a
/// line for one, and `##[` anywhere. The text may have colour codes.
pub fn without_commands(text: &str) -> String {
    let inert = |line: &str| {
        let shown = anstream::adapter::strip_str(line).to_string();
        let line = line.replace("##[", "##\\[");
        if shown.trim_start().starts_with("::") { line.replacen(':', "\\:", 1) } else { line }
    };
    text.split_inclusive(['\n', '\r']).map(inert).collect()
}

fn annotation(sources: &Sources, file: &str, diagnostic: &Diagnostic) -> String {
    let Message { severity, code, message, file, line, column, .. } =
        Message::new(sources, file, diagnostic);
    // GitHub knows only the workbook, so the cell's place goes into the message.
    let in_sheet =
        diagnostic.span().and_then(|span| Some((span, sources[span.file].sheet.as_ref()?)));
    let (file, message) = match in_sheet {
        Some((span, sheet)) => (
            &file[..file.len() - sheet.name.len() - 1],
            format!("{}: {message}", sources.place(span)),
        ),
        None => (&*file, message),
    };
    let file = escaped(&in_repository(file)).replace(':', "%3A").replace(',', "%2C");
    let mut lines = vec![message];
    let related = diagnostic.labels.iter().filter(|label| !label.message.is_empty());
    for label in related.take(MOST_RELATED) {
        lines.push(format!("{}: {}", sources.place(label.span), label.message));
    }
    lines.extend(diagnostic.notes.iter().map(ToString::to_string));
    let text = escaped(&lines.join("\n"));
    format!("::{severity} file={file},line={line},col={column},title={code}::{text}\n")
}

/// A text on one line, as a workflow command takes it.
fn escaped(text: &str) -> String {
    let lines = text.split('\n').map(|line| safe(line).replace('%', "%25"));
    lines.collect::<Vec<_>>().join("%0A")
}

/// A file as GitHub knows it: from the top of the checkout, without links or `..`, and with `/`.
fn in_repository(file: &str) -> String {
    let top = std::env::var_os("GITHUB_WORKSPACE").unwrap_or(".".into());
    let file = Path::new(file);
    let real = identity(file);
    let path = match real.strip_prefix(identity(top.as_ref())) {
        Ok(inside) if Disk.is_file(&real) => inside.into(),
        _ => tidy(file),
    };
    shown(&path)
}
