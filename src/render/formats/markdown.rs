//! Blocks as Markdown, for a pull request.

use crate::render::blocks::{not_listed, rest};
use crate::render::{Align, Block, Blocks, Table, Text, Tone};
use crate::syntax::characters::safe;

/// The text of some blocks. It ends with an empty line, so that several can follow one another.
pub fn write(blocks: &Blocks) -> String {
    let written = blocks.0.iter().map(block).filter(|text| !text.is_empty());
    written.map(|text| text + "\n\n").collect()
}

/// A file of its own. Its headings are real ones, and no option would show more of a list.
pub fn document(title: &str, blocks: &Blocks) -> String {
    let in_document = |it: &Block| match it {
        Block::Heading(words) => format!("### {}", escaped(words)),
        Block::Rest(count) => format!("*{}*", not_listed(*count)),
        other => block(other),
    };
    let written = blocks.0.iter().map(in_document).filter(|text| !text.is_empty());
    let title = format!("# {}", escaped(title));
    Vec::from_iter([title].into_iter().chain(written)).join("\n\n") + "\n"
}

fn block(block: &Block) -> String {
    let lines = |texts: &[Text], line: fn(&str) -> String| {
        Vec::from_iter(texts.iter().map(|text| line(&text.words()))).join("\n")
    };
    match block {
        Block::Title(words) => format!("### {}", escaped(words)),
        Block::Section(words) => format!("## {}", escaped(words)),
        Block::Heading(words) => format!("**{}**", escaped(words)),
        Block::Line(text) | Block::Detail(text) => {
            let is_remark = text.0.iter().all(|run| run.tone == Tone::Faint);
            let line = paragraph(&text.words());
            if is_remark { format!("*{line}*") } else { line }
        }
        Block::Gap => String::new(),
        Block::List(items) => lines(items, |item| format!("- {}", paragraph(item))),
        Block::Series(series) => paragraph(&series.words()),
        Block::Table(table) => self::table(table),
        Block::Figure(figure) => lines(figure, |line| format!("    {}", safe(line))),
        // Each line starts with a sign, so none can close the block.
        Block::Patch(patch) => format!("```diff\n{}\n```", lines(patch, |line| safe(line).into())),
        Block::Rest(count) => format!("*{}*", rest(*count)),
    }
}

/// A text at the start of a line, where "- a" or "1. a" would begin a list.
fn paragraph(text: &str) -> String {
    let mut line = escaped(text.trim_start());
    let after_digits = line.find(|c: char| !c.is_ascii_digit()).unwrap_or(line.len());
    if line[after_digits..].starts_with(['-', '+', '.', ')']) {
        line.insert(after_digits, '\\');
    }
    line
}

fn table(table: &Table) -> String {
    let rows =
        Vec::from_iter(table.rows.iter().map(|row| row.all_cells()).filter(|it| !it.is_empty()));
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let line = |cells: &Vec<Text>| {
        format!(
            "| {} |",
            Vec::from_iter(cells.iter().map(|cell| escaped(&cell.words()))).join(" | ")
        )
    };
    let mut lines = Vec::from_iter(rows.iter().map(line));
    if !table.has_head {
        lines.insert(0, line(&vec![Text::default(); columns]));
    }
    let rule = |column| if table.align(column) == Align::Right { "--:|" } else { "---|" };
    lines.insert(1, format!("|{}", String::from_iter((0..columns).map(rule))));
    lines.join("\n")
}

/// For running text: it makes no link, image, emphasis or tag, and mentions nobody.
pub fn escaped(text: &str) -> String {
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
    // A colon before a space, or at the end, starts nothing, and reads better bare.
    let written = written.replace("\\: ", ": ");
    written.strip_suffix("\\:").map_or(written.clone(), |start| format!("{start}:"))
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

/// A block of code, fenced by more backticks than it holds.
pub fn code(code: &str) -> String {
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
            ("`@a`|:smile:", "\\``@a`\\`\\|`:smile`:"),
            ("Login@r2 m.cgm:3", "Login\\@r2 m.cgm\\:3"),
        ];
        for (text, written) in cases {
            assert_eq!(escaped(text), written);
        }
    }
}
