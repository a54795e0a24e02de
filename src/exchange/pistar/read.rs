//! Gives each element a name, and each link its meaning or a comment.

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_ident::is_xid_continue;

use super::graph::{Element, Graph, Group};
use super::saved::{Object, Saved, Text};
use crate::exchange::Names;
use crate::model::Predefined;
use crate::syntax::characters::is_invisible;
use crate::syntax::spelling::{self, is_plain};
use crate::words::{capitalized, clipped};

/// The most words of a text that go into its name.
const WORDS: usize = 6;
/// The most characters of a text that is repeated for each link, so that the model grows no faster than the file.
const LONGEST_MENTION: usize = 200;

#[derive(Clone, Copy)]
enum End<'a> {
    Element(usize),
    Actor(&'a str),
}

/// The elements and actors that a link can name. One without an id is not among them.
#[derive(Default)]
struct Ends<'a>(FxHashMap<&'a str, End<'a>>);

impl<'a> Ends<'a> {
    fn add(&mut self, cell: &'a Object, end: End<'a>) {
        if let Some(id) = cell.id.id() {
            self.0.entry(id).or_insert(end);
        }
    }

    fn get(&self, id: &Text) -> Option<End<'a>> {
        self.0.get(id.id()?).copied()
    }
}

impl<'a> Graph<'a> {
    /// Reads a saved model. Nothing is refused: what has no counterpart becomes a remark.
    pub fn new(saved: &'a Saved) -> Self {
        let names = Names::without(Predefined::ALL.map(|entry| entry.1));
        let mut graph = Self { name: &saved.diagram.name.0, names, ..Self::default() };
        graph.description = graph.properties(&saved.diagram);
        let mut ends = Ends::default();
        for actor in &saved.actors {
            ends.add(actor, End::Actor(&actor.text.0));
            let mut heading = vec![format!("{}: {}", actor.kind(), actor.text.0)];
            heading.extend(graph.properties(actor));
            graph.count("actor");
            graph.add_group(heading, &actor.text.0, &actor.nodes, &mut ends);
        }
        let first_dependum = graph.elements.len();
        for (heading, cells) in [
            ("Dependencies between actors", &saved.dependencies),
            ("Outside any actor", &saved.orphans),
        ] {
            if !cells.is_empty() {
                graph.add_group(vec![heading.into()], "", cells, &mut ends);
            }
        }
        graph.add_links(&saved.links, &ends);
        graph.complete_dependencies(saved, first_dependum, &ends);
        graph.break_cycles();
        graph.add_contributions();
        graph
    }

    fn add_links(&mut self, links: &[Object], ends: &Ends) {
        let mut seen = FxHashSet::default();
        for link in links {
            let sides = [ends.get(&link.source), ends.get(&link.target)];
            let is_contribution = link.kind() == "ContributionLink";
            let strength = is_contribution.then(|| link.label.0.to_lowercase());
            let is_new = seen.insert((link.kind(), strength, &link.source.0, &link.target.0));
            self.link(link.kind(), &link.label.0, sides, is_new);
            let about = self.describe(link.kind(), &link.label.0, sides);
            if !link.name.0.is_empty() {
                self.count("link name");
                self.remarks.push(format!("{about}: {}", link.name.0));
            }
            let properties = self.properties(link);
            self.remarks.extend(properties.iter().map(|text| format!("{about}: {text}")));
        }
    }

    /// A dependency names its own ends, and most files repeat them as links. This adds the others.
    fn complete_dependencies(&mut self, saved: &Saved, first_dependum: usize, ends: &Ends) {
        let links = || saved.links.iter().filter(|link| link.kind() == "DependencyLink");
        let targets: FxHashSet<&str> = links().filter_map(|link| link.target.id()).collect();
        let sources: FxHashSet<&str> = links().filter_map(|link| link.source.id()).collect();
        for (index, dependum) in (first_dependum..).zip(&saved.dependencies) {
            let own = Some(End::Element(index));
            if !targets.contains(&*dependum.id.0) {
                self.link("DependencyLink", "", [ends.get(&dependum.source), own], true);
            }
            if !sources.contains(&*dependum.id.0) {
                self.link("DependencyLink", "", [own, ends.get(&dependum.target)], true);
            }
        }
    }

    /// `A contributes Quality;` forces the quality. If that could clash with anything, it would
    /// rule A out, and a goal with it; there the quality's prerequisite alone names its makers.
    fn add_contributions(&mut self) {
        let is_maker: FxHashSet<usize> =
            self.elements.iter().flat_map(|element| &element.makers).copied().collect();
        let forced = self.elements.iter().enumerate().filter(|(index, quality)| {
            let has_effect = !quality.relations.is_empty() || is_maker.contains(index);
            !quality.is_broken && !has_effect && !quality.is_refined()
        });
        let links: Vec<(usize, usize)> = forced
            .flat_map(|(index, quality)| quality.makers.iter().map(move |&maker| (maker, index)))
            .collect();
        for (maker, quality) in links {
            self.elements[maker].relations.push(("contributes", quality));
        }
    }

    fn properties(&mut self, cell: &Object) -> Vec<String> {
        cell.properties().inspect(|_| self.count("custom value")).collect()
    }

