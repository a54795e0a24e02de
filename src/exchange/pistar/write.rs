//! The text of an imported model, before it is formatted.

use std::collections::BTreeMap;

use super::graph::{Element, Graph};
use crate::exchange::comment;
use crate::syntax::spelling::quoted;
use crate::syntax::tree::Keyword;

const ADVICE: &str = "Imported from piStar. Every requirement is nice-to-have: put `mandatory` before those that must hold.";

/// The whole text, in paragraphs: three for each actor, and the objective last.
pub fn model(graph: &Graph) -> String {
    let title = Some(graph.name).filter(|name| !name.is_empty());
    let description = graph.description.iter().map(String::as_str);
    let mut paragraphs = vec![comment("//", title.into_iter().chain(description).chain([ADVICE]))];
    paragraphs.push(graph.elements.iter().filter_map(score_attribute).collect());
    for group in &graph.groups {
        let elements = || graph.elements[group.elements.clone()].iter();
        paragraphs.push(comment("//", group.heading.iter().map(String::as_str)));
        paragraphs.push(elements().map(|element| declaration(graph, element)).collect());
        paragraphs.push(elements().filter_map(|element| refinements(graph, element)).collect());
        paragraphs.push(elements().map(|element| relations(graph, element)).collect());
    }
    if !graph.remarks.is_empty() {
        let heading = ["What has no counterpart in a goal model:"].into_iter();
        paragraphs.push(comment("//", heading.chain(graph.remarks.iter().map(String::as_str))));
    }
    paragraphs.push(objective(graph));
    paragraphs.retain(|paragraph| !paragraph.is_empty());
    paragraphs.join("\n")
}

fn score_attribute(element: &Element) -> Option<String> {
    let score = element.score.as_ref()?;
    let title = quoted(&format!("Help less hurt: {}", element.text));
    Some(format!("attribute {score} {title};\n"))
}

fn relations(graph: &Graph, element: &Element) -> String {
    let mut text = String::new();
    for &(verb, other) in &element.relations {
        text += &format!("{} {verb} {};\n", element.name, graph.elements[other].name);
    }
    text
}

/// Goals first, then qualities, then the fewest tasks. Help only chooses among plans that tie on those.
fn objective(graph: &Graph) -> String {
    let qualities =
        graph.elements.iter().filter(|element| element.is_quality() && !element.is_source);
    let given_up: Vec<String> = qualities.map(|quality| format!("not {}", quality.name)).collect();
    let scores: Vec<&str> =
        graph.elements.iter().filter_map(|element| element.score.as_deref()).collect();
    let mut lets = String::new();
    let mut items = vec!["numUnsatRequirements", "numSatTasks"];
    if !given_up.is_empty() {
        lets += &format!("let qualitiesGivenUp = count({});\n", given_up.join(", "));
        lets += "let goalsGivenUp = numUnsatRequirements - qualitiesGivenUp;\n";
        items.splice(..1, ["goalsGivenUp", "qualitiesGivenUp"]);
    }
    if !scores.is_empty() {
        lets += &format!("let support = {};\n", scores.join(" + "));
        items.push("maximize support");
    }
    format!("{lets}minimize lex({});\n", items.join(", "))
}

fn keyword(element: &Element) -> Keyword {
    let is_means = matches!(element.kind, "Task" | "Resource");
    let is_judged = element.is_quality() || element.score.is_some() || !element.makers.is_empty();
    let is_leaf = !element.is_refined();
    if element.is_source {
        return if is_means && is_leaf { Keyword::Task } else { Keyword::Goal };
    }
    let is_end = is_judged || element.is_wanted || !is_leaf;
    if !is_end && (is_means || element.is_needed) { Keyword::Task } else { Keyword::Requirement }
}

/// The values that an element gives to scores, and what it takes to meet it.
fn body(graph: &Graph, element: &Element) -> String {
    let mut amounts = BTreeMap::new();
    for &(quality, amount) in &element.influences {
        *amounts.entry(quality).or_insert(0) += amount;
    }
    let mut body = String::new();
    for (quality, amount) in amounts {
        if let Some(score) = &graph.elements[quality].score {
            body += &format!("{score} = {amount}; ");
        }
    }
    // A quality is met if it is made, or helped more than hurt; one that can only be hurt, if it is not.
    let makers = element.makers.iter().map(|&maker| graph.elements[maker].name.clone());
    let mut grounds: Vec<String> = makers.collect();
    if let Some(score) = &element.score {
        let can_gain = element.is_helped || !element.makers.is_empty();
        grounds.push(format!("{score} {} 0", if can_gain { ">" } else { ">=" }));
    }
    if !grounds.is_empty() {
        body += &format!("requires {}; ", grounds.join(" or "));
    }
    body
}

fn declaration(graph: &Graph, element: &Element) -> String {
    let body = body(graph, element);
    let title = if element.text.is_empty() || element.text == element.name {
        String::new()
    } else {
        format!(" {}", quoted(element.text))
    };
    let keyword = keyword(element);
    let is_open_goal = keyword == Keyword::Goal && !element.is_refined();
    let ending =
        if body.is_empty() && !is_open_goal { ";".into() } else { format!(" {{ {body}}}") };
    let docs = comment("///", element.docs.iter().map(String::as_str));
    format!("{docs}{} {}{title}{ending}\n", keyword.as_str(), element.name)
}

fn refinements(graph: &Graph, element: &Element) -> Option<String> {
    let name = |&child: &usize| graph.elements[child].name.as_str();
    let mut ways = String::new();
    if !element.all_of.is_empty() {
        let sources: Vec<&str> = element.all_of.iter().map(name).collect();
        ways += &format!("{};\n", sources.join(", "));
    }
    for source in element.any_of.iter().map(name) {
        ways += &format!("{source};\n");
    }
    element.is_refined().then(|| format!("refines {} {{\n{ways}}}\n", element.name))
}
