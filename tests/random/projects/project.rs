//! A project as plain data, with each table's rows already written out.
//!
//! A name is a path from the file that uses it, such as `a.b.Login`. A *copy* is the front of such a
//! path, with its dot: `a.b.`, or nothing for the file's own namespace.

use std::collections::BTreeMap;

use cgm::Options;
use cgm::number::Number;

use crate::random::spec::{ATTRIBUTES, applied};

/// The places of attributes in [`ATTRIBUTES`].
pub const PENALTY: usize = 0;
pub const REWARD: usize = 1;
pub const COST: usize = 2;
pub const LOAD: usize = 3;
/// The text attributes, and their places.
pub const TEXTS: [&str; 2] = ["team", "site"];
pub const TEAM: usize = 0;
pub const SITE: usize = 1;
/// Each namespace has these constants. Each depends only on earlier ones, so no `set` makes a cycle.
pub const CONSTANTS: [&str; 4] = ["rate", "pace", "share", "strict"];
/// The one constant that is Boolean. The others are positive, so no divisor is zero.
pub const STRICT: usize = 3;
/// The predefined names, in the order of the default objective.
pub const PREDEFINED: [&str; 4] =
    ["Weight", "numUnsatRequirements", "numUnsatPrefs", "numSatTasks"];

/// Files to save, what they mean, and how they are to be solved.
pub struct Project {
    pub saved: Vec<(String, Vec<u8>)>,
    pub main: File,
    pub scenario: Option<&'static str>,
    /// The scenarios in force, the extended one first.
    pub scenarios: Vec<Scope>,
    pub command_line: Vec<Set>,
    /// The items of a `lex`, each with whether it is maximized; none for the default objective.
    pub objective: Vec<(Term, bool)>,
    pub features: Vec<&'static str>,
}

/// What one `.cgm` file says.
#[derive(Default)]
pub struct File {
    /// The file that it imports, once for each alias.
    pub inner: Option<Box<File>>,
    pub aliases: Vec<&'static str>,
    /// Some of the aliases, in the order of time.
    pub stages: Vec<&'static str>,
    /// Each after those below it.
    pub nodes: Vec<Node>,
    /// Each of [`CONSTANTS`] as it is declared.
    pub constants: Vec<Term>,
    /// What `load`'s total is redefined as.
    pub load: Option<Term>,
    pub lets: Vec<(String, Term)>,
    pub scope: Scope,
}

/// What a file and a scenario may both hold.
#[derive(Default)]
pub struct Scope {
    pub sets: Vec<Set>,
    pub marks: BTreeMap<String, &'static str>,
    /// Relations, prerequisites and constraints, each as a formula.
    pub rules: Vec<Term>,
    /// The better node, and the worse.
    pub preferences: Vec<(String, String)>,
}

/// An element or a refinement, with all that any `with` adds to it.
#[derive(Clone, Default)]
pub struct Node {
    /// It starts with `#` for a refinement that has no label.
    pub name: String,
    /// `None` for a refinement.
    pub keyword: Option<&'static str>,
    /// Its refinements, or its sources.
    pub below: Vec<String>,
    /// Attribute, value if satisfied, value if denied.
    pub values: Vec<(usize, Term, Option<Term>)>,
    pub texts: [String; 2],
}

/// One of [`CONSTANTS`] in some copy.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Constant {
    pub copy: String,
    pub index: usize,
}

/// A `set`, or a `--set`.
pub struct Set {
    pub constant: Constant,
    pub value: Term,
}

/// A number or a formula. A `String` before an attribute or a predefined name is a copy.
#[derive(Clone)]
pub enum Term {
    Number(Number),
    Constant(Constant),
    Node(String),
    /// `node.attribute`
    Own(String, usize),
    Total(String, usize),
    PlainSum(usize),
    Subtotal(Subtotal),
    Predefined(String, &'static str),
    Apply(&'static str, Vec<Term>),
}

/// `sum(copy.attribute under … where …)`, with at least one of the two.
#[derive(Clone)]
pub struct Subtotal {
    pub copy: String,
    pub attribute: usize,
    pub under: Option<String>,
    pub filter: Option<Filter>,
}

/// A condition on a node's texts.
#[derive(Clone)]
pub enum Filter {
    Is(usize, String),
    IsNot(usize, String),
    Not(Box<Filter>),
    And(Box<Filter>, Box<Filter>),
    Or(Box<Filter>, Box<Filter>),
}

impl Project {
    /// The scenario and the `--set`s.
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        if let Some(scenario) = self.scenario {
            options = options.scenario(scenario);
        }
        for set in &self.command_line {
            options = options.set(set.constant.name(), set.value.text());
        }
        options
    }

    /// All the files and options, to show when a test fails.
    pub fn listing(&self) -> String {
        let mut listing = format!("{:?}\n", self.options());
        for (name, bytes) in &self.saved {
            let text = String::from_utf8_lossy(bytes).replace('\0', "").replace('\r', "␍");
            listing += &format!("--- {name}\n{text}\n");
        }
        listing
    }
}

impl File {
    /// The file's own namespace and every copy in it, each after the copies that it holds.
    pub fn copies(&self) -> Vec<(String, &File)> {
        let mut copies = Vec::new();
        for alias in &self.aliases {
            for (copy, file) in self.inner().copies() {
                copies.push((format!("{alias}.{copy}"), file));
            }
        }
        copies.push((String::new(), self));
        copies
    }

