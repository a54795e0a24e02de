//! Turns the grammar's list of expected tokens into a phrase.

use crate::words::listed;

/// Sets of tokens with a name: the token that gives the set away, the name, and all its tokens.
const GROUPS: [(&str, &str, &str); 6] = [
    ("goal", "a statement", "*"),
    (
        "expect",
        "a mark, a relation, a constraint, a preference, an objective, an `expect` or `}`",
        "*",
    ),
    ("NUMBER", "a number or a formula", "*"),
    ("+", "an operator", "+ - * / == != < <= > >= and or implies iff . ("),
    ("and", "an operator", "and or implies iff"),
    (
        "conflicts",
        "a relation such as `contributes`",
        "contributes conflicts binds requires causes . (",
    ),
];

/// "a name or `;`", from tokens as LALRPOP lists them.
pub fn phrase(expected: &[String]) -> String {
    let mut tokens: Vec<&str> = expected.iter().map(|token| token.trim_matches('"')).collect();
    let mut phrases = Vec::new();
    let after_mandatory = tokens.contains(&"goal") && !tokens.contains(&"task");
    for (telltale, name, members) in GROUPS {
        if tokens.contains(&telltale) && !after_mandatory {
            tokens.retain(|token| {
                members != "*" && !members.split(' ').any(|member| member == *token)
            });
            phrases.push(name.to_owned());
        }
    }
    phrases.extend(tokens.into_iter().filter(|token| *token != ".").map(|token| match token {
        "NAME" => "a name".to_owned(),
        "STRING" => "a string".to_owned(),
        sign => format!("`{sign}`"),
    }));
    if phrases.is_empty() { "the end of the statement".into() } else { listed(&phrases, "or") }
}
