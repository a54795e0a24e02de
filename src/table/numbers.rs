//! A cell's number, in the light of the rest of its column, and then of its file.

use std::cmp::Reverse;

use super::evidence::{Choice, Marks};
use super::notation::{DecimalMark, Reading, Unit, Written};
use super::{Cell, ColumnId, Stored, Table};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::number::Number;
use crate::source::Span;
use crate::words::{clipped, grouped, single_spaced};

/// How a column writes its numbers.
#[derive(Debug)]
pub struct Style {
    marks: Marks,
    /// The commonest first.
    units: Vec<Usage>,
}

/// The cells of a column that have one unit.
#[derive(Debug)]
pub struct Usage {
    unit: Unit,
    count: usize,
    first: Span,
}

/// Why a cell has no value.
pub enum Fault<'t> {
    NotANumber,
    TooLong,
    Ambiguous { with_point: Number, with_comma: Number },
    Mixed { own: Unit, usual: &'t Usage },
}

impl Style {
    fn of<'t>(table: &Table, cells: impl Iterator<Item = Cell<'t>>) -> Self {
        let mut marks = Marks::default();
        let mut units: Vec<Usage> = Vec::new();
        for cell in cells {
            let unit = if let Ok(integer) = cell.text.parse::<i64>() {
                (integer != 0).then_some(Unit::Plain)
            } else if table.is_fraction(cell) {
                Some(Unit::Plain)
            } else if let Some(written) = Written::parse(cell.text) {
                marks.add(written.reading);
                telling_unit(&written)
            } else {
                None
            };
            let Some(unit) = unit else { continue };
            match units.iter_mut().find(|usage| usage.unit == unit) {
                Some(usage) => usage.count += 1,
                None => units.push(Usage { unit, count: 1, first: cell.span }),
            }
        }
        units.sort_by_key(|usage| Reverse(usage.count));
        Self { marks, units }
    }

    /// Fails if a commoner unit of the column cannot stand beside this one.
    fn admit(&self, own: Unit) -> Result<(), Fault<'_>> {
        let mut commoner = self.units.iter().take_while(|usage| usage.unit != own);
        match commoner.find(|usage| clash(own, usage.unit)) {
            Some(usual) => Err(Fault::Mixed { own, usual }),
            None => Ok(()),
        }
    }
}

/// A number's unit, unless it is a plain zero, which suits any column.
fn telling_unit(written: &Written) -> Option<Unit> {
    (written.unit != Unit::Plain || !written.is_zero()).then_some(written.unit)
}

/// Whether two different units cannot share a column. An amount may leave out its currency.
fn clash(one: Unit, other: Unit) -> bool {
    let pair = [one, other];
    pair.contains(&Unit::Percent) || !pair.contains(&Unit::Plain)
}

impl Table {
    /// The exact value of a cell of a column, which is not empty.
    pub fn number(&self, column: ColumnId, cell: Cell) -> Result<Number, Diagnostic> {
        self.value(column, cell).map_err(|fault| self.fault(cell).unwrap_or_else(|| fault.at(cell)))
    }

    /// A cell's number, without the cost of a message if it has none.
    pub(super) fn value(&self, column: ColumnId, cell: Cell) -> Result<Number, Fault<'_>> {
        let style = self.style(column);
        if let Ok(integer) = cell.text.parse::<i64>() {
            if integer != 0 {
                style.admit(Unit::Plain)?;
            }
            return Ok(integer.into());
        }
        let written = Written::parse(cell.text).ok_or(Fault::NotANumber)?;
        if let Some(unit) = telling_unit(&written) {
            style.admit(unit)?;
        }
        let with = |mark| written.value(mark).map_err(|_| Fault::TooLong);
        match written.reading {
            Reading::Whole => with(DecimalMark::Point),
            Reading::Only(mark) => with(mark),
            Reading::Ambiguous if self.is_fraction(cell) => with(DecimalMark::Point),
            Reading::Ambiguous => match self.choose(column, &written) {
                Some(choice) => with(choice.mark),
                None => Err(Fault::Ambiguous {
                    with_point: with(DecimalMark::Point)?,
                    with_comma: with(DecimalMark::Comma)?,
                }),
            },
        }
    }

    /// The warning for a cell whose number rests on a guess at its decimal mark.
    pub fn doubt(&self, column: ColumnId, cell: Cell) -> Option<Diagnostic> {
        self.evidence?;
        let written = ambiguous(cell.text)?;
        let Choice { mark, guessed_from } = self.choose(column, &written)?;
        let witness = guessed_from?;
        let taken = written.value(mark).ok()?;
        let readings = [DecimalMark::Point, DecimalMark::Comma].map(|mark| written.value(mark));
        let other = readings.into_iter().flatten().find(|reading| *reading != taken)?;
        let message = format!("`{}` is read as {taken}, but could be {other}", quoted(cell));
        let warning = Diagnostic::at(Code::GuessedNumber, cell.span, message)
            .note(format!("only {witness} speak for {taken}"));
        Some(warning.help(how_to_settle(cell, [taken, other])))
    }

    /// Whether some kept cell can be read in two ways.
    pub(super) fn has_ambiguous_number(&self) -> bool {
        let text = |cell: &Stored| &self.texts[cell.text.start as usize..cell.text.end as usize];
        self.cells.iter().any(|cell| ambiguous(text(cell)).is_some())
    }

    /// Whether most of a column's numbers have a currency or a `%`.
    pub fn has_unit(&self, column: ColumnId) -> bool {
        self.style(column).units.first().is_some_and(|usage| usage.unit != Unit::Plain)
    }

    fn style(&self, column: ColumnId) -> &Style {
        self.columns[column].style.get_or_init(|| {
            Style::of(self, self.records().flat_map(|record| self.cells(record, column)))
        })
    }

    /// How to read an ambiguous number. Other columns have no say in one that has both marks.
    fn choose(&self, column: ColumnId, written: &Written) -> Option<Choice> {
        let marks = self.style(column).marks;
        match marks.only() {
            Some(mark) => Some(Choice { mark, guessed_from: None }),
            None if marks.disagree() => self.evidence?.by_separator(written),
            None => self.evidence?.choose(written),
        }
    }
}

