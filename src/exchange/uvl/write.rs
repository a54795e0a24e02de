//! The text of a converted feature model, before it is formatted.

use super::constraints::Translator;
use super::naming::{Key, Naming};
use super::token::Cursor;
use super::tree::{FeatureId, Group, Takes, Tree, Value};
use crate::diagnostic::Diagnostic;
use crate::exchange::comment;
use crate::exchange::importer::{ensure_size, tidy};
use crate::syntax::spelling::{quoted, written};

const ADVICE: &str = "Imported from UVL. Each feature is a task that requires its parent, so each realization is one configuration.";

struct Writer<'a> {
    tree: &'a Tree<'a>,
    naming: &'a Naming<'a>,
}

/// The whole text: the attributes, the root, a paragraph for each group, and the constraints.
pub fn model<'a>(source: &'a str, tree: &'a Tree<'a>) -> Result<String, Diagnostic> {
    let naming = &Naming::new(tree);
    let writer = Writer { tree, naming };
    let mut text = comment("//", tree.remarks.iter().map(String::as_str).chain([ADVICE]));
    text += "\n";
    for declared in &naming.attributes {
        let sort = if declared.key.is_text { ": text" } else { "" };
        let title = title(&declared.name, declared.key.name);
        text += &format!("attribute {}{sort}{title};\n", declared.name);
    }
    text += "\n";
    text += &writer.feature(FeatureId::new(0), None);
    for group in &tree.groups {
        text += &format!("\n{}", comments(&group.comments));
        for &member in &group.members {
            text += &writer.feature(member, Some(group.parent));
            ensure_size(text.len(), tree.features[member].name.span)?;
        }
        text.extend(writer.group_rule(group));
    }
    text += "\n";
    let translator = Translator { tree, naming };
    for constraint in &tree.constraints {
        let formula = translator.formula(Cursor::new(source, &constraint.tokens))?;
        text += &format!("{}constraint {formula};\n", comments(&constraint.comments));
        ensure_size(text.len(), constraint.tokens[0].span)?;
    }
    Ok(text)
}

impl Writer<'_> {
    fn feature(&self, id: FeatureId, parent: Option<FeatureId>) -> String {
        let feature = &self.tree.features[id];
        let name = &self.naming.features[id];
        let mut body = String::new();
        for attribute in &feature.attributes {
            let (is_text, value) = match &attribute.value {
                Value::Number(number) => (false, number.to_string()),
                Value::Text(text) => (true, quoted(&tidy(text))),
                Value::Other => continue,
            };
            let declared = self.naming.attribute(Key { name: attribute.name, is_text });
            body += &format!("{} = {value}; ", declared.expect("it is set").name);
        }
        body.extend(parent.map(|parent| format!("requires {}; ", self.naming.features[parent])));
        let keyword = if parent.is_some() { "task" } else { "mandatory requirement" };
        let title = title(name, feature.name.text);
        let ending = if body.is_empty() { ";".into() } else { format!(" {{ {body}}}") };
        format!("{}{keyword} {name}{title}{ending}\n", comments(&feature.comments))
    }

    /// What the parent asks of a group; `None` if any number will do.
    fn group_rule(&self, group: &Group) -> Option<String> {
        let names = Vec::from_iter(group.members.iter().map(|&id| &*self.naming.features[id]));
        let all = names.len();
        let list = names.join(", ");
        let (least, most) = match group.takes {
            Takes::All => (all, all),
            Takes::Between { least, most } => (least.min(all + 1), most.min(all)),
        };
        let demand = match (least, most) {
            _ if least == all => names.join(" and "),
            (0, _) if most == all => return None,
            (1, _) if most == all => format!("atleastone({list})"),
            (1, 1) => format!("oneof({list})"),
            (0, 1) => format!("atmostone({list})"),
            (0, _) => format!("count({list}) <= {most}"),
            _ if most == all => format!("count({list}) >= {least}"),
            _ if least == most => format!("count({list}) == {least}"),
            _ => format!("count({list}) >= {least} and count({list}) <= {most}"),
        };
        Some(format!("with {} {{ requires {demand}; }}\n", self.naming.features[group.parent]))
    }
}

fn comments(lines: &[String]) -> String {
    comment("//", lines.iter().map(String::as_str))
}

/// The original name as a title, where it had to change.
fn title(name: &str, original: &str) -> String {
    if written(original) == name { String::new() } else { format!(" {}", quoted(&tidy(original))) }
}
