//! Diagnostics as GitHub Actions' workflow commands, which annotate a pull request.

use std::path::{MAIN_SEPARATOR, Path};

use super::json::Message;
use super::style::safe;
use crate::diagnostic::Diagnostic;
use crate::source::{Sources, identity, tidy};

/// One line for each diagnostic. `file` is the place of those that have none.
pub fn render(sources: &Sources, file: &str, diagnostics: &[Diagnostic]) -> String {
    let data = |text: &str| {
        text.split('\n').map(|line| safe(line).replace('%', "%25")).collect::<Vec<_>>().join("%0A")
    };
    let lines = super::shown(diagnostics).0.into_iter().map(|diagnostic| {
        let Message { severity, code, message, file, line, column } =
            Message::new(sources, file, diagnostic);
        let file = data(&in_repository(&file)).replace(':', "%3A").replace(',', "%2C");
        let related = diagnostic.labels.iter().filter(|label| !label.message.is_empty());
        let related = related
            .take(20)
            .map(|label| format!("{}: {}", sources.place(label.span), label.message));
        let text: Vec<String> = [message]
            .into_iter()
            .chain(related)
            .chain(diagnostic.notes.iter().map(ToString::to_string))
            .collect();
        format!(
            "::{severity} file={file},line={line},col={column},title={code}::{}\n",
            data(&text.join("\n"))
        )
    });
    lines.collect()
}

/// A file as GitHub knows it: from the top of the checkout, without links or `..`, and with `/`.
fn in_repository(file: &str) -> String {
    let top = std::env::var_os("GITHUB_WORKSPACE").unwrap_or(".".into());
    let file = Path::new(file);
    let real = identity(file);
    let path = match real.strip_prefix(identity(top.as_ref())) {
        Ok(inside) if real.is_file() => inside.into(),
        _ => tidy(file),
    };
    path.to_string_lossy().replace(MAIN_SEPARATOR, "/")
}
