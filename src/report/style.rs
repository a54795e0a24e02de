//! Text for a terminal: colour, columns, and users' text made harmless.

use std::borrow::Cow;
use std::fmt::Display;

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

use crate::syntax::characters::is_direction_override;

/// The columns that wrapped text may fill.
pub const WIDTH: usize = 98;

/// For most text.
pub const PLAIN: Style = Style::new();
/// For headings and what was asked about.
pub const BOLD: Style = Style::new().bold();
/// For what a reader may skip.
pub const DIM: Style = Style::new().dimmed();
/// For a success, and what is satisfied.
pub const GOOD: Style = AnsiColor::Green.on_default();
/// For a failure, and what is denied.
pub const BAD: Style = AnsiColor::Red.on_default();
/// For what is not proved.
pub const DOUBT: Style = AnsiColor::Yellow.on_default();

/// Whether a character would act on a terminal instead of showing, or is not allowed in XML.
pub fn is_unsafe(c: char) -> bool {
    c.is_control() || is_direction_override(c) || matches!(c, '\u{FFFE}' | '\u{FFFF}')
}

/// The text with such characters spelt out.
pub fn safe(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unsafe) {
        return text.into();
    }
    text.chars()
        .map(|c| if is_unsafe(c) { c.escape_default().to_string() } else { c.into() })
        .collect()
}

/// Lines under construction. All text passes through [`safe`]; the stream drops the colour if need be.
#[derive(Default)]
pub struct Page(String);

impl Page {
    /// Adds text in a style to the current line.
    pub fn put(&mut self, style: Style, text: impl Display) -> &mut Self {
        self.0 += &format!("{style}{}{style:#}", safe(&text.to_string()));
        self
    }

    /// Adds plain text to the current line.
    pub fn text(&mut self, text: impl Display) -> &mut Self {
        self.put(PLAIN, text)
    }

    /// Ends the current line, without the spaces at its end.
    pub fn end(&mut self) -> &mut Self {
        self.0.truncate(self.0.trim_end_matches(' ').len());
        self.0.push('\n');
        self
    }

    /// Adds plain text, and ends the line.
    pub fn line(&mut self, text: impl Display) -> &mut Self {
        self.text(text).end()
    }

    /// A blank line, then a title.
    pub fn heading(&mut self, title: impl Display) -> &mut Self {
        self.end().put(BOLD, title).end()
    }

    /// Adds a green ✓ or a red ✗.
    pub fn tick(&mut self, satisfied: bool) -> &mut Self {
        self.put(if satisfied { GOOD } else { BAD }, super::tick(satisfied))
    }

    /// Indented rows, the first column aligned left and the others right.
    pub fn table(&mut self, rows: &[(Style, Vec<String>)]) -> &mut Self {
        let columns = rows.iter().map(|(_, cells)| cells.len()).max().unwrap_or(0);
        let width = |column: usize| {
            // A remark across the table must not push its columns apart.
            rows.iter()
                .filter(|(_, cells)| cells.len() > 1 || columns == 1)
                .filter_map(|(_, cells)| cells.get(column))
                .map(|cell| safe(cell).width())
                .max()
        };
        let widths: Vec<usize> = (0..).map_while(width).collect();
        for (style, cells) in rows {
            let cells = cells
                .iter()
                .zip(&widths)
                .enumerate()
                .map(|(column, (cell, &width))| padded(cell, width, column == 0));
            self.text("  ").put(*style, cells.collect::<Vec<_>>().join("  ").trim_end()).end();
        }
        self
    }

    /// Indented items, joined by commas and wrapped.
    pub fn flow(&mut self, items: impl IntoIterator<Item = impl Display>) -> &mut Self {
        let mut line = String::new();
        for item in items.into_iter().map(|item| item.to_string()) {
            if !line.is_empty() && line.width() + item.width() + 3 > WIDTH {
                self.line(format!("  {},", std::mem::take(&mut line)));
            }
            line += &format!("{}{item}", if line.is_empty() { "" } else { ", " });
        }
        if line.is_empty() { self } else { self.line(format!("  {line}")) }
    }

    /// Takes all that is written so far, and leaves the page empty.
    pub fn finish(&mut self) -> String {
        std::mem::take(&mut self.0)
    }
}

/// A text filled with spaces to so many columns of a terminal, aligned left or else right.
pub fn padded(text: &str, width: usize, left: bool) -> String {
    let spaces = " ".repeat(width.saturating_sub(safe(text).width()));
    if left { format!("{text}{spaces}") } else { format!("{spaces}{text}") }
}

/// The first `most` items, then one that counts the rest.
pub fn first(items: impl IntoIterator<Item = impl Display>, most: usize) -> Vec<String> {
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items.by_ref().take(most).map(|item| item.to_string()).collect();
    shown.extend(rest(items.count()));
    shown
}

/// The line that stands for so many items left out; `None` for none.
pub fn rest(count: usize) -> Option<String> {
    (count > 0).then(|| format!("… and {} more (--full shows all)", crate::words::grouped(count)))
}