    /// The paths of the nodes that pass a test, in copies too.
    pub fn names(&self, is_wanted: impl Fn(&Node) -> bool) -> Vec<String> {
        let mut names = Vec::new();
        for (copy, file) in self.copies() {
            let wanted = file.nodes.iter().filter(|node| is_wanted(node));
            names.extend(wanted.map(|node| format!("{copy}{}", node.name)));
        }
        names
    }

    /// How many elements are free to choose, in copies too.
    pub fn leaves(&self) -> usize {
        self.names(|node| node.below.is_empty()).len()
    }

    /// The imported file, for one that has aliases.
    pub fn inner(&self) -> &File {
        self.inner.as_ref().unwrap()
    }

    /// Whether an alias is a stage, and not the last.
    pub fn is_earlier_stage(&self, alias: &str) -> bool {
        self.stages.contains(&alias) && self.stages.last() != Some(&alias)
    }
}

impl Node {
    /// An element with no body, and nothing below it.
    pub fn element(keyword: &'static str, name: &str) -> Self {
        Self { name: name.into(), keyword: Some(keyword), ..Self::default() }
    }

    /// Whether it has a value of its own for an attribute.
    pub fn sets(&self, attribute: usize) -> bool {
        self.values.iter().any(|(set, ..)| *set == attribute)
    }
}

impl Constant {
    /// Its path.
    pub fn name(&self) -> String {
        format!("{}{}", self.copy, CONSTANTS[self.index])
    }
}

impl Term {
    /// An amount that is given in hundredths.
    pub fn amount(hundredths: i64) -> Self {
        Self::Number(&Number::from(hundredths) / &Number::from(100))
    }

    /// An operator or a function of two terms.
    pub fn binary(left: Self, operator: &'static str, right: Self) -> Self {
        Self::Apply(operator, vec![left, right])
    }

    /// An operator or a function of nodes.
    pub fn of_nodes(function: &'static str, names: &[String]) -> Self {
        Self::Apply(function, names.iter().cloned().map(Self::Node).collect())
    }

    /// As a file writes it.
    pub fn text(&self) -> String {
        match self {
            Self::Number(number) => format!("({number})"),
            Self::Constant(constant) => constant.name(),
            Self::Node(name) => quoted(name),
            Self::Own(name, attribute) => format!("{}.{}", quoted(name), ATTRIBUTES[*attribute]),
            Self::Total(copy, attribute) => format!("total({copy}{})", ATTRIBUTES[*attribute]),
            Self::PlainSum(attribute) => format!("sum({})", ATTRIBUTES[*attribute]),
            Self::Subtotal(subtotal) => subtotal.text(),
            Self::Predefined(copy, name) => format!("{copy}{name}"),
            Self::Apply(name, operands) => applied(name, operands.iter().map(Self::text).collect()),
        }
    }
}

impl Subtotal {
    fn text(&self) -> String {
        let mut text = format!("sum({}{}", self.copy, ATTRIBUTES[self.attribute]);
        if let Some(goal) = &self.under {
            text += &format!(" under {}", quoted(goal));
        }
        if let Some(filter) = &self.filter {
            text += &format!(" where {}", filter.text());
        }
        text + ")"
    }
}

impl Filter {
    fn text(&self) -> String {
        match self {
            Self::Is(attribute, text) => format!("{} == \"{text}\"", TEXTS[*attribute]),
            Self::IsNot(attribute, text) => format!("\"{text}\" != {}", TEXTS[*attribute]),
            Self::Not(filter) => format!("not ({})", filter.text()),
            Self::And(left, right) => format!("({} and {})", left.text(), right.text()),
            Self::Or(left, right) => format!("({} or {})", left.text(), right.text()),
        }
    }

    /// Whether it selects a node.
    pub fn passes(&self, node: &Node) -> bool {
        match self {
            Self::Is(attribute, text) => is_same_text(&node.texts[*attribute], text),
            Self::IsNot(attribute, text) => !is_same_text(&node.texts[*attribute], text),
            Self::Not(filter) => !filter.passes(node),
            Self::And(left, right) => left.passes(node) && right.passes(node),
            Self::Or(left, right) => left.passes(node) || right.passes(node),
        }
    }
}

/// Compares as the language does, ignoring letter case and outer spaces.
pub fn is_same_text(left: &str, right: &str) -> bool {
    left.trim().to_lowercase() == right.trim().to_lowercase()
}

/// A path as a file writes it, with backticks where its last name needs them.
pub fn quoted(path: &str) -> String {
    let (copy, name) = path.split_at(path.rfind('.').map_or(0, |dot| dot + 1));
    if name.chars().all(char::is_alphanumeric) { path.into() } else { format!("{copy}`{name}`") }
}
