//! Saves a table in one of the many forms that must all read alike.

use cgm::number::Number;

use super::dice::Dice;

/// What a cell holds, before it has a form.
#[derive(Clone)]
pub enum Cell {
    Text(String),
    /// In hundredths; `None` for an empty cell.
    Amount(Option<i64>),
    Names(Vec<String>),
}

/// A row's cells, each with its column's header. All the rows of a table have the same columns.
pub type Row = Vec<(&'static str, Cell)>;

/// How a column writes its numbers.
#[derive(Clone, Copy)]
enum Notation {
    Point,
    Comma,
    Grouped { group: &'static str, decimal: &'static str },
    Currency { before: &'static str, after: &'static str },
    Exponent,
    Percent,
}

const NOTATIONS: [Notation; 12] = [
    Notation::Point,
    Notation::Point,
    Notation::Comma,
    Notation::Grouped { group: ",", decimal: "." },
    Notation::Grouped { group: ".", decimal: "," },
    Notation::Grouped { group: " ", decimal: "," },
    Notation::Grouped { group: "\u{A0}", decimal: "," },
    Notation::Currency { before: "$", after: "" },
    Notation::Currency { before: "£", after: "" },
    Notation::Currency { before: "", after: " €" },
    Notation::Exponent,
    Notation::Percent,
];

/// The bytes of a table that has at least one row.
pub fn save(dice: &mut Dice, rows: &[Row]) -> Vec<u8> {
    let mut columns = Vec::new();
    for (index, (header, _)) in rows[0].iter().enumerate() {
        let cells: Vec<&Cell> = rows.iter().map(|row| &row[index].1).collect();
        columns.extend(written_columns(dice, header, &cells));
    }
    if dice.uses("unused columns", 3) {
        columns.push(vec![String::new(); rows.len() + 1]);
        let notes = rows.iter().map(|_| dice.pick(&["", "n/a", "a; b, c | d", "5\" disk"]).into());
        columns.push(["Notes".to_owned()].into_iter().chain(notes).collect());
    }
    dice.shuffle(&mut columns);
    let text = text(dice, &columns);
    encoded(dice, &text)
}

/// One column, headed; or two with one header, that share its lists between them.
fn written_columns(dice: &mut Dice, header: &str, cells: &[&Cell]) -> Vec<Vec<String>> {
    let is_repeated = matches!(cells[0], Cell::Names(_)) && dice.uses("repeated header", 4);
    let notation = dice.pick(&NOTATIONS);
    let mut first = vec![dice.respelled(header)];
    let mut second = vec![dice.respelled(header)];
    let mut has_number = false;
    for cell in cells {
        match cell {
            Cell::Text(text) => first.push(text.clone()),
            Cell::Amount(None) => first.push(dice.pick(&["", "", " "]).into()),
            Cell::Amount(Some(hundredths)) => {
                first.push(notation.write(dice, *hundredths, has_number));
                has_number = true;
            }
            Cell::Names(names) => {
                let cut = if is_repeated { dice.within(0..names.len() + 1) } else { names.len() };
                first.push(list(dice, &names[..cut]));
                second.push(list(dice, &names[cut..]));
            }
        }
    }
    if is_repeated { vec![first, second] } else { vec![first] }
}

fn list(dice: &mut Dice, names: &[String]) -> String {
    let mut names = names.to_vec();
    let has_comma = names.iter().any(|name| name.contains(','));
    dice.note("name with a comma", has_comma);
    dice.note("path in a cell", names.iter().any(|name| name.contains('.')));
    if !names.is_empty() && !has_comma && dice.uses("name twice in a list", 6) {
        names.push(names[0].clone());
    }
    names.join(dice.pick(&[",", ", ", ";", " ; ", "\n"]))
}

impl Notation {
    /// A column's first grouped number has decimals, which tell how to read the later ones.
    fn write(self, dice: &mut Dice, hundredths: i64, is_later: bool) -> String {
        let sign = if hundredths < 0 { "-" } else { "" };
        let size = hundredths.abs();
        let plain = (&Number::from(size) / &Number::from(100)).to_string();
        match self {
            Self::Point => format!("{sign}{plain}"),
            Self::Comma => {
                dice.note("decimal comma", plain.contains('.'));
                format!("{sign}{}", plain.replace('.', ","))
            }
            Self::Grouped { group, decimal } => {
                let mut whole = (size / 100).to_string();
                let is_large = whole.len() > 3;
                if is_large {
                    whole.insert_str(whole.len() - 3, group);
                }
                dice.note("grouped digits", is_large);
                if is_later && size % 100 == 0 {
                    dice.note("number that follows its column", is_large && ".,".contains(group));
                    return format!("{sign}{whole}");
                }
                format!("{sign}{whole}{decimal}{:02}", size % 100)
            }
            Self::Currency { before, after } => {
                dice.note("currency", true);
                format!("{sign}{before}{plain}{after}")
            }
            Self::Exponent => {
                dice.note("exponent", true);
                format!("{hundredths}{}", dice.pick(&["e-2", "E-02"]))
            }
            Self::Percent => {
                dice.note("percent", true);
                format!("{hundredths}%")
            }
        }
    }
}

fn text(dice: &mut Dice, columns: &[Vec<String>]) -> String {
    let (separator, feature) =
        dice.pick(&[(",", "commas"), (";", "semicolons"), ("\t", "tabs"), ("|", "bars")]);
    dice.note(feature, true);
    let quotes_all = dice.one_in(5);
    // A spreadsheet pads each line to the table's width.
    let padding = if dice.one_in(2) { separator.repeat(columns.len() - 1) } else { String::new() };
    let mut lines = Vec::new();
    if dice.uses("sep=", 6) {
        lines.push(format!("sep={separator}"));
    }
    if dice.uses("title rows", 4) {
        lines.push(format!("Exported on 3 March{padding}"));
        lines.push(padding.clone());
    }
    for row in 0..columns[0].len() {
        let mut fields = Vec::new();
        for cell in columns.iter().map(|column| &column[row]) {
            dice.note("line break in a cell", cell.contains('\n'));
            let is_quoted = quotes_all || cell.contains(separator) || cell.contains(['"', '\n']);
            fields.push(if is_quoted {
                format!("\"{}\"", cell.replace('"', "\"\""))
            } else {
                cell.clone()
            });
        }
        lines.push(fields.join(separator));
        if dice.uses("empty rows", 10) {
            lines.push(padding.clone());
        }
    }
    if !dice.one_in(4) {
        lines.push(String::new());
    }
    lines.join(dice.pick(&["\n", "\n", "\r\n", "\r\n", "\r"]))
}

fn encoded(dice: &mut Dice, text: &str) -> Vec<u8> {
    let encoding = dice.pick(&["UTF-8", "UTF-8", "byte-order mark", "UTF-16", "Windows-1252"]);
    dice.note(encoding, !text.is_ascii());
    let marked = format!("\u{FEFF}{text}");
    match encoding {
        "byte-order mark" => marked.into(),
        "UTF-16" if dice.one_in(2) => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        "UTF-16" => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        "Windows-1252" => text.chars().map(windows_1252).collect(),
        _ => text.into(),
    }
}

fn windows_1252(character: char) -> u8 {
    if character == '€' { 0x80 } else { u8::try_from(character).unwrap() }
}
