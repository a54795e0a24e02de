//! The diagram of a model: what it shows, before anything has a place.

mod dot;
mod layout;
mod legend;
mod routes;
mod select;
mod shapes;
mod svg;
mod text;

use rustc_hash::FxHashMap;

pub use self::layout::{Layout, Rectangle};
pub use self::select::View;
pub use self::svg::STYLE;
use super::Subject;
use crate::model::{Claim, NodeId, Realization, Role, Rule, SymbolId, TermId};
use crate::reason::Outcome;
use crate::syntax::spelling::unquoted;
use crate::syntax::tree::{Mark, Relation};
use crate::words::{clipped, counted, grouped};

/// The most relations drawn, and the most small lines in one shape or in the caption.
const MOST_LINKS: usize = 150;
const MOST_LINES: usize = 6;

pub struct Diagram {
    caption: Vec<Line>,
    pub shapes: Vec<Shape>,
    /// From a source to its refinement, or a refinement to its target, as positions in `shapes`.
    edges: Vec<[usize; 2]>,
    links: Vec<Link>,
}

pub struct Shape {
    pub node: NodeId,
    role: Role,
    /// As programs give it. Empty for a refinement without a label.
    name: String,
    tooltip: String,
    lines: Vec<Line>,
    is_mandatory: bool,
    state: State,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Satisfied,
    Denied,
    InConflict,
    Undecided,
}

#[derive(Clone)]
struct Line {
    text: String,
    style: Style,
    /// Set if the text differs between realizations: its key in [`Diagram::texts`].
    key: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Style {
    Name,
    Title,
    Detail,
}

/// A relation or a preference.
struct Link {
    ends: [usize; 2],
    kind: LinkKind,
    in_conflict: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum LinkKind {
    Contributes,
    Mutual,
    Conflicts,
    Binds,
    Requires,
    Prefer,
}

impl LinkKind {
    /// Its class, its label, its colour, and whether it has an arrow at its start and at its end.
    fn look(self) -> (&'static str, &'static str, &'static str, [bool; 2]) {
        match self {
            Self::Contributes => ("contributes", "++", "#1a7f37", [false, true]),
            Self::Mutual => ("contributes", "++", "#1a7f37", [true, true]),
            Self::Conflicts => ("conflicts", "--", "#cf222e", [true, true]),
            Self::Binds => ("binds", "binds", "#8250df", [true, true]),
            Self::Requires => ("requires", "requires", "#0969da", [false, true]),
            Self::Prefer => ("prefer", "prefer", "#9a6700", [false, true]),
        }
    }
}

impl Line {
    fn new(style: Style, text: impl Into<String>) -> Self {
        Self { text: text.into(), style, key: None }
    }
}

impl Diagram {
    /// The diagram of an outcome's first realization, or of its conflict.
    pub fn new(subject: Subject, outcome: &Outcome, view: View) -> Self {
        let (setting, model) = (subject.setting, subject.setting.model);
        let conflict: &[Rule] = outcome.conflict.as_ref().map_or(&[], |conflict| &conflict.rules);
        let mut troubled: Vec<NodeId> = conflict.iter().flat_map(named_nodes).collect();
        troubled.extend(outcome.conflict.iter().flat_map(|conflict| conflict.links(model, None)));
        let selection = select::select(setting, view, &troubled);
        let positions: FxHashMap<NodeId, usize> =
            selection.nodes.iter().enumerate().map(|(position, &node)| (node, position)).collect();
        let ends = |a: NodeId, b: NodeId| Some([*positions.get(&a)?, *positions.get(&b)?]);

        let shown = outcome.realizations.first();
        let mut shapes: Vec<Shape> =
            selection.nodes.iter().map(|&node| Shape::new(subject, shown, node)).collect();
        troubled
            .iter()
            .filter_map(|node| positions.get(node))
            .for_each(|&position| shapes[position].state = State::InConflict);
        let mut links = Vec::new();
        for rule in &setting.rules {
            match rule.claim {
                Claim::Relation(relation, a, b) => {
                    links.extend(ends(a, b).map(|ends| Link {
                        ends,
                        kind: relation.into(),
                        in_conflict: conflict.contains(rule),
                    }));
                }
                Claim::Mark(node, _)
                | Claim::Mandatory(node)
                | Claim::Prerequisite { node, .. } => {
                    positions
                        .get(&node)
                        .into_iter()
                        .for_each(|&position| shapes[position].add_rule(subject, rule));
                }
                Claim::Constraint(_) => {}
            }
        }
        let preferences = setting
            .preferences()
            .filter_map(|preference| ends(preference.better, preference.worse));
        links.extend(preferences.map(|ends| Link {
            ends,
            kind: LinkKind::Prefer,
            in_conflict: false,
        }));
        links.sort_by_key(|link| !link.in_conflict);

        let mut edges = Vec::new();
        for shape in &mut shapes {
            let (below, before) = (&model.nodes[shape.node].below, edges.len());
            edges.extend(below.iter().filter_map(|&lower| ends(lower, shape.node)));
            let hidden = below.len() - (edges.len() - before);
            if shape.lines.len() > MOST_LINES {
                shape.lines.splice(MOST_LINES - 1.., [Line::new(Style::Detail, "…")]);
            }
            shape.lines.extend(
                (hidden > 0)
                    .then(|| Line::new(Style::Detail, format!("+{} below", grouped(hidden)))),
            );
        }

        // Where lines meet, the satisfied one is on top.
        edges.sort_by_key(|edge: &[usize; 2]| {
            edge.iter().all(|&end| shapes[end].state == State::Satisfied)
        });

        let mut caption = caption(subject, outcome);
        if shapes.len() < model.nodes.len() {
            let why = if selection.is_cut {
                ": the rest is collapsed, since the model is too large to draw whole"
            } else {
                ""
            };
            caption.push(Line::new(
                Style::Title,
                format!(
                    "{} of {} shown{why}",
                    grouped(shapes.len()),
                    counted(model.nodes.len(), "node")
                ),
            ));
        }
        if links.len() > MOST_LINKS {
            caption.push(Line::new(
                Style::Title,
                format!("{MOST_LINKS} of {} between them shown", counted(links.len(), "relation")),
            ));
            links.truncate(MOST_LINKS);
        }
        Self { caption, shapes, edges, links }
    }

