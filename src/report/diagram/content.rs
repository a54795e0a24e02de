//! Turns the chosen nodes, and the rules among them, into shapes, edges and links.

use rustc_hash::FxHashMap;

use super::caption::{caption, links_left_out, nodes_left_out, objective_line};
use super::select::{View, select};
use super::{Diagram, Edge, Line, Link, LinkKind, MOST_LINES, Shape, State, Style};
use crate::model::{Claim, Model, NodeId, Realization, Rule, Setting, SymbolId, TermId};
use crate::reason::Outcome;
use crate::report::Subject;
use crate::syntax::spelling::unquoted;
use crate::syntax::tree::Mark;
use crate::words::{clipped, grouped, single_spaced};

/// The most relations drawn.
const MOST_LINKS: usize = 150;

/// The position among the shapes of each node that is drawn.
type Positions = FxHashMap<NodeId, usize>;

impl Diagram {
    /// The diagram of an outcome's first realization, or of its conflict.
    pub fn new(subject: Subject, outcome: &Outcome, view: View) -> Self {
        let model = subject.setting.model;
        let in_conflict = nodes_in_conflict(model, outcome);
        let selection = select(subject.setting, view, &in_conflict);
        let positions: Positions = selection.nodes.iter().copied().zip(0..).collect();

        let shown = outcome.realizations.first();
        let mut shapes: Vec<Shape> =
            selection.nodes.iter().map(|&node| Shape::new(subject, shown, node)).collect();
        for &position in in_conflict.iter().filter_map(|node| positions.get(node)) {
            shapes[position].state = State::InConflict;
        }
        for rule in &subject.setting.rules {
            if let Some(&position) = owner(rule).and_then(|node| positions.get(&node)) {
                shapes[position].add_rule(subject, rule);
            }
        }

        let mut edges = Vec::new();
        for (upper, shape) in shapes.iter_mut().enumerate() {
            let mut hidden = 0;
            for node in &model.nodes[shape.node].below {
                match positions.get(node) {
                    Some(&lower) => edges.push(Edge { lower, upper }),
                    None => hidden += 1,
                }
            }
            shape.finish_lines(hidden);
        }
        // Where lines meet, the satisfied one is on top.
        let is_satisfied = |position: usize| shapes[position].state == State::Satisfied;
        edges.sort_by_key(|edge| is_satisfied(edge.lower) && is_satisfied(edge.upper));

        let mut links = links(subject.setting, outcome, &positions);
        let mut caption = caption(subject, outcome);
        caption.extend(nodes_left_out(&selection, model.nodes.len()));
        caption.extend(links_left_out(MOST_LINKS, links.len()));
        links.truncate(MOST_LINKS);
        let drawn = selection.nodes.iter().flat_map(|&node| &model.nodes[node].attributes);
        let varying = drawn.copied().filter(|&(_, term)| subject.stated_value(term).is_none());
        Self { caption, shapes, edges, links, varying: varying.collect() }
    }

    /// The texts that differ between realizations, by key, as they read in this one.
    pub fn texts(&self, subject: Subject, realization: &Realization) -> Vec<(String, String)> {
        let varying = self.varying.iter();
        varying
            .map(|&(attribute, term)| attribute_line(subject, Some(realization), attribute, term))
            .chain(objective_line(subject, realization))
            .filter_map(|line| Some((line.key?, line.text)))
            .collect()
    }
}

impl Shape {
    fn new(subject: Subject, shown: Option<&Realization>, node: NodeId) -> Self {
        let model = subject.setting.model;
        let role = model.nodes[node].role;
        let label = model.label(node);
        let mut tooltip = format!("{} {label}", role.noun());
        let mut lines = Vec::new();
        if let Some(title) = model.title(node) {
            let title = &single_spaced(title);
            tooltip += &format!(": {title}");
            // A title that only spells the name out adds nothing.
            if letters(title) != letters(&label) {
                lines.push(Line::new(Style::Title, clipped(title, 70)));
            }
        }
        lines.extend(attribute_lines(subject, shown, node));
        lines.extend(text_lines(model, node));
        let symbol = model.nodes[node].symbol;
        let name = symbol.map_or(String::new(), |symbol| model.symbol_name(symbol).into());
        let state = match shown {
            Some(shown) if shown.satisfies(node) => State::Satisfied,
            Some(_) => State::Denied,
            None => State::Undecided,
        };
        Self { node, role, name, tooltip, lines, is_mandatory: false, state }
    }

