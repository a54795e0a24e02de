//! Blocks as HTML, and what all markup needs beyond the escaping that `maud` does.

use maud::{Markup, PreEscaped, html};
use serde_json::Value;

use crate::model::NodeId;
use crate::render::blocks::{Run, not_listed};
use crate::render::{
    Align, Block, Blocks, Follows, Form, Look, Series, Table, TableRow, Text, Tone,
};
use crate::syntax::characters::{is_unsafe, safe};
use crate::words::{LEFT_TO_RIGHT_MARK, clipped, has_right_to_left};

/// The most characters that a link shows of its address.
const LONGEST_LINK: usize = 60;
/// So many columns fit a sheet of paper. `print.css` shrinks a table with more.
const FEW_COLUMNS: usize = 8;

/// The markup of some blocks. A text's class is its tone.
pub fn write(blocks: &Blocks) -> Markup {
    html! {
        @for block in &blocks.0 {
            @match block {
                Block::Title(words) => h1 { (words) },
                Block::Section(words) => h2 { (words) },
                Block::Heading(words) => h3 { (words) },
                Block::Line(text) | Block::Detail(text) => p { (text) },
                Block::Gap => {},
                Block::List(items) => ul { @for item in items { li { (item) } } },
                Block::Series(series) => p { (series) },
                Block::Table(rows) => (table(rows)),
                Block::Figure(lines) | Block::Patch(lines) => {
                    pre { @for line in lines { (line) "\n" } }
                },
                Block::Rest(count) => p.hint { (not_listed(*count)) },
            }
            "\n"
        }
    }
}

/// A table that is wider than its page scrolls, so the keyboard must reach it. In print it shrinks.
fn table(table: &Table) -> Markup {
    let (head, body) = table.rows.split_at(usize::from(table.has_head));
    let columns = table.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let class = match table.look {
        Look::Plain => table.stands_alone.then_some("comparison"),
        Look::Figures => Some("figures"),
        Look::Records => Some("records"),
        Look::Board => Some("records board"),
        Look::ScenariosFrom(_) => Some("elements"),
    };
    let is_number = |column| table.align(column) == Align::Right;
    let is_wide = columns > FEW_COLUMNS || table.look == Look::Board;
    let width = is_wide.then(|| format!("--columns: {columns}"));
    html! {
        div.table tabindex=[(table.look != Look::Figures).then_some(0)] style=[width] {
            table class=[class] {
                @for row in head {
                    thead { tr { @for (column, cell) in row.cells.iter().enumerate() {
                        @if cell.0.is_empty() { td {} } @else { th.number[is_number(column)] { (isolated(&cell.words())) } }
                    } } }
                }
                @for part in body.split(|row| row.cells.is_empty()) {
                    tbody { @for row in part { (body_row(table, row, columns)) "\n" } }
                }
            }
        }
    }
}

fn body_row(table: &Table, row: &TableRow, columns: usize) -> Markup {
    let is_remark = row.cells.len() == 1 && columns > 1;
    let is_stacked = matches!(table.look, Look::Records | Look::Board) && table.has_head;
    let label = |column: usize| is_stacked.then(|| table.rows[0].cells[column].words());
    let scenario = |column: usize| match table.look {
        Look::ScenariosFrom(first) => column.checked_sub(first),
        _ => None,
    };
    html! {
        tr {
            th colspan=[is_remark.then_some(columns)] { (row.cells[0]) }
            @for (column, cell) in row.cells.iter().enumerate().skip(1) {
                td class=[(table.align(column) == Align::Right).then_some("number")]
                    data-label=[label(column)] data-scenario=[scenario(column)] { (cell) }
            }
            @if !row.tail.is_empty() {
                td.tail { @for series in row.tail.iter().filter(|it| !it.items.is_empty()) { p { (series) } } }
            }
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
        // A bar has a line of its own.
        let needs_break = |position: usize| {
            position > 0
                && self.0[position].form == Form::Below
                && self.0[position - 1].form != Form::Bar
        };
        html! { @for (position, run) in self.0.iter().enumerate() { @if needs_break(position) { br; } (run) } }
    }
}

impl maud::Render for Series {
    fn render(&self) -> Markup {
        html! {
            (self.lead)
            @for (position, item) in self.items.iter().enumerate() {
                @if position > 0 { (self.joint) }
                (isolated(item))
            }
        }
    }
}

/// `picker.js` finds a run that follows the plan by its `data-` attribute.
impl maud::Render for Run {
    fn render(&self) -> Markup {
        let form = match self.form {
            Form::Inline => None,
            Form::Item => Some("item"),
            Form::Below => Some("below"),
            Form::Bar => Some("bar"),
        };
        let classes = [form, self.tone.class(), self.is_bold.then_some("bold")];
        let class = Vec::from_iter(classes.into_iter().flatten()).join(" ");
        let class = Some(&class).filter(|class| !class.is_empty());
        let words = linked(&self.words);
        let numbers =
            |nodes: &[NodeId]| Vec::from_iter(nodes.iter().map(|it| it.index().to_string()));
        html! {
            @match &self.follows {
                _ if self.form == Form::Bar => {
                    @let key = match &self.follows { Some(Follows::Key(key)) => Some(key), _ => None };
                    span class=[class] data-bar=[key] style={ "--used: " (self.words) } hidden[self.words.is_empty()] {}
                },
                Some(Follows::Key(key)) => span class=[class] data-text=(key) { (words) },
                Some(Follows::State(node)) => {
                    span class=(if self.tone == Tone::Good { "on" } else { "off" }) data-state=(node.index()) { (words) }
                },
                Some(Follows::Arrival { node, earlier, is_there }) => {
                    span class=[class] data-with=(node.index()) data-without=(numbers(earlier).join(" ")) hidden[!is_there] { (words) }
                },
                None if class.is_some() => span class=[class] { (words) },
                None => (words),
            }
            @if self.form == Form::Item { " " }
        }
    }
}

/// A text that keeps its own direction, and leaves that of its neighbours alone.
pub fn isolated(text: &str) -> Markup {
    let (title, figures) = text.rsplit_once(LEFT_TO_RIGHT_MARK).unwrap_or((text, ""));
    html! { @if has_right_to_left(text) { bdi { (title) } (figures) } @else { (text) } }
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
            (isolated(text))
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
            assert_eq!(linked(text).0, isolated(text).0);
        }
    }
}
