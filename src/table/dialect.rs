//! Which delimiter a file uses, and which of its rows is the header.
//!
//! The first rows are read with each delimiter. The best reading has the most wanted columns in one
//! row, and then the most rows of one width.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::header::Header;
use super::notation::{DecimalMark, Written};
use super::rows::Rows;
use crate::source::{FileId, Source};

/// In order of preference.
pub const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// The delimiter of a file with one column: no UTF-8 text has this byte.
const NO_DELIMITER: u8 = 0xFF;
const SAMPLE_ROWS: usize = 64;
const SAMPLE_BYTES: usize = 1 << 20;

/// How a file is split into cells.
#[derive(Clone, Copy, Debug)]
pub struct Dialect {
    delimiter: u8,
    /// The offset of the first row, which is past Excel's `sep=` line.
    start: usize,
}

/// A dialect, with the row that is nearest to the wanted header in it.
pub struct Layout {
    pub dialect: Dialect,
    pub header: Header,
}

impl Dialect {
    /// The rows of a file's text.
    pub fn rows(self, file: FileId, text: &str) -> Rows<'_> {
        Rows::new(file, text, self.start, self.delimiter)
    }

    /// The decimal mark that usually goes with the delimiter. A file with one column counts as comma-separated.
    pub fn usual_mark(self) -> Option<DecimalMark> {
        match self.delimiter {
            b',' | NO_DELIMITER => Some(DecimalMark::Point),
            b';' => Some(DecimalMark::Comma),
            _ => None,
        }
    }

    /// What messages call the delimiter.
    pub fn delimiter_name(self) -> String {
        match self.delimiter {
            b'\t' => "tab".into(),
            other => format!("`{}`", char::from(other)),
        }
    }

    /// The dialect that a first line such as `sep=;` states.
    fn stated(text: &str) -> Option<Self> {
        let line = text.split(['\r', '\n']).next()?;
        let (word, rest) = line.trim_start_matches(['\u{FEFF}', '"']).split_once('=')?;
        let delimiter = rest.bytes().next().filter(|&byte| byte.is_ascii() && byte != b'"')?;
        let is_alone = rest.bytes().all(|byte| byte == delimiter || b"\" ,;\t".contains(&byte));
        let line_end = if text[line.len()..].starts_with("\r\n") { 2 } else { 1 };
        let start = text.len().min(line.len() + line_end);
        (word.eq_ignore_ascii_case("sep") && is_alone).then_some(Self { delimiter, start })
    }
}

impl Layout {
    /// The likeliest layout of a file with the columns of these keys. An empty file has none.
    pub fn of_source(file: FileId, source: &Source, keys: &[String]) -> Option<Self> {
        let of_sheet = source.sheet.as_ref().map(|_| Dialect { delimiter: b',', start: 0 });
        Self::of(file, &source.text, of_sheet.or_else(|| Dialect::stated(&source.text)), keys)
    }

    fn of(file: FileId, text: &str, stated: Option<Dialect>, keys: &[String]) -> Option<Self> {
        let start = stated.map_or(0, |dialect| dialect.start);
        let sample = |dialect| Sample::read(file, text, dialect, keys);
        let best = match stated {
            Some(dialect) => sample(dialect)?,
            None => {
                let beginning = &text.as_bytes()[..text.len().min(SAMPLE_BYTES)];
                let present = DELIMITERS.into_iter().filter(|byte| beginning.contains(byte));
                let delimiters = [NO_DELIMITER].into_iter().chain(present);
                let samples =
                    delimiters.filter_map(|delimiter| sample(Dialect { delimiter, start }));
                samples.min_by_key(|sample| Reverse(sample.merit))?
            }
        };
        if best.layout.header.count_of(keys) == keys.len() {
            return Some(best.layout);
        }
        // Titles may fill the sample, and they need not have the table's delimiter.
        let others = DELIMITERS.map(|delimiter| Dialect { delimiter, start });
        let mut dialects = [best.layout.dialect]
            .into_iter()
            .chain(others.into_iter().filter(|_| stated.is_none()));
        let further = dialects.find_map(|dialect| Self::anywhere(file, text, dialect, keys));
        Some(further.unwrap_or(best.layout))
    }

    /// Looks for the header in the whole file.
    fn anywhere(file: FileId, text: &str, dialect: Dialect, keys: &[String]) -> Option<Self> {
        let mut rows = dialect.rows(file, text);
        while let Some(row) = rows.advance() {
            if row.width() < keys.len() {
                continue;
            }
            let header = Header::of(row);
            if header.count_of(keys) == keys.len() {
                return Some(Self { dialect, header });
            }
        }
        None
    }
}

/// The first rows of a file in one dialect.
struct Sample {
    layout: Layout,
    merit: Merit,
}

/// How well a dialect suits a file. The first field counts most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    wanted_columns: usize,
    /// With no column wanted: the rows that are at least as wide, as those with an unquoted delimiter are.
    full_rows: usize,
    /// The rows that are as wide as the header, if that is split at all.
    even_rows: usize,
    width: usize,
}