    /// What the diagram says about the parts that it leaves out.
    pub fn omissions(&self) -> impl Iterator<Item = &str> {
        self.caption.iter().filter(|line| line.style == Style::Title).map(|line| &*line.text)
    }

    /// The texts that differ between realizations, by key, as they read in this one.
    pub fn texts(&self, subject: Subject, realization: &Realization) -> Vec<(String, String)> {
        let lines = self
            .shapes
            .iter()
            .flat_map(|shape| attribute_lines(subject, Some(realization), shape.node));
        lines
            .chain(objective_lines(subject, realization))
            .filter_map(|line| Some((line.key?, line.text)))
            .collect()
    }
}

impl From<Relation> for LinkKind {
    fn from(relation: Relation) -> Self {
        match relation {
            Relation::Contributes => Self::Contributes,
            Relation::Mutual => Self::Mutual,
            Relation::Conflicts => Self::Conflicts,
            Relation::Binds => Self::Binds,
            Relation::Requires | Relation::Causes => Self::Requires,
        }
    }
}

impl Shape {
    /// The name that is drawn.
    fn label(&self) -> String {
        unquoted(&self.name)
    }

    fn new(subject: Subject, shown: Option<&Realization>, node: NodeId) -> Self {
        let model = subject.setting.model;
        let title = model.title(node);
        // A title that only spells the name out adds nothing.
        let letters = |text: &str| text.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
        let lines = title
            .filter(|title| letters(title) != letters(&model.label(node)))
            .map(|title| Line::new(Style::Title, clipped(title, 70)));
        Self {
            node,
            role: model.nodes[node].role,
            name: model.nodes[node]
                .symbol
                .map_or(String::new(), |symbol| model.symbol_name(symbol).into()),
            tooltip: format!(
                "{} {}{}",
                model.nodes[node].role.noun(),
                model.label(node),
                title.map_or(String::new(), |title| format!(": {title}"))
            ),
            lines: lines.into_iter().chain(attribute_lines(subject, shown, node)).collect(),
            is_mandatory: false,
            state: shown.map_or(State::Undecided, |shown| {
                if shown.satisfies(node) { State::Satisfied } else { State::Denied }
            }),
        }
    }

