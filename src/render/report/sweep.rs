//! What each value of `--over` gives, against the plan that was decided.

use super::decision::Decision;
use super::vocabulary::Vocabulary;
use crate::answer::{Compared, Solved};
use crate::figures::amount;
use crate::model::NodeId;
use crate::model::tracks::Tracks;
use crate::number::Number;
use crate::render::{Align, Blocks, Look, Table, Text, faint};
use crate::syntax::spelling::unquoted;

const MOST_CHANGES: usize = 12;

/// The values of one constant, in the order in which they were given.
#[derive(Default)]
pub struct Sweep {
    pub constant: String,
    pub stops: Vec<Stop>,
    /// The constant's value in the decision.
    pub own_value: Option<Number>,
}

/// One value, without its model.
pub struct Stop {
    pub value: String,
    /// Its outcome in full, for a slider.
    pub blocks: Blocks,
    result: Text,
    differences: Text,
}

impl Sweep {
    /// Adds the next value.
    pub fn add(&mut self, Compared { value, solved, .. }: &Compared, decided: &Solved) {
        let Some(value) = value else { return };
        let model = decided.model();
        let own_term = model.find(&value.constant).and_then(|symbol| model.symbols[symbol].term);
        self.own_value = own_term.and_then(|term| model.terms.constant(term)).cloned();
        self.constant = unquoted(&value.constant);

        let tracks = Tracks::new(solved.model());
        let vocabulary = Vocabulary::new(solved.model(), &tracks);
        let mut differences = Text::default();
        if let ([before], [after]) = (&decided.realizations[..], &solved.realizations[..]) {
            let was_satisfied = |node: NodeId| before.satisfies(node);
            let changes = vocabulary.elements.changes(was_satisfied, |node| after.satisfies(node));
            let listed = vocabulary.differences(&changes, MOST_CHANGES);
            differences =
                if changes.is_empty() { faint("The same tasks and requirements") } else { listed };
        }
        let mut blocks = Decision::new(solved, &vocabulary, solved.opening()).outcome();
        blocks.line(differences.clone());
        let result = if solved.has_plans() {
            solved.gist().into()
        } else {
            solved.tone().text(solved.gist())
        };
        let result = if solved.conflict.is_some() { solved.tone().text("No plan") } else { result };
        self.stops.push(Stop { value: value.value.clone(), blocks, result, differences });
    }

    /// "What another value of budget than 500 would give".
    pub fn title(&self) -> String {
        let own = self.own_value.as_ref().map(|it| format!(" than {}", amount(it)));
        format!("What another value of {}{} would give", self.constant, own.unwrap_or_default())
    }

    /// The values as a table. Neighbours with the same outcome share a row.
    pub fn table(&self) -> Blocks {
        let head = [&*self.constant, "Result", "Against the decision"];
        let mut table = Table { look: Look::Records, ..Table::with_head(&[Align::Left], head) };
        for alike in
            self.stops.chunk_by(|a, b| a.result == b.result && a.differences == b.differences)
        {
            let values = Vec::from_iter(alike.iter().map(|stop| &*stop.value)).join(", ");
            table.row([values.into(), alike[0].result.clone(), alike[0].differences.clone()]);
        }
        let mut blocks = Blocks::default();
        blocks.table(table).remarks(["Values between these were not tried."]);
        blocks
    }

    /// The table under its title, if there are values.
    pub fn blocks(&self) -> Blocks {
        let mut blocks = Blocks::default();
        if !self.stops.is_empty() {
            blocks.heading(self.title()).append(self.table());
        }
        blocks
    }
}
