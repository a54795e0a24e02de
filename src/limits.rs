//! The sizes past which input is refused. `docs/reliability.md` lists them.

/// Bytes in one file.
pub const FILE_BYTES: usize = 64 << 20;
/// Nesting of brackets, `if`, `not` and unary minus; and of `for`s.
pub const NESTING: usize = 256;
/// Digits of a number, written or computed from constants.
pub const DIGITS: usize = 10_000;
/// Length of a chain of imports.
pub const IMPORT_DEPTH: usize = 64;
/// Nodes, after copies are made.
pub const NODES: usize = 5_000_000;
/// Statements that loops are written out to; each pair of a relation between lists is one.
pub const STATEMENTS: usize = 5_000_000;
/// Nodes that subtotals look at, all together.
pub const SUBTOTAL_NODES: usize = 50_000_000;
/// Rounds that inner loops and ranges try, all together, those that a `where` leaves out too.
pub const ROUNDS: usize = 20_000_000;
/// Names that patterns stand for, and terms that products and own stages are written out to, all together.
pub const EXPANSIONS: usize = 10_000_000;
/// Scenarios that have a `set`, each of which is a model of its own.
pub const SCENARIOS_WITH_SET: usize = 1_000;
/// Copies made by `import ... as`, those within copies included.
pub const COPIES: usize = 100_000;
/// Bytes of source text, after copies are made and loops are written out.
pub const COPIED_BYTES: usize = 512 << 20;
/// Cells of one table, in the columns that a `for` uses.
pub const TABLE_CELLS: usize = 20_000_000;
/// Bytes that a workbook unpacks to.
pub const UNPACKED_BYTES: usize = 512 << 20;
/// Cells of a sheet: those that hold something; in `.ods` and `.xls`, all up to the last such row and column.
pub const SHEET_CELLS: usize = 10_000_000;
/// Points of a front that are held. A larger front is listed as a spread part.
pub const FRONT_POINTS: usize = 100_000;
/// Points of a front that are held, times the terms of the model.
pub const FRONT_VALUES: usize = 500_000_000;
/// Bytes of the realizations of a front's points.
pub const FRONT_BYTES: usize = 512 << 20;
/// Points in the spread part of a front that cannot be held.
pub const SPREAD_POINTS: usize = 1_000;
/// Columns of a comparison.
pub const COLUMNS: usize = 1_000;
/// Diagnostics shown for one file; the rest are counted.
pub const DIAGNOSTICS_SHOWN: usize = 100;
/// Syntax errors after which the rest of a file is left unread.
pub const SYNTAX_ERRORS: usize = 10_000;
/// The stack that the deepest nesting fits in, with room to spare.
pub const STACK_BYTES: usize = 32 << 20;