    fn add_rule(&mut self, subject: Subject, rule: &Rule) {
        let text = match rule.mark() {
            Some((_, Mark::Assert)) => {
                self.is_mandatory = true;
                "mandatory".into()
            }
            Some(_) => "ruled out".into(),
            None => clipped(&unquoted(&subject.rule_text(rule)), 50),
        };
        self.lines.push(Line::new(Style::Detail, text));
    }
}

fn named_nodes(rule: &Rule) -> Vec<NodeId> {
    match rule.claim {
        Claim::Mark(node, _) | Claim::Mandatory(node) | Claim::Prerequisite { node, .. } => {
            vec![node]
        }
        Claim::Relation(_, a, b) => vec![a, b],
        Claim::Constraint(_) => Vec::new(),
    }
}

/// A constant is shown whatever the node's state, so that a rejected way shows what it would cost.
fn attribute_lines(subject: Subject, shown: Option<&Realization>, node: NodeId) -> Vec<Line> {
    let model = subject.setting.model;
    let line = |&(attribute, term): &(SymbolId, TermId)| {
        let name = clipped(&model.symbols[attribute].name, 24);
        let (value, key) =
            match (subject.stated_value(term), shown.filter(|_| subject.setting.defines(term))) {
                (Some(stated), _) => (stated, None),
                (None, Some(shown)) => {
                    (shown.value(term).to_string(), Some(format!("term{}", term.index())))
                }
                (None, None) => ("varies".into(), None),
            };
        Line { text: format!("{name} {}", clipped(&value, 24)), style: Style::Detail, key }
    };
    model.nodes[node].attributes.iter().map(line).collect()
}

fn objective_lines(subject: Subject, shown: &Realization) -> Option<Line> {
    let items = subject.setting.objective.items.iter().take(MOST_LINES);
    let items: Vec<String> = items
        .map(|item| {
            format!(
                "{} {} = {}",
                item.sense.as_str(),
                clipped(&item.label(), 40),
                clipped(&shown.value(item.term).to_string(), 24)
            )
        })
        .collect();
    (!items.is_empty()).then(|| Line {
        text: items.join("  ·  "),
        style: Style::Detail,
        key: Some("objective".into()),
    })
}

fn caption(subject: Subject, outcome: &Outcome) -> Vec<Line> {
    let mut lines = vec![Line::new(Style::Name, clipped(&subject.headline(outcome), 100))];
    lines.extend(outcome.realizations.first().and_then(|shown| objective_lines(subject, shown)));
    let mut details = Vec::from_iter(subject.no_optimum(outcome).map(|warning| warning.message));
    match &outcome.conflict {
        Some(conflict) => {
            details.push(format!(
                "In conflict{}:",
                if conflict.minimal { "" } else { ", though some may not be needed" }
            ));
            details.extend(
                conflict.rules.iter().map(|rule| format!("• {}", subject.rule_in_words(rule))),
            );
        }
        None => {
            let constraints = subject
                .setting
                .rules
                .iter()
                .filter(|rule| matches!(rule.claim, Claim::Constraint(_)));
            details.extend(constraints.map(|rule| subject.rule_in_words(rule)));
        }
    }
    if details.len() > MOST_LINES + 1 {
        let rest = format!("and {} more", grouped(details.len() - MOST_LINES));
        details.splice(MOST_LINES.., [rest]);
    }
    lines.extend(details.iter().map(|text| Line::new(Style::Detail, clipped(text, 120))));
    lines
}
