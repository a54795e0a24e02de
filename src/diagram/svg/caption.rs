//! The caption, in as many columns as the picture has room for.

use maud::html;

use super::Block;
use super::pieces::text_line;
use crate::diagram::{Caption, Line, Style};

const COLUMN_GAP: i32 = 32;

/// Lines of one kind.
struct Part<'a> {
    class: &'static str,
    /// As in the style sheet.
    font_size: i32,
    lines: &'a [Line],
}

impl Part<'_> {
    fn width(&self, line: &Line) -> i32 {
        (line.room() * f64::from(self.font_size) / line.style.size()).ceil() as i32
    }

    fn column_width(&self) -> i32 {
        self.lines.iter().map(|line| self.width(line)).max().unwrap_or(0)
    }

    /// The left of each column. Lines that all fit in one row take only their own room.
    fn columns(&self, width: i32) -> Vec<i32> {
        let mut lefts = vec![0];
        for (index, line) in self.lines.iter().enumerate() {
            lefts.push(lefts[index] + self.width(line) + COLUMN_GAP);
        }
        if lefts.pop() <= Some(width + COLUMN_GAP) {
            return lefts;
        }
        let pitch = self.column_width() + COLUMN_GAP;
        let count = ((width + COLUMN_GAP) / pitch).max(1);
        (0..count).map(|column| column * pitch).collect()
    }
}

fn parts<'a>(caption: &'a Caption, headline: &'a [Line]) -> [Part<'a>; 4] {
    [
        Part { class: "headline", font_size: 20, lines: headline },
        Part { class: "scores", font_size: 16, lines: &caption.scores },
        Part { class: "rules", font_size: 13, lines: &caption.rules },
        Part { class: "notes", font_size: 12, lines: &caption.notes },
    ]
}

pub fn least_width(caption: &Caption) -> i32 {
    let headline = [Line::new(Style::Name, &*caption.headline)];
    parts(caption, &headline).iter().map(Part::column_width).max().unwrap_or(0)
}

pub fn draw(caption: &Caption, width: i32) -> Block {
    let headline = [Line::new(Style::Name, &*caption.headline)];
    let mut height = 0;
    let mut next_baseline = |part: &Part| {
        height += part.font_size + 6;
        f64::from(height - 6)
    };
    let markup = html! {
        @for part in parts(caption, &headline).iter().filter(|part| !part.lines.is_empty()) {
            @let columns = part.columns(width);
            g class=(part.class) {
                @for row in part.lines.chunks(columns.len()) {
                    @let y = next_baseline(part);
                    @for (line, &left) in row.iter().zip(&columns) { (text_line(line, left, y)) }
                }
            }
        }
    };
    Block { markup, height }
}
