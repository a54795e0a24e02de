//! Users' text as text in SVG, HTML and Markdown.

use serde_json::Value;

use super::style::{is_unsafe, safe};
use crate::syntax::spelling::unquoted;
use crate::words::clipped;

/// The most characters that a link shows of its address.
const LONGEST_LINK: usize = 60;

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

/// Data for a page's script, which shows its strings as they are. So what would act on the text around them is spelt out.
pub fn page_data(data: &impl serde::Serialize) -> Value {
    let mut data = serde_json::to_value(data).expect("it is plain data");
    let mut pending = vec![&mut data];
    while let Some(value) = pending.pop() {
        match value {
            Value::String(text) if text.contains(is_unsafe) => {
                *text = Vec::from_iter(text.split('\n').map(safe)).join("\n");
            }
            Value::Array(items) => pending.extend(items),
            Value::Object(fields) => pending.extend(fields.values_mut()),
            _ => {}
        }
    }
    data
}

/// The same to stand inside an element. Escaped within its strings, a text is neither markup nor an entity.
pub fn embedded_json(data: &impl serde::Serialize) -> String {
    let json = page_data(data).to_string();
    json.replace('<', "\\u003c").replace('>', "\\u003e").replace('&', "\\u0026")
}

/// Whether a text is one `http` or `https` address, and nothing more.
///
/// One with a user's name before its host is not, since that can pass for another host.
pub fn is_address(text: &str) -> bool {
    let text = text.trim_matches(' ');
    let Some((scheme, rest)) = text.split_once("://") else { return false };
    let host = rest.split(['/', '?', '#']).next().unwrap_or_default();
    let is_plain = |c: char| c.is_alphanumeric() || c.is_ascii_graphic() && !"\"'`<>\\".contains(c);
    ["http", "https"].iter().any(|known| scheme.eq_ignore_ascii_case(known))
        && host.starts_with(|c: char| c.is_alphanumeric() || c == '[')
        && !host.contains('@')
        && text.chars().all(is_plain)
}

/// For an HTML element's content: a link if the text is an address, and else the text.
pub fn linked(text: &str) -> String {
    if !is_address(text) {
        return xml(text);
    }
    let address = text.trim_matches(' ');
    let shown = xml(&clipped(address, LONGEST_LINK));
    format!("<a href=\"{}\" rel=\"noopener noreferrer\">{shown}</a>", xml(address))
}

/// For running text: it makes no link, image, emphasis or tag, and mentions nobody.
pub fn markdown(text: &str) -> String {
    let text = safe(&text.replace('\n', " ")).into_owned();
    let mut written = String::new();
    for piece in text.split_inclusive(|c| !is_in_reference(c)) {
        let word = piece.trim_end_matches(|c| !is_in_reference(c)).trim_end_matches(['.', ':']);
        if is_reference(word) {
            written += &format!("`{word}`{}", backslashed(&piece[word.len()..]));
        } else {
            written += &backslashed(piece);
        }
    }
    // A colon before a space starts nothing, and reads better bare.
    written.replace("\\: ", ": ")
}

fn backslashed(text: &str) -> String {
    let is_active = |c: char| "\\`*_[]<>#|~&!:$@".contains(c);
    text.chars().flat_map(|c| is_active(c).then_some('\\').into_iter().chain([c])).collect()
}

fn is_in_reference(c: char) -> bool {
    c.is_alphanumeric() || "@#._-+/:".contains(c)
}

/// Whether GitHub would make a word a mention, a link or an emoji. It does so after it has read the
/// backslashes, so only a span of code stops it.
fn is_reference(word: &str) -> bool {
    let word = word.to_ascii_lowercase();
    let is_before_digit = |sign: &str| {
        word.split(sign).skip(1).any(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
    };
    // `Login@r2` is neither a mention nor an address.
    let has_mention = word.match_indices('@').any(|(at, _)| {
        !word[..at].ends_with(|c: char| c.is_ascii_alphanumeric()) || word[at..].contains('.')
    });
    let has_emoji =
        word.match_indices(':').any(|(at, _)| !word[..at].ends_with(char::is_alphanumeric));
    has_mention
        || has_emoji
        || is_before_digit("#")
        || is_before_digit("gh-")
        || word.contains("www.")
        || word.contains("://")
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markdown_mentions_nobody_and_links_nowhere() {
        let cases = [
            ("Ask @name, (@org/team).", "Ask `@name`, (`@org/team`)."),
            ("#12 a/b#3 GH-4: C# is fine", "`#12` `a/b#3` `GH-4`: C\\# is fine"),
            (
                "WWW.example.org. http://x a@example.org",
                "`WWW.example.org`. `http://x` `a@example.org`",
            ),
            ("`@a`|:smile:", "\\``@a`\\`\\|`:smile`\\:"),
            ("Login@r2 m.cgm:3", "Login\\@r2 m.cgm\\:3"),
        ];
        for (text, written) in cases {
            assert_eq!(markdown(text), written);
        }
    }

    #[test]
    fn only_a_whole_web_address_is_a_link() {
        assert_eq!(
            linked(" HTTP://example.org/é?a=1&b=@2 "),
            "<a href=\"HTTP://example.org/é?a=1&amp;b=@2\" rel=\"noopener noreferrer\">HTTP://example.org/é?a=1&amp;b=@2</a>"
        );
        let others = [
            "javascript://example.org/%0Aalert(1)",
            "data:text/html,https://example.org",
            "see https://example.org",
            "https://example.org/a b",
            "https://example.org/\"",
            "https://example.org/'",
            "https://example.org/\u{7}",
            "https://example.org/\u{202e}",
            "https://example.org@example.com",
            "https:///example.org",
            "https://",
            "//example.org",
        ];
        for text in others {
            assert_eq!(linked(text), xml(text));
        }
    }
}