    fn add_rule(&mut self, subject: Subject, rule: &Rule) {
        let text = match rule.mark() {
            Some((_, Mark::Assert)) => {
                self.is_mandatory = true;
                "mandatory".into()
            }
            Some(_) => "ruled out".into(),
            None if matches!(rule.claim, Claim::Exclusive { .. }) => "one way at most".into(),
            None => match subject.rule_title(rule) {
                Some(title) => clipped(title, 50),
                None => clipped(&unquoted(&subject.rule_text(rule)), 50),
            },
        };
        self.lines.push(Line::new(Style::Detail, text));
    }

    /// Cuts its lines to the limit, and counts the nodes under it that are not drawn.
    fn finish_lines(&mut self, hidden: usize) {
        if self.lines.len() > MOST_LINES {
            self.lines.truncate(MOST_LINES - 1);
            self.lines.push(Line::new(Style::Detail, "…"));
        }
        if hidden > 0 {
            self.lines.push(Line::new(Style::Detail, format!("+{} below", grouped(hidden))));
        }
    }
}

fn letters(text: &str) -> String {
    text.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
}

/// The node in whose shape a rule is written.
fn owner(rule: &Rule) -> Option<NodeId> {
    match rule.claim {
        Claim::Mark(node, _)
        | Claim::Mandatory(node)
        | Claim::Prerequisite { node, .. }
        | Claim::Exclusive { node, .. } => Some(node),
        Claim::Relation(..) | Claim::Constraint(_) => None,
    }
}

/// The nodes that a conflict's rules name, and the refinements that link them.
fn nodes_in_conflict(model: &Model, outcome: &Outcome) -> Vec<NodeId> {
    let Some(conflict) = &outcome.conflict else { return Vec::new() };
    let mut nodes = Vec::new();
    for rule in &conflict.rules {
        match rule.claim {
            Claim::Relation(_, a, b) => nodes.extend([a, b]),
            _ => nodes.extend(owner(rule)),
        }
    }
    nodes.extend(conflict.links(model, None));
    nodes
}

/// The relations and preferences with both ends drawn, those in the conflict first.
fn links(setting: &Setting, outcome: &Outcome, positions: &Positions) -> Vec<Link> {
    let conflict: &[Rule] = outcome.conflict.as_ref().map_or(&[], |conflict| &conflict.rules);
    let ends = |a: NodeId, b: NodeId| Some([*positions.get(&a)?, *positions.get(&b)?]);
    let mut links = Vec::new();
    for rule in &setting.rules {
        if let Claim::Relation(relation, a, b) = rule.claim
            && let Some(ends) = ends(a, b)
        {
            links.push(Link { ends, kind: relation.into(), in_conflict: conflict.contains(rule) });
        }
    }
    for preference in setting.preferences() {
        if let Some(ends) = ends(preference.better, preference.worse) {
            links.push(Link { ends, kind: LinkKind::Prefer, in_conflict: false });
        }
    }
    links.sort_by_key(|link| !link.in_conflict);
    links
}

fn attribute_lines(subject: Subject, shown: Option<&Realization>, node: NodeId) -> Vec<Line> {
    let attributes = subject.setting.model.nodes[node].attributes.iter();
    attributes.map(|&(attribute, term)| attribute_line(subject, shown, attribute, term)).collect()
}

fn text_lines(model: &Model, node: NodeId) -> Vec<Line> {
    let mut lines = Vec::new();
    for set in &model.nodes[node].texts {
        let name = clipped(&model.symbols[set.attribute].name, 24);
        let text = clipped(&single_spaced(&model.texts[set.text].spelling), 24);
        if !text.is_empty() {
            lines.push(Line::new(Style::Detail, format!("{name}: {text}")));
        }
    }
    lines
}

/// A constant is shown whatever the node's state, so that a rejected way shows what it would cost.
fn attribute_line(
    subject: Subject,
    shown: Option<&Realization>,
    attribute: SymbolId,
    term: TermId,
) -> Line {
    let name = clipped(&subject.setting.model.symbols[attribute].name, 24);
    let line = |value: &str| Line::new(Style::Detail, format!("{name} {}", clipped(value, 24)));
    if let Some(stated) = subject.stated_value(term) {
        line(&stated)
    } else if let Some(shown) = shown.filter(|_| subject.setting.defines(term)) {
        Line { key: Some(format!("term{}", term.index())), ..line(&shown.value(term).to_string()) }
    } else {
        line("varies")
    }
}
