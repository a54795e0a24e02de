//! The text of an imported model, before it is formatted.

use std::collections::BTreeMap;

use super::graph::{Element, Graph};
use crate::syntax::spelling::quoted;
use crate::syntax::tree::Keyword;

const ADVICE: &str = "Imported from piStar. Every requirement is nice-to-have: put `mandatory` before those that must hold.";

pub fn model(graph: &Graph) -> String {
    let title = Some(graph.name).filter(|name| !name.is_empty());
    let mut paragraphs = vec![comment(
        "//",
        title.into_iter().chain(graph.description.iter().map(String::as_str)).chain([ADVICE]),
    )];
    let scores: Vec<(&str, &str)> = graph
        .elements
        .iter()
        .filter_map(|element| Some((element.score.as_deref()?, element.text)))
        .collect();
    paragraphs.push(
        scores
            .iter()
            .map(|(score, text)| {
                format!("attribute {score} {};\n", quoted(&format!("Help less hurt: {text}")))
            })
            .collect(),
    );
    for group in &graph.groups {
        let elements = &graph.elements[group.elements.clone()];
        paragraphs.push(comment("//", group.heading.iter().map(String::as_str)));
        paragraphs.push(elements.iter().map(|element| declaration(graph, element)).collect());
        paragraphs
            .push(elements.iter().filter_map(|element| refinements(graph, element)).collect());
        let relations = elements
            .iter()
            .flat_map(|element| element.relations.iter().map(move |relation| (element, relation)));
        paragraphs.push(
            relations
                .map(|(element, (verb, other))| {
                    format!("{} {verb} {};\n", element.name, graph.elements[*other].name)
                })
                .collect(),
        );
    }
    if !graph.remarks.is_empty() {
        paragraphs.push(comment(
            "//",
            ["What has no counterpart in a goal model:"]
                .into_iter()
                .chain(graph.remarks.iter().map(String::as_str)),
        ));
    }
    paragraphs.push(objective(graph));
    paragraphs.retain(|paragraph| !paragraph.is_empty());
    paragraphs.join("\n")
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

fn declaration(graph: &Graph, element: &Element) -> String {
    let mut amounts = BTreeMap::new();
    element
        .influences
        .iter()
        .for_each(|(quality, amount)| *amounts.entry(*quality).or_insert(0) += amount);
    let mut body: String = amounts
        .iter()
        .filter_map(|(&quality, amount)| {
            Some(format!("{} = {amount}; ", graph.elements[quality].score.as_ref()?))
        })
        .collect();
    // A quality is met if it is made, or helped more than hurt; one that can only be hurt, if it is not.
    let balance = element.score.iter().map(|score| {
        format!(
            "{score} {} 0",
            if element.is_helped || !element.makers.is_empty() { ">" } else { ">=" }
        )
    });
    let grounds: Vec<String> = element
        .makers
        .iter()
        .map(|&maker| graph.elements[maker].name.clone())
        .chain(balance)
        .collect();
    if !grounds.is_empty() {
        body += &format!("requires {}; ", grounds.join(" or "));
    }
    let title = if element.text.is_empty() || element.text == element.name {
        String::new()
    } else {
        format!(" {}", quoted(element.text))
    };
    let keyword = keyword(element);
    let is_open_goal = keyword == Keyword::Goal && !element.is_refined();
    let ending =
        if body.is_empty() && !is_open_goal { ";".into() } else { format!(" {{ {body}}}") };
    format!(
        "{}{} {}{title}{ending}\n",
        comment("///", element.docs.iter().map(String::as_str)),
        keyword.as_str(),
        element.name
    )
}

fn refinements(graph: &Graph, element: &Element) -> Option<String> {
    let [all, any] = element
        .parts
        .each_ref()
        .map(|parts| Vec::from_iter(parts.iter().map(|&part| &*graph.elements[part].name)));
    let all = Some(all.join(", ")).filter(|way| !way.is_empty());
    let ways: String =
        all.as_deref().into_iter().chain(any).map(|way| format!("{way};\n")).collect();
    (!ways.is_empty()).then(|| format!("refines {} {{\n{ways}}}\n", element.name))
}

/// Each sentence as comment lines that fit the formatter's width.
fn comment<'a>(sign: &str, sentences: impl Iterator<Item = &'a str>) -> String {
    let mut text = String::new();
    for sentence in sentences {
        let mut line = sign.to_owned();
        for word in sentence.split(' ') {
            if line != sign && line.chars().count() + word.chars().count() >= 100 {
                text += &(std::mem::replace(&mut line, sign.into()) + "\n");
            }
            line += &format!(" {word}");
        }
        text += &(line + "\n");
    }
    text
}
