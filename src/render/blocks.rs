//! What a result is made of, in any format. All texts are plain: each format escapes them.

use std::ops::Add;

use crate::model::NodeId;
use crate::words::grouped;

/// A result, from top to bottom.
#[derive(Default)]
pub struct Blocks(pub Vec<Block>);

/// One part of a result.
pub enum Block {
    /// What all the rest is about.
    Title(String),
    /// One of the main parts of a document.
    Section(String),
    Heading(String),
    /// A sentence at the margin.
    Line(Text),
    /// A sentence that belongs to the block before.
    Detail(Text),
    /// Room between two thoughts.
    Gap,
    /// Items that each take a line.
    List(Vec<Text>),
    Series(Series),
    Table(Table),
    /// Lines drawn in characters, such as a tree or a plot.
    Figure(Vec<Text>),
    /// Statements, each after `+` or `-`.
    Patch(Vec<Text>),
    /// How many items the block before has left out.
    Rest(usize),
}

/// Short items that run on, and wrap.
#[derive(Clone)]
pub struct Series {
    /// What stands before the first, such as a sign.
    pub lead: Text,
    pub items: Vec<String>,
    pub joint: &'static str,
    /// In a terminal, the last of these lines counts the items that are left.
    pub most_lines: usize,
}

/// Cells in columns.
#[derive(Clone, Default)]
pub struct Table {
    /// By column. The last goes for all further ones.
    pub aligns: &'static [Align],
    pub rows: Vec<TableRow>,
    /// Whether the first row names the columns.
    pub has_head: bool,
    /// Whether the table is the result itself, and belongs to no heading.
    pub stands_alone: bool,
    /// The least width of each column in a terminal, to line it up with other tables.
    pub least_widths: Vec<usize>,
    pub look: Look,
}

/// How a page lays out a table.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Look {
    #[default]
    Plain,
    /// Each row is a name and a large number.
    Figures,
    /// The cells hold sentences or lists, so on a narrow screen they stand under one another.
    Records,
    /// Like records, in columns of one width.
    Board,
    /// From this column on, each is about one scenario of a report.
    ScenariosFrom(usize),
}

/// With a single cell, a remark across the table; with none, a rule between two parts of it.
#[derive(Clone, Default)]
pub struct TableRow {
    pub cells: Vec<Text>,
    /// What runs on after the cells.
    pub tail: Vec<Series>,
}

/// Where a column's cells stand.
#[derive(Clone, Copy, PartialEq)]
pub enum Align {
    Left,
    Right,
    /// Right after the cell before, as the rest of its phrase.
    Attached,
}

/// Words on one line, some of which may stand out.
#[derive(Clone, Default, PartialEq)]
pub struct Text(pub Vec<Run>);

/// Words that look alike.
#[derive(Clone, PartialEq)]
pub struct Run {
    pub words: String,
    pub tone: Tone,
    pub is_bold: bool,
    pub form: Form,
    /// Set where a page lets its reader choose among plans.
    pub follows: Option<Follows>,
}

/// How a run stands among the others.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Inline,
    /// One of several short items.
    Item,
    /// On a line of its own.
    Below,
    /// A percentage, as a bar.
    Bar,
}

/// How a run changes with the chosen plan.
#[derive(Clone, PartialEq)]
pub enum Follows {
    /// Each plan has a text under this key.
    Key(String),
    /// It says whether a node is satisfied.
    State(NodeId),
    /// It is there if a node is satisfied, and none of its earlier copies.
    Arrival { node: NodeId, earlier: Vec<NodeId>, is_there: bool },
}

/// What some words mean to a reader, for the formats that have colour.
#[derive(Clone, Copy, PartialEq)]
pub enum Tone {
    Plain,
    /// A reader may skip the words.
    Faint,
    Good,
    Bad,
    /// What the words say is not proved.
    Doubt,
}

impl Tone {
    /// Words in this tone.
    pub fn text(self, words: impl Into<String>) -> Text {
        let run = self.run(words.into());
        Text(Vec::from_iter((!run.words.is_empty()).then_some(run)))
    }

    /// Words in this tone, perhaps none, that change with the chosen plan.
    pub fn following(self, follows: Follows, words: impl Into<String>) -> Text {
        Text(vec![Run { follows: Some(follows), ..self.run(words.into()) }])
    }

    fn run(self, words: String) -> Run {
        Run { words, tone: self, is_bold: false, form: Form::Inline, follows: None }
    }
}

/// Words that a reader may skip.
pub fn faint(words: impl Into<String>) -> Text {
    Tone::Faint.text(words)
}

/// Words that a reader must not miss.
pub fn bold(words: impl Into<String>) -> Text {
    Tone::Plain.text(words).bold()
}

/// ✓ or ✗.
pub fn tick(is_satisfied: bool) -> Text {
    if is_satisfied { Tone::Good.text("✓") } else { Tone::Bad.text("✗") }
}

impl Text {
    /// The same words, in bold.
    pub fn bold(self) -> Self {
        Self(self.0.into_iter().map(|run| Run { is_bold: true, ..run }).collect())
    }

    /// The same words, in another form.
    pub fn shaped(self, form: Form) -> Self {
        Self(self.0.into_iter().map(|run| Run { form, ..run }).collect())
    }

    /// The same words, starting on a line of their own.
    pub fn below(mut self) -> Self {
        self.0.iter_mut().take(1).for_each(|first| first.form = Form::Below);
        self
    }

    /// The words alone, on one line.
    pub fn words(&self) -> String {
        let mut words = String::new();
        let mut last = Form::Inline;
        for run in self.0.iter().filter(|run| run.is_there() && !run.words.is_empty()) {
            words += match (last, run.form) {
                _ if words.is_empty() => "",
                (Form::Item, Form::Item) => "; ",
                (_, Form::Below | Form::Bar) => " · ",
                (_, Form::Inline | Form::Item) => "",
            };
            words += &run.words;
            last = run.form;
        }
        words
    }
}

