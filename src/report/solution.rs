//! The text of `cgm solve`. It answers the user's questions in order.

use super::groups::Grouping;
use super::plan::Plan;
use super::style::{BAD, BOLD, DIM, DOUBT, GOOD, Page, first};
use super::titles::{Titled, titled_section};
use super::{NOTHING_TO_SOLVE, NUMERIC_PROOF, Subject, bound_words};
use crate::engine::Why;
use crate::model::tracks::{Track, Tracks};
use crate::model::{Meaning, Mode, NodeId, Realization, Role, ScenarioId, SymbolId};
use crate::reason::{Outcome, Status};
use crate::words::{clipped, grouped};

/// How many lines of each list fit a screen.
pub const SCREEN: usize = 12;

/// How to list a realization.
#[derive(Clone, Copy)]
pub struct Layout<'a> {
    /// How many lines a long list is cut to.
    pub most: usize,
    pub by: Option<&'a Grouping>,
}

impl Subject<'_> {
    /// The status, what it rests on, and the scenario.
    pub fn status_line(&self, page: &mut Page, outcome: &Outcome) {
        self.status(page, outcome);
        proof_line(page, outcome);
    }

    /// The same, with the objective's values in a realization right under the status.
    pub fn head(&self, page: &mut Page, outcome: &Outcome, realization: &Realization) {
        self.status(page, outcome);
        self.objective(page, outcome, realization);
        proof_line(page, outcome);
    }

    fn status(&self, page: &mut Page, outcome: &Outcome) {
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

    /// An outcome with at most one realization.
    pub fn solution(&self, page: &mut Page, outcome: &Outcome, layout: Layout) {
        let shown = outcome.realizations.first().filter(|_| !self.is_vacuous(outcome));
        let Some(realization) = shown else { return self.status_line(page, outcome) };
        self.head(page, outcome, realization);
        self.plan(page, realization, layout);
        self.limit_lines(page, realization, outcome.binding.as_ref(), layout.most);
        self.details(page, realization, layout.most);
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

    /// What a realization meets and does.
    pub fn plan(&self, page: &mut Page, realization: &Realization, layout: Layout) {
        let tracks = Tracks::new(self.setting.model);
        Plan::new(*self, &tracks, realization, layout.by, layout.most).write(page);
    }

    /// What else a realization costs and relies on, each list cut to `most` lines.
    fn details(&self, page: &mut Page, realization: &Realization, most: usize) {
        let tracks = &Tracks::new(self.setting.model);
        section(page, "Also counted", first(self.also_counted(tracks, realization), most));
        let is_satisfied = |node| realization.satisfies(node);
        let relied_on =
            |track: &Track| Some(self.titled(tracks.dated(track, is_satisfied)?, track.last()));
        let assumptions = Vec::from_iter(tracks.with_role(Role::Assumption).filter_map(relied_on));
        titled_section(page, "Assumptions relied on", &assumptions, most);
        section(page, "Preferences not met", first(self.unmet_preferences(realization), most));
        section(page, "Other values", first(self.other_values(realization), most));
        if self.setting.earlier.is_some() {
            let before = |node| self.setting.was_satisfied(node);
            let change = |track: &Track| {
                Some(self.titled(tracks.change(track, before, is_satisfied)?, track.last()))
            };
            let mut changes = Vec::from_iter(tracks.elements().filter_map(change));
            if changes.is_empty() {
                changes.push(Titled::plain("nothing".into()));
            }
            titled_section(page, "Changed since the earlier realization", &changes, most);
        }
    }

    /// What the nodes that are not tasks to do add to the totals.
    fn also_counted(&self, tracks: &Tracks, realization: &Realization) -> Vec<String> {
        let mut lines = Vec::new();
        for track in &tracks.all {
            let node = track.last();
            let is_satisfied = realization.satisfies(node);
            if is_satisfied && self.setting.model.nodes[node].role == Role::Task {
                continue;
            }
            let without = if is_satisfied { "" } else { "without " };
            for (name, value) in self.attributes(realization, node) {
                lines.push(format!("{without}{}: {name} {value}", tracks.label(track)));
            }
        }
        lines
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

    /// The values that the model names, and that the objective has not shown. Of an early stage,
    /// only the `var`s are news.
    fn other_values(&self, realization: &Realization) -> impl Iterator<Item = String> {
        let model = self.setting.model;
        let values = model.values().filter(|&(symbol, term)| {
            let symbol = &model.symbols[symbol];
            let is_own = symbol.span.is_some()
                || symbol.meaning == Meaning::Attribute && !realization.value(term).is_zero();
            let is_objective = self.setting.objective.items.iter().any(|item| item.term == term);
            let is_news = symbol.meaning == Meaning::Var
                || model.is_counted(model.instances[symbol.instance].namespace);
            is_own && is_news && self.setting.defines(term) && !is_objective
        });
        values.map(|(symbol, term)| {
            let remark = if self.is_cumulative(symbol) { " (all stages)" } else { "" };
            format!("{} = {}{remark}", model.symbol_label(symbol), self.value(realization, term))
        })
    }

    /// Whether it is the total of a stage, which could be taken for that stage's own share.
    fn is_cumulative(&self, symbol: SymbolId) -> bool {
        let model = self.setting.model;
        let symbol = &model.symbols[symbol];
        let namespace = model.instances[symbol.instance].namespace;
        let mut holders = std::iter::successors(Some(namespace), |&id| model.namespaces[id].holder);
        let is_last = |copy| model.stages.iter().any(|stages| stages.copies.last() == Some(&copy));
        symbol.meaning == Meaning::Attribute && holders.any(is_last)
    }

    /// "+A" for a node that a realization satisfies, "-A" for one that it denies.
    pub fn change(&self, realization: &Realization, node: NodeId) -> String {
        let sign = if realization.satisfies(node) { '+' } else { '-' };
        format!("{sign}{}", self.setting.model.name(node))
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

/// Says what a numeric proof is, if the outcome has one.
fn proof_line(page: &mut Page, outcome: &Outcome) {
    if outcome.status == Status::Optimal && outcome.numeric {
        page.put(DIM, format!("  {NUMERIC_PROOF}")).end();
    }
}

/// A heading over some items, or nothing if there are none.
fn section(page: &mut Page, heading: &str, items: Vec<String>) {
    if !items.is_empty() {
        page.heading(heading).flow(items);
    }
}
