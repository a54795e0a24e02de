//! `cgm`'s diagnostics as the protocol's.

use cgm::diagnostic::{self, Code, FixKind, Label};
use tower_lsp::lsp_types::*;

use crate::view::View;

/// The most related places of one diagnostic.
const MOST_RELATED: usize = 200;
/// The most labels in the message itself. The related places have them all.
const MOST_OWN_LABELS: usize = 5;

impl View<'_> {
    /// All that the checker and the solver have found so far.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let findings = self.analysis.findings(&self.revision.results);
        findings.iter().map(|found| self.diagnostic(found)).collect()
    }

    /// Its first label must be in this document.
    pub fn diagnostic(&self, found: &diagnostic::Diagnostic) -> Diagnostic {
        self.diagnostic_at(self.positions.range(found.labels[0].span), found)
    }

    /// `range` is that of its first label, in whichever file that is.
    pub fn diagnostic_at(&self, range: Range, found: &diagnostic::Diagnostic) -> Diagnostic {
        let others = found.labels[1..].iter().take(MOST_RELATED);
        let related: Vec<_> = others.filter_map(|label| self.related(label)).collect();
        let is_faded = matches!(found.code, Code::Dead | Code::Unused);
        Diagnostic {
            range,
            severity: Some(severity(found)),
            code: Some(NumberOrString::String(found.code.as_str().into())),
            source: Some("cgm".into()),
            message: message(found),
            related_information: (!related.is_empty()).then_some(related),
            tags: is_faded.then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..Diagnostic::default()
        }
    }

    fn related(&self, label: &Label) -> Option<DiagnosticRelatedInformation> {
        let message = if label.message.is_empty() { "here".into() } else { label.message.clone() };
        Some(DiagnosticRelatedInformation { location: self.location(label.span)?, message })
    }
}

fn severity(found: &diagnostic::Diagnostic) -> DiagnosticSeverity {
    if found.code == Code::Dead {
        DiagnosticSeverity::HINT
    } else if found.is_error() {
        DiagnosticSeverity::ERROR
    } else {
        DiagnosticSeverity::WARNING
    }
}

/// The message, the labels at its place, a guess at what was meant, and the notes, each on a line.
/// A line of a `for` may have a label for each of several rows.
fn message(found: &diagnostic::Diagnostic) -> String {
    let guess = found.fixes.first().filter(|fix| fix.kind == FixKind::Guess);
    let own = found.labels.iter().filter(|label| Some(label.span) == found.span());
    let mut lines = vec![found.message.clone()];
    lines.extend(own.take(MOST_OWN_LABELS).map(|label| label.message.clone()));
    lines.dedup();
    lines.extend(guess.map(|fix| fix.title.clone()));
    lines.extend(found.notes.iter().map(ToString::to_string));
    lines.retain(|line| !line.is_empty());
    lines.join("\n")
}