impl Run {
    /// False if it is only for other plans than the one that is shown.
    pub fn is_there(&self) -> bool {
        !matches!(self.follows, Some(Follows::Arrival { is_there: false, .. }))
    }
}

impl FromIterator<Text> for Text {
    fn from_iter<I: IntoIterator<Item = Text>>(texts: I) -> Self {
        Self(texts.into_iter().flat_map(|text| text.0).collect())
    }
}

impl<T: Into<String>> From<T> for Text {
    fn from(words: T) -> Self {
        Tone::Plain.text(words)
    }
}

impl<T: Into<Text>> Add<T> for Text {
    type Output = Self;

    fn add(mut self, more: T) -> Self {
        self.0.extend(more.into().0);
        self
    }
}

impl Series {
    /// Items between commas, on as many lines as they take.
    pub fn new(items: Vec<String>) -> Self {
        Self { lead: Text::default(), items, joint: ", ", most_lines: usize::MAX }
    }

    /// All of it on one line, for a format that wraps by itself.
    pub fn words(&self) -> String {
        self.lead.words() + &self.items.join(self.joint)
    }
}

impl TableRow {
    /// The cells, and the tail as one more, for a format that wraps by itself.
    pub fn all_cells(&self) -> Vec<Text> {
        let tail = self.tail.iter().filter(|series| !series.items.is_empty());
        let tail = Vec::from_iter(tail.map(Series::words)).join("; ");
        self.cells.iter().cloned().chain((!tail.is_empty()).then(|| tail.into())).collect()
    }
}

impl Table {
    /// A table without a row.
    pub fn new(aligns: &'static [Align]) -> Self {
        Self { aligns, ..Self::default() }
    }

    /// A table whose first row names its columns.
    pub fn with_head(
        aligns: &'static [Align],
        names: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        let mut table = Self { has_head: true, ..Self::new(aligns) };
        table.row(names.into_iter().map(faint));
        table
    }

    /// Adds a row.
    pub fn row(&mut self, cells: impl IntoIterator<Item = impl Into<Text>>) -> &mut TableRow {
        self.rows.push(TableRow {
            cells: cells.into_iter().map(Into::into).collect(),
            tail: Vec::new(),
        });
        self.rows.last_mut().expect("a row was just added")
    }

    /// Adds a remark on so many rows that are left out, unless none is.
    pub fn rest(&mut self, count: usize) {
        if count > 0 {
            self.row([faint(rest(count))]);
        }
    }

    /// Where the cells of a column stand.
    pub fn align(&self, column: usize) -> Align {
        self.aligns[column.min(self.aligns.len() - 1)]
    }
}

/// What the command line says of so many items that it leaves out.
pub fn rest(count: usize) -> String {
    format!("… and {} more (--full shows all)", grouped(count))
}

/// What a document says of so many items that it leaves out.
pub fn not_listed(count: usize) -> String {
    format!("{} more are not listed.", grouped(count))
}

impl Blocks {
    /// Adds any block.
    pub fn push(&mut self, block: Block) -> &mut Self {
        self.0.push(block);
        self
    }

    /// Adds all of some other blocks.
    pub fn append(&mut self, more: Blocks) -> &mut Self {
        self.0.extend(more.0);
        self
    }

    /// Adds a main part of a document, unless that is empty.
    pub fn section(&mut self, title: &str, body: Blocks) -> &mut Self {
        self.0.extend((!body.0.is_empty()).then(|| Block::Section(title.into())));
        self.append(body)
    }

    /// Starts a part of a section.
    pub fn heading(&mut self, words: impl Into<String>) -> &mut Self {
        self.push(Block::Heading(words.into()))
    }

    /// Adds a sentence at the margin.
    pub fn line(&mut self, text: impl Into<Text>) -> &mut Self {
        self.push(Block::Line(text.into()))
    }

    /// Adds a sentence that belongs to the block before.
    pub fn detail(&mut self, text: impl Into<Text>) -> &mut Self {
        self.push(Block::Detail(text.into()))
    }

    /// Adds a faint detail for each of some remarks.
    pub fn remarks(&mut self, remarks: impl IntoIterator<Item = impl Into<String>>) -> &mut Self {
        self.0.extend(remarks.into_iter().map(|remark| Block::Detail(faint(remark))));
        self
    }

    /// Leaves room.
    pub fn gap(&mut self) -> &mut Self {
        self.push(Block::Gap)
    }

    /// Adds a table.
    pub fn table(&mut self, table: Table) -> &mut Self {
        self.push(Block::Table(table))
    }

    /// Adds the first `most` items, each on a line, and counts the rest.
    pub fn list(
        &mut self,
        items: impl IntoIterator<Item = impl Into<Text>>,
        most: usize,
    ) -> &mut Self {
        let mut items = items.into_iter();
        let shown = Vec::from_iter(items.by_ref().take(most).map(Into::into));
        self.0.extend((!shown.is_empty()).then_some(Block::List(shown)));
        self.rest(items.count())
    }

    /// Adds the first `most` items, between commas, and counts the rest.
    pub fn series(&mut self, items: impl IntoIterator<Item = String>, most: usize) -> &mut Self {
        let mut items = items.into_iter();
        let shown = items.by_ref().take(most).collect();
        self.push(Block::Series(Series::new(shown))).rest(items.count())
    }

    /// Counts the items that the block before has left out, unless it has all.
    pub fn rest(&mut self, count: usize) -> &mut Self {
        self.0.extend((count > 0).then_some(Block::Rest(count)));
        self
    }
}
