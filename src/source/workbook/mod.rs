//! Workbooks. Each sheet, and each table that is defined on one, becomes the text of a CSV file.
//!
//! So all that holds for a CSV table holds for a sheet. A [`Sheet`] keeps what that text cannot say.

mod archive;
mod grid;
mod ods;
mod sheet;
mod value;
mod xls;
mod xlsx;

use std::collections::HashMap;
use std::fmt;
use std::io::Cursor;
use std::sync::{Arc, Mutex, PoisonError};

use serde::{Deserialize, Serialize};

use self::archive::Archive;
use self::grid::{Area, Grid};
pub use self::sheet::{CellKind, Sheet};
use super::is_same_but_for_case;
use crate::diagnostic::{Code, Diagnostic};
use crate::fault::quietly;
use crate::limits;
use crate::words::{abridged, closest, grouped};

/// How a file starts that is a ZIP archive, and one that is a compound file.
const ZIP: &[u8] = b"PK";
const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0";

type Bytes = Cursor<Arc<[u8]>>;

/// The bytes of a workbook. It is opened when it is first asked for something, and each sheet is parsed once.
#[derive(Serialize, Deserialize)]
pub struct Workbook {
    bytes: Arc<[u8]>,
    #[serde(skip)]
    opened: Mutex<Option<Result<Opened, Fault>>>,
}

struct Opened {
    format: Box<dyn Format + Send>,
    /// The sheets, and then the defined tables.
    parts: Vec<Part>,
    /// By position among the parts.
    parsed: HashMap<usize, Result<Arc<Sheet>, Fault>>,
}

/// What each kind of file must supply.
trait Format {
    /// The sheets, and then the defined tables.
    fn parts(&self) -> Vec<Part>;

    /// The cells of a sheet.
    fn grid(&mut self, sheet: &str) -> Result<Grid, Fault>;
}

/// What can stand after the `#`: a sheet, or a table that is defined on one.
#[derive(Clone)]
struct Part {
    name: String,
    sheet: String,
    /// `None` for a whole sheet.
    area: Option<Area>,
    is_hidden: bool,
}

/// Why a workbook cannot be read.
#[derive(Clone)]
enum Fault {
    NoWorkbook,
    Encrypted,
    Damaged(String),
    UnpacksTooFar,
    TooManyCells,
    TooMuchText,
}

impl Workbook {
    pub fn new(bytes: Vec<u8>) -> Self {
        Self { bytes: bytes.into(), opened: Mutex::default() }
    }

    /// The sheet or the table with a name; without one, the only visible sheet with data. `file` is for messages.
    pub fn sheet(&self, file: &str, name: Option<&str>) -> Result<Arc<Sheet>, Diagnostic> {
        let Some(name) = name else {
            return match &self.visible_sheets(file)?[..] {
                [only] => Ok(only.clone()),
                several => Err(no_one_sheet(file, several)),
            };
        };
        self.with_opened(file, |opened| {
            let position =
                opened.position_of(name).ok_or_else(|| opened.no_such_part(file, name))?;
            opened.sheet(position).map_err(|fault| fault.of(file))
        })
    }

    /// The sheets that are not hidden, and have data.
    pub fn visible_sheets(&self, file: &str) -> Result<Vec<Arc<Sheet>>, Diagnostic> {
        self.with_opened(file, |opened| {
            let mut sheets = Vec::new();
            for position in 0..opened.parts.len() {
                if let Part { area: None, is_hidden: false, .. } = opened.parts[position] {
                    sheets.push(opened.sheet(position).map_err(|fault| fault.of(file))?);
                }
            }
            sheets.retain(|sheet| !sheet.text.is_empty());
            Ok(sheets)
        })
    }

    /// The names of the sheets and of the defined tables; none if it cannot be opened.
    pub fn part_names(&self) -> Vec<String> {
        let names =
            |opened: &mut Opened| Ok(opened.parts.iter().map(|it| it.name.clone()).collect());
        self.with_opened("", names).unwrap_or_default()
    }

    fn with_opened<T>(
        &self,
        file: &str,
        work: impl FnOnce(&mut Opened) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let mut opened = self.opened.lock().unwrap_or_else(PoisonError::into_inner);
        let open = || Opened::new(Cursor::new(self.bytes.clone()));
        match opened.get_or_insert_with(|| damaged_on_panic(open)) {
            Ok(opened) => work(opened),
            Err(fault) => Err(fault.of(file)),
        }
    }
}

impl PartialEq for Workbook {
    fn eq(&self, other: &Self) -> bool {
        self.bytes == other.bytes
    }
}

impl fmt::Debug for Workbook {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "a workbook of {} bytes", self.bytes.len())
    }
}

