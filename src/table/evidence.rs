//! What a whole file tells of its decimal mark, for a number such as `12,000` that its own column leaves open.

use super::notation::{DecimalMark, Reading, Unit, Written};
use super::rows::Rows;

/// The decimal mark that each kind of witness speaks for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Evidence {
    /// Cells that can only be amounts: `$8.50`, `12,5 %` or `1,234.5`.
    amounts: Marks,
    /// Columns of plain numbers. Their `1.2` may be a version, and their `1,2` a list.
    numbers: Marks,
    separator: Option<DecimalMark>,
}

/// The decimal marks that were seen.
#[derive(Clone, Copy, Debug, Default)]
pub struct Marks {
    point: bool,
    comma: bool,
}

/// The decimal mark to read a number with.
pub struct Choice {
    pub mark: DecimalMark,
    /// Why it was chosen, if that is only a guess.
    pub guessed_from: Option<&'static str>,
}

/// The plain numbers of one column.
#[derive(Clone, Default)]
struct PlainColumn {
    marks: Marks,
    /// Whether it has digits that are no number, as versions and lists do.
    has_code: bool,
}

impl Marks {
    /// Takes in the mark that a number shows, if it shows one.
    pub fn add(&mut self, reading: Reading) {
        self.point |= reading == Reading::Only(DecimalMark::Point);
        self.comma |= reading == Reading::Only(DecimalMark::Comma);
    }

    /// The mark, if just one was seen.
    pub fn only(self) -> Option<DecimalMark> {
        match (self.point, self.comma) {
            (true, false) => Some(DecimalMark::Point),
            (false, true) => Some(DecimalMark::Comma),
            _ => None,
        }
    }

    /// Whether both were seen.
    pub fn disagree(self) -> bool {
        self.point && self.comma
    }
}

impl Evidence {
    /// Reads every column under the header, also those that the model does not use.
    pub fn of(mut rows: Rows, header_number: usize, separator: Option<DecimalMark>) -> Self {
        let mut evidence = Self { separator, ..Self::default() };
        let mut columns = Vec::<PlainColumn>::new();
        while let Some(row) = rows.advance() {
            if row.number <= header_number {
                continue;
            }
            columns.resize(columns.len().max(row.width()), PlainColumn::default());
            for (position, column) in columns.iter_mut().enumerate().take(row.width()) {
                let text = row.cell(position).text;
                match Written::parse(text) {
                    Some(written) if is_amount(&written) => evidence.amounts.add(written.reading),
                    Some(written) => column.marks.add(written.reading),
                    None => column.has_code |= text.contains(|c: char| c.is_ascii_digit()),
                }
            }
        }
        for column in columns.iter().filter(|column| !column.has_code) {
            evidence.numbers.point |= column.marks.point;
            evidence.numbers.comma |= column.marks.comma;
        }
        evidence
    }

    /// How to read an ambiguous number; `None` if nothing speaks for either way.
    pub fn choose(&self, written: &Written) -> Option<Choice> {
        let from_numbers = || self.numbers.only().filter(|_| !self.amounts.disagree());
        let Some(mark) = self.amounts.only().or_else(from_numbers) else {
            return self.by_separator(written);
        };
        let has_fraction = written.has(mark);
        let is_doubtful = match (written.unit, self.separator) {
            // Money seldom has three decimals.
            (Unit::Currency(_) | Unit::Symbol(_), _) | (_, None) => has_fraction,
            (Unit::Plain | Unit::Percent, Some(usual)) => usual != mark,
        };
        Some(Choice { mark, guessed_from: is_doubtful.then_some("the numbers of other columns") })
    }

    /// The last resort: a `.` in a comma-separated file is a decimal point.
    pub fn by_separator(&self, written: &Written) -> Option<Choice> {
        let mark =
            self.separator.filter(|&mark| mark == DecimalMark::Point && written.has(mark))?;
        Some(Choice { mark, guessed_from: Some("the commas between the cells") })
    }
}

fn is_amount(written: &Written) -> bool {
    written.unit != Unit::Plain
        || written.has(DecimalMark::Point) && written.has(DecimalMark::Comma)
}
