//! Whether a table is a matrix: a run of columns that are all of one kind, such as vendors or people.

use super::hints::Hint;
use super::survey::{FilledColumn, mentioned};
use crate::number::Number;
use crate::table::{Table, fold};
use crate::words::abridged;

/// Fewer columns of numbers are more likely to be different things.
const FEWEST_COLUMNS: usize = 3;
/// The typical numbers of two columns of one kind differ by at most this factor.
const WIDEST_RATIO: i64 = 10;
/// What people put in a cell to say that its row and its column go together.
const MARKS: [&str; 7] = ["x", "y", "yes", "✓", "✔", "●", "true"];
/// Headings of a row's own number, which stands beside a matrix and looks like one of its columns.
const QUANTITIES: [&str; 8] =
    ["quantity", "qty", "amount", "count", "number", "demand", "needed", "total"];

/// The columns that each row chooses among.
pub struct Matrix<'t> {
    pub headings: Vec<&'t str>,
    /// Whether its cells are numbers, and not marks.
    pub has_numbers: bool,
    /// Whether some row has no cell in it.
    pub has_empty_row: bool,
}

/// What all the cells of a column are.
enum Content {
    /// With the median of their sizes.
    Numbers(Number),
    Marks,
}

impl<'t> Matrix<'t> {
    /// The matrix among the columns beside the key, if there is one. The caveats say how it is read.
    pub fn among(
        table: &Table,
        columns: &[FilledColumn<'t>],
        rows: usize,
        caveats: &mut Vec<String>,
    ) -> Option<Self> {
        let filled = Vec::from_iter(columns.iter().filter(|column| !column.cells.is_empty()));
        let contents = Vec::from_iter(filled.iter().map(|column| content(table, column)));
        // Beside prices, a column without their unit is no price.
        let has_units = filled.iter().filter(|it| table.has_unit(it.id)).count() >= FEWEST_COLUMNS;
        let is_quantity = |column: &FilledColumn| {
            QUANTITIES.contains(&&*fold(column.heading)) || has_units && !table.has_unit(column.id)
        };
        let is_candidate = |&at: &usize| {
            contents[at].is_some() && filled[at].hint == Hint::Unknown && !is_quantity(filled[at])
        };
        let mut first = (0..filled.len()).find(is_candidate)?;
        let last = (0..filled.len()).rfind(is_candidate)?;

        // A full column before others that all have gaps is the row's own, such as a quantity.
        let has_gap = |at: &usize| filled[*at].cells.len() < rows;
        let is_sparse = 2 * (first..=last).filter(has_gap).count() > last + 1 - first;
        let may_lead = last - first >= FEWEST_COLUMNS && !filled.iter().any(|it| is_quantity(it));
        if may_lead && !has_gap(&first) && (first + 1..=last).all(|at| has_gap(&at)) {
            first += 1;
        }
        let has_numbers = are_alike(&contents[first..=last])?;
        let is_of_backlog = |column: &&FilledColumn| match column.hint {
            Hint::Link(_) | Hint::Status | Hint::Value => true,
            Hint::Cost => !is_sparse,
            _ => false,
        };
        let mut others = filled[..first].iter().chain(&filled[last + 1..]);
        if last + 1 - first < FEWEST_COLUMNS || others.clone().any(is_of_backlog) {
            return None;
        }

        let run = &filled[first..=last];
        let mut rows_with_cell =
            Vec::from_iter(run.iter().flat_map(|it| it.cells.iter().map(|(row, _)| *row)));
        rows_with_cell.sort_unstable();
        rows_with_cell.dedup();
        let names = abridged(run.iter().map(|column| mentioned(column.heading)), 12);
        let meaning =
            if has_numbers { "A number is what that costs" } else { "A mark allows that" };
        caveats.push(format!("Read as a matrix, in which each row takes one of {names}. {meaning}, and an empty cell rules it out."));
        if let Some(own) =
            others.find(|it| has_numbers && matches!(content(table, it), Some(Content::Numbers(_))))
        {
            let heading = mentioned(own.heading);
            caveats.push(format!("If {heading} is a quantity, multiply the cost by it, or split it among the columns with a `var` for each cell; if it is one more choice, add it to the lists."));
        }
        let doubts = run
            .iter()
            .flat_map(|it| it.cells.iter().filter_map(|&(_, cell)| table.doubt(it.id, cell)));
        caveats.extend(doubts.take(1).map(|doubt| format!("In the matrix, {}.", doubt.message)));
        let headings = run.iter().map(|column| column.heading).collect();
        Some(Self { headings, has_numbers, has_empty_row: rows_with_cell.len() < rows })
    }
}

fn content(table: &Table, column: &FilledColumn) -> Option<Content> {
    if column.is_repeated {
        return None;
    }
    if column.texts().all(|text| MARKS.contains(&&*fold(text))) {
        return Some(Content::Marks);
    }
    let sizes =
        column.cells.iter().map(|&(_, cell)| Some(table.number(column.id, cell).ok()?.abs()));
    let mut sizes: Vec<Number> = sizes.collect::<Option<_>>()?;
    sizes.sort();
    Some(Content::Numbers(sizes.swap_remove(sizes.len() / 2)))
}

/// Whether some columns of one kind hold numbers; `None` if they are not of one kind.
fn are_alike(contents: &[Option<Content>]) -> Option<bool> {
    if contents.iter().all(|content| matches!(content, Some(Content::Marks))) {
        return Some(false);
    }
    let medians = contents.iter().map(|content| match content {
        Some(Content::Numbers(median)) => Some(median),
        _ => None,
    });
    let mut medians: Vec<&Number> = medians.collect::<Option<_>>()?;
    medians.retain(|median| !median.is_zero());
    let (&least, &most) = medians.iter().min().zip(medians.iter().max())?;
    (*most <= least * &Number::from(WIDEST_RATIO)).then_some(true)
}
