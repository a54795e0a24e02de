//! A diff for a pull request. Every text passes through [`markdown`], or stands in a block of code.

use super::optimum::Score;
use super::{Piece, Report, UNCHANGED};
use crate::model::ScenarioId;
use crate::reason::Change;
use crate::report::markup::{markdown, markdown_table};
use crate::report::style::safe;
use crate::words::capitalized;

impl Report<'_> {
    /// It starts with the model's name and ends with an empty line, so that several can follow one another.
    pub fn markdown(&self) -> String {
        let new = self.new_subject();
        let mut title = new.sources.root().name.clone();
        if new.setting.scenario != ScenarioId::TOP_LEVEL {
            title +=
                &format!(", scenario {}", new.setting.model.scenarios[new.setting.scenario].name);
        }
        let mut blocks = vec![format!("### {}", markdown(&title))];
        blocks.extend(self.notes.iter().map(|note| markdown(note)));
        let sections = if self.is_unchanged() {
            blocks.push(format!("{}.", capitalized(UNCHANGED)));
            self.conflict().into_iter().chain(self.rewordings()).collect()
        } else {
            self.sections()
        };
        for section in sections {
            blocks.push(format!("**{}**", markdown(&section.heading)));
            let is_one_list =
                |a: &Piece, b: &Piece| matches!([a, b], [Piece::Moves(_), Piece::Moves(_)]);
            for pieces in section.pieces.chunk_by(is_one_list) {
                blocks.push(Vec::from_iter(pieces.iter().map(block)).join("\n"));
            }
        }
        blocks.join("\n\n") + "\n\n"
    }
}

fn block(piece: &Piece) -> String {
    match piece {
        Piece::Line(line) => paragraph(line),
        Piece::Remark(line) => format!("*{}*", markdown(line)),
        Piece::Series(line, items) => paragraph(&format!("{line} {}", items.join(", "))),
        Piece::List(lines) => {
            Vec::from_iter(lines.iter().map(|line| format!("- {}", paragraph(line)))).join("\n")
        }
        Piece::Scores(scores) => table(scores),
        Piece::Moves(moves) => {
            let way = moves.first().map_or("", |first| first.way.word());
            let lines = moves.iter().map(|one| format!("- {way}: {}", markdown(&one.text)));
            Vec::from_iter(lines).join("\n")
        }
        Piece::Changes(changes) => code(changes),
    }
}

/// A text at the start of a line, where "- a" or "1. a" would begin a list.
fn paragraph(text: &str) -> String {
    let mut line = markdown(text.trim_start());
    let after_digits = line.find(|c: char| !c.is_ascii_digit()).unwrap_or(line.len());
    if line[after_digits..].starts_with(['-', '+', '.', ')']) {
        line.insert(after_digits, '\\');
    }
    line
}

fn table(scores: &[Score]) -> String {
    let mut rows = vec![["Objective", "Before", "After", "Change"].map(String::from).to_vec()];
    for score in scores {
        let name = markdown(&score.name);
        rows.push(vec![name, score.before.to_string(), score.after.to_string(), score.change()]);
    }
    markdown_table(&rows).trim_end().to_owned()
}

/// Each line starts with a sign, so none can close the block.
fn code(changes: &[Change]) -> String {
    let mut text = "```diff\n".to_owned();
    for Change { old, new, .. } in changes {
        text.extend(old.iter().map(|old| format!("- {}\n", safe(old))));
        text.extend(new.iter().map(|new| format!("+ {}\n", safe(new))));
    }
    text + "```"
}
