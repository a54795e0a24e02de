//! A diagram in the DOT language, for Graphviz to lay out.

use super::{Diagram, LinkKind, LinkLook, Shape, State};
use crate::model::Role;
use crate::report::style::safe;

const LEGEND: &str = "Rounded: requirement. Oval: intermediate goal. Hexagon: task. Box: assumption. Bullet: refinement. \
                      Double: mandatory. ✓ and bold: satisfied. Dashed: denied. ! and red: in the conflict.";

impl Diagram {
    /// A whole `digraph`, whose label holds the caption and the legend.
    pub fn dot(&self) -> String {
        let caption = self.caption.iter().map(|line| &*line.text).chain([LEGEND]);
        let mut dot = format!(
            "digraph model {{\n  rankdir=BT; fontname=\"Helvetica\"; label={};\n",
            label(caption)
        );
        dot += "  node [fontname=\"Helvetica\", fontsize=11]; edge [fontname=\"Helvetica\", fontsize=10];\n";
        for (index, shape) in self.shapes.iter().enumerate() {
            dot += &format!("  n{index} [{}];\n", shape.dot());
        }
        for &edge in &self.edges {
            let pen = pen(self.refinement_of(edge).state);
            let head = if self.has_arrow(edge) { "" } else { ", arrowhead=none" };
            dot += &format!("  n{} -> n{} [{pen}{head}];\n", edge.lower, edge.upper);
        }
        for link in &self.links {
            let LinkLook { label, colour, is_two_way, .. } = link.kind.look();
            let [from, to] = link.ends;
            let direction = if is_two_way { "both" } else { "forward" };
            let style = if link.kind == LinkKind::Prefer { "dotted" } else { "solid" };
            let width = if link.in_conflict { 3 } else { 1 };
            dot += &format!(
                "  n{from} -> n{to} [label=\"{label}\", color=\"{colour}\", fontcolor=\"{colour}\", dir={direction}, style={style}, penwidth={width}, constraint=false];\n"
            );
        }
        dot + "}\n"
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
        let name = format!("{sign}{}", self.label());
        let text = label([&*name].into_iter().chain(self.lines.iter().map(|line| &*line.text)));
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
