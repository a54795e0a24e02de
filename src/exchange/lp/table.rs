//! The text of an LP file: names that every reader takes, rows and sections.

use crate::exchange::Names;
use crate::lower::{Linear, Lit, Var};
use crate::model::Sort;
use crate::number::Number;
use crate::source::Span;
use crate::syntax::characters::safe;
use crate::syntax::tree::Sense;
use crate::words::clipped;

/// Words that some reader takes for the start of a section, or for a part of one, in any case.
const KEYWORDS: &str = "min minimize minimise minimum max maximize maximise maximum st s.t. st. subject such to that \
    bound bounds free bin bins binary binaries gen gens general generals int ints integer integers semi semis sos sos1 \
    sos2 lazy user cuts constraint constraints pwl pwlobj genc gencon gencons genconstr genconstrs scenario scenarios";
/// Readers take numbers as floats, which hold no more digits than this.
pub const DIGITS: usize = 15;
/// A row whose factors all have more digits than this is divided by a power of ten.
const PLAIN_DIGITS: usize = 5;

/// What a row says of its sum.
#[derive(Clone, Copy, PartialEq)]
pub enum Relation {
    /// The row's sum is at most zero.
    AtMost,
    /// The row's sum is zero.
    Equal,
    /// It is zero, and so gives the objective's column its value.
    Objective,
}

/// One constraint of the file.
pub struct FileRow {
    /// Its numbers are whole, and share no divisor.
    pub sum: Linear,
    pub relation: Relation,
    /// The statement that it comes from.
    pub place: Option<Span>,
}

impl FileRow {
    /// The row for a sum, scaled to the smallest whole numbers.
    pub fn new(sum: &Linear, relation: Relation, place: Option<Span>) -> Self {
        let sum = sum.times(&(&Number::ONE / &sum.unit().gcd(&sum.constant)));
        Self { sum, relation, place }
    }

    /// Whether a reader's floats would round one of its numbers.
    pub fn has_too_many_digits(&self) -> bool {
        self.sum.lits(&Number::ONE).any(|(_, factor)| digits(&factor) > DIGITS)
    }

    /// The sum to write. Solvers do worse on huge whole numbers than on the decimals behind them.
    fn scaled(&self) -> Linear {
        match self.sum.terms.iter().map(|(_, factor)| digits(factor)).min() {
            Some(fewest) if fewest > PLAIN_DIGITS => {
                let power = Number::from(10i64.pow(fewest as u32 - 1));
                self.sum.times(&(&Number::ONE / &power))
            }
            _ => self.sum.clone(),
        }
    }
}

fn digits(whole: &Number) -> usize {
    whole.abs().to_string().len()
}

/// A whole file that has no solution.
pub fn contradiction(heading: &str) -> String {
    let mut table = Table::new(heading, &[]);
    table.comment("The rules contradict one another.");
    table.out
        + "minimize\n obj: never\nsubject to\n c1: never >= 1\n c2: never <= 0\nbinary\n never\nend\n"
}

/// A file under construction. It has a column for each variable, and then those that are added.
pub struct Table {
    sorts: Vec<Sort>,
    /// `None` for a column that is in no row yet.
    columns: Vec<Option<String>>,
    /// Whether a column stands for the negation of its variable.
    turned: Vec<bool>,
    names: Names,
    out: String,
}

impl Table {
    /// A file that starts with a comment, and has an unnamed column of each of these sorts.
    pub fn new(heading: &str, sorts: &[Sort]) -> Self {
        let mut table = Self {
            sorts: sorts.into(),
            columns: vec![None; sorts.len()],
            turned: vec![false; sorts.len()],
            names: Names::default(),
            out: String::new(),
        };
        table.comment(heading);
        table
    }

    /// The sort of each column, the added ones too.
    pub fn sorts(&self) -> &[Sort] {
        &self.sorts
    }

    /// Adds a comment line, cut short and made harmless.
    pub fn comment(&mut self, text: &str) {
        self.out += &format!("\\ {}\n", safe(&clipped(text, 200)));
    }