fn ambiguous(text: &str) -> Option<Written<'_>> {
    // A quick look spares most cells the parser.
    memchr::memchr2(b'.', b',', text.as_bytes())?;
    Written::parse(text).filter(|written| written.reading == Reading::Ambiguous)
}

fn quoted(cell: Cell) -> String {
    clipped(&single_spaced(cell.text), 40)
}

fn larger_first(mut readings: [Number; 2]) -> [Number; 2] {
    readings.sort_by_key(|reading| Reverse(reading.abs()));
    readings
}

fn how_to_settle(cell: Cell, readings: [Number; 2]) -> String {
    let [large, small] = larger_first(readings);
    let decimals = if cell.text.contains(',') { ".00" } else { ",00" };
    format!(
        "one cell can settle the whole column: after these digits, add `{decimals}` \
         for {large}, or `0` for {small}"
    )
}

impl Fault<'_> {
    fn at(self, cell: Cell) -> Diagnostic {
        let text = quoted(cell);
        let error = |code, rest: &str| Diagnostic::at(code, cell.span, format!("`{text}` {rest}"));
        match self {
            Self::NotANumber => error(Code::NotANumber, "is not a number").help(advice(cell.text)),
            Self::TooLong => {
                let limit = grouped(limits::DIGITS);
                error(Code::NumberTooLong, &format!("is over the limit of {limit} digits"))
            }
            Self::Ambiguous { with_point, with_comma } => {
                let [large, small] = larger_first([with_point, with_comma]);
                error(Code::AmbiguousNumber, &format!("could be {large} or {small}"))
                    .help(how_to_settle(cell, [large, small]))
            }
            Self::Mixed { own, usual } => {
                let rest = format!("is {}, beside {}", described(own), described(usual.unit));
                error(Code::MixedUnits, &rest)
                    .label(usual.first, format!("this is {}", described(usual.unit)))
                    .help("write all the numbers of a column in one unit")
            }
        }
    }
}

fn described(unit: Unit) -> String {
    match unit {
        Unit::Plain => "a plain number".into(),
        Unit::Percent => "a percentage".into(),
        Unit::Currency(sign) => format!("an amount in {sign}"),
        Unit::Symbol(sign) => format!("an amount in {sign}"),
    }
}

fn advice(text: &str) -> &'static str {
    if text.starts_with('#') && !text.ends_with(|c: char| c.is_ascii_digit()) {
        "a spreadsheet writes this where it cannot show a value: mend the cell there"
    } else if text == "-" {
        "write 0 if it means that; or leave the cell empty, and read it with `default(cell, value)`"
    } else if text.starts_with('=') {
        "save the formula's value, not the formula"
    } else if text.strip_suffix('-').is_some_and(|rest| Written::parse(rest).is_some()) {
        "put the minus sign before the number"
    } else if text.contains(|c: char| c.is_numeric() && !c.is_ascii()) {
        "write it with the plain digits 0 to 9"
    } else if text.contains(|c: char| c.is_ascii_digit()) {
        "write one number, with no unit but a currency or `%`"
    } else {
        "write a number, or leave the cell empty and read it with `default(cell, value)`"
    }
}