impl Opened {
    /// The content tells the format, since people rename files.
    fn new(bytes: Bytes) -> Result<Self, Fault> {
        let format: Box<dyn Format + Send> = if bytes.get_ref().starts_with(ZIP) {
            let mut archive = Archive::new(bytes.clone())?;
            if ods::is_in(&archive) {
                Box::new(ods::Book::new(bytes, &mut archive)?)
            } else {
                Box::new(xlsx::Book::new(bytes, &mut archive)?)
            }
        } else if bytes.get_ref().starts_with(COMPOUND_FILE) {
            Box::new(xls::Book::new(bytes)?)
        } else {
            return Err(Fault::NoWorkbook);
        };
        Ok(Self { parts: format.parts(), format, parsed: HashMap::new() })
    }

    fn position_of(&self, name: &str) -> Option<usize> {
        let names = || self.parts.iter().map(|part| &*part.name);
        let is_alike = |other: &str| is_same_but_for_case(other.trim(), name.trim());
        names().position(|other| other == name).or_else(|| names().position(is_alike))
    }

    /// A sheet's grid is large, so all its parts are made from it at once.
    fn sheet(&mut self, wanted: usize) -> Result<Arc<Sheet>, Fault> {
        if !self.parsed.contains_key(&wanted) {
            let sheet = &self.parts[wanted].sheet;
            let grid = damaged_on_panic(|| self.format.grid(sheet));
            for (position, part) in
                self.parts.iter().enumerate().filter(|(_, it)| it.sheet == *sheet)
            {
                let grid = grid.as_ref().map_err(Fault::clone);
                let written = grid.and_then(|grid| Sheet::new(&part.name, grid.within(part.area)));
                self.parsed.insert(position, written.map(Arc::new));
            }
        }
        self.parsed[&wanted].clone()
    }

    fn no_such_part(&self, file: &str, name: &str) -> Diagnostic {
        let names = || self.parts.iter().map(|part| &*part.name);
        let error =
            Diagnostic::new(Code::TableMissing, format!("`{file}` has no sheet or table `{name}`"))
                .note(format!("it has {}", in_backticks(names())));
        closest(name, names()).into_iter().fold(error, Diagnostic::help_with_guess)
    }
}

impl Part {
    /// The worksheets that the library has found, without charts and macros.
    fn sheets(all: &[calamine::Sheet]) -> impl Iterator<Item = Self> {
        all.iter().filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet).map(|sheet| Self {
            name: sheet.name.clone(),
            sheet: sheet.name.clone(),
            area: None,
            is_hidden: sheet.visible != calamine::SheetVisible::Visible,
        })
    }

    fn table(name: String, sheet: String, area: Area) -> Self {
        Self { name, sheet, area: Some(area), is_hidden: false }
    }
}

impl Fault {
    fn damaged(error: impl fmt::Display) -> Self {
        Self::Damaged(error.to_string())
    }

    fn of(&self, file: &str) -> Diagnostic {
        let error = |code, rest: &str| Diagnostic::new(code, format!("`{file}` {rest}"));
        let too_large = |rest: String| error(Code::FileTooLarge, &rest);
        match self {
            Self::NoWorkbook => error(Code::BadTable, "is named as a workbook, but is none")
                .help("open it in a spreadsheet and save it as `.xlsx`; if it is CSV, end its name with `.csv`"),
            Self::Encrypted => error(Code::BadTable, "is encrypted").help("save a copy without a password"),
            Self::Damaged(reason) => error(Code::BadTable, "is damaged")
                .note(reason.clone())
                .help("open it in a spreadsheet, and save it again"),
            Self::UnpacksTooFar => {
                too_large(format!("unpacks to more than the limit of {} MiB", limits::UNPACKED_BYTES >> 20))
            }
            Self::TooManyCells => {
                too_large(format!("has a sheet over the limit of {} cells", grouped(limits::SHEET_CELLS)))
                    .help("delete what lies far from the data")
            }
            Self::TooMuchText => {
                too_large(format!("has a sheet over the limit of {} MiB as text", limits::FILE_BYTES >> 20))
            }
        }
    }
}

/// calamine trusts some of the lengths in a file.
fn damaged_on_panic<T>(read: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
    quietly(read).unwrap_or_else(|| Err(Fault::damaged("a part of it cannot be read")))
}

fn no_one_sheet(file: &str, sheets: &[Arc<Sheet>]) -> Diagnostic {
    let Some(largest) = sheets.iter().max_by_key(|sheet| sheet.text.len()) else {
        return Diagnostic::new(Code::BadTable, format!("`{file}` has no visible sheet with data"));
    };
    let names = in_backticks(sheets.iter().map(|sheet| &*sheet.name));
    Diagnostic::new(Code::TableMissing, format!("`{file}` has several sheets: {names}"))
        .help(format!("end the path with `#` and one of them, as in `#{}`", largest.name))
}

fn in_backticks<'n>(names: impl Iterator<Item = &'n str>) -> String {
    abridged(names.map(|name| format!("`{name}`")), 20)
}
