//! The words of `solve`. They answer the user's questions in order.

use super::titles::{self, Mention};
use super::{
    Blocks, Layout, Listing, Render, bold, changes, faint, front, grids, limits, plan, status, tree,
};
use crate::answer::{Cited, Front, Plan, Repair, Solved};
use crate::engine::Why;
use crate::figures::exact;
use crate::model::tracks::{Track, Tracks};
use crate::model::{Meaning, Mode, Model, Role, SymbolId};
use crate::words::{abridged, clipped, grouped, shortened};

impl Render for Solved<'_> {
    fn blocks(&self, layout: Layout) -> Blocks {
        let mut blocks = Blocks::default();
        if self.realizations.is_empty() || self.is_vacuous() {
            blocks = self.status_blocks();
            blocks.0.extend(self.repair_blocks().0);
        } else if self.setting.objective.mode == Mode::Each || self.which.all {
            let mut listing = Listing::new(&self.setting, layout);
            blocks.0.extend(self.plans().flat_map(|plan| listing.row(plan).0));
            blocks.0.extend(listing.end(self).0);
        } else if self.realizations.len() > 1 {
            front::write(&mut blocks, self, layout);
        } else {
            self.single(&mut blocks, layout);
        }
        blocks
    }
}

impl Solved<'_> {
    /// An outcome with one realization.
    fn single(&self, blocks: &mut Blocks, layout: Layout) {
        let plan = self.plan(0);
        self.head(blocks);
        if layout.has_trees {
            blocks.push(tree::figure(plan));
        } else {
            plan::write(blocks, plan, layout);
        }
        grids::values(blocks, plan, layout);
        limits::section(blocks, plan.model, self.limits(), layout);
        if !layout.has_trees {
            details(blocks, plan, layout.most);
        }
        changes::section(blocks, plan, layout.most);
        if self.is_front() {
            blocks.gap().line(Front::new(self).extent());
        }
    }

    /// The status, and a line for each item: its value in the first realization, and how far that is proved.
    pub(super) fn head(&self, blocks: &mut Blocks) {
        let objective = &self.setting.objective;
        blocks.line(self.status_line());
        for (index, item) in objective.items.iter().enumerate() {
            let value = self.plan(0).figure(item.term);
            let is_moot =
                objective.mode == Mode::Lex && self.open.iter().any(|it| it.level < index);
            let best = if is_moot { "with the items above held, the best" } else { "the optimum" };
            let optimum =
                |bound| format!("{best} is {}{}", status::bound(item, bound), self.gap_note(index));
            let state = match self.open_at(index).map(|open| (open.why, open.bound.as_ref())) {
                None if is_moot => format!("= {value}, not optimized"),
                None => format!("= {value}"),
                Some((Why::Stopped, None)) => format!("= {value} so far"),
                Some((Why::Stopped, Some(bound))) => {
                    format!("= {value} so far; {}", optimum(bound))
                }
                Some((Why::WithinGap, Some(bound))) => format!("= {value}; {}", optimum(bound)),
                Some((_, bound)) => {
                    format!("{} ({value} in the example below)", status::without_end(bound))
                }
            };
            let name = bold(clipped(&item.label(), 60));
            blocks.detail(faint(item.sense.as_str()) + " " + name + " " + state);
        }
        if objective.span.is_none() && !objective.items.is_empty() {
            blocks.remarks(["The model states no objective, so this is the default one."]);
        }
        let ties = self.ties.as_ref().filter(|ties| !ties.is_one());
        blocks.remarks(
            ties.map(|ties| format!("{} realizations tie; --all lists them.", grouped(ties))),
        );
        blocks.remarks(self.proof_note());
    }

    /// The ways out of a conflict, numbered, each with the outcome that it would give.
    pub fn repair_blocks(&self) -> Blocks {
        let mut blocks = Blocks::default();
        if !self.repairs.is_empty() {
            blocks.gap().heading("Smallest repairs");
        }
        for (number, repair) in (1..).zip(self.repairs()) {
            blocks.detail(format!("{number}. {}", repair.action(Cited::with_place)));
            blocks.detail(faint("   then: ") + repair.then.gist());
            if let Some(enough) = repair.enough_words() {
                blocks.detail(faint("   enough: ") + enough);
            }
        }
        blocks
    }
}

