//! The two forms of a text for an editor.

use crate::render::markdown;
use crate::syntax::characters::safe;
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
            Self::Markdown => markdown::escaped(text),
            Self::Plain => safe(&text.replace('\n', " ")).into_owned(),
        }
    }

    /// A user's text, in bold where there is bold.
    pub fn strong(self, text: &str) -> String {
        match self {
            Self::Markdown => format!("**{}**", self.text(text)),
            Self::Plain => self.text(text),
        }
    }

    /// A piece of a model, as a block that an editor may colour.
    pub fn code(self, code: &str) -> String {
        match self {
            Self::Markdown => markdown::code(code),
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
