//! A diagram in the DOT language, for Graphviz to lay out.

use super::{Course, Diagram, Edge, Link, LinkKind, LinkLook, Shape, State};
use crate::model::Role;
use crate::syntax::characters::safe;

const LEGEND: &str = "Rounded: requirement. Oval: intermediate goal. Hexagon: task. Box: assumption. Bullet: refinement. \
                      Double: mandatory. ✓ and bold: satisfied. Dashed: denied. ! and red: in the conflict.";

impl Diagram {
    /// A whole `digraph`, whose label holds the caption and the legend.
    pub fn dot(&self) -> String {
        let lines = [&self.caption.scores, &self.caption.rules, &self.caption.notes];
        let lines = lines.into_iter().flatten().map(|line| &*line.text);
        let caption = [&*self.caption.headline].into_iter().chain(lines).chain([LEGEND]);
        let mut dot = format!(
            "digraph model {{\n  rankdir=BT; fontname=\"Helvetica\"; label={};\n",
            label(caption)
        );
        dot += "  node [fontname=\"Helvetica\", fontsize=11]; edge [fontname=\"Helvetica\", fontsize=10];\n";
        for (index, shape) in self.shapes.iter().enumerate() {
            dot += &format!("  n{index} [{}];\n", shape.dot());
        }
        dot += &self.clusters(None);
        dot.extend(self.edges.iter().map(|&edge| self.dot_edge(edge)));
        dot.extend(self.links.iter().filter(|it| it.course != Course::OnSelection).map(Link::dot));
        dot + "}\n"
    }

    /// The panels within one, or those within none.
    fn clusters(&self, holder: Option<usize>) -> String {
        let mut dot = String::new();
        for (index, panel) in self.panels.iter().enumerate().filter(|(_, it)| it.holder == holder) {
            let members = (0..self.shapes.len()).filter(|&at| self.shapes[at].panel == Some(index));
            let members = String::from_iter(members.map(|at| format!(" n{at};")));
            let title = label([&*panel.title].into_iter());
            let inner = self.clusters(Some(index));
            dot += &format!("  subgraph cluster{index} {{ label={title};{members}\n{inner}  }}\n");
        }
        dot
    }

    /// It is drawn in the state of its refinement, and has an arrow if it leads to the target.
    fn dot_edge(&self, Edge { lower, upper }: Edge) -> String {
        let has_arrow = self.shapes[lower].role == Role::Refinement;
        let pen = pen(self.shapes[if has_arrow { lower } else { upper }].state);
        let head = if has_arrow { "" } else { ", arrowhead=none" };
        format!("  n{lower} -> n{upper} [{pen}{head}];\n")
    }
}

impl Link {
    fn dot(&self) -> String {
        let LinkLook { class, colour, .. } = self.kind.look();
        let label = label([if self.label.is_empty() { class } else { &self.label }].into_iter());
        let [from, to] = self.ends;
        let direction = if self.kind.is_two_way() { "both" } else { "forward" };
        let style = if self.kind == LinkKind::Prefer { "dotted" } else { "solid" };
        let width = if self.in_conflict { 3 } else { 1 };
        let ranks = self.course == Course::Rising;
        format!(
            "  n{from} -> n{to} [label={label}, color=\"{colour}\", fontcolor=\"{colour}\", dir={direction}, style={style}, penwidth={width}, constraint={ranks}];\n"
        )
    }
}

impl Shape {
    fn dot(&self) -> String {
        let (shape, rounded, fill) = match self.role {
            Role::Requirement => ("box", "rounded,", "#cfe3ff"),
            Role::Intermediate => ("ellipse", "", "#e3ecf7"),
            Role::Task => ("hexagon", "", "#d2f2dc"),
            Role::Assumption => ("box", "", "#fdeec2"),
            Role::Refinement => ("circle", "", "#57606a"),
        };
        let (sign, style) = match self.state {
            State::Satisfied => ("✓ ", "filled"),
            State::Denied => ("", "dashed"),
            State::InConflict => ("! ", "filled"),
            State::Undecided => ("", "solid"),
        };
        let name = format!("{sign}{}", self.label);
        let lines = self.lines.iter().map(|line| &*line.text);
        let exclusive = self.is_exclusive.then_some("one way at most");
        let text = label([&*name].into_iter().chain(lines).chain(exclusive));
        let text = if self.role == Role::Refinement {
            format!("label=\"\", width=0.15, xlabel={text}")
        } else {
            format!("label={text}")
        };
        let outlines = 1 + u8::from(self.is_mandatory);
        format!(
            "{text}, shape={shape}, style=\"{rounded}{style}\", fillcolor=\"{fill}\", peripheries={outlines}, {}",
            pen(self.state)
        )
    }
}

fn pen(state: State) -> &'static str {
    match state {
        State::Satisfied => "penwidth=2",
        State::Denied => "color=\"#8c959f\"",
        State::InConflict => "color=\"#cf222e\", penwidth=3",
        State::Undecided => "penwidth=1",
    }
}

/// Lines as one quoted string. Graphviz reads entities in labels too.
fn label<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    let escape = |line: &str| {
        safe(&line.replace('\n', " "))
            .replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
    };
    format!("\"{}\"", lines.map(escape).collect::<Vec<_>>().join("\\n"))
}
