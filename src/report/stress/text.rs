//! The text of `cgm stress`: whether the plan holds, what it may lose, and what to measure better.

use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthStr;

use super::off;
use crate::engine::{Proof, Why};
use crate::model::tracks::Tracks;
use crate::model::{NodeId, Realization};
use crate::number::Number;
use crate::reason::stress::{Breach, Error, Holding, Margin, Regret, Rival, Sides, Stress};
use crate::report::Subject;
use crate::report::front::brief;
use crate::report::steps::Elements;
use crate::report::style::{BAD, BOLD, DIM, DOUBT, GOOD, PLAIN, Page, first, padded, rest};
use crate::syntax::spelling::unquoted;
use crate::words::{counted, grouped, listed};

/// The errors that are listed with a rule, unless all are asked for.
const MOST_WITH_RULE: usize = 3;

/// One result, ready to be written.
struct Text<'a> {
    subject: Subject<'a>,
    plan: &'a Realization,
    elements: Elements<'a>,
    /// By the node that counts.
    captions: FxHashMap<NodeId, String>,
    most: usize,
}

impl Subject<'_> {
    /// What some margins can do to a plan, with at most `most` lines of each list.
    pub fn stress(
        &self,
        page: &mut Page,
        plan: &Realization,
        margins: &[Margin],
        stress: &Stress,
        most: usize,
    ) {
        let tracks = Tracks::new(self.setting.model);
        let elements = Elements::new(self.setting.model, &tracks);
        let captions = elements.all.iter().map(|each| (each.track.last(), each.caption.clone()));
        let text = Text { subject: *self, plan, captions: captions.collect(), elements, most };
        page.heading(format!("If {}", premise(margins)));
        text.holding(page, &stress.holding);
        text.regret(page, &stress.regret);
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

impl Text<'_> {
    fn holding(&self, page: &mut Page, holding: &Holding) {
        let (style, verdict) = match holding.holds() {
            Some(true) => (GOOD, "The plan holds"),
            Some(false) => (BAD, "The plan does not hold"),
            None => (DOUBT, "The plan may not hold"),
        };
        let reason = match (holding.holds(), holding.exposed) {
            (Some(true), 0) => "none of its rules depends on those estimates".into(),
            (Some(true), _) => "no rule can break".into(),
            (Some(false), _) => format!("{} can break", counted(holding.broken.len(), "rule")),
            (None, _) => "time ran out".into(),
        };
        page.end().put(style.bold(), verdict).line(format!(": {reason}"));
        for breach in holding.broken.iter().take(self.most) {
            self.breach(page, breach);
        }
        if let Some(rest) = rest(holding.broken.len().saturating_sub(self.most)) {
            page.put(DIM, format!("  {rest}")).end();
        }
        if !holding.untested.is_empty() {
            let count = counted(holding.untested.len(), "rule");
            page.put(DOUBT, format!("  Not tested, for lack of time: {count}.")).end();
        }
    }

    fn breach(&self, page: &mut Page, breach: &Breach) {
        page.text("  ")
            .tick(false)
            .line(format!(" {}", self.subject.rule_with_place(&breach.rule)));
        if let Some([written, there]) = &breach.comparison {
            let sides =
                |sides: &Sides| format!("{} against {}", brief(&sides.left), brief(&sides.right));
            page.line(format!(
                "      {} as written, but it can be {}",
                sides(written),
                sides(there)
            ));
        }
        let most = if self.most == usize::MAX { usize::MAX } else { MOST_WITH_RULE };
        let errors = breach.errors.iter().map(|error| {
            let values = [Number::ZERO, error.share.clone()].map(|share| value(error, &share));
            format!("{} {} → {}", self.estimate(error, 0), values[0], values[1])
        });
        let lead = match breach.errors.len() {
            1 => "this is enough:".into(),
            count => format!("these {} are enough:", grouped(count)),
        };
        for (index, error) in first(errors, most).iter().enumerate() {
            let lead = padded(if index == 0 { &lead } else { "" }, lead.len(), true);
            page.put(DIM, format!("      {lead} ")).line(error);
        }
    }

    fn regret(&self, page: &mut Page, regret: &Regret) {
        let name = self.subject.setting.objective.items[0].label();
        let reached = brief(&regret.reached);
        let amount = match regret.open.as_ref().map(|open| (open.why, &open.bound)) {
            None if regret.proof == Proof::Numeric => format!("{reached} (numeric proof)"),
            None => reached,
            Some((Why::Stopped, None)) => format!("at least {reached} (stopped before a proof)"),
            Some((Why::Stopped, Some(bound))) => {
                format!("between {reached} and {} (stopped before a proof)", brief(bound))
            }
            Some((_, Some(bound))) => format!("approaches {}, and never reaches it", brief(bound)),
            Some((_, None)) => "unbounded".into(),
        };
        page.end().put(BOLD, format!("Worst regret in {name}")).line(format!(": {amount}"));
        match &regret.rival {
            Some(rival) => self.rival(page, rival, regret.open.is_none()),
            None if regret.open.is_none() => {
                page.line("  Under no such estimates is another plan better in that.");
            }
            None => {}
        }
    }

    fn rival(&self, page: &mut Page, rival: &Rival, is_worst: bool) {
        let term = self.subject.setting.objective.items[0].term;
        let row = |name: &str, scores: [&Number; 2]| {
            (PLAIN, Vec::from_iter([name.into()].into_iter().chain(scores.map(brief))))
        };
        let there = if is_worst { "at worst" } else { "for example" };
        page.table(&[
            (DIM, ["", "as written", there].map(String::from).into()),
            row("the plan", [self.plan.value(term), &rival.plan_score]),
            row("a rival", [&rival.written_score, rival.realization.value(term)]),
        ]);
        self.differences(page, rival);
        if !rival.misfits.is_empty() {
            page.line("  It fits only if estimates are off. As written, it breaks:");
            let rules = rival.misfits.iter().map(|rule| self.subject.rule_with_place(rule));
            for rule in first(rules, self.most) {
                page.line(format!("    {rule}"));
            }
        }
        self.deciding(page, rival);
    }

    fn differences(&self, page: &mut Page, rival: &Rival) {
        page.heading("How the rival differs");
        let step = self.elements.step(self.plan, &rival.realization);
        let kinds =
            [(GOOD, '+', step.entering), (BAD, '-', step.leaving), (DOUBT, '~', step.moving)];
        for (style, sign, captions) in kinds {
            for caption in first(captions, self.most) {
                page.text("  ").put(style, sign).line(format!(" {caption}"));
            }
        }
        let model = self.subject.setting.model;
        let changes = model.var_symbols().filter_map(|(symbol, _)| {
            let term = model.symbols[symbol].term?;
            let [own, theirs] =
                [self.plan, &rival.realization].map(|plan| self.subject.value(plan, term));
            (own != theirs).then(|| format!("~ {} {own} → {theirs}", model.symbol_label(symbol)))
        });
        for change in first(changes, self.most) {
            page.line(format!("  {change}"));
        }
    }

    /// The errors that tip the balance, and then those that only add to the regret.
    fn deciding(&self, page: &mut Page, rival: &Rival) {
        page.heading("The estimates that decide: measure these better");
        let listed = &rival.errors[..rival.errors.len().min(self.most)];
        let captions = listed.iter().map(|error| self.caption(error.node).width());
        let width = captions.max().unwrap_or(0);
        let has_effects =
            listed.iter().filter_map(|error| error.effect.as_ref()).any(|effect| !effect.is_zero());
        let mut head = Vec::from(["", "written", "off"].map(String::from));
        head.extend(has_effects.then(|| "adds to the regret".into()));
        let mut rows = vec![(DIM, head)];
        for (position, error) in listed.iter().enumerate() {
            if position == rival.deciding {
                rows.push((DIM, vec![enough(rival.deciding, " The worst case also has:")]));
            }
            let mut cells = vec![
                self.estimate(error, width),
                value(error, &Number::ZERO),
                value(error, &error.share),
            ];
            cells.extend(error.effect.as_ref().filter(|effect| !effect.is_zero()).map(brief));
            rows.push((PLAIN, cells));
        }
        rows.extend(rest(rival.errors.len() - listed.len()).map(|rest| (DIM, vec![rest])));
        if rival.deciding >= listed.len() {
            rows.push((DIM, vec![enough(rival.deciding, "")]));
        }
        page.table(&rows);
    }

    /// "Login: points", with the caption filled to a width.
    fn estimate(&self, error: &Error, width: usize) -> String {
        let attribute = &self.subject.setting.model.symbols[error.attribute].name;
        format!(
            "{} {attribute}",
            padded(&format!("{}:", self.caption(error.node)), width + 1, true)
        )
    }

    fn caption(&self, node: NodeId) -> String {
        let known = self.captions.get(&node).cloned();
        known.unwrap_or_else(|| self.subject.setting.model.label(node))
    }
}

fn enough(count: usize, more: &str) -> String {
    let errors =
        if count == 1 { "This one is".into() } else { format!("The first {} are", grouped(count)) };
    format!("{errors} enough for the rival to win.{more}")
}

/// "80", or "40 otherwise 500", off by a share.
fn value(error: &Error, share: &Number) -> String {
    let satisfied = brief(&off(&error.satisfied, share));
    if error.denied.is_zero() {
        return satisfied;
    }
    format!("{satisfied} otherwise {}", brief(&off(&error.denied, share)))
}
