//! A diagram in the DOT language, for Graphviz to lay out.

use super::{Diagram, Line, LinkKind, Shape, State};
use crate::model::Role;
use crate::report::style::safe;

const LEGEND: &str = "Rounded: requirement. Oval: intermediate goal. Hexagon: task. Box: assumption. Bullet: refinement. \
                      Double: mandatory. ✓ and bold: satisfied. Dashed: denied. ! and red: in the conflict.";

impl Diagram {
    pub fn dot(&self) -> String {
        let caption = self.caption.iter().map(|line| &*line.text).chain([LEGEND]);
        let mut dot = format!(
            "digraph model {{\n  rankdir=BT; fontname=\"Helvetica\"; label={};\n",
            label(caption)
        );
        dot += "  node [fontname=\"Helvetica\", fontsize=11]; edge [fontname=\"Helvetica\", fontsize=10];\n";
        self.shapes
            .iter()
            .enumerate()
            .for_each(|(index, shape)| dot += &format!("  n{index} [{}];\n", shape.dot()));
        for &[lower, upper] in &self.edges {
            let is_way = self.shapes[lower].role == Role::Refinement;
            let look = pen(self.shapes[if is_way { lower } else { upper }].state);
            dot += &format!(
                "  n{lower} -> n{upper} [{look}{}];\n",
                if is_way { "" } else { ", arrowhead=none" }
            );
        }
        for link in &self.links {
            let ((_, text, colour, heads), [from, to]) = (link.kind.look(), link.ends);
            let (direction, style) = (
                if heads[0] { "both" } else { "forward" },
                if link.kind == LinkKind::Prefer { "dotted" } else { "solid" },
            );
            let width = if link.in_conflict { 3 } else { 1 };
            dot += &format!(
                "  n{from} -> n{to} [label=\"{text}\", color=\"{colour}\", fontcolor=\"{colour}\", dir={direction}, style={style}, penwidth={width}, constraint=false];\n"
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
        let text =
            label([&*name].into_iter().chain(self.lines.iter().map(|line: &Line| &*line.text)));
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
