//! The text of a first model, before it is formatted.

use unicode_normalization::UnicodeNormalization;

use super::amounts::Amount;
use super::guess::Outline;
use super::hints::{self, Hint, Link};
use super::lists::List;
use super::matrix::Matrix;
use super::survey::mentioned;
use crate::exchange::{Names, comment};
use crate::model::Predefined;
use crate::number::Number;
use crate::syntax::spelling::{is_plain, normal, quoted, written};
use crate::words::{abridged, capitalized};

const ADVICE: &str = "A first model of a table, which is read again on every check. The use of \
    each column is a guess: change what is wrong.";
const UNUSED_SHOWN: usize = 30;

/// The whole text: remarks, attributes, the `for`, and what to solve.
pub fn model(outline: &Outline, path: &str) -> String {
    let writer = Writer::new(outline, path);
    let mut paragraphs = vec![writer.remarks(), writer.attributes(), writer.stand_ins()];
    paragraphs.push(writer.tasks());
    paragraphs.extend(writer.amounts.iter().map(|named| writer.around_placeholders(named)));
    paragraphs.push(writer.problem());
    paragraphs.retain(|paragraph| !paragraph.is_empty());
    paragraphs.join("\n")
}

/// The whole text for a matrix: a task for each cell, and one of them for each row.
pub fn matrix_model(outline: &Outline, matrix: &Matrix, path: &str) -> String {
    let writer = Writer::new(outline, path);
    let mut names = Names::without(Predefined::ALL.map(|(_, name, _)| name));
    names.taken.extend(outline.names.iter().cloned().chain([writer.row.clone()]));
    let [column, pick, cost, most] =
        ["column", "Pick", "cost", "most"].map(|name| names.unique(name));
    let row = &writer.row;
    let key = writer.cell(outline.key);
    let title = outline.title.map(|title| writer.cell(title)).unwrap_or_default();
    let list = Vec::from_iter(matrix.headings.iter().map(|heading| quoted(heading))).join(", ");
    let (attribute, body, spending) = match matrix.has_numbers {
        true => {
            (format!("attribute {cost};\n\n"), format!(" {{ {cost} = {row}[{column}]; }}"), &*cost)
        }
        false => (String::new(), ";".into(), "numSatTasks"),
    };
    // A row with nothing to choose from would leave no plan.
    let (mandatory, objective) = match matrix.has_empty_row {
        true => ("", format!("lex(numUnsatRequirements, {spending})")),
        false => ("mandatory ", spending.into()),
    };
    let block = format!(
        "{mandatory}requirement {key} {title};\n\
         for {column} in [{list}] where {row}[{column}] != \"\" {{\n\
         task {pick}[{key}, {column}]{body}\n\
         refines {key} exclusively {{ {pick}[{key}, {column}]; }}\n}}\n"
    );
    format!(
        "{}\n{attribute}{}\n\
         /// How many rows one column may take: all, for a start\nlet {most} = {};\n\
         for {column} in [{list}] {{\n/// Rows taken\nconstraint count({pick}[*, {column}]) <= {most};\n}}\n\n\
         minimize {objective};\n",
        writer.remarks(),
        writer.for_rows(None, &block),
        outline.rows,
    )
}

/// An outline, with the names that the model gives to its parts.
struct Writer<'p> {
    outline: &'p Outline<'p>,
    path: &'p str,
    row: String,
    budget: String,
    amounts: Vec<NamedAmount<'p>>,
    labels: Vec<String>,
}

struct NamedAmount<'p> {
    amount: &'p Amount<'p>,
    attribute: String,
    stand_in: String,
}

impl<'p> Writer<'p> {
    fn new(outline: &'p Outline, path: &'p str) -> Self {
        let mut names = Names::without(Predefined::ALL.map(|(_, name, _)| name));
        names.taken.extend(outline.names.iter().cloned());
        let row = names.unique("item");
        let budget = names.unique("budget");
        let mut amounts = Vec::new();
        for amount in &outline.amounts {
            let attribute = names.unique(&attribute_name(amount.heading));
            let stand_in = names.unique(&normal(&format!("unknown{}", capitalized(&attribute))));
            amounts.push(NamedAmount { amount, attribute, stand_in });
        }
        let labels =
            outline.labels.iter().map(|label| names.unique(&attribute_name(label))).collect();
        Self { outline, path, row, budget, amounts, labels }
    }

    fn remarks(&self) -> String {
        let mut sentences = vec![ADVICE.to_owned()];
        sentences.extend(self.outline.caveats.iter().cloned());
        if !self.outline.unused.is_empty() {
            let unused = self.outline.unused.iter().map(|heading| mentioned(heading));
            sentences.push(format!("Other columns: {}.", abridged(unused, UNUSED_SHOWN)));
        }
        comment("//", sentences.iter().map(String::as_str))
    }

    fn attributes(&self) -> String {
        let title = |heading| quoted(hints::own_name(heading));
        let mut text = String::new();
        for NamedAmount { amount, attribute, .. } in &self.amounts {
            let kind = match amount.hint {
                Hint::Cost => " // a cost",
                Hint::Value => " // a value",
                _ => "",
            };
            text += &format!("attribute {attribute} {};{kind}\n", title(amount.heading));
        }
        for (attribute, heading) in self.labels.iter().zip(&self.outline.labels) {
            text += &format!("attribute {attribute}: text {};\n", title(heading));
        }
        text
    }

