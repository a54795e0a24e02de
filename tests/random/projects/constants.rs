//! Makes a file's constants, and the `set`s of them.

use super::generate::Generator;
use super::project::{CONSTANTS, Constant, STRICT, Set, Term};

impl Generator<'_> {
    /// Declares the constants, here or in a file that joins this namespace, and sets some.
    pub fn constants(&mut self) {
        let mut declarations = Vec::new();
        for (index, name) in CONSTANTS.iter().enumerate() {
            let value = self.constant_value(index, &[String::new()]);
            declarations.push(format!("let {name} = {};", value.text()));
            self.file.constants.push(value);
        }
        if self.dice.one_in(3) {
            self.file.scope.sets = self.sets(&[String::new()]);
            declarations.extend(self.file.scope.sets.iter().map(statement));
            self.save("constants.cgm", declarations.join("\n").into());
            self.say("import \"constants.cgm\";");
        } else {
            self.statements.extend(declarations);
        }
        let sets = self.sets(&self.copies());
        for set in &sets {
            let is_set = self.file.scope.sets.iter().any(|joined| joined.constant == set.constant);
            self.dice.note("set over a joined file", is_set);
            self.dice.note("set in a file", set.constant.copy.is_empty());
            self.dice.note("set in an importer", !set.constant.copy.is_empty());
            self.say(statement(set));
        }
        self.file.scope.sets.extend(sets);
    }

    /// The `set`s of one scope, which sees these copies.
    pub fn sets(&mut self, copies: &[String]) -> Vec<Set> {
        let mut sets: Vec<Set> = Vec::new();
        for _ in 0..self.dice.within(0..4) {
            let copy = self.dice.pick(copies);
            let index = self.dice.within(0..CONSTANTS.len());
            let constant = Constant { copy, index };
            if sets.iter().any(|set| set.constant == constant) {
                continue;
            }
            let mut value = self.constant_value(index, copies);
            if self.dice.uses("set from itself", 2) {
                let operators: &[&str] =
                    if index == STRICT { &["iff", "implies"] } else { &["+", "*", "/"] };
                value = Term::binary(
                    Term::Constant(constant.clone()),
                    self.dice.pick(operators),
                    value,
                );
            }
            self.dice.note("set of a Boolean", index == STRICT);
            sets.push(Set { constant, value });
        }
        sets
    }

    /// A value for the constant at an index, from literals and earlier constants.
    fn constant_value(&mut self, index: usize, copies: &[String]) -> Term {
        let literal = Term::amount(self.dice.pick(&[50, 100, 110, 150, 200, 300]));
        if index == 0 || (index != STRICT && self.dice.one_in(3)) {
            return literal;
        }
        let earlier = Constant { copy: self.dice.pick(copies), index: self.dice.within(0..index) };
        let operators: &[&str] =
            if index == STRICT { &["<", ">="] } else { &["+", "*", "/", "max"] };
        Term::binary(literal, self.dice.pick(operators), Term::Constant(earlier))
    }
}

/// A `set` as a file writes it.
pub fn statement(set: &Set) -> String {
    format!("set {} = {};", set.constant.name(), set.value.text())
}
