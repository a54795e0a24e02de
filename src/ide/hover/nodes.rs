//! Hover on an element or a refinement: its state, its body, and its neighbours.

use super::{Hover, MOST_NAMES};
use crate::answer::{state_word, stated_value};
use crate::ide::results::Flip;
use crate::model::{Claim, Model, Node, NodeId, Rule, Setting, TermId};
use crate::render::tick;
use crate::source::Span;
use crate::syntax::tree::{Path, Property, StatementKind};
use crate::syntax::{one_line, spelling};
use crate::words::{abridged, clipped};

impl Hover<'_> {
    pub(super) fn about_node(&self, id: NodeId) -> Vec<String> {
        let model = self.analysis.model();
        let node = &model.nodes[id];
        let mut paragraphs = vec![self.doc_comment(Some(self.written_name(node)))];
        if let Some(satisfied) = self.state_of(id) {
            let mut verdict = format!("{} {}", tick(satisfied).words(), state_word(satisfied));
            let timing = self.results.shown.as_ref().and_then(|shown| shown.timings.get(&id));
            verdict.extend(timing.map(|timing| format!(" ({timing})")));
            paragraphs.push(self.markup.strong(&verdict) + &self.reason(id, satisfied));
        }
        let properties = self.properties(id).into_iter().map(|line| clipped(&line, 80));
        paragraphs.push(self.markup.text(&abridged(properties, MOST_NAMES)));
        if node.is_element() {
            paragraphs.extend([self.ways(node), self.served(node)]);
        } else {
            let target = self.names(&node.above);
            paragraphs.push(format!("Refines {target} into {}", self.names(&node.below)));
        }
        paragraphs.extend(node.round.map(|round| self.origin(round)));
        paragraphs
    }

    pub(super) fn state_of(&self, node: NodeId) -> Option<bool> {
        self.results.shown.as_ref()?.states.get(node).copied()
    }

    /// With its tick, if it has a state.
    pub(super) fn name(&self, node: NodeId) -> String {
        let state =
            self.state_of(node).map_or(String::new(), |state| format!("{} ", tick(state).words()));
        state + &self.markup.text(&self.analysis.model().label(node))
    }

    fn names(&self, nodes: &[NodeId]) -> String {
        abridged(nodes.iter().map(|&node| self.name(node)), MOST_NAMES)
    }

    fn ways(&self, element: &Node) -> String {
        if element.is_leaf() {
            return String::new();
        }
        let mut list = String::from("Refined by:");
        for &id in element.below.iter().take(MOST_NAMES) {
            let way = &self.analysis.model().nodes[id];
            let label = way.symbol.map_or(String::new(), |_| self.name(id) + ": ");
            list += &format!("\n- {label}{}", self.names(&way.below));
        }
        list + if element.below.len() > MOST_NAMES { "\n- …" } else { "" }
    }

    fn served(&self, element: &Node) -> String {
        let nodes = &self.analysis.model().nodes;
        let mut served =
            Vec::from_iter(element.above.iter().flat_map(|&way| nodes[way].above.clone()));
        served.retain(|&goal| self.analysis.model().early_state(goal).is_none());
        served.sort_unstable();
        served.dedup();
        if served.is_empty() { String::new() } else { format!("Serves {}", self.names(&served)) }
    }

    /// The node's own body as it is written, and then the values that its row or a `with` gives it.
    fn properties(&self, id: NodeId) -> Vec<String> {
        let setting = Setting::of(&self.analysis.checked.model, self.scenario, &[]);

        let model = setting.model;
        let node = &model.nodes[id];
        let own = self.own_body(node);
        let is_own = |name: &str| own.iter().any(|line| self.sets(line, name));

        let mut lines = Vec::from_iter(own.iter().map(|line| self.as_written(node, line)));
        for &(attribute, term) in &node.attributes {
            let name = &model.symbols[attribute].name;
            if !is_own(name) {
                lines.push(format!("{name} {}", self.attribute_value(model, term)));
            }
        }
        for set in &node.texts {
            let name = &model.symbols[set.attribute].name;
            if !is_own(name) {
                let text = spelling::quoted(&model.texts[set.text].spelling);
                lines.push(format!("{name} = {text}"));
            }
        }
        let length = model.own_stages.as_ref().map_or(1, |stages| stages.length(id));
        if length > 1 && !own.iter().any(|line| matches!(line, Property::Takes { .. })) {
            lines.push(format!("takes {length}"));
        }
        for rule in &setting.rules {
            if matches!(rule.claim, Claim::Prerequisite { node, .. } if node == id)
                && !own.iter().any(|line| is_written_as(rule, line))
            {
                lines.push(self.prerequisite(model, rule));
            }
        }
        // A cell gives a rule for each name that it lists.
        lines.dedup();
        lines
    }

    /// Empty for a node of a round, since that body is the same for all rounds.
    fn own_body(&self, node: &Node) -> &[Property] {
        match self.analysis.statement_at(node.span).map(|statement| &statement.kind) {
            Some(StatementKind::Element(element)) => &element.body,
            Some(StatementKind::Refines { ways, .. }) => ways
                .iter()
                .find(|way| way.label.as_ref().map(Path::span) == Some(node.span))
                .map_or(&[], |way| &way.body),
            _ => &[],
        }
    }

    fn sets(&self, line: &Property, name: &str) -> bool {
        let Property::Set { attribute, .. } = line else { return false };
        spelling::name(self.analysis.sources().text(attribute.span())) == name
    }

    fn as_written(&self, node: &Node, line: &Property) -> String {
        let span: Span = match *line {
            Property::Set { ref attribute, satisfied, denied } => attribute
                .name
                .to(self.analysis.tree(node.span.file)[denied.unwrap_or(satisfied)].span),
            Property::Prerequisite { span, .. } | Property::Takes { span, .. } => span,
        };
        one_line(self.analysis.sources().text(span)).trim_end_matches(';').into()
    }

    /// "= 80"; or of one that depends on the realization, what it is in this one.
    fn attribute_value(&self, model: &Model, term: TermId) -> String {
        // With errors, no `set` is in force, and a stand-in may take the place of a bad cell.
        if self.analysis.checked.valid().is_none() {
            return "is set".into();
        }
        if let Some(stated) = stated_value(model, term) {
            return format!("= {stated}");
        }
        match self.results.shown.as_ref().and_then(|shown| shown.value(term)) {
            Some(value) => format!("= {value} in this realization"),
            None => "varies".into(),
        }
    }

    fn prerequisite(&self, model: &Model, rule: &Rule) -> String {
        match rule.round.zip(rule.span) {
            Some((round, span)) => self.written_out(span, round),
            None => model.cite(rule).text(),
        }
    }

    fn reason(&self, node: NodeId, satisfied: bool) -> String {
        let markup = self.markup;
        let other = if satisfied { "Without it" } else { "With it" };
        // A price is measured from the first plan.
        let chosen = self.results.shown.as_ref().and_then(|shown| shown.plan.as_ref());
        let is_other_plan = chosen.is_some_and(|plan| plan.number > 1);
        match self.results.flip(node) {
            Some(Flip::Tie | Flip::TradeOff(_)) if is_other_plan => {
                format!(": a trade-off. {other}, a realization is optimal too.")
            }
            Some(Flip::Costs(_)) if is_other_plan => {
                format!(": a matter of cost. {other}, no realization is optimal.")
            }
            Some(Flip::Forced(rules)) if rules.is_empty() => {
                ": forced. Hover again to see by which lines.".into()
            }
            Some(Flip::Forced(rules)) => {
                let rules = spelling::unquoted(&abridged(rules, MOST_NAMES));
                format!(": forced by {}", markup.text(&rules))
            }
            Some(Flip::Tie) => format!(": a tie. {other}, a realization is just as good."),
            Some(Flip::Costs(price)) => {
                format!(": a matter of cost. {other}, at best: {}", markup.strong(price))
            }
            Some(Flip::TradeOff(price)) => {
                let price = markup.strong(price);
                format!(": a trade-off. {other}, a realization is optimal too: {price}")
            }
            None if self.results.lacks_reason(node) => {
                ". The price of the other choice is being worked out: hover again.".into()
            }
            Some(Flip::Unknown) | None => String::new(),
        }
    }
}

fn is_written_as(rule: &Rule, line: &Property) -> bool {
    matches!(*line, Property::Prerequisite { span, .. } if rule.span == Some(span))
}
