//! The one type for errors and warnings. Terminals, JSON and the editor only render it.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::source::Span;

macro_rules! codes {
    ($($name:ident = $code:literal,)*) => {
        /// What kind of mistake it is. A code keeps its meaning for good.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        pub enum Code { $($name),* }

        impl Code {
            /// Every code, errors first.
            pub const ALL: &[Code] = &[$(Code::$name),*];

            /// The code as users see it, such as `E0101`.
            pub fn as_str(self) -> &'static str {
                match self { $(Code::$name => $code),* }
            }
        }
    };
}

codes! {
    Unreadable = "E0001",
    FileTooLarge = "E0002",
    NotText = "E0003",
    Unwritable = "E0004",
    NotInGit = "E0005",
    Unexpected = "E0101",
    MissingPunctuation = "E0102",
    ForeignOperator = "E0103",
    MisspeltKeyword = "E0104",
    DecimalComma = "E0105",
    KeywordAsName = "E0106",
    StrayCharacter = "E0107",
    Unterminated = "E0108",
    BadLiteral = "E0109",
    TooDeep = "E0110",
    NumberTooLong = "E0111",
    UnknownName = "E0201",
    DuplicateName = "E0202",
    WrongKind = "E0203",
    WrongType = "E0204",
    ArgumentCount = "E0205",
    NonLinear = "E0206",
    ZeroDivisor = "E0207",
    CircularDefinition = "E0208",
    AttributeSetTwice = "E0209",
    AmbiguousAttribute = "E0210",
    BadObjective = "E0211",
    NeedsSince = "E0212",
    NotAConstant = "E0213",
    SetTwice = "E0214",
    BadIndex = "E0215",
    RefinementCycle = "E0301",
    NoSource = "E0302",
    SourceTwice = "E0303",
    RefinedTask = "E0304",
    RequirementAsSource = "E0305",
    RootAssumption = "E0306",
    AssumptionIntoGoal = "E0307",
    OnlyAssumptions = "E0308",
    ImpossibleWay = "E0309",
    RelationKinds = "E0401",
    SelfRelation = "E0402",
    MarksDisagree = "E0403",
    TwoObjectives = "E0404",
    ScenarioCycle = "E0405",
    ImportMissing = "E0501",
    ImportCycle = "E0502",
    ImportsTooDeep = "E0503",
    ModelTooLarge = "E0504",
    ImportsDisagree = "E0505",
    BadStages = "E0506",
    BadLength = "E0507",
    Unrealizable = "E0601",
    ExpectationFailed = "E0602",
    Usage = "E0701",
    BadSince = "E0702",
    CannotExport = "E0703",
    BadPiStar = "E0704",
    Unformatted = "E0705",
    BadUvl = "E0706",
    NoCounterpart = "E0707",
    TableMissing = "E0801",
    BadTable = "E0802",
    ColumnMissing = "E0803",
    EmptyCell = "E0804",
    NotANumber = "E0805",
    AmbiguousNumber = "E0806",
    MixedUnits = "E0807",
    CellsDisagree = "E0808",
    BadLoop = "E0809",
    NoValue = "E0810",
    Internal = "E0901",
    LegacyEncoding = "W0001",
    HiddenCharacter = "W0101",
    PlusMinus = "W0102",
    PointForThousands = "W0103",
    Shadowing = "W0201",
    Unused = "W0202",
    NotASubtotal = "W0203",
    SumLeftOut = "W0204",
    UnknownText = "W0205",
    NoMatch = "W0206",
    ForgottenRoot = "W0301",
    SameSources = "W0302",
    ContainedRefinement = "W0303",
    MetForFree = "W0304",
    BareGoal = "W0305",
    OnlyWay = "W0306",
    RepeatedRelation = "W0401",
    UnportablePath = "W0501",
    TooLong = "W0502",
    NoOptimum = "W0601",
    Dead = "W0602",
    NoElement = "W0603",
    NameGone = "W0701",
    PastTolerance = "W0702",
    LeftOut = "W0703",
    IdleMargin = "W0704",
    TaskWithoutValue = "W0801",
    NameDropped = "W0802",
    RefinementsDropped = "W0803",
    NodeUnmatched = "W0804",
    TotalLine = "W0805",
    NoRows = "W0806",
    GuessedNumber = "W0807",
    NoWay = "W0808",
    NearMiss = "W0809",
}

/// A place in the text, with what to say about it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Label {
    pub span: Span,
    pub message: String,
    /// Whether the fault of the diagnostic's own place is here too.
    pub is_repeat: bool,
}

impl Label {
    /// A place that is no repeat.
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), is_repeat: false }
    }
}

/// A replacement of some text.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

