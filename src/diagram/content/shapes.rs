//! What is written in each shape, and the edges between them.

use super::links::Needs;
use super::select::Selection;
use super::varying::Value;
use super::{Draft, owner};
use crate::answer::stated_value;
use crate::diagram::{Edge, Line, Shape, State, Style};
use crate::model::{Claim, NodeId, Rule};
use crate::render::changes::{stage_text, timing};
use crate::syntax::spelling::unquoted;
use crate::syntax::tree::Mark;
use crate::words::{clipped, grouped, shortened, single_spaced};

/// The most details in one shape.
const MOST_LINES: usize = 8;

impl Draft<'_> {
    pub(super) fn add_shapes(&mut self, nodes: &[NodeId], in_conflict: &[NodeId]) {
        for &node in nodes {
            let shape = self.shape(node);
            self.shapes.push(shape);
        }
        for position in in_conflict.iter().filter_map(|node| self.positions.get(node)) {
            self.shapes[*position].state = State::InConflict;
        }
        let stages_past = self.merged.tracks.stages_past(&self.solved.setting.marks());
        for rule in &self.solved.setting.rules {
            let Some(node) = owner(rule) else { continue };
            if let Some(position) = self.position(node) {
                self.add_rule(position, node, rule, stages_past);
            }
        }
    }

    fn shape(&mut self, node: NodeId) -> Shape {
        let model = self.model();
        let role = model.nodes[node].role;
        let name = model.nodes[node].symbol.map(|symbol| model.symbol_name(symbol).into_owned());
        let full_label = self.merged.tracks.label(self.merged.track(node));
        let mut tooltip = format!("{} {full_label}", role.noun());
        let mut label = if name.is_some() { shortened(&full_label, 100) } else { String::new() };
        let mut lines = Vec::new();
        if let Some(title) = model.title(node).map(single_spaced).filter(|title| !title.is_empty())
        {
            tooltip += &format!(": {title}");
            if spells_out(&title, &label) {
                label = shortened(&title, 100);
            } else if let Some(number) = namesake_number(&title, &label) {
                label = format!("{} ({number})", shortened(&title, 100));
            } else {
                lines.push(Line::new(Style::Title, shortened(&title, 80)));
            }
        }
        lines.extend(self.stage_line(node));
        let copy = self.copy_in_column(node);
        lines.extend(self.attribute_lines(copy));
        lines.extend(self.text_lines(node));
        let plans = &self.solved.realizations;
        let state = match self.plan() {
            Some(shown) if shown.satisfies(copy) => State::Satisfied,
            Some(_) => State::Denied,
            None => State::Undecided,
        };
        Shape {
            node,
            copy,
            role,
            name: name.unwrap_or_default(),
            label,
            tooltip,
            lines,
            is_mandatory: false,
            is_exclusive: false,
            state,
            is_unused: !plans.is_empty() && !self.merged.is_used(node, plans),
            panel: None,
        }
    }

    /// When an element is satisfied, unless its column says so.
    fn stage_line(&self, node: NodeId) -> Option<Line> {
        let tracks = &self.merged.tracks;
        let track = self.merged.track(node);
        let plan = self.plan().filter(|_| self.model().nodes[node].is_element())?;
        if self.has_columns() {
            let says_more = !plan.when(tracks, track).passing.is_empty()
                || tracks.length(track) > 1
                || plan.move_of(tracks, track).is_some();
            return Some(Line::new(
                Style::Score,
                timing(plan, tracks, track).filter(|_| says_more)?,
            ));
        }
        let (key, text) = stage_text(tracks, track, plan)?;
        Some(Line { key: Some(key), ..Line::new(Style::Score, text) })
    }

    /// A constant is shown whatever the node's state, so that a rejected way shows what it would cost.
    fn attribute_lines(&mut self, node: NodeId) -> Vec<Line> {
        let mut lines = Vec::new();
        for &(attribute, term) in &self.model().nodes[node].attributes {
            let name = clipped(&self.model().symbols[attribute].name, 32);
            let shown = self.plan().filter(|_| self.solved.setting.defines(term));
            lines.push(match (stated_value(self.model(), term), shown) {
                (Some(value), _) => {
                    Line::new(Style::Detail, format!("{name}\u{A0}{}", clipped(&value, 24)))
                }
                (None, Some(shown)) => {
                    self.varying.line(Style::Detail, Value::after(format!("{name} "), term), shown)
                }
                (None, None) => Line::new(Style::Detail, format!("{name} varies")),
            });
        }
        lines
    }

    fn text_lines(&self, node: NodeId) -> Vec<Line> {
        let model = self.model();
        let mut lines = Vec::new();
        for set in &model.nodes[node].texts {
            let name = &model.symbols[set.attribute].name;
            let text = shortened(&single_spaced(&model.texts[set.text].spelling), 24);
            let is_on_panel = self.view.by.is_some_and(|by| by.attribute == **name);
            if !text.is_empty() && !is_on_panel {
                lines.push(Line::new(Style::Detail, format!("{}: {text}", clipped(name, 24))));
            }
        }
        lines
    }

    fn add_rule(&mut self, position: usize, node: NodeId, rule: &Rule, stages_past: usize) {
        let is_shown = node == self.shapes[position].copy || self.model().own_stages.is_some();
        let text = match (rule.mark(), rule.claim) {
            (Some((_, Mark::Assert)), _)
                if self.merged.stage(node).is_some_and(|it| it < stages_past) =>
            {
                format!("finished{}", self.in_stage(" by", node))
            }
            (Some((_, Mark::Assert)), _) => {
                self.shapes[position].is_mandatory = true;
                format!("mandatory{}", self.in_stage(" by", node))
            }
            (Some(_), _) if self.model().stages_of(node).is_some() => "ruled out".into(),
            (Some(_), _) => format!("ruled out{}", self.in_stage(" in", node)),
            (None, Claim::Exclusive { .. }) => return self.shapes[position].is_exclusive = true,
            _ if !is_shown || self.is_drawn_otherwise(rule) => return,
            _ => match self.model().cite(rule).title() {
                Some(title) => shortened(title, 60),
                None => shortened(&unquoted(&self.model().cite(rule).text()), 60),
            },
        };
        self.shapes[position].lines.push(Line::new(Style::Detail, text));
    }

    /// " by r2" for a copy in a stage; else nothing.
    fn in_stage(&self, lead: &str, node: NodeId) -> String {
        let stages = self.merged.tracks.stages(self.merged.track(node));
        let own = self.merged.stage(node).map(|stage| &stages[stage]);
        own.map_or(String::new(), |stage| format!("{lead}\u{A0}{}", clipped(&stage.name, 24)))
    }

    /// Whether arrows, or a score, say all that a prerequisite does.
    fn is_drawn_otherwise(&self, rule: &Rule) -> bool {
        let Claim::Prerequisite { when: true, formula, .. } = rule.claim else { return false };
        let needs = Needs::of(&self.model().terms, formula);
        let are_drawn = needs.nodes.iter().all(|&node| self.position(node).is_some());
        needs.is_all && are_drawn || self.is_one_score(formula)
    }

    /// It ends each shape's lines too: they are cut to the limit, and count what is not drawn below.
    pub(super) fn add_edges(&mut self, selection: &Selection) {
        for (upper, shape) in self.shapes.iter_mut().enumerate() {
            let mut hidden = 0;
            for node in self.merged.below(shape.node) {
                match self.positions.get(&node) {
                    Some(&lower) => self.edges.push(Edge { lower, upper }),
                    None if self.view.is_plan && !selection.passes[node] => {
                        hidden += usize::from(self.merged.is_used(node, &self.solved.realizations))
                    }
                    None => hidden += 1,
                }
            }
            if shape.lines.len() > MOST_LINES {
                shape.lines.sort_by_key(|line| line.style == Style::Detail);
                shape.lines.truncate(MOST_LINES - 1);
                shape.lines.push(Line::new(Style::Detail, "…"));
            }
            if hidden > 0 {
                shape
                    .lines
                    .push(Line::new(Style::Detail, format!("+{} not drawn", grouped(hidden))));
            }
        }
    }
}

/// Whether a title says all that a name does: the name is its words, or the first several, run together.
fn spells_out(title: &str, name: &str) -> bool {
    const SEVERAL_WORDS: usize = 16;
    let letters = |text: &str| text.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    let title = letters(title);
    let name = letters(name);
    !name.is_empty() && (title == name || name.len() >= SEVERAL_WORDS && title.starts_with(&name))
}

/// The "2" of `OpenDoor_2`, if a title spells out the rest.
fn namesake_number<'n>(title: &str, name: &'n str) -> Option<&'n str> {
    let (stem, number) = name.rsplit_once('_')?;
    (number.parse::<u16>().is_ok() && spells_out(title, stem)).then_some(number)
}
