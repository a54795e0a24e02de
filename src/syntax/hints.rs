//! Advice for syntax errors that show what was meant, but that no one edit mends.

use super::token::Kind;

/// The surroundings of a token that the grammar refused.
pub struct Misfit<'a> {
    /// The first token of the innermost statement.
    pub first: Kind,
    pub before: Option<Kind>,
    pub found: Kind,
    pub after: Option<Kind>,
    /// The tokens that would have fitted, as LALRPOP lists them.
    pub expected: &'a [String],
}

pub fn hint(&Misfit { first, before, found, after, expected }: &Misfit) -> Option<&'static str> {
    use Kind::*;
    let expects = |token: &str| expected.iter().any(|listed| listed.trim_matches('"') == token);
    let compares = matches!(found, Less | AtMost | Greater | AtLeast | Equal | Unequal);
    let after_lone_name = expects("conflicts");
    Some(match found {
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
            "a value is set in a node's body or by `let`; to vary it by scenario, make it a `var` that each one constrains"
        }
        Let if expects("}") => {
            "declare it outside the block; to vary it by scenario, make it a `var` that each one constrains"
        }
        Attribute | Var | Requirement | Goal | Task | Assumption if expects("}") => {
            "declare it outside the block"
        }
        _ => return None,
    })
}
