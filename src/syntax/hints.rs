//! Advice for syntax errors that show what was meant, but that no one edit mends.

use super::token::Kind;

/// For a range or a margin where a number should be.
pub const ONE_NUMBER: &str = "a value is one exact number, so write your estimate or the worst case; \
    for a number that the solver may choose, declare a `var` and bound it with a `constraint`";

/// For a second word after the name of a column.
pub const SPACED_HEADER: &str = "a header with a space needs backticks: ``row.`Story Points` ``";

const RANGE_ENDS: &str =
    "a range is two whole numbers, as in `1..12`; to end it sooner, add `where`";

/// The surroundings of a token that the grammar refused.
pub struct Misfit<'a> {
    pub is_in_for: bool,
    /// The first token of the innermost statement.
    pub first: Kind,
    pub before: Option<Kind>,
    pub found: Kind,
    pub after: Option<Kind>,
    /// The text of the token before the refused one, and of that one.
    pub words: [&'a str; 2],
    /// The tokens that would have fitted, as LALRPOP lists them.
    pub expected: &'a [String],
}

impl Misfit<'_> {
    fn expects(&self, token: &str) -> bool {
        self.expected.iter().any(|listed| listed.trim_matches('"') == token)
    }

    fn follows_lone_name(&self) -> bool {
        self.expects("conflicts")
    }
}

/// For a character that is not part of the language.
pub fn character_hint(c: char) -> Option<&'static str> {
    match c {
        '±' | '∓' | '…' | '~' | '≈' => Some(ONE_NUMBER),
        '%' => {
            Some("a percentage has no space before its sign, as in `30%`; there is no remainder")
        }
        _ => None,
    }
}

/// For a word that declares something in other goal languages, such as iStar and GRL.
fn foreign_declaration(word: &str) -> Option<&'static str> {
    Some(match &*word.to_lowercase() {
        "softgoal" | "quality" => {
            "a softgoal is a `requirement` without `mandatory`, whose prerequisite says when it is met: \
             `requirement Cheap { Reward = 5; requires cost <= 100; }`"
        }
        "actor" | "agent" | "role" => {
            "there are no actors: give each its own file, and write `import \"shop.cgm\" as shop;`; \
             a dependency is `A requires shop.B;`"
        }
        "resource" => {
            "declare a resource as a `task` if it must be provided, else as an `assumption`"
        }
        "obstacle" | "risk" | "hazard" | "threat" => {
            "a risk is a `let` whose factors are its countermeasures: \
             `let outage = 10% * 3000 * (if Standby then 0.05 else 1);`; add it to the objective, or limit it"
        }
        "belief" => "declare a belief as an `assumption`",
        _ => return None,
    })
}

/// For a word that links two elements in those languages.
fn foreign_relation(word: &str) -> Option<&'static str> {
    Some(match word.to_lowercase().trim_end_matches('s') {
        "help" | "hurt" => {
            "give help and hurt as numbers in an attribute, `task A { ease = 1; }`, and let the other \
             read the total, `requires ease > 0;`; `A contributes B;` says that A is enough for B"
        }
        "make" => "write `A contributes B;`",
        "break" | "exclude" => "write `A conflicts B;`",
        "need" | "depend" => "write `A requires B;`",
        _ => return None,
    })
}

/// A word of another goal language, with how cgm says it.
pub struct ForeignWord {
    /// Whether it is the word before the refused one.
    pub is_before: bool,
    pub hint: &'static str,
}

/// The word of another goal language at or just before the refused token, if there is one.
pub fn foreign_word(misfit: &Misfit) -> Option<ForeignWord> {
    let [word_before, word] = misfit.words;
    let here = |hint| ForeignWord { is_before: false, hint };
    let before = |hint| ForeignWord { is_before: true, hint };
    if misfit.before == Some(Kind::Mandatory) {
        foreign_declaration(word).map(here)
    } else if misfit.follows_lone_name() {
        foreign_relation(word).map(here).or_else(|| foreign_declaration(word_before).map(before))
    } else {
        None
    }
}

/// Whether the word before the refused token starts a statement that its block cannot hold.
pub fn follows_misplaced_keyword(misfit: &Misfit) -> bool {
    misfit.found == Kind::Name
        && misfit.follows_lone_name()
        && matches!(misfit.words[0], "for" | "with" | "stages" | "set")
}

