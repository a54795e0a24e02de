//! The text of `cgm solve`. It answers the user's questions in order.

use super::style::{BAD, BOLD, DIM, DOUBT, GOOD, PLAIN, Page, first, rest};
use super::{NOTHING_TO_SOLVE, Subject, bound_words};
use crate::engine::Why;
use crate::model::{Meaning, Mode, NodeId, Realization, Role, ScenarioId};
use crate::reason::{Outcome, Status};
use crate::syntax::spelling::unquoted;
use crate::syntax::tree::Mark;
use crate::words::{clipped, counted, grouped};

/// How many lines of each list fit a screen.
pub const SCREEN: usize = 12;

impl Subject<'_> {
    /// The status, what it rests on, and the scenario.
    pub fn status_line(&self, page: &mut Page, outcome: &Outcome) {
        if self.is_vacuous(outcome) {
            page.put(DOUBT.bold(), NOTHING_TO_SOLVE).end();
            return;
        }
        let (style, detail) = match outcome.status {
            Status::Optimal if outcome.numeric => (GOOD, " (numeric proof)"),
            Status::Optimal => (GOOD, " (exact proof)"),
            Status::Realizable if outcome.stopped => (DOUBT, " (stopped before a proof)"),
            Status::Realizable => (GOOD, ""),
            Status::Unknown => (DOUBT, " (stopped before any realization was found)"),
            Status::Unbounded | Status::Unattained => (DOUBT, " (there is no optimum)"),
            Status::Unrealizable | Status::Invalid => (BAD, ""),
        };
        page.put(style.bold(), outcome.status.as_str()).text(detail);
        let scenario = &self.setting.model.scenarios[self.setting.scenario];
        if self.setting.scenario != ScenarioId::TOP_LEVEL {
            page.text(format!(" in scenario {}", scenario.name));
            let title = scenario.title.as_ref().map(|title| format!(" \"{title}\""));
            page.put(DIM, title.unwrap_or_default());
        }
        page.end();
    }

    /// An outcome with at most one realization, each list cut to `most` lines.
    pub fn solution(&self, page: &mut Page, outcome: &Outcome, most: usize) {
        self.status_line(page, outcome);
        let shown = outcome.realizations.first().filter(|_| !self.is_vacuous(outcome));
        if let Some(realization) = shown {
            self.objective(page, outcome, realization);
            self.details(page, realization, most);
        }
    }

    /// A line for each item: its value, and how far that is proved.
    pub fn objective(&self, page: &mut Page, outcome: &Outcome, realization: &Realization) {
        let objective = &self.setting.objective;
        for (index, item) in objective.items.iter().enumerate() {
            let value = realization.value(item.term);
            let is_moot =
                objective.mode == Mode::Lex && outcome.open.iter().any(|open| open.level < index);
            let text = match outcome.open_at(index).map(|open| (open.why, &open.bound)) {
                None if is_moot => format!("= {value}, not optimized"),
                None => format!("= {value}"),
                Some((Why::Stopped, None)) => format!("= {value} so far"),
                Some((Why::Stopped, Some(bound))) => {
                    format!("= {value} so far; the optimum is {} {bound}", bound_words(item))
                }
                Some((_, Some(bound))) => format!(
                    "approaches {bound}, and never reaches it ({value} in the example below)"
                ),
                Some((_, None)) => format!("is unbounded ({value} in the example below)"),
            };
            page.put(DIM, format!("  {} ", item.sense.as_str()))
                .put(BOLD, clipped(&item.label(), 60))
                .line(format!(" {text}"));
        }
        if objective.span.is_none() && !objective.items.is_empty() {
            page.put(DIM, "  The model states no objective, so this is the default one.").end();
        }
        if let Some(ties) = outcome.ties.as_ref().filter(|ties| !ties.is_one()) {
            page.put(DIM, format!("  {} realizations tie; --all lists them.", grouped(ties))).end();
        }
    }

    /// What a realization meets, does, costs and relies on, each list cut to `most` lines.
    pub fn details(&self, page: &mut Page, realization: &Realization, most: usize) {
        let model = self.setting.model;
        self.requirements(page, realization, most);
        self.tasks(page, realization, most);
        section(page, "Also counted", first(self.also_counted(realization), most));
        let relied_on =
            model.with_role(Role::Assumption).filter(|&node| realization.satisfies(node));
        section(
            page,
            "Assumptions relied on",
            first(relied_on.map(|node| model.label(node)), most),
        );
        section(page, "Preferences not met", first(self.unmet_preferences(realization), most));
        section(page, "Other values", first(self.other_values(realization), most));
        if self.setting.earlier.is_some() {
            let mut changes = first(self.changes(realization), most);
            if changes.is_empty() {
                changes.push("nothing".into());
            }
            section(page, "Changed since the earlier realization", changes);
        }
    }

    /// What the nodes that are not tasks to do add to the attributes.
    fn also_counted(&self, realization: &Realization) -> impl Iterator<Item = String> {
        let model = self.setting.model;
        let is_listed =
            |node: NodeId| model.nodes[node].role == Role::Task && realization.satisfies(node);
        model.nodes.indices().filter(move |&node| !is_listed(node)).flat_map(move |node| {
            let without = if realization.satisfies(node) { "" } else { "without " };
            let added = self.attributes(realization, node).into_iter();
            added
                .map(move |(name, value)| format!("{without}{}: {name} {value}", model.label(node)))
        })
    }

    fn unmet_preferences(&self, realization: &Realization) -> impl Iterator<Item = String> {
        let model = self.setting.model;
        let unmet = self.setting.preferences().filter(|preference| {
            realization.satisfies(preference.worse) && !realization.satisfies(preference.better)
        });
        unmet.map(|preference| {
            format!("{} over {}", model.label(preference.better), model.label(preference.worse))
        })
    }

    /// The values that the model names, and that the objective has not shown.
    fn other_values(&self, realization: &Realization) -> impl Iterator<Item = String> {
        let model = self.setting.model;
        let values = model.values().filter(|&(symbol, term)| {
            let symbol = &model.symbols[symbol];
            let is_own = symbol.span.is_some()
                || symbol.meaning == Meaning::Attribute && !realization.value(term).is_zero();
            let is_objective = self.setting.objective.items.iter().any(|item| item.term == term);
            is_own && self.setting.defines(term) && !is_objective
        });
        values.map(|(symbol, term)| {
            format!("{} = {}", model.symbol_label(symbol), self.value(realization, term))
        })
    }

    /// The elements whose state is not that of the earlier realization.
    fn changes(&self, realization: &Realization) -> impl Iterator<Item = String> {
        let elements = self.setting.model.elements();
        elements
            .filter(|&node| realization.satisfies(node) != self.setting.was_satisfied(node))
            .map(|node| unquoted(&self.change(realization, node)))
    }

    /// "+A" for a node that a realization satisfies, "-A" for one that it denies.
    pub fn change(&self, realization: &Realization, node: NodeId) -> String {
        let sign = if realization.satisfies(node) { '+' } else { '-' };
        format!("{sign}{}", self.setting.model.name(node))
    }

    fn requirements(&self, page: &mut Page, realization: &Realization, most: usize) {
        let model = self.setting.model;
        let marks = self.setting.marks();
        let (met, given_up): (Vec<NodeId>, Vec<NodeId>) =
            model.with_role(Role::Requirement).partition(|&node| realization.satisfies(node));
        if met.len() + given_up.len() > 0 {
            page.heading(format!(
                "Requirements: {} met, {} given up",
                grouped(met.len()),
                grouped(given_up.len())
            ));
        }
        for (nodes, others) in [(&met, &given_up), (&given_up, &met)] {
            let room = (most / 2).max(most.saturating_sub(others.len()));
            for &node in nodes.iter().take(room) {
                page.text("  ")
                    .tick(realization.satisfies(node))
                    .text(format!(" {}", model.label(node)));
                let title = model.title(node).map(|title| format!("  {}", clipped(title, 70)));
                page.put(DIM, title.unwrap_or_default());
                match marks[node] {
                    Mark::Assert => page.put(DIM, "  (mandatory)").end(),
                    Mark::Deny => page.put(DIM, "  (denied)").end(),
                    Mark::Free => page.end(),
                };
            }
            if let Some(rest) = rest(nodes.len().saturating_sub(room)) {
                page.put(DIM, format!("    {rest}")).end();
            }
        }
    }

    fn tasks(&self, page: &mut Page, realization: &Realization, most: usize) {
        let model = self.setting.model;
        let tasks: Vec<NodeId> =
            model.with_role(Role::Task).filter(|&node| realization.satisfies(node)).collect();
        page.heading(if tasks.is_empty() {
            "No task to do".into()
        } else {
            format!("{} to do", counted(tasks.len(), "task"))
        });
        let values: Vec<_> =
            tasks.iter().take(most).map(|&task| self.attributes(realization, task)).collect();
        let mut columns: Vec<&str> = Vec::new();
        for (name, _) in values.iter().flatten() {
            if !columns.contains(name) {
                columns.push(name);
            }
        }
        let mut rows = Vec::new();
        if !columns.is_empty() {
            rows.push((DIM, [""].iter().chain(&columns).map(|name| name.to_string()).collect()));
        }
        for (&task, values) in tasks.iter().zip(&values) {
            let mut cells = vec![model.label(task)];
            for column in &columns {
                let set = values.iter().find(|(name, _)| name == column);
                cells.push(set.map_or(String::new(), |(_, value)| value.to_string()));
            }
            rows.push((PLAIN, cells));
        }
        page.table(&rows);
        if let Some(rest) = rest(tasks.len().saturating_sub(most)) {
            page.put(DIM, format!("  {rest}")).end();
        }
    }

    /// The ways out of a conflict, numbered, each with the outcome that it would give.
    pub fn repairs(&self, page: &mut Page, outcome: &Outcome) {
        if !outcome.repairs.is_empty() {
            page.heading("Smallest repairs");
        }
        for (number, repair) in (1..).zip(&outcome.repairs) {
            page.line(format!("  {number}. {}", self.repair_text(repair)));
            page.put(DIM, "     then: ").line(self.gist(&repair.outcome));
        }
    }
}

/// A heading over some items, or nothing if there are none.
fn section(page: &mut Page, heading: &str, items: Vec<String>) {
    if !items.is_empty() {
        page.heading(heading).flow(items);
    }
}