    /// Makes a variable's column stand for a literal under a name, unless it is taken or constant.
    pub fn give_name(&mut self, lit: Lit, wanted: &str) -> bool {
        let is_free = lit.var() > 0 && self.columns[lit.var()].is_none();
        if is_free {
            self.columns[lit.var()] = Some(self.name(wanted));
            self.turned[lit.var()] = !lit.is_positive();
        }
        is_free
    }

    /// Adds a named column that stands for no variable of the problem.
    pub fn add_column(&mut self, wanted: &str, sort: Sort) -> Lit {
        let name = self.name(wanted);
        self.columns.push(Some(name));
        self.sorts.push(sort);
        self.turned.push(false);
        Lit::of(self.columns.len() - 1)
    }

    /// A name that every reader takes. A comment gives the model's name if that differs.
    fn name(&mut self, wanted: &str) -> String {
        let keep = |c: char| if c.is_ascii_alphanumeric() || c == '.' { c } else { '_' };
        let plain: String = wanted.chars().take(100).map(keep).collect();
        let name = self.names.unique(&if is_misread(&plain) { format!("_{plain}") } else { plain });
        if name != wanted {
            self.comment(&format!("{name} is {wanted}"));
        }
        name
    }

    fn column(&mut self, var: Var) -> String {
        self.columns[var].get_or_insert_with(|| self.names.unique(&format!("_t{var}"))).clone()
    }

    /// The whole text. `goal` is the column to optimize.
    pub fn finish(mut self, sense: Sense, goal: Lit, rows: &[FileRow]) -> String {
        self.comment("For the exact optimum, set the solver's relative MIP gap to 0.");
        let goal = self.column(goal.var());
        self.out += &format!("{}\n obj: {goal}\nsubject to\n", sense.as_str());
        for (number, row) in (1..).zip(rows) {
            self.row(number, row, &goal);
        }
        self.out += "bounds\n";
        for name in [self.of_sort(Sort::Real), self.of_sort(Sort::Int)].concat() {
            self.out += &format!(" {name} free\n");
        }
        for (title, sort) in [("general", Sort::Int), ("binary", Sort::Bool)] {
            let names = self.of_sort(sort);
            if !names.is_empty() {
                self.out += &format!("{title}\n{}", wrapped(&names));
            }
        }
        self.out + "end\n"
    }

    fn of_sort(&self, wanted: Sort) -> Vec<String> {
        let columns = self.columns.iter().zip(&self.sorts).filter(|(_, sort)| **sort == wanted);
        columns.filter_map(|(name, _)| name.clone()).collect()
    }

    /// A row needs a term, so an empty one gets zero times `any`.
    fn row(&mut self, number: usize, row: &FileRow, any: &str) {
        let sum = row.scaled().map(|var| Lit::of(var).is(!self.turned[var]));
        let mut words = vec![format!("_c{number}:")];
        for (var, factor) in &sum.terms {
            let sign = if factor.is_negative() { '-' } else { '+' };
            let amount = factor.abs();
            let amount = if amount == Number::ONE { String::new() } else { format!("{amount} ") };
            words.push(format!("{sign} {amount}{}", self.column(*var)));
        }
        words.extend(sum.terms.is_empty().then(|| format!("0 {any}")));
        let relation = if row.relation == Relation::AtMost { "<=" } else { "=" };
        words.push(format!("{relation} {}", -&sum.constant));
        self.out += &wrapped(&words);
    }
}

/// Whether some reader would take a name for a number, an exponent or a keyword.
fn is_misread(name: &str) -> bool {
    let name = name.to_lowercase();
    name.starts_with(|c: char| c.is_ascii_digit() || c == '.' || c == 'e')
        || name.starts_with("inf")
        || name.starts_with("nan")
        || KEYWORDS.split_whitespace().any(|keyword| keyword == name)
}

/// The words on indented lines that are short enough for every reader.
fn wrapped(words: &[String]) -> String {
    let mut text = String::new();
    let mut width = 0;
    for word in words {
        if width > 0 && width + word.len() > 100 {
            text += "\n  ";
            width = 0;
        }
        text += &format!(" {word}");
        width += word.len() + 1;
    }
    text + "\n"
}
