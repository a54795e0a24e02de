//! Variables, and the gates that tie them together.

use std::ops::Not;

use smallvec::SmallVec;

use super::{Linear, Row};
use crate::model::Sort;
use crate::number::Number;

/// A position in [`Problem::sorts`]. Variable 0 is the constant "true".
pub type Var = usize;

/// A Boolean variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(u32);

/// A list of literals, which is mostly short.
pub type Lits = SmallVec<[Lit; 4]>;

impl Lit {
    /// The literal of variable 0, which always holds.
    pub const TRUE: Self = Self(0);
    /// The literal that never holds.
    pub const FALSE: Self = Self(1);

    /// A variable's positive literal.
    pub fn of(var: Var) -> Self {
        Self(var as u32 * 2)
    }

    /// The variable, whichever the sign.
    pub fn var(self) -> Var {
        self.0 as usize / 2
    }

    /// Whether it is the variable itself, and not its negation.
    pub fn is_positive(self) -> bool {
        self.0.is_multiple_of(2)
    }

    /// A number that tells it from every other literal, below twice the number of variables.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The literal that says that this one has the given state.
    pub fn is(self, state: bool) -> Self {
        if state { self } else { !self }
    }

    /// Whether it is true, given a value for each variable.
    pub fn holds(self, values: &[Number]) -> bool {
        values[self.var()].is_zero() != self.is_positive()
    }

    /// The literal with its variable replaced.
    pub fn map(self, replace: impl FnOnce(Var) -> Lit) -> Self {
        replace(self.var()).is(self.is_positive())
    }
}

impl Not for Lit {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// An equation between an output and what it stands for. A constant output makes it a constraint.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Gate {
    And {
        out: Lit,
        inputs: Lits,
    },
    /// A limit on a weighted sum of literals.
    AtMost {
        out: Lit,
        row: Box<Row>,
    },
    /// `sum <= 0`, or `sum < 0`, where some variable is a number.
    Compare {
        out: Lit,
        sum: Box<Linear>,
        strict: bool,
    },
    /// A number: the first branch if the condition holds, else the second.
    Choice {
        out: Lit,
        condition: Lit,
        branches: Box<[Linear; 2]>,
    },
}

impl Gate {
    /// The side of the equation that the inputs determine.
    pub fn out(&self) -> Lit {
        match self {
            Self::And { out, .. }
            | Self::AtMost { out, .. }
            | Self::Compare { out, .. }
            | Self::Choice { out, .. } => *out,
        }
    }

    /// The variables that its output is computed from, perhaps with repeats.
    pub fn inputs(&self) -> SmallVec<[Var; 8]> {
        match self {
            Self::And { inputs, .. } => inputs.iter().map(|lit| lit.var()).collect(),
            Self::AtMost { row, .. } => row.terms.iter().map(|(lit, _)| lit.var()).collect(),
            Self::Compare { sum, .. } => sum.vars().collect(),
            Self::Choice { condition, branches, .. } => {
                branches.iter().flat_map(Linear::vars).chain([condition.var()]).collect()
            }
        }
    }

    /// Its variables, in order and each once.
    pub fn scope(&self) -> SmallVec<[Var; 8]> {
        let mut scope = self.inputs();
        scope.push(self.out().var());
        scope.sort_unstable();
        scope.dedup();
        scope.retain(|var| *var != 0);
        scope
    }

    /// The value that its output's variable must have.
    pub fn value(&self, values: &[Number]) -> Number {
        let holds = match self {
            Self::And { inputs, .. } => inputs.iter().all(|lit| lit.holds(values)),
            Self::AtMost { row, .. } => row.holds(values),
            Self::Compare { sum, strict: true, .. } => sum.value(values).is_negative(),
            Self::Compare { sum, strict: false, .. } => !sum.value(values).is_positive(),
            Self::Choice { condition, branches, .. } => {
                return branches[usize::from(!condition.holds(values))].value(values);
            }
        };
        (holds == self.out().is_positive()).into()
    }

    /// The gate with its variables replaced.
    pub fn map(&self, replace: impl Fn(Var) -> Lit) -> Self {
        let out = self.out().map(&replace);
        match self {
            Self::And { inputs, .. } => {
                Self::And { out, inputs: inputs.iter().map(|lit| lit.map(&replace)).collect() }
            }
            Self::AtMost { row, .. } => {
                Self::AtMost { out, row: Box::new(Row::new(&row.linear().map(&replace), false)) }
            }
            Self::Compare { sum, strict, .. } => {
                Self::Compare { out, sum: Box::new(sum.map(&replace)), strict: *strict }
            }
            Self::Choice { condition, branches, .. } => Self::Choice {
                out,
                condition: condition.map(&replace),
                branches: Box::new([branches[0].map(&replace), branches[1].map(&replace)]),
            },
        }
    }
}

/// A solution gives each variable a value, 0 or 1 for a Boolean, such that every gate holds.
#[derive(Clone, Debug)]
pub struct Problem {
    pub sorts: Vec<Sort>,
    pub gates: Vec<Gate>,
}

impl Default for Problem {
    fn default() -> Self {
        Self { sorts: vec![Sort::Bool], gates: Vec::new() }
    }
}

impl Problem {
    /// Adds a variable that no gate ties yet, and returns its positive literal.
    pub fn add_var(&mut self, sort: Sort) -> Lit {
        self.sorts.push(sort);
        Lit::of(self.sorts.len() - 1)
    }

    /// Values with every variable false or zero.
    pub fn zeros(&self) -> Vec<Number> {
        let mut values = vec![Number::ZERO; self.sorts.len()];
        values[0] = Number::ONE;
        values
    }

    /// Whether no variable is a number.
    pub fn is_boolean(&self) -> bool {
        self.sorts.iter().all(|sort| *sort == Sort::Bool)
    }

    /// For each variable, the gate that computes it from earlier variables, if one does.
    pub fn definitions(&self) -> Vec<Option<usize>> {
        let mut definitions = vec![None; self.sorts.len()];
        for (index, gate) in self.gates.iter().enumerate() {
            let out = gate.out().var();
            if out > 0 && gate.inputs().iter().all(|&input| input < out) {
                definitions[out].get_or_insert(index);
            }
        }
        definitions
    }

    /// Computes each defined variable from the others.
    pub fn complete(&self, values: &mut Vec<Number>) {
        values.resize(self.sorts.len(), Number::ZERO);
        for (var, gate) in self.definitions().into_iter().enumerate() {
            if let Some(gate) = gate {
                values[var] = self.gates[gate].value(values);
            }
        }
    }

    /// Whether every gate holds, by exact evaluation.
    pub fn is_solved_by(&self, values: &[Number]) -> bool {
        self.gates.iter().all(|gate| gate.value(values) == values[gate.out().var()])
    }

    /// For each variable, the gates that it is in.
    pub fn occurrences(&self) -> Vec<SmallVec<[u32; 4]>> {
        let mut occurrences = vec![SmallVec::new(); self.sorts.len()];
        for (index, gate) in (0..).zip(&self.gates) {
            for var in gate.scope() {
                occurrences[var].push(index);
            }
        }
        occurrences
    }
}
