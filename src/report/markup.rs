//! Users' text as text in SVG, HTML and Markdown.

use super::style::safe;
use crate::syntax::spelling::unquoted;

/// The form of a text for an editor, which may not take Markdown.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Markup {
    #[default]
    Markdown,
    Plain,
}

impl Markup {
    /// A user's text on one line, where none of it counts as markup.
    pub fn text(self, text: &str) -> String {
        match self {
            Self::Markdown => markdown(text),
            Self::Plain => safe(&text.replace('\n', " ")).into_owned(),
        }
    }

    /// The same, in bold where there is bold.
    pub fn strong(self, text: &str) -> String {
        match self {
            Self::Markdown => format!("**{}**", self.text(text)),
            Self::Plain => self.text(text),
        }
    }

    /// A piece of a model, as a block that an editor may colour.
    pub fn code(self, code: &str) -> String {
        match self {
            Self::Markdown => markdown_code(code),
            Self::Plain => safe(code).into_owned(),
        }
    }

    /// A text of cgm's own, whose only markup is code in backticks.
    pub fn own(self, text: &str) -> String {
        match self {
            Self::Markdown => text.into(),
            Self::Plain => unquoted(text),
        }
    }
}

/// For an element's content, or an attribute in double quotes.
pub fn xml(text: &str) -> String {
    let mut escaped = String::new();
    for c in safe(&text.replace('\n', " ")).chars() {
        match c {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            '"' => escaped += "&quot;",
            _ => escaped.push(c),
        }
    }
    escaped
}

/// For running text: it makes no link, image, emphasis or tag.
pub fn markdown(text: &str) -> String {
    let is_active = |c: char| "\\`*_[]<>#|~&!:$@".contains(c);
    safe(&text.replace('\n', " "))
        .chars()
        .flat_map(|c| is_active(c).then_some('\\').into_iter().chain([c]))
        .collect()
}

/// A table whose cells are Markdown already. The first row is its head, and all but the first column align right.
pub fn markdown_table(rows: &[Vec<String>]) -> String {
    let line = |cells: &[String]| format!("| {} |\n", cells.join(" | "));
    let Some((head, body)) = rows.split_first() else { return String::new() };
    let rule = format!("|---|{}\n", "--:|".repeat(head.len() - 1));
    line(head) + &rule + &String::from_iter(body.iter().map(|cells| line(cells)))
}

/// A block of code, fenced by more backticks than it holds.
pub fn markdown_code(code: &str) -> String {
    let longest_run = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}cgm\n{}\n{fence}", safe(code))
}
