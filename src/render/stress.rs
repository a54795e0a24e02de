//! The words of `stress`: whether the plan holds, what it may lose, and what to measure better.

use rustc_hash::FxHashMap;

use super::status::{STOPPED, caveat, without_end};
use super::{Align, Blocks, Layout, Render, Table, Tone, bold, faint, tick};
use crate::answer::{Elements, Plan, Stressed};
use crate::engine::Why;
use crate::figures::brief;
use crate::model::NodeId;
use crate::model::tracks::Tracks;
use crate::number::Number;
use crate::reason::stress::{Breach, Error, Holding, Margin, Regret, Rival, Sides};
use crate::syntax::spelling::unquoted;
use crate::words::{counted, grouped, listed};

/// The errors that are listed with a rule, unless all are asked for.
const MOST_WITH_RULE: usize = 3;

/// A plan, ready to be written about.
struct Writer<'a> {
    plan: Plan<'a>,
    layout: Layout<'a>,
    elements: Elements<'a>,
    /// By the node that counts.
    captions: FxHashMap<NodeId, String>,
}

impl Render for Stressed<'_> {
    fn blocks(&self, layout: Layout) -> Blocks {
        let mut blocks = Blocks::default();
        let Some(stress) = &self.stress else {
            blocks.line(format!(
                "there is no best plan to stress: {}",
                self.solved.lack_of_optimum()
            ));
            return blocks;
        };
        let plan = self.solved.plan(0);
        let tracks = Tracks::new(plan.model);
        let elements = Elements::new(plan.model, &tracks);
        let captions =
            elements.all.iter().map(|it| (it.track.last(), it.caption.clone())).collect();
        let writer = Writer { plan, layout, elements, captions };
        self.solved.head(&mut blocks);
        blocks.heading(format!("If {}", premise(&self.margins)));
        writer.holding(&mut blocks, &stress.holding);
        writer.regret(&mut blocks, &stress.regret);
        blocks
    }
}

/// "each node's cost and ops may be off by up to 30%".
fn premise(margins: &[Margin]) -> String {
    let clauses = margins.chunk_by(|a, b| a.share == b.share).enumerate().map(|(index, alike)| {
        let names = Vec::from_iter(alike.iter().map(|margin| unquoted(&margin.attribute)));
        let verb = if index == 0 { " may be off" } else { "" };
        format!("{}{verb} by up to {}", listed(&names, "and"), percent(&alike[0].share))
    });
    format!("each estimate of {}", Vec::from_iter(clauses).join(", of "))
}

fn percent(share: &Number) -> String {
    format!("{}%", brief(&(share * &Number::from(100))))
}