impl<'m> Repair<'m> {
    /// "drop `assert A` (file:3)", with the rules in the words that the reader needs.
    pub fn action(&self, words: fn(Cited<'m>) -> String) -> String {
        let rules = self.rules.iter().map(|rule| words(self.then.model().cite(rule)));
        format!("drop {}", abridged(rules, 6))
    }

    /// "Budget: 38 → 54.5", if the repair drops one limit.
    pub fn enough_words(&self) -> Option<String> {
        let doubt = if self.enough.as_ref()?.is_tightest { "" } else { " (less may do)" };
        Some(self.loosened()?.words() + doubt)
    }

    /// The action, and the outcome that it would give, on one line.
    pub fn line(&self, words: fn(Cited<'m>) -> String) -> String {
        let enough = self.enough_words().map_or(String::new(), |it| format!("; enough: {it}"));
        format!("{}; then: {}{enough}", self.action(words), shortened(&self.then.gist(), 120))
    }
}

/// What else a realization costs and relies on, each list cut to `most` lines.
fn details(blocks: &mut Blocks, plan: Plan, most: usize) {
    let Plan { setting, model, .. } = plan;
    let tracks = &Tracks::new(model);
    let is_satisfied = |node| plan.satisfies(node);
    section(blocks, "Also counted", also_counted(plan, tracks), most);
    let relied_on = |track: &Track| {
        Some(Mention { words: tracks.dated(track, is_satisfied)?, node: track.last() })
    };
    let assumptions = tracks.with_role(Role::Assumption).filter_map(relied_on).collect();
    titles::section(blocks, "Assumptions relied on", model, assumptions, most);
    let unmet =
        setting.preferences().filter(|it| is_satisfied(it.worse) && !is_satisfied(it.better));
    let unmet =
        unmet.map(|it| format!("{} over {}", model.label(it.better), model.label(it.worse)));
    section(blocks, "Preferences not met", unmet.collect(), most);
    section(blocks, "Other values", other_values(plan), most);
}

/// A heading over some items, or nothing if there are none.
fn section(blocks: &mut Blocks, heading: &str, items: Vec<String>, most: usize) {
    if !items.is_empty() {
        blocks.heading(heading).series(items, most);
    }
}

/// What the nodes that are not tasks to do add to the totals.
fn also_counted(plan: Plan, tracks: &Tracks) -> Vec<String> {
    let mut lines = Vec::new();
    for track in &tracks.all {
        let node = track.last();
        if plan.satisfies(node) && plan.model.nodes[node].role == Role::Task {
            continue;
        }
        let without = if plan.satisfies(node) { "" } else { "without " };
        for (name, value) in plan.attributes(node) {
            lines.push(format!("{without}{}: {name} {}", tracks.label(track), exact(value)));
        }
    }
    lines
}

/// The values that the model names, and that the objective and the tables have not shown. Of an early stage, only
/// the `var`s are news.
fn other_values(plan: Plan) -> Vec<String> {
    let Plan { setting, model, .. } = plan;
    let values = setting.values().filter(|&(symbol, term)| {
        let symbol = &model.symbols[symbol];
        let is_total = symbol.meaning == Meaning::Attribute && !plan.value(term).is_zero();
        let is_objective = setting.objective.items.iter().any(|item| item.term == term);
        let is_counted = model.is_counted(model.instances[symbol.instance].namespace);
        (symbol.span.is_some() || is_total)
            && symbol.family.is_none()
            && (symbol.meaning == Meaning::Var || is_counted)
            && !is_objective
    });
    let line = |(symbol, term)| {
        let remark = if is_cumulative(model, symbol) { " (all stages)" } else { "" };
        format!("{} = {}{remark}", model.symbol_label(symbol), plan.figure(term))
    };
    values.map(line).collect()
}

/// Whether a name is the total of a stage, which could be taken for that stage's own share.
fn is_cumulative(model: &Model, symbol: SymbolId) -> bool {
    let symbol = &model.symbols[symbol];
    let namespace = model.instances[symbol.instance].namespace;
    let mut holders = std::iter::successors(Some(namespace), |&id| model.namespaces[id].holder);
    let is_last = |copy| model.stages.iter().any(|stages| stages.copies.last() == Some(&copy));
    symbol.meaning == Meaning::Attribute && holders.any(is_last)
}
