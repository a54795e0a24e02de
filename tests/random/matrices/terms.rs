//! Random numbers and formulas over a matrix: each as a text in loops, and written out for every round.

use cgm::number::Number;
use fastrand::Rng;

use super::flat::{Candidate, Term};
use super::sheet::{Columns, Round, Scope, Sheet};

/// An expression, and what it is in each round of its scope.
pub struct Piece {
    pub text: String,
    pub terms: Vec<Term>,
}

/// Some of the tasks `Do[r, c]`: those of the round's row, of its column, of both or of neither.
#[derive(Clone, Copy)]
pub struct Selection(pub Scope);

pub struct Generator<'s> {
    pub rng: Rng,
    pub sheet: &'s Sheet,
    /// The round that declares each task.
    pub tasks: Vec<Round>,
    pub has_vars: bool,
    pub features: Vec<&'static str>,
}

impl Generator<'_> {
    fn piece(&self, scope: Scope, text: String, term: impl Fn(Round) -> Term) -> Piece {
        Piece { text, terms: self.sheet.rounds(scope).into_iter().map(term).collect() }
    }

    pub fn selection(&mut self, scope: Scope) -> Selection {
        let has_row = scope.has_row && self.rng.u8(..4) > 0;
        Selection(Scope { has_row, has_column: scope.has_column && !has_row })
    }

    pub fn selected(&self, Selection(by): Selection, round: Round) -> Vec<usize> {
        let is_selected = |task: &Round| {
            (!by.has_row || task.row == round.row)
                && (!by.has_column || task.column == round.column)
        };
        (0..self.tasks.len()).filter(|&task| is_selected(&self.tasks[task])).collect()
    }

    pub fn pattern(&self, Selection(by): Selection) -> String {
        let row = if by.has_row { "r.Key" } else { "*" };
        let column = if by.has_column { self.sheet.column() } else { "*" };
        format!("Do[{row}, {column}]")
    }

    /// The words that select the same tasks as a pattern.
    fn clauses(&self, Selection(by): Selection) -> String {
        match by {
            Scope { has_row: true, .. } => "under r.Key".into(),
            Scope { has_column: true, .. } => {
                format!("where side == \"at \" + {}", self.sheet.column())
            }
            _ => "where true".into(),
        }
    }

    fn price(&self, task: usize) -> Term {
        let Round { row, column } = self.tasks[task];
        let row = &self.sheet.rows[row.unwrap()];
        Term::whole(row.cells[column.unwrap()].unwrap_or(1) * row.size)
    }

    fn cost(&self, task: usize) -> Term {
        Term::Product(vec![Term::Task(task), self.price(task)])
    }

    pub fn tasks_of(&self, selection: Selection, round: Round) -> Vec<Term> {
        self.selected(selection, round).into_iter().map(Term::Task).collect()
    }

    pub fn number(&mut self, scope: Scope, depth: u8) -> Piece {
        match self.rng.u8(..if depth == 0 { 6 } else { 10 }) {
            0 if self.has_vars => self.amount(scope),
            0..3 => self.total(scope),
            3..6 => self.extreme(scope),
            6 => {
                let [a, b] = [0; 2].map(|_| self.number(scope, depth - 1));
                combined(format!("({} + {})", a.text, b.text), [a, b], |it| Term::Sum(it.into()))
            }
            _ => {
                let a = self.number(scope, depth - 1);
                let [b, c] = [0; 2].map(|_| self.choice(scope, depth - 1));
                self.features.push("product");
                let text = format!("({} * {} * {})", b.text, a.text, c.text);
                combined(text, [a, b, c], |it| Term::Product(it.into()))
            }
        }
    }

    fn total(&mut self, scope: Scope) -> Piece {
        let selection = self.selection(scope);
        let (pattern, clauses) = (self.pattern(selection), self.clauses(selection));
        let (feature, text) = self
            .rng
            .choice([
                ("sum of a pattern", format!("sum({pattern}.cost)")),
                ("sum of a selection", format!("sum(cost {clauses})")),
                ("count of a pattern", format!("count({pattern})")),
                ("count of a selection", format!("count(task {clauses})")),
            ])
            .unwrap();
        self.features.push(feature);
        let share =
            |task| if feature.starts_with("sum") { self.cost(task) } else { Term::Task(task) };
        self.piece(scope, text, |round| {
            Term::Sum(self.selected(selection, round).into_iter().map(share).collect())
        })
    }

    fn extreme(&mut self, scope: Scope) -> Piece {
        let selection = self.selection(scope);
        let is_max = self.rng.bool();
        let function = if is_max { "max" } else { "min" };
        let is_never_empty =
            self.sheet.rounds(scope).iter().all(|&it| !self.selected(selection, it).is_empty());
        let is_pattern = is_never_empty && self.rng.bool();
        self.features.push(if is_pattern {
            "extreme of a pattern"
        } else {
            "extreme of a selection"
        });
        let text = match is_pattern {
            true => format!("{function}({}.cost)", self.pattern(selection)),
            false => format!("{function}(cost {})", self.clauses(selection)),
        };
        let candidate = |task| Candidate {
            condition: if is_pattern { Term::whole(1) } else { Term::Task(task) },
            value: self.cost(task),
        };
        self.piece(scope, text, |round| {
            let candidates = self.selected(selection, round).into_iter().map(candidate).collect();
            Term::Extreme { is_max, candidates }
        })
    }

    fn amount(&mut self, scope: Scope) -> Piece {
        if !scope.has_column {
            self.features.push("sum of vars");
            let all = Term::Sum((0..self.sheet.columns.len()).map(Term::Var).collect());
            return self.piece(scope, "sum(amount[*])".into(), |_| all.clone());
        }
        if self.sheet.source == Columns::Range {
            self.features.push("the round before");
            let text = "(if c == 1 then 0 else amount[c - 1])".into();
            let before = |round: Round| round.column.unwrap().checked_sub(1);
            return self.piece(scope, text, |it| before(it).map_or(Term::whole(0), Term::Var));
        }
        let text = self.sheet.written("amount", Scope::COLUMN);
        self.piece(scope, text, |round| Term::Var(round.column.unwrap()))
    }

    /// A choice of constants.
    fn choice(&mut self, scope: Scope, depth: u8) -> Piece {
        if scope.has_row && scope.has_column && self.rng.bool() {
            self.features.push("attribute as a factor");
            let text = self.sheet.written("Do", scope) + ".cost";
            return self
                .piece(scope, text, |round| self.cost(self.selected(Selection(scope), round)[0]));
        }
        let condition = self.formula(scope, depth);
        let percent = self.rng.i64(-2..8) * 25;
        let otherwise = self.rng.i64(0..3);
        let share = Term::Constant(&Number::from(percent) / &Number::from(100));
        let text = format!("(if {} then {percent}% else {otherwise})", condition.text);
        combined(text, [condition], |[it]| it.choose(share.clone(), Term::whole(otherwise)))
    }

    pub fn formula(&mut self, scope: Scope, depth: u8) -> Piece {
        let selection = self.selection(scope);
        match self.rng.u8(..4) {
            0 => self.piece(scope, format!("atmostone({})", self.pattern(selection)), |round| {
                Term::Sum(self.tasks_of(selection, round)).at_most(Term::whole(1))
            }),
            1 if scope.has_row => self.piece(scope, "r.Key".into(), |round| {
                Term::any(self.tasks_of(Selection(Scope::ROW), round))
            }),
            _ => {
                let number = self.number(scope, depth);
                let bound = self.rng.i64(0..12);
                let text = format!("{} <= {bound}", number.text);
                combined(text, [number], |[it]| it.at_most(Term::whole(bound)))
            }
        }
    }
}

/// Some pieces of one scope, put together round by round.
fn combined<const N: usize>(
    text: String,
    parts: [Piece; N],
    join: impl Fn([Term; N]) -> Term,
) -> Piece {
    let in_round = |round: usize| join(parts.each_ref().map(|part| part.terms[round].clone()));
    Piece { text, terms: (0..parts[0].terms.len()).map(in_round).collect() }
}
