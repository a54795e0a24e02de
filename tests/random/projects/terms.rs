//! Makes numbers and formulas from what a file has declared so far.

use super::generate::Generator;
use super::project::{
    COST, Constant, Filter, LOAD, PREDEFINED, REWARD, STRICT, Subtotal, TEXTS, Term,
};

/// The values of text attributes.
const LABELS: [&str; 4] = ["Web", "Web", "Équipe B", ""];

impl Generator<'_> {
    /// A value for a text attribute, in any spelling.
    pub fn label(&mut self) -> String {
        let label = self.dice.pick(&LABELS);
        self.dice.respelled(label)
    }

    /// A copy, or more often the file's own namespace.
    pub fn copy(&mut self) -> String {
        if self.dice.one_in(2) { String::new() } else { self.dice.pick(&self.copies()) }
    }

    /// `*` or `/`, and a constant to stand after it.
    pub fn scale(&mut self) -> (&'static str, Term) {
        let constant = Constant { copy: self.copy(), index: self.dice.within(0..STRICT) };
        let is_derived = matches!(self.file.constants[constant.index], Term::Apply(..));
        let (operator, feature) =
            self.dice.pick(&[("*", "derived factor"), ("/", "derived divisor")]);
        self.dice.note(feature, is_derived && constant.copy.is_empty());
        (operator, Term::Constant(constant))
    }

    /// A term times a constant, or divided by one.
    pub fn scaled(&mut self, term: Term) -> Term {
        let (operator, constant) = self.scale();
        Term::binary(term, operator, constant)
    }

    /// A number that depends on no node.
    pub fn amount(&mut self) -> Term {
        let literal = Term::amount(self.dice.hundredths());
        match self.dice.within(0..6) {
            0..2 => self.scaled(literal),
            2 => Term::Apply("if", vec![self.strict(), literal, Term::amount(100)]),
            _ => literal,
        }
    }

    fn strict(&mut self) -> Term {
        Term::Constant(Constant { copy: self.copy(), index: STRICT })
    }

    /// A number that depends on the nodes.
    pub fn measure(&mut self) -> Term {
        match self.dice.within(0..8) {
            0..2 => Term::Total(self.copy(), self.dice.pick(&[COST, LOAD])),
            2 => Term::Predefined(self.copy(), self.dice.pick(&PREDEFINED)),
            3 => Term::binary(self.measure(), self.dice.pick(&["+", "-", "max"]), self.subtotal()),
            4 => {
                let measure = self.measure();
                self.scaled(measure)
            }
            _ => self.subtotal(),
        }
    }

    /// A `sum` with `under`, `where` or both.
    pub fn subtotal(&mut self) -> Term {
        let copy = self.copy();
        let attribute = self.dice.pick(&[COST, COST, LOAD, LOAD, REWARD]);
        let mut goals =
            self.file.names(|node| matches!(node.keyword, Some("goal" | "requirement")));
        goals.retain(|goal| goal.starts_with(&copy));
        let under = (!goals.is_empty() && !self.dice.one_in(3)).then(|| self.dice.pick(&goals));
        let filter = (under.is_none() || self.dice.one_in(3)).then(|| self.filter());
        self.dice.note("text declared only in a copy", filter.is_some() && !self.has_texts);
        Term::Subtotal(Subtotal { copy, attribute, under, filter })
    }

    fn filter(&mut self) -> Filter {
        let attribute = self.dice.within(0..TEXTS.len());
        match self.dice.within(0..10) {
            0 => Filter::Not(self.filter().into()),
            1 => Filter::And(self.filter().into(), self.filter().into()),
            2 => Filter::Or(self.filter().into(), self.filter().into()),
            3..6 => Filter::IsNot(attribute, self.label()),
            _ => Filter::Is(attribute, self.label()),
        }
    }

    /// A formula that some realizations are likely to break, and some to keep.
    pub fn formula(&mut self) -> Term {
        let limit =
            Term::binary(self.measure(), self.dice.pick(&["<=", "<=", "<", "!="]), self.amount());
        match self.dice.within(0..4) {
            0 => limit,
            1 => Term::binary(self.strict(), "implies", limit),
            _ => Term::binary(Term::Node(self.dice.pick(&self.tasks())), "implies", limit),
        }
    }
}
