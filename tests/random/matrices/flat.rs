//! A model without loops, indices or selections, and brute force over it.

use cgm::number::Number;

/// A number, or a formula as 0 and 1.
#[derive(Clone)]
pub enum Term {
    Constant(Number),
    Task(usize),
    Var(usize),
    Sum(Vec<Term>),
    Product(Vec<Term>),
    If(Box<[Term; 3]>),
    AtMost(Box<[Term; 2]>),
    /// The least or the greatest of the values whose condition holds, or else 0.
    Extreme {
        is_max: bool,
        candidates: Vec<Candidate>,
    },
}

#[derive(Clone)]
pub struct Candidate {
    pub condition: Term,
    pub value: Term,
}

/// A state of each task, and a value of each `var`.
pub struct World {
    pub tasks: u32,
    pub vars: Vec<i64>,
}

/// Each `var` is 0, 1 or 2.
pub const VAR_VALUES: i64 = 3;

impl Term {
    pub fn whole(number: i64) -> Self {
        Self::Constant(number.into())
    }

    pub fn at_most(self, bound: Self) -> Self {
        Self::AtMost(Box::new([self, bound]))
    }

    pub fn choose(self, then: Self, otherwise: Self) -> Self {
        Self::If(Box::new([self, then, otherwise]))
    }

    pub fn any(terms: Vec<Self>) -> Self {
        Self::whole(1).at_most(Self::Sum(terms))
    }
}

impl World {
    pub fn all(tasks: usize, vars: usize) -> impl Iterator<Item = Self> {
        let places = move || (0..vars as u32).map(|place| VAR_VALUES.pow(place));
        (0..1 << tasks).flat_map(move |tasks| {
            (0..VAR_VALUES.pow(vars as u32)).map(move |digits| Self {
                tasks,
                vars: places().map(|place| digits / place % VAR_VALUES).collect(),
            })
        })
    }

    pub fn holds(&self, formula: &Term) -> bool {
        !self.value(formula).is_zero()
    }

    pub fn value(&self, term: &Term) -> Number {
        match term {
            Term::Constant(number) => number.clone(),
            Term::Task(task) => i64::from(self.tasks >> task & 1).into(),
            Term::Var(var) => self.vars[*var].into(),
            Term::Sum(terms) => terms.iter().fold(0.into(), |sum, it| &sum + &self.value(it)),
            Term::Product(terms) => terms.iter().fold(1.into(), |all, it| &all * &self.value(it)),
            Term::If(parts) => self.value(&parts[if self.holds(&parts[0]) { 1 } else { 2 }]),
            Term::AtMost(sides) => i64::from(self.value(&sides[0]) <= self.value(&sides[1])).into(),
            Term::Extreme { is_max, candidates } => {
                let present = candidates.iter().filter(|it| self.holds(&it.condition));
                let values = present.map(|it| self.value(&it.value));
                if *is_max { values.max() } else { values.min() }.unwrap_or(0.into())
            }
        }
    }
}