    fn stand_ins(&self) -> String {
        let mut text = String::new();
        for NamedAmount { amount, stand_in, .. } in &self.amounts {
            if amount.missing > 0 {
                let worst = if amount.hint == Hint::Value { "smallest" } else { "largest" };
                text += &format!("/// For a row with no number: the {worst} of the others\n");
                text += &format!("let {stand_in} = {};\n", amount.stand_in);
            }
        }
        text
    }

    fn tasks(&self) -> String {
        let key = self.cell(self.outline.key);
        let mut body = String::new();
        for named in self.amounts.iter().filter(|named| named.amount.placeholders.is_empty()) {
            body += &format!("{} = {};\n", named.attribute, self.number(named));
        }
        for (attribute, heading) in self.labels.iter().zip(&self.outline.labels) {
            body += &format!("{attribute} = {};\n", self.cell(heading));
        }
        let mut relations = String::new();
        for list in &self.outline.lists {
            let names = self.list(list);
            match list.link {
                Link::Needs => body += &format!("requires {names};\n"),
                Link::NeededBy => relations += &format!("{names} requires {key};\n"),
                Link::Conflicts => relations += &format!("{key} conflicts {names};\n"),
            }
        }
        let title = self.outline.title.map(|title| self.cell(title)).unwrap_or_default();
        let ending = if body.is_empty() { ";".into() } else { format!(" {{\n{body}}}") };
        self.for_rows(None, &format!("task {key} {title}{ending}\n{relations}"))
    }

    /// Sets an attribute apart, since `default` stands in for an empty cell, but not for `tbd`.
    fn around_placeholders(&self, named: &NamedAmount) -> String {
        let placeholders = &named.amount.placeholders;
        if placeholders.is_empty() {
            return String::new();
        }
        let cell = self.cell(named.amount.heading);
        let tests = |operator: &str| -> Vec<String> {
            placeholders.iter().map(|text| format!("{cell} {operator} {}", quoted(text))).collect()
        };
        let has_number = tests("!=").join(" and ");
        let mut has_none = tests("==").join(" or ");
        if placeholders.len() > 1 {
            has_none = format!("({has_none})");
        }
        let set = |condition, value: &str| {
            let key = self.cell(self.outline.key);
            let block = format!("with {key} {{ {} = {value}; }}\n", named.attribute);
            self.for_rows(Some(condition), &block)
        };
        set(has_number, &self.number(named)) + &set(has_none, &named.stand_in)
    }

    /// A budget of half of everything, and the most that it can buy.
    fn problem(&self) -> String {
        let main = |hint| self.outline.main(hint).map(|at| &self.amounts[at]);
        let gain = main(Hint::Value).map_or("numSatTasks", |value| &value.attribute);
        let (spending, total) = match main(Hint::Cost) {
            Some(cost) => (cost.attribute.as_str(), cost.amount.total.clone()),
            None => ("numSatTasks", Number::from(self.outline.rows as i64)),
        };
        let mut half = (&total / &Number::from(2)).max(Number::ZERO);
        if half > Number::ONE || spending == "numSatTasks" {
            half = half.ceil();
        }
        let budget = &self.budget;
        format!(
            "/// About half of the {total} that all rows would take\nlet {budget} = {half};\n\n\
             /// Within the budget\nconstraint {spending} <= {budget};\nmaximize {gain};\n"
        )
    }

    fn for_rows(&self, condition: Option<String>, block: &str) -> String {
        let exclusions = self.outline.exclusions.iter();
        let mut tests: Vec<String> = exclusions
            .map(|it| format!("{} != {}", self.cell(it.heading), quoted(it.text)))
            .collect();
        tests.extend(condition);
        let filter =
            if tests.is_empty() { String::new() } else { format!("where {}", tests.join(" and ")) };
        format!("for {} in {} {filter} {{\n{block}}}\n", self.row, quoted(self.path))
    }

    fn cell(&self, heading: &str) -> String {
        format!("{}.{}", self.row, written(heading))
    }

    fn number(&self, named: &NamedAmount) -> String {
        let cell = self.cell(named.amount.heading);
        if named.amount.has_empty_cells {
            format!("default({cell}, {})", named.stand_in)
        } else {
            cell
        }
    }

    fn list(&self, list: &List) -> String {
        let cell = self.cell(list.heading);
        if list.needs_known { format!("known({cell})") } else { cell }
    }
}

/// `storyPoints` for `Story Points (dev)`.
fn attribute_name(heading: &str) -> String {
    let before_bracket = hints::own_name(heading).split(['(', '[']).next().unwrap_or_default();
    // No name may have the small digits of `CO₂` or `m²`.
    let plain: String = before_bracket.nfkc().collect();
    let mut name = String::new();
    for word in hints::words(&plain).iter().take(3) {
        name += &if name.is_empty() { word.clone() } else { capitalized(word) };
    }
    let candidates = [normal(&name), normal(&format!("column{}", capitalized(&name)))];
    candidates.into_iter().find(|name| is_plain(name)).unwrap_or_else(|| "column".into())
}
