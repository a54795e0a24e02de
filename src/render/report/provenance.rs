//! What an auditor asks: which files and options gave the result, and what casts doubt on it.

use super::Report;
use super::vocabulary::items;
use crate::diagnostic::{Code, Diagnostic};
use crate::render::{Align, Blocks, Look, Table, Text, Tone, faint};
use crate::source::{Standing, UsedFile};
use crate::words::{abridged, counted};

/// The warnings that say nothing about a result.
const OF_STYLE: [Code; 5] = [
    Code::LegacyEncoding,
    Code::Shadowing,
    Code::Unused,
    Code::RepeatedRelation,
    Code::UnportablePath,
];

impl Report<'_> {
    /// The scenarios that are left out, and the model's warnings: a reader never sees the terminal.
    pub fn doubts(&self) -> Blocks {
        let model = self.model();
        let worded = |warning: &Diagnostic| match warning.span() {
            Some(span) => format!("{} ({})", warning.message, model.sources.place(span)),
            None => warning.message.clone(),
        };
        let warnings = self.dossier.warnings.iter().filter(|it| !OF_STYLE.contains(&it.code));
        let warnings = Vec::from_iter(warnings.map(worded));
        let mut notes = self.dossier.lineup.remarks(model, "--since");
        if !warnings.is_empty() {
            let count = counted(warnings.len(), "warning");
            let listed = abridged(&warnings, 5);
            notes
                .push(format!("The model has {count}, which may bear on these results: {listed}."));
        }
        let mut blocks = Blocks::default();
        for note in notes {
            blocks.line(Tone::Doubt.text(note));
        }
        blocks
    }

    /// The files, their commit, the options and the program.
    pub fn provenance(&self) -> Blocks {
        let provenance = &self.dossier.provenance;
        let is_as_committed = provenance.files.iter().all(|it| it.standing == Some(Standing::Same));
        let commit = match &provenance.commit {
            Some(id) if is_as_committed => {
                Text::from(id) + faint("The files are as in this commit.").below()
            }
            Some(id) => {
                Text::from(id) + Tone::Doubt.text("The files differ from this commit.").below()
            }
            None => faint("None was found."),
        };
        let options = items(&self.dossier.options, usize::MAX);
        let mut table = Table { look: Look::Records, ..Table::new(&[Align::Left]) };
        table.row([Text::from("Files"), provenance.files.iter().map(file).collect()]);
        table.row(["Git commit".into(), commit]);
        table.row(["Options".into(), if options.0.is_empty() { faint("None") } else { options }]);
        table.row(["Program", concat!("cgm ", env!("CARGO_PKG_VERSION"))]);
        let mut blocks = Blocks::default();
        blocks.table(table);
        blocks
    }
}

fn file(UsedFile { name, standing }: &UsedFile) -> Text {
    let remark = match standing {
        Some(Standing::Changed) => " (changed since the commit)",
        Some(Standing::Missing) => " (not in the commit)",
        Some(Standing::Same) | None => "",
    };
    Text::from(name).below() + Tone::Doubt.text(remark)
}

/// Empty lines for those who accept the decision.
pub fn signatures() -> Blocks {
    let mut table = Table::with_head(&[Align::Left], ["Role", "Name", "Date", "Signature"]);
    for role in ["Prepared by", "Approved by"] {
        table.row([role, "", "", ""]);
    }
    let mut blocks = Blocks::default();
    blocks.heading("Sign-off").table(table);
    blocks
}