impl Sample {
    fn read(file: FileId, text: &str, dialect: Dialect, keys: &[String]) -> Option<Self> {
        let rest = text[dialect.start..].trim_start();
        let end = text.floor_char_boundary(text.len() - rest.len() + SAMPLE_BYTES);
        let mut reader = dialect.rows(file, &text[..end]);
        let mut rows = Vec::new();
        while rows.len() < SAMPLE_ROWS
            && let Some(row) = reader.advance()
        {
            rows.push(Header::of(row));
        }
        let position = header_among(&rows, keys)?;
        let width = rows[position].width();
        let is_even = |row: &&Header| width > 1 && row.width() == width;
        let even_rows = rows[position..].iter().filter(is_even).count();
        let is_full = |row: &&Header| keys.is_empty() && width > 2 && row.width() >= width;
        let full_rows = rows[position..].iter().filter(is_full).count().max(even_rows);
        let header = rows.swap_remove(position);
        let merit = Merit { wanted_columns: header.count_of(keys), full_rows, even_rows, width };
        Some(Self { layout: Layout { dialect, header }, merit })
    }
}

/// The first row with the most wanted columns; if none has any, the first that looks like a header.
fn header_among(rows: &[Header], keys: &[String]) -> Option<usize> {
    let counts: Vec<usize> = rows.iter().map(|row| row.count_of(keys)).collect();
    let most = *counts.iter().max()?;
    if most == 0 {
        return Some(first_full_row(rows).unwrap_or(0));
    }
    let first = counts.iter().position(|&count| count == most)?;
    // A title may be the very name of the one column that is wanted.
    let first_wide = rows.iter().position(|row| row.names().count() > 1);
    Some(first_wide.filter(|&wide| wide > first && counts[wide] == most).unwrap_or(first))
}

/// The first row that is about as full as most are, unless it starts with a number.
fn first_full_row(rows: &[Header]) -> Option<usize> {
    let mut frequencies = BTreeMap::new();
    for filled in rows.iter().map(|row| row.names().count()).filter(|&filled| filled > 1) {
        *frequencies.entry(filled).or_insert(0) += 1;
    }
    let (usual, _) = frequencies.into_iter().max_by_key(|&(_, frequency)| frequency)?;
    let position = rows.iter().position(|row| row.names().count() >= usual - usual / 4)?;
    let is_split =
        rows[position..].iter().filter(|row| row.width() > 1).count() * 2 > rows.len() - position;
    if let [.., above, first] = &rows[..=position]
        && has_blank_corner(above, first)
    {
        return Some(position - 1);
    }
    let first_name = rows[position].names().next()?;
    (is_split && Written::parse(first_name).is_none())
        .then(|| position + rows_of_groups(&rows[position..]))
}

/// Whether a row heads all the columns of the next but its first, which has numbers where this has none.
fn has_blank_corner(row: &Header, next: &Header) -> bool {
    let corner = next.headings.iter().position(|text| !text.is_empty());
    let start = row.headings.iter().position(|text| !text.is_empty());
    corner.map(|corner| corner + 1) == start
        && row.names().count() + 1 == next.names().count()
        && !has_number(row)
        && has_number(next)
}

fn has_number(row: &Header) -> bool {
    row.names().any(|name| Written::parse(name).is_some())
}

/// 1 if the first row only names groups of the columns that the second names, else 0.
fn rows_of_groups(rows: &[Header]) -> usize {
    let [first, second, third, ..] = rows else { return 0 };
    let is_fuller = second.distinct_names().len() > first.distinct_names().len();
    usize::from(is_fuller && !has_number(second) && has_number(third))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn header(text: &str, keys: &[&str]) -> String {
        let keys: Vec<String> = keys.iter().map(|&key| key.into()).collect();
        let layout = Layout::of_source(FileId::ROOT, &Source::new("", None, text), &keys).unwrap();
        format!("{} {}", layout.header.number, layout.header.names().collect::<Vec<_>>().join("/"))
    }

    #[test]
    fn the_wanted_columns_pick_the_delimiter_and_the_row() {
        assert_eq!(header("Plan, v2\n\nKey;Cost, net\nA;1,5\n", &["key"]), "3 Key/Cost, net");
        assert_eq!(header("Cost, net\n1,5\n", &["cost, net"]), "1 Cost, net");
        assert_eq!(header("Team\nTeam|Size\nWeb|3\n", &["team"]), "2 Team/Size");
        assert_eq!(header("sep=:\r\nKey:Cost\r\nA:1\r\n", &["cost"]), "1 Key/Cost");
        let late = format!("{}Key\tCost\nA\t1\n", "a, b\n".repeat(70));
        assert_eq!(header(&late, &["key", "cost"]), "71 Key/Cost");
    }

    #[test]
    fn without_wanted_columns_the_widths_tell() {
        assert_eq!(
            header("Plan;;\nAs of;May;\nKey;Cost;Team\nA;1,5;X\nB;2,5;Y", &[]),
            "3 Key/Cost/Team"
        );
        assert_eq!(header("Item,Plan,Plan\nKey,Cost,Value\nA,1,2", &[]), "2 Key/Cost/Value");
        assert_eq!(header("Cost\n1,5\n2,5\n", &[]), "1 Cost");
        assert_eq!(header("Name\nOne, two\nThree\nFour\n", &[]), "1 Name");
    }
}
