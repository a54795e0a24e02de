//! The rows' titles, and the outline that their levels or their numbers make.

use super::draft::Draft;
use super::hints::Hint;
use super::survey::{FilledColumn, text_at};
use crate::table::RecordId;

/// Columns such as `Title 1` and `Title 2`, of which each row fills one.
pub fn levels<'c>(columns: &'c [FilledColumn<'c>], rows: usize) -> Vec<&'c FilledColumn<'c>> {
    let stem = |column: &FilledColumn| column.heading.trim_end_matches(char::is_numeric).to_owned();
    let mut runs = columns
        .chunk_by(|a, b| stem(a) == stem(b))
        .filter(|run| run.len() > 1 && !run[0].is_wordless());
    let levels = runs.find(|run| run.iter().map(|it| it.cells.len()).sum::<usize>() == rows);
    levels.into_iter().flatten().collect()
}

/// Whether a column numbers its rows as in `1`, `1.1`, `1.2`, `2`.
pub fn is_outline(column: &FilledColumn) -> bool {
    let texts = Vec::from_iter(column.texts());
    let opens = |pair: &[&str]| pair[1].strip_suffix(".1") == Some(pair[0]);
    let follows = |pair: &[&str]| opens(pair) || !pair[1].ends_with(".1");
    column.is_wordless() && texts.windows(2).any(opens) && texts.windows(2).all(follows)
}

/// A row's level in an outline, from 0.
pub fn depth(row: RecordId, levels: &[&FilledColumn], outline: Option<&FilledColumn>) -> usize {
    let by_title = levels.iter().position(|it| !text_at(it.table, row, it.id).is_empty());
    outline.map_or(by_title.unwrap_or(0), |it| text_at(it.table, row, it.id).matches('.').count())
}

/// The levels, the column with the heading of a title, or the first whose rows have their own phrases; else nothing.
pub fn title(
    draft: &mut Draft,
    columns: &[FilledColumn],
    levels: &[&FilledColumn],
    rows: usize,
) -> String {
    let has_phrases = |column: &&FilledColumn| {
        let is_phrase = |text: &&str| text.starts_with(char::is_alphabetic) && text.len() <= 200;
        column.hint == Hint::Unknown
            && 4 * column.distinct_texts().into_iter().filter(is_phrase).count() > 3 * rows
    };
    let free = Vec::from_iter(
        columns.iter().filter(|it| it.is_mostly_filled(rows) && !draft.uses(it.heading)),
    );
    let single = free
        .iter()
        .copied()
        .find(|it| it.hint == Hint::Title)
        .or_else(|| free.iter().copied().find(has_phrases));
    let chosen = if levels.is_empty() { single.as_slice() } else { levels };
    let cells = chosen.iter().rev().map(|column| draft.cell(column.heading));
    cells.reduce(|deeper, cell| format!("default({cell}, {deeper})")).unwrap_or_default()
}
