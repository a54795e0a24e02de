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
            page.put(
                DIM,
                scenario.title.as_ref().map_or(String::new(), |title| format!(" \"{title}\"")),
            );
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

    pub fn details(&self, page: &mut Page, realization: &Realization, most: usize) {
        let model = self.setting.model;
        self.requirements(page, realization, most);
        self.tasks(page, realization, most);
        let unlisted = model
            .nodes
            .indices()
            .filter(|&node| model.nodes[node].role != Role::Task || !realization.satisfies(node));
        let counted = unlisted.flat_map(|node| {
            let without = if realization.satisfies(node) { "" } else { "without " };
            self.attributes(realization, node)
                .into_iter()
                .map(move |(name, value)| format!("{without}{}: {name} {value}", model.label(node)))
        });
        let counted = first(counted, most);
        if !counted.is_empty() {
            page.heading("Also counted").flow(counted);
        }
        let assumptions: Vec<_> =
            model.with_role(Role::Assumption).filter(|&node| realization.satisfies(node)).collect();
        if !assumptions.is_empty() {
            page.heading("Assumptions relied on")
                .flow(first(assumptions.iter().map(|&node| model.label(node)), most));
        }
        let unmet = self.setting.preferences().filter(|preference| {
            realization.satisfies(preference.worse) && !realization.satisfies(preference.better)
        });
        let unmet = first(
            unmet.map(|preference| {
                format!("{} over {}", model.label(preference.better), model.label(preference.worse))
            }),
            most,
        );
        if !unmet.is_empty() {
            page.heading("Preferences not met").flow(unmet);
        }
        let values = model.values().filter(|&(symbol, term)| {
            let symbol = &model.symbols[symbol];
            let is_own = symbol.span.is_some()
                || symbol.meaning == Meaning::Attribute && !realization.value(term).is_zero();
            is_own
                && self.setting.defines(term)
                && self.setting.objective.items.iter().all(|item| item.term != term)
        });
        let values = first(
            values.map(|(symbol, term)| {
                format!("{} = {}", model.symbol_label(symbol), self.value(realization, term))
            }),
            most,
        );
        if !values.is_empty() {
            page.heading("Other values").flow(values);
        }
        if self.setting.earlier.is_some() {
            let changed =
                |&node: &NodeId| realization.satisfies(node) != self.setting.was_satisfied(node);
            let changes = first(
                model
                    .elements()
                    .filter(changed)
                    .map(|node| unquoted(&self.change(realization, node))),
                most,
            );
            page.heading("Changed since the earlier realization").flow(if changes.is_empty() {
                vec!["nothing".into()]
            } else {
                changes
            });
        }
    }

    /// "+A" for a node that a realization satisfies, "-A" for one that it denies.
    pub fn change(&self, realization: &Realization, node: NodeId) -> String {
        format!(
            "{}{}",
            if realization.satisfies(node) { '+' } else { '-' },
            self.setting.model.name(node)
        )
    }

    fn requirements(&self, page: &mut Page, realization: &Realization, most: usize) {
        let (model, marks) = (self.setting.model, self.setting.marks());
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
                page.put(
                    DIM,
                    model
                        .title(node)
                        .map_or(String::new(), |title| format!("  {}", clipped(title, 70))),
                );
                match marks[node] {
                    Mark::Assert => page.put(DIM, "  (mandatory)").end(),
                    Mark::Deny => page.put(DIM, "  (denied)").end(),
                    Mark::Free => page.end(),
                };
            }
            rest(nodes.len().saturating_sub(room))
                .into_iter()
                .for_each(|rest| _ = page.put(DIM, format!("    {rest}")).end());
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
        let header = (!columns.is_empty())
            .then(|| (DIM, [""].iter().chain(&columns).map(|name| name.to_string()).collect()));
        let rows = tasks.iter().zip(&values).map(|(&task, values)| {
            let cell = |column: &&str| {
                values
                    .iter()
                    .find(|value| value.0 == *column)
                    .map_or(String::new(), |value| value.1.to_string())
            };
            (PLAIN, [model.label(task)].into_iter().chain(columns.iter().map(cell)).collect())
        });
        page.table(&header.into_iter().chain(rows).collect::<Vec<_>>());
        rest(tasks.len().saturating_sub(most))
            .into_iter()
            .for_each(|rest| _ = page.put(DIM, format!("  {rest}")).end());
    }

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
