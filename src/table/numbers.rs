//! A cell's number, in the light of the rest of its column.

use std::cmp::Reverse;

use super::notation::{DecimalMark, Reading, Unit, Written};
use super::{Cell, ColumnId, Table};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::number::Number;
use crate::source::Span;
use crate::words::{clipped, grouped, single_spaced};

/// How a column writes its numbers.
#[derive(Debug)]
pub struct Style {
    /// The decimal mark, if the cells that show one agree.
    mark: Option<DecimalMark>,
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
    fn of<'t>(cells: impl Iterator<Item = Cell<'t>>) -> Self {
        let mut marks = Vec::new();
        let mut units: Vec<Usage> = Vec::new();
        for cell in cells {
            let unit = if let Ok(integer) = cell.text.parse::<i64>() {
                (integer != 0).then_some(Unit::Plain)
            } else if let Some(written) = Written::parse(cell.text) {
                if let Reading::Only(mark) = written.reading
                    && !marks.contains(&mark)
                {
                    marks.push(mark);
                }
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
        Self { mark: (marks.len() == 1).then(|| marks[0]), units }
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
        self.value(column, cell).map_err(|fault| fault.at(cell))
    }

    /// The same, without the cost of a message.
    pub(super) fn value(&self, column: ColumnId, cell: Cell) -> Result<Number, Fault<'_>> {
        let style = self.columns[column].style.get_or_init(|| {
            Style::of(self.records().flat_map(|record| self.cells(record, column)))
        });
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
        match (written.reading, style.mark) {
            (Reading::Whole, _) => with(DecimalMark::Point),
            (Reading::Only(mark), _) | (Reading::Ambiguous, Some(mark)) => with(mark),
            _ if self.is_comma_separated && written.digits.contains('.') => {
                with(DecimalMark::Point)
            }
            _ => Err(Fault::Ambiguous {
                with_point: with(DecimalMark::Point)?,
                with_comma: with(DecimalMark::Comma)?,
            }),
        }
    }
}

impl Fault<'_> {
    fn at(self, cell: Cell) -> Diagnostic {
        let text = clipped(&single_spaced(cell.text), 40);
        let error = |code, rest: &str| Diagnostic::at(code, cell.span, format!("`{text}` {rest}"));
        match self {
            Self::NotANumber => error(Code::NotANumber, "is not a number").help(advice(cell.text)),
            Self::TooLong => {
                let limit = grouped(limits::DIGITS);
                error(Code::NumberTooLong, &format!("is over the limit of {limit} digits"))
            }
            Self::Ambiguous { with_point, with_comma } => {
                let mut readings = [with_point, with_comma];
                readings.sort_by_key(|reading| Reverse(reading.abs()));
                let [large, small] = readings;
                let decimals = if cell.text.contains(',') { ".00" } else { ",00" };
                error(Code::AmbiguousNumber, &format!("could be {large} or {small}")).help(format!(
                    "one cell can settle the whole column: after these digits, add `{decimals}` \
                     for {large}, or `0` for {small}"
                ))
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