    fn add_group(
        &mut self,
        heading: Vec<String>,
        actor: &str,
        cells: &'a [Object],
        ends: &mut Ends<'a>,
    ) {
        let start = self.elements.len();
        let suffix = identifier(actor, "Actor");
        for cell in cells {
            ends.add(cell, End::Element(self.elements.len()));
            let mut name = identifier(&cell.text.0, cell.kind());
            if self.names.taken.contains(&name) && !actor.is_empty() {
                name = spelling::name(&format!("{name}_{suffix}")).into();
            }
            let name = self.names.unique(&name);
            let mut docs = self.properties(cell);
            if !["Goal", "Task", "Quality", "Resource"].contains(&cell.kind()) {
                self.count("unknown element type");
                docs.push(format!("Its type in piStar: {}", cell.kind()));
            }
            self.elements.push(Element {
                name,
                text: &cell.text.0,
                kind: cell.kind(),
                docs,
                ..Element::default()
            });
        }
        self.groups.push(Group { heading, elements: start..self.elements.len() });
    }

    fn link(&mut self, kind: &str, label: &str, ends: [Option<End>; 2], is_new: bool) {
        let unmapped = match (kind, ends) {
            (_, [None, _] | [_, None]) => "loose link",
            _ if !is_new => "repeated link",
            (_, [Some(End::Element(source)), Some(End::Element(target))]) if source == target => {
                "circular link"
            }
            (_, [Some(End::Element(source)), Some(End::Element(target))]) => {
                match self.connect(kind, &label.to_lowercase(), source, target) {
                    Ok(()) => return,
                    Err(unmapped) => unmapped,
                }
            }
            ("DependencyLink", [Some(End::Actor(actor)), Some(End::Element(dependum))]) => {
                self.count("dependency end at an actor");
                self.elements[dependum].is_wanted = true;
                let actor = clipped(actor, LONGEST_MENTION);
                return self.elements[dependum].docs.push(format!("{actor} depends on this."));
            }
            ("DependencyLink", [Some(End::Element(dependum)), Some(End::Actor(actor))]) => {
                self.count("dependency end at an actor");
                let actor = clipped(actor, LONGEST_MENTION);
                return self.elements[dependum].docs.push(format!("{actor} provides this."));
            }
            _ => "actor link",
        };
        self.count(unmapped);
        self.remarks.push(format!("{} ({unmapped})", self.describe(kind, label, ends)));
    }

    /// Maps a link between two elements, or says what kind of link has no counterpart.
    fn connect(
        &mut self,
        kind: &str,
        label: &str,
        source: usize,
        target: usize,
    ) -> Result<(), &'static str> {
        match (kind, label) {
            ("AndRefinementLink", _) => self.elements[target].all_of.push(source),
            ("OrRefinementLink", _) => self.elements[target].any_of.push(source),
            ("NeededByLink", _) => self.require(target, source),
            ("DependencyLink", _) => self.require(source, target),
            ("ContributionLink", "break") => {
                self.elements[source].relations.push(("conflicts", target));
                self.elements[target].is_broken = true;
            }
            ("ContributionLink", "make") => self.elements[target].makers.push(source),
            ("ContributionLink", "help" | "hurt") => {
                self.elements[source]
                    .influences
                    .push((target, if label == "help" { 1 } else { -1 }));
                let quality = &mut self.elements[target];
                quality.is_helped |= label == "help";
                quality
                    .score
                    .get_or_insert_with(|| self.names.unique(&format!("for{}", quality.name)));
            }
            ("QualificationLink", _) => return Err("qualification"),
            _ => return Err("unknown link"),
        }
        Ok(())
    }

    fn require(&mut self, element: usize, needed: usize) {
        self.elements[element].relations.push(("requires", needed));
        self.elements[needed].is_needed = true;
    }

    fn describe(&self, kind: &str, label: &str, ends: [Option<End>; 2]) -> String {
        let [source, target] = ends.map(|end| match end {
            Some(End::Element(element)) => &self.elements[element].name,
            Some(End::Actor(actor)) => actor,
            None => "(nothing)",
        });
        let verb = match kind {
            "QualificationLink" => "qualifies",
            "IsALink" => "is a",
            "ParticipatesInLink" => "participates in",
            "AndRefinementLink" | "OrRefinementLink" => "refines",
            "NeededByLink" => "is needed by",
            "DependencyLink" => "depends on",
            "ContributionLink" => "contributes to",
            other => other,
        };
        let label = if label.is_empty() { String::new() } else { format!(", \"{label}\"") };
        let [source, verb, target, label] =
            [source, verb, target, &label].map(|text| clipped(text, LONGEST_MENTION));
        format!("{source} {verb} {target}{label}")
    }
}

/// "Book a room" as `BookARoom`. A text that gives no name gets its kind in front.
fn identifier(text: &str, kind: &str) -> String {
    let camel = |text: &str| {
        let text = text.replace(['\'', '’'], "");
        let words =
            text.split(|c| !is_xid_continue(c) || is_invisible(c)).filter(|word| !word.is_empty());
        let name: String = words.take(WORDS).map(capitalized).collect();
        spelling::name(&name.chars().take(60).collect::<String>()).into_owned()
    };
    [text.into(), format!("{kind} {text}")]
        .iter()
        .map(|text: &String| camel(text))
        .find(|name| is_plain(name))
        .unwrap_or("Element".into())
}
