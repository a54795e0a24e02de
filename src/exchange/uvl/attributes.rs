//! What stands in the braces after a feature: its attributes, and constraints.

use rustc_hash::FxHashSet;

use super::mistake;
use super::token::{Cursor, Kind};
use super::tree::{Attribute, Constraint, Feature, Tree, Value};
use crate::diagnostic::Diagnostic;
use crate::exchange::importer::tidy;

/// Reads from after the opening brace. A constraint in there holds whether the feature is chosen or not.
pub fn read<'a>(
    cursor: &mut Cursor<'a, '_>,
    feature: &mut Feature<'a>,
    tree: &mut Tree<'a>,
) -> Result<(), Diagnostic> {
    let mut seen = FxHashSet::default();
    for mut item in list(cursor, "}")? {
        if item.eat("constraint") {
            tree.constraints.push(constraint(item.item()?));
        } else if item.eat("constraints") {
            item.expect("[")?;
            tree.constraints.extend(list(&mut item, "]")?.into_iter().map(constraint));
        } else {
            let written = item.written();
            let name = item.name()?;
            if !seen.insert(name.text) {
                return Err(mistake(name.span, format!("`{}` is set twice", name.text)));
            }
            let value = value(&mut item)?;
            if let Value::Other = value {
                feature.comments.push(tidy(written));
                tree.comment_counts.add("attribute that is no number and no text");
            }
            feature.attributes.push(Attribute { name: name.text, value });
        }
        item.expect_end()?;
    }
    Ok(())
}

fn constraint(item: Cursor) -> Constraint {
    Constraint { tokens: item.rest.to_vec(), comments: Vec::new() }
}

/// The items up to a closing bracket.
fn list<'a, 't>(cursor: &mut Cursor<'a, 't>, end: &str) -> Result<Vec<Cursor<'a, 't>>, Diagnostic> {
    let mut items = Vec::new();
    while !cursor.eat(end) {
        items.push(cursor.item()?);
        if !cursor.eat(",") {
            cursor.expect(end)?;
            break;
        }
    }
    Ok(items)
}

fn value<'a>(cursor: &mut Cursor<'a, '_>) -> Result<Value<'a>, Diagnostic> {
    if cursor.eat("-") {
        return Ok(Value::Number(-&cursor.number()?));
    }
    match cursor.kind() {
        None => Ok(Value::Other),
        Some(Kind::Number) => cursor.number().map(Value::Number),
        Some(Kind::SingleQuoted | Kind::DoubleQuoted) => {
            let quoted = cursor.take();
            Ok(Value::Text(&quoted[1..quoted.len() - 1]))
        }
        Some(_) if ["true", "false", "[", "{"].contains(&cursor.peek()) => {
            refuse_inner_constraint(cursor.item()?)?;
            Ok(Value::Other)
        }
        Some(_) => Err(cursor.expected("a value").help("put a text in single quotes")),
    }
}

/// It would be lost with the attribute that holds it.
fn refuse_inner_constraint(mut value: Cursor) -> Result<(), Diagnostic> {
    while value.kind().is_some() {
        if matches!(value.take(), "constraint" | "constraints") {
            let error = super::no_counterpart(value.last, "a constraint inside an attribute");
            return Err(error.help("move it to the section `constraints`"));
        }
    }
    Ok(())
}