/// Edits that mend a mistake. The title is an instruction: "add the `;`".
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fix {
    pub kind: FixKind,
    pub title: String,
    pub edits: Vec<Edit>,
}

impl Fix {
    /// A fix that is neither a guess nor a declaration.
    pub fn rewrite(title: impl Into<String>, edits: impl Into<Vec<Edit>>) -> Self {
        Self { kind: FixKind::Rewrite, title: title.into(), edits: edits.into() }
    }
}

/// What a fix does, for renderers that show only some fixes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum FixKind {
    /// It replaces a misspelt name with the one that was probably meant.
    Guess,
    /// The fix declares a missing name.
    Declaration,
    /// Any other change.
    Rewrite,
}

/// A remark that belongs to no place. It displays with its prefix, as in "help: add a task".
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Note {
    pub kind: NoteKind,
    pub text: String,
}

/// What a note is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum NoteKind {
    /// The note gives the background.
    Note,
    /// The note says what to do.
    Help,
    /// A help that guesses at a misspelt name, where there is no text to fix.
    Guess,
}

impl fmt::Display for Note {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let prefix = match self.kind {
            NoteKind::Note => "note",
            NoteKind::Help | NoteKind::Guess => "help",
        };
        write!(out, "{prefix}: {}", self.text)
    }
}

/// An error or a warning.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Diagnostic {
    pub code: Code,
    pub message: String,
    /// The first label is the diagnostic's place; the others are related places.
    pub labels: Vec<Label>,
    pub notes: Vec<Note>,
    pub fixes: Vec<Fix>,
}

impl Diagnostic {
    /// A diagnostic with no place yet: its first label gives it one.
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), labels: vec![], notes: vec![], fixes: vec![] }
    }

    /// A diagnostic whose place needs no words of its own.
    pub fn at(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self::new(code, message).label(span, "")
    }

    /// Adds a place, with what to say about it.
    pub fn label(mut self, span: Span, message: impl Into<String>) -> Self {
        self.labels.push(Label::new(span, message));
        self
    }

    /// Adds further places that have the same fault.
    pub fn repeated_at(mut self, spans: impl IntoIterator<Item = Span>) -> Self {
        let repeat = |span| Label { is_repeat: true, ..Label::new(span, "and here") };
        self.labels.extend(spans.into_iter().map(repeat));
        self
    }

    /// Adds advice on what to do.
    pub fn help(self, text: impl Into<String>) -> Self {
        self.with_note(NoteKind::Help, text.into())
    }

    /// Adds background.
    pub fn note(self, text: impl Into<String>) -> Self {
        self.with_note(NoteKind::Note, text.into())
    }

    /// Asks whether another name was meant, where the misspelt one is in no file.
    pub fn help_with_guess(self, meant: &str) -> Self {
        self.with_note(NoteKind::Guess, did_you_mean(meant))
    }

    fn with_note(mut self, kind: NoteKind, text: String) -> Self {
        self.notes.push(Note { kind, text });
        self
    }

    /// Offers to replace a span with some text.
    pub fn fix(self, title: impl Into<String>, span: Span, text: impl Into<String>) -> Self {
        self.fix_of_kind(FixKind::Rewrite, title, span, text)
    }

    /// Offers fixes that are made elsewhere.
    pub fn with_fixes(mut self, fixes: impl IntoIterator<Item = Fix>) -> Self {
        self.fixes.extend(fixes);
        self
    }

    /// Offers to replace a misspelt name with `meant`, which is written as `text`.
    pub fn fix_with_guess(self, meant: &str, span: Span, text: impl Into<String>) -> Self {
        self.fix_of_kind(FixKind::Guess, did_you_mean(meant), span, text)
    }

    /// Like [`Self::fix`], for a guess or a declaration with a title of its own.
    pub fn fix_of_kind(
        mut self,
        kind: FixKind,
        title: impl Into<String>,
        span: Span,
        text: impl Into<String>,
    ) -> Self {
        let edits = vec![Edit { span, text: text.into() }];
        self.fixes.push(Fix { kind, title: title.into(), edits });
        self
    }

    /// Its own place, if it has one.
    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|label| label.span)
    }

    /// Whether it is an error and not a warning, which its code decides.
    pub fn is_error(&self) -> bool {
        self.code.as_str().starts_with('E')
    }

    /// "error" or "warning".
    pub fn severity(&self) -> &'static str {
        if self.is_error() { "error" } else { "warning" }
    }
}

fn did_you_mean(meant: &str) -> String {
    format!("did you mean `{meant}`?")
}

/// Whether any of the diagnostics is an error.
pub fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(Diagnostic::is_error)
}
