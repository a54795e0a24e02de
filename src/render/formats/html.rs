//! Blocks as HTML, and what all markup needs beyond the escaping that `maud` does.

use maud::{Markup, PreEscaped, html};
use serde_json::Value;

use crate::render::{Block, Blocks, Table, Text, Tone};
use crate::syntax::characters::{is_unsafe, safe};
use crate::words::{clipped, grouped};

/// The most characters that a link shows of its address.
const LONGEST_LINK: usize = 60;

/// The markup of some blocks. A text's class is its tone.
pub fn write(blocks: &Blocks) -> Markup {
    html! {
        @for block in &blocks.0 {
            @match block {
                Block::Title(words) => h1 { (words) },
                Block::Heading(words) => h3 { (words) },
                Block::Line(text) | Block::Detail(text) => p { (text) },
                Block::Gap => {},
                Block::List(items) => ul { @for item in items { li { (item) } } },
                Block::Series(series) => p { (series.words()) },
                Block::Table(rows) => (table(rows)),
                Block::Figure(lines) | Block::Patch(lines) => {
                    pre { @for line in lines { (line) "\n" } }
                },
                Block::Rest(count) => (not_listed(*count)),
            }
            "\n"
        }
    }
}

/// The remark under a list or a table that is cut; nothing if it is whole.
pub fn not_listed(count: usize) -> Markup {
    html! { @if count > 0 { p.hint { (grouped(count)) " more are not listed." } } }
}

fn table(table: &Table) -> Markup {
    let (head, body) = table.rows.split_at(usize::from(table.has_head));
    html! {
        table.comparison[table.stands_alone] {
            thead { @for row in head { tr { @for cell in &row.cells { th { (cell.words()) } } } } }
            @for part in body.split(|row| row.cells.is_empty()) {
                tbody { @for row in part { (body_row(&row.all_cells())) "\n" } }
            }
        }
    }
}

fn body_row(cells: &[Text]) -> Markup {
    html! {
        tr {
            th { (cells[0].words()) }
            @for cell in &cells[1..] { td class=[cell.tone().class()] { (cell.words()) } }
        }
    }
}

impl Tone {
    /// The class that colours it.
    pub fn class(self) -> Option<&'static str> {
        match self {
            Self::Plain => None,
            Self::Faint => Some("hint"),
            Self::Good => Some("good"),
            Self::Bad => Some("bad"),
            Self::Doubt => Some("doubt"),
        }
    }
}

impl maud::Render for Text {
    fn render(&self) -> Markup {
        html! {
            @for run in &self.0 {
                @let words = html! { @if run.is_bold { b { (run.words) } } @else { (run.words) } };
                @match run.tone.class() {
                    Some(class) => span class=(class) { (words) },
                    None => (words),
                }
            }
        }
    }
}

/// The text of some markup, in which no character acts on a terminal or on the text around it.
pub fn finished(markup: Markup) -> String {
    safe_lines(&markup.0)
}

fn safe_lines(text: &str) -> String {
    Vec::from_iter(text.split('\n').map(safe)).join("\n")
}

/// Data for a page's script, which shows its strings as they are. So what would act on the text around them is spelt out.
pub fn page_data(data: &impl serde::Serialize) -> Value {
    let mut data = serde_json::to_value(data).expect("it is plain data");
    let mut pending = vec![&mut data];
    while let Some(value) = pending.pop() {
        match value {
            Value::String(text) if text.contains(is_unsafe) => *text = safe_lines(text),
            Value::Array(items) => pending.extend(items),
            Value::Object(fields) => pending.extend(fields.values_mut()),
            _ => {}
        }
    }
    data
}

/// Such data, to stand inside an element. Escaped within its strings, a text is neither markup nor an entity.
pub fn embedded_json(data: &impl serde::Serialize) -> Markup {
    let mut json = serde_json::to_string(data).expect("it is plain data");
    // Most data has nothing to spell out, and is spared the tree of values.
    if json.contains('\\') || safe(&json).len() > json.len() {
        json = page_data(data).to_string();
    }
    PreEscaped(json.replace('<', "\\u003c").replace('>', "\\u003e").replace('&', "\\u0026"))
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

/// A link if the text is an address, and else the text.
pub fn linked(text: &str) -> Markup {
    let address = text.trim_matches(' ');
    html! {
        @if is_address(text) {
            a href=(address) rel="noopener noreferrer" { (clipped(address, LONGEST_LINK)) }
        } @else {
            (text)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_whole_web_address_is_a_link() {
        assert_eq!(
            linked(" HTTP://example.org/é?a=1&b=@2 ").0,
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
            assert_eq!(linked(text).0, html! { (text) }.0);
        }
    }
}
