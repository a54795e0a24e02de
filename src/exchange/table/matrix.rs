//! A matrix: a run of columns that are all of one kind, such as vendors or people. Each row takes one of them.

use super::draft::{Draft, Item};
use super::hints::Hint;
use super::survey::{FilledColumn, mentioned, text_at};
use crate::number::Number;
use crate::syntax::spelling::quoted;
use crate::table::{RecordId, fold};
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

/// Writes the model if the table is a matrix.
pub fn write(
    draft: &mut Draft,
    columns: &[FilledColumn],
    rows: &[RecordId],
    Item { name, cells, title }: &Item,
) -> bool {
    let Some(run) = run_among(columns, rows.len()) else { return false };
    let has_numbers = !has_marks(&run[0]);
    let names = abridged(run.iter().map(|column| mentioned(column.heading)), 12);
    let meaning = if has_numbers { "A number is what that costs" } else { "A mark allows that" };
    draft.notes.push(format!("Read as a matrix, in which each row takes one of {names}. {meaning}, and an empty cell rules it out."));
    run.iter().for_each(|column| _ = draft.cell(column.heading));
    if let Some(own) =
        columns.iter().find(|it| has_numbers && !draft.uses(it.heading) && it.numbers().is_some())
    {
        draft.notes.push(format!("If {} is a quantity, multiply the cost by it; if it is one more choice, add it to the lists.", mentioned(own.heading)));
    }
    let mut doubts = run
        .iter()
        .flat_map(|it| it.cells.iter().filter_map(|&(_, cell)| it.table.doubt(it.id, cell)));
    draft.notes.extend(doubts.next().map(|doubt| format!("In the matrix, {}.", doubt.message)));

    let [column, pick, cost, most] =
        ["column", "Pick", "cost", "most"].map(|it| draft.names.unique(it));
    let list = Vec::from_iter(run.iter().map(|it| quoted(it.heading))).join(", ");
    let (body, spending) = if has_numbers {
        draft.declarations += &format!("attribute {cost};\n");
        (format!(" {{ {cost} = item[{column}]; }}"), &*cost)
    } else {
        (";".into(), "numSatTasks")
    };
    // A row with nothing to choose from would leave no plan.
    let has_choice =
        |&row: &RecordId| run.iter().any(|it| !text_at(it.table, row, it.id).is_empty());
    let (mandatory, objective) = match rows.iter().all(has_choice) {
        true => ("mandatory ", spending.into()),
        false => ("", format!("lex(numUnsatRequirements, {spending})")),
    };
    let key = cells.join(", ");
    draft.block = format!(
        "{mandatory}requirement {name} {title};\n\
         for {column} in [{list}] where item[{column}] != \"\" {{\n\
         task {pick}[{key}, {column}]{body}\n\
         refines {name} exclusively {{ {pick}[{key}, {column}]; }}\n}}\n"
    );
    let any_row = vec!["*"; cells.len()].join(", ");
    draft.ending = format!(
        "/// How many rows one column may take: all, for a start\nlet {most} = {};\n\
         for {column} in [{list}] {{\n/// Rows taken\nconstraint count({pick}[{any_row}, {column}]) <= {most};\n}}\n\n\
         minimize {objective};\n",
        rows.len(),
    );
    true
}

fn run_among<'c>(columns: &'c [FilledColumn<'c>], rows: usize) -> Option<&'c [FilledColumn<'c>]> {
    // Beside prices, a column without their unit is no price.
    let has_unit = |column: &FilledColumn| column.table.has_unit(column.id);
    let has_units = columns.iter().filter(|it| has_unit(it)).count() >= FEWEST_COLUMNS;
    let is_quantity =
        |it: &FilledColumn| QUANTITIES.contains(&&*fold(it.heading)) || has_units && !has_unit(it);
    let is_candidate = |it: &FilledColumn| {
        it.hint == Hint::Unknown && !is_quantity(it) && (has_marks(it) || it.numbers().is_some())
    };
    let mut run = &columns
        [columns.iter().position(is_candidate)?..=columns.iter().rposition(is_candidate)?];

    // A full column before others that all have gaps is the row's own, such as a quantity.
    let has_gap = |column: &FilledColumn| column.cells.len() < rows;
    let is_sparse = 2 * run.iter().filter(|it| has_gap(it)).count() > run.len();
    let may_lead = run.len() > FEWEST_COLUMNS && !columns.iter().any(is_quantity);
    if may_lead && !has_gap(&run[0]) && run[1..].iter().all(has_gap) {
        run = &run[1..];
    }
    let is_of_backlog = |column: &FilledColumn| match column.hint {
        Hint::Link(_) | Hint::Status | Hint::Value => true,
        Hint::Cost => !is_sparse,
        _ => false,
    };
    let is_of_one_kind = run.iter().all(has_marks) || have_like_sizes(run) == Some(true);
    (run.len() >= FEWEST_COLUMNS && is_of_one_kind && !columns.iter().any(is_of_backlog))
        .then_some(run)
}

fn has_marks(column: &FilledColumn) -> bool {
    !column.is_repeated && column.texts().all(|text| MARKS.contains(&&*fold(text)))
}

/// Whether the medians of some columns are near each other; `None` unless all hold numbers.
fn have_like_sizes(columns: &[FilledColumn]) -> Option<bool> {
    let median = |column: &FilledColumn| {
        let mut sizes = Vec::from_iter(column.numbers()?.iter().map(Number::abs));
        sizes.sort();
        Some(sizes.swap_remove(sizes.len() / 2))
    };
    let mut medians: Vec<Number> = columns.iter().map(median).collect::<Option<_>>()?;
    medians.retain(|median| !median.is_zero());
    Some(*medians.iter().max()? <= medians.iter().min()? * &Number::from(WIDEST_RATIO))
}