impl Writer<'_> {
    fn holding(&self, blocks: &mut Blocks, holding: &Holding) {
        let holds = Tone::Good.text("The plan holds").bold();
        blocks.gap().line(match holding.holds() {
            Some(true) if holding.exposed == 0 => {
                holds + ": none of its rules depends on those estimates"
            }
            Some(true) => holds + ": no rule can break",
            Some(false) => {
                let rules = counted(holding.broken.len(), "rule");
                Tone::Bad.text("The plan does not hold").bold() + format!(": {rules} can break")
            }
            None => Tone::Doubt.text("The plan may not hold").bold() + ": time ran out",
        });
        for breach in holding.broken.iter().take(self.layout.most) {
            self.breach(blocks, breach);
        }
        blocks.rest(holding.broken.len().saturating_sub(self.layout.most));
        if !holding.untested.is_empty() {
            let count = counted(holding.untested.len(), "rule");
            blocks.detail(Tone::Doubt.text(format!("Not tested, for lack of time: {count}.")));
        }
    }

    fn breach(&self, blocks: &mut Blocks, breach: &Breach) {
        blocks.detail(tick(false) + " " + self.plan.model.cite(&breach.rule).with_place());
        if let Some([written, there]) = &breach.comparison {
            let sides = |it: &Sides| format!("{} against {}", brief(&it.left), brief(&it.right));
            blocks.detail(format!(
                "    {} as written, but it can be {}",
                sides(written),
                sides(there)
            ));
        }
        let mut lead = match breach.errors.len() {
            1 => "    this is enough:".into(),
            count => format!("    these {} are enough:", grouped(count)),
        };
        let most = if self.layout.is_full() { usize::MAX } else { MOST_WITH_RULE };
        let mut table = Table::new(&[Align::Left, Align::Attached]);
        for error in breach.errors.iter().take(most) {
            let [node, attribute, written, off] = self.estimate(error);
            table.row([
                faint(std::mem::take(&mut lead)),
                format!(" {node} {attribute} {written} → {off}").into(),
            ]);
        }
        blocks.table(table).rest(breach.errors.len().saturating_sub(most));
    }

    fn regret(&self, blocks: &mut Blocks, regret: &Regret) {
        let name = self.plan.setting.objective.items[0].label();
        let reached = brief(&regret.reached);
        let worst = match regret.open.as_ref().map(|open| (open.why, open.bound.as_ref())) {
            None => reached + caveat(regret.proof),
            Some((Why::Stopped, None)) => format!("at least {reached} ({STOPPED})"),
            Some((Why::Stopped, Some(bound))) => {
                format!("between {reached} and {} ({STOPPED})", brief(bound))
            }
            Some((Why::WithinGap, Some(bound))) => {
                format!("between {reached} and {}{}", brief(bound), caveat(regret.proof))
            }
            Some((_, None)) => "unbounded".into(),
            Some((_, bound)) => without_end(bound),
        };
        blocks.gap().line(bold(format!("Worst regret in {name}")) + ": " + worst);
        match &regret.rival {
            Some(rival) => self.rival(blocks, rival, regret.open.is_none()),
            None if regret.open.is_none() => {
                _ = blocks.detail("Under no such estimates is another plan better in that.")
            }
            None => {}
        }
    }

    fn rival(&self, blocks: &mut Blocks, rival: &Rival, is_worst: bool) {
        let Plan { setting, model, .. } = self.plan;
        let term = setting.objective.items[0].term;
        let there = if is_worst { "at worst" } else { "for example" };
        let mut table = Table::with_head(&[Align::Left, Align::Right], ["", "as written", there]);
        table.row(["the plan".into(), brief(self.plan.value(term)), brief(&rival.plan_score)]);
        table.row([
            "a rival".into(),
            brief(&rival.written_score),
            brief(rival.realization.value(term)),
        ]);
        blocks.table(table).heading("How the rival differs");
        for (sign, captions) in self.elements.step(&self.plan, &rival.realization).signed() {
            blocks.list(captions.into_iter().map(|it| sign.clone() + it), self.layout.most);
        }
        let changes = model.var_symbols().filter_map(|(symbol, _)| {
            let term = model.symbols[symbol].term?;
            let own = self.plan.figure(term);
            let theirs = Plan::new(setting, &rival.realization).figure(term);
            (own != theirs).then(|| format!("~ {} {own} → {theirs}", model.symbol_label(symbol)))
        });
        blocks.list(changes, self.layout.most);
        if !rival.misfits.is_empty() {
            let rules =
                rival.misfits.iter().map(|rule| format!("  {}", model.cite(rule).with_place()));
            blocks
                .detail("It fits only if estimates are off. As written, it breaks:")
                .list(rules, self.layout.most);
        }
        blocks
            .heading("The estimates that decide: measure these better")
            .table(self.deciding(rival));
    }

    /// The errors that tip the balance, and then those that only add to the regret.
    fn deciding(&self, rival: &Rival) -> Table {
        let listed = &rival.errors[..rival.errors.len().min(self.layout.most)];
        let effect = |error: &Error| error.effect.as_ref().filter(|it| !it.is_zero()).map(brief);
        let effects = listed.iter().find_map(effect).map(|_| "adds to the regret");
        let head = ["", "", "written", "off"].into_iter().chain(effects);
        let mut table = Table::with_head(&[Align::Left, Align::Left, Align::Right], head);
        let enough = match rival.deciding {
            1 => "This one is enough for the rival to win.".into(),
            count => format!("The first {} are enough for the rival to win.", grouped(count)),
        };
        for (position, error) in listed.iter().enumerate() {
            if position == rival.deciding {
                table.row([faint(format!("{enough} The worst case also has:"))]);
            }
            table.row(self.estimate(error).into_iter().chain(effect(error)));
        }
        table.rest(rival.errors.len() - listed.len());
        if rival.deciding >= listed.len() {
            table.row([faint(enough)]);
        }
        table
    }

    /// An error's node, its attribute, and its value as written and as it is off.
    fn estimate(&self, error: &Error) -> [String; 4] {
        let model = self.plan.model;
        let caption =
            self.captions.get(&error.node).cloned().unwrap_or_else(|| model.label(error.node));
        let value = |satisfied: &Number, denied: &Number| match brief(satisfied) {
            satisfied if error.denied.is_zero() => satisfied,
            satisfied => format!("{satisfied} otherwise {}", brief(denied)),
        };
        [
            format!("{caption}:"),
            model.symbols[error.attribute].name.to_string(),
            value(&error.satisfied, &error.denied),
            value(&error.off(&error.satisfied), &error.off(&error.denied)),
        ]
    }
}
