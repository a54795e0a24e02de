//! A diagnostic in the document, with its fixes.

use std::fmt;

use serde::Serialize;

use crate::syntax::characters::safe;

/// An error or a warning. It displays as `file:line:column: error[code]: message`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Message {
    /// `error` or `warning`.
    pub severity: &'static str,
    /// The stable code, such as `E0301`.
    pub code: &'static str,
    /// What is wrong.
    pub message: String,
    /// The file that it is about.
    pub file: String,
    /// Its line, from 1.
    pub line: usize,
    /// Its column in characters, from 1.
    pub column: usize,
    /// Advice on what to do.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub help: Vec<String>,
    /// Background.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    /// Alternative ways to mend it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub fixes: Vec<Fix>,
}

impl fmt::Display for Message {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { severity, code, message, file, line, column, .. } = self;
        out.write_str(&safe(&format!("{file}:{line}:{column}: {severity}[{code}]: {message}")))
    }
}

impl std::error::Error for Message {}

/// Edits that together mend a mistake.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Fix {
    /// What it does, in a few words.
    pub title: String,
    /// The edits, whose places are all in the text as it is now.
    pub edits: Vec<Edit>,
}

/// A replacement of the text from one place up to another. Lines, and columns in characters, count from 1.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Edit {
    /// The file to change.
    pub file: String,
    /// The line of the first character to replace.
    pub line: usize,
    /// The column of that character.
    pub column: usize,
    /// The line of the first character to keep.
    pub end_line: usize,
    /// The column of that character.
    pub end_column: usize,
    /// The new text.
    pub text: String,
}
