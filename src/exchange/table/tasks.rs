//! A task for each row, its amounts and labels, and the budget and the objective over them.

use super::amounts::Amount;
use super::capacities::Capacities;
use super::draft::{Draft, Item};
use super::hints::Hint;
use super::survey::{FilledColumn, mentioned};
use crate::diagnostic::Diagnostic;

/// The most columns of numbers that are asked about.
const MOST_ASKED: usize = 12;

/// An amount, with the name of its attribute.
struct Attribute<'c> {
    name: String,
    amount: Amount<'c>,
}

/// Puts the task before the rest of the loop's block, and writes what follows the loop.
pub fn write(
    draft: &mut Draft,
    columns: &[FilledColumn],
    rows: usize,
    Item { name, title, .. }: &Item,
    capacities: Option<Capacities>,
) -> Result<(), Diagnostic> {
    let mut body = String::new();
    let attributes = attributes(draft, columns, rows, &mut body)?;
    let costs = Candidates::of(&attributes, Hint::Cost);
    if let Some(capacities) = &capacities {
        let rivals = Vec::from_iter(costs.rivals.iter().map(|rival| &*rival.name));
        capacities.write(draft, name, costs.main.map(|cost| &*cost.name), &rivals);
    } else {
        write_budget(draft, &costs);
    }
    for column in columns {
        let heading = mentioned(column.heading);
        if let Some(capacities) =
            capacities.as_ref().filter(|_| !column.is_repeated && column.hint != Hint::Value)
        {
            capacities.ask_about(draft, column, name);
        }
        let is_stated = matches!(column.hint, Hint::Label | Hint::Status) && !column.is_repeated;
        let is_label = is_stated && column.distinct_texts().len() > 1
            || column.hint != Hint::Noise && column.sorts_into_groups();
        if matches!(column.hint, Hint::Cost | Hint::Value) && !draft.uses(column.heading) {
            draft.notes.push(format!(
                "Not counted: {heading}, with cells like {}.",
                mentioned(column.cells[0].1.text)
            ));
        }
        if is_label && !draft.uses(column.heading) {
            body += &format!(
                "{} = {};\n",
                draft.attribute(column.heading, ": text"),
                draft.cell(column.heading)
            );
        }
    }
    // A task that nothing is said of would get a warning.
    let body = if body.is_empty() { "Reward = 1;\n" } else { &body };
    draft.block = format!("task {name} {title} {{\n{body}}}\n{}", draft.block);
    write_objective(draft, &Candidates::of(&attributes, Hint::Value), capacities.is_some());
    Ok(())
}

/// Declares the amounts, the fullest first, and adds a line for each to a body.
fn attributes<'c>(
    draft: &mut Draft,
    columns: &'c [FilledColumn<'c>],
    rows: usize,
    body: &mut String,
) -> Result<Vec<Attribute<'c>>, Diagnostic> {
    let mut amounts = Vec::new();
    for column in
        columns.iter().filter(|column| column.is_wordless() || !draft.uses(column.heading))
    {
        amounts.extend(Amount::of(column, rows)?);
    }
    amounts.sort_by_key(|amount| amount.missing);
    let mut attributes = Vec::<Attribute>::new();
    for amount in amounts {
        // Beside the main cost or value, an estimate that most rows lack would be mostly made up.
        let hint = if amount.column.hint == Hint::Value { Hint::Value } else { Hint::Cost };
        if 2 * amount.missing < rows || attributes.iter().all(|it| it.amount.column.hint != hint) {
            let name = draft.attribute(amount.column.heading, "");
            *body += &format!("{name} = {};\n", amount.value(draft, &name));
            attributes.push(Attribute { name, amount });
        }
    }
    Ok(attributes)
}

/// The amount that surely has a use, and the others that could have it.
struct Candidates<'a> {
    main: Option<&'a Attribute<'a>>,
    rivals: Vec<&'a Attribute<'a>>,
}

impl<'a> Candidates<'a> {
    fn of(attributes: &'a [Attribute], wanted: Hint) -> Self {
        let with = |hint| attributes.iter().filter(move |it| it.amount.column.hint == hint);
        let mut stated = with(wanted);
        let main = stated.next();
        let rivals = if main.is_some() { stated } else { with(Hint::Unknown) };
        Self { main, rivals: rivals.take(MOST_ASKED).collect() }
    }
}

/// A budget of half the main cost.
fn write_budget(draft: &mut Draft, Candidates { main, rivals }: &Candidates) {
    if let Some(Attribute { name, amount }) = main {
        let budget = draft.names.unique("budget");
        draft.ending += &format!(
            "/// About half of the {} that all rows would take\nlet {budget} = {};\n\n",
            amount.total,
            amount.half()
        );
        draft.ending += &format!("/// Within the budget\nconstraint {name} <= {budget};\n");
    } else {
        draft.notes.push("No column is surely a cost, so the plan has no budget yet.".into());
    }
    let limits = rivals.iter().map(|it| format!("constraint {} <= {};", it.name, it.amount.half()));
    let asked = draft.ask("Is one of these a cost, with a budget?", &Vec::from_iter(limits));
    draft.ending += &asked;
}

/// The most of the main value, or of tasks. With stages, the sooner the better.
fn write_objective(draft: &mut Draft, Candidates { main, rivals }: &Candidates, has_stages: bool) {
    let mut gain = main.map_or("numSatTasks".into(), |value| value.name.clone());
    if has_stages {
        let earned = draft.names.unique("earned");
        draft.ending += &format!(
            "/// What is finished sooner counts in more stages\nfor q in stages {{ let {earned}[q] = {gain}@q; }}\n"
        );
        gain = draft.names.unique("worth");
        draft.ending += &format!("let {gain} = sum({earned}[*]);\n");
    }
    let aims = Vec::from_iter(rivals.iter().map(|it| format!("{},", it.name)));
    let asked = draft.ask("Is one of these the value to maximize?", &aims);
    draft.ending += &if aims.is_empty() {
        format!("maximize {gain};\n")
    } else {
        format!("maximize lex(\n{asked}{gain});\n")
    };
}
