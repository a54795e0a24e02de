//! Gates and numbers as Z3's terms, and back.

use z3::ast::{Bool, Int, Real};

use crate::lower::{Gate, Linear, Lit, Problem, Row};
use crate::model::Sort;
use crate::number::Number;

/// Z3 holds a pseudo-Boolean constraint's weights, and their sum, in 32 bits. They may be doubled.
const HEAVIEST_ROW: i64 = 1 << 29;

/// Whether Z3 can hold the row as a pseudo-Boolean constraint.
pub fn fits_machine_row(row: &Row) -> bool {
    row.total() <= Number::from(HEAVIEST_ROW)
}

/// What stands for one variable.
pub enum Term {
    /// The literals of a Boolean: negative, then positive.
    Bool([Bool; 2]),
    Number(Real),
}

/// What stands for a problem's variables, and for those added later.
pub struct Terms {
    /// A term for each variable.
    pub of_vars: Vec<Term>,
    /// Beside arithmetic, Z3 learns false lemmas from rows whose weights are all alike. So there,
    /// weights are doubled, and this Boolean, whose state then makes no difference, adds a weight of 1.
    odd_one: Option<Bool>,
}

impl Terms {
    /// Declares each variable of the problem.
    pub fn new(problem: &Problem, has_arithmetic: bool) -> Self {
        let mut terms = Self {
            of_vars: vec![Term::Bool([Bool::from_bool(false), Bool::from_bool(true)])],
            odd_one: has_arithmetic.then(|| Bool::new_const("odd")),
        };
        problem.sorts[1..].iter().for_each(|&sort| _ = terms.add(sort));
        terms
    }

    /// Declares one more variable.
    pub fn add(&mut self, sort: Sort) -> Lit {
        let name = self.of_vars.len() as u32;
        self.of_vars.push(match sort {
            Sort::Bool => {
                let var = Bool::new_const(name);
                Term::Bool([var.not(), var])
            }
            Sort::Int => Term::Number(Int::new_const(name).to_real()),
            Sort::Real => Term::Number(Real::new_const(name)),
        });
        Lit::of(name as usize)
    }

    /// The formula for a Boolean's literal.
    pub fn lit(&self, lit: Lit) -> &Bool {
        match &self.of_vars[lit.var()] {
            Term::Bool(lits) => &lits[usize::from(lit.is_positive())],
            Term::Number(_) => unreachable!("a number is not used as a literal"),
        }
    }

    /// "One of these holds."
    pub fn clause(&self, lits: impl IntoIterator<Item = Lit>) -> Bool {
        let lits: Vec<Bool> = lits.into_iter().map(|lit| self.lit(lit).clone()).collect();
        if lits.is_empty() { Bool::from_bool(false) } else { Bool::or(&lits) }
    }

    /// What a gate says.
    pub fn gate(&self, gate: &Gate) -> Bool {
        match gate {
            Gate::And { out: Lit::FALSE, inputs } => self.clause(inputs.iter().map(|&lit| !lit)),
            Gate::And { out, inputs } => {
                self.lit(!*out).iff(self.clause(inputs.iter().map(|&lit| !lit)))
            }
            Gate::AtMost { out: Lit::TRUE, row } => self.row(row),
            Gate::AtMost { out, row } => self.lit(*out).iff(self.row(row)),
            Gate::Compare { out, sum, strict } => {
                self.lit(*out).iff(self.at_most_zero(sum, *strict))
            }
            Gate::Choice { out, condition, branches } => {
                let chosen =
                    self.lit(*condition).ite(&self.sum(&branches[0]), &self.sum(&branches[1]));
                self.sum(&(*out).into()).eq(chosen)
            }
        }
    }

    /// A row in the simplest form that can hold it.
    pub fn row(&self, row: &Row) -> Bool {
        if let Some((state, lits)) = row.as_conjunction() {
            let fails = self.clause(lits.into_iter().map(|lit| !lit));
            return if state { fails.not() } else { fails };
        }
        if !fits_machine_row(row) {
            return self.sum(&row.linear()).le(constant(&Number::ZERO));
        }
        let odd = i32::from(self.odd_one.is_some());
        let small = |number: &Number| number.to_i64().unwrap_or(0) as i32 * (1 + odd);
        let terms = row.terms.iter().map(|(lit, weight)| (self.lit(*lit), small(weight)));
        let terms = Vec::from_iter(terms.chain(self.odd_one.iter().map(|lit| (lit, 1))));
        Bool::pb_le(&terms, small(&row.bound) + odd)
    }

    /// `sum <= 0`, or `sum < 0`; as a row where there are only Booleans.
    pub fn at_most_zero(&self, sum: &Linear, strict: bool) -> Bool {
        if sum.vars().all(|var| matches!(self.of_vars[var], Term::Bool(_))) {
            return self.row(&Row::new(sum, strict));
        }
        let sum = self.sum(sum);
        let zero = constant(&Number::ZERO);
        if strict { sum.lt(zero) } else { sum.le(zero) }
    }

    fn sum(&self, sum: &Linear) -> Real {
        let zero = constant(&Number::ZERO);
        let terms = sum.terms.iter().map(|(var, factor)| match &self.of_vars[*var] {
            Term::Bool([_, holds]) => holds.ite(&constant(factor), &zero),
            Term::Number(number) => constant(factor) * number,
        });
        total(&terms.chain([constant(&sum.constant)]).collect::<Vec<_>>())
    }
}

/// The sum of at least one term.
pub fn total(terms: &[Real]) -> Real {
    Real::add(terms)
}

/// A number of any size as a numeral.
pub fn constant(number: &Number) -> Real {
    let (numerator, denominator) = number.fraction();
    Real::from_rational_str(&numerator.to_string(), &denominator.to_string())
        .expect("a fraction is a numeral")
}

/// Reads a numeral from its text, such as `(- (/ 1.0 3.0))`: the typed getters hold only 64 bits.
pub fn number(numeral: &Real) -> Option<Number> {
    let text = numeral.to_string();
    let parts =
        text.split(|c: char| !c.is_ascii_digit() && c != '.').filter(|part| !part.is_empty());
    let mut parts = parts
        .map(|part| part.trim_end_matches(".0").parse::<dashu_int::IBig>().ok().map(Number::from));
    let size = &parts.next()?? / &parts.next().unwrap_or(Some(Number::ONE))?;
    Some(if text.contains('-') { -&size } else { size })
}
