//! A random matrix, and the loops that go over its rows, its columns and its pairs.

use fastrand::Rng;

/// Where the columns' loop takes its values from.
#[derive(Clone, Copy, PartialEq)]
pub enum Columns {
    Table,
    Texts,
    Range,
}

/// Which pairs of a row and a column there are.
#[derive(Clone, Copy, PartialEq)]
pub enum Filter {
    All,
    Filled,
    Has,
    Join,
}

/// The loops around a statement.
#[derive(Clone, Copy)]
pub struct Scope {
    pub has_row: bool,
    pub has_column: bool,
}

/// The values of the loops of a scope.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Round {
    pub row: Option<usize>,
    pub column: Option<usize>,
}

pub struct Row {
    pub key: &'static str,
    kind: &'static str,
    pub size: i64,
    pub cells: Vec<Option<i64>>,
}

pub struct Column {
    pub name: &'static str,
    kinds: Vec<&'static str>,
}

pub struct Sheet {
    pub rows: Vec<Row>,
    pub columns: Vec<Column>,
    pub source: Columns,
    pub filter: Filter,
}

impl Scope {
    pub const TOP: Self = Self { has_row: false, has_column: false };
    pub const ROW: Self = Self { has_row: true, has_column: false };
    pub const COLUMN: Self = Self { has_row: false, has_column: true };
    pub const PAIR: Self = Self { has_row: true, has_column: true };
}

impl Sheet {
    pub fn random(rng: &mut Rng) -> Self {
        let source = rng.choice([Columns::Table, Columns::Table, Columns::Texts, Columns::Range]);
        let source = source.unwrap();
        let filters = [Filter::All, Filter::Filled, Filter::Has, Filter::Join];
        let filter = filters[rng.usize(..if source == Columns::Table { 4 } else { 2 })];
        let names = if source == Columns::Range { ["1", "2", "3"] } else { ["N", "Süd", "x, y"] };
        let width = rng.usize(2..=3);
        let kind = |rng: &mut Rng| rng.choice(["red", "Red", "blue"]).unwrap();
        let most_kinds = if filter == Filter::Join { 1 } else { 2 };
        let columns = Vec::from_iter(names[..width].iter().map(|name| Column {
            name,
            kinds: (0..rng.usize(1..=most_kinds)).map(|_| kind(rng)).collect(),
        }));
        let height = rng.usize(1..=5 - width);
        let rows = Vec::from_iter(["A", "PRD-1", "two words"][..height].iter().map(|key| Row {
            key,
            kind: kind(rng),
            size: rng.i64(1..4),
            cells: (0..width).map(|_| (rng.u8(..4) > 0).then(|| rng.i64(-3..9))).collect(),
        }));
        Self { rows, columns, source, filter }
    }

    pub fn rows_csv(&self) -> String {
        let headings = self.columns.iter().map(|column| format!(",\"{}\"", column.name));
        let mut text = format!("Key,Kind,Size{}\n", String::from_iter(headings));
        for Row { key, kind, size, cells } in &self.rows {
            let cells = cells.iter().map(|cell| cell.map_or(",".into(), |it| format!(",{it}")));
            text += &format!("{key},{kind},{size}{}\n", String::from_iter(cells));
        }
        text
    }

    pub fn columns_csv(&self) -> String {
        let line = |it: &Column| format!("\"{}\",\"{}\"\n", it.name, it.kinds.join("; "));
        format!("Name,Kinds\n{}", String::from_iter(self.columns.iter().map(line)))
    }

    /// How a model says the value of the columns' loop.
    pub fn column(&self) -> &'static str {
        if self.source == Columns::Table { "c.Name" } else { "c" }
    }

    /// A block in the loops of a scope. Of two loops, either may be the outer one.
    pub fn looped(&self, scope: Scope, block: &str, rng: &mut Rng) -> String {
        let rows = "for r in \"rows.csv\"";
        let columns = self.columns_head();
        let filter = self.condition();
        match (scope.has_row, scope.has_column) {
            (false, false) => format!("{block}\n"),
            (true, false) => format!("{rows} {{ {block} }}\n"),
            (false, true) => format!("{columns} {{ {block} }}\n"),
            _ if rng.bool() => format!("{rows} {{ {columns}{filter} {{ {block} }} }}\n"),
            _ => format!("{columns} {{ {rows}{filter} {{ {block} }} }}\n"),
        }
    }

    pub fn columns_head(&self) -> String {
        let names = Vec::from_iter(self.columns.iter().map(|it| format!("\"{}\"", it.name)));
        match self.source {
            Columns::Table => "for c in \"columns.csv\"".into(),
            Columns::Texts => format!("for c in [{}]", names.join(", ")),
            Columns::Range => format!("for c in 1..{}", names.len()),
        }
    }

    pub fn condition(&self) -> String {
        match self.filter {
            Filter::All => String::new(),
            Filter::Filled => format!(" where r[{}] != \"\"", self.column()),
            Filter::Has => " where has(c.Kinds, r.Kind)".into(),
            Filter::Join => " where c.Kinds == r.Kind".into(),
        }
    }

    pub fn rounds(&self, scope: Scope) -> Vec<Round> {
        let values = |is_looped, count| match is_looped {
            true => Vec::from_iter((0..count).map(Some)),
            false => vec![None],
        };
        let mut rounds = Vec::new();
        for row in values(scope.has_row, self.rows.len()) {
            let columns = values(scope.has_column, self.columns.len());
            rounds.extend(columns.into_iter().map(|column| Round { row, column }));
        }
        rounds.retain(|it| it.row.zip(it.column).is_none_or(|(r, c)| self.is_pair(r, c)));
        rounds
    }

    fn is_pair(&self, row: usize, column: usize) -> bool {
        let Row { kind, cells, .. } = &self.rows[row];
        match self.filter {
            Filter::All => true,
            Filter::Filled => cells[column].is_some(),
            _ => self.columns[column].kinds.iter().any(|it| it.eq_ignore_ascii_case(kind)),
        }
    }

    /// A name with the indices of a round, as results show it.
    pub fn shown(&self, base: &str, round: Round) -> String {
        let row = round.row.map(|row| self.rows[row].key);
        let column = round.column.map(|column| self.columns[column].name);
        let index = |text: &str| match text.chars().all(char::is_alphanumeric) {
            true => text.to_owned(),
            false => format!("\"{text}\""),
        };
        with_indices(base, row.into_iter().chain(column).map(index).collect())
    }

    /// A name with the indices of a scope, as a model writes it.
    pub fn written(&self, base: &str, scope: Scope) -> String {
        let row = scope.has_row.then_some("r.Key");
        let column = scope.has_column.then_some(self.column());
        with_indices(base, row.into_iter().chain(column).map(String::from).collect())
    }
}

fn with_indices(base: &str, indices: Vec<String>) -> String {
    if indices.is_empty() { base.into() } else { format!("{base}[{}]", indices.join(", ")) }
}
