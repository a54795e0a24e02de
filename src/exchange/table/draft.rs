//! The model as it is being written, with what the user must be told or asked.

use std::collections::BTreeSet;

use super::hints;
use super::survey::mentioned;
use crate::diagnostic::Diagnostic;
use crate::exchange::importer::Imported;
use crate::exchange::{Names, comment};
use crate::model::Predefined;
use crate::source::{Source, TablePath};
use crate::syntax::spelling::{quoted, written};
use crate::table::Table;
use crate::words::abridged;

const ADVICE: &str = "A first model of a table, which is read again on every check. The use of \
    each column is a guess: change what is wrong.";
const HOW_TO_ANSWER: &str =
    "To answer yes, find the line in the model, and remove the `//` before it.";

/// The parts of a model, each as its lines so far. The loop over the rows calls each `item`.
#[derive(Default)]
pub struct Draft {
    file: String,
    /// The string that names the table.
    path: String,
    pub names: Names,
    used: BTreeSet<String>,
    pub notes: Vec<String>,
    questions: Vec<String>,
    pub declarations: String,
    /// The conditions of the `where`, and those that could be added to it.
    pub filter: Vec<String>,
    pub filter_questions: String,
    /// Whether that leaves out items, or may, so that a list can name one that is no task.
    pub drops_items: bool,
    pub block: String,
    pub ending: String,
}

/// How the model speaks of a row's item.
pub struct Item {
    pub name: String,
    /// The cells in the name.
    pub cells: Vec<String>,
    pub title: String,
}

impl Draft {
    /// An empty model for a table in the file at a path.
    pub fn new(source: &Source, file: &str) -> Self {
        let names = Names::without(
            Predefined::ALL.map(|(_, name, _)| name).into_iter().chain(["item", "q", "unit"]),
        );
        let mut draft = Self { file: file.into(), names, ..Self::default() };
        draft.path = draft.path_of(source);
        draft
    }

    /// The string that names a table of the same file.
    pub fn path_of(&self, source: &Source) -> String {
        let part = source.sheet.as_ref().map(|sheet| &*sheet.name);
        quoted(&TablePath { file: &self.file, part }.to_string())
    }

    /// The row's cell in a column, which the model then counts as used.
    pub fn cell(&mut self, heading: &str) -> String {
        self.used.insert(heading.into());
        cell_of("item", heading)
    }

    /// Whether some line reads a column.
    pub fn uses(&self, heading: &str) -> bool {
        self.used.contains(heading)
    }

    pub fn used_headings(&self) -> Vec<String> {
        self.used.iter().cloned().collect()
    }

    /// Declares an attribute for a column, and gives its name. `sort` is empty, or `: text`.
    pub fn attribute(&mut self, heading: &str, sort: &str) -> String {
        let name = self.names.unique(&hints::attribute_name(heading));
        self.declarations +=
            &format!("attribute {name}{sort} {};\n", quoted(hints::own_name(heading)));
        name
    }

    /// Asks a question, and gives it as a comment, with the lines that would each say yes. Without any, it asks nothing.
    pub fn ask(&mut self, question: &str, lines: &[String]) -> String {
        if lines.is_empty() {
            return String::new();
        }
        let text = comment("//", [question].into_iter());
        self.questions.push(question.into());
        self.questions.extend(lines.iter().map(|line| format!("    {line}")));
        lines.iter().fold(text, |text, line| format!("{text}// {line}\n"))
    }

    fn head(&self) -> String {
        let word = if self.filter.is_empty() { "" } else { "where" };
        format!(
            "for item in {} {word} {}\n{}",
            self.path,
            self.filter.join(" and "),
            self.filter_questions
        )
    }

    /// The model, with the notes and then the questions.
    pub fn finish(mut self, table: &Table) -> Result<Imported, Diagnostic> {
        let headings = table.columns().map(|column| table.heading(column));
        let unused =
            abridged(headings.filter(|it| !it.is_empty() && !self.uses(it)).map(mentioned), 30);
        if !unused.is_empty() {
            self.notes.push(format!("Columns that are not used: {unused}."));
        }
        let sentences = [ADVICE].into_iter().chain(self.notes.iter().map(String::as_str));
        let remarks = comment("//", sentences);
        let text = format!(
            "{remarks}\n{}\n{}{{\n{}}}\n\n{}",
            self.declarations,
            self.head(),
            self.block,
            self.ending
        );
        if !self.questions.is_empty() {
            self.notes.extend(self.questions.into_iter().chain([HOW_TO_ANSWER.into()]));
        }
        Imported::new(&text, self.notes)
    }
}

/// `row.Cost`, or `row[""]` for a column without a heading.
pub fn cell_of(row: &str, heading: &str) -> String {
    if heading.is_empty() { format!("{row}[\"\"]") } else { format!("{row}.{}", written(heading)) }
}
