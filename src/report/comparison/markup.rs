//! A comparison as Markdown for a pull request, and as HTML for the report and the editor.

use super::Comparison;
use super::matrix::{Cell, Row, Tone};
use crate::report::markup::{markdown, markdown_table, xml};
use crate::syntax::spelling::unquoted;
use crate::words::{counted, grouped};

/// The most rules of a conflict that are listed.
const MOST_RULES: usize = 20;

/// The rows of one wide table.
struct Table {
    head: Row,
    figures: Vec<Row>,
    elements: Vec<Row>,
    /// Sentences on what is left out, and on how to read it.
    footer: Vec<String>,
}

impl Comparison<'_> {
    /// One table with at most `most` totals and as many elements, then the notes.
    pub fn markdown(&self, most: usize) -> String {
        let table = self.table(most);
        let cells = |row: &Row| {
            let texts = row.cells.iter().map(|cell| &cell.text);
            Vec::from_iter([&row.caption].into_iter().chain(texts).map(|text| markdown(text)))
        };
        let rows = [&table.head].into_iter().chain(&table.figures).chain(&table.elements);
        let mut text = markdown_table(&Vec::from_iter(rows.map(cells)));
        for note in self.notes() {
            text += &format!("\n{}\n", markdown(&note.text));
            text += if note.rules.is_empty() { "" } else { "\n" };
            text.extend(listed(&note.rules).map(|rule| format!("- {}\n", markdown(&rule))));
        }
        text.extend(table.footer.iter().map(|line| format!("\n{}\n", markdown(line))));
        text
    }

    /// The same as a `table` of class `comparison`, and paragraphs. A cell's class is its tone.
    pub fn html(&self, most: usize) -> String {
        let table = self.table(most);
        let rows = |rows: &[Row]| String::from_iter(rows.iter().map(|row| html_row(row, "td")));
        let mut text = format!(
            "<table class=\"comparison\"><thead>{}</thead>\n<tbody>\n{}</tbody><tbody>\n{}</tbody></table>\n",
            html_row(&table.head, "th"),
            rows(&table.figures),
            rows(&table.elements)
        );
        for note in self.notes() {
            text += &format!("<p>{}</p>\n", xml(&note.text));
            if !note.rules.is_empty() {
                let items = listed(&note.rules).map(|rule| format!("<li>{}</li>", xml(&rule)));
                text += &format!("<ul>{}</ul>\n", String::from_iter(items));
            }
        }
        text.extend(
            table.footer.iter().map(|line| format!("<p class=\"hint\">{}</p>\n", xml(line))),
        );
        text
    }

    fn table(&self, most: usize) -> Table {
        let head = self.head();
        let differing = self.differing(0..self.columns.len());
        let mut footer = Vec::from_iter(self.agreement().map(String::from));
        for (count, noun) in [(head.totals.len(), "more total"), (differing.len(), "more element")]
        {
            if count > most {
                footer.push(format!("Not listed: {}.", counted(count - most, noun)));
            }
        }
        footer.extend(self.key().into_iter().map(String::from));
        Table {
            head: joined(head.headings),
            figures: head.results.into_iter().chain(head.totals.into_iter().take(most)).collect(),
            elements: differing.iter().take(most).map(|&row| self.element_row(row)).collect(),
            footer,
        }
    }
}

/// The scenarios and the values in one row, since a table has one head.
fn joined(headings: Vec<Row>) -> Row {
    let join = |scenarios: Row, values: Row| {
        let pairs = scenarios.cells.into_iter().zip(values.cells);
        let cells = pairs.map(|(a, b)| Cell { text: format!("{}: {}", a.text, b.text), ..a });
        Row { caption: values.caption, cells: cells.collect() }
    };
    headings.into_iter().reduce(join).unwrap_or(Row { caption: String::new(), cells: Vec::new() })
}

fn listed(rules: &[String]) -> impl Iterator<Item = String> {
    let more = (rules.len() > MOST_RULES)
        .then(|| format!("and {} more", grouped(rules.len() - MOST_RULES)));
    rules.iter().take(MOST_RULES).map(|rule| unquoted(rule)).chain(more)
}

fn html_row(row: &Row, tag: &str) -> String {
    let cell = |cell: &Cell| {
        let class = match cell.tone {
            Tone::Plain => "",
            Tone::Yes => " class=\"on\"",
            Tone::No => " class=\"off\"",
            Tone::Bad => " class=\"bad\"",
            Tone::Doubt => " class=\"doubt\"",
        };
        format!("<{tag}{class}>{}</{tag}>", xml(&cell.text))
    };
    format!(
        "<tr><th>{}</th>{}</tr>\n",
        xml(&row.caption),
        String::from_iter(row.cells.iter().map(cell))
    )
}
