//! `cgm`'s diagnostics as the protocol's.

use cgm::diagnostic::{self, Code, FixKind, Label};
use tower_lsp::lsp_types::*;

use crate::view::View;

/// The most related places of one diagnostic.
const MOST_RELATED: usize = 200;

impl View<'_> {
    /// All that the checker and the solver have found so far.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let findings = self.analysis.findings(&self.revision.results);
        findings.iter().map(|found| self.diagnostic(found)).collect()
    }

    /// Its first label must be in this document.
    pub fn diagnostic(&self, found: &diagnostic::Diagnostic) -> Diagnostic {
        let others = found.labels[1..].iter().take(MOST_RELATED);
        let related: Vec<_> = others.filter_map(|label| self.related(label)).collect();
        let is_faded = matches!(found.code, Code::Dead | Code::Unused);
        Diagnostic {
            range: self.positions.range(found.labels[0].span),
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

/// The message, the first label, a guess at what was meant, and the notes, each on a line.
fn message(found: &diagnostic::Diagnostic) -> String {
    let guess = found.fixes.first().filter(|fix| fix.kind == FixKind::Guess);
    let mut lines = vec![found.message.clone(), found.labels[0].message.clone()];
    lines.extend(guess.map(|fix| fix.title.clone()));
    lines.extend(found.notes.iter().map(ToString::to_string));
    lines.retain(|line| !line.is_empty());
    lines.join("\n")
}