/// For a token that the grammar refused.
pub fn hint(misfit: &Misfit) -> Option<&'static str> {
    use Kind::*;
    let &Misfit { is_in_for, first, before, found, after, words: [word_before, word], .. } = misfit;
    let expects = |token: &str| misfit.expects(token);
    let compares = matches!(found, Less | AtMost | Greater | AtLeast | Equal | Unequal);
    let after_lone_name = misfit.follows_lone_name();
    let is_in_head = first == For;
    Some(match found {
        _ if is_in_head && expects("[") && after == Some(DotDot) => RANGE_ENDS,
        _ if is_in_head && before == Some(DotDot) => RANGE_ENDS,
        Plus | Minus | Star if is_in_head && before == Some(Number) && !expects("and") => {
            RANGE_ENDS
        }
        Name if is_in_head && word == "to" && expects("..") => RANGE_ENDS,
        Number | Name if is_in_head && expects("STRING") && expects("]") => {
            "a list holds strings, as in `[\"EU\", \"US\"]`; numbers come from a range, such as `1..12`"
        }
        Comma if is_in_head => "a `for` has one variable: for two, put one `for` inside another",
        DotDot => ONE_NUMBER,
        OpenBracket if before == Some(CloseBracket) => {
            "write all indices in one pair of brackets: `x[a, b]`"
        }
        OpenBracket if expects("NUMBER") => {
            "a list of texts stands only after `for ... in`; `has(cell, text)` looks into a cell's list"
        }
        Name if word == "for" && (expects(")") || expects("]")) => {
            "to add up over a loop, give each part a name with indices, and write `sum(part[*])`"
        }
        Slash if before == Some(Plus) && after == Some(Minus) => ONE_NUMBER,
        Name if before == Some(Number) && word == "to" => ONE_NUMBER,
        Minimize | Maximize | Import | Scenario if is_in_for && expects("}") => {
            "put it outside the `for`, which would repeat it in each round"
        }
        Name if matches!(word, "where" | "under") && before == Some(CloseParen) => {
            "it goes inside the brackets: `sum(cost under Goal where team == \"Web\")`"
        }
        Name if is_in_for && word_before == "in" && expects("STRING") => {
            "a `for` goes through a table in quotes, such as `\"backlog.csv\"`, a range such as `1..12`, or a list such as `[\"EU\", \"US\"]`"
        }
        Name if is_in_for && before == Some(Name) && !after_lone_name => SPACED_HEADER,
        Name if before == Some(Colon) && expects("text") && !expects("NAME") => {
            "an attribute is a number, unless it is declared as `text`"
        }
        _ if compares && expects("and") => "comparisons do not chain: write `a < b and b < c`",
        _ if compares && (matches!(first, Assert | Deny) || after_lone_name) => {
            "a formula stands after `constraint`, or after `expect` to test it"
        }
        If | Not if expects("NUMBER") => "put it in brackets",
        Task | Assumption if before == Some(Mandatory) => {
            "to insist on a task or an assumption, write `assert Name;`"
        }
        Not if before == Some(Assert) => "to rule a node out, write `deny Name;`",
        Name if before == Some(Import) => "put the file's path in quotes: `import \"common.cgm\";`",
        Colon if expects("=") => "only a `var` has a type",
        Comma if expects("STRING") => "give each name a declaration of its own",
        Comma if expects("otherwise") => "end each value with `;`",
        Comma if matches!(first, Minimize | Maximize) => {
            "for several objectives, write `lex(a, b)` in order of priority, or `pareto(a, b)` for the trade-off"
        }
        And if expects(",") => "join the items with `,`",
        Or if expects(",") => "give each alternative a line of its own, ended by `;`",
        Requirement if after_lone_name => "a requirement is nice-to-have unless it is `mandatory`",
        Refines if after_lone_name => "the keyword comes first: `refines Goal { A, B; }`",
        Name if after_lone_name && after == Some(Name) => {
            "the relations are `contributes`, `conflicts`, `binds`, `requires` and `causes`"
        }
        Assign if after_lone_name => {
            "a value is given in a node's body or by `let`, and `set name = value;` replaces that of a `let`"
        }
        Let if expects("}") => {
            "declare it outside the block; a scenario gives it another value with `set name = value;`"
        }
        Attribute | Var | Requirement | Goal | Task | Assumption if expects("}") => {
            "declare it outside the block"
        }
        _ => return None,
    })
}
